//! The exit status that all subcommands share.

use std::process::ExitCode;

use crate::scenario::Blame;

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
    /// The status for a failed step or test.
    pub fn of_failure(blame: Blame) -> Self {
        match blame {
            Blame::Machine => Self::Failed,
            Blame::Scenario => Self::Invalid,
        }
    }
}

impl From<ExitStatus> for ExitCode {
    fn from(status: ExitStatus) -> Self {
        Self::from(status as u8)
    }
}
