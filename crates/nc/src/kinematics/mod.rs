//! The transformations between the coordinate systems of a channel.
//!
//! ```text
//!       Frame          kinematic step 1          kinematic step 0, tool offsets
//! PCS ─────────► MCS ────────────────────► IMCS ────────────────────────────────► ACS
//! ```
//!
//! A programmed point (PCS) goes through a [`Frame`] to the tool centre point (TCP) in machine
//! coordinates (MCS), where paths are laid out and areas apply. The [`KinematicChain`] takes it on to
//! the axes (ACS), where the software limits apply. That direction is the inverse transformation. The
//! forward transformation leads from the axes to the TCP.

mod active;
mod chain;
mod frame;
mod kinematic;
mod rotary_table;
mod swivel_head;
mod transformation;

pub use active::ActiveTransforms;
pub use chain::{CoordinateSystem, KinematicChain};
pub use frame::{Frame, LEAST_SHARE, rotation};
pub use kinematic::{KINEMATIC_TYPES, Kinematic};
pub use transformation::PARAMETER_COUNT;
