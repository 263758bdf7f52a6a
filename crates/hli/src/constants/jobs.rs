//! The vendor's constants for the motion jobs that a PLC gives to a spindle or a single axis through
//! `ipo_mc_control.ext_to_ipo`.

use super::declaration::constants;
use crate::types::{DWORD, REAL, UDINT, UINT, USINT};

constants! {
    // The kinds of job, as in `satz_typ`.
    HLI_NC_MOVE_LIN: UINT = 1;
    HLI_NC_MOVREF: UINT = 7;
    HLI_NC_MOVE_ENDLOS: UINT = 16;
    HLI_NC_GETRIEBE: UINT = 20;
    HLI_NC_SPINDEL_STOP: UINT = 29;
    HLI_NC_SUPER_IMPOSED: UINT = 30;
    HLI_NC_TABLE_SELECT: UINT = 31;
    HLI_NC_CAM_IN: UINT = 32;
    HLI_NC_CAM_OUT: UINT = 33;
    HLI_NC_GEAR_IN: UINT = 34;
    HLI_NC_GEAR_OUT: UINT = 35;
    HLI_NC_PHASING: UINT = 36;
    HLI_NC_TOUCH_PROBE: UINT = 38;
    HLI_NC_ABORT_TRIGGER: UINT = 39;
    HLI_NC_DRIVE_INSTRUCTION: UINT = 93;
    HLI_NC_OPERATION_MODE: UINT = 97;
    HLI_NC_AXIS_INIT_POS: UINT = 115;
    HLI_NC_MCV_RUN_DOWN: UINT = 155;

    // The acknowledgements of a job.
    HLI_JOB_NOT_ACKN: UDINT = 0;
    HLI_JOB_ABORTED: UDINT = 1;
    HLI_JOB_DONE: UDINT = 2;
    HLI_JOB_ERROR: UDINT = 3;
    HLI_JOB_ACKN_BLOCKED: UDINT = 4;

    // Bits that say how a job's position is meant.
    HLI_OPTIM_RICHTEN: DWORD = 0x0000_0010;
    HLI_ABSOLUT: DWORD = 0x0000_0100;
    HLI_ADDITIVE: DWORD = 0x0000_1000;

    // The directions of a spindle's rotation (Drehrichtung): negative, positive, or as before.
    HLI_SPDL_NEG_DREHR: UINT = 0;
    HLI_SPDL_POS_DREHR: UINT = 1;
    HLI_SPDL_ALTE_DREHR: UINT = 2;

    // The states of a spindle that runs down.
    HLI_SPDL_RUN_DOWN_STATE_INACTIVE: USINT = 0;
    HLI_SPDL_RUN_DOWN_STATE_READY: USINT = 1;
    HLI_SPDL_RUN_DOWN_STATE_ACTIVE: USINT = 2;
    HLI_SPDL_RUN_DOWN_STATE_ERROR: USINT = 3;
    HLI_SPDL_RUN_DOWN_STATE_UNKNOWN: USINT = 255;

    // Option bits for coupling an axis through a cam table or a gear.
    HLI_CI_RAMP_IN: DWORD = 0x0000_0001;
    HLI_CI_ABSOLUTE: DWORD = 0x0000_0002;
    HLI_CI_RELATIVE: DWORD = 0x0000_0004;
    HLI_CI_LOCK_TABLE: DWORD = 0x0000_0008;
    HLI_CI_F_PERIODIC: DWORD = 0x0000_0010;
    HLI_CI_ENDLESS_POSITIVE: DWORD = 0x0000_0020;
    HLI_CI_ENDLESS_NEGATIVE: DWORD = 0x0000_0040;
    HLI_CGI_CPL_TO_CUR_VALUES: DWORD = 0x0000_0080;
    HLI_GI_GEAR_IN_POS: DWORD = 0x0000_0100;

    // Option bits for selecting a cam table.
    HLI_TS_PERIODIC: DWORD = 0x0000_0001;
    HLI_TS_ABSOLUTE: DWORD = 0x0000_0002;
    HLI_TS_RELATIVE: DWORD = 0x0000_0004;

    // The ways in which a coupled axis catches up with its master.
    HLI_V_S_CATCH_UP: UDINT = 0;
    HLI_PHASE_SYNCH_LINEAR: UDINT = 1;

    // The kinds of function between the points of a cam table.
    HLI_STEP_DIRECT: UDINT = 0;
    HLI_LINEAR: UDINT = 1;
    HLI_POLYNOM_3: UDINT = 2;
    HLI_POLYNOM_3_KOEFF: UDINT = 3;
    HLI_LINE_POLY5: UDINT = 4;
    HLI_POLY5_LINE: UDINT = 5;
    HLI_TABLE_DEFINED: UDINT = 6;

    // The resolution of a scaling factor, and its inverse.
    HLI_SCALING_RESOLUTION: REAL = 1_000_000.0;
    HLI_SCALING_RESOLUTION_INV: REAL = 1e-6;
}
