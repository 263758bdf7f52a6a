//! The G functions and `#` commands that the controller has and hlisim does not model.
//!
//! They are listed so that they are not taken for syntax errors. `docs/nc.md` is generated from
//! these lists. A command that becomes modelled must be taken out of them.

use super::commands::harmless_table::HARMLESS_COMMANDS;
use super::commands::setting_table::SETTING_COMMANDS;
use super::settings::functions::TUNING_FUNCTIONS;

/// The G functions that are accepted with a notice or a caveat, in rising order.
pub fn g_without_effect() -> Vec<u32> {
    let functions = TUNING_FUNCTIONS.iter().filter(|function| function.is_without_effect());

    let mut numbers: Vec<u32> = functions.map(|function| function.number).collect();
    numbers.sort_unstable();
    numbers
}

/// The `#` commands that are only checked for their syntax, in alphabetical order.
pub fn commands_without_effect() -> Vec<&'static str> {
    let mut names = vec!["MSG SAVE"];
    names.extend(HARMLESS_COMMANDS.iter().map(|(_, syntax)| syntax.name));
    names.extend(
        SETTING_COMMANDS
            .iter()
            .filter(|(setting, _)| setting.is_without_effect())
            .map(|(_, syntax)| syntax.name),
    );

    names.sort_unstable();
    names
}

/// G functions that could change a position or a result. They end the program with an error.
pub const G_REFUSED: &[u32] = &[
    5, 33, 51, 52, 63, 68, 69, 93, 95, 107, 108, 141, 151, 160, 194, 236, 237, 238, 239, 301, 302, 303, 310,
    331, 332,
];

/// `#` commands that could change a position or a result. They end the program with an error. A
/// name stands for every command that starts with it and has no longer name in another list.
pub const COMMANDS_REFUSED: &[&str] = &[
    "ACHSE",
    "AKIMA",
    "ANG",
    "AX",
    "AXIS",
    "BCS",
    "CALL AX",
    "CANG",
    "CAX",
    "CAXTRACK",
    "CHANNEL INTERFACE",
    "CHF",
    "CHR",
    "CLEAR CONFIG",
    "COLL",
    "COMMAND",
    "CONTOUR BEGIN",
    "CONTOUR DELETE",
    "CONTOUR END",
    "CONTOUR LOAD",
    "CYL",
    "DB INFO",
    "DCC",
    "DEBUG",
    "DEL DIST2GO",
    "DIAGNOSIS",
    "DISABLE",
    "DIST CTRL",
    "DRIVE",
    "ECS",
    "ENABLE",
    "ESCAPE PATH",
    "EXPL SYN",
    "EXTCOMP",
    "FACE",
    "FILE",
    "FILTER",
    "FREE TOOL CHANGE",
    "FRICTION",
    "GANTRY",
    "GEAR LINK",
    "GEO FEED ADAPT",
    "GET",
    "GROUP",
    "HANDWHEEL",
    "IDENT",
    "INFO",
    "INIT",
    "INSERT CMD",
    "JOG",
    "KIN DATA",
    "KIN TCP",
    "LEAD",
    "LIMIT",
    "LINSOLVE",
    "LOAD CONFIG",
    "LOCK",
    "MACHINE DATA",
    "MAIN SPINDLE",
    "MARK",
    "MCS TO WCS",
    "MCV_GRPRESETFORCED",
    "MCV_WAIT_STATUS",
    "MC_GROUPRESETFORCED",
    "MC_MOVEPATH",
    "MEAS OFF",
    "MEAS ON",
    "MEAS RECORD",
    "MILLCONT",
    "NIBBLE",
    "OPTIONAL EXECUTION",
    "ORI MODE",
    "OTC",
    "PATTERN",
    "PRESET",
    "PSET",
    "PTP",
    "PUNCH",
    "PUT AX",
    "RETAIN CYCLE CHANGES",
    "RND",
    "RT",
    "SAVE CONFIG",
    "SCALE",
    "SCENE",
    "SEGMENTATION",
    "SEQUENCE END",
    "SET",
    "SHIFT",
    "SIGNAL",
    "SINGULARITY AVOIDANCE",
    "SPLINE",
    "STROKE DEF",
    "SUPPRESS OFFSETS",
    "SYNC",
    "TGC",
    "TIME TO DISTANCE",
    "TIMER",
    "TLAX",
    "TLC",
    "TOOL",
    "TRACK CHAN",
    "TRACK CS",
    "TRAFO PCS",
    "TRAFO STACK",
    "TRANSFORM",
    "TRC",
    "TURN",
    "UNLOCK",
    "VECTOR OFFSET",
    "VOLCOMP",
    "WAIT",
    "WCS TO MCS",
];
