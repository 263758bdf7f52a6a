//! Why the path stands between two blocks.

use hlisim_hli::constants::{
    HLI_SC_DELAY_TIME, HLI_SC_M00_OR_M01, HLI_SC_M0_STOP, HLI_SC_M1_STOP, HLI_SC_PLC_ACKNOWLEDGE,
    HLI_SC_SINGLE_BLOCK, HLI_SC_STOP_REVERSIBLE, HLI_SC_WAIT_TECHNO_ACK,
};

/// A stop that lasts until `continue_motion` falls and all axes are in their windows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OperatorStop {
    /// After a block, while `single_block` is in force.
    SingleBlock,
    /// At a programmed stop (M00).
    Programmed,
    /// At an optional stop (M01), while `m01_stop_enable` is in force.
    Optional,
    /// At `#STOP REVERSIBLE`.
    Mark,
}

/// What the path waits for. Most waits belong to the action at the front of the look-ahead, and
/// end with it. An exact stop and a single block come after a move that has already left it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PathWait {
    /// The path moves, or has nothing to do.
    Nothing,
    /// For all axes to reach their position windows after a move with an exact stop (G60, G360).
    ExactStop,
    /// For all axes to reach their position windows before an action that needs the machine at rest.
    Settling,
    /// For the operator. `is_continued` says that `continue_motion` has fallen.
    Operator { stop: OperatorStop, is_continued: bool },
    /// For the end of a dwell (G04).
    Dwell { seconds_left: f64 },
    /// For the PLC to take or to acknowledge an M, H or T function.
    Acknowledgement,
    /// For the PLC to read the text of a `#MSG`.
    TextRead,
    /// For the end of manual mode (G200). `is_continued` says that `continue_motion` has fallen, so that
    /// manual mode is ending.
    ManualMode { is_continued: bool },
    /// For the axes to arrive at their home positions (G74).
    Homing,
}

impl PathWait {
    /// The wait at the start of `stop`.
    pub fn for_operator(stop: OperatorStop) -> Self {
        Self::Operator { stop, is_continued: false }
    }

    /// Whether the wait follows a move, so that the next block has not begun.
    #[inline]
    pub fn follows_move(self) -> bool {
        matches!(self, Self::ExactStop | Self::Operator { stop: OperatorStop::SingleBlock, .. })
    }

    /// Whether only the axes' windows are missing, so that their settling times run.
    #[inline]
    pub fn awaits_windows(self) -> bool {
        matches!(self, Self::ExactStop | Self::Settling | Self::Operator { is_continued: true, .. })
    }

    /// The bits of `stop_conditions_r` that stand for this wait.
    #[inline]
    pub fn stop_conditions(self) -> u32 {
        match self {
            Self::Operator { stop: OperatorStop::SingleBlock, .. } => HLI_SC_SINGLE_BLOCK,
            Self::Operator { stop: OperatorStop::Programmed, .. } => HLI_SC_M00_OR_M01 | HLI_SC_M0_STOP,
            Self::Operator { stop: OperatorStop::Optional, .. } => HLI_SC_M00_OR_M01 | HLI_SC_M1_STOP,
            Self::Operator { stop: OperatorStop::Mark, .. } => HLI_SC_STOP_REVERSIBLE,
            Self::Dwell { .. } => HLI_SC_DELAY_TIME,
            Self::Acknowledgement => HLI_SC_PLC_ACKNOWLEDGE | HLI_SC_WAIT_TECHNO_ACK,
            Self::TextRead => HLI_SC_PLC_ACKNOWLEDGE,
            Self::Nothing | Self::ExactStop | Self::Settling | Self::ManualMode { .. } | Self::Homing => 0,
        }
    }

    /// Notes a falling edge of `continue_motion`. An edge that nothing waits for is lost.
    pub fn note_continue(&mut self) {
        if let Self::Operator { is_continued, .. } | Self::ManualMode { is_continued } = self {
            *is_continued = true;
        }
    }

    /// Notes that all axes rest in their windows, which can end a wait that follows a move.
    pub fn note_settled(&mut self) {
        if self.follows_move() && self.awaits_windows() {
            *self = Self::Nothing;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_single_block_needs_the_operator_and_then_the_windows() {
        let mut wait = PathWait::for_operator(OperatorStop::SingleBlock);

        wait.note_settled();
        assert!(wait.follows_move());

        wait.note_continue();
        assert!(wait.follows_move());

        wait.note_settled();
        assert_eq!(wait, PathWait::Nothing);
    }

    #[test]
    fn an_exact_stop_needs_only_the_windows() {
        let mut wait = PathWait::ExactStop;
        wait.note_settled();
        assert_eq!(wait, PathWait::Nothing);
    }
}
