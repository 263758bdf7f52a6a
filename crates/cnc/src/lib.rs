//! Internal to hlisim, with no stable API: the cycle of the CNC.
//!
//! From the outside in:
//!
//! | Module | Its job |
//! |---|---|
//! | [`clock`] | The loops that decide when the next cycle runs |
//! | [`engine`] | One cycle of the whole machine, and the commands of clients. It knows no clock |
//! | `channel` | One NC channel: modes, the path, manual mode, errors, and what the PLC sees of them |
//! | `feeder` | Decodes and prepares a channel's program ahead of the cycle |
//! | `motion` | Look-ahead, interpolation and manual motion |
//! | `axis` | The table of all axes, each with its position controller |
//! | `drive` | The simulated drive and its faults |
//! | `control_unit`, `scaling` | How values pass through the High Level Interface (HLI) |
//!
//! Lengths are in mm (degrees on a rotary axis) and times in seconds, unless a name or a comment
//! says otherwise.

mod axis;
mod channel;
pub mod clock;
mod control_unit;
mod drive;
pub mod engine;
mod feeder;
mod motion;
mod scaling;

/// The stack of each thread that compiles or runs users' code, in bytes. The limits on nesting fit into it.
pub const STACK_SIZE: usize = 32 << 20;

/// The CNC's version, as `nc_kernel_version_r` and each error record give it.
const KERNEL_VERSION: &str = concat!("hlisim ", env!("CARGO_PKG_VERSION"));
