//! The meanings of the numbers in the header's `state`, `clock` and `plc_state`.
//!
//! Clients in other languages rely on the values (`docs/segment.md`, "Header"). Any process can
//! overwrite the header, so each `from_code` is prepared for a number that means nothing.

/// The header's `state`. An engine that is killed leaves it at `Running`; only the lock on the
/// segment's file tells that it has died.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EngineState {
    /// The engine has finished the segment, and serves it.
    Running = 1,
    /// The engine has ended in good order.
    Stopped = 2,
}

impl EngineState {
    /// The state with this number. `None` also while the engine starts.
    #[inline]
    pub fn from_code(code: u32) -> Option<Self> {
        [Self::Running, Self::Stopped].into_iter().find(|&state| state as u32 == code)
    }
}

/// The header's `clock`: what makes the engine run its next cycle.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClockKind {
    /// One cycle for each cycle time on the wall clock.
    Realtime = 1,
    /// As many cycles as the processor gives.
    Fast = 2,
    /// Only the cycles that clients ask for.
    Stepped = 3,
}

impl ClockKind {
    /// The clock with this number.
    #[inline]
    pub fn from_code(code: u32) -> Option<Self> {
        [Self::Realtime, Self::Fast, Self::Stepped].into_iter().find(|&clock| clock as u32 == code)
    }

    /// The word that selects this clock after `hlisim run --clock`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Realtime => "realtime",
            Self::Fast => "fast",
            Self::Stepped => "stepped",
        }
    }
}

/// The header's `plc_state`: what the Structured Text program of `--plc` is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PlcState {
    /// The instance has no such program.
    Absent = 0,
    /// Its tasks run.
    Running = 1,
    /// A command has stopped it.
    Stopped = 2,
    /// A fault at run time has stopped it.
    Faulted = 3,
}

impl PlcState {
    /// The state with this number.
    #[inline]
    pub fn from_code(code: u32) -> Option<Self> {
        let all = [Self::Absent, Self::Running, Self::Stopped, Self::Faulted];
        all.into_iter().find(|&state| state as u32 == code)
    }

    /// The word by which the panel knows this state.
    pub fn name(self) -> &'static str {
        match self {
            Self::Absent => "none",
            Self::Running => "running",
            Self::Stopped => "stopped",
            Self::Faulted => "faulted",
        }
    }
}
