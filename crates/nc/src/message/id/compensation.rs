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

    COMPENSATION_LACKS_AXIS {
        id: 20136, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Radius compensation without its axes",
        cause: "The channel lacks one of the two axes of the active plane.",
        remedy: "Select another plane.",
    }

    UNDER_COMPENSATION {
        id: 20651, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Not allowed under radius compensation",
        cause: "The command needs the path to stop and be known, which G41 and G42 prevent.",
        remedy: "Program G40 and a linear block first.",
    }

    COMPENSATION_ON_MODULO {
        id: 21555, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Axis],
        title: "Radius compensation on a modulo axis",
        cause: "One of the two axes of the active plane is a modulo axis.",
        remedy: "Select another plane, or correct `kenngr.achs_mode` (P-AXIS-00015).",
    }

    COMPENSATION_STARTS_ON_ARC {
        id: 90008, reaction: AbortProgram, remedy_class: 6, body: Program,
        values: [Block],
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

    COMPENSATION_ENDS_AT_ONCE {
        id: 90014, reaction: AbortProgram, remedy_class: 6, body: Program,
        title: "Direct exit right after a direct approach",
        cause: "Under G138, G40 cannot follow the first move after G41 or G42.",
        remedy: "Add a move, or leave under G139.",
    }

    COMPENSATION_SWAPS_AT_ONCE {
        id: 90015, reaction: AbortProgram, remedy_class: 6, body: Program,
        title: "Change of side right after a direct approach",
        cause: "G41 and G42 cannot swap right after a direct approach. An approach is direct under G138, \
            or if it does not move in the plane.",
        remedy: "Add a move before the change.",
    }

    COMPENSATION_SIDE_ON_ARC {
        id: 90016, reaction: AbortProgram, remedy_class: 6, body: Program,
        title: "Compensation changes side in an arc",
        cause: "G41 and G42 may swap only in a linear block.",
        remedy: "Insert a line.",
    }

    TOOL_LARGER_THAN_ARC {
        id: 90017, reaction: AbortProgram, remedy_class: 6, body: Program,
        values: [Actual, Actual, Actual, Lower],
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

    COMPENSATION_ARC_INSIDE_ARC {
        id: 90036, reaction: AbortProgram, remedy_class: 6, body: Program,
        values: [Actual, Upper],
        title: "Compensated arcs lie one inside the other",
        cause: "The tool does not fit into the inner corner between two arcs.",
        remedy: "Use a smaller tool.",
    }

    COMPENSATION_REVERSES_ARC {
        id: 90038, reaction: AbortProgram, remedy_class: 6, body: Program,
        values: [Actual, Upper],
        title: "Tool does not fit along an arc",
        cause: "The compensated arc would run backwards and cut the contour.",
        remedy: "Use a smaller tool.",
    }

    COMPENSATION_AT_END {
        id: 90049, reaction: Warning, remedy_class: 1, body: Program,
        title: "Program ends under radius compensation",
        cause: "G40 and a linear block are missing, so the tool stays beside the contour.",
        remedy: "Add them before the end.",
    }

    FLUSH_BEFORE_EXIT {
        id: 90050, reaction: AbortProgram, remedy_class: 6, body: Program,
        title: "Not allowed before the move after G40",
        cause: "The command needs the path to be known, and the tool is still beside the contour.",
        remedy: "Put a move between G40 and the command.",
    }

    COMPENSATION_LINE_MISSES_ARC {
        id: 90062, reaction: AbortProgram, remedy_class: 6, body: Program,
        title: "Compensated line misses the next arc",
        cause: "The tool does not fit into the inner corner from a line to an arc.",
        remedy: "Use a smaller tool.",
    }

    COMPENSATION_ARC_MISSES_LINE {
        id: 90063, reaction: AbortProgram, remedy_class: 6, body: Program,
        title: "Compensated arc misses the next line",
        cause: "The tool does not fit into the inner corner from an arc to a line.",
        remedy: "Use a smaller tool.",
    }

    TOOL_LARGER_THAN_CIRCLE {
        id: 90147, reaction: AbortProgram, remedy_class: 6, body: Program,
        values: [Actual, Actual, Actual, Lower],
        title: "Tool radius not below the full circle's radius",
        cause: "The tool does not fit into the circle.",
        remedy: "Use a smaller tool.",
    }

    COMPENSATION_ARCS_APART {
        id: 90194, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Actual, Actual, Actual],
        title: "Compensated arcs lie side by side",
        cause: "The tool does not fit into the inner corner between two arcs.",
        remedy: "Use a smaller tool.",
    }
}
