//! Look-ahead, interpolation and manual motion. Only [`PathDynamics::of`] is too heavy for the cycle.

mod braking;
mod coupling;
mod manual;
mod pace;
mod planner;
mod ramp;

pub use manual::{Demand, JogState, Manual, Obstacle, Surroundings};
pub use pace::PathDynamics;
pub use planner::{Entry, Influences, Item, LOOK_AHEAD, Planner};
pub use ramp::towards;
