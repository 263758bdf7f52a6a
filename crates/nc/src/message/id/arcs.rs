//! Messages about circular moves.
//!
//! [`MessageDefinition`](crate::message::MessageDefinition) explains the fields of an entry.

use crate::message::definition::messages;

messages! {
    ARC_LACKS_AXIS {
        id: 20010, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Arc without its axes",
        cause: "The channel lacks one of the two axes of the active plane.",
        remedy: "Select another plane.",
    }

    CENTRE_RANGE {
        id: 20020, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Axis, Upper, Lower, Wrong],
        title: "Centre out of range",
        cause: "I, J or K is beyond the largest radius of 1000 km.",
        remedy: "Correct the value.",
    }

    RADIUS_TOO_SMALL {
        id: 20033, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong, Actual, Actual, Actual, Actual],
        title: "Radius too small",
        cause: "Start and target are further apart than the diameter.",
        remedy: "Correct R or the target.",
    }

    FULL_CIRCLE_BY_RADIUS {
        id: 20034, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Full circle by radius",
        cause: "Start and target are the same, so R leaves the centre open.",
        remedy: "Give the centre with I, J or K.",
    }

    CENTRE_OFF {
        id: 20035, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Actual, Limit],
        title: "Centre does not fit",
        cause: "The centre would have to move by more than both `mittelpkt_diff` (P-CHAN-00059) and \
            `mittelpkt_faktor` (P-CHAN-00060) allow.",
        remedy: "Correct I, J and K, and check G161 against G162.",
    }

    RADIUS_ZERO {
        id: 20036, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Radius is 0",
        cause: "The arc has neither a centre away from its start nor a radius.",
        remedy: "Program I, J, K or R.",
    }

    CENTRE_IN_LINE {
        id: 20048, reaction: Warning, remedy_class: 1, body: Program,
        title: "Centre in a linear block",
        cause: "I, J and K are ignored under G00 and G01.",
        remedy: "Remove them, or program G02 or G03.",
    }

    RADIUS_RANGE {
        id: 20054, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Axis, Upper, Lower, Wrong],
        title: "Radius out of range",
        cause: "R is beyond the largest radius of 1000 km.",
        remedy: "Correct the value, or program a line.",
    }

    CENTRE_TWICE {
        id: 20205, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Centre programmed twice",
        cause: "I, J or K stands twice in the block.",
        remedy: "Keep one.",
    }

    CENTRE_OF_MISSING_AXIS {
        id: 20758, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Centre of a missing axis",
        cause: "I, J or K belongs to a main axis that the channel lacks.",
        remedy: "Remove the word, or select another plane.",
    }

    FULL_CIRCLE_TOO_LARGE {
        id: 21319, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Full circle too large",
        cause: "A full circle with a radius above 214 m leaves the range of coordinates.",
        remedy: "Correct the centre, or program a part of the circle.",
    }

    HELIX_WITHOUT_RISE {
        id: 21348, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Start, Target],
        title: "Pitch without a rise",
        cause: "The centre word of the plane's third axis is the pitch of a helix, and that axis does not \
            move.",
        remedy: "Add the third axis's target, or remove the pitch.",
        reported_reaction: Warning,
    }

    RADII_DIFFER {
        id: 21758, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong, Upper, Actual, Actual],
        title: "Start and end radius differ",
        cause: "Under G164 the radii differ by more than `max_radius_diff_circle` (P-CHAN-00171) and \
            `max_proz_radius_diff_circle` (P-CHAN-00172) allow.",
        remedy: "Correct the arc, or program G165.",
    }

    RADIUS_AND_CENTRE {
        id: 22159, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Radius and centre together",
        cause: "An arc takes R, or I, J and K.",
        remedy: "Keep one form.",
    }
}
