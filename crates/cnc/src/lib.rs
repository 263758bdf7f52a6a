//! Internal to hlisim, with no stable API: the cycle of the CNC.
//!
//! [`engine`] runs one cycle at a time and knows no clock. [`clock`] has the loops around it.

pub mod clock;
mod drive;
pub mod engine;
mod motion;

/// The stack of each thread that compiles or runs users' code. The limits on nesting fit into it.
pub const STACK_SIZE: usize = 32 << 20;
