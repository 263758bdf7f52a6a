//! Messages about selecting a tool under the channel's tool parameters.
//!
//! [`MessageDefinition`](crate::message::MessageDefinition) explains the fields of an entry.

use crate::message::definition::messages;

messages! {
    TOOL_DISABLED {
        id: 20691, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Actual],
        title: "Tool record not valid",
        cause: "The tool list has this record, and does not mark it as valid.",
        remedy: "Set `wz[i].gueltig` (P-TOOL-00005) to 1.",
    }

    TOOL_TOO_SHORT {
        id: 21426, reaction: AbortProgram, remedy_class: 6, body: Program,
        values: [Wrong, Lower],
        title: "Tool is too short",
        cause: "Its length is below `tool.minimum_length` (P-CHAN-00156).",
        remedy: "Select another tool, or correct its record.",
    }

    TOOL_TOO_THIN {
        id: 21427, reaction: AbortProgram, remedy_class: 6, body: Program,
        values: [Wrong, Lower],
        title: "Tool's radius is too small",
        cause: "Its radius is below `tool.minimum_radius` (P-CHAN-00157).",
        remedy: "Select another tool, or correct its record.",
    }
}
