//! What the machine still does when the last step has passed. An `always` does not see that.

use hlisim_hli::constants::HLI_IMCM_MANUAL_MODE;

use super::channel::ChannelView;
use crate::scenario::target::TestTarget;

/// Work of the machine that outlasts the steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnfinishedWork {
    /// A program or a manual block is active or on hold, or about to start.
    Job,
    /// An axis moves without one, as in a jog.
    Motion,
}

impl UnfinishedWork {
    /// That of the first channel that has any.
    pub fn of(target: &impl TestTarget) -> Option<Self> {
        let layout = &target.interface().layout;
        for index in 0..layout.shape.channels {
            let channel = ChannelView::new(target.image(), layout, index);

            // Manual mode is active for as long as it is selected, so there only motion counts.
            let has_job = channel.is_running() && channel.mode() != HLI_IMCM_MANUAL_MODE;
            if has_job || channel.has_pending_command() {
                return Some(Self::Job);
            }
            if channel.is_moving() {
                return Some(Self::Motion);
            }
        }
        None
    }

    /// The text of its caveat. `subject` is what ends, such as a test with its name.
    pub fn caveat_text(self, subject: &str) -> String {
        let (activity, remedy) = match self {
            Self::Job => ("a job runs", r#""wait end""#),
            Self::Motion => ("an axis moves", r#""wait stop", or "wait end" for a job"#),
        };
        format!(r#"{subject} ends while {activity}, so "always" does not see the rest; add {remedy}"#)
    }
}
