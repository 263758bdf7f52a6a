//! Messages about workspaces and protection areas.

use super::{Body, Entry, Meaning};

catalogue! {
    AREA_ID_FORMAT = 21286, 2/3, Program, [Wrong, Lower, Upper], "Area ID out of range",
        "The ID is negative, fractional or above 4294967295.", "Use a whole number from 1.";
    AREA_STILL_OPEN = 21287, 2/3, Program, [], "Area definition not finished",
        "A second BEGIN, or the end of the program, came before #CONTROL AREA END.",
        "Close each definition with #CONTROL AREA END.";
    AREA_NOT_OPEN = 21288, 1/1, Program, [], "END without a definition",
        "#CONTROL AREA END has no BEGIN before it, and is ignored.", "Add the BEGIN or remove the END.";
    AREA_MODE_MISSING = 21289, 2/3, Program, [], "Area is neither WORK nor PROT",
        "BEGIN lacks the keyword WORK or PROT.", "Add one of them.";
    AREA_TYPE_MISSING = 21290, 2/3, Program, [], "Area is neither POLY nor CIRC",
        "BEGIN lacks the keyword POLY or CIRC.", "Add one of them.";
    AREA_NO_EXCURSION = 21291, 2/3, Program, [Wrong, Wrong], "Area has no third dimension",
        "BEGIN has neither MIN_EXCUR nor MAX_EXCUR.", "Give at least one; the other counts as 0.";
    AREA_ID_ZERO = 21292, 2/3, Program, [Wrong], "Area ID is 0", "0 is no valid ID.", "Use an ID from 1.";
    AREA_ID_MISSING = 21293, 2/3, Program, [], "Area ID missing",
        "The command needs an ID, or ALL where that is allowed.", "Add ID=n in square brackets.";
    AREA_KEYWORD_TWICE = 21294, 2/3, Program, [], "Keyword given twice",
        "A keyword is repeated, or stands with its opposite.", "Keep one of the two.";
    AREA_G_FUNCTION = 21793, 2/3, Program, [Wrong], "G function not allowed in a definition",
        "An outline is programmed in absolute dimensions, with plain motion blocks.",
        "Use G90, and move the function out of the definition.";
    AREA_COMMAND = 21794, 2/3, Program, [], "# command not allowed in a definition",
        "Only #CONTROL AREA END may stand inside a definition.", "Move the command before BEGIN or after END.";
    AREA_THIRD_AXIS = 21797, 2/3, Program, [Axis, Upper], "More than two axes in an outline",
        "A block of the outline names an axis outside the base plane.",
        "Give the third dimension through MIN_EXCUR and MAX_EXCUR.";
    MANUAL_START_OUTSIDE = 50961, 6/6, Program, [Area, Actual, Wrong], "Manual mode starts outside the workspace",
        "P-CHAN-00442 is 0, and the TCP was outside the active workspaces when manual mode began.",
        "Put suppress_area_mon_manual_mode in force first, or set P-CHAN-00442 to 2.";
    MANUAL_START_PROTECTED = 50962, 6/6, Program, [Area, Actual, Wrong], "Manual mode starts in a protection area",
        "P-CHAN-00442 is 0, and the TCP was in an active protection area when manual mode began.",
        "Put suppress_area_mon_manual_mode in force first, or set P-CHAN-00442 to 2.";
    MANUAL_STOP_AT_AREA = 50964, 1/1, Empty, [Axis, Actual, Actual, Area, Actual], "Manual motion stopped by an area",
        "The axes came to rest before a boundary. Shown only with P-MANU-00014. Value 3 is the mask of the stopped axes; value 5 is 1 for a polygon and 2 for a circle.",
        "Move away from the boundary, or cross it with suppress_area_mon_manual_mode.";
    AREA_ACTIVE_OVERWRITE = 120473, 2/6, Program, [Area], "Active area cannot be redefined",
        "The ID belongs to an area that is switched on. The old definition stays.", "Switch the area off first.";
    AREA_TABLE_FULL = 120474, 2/6, Program, [Area, Limit, Actual], "Too many areas",
        "A channel stores 20 areas, across program end and reset.", "Free one with #CONTROL AREA CLEAR.";
    AREA_EXCURSION_REVERSED = 120475, 2/6, Program, [Area, Lower, Upper], "MIN_EXCUR is above MAX_EXCUR",
        "The two values are the wrong way round. One that is left out counts as 0.", "Correct the values.";
    POLYGON_OPEN = 120476, 2/6, Program, [Area, Expected, Actual], "Polygon not closed",
        "The last point differs from the first.", "End the outline on its first point.";
    POLYGON_CROSSES = 120477, 2/6, Program, [Area, Wrong], "Polygon crosses itself",
        "Two edges cross. Concave outlines are fine.", "List the corners in their order around the outline.";
    AREA_UNKNOWN = 120478, 2/6, Program, [Area], "No area with this ID",
        "The area was never defined, or has been cleared.", "Define it first, or correct the ID.";
    CIRCLE_FIRST_BLOCK = 120479, 2/6, Program, [Area, Expected, Wrong], "First block of a CIRC area is not linear",
        "The first block gives a point on the rim.", "Start with G00 or G01.";
    CIRCLE_SECOND_BLOCK = 120480, 2/6, Program, [Area], "Second block of a CIRC area is not circular",
        "The second block gives the circle.", "Use G02 or G03 with a centre.";
    CIRCLE_BLOCK_COUNT = 120481, 2/6, Program, [Area, Wrong], "CIRC area needs exactly two blocks",
        "The outline has fewer or more than one linear and one circular block.", "Program a rim point, then the circle.";
    CIRCLE_NOT_FULL = 120482, 2/6, Program, [Area, Start, Target], "CIRC area is no full circle",
        "The circle ends somewhere else than it starts.", "Leave the end point out.";
    POINT_PROTECTED = 120483, 6/6, Program, [Area, Actual], "Point in a protection area",
        "The start or target of a block, or the TCP at #CONTROL AREA ON, touches an active protection area.",
        "Move the point out of the area, or switch the area off.";
    POINT_OUTSIDE = 120484, 6/6, Program, [Actual, Target, Target], "Point outside the workspace",
        "The start or target of a block, or the TCP at #CONTROL AREA ON, lies in no active workspace. Value 1 is the mask of the axes; value 3 is the point under #CS.",
        "Keep the point inside a workspace; its boundary is allowed.";
    PATH_PROTECTED = 120485, 2/6, Program, [Area, Start, Target, Wrong], "Path enters a protection area",
        "Start and target are free, but the path between them touches an active protection area.",
        "Lead the path around or over the area.";
    PATH_OUTSIDE = 120486, 2/6, Program, [Area, Start, Target, Wrong], "Path leaves the workspace",
        "Start and target are inside, but the path between them leaves the active workspaces.",
        "Add points that keep the path inside, or a workspace that bridges the gap.";
    POLYGON_TOO_LONG = 120488, 2/6, Program, [Area, Limit, Wrong], "Too many polygon points",
        "An outline has at most 20 motion blocks, the start point included.", "Split the shape into several areas.";
    AREA_ACTIVE_CLEAR = 120499, 1/1, Program, [Area], "Active area cannot be cleared",
        "The area is switched on, and stays as it is.", "Switch the area off first.";
    AREA_PLANE_CHANGE = 120579, 2/6, Program, [Area], "Plane change in a definition",
        "G17, G18 or G19 changes the plane after the outline has begun.", "Select the plane before the first point.";
    PATH_PROTECTED_PCS = 120689, 6/6, Program, [Area, Start, Target, Wrong], "Path enters a protection area (PCS)",
        "Follows 120485 under #CS or #ACS, with the points in program coordinates.", "See 120485.";
    PATH_OUTSIDE_PCS = 120690, 6/6, Program, [Area, Start, Target, Wrong], "Path leaves the workspace (PCS)",
        "Follows 120486 under #CS or #ACS, with the points in program coordinates.", "See 120486.";
    POLYGON_NOT_LINEAR = 120691, 2/6, Program, [Area, Wrong], "Arc in a polygon",
        "A POLY outline takes G00 and G01 only.", "Use lines, or a separate CIRC area.";
    AREA_EXCURSION_IN_PLANE = 120734, 2/6, Program, [Area, Actual, Wrong], "Excursion axis lies in the base plane",
        "EXCUR_AX or EXCUR_AXNR names an axis of the outline.", "Name a third axis.";
    AREA_PLANE_INCOMPLETE = 120736, 2/6, Program, [Area, Wrong], "Base plane needs two axes",
        "The first block of an outline on additional axes names only one axis.", "Name both axes in the first block.";
    AREA_AXIS_ABSENT = 120741, 2/6, Program, [Area, Actual, Wrong], "Axis of an area is absent",
        "Monitoring needs three axes, and the channel lacks one of them.", "Add the axis to the channel.";
    CIRCLE_AXIS = 120743, 2/6, Program, [Area, Wrong, Expected], "CIRC area on an additional axis",
        "Cylinders are defined on main axes only.", "Use a polygon.";
    AREA_LEVELS_DIFFER = 120812, 2/6, Program, [Area, Expected, Actual], "Active areas differ in MONITOR_LVL",
        "All active areas must be monitored at the same level. In the values, 0 is MCS and 1 is IMCS.",
        "Give them one level, or switch the others off.";
}
