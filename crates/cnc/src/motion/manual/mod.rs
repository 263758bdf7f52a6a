//! Manual motion: axes follow keys and handwheels, and come to rest before limits and areas.
//!
//! The operator moves *jogged coordinates*, one for each axis slot. Normally each is just its axis.
//! Under #CS or #ACS the first three follow the rotated frame, and under a kinematic transformation
//! they move the tool tip. Then one of them moves several axes, and they are called *coupled*.
//!
//! [`manual_motion`] runs each cycle in three steps:
//!
//! 1. [`sharing`] shares the axes' speeds and accelerations out among the coordinates.
//! 2. [`jog_state`] gives each coordinate the motion that the operator wants, within its own limits.
//! 3. [`restraint`] cuts that motion back if the [`braking_path`] after it would touch an area, or
//!    take a coupled axis past a limit.

mod braking_path;
mod context;
mod jog_state;
mod manual_motion;
mod restraint;
mod sharing;

pub use context::{JogContext, Obstacle};
pub use jog_state::{JogDemand, JogState};
pub use manual_motion::ManualMotion;
