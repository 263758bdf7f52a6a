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

    PARAMETER_WITHOUT_VALUE {
        id: 20182, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Parameter without an assignment",
        cause: "A P parameter stands as a word, and no = follows it.",
        remedy: "Assign a value, or remove it.",
    }

    VARIABLE_WITHOUT_VALUE {
        id: 20194, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Variable without an assignment",
        cause: "A variable stands as a word, and no = follows it.",
        remedy: "Assign a value, or remove it.",
    }

    INDEX_FORMAT {
        id: 20197, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong, Lower, Upper],
        title: "Index is negative",
        cause: "The index of a variable is below 0.",
        remedy: "Correct the index.",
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
        values: [Wrong],
        title: "Division by 0",
        cause: "A divisor is 0.",
        remedy: "Guard the division.",
    }

    DIVIDING_ASSIGNMENT_BY_ZERO {
        id: 20574, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong],
        title: "Division by 0 in /=",
        cause: "The value after /= is 0.",
        remedy: "Test the divisor first.",
    }

    MACRO_NAME_NOT_CLOSED {
        id: 20613, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Macro name without closing quote",
        cause: "The block ends inside the name of a macro.",
        remedy: "Add the quote.",
    }

    MACRO_TEXT_NOT_CLOSED {
        id: 20615, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Macro text without closing quote",
        cause: "The block ends inside the text of a macro that it defines.",
        remedy: "Add the quote.",
    }

    MACRO_UNKNOWN {
        id: 20619, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Unknown macro",
        cause: "No macro has this name. Letter case counts.",
        remedy: "Define it first.",
    }

    STRING_NOT_CLOSED {
        id: 20790, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "String without closing quote",
        cause: "The block ends inside a string of an expression.",
        remedy: "Add the quote.",
    }

    VALUE_RANGE {
        id: 20842, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong, Lower, Upper],
        title: "Value out of range",
        cause: "The value does not fit the word, keyword or function that takes it.",
        remedy: "Correct the value.",
    }

    VARIABLE_RANGE {
        id: 20847, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong, Lower, Upper],
        title: "Value does not fit the variable",
        cause: "The value lies outside the range of the variable's type.",
        remedy: "Correct the value, or declare a larger type.",
    }

    INDEX_RANGE {
        id: 20906, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong, Upper],
        title: "Index out of range",
        cause: "The index lies outside the array. Arrays count from 0.",
        remedy: "Correct the index.",
    }

    DECLARATION_DENIED {
        id: 20908, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Variable cannot be declared",
        cause: "A V.A, V.G or V.E variable stands between #VAR and #ENDVAR.",
        remedy: "Declare only P parameters and V.L, V.CYC, V.P and V.S variables.",
    }

    VARIABLE_EXISTS {
        id: 20909, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong],
        title: "Variable declared twice",
        cause: "The variable exists already. V.S. variables outlive their program.",
        remedy: "Guard the declaration with EXIST.",
    }

    TOO_MANY_INITIAL_VALUES {
        id: 20912, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Too many values for an array",
        cause: "The declaration lists more values than the array has elements.",
        remedy: "Shorten the list, or enlarge the array.",
    }

    DELETE_DENIED {
        id: 20915, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Variable cannot be deleted",
        cause: "#DELETE names a V.A, V.G or V.E variable.",
        remedy: "Delete only what programs have created.",
    }

    PARAMETER_EXISTS {
        id: 20919, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong],
        title: "Parameter declared twice",
        cause: "The P parameter exists already.",
        remedy: "Remove one declaration.",
    }

    PARAMETER_ARRAY_UNKNOWN {
        id: 20921, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Parameter array not declared",
        cause: "A block assigns to an element of a P array that does not exist.",
        remedy: "Declare the array between #VAR and #ENDVAR.",
    }

    DELETE_UNKNOWN {
        id: 20932, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Actual],
        title: "Nothing to delete",
        cause: "#DELETE names a variable that does not exist.",
        remedy: "Correct the name.",
    }

    PARAMETER_UNKNOWN {
        id: 20934, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Parameter not assigned",
        cause: "A P parameter is read or deleted before it has a value.",
        remedy: "Assign it first.",
    }

    DIMENSION_ZERO {
        id: 20966, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Actual],
        title: "Array without elements",
        cause: "A dimension of the declaration is 0.",
        remedy: "Give each dimension a length of at least 1.",
    }

    BIT_OPERAND_RANGE {
        id: 20978, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong, Lower, Upper],
        title: "Operand of a bit operation out of range",
        cause: "Bit operations take numbers that fit into 32 bits without a sign.",
        remedy: "Correct the operand.",
    }

    FORMAT_FIELD {
        id: 21180, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Actual],
        title: "Bad field in a message",
        cause: "#MSG takes %d, %u, %f, %s and %%, with one value for each field.",
        remedy: "Correct the text or the values.",
    }

    INDEX_MISSING {
        id: 21216, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Array without its index",
        cause: "The variable is an array, and an index is missing.",
        remedy: "Give one index for each dimension.",
    }

    TRIGONOMETRY_RANGE {
        id: 21241, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong, Actual],
        title: "Trigonometric function not defined",
        cause: "The function has no result for this argument, as ASIN has none for 2.",
        remedy: "Guard the call.",
    }

    STRING_ASSIGNMENT {
        id: 21456, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Assignment not possible for a string",
        cause: "A string variable stands before -=, *= or /=.",
        remedy: "Use = or +=.",
    }

    STRING_EXPECTED {
        id: 21460, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "String expected",
        cause: "A number stands where a string is needed.",
        remedy: "Convert it, for example with INT_TO_STR.",
    }

    STRING_TOO_LONG {
        id: 21462, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong, Upper],
        title: "String too long for the variable",
        cause: "The string has more characters than the variable holds.",
        remedy: "Shorten the string, or declare a longer variable.",
    }

    INDEX_SURPLUS {
        id: 21768, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Index on a variable that is no array",
        cause: "The variable has more indices than dimensions.",
        remedy: "Remove the index, or declare an array.",
    }

    INITIAL_VALUES_WITHOUT_BRACKET {
        id: 21920, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Values of an array without brackets",
        cause: "No [ follows the = in the declaration of an array.",
        remedy: "Write the values as [1, 2, 3].",
    }
}
