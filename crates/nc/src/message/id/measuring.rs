//! Messages about measuring moves (G100) and their results.
//!
//! [`MessageDefinition`](crate::message::MessageDefinition) explains the fields of an entry.

use crate::message::definition::messages;

messages! {
    MEASURE_MISSING {
        id: 20024, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Axis was not measured",
        cause: "G101 needs the result of a measuring move of this axis.",
        remedy: "Measure with G100 first.",
    }

    MEASURE_TYPE {
        id: 20772, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Actual, Actual],
        title: "Does not fit the measuring type",
        cause: "Type 4 moves only main axes, and G106 needs type 3. The values are the G function and \
            the type.",
        remedy: "Change the block or the type (#MEAS MODE).",
    }

    MEASURE_OFFSET_MISSING {
        id: 20814, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Axis],
        title: "No measuring offset to remove",
        cause: "G102 names an axis that G101 did not shift.",
        remedy: "Leave the axis out.",
    }

    MEASURE_ON_ARC {
        id: 20954, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "Measuring on an arc",
        cause: "G100 moves in a straight line.",
        remedy: "Remove G02 or G03.",
    }

    MEASURE_PATH_EMPTY {
        id: 50067, reaction: Feedhold, remedy_class: 6, body: Program,
        title: "Measuring move has no length",
        cause: "The target of G100 is its start.",
        remedy: "Program a target away from the start.",
    }

    PROBE_ALREADY_ACTUATED {
        id: 50052, reaction: Feedhold, remedy_class: 6, body: Program,
        values: [Axis, Block, Actual],
        title: "Probe already actuated",
        cause: "The probing signal was active when the measuring move began.",
        remedy: "Move clear of the part, or check the signal and `kenngr.measure.edge` (P-AXIS-00518).",
    }

    PROBE_SILENT {
        id: 50057, reaction: StopAllAbruptly, remedy_class: 6, body: Program,
        values: [Axis],
        title: "Measuring move without a signal",
        cause: "The move reached its target and the measuring offset, and an axis got no signal. Under #CS \
            or #TRAFO every axis of the transformation needs one.",
        remedy: "Move the target further, or check the probe.",
    }

    NOT_A_MEASURING_AXIS {
        id: 50059, reaction: Feedhold, remedy_class: 6, body: Empty,
        values: [Axis],
        title: "Axis cannot measure",
        cause: "G100 moves an axis whose `kenngr.messachse` (P-AXIS-00118) is 0, or runs under a #CS or \
            #TRAFO that includes one.",
        remedy: "Set the parameter, or leave the axis out.",
    }

    TOO_MANY_MEASURING_AXES {
        id: 50061, reaction: Feedhold, remedy_class: 6, body: Program,
        values: [Actual, Upper, Actual],
        title: "Too many axes for the measuring type",
        cause: "Type 2 allows one axis, and type 4 three. The values are the axes programmed, the axes \
            allowed, and the type.",
        remedy: "Program fewer axes, or change the type (#MEAS MODE).",
    }

    PROBE_SILENT_AT_LIMIT {
        id: 50706, reaction: StopAllAbruptly, remedy_class: 6, body: Program,
        values: [Axis],
        title: "Measuring move reached the end of travel",
        cause: "`meas_soft_limit_move_path` (P-CHAN-00268) cut the move short at a software limit or an \
            area, and the probe did not trigger.",
        remedy: "Check the probe and the direction.",
    }

    FEED_LOWERED_FOR_STROKE {
        id: 120213, reaction: Warning, remedy_class: 1, body: Program,
        values: [Corrected, Axis],
        title: "Feed lowered for the probe's stroke",
        cause: "In measuring types 2 and 4 the axis must be able to brake within `kenngr.hub_messtaster` \
            (P-AXIS-00086). The move runs at the feed of value 1.",
        remedy: "Lower the feed, or give the probe's true stroke.",
    }

    PROBE_WITHOUT_STROKE {
        id: 120215, reaction: AbortProgram, remedy_class: 6, body: List,
        values: [Axis],
        title: "Probe without a stroke",
        cause: "Measuring types 2 and 4 need `kenngr.hub_messtaster` (P-AXIS-00086), and it is 0.",
        remedy: "Give the probe's stroke.",
    }

    MEASURE_WHILE_CONTOURING {
        id: 120652, reaction: AbortProgram, remedy_class: 6, body: Program,
        values: [Block, Actual],
        title: "Measuring move during contouring",
        cause: "G100 cannot run under G61 or G261.",
        remedy: "Switch contouring off with G260 first.",
    }

    MEASURE_STARTS_BEYOND_LIMIT {
        id: 120696, reaction: AbortProgram, remedy_class: 6, body: Program,
        values: [Axis, Actual, Lower, Upper],
        title: "Measuring move starts beyond a software limit",
        cause: "An axis that is to measure stands outside its software limits.",
        remedy: "Move it inside first.",
    }
}
