//! The vendor's constants for the platform: the CNC's start, its trace, and the access to cam tables.

use super::declaration::constants;
use crate::types::{DWORD, REAL, UDINT};

constants! {
    // The states of the CNC's start, as in `nc_startup_state_r`.
    HLI_PF_STATE_CHCK_DEFS: UDINT = 0;
    HLI_PF_STATE_CONNECT: UDINT = 1;
    HLI_PF_STATE_INIT: UDINT = 2;
    HLI_PF_STATE_WAIT_STUP: UDINT = 3;
    HLI_PF_STATE_ERROR: UDINT = 99;
    HLI_PF_STATE_RUNNING: UDINT = 100;

    // The commands that start and stop the trace.
    HLI_START_PROC_WRITE_VALUES: DWORD = 1;
    HLI_STOP_PROC_WRITE_VALUES: DWORD = 2;

    // The bits of the trace's state.
    HLI_TRACE_PROC_ACTIV: DWORD = 0x0000_0001;
    HLI_TRACE_PROC_WRITE_VALUES: DWORD = 0x0000_0002;
    HLI_TRACE_WRITE_DATA_TO_FILE: DWORD = 0x0000_0004;
    HLI_TRACE_ASCII_ACTIVE: DWORD = 0x0000_0008;

    // What the trace records.
    HLI_BAHN_PROT_DATA: DWORD = 1;
    HLI_SPINDLE_PROT_DATA: DWORD = 2;
    HLI_LR_PROT_DATA: DWORD = 3;
    HLI_SYNCHRO_PROT_DATA: DWORD = 4;

    // The kinds of job on a cam table.
    HLI_JOB_READ_CAM_TABLE: UDINT = 0;
    HLI_JOB_WRITE_CAM_TABLE: UDINT = 1;
    HLI_JOB_UPDATE_CAM_TABLE: UDINT = 2;
    HLI_JOB_UPDATE_ALL_CAM_TABLES: UDINT = 3;
    HLI_JOB_GET_CAM_TABLE_ID: UDINT = 4;

    // The parts of a cam table that such a job can reach.
    HLI_CAM_TABLE_VALUE: UDINT = 0;
    HLI_CAM_TABLE_TYPE: UDINT = 1;
    HLI_CAM_TABLE_FCT_TYPE: UDINT = 2;
    HLI_CAM_TABLE_LINES: UDINT = 3;

    // The factor for the decimal places of a cam table's value, and its inverse.
    HLI_CT_ACCESS_CONV_N_ADP: REAL = 1_000_000_000.0;
    HLI_CT_ACCESS_UNCONV_N_ADP: REAL = 1e-9;
}
