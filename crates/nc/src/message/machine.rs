//! Messages of the running machine: manual mode, position control and the PLC's handshakes.

use super::{Body, Entry, Meaning};

catalogue! {
    NOTICE = 0, 0/0, Empty, [], "Notice", "", "";
    MANUAL_PAST_POSITIVE = 50041, 4/6, Program, [Axis, Actual, Upper, Actual, Actual], "Manual offset passes the positive limit",
        "Under G201 the sum of path and offset passed the positive software limit.",
        "Reset and move back. P-CHAN-00759 makes manual motion stop at the limit instead.";
    MANUAL_PAST_NEGATIVE = 50042, 4/6, Program, [Axis, Actual, Limit, Actual, Actual], "Manual offset passes the negative limit",
        "Under G201 the sum of path and offset passed the negative software limit.",
        "Reset and move back. P-CHAN-00759 makes manual motion stop at the limit instead.";
    EMERGENCY_STOP = 50116, 6/6, Empty, [Actual], "Emergency stop",
        "The control unit emergency_stop is in force.", "Clear the unit, then reset.";
    MANUAL_AT_LIMIT = 50720, 1/1, Program, [Axis, Actual, Lower, Upper], "Manual motion reached a limit",
        "The axis stopped at a software limit or a relative offset limit. Shown only with P-MANU-00014.", "Move back.";
    MANUAL_AT_ABSOLUTE_LIMIT = 50721, 1/1, Program, [Axis, Actual, Lower, Upper], "Manual motion reached an absolute limit",
        "The axis stopped at P-AXIS-00492 or P-AXIS-00493. Shown only with P-MANU-00014.", "Move back.";
    ACTUAL_PAST_POSITIVE = 70021, 7/6, Controller, [Axis, Drive, Actual, Upper, Block], "Actual position beyond the positive limit",
        "The measured position passed the positive software limit by more than P-AXIS-00179.", "Reset and move back.";
    ACTUAL_PAST_NEGATIVE = 70022, 7/6, Controller, [Axis, Drive, Actual, Lower, Block], "Actual position beyond the negative limit",
        "The measured position passed the negative software limit by more than P-AXIS-00179.", "Reset and move back.";
    WINDOW_MISSED = 70082, 5/6, Controller, [Axis, Drive, Upper, Block, Actual], "Position window not reached in time",
        "The lag was still above P-AXIS-00236 when the settling time (P-AXIS-00532) ran out.",
        "Look for friction or a faulty encoder, or allow a wider window or more time.";
    COMMAND_NEAR_LIMIT = 70195, 7/6, Controller, [Axis, Actual, Limit, Actual, Actual], "Too fast to stop before the limit",
        "With P-AXIS-00520 or -00521, the setpoint could no longer brake at P-AXIS-00003 before the software limit. The values are speed, setpoint, last braking point and limit.",
        "Command less speed near the limit.";
    ABSOLUTE_LIMIT_BELOW = 110570, 1/1, List, [Axis, Actual, Limit, Corrected], "P-AXIS-00492 below the software limit",
        "The absolute manual limit lies outside the software limits, and is moved onto them.", "Correct the list.";
    ABSOLUTE_LIMIT_ABOVE = 110571, 1/1, List, [Axis, Actual, Limit, Corrected], "P-AXIS-00493 above the software limit",
        "The absolute manual limit lies outside the software limits, and is moved onto them.", "Correct the list.";
    HANDWHEEL_TOO_FAST = 150005, 1/1, Empty, [Axis, Actual, Limit], "Too many handwheel increments",
        "The counter changed by more than P-MANU-00007 in one cycle. Those increments are dropped.", "Count in smaller steps.";
    STEP_PAST_LIMIT = 150008, 1/1, Empty, [Axis, Actual, Limit], "Incremental step would pass a limit",
        "The step is not made.", "Use a smaller step, or move back.";
    MANUAL_AXIS_UNKNOWN = 150010, 1/1, Empty, [Axis], "Unknown axis in a manual command",
        "log_achs_nr names no axis of this channel.", "Use the axis's logical number.";
    HANDWHEEL_UNKNOWN = 150011, 3/3, Empty, [Wrong], "Unknown handwheel",
        "control_element is not among hr_data[i].log_hr_nr.", "Use a configured number.";
    KEY_UNKNOWN = 150012, 3/3, Empty, [Wrong], "Unknown key",
        "The key number is not among tasten_data[i].log_tasten_nr.", "Use a configured number.";
    HANDWHEEL_INDEX = 150041, 1/1, Empty, [Actual], "No such handwheel resolution",
        "parameter_index is above 2.", "Use 0, 1 or 2.";
    HANDWHEEL_NOT_READY = 150042, 1/1, Empty, [Axis], "Handwheel activated too early",
        "The axis is not released for manual mode.", "Wait until hb_display_r.state is 1 or 2.";
    CONTINUOUS_NOT_READY = 150048, 1/1, Empty, [Axis], "Continuous jog activated too early",
        "The axis is not released for manual mode.", "Wait until hb_display_r.state is 1 or 2.";
    CONTINUOUS_INDEX = 150051, 1/1, Empty, [Actual], "No such continuous jog speed",
        "parameter_index is above 2.", "Use 0, 1 or 2.";
    INCREMENTAL_NOT_READY = 150054, 1/1, Empty, [Axis], "Incremental jog activated too early",
        "The axis is not released for manual mode.", "Wait until hb_display_r.state is 1 or 2.";
    INCREMENTAL_INDEX = 150059, 1/1, Empty, [Actual], "No such incremental step",
        "parameter_index is above 2.", "Use 0, 1 or 2.";
    MODE_UNKNOWN = 270022, 1/1, Empty, [], "Unknown mode or state",
        "to_mode or to_state is no valid target. The command is dropped.", "Use a mode from 1 to 5, and a state from 1 to 5 or 15.";
    WATCHDOG = 270053, 3/6, Empty, [Wrong, Actual, Actual, Actual], "No sign of life from the PLC",
        "mc_watchdog.alive_rw was not set within cycle_time_w. The values are the cycle of the last sign, this cycle, the cycle time and the watchdog time.",
        "Set alive_rw in every PLC cycle, and allow more than the PLC's cycle time.";
    FROM_MODE_DIFFERS = 270059, 3/1, Empty, [], "from_mode is not the current mode",
        "A mode command named a start mode that does not apply. It is dropped with a warning.", "Leave from_mode at 0.";
    FROM_STATE_DIFFERS = 270060, 3/1, Empty, [], "from_state is not the current state",
        "A mode command named a start state that does not apply. It is dropped with a warning.", "Leave from_state at 0.";
    NOT_MODELLED = 990001, 2/3, Program, [], "Not modelled by hlisim",
        "The program uses something that the controller has and hlisim lacks, and that could change a position or a result. This ID is hlisim's own.",
        "Leave it out of the test. docs/nc.md lists what is modelled.";
    OWN_LIMIT = 990002, 2/3, Program, [], "A limit of hlisim is reached",
        "The program is larger, deeper or longer-running than docs/limits.md allows. This ID is hlisim's own.",
        "Look for an endless loop or recursion; for `check`, raise --max-blocks.";
}
