//! hlisim's own messages, which the controller does not have.
//!
//! [`MessageDefinition`](crate::message::MessageDefinition) explains the fields of an entry.

use crate::message::definition::messages;

messages! {
    /// A remark in the log. It has no ID and never reaches the PLC.
    NOTICE {
        id: 0, reaction: Notice, remedy_class: 0, body: Empty,
        title: "Notice",
        cause: "",
        remedy: "",
    }

    /// A remark that a result may rest on something that hlisim does not model. Like a notice, it has
    /// no ID and never reaches the PLC. `--strict` turns it into a failure.
    CAVEAT {
        id: 0, reaction: Notice, remedy_class: 0, body: Empty,
        title: "Caveat",
        cause: "",
        remedy: "",
    }

    NOT_MODELLED {
        id: 990001, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Not modelled by hlisim",
        cause: "The program uses something that the controller has and hlisim lacks, and that could change \
            a position or a result. This ID is hlisim's own.",
        remedy: "Leave it out of the test. docs/nc.md lists what is modelled.",
    }

    OWN_LIMIT {
        id: 990002, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "A limit of hlisim is reached",
        cause: "The program is larger, deeper or longer-running than docs/limits.md allows. This ID is \
            hlisim's own.",
        remedy: "Look for an endless loop or recursion; for `check`, raise --max-blocks.",
    }
}
