//! Messages about manual mode: its release, its limits, and its keys and handwheels.
//!
//! [`MessageDefinition`](crate::message::MessageDefinition) explains the fields of an entry.

use crate::message::definition::messages;

messages! {
    G201_WITHOUT_AXES {
        id: 20038, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "G201 without axes",
        cause: "G201 must name the axes to release.",
        remedy: "Write G201 X1 Y1, for example.",
    }

    HOMING_IN_MANUAL {
        id: 20051, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Axis],
        title: "Homing an axis in manual mode",
        cause: "The axis is still released by G201.",
        remedy: "Program G202 first.",
    }

    G200_UNDER_G201 {
        id: 22082, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "G200 under G201",
        cause: "Manual mode is already on.",
        remedy: "Program G202 first.",
    }

    MANUAL_PAST_POSITIVE {
        id: 50041, reaction: Feedhold, remedy_class: 6, body: Program,
        values: [Axis, Actual, Upper, Actual, Actual],
        title: "Manual offset passes the positive limit",
        cause: "Under G201 the sum of path and offset passed the positive software limit.",
        remedy: "Reset and move back. `swe_limits_additive_manual_mode` (P-CHAN-00759) makes manual motion \
            stop at the limit instead.",
    }

    MANUAL_PAST_NEGATIVE {
        id: 50042, reaction: Feedhold, remedy_class: 6, body: Program,
        values: [Axis, Actual, Limit, Actual, Actual],
        title: "Manual offset passes the negative limit",
        cause: "Under G201 the sum of path and offset passed the negative software limit.",
        remedy: "Reset and move back. `swe_limits_additive_manual_mode` (P-CHAN-00759) makes manual motion \
            stop at the limit instead.",
    }

    MANUAL_AT_LIMIT {
        id: 50720, reaction: Warning, remedy_class: 1, body: Program,
        values: [Axis, Actual, Lower, Upper],
        title: "Manual motion reached a limit",
        cause: "The axis stopped at a software limit or a relative offset limit. Shown only with \
            `move_limit_warning` (P-MANU-00014).",
        remedy: "Move back.",
    }

    MANUAL_AT_ABSOLUTE_LIMIT {
        id: 50721, reaction: Warning, remedy_class: 1, body: Program,
        values: [Axis, Actual, Lower, Upper],
        title: "Manual motion reached an absolute limit",
        cause: "The axis stopped at `handbetrieb.acs_limit_neg` (P-AXIS-00492) or \
            `handbetrieb.acs_limit_pos` (P-AXIS-00493). Shown only with \
            `move_limit_warning` (P-MANU-00014).",
        remedy: "Move back.",
    }

    ABSOLUTE_LIMIT_BELOW {
        id: 110570, reaction: Warning, remedy_class: 1, body: List,
        values: [Axis, Actual, Limit, Corrected],
        title: "handbetrieb.acs_limit_neg (P-AXIS-00492) below the software limit",
        cause: "`handbetrieb.acs_limit_neg` (P-AXIS-00492) lies below the negative software limit, and is \
            raised to it.",
        remedy: "Correct the list.",
    }

    ABSOLUTE_LIMIT_ABOVE {
        id: 110571, reaction: Warning, remedy_class: 1, body: List,
        values: [Axis, Actual, Limit, Corrected],
        title: "handbetrieb.acs_limit_pos (P-AXIS-00493) above the software limit",
        cause: "`handbetrieb.acs_limit_pos` (P-AXIS-00493) lies above the positive software limit, and is \
            lowered to it.",
        remedy: "Correct the list.",
    }

    HANDWHEEL_TOO_FAST {
        id: 150005, reaction: Warning, remedy_class: 1, body: Empty,
        values: [Axis, Actual, Limit],
        title: "Too many handwheel increments",
        cause: "The counter changed by more than `hr_data[i].max_inkr_pro_takt` (P-MANU-00007) in one \
            cycle. Those increments are dropped.",
        remedy: "Count in smaller steps.",
    }

    STEP_PAST_LIMIT {
        id: 150008, reaction: Warning, remedy_class: 1, body: Empty,
        values: [Axis, Actual, Limit],
        title: "Incremental step would pass a limit",
        cause: "The step would end beyond a limit, so it is not made.",
        remedy: "Use a smaller step, or move back.",
    }

    MANUAL_AXIS_UNKNOWN {
        id: 150010, reaction: Warning, remedy_class: 1, body: Empty,
        values: [Axis],
        title: "Unknown axis in a manual command",
        cause: "log_achs_nr names no axis of this channel.",
        remedy: "Use the axis's logical number.",
    }

    HANDWHEEL_UNKNOWN {
        id: 150011, reaction: DropCommand, remedy_class: 3, body: Empty,
        values: [Wrong],
        title: "Unknown handwheel",
        cause: "control_element matches no `hr_data[i].log_hr_nr` (P-MANU-00002).",
        remedy: "Use a configured number.",
    }

    KEY_UNKNOWN {
        id: 150012, reaction: DropCommand, remedy_class: 3, body: Empty,
        values: [Wrong],
        title: "Unknown key",
        cause: "The key number matches no `tasten_data[i].log_tasten_nr` (P-MANU-00009).",
        remedy: "Use a configured number.",
    }

    HANDWHEEL_INDEX {
        id: 150041, reaction: Warning, remedy_class: 1, body: Empty,
        values: [Actual],
        title: "No such handwheel resolution",
        cause: "parameter_index is above 2.",
        remedy: "Use 0, 1 or 2.",
    }

    HANDWHEEL_NOT_READY {
        id: 150042, reaction: Warning, remedy_class: 1, body: Empty,
        values: [Axis],
        title: "Handwheel activated too early",
        cause: "The axis is not released for manual mode.",
        remedy: "Wait until hb_display_r.state is 1 or 2.",
    }

    CONTINUOUS_NOT_READY {
        id: 150048, reaction: Warning, remedy_class: 1, body: Empty,
        values: [Axis],
        title: "Continuous jog activated too early",
        cause: "The axis is not released for manual mode.",
        remedy: "Wait until hb_display_r.state is 1 or 2.",
    }

    CONTINUOUS_INDEX {
        id: 150051, reaction: Warning, remedy_class: 1, body: Empty,
        values: [Actual],
        title: "No such continuous jog speed",
        cause: "parameter_index is above 2.",
        remedy: "Use 0, 1 or 2.",
    }

    INCREMENTAL_NOT_READY {
        id: 150054, reaction: Warning, remedy_class: 1, body: Empty,
        values: [Axis],
        title: "Incremental jog activated too early",
        cause: "The axis is not released for manual mode.",
        remedy: "Wait until hb_display_r.state is 1 or 2.",
    }

    INCREMENTAL_INDEX {
        id: 150059, reaction: Warning, remedy_class: 1, body: Empty,
        values: [Actual],
        title: "No such incremental step",
        cause: "parameter_index is above 2.",
        remedy: "Use 0, 1 or 2.",
    }
}
