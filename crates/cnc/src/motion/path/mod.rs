//! Path motion: driving the moves of an NC program within the limits of every axis.
//!
//! A prepared block passes through these files in turn:
//!
//! 1. [`dynamics`] turns the axes' limits into limits along the move's path. The feeder does this.
//! 2. [`corner`] gives the speed at which the move may follow the one before it.
//! 3. [`queued_block`] holds the block with those results while it waits.
//! 4. [`planner`] looks ahead over the waiting blocks, and interpolates the first of them.

mod controls;
mod corner;
mod dynamics;
mod planner;
mod queued_block;

pub use controls::{HoldRate, PathControls};
pub use dynamics::PathDynamics;
pub use planner::{LOOK_AHEAD, Planner};
pub use queued_block::{BlockContent, QueuedBlock};
