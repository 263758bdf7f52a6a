//! Messages about a keyword that stands twice in a `#` command. Most commands have an ID of their own.
//!
//! [`MessageDefinition`](crate::message::MessageDefinition) explains the fields of an entry.

use crate::message::definition::messages;

messages! {
    HSC_TWICE {
        id: 21040, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Keyword twice in #HSC",
        cause: "A keyword of #HSC stands twice, or excludes another.",
        remedy: "Keep one.",
    }

    FEED_GROUP_TWICE {
        id: 21405, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Keyword twice in #FGROUP",
        cause: "A keyword of #FGROUP stands twice, or excludes another.",
        remedy: "Keep one.",
    }

    MEASURING_OPTION_TWICE {
        id: 21418, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Keyword twice in #MEAS",
        cause: "A keyword of #MEAS stands twice, or excludes another.",
        remedy: "Keep one.",
    }

    OVERRIDE_TWICE {
        id: 21420, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Keyword twice in #OVERRIDE",
        cause: "A keyword of #OVERRIDE stands twice, or excludes another.",
        remedy: "Keep one.",
    }

    CHANNEL_INIT_TWICE {
        id: 21507, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Keyword twice in #CHANNEL INIT",
        cause: "A keyword of #CHANNEL INIT stands twice, or excludes another.",
        remedy: "Keep one.",
    }

    EXPORT_TWICE {
        id: 21534, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Keyword twice in #EXPORT VE",
        cause: "A keyword of #EXPORT VE stands twice, or excludes another.",
        remedy: "Keep one.",
    }

    VECTOR_LIMIT_TWICE {
        id: 21547, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Keyword twice in #VECTOR LIMIT",
        cause: "A keyword of #VECTOR LIMIT stands twice, or excludes another.",
        remedy: "Keep one.",
    }

    CACHE_TWICE {
        id: 21561, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Keyword twice in #CACHE",
        cause: "A keyword of #CACHE stands twice, or excludes another.",
        remedy: "Keep one.",
    }

    SLOPE_TWICE {
        id: 21569, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Keyword twice in #SLOPE",
        cause: "A keyword of #SLOPE stands twice, or excludes another.",
        remedy: "Keep one.",
    }

    MESSAGE_WORD_TWICE {
        id: 21710, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Keyword twice in #MSG",
        cause: "A keyword of #MSG stands twice, or excludes another.",
        remedy: "Keep one.",
    }

    SINGLE_STEP_TWICE {
        id: 21743, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Keyword twice in #SINGLE STEP",
        cause: "A keyword of #SINGLE STEP stands twice, or excludes another.",
        remedy: "Keep one.",
    }

    EDGE_MACHINING_TWICE {
        id: 21752, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Keyword twice in #EDGE MACHINING",
        cause: "A keyword of #EDGE MACHINING stands twice, or excludes another.",
        remedy: "Keep one.",
    }

    DYNAMIC_WEIGHT_TWICE {
        id: 21780, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Keyword twice in #DYNAMIC WEIGHT",
        cause: "A keyword of #DYNAMIC WEIGHT stands twice, or excludes another.",
        remedy: "Keep one.",
    }

    STOP_MARK_TWICE {
        id: 21789, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Keyword twice in #STOP REVERSIBLE",
        cause: "A keyword of #STOP REVERSIBLE stands twice, or excludes another.",
        remedy: "Keep one.",
    }

    CHANNEL_SET_TWICE {
        id: 21822, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Keyword twice in #CHANNEL SET",
        cause: "A keyword of #CHANNEL SET stands twice, or excludes another.",
        remedy: "Keep one.",
    }

    FILE_NAME_TWICE {
        id: 21823, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong],
        title: "Keyword twice in #FILE NAME",
        cause: "A keyword of #FILE NAME stands twice, or excludes another.",
        remedy: "Keep one.",
    }

    KEYWORD_TWICE {
        id: 21887, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Keyword twice in a # command",
        cause: "A keyword of a # command stands twice, or excludes another.",
        remedy: "Keep one.",
    }

    LOOK_AHEAD_KEYWORD_TWICE {
        id: 22127, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Keyword twice in #LAH",
        cause: "A keyword of #LAH stands twice, or excludes another.",
        remedy: "Keep one.",
    }
}
