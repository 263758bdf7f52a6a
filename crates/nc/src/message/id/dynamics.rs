//! Messages about the G functions and `#` commands that bear on dynamics.
//!
//! [`MessageDefinition`](crate::message::MessageDefinition) explains the fields of an entry.

use crate::message::definition::messages;

messages! {
    AXIS_RAMP_TIME_NEGATIVE {
        id: 20025, reaction: Warning, remedy_class: 3, body: Program,
        values: [Axis, Wrong, Limit],
        title: "Negative weight of an axis's ramp time",
        cause: "The weight of G132 or G338 is below 0, so 100 % applies.",
        remedy: "Program 0 or more.",
    }

    FEEDFORWARD_WEIGHT_NEGATIVE {
        id: 20028, reaction: Warning, remedy_class: 3, body: Program,
        values: [Axis, Wrong, Limit],
        title: "Negative weight of feedforward",
        cause: "The weight of G136 is below 0, so 100 % applies.",
        remedy: "Program 0 or more.",
    }

    GEAR_INVALID {
        id: 20029, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong, Limit, Axis],
        title: "Invalid gear",
        cause: "G112 takes a gear from 1 to 65535.",
        remedy: "Correct the value.",
    }

    FEED_RAMP_TWICE {
        id: 20109, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong],
        title: "Two kinds of feed change",
        cause: "A block takes only one of G08, G193 and G293.",
        remedy: "Keep one.",
    }

    FEED_ADAPTATION_TWICE {
        id: 20110, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong],
        title: "Two kinds of feed adaptation",
        cause: "A block takes only one of G10 and G11.",
        remedy: "Keep one.",
    }

    SPINDLE_SPEED_TWICE {
        id: 20122, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong],
        title: "Two meanings of the S word",
        cause: "A block takes only one of G96 and G97.",
        remedy: "Keep one.",
    }

    LOOK_AHEAD_TWICE {
        id: 20124, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong],
        title: "Two modes of the look-ahead",
        cause: "A block takes only one of G115, G116 and G117.",
        remedy: "Keep one.",
    }

    LOOK_AHEAD_MODE_UNKNOWN {
        id: 20151, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong],
        title: "Unknown mode of the look-ahead",
        cause: "G115 takes a value from 0 to 14.",
        remedy: "Correct the value.",
    }

    NO_FACE_TURNING_AXIS {
        id: 20634, reaction: AbortProgram, remedy_class: 3, body: Program,
        title: "No face turning axis",
        cause: "G96 needs an axis in the active plane that has the bit 0x40 in `kenngr.achs_mode` \
            (P-AXIS-00015).",
        remedy: "Select the plane of that axis, or mark it in its list.",
    }

    AXIS_ACCELERATION_NEGATIVE {
        id: 20648, reaction: Warning, remedy_class: 3, body: Program,
        values: [Axis, Wrong, Limit],
        title: "Negative weight of an axis's acceleration",
        cause: "The weight of G130, G230 or G333 is below 0, so 100 % applies.",
        remedy: "Program 0 or more.",
    }

    ACCELERATION_WEIGHT_NEGATIVE {
        id: 20650, reaction: Warning, remedy_class: 1, body: Program,
        values: [Wrong, Corrected],
        title: "Negative weight of acceleration",
        cause: "The weight of G131, G231 or G334 is below 0, so 100 % applies.",
        remedy: "Program 0 or more.",
    }

    CORNER_DECELERATION_TWICE {
        id: 20794, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong],
        title: "Corner deceleration twice",
        cause: "A block takes only one of G12 and G13.",
        remedy: "Keep one.",
    }

    CORNER_PARAMETERS_MISSING {
        id: 20795, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Actual],
        title: "G13 without parameters",
        cause: "The program has had no #CORNER PARAM before G13.",
        remedy: "Add it.",
    }

    FULL_OVERRIDE_TWICE {
        id: 20846, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong],
        title: "G166 twice",
        cause: "G166 stands twice in the block.",
        remedy: "Keep one.",
    }

    LEAST_RADIUS_NEGATIVE {
        id: 20963, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Actual],
        title: "Negative radius in #TANGFEED",
        cause: "RMIN is below 0.",
        remedy: "Correct the value.",
    }

    DECELERATION_TWICE {
        id: 20977, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong],
        title: "Two kinds of deceleration",
        cause: "A block takes only one of G09, G900 and G901.",
        remedy: "Keep one.",
    }

    RAMP_TIME_WEIGHT_NEGATIVE {
        id: 20999, reaction: Warning, remedy_class: 1, body: Program,
        values: [Wrong, Corrected],
        title: "Negative weight of ramp time",
        cause: "The weight of G133, G134, G233 or G339 is below 0, so 100 % applies.",
        remedy: "Program 0 or more.",
    }

    HSC_MODE_INVALID {
        id: 21041, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong],
        title: "Unknown mode of #HSC",
        cause: "OPMODE is 1 or 2.",
        remedy: "Correct the value.",
    }

    VECTOR_SPEED_NOT_POSITIVE {
        id: 21205, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong],
        title: "Path speed limit not above 0",
        cause: "VEL of #VECTOR LIMIT, or its default `vector.velocity` (P-CHAN-00090), is 0 or less.",
        remedy: "Correct the value.",
    }

    VECTOR_ACCELERATION_NOT_POSITIVE {
        id: 21206, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong],
        title: "Path acceleration limit not above 0",
        cause: "ACC or RADIAL_ACC of #VECTOR LIMIT, or its default in the channel list, is 0 or less.",
        remedy: "Correct the value.",
    }

    NO_FEED_AXES {
        id: 21209, reaction: Warning, remedy_class: 1, body: Program,
        title: "No feed axes configured",
        cause: "#FGROUP without axes returns to those of the channel list, which marks none. The main axes \
            become the feed axes.",
        remedy: "Name the axes in #FGROUP, or set `gruppe[0].achse[i].default_feed_axis` (P-CHAN-00011).",
    }

    CORNER_SPEED_NEGATIVE {
        id: 21350, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong],
        title: "Negative speed in #TRANSVELMIN",
        cause: "The least speed in corners is below 0.",
        remedy: "Correct the value.",
    }

    SPEED_WEIGHT_NEGATIVE {
        id: 21400, reaction: Warning, remedy_class: 1, body: Program,
        values: [Wrong, Corrected],
        title: "Negative weight of speed",
        cause: "The weight of G127, G128 or G129 is below 0, so 100 % applies.",
        remedy: "Program 0 or more.",
    }

    OVERRIDE_RANGE {
        id: 21419, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong, Lower, Upper],
        title: "Programmed override out of range",
        cause: "#OVERRIDE takes 0.1 % to 200 %.",
        remedy: "Correct the value.",
    }

    VECTOR_DECELERATION_NOT_POSITIVE {
        id: 21546, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong],
        title: "Path deceleration limit not above 0",
        cause: "DEC of #VECTOR LIMIT, or its default `vector.deceleration` (P-CHAN-00208), is 0 or less.",
        remedy: "Correct the value.",
    }

    SLOPE_TYPE_UNKNOWN {
        id: 21629, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong],
        title: "Unknown acceleration profile",
        cause: "TYPE of #SLOPE is STEP, TRAPEZ, SIN2 or HSC.",
        remedy: "Correct the name.",
    }

    FEED_FACTOR_RANGE {
        id: 21987, reaction: AbortProgram, remedy_class: 7, body: Program,
        values: [Wrong, Lower, Upper],
        title: "Feed factor out of range",
        cause: "#FF takes 0.1 % to 1000000 %.",
        remedy: "Correct the value.",
    }

    DAMPING_RANGE {
        id: 22066, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Actual, Lower, Upper],
        title: "Damping out of range",
        cause: "DAMPING of #VIB GUARD takes 0 to 1.",
        remedy: "Correct the value.",
    }

    PRODUCTIVITY_RANGE {
        id: 22126, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong, Lower, Upper],
        title: "Productivity factor out of range",
        cause: "PROD_FACT of #LAH takes more than 0 %, and up to 100 %.",
        remedy: "Correct the value.",
    }

    ACCELERATION_WEIGHT_TWICE {
        id: 22179, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong],
        title: "Two weights of acceleration",
        cause: "A block takes only one of G130, G131, G230, G231, G333 and G334.",
        remedy: "Keep one.",
    }

    RAMP_TIME_WEIGHT_TWICE {
        id: 22180, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong],
        title: "Two weights of ramp time",
        cause: "A block takes only one of G132, G133, G134, G233, G338 and G339.",
        remedy: "Keep one.",
    }

    SPEED_WEIGHT_TWICE {
        id: 22182, reaction: AbortProgram, remedy_class: 3, body: Program,
        values: [Wrong],
        title: "Two weights of top speed",
        cause: "A block takes only one of G127 and G128.",
        remedy: "Keep one.",
    }

    HSC_METHOD_WHILE_ON {
        id: 120378, reaction: AbortProgram, remedy_class: 6, body: Program,
        title: "Method of #HSC changed while it is on",
        cause: "BSPLINE, SURFACE or OPMODE selects another method under #HSC ON.",
        remedy: "Program #HSC OFF first.",
    }

    HSC_CONTOUR_ERROR {
        id: 120379, reaction: AbortProgram, remedy_class: 6, body: Program,
        values: [Actual],
        title: "Negative contour error",
        cause: "CONTERROR of #HSC is below 0.",
        remedy: "Correct the value.",
    }

    FLUSH_UNDER_HSC {
        id: 120434, reaction: AbortProgram, remedy_class: 6, body: Program,
        title: "#FLUSH within a spline",
        cause: "#FLUSH stands under #HSC ON with OPMODE=2.",
        remedy: "Program #HSC OFF first.",
    }
}
