//! An axis's parameters, read from its list.
//!
//! [`AxisConfig`] is the whole. Each of the other files reads one group of its parameters.

mod axis_config;
mod differences;
mod dynamics;
mod gear;
mod homing;
mod limits;
mod manual;
mod position_loop;
mod probing;

pub use axis_config::AxisConfig;
pub use differences::note_differences;
pub use dynamics::{AccelerationProfile, Accelerations, Dynamics};
pub use gear::GearInUse;
pub use homing::{HomingConfig, ReferenceMode};
pub use limits::{LimitBehaviour, LimitCheckConfig};
pub use manual::ManualConfig;
pub use position_loop::PositionLoopConfig;
pub use probing::{ProbeSignal, ProbingConfig};
