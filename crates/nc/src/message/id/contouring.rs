//! Messages about polynomial contouring (G61, G261).
//!
//! [`MessageDefinition`](crate::message::MessageDefinition) explains the fields of an entry.

use crate::message::definition::messages;

messages! {
    CS_UNDER_CONTOURING {
        id: 120204, reaction: AbortProgram, remedy_class: 6, body: Program,
        title: "Coordinate system changes during contouring",
        cause: "#CS and #ACS cannot be switched under G261, or right after a block with G61.",
        remedy: "Program G260 first.",
    }

    CONTOURING_AT_END {
        id: 120206, reaction: Warning, remedy_class: 1, body: Program,
        values: [Actual],
        title: "Program ends during contouring",
        cause: "G261 is still on, or the last move has G61, so its corner has no second block.",
        remedy: "Program G260 before the end.",
        reported_reaction: AbortProgram,
    }

    TRAFO_UNDER_CONTOURING {
        id: 120294, reaction: AbortProgram, remedy_class: 6, body: Program,
        title: "Transformation changes during contouring",
        cause: "#TRAFO cannot be switched under G261, or right after a block with G61.",
        remedy: "Program G260 first.",
    }
}
