//! What the machine reports to the decoder.
//!
//! The decoder runs ahead of the axes, so it only knows their state at a program's start and where
//! it has waited for them with `Action::Synchronise`.

use super::axis_mask::AxisMask;
use crate::geometry::Axes;

/// The skip levels that the PLC has set in `program_block_ignore`. Bit 0 is level 1.
#[derive(Clone, Copy, Debug)]
pub(super) struct SkipLevels {
    /// At the program's start. These count for the plain mark `/` until its end.
    pub at_start: u32,
    /// At the machine's last report. These count for `/1` to `/10`.
    pub current: u32,
}

/// The machine as it stands at a program's start, or at an `Action::Synchronise`.
#[derive(Clone, Copy, Debug)]
pub struct Feedback {
    /// In axis coordinates, without manual offsets that are still in force.
    pub setpoint: Axes,
    /// The actual position in axis coordinates.
    pub actual: Axes,
    /// The axes that have been homed.
    pub homed: AxisMask,
    /// Where the probe triggered in the last measuring move, in axis coordinates.
    pub probed: Option<Axes>,
    /// The skip levels that the PLC has set in `program_block_ignore`. Bit 0 is level 1.
    pub skip: u32,
}

impl Feedback {
    /// A machine that stands at `position`, with no measurement and no skip level.
    pub fn at_rest(position: Axes, homed: AxisMask) -> Self {
        Self { setpoint: position, actual: position, homed, probed: None, skip: 0 }
    }
}
