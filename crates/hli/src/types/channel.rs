//! The interface of a channel, and the status that the CNC publishes in it.
//!
//! A program passes three stages, each with its own status: the decoder, path preparation (`bavo`,
//! Bahnvorbereitung) and the path interpolator (`bahn`). The units that command them are in
//! `channel_control.rs`.

use super::channel_control::{
    HLI_CONTOUR_LOOKAHEAD, LC_CONTROL_BAHN, MC_CONTROL_BAHN, MC_CONTROL_CHANNEL, MC_CONTROL_DECODER,
    MC_CONTROL_MSG_UNIT, TECHNO_UNIT_CH, USER_CHANNEL,
};
use super::elementary::{BOOL, BYTE, DINT, INT, STRING, UDINT, UINT, USINT};
use super::errors::{LC_ERROR, MC_ERROR};
use super::macros::structures;
use super::manual::{HLI_HB_AXIS_DISPLAY_DATA, MC_CONTROL_HB};
use super::names::{HLI_ACHS_NAME, HLI_CHANNEL_NAME, HLI_FILE_NAME, HLI_INTF_VERSION_NAME};
use super::plcopen::HLI_PLCOPEN_GROUP_IFC;
use super::tool::HLI_TDP_TOOL;
use super::units::{LC_WATCHDOG_UNIT, MC_CONTROL_UNS32_UNIT, MC_WATCHDOG_UNIT};

structures! {
    /// All that the PLC and the CNC exchange about one channel: `gpCh[i]^`.
    HIGH_LEVEL_INTERFACE_CH, 33664 bytes {
        head: HLI_HEAD_CH,
        decoder_state: STATE_DECODER,
        bavo_state: STATE_BAVO,
        bahn_state: STATE_BAHN,
        bahn_lc_control: LC_CONTROL_BAHN,
        decoder_mc_control: MC_CONTROL_DECODER,
        bahn_mc_control: MC_CONTROL_BAHN,
        channel_mc_control: MC_CONTROL_CHANNEL,
        hb_mc_control: MC_CONTROL_HB,
        mc_error: MC_ERROR,
        lc_error: LC_ERROR,
        msg_mc_control: MC_CONTROL_MSG_UNIT,
        used_units_std_sync_r: UINT,
        used_units_late_sync_r: UINT,
        fill_up_1: DINT,
        techno_unit_std_sync: TECHNO_UNIT_CH[20],
        techno_unit_late_sync: TECHNO_UNIT_CH[10],
        user_ch: USER_CHANNEL,
        mc_plcopen: HLI_PLCOPEN_GROUP_IFC,
        fill_up_2: DINT,
        STR_EndInfo: BYTE[4],
        tool_data: HLI_TDP_TOOL,
        uns08_free: BOOL[80],
        STR_EndInfo_2: BYTE[6],
        fill_up_3: BOOL,
        fill_up_4: BOOL,
        contour_lookahead: HLI_CONTOUR_LOOKAHEAD,
    }

    /// A channel's identity, watchdogs and error state, and the flag by which the PLC announces itself.
    HLI_HEAD_CH, 168 bytes {
        version_w: HLI_INTF_VERSION_NAME,
        version_r: HLI_INTF_VERSION_NAME,
        channel_name_r: HLI_CHANNEL_NAME,
        sizeof_interface_r: UDINT,
        n_update_tick_count_rw: USINT,
        update_request_enable_w: BOOL,
        f_update_request_rw: BOOL,
        plc_present_w: BOOL,
        customer_val_r: UDINT[1],
        lc_watchdog: LC_WATCHDOG_UNIT,
        mc_watchdog: MC_WATCHDOG_UNIT,
        error_filter: MC_CONTROL_UNS32_UNIT,
        hochlauf_quit_r: BOOL,
        f_no_update_of_cu_status_w: BOOL,
        f_release_mode_w: BOOL,
        f_enable_changed_w: BOOL,
        channel_nr: DINT,
        channel_type: DINT,
        plc_init_ok: BOOL,
        error_r: BOOL,
        error_detected_r: BOOL,
        error_detected_sync_r: BOOL,
        bool_free_1: BOOL,
        bool_free_2: BOOL,
        bool_free_3: BOOL,
        bool_free_4: BOOL,
        sgn32_free_1: DINT,
        sgn32_free_2: DINT,
        sgn32_free_3: DINT,
        sgn32_free_4: DINT,
        sgn32_free_5: DINT,
    }

    /// The status of the decoder, which reads the NC program ahead of the motion.
    STATE_DECODER, 32 bytes {
        program_end_r: BOOL,
        wait_after_error_r: BOOL,
        block_search_active_r: BOOL,
        syn_chk_active_r: BOOL,
        syn_chk_rel_n_blck_cleared_r: BOOL,
        wait_continue_r: BOOL,
        wait_rel_n_blck_cleared_r: BOOL,
        wait_synchronized_r: BOOL,
        sgn32_free_1: DINT,
        sgn32_free_2: DINT,
        sgn32_free_3: DINT,
        sgn32_free_4: DINT,
        sgn32_free_5: DINT,
        sgn32_free_6: DINT,
    }

    /// The status of path preparation, which works between the decoder and the interpolator.
    STATE_BAVO, 24 bytes {
        program_end_r: BOOL,
        wait_for_axis_r: BOOL,
        block_search_active_r: BOOL,
        fill_up_1: BOOL,
        sgn32_free_1: DINT,
        sgn32_free_2: DINT,
        sgn32_free_3: DINT,
        sgn32_free_4: DINT,
        sgn32_free_5: DINT,
    }

    /// The status of the path interpolator: what the channel is doing now.
    STATE_BAHN, 5144 bytes {
        covered_distance_r: DINT,
        command_feed_r: DINT,
        command_feed_active_r: DINT,
        active_feed_r: DINT,
        synch_state_r: UDINT,
        program_end_r: BOOL,
        wait_error_removal_r: BOOL,
        interpolation_active_r: BOOL,
        axes_in_position_r: BOOL,
        wait_techno_acknowledge_r: BOOL,
        wait_continue_r: BOOL,
        dwell_time_active_r: BOOL,
        wait_axes_in_position_r: BOOL,
        block_search_active_r: BOOL,
        speed_limit_detect_r: BOOL,
        rapid_mode_r: BOOL,
        wait_continue_after_collision_r: BOOL,
        tool_path_r: HLI_TOOL_PATH_DISP_DATA,
        coord_r: HLI_BAHN_COORD_DISP_DATA[32],
        add_prog_info_r: HLI_S_ADD_PROG_INFO,
        stop_conditions_r: DINT,
        block_nr_r: DINT,
        file_name_r: HLI_FILE_NAME,
        active_fileoffset_r: DINT,
        edge_function_r: HLI_EDGE_FUNCTION,
        block_dynamic_r: HLI_BLOCK_DYNAMIC,
        lookahead_r: HLI_LOOKAHEAD_DATA,
        calling_block_nr_r: DINT,
        block_count_r: UDINT,
        active_d_word_r: DINT,
        active_prg_trace_fileoffset_r: DINT,
        block_inserted_r: BOOL,
        g200_active_r: BOOL,
        g201_active_r: BOOL,
        measure_active_r: BOOL,
        dist_prog_start_high: UDINT,
        dist_prog_start_low: UDINT,
        dist_contour_lah_high: UDINT,
        dist_contour_lah_low: UDINT,
        trafo_r: HLI_BAHN_TRAFO_DISP_DATA[2],
        delete_distance_to_go_active_r: BOOL,
        edm_active_r: BOOL,
        block_search_state_r: INT,
        block_search_path_deviation_r: UDINT,
        time_to_next_feed_block_r: UDINT,
        stop_reversible_usr_val_r: UDINT,
        time_since_block_chain_start_r: UDINT,
        secant_angle: DINT,
        secant_angle_valid: BOOL,
        area_mon_violation_detected_r: BOOL,
        uns16_free: UINT,
        active_fileoffset_next_ncbl_r: DINT,
        sgn32_free_1: DINT,
    }

    /// Direction vectors of the tool and of its path.
    HLI_TOOL_PATH_DISP_DATA, 64 bytes {
        ori_vec: DINT[3],
        fill_up_1: DINT,
        tb_vec: DINT[3],
        fill_up_2: DINT,
        tn_vec: DINT[3],
        fill_up_3: DINT,
        fn_vec: DINT[3],
        fill_up_4: DINT,
    }

    /// The positions and the status of the axis in one slot of a channel.
    HLI_BAHN_COORD_DISP_DATA, 144 bytes {
        axis_name_r: HLI_ACHS_NAME,
        log_achs_nr_r: UINT,
        axis_type_r: UINT,
        state_r: UINT,
        homing_done_r: BOOL,
        conv_sync_state_r: USINT,
        cmd_position_r: DINT,
        current_position_r: DINT,
        act_position_r: DINT,
        active_pos_mcs_dyn_cs_r: DINT,
        man_offset_r: DINT,
        dist_to_go_r: DINT,
        total_offset_r: DINT,
        acs_position_r: DINT,
        w0_position_r: DINT,
        hb_display_r: HLI_HB_AXIS_DISPLAY_DATA,
        w0_velocity_r: DINT,
        w0_acceleration_r: DINT,
        pcs_position_r: DINT,
        sgn32_free_2: DINT,
        sgn32_free_3: DINT,
        sgn32_free_4: DINT,
        sgn32_free_5: DINT,
        sgn32_free_6: DINT,
    }

    /// Additional information about the running program.
    HLI_S_ADD_PROG_INFO, 40 bytes {
        zeichen: STRING(23),
        work_piece_nr: UDINT,
        work_piece_process_nr: UDINT,
        interp_id: UDINT,
        fill_up_1: UDINT,
    }

    /// The signals of the edge function, and the angle at the block's end.
    HLI_EDGE_FUNCTION, 16 bytes {
        signal_1: BOOL,
        signal_2: BOOL,
        signal_3: BOOL,
        fill_up_1: BOOL,
        angle_end: DINT,
        sgn32_free_2: DINT,
        sgn32_free_1: DINT,
    }

    /// The speed that the geometry allows at the block's end.
    HLI_BLOCK_DYNAMIC, 16 bytes {
        vel_end_geo: DINT,
        fill_up_1: DINT,
        sgn32_free_2: DINT,
        sgn32_free_1: DINT,
    }

    /// The content of the look-ahead, as a time.
    HLI_LOOKAHEAD_DATA, 16 bytes {
        time_equivalent: DINT,
        fill_up_1: DINT,
        sgn32_free_2: DINT,
        sgn32_free_1: DINT,
    }

    /// One step of the kinematic transformation: its ID, and whether it is active.
    HLI_BAHN_TRAFO_DISP_DATA, 4 bytes {
        kin_id: UINT,
        kin_trafo_active: BOOL,
        fill_up_1: BOOL,
    }
}
