//! The members of the interface that the engine reads or writes. All others stay as they are.
//!
//! The list decides which enabled units get a hint, and it feeds `docs/fidelity.md`. A test holds
//! it against what a working engine really stores.

use super::unit::{AxisUnits, ChannelUnits};

/// Each entry is a struct's path, and the live members in it.
type Table = &'static [(&'static str, &'static str)];

const CHANNEL: Table = &[
    (
        "head",
        "version_r channel_name_r sizeof_interface_r plc_present_w lc_watchdog mc_watchdog hochlauf_quit_r channel_nr error_r error_detected_r",
    ),
    ("decoder_state", "program_end_r"),
    ("bavo_state", "program_end_r"),
    (
        "bahn_state",
        "covered_distance_r command_feed_r command_feed_active_r active_feed_r program_end_r wait_error_removal_r \
         interpolation_active_r axes_in_position_r wait_techno_acknowledge_r wait_continue_r dwell_time_active_r \
         wait_axes_in_position_r rapid_mode_r stop_conditions_r block_nr_r file_name_r active_fileoffset_r block_count_r \
         g200_active_r g201_active_r measure_active_r area_mon_violation_detected_r",
    ),
    (
        "bahn_state.coord_r[]",
        "axis_name_r log_achs_nr_r axis_type_r state_r homing_done_r cmd_position_r current_position_r act_position_r \
         man_offset_r dist_to_go_r total_offset_r acs_position_r w0_position_r hb_display_r",
    ),
    ("bahn_lc_control", "plc_reset"),
    ("channel_mc_control", "mode_and_state"),
    ("hb_mc_control", "activation tip_parameter jog_parameter hr_parameter key[] rapid_key handwheel_incs[]"),
    ("", "mc_error msg_mc_control used_units_std_sync_r techno_unit_std_sync[]"),
];

const AXIS: Table = &[
    ("head", "version_r sizeof_interface_r plc_present_w error_r log_ax_nr_r axis_type_r"),
    (
        "ipo_state",
        "spindle_axis_r log_achs_nr_r cnc_channel_r type_r internal_ipo_state_r is_moved_r is_moving_r is_moving_forward_r",
    ),
    (
        "lr_state",
        "log_name_r current_rev_r active_rev_r following_error_r block_nr_r current_position_acs_r active_position_acs_r \
         end_position_acs_r cnc_channel_r axis_state_r drive_type_r homing_done_r in_window_r in_position_r is_moved_r \
         is_moving_r is_moving_forward_r ready_for_power_on_r ready_for_control_loop_on_r measure_value_ok_r \
         control_loop_enabled_r axis_mode_r conf_pos_software_limit_r conf_neg_software_limit_r",
    ),
    ("ipo_lc_control", "plc_reset"),
    ("lr_mc_control", "add_cmd_values"),
];

const PLATFORM: Table = &[
    (
        "nc_config",
        "nc_kernel_version_r hli_version_r number_of_channels_r number_of_axes_r sizeof_ch_interface_r sizeof_ax_interface_r",
    ),
    ("", "nc_cycle_counter_r nc_startup_state_r hochlauf_quit_r"),
];

/// The live paths of the channel, the axis and the platform, with `[]` for any index.
pub fn members() -> [Vec<String>; 3] {
    let list = |table: Table, units: &[&[&str]]| {
        let join = |(parent, names): &(&'static str, &'static str)| {
            names.split(' ').map(|name| format!("{parent}.{name}")).collect::<Vec<_>>()
        };
        let listed = table.iter().flat_map(join).map(|path| path.trim_start_matches('.').to_owned());
        listed.chain(units.iter().map(|steps| steps.join(".").replace("r#", ""))).collect()
    };
    [list(CHANNEL, ChannelUnits::PATHS), list(AXIS, AxisUnits::PATHS), list(PLATFORM, &[])]
}

/// Whether `path` is one of `members`, or a part of one.
pub fn covers(members: &[String], path: &str) -> bool {
    let general = path
        .split('[')
        .map(|part| part.find(']').map_or(part, |end| &part[end..]))
        .collect::<Vec<_>>()
        .join("[");
    members.iter().any(|member| {
        general.strip_prefix(member.as_str()).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
    })
}
