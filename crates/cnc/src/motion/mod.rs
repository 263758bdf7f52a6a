//! Setpoint generation: where a channel's tool tip is to be at the end of each cycle.
//!
//! - [`path`] drives the moves of an NC program, with look-ahead.
//! - [`manual`] moves axes by keys and handwheels, and stops them before limits and areas.
//! - [`ramp`] is the speed profile that both use. It limits acceleration, and not jerk.
//!
//! Lengths are in mm (degrees) and times in s. All of this runs in the real-time cycle and may not
//! allocate, except for the constructors and [`PathDynamics::of`], which the feeder calls.

mod manual;
mod path;
mod ramp;

pub use manual::{JogContext, JogDemand, JogState, ManualMotion, Obstacle};
pub use path::{BlockContent, HoldRate, LOOK_AHEAD, PathControls, PathDynamics, Planner, QueuedBlock};
pub use ramp::approach;
