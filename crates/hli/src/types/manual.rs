//! Manual mode (`hb`, Handbetrieb): its keys and handwheels, their parameters, and its status.
//!
//! The vendor's `tip` is continuous jog, which moves while a key is held. Its `jog` is incremental jog,
//! which moves one step for each press. `hr` (Handrad) is the handwheel.

use super::elementary::{BOOL, DINT, INT, UDINT, UINT};
use super::macros::structures;
use super::units::MC_CONTROL_SGN32_UNIT;

structures! {
    /// The status of one axis in manual mode, and the parameters in force.
    HLI_HB_AXIS_DISPLAY_DATA, 48 bytes {
        hr_aufloesung: DINT,
        tipp_geschw: DINT,
        jog_weg: DINT,
        jog_geschw: DINT,
        state: UINT,
        operation_mode: UINT,
        control_element: UINT,
        fill_up_1: UINT,
        sgn32_free_1: DINT,
        sgn32_free_2: DINT,
        sgn32_free_3: DINT,
        sgn32_free_4: DINT,
        sgn32_free_5: DINT,
        sgn32_free_6: DINT,
    }

    /// The units by which the PLC operates manual mode.
    MC_CONTROL_HB, 728 bytes {
        activation: MC_CONTROL_HB_ACTIVATION_UNIT,
        tip_parameter: MC_CONTROL_HB_TIP_PARAM_UNIT,
        jog_parameter: MC_CONTROL_HB_JOG_PARAM_UNIT,
        hr_parameter: MC_CONTROL_HB_HR_PARAM_UNIT,
        key: MC_CONTROL_HB_KEY_UNIT[12],
        rapid_key: MC_CONTROL_HB_RAPID_KEY_UNIT,
        handwheel_incs: MC_CONTROL_SGN32_UNIT[6],
    }

    /// The unit that links an axis to a key or a handwheel.
    MC_CONTROL_HB_ACTIVATION_UNIT, 40 bytes {
        request_semaphor_rw: BOOL,
        command_semaphor_rw: BOOL,
        enable_w: BOOL,
        fill_up_1: BOOL,
        fill_up_2: DINT,
        request_r: HLI_HB_ACTIVATION,
        command_w: HLI_HB_ACTIVATION,
    }

    /// One link: the axis, the logical number of the key or handwheel, and an `HLI_MANM_*`.
    HLI_HB_ACTIVATION, 16 bytes {
        log_achs_nr: UINT,
        control_element: UINT,
        operation_mode: UINT,
        parameter_index: UINT,
        sgn32_free_1: DINT,
        sgn32_free_2: DINT,
    }

    /// The unit that sets the parameters of continuous jog.
    MC_CONTROL_HB_TIP_PARAM_UNIT, 24 bytes {
        request_semaphor_rw: BOOL,
        command_semaphor_rw: BOOL,
        enable_w: BOOL,
        fill_up_1: BOOL,
        fill_up_2: DINT,
        request_r: HLI_HB_TIP_PARAMETER,
        command_w: HLI_HB_TIP_PARAMETER,
    }

    /// An axis's speed in continuous jog, in µm/s.
    HLI_HB_TIP_PARAMETER, 8 bytes {
        log_achs_nr: UINT,
        fill_up_1: UINT,
        speed: UDINT,
    }

    /// The unit that sets the parameters of incremental jog.
    MC_CONTROL_HB_JOG_PARAM_UNIT, 40 bytes {
        request_semaphor_rw: BOOL,
        command_semaphor_rw: BOOL,
        enable_w: BOOL,
        fill_up_1: BOOL,
        fill_up_2: DINT,
        request_r: HLI_HB_JOG_PARAMETER,
        command_w: HLI_HB_JOG_PARAMETER,
    }

    /// An axis's step in incremental jog, in 0.1 µm, and its speed, in µm/s.
    HLI_HB_JOG_PARAMETER, 16 bytes {
        log_achs_nr: UINT,
        fill_up_1: UINT,
        distance: UDINT,
        speed: UDINT,
        fill_up_2: DINT,
    }

    /// The unit that sets the parameters of the handwheel.
    MC_CONTROL_HB_HR_PARAM_UNIT, 24 bytes {
        request_semaphor_rw: BOOL,
        command_semaphor_rw: BOOL,
        enable_w: BOOL,
        fill_up_1: BOOL,
        fill_up_2: DINT,
        request_r: HLI_HB_HR_PARAMETER,
        command_w: HLI_HB_HR_PARAMETER,
    }

    /// How far one turn of the handwheel moves an axis, in 0.1 µm.
    HLI_HB_HR_PARAMETER, 8 bytes {
        log_achs_nr: UINT,
        fill_up_1: UINT,
        resolution: DINT,
    }

    /// A unit that carries the events of jog keys.
    MC_CONTROL_HB_KEY_UNIT, 40 bytes {
        request_semaphor_rw: BOOL,
        command_semaphor_rw: BOOL,
        enable_w: BOOL,
        fill_up_1: BOOL,
        fill_up_2: DINT,
        request_r: HLI_HB_KEY,
        command_w: HLI_HB_KEY,
    }

    /// A key is pressed or released (`HLI_KEY_DIR_*`). A `life_time` above 0 releases it after that
    /// many cycles.
    HLI_HB_KEY, 16 bytes {
        log_key_nr: UINT,
        direction: INT,
        life_time: UDINT,
        f_refresh: BOOL,
        fill_up_1: BOOL,
        fill_up_2: BOOL,
        fill_up_3: BOOL,
        fill_up_4: DINT,
    }

    /// The unit that carries the events of the rapid traverse key.
    MC_CONTROL_HB_RAPID_KEY_UNIT, 24 bytes {
        request_semaphor_rw: BOOL,
        command_semaphor_rw: BOOL,
        enable_w: BOOL,
        fill_up_1: BOOL,
        fill_up_2: DINT,
        request_r: HLI_HB_RAPID_KEY,
        command_w: HLI_HB_RAPID_KEY,
    }

    /// Rapid traverse is switched on or off for one jog key.
    HLI_HB_RAPID_KEY, 8 bytes {
        log_key_nr: UINT,
        key_pressed: UINT,
        fill_up_1: DINT,
    }
}
