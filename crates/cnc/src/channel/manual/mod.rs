//! Manual mode in a channel.
//!
//! G200 interrupts the program and releases axes to the operator. G201 releases axes while the
//! path goes on, and their manual motion is added to it. The motion itself, with its braking before
//! limits and areas, is in `crate::motion`.

mod activation;
mod control;
mod coordinates;
mod handwheel;
mod holds;
mod keys;
mod limits;
mod mode;
mod operator;
mod panel;
mod parameters;
mod release;
mod rules;
mod steering;
mod steps;
mod stops;

pub use holds::held_coordinates;
pub use limits::check_path_with_offsets;
pub use mode::{JogCommandContext, ManualMode};
pub use operator::obey_operator;
pub use panel::PlcPanel;
