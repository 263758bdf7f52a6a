//! Messages about single words, labels, loops and the functions of expressions.
//!
//! [`MessageDefinition`](crate::message::MessageDefinition) explains the fields of an entry.

use crate::message::definition::messages;

messages! {
    AXIS_LIST_ALONE {
        id: 20037, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "#ACHSE without manual mode",
        cause: "#ACHSE names the axes of G200, G201 or G202, and the block has none of these.",
        remedy: "Add the G function.",
    }

    VARIABLE_AXIS_UNKNOWN {
        id: 20092, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Variable of an unknown axis",
        cause: "The variable ends in an axis that the channel lacks.",
        remedy: "Correct the axis, or ask `EXIST[V.A.LOG_AX_NR.X]` first.",
    }

    G_NUMBER_RANGE {
        id: 20107, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong, Lower, Upper],
        title: "Negative G number",
        cause: "The number after G is below 0.",
        remedy: "Correct the number.",
    }

    PARAMETER_NUMBER_WRITTEN {
        id: 20183, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong, Lower, Upper],
        title: "P0 is written",
        cause: "P parameters count from 1.",
        remedy: "Use another number.",
    }

    RADIUS_INDEX {
        id: 20188, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong],
        title: "Bad radius index",
        cause: "Only R1 can stand before `=`.",
        remedy: "Write `R1=` or `R` for a radius, and use P parameters for values.",
    }

    FUNCTION_WITHOUT_BRACKET {
        id: 20387, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Function without [",
        cause: "No [ follows the name of a function.",
        remedy: "Put the argument in square brackets, as in SIN[45].",
    }

    FUNCTION_NOT_CLOSED {
        id: 20397, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Actual],
        title: "Function without ]",
        cause: "No ] follows the arguments of a function. The value is its name.",
        remedy: "Close the bracket.",
    }

    NEGATIVE_ROOT {
        id: 20398, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong],
        title: "Root of a negative number",
        cause: "The argument of SQRT is below 0.",
        remedy: "Guard the calculation.",
    }

    LOGARITHM_RANGE {
        id: 20399, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong],
        title: "Logarithm of 0 or less",
        cause: "The argument of LN or LOG is not above 0.",
        remedy: "Guard the calculation.",
    }

    AXIS_LISTED_TWICE {
        id: 20478, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Axis],
        title: "Axis twice in #ACHSE",
        cause: "The list of axes for manual mode names an axis twice.",
        remedy: "Remove one.",
    }

    ENDLESS_LOOP {
        id: 20852, reaction: Warning, remedy_class: 1, body: Program,
        title: "Endless $FOR loop",
        cause: "The step is 0, so the counter never reaches its end.",
        remedy: "Correct the step, or leave the loop with $BREAK or $GOTO.",
        reported_reaction: AbortProgram,
    }

    DELETE_ON_OTHER_LEVEL {
        id: 20933, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Variable of another program level",
        cause: "#DELETE names a V.L or V.CYC variable that a calling program has created.",
        remedy: "Delete it there.",
    }

    LABEL_AFTER_WORDS {
        id: 21187, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Label after other words",
        cause: "Only the block number can stand before a label such as `[NAME]`.",
        remedy: "Move the label to the start of the block.",
    }

    STRING_COUNT {
        id: 21472, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Actual, Actual, Wrong, Lower, Upper],
        title: "Bad number of characters",
        cause: "A string function takes a whole number of characters that is not negative.",
        remedy: "Correct the argument.",
    }

    STRING_POSITION {
        id: 21545, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Actual, Actual, Wrong, Lower, Upper],
        title: "Position outside the string",
        cause: "A string function is given a position that the string does not have.",
        remedy: "Correct it. Positions count from 1.",
    }
}
