//! Manual mode: control elements, parameters and display.

use super::*;

structure!(HLI_HB_AXIS_DISPLAY_DATA, 48 {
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
});

structure!(MC_CONTROL_HB, 728 {
    activation: MC_CONTROL_HB_ACTIVATION_UNIT,
    tip_parameter: MC_CONTROL_HB_TIP_PARAM_UNIT,
    jog_parameter: MC_CONTROL_HB_JOG_PARAM_UNIT,
    hr_parameter: MC_CONTROL_HB_HR_PARAM_UNIT,
    key: MC_CONTROL_HB_KEY_UNIT[12],
    rapid_key: MC_CONTROL_HB_RAPID_KEY_UNIT,
    handwheel_incs: MC_CONTROL_SGN32_UNIT[6],
});

structure!(MC_CONTROL_HB_ACTIVATION_UNIT, 40 {
    request_semaphor_rw: BOOL,
    command_semaphor_rw: BOOL,
    enable_w: BOOL,
    fill_up_1: BOOL,
    fill_up_2: DINT,
    request_r: HLI_HB_ACTIVATION,
    command_w: HLI_HB_ACTIVATION,
});

structure!(HLI_HB_ACTIVATION, 16 {
    log_achs_nr: UINT,
    control_element: UINT,
    operation_mode: UINT,
    parameter_index: UINT,
    sgn32_free_1: DINT,
    sgn32_free_2: DINT,
});

structure!(MC_CONTROL_HB_TIP_PARAM_UNIT, 24 {
    request_semaphor_rw: BOOL,
    command_semaphor_rw: BOOL,
    enable_w: BOOL,
    fill_up_1: BOOL,
    fill_up_2: DINT,
    request_r: HLI_HB_TIP_PARAMETER,
    command_w: HLI_HB_TIP_PARAMETER,
});

structure!(HLI_HB_TIP_PARAMETER, 8 {
    log_achs_nr: UINT,
    fill_up_1: UINT,
    speed: UDINT,
});

structure!(MC_CONTROL_HB_JOG_PARAM_UNIT, 40 {
    request_semaphor_rw: BOOL,
    command_semaphor_rw: BOOL,
    enable_w: BOOL,
    fill_up_1: BOOL,
    fill_up_2: DINT,
    request_r: HLI_HB_JOG_PARAMETER,
    command_w: HLI_HB_JOG_PARAMETER,
});

structure!(HLI_HB_JOG_PARAMETER, 16 {
    log_achs_nr: UINT,
    fill_up_1: UINT,
    distance: UDINT,
    speed: UDINT,
    fill_up_2: DINT,
});

structure!(MC_CONTROL_HB_HR_PARAM_UNIT, 24 {
    request_semaphor_rw: BOOL,
    command_semaphor_rw: BOOL,
    enable_w: BOOL,
    fill_up_1: BOOL,
    fill_up_2: DINT,
    request_r: HLI_HB_HR_PARAMETER,
    command_w: HLI_HB_HR_PARAMETER,
});

structure!(HLI_HB_HR_PARAMETER, 8 {
    log_achs_nr: UINT,
    fill_up_1: UINT,
    resolution: DINT,
});

structure!(MC_CONTROL_HB_KEY_UNIT, 40 {
    request_semaphor_rw: BOOL,
    command_semaphor_rw: BOOL,
    enable_w: BOOL,
    fill_up_1: BOOL,
    fill_up_2: DINT,
    request_r: HLI_HB_KEY,
    command_w: HLI_HB_KEY,
});

structure!(HLI_HB_KEY, 16 {
    log_key_nr: UINT,
    direction: INT,
    life_time: UDINT,
    f_refresh: BOOL,
    fill_up_1: BOOL,
    fill_up_2: BOOL,
    fill_up_3: BOOL,
    fill_up_4: DINT,
});

structure!(MC_CONTROL_HB_RAPID_KEY_UNIT, 24 {
    request_semaphor_rw: BOOL,
    command_semaphor_rw: BOOL,
    enable_w: BOOL,
    fill_up_1: BOOL,
    fill_up_2: DINT,
    request_r: HLI_HB_RAPID_KEY,
    command_w: HLI_HB_RAPID_KEY,
});

structure!(HLI_HB_RAPID_KEY, 8 {
    log_key_nr: UINT,
    key_pressed: UINT,
    fill_up_1: DINT,
});
