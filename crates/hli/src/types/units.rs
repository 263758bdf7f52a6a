//! The general control units and the watchdogs.

use super::*;

structure!(LC_WATCHDOG_UNIT, 16 {
    alive_rw: BOOL,
    alive_state_w: BOOL,
    fill_up_1: BOOL,
    fill_up_2: BOOL,
    cycle_time_r: UDINT,
    sgn32_free_2: DINT,
    sgn32_free_1: DINT,
});

structure!(MC_WATCHDOG_UNIT, 16 {
    enable_w: BOOL,
    alive_rw: BOOL,
    alive_state_r: BOOL,
    fill_up_1: BOOL,
    cycle_time_w: UDINT,
    sgn32_free_1: DINT,
    sgn32_free_2: DINT,
});

structure!(MC_CONTROL_UNS32_UNIT, 16 {
    request_r: UDINT,
    command_w: UDINT,
    state_r: UDINT,
    enable_w: BOOL,
    fill_up_1: BOOL,
    fill_up_2: BOOL,
    fill_up_3: BOOL,
});

structure!(LC_CONTROL_BOOL_UNIT, 8 {
    command_r: BOOL,
    state_w: BOOL,
    enable_w: BOOL,
    fill_up_1: BOOL,
    fill_up_2: DINT,
});

structure!(MC_CONTROL_BOOL_UNIT, 8 {
    request_r: BOOL,
    enable_w: BOOL,
    command_w: BOOL,
    state_r: BOOL,
    fill_up_1: DINT,
});

structure!(MC_CONTROL_SGN32_UNIT, 16 {
    request_r: DINT,
    command_w: DINT,
    state_r: DINT,
    enable_w: BOOL,
    fill_up_1: BOOL,
    fill_up_2: BOOL,
    fill_up_3: BOOL,
});

structure!(MC_CONTROL_SGN16_UNIT, 8 {
    request_r: INT,
    command_w: INT,
    state_r: INT,
    enable_w: BOOL,
    fill_up_1: BOOL,
});

structure!(MC_CONTROL_UNS16_UNIT, 8 {
    request_r: UINT,
    command_w: UINT,
    state_r: UINT,
    enable_w: BOOL,
    fill_up_1: BOOL,
});
