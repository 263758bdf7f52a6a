//! The general control units, from which the interfaces are built, and the watchdogs.
//!
//! In an `MC_CONTROL_*_UNIT` the PLC commands the CNC. `request_r` is what the HMI asks for. While the
//! PLC has set `enable_w`, the CNC obeys `command_w` instead. `state_r` is the value in force.

use super::elementary::{BOOL, DINT, INT, UDINT, UINT};
use super::macros::structures;

structures! {
    /// By this the PLC watches the CNC: the CNC sets `alive_rw` in each cycle, and the PLC clears it.
    LC_WATCHDOG_UNIT, 16 bytes {
        alive_rw: BOOL,
        alive_state_w: BOOL,
        fill_up_1: BOOL,
        fill_up_2: BOOL,
        cycle_time_r: UDINT,
        sgn32_free_2: DINT,
        sgn32_free_1: DINT,
    }

    /// By this the CNC watches the PLC: the PLC must set `alive_rw` within each `cycle_time_w`, and the
    /// CNC clears it.
    MC_WATCHDOG_UNIT, 16 bytes {
        enable_w: BOOL,
        alive_rw: BOOL,
        alive_state_r: BOOL,
        fill_up_1: BOOL,
        cycle_time_w: UDINT,
        sgn32_free_1: DINT,
        sgn32_free_2: DINT,
    }

    /// A unit by which the PLC commands a `UDINT`.
    MC_CONTROL_UNS32_UNIT, 16 bytes {
        request_r: UDINT,
        command_w: UDINT,
        state_r: UDINT,
        enable_w: BOOL,
        fill_up_1: BOOL,
        fill_up_2: BOOL,
        fill_up_3: BOOL,
    }

    /// A unit by which the CNC commands the PLC: it raises `command_r`, and the PLC answers with
    /// `state_w`.
    LC_CONTROL_BOOL_UNIT, 8 bytes {
        command_r: BOOL,
        state_w: BOOL,
        enable_w: BOOL,
        fill_up_1: BOOL,
        fill_up_2: DINT,
    }

    /// A unit by which the PLC commands a `BOOL`.
    MC_CONTROL_BOOL_UNIT, 8 bytes {
        request_r: BOOL,
        enable_w: BOOL,
        command_w: BOOL,
        state_r: BOOL,
        fill_up_1: DINT,
    }

    /// A unit by which the PLC commands a `DINT`.
    MC_CONTROL_SGN32_UNIT, 16 bytes {
        request_r: DINT,
        command_w: DINT,
        state_r: DINT,
        enable_w: BOOL,
        fill_up_1: BOOL,
        fill_up_2: BOOL,
        fill_up_3: BOOL,
    }

    /// A unit by which the PLC commands an `INT`.
    MC_CONTROL_SGN16_UNIT, 8 bytes {
        request_r: INT,
        command_w: INT,
        state_r: INT,
        enable_w: BOOL,
        fill_up_1: BOOL,
    }

    /// A unit by which the PLC commands a `UINT`.
    MC_CONTROL_UNS16_UNIT, 8 bytes {
        request_r: UINT,
        command_w: UINT,
        state_r: UINT,
        enable_w: BOOL,
        fill_up_1: BOOL,
    }
}
