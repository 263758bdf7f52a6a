//! The lines of a scenario that say which machine and which PLC a test runs on, and which caveats
//! its author has accepted.

use std::path::{Path, PathBuf};
use std::time::Duration;

use super::error::ScenarioSyntaxError;
use super::text::find_beside;
use crate::scenario::time::parse_duration;

/// The words with which a setting starts.
pub const SETTING_KEYWORDS: [&str; 6] = ["machine", "param", "assume", "cycle", "plc", "accept"];

/// One setting. It applies after the command-line option of the same name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TestSetting {
    /// `machine PATH`: a start-up list, a folder that holds one, or a `.tsproj`.
    Machine { path: PathBuf },
    /// `param [AXIS:]KEY=VALUE`. The text is checked when the machine is loaded.
    Param { assignment: String },
    /// `assume NAME=on|off`. The text is checked when the machine is set up.
    Assume { assignment: String },
    /// `cycle TIME`
    Cycle { time: Duration },
    /// `plc PATH`
    Plc { path: PathBuf },
    /// `accept TEXT`: drops the caveats that contain the text.
    Accept { text: String },
}

impl TestSetting {
    /// Reads the value after `keyword`, which is one of [`SETTING_KEYWORDS`].
    pub(super) fn parse(keyword: &str, value: &str, scenario: &Path) -> Result<Self, ScenarioSyntaxError> {
        if value.is_empty() {
            return Err(ScenarioSyntaxError::MissingValue { keyword: keyword.to_owned() });
        }

        let setting = match keyword {
            "machine" => Self::Machine { path: existing_path(scenario, value)? },
            "param" => Self::Param { assignment: value.to_owned() },
            "assume" => Self::Assume { assignment: value.to_owned() },
            "cycle" => Self::Cycle { time: parse_duration(value)? },
            "plc" => Self::Plc { path: existing_path(scenario, value)? },
            "accept" => Self::Accept { text: accepted_text(value)? },
            _ => unreachable!("'{keyword}' is not among the keywords of settings"),
        };
        Ok(setting)
    }
}

/// The text of `accept`, which may stand in double quotes. An empty one would accept every caveat.
fn accepted_text(value: &str) -> Result<String, ScenarioSyntaxError> {
    let unquoted = value.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).unwrap_or(value);
    if unquoted.trim().is_empty() {
        return Err(ScenarioSyntaxError::MissingValue { keyword: "accept".to_owned() });
    }
    Ok(unquoted.to_owned())
}

fn existing_path(scenario: &Path, name: &str) -> Result<PathBuf, ScenarioSyntaxError> {
    find_beside(scenario, name).ok_or_else(|| ScenarioSyntaxError::NoSuchFile { name: name.to_owned() })
}
