//! Internal to hlisim, with no stable API: Structured Text.
//!
//! Reading a TwinCAT project, compiling it, and running it beside the CNC.

mod compile;
mod coverage;
mod library;
mod member_use;
mod plc;
mod project;
mod runtime;
pub mod syntax;

use std::path::PathBuf;
use std::sync::Mutex;

pub use member_use::{MemberAccess, MemberUse};
pub use plc::Controller;
pub use project::is_plc_file;
use project::{Project, Sources};
use runtime::code::{Node, Routine};
pub use runtime::suites::Suites;
use syntax::Position;

use hlisim_hli::symbols::InstanceSymbols;
use hlisim_source::Caveat;

/// A PLC that cannot be read or compiled. The text names files and lines.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
pub struct PlcError(String);

impl From<hlisim_source::ReadError> for PlcError {
    fn from(error: hlisim_source::ReadError) -> Self {
        Self(error.to_string())
    }
}

/// What one task runs.
struct Scan {
    /// `None` is the CNC's cycle time.
    cycle_time_us: Option<u32>,
    calls: Node,
}

/// A compiled PLC. Any number of machines can run it at once.
#[derive(Default)]
pub struct Program {
    routines: Vec<Routine>,
    /// The name of each class.
    classes: Vec<String>,
    /// For each virtual call, the routine of each class.
    dispatch: Vec<Vec<Option<usize>>>,
    literals: Vec<u8>,
    /// What gives the variables their start values.
    starts: Vec<Node>,
    /// By priority.
    scans: Vec<Scan>,
    /// The offset of `_TaskInfo`, if it is used.
    task_info: Option<usize>,
    size: usize,
    symbols: InstanceSymbols,
    pub sources: Sources,
    library_end: Position,
    /// The statements that coverage counts, and the counts of all runs that have ended.
    counted: Vec<Position>,
    counts: Mutex<Vec<u64>>,
    /// Whether it calls `TcUnit.RUN`.
    pub has_suites: bool,
    pub file_count: usize,
    /// What does not parse, and matters only because nothing reaches it.
    pub unread: Vec<String>,
    /// The attributes, globals and range checks that are left out.
    pub caveats: Vec<Caveat>,
    /// Where the user's code names the vendor's members, in the order of the sources.
    pub member_uses: Vec<MemberUse>,
}

impl Program {
    pub fn load(paths: &[PathBuf], coverage: bool) -> Result<Self, PlcError> {
        compile::compile(Project::load(paths, &[])?, coverage)
    }

    /// From the names and contents of TwinCAT's XML files.
    pub fn bundled(objects: &[(&str, &str)]) -> Result<Self, PlcError> {
        compile::compile(Project::load(&[], objects)?, false)
    }

    /// The bytes that its variables take.
    pub fn size(&self) -> usize {
        self.size
    }
}

pub use coverage::lcov;
