//! The reaction classes of messages (`reaktions_klasse`) that the channel tells apart.
//!
//! `docs/machine-behaviour.md` lists what each class stops.

/// A warning: nothing stops.
pub const WARNING: u16 = 1;

/// The command is dropped, and the channel carries on.
pub const DROP_COMMAND: u16 = 3;

/// The path and manual motion brake. They do so in all higher classes as well.
pub const BRAKE_PATH: u16 = 4;

/// The faulty axis stops abruptly.
pub const HALT_AXIS: u16 = 5;

/// Interpolation ends, and all axes stop by themselves.
pub const HALT_ALL_AXES: u16 = 6;
