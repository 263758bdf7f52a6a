//! What the PLC sees of one axis, in `gpAx[i]^`.

use hlisim_hli::At;
use hlisim_hli::constants::{
    HLI_AX_FEEDHOLD, HLI_AXIS_ACTIVE, HLI_AXIS_ERROR, HLI_AXIS_HOLD, HLI_AXIS_READY, HLI_AXIS_TYPE_SPINDLE,
    HLI_DRIVE_CANOPEN, HLI_INTF_ISG_VERSION,
};
use hlisim_hli::cycle::Context;
use hlisim_hli::segment::Interface;
use hlisim_hli::types::{HIGH_LEVEL_INTERFACE_AX, STATE_LR};

use super::controller::Axis;
use crate::control_unit::StateTiming;
use crate::scaling::{length_to_hli, speed_to_hli};

/// What an axis shows, but only its channel knows.
#[derive(Clone, Copy, Default)]
pub struct AxisActivity {
    /// Whether it takes part in the current block, in homing or in manual motion.
    pub is_moved: bool,
    /// Whether the channel's feedhold holds it.
    pub has_channel_feedhold: bool,
    /// Whether the current block takes it along at an override of 0. It then counts as moving at a
    /// speed of 0, which it does not under a feedhold (HLI manual 2.3.5).
    pub is_at_zero_override: bool,
    /// Where the current block ends, in axis coordinates.
    pub target: f64,
    /// The N word of the current block.
    pub block_number: i32,
    /// Whether the probe has latched its position in the last measuring move.
    pub has_measured: bool,
}

/// A position of this axis as the HLI shows it: in 0.1 µm, and within the range of a modulo axis.
#[inline(always)]
pub fn displayed_position(axis: &Axis, position: f64) -> i32 {
    match axis.config().modulo {
        Some(range) => length_to_hli(range.wrap(position)),
        None => length_to_hli(position),
    }
}

/// Writes the members that can change in every cycle.
#[inline]
pub fn publish_axis(context: &Context<'_>, axis: &Axis, activity: &AxisActivity) {
    let hli = context.interface.axis(axis.id().index());
    let motion = axis.motion();
    let state = axis_state(axis, activity, activity.is_moved || motion.is_moving());
    hli.head().error_r().set(axis.has_error());

    let controller = hli.lr_state();
    controller.active_position_acs_r().set(displayed_position(axis, motion.command()));
    controller.current_position_acs_r().set(displayed_position(axis, motion.measured()));
    controller.end_position_acs_r().set(displayed_position(axis, activity.target));
    controller.following_error_r().set(length_to_hli(motion.lag()));
    controller.active_rev_r().set(speed_to_hli(motion.step() / context.cycle_time));
    controller.current_rev_r().set(speed_to_hli(motion.measured_step() / context.cycle_time));
    controller.block_nr_r().set(activity.block_number);
    controller.axis_state_r().set(state);

    controller.homing_done_r().set(axis.is_homed());
    publish_reference_states(hli, axis);
    publish_drive_state(controller, axis);

    controller.in_window_r().set(axis.is_in_window());
    controller.in_position_r().set(axis.is_in_position() && !activity.is_at_zero_override);
    controller.is_moved_r().set(activity.is_moved);
    controller.is_moving_r().set(motion.is_moving() || activity.is_at_zero_override);
    controller.is_moving_forward_r().set(motion.is_forward());
    controller.measure_value_ok_r().set(activity.has_measured);

    let interpolator = hli.ipo_state();
    interpolator.is_moved_r().set(activity.is_moved);
    interpolator.is_moving_r().set(axis.interpolator_motion().is_moving());
    interpolator.is_moving_forward_r().set(axis.interpolator_motion().is_forward());
    interpolator.internal_ipo_state_r().set(if axis.units().feedhold.value() { HLI_AX_FEEDHOLD } else { 0 });
}

/// The two units for the reference show a status, which may have changed since they were read.
#[inline]
fn publish_reference_states(hli: At<'_, HIGH_LEVEL_INTERFACE_AX>, axis: &Axis) {
    if axis.units().timing == StateTiming::NextCycle {
        return;
    }

    let units = hli.lr_mc_control();
    units.clear_reference_position().state_r().set(!axis.is_homed());
    units.set_reference_position().state_r().set(axis.reference().is_set_manually());
}

/// Writes the drive's two status bits, as the HLI manual (2.3.5.1) gives them for a healthy drive.
///
/// | `ready_for_power_on_r`, `ready_for_control_loop_on_r` | Switched off | On, no torque | With torque |
/// |---|---|---|---|
/// | CANopen | FALSE, TRUE | FALSE, TRUE | TRUE, TRUE |
/// | SERCOS, which also stands for all others | TRUE, FALSE | FALSE, TRUE | TRUE, TRUE |
#[inline]
fn publish_drive_state(controller: At<'_, STATE_LR>, axis: &Axis) {
    let is_canopen = u32::from(axis.config().drive_type) == HLI_DRIVE_CANOPEN;
    let awaits_power = !is_canopen && !axis.units().drive_on.value();

    controller.ready_for_power_on_r().set(axis.units().is_powered() || awaits_power);
    controller.ready_for_control_loop_on_r().set(!awaits_power);
    controller.control_loop_enabled_r().set(axis.units().is_powered());
}

/// The value of `axis_state_r`: the first that applies of error, hold, active and ready.
#[inline]
pub fn axis_state(axis: &Axis, activity: &AxisActivity, is_active: bool) -> u16 {
    let state = if axis.has_error() {
        HLI_AXIS_ERROR
    } else if axis.units().is_blocked() || activity.has_channel_feedhold {
        HLI_AXIS_HOLD
    } else if is_active {
        HLI_AXIS_ACTIVE
    } else {
        HLI_AXIS_READY
    };
    state as u16
}

/// Writes the members that never change. `channel_number` counts from 1, and 0 is no channel.
pub fn publish_axis_identity(interface: &Interface, axis: &Axis, channel_number: u16) {
    let hli = interface.axis(axis.id().index());
    let config = axis.config();

    let head = hli.head();
    head.version_r().zeichen().set_text(HLI_INTF_ISG_VERSION);
    head.sizeof_interface_r().set(size_of::<HIGH_LEVEL_INTERFACE_AX>() as u32);
    head.log_ax_nr_r().set(config.number);
    head.axis_type_r().set(config.axis_type);
    head.customer_val_r().at(0).set(config.customer_value);

    let controller = hli.lr_state();
    controller.log_name_r().zeichen().set_text(&config.list_name);
    controller.cnc_channel_r().set(channel_number);
    controller.drive_type_r().set(config.drive_type);
    controller.axis_mode_r().set(config.mode);
    controller.conf_neg_software_limit_r().set(length_to_hli(config.limits.low));
    controller.conf_pos_software_limit_r().set(length_to_hli(config.limits.high));

    let interpolator = hli.ipo_state();
    interpolator.spindle_axis_r().set(config.axis_type == HLI_AXIS_TYPE_SPINDLE);
    interpolator.log_achs_nr_r().set(config.number);
    interpolator.cnc_channel_r().set(channel_number);
    interpolator.type_r().set(config.axis_type);
}
