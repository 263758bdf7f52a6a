//! A channel's parameters, read from its list.
//!
//! [`ChannelConfig`] is the whole. Each of the other files reads one group of its parameters.

mod axes;
mod channel_config;
mod kinematics;
mod motion;
mod program_start;
mod subprograms;
mod technology;
mod vector_limits;

pub use axes::ChannelAxis;
pub(super) use axes::{NamedAxis, read_named_axes};
pub use channel_config::ChannelConfig;
pub use kinematics::{KinematicConfig, TransformationConfig};
pub use motion::{ArcTolerance, ChannelManualConfig, ManualAreas, MeasuringConfig, RapidOverrideMode};
pub use subprograms::SubprogramFiles;
pub use technology::{TechnoFunctionConfig, TechnologyConfig};
