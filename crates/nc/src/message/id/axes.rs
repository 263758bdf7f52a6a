//! Messages about software limits, homing and the position controller.
//!
//! [`MessageDefinition`](crate::message::MessageDefinition) explains the fields of an entry.

use crate::message::definition::messages;

messages! {
    MOVE_NOT_HOMED {
        id: 21300, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Axis],
        title: "Axis not homed",
        cause: "`kenngr.prog_move_requires_homing` (P-AXIS-00277) allows programmed moves only after \
            homing.",
        remedy: "Home the axis with G74.",
    }

    G98_OUT_OF_RANGE {
        id: 21648, reaction: Warning, remedy_class: 1, body: Program,
        values: [Axis, Wrong, Lower],
        title: "G98 beyond the configured limit",
        cause: "`range_check_prog_soft_limits` (P-CHAN-00498) forbids widening the range, so \
            `kenngr.swe_neg` (P-AXIS-00177) applies.",
        remedy: "Program a limit inside the range.",
    }

    G98_ABOVE_POSITIVE {
        id: 21649, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Axis, Wrong, Upper],
        title: "Negative limit not below the positive one",
        cause: "G98 would leave the axis no range.",
        remedy: "Correct the value; under G91 it adds to `kenngr.swe_neg` (P-AXIS-00177).",
    }

    G99_OUT_OF_RANGE {
        id: 21650, reaction: Warning, remedy_class: 1, body: Program,
        values: [Axis, Wrong, Upper],
        title: "G99 beyond the configured limit",
        cause: "`range_check_prog_soft_limits` (P-CHAN-00498) forbids widening the range, so \
            `kenngr.swe_pos` (P-AXIS-00178) applies.",
        remedy: "Program a limit inside the range.",
    }

    G99_BELOW_NEGATIVE {
        id: 21878, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Axis, Wrong, Lower],
        title: "Positive limit not above the negative one",
        cause: "G99 would leave the axis no range.",
        remedy: "Correct the value; under G91 it adds to `kenngr.swe_pos` (P-AXIS-00178).",
    }

    MOVE_WHILE_TRACKING {
        id: 50025, reaction: Feedhold, remedy_class: 6, body: Program,
        values: [Axis],
        title: "Axis is to move while it tracks",
        cause: "A block moves an axis whose control unit follow_up is in force.",
        remedy: "Clear follow_up before the axis moves.",
    }

    REFERENCE_LOST {
        id: 51082, reaction: StopAllAbruptly, remedy_class: 6, body: Empty,
        values: [Axis],
        title: "Axis is to move without its reference",
        cause: "`kenngr.prog_move_requires_homing` (P-AXIS-00277) is set, and the axis is not homed when \
            its block runs, as after clear_reference_position.",
        remedy: "Reset, and home the axis.",
    }

    ACTUAL_PAST_POSITIVE {
        id: 70021, reaction: BrakeAxis, remedy_class: 6, body: Controller,
        values: [Axis, Drive, Actual, Lower, Block],
        title: "Actual position beyond the positive limit",
        cause: "The measured position passed the positive software limit by more than \
            `kenngr.swe_toleranz` (P-AXIS-00179). Value 4 is that limit, although it is marked as a lower one.",
        remedy: "Reset and move back.",
    }

    ACTUAL_PAST_NEGATIVE {
        id: 70022, reaction: BrakeAxis, remedy_class: 6, body: Controller,
        values: [Axis, Drive, Actual, Lower, Block],
        title: "Actual position beyond the negative limit",
        cause: "The measured position passed the negative software limit by more than \
            `kenngr.swe_toleranz` (P-AXIS-00179).",
        remedy: "Reset and move back.",
    }

    WINDOW_MISSED {
        id: 70082, reaction: StopAxisAbruptly, remedy_class: 6, body: Controller,
        values: [Axis, Drive, Upper, Block, Actual],
        title: "Position window not reached in time",
        cause: "The lag was still above `getriebe[i].window` (P-AXIS-00236) when the time of \
            `getriebe[i].position_settling_time` (P-AXIS-00532) ran out.",
        remedy: "Look for friction or a faulty encoder, or allow a wider window or more time.",
    }

    TRACKED_TOO_FAR {
        id: 70091, reaction: StopAxisAbruptly, remedy_class: 6, body: Controller,
        values: [Axis, Drive, Block, Actual, Upper],
        title: "Too far from the setpoint after tracking",
        cause: "The position loop closed again during a job, after follow_up or a missing drive enable. \
            The axis then stood more than `kenngr.diff_pos_tracking` (P-AXIS-00056) from its setpoint.",
        remedy: "Stop the axis before you open its loop, or reset before you close it.",
    }

    REFERENCE_WHILE_ACTIVE {
        id: 70194, reaction: BrakeAxis, remedy_class: 6, body: Controller,
        values: [Axis],
        title: "Reference set during a job",
        cause: "set_reference_position rose while a program or manual mode was active.",
        remedy: "End the program or leave manual mode first.",
    }

    COMMAND_NEAR_LIMIT {
        id: 70195, reaction: BrakeAxis, remedy_class: 6, body: Controller,
        values: [Axis, Actual, Limit, Actual, Actual],
        title: "Too fast to stop before the limit",
        cause: "The setpoint could no longer brake at `getriebe[i].dynamik.a_emergency` (P-AXIS-00003) \
            before the software limit. This is checked with \
            `lr_param.check_pos_command_limit` (P-AXIS-00520) or \
            `lr_param.check_neg_command_limit` (P-AXIS-00521). The values are speed, setpoint, last braking \
            point and limit.",
        remedy: "Command less speed near the limit.",
    }

    LIMIT_POSITIVE {
        id: 120002, reaction: AbortProgram, remedy_class: 6, body: Program,
        values: [Axis, Wrong, Upper, Actual, Actual],
        title: "Positive software limit exceeded",
        cause: "Somewhere on the block's path the axis would pass its positive limit. Values 4 and 5 are \
            its start and target.",
        remedy: "Change the path or the offsets, or move the limit with `kenngr.swe_pos` (P-AXIS-00178) or \
            G99.",
    }

    LIMIT_NEGATIVE {
        id: 120003, reaction: AbortProgram, remedy_class: 6, body: Program,
        values: [Axis, Actual, Lower, Actual, Actual],
        title: "Negative software limit exceeded",
        cause: "Somewhere on the block's path the axis would pass its negative limit. Values 4 and 5 are \
            its start and target.",
        remedy: "Change the path or the offsets, or move the limit with `kenngr.swe_neg` (P-AXIS-00177) or \
            G98.",
    }
}
