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
//! 3. [`restraint`] stops all coordinates together before an area, or before a limit of a coupled
//!    axis. It cuts the [`jog_step`] back to a [`safe_step`], whose [`braking_path`] is clear.

mod braking_path;
mod context;
mod jog_state;
mod jog_step;
mod manual_motion;
mod restraint;
mod safe_step;
mod sharing;

pub use context::{JogContext, Obstacle};
pub use jog_state::{JogDemand, JogState};
pub use manual_motion::ManualMotion;
