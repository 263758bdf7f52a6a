//! The handshake by which a reset of the channel resets the PLC as well.
//!
//! The channel and each of its axes have a unit `plc_reset`. The CNC raises `command_r` in those
//! that the PLC has enabled, and waits without a timeout until each has its `state_w` set.

use arrayvec::ArrayVec;
use hlisim_hli::At;
use hlisim_hli::segment::Interface;
use hlisim_hli::types::{HIGH_LEVEL_INTERFACE_CH, LC_CONTROL_BOOL_UNIT};
use hlisim_nc::geometry::AXIS_LIMIT;

use crate::axis::AxisId;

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
    units: ArrayVec<ResetUnit<'a>, { AXIS_LIMIT + 1 }>,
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

    /// The units that take part in the handshake, because a present PLC has enabled them.
    fn enabled(&self) -> impl Iterator<Item = At<'a, LC_CONTROL_BOOL_UNIT>> {
        self.units.iter().filter(|unit| unit.is_enabled).map(|unit| unit.hli)
    }

    /// Asks the PLC to reset itself.
    pub fn request(&self) {
        for unit in self.enabled() {
            // An answer that is left from before must not count.
            unit.state_w().set(false);
            unit.command_r().set(true);
        }
    }

    /// Whether the PLC has answered in every enabled unit.
    pub fn are_acknowledged(&self) -> bool {
        self.enabled().all(|unit| unit.state_w().get())
    }

    /// Ends the handshake, also in units that the PLC has disabled since the request.
    pub fn finish(&self) {
        for unit in self.enabled() {
            unit.state_w().set(false);
        }
        for unit in &self.units {
            unit.hli.command_r().set(false);
        }
    }
}
