//! Messages about motion that leaves a workspace or enters a protection area.
//!
//! [`MessageDefinition`](crate::message::MessageDefinition) explains the fields of an entry.

use crate::message::definition::messages;
use crate::message::reaction::ReactionClass;

/// Some violations that preparation finds report an abrupt stop, but hlisim lets the earlier blocks
/// run to their end. Otherwise the position at rest would depend on how far preparation was ahead.
const LIKE_ABORT_PROGRAM: &str = ReactionClass::AbortProgram.description();

messages! {
    MANUAL_STOP_IN_IMCS {
        id: 50784, reaction: Warning, remedy_class: 1, body: Program,
        values: [Axis, Actual, Lower, Upper],
        title: "Manual motion stopped by a workspace in the IMCS",
        cause: "The axes came to rest at the boundary of a workspace with MONITOR_LVL=IMCS. Shown only \
            with `move_limit_warning` (P-MANU-00014). The limits are the workspace's extent on the axis.",
        remedy: "Move back.",
    }

    MANUAL_START_OUTSIDE {
        id: 50961, reaction: StopAllAbruptly, remedy_class: 6, body: Program,
        values: [Area, Actual, Wrong],
        title: "Manual mode starts outside the workspace",
        cause: "`suppress_workspace_monitoring_manual_mode` (P-CHAN-00442) is 0, and the TCP was outside \
            the active workspaces when manual mode began.",
        remedy: "Put suppress_area_mon_manual_mode in force first, or set \
            `suppress_workspace_monitoring_manual_mode` (P-CHAN-00442) to 2.",
    }

    MANUAL_START_PROTECTED {
        id: 50962, reaction: StopAllAbruptly, remedy_class: 6, body: Program,
        values: [Area, Actual, Wrong],
        title: "Manual mode starts in a protection area",
        cause: "`suppress_workspace_monitoring_manual_mode` (P-CHAN-00442) is 0, and the TCP was in an \
            active protection area when manual mode began.",
        remedy: "Put suppress_area_mon_manual_mode in force first, or set \
            `suppress_workspace_monitoring_manual_mode` (P-CHAN-00442) to 2.",
    }

    MANUAL_STOP_AT_AREA {
        id: 50964, reaction: Warning, remedy_class: 1, body: Empty,
        values: [Axis, Actual, Actual, Area, Actual],
        title: "Manual motion stopped by an area",
        cause: "The axes came to rest before a boundary. Shown only with \
            `move_limit_warning` (P-MANU-00014). Value 3 is the mask of the stopped axes; value 5 is 1 for \
            a polygon and 2 for a circle.",
        remedy: "Move away from the boundary, or cross it with suppress_area_mon_manual_mode.",
    }

    POINT_PROTECTED {
        id: 120483, reaction: StopAllAbruptly, remedy_class: 6, body: Program,
        values: [Area, Actual, Start, Start],
        title: "Point in a protection area",
        cause: "The start or target of a block, or the TCP at #CONTROL AREA ON, touches an active \
            protection area. \
            Values 2 and 3 are the point, and value 4 is the point under #CS.",
        remedy: "Move the point out of the area, or switch the area off.",
        special_reaction: LIKE_ABORT_PROGRAM,
    }

    POINT_OUTSIDE {
        id: 120484, reaction: StopAllAbruptly, remedy_class: 6, body: Program,
        values: [Actual, Target, Target],
        title: "Point outside the workspace",
        cause: "The start or target of a block, or the TCP at #CONTROL AREA ON, lies in no active \
            workspace. Value 1 is the mask of the axes; value 3 is the point under #CS.",
        remedy: "Keep the point inside a workspace; its boundary is allowed.",
        special_reaction: LIKE_ABORT_PROGRAM,
    }

    PATH_PROTECTED {
        id: 120485, reaction: AbortProgram, remedy_class: 6, body: Program,
        values: [Area, Start, Target, Wrong],
        title: "Path enters a protection area",
        cause: "Start and target are free, but the path between them touches an active protection area.",
        remedy: "Lead the path around or over the area.",
    }

    PATH_OUTSIDE {
        id: 120486, reaction: AbortProgram, remedy_class: 6, body: Program,
        values: [Area, Start, Target, Wrong, Actual],
        title: "Path leaves the workspace",
        cause: "Start and target are inside, but the path between them leaves the active workspaces. \
            Values 4 and 5 are the point where it does.",
        remedy: "Add points that keep the path inside, or a workspace that bridges the gap.",
    }

    PATH_PROTECTED_PCS {
        id: 120689, reaction: StopAllAbruptly, remedy_class: 6, body: Program,
        values: [Area, Start, Target, Wrong, Wrong],
        title: "Path enters a protection area (PCS)",
        cause: "Follows 120485 under #CS or #ACS, with the points in program coordinates.",
        remedy: "Lead the path around or over the area.",
        special_reaction: LIKE_ABORT_PROGRAM,
    }

    PATH_OUTSIDE_PCS {
        id: 120690, reaction: StopAllAbruptly, remedy_class: 6, body: Program,
        values: [Area, Start, Target, Wrong, Wrong],
        title: "Path leaves the workspace (PCS)",
        cause: "Follows 120486 under #CS or #ACS, with the points in program coordinates.",
        remedy: "Add points that keep the path inside, or a workspace that bridges the gap.",
        special_reaction: LIKE_ABORT_PROGRAM,
    }
}
