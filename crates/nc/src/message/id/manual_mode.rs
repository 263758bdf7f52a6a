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
        title: "Absolute manual limit below the software limit",
        cause: "`handbetrieb.acs_limit_neg` (P-AXIS-00492) lies below the negative software limit, and is \
            raised to it.",
        remedy: "Correct the list.",
    }

    ABSOLUTE_LIMIT_ABOVE {
        id: 110571, reaction: Warning, remedy_class: 1, body: List,
        values: [Axis, Actual, Limit, Corrected],
        title: "Absolute manual limit above the software limit",
        cause: "`handbetrieb.acs_limit_pos` (P-AXIS-00493) lies above the positive software limit, and is \
            lowered to it.",
        remedy: "Correct the list.",
    }

    HANDWHEEL_WITHOUT_DISTANCE {
        id: 150004, reaction: Warning, remedy_class: 1, body: Empty,
        values: [Axis],
        title: "Handwheel turned with a resolution of 0",
        cause: "The axis is linked by default, and `handbetrieb.hr.aufl[i]` (P-AXIS-00025) is 0.",
        remedy: "Give it a value above 0, in the list or through the PLC.",
    }

    HANDWHEEL_TOO_FAST {
        id: 150005, reaction: Warning, remedy_class: 1, body: Empty,
        values: [Axis, Actual, Limit, Actual, Actual],
        title: "Too many handwheel increments",
        cause: "The counter changed by more than `hr_data[i].max_inkr_pro_takt` (P-MANU-00007) in one \
            cycle. Only that many increments count. The last two values are the new count and the one \
            before.",
        remedy: "Count in smaller steps.",
    }

    CONTINUOUS_WITHOUT_SPEED {
        id: 150006, reaction: Warning, remedy_class: 1, body: Empty,
        values: [Axis],
        title: "Key pressed with a speed of 0",
        cause: "The axis is linked by default, and `handbetrieb.tipp.geschw[i]` (P-AXIS-00077) is 0.",
        remedy: "Give it a value above 0, in the list or through the PLC.",
    }

    STEP_WITHOUT_SIZE {
        id: 150007, reaction: DropCommand, remedy_class: 3, body: Empty,
        values: [Axis],
        title: "Incremental step with a size or speed of 0",
        cause: "The axis is linked by default, and `handbetrieb.jog.weg[i]` (P-AXIS-00232) or \
            `handbetrieb.jog.geschw[i]` (P-AXIS-00076) is 0.",
        remedy: "Give it a value above 0, in the list or through the PLC.",
    }

    STEP_PAST_LIMIT {
        id: 150008, reaction: Warning, remedy_class: 1, body: Empty,
        values: [Axis, Actual, Limit],
        title: "Incremental step would pass a limit",
        cause: "The step would end beyond a limit, so it is not made. Its end and the limit count from \
            where manual mode began.",
        remedy: "Use a smaller step, or move back.",
    }

    STEP_TOO_SLOW {
        id: 150009, reaction: Warning, remedy_class: 1, body: Empty,
        values: [Axis, Actual],
        title: "Incremental jog speed too low",
        cause: "The speed is less than 0.1 µm a cycle. The step is made at 0.1 µm a cycle.",
        remedy: "Use a higher speed.",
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
        values: [ControlElement],
        title: "Unknown handwheel",
        cause: "control_element matches no `hr_data[i].log_hr_nr` (P-MANU-00002).",
        remedy: "Use a configured number.",
    }

    KEY_UNKNOWN {
        id: 150012, reaction: DropCommand, remedy_class: 3, body: Empty,
        values: [ControlElement],
        title: "Unknown key",
        cause: "The key number matches no `tasten_data[i].log_tasten_nr` (P-MANU-00009).",
        remedy: "Use a configured number.",
    }

    G202_WITHOUT_G201 {
        id: 150024, reaction: Warning, remedy_class: 1, body: Empty,
        values: [Axis],
        title: "G202 for an axis that is not released",
        cause: "G202 names an axis that no G201 has released.",
        remedy: "Leave the axis out.",
    }

    HANDWHEEL_AXIS_ZERO {
        id: 150039, reaction: DropCommand, remedy_class: 6, body: Empty,
        values: [Axis],
        title: "Handwheel activated for axis 0",
        cause: "log_achs_nr is 0.",
        remedy: "Use the axis's logical number.",
    }

    HANDWHEEL_RESOLUTION_ZERO {
        id: 150040, reaction: Warning, remedy_class: 1, body: Empty,
        values: [Actual],
        title: "Handwheel activated with a resolution of 0",
        cause: "The activation is dropped. The value is parameter_index.",
        remedy: "Give it a value above 0, in the list or through the PLC.",
    }

    HANDWHEEL_INDEX {
        id: 150041, reaction: Warning, remedy_class: 1, body: Empty,
        values: [Actual],
        title: "No such handwheel resolution",
        cause: "parameter_index is above 2, and the list has no such `handbetrieb.hr.aufl[i]` \
            (P-AXIS-00025).",
        remedy: "Use 0, 1 or 2.",
    }

    HANDWHEEL_NOT_READY {
        id: 150042, reaction: Warning, remedy_class: 1, body: Empty,
        values: [Axis],
        title: "Handwheel activated too early",
        cause: "The axis is not released for manual mode.",
        remedy: "Wait until hb_display_r.state is 1 or 2.",
    }

    NOTHING_TO_UNLINK {
        id: 150043, reaction: Warning, remedy_class: 1, body: Empty,
        values: [Axis],
        title: "Deactivation of an axis that is not linked",
        cause: "An activation with control_element 0 or operation_mode 0 came while hb_display_r.state was \
            not 2.",
        remedy: "Deactivate only an axis whose state is 2.",
    }

    CONTINUOUS_AXIS_ZERO {
        id: 150047, reaction: Warning, remedy_class: 1, body: Empty,
        values: [Axis],
        title: "Continuous jog activated for axis 0",
        cause: "log_achs_nr is 0.",
        remedy: "Use the axis's logical number.",
    }

    CONTINUOUS_NOT_READY {
        id: 150048, reaction: Warning, remedy_class: 1, body: Empty,
        values: [Axis],
        title: "Continuous jog activated too early",
        cause: "The axis is not released for manual mode.",
        remedy: "Wait until hb_display_r.state is 1 or 2.",
    }

    CONTINUOUS_SPEED_ZERO {
        id: 150049, reaction: Warning, remedy_class: 1, body: Empty,
        values: [Actual],
        title: "Continuous jog activated with a speed of 0",
        cause: "The activation is dropped. The value is parameter_index.",
        remedy: "Give it a value above 0, in the list or through the PLC.",
    }

    CONTINUOUS_TOO_FAST {
        id: 150050, reaction: Warning, remedy_class: 1, body: Empty,
        values: [Actual, Limit, Corrected],
        title: "Continuous jog speed too high",
        cause: "The speed is above what the axis allows in manual mode, and is lowered to that.",
        remedy: "Use a lower speed, or raise `handbetrieb.hb.vb_max` (P-AXIS-00213), or under G201 \
            `handbetrieb.ipo.hb_proz_v_max` (P-AXIS-00083).",
    }

    CONTINUOUS_INDEX {
        id: 150051, reaction: Warning, remedy_class: 1, body: Empty,
        values: [Actual],
        title: "No such continuous jog speed",
        cause: "parameter_index is above 2, and the list has no such `handbetrieb.tipp.geschw[i]` \
            (P-AXIS-00077).",
        remedy: "Use 0, 1 or 2.",
    }

    INCREMENTAL_AXIS_ZERO {
        id: 150053, reaction: Warning, remedy_class: 1, body: Empty,
        values: [Axis],
        title: "Incremental jog activated for axis 0",
        cause: "log_achs_nr is 0.",
        remedy: "Use the axis's logical number.",
    }

    INCREMENTAL_NOT_READY {
        id: 150054, reaction: Warning, remedy_class: 1, body: Empty,
        values: [Axis],
        title: "Incremental jog activated too early",
        cause: "The axis is not released for manual mode.",
        remedy: "Wait until hb_display_r.state is 1 or 2.",
    }

    INCREMENTAL_ZERO {
        id: 150057, reaction: Warning, remedy_class: 1, body: Empty,
        values: [Actual],
        title: "Incremental jog activated with a step or speed of 0",
        cause: "The activation is dropped. The value is parameter_index.",
        remedy: "Give it a value above 0, in the list or through the PLC.",
    }

    INCREMENTAL_TOO_FAST {
        id: 150058, reaction: Warning, remedy_class: 1, body: Empty,
        values: [Actual, Limit],
        title: "Incremental jog speed too high",
        cause: "The speed is above what the axis allows in manual mode, and is lowered to that.",
        remedy: "Use a lower speed, or raise `handbetrieb.hb.vb_max` (P-AXIS-00213), or under G201 \
            `handbetrieb.ipo.hb_proz_v_max` (P-AXIS-00083).",
    }

    INCREMENTAL_INDEX {
        id: 150059, reaction: Warning, remedy_class: 1, body: Empty,
        values: [Actual],
        title: "No such incremental step",
        cause: "parameter_index is above 2, and the list has no such `handbetrieb.jog.weg[i]` \
            (P-AXIS-00232) and `handbetrieb.jog.geschw[i]` (P-AXIS-00076).",
        remedy: "Use 0, 1 or 2.",
    }

    KEY_PRESSED_AGAIN {
        id: 150061, reaction: Warning, remedy_class: 1, body: Communication,
        title: "Key pressed again without a release",
        cause: "A second press came, in either direction, while the key was held.",
        remedy: "Send direction 0 first. To keep a key with a life_time alive, set f_refresh.",
    }

    HANDWHEELS_MISSING {
        id: 150088, reaction: DropCommand, remedy_class: 6, body: List,
        values: [Actual, Expected],
        title: "Fewer handwheels than their count",
        cause: "Not all of the `hr_anzahl` (P-MANU-00001) handwheels have a logical number.",
        remedy: "Correct the list.",
        special_reaction: "hlisim warns, and goes on with the list. The controller would not use it.",
    }

    KEYS_MISSING {
        id: 150089, reaction: DropCommand, remedy_class: 6, body: List,
        values: [Actual, Expected],
        title: "Fewer keys than their count",
        cause: "Not all of the `tasten_anzahl` (P-MANU-00008) keys have a logical number.",
        remedy: "Correct the list.",
        special_reaction: "hlisim warns, and goes on with the list. The controller would not use it.",
    }

    HANDWHEEL_TWICE {
        id: 150091, reaction: DropCommand, remedy_class: 6, body: List,
        values: [Actual, Actual, Actual],
        title: "Two handwheels with one number",
        cause: "Two entries have the same `hr_data[i].log_hr_nr` (P-MANU-00002). The values are that \
            number and their indices.",
        remedy: "Correct the list.",
        special_reaction: "hlisim warns, and goes on with the list. The controller would not use it.",
    }

    KEY_TWICE {
        id: 150092, reaction: DropCommand, remedy_class: 6, body: List,
        values: [Actual, Actual, Actual],
        title: "Two keys with one number",
        cause: "Two entries have the same `tasten_data[i].log_tasten_nr` (P-MANU-00009). The values are \
            that number and their indices.",
        remedy: "Correct the list.",
        special_reaction: "hlisim warns, and goes on with the list. The controller would not use it.",
    }

    KEY_EXPIRED {
        id: 150105, reaction: Warning, remedy_class: 1, body: Empty,
        values: [ControlElement],
        title: "A key's life_time has run out",
        cause: "Neither a release nor a refresh came in time, so the key is let go.",
        remedy: "Refresh the key sooner, or give it a longer life_time.",
    }

    REFRESH_UNEXPECTED {
        id: 150106, reaction: Warning, remedy_class: 1, body: Empty,
        values: [ControlElement, Actual, Wrong],
        title: "Refresh of a key that is not held",
        cause: "f_refresh came for a key that is not held in that direction, and is ignored. The last two \
            values are the direction held and the one sent.",
        remedy: "Press the key without f_refresh first, and refresh it within its life_time.",
    }

    HANDWHEEL_OVERFLOW {
        id: 150115, reaction: Warning, remedy_class: 1, body: Empty,
        values: [Axis, Wrong, Corrected],
        title: "Handwheel distance out of range",
        cause: "One cycle's increments times the resolution do not fit a DINT of 0.1 µm. The distance is \
            cut to that.",
        remedy: "Use a lower resolution, or count in smaller steps.",
    }
}
