//! Messages about tool radius compensation (G41, G42).
//!
//! [`MessageDefinition`](crate::message::MessageDefinition) explains the fields of an entry.

use crate::message::definition::messages;

messages! {
    MEASURE_UNDER_COMPENSATION {
        id: 20049, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Measuring under radius compensation",
        cause: "G100 cannot run under G41 or G42.",
        remedy: "Program G40 first.",
    }

    PLANE_UNDER_COMPENSATION {
        id: 20133, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong],
        title: "Plane change under radius compensation",
        cause: "G17, G18 or G19 changes the plane under G41 or G42.",
        remedy: "Program G40 first.",
    }

    UNDER_COMPENSATION {
        id: 20651, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Not allowed under radius compensation",
        cause: "The command needs the path to stop and be known, which G41 and G42 prevent.",
        remedy: "Program G40 and a linear block first.",
    }

    COMPENSATION_STARTS_ON_ARC {
        id: 90008, reaction: AbortProgram, remedy_class: 6, body: Program,
        title: "Radius compensation starts in an arc",
        cause: "The first move after G41 or G42 is circular.",
        remedy: "Approach with a linear block.",
    }

    COMPENSATION_ENDS_ON_ARC {
        id: 90013, reaction: AbortProgram, remedy_class: 6, body: Program,
        title: "Radius compensation ends in an arc",
        cause: "The first move after G40 is circular.",
        remedy: "Leave with a linear block.",
    }

    COMPENSATION_SIDE_ON_ARC {
        id: 90016, reaction: AbortProgram, remedy_class: 6, body: Program,
        title: "Compensation changes side in an arc",
        cause: "G41 and G42 may swap only in a linear block.",
        remedy: "Insert a line.",
    }

    TOOL_LARGER_THAN_ARC {
        id: 90017, reaction: AbortProgram, remedy_class: 6, body: Program,
        title: "Tool radius not below the arc's radius",
        cause: "The tool does not fit into the arc.",
        remedy: "Use a smaller tool or a wider arc.",
    }

    COMPENSATION_REVERSES_LINE {
        id: 90019, reaction: AbortProgram, remedy_class: 6, body: Program,
        title: "Tool does not fit along a line",
        cause: "The compensated line would run backwards and cut the contour.",
        remedy: "Use a smaller tool.",
    }

    COMPENSATION_REVERSES_ARC {
        id: 90038, reaction: AbortProgram, remedy_class: 6, body: Program,
        title: "Tool does not fit along an arc",
        cause: "The compensated arc would run backwards and cut the contour.",
        remedy: "Use a smaller tool.",
    }

    COMPENSATION_RADIUS_ON_ARC {
        id: 90047, reaction: AbortProgram, remedy_class: 6, body: Program,
        title: "Tool radius changes in an arc",
        cause: "The radius may change only in a linear block.",
        remedy: "Insert a line.",
    }

    COMPENSATION_AT_END {
        id: 90049, reaction: Warning, remedy_class: 1, body: Program,
        title: "Program ends under radius compensation",
        cause: "G40 and a linear block are missing, so the tool stays beside the contour.",
        remedy: "Add them before the end.",
    }

    COMPENSATION_NO_INTERSECTION {
        id: 90062, reaction: AbortProgram, remedy_class: 6, body: Program,
        title: "Compensated paths do not meet",
        cause: "The tool does not fit into an inner corner with an arc.",
        remedy: "Use a smaller tool.",
    }
}
