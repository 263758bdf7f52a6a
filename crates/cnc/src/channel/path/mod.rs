//! Running a job's blocks in order: the look-ahead, the waits between blocks, and homing.

mod execution;
mod feeder_link;
mod homing;
mod wait;

pub use execution::PathExecution;
pub use homing::Homing;
pub use wait::{OperatorStop, PathWait};
