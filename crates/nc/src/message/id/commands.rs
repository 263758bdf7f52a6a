//! Messages about the arguments of `#` commands.
//!
//! [`MessageDefinition`](crate::message::MessageDefinition) explains the fields of an entry.

use crate::message::definition::messages;

messages! {
    CONTOUR_VALUE_CORRECTED {
        id: 20044, reaction: Warning, remedy_class: 1, body: Program,
        values: [Wrong, Lower, Corrected, Actual],
        title: "Value of #CONTOUR MODE out of range",
        cause: "The value of a keyword is outside its range, so the nearest one inside applies.",
        remedy: "Correct the value.",
    }

    NEGATIVE_LIMIT_POSITIVE {
        id: 20493, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong],
        title: "Negative manual limit above 0",
        cause: "NEGATIVE of #MANUAL LIMITS is above 0.",
        remedy: "Correct the value.",
    }

    POSITIVE_LIMIT_NEGATIVE {
        id: 20495, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong],
        title: "Positive manual limit below 0",
        cause: "POSITIVE of #MANUAL LIMITS is below 0.",
        remedy: "Correct the value.",
    }

    MESSAGE_NOT_CLOSED {
        id: 20716, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Message not closed",
        cause: "A comma or a closing bracket must follow the text of a message.",
        remedy: "Correct the block.",
    }

    RECEIVER_UNKNOWN {
        id: 20718, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong, Expected, Expected, Expected],
        title: "Unknown receiver",
        cause: "A message goes to PLC, HMI, DIAG, ISG_DIAG_BED or EVENT_LOGGER.",
        remedy: "Correct the name.",
    }

    FIELD_COUNT {
        id: 20721, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Actual],
        title: "Fields and values differ in number",
        cause: "A message needs one value for each of its fields.",
        remedy: "Correct the text or the values.",
    }

    /// The diagnosis manual gives it the classes of an error. A controller's log shows it as a warning.
    MESSAGE_TOO_LONG {
        id: 20723, reaction: Warning, remedy_class: 1, body: Program,
        values: [Limit],
        title: "Message too long",
        cause: "With its fields filled in, the text has more than 120 characters. The rest is cut off.",
        remedy: "Shorten it.",
    }

    TOO_MANY_FIELDS {
        id: 20724, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Limit, Actual],
        title: "Too many values in a message",
        cause: "A message takes up to 10 values.",
        remedy: "Split it in two.",
    }

    MEASURING_TYPE_RANGE {
        id: 20773, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong, Lower, Upper],
        title: "Measuring type out of range",
        cause: "The measuring types run from 1 to 8.",
        remedy: "Correct the value.",
    }

    CS_VALUES_MISSING {
        id: 20822, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Coordinate system without values",
        cause: "#CS DEF or #ACS DEF lacks the shifts and angles.",
        remedy: "Add them in square brackets.",
    }

    COMMAND_INCOMPLETE {
        id: 21104, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong],
        title: "Incomplete command",
        cause: "A # command lacks a keyword that it needs; the message says which.",
        remedy: "Add it.",
    }

    ROTATION_SYNTAX {
        id: 21146, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Bad #ROTATION",
        cause: "A keyword of #ROTATION stands twice.",
        remedy: "Keep one.",
    }

    USER_ID_RANGE {
        id: 21171, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong, Lower, Upper, Lower, Upper],
        title: "ID of #ERROR out of range",
        cause: "A program's own IDs run from 1 to 1000, and those of cycles from 13000 to 19999.",
        remedy: "Correct the value.",
    }

    USER_CLASS_UNKNOWN {
        id: 21173, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong],
        title: "Unknown class of #ERROR",
        cause: "RC is 0, 2 or 7.",
        remedy: "Correct the value.",
    }

    KEYWORD_RANGE {
        id: 21296, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong, Lower, Upper],
        title: "Value of a keyword out of range",
        cause: "A value in a # command is outside its range; the message says which.",
        remedy: "Correct the value.",
    }

    ADDITION_NOT_LAST {
        id: 21509, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "#ADD is not last",
        cause: "Words follow #ADD in its block.",
        remedy: "Move #ADD to the end.",
    }

    MESSAGE_WORDS_CONFLICT {
        id: 21709, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Words of #MSG exclude each other",
        cause: "#MSG takes one mode and one receiver, and #MSG SAVE takes neither.",
        remedy: "Take the word out.",
    }

    ADDITION_WITH_MODE {
        id: 21744, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Words of #ADD exclude each other",
        cause: "#ADD takes one receiver and no mode, since it always goes with the motion.",
        remedy: "Take the word out.",
    }

    FILE_NAME_RANGE {
        id: 21833, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Actual, Wrong, Lower, Upper],
        title: "#FILE NAME names no cycle",
        cause: "Only G80 to G89 and G800 to G839 call files.",
        remedy: "Correct the number.",
    }

    DISTANCE_SECTION_OPEN {
        id: 22146, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "#DIST TO GO BEGIN without END",
        cause: "The section is still open at the next BEGIN, or at the end of the program.",
        remedy: "Add #DIST TO GO END.",
    }

    DISTANCE_SECTION_NOT_OPEN {
        id: 22147, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "#DIST TO GO END without BEGIN",
        cause: "No section is open.",
        remedy: "Add #DIST TO GO BEGIN.",
    }

    TOOL_DISTANCE_NEGATIVE {
        id: 22192, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong],
        title: "Negative tool life distance",
        cause: "DIST of #TOOL LIFE DEF is below 0.",
        remedy: "Correct the value.",
    }

    TOOL_TIME_NEGATIVE {
        id: 22193, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong],
        title: "Negative tool life time",
        cause: "TIME of #TOOL LIFE DEF is below 0.",
        remedy: "Correct the value.",
    }
}
