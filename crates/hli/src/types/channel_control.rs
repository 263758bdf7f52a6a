//! A channel's control units and handshakes, apart from those of manual mode.
//!
//! In `MC_*` the PLC commands the CNC, and in `LC_*` the CNC commands the PLC. `bahn` is the path
//! interpolator. `docs/fidelity.md` lists the units that hlisim models.

use super::elementary::{BOOL, BYTE, DINT, LREAL, STRING, UDINT, UINT, USINT};
use super::macros::structures;
use super::units::{
    LC_CONTROL_BOOL_UNIT, MC_CONTROL_BOOL_UNIT, MC_CONTROL_SGN16_UNIT, MC_CONTROL_SGN32_UNIT,
    MC_CONTROL_UNS16_UNIT, MC_CONTROL_UNS32_UNIT,
};

structures! {
    /// The units by which a channel's interpolator commands the PLC.
    LC_CONTROL_BAHN, 40 bytes {
        block_search: LC_CONTROL_BOOL_UNIT,
        plc_reset: LC_CONTROL_BOOL_UNIT,
        bool_unit_free_1: LC_CONTROL_BOOL_UNIT,
        bool_unit_free_2: LC_CONTROL_BOOL_UNIT,
        bool_unit_free_3: LC_CONTROL_BOOL_UNIT,
    }

    /// The units by which the PLC commands a channel's decoder.
    MC_CONTROL_DECODER, 152 bytes {
        program_block_ignore: MC_CONTROL_UNS32_UNIT,
        single_block: MC_CONTROL_BOOL_UNIT,
        continue_machining: MC_CONTROL_BOOL_UNIT,
        release_stop: MC_CONTROL_BOOL_UNIT,
        dec_stop: MC_CONTROL_BOOL_UNIT,
        execution_mode: MC_CONTROL_SGN32_UNIT,
        clamp_position: MC_CONTROL_SGN16_UNIT,
        sgn32_unit_free_5: MC_CONTROL_SGN32_UNIT,
        sgn32_unit_free_4: MC_CONTROL_SGN32_UNIT,
        sgn32_unit_free_3: MC_CONTROL_SGN32_UNIT,
        sgn32_unit_free_2: MC_CONTROL_SGN32_UNIT,
        sgn32_unit_free_1: MC_CONTROL_SGN32_UNIT,
    }

    /// The units by which the PLC commands a channel's interpolator: overrides, feedhold and the like.
    MC_CONTROL_BAHN, 288 bytes {
        ext_command_speed: MC_CONTROL_UNS32_UNIT,
        override_feedrate: MC_CONTROL_UNS16_UNIT,
        override_rapid_move: MC_CONTROL_UNS16_UNIT,
        override_acceleration: MC_CONTROL_UNS16_UNIT,
        command_t_ovrd: MC_CONTROL_UNS16_UNIT,
        feedhold: MC_CONTROL_BOOL_UNIT,
        e_feedhold: MC_CONTROL_BOOL_UNIT,
        emergency_stop: MC_CONTROL_BOOL_UNIT,
        single_block: MC_CONTROL_BOOL_UNIT,
        m01_stop_enable: MC_CONTROL_BOOL_UNIT,
        continue_motion: MC_CONTROL_BOOL_UNIT,
        machining_simulation: MC_CONTROL_BOOL_UNIT,
        reduced_speed: MC_CONTROL_BOOL_UNIT,
        reduced_speed_zone: MC_CONTROL_BOOL_UNIT,
        reduced_speed_2_zone: MC_CONTROL_BOOL_UNIT,
        backward_motion: MC_CONTROL_BOOL_UNIT,
        simulate_motion: MC_CONTROL_BOOL_UNIT,
        backward_storage_off: MC_CONTROL_BOOL_UNIT,
        ext_command_speed_valid: MC_CONTROL_BOOL_UNIT,
        suspend_axis_output: MC_CONTROL_BOOL_UNIT,
        input_disable: MC_CONTROL_BOOL_UNIT,
        command_t_ovrd_valid: MC_CONTROL_BOOL_UNIT,
        tool_life_suppress_capture: MC_CONTROL_BOOL_UNIT,
        otc_radius_offset: MC_CONTROL_SGN32_UNIT,
        delete_distance_to_go: MC_CONTROL_BOOL_UNIT,
        reduced_acceleration: MC_CONTROL_BOOL_UNIT,
        stop_reversible_level: MC_CONTROL_UNS32_UNIT,
        delete_distance_to_go_activation: MC_CONTROL_SGN32_UNIT,
        suppress_area_mon_manual_mode: MC_CONTROL_BOOL_UNIT,
        bool_unit_free_1: MC_CONTROL_BOOL_UNIT,
        reduction_acceleration: MC_CONTROL_UNS16_UNIT,
        sgn16_unit_free_1: MC_CONTROL_SGN16_UNIT,
    }

    /// The units by which the PLC commands a channel as a whole, above all its mode.
    MC_CONTROL_CHANNEL, 5488 bytes {
        mode_and_state: MC_CONTROL_MCM_MODE_STATE_UNIT,
        operation_mode: MC_CONTROL_MCM_UNIT,
        standby_mode: MC_CONTROL_MCM_UNIT,
        automatic_mode: MC_CONTROL_MCM_UNIT,
        mdi_mode: MC_CONTROL_MCM_UNIT,
        manual_mode: MC_CONTROL_MCM_UNIT,
        reference_mode: MC_CONTROL_MCM_UNIT,
        dyn_cs: MC_CONTROL_DYN_CS_UNIT,
        fill_up: BYTE[560],
    }

    /// The unit that takes a channel to another mode and state: it starts, stops and resets programs.
    MC_CONTROL_MCM_MODE_STATE_UNIT, 672 bytes {
        request_semaphor_rw: BOOL,
        command_semaphor_rw: BOOL,
        enable_w: BOOL,
        fill_up_1: BOOL,
        fill_up_2: DINT,
        request_r: HLI_PROC_TRANS_TO_MODE_STATE,
        command_w: HLI_PROC_TRANS_TO_MODE_STATE,
        state_r: HLI_IMCM_MODE_STATE,
    }

    /// A transition to an `HLI_IMCM_*_MODE` and an `HLI_IMCM_PROCESS_*` state. `parameter` is a
    /// program's name or NC text.
    HLI_PROC_TRANS_TO_MODE_STATE, 328 bytes {
        from_mode: UDINT,
        from_state: UDINT,
        to_mode: UDINT,
        to_state: UDINT,
        channel_number: UDINT,
        fill_up_1: DINT,
        parameter: STRING(299),
        fill_up_2: DINT,
    }

    /// The mode and the state that a channel is in.
    HLI_IMCM_MODE_STATE, 8 bytes {
        mode: UDINT,
        state: UDINT,
    }

    /// A unit that takes single transitions.
    MC_CONTROL_MCM_UNIT, 688 bytes {
        request_semaphor_rw: BOOL,
        command_semaphor_rw: BOOL,
        enable_w: BOOL,
        fill_up_1: BOOL,
        fill_up_2: DINT,
        request_r: HLI_PROCESS_TRANSITION_GENERAL,
        command_w: HLI_PROCESS_TRANSITION_GENERAL,
        state_r: UDINT,
        fill_up_3: DINT,
    }

    /// One transition for an `MC_CONTROL_MCM_UNIT`.
    HLI_PROCESS_TRANSITION_GENERAL, 336 bytes {
        id: UDINT,
        fill_up_1: DINT,
        parameter: HLI_IMCM_PROC_TRANS_PARAM,
    }

    /// The parameter of a transition: a number and a text.
    HLI_IMCM_PROC_TRANS_PARAM, 328 bytes {
        number: UDINT,
        fill_up_1: DINT,
        str: STRING(315),
        fill_up_2: DINT,
    }

    /// The unit of the dynamic coordinate system.
    MC_CONTROL_DYN_CS_UNIT, 128 bytes {
        enable_w: BOOL,
        request_semaphor_rw: BOOL,
        command_semaphor_rw: BOOL,
        fill_up_1: BOOL,
        fill_up_2: DINT,
        request_r: HLI_COORDINATE_SYSTEM_INT,
        command_w: HLI_COORDINATE_SYSTEM_INT,
        transition_w: HLI_DYN_CS_TRANSITION,
        state_r: HLI_DYN_CS_STATE,
    }

    /// The translation and the rotation of a coordinate system.
    HLI_COORDINATE_SYSTEM_INT, 32 bytes {
        translation: DINT[3],
        fill_up_2: DINT,
        rotation: DINT[3],
        fill_up_1: DINT,
    }

    /// A command to the dynamic coordinate system.
    HLI_DYN_CS_TRANSITION, 48 bytes {
        command: DINT,
        filter_max_ticks: UDINT,
        option: UDINT,
        f_wait: BOOL,
        f_set_zero: BOOL,
        f_kin_base: BOOL,
        f_rot_trans: BOOL,
        kinematic_base_cs: HLI_COORDINATE_SYSTEM_INT,
    }

    /// The status of the dynamic coordinate system.
    HLI_DYN_CS_STATE, 8 bytes {
        actual_state: UDINT,
        fill_up_1: DINT,
    }

    /// The unit through which the PLC gets the text of `#MSG PLC`. Its two semaphores lie in the
    /// opposite order to those of the other units.
    MC_CONTROL_MSG_UNIT, 264 bytes {
        command_semaphor_rw: BOOL,
        request_semaphor_rw: BOOL,
        enable_w: BOOL,
        fill_up_1: BOOL,
        fill_up_2: DINT,
        request_r: HLI_MSG_SENDUNG,
        command_w: HLI_MSG_SENDUNG,
    }

    /// One message of `#MSG`: an `HLI_MESSAGE_TYPE_*`, and the text.
    HLI_MSG_SENDUNG, 128 bytes {
        typ: UDINT,
        fill_up_1: DINT,
        inhalt: STRING(119),
    }

    /// The handshake for one technology function of a channel, such as an M function. The CNC sets
    /// `please_rw`; the PLC clears it when it has read the function, and sets `done_w` when it has
    /// finished.
    TECHNO_UNIT_CH, 48 bytes {
        please_rw: BOOL,
        done_w: BOOL,
        fkt_ctrl_r: UINT,
        fill_up_1: DINT,
        attribut_r: MSTH_PROCESS_CH,
    }

    /// The data of a channel's M, S, T or H function. `fkt_ctrl_r` says which struct lies in these
    /// bytes.
    MSTH_PROCESS_CH, 40 bytes {
        data: BYTE[40],
    }

    /// Further data of a channel.
    USER_CHANNEL, 56 bytes {
        plc_read: BOOL,
        cnc_counter: USINT,
        cnc_write: BOOL,
        fillup_1: BOOL,
        enlacement_r: UDINT,
        edge_velocity: DINT,
        edge_position: DINT,
        time_to_distance_r: DINT[10],
    }

    /// The handshake by which the PLC asks for the contour that lies ahead.
    HLI_CONTOUR_LOOKAHEAD, 768 bytes {
        semaphor_rw: BOOL,
        fill_up_1: BOOL,
        fill_up_2: BOOL,
        fill_up_3: BOOL,
        sgn32_free_1: DINT,
        request: HLI_CONTOUR_LOOKAHEAD_REQUEST,
        response: HLI_CONTOUR_LOOKAHEAD_RESPONSE,
    }

    /// The stretch of the path that the PLC asks for.
    HLI_CONTOUR_LOOKAHEAD_REQUEST, 40 bytes {
        start_position: LREAL,
        length: LREAL,
        sgn32_free_6: DINT,
        sgn32_free_5: DINT,
        sgn32_free_4: DINT,
        sgn32_free_3: DINT,
        sgn32_free_2: DINT,
        sgn32_free_1: DINT,
    }

    /// The blocks in the stretch of the path that the PLC asked for.
    HLI_CONTOUR_LOOKAHEAD_RESPONSE, 720 bytes {
        block: HLI_CONTOUR_LOOKAHEAD_BLOCK[10],
    }

    /// The geometry of one block that lies ahead.
    HLI_CONTOUR_LOOKAHEAD_BLOCK, 72 bytes {
        block_type: UDINT,
        sgn32_free_7: DINT,
        start_position: LREAL,
        length: LREAL,
        programmed_radius: LREAL,
        compensated_radius: LREAL,
        circle_angle: LREAL,
        tangent_variation: LREAL,
        sgn32_free_4: DINT,
        sgn32_free_3: DINT,
        sgn32_free_2: DINT,
        sgn32_free_1: DINT,
    }
}
