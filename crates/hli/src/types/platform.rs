//! The platform interface and external variables.

use super::*;

structure!(HIGH_LEVEL_INTERFACE_PF, 1784 {
    nc_config: HLI_NC_CONFIGURATION,
    nc_cycle_counter_r: UDINT,
    nc_startup_state_r: UDINT,
    hochlauf_quit_r: BOOL,
    plc_present_w: BOOL,
    f_reserved_1: BOOL,
    f_reserved_2: BOOL,
    fill_up_1: DINT,
    nc_control: NC_CONTROL,
    nc_state: NC_STATE,
    trace_start: MC_TRACE_START_UNIT,
    trace_parameter: MC_TRACE_PARAMETER_UNIT,
    trace_write_file: MC_TRACE_WRITE_FILE_UNIT,
    cam_table_access: MC_CAM_TABLE_ACCESS_UNIT,
    error_filter: MC_CONTROL_UNS32_UNIT,
    uns32_reserved_1: UDINT,
    uns32_reserved_2: UDINT,
    mc_plcopen: HLI_PLCOPEN_PF_IFC,
    fill_up_2: DINT,
    uns08_free: BOOL[40],
    STR_EndInfo: BYTE[4],
});

structure!(HLI_NC_CONFIGURATION, 136 {
    nc_kernel_version_r: HLI_VERSION_NAME,
    hli_version_r: HLI_INTF_VERSION_NAME,
    hli_version_w: HLI_INTF_VERSION_NAME,
    mc_check_plc_version: MC_CHECK_PLC_VERSION,
    number_of_channels_r: UDINT,
    number_of_axes_r: UDINT,
    number_of_spindles_r: UDINT,
    number_of_devices_r: UINT,
    number_of_ctm_r: UINT,
    sizeof_ch_interface_r: UDINT,
    sizeof_ax_interface_r: UDINT,
    sizeof_ctm_interface_r: UDINT,
    customer_val_r: UDINT[1],
    sgn32_free_4: DINT,
    sgn32_free_3: DINT,
    sgn32_free_2: DINT,
    sgn32_free_1: DINT,
});

structure!(HLI_VERSION_NAME, 24 {
    zeichen: STRING(23),
});

structure!(MC_CHECK_PLC_VERSION, 16 {
    command_semaphor_rw: BOOL,
    command_w: BOOL,
    state_semaphor_rw: BOOL,
    state_r: BOOL,
    sgn32_free_1: DINT,
    sgn32_free_2: DINT,
    fill_up_1: DINT,
});

structure!(NC_CONTROL, 40 {
    set_retain_data: MC_CONTROL_BOOL_UNIT,
    sgn32_unit_free_2: MC_CONTROL_UNS32_UNIT,
    sgn32_unit_free_1: MC_CONTROL_UNS32_UNIT,
});

structure!(NC_STATE, 16 {
    retain_state: RETAIN_STATE,
});

structure!(RETAIN_STATE, 16 {
    act_data_present_r: BOOL,
    old_data_present_r: BOOL,
    retain_data_valid_r: BOOL,
    fill_up_1: BOOL,
    fill_up_2: DINT,
    sgn32_free_2: DINT,
    sgn32_free_1: DINT,
});

structure!(MC_TRACE_START_UNIT, 16 {
    command_semaphor_rw: BOOL,
    fill_up_1: BOOL,
    fill_up_2: BOOL,
    fill_up_3: BOOL,
    fill_up_4: DINT,
    command_type_w: UDINT,
    state_type_r: UDINT,
});

structure!(MC_TRACE_PARAMETER_UNIT, 48 {
    command_semaphor_rw: BOOL,
    fill_up_1: BOOL,
    fill_up_2: BOOL,
    fill_up_3: BOOL,
    fill_up_4: DINT,
    trace_axes_w: HLI_TRACE_AXES,
    trace_data_w: UDINT,
    prot_rate_w: UDINT,
});

structure!(HLI_TRACE_AXES, 32 {
    axes: INT[16],
});

structure!(MC_TRACE_WRITE_FILE_UNIT, 536 {
    command_semaphor_rw: BOOL,
    state_semaphor_rw: BOOL,
    fill_up_1: BOOL,
    write_ascii_header_w: BOOL,
    fill_up_2: DINT,
    command_w: HLI_TRACE_FILE_NAME,
    state_r: HLI_TRACE_FILE_NAME,
});

structure!(HLI_TRACE_FILE_NAME, 264 {
    prot_file_name: HLI_FILE_NAME,
    fill_up_1: DINT,
});

structure!(MC_CAM_TABLE_ACCESS_UNIT, 336 {
    command_semaphor_rw: BOOL,
    state_semaphor_rw: BOOL,
    fill_up_1: BOOL,
    fill_up_2: BOOL,
    fill_up_3: DINT,
    command_w: HLI_CAM_TABLE_ACCESS_CMD,
    state_r: HLI_CAM_TABLE_ACCESS_STATE,
});

structure!(HLI_CAM_TABLE_ACCESS_CMD, 296 {
    job_type: UDINT,
    job_id: UDINT,
    table_id: UDINT,
    table_elem: UDINT,
    table_line: UDINT,
    table_column: UINT,
    fill_up_1: BOOL,
    fill_up_2: BOOL,
    value_p1: DINT,
    value_p2_adp: UDINT,
    file_name: HLI_FILE_NAME,
    fill_up_3: DINT,
});

structure!(HLI_CAM_TABLE_ACCESS_STATE, 32 {
    job_type: UDINT,
    job_id: UDINT,
    ackn: UDINT,
    table_id: UDINT,
    table_elem: UDINT,
    value_p1: DINT,
    value_p2_adp: UDINT,
    fill_up_1: DINT,
});

structure!(HLI_V_E_DATA, 960 {
    ext_var32: UDINT[240],
});
