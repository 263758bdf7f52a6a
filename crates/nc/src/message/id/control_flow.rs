//! Messages about `$` control blocks, jumps, and conditional or commented parts of a program.
//!
//! [`MessageDefinition`](crate::message::MessageDefinition) explains the fields of an entry.

use crate::message::definition::messages;

messages! {
    CONTROL_NOT_ALONE {
        id: 20206, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "$ command shares its block",
        cause: "Only N and comments may stand before it.",
        remedy: "Give it a line of its own.",
    }

    NESTING_TOO_DEEP {
        id: 20211, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Limit],
        title: "Control blocks nested too deeply",
        cause: "More than 256 control blocks are open.",
        remedy: "Close each block that the program enters.",
    }

    ELSE_STRAY {
        id: 20214, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "$ELSE without $IF",
        cause: "No $IF is open here.",
        remedy: "Check the nesting.",
    }

    ELSEIF_STRAY {
        id: 20216, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "$ELSEIF without $IF",
        cause: "No $IF is open here.",
        remedy: "Check the nesting.",
    }

    ENDIF_STRAY {
        id: 20218, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "$ENDIF without $IF",
        cause: "No $IF is open here.",
        remedy: "Check the nesting.",
    }

    CASE_STRAY {
        id: 20221, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "$CASE without $SWITCH",
        cause: "No $SWITCH is open here.",
        remedy: "Check the nesting.",
    }

    DEFAULT_STRAY {
        id: 20223, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "$DEFAULT without $SWITCH",
        cause: "No $SWITCH is open here.",
        remedy: "Check the nesting.",
    }

    ENDSWITCH_STRAY {
        id: 20225, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "$ENDSWITCH without $SWITCH",
        cause: "No $SWITCH is open here.",
        remedy: "Check the nesting.",
    }

    COUNTER_UNKNOWN {
        id: 20227, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "No counter after $FOR",
        cause: "What follows $FOR is no parameter or variable.",
        remedy: "Count with a P parameter or a variable such as V.P.COUNT.",
    }

    COUNTER_WITHOUT_START {
        id: 20228, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "No = after the counter of $FOR",
        cause: "The counter is not given its first value.",
        remedy: "Write $FOR P1 = start, end, step.",
    }

    COUNTER_COMMA_MISSING {
        id: 20229, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Comma missing in $FOR",
        cause: "The start, the end and the step need commas between them.",
        remedy: "Write $FOR P1 = start, end, step.",
    }

    ENDFOR_STRAY {
        id: 20232, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "$ENDFOR without $FOR",
        cause: "No $FOR is open here.",
        remedy: "Check the nesting.",
    }

    ENDWHILE_STRAY {
        id: 20237, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "$ENDWHILE without $WHILE",
        cause: "No $WHILE is open here.",
        remedy: "Check the nesting.",
    }

    ENDDO_STRAY {
        id: 20240, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "$ENDDO without $DO",
        cause: "No $DO is open here.",
        remedy: "Check the nesting.",
    }

    BREAK_STRAY {
        id: 20243, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "$BREAK outside a loop",
        cause: "No loop or $SWITCH is open here.",
        remedy: "Remove it.",
    }

    CONTINUE_STRAY {
        id: 20244, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "$CONTINUE outside a loop",
        cause: "No loop is open here.",
        remedy: "Remove it.",
    }

    CONTROL_OPEN_AT_END {
        id: 20375, reaction: Warning, remedy_class: 1, body: Program,
        values: [Wrong, Actual, Expected],
        title: "Control block still open at the end",
        cause: "A program or subprogram ends in a branch or loop whose closing line is missing. The values \
            are the number of open blocks and the two keywords.",
        remedy: "Add the closing line, such as $ENDIF.",
    }

    WORDS_AFTER_COMMENT_BEGIN {
        id: 20566, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Words after #COMMENT BEGIN",
        cause: "The block goes on after #COMMENT BEGIN.",
        remedy: "Give the rest a line of its own.",
    }

    COMMENT_END_STRAY {
        id: 20567, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "#COMMENT END without BEGIN",
        cause: "No #COMMENT BEGIN is open.",
        remedy: "Remove the command, or add its BEGIN.",
    }

    COMMENT_OPEN {
        id: 20568, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "File ends in a comment block",
        cause: "#COMMENT BEGIN has no #COMMENT END.",
        remedy: "Close the comment.",
    }

    WORDS_AFTER_COMMENT_END {
        id: 20569, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Words after #COMMENT END",
        cause: "The block goes on after #COMMENT END.",
        remedy: "Give the rest a line of its own.",
    }

    CONDITIONAL_ELSE_STRAY {
        id: 20591, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "#ELSE without #IF",
        cause: "No #IF is open here.",
        remedy: "Check the nesting.",
    }

    CONDITIONAL_END_STRAY {
        id: 20592, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "#ENDIF without #IF",
        cause: "No #IF is open here.",
        remedy: "Check the nesting.",
    }

    LABEL_RANGE {
        id: 20834, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong, Lower, Upper],
        title: "Number of a label out of range",
        cause: "The block number before the colon is negative, or too large.",
        remedy: "Correct the number.",
    }

    LABEL_TWICE {
        id: 20836, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Label defined twice",
        cause: "A jump target stands twice in one program.",
        remedy: "Rename one.",
    }

    JUMP_LABEL_RANGE {
        id: 20838, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong, Lower, Upper],
        title: "Target of $GOTO out of range",
        cause: "The number after $GOTO N is negative, or too large.",
        remedy: "Correct the number.",
    }

    LABEL_MISSING {
        id: 20840, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Label not found",
        cause: "The program has no such jump target at this level.",
        remedy: "Write the target as N10: or [name].",
    }

    CONDITIONAL_OPEN {
        id: 21387, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "#IF without #ENDIF",
        cause: "The program ends inside a conditional part.",
        remedy: "Add #ENDIF.",
    }

    UNTIL_STRAY {
        id: 21469, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "$UNTIL without $REPEAT",
        cause: "No $REPEAT is open here.",
        remedy: "Check the nesting.",
    }

    JUMP_INTO_LOOP {
        id: 21480, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong],
        title: "Jump into a loop",
        cause: "The label lies inside a loop or $SWITCH that is not running.",
        remedy: "Jump to the line that opens it.",
    }

    CONTROL_OPEN_IN_LOCAL {
        id: 21500, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong, Actual, Expected],
        title: "Control block open at the end of a local subprogram",
        cause: "A control block that is skipped has no closing keyword.",
        remedy: "Add the keyword, such as $ENDIF.",
    }

    CONTROL_OPEN_IN_MAIN {
        id: 21501, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong, Actual, Expected],
        title: "Control block open at the end of the main program",
        cause: "A control block that is skipped has no closing keyword.",
        remedy: "Add the keyword, such as $ENDIF.",
    }

    CONTROL_OPEN_IN_GLOBAL {
        id: 21502, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong, Actual, Expected],
        title: "Control block open at the end of a global subprogram",
        cause: "A control block that is skipped has no closing keyword.",
        remedy: "Add the keyword, such as $ENDIF.",
    }
}
