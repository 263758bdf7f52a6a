//! The syntax of the `#` commands that change a program's settings. `settings/state.rs` applies them.

use super::syntax::{
    CommandSyntax, Keywords, NO_SWITCH, NO_SWITCHES, ON_OR_OFF, Operands, UNBOUNDED, Value, command,
};
use crate::message::id;

/// What such a command sets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    Override,
    Slope,
    VectorLimit,
    VectorSpeed,
    VectorAcceleration,
    WeakestAxis,
    ReferenceRadius,
    SingleStep,
    StopMark,
    Hsc,
    CornerParameters,
    DistanceToGo,
}

impl Setting {
    /// Whether hlisim only follows it to report faults, and moves as it would without.
    pub fn is_without_effect(self) -> bool {
        matches!(self, Self::Hsc | Self::CornerParameters | Self::DistanceToGo)
    }
}

/// The commands, with the older spellings that the controller still takes.
pub const SETTING_COMMANDS: &[(Setting, CommandSyntax)] = &[
    (Setting::Override, command("OVERRIDE", NO_SWITCHES, OVERRIDE)),
    (Setting::Slope, command("SLOPE", &[NO_SWITCH, "DEFAULT"], SLOPE)),
    (Setting::Slope, command("SET SLOPE PROFIL", NO_SWITCHES, Operands::Numbers(Value::within(0.0, 3.0)))),
    (Setting::VectorLimit, command("VECTOR LIMIT", &["ON", "OFF", "ON ALL", "OFF ALL"], VECTOR_LIMIT)),
    (Setting::VectorSpeed, command("VECTORVEL", ON_OR_OFF, NUMBERS)),
    (Setting::VectorAcceleration, command("VECTORACC", ON_OR_OFF, NUMBERS)),
    (Setting::WeakestAxis, command("FGROUP WAXIS", NO_SWITCHES, Operands::None)),
    (Setting::ReferenceRadius, command("FGROUP ROT", NO_SWITCHES, REFERENCE_RADIUS)),
    (Setting::SingleStep, command("SINGLE STEP", NO_SWITCHES, SINGLE_STEP)),
    (Setting::StopMark, command("STOP REVERSIBLE", NO_SWITCHES, STOP_MARK)),
    (Setting::Hsc, command("HSC", &[NO_SWITCH, "ON", "OFF"], HSC)),
    (Setting::CornerParameters, command("CORNER PARAM", NO_SWITCHES, CORNER_PARAMETERS)),
    (Setting::CornerParameters, command("SET CORNER PARAM", NO_SWITCHES, NUMBERS)),
    (Setting::DistanceToGo, command("DIST TO GO", &["BEGIN", "END"], Operands::None)),
];

const NUMBERS: Operands = Operands::Numbers(Value::Number);

/// A length of at least 0.1 µm, which is the controller's resolution.
const POSITIVE_LENGTH: Value = Value::within(1e-4, UNBOUNDED);

/// In percent.
const OVERRIDE_FACTOR: Value = Value::Within(0.1, 200.0, id::OVERRIDE_RANGE);

const OVERRIDE: Operands = Operands::Keywords(Keywords {
    known: &[("FEED_FACT", OVERRIDE_FACTOR), ("RAPID_FACT", OVERRIDE_FACTOR)],
    at_least: 1,
    twice: id::OVERRIDE_TWICE,
});

const SLOPE: Operands = Operands::Keywords(Keywords {
    known: &[
        ("TYPE", Value::Choice(&["STEP", "TRAPEZ", "SIN2", "HSC"], id::SLOPE_TYPE_UNKNOWN)),
        ("NO_OPT", Value::Number),
    ],
    at_least: 1,
    twice: id::SLOPE_TWICE,
});

const VECTOR_LIMIT: Operands = Operands::Keywords(Keywords {
    known: &[
        ("VEL", Value::OptionalNumber),
        ("ACC", Value::OptionalNumber),
        ("DEC", Value::OptionalNumber),
        ("RADIAL_ACC", Value::OptionalNumber),
        ("RADIAL_JERK", Value::OptionalNumber),
        ("JERK", Value::OptionalNumber),
        ("TRANS_ACC", Value::OptionalNumber),
        ("FEED", Value::None),
        ("RAPID", Value::None),
    ],
    at_least: 1,
    twice: id::VECTOR_LIMIT_TWICE,
});

const REFERENCE_RADIUS: Operands = Operands::Keywords(Keywords {
    known: &[("AX", Value::Axis), ("AXNR", Value::Axis), ("REF", POSITIVE_LENGTH)],
    at_least: 0,
    twice: id::FEED_GROUP_TWICE,
});

const SINGLE_STEP: Operands = Operands::Keywords(Keywords {
    known: &[
        ("DISABLE", Value::None),
        ("ENABLE", Value::None),
        ("RESOLUTION", Value::within(0.0, UNBOUNDED)),
    ],
    at_least: 1,
    twice: id::SINGLE_STEP_TWICE,
});

const STOP_MARK: Operands = Operands::Keywords(Keywords {
    known: &[
        ("LEVEL", Value::Number),
        ("1ST_FORWARD", Value::Number),
        ("2ND_FORWARD", Value::Number),
        ("BACKWARD", Value::Number),
        ("USR_VAL", Value::Number),
    ],
    at_least: 0,
    twice: id::STOP_MARK_TWICE,
});

const CORNER_PARAMETERS: Operands = Operands::Keywords(Keywords {
    known: &[
        ("DIST", POSITIVE_LENGTH),
        ("UNIT", Value::Choice(&["FWORD", "PERCENT"], id::SYNTAX)),
        ("FEED", Value::Number),
    ],
    at_least: 1,
    twice: id::KEYWORD_TWICE,
});

const HSC_MODE: Value = Value::Within(1.0, 2.0, id::HSC_MODE_INVALID);
const CONTOUR_ERROR: Value = Value::Within(0.0, UNBOUNDED, id::HSC_CONTOUR_ERROR);

const HSC: Operands = Operands::Keywords(Keywords {
    known: &[
        ("BSPLINE", Value::None),
        ("SURFACE", Value::None),
        ("OPMODE", HSC_MODE),
        ("PATH_DEV", Value::Number),
        ("PATH_DEV_G00", Value::Number),
        ("TRACK_DEV", Value::Number),
        ("TRACK_DEV_G00", Value::Number),
        ("MERGE", Value::Number),
        ("MAX_ANGLE", Value::Number),
        ("MAX_PATH_LENGTH", Value::Number),
        ("CHECK_JERK", Value::Number),
        ("AUTO_OFF_PATH", Value::Number),
        ("AUTO_OFF_TRACK", Value::Number),
        ("AUTO_OFF_G00", Value::Number),
        ("AUTO_OFF_G60", Value::Number),
        ("CIR_MODE", Value::Number),
        ("CIR_MIN_ANGLE", Value::Number),
        ("CIR_MIN_RADIUS", Value::Number),
        ("LENGTH_LONG_CIR", Value::Number),
        ("CONTERROR", CONTOUR_ERROR),
        ("COS_PHI_MIN", Value::Number),
        ("FACT_BLOCK_LEN", Value::Number),
        // The programming manual lacks these. Other manuals use them, and 120542 lists the last six.
        ("ON", Value::None),
        ("OFF", Value::None),
        ("MODE", HSC_MODE),
        ("CONTERR", CONTOUR_ERROR),
        ("MERGE_DEV", Value::Number),
        ("MERGE_RETRY", Value::Number),
        ("MERGE_WINDOW", Value::Number),
        ("PATH_SPLIT", Value::Number),
        ("TRACK_SPLIT", Value::Number),
        ("LIMIT_CORNER_DIST", Value::Number),
    ],
    at_least: 0,
    twice: id::HSC_TWICE,
});
