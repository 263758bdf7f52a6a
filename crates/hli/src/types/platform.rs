//! The interface of the platform, which is the controller as a whole, and the block of external
//! variables.

use super::elementary::{BOOL, BYTE, DINT, INT, UDINT, UINT};
use super::macros::structures;
use super::names::{HLI_FILE_NAME, HLI_INTF_VERSION_NAME, HLI_VERSION_NAME};
use super::plcopen::HLI_PLCOPEN_PF_IFC;
use super::units::{MC_CONTROL_BOOL_UNIT, MC_CONTROL_UNS32_UNIT};

structures! {
    /// All that the PLC and the CNC exchange about the controller as a whole: `gpPform^`.
    HIGH_LEVEL_INTERFACE_PF, 1784 bytes {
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
    }

    /// The versions of both sides, and the numbers and sizes of the interfaces.
    HLI_NC_CONFIGURATION, 136 bytes {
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
    }

    /// The handshake for the check of the PLC's version.
    MC_CHECK_PLC_VERSION, 16 bytes {
        command_semaphor_rw: BOOL,
        command_w: BOOL,
        state_semaphor_rw: BOOL,
        state_r: BOOL,
        sgn32_free_1: DINT,
        sgn32_free_2: DINT,
        fill_up_1: DINT,
    }

    /// The units by which the PLC commands the platform.
    NC_CONTROL, 40 bytes {
        set_retain_data: MC_CONTROL_BOOL_UNIT,
        sgn32_unit_free_2: MC_CONTROL_UNS32_UNIT,
        sgn32_unit_free_1: MC_CONTROL_UNS32_UNIT,
    }

    /// The status of the platform.
    NC_STATE, 16 bytes {
        retain_state: RETAIN_STATE,
    }

    /// Which retained data are present, and whether they are valid.
    RETAIN_STATE, 16 bytes {
        act_data_present_r: BOOL,
        old_data_present_r: BOOL,
        retain_data_valid_r: BOOL,
        fill_up_1: BOOL,
        fill_up_2: DINT,
        sgn32_free_2: DINT,
        sgn32_free_1: DINT,
    }

    /// The unit that starts and stops the CNC's trace.
    MC_TRACE_START_UNIT, 16 bytes {
        command_semaphor_rw: BOOL,
        fill_up_1: BOOL,
        fill_up_2: BOOL,
        fill_up_3: BOOL,
        fill_up_4: DINT,
        command_type_w: UDINT,
        state_type_r: UDINT,
    }

    /// The unit that chooses what the trace records.
    MC_TRACE_PARAMETER_UNIT, 48 bytes {
        command_semaphor_rw: BOOL,
        fill_up_1: BOOL,
        fill_up_2: BOOL,
        fill_up_3: BOOL,
        fill_up_4: DINT,
        trace_axes_w: HLI_TRACE_AXES,
        trace_data_w: UDINT,
        prot_rate_w: UDINT,
    }

    /// The axes that the trace records.
    HLI_TRACE_AXES, 32 bytes {
        axes: INT[16],
    }

    /// The unit that writes the trace to a file.
    MC_TRACE_WRITE_FILE_UNIT, 536 bytes {
        command_semaphor_rw: BOOL,
        state_semaphor_rw: BOOL,
        fill_up_1: BOOL,
        write_ascii_header_w: BOOL,
        fill_up_2: DINT,
        command_w: HLI_TRACE_FILE_NAME,
        state_r: HLI_TRACE_FILE_NAME,
    }

    /// The name of the trace's file.
    HLI_TRACE_FILE_NAME, 264 bytes {
        prot_file_name: HLI_FILE_NAME,
        fill_up_1: DINT,
    }

    /// The unit by which the PLC reads and changes cam tables.
    MC_CAM_TABLE_ACCESS_UNIT, 336 bytes {
        command_semaphor_rw: BOOL,
        state_semaphor_rw: BOOL,
        fill_up_1: BOOL,
        fill_up_2: BOOL,
        fill_up_3: DINT,
        command_w: HLI_CAM_TABLE_ACCESS_CMD,
        state_r: HLI_CAM_TABLE_ACCESS_STATE,
    }

    /// One job on a cam table.
    HLI_CAM_TABLE_ACCESS_CMD, 296 bytes {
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
    }

    /// The result of a job on a cam table.
    HLI_CAM_TABLE_ACCESS_STATE, 32 bytes {
        job_type: UDINT,
        job_id: UDINT,
        ackn: UDINT,
        table_id: UDINT,
        table_elem: UDINT,
        value_p1: DINT,
        value_p2_adp: UDINT,
        fill_up_1: DINT,
    }

    /// A block of external variables (V.E), over which the PLC lays a struct of its own: `gpVEGlobal^`
    /// or `gpVECh[i]^`.
    HLI_V_E_DATA, 960 bytes {
        ext_var32: UDINT[240],
    }
}
