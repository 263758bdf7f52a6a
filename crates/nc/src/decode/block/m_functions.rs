//! The M functions that mean something to the decoder itself. Any M function also goes to the PLC
//! if `m_synch[]` lists it; see `techno.rs`.
//!
//! To add one, give it a variant and its number here. The compiler then asks whether it needs an
//! entry in `m_synch[]`, in `techno.rs`. One that chooses the next block goes into `block_exit.rs`.

/// An M function with a fixed meaning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MFunction {
    Stop,
    /// Stops only if the PLC has enabled optional stops.
    OptionalStop,
    EndOfProgram,
    EndOfSubprogram,
    /// Calls the program of `m6_prog_file` (P-CHAN-00118), if the channel list names one.
    ToolChange,
    /// Starts, stops or positions a spindle.
    Spindle,
}

impl MFunction {
    /// The meaning of `M<number>`, if it has a fixed one.
    pub fn of(number: u32) -> Option<Self> {
        Some(match number {
            0 => Self::Stop,
            1 => Self::OptionalStop,
            2 | 30 => Self::EndOfProgram,
            3 | 4 | 5 | 19 => Self::Spindle,
            6 => Self::ToolChange,
            17 | 29 => Self::EndOfSubprogram,
            _ => return None,
        })
    }
}
