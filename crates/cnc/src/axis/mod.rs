//! The machine's axes: one table of them, and the position controller that runs each.
//!
//! The engine owns the [`AxisTable`]. A channel holds only a [`SlotMap`], which says which rows
//! are its axes, and borrows those rows as [`ChannelAxes`] while it runs. An axis outside any
//! channel is a row like the others.

mod added_command;
mod controller;
mod display;
mod id;
mod interpolator_motion;
mod monitors;
mod position_loop;
mod reference;
mod table;
mod units;

pub use controller::Axis;
pub use display::{AxisActivity, axis_state, displayed_position, publish_axis, publish_axis_identity};
pub use id::AxisId;
pub use position_loop::ABRUPT;
pub use table::{AxisTable, ChannelAxes, SlotMap};
pub use units::AxisControlUnits;
