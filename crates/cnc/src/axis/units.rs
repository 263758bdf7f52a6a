//! The control units of an axis that hlisim models, and what their enables allow.

use hlisim_hli::types::HIGH_LEVEL_INTERFACE_AX;

use crate::control_unit::control_units;
use crate::scaling::FULL_OVERRIDE;

control_units! {
    /// The values in force of one axis's control units. The three enables start as TRUE, so that a
    /// machine without a PLC can move.
    pub struct AxisControlUnits in HIGH_LEVEL_INTERFACE_AX {
        /// Holds the blocks that move this axis, and its manual motion.
        feedhold: bool = false => ipo_mc_control.feedhold;
        /// In 0.1 %. It replaces the channel's override in manual mode.
        axis_override: u16 = FULL_OVERRIDE => ipo_mc_control.r#override;
        /// Whether `axis_override` applies.
        override_valid: bool = false => ipo_mc_control.override_valid;
        /// Opens the position loop: the setpoint stays with the axis. Moving it on the path is an error.
        follow_up: bool = false => lr_mc_control.follow_up;
        /// Without it the drive has no power.
        torque_permission: bool = true => lr_mc_control.torque_permission;
        /// Without it the blocks that move this axis are held.
        feed_enable: bool = true => lr_mc_control.release_feedhold;
        /// Without it the drive has no power.
        drive_on: bool = true => lr_mc_control.drive_on;
        /// A rising edge homes the axis where it stands. Its `state_r` shows whether that has been done.
        set_reference: bool = false => lr_mc_control.set_reference_position;
        /// Makes the axis unhomed. Its `state_r` shows whether the axis is.
        clear_reference: bool = false => lr_mc_control.clear_reference_position;
        /// In 0.1 µm: the PLC's position or offset for `set_reference` (P-AXIS-00278).
        reference_position: i32 = 0 => lr_mc_control.refpos_position;
        /// The probe's signal, if it is wired to the PLC (P-AXIS-00516).
        probing_signal: bool = false => lr_mc_control.probing_signal;
        /// In 0.1 µm. While the PLC enables it, it replaces the position that the signal latches.
        probing_position: i32 = 0 => lr_mc_control.probing_position;
    }
}

impl AxisControlUnits {
    /// Whether the drive is switched on and may give torque.
    #[inline]
    pub fn is_powered(&self) -> bool {
        self.drive_on.value() && self.torque_permission.value()
    }

    /// Whether the drive follows the setpoint: it has power, and `follow_up` is not in force.
    #[inline]
    pub fn is_loop_closed(&self) -> bool {
        self.is_powered() && !self.follow_up.value()
    }

    /// Whether the axis has all the enables that it needs to move.
    #[inline]
    pub fn is_enabled(&self) -> bool {
        self.is_loop_closed() && self.feed_enable.value()
    }

    /// Whether its own feedhold or a missing enable holds the axis.
    #[inline]
    pub fn is_blocked(&self) -> bool {
        self.feedhold.value() || !self.is_enabled()
    }
}
