//! What hlisim says about a command that it accepts and does not carry out.

use super::output::Output;

/// The rest of a sentence that starts with the command's name. It is said only once.
#[derive(Clone, Copy, Debug)]
pub enum Remark {
    /// Leaving the command out changes little or nothing that a test can see.
    Notice(&'static str),
    /// Leaving it out can change the timing by a good deal, or hide a fault.
    Caveat(&'static str),
}

impl Remark {
    /// Says it about `subject`.
    pub fn give(self, subject: &str, output: &mut Output<'_>) {
        match self {
            Self::Notice(explanation) => output.notice(subject, explanation),
            Self::Caveat(explanation) => output.caveat(subject, explanation),
        }
    }
}
