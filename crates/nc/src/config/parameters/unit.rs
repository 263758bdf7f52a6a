//! The units in which lists give numbers, and how they convert to hlisim's own: mm, s and fractions of 1.

/// The unit of a number in a list.
#[derive(Clone, Copy, Debug)]
pub struct ListUnit {
    /// The unit as messages and the docs show it. It is empty for a plain number.
    pub name: &'static str,
    /// What a value from the list is divided by when it is read.
    pub divisor: f64,
}

/// A count, an ID or any other number without a unit.
pub const PLAIN: ListUnit = ListUnit { name: "", divisor: 1.0 };

/// Read as mm. On a rotary axis, this and the next four have degrees in place of mm.
pub const LENGTH: ListUnit = ListUnit { name: "0.1 µm", divisor: 1e4 };

/// Read as mm for each turn of a handwheel.
pub const LENGTH_PER_TURN: ListUnit = ListUnit { name: "0.1 µm a turn", divisor: 1e4 };

/// Read as mm/s.
pub const SPEED: ListUnit = ListUnit { name: "µm/s", divisor: 1e3 };

/// Read as it stands.
pub const FEED: ListUnit = ListUnit { name: "mm/min", divisor: 1.0 };

/// Read as it stands.
pub const ACCELERATION: ListUnit = ListUnit { name: "mm/s²", divisor: 1.0 };

/// Read as mm or degrees, depending on what the value stands for in its kinematic.
pub const LENGTH_OR_ANGLE: ListUnit = ListUnit { name: "0.1 µm or 0.0001°", divisor: 1e4 };

/// Read as 1/s.
pub const GAIN: ListUnit = ListUnit { name: "0.01/s", divisor: 100.0 };

/// Read as a fraction of 1.
pub const PERCENT: ListUnit = ListUnit { name: "%", divisor: 100.0 };

/// Read as a fraction of 1.
pub const PERMILLE: ListUnit = ListUnit { name: "0.1 %", divisor: 1e3 };

/// Read as s.
pub const MILLISECONDS: ListUnit = ListUnit { name: "ms", divisor: 1e3 };

/// Read as s.
pub const MICROSECONDS: ListUnit = ListUnit { name: "µs", divisor: 1e6 };

/// Read as it stands, for times that are only passed on to the PLC.
pub const MICROSECONDS_UNCONVERTED: ListUnit = ListUnit { name: "µs", divisor: 1.0 };
