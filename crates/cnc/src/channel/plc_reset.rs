//! The handshake by which a reset of the channel resets the PLC as well.
//!
//! The channel and each of its axes have a unit `plc_reset`. The CNC raises `command_r` in those
//! that the PLC has enabled, and waits without a timeout until each has its `state_w` set. Each
//! unit is a handshake of its own: its two flags fall as soon as it has answered (HLI manual 5.1.1).

use arrayvec::ArrayVec;
use hlisim_hli::At;
use hlisim_hli::segment::Interface;
use hlisim_hli::types::{HIGH_LEVEL_INTERFACE_CH, LC_CONTROL_BOOL_UNIT};
use hlisim_nc::geometry::AXIS_LIMIT;

use crate::axis::AxisId;

/// The most units in one reset: that of each axis, and that of the channel.
const UNIT_LIMIT: usize = AXIS_LIMIT + 1;

/// One unit, and whether a present PLC has enabled it.
struct ResetUnit<'a> {
    hli: At<'a, LC_CONTROL_BOOL_UNIT>,
    is_enabled: bool,
}

impl<'a> ResetUnit<'a> {
    fn new(hli: At<'a, LC_CONTROL_BOOL_UNIT>, plc_present: bool) -> Self {
        Self { hli, is_enabled: plc_present && hli.enable_w().get() }
    }
}

/// The `plc_reset` units of a channel and its axes, as they are enabled in this cycle.
pub struct PlcResetUnits<'a> {
    units: ArrayVec<ResetUnit<'a>, UNIT_LIMIT>,
}

impl<'a> PlcResetUnits<'a> {
    /// `plc_present` is that of the channel. Each axis has its own.
    pub fn new(
        interface: &'a Interface,
        channel: At<'a, HIGH_LEVEL_INTERFACE_CH>,
        plc_present: bool,
        axes: &[AxisId],
    ) -> Self {
        let mut units = ArrayVec::new();
        for id in axes {
            let axis = interface.axis(id.index());
            units.push(ResetUnit::new(axis.ipo_lc_control().plc_reset(), axis.head().plc_present_w().get()));
        }
        units.push(ResetUnit::new(channel.bahn_lc_control().plc_reset(), plc_present));
        Self { units }
    }
}

/// How far the handshake has come.
#[derive(Default)]
pub struct PlcReset {
    /// For each of the [`PlcResetUnits`], whether it has been asked and has not answered yet.
    is_awaited: ArrayVec<bool, UNIT_LIMIT>,
}

impl PlcReset {
    /// Asks the PLC to reset itself. A unit that is enabled later takes no part in this reset.
    pub fn request(&mut self, units: &PlcResetUnits<'_>) {
        self.is_awaited.clear();

        for unit in &units.units {
            self.is_awaited.push(unit.is_enabled);
            if unit.is_enabled {
                // An answer that is left from before must not count.
                unit.hli.state_w().set(false);
            }
            unit.hli.command_r().set(unit.is_enabled);
        }
    }

    /// Ends the handshake of each unit that has answered or is no longer enabled. Returns whether
    /// none is left.
    pub fn take_answers(&mut self, units: &PlcResetUnits<'_>) -> bool {
        for (is_awaited, unit) in self.is_awaited.iter_mut().zip(&units.units) {
            if *is_awaited && (unit.hli.state_w().get() || !unit.is_enabled) {
                *is_awaited = false;
                unit.hli.command_r().set(false);
                unit.hli.state_w().set(false);
            }
        }
        !self.is_awaited.contains(&true)
    }
}
