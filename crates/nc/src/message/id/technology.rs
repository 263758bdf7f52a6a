//! Messages about M, H, T and D words.
//!
//! [`MessageDefinition`](crate::message::MessageDefinition) explains the fields of an entry.

use crate::message::definition::messages;

messages! {
    RADIUS_WRITTEN_WITH_D {
        id: 20083, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "D beside a write to the tool's radius",
        cause: "The block has a D word, and writes to V.G.WZ_AKT.R.",
        remedy: "Put the write into the next block.",
    }

    M_RANGE {
        id: 20154, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong, Limit, Limit],
        title: "M out of range",
        cause: "The number of an M function is negative, or above 65535.",
        remedy: "Correct the value.",
    }

    END_TWICE {
        id: 20158, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Actual],
        title: "Two ends in a block",
        cause: "The block has more than one of M02, M17, M29 and M30.",
        remedy: "Keep one.",
    }

    H_RANGE {
        id: 20161, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong, Limit, Limit],
        title: "H out of range",
        cause: "The number of an H function is negative, or above 65535.",
        remedy: "Correct the value.",
    }

    T_TWICE {
        id: 20165, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Two T words",
        cause: "T stands twice in the block.",
        remedy: "Keep one.",
    }

    T_RANGE {
        id: 20166, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong, Lower, Upper],
        title: "T out of range",
        cause: "The number after T is negative, or above 2147483647.",
        remedy: "Correct the value.",
    }

    D_TWICE {
        id: 20170, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Two D words",
        cause: "D stands twice in the block. With `einrechnen_mit_t` (P-CHAN-00014), T counts as a D word \
            too.",
        remedy: "Keep one.",
    }

    D_RANGE {
        id: 20171, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong, Lower, Upper],
        title: "D out of range",
        cause: "The number after D is negative, or does not fit into 32 bits.",
        remedy: "Correct the value.",
    }

    S_TWICE {
        id: 20181, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Two spindle speeds",
        cause: "S stands twice in the block.",
        remedy: "Keep one.",
    }

    LENGTH_WRITTEN_WITH_D {
        id: 20738, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "D beside a write to the tool's length",
        cause: "The block has a D word, and writes to V.G.WZ_AKT.L.",
        remedy: "Put the write into the next block.",
    }

    OFFSET_WRITTEN_WITH_D {
        id: 20739, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "D beside a write to the tool's offset",
        cause: "The block has a D word, and writes to V.G.WZ_AKT.V.",
        remedy: "Put the write into the next block.",
    }

    RADIUS_WRITTEN_TWICE {
        id: 20740, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Tool radius written twice",
        cause: "The block writes to the active tool's radius twice.",
        remedy: "Keep one assignment.",
    }

    LENGTH_WRITTEN_TWICE {
        id: 20741, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Tool length written twice",
        cause: "The block writes to the active tool's length twice.",
        remedy: "Keep one assignment.",
    }

    TECHNO_LIMIT {
        id: 20762, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Limit],
        title: "Too many M and H functions",
        cause: "A block takes up to 20 M and H functions together.",
        remedy: "Split the block.",
    }

    M_TWICE {
        id: 20765, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Actual],
        title: "M function twice",
        cause: "The same M function stands twice in the block.",
        remedy: "Keep one.",
    }

    H_TWICE {
        id: 20766, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Actual],
        title: "H function twice",
        cause: "The same H function stands twice in the block.",
        remedy: "Keep one.",
    }

    D_WITHOUT_TARGET {
        id: 21322, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "D in a block that cannot move",
        cause: "With `move_tool_offsets_directly` (P-CHAN-00100), D moves the axes. That cannot share a \
            block with a function such as G04, G74 or G92.",
        remedy: "Give D a block of its own.",
    }

    M_VALUE_RANGE {
        id: 21494, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong, Lower, Upper],
        title: "Value of an M function out of range",
        cause: "The value after = does not fit into 32 bits.",
        remedy: "Correct the value.",
    }

    H_VALUE_RANGE {
        id: 21495, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong, Lower, Upper],
        title: "Value of an H function out of range",
        cause: "The value after = does not fit into 32 bits.",
        remedy: "Correct the value.",
    }

    M_NEEDS_SPINDLE {
        id: 21548, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong, Wrong, Actual],
        title: "M function needs a spindle",
        cause: "The channel has no spindle for M03, M04, M05 or M19, and the function is not free for \
            other uses. The values are the number of spindles, `spindle_m_fct_free` (P-CHAN-00098) and the \
            function.",
        remedy: "Configure a spindle, or set that key and list the function in `m_synch[i]` (P-CHAN-00041).",
    }
}
