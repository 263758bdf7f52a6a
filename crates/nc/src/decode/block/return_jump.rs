//! The brackets after M17 or M29, which say where the program goes on (programming manual 5.1.4).
//!
//! `M17 [MAIN N500]` returns to block 500 of the main program, and `M17 [JUMPS=2 [AGAIN]]` to a label
//! two levels up.

/// Where M17 or M29 returns to. The default is the block after the call.
#[derive(Clone, Debug, Default)]
pub struct ReturnJump {
    pub level: ReturnLevel,
    pub target: Option<ReturnTarget>,
}

/// The program level to return to.
#[derive(Clone, Copy, Debug, Default)]
pub enum ReturnLevel {
    #[default]
    Caller,
    /// `JUMPS`: this many levels up.
    Up(usize),
    /// `MAIN`.
    Main,
}

/// The block on that level which runs next.
#[derive(Clone, Debug)]
pub enum ReturnTarget {
    /// As the index of labels spells it.
    Label(String),
    BlockNumber(u32),
}
