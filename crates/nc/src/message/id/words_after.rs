//! Messages about words that follow a `$` command in its block. Each command has an ID of its own.
//!
//! [`MessageDefinition`](crate::message::MessageDefinition) explains the fields of an entry.

use crate::message::definition::messages;

messages! {
    WORDS_AFTER_IF {
        id: 20212, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Words after $IF",
        cause: "The block goes on after $IF and its condition.",
        remedy: "Give the rest a line of its own.",
    }

    WORDS_AFTER_ELSE {
        id: 20215, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Words after $ELSE",
        cause: "The block goes on after $ELSE.",
        remedy: "Give the rest a line of its own.",
    }

    WORDS_AFTER_ELSEIF {
        id: 20217, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Words after $ELSEIF",
        cause: "The block goes on after $ELSEIF and its condition.",
        remedy: "Give the rest a line of its own.",
    }

    WORDS_AFTER_ENDIF {
        id: 20219, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Words after $ENDIF",
        cause: "The block goes on after $ENDIF.",
        remedy: "Give the rest a line of its own.",
    }

    WORDS_AFTER_SWITCH {
        id: 20220, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Words after $SWITCH",
        cause: "The block goes on after $SWITCH and its value.",
        remedy: "Give the rest a line of its own.",
    }

    WORDS_AFTER_CASE {
        id: 20222, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Words after $CASE",
        cause: "The block goes on after $CASE and its value.",
        remedy: "Give the rest a line of its own.",
    }

    WORDS_AFTER_DEFAULT {
        id: 20224, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Words after $DEFAULT",
        cause: "The block goes on after $DEFAULT.",
        remedy: "Give the rest a line of its own.",
    }

    WORDS_AFTER_ENDSWITCH {
        id: 20226, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Words after $ENDSWITCH",
        cause: "The block goes on after $ENDSWITCH.",
        remedy: "Give the rest a line of its own.",
    }

    WORDS_AFTER_FOR {
        id: 20230, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Words after $FOR",
        cause: "The block goes on after $FOR and its step.",
        remedy: "Give the rest a line of its own.",
    }

    WORDS_AFTER_ENDFOR {
        id: 20233, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Words after $ENDFOR",
        cause: "The block goes on after $ENDFOR.",
        remedy: "Give the rest a line of its own.",
    }

    WORDS_AFTER_WHILE {
        id: 20235, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Words after $WHILE",
        cause: "The block goes on after $WHILE and its condition.",
        remedy: "Give the rest a line of its own.",
    }

    WORDS_AFTER_ENDWHILE {
        id: 20238, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Words after $ENDWHILE",
        cause: "The block goes on after $ENDWHILE.",
        remedy: "Give the rest a line of its own.",
    }

    WORDS_AFTER_DO {
        id: 20239, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Words after $DO",
        cause: "The block goes on after $DO.",
        remedy: "Give the rest a line of its own.",
    }

    WORDS_AFTER_ENDDO {
        id: 20241, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Words after $ENDDO",
        cause: "The block goes on after $ENDDO and its condition.",
        remedy: "Give the rest a line of its own.",
    }

    WORDS_AFTER_BREAK {
        id: 20242, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Words after $BREAK",
        cause: "The block goes on after $BREAK.",
        remedy: "Give the rest a line of its own.",
    }

    WORDS_AFTER_CONTINUE {
        id: 20245, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Words after $CONTINUE",
        cause: "The block goes on after $CONTINUE.",
        remedy: "Give the rest a line of its own.",
    }

    WORDS_AFTER_REPEAT {
        id: 21468, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Words after $REPEAT",
        cause: "The block goes on after $REPEAT.",
        remedy: "Give the rest a line of its own.",
    }

    WORDS_AFTER_UNTIL {
        id: 21470, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Words after $UNTIL",
        cause: "The block goes on after $UNTIL and its condition.",
        remedy: "Give the rest a line of its own.",
    }
}
