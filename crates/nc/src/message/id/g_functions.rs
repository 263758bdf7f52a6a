//! Messages about G functions: those that exclude each other, and the words that each one takes.
//!
//! [`MessageDefinition`](crate::message::MessageDefinition) explains the fields of an entry.

use crate::message::definition::messages;

messages! {
    DWELL_TWO_WAYS {
        id: 20013, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Dwell time given in two ways",
        cause: "G04 has a time, and the first axis has one too.",
        remedy: "Keep one.",
    }

    DWELL_ON_OTHER_AXIS {
        id: 20014, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Dwell time on the wrong axis",
        cause: "Only the word of the first axis can give the time of G04.",
        remedy: "Write G04 2, or G04 X2.",
    }

    G98_FORMAT {
        id: 20022, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Axis, Lower, Upper],
        title: "G98 out of range",
        cause: "The negative software limit lies beyond about 214 m from 0.",
        remedy: "Correct the value.",
    }

    G99_FORMAT {
        id: 20023, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Axis, Lower, Upper],
        title: "G99 out of range",
        cause: "The positive software limit lies beyond about 214 m from 0.",
        remedy: "Correct the value.",
    }

    MEASURE_OFFSET_ACTIVE {
        id: 20050, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Axis],
        title: "Measuring offset is still active",
        cause: "G100 measures an axis that G101 has shifted.",
        remedy: "Remove the offset with G102 first.",
    }

    AXES_MISSING {
        id: 20052, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "G function without its axes",
        cause: "G74, G100 and G351 must name at least one axis.",
        remedy: "Add the axis words.",
    }

    MIRROR_TWICE {
        id: 20112, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong],
        title: "Two mirroring functions",
        cause: "The block has more than one of G20 to G23 and G351.",
        remedy: "Keep one.",
    }

    CORNERS_TWICE {
        id: 20113, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong],
        title: "Two kinds of outer corner",
        cause: "The block has more than one of G25 and G26.",
        remedy: "Keep one.",
    }

    COMPENSATION_TWICE {
        id: 20114, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong],
        title: "Two radius compensations",
        cause: "The block has more than one of G40, G41 and G42.",
        remedy: "Keep one.",
    }

    TRANSITION_TWICE {
        id: 20117, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong],
        title: "Two block transitions",
        cause: "The block has more than one of G60, G359, G360, G61, G260 and G261. Only G61 and G260 can \
            share a block.",
        remedy: "Keep one.",
    }

    UNIT_TWICE {
        id: 20118, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong],
        title: "Two units",
        cause: "The block has more than one of G70 and G71.",
        remedy: "Keep one.",
    }

    FEED_MODE_TWICE {
        id: 20121, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong],
        title: "Two feed modes",
        cause: "G94 stands twice in the block.",
        remedy: "Keep one.",
    }

    MEASURE_TWICE {
        id: 20123, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong],
        title: "Two measuring functions",
        cause: "The block has more than one of G100, G101 and G102.",
        remedy: "Keep one.",
    }

    FEEDFORWARD_TWICE {
        id: 20125, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong],
        title: "Two feedforward functions",
        cause: "The block has more than one of G135 and G137.",
        remedy: "Keep one.",
    }

    APPROACH_TWICE {
        id: 20126, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong],
        title: "Two kinds of approach",
        cause: "The block has more than one of G138 and G139.",
        remedy: "Keep one.",
    }

    CENTRE_MODE_TWICE {
        id: 20127, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong],
        title: "Two kinds of centre",
        cause: "The block has more than one of G161 and G162.",
        remedy: "Keep one.",
    }

    CORRECTION_TWICE {
        id: 20128, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong],
        title: "Two centre corrections",
        cause: "The block has more than one of G164 and G165.",
        remedy: "Keep one.",
    }

    MANUAL_TWICE {
        id: 20129, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong],
        title: "Two manual-mode functions",
        cause: "The block has more than one of G200, G201 and G202.",
        remedy: "Keep one.",
    }

    G_VALUE_MISSING {
        id: 20147, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Actual],
        title: "G function without its =",
        cause: "The function takes a value after =, as in G159=7.",
        remedy: "Add = and the value.",
    }

    G159_FORMAT {
        id: 20582, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong, Lower, Upper],
        title: "G159 is negative",
        cause: "The group of zero offsets is below 0.",
        remedy: "Program a group from 0 on.",
    }

    G_UNDER_CS {
        id: 20663, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong],
        title: "G function under #CS or #ACS",
        cause: "G98 and G99 are not allowed while a coordinate system is on.",
        remedy: "Set the limits before #CS ON, or after #CS OFF.",
    }

    DWELL_WITH_AXES {
        id: 20685, reaction: Warning, remedy_class: 1, body: Program,
        values: [Axis],
        title: "Dwell with further axes",
        cause: "G04 takes its time from the first axis, and ignores the others.",
        remedy: "Remove their words.",
    }

    MIRROR_VALUE {
        id: 20860, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong],
        title: "Wrong value for G351",
        cause: "An axis word of G351 is -1 to mirror the axis, or 1 to end that.",
        remedy: "Correct the value.",
    }

    G_IN_ONE_PATH {
        id: 21593, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong, Actual],
        title: "G function in one of two paths",
        cause: "Only G00 to G03, G90, G91 and G163 can stand after a colon.",
        remedy: "Move it before the first colon.",
    }

    DWELL_TWICE {
        id: 21785, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Two dwells",
        cause: "G04 stands twice in the block.",
        remedy: "Keep one.",
    }

    DWELL_MISSING {
        id: 21786, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "G04 without a time",
        cause: "G04 takes the time in seconds.",
        remedy: "Write G04 2, or G04 X2.",
    }
}
