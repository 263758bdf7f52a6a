//! The live members of the interface: those that the engine reads or writes. All others stay as they are.
//!
//! These lists decide which members and units give a caveat, and they feed `docs/fidelity.md`. A test
//! holds them against what a working engine really stores. Units that are declared with
//! `control_units!` are live without being listed here.

use crate::axis::AxisControlUnits;
use crate::channel::ChannelControlUnits;

/// The live members of one struct. A member that is a struct itself is live with all its parts.
struct LiveStruct {
    /// From the root of the interface, for which it is empty. `[]` stands for any index.
    path: &'static str,
    members: &'static [&'static str],
}

/// The live members of `gpCh[i]^`.
const CHANNEL: &[LiveStruct] = &[
    LiveStruct {
        path: "head",
        members: &[
            "version_r",
            "channel_name_r",
            "sizeof_interface_r",
            "plc_present_w",
            "mc_watchdog",
            "hochlauf_quit_r",
            "channel_nr",
            "channel_type",
            "customer_val_r",
            "error_r",
            "error_detected_r",
        ],
    },
    LiveStruct { path: "head.lc_watchdog", members: &["alive_rw", "cycle_time_r"] },
    LiveStruct { path: "mc_error", members: &["semaphor_rw"] },
    LiveStruct {
        path: "mc_error.satz_r.kopf",
        members: &[
            "error_id",
            "modul_name",
            "cnc_channel",
            "fb_zeitangabe",
            "version_name",
            "behebungs_klasse",
            "reaktions_klasse",
            "rumpf_typ",
            "multiple_id",
        ],
    },
    LiveStruct {
        path: "mc_error.satz_r.rumpf",
        members: &["maske", "wert_1", "wert_2", "wert_3", "wert_4", "wert_5"],
    },
    LiveStruct { path: "decoder_state", members: &["program_end_r"] },
    LiveStruct { path: "bavo_state", members: &["program_end_r"] },
    LiveStruct {
        path: "bahn_state",
        members: &[
            "covered_distance_r",
            "command_feed_r",
            "command_feed_active_r",
            "active_feed_r",
            "program_end_r",
            "wait_error_removal_r",
            "interpolation_active_r",
            "axes_in_position_r",
            "wait_techno_acknowledge_r",
            "wait_continue_r",
            "dwell_time_active_r",
            "wait_axes_in_position_r",
            "rapid_mode_r",
            "stop_conditions_r",
            "block_nr_r",
            "file_name_r",
            "active_fileoffset_r",
            "block_count_r",
            "g200_active_r",
            "g201_active_r",
            "measure_active_r",
            "area_mon_violation_detected_r",
        ],
    },
    LiveStruct {
        path: "bahn_state.coord_r[]",
        members: &[
            "axis_name_r",
            "log_achs_nr_r",
            "axis_type_r",
            "state_r",
            "homing_done_r",
            "cmd_position_r",
            "current_position_r",
            "act_position_r",
            "man_offset_r",
            "dist_to_go_r",
            "total_offset_r",
            "acs_position_r",
            "w0_position_r",
            "hb_display_r",
        ],
    },
    LiveStruct { path: "bahn_lc_control", members: &["plc_reset"] },
    LiveStruct { path: "channel_mc_control", members: &["mode_and_state"] },
    LiveStruct {
        path: "hb_mc_control",
        members: &[
            "activation",
            "tip_parameter",
            "jog_parameter",
            "hr_parameter",
            "key[]",
            "rapid_key",
            "handwheel_incs[]",
        ],
    },
    LiveStruct {
        path: "",
        members: &["lc_error", "msg_mc_control", "used_units_std_sync_r", "techno_unit_std_sync[]"],
    },
];

/// The live members of `gpAx[i]^`.
const AXIS: &[LiveStruct] = &[
    LiveStruct {
        path: "head",
        members: &[
            "version_r",
            "sizeof_interface_r",
            "plc_present_w",
            "error_r",
            "log_ax_nr_r",
            "axis_type_r",
            "customer_val_r",
        ],
    },
    LiveStruct {
        path: "ipo_state",
        members: &[
            "spindle_axis_r",
            "log_achs_nr_r",
            "cnc_channel_r",
            "type_r",
            "internal_ipo_state_r",
            "is_moved_r",
            "is_moving_r",
            "is_moving_forward_r",
        ],
    },
    LiveStruct {
        path: "lr_state",
        members: &[
            "log_name_r",
            "current_rev_r",
            "active_rev_r",
            "following_error_r",
            "block_nr_r",
            "current_position_acs_r",
            "active_position_acs_r",
            "end_position_acs_r",
            "cnc_channel_r",
            "axis_state_r",
            "drive_type_r",
            "homing_done_r",
            "in_window_r",
            "in_position_r",
            "is_moved_r",
            "is_moving_r",
            "is_moving_forward_r",
            "ready_for_power_on_r",
            "ready_for_control_loop_on_r",
            "measure_value_ok_r",
            "control_loop_enabled_r",
            "axis_mode_r",
            "conf_pos_software_limit_r",
            "conf_neg_software_limit_r",
        ],
    },
    LiveStruct { path: "ipo_lc_control", members: &["plc_reset"] },
    LiveStruct { path: "lr_mc_control", members: &["add_cmd_values"] },
];

/// The live members of `gpPform^`.
const PLATFORM: &[LiveStruct] = &[
    LiveStruct {
        path: "nc_config",
        members: &[
            "nc_kernel_version_r",
            "hli_version_r",
            "number_of_channels_r",
            "number_of_axes_r",
            "sizeof_ch_interface_r",
            "sizeof_ax_interface_r",
        ],
    },
    LiveStruct { path: "", members: &["nc_cycle_counter_r", "nc_startup_state_r", "hochlauf_quit_r"] },
];

/// The live members of one kind of interface.
pub struct LiveMembers {
    paths: Vec<String>,
}

impl LiveMembers {
    /// The live members of `gpCh[i]^`.
    pub fn of_channel() -> Self {
        Self::new(CHANNEL, ChannelControlUnits::PATHS)
    }

    /// The live members of `gpAx[i]^`.
    pub fn of_axis() -> Self {
        Self::new(AXIS, AxisControlUnits::PATHS)
    }

    /// The live members of `gpPform^`.
    pub fn of_platform() -> Self {
        Self::new(PLATFORM, &[])
    }

    /// Each of `units` is the path of a control unit, as a list of member names.
    fn new(structs: &[LiveStruct], units: &[&[&str]]) -> Self {
        let mut paths = Vec::new();
        for LiveStruct { path, members } in structs {
            for &member in *members {
                paths.push(if path.is_empty() { member.to_owned() } else { format!("{path}.{member}") });
            }
        }

        // A member whose name is a keyword of Rust is declared as a raw identifier.
        for steps in units {
            paths.push(steps.join(".").replace("r#", ""));
        }
        Self { paths }
    }

    /// Their paths from the root of the interface, with `[]` for any index.
    pub fn paths(&self) -> &[String] {
        &self.paths
    }

    /// Whether `path`, which may have indices, is a live member or a part of one.
    pub fn covers(&self, path: &str) -> bool {
        let general_path = without_indices(path);
        self.paths.iter().any(|member| match general_path.strip_prefix(member.as_str()) {
            Some(rest) => rest.is_empty() || rest.starts_with('.'),
            None => false,
        })
    }
}

/// Turns `key[3].enable_w` into `key[].enable_w`.
fn without_indices(path: &str) -> String {
    let mut general_path = String::new();
    let mut is_in_index = false;
    for character in path.chars() {
        if character == ']' {
            is_in_index = false;
        }
        if !is_in_index {
            general_path.push(character);
        }
        if character == '[' {
            is_in_index = true;
        }
    }
    general_path
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_member_covers_its_parts_at_any_index() {
        let live = LiveMembers::of_channel();

        assert!(live.covers("hb_mc_control.key[11]"));
        assert!(live.covers("bahn_state.coord_r[2].hb_display_r.state"));
        assert!(!live.covers("hb_mc_control"));
    }

    #[test]
    fn a_declared_unit_is_live_and_one_with_a_longer_name_is_not() {
        let live = LiveMembers::of_axis();

        assert!(live.covers("ipo_mc_control.override.enable_w"));
        assert!(!live.covers("ipo_mc_control.override_other"));
    }
}
