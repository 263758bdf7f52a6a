//! External variables (V.E), which NC programs share with the PLC through memory.
//!
//! A channel's list declares them. `declaration` gives each its type, `layout` its offset, and
//! `init_lines` its first value. The PLC lays its own structs over the same memory, so the offsets
//! must come out as they do on the controller.

mod declaration;
mod init_lines;
mod layout;
mod variable;

pub(super) use layout::read_variables;
pub use variable::{AccessRights, ExternalVariable, InitialValue, VariablePart};
