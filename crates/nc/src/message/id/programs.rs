//! Messages about finding, calling and ending programs.
//!
//! [`MessageDefinition`](crate::message::MessageDefinition) explains the fields of an entry.

use crate::message::definition::messages;

messages! {
    PERCENT_IN_MAIN {
        id: 20193, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "% inside a main program",
        cause: "A program name follows blocks of the main program.",
        remedy: "Put %L subprograms first, then the %name line.",
    }

    GLOBAL_CALLS_TOO_DEEP {
        id: 20360, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Limit],
        title: "Global calls nest too deeply",
        cause: "A global subprogram is called from the deepest level, most often by an endless recursion.",
        remedy: "End the recursion.",
    }

    PROGRAM_NOT_FOUND {
        id: 20368, reaction: AbortProgram, remedy_class: 6, body: Program,
        title: "Main program not found",
        cause: "The file is missing or unreadable, or holds no main program.",
        remedy: "Check the name and the search paths.",
    }

    GLOBAL_NOT_FOUND {
        id: 20369, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Global subprogram not found",
        cause: "The file is missing from the search paths, or unreadable.",
        remedy: "Check the name and the search paths.",
    }

    CALLS_TOO_DEEP {
        id: 20371, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Limit],
        title: "Calls nested too deeply",
        cause: "More than 50 program levels are open.",
        remedy: "Look for a recursion without an end.",
    }

    LOCAL_NOT_FOUND {
        id: 20373, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Local subprogram not found",
        cause: "The file has no %L program of this name before its main program.",
        remedy: "Correct the name, or call a file with L.",
    }

    RETURN_IN_MAIN {
        id: 20376, reaction: Warning, remedy_class: 1, body: Program,
        title: "M17 or M29 in a main program",
        cause: "There is nothing to return to, or fewer levels than JUMPS asks for. The main program goes \
            on.",
        remedy: "End a main program with M30.",
    }

    END_IN_SUBPROGRAM {
        id: 20377, reaction: Warning, remedy_class: 1, body: Program,
        title: "M02 or M30 in a subprogram",
        cause: "M02 and M30 end the whole program, not only the subprogram.",
        remedy: "Return with M17 or M29.",
    }

    END_MISSING {
        id: 21129, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "M02 or M30 missing",
        cause: "The main program runs to the end of its file.",
        remedy: "End it with M30.",
    }

    RETURN_MISSING {
        id: 21130, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "M17 or M29 missing",
        cause: "A global subprogram runs to the end of its file.",
        remedy: "End it with M17.",
    }

    SYSTEMS_ON_AT_END {
        id: 21247, reaction: Warning, remedy_class: 1, body: Program,
        title: "Program ends under #CS or #ACS",
        cause: "A coordinate system is still on, and the end switches it off.",
        remedy: "Program #CS OFF or #ACS OFF before the end.",
    }

    PERCENT_IN_GLOBAL {
        id: 21313, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "% inside a global subprogram",
        cause: "A program name follows blocks of a global subprogram.",
        remedy: "Put all %L subprograms first, and nothing but comments before the first %.",
    }

    WORDS_AFTER_CALL {
        id: 21542, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Words after a call",
        cause: "A subprogram call ends its block.",
        remedy: "Move the words before the call.",
    }

    CALLS_TWICE {
        id: 22008, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong],
        title: "Two calls in a block",
        cause: "The block has more than one of L, LL, a G function that calls a file, and an M06 that \
            does.",
        remedy: "Split the block.",
    }
}
