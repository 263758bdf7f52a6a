//! The interface's types, under the vendor's names.
//!
//! They are those of the library Tc2_CncHli for the interface `V300.HLI.16.49`, byte for byte. The
//! PLC's pointers lead to [`HIGH_LEVEL_INTERFACE_CH`], [`HIGH_LEVEL_INTERFACE_AX`],
//! [`HIGH_LEVEL_INTERFACE_PF`] and [`HLI_V_E_DATA`], and all other types are parts of these.
//!
//! The end of a member's name says who writes it: the CNC writes `_r`, the PLC writes `_w`, and
//! `_rw` is set by one side and cleared by the other. Members with `fill_up` or `free` in their names
//! are padding and reserve. Most positions are in 0.1 µm or 0.0001°, and most speeds in µm/s.
//!
//! Many types appear in no manual, and the comments on those go by their names alone.
//!
//! Each type is declared once. That gives the `#[repr(C)]` struct, its size check at compile time,
//! the methods of its live view [`At`](crate::At), and the description from which the symbol table
//! and every export are made.
//!
//! ```
//! use hlisim_hli::types::*;
//! assert_eq!(size_of::<HIGH_LEVEL_INTERFACE_CH>(), 33_664);
//! assert_eq!(std::mem::offset_of!(STATE_BAHN, area_mon_violation_detected_r), 5133);
//! ```
#![allow(non_camel_case_types, non_snake_case, clippy::upper_case_acronyms, reason = "the vendor's names")]

mod aliases;
mod axis;
mod axis_control;
mod channel;
mod channel_control;
pub(crate) mod declaration;
pub(crate) mod elementary;
mod errors;
mod macros;
mod manual;
mod names;
#[doc(hidden)]
pub mod own;
mod platform;
mod plcopen;
mod tool;
mod units;

pub use aliases::*;
pub use axis::*;
pub use axis_control::*;
pub use channel::*;
pub use channel_control::*;
pub use elementary::*;
pub use errors::*;
pub use manual::*;
pub use names::*;
pub use platform::*;
pub use plcopen::*;
pub use tool::*;
pub use units::*;

/// The table of each file. A new file must be listed here.
pub(crate) static DECLARATIONS: &[&[declaration::Declaration]] = &[
    aliases::DECLARATIONS,
    axis::DECLARATIONS,
    axis_control::DECLARATIONS,
    channel::DECLARATIONS,
    channel_control::DECLARATIONS,
    elementary::DECLARATIONS,
    errors::DECLARATIONS,
    manual::DECLARATIONS,
    names::DECLARATIONS,
    own::DECLARATIONS,
    platform::DECLARATIONS,
    plcopen::DECLARATIONS,
    tool::DECLARATIONS,
    units::DECLARATIONS,
];
