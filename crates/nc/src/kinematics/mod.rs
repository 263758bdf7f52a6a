//! Frames and transformations.
//!
//! A programmed point (PCS) goes through a [`Frame`] to the tool tip in machine coordinates (MCS),
//! where paths are laid out and areas apply. [`Tooling`] takes it on to the axes (ACS), through
//! the intermediate system (IMCS) if two kinematic steps are active.

mod frame;
mod machines;
mod tooling;

pub use frame::{Frame, View, rotation};
pub use machines::{KINEMATIC_TYPES, Kinematic, PARAMETER_COUNT};
pub use tooling::{CoordinateSystem, Tooling};
