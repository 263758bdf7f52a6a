//! What the PLC sees of one axis, in `gpAx[i]^`.

use hlisim_hli::constants::{
    HLI_AX_FEEDHOLD, HLI_AXIS_ACTIVE, HLI_AXIS_ERROR, HLI_AXIS_HOLD, HLI_AXIS_READY, HLI_AXIS_TYPE_SPINDLE,
    HLI_INTF_ISG_VERSION,
};
use hlisim_hli::cycle::Context;
use hlisim_hli::segment::Interface;
use hlisim_hli::types::HIGH_LEVEL_INTERFACE_AX;

use super::controller::Axis;
use crate::scaling::{length_to_hli, speed_to_hli};

/// What an axis shows, but only its channel knows.
#[derive(Clone, Copy, Default)]
pub struct AxisActivity {
    /// Whether it takes part in the current block, in homing or in manual motion.
    pub is_moved: bool,
    /// Whether a feedhold, an error or a reset holds the channel.
    pub is_channel_held: bool,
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

/// Writes the members that can change in every cycle. Returns the `axis_state_r` that it has written.
#[inline]
pub fn publish_axis(context: &Context<'_>, axis: &Axis, activity: &AxisActivity) -> u16 {
    let hli = context.interface.axis(axis.id().index());
    let motion = axis.motion();
    let state = axis_state(axis, activity) as u16;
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

    // The axis may have been homed since its units were read.
    controller.homing_done_r().set(axis.is_homed());
    hli.lr_mc_control().clear_reference_position().state_r().set(!axis.is_homed());

    controller.in_window_r().set(axis.is_in_window());
    controller.in_position_r().set(axis.is_in_position());
    controller.is_moved_r().set(activity.is_moved);
    controller.is_moving_r().set(motion.is_moving());
    controller.is_moving_forward_r().set(motion.is_forward());
    controller.ready_for_power_on_r().set(axis.is_powered());
    controller.ready_for_control_loop_on_r().set(axis.units().drive_on.value());
    controller.control_loop_enabled_r().set(axis.is_powered());
    controller.measure_value_ok_r().set(activity.has_measured);

    let interpolator = hli.ipo_state();
    interpolator.is_moved_r().set(activity.is_moved);
    interpolator.is_moving_r().set(motion.is_moving());
    interpolator.is_moving_forward_r().set(motion.is_forward());
    interpolator.internal_ipo_state_r().set(if axis.units().feedhold.value() { HLI_AX_FEEDHOLD } else { 0 });

    state
}

/// The value of `axis_state_r`: the first that applies of error, hold, active and ready.
#[inline]
fn axis_state(axis: &Axis, activity: &AxisActivity) -> u32 {
    if axis.has_error() {
        HLI_AXIS_ERROR
    } else if axis.is_blocked() || (activity.is_channel_held && activity.is_moved) {
        HLI_AXIS_HOLD
    } else if activity.is_moved || axis.motion().is_moving() {
        HLI_AXIS_ACTIVE
    } else {
        HLI_AXIS_READY
    }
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
