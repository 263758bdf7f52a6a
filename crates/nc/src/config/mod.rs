//! From a machine's parameter lists to a validated [`Machine`].
//!
//! ```text
//! Setup ─► store ─► list ─► axis, channel, tools, .. ─► Machine
//!          (texts)  (keys and values)  (numbers in mm and s)
//! ```
//!
//! A [`Setup`] says which machine a user wants. `store` finds the text of its lists, and `list` reads
//! values from that text as the tables in [`parameters`] describe them. Each kind of list has a module
//! that builds its config from those values, and `load` calls them in turn. [`keys`] judges the
//! keys that are left unread.
//!
//! All configs hold mm and seconds. On a rotary axis, read degrees for mm.

mod axis;
mod channel;
mod control_elements;
mod error;
mod folders;
mod interval;
pub mod keys;
mod list;
mod list_loader;
mod load;
mod machine;
mod offsets;
mod overrides;
pub mod parameters;
mod setup;
mod store;
mod tools;
mod variables;

pub use axis::{
    AccelerationProfile, Accelerations, AxisConfig, Dynamics, HomingConfig, LimitBehaviour, LimitCheckConfig,
    ManualConfig, PositionLoopConfig, ProbeSignal, ProbingConfig, ReferenceMode,
};
pub use channel::{
    ArcTolerance, ChannelAxis, ChannelConfig, ChannelManualConfig, KinematicConfig, ManualAreas,
    MeasuringConfig, RapidOverrideMode, SubprogramFiles, TechnoFunctionConfig, TechnologyConfig,
    TransformationConfig,
};
pub use control_elements::{ControlElements, Handwheel};
pub use error::ConfigError;
pub use folders::ProgramFolders;
pub use interval::Interval;
pub use list::ParameterInForce;
pub use machine::Machine;
pub use offsets::{LAST_OFFSET_GROUP, ZeroOffsets};
pub use setup::{AssumptionError, Assumptions, OverrideText, Setup};
pub use store::BUILT_IN;
pub use tools::Tool;
pub use variables::{AccessRights, ExternalVariable, InitialValue, VariablePart};
