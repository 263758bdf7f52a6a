//! Messages about zero offsets, coordinate systems and kinematic transformations.
//!
//! [`MessageDefinition`](crate::message::MessageDefinition) explains the fields of an entry.

use crate::message::definition::messages;

messages! {
    G159_RANGE {
        id: 20149, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong, Limit],
        title: "No such zero offset group",
        cause: "G159 takes a group from 0 to 96.",
        remedy: "Correct the number.",
    }

    TOO_FEW_AXES {
        id: 20658, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong, Actual],
        title: "Too few axes for the kinematic",
        cause: "The channel lacks an axis that the transformation moves.",
        remedy: "Check the channel's axes and their order.",
    }

    CS_SYNTAX {
        id: 20675, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Bad #CS or #ACS",
        cause: "The command takes an optional [id] and up to six values in square brackets.",
        remedy: "Correct it.",
    }

    KINEMATIC_ID_RANGE {
        id: 20686, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong, Lower, Upper],
        title: "Kinematic ID out of range",
        cause: "The ID is no whole number that fits into 16 bits.",
        remedy: "Correct the ID.",
    }

    KINEMATIC_WHILE_ACTIVE {
        id: 20687, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "#KIN ID under #TRAFO",
        cause: "The kinematic cannot change while its transformation is on.",
        remedy: "Program #TRAFO OFF first.",
    }

    MCS_ALREADY_ON {
        id: 20803, reaction: Warning, remedy_class: 1, body: Program,
        title: "#MCS is already on",
        cause: "Machine coordinates are in force already, so #MCS ON has no effect.",
        remedy: "Remove it.",
    }

    MCS_NOT_ON {
        id: 20804, reaction: Warning, remedy_class: 1, body: Program,
        title: "#MCS is not on",
        cause: "Machine coordinates are not in force, so #MCS OFF has no effect.",
        remedy: "Remove it.",
    }

    UNDER_MCS {
        id: 20805, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Not allowed under #MCS",
        cause: "Frames and transformations cannot change in machine coordinates.",
        remedy: "Program #MCS OFF first.",
    }

    CS_ID_RANGE {
        id: 20820, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong, Lower, Upper],
        title: "Coordinate system with the ID 0",
        cause: "The IDs of #CS and #ACS count from 1. The last value is how many can be stored.",
        remedy: "Use another ID.",
    }

    CS_UNDEFINED {
        id: 20821, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong],
        title: "Coordinate system not defined",
        cause: "No #CS or #ACS with this ID is stored.",
        remedy: "Define it first.",
    }

    CS_NOT_ON {
        id: 20824, reaction: Warning, remedy_class: 1, body: Program,
        title: "No coordinate system to switch off",
        cause: "No coordinate system is on, so the command has no effect.",
        remedy: "Remove it.",
    }

    CS_REDEFINED_WHILE_ACTIVE {
        id: 20825, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Active coordinate system defined anew",
        cause: "The #CS or #ACS with this ID is on.",
        remedy: "Switch it off first.",
    }

    CS_STACK_FULL {
        id: 20826, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Upper, Upper],
        title: "Too many linked coordinate systems",
        cause: "At most 10 coordinate systems can be linked.",
        remedy: "Switch one off.",
    }

    TOOL_KINEMATIC_WHILE_ACTIVE {
        id: 20990, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Actual, Actual],
        title: "Tool changes the active kinematic",
        cause: "The new tool names another kinematic than the one that is switched on.",
        remedy: "Write #TRAFO OFF before the D word.",
    }

    ROTATION_CANCELLED {
        id: 21143, reaction: Warning, remedy_class: 1, body: Program,
        title: "Plane change ends #ROTATION",
        cause: "The rotation applied to the old plane, so it is switched off.",
        remedy: "Program #ROTATION OFF before the plane change.",
    }

    CS_TOO_MANY_DEFINED {
        id: 21234, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong, Lower, Upper],
        title: "Too many coordinate systems defined",
        cause: "The controller stores 5 definitions of #CS, and 5 of #ACS.",
        remedy: "Use the ID of one that is no longer needed.",
    }

    KINEMATIC_UNKNOWN {
        id: 21630, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong],
        title: "Kinematic not configured",
        cause: "No `kin_step[i].trafo[i].id` (P-CHAN-00262) in the channel list has this number.",
        remedy: "Configure it, and select it with #KIN ID.",
    }
}
