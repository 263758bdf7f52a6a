//! An axis's control units and handshakes.
//!
//! In `MC_*` the PLC commands the CNC, and in `LC_*` the CNC commands the PLC. `ipo` is the
//! interpolator, and `lr` the position controller. `docs/fidelity.md` lists the units that hlisim
//! models.

use super::elementary::{BOOL, BYTE, DINT, DWORD, INT, UDINT, UINT};
use super::macros::structures;
use super::units::{
    LC_CONTROL_BOOL_UNIT, MC_CONTROL_BOOL_UNIT, MC_CONTROL_SGN16_UNIT, MC_CONTROL_SGN32_UNIT,
    MC_CONTROL_UNS16_UNIT, MC_CONTROL_UNS32_UNIT,
};

structures! {
    /// The units by which an axis's interpolator commands the PLC.
    LC_CONTROL_IPO, 32 bytes {
        plc_reset: LC_CONTROL_BOOL_UNIT,
        bool_unit_free_1: LC_CONTROL_BOOL_UNIT,
        bool_unit_free_2: LC_CONTROL_BOOL_UNIT,
        bool_unit_free_3: LC_CONTROL_BOOL_UNIT,
    }

    /// The units by which the PLC commands an axis's interpolator.
    MC_CONTROL_IPO, 408 bytes {
        feedhold: MC_CONTROL_BOOL_UNIT,
        spdl_stop_at_prog_end: MC_CONTROL_BOOL_UNIT,
        no_efg: MC_CONTROL_BOOL_UNIT,
        machining_simulation: MC_CONTROL_BOOL_UNIT,
        enable_feed_wdg: MC_CONTROL_BOOL_UNIT,
        reduced_speed: MC_CONTROL_BOOL_UNIT,
        reduced_speed_zone: MC_CONTROL_BOOL_UNIT,
        reduced_speed_2_zone: MC_CONTROL_BOOL_UNIT,
        ext_to_ipo: MC_CONTROL_EXT_TO_IPO,
        spdl_reset: MC_CONTROL_BOOL_UNIT,
        spdl_error: MC_CONTROL_BOOL_UNIT,
        r#override: MC_CONTROL_UNS16_UNIT,
        override_valid: MC_CONTROL_BOOL_UNIT,
        emergency_stop: MC_CONTROL_BOOL_UNIT,
        ignore_vb_min_tool: MC_CONTROL_BOOL_UNIT,
        reduced_filter: MC_CONTROL_BOOL_UNIT,
        manual_mv_back_to_start: MC_CONTROL_BOOL_UNIT,
        manual_mv_back_stop: MC_CONTROL_BOOL_UNIT,
        bool_unit_free_1: MC_CONTROL_BOOL_UNIT,
        suppress_softlim_switch: MC_CONTROL_BOOL_UNIT,
        otc_offset: MC_CONTROL_SGN32_UNIT,
        conveyor_ctrl: MC_CONTROL_UNS32_UNIT,
        dyn_pos_limit_low: MC_CONTROL_SGN32_UNIT,
        dyn_pos_limit_high: MC_CONTROL_SGN32_UNIT,
        sgn32_unit_free_2: MC_CONTROL_SGN32_UNIT,
        sgn32_unit_free_1: MC_CONTROL_SGN32_UNIT,
    }

    /// The unit by which the PLC gives a motion job to a spindle or a single axis.
    MC_CONTROL_EXT_TO_IPO, 160 bytes {
        command_semaphor_rw: BOOL,
        state_semaphor_rw: BOOL,
        fill_up_1: BOOL,
        fill_up_2: BOOL,
        fill_up_3: DINT,
        command_w: HLI_EXT_TO_IPO_DATA,
        state_r: HLI_SAI_JOB_ACKN_DATA,
    }

    /// One job for a spindle or a single axis.
    HLI_EXT_TO_IPO_DATA, 128 bytes {
        job_nr: UDINT,
        log_ax_nr_master: UINT,
        table_id: UINT,
        immediate_exec: BOOL,
        job_ackn: BOOL,
        use_dynamic_data: BOOL,
        fill_up_1: BOOL,
        meas_channel: UDINT,
        measuring_mode: UDINT,
        enable_ignore_zone: BOOL,
        fill_up_2: BOOL,
        operation_mode_0: BOOL,
        operation_mode_1: BOOL,
        vb_prog: DINT,
        fahrweg: DINT,
        acceleration: DINT,
        deceleration: DINT,
        jerk: DINT,
        master_offset: DINT,
        slave_offset: DINT,
        master_scaling: DINT,
        slave_scaling: DINT,
        start_ignore: DINT,
        stop_ignore: DINT,
        rationumerator: DINT,
        ratiodenominator: DINT,
        geo_gm_fkt: DWORD,
        gear_ctrl: UDINT,
        gear_number: UINT,
        not_used: UINT,
        satz_typ: UINT,
        dreh_info: UINT,
        start_mode: DWORD,
        cam_table_fkt_type: UDINT,
        catch_up_mode: UDINT,
        fb_id_p1: UDINT,
        sgn32_free_1: DINT,
        sgn32_free_2: DINT,
        sgn32_free_3: DINT,
        sgn32_free_4: DINT,
        sgn32_free_5: DINT,
    }

    /// The CNC's acknowledgement of a job for a spindle or a single axis.
    HLI_SAI_JOB_ACKN_DATA, 24 bytes {
        job_nr: DINT,
        ackn: UDINT,
        result: DINT,
        block_type: UINT,
        uns16_free_1: UINT,
        fb_id_p1: UDINT,
        fill_up_1: DINT,
    }

    /// The units by which the PLC commands an axis's position controller and drive.
    MC_CONTROL_LR, 600 bytes {
        uns32_1: MC_CONTROL_UNS32_UNIT,
        uns32_2: MC_CONTROL_UNS32_UNIT,
        uns32_3: MC_CONTROL_UNS32_UNIT,
        uns32_4: MC_CONTROL_UNS32_UNIT,
        mode_0: MC_CONTROL_BOOL_UNIT,
        mode_1: MC_CONTROL_BOOL_UNIT,
        mode_2: MC_CONTROL_BOOL_UNIT,
        mode_3: MC_CONTROL_BOOL_UNIT,
        mode_4: MC_CONTROL_BOOL_UNIT,
        mode_5: MC_CONTROL_BOOL_UNIT,
        mode_6: MC_CONTROL_BOOL_UNIT,
        follow_up: MC_CONTROL_BOOL_UNIT,
        torque_permission: MC_CONTROL_BOOL_UNIT,
        release_feedhold: MC_CONTROL_BOOL_UNIT,
        drive_on: MC_CONTROL_BOOL_UNIT,
        reference_cam: MC_CONTROL_BOOL_UNIT,
        gantry_on: MC_CONTROL_BOOL_UNIT,
        add_cmd_values: MC_CONTROL_ADD_CMD_VALUE_UNIT,
        torque_limit_valid: MC_CONTROL_BOOL_UNIT,
        torque_limit_pos: MC_CONTROL_SGN16_UNIT,
        torque_limit_neg: MC_CONTROL_SGN16_UNIT,
        torque_command_value: MC_CONTROL_SGN16_UNIT,
        disable_pos_lag_mon: MC_CONTROL_BOOL_UNIT,
        disable_speed_mon_wdg: MC_CONTROL_BOOL_UNIT,
        set_reference_position: MC_CONTROL_BOOL_UNIT,
        clear_reference_position: MC_CONTROL_BOOL_UNIT,
        probing_signal: MC_CONTROL_BOOL_UNIT,
        axis_coupling: MC_CONTROL_AXIS_COUPLING,
        refpos_position: MC_CONTROL_SGN32_UNIT,
        disable_feedback_mon: MC_CONTROL_BOOL_UNIT,
        deactivate_axis: MC_CONTROL_BOOL_UNIT,
        update_drive_data: MC_CONTROL_BOOL_UNIT,
        bool_unit_free_1: MC_CONTROL_BOOL_UNIT,
        sgn32_unit_free_7: MC_CONTROL_SGN32_UNIT,
        sgn32_unit_free_6: MC_CONTROL_SGN32_UNIT,
        distance_control: MC_CONTROL_DISTANCE_CONTROL,
        probing_position: MC_CONTROL_SGN32_UNIT,
        sgn32_unit_free_5: MC_CONTROL_SGN32_UNIT,
        sgn32_unit_free_4: MC_CONTROL_SGN32_UNIT,
        sgn32_unit_free_3: MC_CONTROL_SGN32_UNIT,
        sgn32_unit_free_2: MC_CONTROL_SGN32_UNIT,
        sgn32_unit_free_1: MC_CONTROL_SGN32_UNIT,
    }

    /// The unit by which the PLC adds its own values to the interpolator's setpoint.
    MC_CONTROL_ADD_CMD_VALUE_UNIT, 40 bytes {
        enable_w: BOOL,
        fill_up_1: BOOL,
        fill_up_2: BOOL,
        fill_up_3: BOOL,
        fill_up_4: DINT,
        command_w: HLI_ADD_CMD_VALUE,
    }

    /// The position and the speed that the PLC adds.
    HLI_ADD_CMD_VALUE, 32 bytes {
        m_add_pos_value: DINT,
        m_add_speed_value: DINT,
        sgn32_free_1: DINT,
        sgn32_free_2: DINT,
        sgn32_free_3: DINT,
        sgn32_free_4: DINT,
        sgn32_free_5: DINT,
        sgn32_free_6: DINT,
    }

    /// The unit by which the PLC couples an axis to others.
    MC_CONTROL_AXIS_COUPLING, 88 bytes {
        enable_w: BOOL,
        fill_up_1: BOOL,
        fill_up_2: BOOL,
        fill_up_3: BOOL,
        fill_up_4: DINT,
        command_w: HLI_COMMAND_AXIS_COUPLING,
        state_r: HLI_STATE_AXIS_COUPLING,
    }

    /// The couplings that the PLC asks for.
    HLI_COMMAND_AXIS_COUPLING, 40 bytes {
        semaphor_rw: BOOL,
        fill_up_1: BOOL,
        fill_up_2: BOOL,
        fill_up_3: BOOL,
        fill_up_4: DINT,
        desc: HLI_AXIS_COUPLING_DESC[4],
    }

    /// One coupling: its source axis, a mode `HLI_AXIS_COUPLING_*`, and a factor.
    HLI_AXIS_COUPLING_DESC, 8 bytes {
        ax_nr: UINT,
        mode: UINT,
        fract_num: INT,
        fract_denom: INT,
    }

    /// The couplings in force.
    HLI_STATE_AXIS_COUPLING, 40 bytes {
        active_r: BOOL,
        fill_up_1: BOOL,
        fill_up_2: BOOL,
        fill_up_3: BOOL,
        fill_up_4: DINT,
        desc: HLI_AXIS_COUPLING_DESC[4],
    }

    /// The unit of distance control.
    MC_CONTROL_DISTANCE_CONTROL, 56 bytes {
        enable_w: BOOL,
        command_semaphor_rw: BOOL,
        fill_up_1: BOOL,
        fill_up_2: BOOL,
        fill_up_3: DINT,
        command_w: HLI_DISTANCE_CONTROL_COMMAND,
        cyclic_command_w: HLI_DISTANCE_CONTROL_CYC_CMD,
        state_r: HLI_DISTANCE_CONTROL_STATE,
    }

    /// A change of the state of distance control.
    HLI_DISTANCE_CONTROL_COMMAND, 8 bytes {
        transition: UDINT,
        reference_position: DINT,
    }

    /// The setpoints of distance control, which the PLC may change in every cycle.
    HLI_DISTANCE_CONTROL_CYC_CMD, 8 bytes {
        set_position: DINT,
        set_distance: DINT,
    }

    /// The status of distance control.
    HLI_DISTANCE_CONTROL_STATE, 32 bytes {
        is_initialized: BOOL,
        fill_up_1: BOOL,
        fill_up_2: BOOL,
        fill_up_3: BOOL,
        actual_state: UDINT,
        actual_source: UDINT,
        actual_position: DINT,
        actual_distance: DINT,
        actual_offset: DINT,
        sgn32_free_2: DINT,
        sgn32_free_1: DINT,
    }

    /// The handshake for one technology function of an axis, such as an M function.
    TECHNO_UNIT_AX, 48 bytes {
        please_rw: BOOL,
        done_w: BOOL,
        fkt_ctrl_r: UINT,
        fill_up_1: DINT,
        attribut_r: MSTH_PROCESS_AX,
    }

    /// The data of an axis's M, S, T or H function. `fkt_ctrl_r` says which struct lies in these bytes.
    MSTH_PROCESS_AX, 40 bytes {
        data: BYTE[40],
    }

    /// Reserved members of an axis.
    USER_AXIS, 56 bytes {
        f_reserved_1: BOOL,
        f_reserved_2: BOOL,
        f_reserved_3: BOOL,
        f_reserved_4: BOOL,
        f_reserved_5: BOOL,
        f_reserved_6: BOOL,
        f_reserved_7: BOOL,
        f_reserved_8: BOOL,
        n_reserved_1: UINT,
        n_reserved_2: UINT,
        n_reserved_3: UINT,
        n_reserved_4: UINT,
        n_reserved_5: UINT,
        n_reserved_6: UINT,
        n_reserved_7: UINT,
        n_reserved_8: UINT,
        l_reserved_1: UDINT,
        l_reserved_2: UDINT,
        l_reserved_3: UDINT,
        l_reserved_4: UDINT,
        l_reserved_5: UDINT,
        l_reserved_6: UDINT,
        l_reserved_7: UDINT,
        l_reserved_8: UDINT,
    }

    /// Values that are exchanged with an axis's drive.
    HLI_DRIVE_IFC, 128 bytes {
        value_out: DINT[16],
        value_in: DINT[16],
    }

    /// The handshake by which the CNC asks the PLC to operate an external probe.
    LC_CONTROL_UNIT_EXT_LATCH, 24 bytes {
        please_rw: BOOL,
        done_w: BOOL,
        fill_up_1: BOOL,
        fill_up_2: BOOL,
        fill_up_3: DINT,
        ext_latch_order_r: HLI_EXT_LATCH_ORDER,
    }

    /// One request about an external probe: an `HLI_EXT_LATCH_*`, with the input and the edge.
    HLI_EXT_LATCH_ORDER, 16 bytes {
        order_id: UDINT,
        edge: UDINT,
        input: DINT,
        fill_up_1: DINT,
    }
}
