//! The interface of an axis, and the status that the CNC publishes in it.
//!
//! `ipo` is the interpolator, which makes the setpoints, and `lr` (Lageregler) is the position
//! controller, which makes the drive follow them. The units that command both are in `axis_control.rs`.

use super::aliases::HLI_E_SPDL_RUN_DOWN_STATE;
use super::axis_control::{
    HLI_DRIVE_IFC, LC_CONTROL_IPO, LC_CONTROL_UNIT_EXT_LATCH, MC_CONTROL_IPO, MC_CONTROL_LR, TECHNO_UNIT_AX,
    USER_AXIS,
};
use super::elementary::{BOOL, BYTE, DINT, INT, STRING, UDINT, UINT, USINT};
use super::errors::{LC_ERROR, MC_ERROR};
use super::macros::structures;
use super::names::{HLI_ACHS_NAME, HLI_INTF_VERSION_NAME};
use super::plcopen::HLI_PLCOPEN_AXIS_IFC;
use super::units::MC_CONTROL_UNS32_UNIT;

structures! {
    /// All that the PLC and the CNC exchange about one axis: `gpAx[i]^`.
    HIGH_LEVEL_INTERFACE_AX, 7608 bytes {
        head: HLI_HEAD_AX,
        ipo_state: STATE_IPO,
        lr_state: STATE_LR,
        ipo_lc_control: LC_CONTROL_IPO,
        ipo_mc_control: MC_CONTROL_IPO,
        lr_mc_control: MC_CONTROL_LR,
        mc_error: MC_ERROR,
        lc_error: LC_ERROR,
        used_units_std_sync_r: UINT,
        used_units_late_sync_r: UINT,
        fill_up_1: DINT,
        techno_unit_std_sync: TECHNO_UNIT_AX[20],
        techno_unit_late_sync: TECHNO_UNIT_AX[10],
        user_ax: USER_AXIS,
        mc_plcopen: HLI_PLCOPEN_AXIS_IFC,
        drive_ifc: HLI_DRIVE_IFC,
        ext_latch_control: LC_CONTROL_UNIT_EXT_LATCH,
        uns08_free: BOOL[20],
        STR_EndInfo: BYTE[4],
    }

    /// An axis's identity and error state, and the flag by which the PLC announces itself.
    HLI_HEAD_AX, 80 bytes {
        version_r: HLI_INTF_VERSION_NAME,
        sizeof_interface_r: UDINT,
        n_update_tick_count_rw: USINT,
        update_request_enable_w: BOOL,
        f_update_request_rw: BOOL,
        plc_present_w: BOOL,
        f_release_mode_w: BOOL,
        f_enable_changed_w: BOOL,
        f_no_update_of_cu_status_w: BOOL,
        error_r: BOOL,
        customer_val_r: UDINT[1],
        error_filter: MC_CONTROL_UNS32_UNIT,
        log_ax_nr_r: UINT,
        axis_type_r: UINT,
        reset_error_locked_r: BOOL,
        fill_up_2: BOOL,
        fill_up_3: BOOL,
        fill_up_4: BOOL,
        sgn32_free_1: DINT,
        sgn32_free_2: DINT,
        sgn32_free_3: DINT,
        sgn32_free_4: DINT,
    }

    /// The status of an axis in the interpolator.
    STATE_IPO, 144 bytes {
        spindle_axis_r: BOOL,
        lift_active_r: BOOL,
        log_achs_nr_r: UINT,
        cnc_channel_r: UINT,
        type_r: UINT,
        active_job_r: UDINT,
        internal_ipo_state_r: UDINT,
        act_motion_state_r: UDINT,
        fill_up_3: DINT,
        spindle: HLI_SPDL_AX_DISP_DATA,
        position_lookahead_r: HLI_POSITION_LOOKAHEAD,
        spindle_order_error_r: BOOL,
        lift_suppressed_r: BOOL,
        link_to_lr_r: UINT,
        axis_link_mode_r: INT,
        ax_link_master_ax_nr_r: UINT,
        s_act: DINT,
        v_act: DINT,
        a_act: DINT,
        is_moved_r: BOOL,
        is_moving_r: BOOL,
        is_moving_forward_r: BOOL,
        bool_free_1: BOOL,
        sgn32_free_2: DINT,
        sgn32_free_3: DINT,
        sgn32_free_4: DINT,
        sgn32_free_5: DINT,
    }

    /// The status of an axis that is a spindle.
    HLI_SPDL_AX_DISP_DATA, 56 bytes {
        mode_r: UDINT,
        cmd_position_r: DINT,
        act_position_r: DINT,
        dist_to_go_r: DINT,
        v_prog_r: DINT,
        v_act_r: DINT,
        a_act_r: DINT,
        job_ackn_r: UDINT,
        cam_end_of_profile_r: BOOL,
        no_axis_r: BOOL,
        run_down_state_r: HLI_E_SPDL_RUN_DOWN_STATE,
        fill_up_2: BOOL,
        sgn32_free_1: DINT,
        sgn32_free_2: DINT,
        sgn32_free_3: DINT,
        sgn32_free_4: DINT,
        sgn32_free_5: DINT,
    }

    /// The interpolator's recent setpoints, the newest last.
    HLI_POSITION_LOOKAHEAD, 24 bytes {
        position: DINT[6],
    }

    /// The status of an axis in the position controller, and of its drive.
    STATE_LR, 232 bytes {
        log_name_r: HLI_ACHS_NAME,
        rev_control_aktiv_r: BOOL,
        rev_erreicht_r: BOOL,
        rev_null_r: BOOL,
        rev_control_invalid_r: BOOL,
        current_rev_r: DINT,
        active_rev_r: DINT,
        cmd_rev_r: DINT,
        current_acc_r: DINT,
        active_acc_r: DINT,
        following_error_r: DINT,
        block_nr_r: DINT,
        current_position_acs_r: DINT,
        active_position_acs_r: DINT,
        active_position_acs0_r: DINT,
        end_position_acs_r: DINT,
        position_offset_r: DINT,
        cnc_channel_r: UINT,
        axis_state_r: UINT,
        drive_type_r: UINT,
        link_to_ipo_r: UINT,
        homing_done_r: BOOL,
        in_window_r: BOOL,
        in_position_r: BOOL,
        is_moved_r: BOOL,
        is_moving_r: BOOL,
        is_moving_forward_r: BOOL,
        drive_ifc_type_r: UINT,
        uns32_1: UDINT,
        uns32_2: UDINT,
        uns32_3: UDINT,
        uns32_4: UDINT,
        native_drive_state_r: UINT,
        i2t_level_r: UINT,
        mode_0_r: BOOL,
        mode_1_r: BOOL,
        mode_2_r: BOOL,
        mode_3_r: BOOL,
        mode_4_r: BOOL,
        mode_5_r: BOOL,
        mode_6_r: BOOL,
        ready_for_power_on_r: BOOL,
        ready_for_control_loop_on_r: BOOL,
        error_r: BOOL,
        measure_equipment_active_r: BOOL,
        measure_value_ok_r: BOOL,
        pitch_error_comp_r: BOOL,
        feed_forward_r: BOOL,
        backlash_error_comp_r: BOOL,
        drift_error_comp_r: BOOL,
        temperature_error_comp_r: BOOL,
        is_sai_r: BOOL,
        power_state_r: USINT,
        cyclic_drive_data_ok_r: BOOL,
        twincat_box: HLI_TWINCAT_BOX_DATA,
        twincat_device: HLI_TWINCAT_DEVICE_DATA,
        control_loop_enabled_r: BOOL,
        touch_probing_active_r: BOOL,
        gantry_master_nr_r: UINT,
        axis_mode_r: UDINT,
        conf_pos_software_limit_r: DINT,
        conf_neg_software_limit_r: DINT,
        standstill_r: BOOL,
        bool_free_1: BOOL,
        gantry_on_mode: UINT,
        sgn32_free_11: DINT,
        sgn32_free_10: DINT,
        sgn32_free_9: DINT,
        sgn32_free_8: DINT,
        sgn32_free_7: DINT,
        sgn32_free_6: DINT,
        sgn32_free_5: DINT,
        sgn32_free_4: DINT,
        sgn32_free_3: DINT,
        sgn32_free_2: DINT,
        sgn32_free_1: DINT,
    }

    /// The ADS address of an axis's drive.
    HLI_TWINCAT_BOX_DATA, 32 bytes {
        ads_netid_r: STRING(23),
        ads_port_r: UINT,
        channel_r: UINT,
        fill_up_1: DINT,
    }

    /// The ID of the TwinCAT device that the drive belongs to.
    HLI_TWINCAT_DEVICE_DATA, 8 bytes {
        id_r: UDINT,
        fill_up_1: DINT,
    }
}
