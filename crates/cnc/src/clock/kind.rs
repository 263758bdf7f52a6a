//! The choice of a clock. It is part of hlisim's public API, and its numbers are those that the
//! segment's header shows to clients.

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
