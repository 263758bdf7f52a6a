//! The channel list.

use super::Unit::*;
use super::*;

/// Marks a function that the list does not define.
pub const NOT_VALID: u32 = u32::MAX;

const SYNCHRONISATION: &[(&str, u32)] = &[
    ("NOT_VALID", NOT_VALID),
    ("NO_SYNCH", 0),
    ("MOS", 1),
    ("MVS_SVS", 2),
    ("MVS_SNS", 4),
    ("MNS_SNS", 8),
    ("MNE_SNS", 0x20),
    ("MVS_SLM", 0x4000),
    ("MVS_SLP", 0x8000),
    ("PLC_INFO", 0x2_0000),
    ("MOS_TS", 0x4_0000),
    ("MEP_MOS", 0x10_0000),
    ("MEP_SVS", 0x100_0000),
    ("MET_MOS", 0x20_0000),
    ("MET_SVS", 0x200_0000),
    ("BWD_SYNCH", 0x40_0000),
    ("FWD_SYNCH", 0x80_0000),
    ("FAW_SYNCH", 0x1000_0000),
];

parameters! {
    Channel;
    NAME = "P-CHAN-00174", "channel_name", Text, ANY, "",
        "Shown in head.channel_name_r.";
    AXIS_COUNT = "P-CHAN-00003", "gruppe[0].achs_anzahl", Count, 1.0..=32.0, "0",
        "The number of axes. The first three are the main axes.";
    AXIS_NUMBER = "P-CHAN-00035", "gruppe[0].achse[].log_achs_nr", Count, 1.0..=65535.0, "0",
        "The logical number of the axis at this place.";
    AXIS_NAME = "P-CHAN-00006", "gruppe[0].achse[].bezeichnung", Text, ANY, "",
        "The axis's name in programs.";
    FEED_AXIS = "P-CHAN-00011", "gruppe[0].achse[].default_feed_axis", Switch, ANY, "0",
        "The axis counts toward the path feed. Main axes always do.";
    TWO_PATHS = "P-CHAN-00261", "multi_path_configuration", Switch, ANY, "0",
        "Blocks have a global part and two paths, on axes 0 to 2 and 3 to 5.";
    START_G = "P-CHAN-00063", "prog_start.g_gruppe[].nr", Count, -1.0..=32767.0, "-1",
        "The G function of a group at program start.";
    START_FEED = "P-CHAN-00099", "prog_start.feedrate", Real("mm/min", 1.0), UNSIGNED, "0",
        "The feed at program start.";
    FEED_FACTOR = "P-CHAN-00108", "prog_start.feedrate_factor", Real("", 1.0), ANY, "100",
        "100 takes F in mm/min, and 0.1 in m/min.";
    PROFILE = "P-CHAN-00071", "prog_start.slope.profile", Choice(&[("STEP", 0), ("TRAPEZ", 1), ("SIN2", 2), ("HSC", 3)]), ANY, "0",
        "Which accelerations apply. Jerk is never limited.";
    INCH = "P-CHAN-00054", "mass_einh", Switch, ANY, "0",
        "Programs start in G70.";
    MIXED_DIMENSIONS = "P-CHAN-00116", "multi_dimension_in_block", Switch, ANY, "0",
        "G90 and G91 may share a block.";
    SHORTEST_WAY = "P-CHAN-00346", "enable_mod_axis_always_shortest_way", Switch, ANY, "0",
        "Modulo axes take the shortest way under G90, and signs are arithmetic.";
    CENTRE_SHIFT = "P-CHAN-00059", "mittelpkt_diff", Real("0.1 µm", 1e4), UNSIGNED, "20000",
        "How far G165 may move a centre in any case.";
    CENTRE_SHARE = "P-CHAN-00060", "mittelpkt_faktor", Permille, 0.0..=65535.0, "50",
        "How far G165 may move a centre, as a share of the radius.";
    RADIUS_DIFFERENCE = "P-CHAN-00171", "max_radius_diff_circle", Real("0.1 µm", 1e4), UNSIGNED, "0",
        "How far start and end radius may differ under G164.";
    RADIUS_SHARE = "P-CHAN-00172", "max_proz_radius_diff_circle", Real("0.1 %", 1e3), UNSIGNED, "0",
        "The same as a share of the radius.";
    ROTATION_SEQUENCE = "P-CHAN-00394", "coordinate_system.rotation_sequence", Choice(&[("ZYX", 0), ("XYZ", 1), ("XZY", 2), ("YXZ", 3), ("YZX", 4), ("ZXY", 5), ("XYX", 6), ("XZX", 7), ("YXY", 8), ("YZY", 9), ("ZXZ", 10), ("ZYZ", 11)]), ANY, "ZYX",
        "The order of the rotations of #CS. With any but ZYX, a rotated #CS is refused.";
    ROTATION_FIXED = "P-CHAN-00393", "coordinate_system.rotation_mode_fixed", Switch, ANY, "0",
        "#CS turns about fixed axes. With 1, a rotated #CS is refused.";
    OVERRIDE_MAX = "P-CHAN-00056", "max_vb_override", Permille, 0.0..=2000.0, "1000",
        "The highest feed override.";
    RAPID_OVERRIDE = "P-CHAN-00181", "g00_override_mode", Choice(&[("NOT_USED", 0), ("MINIMUM_OF_G0_G1", 1), ("ACTIVE", 2)]), ANY, "0",
        "G00 takes the feed override, the lower of both, or the rapid override.";
    HARD_FEEDHOLD = "P-CHAN-00097", "use_drive_curr_limit", Switch, ANY, "0",
        "feedhold brakes like e_feedhold.";
    M_SYNCH = "P-CHAN-00041", "m_synch[]", Flags(SYNCHRONISATION), UNSIGNED, "NOT_VALID",
        "The handshake of an M function.";
    H_SYNCH = "P-CHAN-00027", "h_synch[]", Flags(SYNCHRONISATION), UNSIGNED, "NOT_VALID",
        "The handshake of an H function.";
    M_TIME = "P-CHAN-00040", "m_prozess_zeit[]", Scaled("µs", 1.0), 0.0..=2147483647.0, "0",
        "The expected duration, which is passed to the PLC.";
    H_TIME = "P-CHAN-00026", "h_prozess_zeit[]", Scaled("µs", 1.0), 0.0..=2147483647.0, "0",
        "The expected duration, which is passed to the PLC.";
    T_SYNCH = "P-CHAN-00086", "tool.synch", Flags(SYNCHRONISATION), UNSIGNED, "NO_SYNCH",
        "The handshake of T.";
    SPINDLES = "P-CHAN-00082", "spdl_anzahl", Count, 0.0..=64.0, "0",
        "With spindles, M03 to M05 and M19 are spindle functions, which have no effect.";
    T_SELECTS_D = "P-CHAN-00014", "einrechnen_mit_t", Switch, ANY, "0",
        "T also selects the tool record of its number.";
    TOOL_MOVES_AT_ONCE = "P-CHAN-00100", "move_tool_offsets_directly", Switch, ANY, "0",
        "D moves the axes by the change of offsets at once.";
    EXTERNAL_TOOLS = "P-CHAN-00016", "ext_wzv_vorhanden", Switch, ANY, "0",
        "The PLC holds the tools. hlisim takes them from the tool list all the same, with a notice.";
    KEEP_PARAMETERS = "P-CHAN-00067", "p_param_haltend", Switch, ANY, "0",
        "P parameters outlive their program.";
    CYCLES_CHANGE_MODES = "P-CHAN-00210", "cycle_changes_modal", Switch, ANY, "0",
        "G and F words of a cycle stay in force after it.";
    CONTOUR_IN_INCH = "P-CHAN-00439", "contouring_consider_inch", Switch, ANY, "0",
        "G70 applies to the lengths of #CONTOUR MODE.";
    MACRO_NAME = "P-CHAN-00085", "makro_def[].symbol", Text, ANY, "",
        "The name of a predefined macro.";
    MACRO_TEXT = "P-CHAN-00062", "makro_def[].nc_code", Text, ANY, "",
        "Its NC text.";
    START_PROGRAM = "P-CHAN-00119", "start_init_prog_file", Text, ANY, "",
        "A subprogram that runs first in each main program.";
    FINAL_PROGRAM = "P-CHAN-00252", "final_prog_file", Text, ANY, "",
        "A subprogram that runs before M02 or M30 of each main program.";
    M6_PROGRAM = "P-CHAN-00118", "m6_prog_file", Text, ANY, "",
        "The subprogram that M06 calls.";
    G80_PROGRAM = "P-CHAN-00160", "g80_prog_file", Text, ANY, "",
        "The cycle that G80 calls.";
    G81_PROGRAM = "P-CHAN-00161", "g81_prog_file", Text, ANY, "",
        "The cycle that G81 calls.";
    G82_PROGRAM = "P-CHAN-00162", "g82_prog_file", Text, ANY, "",
        "The cycle that G82 calls.";
    G83_PROGRAM = "P-CHAN-00163", "g83_prog_file", Text, ANY, "",
        "The cycle that G83 calls.";
    G84_PROGRAM = "P-CHAN-00164", "g84_prog_file", Text, ANY, "",
        "The cycle that G84 calls.";
    G85_PROGRAM = "P-CHAN-00165", "g85_prog_file", Text, ANY, "",
        "The cycle that G85 calls.";
    G86_PROGRAM = "P-CHAN-00166", "g86_prog_file", Text, ANY, "",
        "The cycle that G86 calls.";
    G87_PROGRAM = "P-CHAN-00167", "g87_prog_file", Text, ANY, "",
        "The cycle that G87 calls.";
    G88_PROGRAM = "P-CHAN-00168", "g88_prog_file", Text, ANY, "",
        "The cycle that G88 calls.";
    G89_PROGRAM = "P-CHAN-00169", "g89_prog_file", Text, ANY, "",
        "The cycle that G89 calls.";
    G800_PROGRAM = "P-CHAN-00187", "g800_prog_file[]", Text, ANY, "",
        "The cycles that G800 to G839 call.";
    PATH_FOLDER = "P-CHAN-00401", "path[].dir", Text, ANY, "",
        "A folder of programs, searched before those of the start-up list.";
    PATH_PRIORITY = "P-CHAN-00403", "path[].priority", Count, UNSIGNED, "0",
        "Lower values are searched first.";
    MEASURE_TYPE = "P-CHAN-00057", "messtyp", Count, 1.0..=7.0, "1",
        "The measuring type at program start. Types 1 to 4 are modelled.";
    MEASURE_ERROR = "P-CHAN-00176", "meas_error_no_signal", Switch, ANY, "0",
        "Measuring type 1 raises 50057 without a signal.";
    MEASURE_TO_LIMIT = "P-CHAN-00268", "meas_soft_limit_move_path", Switch, ANY, "0",
        "A measuring move ends before a software limit or an area, with 50706 if the probe is silent.";
    MANUAL_AREAS = "P-CHAN-00442", "suppress_workspace_monitoring_manual_mode", Count, 0.0..=2.0, "0",
        "Areas in manual mode: 0 watched, with the start point checked; 1 not watched; 2 watched, start point unchecked.";
    OFFSET_LIMITS_IN_G200 = "P-CHAN-00114", "rel_offset_limits_std_manual_mode", Switch, ANY, "0",
        "The relative offset limits also apply to homed axes under G200.";
    LIMITS_IN_G201 = "P-CHAN-00759", "swe_limits_additive_manual_mode", Switch, ANY, "0",
        "Manual motion under G201 stops at the software limits.";
    NARROW_ONLY = "P-CHAN-00498", "range_check_prog_soft_limits", Switch, ANY, "0",
        "G98 and G99 cannot widen the range (21648, 21650).";
    LIMIT_WARNING_AXES = "P-CHAN-00147", "soft_limit_warning_axes", Flags(&[]), UNSIGNED, "0",
        "Not modelled: any other value than 0 gives a notice.";
    LIMIT_FREE_AXES = "P-CHAN-00459", "suppress_soft_limit_monitoring_axes", Flags(&[]), UNSIGNED, "0",
        "Not modelled: any other value than 0 gives a notice.";
    LIMIT_TOLERANT = "P-CHAN-00120", "soft_limit_tolerance", Switch, ANY, "0",
        "Not modelled: 1 gives a notice.";
    PCS_LIMITS = "P-CHAN-00489", "display_pcs_limits", Switch, ANY, "0",
        "The software limits are shown in program coordinates, under hlisim.channel[c].axis[i].";
    MIRROR_DISPLAY = "P-CHAN-00434", "mirror_display_positions", Switch, ANY, "0",
        "Displayed positions and PCS limits follow mirroring.";
    KINEMATIC = "P-CHAN-00032", "kinematik_id", Count, 0.0..=65535.0, "0",
        "The kinematic of the first step at start-up.";
    STEP_KINEMATIC = "P-CHAN-00264", "default_id_of_kin_step[]", Count, 0.0..=65535.0, "0",
        "The kinematic of each step at start-up.";
    TRAFO_ID = "P-CHAN-00262", "kin_step[].trafo[].id", Count, 0.0..=65535.0, "0",
        "The number of a kinematic. Plain trafo[j] means step 0.";
    TRAFO_TYPE = "P-CHAN-00829", "kin_step[].trafo[].type", Count, 0.0..=65535.0, "0",
        "Its type, if that differs from its number.";
    TRAFO_VALUE = "P-CHAN-00263", "kin_step[].trafo[].param[]", Real("0.1 µm or 0.0001°", 1e4), SIGNED, "0",
        "Its offsets. The old form kinematik[id].param[k] is read too.";
    TRAFO_AT_START = "P-CHAN-00151", "auto_enable_kin_trafo", Switch, ANY, "0",
        "Each program starts with #TRAFO ON.";
    TRAFO_OFF_AT_END = "P-CHAN-00152", "auto_disable_kin_trafo", Switch, ANY, "0",
        "Each program ends with #TRAFO OFF.";
}
