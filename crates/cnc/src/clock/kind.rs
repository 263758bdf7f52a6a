//! The choice of a clock. It is part of hlisim's public API, where further clocks may be added.

use hlisim_hli::segment::header::ClockKind;

/// What makes an engine run its next cycle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Clock {
    /// One cycle for each cycle time on the wall clock.
    Realtime = 1,
    /// As many cycles as the processor gives.
    Fast = 2,
    /// Only the cycles that clients ask for.
    Stepped = 3,
}

impl Clock {
    /// This clock as the segment's header shows it to clients.
    pub(super) fn kind(self) -> ClockKind {
        match self {
            Self::Realtime => ClockKind::Realtime,
            Self::Fast => ClockKind::Fast,
            Self::Stepped => ClockKind::Stepped,
        }
    }
}
