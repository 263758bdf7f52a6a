//! The `#` commands that hlisim checks for their syntax, and then passes over with a remark.

use super::syntax::{
    CommandSyntax, Keywords, NO_SWITCH, NO_SWITCHES, ON_OR_OFF, Operands, UNBOUNDED, Value, command,
};
use crate::decode::expression::evaluator::Evaluator;
use crate::decode::remark::Remark;
use crate::decode::text::cursor::Cursor;
use crate::message::{NcResult, id};

/// Takes the arguments of a command of this table. Switching off what hlisim lacks needs no remark.
pub fn pass_over(
    remark: Remark,
    syntax: &CommandSyntax,
    cursor: &mut Cursor<'_>,
    evaluator: &mut Evaluator<'_>,
) -> NcResult {
    let arguments = syntax.parse(cursor, evaluator)?;

    if !arguments.switch().starts_with("OFF") {
        remark.give(&format!("#{}", syntax.name), evaluator.output());
    }
    Ok(())
}

/// The commands, with the older spellings that the controller still takes.
pub const HARMLESS_COMMANDS: &[(Remark, CommandSyntax)] = &[
    // Dynamics
    (OTHER_TIMING, command("DYNAMIC WEIGHT", ON_OR_OFF, DYNAMIC_WEIGHT)),
    (OTHER_TIMING, command("EDGE MACHINING", &["ON", "OFF", "ON DEFAULT"], EDGE_MACHINING)),
    (OTHER_TIMING, command("LIMIT LOAD", &["ON", "OFF", "DEF"], Operands::AnyKeywords)),
    (OTHER_TIMING, command("TRANSVELMIN", ON_OR_OFF, Operands::Numbers(CORNER_SPEED))),
    (ONLY_TUNES, command("LAH", NO_SWITCHES, LOOK_AHEAD)),
    (ONLY_TUNES, command("LIMIT REFRESH", NO_SWITCHES, LIMIT_REFRESH)),
    (ONLY_TUNES, command("VIB GUARD", &[NO_SWITCH, "ON", "OFF"], VIBRATION_GUARD)),
    // Settings of functions that are themselves refused, or give a caveat
    (NEEDS_MORE, command("BACKWARD STORAGE CLEAR", NO_SWITCHES, Operands::None)),
    (NEEDS_MORE, command("BLOCKSEARCH", &["LOCKED", "RELEASED"], Operands::None)),
    (NEEDS_MORE, command("CHANNEL SET", NO_SWITCHES, CHANNEL_SET)),
    (NEEDS_MORE, command("CONTOUR LOOKAHEAD", LOG_SWITCHES, CONTOUR_LOG)),
    (NEEDS_MORE, command("DISTANCE PROG START", COUNTER_SWITCHES, Operands::None)),
    (NEEDS_MORE, command("DISTANCE PROGRAM START", COUNTER_SWITCHES, Operands::None)),
    (NEEDS_MORE, command("DIST PROG START", COUNTER_SWITCHES, Operands::None)),
    (NEEDS_MORE, command("EDM", ON_OR_OFF, Operands::None)),
    (NEEDS_MORE, command("FF", NO_SWITCHES, Operands::Number(FEED_FACTOR))),
    (NEEDS_MORE, command("FRC", NO_SWITCHES, Operands::Number(Value::Number))),
    (NEEDS_MORE, command("TANGFEED", NO_SWITCHES, TANGENTIAL_FEED)),
    (NEEDS_MORE, command("SET TANGFEED RMIN", NO_SWITCHES, Operands::Numbers(LEAST_RADIUS))),
    (NEEDS_MORE, command("TOOL LIFE DEF", NO_SWITCHES, TOOL_LIFE)),
    (NEEDS_MORE, command("TOOL LIFE READ", NO_SWITCHES, Operands::Numbers(Value::Number))),
    (NEEDS_MORE, command("TOOL LIFE REMOVE", NO_SWITCHES, Operands::None)),
    // Others
    (Remark::Notice("has no effect in hlisim"), command("CACHE", &["LOAD", "CLEAR", "CLEAR ALL"], CACHE)),
    (Remark::Notice("writes no file in hlisim"), command("EXPORT VE", NO_SWITCHES, EXPORT)),
    (Remark::Notice("has no effect: a probe is ready at once"), command("MEAS PREPARE", NO_SWITCHES, AXES)),
    (UNWATCHED_CLAMPS, command("CLAMP MONITORING", &["ON", "OFF", "ON ALL", "OFF ALL"], AXES)),
];

const OTHER_TIMING: Remark =
    Remark::Caveat("is not modelled, so moves may take another time than on the controller");
const ONLY_TUNES: Remark = Remark::Notice("only tunes dynamics, and has no effect in hlisim");
const NEEDS_MORE: Remark = Remark::Notice("has no effect: hlisim lacks the function that it belongs to");
const UNWATCHED_CLAMPS: Remark =
    Remark::Caveat("is not modelled: moving a clamped axis gives no error 70525");

const COUNTER_SWITCHES: &[&str] = &["ON", "OFF", "CLEAR"];
const LOG_SWITCHES: &[&str] = &["LOG", "LOG ON", "LOG OFF", "LOG CLEAR", "CLEAR"];

const CORNER_SPEED: Value = Value::Within(0.0, UNBOUNDED, id::CORNER_SPEED_NEGATIVE);
const LEAST_RADIUS: Value = Value::Within(0.0, UNBOUNDED, id::LEAST_RADIUS_NEGATIVE);

/// In percent.
const FEED_FACTOR: Value = Value::Within(0.1, 1e6, id::FEED_FACTOR_RANGE);

const AXES: Operands = Operands::Keywords(Keywords {
    known: &[("AX", Value::Axis), ("AXNR", Value::Axis)],
    at_least: 0,
    twice: id::KEYWORD_TWICE,
});

const CACHE: Operands =
    Operands::Keywords(Keywords { known: &[("FILE", Value::FileName)], at_least: 1, twice: id::CACHE_TWICE });

const CHANNEL_SET: Operands = Operands::Keywords(Keywords {
    known: &[
        ("M_PRE_OUTPUT", Value::None),
        ("E", Value::Number),
        ("F", Value::Number),
        ("VECTOR_LIMIT_OFF", Value::None),
        ("ESA_TIME0", Value::Number),
        ("ESA_TIME1", Value::Number),
        ("ESA_TIME2", Value::Number),
        ("ESA_TIME3", Value::Number),
        ("ESA_TIME4", Value::Number),
        ("ESA_TIME5", Value::Number),
        ("ESA_TIME6", Value::Number),
        ("ESA_TIME7", Value::Number),
        ("ESA_TIME8", Value::Number),
        ("ESA_TIME9", Value::Number),
        // With these, the path waits for a speed from the PLC, or takes another way.
        ("EXT_FEEDRATE_RESOLUTION", Value::Refused),
        ("EXT_FEEDRATE_WAIT", Value::Refused),
        ("FAST_FORWARD_IN_CENTER", Value::Refused),
    ],
    at_least: 1,
    twice: id::CHANNEL_SET_TWICE,
});

const CONTOUR_LOG: Operands = Operands::Keywords(Keywords {
    known: &[("PARAM", Value::Number)],
    at_least: 0,
    twice: id::KEYWORD_TWICE,
});

const DYNAMIC_WEIGHT: Operands = Operands::Keywords(Keywords {
    known: &[("PATH", Value::None), ("CURVE", Value::None)],
    at_least: 1,
    twice: id::DYNAMIC_WEIGHT_TWICE,
});

const EDGE_MACHINING: Operands = Operands::Keywords(Keywords {
    known: &[
        ("ANGLE_LIMIT", Value::OptionalNumber),
        ("WAIT_TIME", Value::OptionalNumber),
        ("PRE_DIST", Value::OptionalNumber),
        ("PRE_FEED", Value::OptionalNumber),
        ("POST_DIST", Value::OptionalNumber),
        ("POST_FEED", Value::OptionalNumber),
        ("DISABLE_FEED_ADAPTION", Value::OptionalNumber),
    ],
    at_least: 0,
    twice: id::EDGE_MACHINING_TWICE,
});

const EXPORT: Operands = Operands::Keywords(Keywords {
    known: &[("TWINCAT", Value::None), ("3S", Value::None), ("KW", Value::None)],
    at_least: 1,
    twice: id::EXPORT_TWICE,
});

const LIMIT_REFRESH: Operands =
    Operands::Keywords(Keywords { known: &[("KIN", Value::None)], at_least: 0, twice: id::KEYWORD_TWICE });

const LOOK_AHEAD: Operands = Operands::Keywords(Keywords {
    known: &[
        ("SMOOTH_PATH_VEL", Value::Number),
        ("PROD_FACT", Value::Within(1e-6, 100.0, id::PRODUCTIVITY_RANGE)),
    ],
    at_least: 1,
    twice: id::LOOK_AHEAD_KEYWORD_TWICE,
});

const TANGENTIAL_FEED: Operands =
    Operands::Keywords(Keywords { known: &[("RMIN", LEAST_RADIUS)], at_least: 1, twice: id::KEYWORD_TWICE });

const TOOL_LIFE: Operands = Operands::Keywords(Keywords {
    known: &[
        ("DIST", Value::Within(0.0, UNBOUNDED, id::TOOL_DISTANCE_NEGATIVE)),
        ("TIME", Value::Within(0.0, UNBOUNDED, id::TOOL_TIME_NEGATIVE)),
    ],
    at_least: 1,
    twice: id::KEYWORD_TWICE,
});

const VIBRATION_GUARD: Operands = Operands::Keywords(Keywords {
    known: &[
        ("MODE", Value::Number),
        ("FREQ", Value::Number),
        ("DAMPING", Value::Within(0.0, 1.0, id::DAMPING_RANGE)),
        ("AX_DEV", Value::Number),
        ("ACC_FACT", Value::Number),
    ],
    at_least: 0,
    twice: id::KEYWORD_TWICE,
});
