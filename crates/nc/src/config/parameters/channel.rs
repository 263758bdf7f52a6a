//! The parameters of a channel list (P-CHAN), from the manual "Channel parameters".
//!
//! [`Parameter`](super::parameter::Parameter) explains the fields of an entry.

use super::format::ValueFormat::{Choice, Flags, Real, Switch, Text, Whole};
use super::parameter::parameters;
use super::{range, unit};

/// The handshake of an M or H function that the list does not define.
pub const NOT_VALID: u32 = u32::MAX;

/// The handshake of a function that is not sent to the PLC.
pub const NO_SYNCH: u32 = 0;

/// The start program or the final program runs with main programs.
pub const IN_AUTOMATIC: u32 = 0x1;

/// The start program or the final program runs with manual blocks.
pub const IN_MDI: u32 = 0x2;

const JOB_KINDS: &[(&str, u32)] = &[("AUTOMATIC", IN_AUTOMATIC), ("MDI", IN_MDI)];

/// The handshakes of M, H and T functions with the PLC, and the flags that may be added to them.
const SYNCHRONISATION: &[(&str, u32)] = &[
    ("NOT_VALID", NOT_VALID),
    ("-1", NOT_VALID),
    ("NO_SYNCH", NO_SYNCH),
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
    list: Channel;

    // The channel and its axes

    NAME {
        number: "P-CHAN-00174", key: "channel_name",
        format: Text, default: "",
        about: "The channel's name, which is shown in head.channel_name_r.",
    }

    TYPE {
        number: "P-CHAN-00175", key: "channel_type",
        format: Whole(unit::PLAIN), range: range::UNS32, default: "0",
        about: "A number for the PLC, which is shown in head.channel_type.",
    }

    CUSTOMER_VALUE {
        number: "P-CHAN-00280", key: "customer.val[]",
        format: Whole(unit::PLAIN), range: range::UNS32, default: "0",
        about: "A number for the PLC, which is shown in head.customer_val_r. Only index 0 exists.",
    }

    ID {
        number: "P-CHAN-00400", key: "channel_id",
        format: Whole(unit::PLAIN), range: range::UNS16, default: "0",
        about: "Channels are numbered in the order of the start-up list. Any other number gives a \
            caveat.",
    }

    AXIS_COUNT {
        number: "P-CHAN-00003", key: "gruppe[0].achs_anzahl",
        format: Whole(unit::PLAIN), range: 0.0..=32.0, default: "0",
        about: "The number of axes, which must be given. The first three are the main axes.",
    }

    AXIS_NUMBER {
        number: "P-CHAN-00035", key: "gruppe[0].achse[].log_achs_nr",
        format: Whole(unit::PLAIN), range: 1.0..=65535.0, default: "0",
        about: "The logical number of the axis in this slot of the channel.",
    }

    AXIS_NAME {
        number: "P-CHAN-00006", key: "gruppe[0].achse[].bezeichnung",
        format: Text, default: "",
        about: "The axis's name in programs.",
    }

    FEED_AXIS {
        number: "P-CHAN-00011", key: "gruppe[0].achse[].default_feed_axis",
        format: Switch, default: "0",
        about: "The axis counts toward the path feed. If no axis is marked, the main axes do.",
    }

    TWO_PATHS {
        number: "P-CHAN-00261", key: "multi_path_configuration",
        format: Switch, default: "0",
        about: "Blocks have a global part and two paths, on axes 0 to 2 and 3 to 5.",
    }

    // How programs start and are read

    START_G {
        number: "P-CHAN-00063", key: "prog_start.g_gruppe[].nr",
        format: Whole(unit::PLAIN), range: -1.0..=32767.0, default: "-1",
        about: "The G function of a group at program start. One that the controller does not permit \
            there has no effect, and gives a caveat.",
    }

    KEEP_SETTINGS {
        number: "P-CHAN-00347", key: "no_init_prog_start",
        format: Switch, default: "0",
        about: "A program starts with the modes, offsets, tool, limits and variables that the last one \
            ended with. After a reset it starts afresh.",
    }

    START_FEED {
        number: "P-CHAN-00099", key: "prog_start.feedrate",
        format: Real(unit::FEED), range: range::UNS32, default: "0",
        about: "The feed at program start.",
    }

    FEED_FACTOR {
        number: "P-CHAN-00108", key: "prog_start.feedrate_factor",
        format: Real(unit::PLAIN), default: "100",
        about: "The unit of the F word: 100 takes F in mm/min, and 0.1 in m/min.",
    }

    PROFILE {
        number: "P-CHAN-00071", key: "prog_start.slope.profile",
        format: Choice(&[("STEP", 0), ("TRAPEZ", 1), ("SIN2", 2), ("HSC", 3)]), default: "0",
        about: "The acceleration profile. STEP uses the axes' lslope_profil accelerations, and the others \
            their slope_profil accelerations. Jerk is never limited.",
    }

    INCH {
        number: "P-CHAN-00054", key: "mass_einh",
        format: Switch, default: "0",
        about: "Programs start in G70.",
    }

    MIXED_DIMENSIONS {
        number: "P-CHAN-00116", key: "multi_dimension_in_block",
        format: Switch, default: "0",
        about: "G90 and G91 may share a block.",
    }

    SHORTEST_DISTANCE {
        number: "P-CHAN-00346", key: "enable_mod_axis_always_shortest_way",
        format: Switch, default: "0",
        about: "Modulo axes take the shortest way under G90, and signs are arithmetic.",
    }

    // The defaults of #VECTOR LIMIT

    VECTOR_SPEED {
        number: "P-CHAN-00090", key: "vector.velocity",
        format: Real(unit::FEED), default: "2000000000",
        about: "The limit of the path speed that #VECTOR LIMIT ON sets if it gives no value.",
    }

    VECTOR_ACCELERATION {
        number: "P-CHAN-00002", key: "vector.acceleration",
        format: Real(unit::PLAIN), default: "100000000",
        about: "The same for the path acceleration, in the unit that vector.acc_dec_unit selects.",
    }

    VECTOR_DECELERATION {
        number: "P-CHAN-00208", key: "vector.deceleration",
        format: Real(unit::PLAIN), default: "100000000",
        about: "The same for the path deceleration.",
    }

    VECTOR_RADIAL_ACCELERATION {
        number: "P-CHAN-00361", key: "vector.radial_acceleration",
        format: Real(unit::PLAIN), default: "100000000",
        about: "The same for the radial acceleration.",
    }

    VECTOR_UNIT {
        number: "P-CHAN-00351", key: "vector.acc_dec_unit",
        format: Choice(&[("MM_M2", 0), ("MM_S2", 1)]), default: "0",
        about: "The unit of the accelerations of #VECTOR LIMIT: mm/min² or mm/s².",
    }

    EXACT_STOP_AFTER_RAPID {
        number: "P-CHAN-00235", key: "exact_stop_after_g00",
        format: Switch, default: "0",
        about: "Each G00 ends with an exact stop, and its corner is not rounded.",
    }

    // Arcs and coordinate systems

    MODAL_CENTRE {
        number: "P-CHAN-00159", key: "modal_i_j_k_for_circle",
        format: Switch, default: "0",
        about: "I, J and K stay in force for later arcs.",
    }

    CENTRE_SHIFT {
        number: "P-CHAN-00059", key: "mittelpkt_diff",
        format: Real(unit::LENGTH), range: range::REAL64_FROM_0, default: "20000",
        about: "How far G165 may move an arc's centre, whatever the radius. The larger of this and \
            `mittelpkt_faktor` (P-CHAN-00060) applies.",
    }

    CENTRE_SHARE {
        number: "P-CHAN-00060", key: "mittelpkt_faktor",
        format: Whole(unit::PERMILLE), range: range::UNS16, default: "50",
        about: "How far G165 may move an arc's centre, as a share of the radius.",
    }

    RADIUS_DIFFERENCE {
        number: "P-CHAN-00171", key: "max_radius_diff_circle",
        format: Real(unit::LENGTH), range: range::UNS32, default: "50",
        about: "How far start and end radius may differ under G164.",
    }

    RADIUS_SHARE {
        number: "P-CHAN-00172", key: "max_proz_radius_diff_circle",
        format: Real(unit::PERMILLE), range: range::UNS32, default: "0.1",
        about: "How far start and end radius may differ under G164, as a share of the radius. The larger of \
            this and `max_radius_diff_circle` (P-CHAN-00171) applies.",
    }

    ROTATION_SEQUENCE {
        number: "P-CHAN-00394", key: "coordinate_system.rotation_sequence",
        format: Choice(&[
            ("ZYX", 0), ("XYZ", 1), ("XZY", 2), ("YXZ", 3), ("YZX", 4), ("ZXY", 5), ("XYX", 6), ("XZX", 7),
            ("YXY", 8), ("YZY", 9), ("ZXZ", 10), ("ZYZ", 11),
        ]),
        default: "ZYX",
        about: "The order of the rotations of #CS. With any but ZYX, a rotated #CS is refused.",
    }

    ROTATION_FIXED {
        number: "P-CHAN-00393", key: "coordinate_system.rotation_mode_fixed",
        format: Switch, default: "0",
        about: "#CS turns about fixed axes. With 1, a rotated #CS is refused.",
    }

    // Override and feedhold

    OVERRIDE_MAX {
        number: "P-CHAN-00056", key: "max_vb_override",
        format: Whole(unit::PERMILLE), range: 0.0..=2000.0, default: "1000",
        about: "The highest feed override.",
    }

    RAPID_OVERRIDE {
        number: "P-CHAN-00181", key: "g00_override_mode",
        format: Choice(&[("NOT_USED", 0), ("MINIMUM_OF_G0_G1", 1), ("ACTIVE", 2), ("ACTIVE_EXTENDED", 3)]),
        default: "0",
        about: "The override that G00 obeys. NOT_USED: the feed override. MINIMUM_OF_G0_G1: the lower of \
            the feed and the rapid override. ACTIVE: the rapid override. ACTIVE_EXTENDED: the rapid \
            override, which then also governs G74, G100 and manual mode.",
    }

    OVERRIDE_BASE {
        number: "P-CHAN-00066", key: "override_weight_prog_feed",
        format: Whole(unit::PLAIN), range: 0.0..=2.0, default: "0",
        about: "What the override scales where F is more than the axes can do. 0 and 2: the speed that \
            they can do. 1: F.",
    }

    OVERRIDE_SCALES_DWELL {
        number: "P-CHAN-00353", key: "feed_override_weight_dwell_time",
        format: Switch, default: "0",
        about: "A dwell runs at the feed override, so it takes twice as long at 50 %.",
    }

    HARD_FEEDHOLD {
        number: "P-CHAN-00097", key: "use_drive_curr_limit",
        format: Switch, default: "0",
        about: "The control unit feedhold brakes as hard as e_feedhold.",
    }

    PASS_STOP_MARKS {
        number: "P-CHAN-00309", key: "forward_backward.disable_stop_1st_forward",
        format: Switch, default: "0",
        about: "#STOP REVERSIBLE does not stop, unless it has 1ST_FORWARD=1.",
    }

    // M, H and T functions, and tools

    M_SYNCH {
        number: "P-CHAN-00041", key: "m_synch[]",
        format: Flags(SYNCHRONISATION), range: range::UNS32, default: "NOT_VALID",
        about: "The handshake of an M function.",
    }

    H_SYNCH {
        number: "P-CHAN-00027", key: "h_synch[]",
        format: Flags(SYNCHRONISATION), range: range::UNS32, default: "NOT_VALID",
        about: "The handshake of an H function.",
    }

    M_TIME {
        number: "P-CHAN-00040", key: "m_prozess_zeit[]",
        format: Whole(unit::MICROSECONDS_UNCONVERTED), range: range::UNS32, default: "0",
        about: "The expected duration of an M function, which is passed to the PLC.",
    }

    H_TIME {
        number: "P-CHAN-00026", key: "h_prozess_zeit[]",
        format: Whole(unit::MICROSECONDS_UNCONVERTED), range: range::UNS32, default: "0",
        about: "The expected duration of an H function, which is passed to the PLC.",
    }

    T_SYNCH {
        number: "P-CHAN-00086", key: "tool.synch",
        format: Flags(SYNCHRONISATION), range: range::UNS32, default: "NO_SYNCH",
        about: "The handshake of the T word.",
    }

    SPINDLE_COUNT {
        number: "P-CHAN-00082", key: "spdl_anzahl",
        format: Whole(unit::PLAIN), range: 0.0..=64.0, default: "0",
        about: "The number of spindles. With any, M03 to M05 and M19 are spindle functions, which have no \
            effect. That gives a caveat.",
    }

    SPINDLE_FUNCTIONS_FREE {
        number: "P-CHAN-00098", key: "spindle_m_fct_free",
        format: Switch, default: "0",
        about: "M03 to M05 and M19 are ordinary M functions, even with spindles.",
    }

    T_SELECTS_D {
        number: "P-CHAN-00014", key: "einrechnen_mit_t",
        format: Switch, default: "0",
        about: "T also selects the tool record of its number.",
    }

    TOOL_MOVES_AT_ONCE {
        number: "P-CHAN-00100", key: "move_tool_offsets_directly",
        format: Switch, default: "0",
        about: "D moves the axes by the change of offsets at once, except under #TRAFO ON.",
    }

    TOOL_LENGTH_STAYS {
        number: "P-CHAN-00420", key: "remain_tool_length_in_ax",
        format: Switch, default: "0",
        about: "The tool length stays on the third main axis under G18 and G19.",
    }

    TOOL_MINIMUM_LENGTH {
        number: "P-CHAN-00156", key: "tool.minimum_length",
        format: Whole(unit::LENGTH), range: range::UNS32, default: "0",
        about: "Unless it is 0, selecting a shorter tool raises 21426.",
    }

    TOOL_MINIMUM_RADIUS {
        number: "P-CHAN-00157", key: "tool.minimum_radius",
        format: Whole(unit::LENGTH), range: range::UNS32, default: "0",
        about: "Unless it is 0, selecting a tool with a smaller radius raises 21427.",
    }

    FLUSH_AT_D {
        number: "P-CHAN-00271", key: "flush.d_cmd",
        format: Choice(&[("D", 0), ("FAW_D", 1), ("D_FAW", 2)]), default: "D",
        about: "FAW_D: the axes come to rest before a D word, as at #FLUSH WAIT. The controller does not \
            offer D_FAW, which counts as D.",
    }

    EXTERNAL_TOOLS {
        number: "P-CHAN-00016", key: "ext_wzv_vorhanden",
        format: Switch, default: "0",
        about: "The PLC holds the tools. hlisim takes them from the tool list all the same, with a caveat.",
    }

    // Cycles, macros and subprograms

    KEEP_PARAMETERS {
        number: "P-CHAN-00067", key: "p_param_haltend",
        format: Switch, default: "0",
        about: "P parameters outlive their program.",
    }

    KEEP_BLOCK_NUMBER {
        number: "P-CHAN-00150", key: "remain_block_number_sub_prog_call",
        format: Switch, default: "0",
        about: "A subprogram starts with its caller's V.G.BLOCK_NR, and not with 0.",
    }

    CYCLES_CHANGE_MODES {
        number: "P-CHAN-00210", key: "cycle_changes_modal",
        format: Switch, default: "0",
        about: "G and F words of a cycle stay in force after it.",
    }

    CONTOUR_IN_INCH {
        number: "P-CHAN-00439", key: "contouring_consider_inch",
        format: Switch, default: "0",
        about: "G70 applies to the lengths of #CONTOUR MODE.",
    }

    MACRO_NAME {
        number: "P-CHAN-00085", key: "makro_def[].symbol",
        format: Text, default: "",
        about: "The name of a predefined macro.",
    }

    MACRO_TEXT {
        number: "P-CHAN-00062", key: "makro_def[].nc_code",
        format: Text, default: "",
        about: "The NC text of a predefined macro.",
    }

    START_PROGRAM {
        number: "P-CHAN-00119", key: "start_init_prog_file",
        format: Text, default: "",
        about: "A subprogram that runs first in each main program.",
    }

    START_PROGRAM_JOBS {
        number: "P-CHAN-00260", key: "start_init_prog_file_mode",
        format: Flags(JOB_KINDS), range: 0.0..=3.0, default: "AUTOMATIC",
        about: "Where `start_init_prog_file` (P-CHAN-00119) runs. MDI includes manual mode.",
    }

    FINAL_PROGRAM {
        number: "P-CHAN-00252", key: "final_prog_file",
        format: Text, default: "",
        about: "A subprogram that runs before M02 or M30 of each main program.",
    }

    FINAL_PROGRAM_JOBS {
        number: "P-CHAN-00433", key: "final_prog_file_mode",
        format: Flags(JOB_KINDS), range: 0.0..=3.0, default: "AUTOMATIC",
        about: "Where `final_prog_file` (P-CHAN-00252) runs. MDI includes manual mode.",
    }

    M6_PROGRAM {
        number: "P-CHAN-00118", key: "m6_prog_file",
        format: Text, default: "",
        about: "The subprogram that M06 calls.",
    }

    D_PROGRAM {
        number: "P-CHAN-00429", key: "d_prog_file",
        format: Text, default: "",
        about: "The subprogram that a D word calls.",
    }

    G80_PROGRAM {
        number: "P-CHAN-00160", key: "g80_prog_file",
        format: Text, default: "",
        about: "The cycle that G80 calls.",
    }

    G81_PROGRAM {
        number: "P-CHAN-00161", key: "g81_prog_file",
        format: Text, default: "",
        about: "The cycle that G81 calls.",
    }

    G82_PROGRAM {
        number: "P-CHAN-00162", key: "g82_prog_file",
        format: Text, default: "",
        about: "The cycle that G82 calls.",
    }

    G83_PROGRAM {
        number: "P-CHAN-00163", key: "g83_prog_file",
        format: Text, default: "",
        about: "The cycle that G83 calls.",
    }

    G84_PROGRAM {
        number: "P-CHAN-00164", key: "g84_prog_file",
        format: Text, default: "",
        about: "The cycle that G84 calls.",
    }

    G85_PROGRAM {
        number: "P-CHAN-00165", key: "g85_prog_file",
        format: Text, default: "",
        about: "The cycle that G85 calls.",
    }

    G86_PROGRAM {
        number: "P-CHAN-00166", key: "g86_prog_file",
        format: Text, default: "",
        about: "The cycle that G86 calls.",
    }

    G87_PROGRAM {
        number: "P-CHAN-00167", key: "g87_prog_file",
        format: Text, default: "",
        about: "The cycle that G87 calls.",
    }

    G88_PROGRAM {
        number: "P-CHAN-00168", key: "g88_prog_file",
        format: Text, default: "",
        about: "The cycle that G88 calls.",
    }

    G89_PROGRAM {
        number: "P-CHAN-00169", key: "g89_prog_file",
        format: Text, default: "",
        about: "The cycle that G89 calls.",
    }

    G800_PROGRAM {
        number: "P-CHAN-00187", key: "g800_prog_file[]",
        format: Text, default: "",
        about: "The cycles that G800 to G839 call.",
    }

    PATH_FOLDER {
        number: "P-CHAN-00401", key: "path[].dir",
        format: Text, default: "",
        about: "A folder of programs. If the channel names any, those of the start-up list do not count.",
    }

    PATH_USE {
        number: "P-CHAN-00403", key: "path[].type",
        format: Flags(&[]), range: range::UNS16, default: "3",
        about: "What a folder is searched for: 0x1 main programs, 0x2 subprograms, 0x3 both.",
    }

    PATH_PRIORITY {
        number: "P-CHAN-00404", key: "path[].priority",
        format: Whole(unit::PLAIN), range: range::UNS32, default: "0",
        about: "The priority of a folder of programs. Lower values are searched first.",
    }

    // Measuring

    MEASURE_TYPE {
        number: "P-CHAN-00057", key: "messtyp",
        format: Whole(unit::PLAIN), range: 1.0..=7.0, default: "1",
        about: "The measuring type at program start. Types 1 to 4 are modelled.",
    }

    MEASURE_ERROR {
        number: "P-CHAN-00176", key: "meas_error_no_signal",
        format: Switch, default: "0",
        about: "Measuring type 1 raises 50057 if the probe does not trigger.",
    }

    MEASURE_TO_LIMIT {
        number: "P-CHAN-00268", key: "meas_soft_limit_move_path",
        format: Switch, default: "0",
        about: "A measuring move ends before a software limit or an area, with 50706 if the probe has not \
            triggered by then.",
    }

    MEASURE_WITHOUT_BALL {
        number: "P-CHAN-00311", key: "meas_pcs_value_no_probe_radius",
        format: Switch, default: "0",
        about: "V.A.MEAS.PCS.VALUE is the centre of the probe's ball. With 0 it lies farther along the \
            move by the active tool's radius.",
    }

    MEASURE_ACTUATED {
        number: "P-CHAN-00312", key: "meas_allow_actuated_probe",
        format: Switch, default: "0",
        about: "A probe that signals at the start ends the measuring move there, without 50052.",
    }

    MEASURE_FEED_DYNAMICS {
        number: "P-CHAN-00296", key: "meas_use_std_dynamic",
        format: Switch, default: "0",
        about: "A measuring move accelerates as a feed move does, and brakes at the probe's signal as for \
            e_feedhold. With 0 it has the acceleration of G00, which no G function weights.",
    }

    MEASURE_RAPID_BRAKING {
        number: "P-CHAN-00214", key: "meas_deceleration_mode",
        format: Switch, default: "0",
        about: "A measuring move with the acceleration of G00 also brakes with it at the probe's signal. \
            With 0 it brakes as for feedhold: see `use_drive_curr_limit` (P-CHAN-00097).",
    }

    // Areas and limits

    MANUAL_AREAS {
        number: "P-CHAN-00442", key: "suppress_workspace_monitoring_manual_mode",
        format: Whole(unit::PLAIN), range: 0.0..=2.0, default: "0",
        about: "How areas are monitored in manual mode. 0: they are, and a start at a forbidden point is an \
            error. 1: they are not. 2: they are, but the start point is not checked.",
    }

    OFFSET_LIMITS_IN_G200 {
        number: "P-CHAN-00114", key: "rel_offset_limits_std_manual_mode",
        format: Switch, default: "0",
        about: "The relative offset limits also apply to homed axes under G200.",
    }

    DROP_RESIDUAL_PATH {
        number: "P-CHAN-00113", key: "path_reject_std_manual_mode",
        format: Switch, default: "0",
        about: "The end of manual mode drops what is left of a step or a handwheel move.",
    }

    HANDWHEEL_OVERRIDE {
        number: "P-CHAN-00186", key: "override_v_handwheel",
        format: Switch, default: "0",
        about: "The override also scales the top speed of a handwheel move.",
    }

    LIMITS_IN_G201 {
        number: "P-CHAN-00759", key: "swe_limits_additive_manual_mode",
        format: Switch, default: "0",
        about: "Manual motion under G201 stops at the software limits.",
    }

    LIMITS_ONLY_NARROW {
        number: "P-CHAN-00498", key: "range_check_prog_soft_limits",
        format: Switch, default: "0",
        about: "G98 and G99 cannot move a software limit beyond its value in the axis list (21648, 21650).",
    }

    LIMIT_WARNING_AXES {
        number: "P-CHAN-00147", key: "soft_limit_warning_axes",
        format: Flags(&[]), range: range::UNS32, default: "0",
        about: "Not modelled: any other value than 0 gives a notice.",
    }

    LIMIT_FREE_AXES {
        number: "P-CHAN-00459", key: "suppress_soft_limit_monitoring_axes",
        format: Flags(&[]), range: range::UNS32, default: "0",
        about: "Not modelled: any other value than 0 gives a notice.",
    }

    LIMIT_TOLERANT {
        number: "P-CHAN-00120", key: "soft_limit_tolerance",
        format: Switch, default: "0",
        about: "Not modelled: 1 gives a notice.",
    }

    // Display

    PCS_LIMITS {
        number: "P-CHAN-00489", key: "display_pcs_limits",
        format: Switch, default: "0",
        about: "The software limits are shown in program coordinates, under `hlisim.channel[c].axis[i]`.",
    }

    MIRROR_DISPLAY {
        number: "P-CHAN-00434", key: "mirror_display_positions",
        format: Switch, default: "0",
        about: "Displayed positions and PCS limits follow mirroring.",
    }

    // Kinematics

    KINEMATIC {
        number: "P-CHAN-00032", key: "kinematik_id",
        format: Whole(unit::PLAIN), range: range::UNS16, default: "0",
        about: "The kinematic of the first step at start-up.",
    }

    STEP_KINEMATIC {
        number: "P-CHAN-00264", key: "default_id_of_kin_step[]",
        format: Whole(unit::PLAIN), range: range::UNS16, default: "0",
        about: "The kinematic of each step at start-up.",
    }

    TRAFO_ID {
        number: "P-CHAN-00262", key: "kin_step[].trafo[].id",
        format: Whole(unit::PLAIN), range: range::UNS16, default: "0",
        about: "The number of a kinematic. Plain `trafo[j]` means step 0.",
    }

    TRAFO_TYPE {
        number: "P-CHAN-00829", key: "kin_step[].trafo[].type",
        format: Whole(unit::PLAIN), range: range::UNS16, default: "0",
        about: "The type of a kinematic. With 0, its number is also its type.",
    }

    TRAFO_VALUE {
        number: "P-CHAN-00263", key: "kin_step[].trafo[].param[]",
        format: Real(unit::LENGTH_OR_ANGLE), range: range::SGN32, default: "0",
        about: "The offsets and lengths of a kinematic. The old form `kinematik[id].param[k]` is read too.",
    }

    TRAFO_CORRECTION {
        number: "P-CHAN-00438", key: "kin_step[].trafo[].corr[]",
        format: Real(unit::LENGTH_OR_ANGLE), range: range::SGN32, default: "0",
        about: "What calibration adds to `param[k]`. A plain number is added. The encrypted text that the \
            vendor's cycles write cannot be read, and gives a caveat.",
    }

    TRAFO_AT_START {
        number: "P-CHAN-00151", key: "auto_enable_kin_trafo",
        format: Switch, default: "0",
        about: "Each program starts with #TRAFO ON.",
    }

    TRAFO_OFF_AT_END {
        number: "P-CHAN-00152", key: "auto_disable_kin_trafo",
        format: Switch, default: "0",
        about: "Each program ends with #TRAFO OFF.",
    }
}
