//! Messages about expressions, variables, P parameters and macros.
//!
//! [`MessageDefinition`](crate::message::MessageDefinition) explains the fields of an entry.

use crate::message::definition::messages;

messages! {
    READ_DENIED {
        id: 20097, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Variable cannot be read",
        cause: "The variable's access right is WRITE_ONLY.",
        remedy: "Change `var[i].access_rights` (P-EXTV-00006) in the list of external variables.",
    }

    WRITE_DENIED {
        id: 20100, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Variable cannot be written",
        cause: "The variable is read-only.",
        remedy: "Write to a variable of your own.",
    }

    EXPRESSION {
        id: 20392, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Bad expression",
        cause: "The expression is malformed, or has no finite result.",
        remedy: "Correct it. Grouping takes square brackets.",
    }

    VARIABLE_UNKNOWN {
        id: 20394, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Unknown variable",
        cause: "The variable was never declared or assigned.",
        remedy: "Correct the name, or declare it.",
    }

    DIVISION_BY_ZERO {
        id: 20396, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Division by 0",
        cause: "A divisor is 0.",
        remedy: "Guard the division.",
    }

    MACRO_UNKNOWN {
        id: 20619, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Unknown macro",
        cause: "No macro has this name. Letter case counts.",
        remedy: "Define it first.",
    }

    VALUE_RANGE {
        id: 20834, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong],
        title: "Value out of range",
        cause: "The value does not fit the word, keyword or variable that takes it.",
        remedy: "Correct the value.",
    }

    INDEX_RANGE {
        id: 20906, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Index out of range",
        cause: "The index lies outside the array. Arrays count from 0.",
        remedy: "Correct the index.",
    }

    VARIABLE_EXISTS {
        id: 20909, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Variable declared twice",
        cause: "The variable exists already. V.S. variables outlive their program.",
        remedy: "Guard the declaration with EXIST.",
    }

    PARAMETER_EXISTS {
        id: 20919, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Parameter declared twice",
        cause: "The P parameter exists already.",
        remedy: "Remove one declaration.",
    }

    DELETE_UNKNOWN {
        id: 20932, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Nothing to delete",
        cause: "#DELETE names a variable that does not exist.",
        remedy: "Correct the name.",
    }

    PARAMETER_UNKNOWN {
        id: 20934, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Parameter not assigned",
        cause: "A P parameter is read before it has a value.",
        remedy: "Assign it first.",
    }

    FORMAT_FIELD {
        id: 21180, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Bad field in a message",
        cause: "#MSG takes %d, %u, %f, %s and %%, with one value for each field.",
        remedy: "Correct the text or the values.",
    }
}
