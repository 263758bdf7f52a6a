//! Internal to hlisim, with no stable API: a machine's lists, and NC text to a checked path.
//!
//! [`config`] reads the parameter lists. [`decode`] turns NC text into moves and actions, and
//! [`prepare`] compensates, rounds and checks them against the limits and areas of [`monitor`].
//! `hlisim check` and the running CNC both use this same chain.

pub mod config;
pub mod decode;
pub mod geometry;
pub mod kinematics;
pub mod message;
pub mod monitor;
pub mod prepare;
