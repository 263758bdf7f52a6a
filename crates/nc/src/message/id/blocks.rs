//! Messages about the words and `#` commands of a single block.
//!
//! [`MessageDefinition`](crate::message::MessageDefinition) explains the fields of an entry.

use crate::message::definition::messages;

messages! {
    USER_ERROR {
        id: 1000, reaction: AbortProgram, remedy_class: 2, body: Program,
        values: [Actual, Actual, Actual, Actual, Actual],
        title: "Raised by the program",
        cause: "#ERROR raises the IDs 1 to 1000, as a warning with RC=0 and as an error otherwise.",
        remedy: "See the program.",
    }

    G_WITHOUT_AXIS {
        id: 20003, reaction: Warning, remedy_class: 1, body: Program,
        values: [Actual],
        title: "G function without an axis",
        cause: "G60 or G61 stands in a block that moves nothing, or G92, G98, G99 or G101 names no axis.",
        remedy: "Add the axis words.",
    }

    FEED_MISSING {
        id: 20008, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "No feed",
        cause: "G01, G02, G03 or G100 needs a feed, also inside an area definition.",
        remedy: "Program F first.",
    }

    COORDINATE_OVERFLOW {
        id: 20011, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Axis, Lower, Upper, Wrong],
        title: "Coordinate out of range",
        cause: "A position lies beyond about 214 m from 0, which is the most that the interface can hold.",
        remedy: "Correct the value or the offsets.",
    }

    DWELL_NEGATIVE {
        id: 20017, reaction: Warning, remedy_class: 1, body: Program,
        values: [Wrong],
        title: "Negative dwell time",
        cause: "The dwell time is below 0, so the dwell is skipped.",
        remedy: "Program a time of 0 or more.",
    }

    N_TWICE {
        id: 20105, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Two block numbers",
        cause: "N stands twice in the block.",
        remedy: "Keep one.",
    }

    BLOCK_NUMBER_RANGE {
        id: 20106, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong, Lower, Upper],
        title: "Block number out of range",
        cause: "The number after N is negative, or too large.",
        remedy: "Correct the number.",
    }

    MOTION_TWICE {
        id: 20108, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong],
        title: "Two G functions of one group",
        cause: "The block has two G functions that exclude each other.",
        remedy: "Split the block.",
    }

    PLANE_TWICE {
        id: 20111, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong],
        title: "Two planes",
        cause: "The block has more than one of G17, G18 and G19.",
        remedy: "Keep one.",
    }

    OFFSET_TWICE {
        id: 20116, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong],
        title: "Two zero offsets",
        cause: "The block has more than one of G53 to G59 and G159.",
        remedy: "Keep one.",
    }

    DIMENSION_TWICE {
        id: 20120, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong],
        title: "G90 or G91 twice",
        cause: "A block takes only one of G90 and G91, unless `multi_dimension_in_block` (P-CHAN-00116) is \
            set.",
        remedy: "Split the block.",
    }

    G_UNKNOWN {
        id: 20131, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong],
        title: "Unknown G function",
        cause: "The controller has no such G function.",
        remedy: "Correct the number.",
    }

    M_UNKNOWN {
        id: 20157, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong],
        title: "Unknown M function",
        cause: "The channel list has no `m_synch[i]` (P-CHAN-00041) for this M function.",
        remedy: "Add the entry, as in --param 'm_synch[20]=MVS_SVS'.",
    }

    H_UNKNOWN {
        id: 20162, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong],
        title: "Unknown H function",
        cause: "The channel list has no `h_synch[i]` (P-CHAN-00027) for this H function.",
        remedy: "Add the entry, as in --param 'h_synch[20]=MVS_SVS'.",
    }

    D_UNKNOWN {
        id: 20172, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong, Limit],
        title: "Unknown tool record",
        cause: "The tool list has no record with this number.",
        remedy: "Add the tool to the tool list, with `wz[i].gueltig` (P-TOOL-00005) set to 1.",
    }

    F_TWICE {
        id: 20175, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Two feeds",
        cause: "F stands twice in the block.",
        remedy: "Keep one.",
    }

    FEED_NOT_POSITIVE {
        id: 20176, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong],
        title: "Feed is not positive",
        cause: "F is 0 or negative.",
        remedy: "Program a feed above 0.",
    }

    AXIS_TWICE {
        id: 20203, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Axis],
        title: "Axis programmed twice",
        cause: "The axis stands twice in the block.",
        remedy: "Keep one.",
    }

    COMMAND_NOT_ALONE {
        id: 20207, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "# command shares its block",
        cause: "Only N and comments may stand before it.",
        remedy: "Give it a line of its own.",
    }

    SYNTAX {
        id: 20209, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Unknown NC command",
        cause: "The block cannot be read; the message says where.",
        remedy: "Correct the block.",
    }

    AXIS_IN_COMMAND {
        id: 20381, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Unknown axis in a # command",
        cause: "The channel has no such axis.",
        remedy: "Correct the name or number.",
    }

    WORDS_AFTER_COMMAND {
        id: 20450, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong, Actual],
        title: "Words after a # command",
        cause: "The block goes on after the command and its arguments. The values are what follows and the \
            command.",
        remedy: "Give the rest a line of its own.",
    }

    COMMAND_UNKNOWN {
        id: 20509, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [State],
        title: "Unknown # command",
        cause: "The controller has no such command.",
        remedy: "Correct the name.",
    }

    AXIS_UNKNOWN {
        id: 20797, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Unknown axis or character",
        cause: "The channel has no axis of this name, or the character is not allowed.",
        remedy: "Correct the block. Axis names of several characters need =.",
    }

    MODULO_NEGATIVE {
        id: 20958, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Negative distance on a modulo axis",
        cause: "Under G91 the sign gives the direction, and the distance after it must not be negative.",
        remedy: "Write one sign for the direction, and a distance of 0 or more after it.",
    }

    AXIS_IN_WRONG_PATH {
        id: 21591, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Axis, Actual],
        title: "Axis in the wrong path",
        cause: "Path 1 has the first three axes, path 2 the next three.",
        remedy: "Move the word to its own part of the block.",
    }

    G_IN_TWO_PATHS {
        id: 21592, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong],
        title: "G function not allowed with two paths",
        cause: "Mirroring and contouring need a single path.",
        remedy: "Remove it.",
    }

    SKIP_LEVEL {
        id: 21655, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong, Lower, Upper],
        title: "No such skip level",
        cause: "Levels run from /1 to /10.",
        remedy: "Correct the level.",
    }
}
