//! What keeps a test from starting. A test that has started and goes wrong gives a `TestFailure`.

use std::error::Error;
use std::path::PathBuf;

use hlisim_nc::config::ConfigError;
use hlisim_source::ReadError;
use hlisim_st::PlcError;

use super::line::QuotedLine;

/// A scenario that cannot be run as written. Its text names the file and, if there is one, the line.
#[derive(Debug, thiserror::Error)]
pub enum ScenarioError {
    /// A line does not parse, or names something that the machine lacks.
    #[error("{location}: {cause}")]
    InLine { location: String, cause: Box<dyn Error + Send + Sync> },
    #[error("{location}: the test has no step")]
    NoStep { location: String },
    #[error("{}: the file has no test; start one with a line 'test NAME'", file.display())]
    NoTest { file: PathBuf },
    #[error("{0}")]
    Unreadable(ReadError),
    #[error("{0}")]
    Machine(ConfigError),
    #[error("{0}")]
    Plc(PlcError),
}

impl ScenarioError {
    /// Puts the file and the number of `line` before `cause`.
    pub(super) fn in_line(line: &QuotedLine, cause: impl Into<Box<dyn Error + Send + Sync>>) -> Self {
        Self::InLine { location: line.location(), cause: cause.into() }
    }
}
