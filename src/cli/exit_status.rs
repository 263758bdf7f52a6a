//! The exit status that all subcommands share.

use std::process::ExitCode;

/// How a subcommand ended. The greater of two is the worse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ExitStatus {
    Success = 0,
    /// The thing examined failed: a test, a check, or the program of a run.
    Failed = 1,
    /// The call or its set-up is wrong. The cause has been printed.
    Invalid = 2,
}

impl ExitStatus {
    /// The status after a scenario step has failed. It tells a faulty scenario from a faulty machine.
    pub fn of_failure(is_invalid: bool) -> Self {
        if is_invalid { Self::Invalid } else { Self::Failed }
    }
}

impl From<ExitStatus> for ExitCode {
    fn from(status: ExitStatus) -> Self {
        Self::from(status as u8)
    }
}
