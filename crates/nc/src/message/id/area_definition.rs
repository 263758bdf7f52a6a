//! Messages about defining, switching and clearing workspaces and protection areas (`#CONTROL AREA`).
//!
//! [`MessageDefinition`](crate::message::MessageDefinition) explains the fields of an entry.

use crate::message::definition::messages;

messages! {
    AREA_ID_FORMAT {
        id: 21286, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong, Lower, Upper],
        title: "Area ID out of range",
        cause: "The ID is negative, fractional or above 4294967295.",
        remedy: "Use a whole number from 1.",
    }

    AREA_STILL_OPEN {
        id: 21287, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Area definition not finished",
        cause: "A second BEGIN, or the end of the program, came before #CONTROL AREA END.",
        remedy: "Close each definition with #CONTROL AREA END.",
    }

    AREA_NOT_OPEN {
        id: 21288, reaction: Warning, remedy_class: 1, body: Program,
        title: "END without a definition",
        cause: "#CONTROL AREA END has no BEGIN before it, and is ignored.",
        remedy: "Add the BEGIN or remove the END.",
    }

    AREA_MODE_MISSING {
        id: 21289, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Area is neither WORK nor PROT",
        cause: "BEGIN lacks the keyword WORK or PROT.",
        remedy: "Add one of them.",
    }

    AREA_TYPE_MISSING {
        id: 21290, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Area is neither POLY nor CIRC",
        cause: "BEGIN lacks the keyword POLY or CIRC.",
        remedy: "Add one of them.",
    }

    AREA_NO_EXCURSION {
        id: 21291, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong, Wrong],
        title: "Area has no third dimension",
        cause: "BEGIN has neither MIN_EXCUR nor MAX_EXCUR.",
        remedy: "Give at least one; the other counts as 0.",
    }

    AREA_ID_ZERO {
        id: 21292, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong],
        title: "Area ID is 0",
        cause: "0 is no valid ID.",
        remedy: "Use an ID from 1.",
    }

    AREA_ID_MISSING {
        id: 21293, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Area ID missing",
        cause: "The command needs an ID, or ALL where that is allowed.",
        remedy: "Add ID=n in square brackets.",
    }

    AREA_KEYWORD_TWICE {
        id: 21294, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Keyword given twice",
        cause: "A keyword is repeated, or stands with its opposite.",
        remedy: "Keep one of the two.",
    }

    AREA_G_FUNCTION {
        id: 21793, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong],
        title: "G function not allowed in a definition",
        cause: "An outline is programmed in absolute dimensions, with plain motion blocks.",
        remedy: "Use G90, and move the function out of the definition.",
    }

    AREA_COMMAND {
        id: 21794, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "# command not allowed in a definition",
        cause: "Only #CONTROL AREA END may stand inside a definition.",
        remedy: "Move the command before BEGIN or after END.",
    }

    AREA_THIRD_AXIS {
        id: 21797, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Axis, Upper],
        title: "More than two axes in an outline",
        cause: "A block of the outline names an axis outside the base plane.",
        remedy: "Give the third dimension through MIN_EXCUR and MAX_EXCUR.",
    }

    AREA_ACTIVE_OVERWRITE {
        id: 120473, reaction: AbortProgram, remedy_class: 6, body: Program,
        values: [Area],
        title: "Active area cannot be redefined",
        cause: "The ID belongs to an area that is switched on. The old definition stays.",
        remedy: "Switch the area off first.",
    }

    AREA_TABLE_FULL {
        id: 120474, reaction: AbortProgram, remedy_class: 6, body: Program,
        values: [Area, Limit, Actual],
        title: "Too many areas",
        cause: "A channel stores 20 areas, across program end and reset.",
        remedy: "Free one with #CONTROL AREA CLEAR.",
    }

    AREA_EXCURSION_REVERSED {
        id: 120475, reaction: AbortProgram, remedy_class: 6, body: Program,
        values: [Area, Lower, Upper],
        title: "MIN_EXCUR is above MAX_EXCUR",
        cause: "The two values are the wrong way round. One that is left out counts as 0.",
        remedy: "Correct the values.",
    }

    POLYGON_OPEN {
        id: 120476, reaction: AbortProgram, remedy_class: 6, body: Program,
        values: [Area, Expected, Actual],
        title: "Polygon not closed",
        cause: "The last point differs from the first.",
        remedy: "End the outline on its first point.",
    }

    POLYGON_CROSSES {
        id: 120477, reaction: AbortProgram, remedy_class: 6, body: Program,
        values: [Area, Wrong],
        title: "Polygon crosses itself",
        cause: "Two edges cross. Concave outlines are fine.",
        remedy: "List the corners in their order around the outline.",
    }

    AREA_UNKNOWN {
        id: 120478, reaction: AbortProgram, remedy_class: 6, body: Program,
        values: [Area],
        title: "No area with this ID",
        cause: "The area was never defined, or has been cleared.",
        remedy: "Define it first, or correct the ID.",
    }

    CIRCLE_FIRST_BLOCK {
        id: 120479, reaction: AbortProgram, remedy_class: 6, body: Program,
        values: [Area, Expected, Wrong],
        title: "First block of a CIRC area is not linear",
        cause: "The first block must be a linear move to a point on the rim.",
        remedy: "Start with G00 or G01.",
    }

    CIRCLE_SECOND_BLOCK {
        id: 120480, reaction: AbortProgram, remedy_class: 6, body: Program,
        values: [Area],
        title: "Second block of a CIRC area is not circular",
        cause: "The second block must be the circle itself.",
        remedy: "Use G02 or G03 with a centre.",
    }

    CIRCLE_BLOCK_COUNT {
        id: 120481, reaction: AbortProgram, remedy_class: 6, body: Program,
        values: [Area, Wrong],
        title: "CIRC area needs exactly two blocks",
        cause: "The outline has fewer or more than one linear and one circular block.",
        remedy: "Program a rim point, then the circle.",
    }

    CIRCLE_NOT_FULL {
        id: 120482, reaction: AbortProgram, remedy_class: 6, body: Program,
        values: [Area, Start, Target],
        title: "CIRC area is no full circle",
        cause: "The circle ends somewhere else than it starts.",
        remedy: "Leave the end point out.",
    }

    POLYGON_TOO_LONG {
        id: 120488, reaction: AbortProgram, remedy_class: 6, body: Program,
        values: [Area, Limit, Wrong],
        title: "Too many polygon points",
        cause: "An outline has at most 20 motion blocks, the start point included.",
        remedy: "Split the shape into several areas.",
    }

    AREA_ACTIVE_CLEAR {
        id: 120499, reaction: Warning, remedy_class: 1, body: Program,
        values: [Area],
        title: "Active area cannot be cleared",
        cause: "The area is switched on, and stays as it is.",
        remedy: "Switch the area off first.",
    }

    AREA_PLANE_CHANGE {
        id: 120579, reaction: AbortProgram, remedy_class: 6, body: Program,
        values: [Area],
        title: "Plane change in a definition",
        cause: "G17, G18 or G19 changes the plane after the outline has begun.",
        remedy: "Select the plane before the first point.",
    }

    POLYGON_NOT_LINEAR {
        id: 120691, reaction: AbortProgram, remedy_class: 6, body: Program,
        values: [Area, Wrong],
        title: "Arc in a polygon",
        cause: "A POLY outline takes G00 and G01 only.",
        remedy: "Use lines, or a separate CIRC area.",
    }

    AREA_EXCURSION_IN_PLANE {
        id: 120734, reaction: AbortProgram, remedy_class: 6, body: Program,
        values: [Actual, Actual, Wrong],
        title: "Excursion axis lies in the base plane",
        cause: "EXCUR_AX or EXCUR_AXNR names an axis of the outline. \
            Value 1 is the area's ID.",
        remedy: "Name a third axis.",
    }

    AREA_PLANE_INCOMPLETE {
        id: 120736, reaction: AbortProgram, remedy_class: 6, body: Program,
        values: [Actual, Wrong],
        title: "Base plane needs two axes",
        cause: "The first block of an outline on additional axes names only one axis. \
            Value 1 is the area's ID.",
        remedy: "Name both axes in the first block.",
    }

    AREA_AXIS_ABSENT {
        id: 120741, reaction: AbortProgram, remedy_class: 6, body: Program,
        values: [Actual, Actual, Wrong],
        title: "Axis of an area is absent",
        cause: "Monitoring needs three axes, and the channel lacks one of them. \
            Value 1 is the area's ID.",
        remedy: "Add the axis to the channel.",
    }

    CIRCLE_AXIS {
        id: 120743, reaction: AbortProgram, remedy_class: 6, body: Program,
        values: [Area, Wrong, Expected],
        title: "CIRC area on an additional axis",
        cause: "Cylinders are defined on main axes only.",
        remedy: "Use a polygon.",
    }

    AREA_LEVELS_DIFFER {
        id: 120812, reaction: AbortProgram, remedy_class: 6, body: Program,
        values: [Area, Expected, Actual],
        title: "Active areas differ in MONITOR_LVL",
        cause: "All active areas must be monitored at the same level. In the values, 0 is MCS and 1 is \
            IMCS.",
        remedy: "Give them one level, or switch the others off.",
    }
}
