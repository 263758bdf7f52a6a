//! The parameters of an axis list (P-AXIS), from the manual "Axis parameters".
//!
//! [`Parameter`](super::parameter::Parameter) explains the fields of an entry.

use super::format::ValueFormat::{Choice, Flags, Real, Switch, Text, Whole};
use super::parameter::parameters;
use super::{range, unit};

parameters! {
    list: Axis;

    // What the axis is

    NUMBER {
        number: "P-AXIS-00016", key: "kopf.achs_nr",
        format: Whole(unit::PLAIN), range: 1.0..=65535.0, default: "1",
        about: "The logical axis number, by which channels, messages and the PLC name the axis.",
    }

    NAME {
        number: "P-AXIS-00297", key: "kopf.log_achs_name",
        format: Text, default: "X_Achse",
        about: "The name in lr_state. Programs use the channel's name for the axis.",
    }

    CUSTOMER_VALUE {
        number: "P-AXIS-00510", key: "customer.val[]",
        format: Whole(unit::PLAIN), range: range::UNS32, default: "0",
        about: "A number for the PLC, which is shown in head.customer_val_r. Only index 0 exists.",
    }

    TYPE {
        number: "P-AXIS-00018", key: "kenngr.achs_typ",
        format: Choice(&[("ACHSTYP_TRANSLATOR", 1), ("ACHSTYP_ROTATOR", 2), ("ACHSTYP_SPINDEL", 4)]),
        default: "1",
        about: "Linear, rotary or spindle. Spindles stand still.",
    }

    MODE {
        number: "P-AXIS-00015", key: "kenngr.achs_mode",
        format: Flags(&[
            ("ACHSMODE_LINEAR", 1), ("ACHSMODE_MODULO", 4), ("ACHSMODE_PLANDREHEN", 0x40),
            ("ACHSMODE_LAENGSDREHEN", 0x80), ("ACHSMODE_KEINE_AUTO_RPF", 0x100), ("ACHSMODE_CAX", 0x200),
            ("ACHSMODE_MODULO_LINEAR", 0x400), ("ACHSMODE_CLAMPABLE", 0x800), ("ACHSMODE_ROT_TABLE", 0x1000),
            ("ACHSMODE_COLL_CHECK", 0x8000), ("ACHSMODE_GANTRY_MASTER", 0x1_0000),
            ("ACHSMODE_GANTRY_SLAVE", 0x2_0000), ("ACHSMODE_SPINDLE_EXT_CTRL", 0x4_0000),
            ("ACHSMODE_EXT_CTRL_INPUT", 0x8_0000), ("ACHSMODE_COUNTER", 0x10_0000),
            ("ACHSMODE_LEAD_AXIS", 0x20_0000), ("ACHSMODE_ALLOW_RESOLUTION_CHANGE", 0x40_0000),
            ("ACHSMODE_DYNAMIC_WEIGHTING", 0x80_0000), ("ACHSMODE_PATH_LENGTH_TCP", 0x200_0000),
            ("ACHSMODE_PATH_LENGTH_CONTOUR", 0x400_0000), ("ACHSMODE_VIRT_LEAD_AXIS", 0x800_0000),
            ("ACHSMODE_LAH_OFFSET_AXIS", 0x1000_0000),
        ]),
        range: range::UNS32, default: "1",
        about: "Bit 0x4 makes a rotary axis a modulo axis, and bit 0x400 a linear one. The others are only \
            shown.",
    }

    HOMED_AT_START {
        number: "P-AXIS-00014", key: "kenngr.abs_pos_gueltig",
        format: Switch, default: "0",
        about: "The axis counts as homed from the start.",
    }

    NEEDS_HOMING {
        number: "P-AXIS-00277", key: "kenngr.prog_move_requires_homing",
        format: Switch, default: "0",
        about: "Programmed moves are refused until the axis is homed (21300).",
    }

    DRIVE_TYPE {
        number: "P-AXIS-00020", key: "kenngr.antr_typ",
        format: Flags(&[
            ("KONVENTIONELL", 1), ("SERCOS", 2), ("PROFIDRIVE", 3), ("SIMULATION", 4), ("LIGHTBUS", 5),
            ("TERMINAL", 6), ("CANOPEN", 8), ("VIRTUAL", 16),
        ]),
        range: range::UNS16, default: "4",
        about: "The type of drive, which is shown in drive_type_r. Every drive is simulated.",
    }

    DRIVE_SIMULATED {
        number: "P-AXIS-00790", key: "kenngr.drive_simulation",
        format: Switch, default: "0",
        about: "The drive is of type SIMULATION, whatever `kenngr.antr_typ` (P-AXIS-00020) says.",
    }

    NO_LAG {
        number: "P-AXIS-00096", key: "antr.simu.ist_gleich_soll",
        format: Switch, default: "0",
        about: "A drive of type SIMULATION follows its setpoint without lag.",
    }

    // Gears

    GEAR {
        number: "P-AXIS-00079", key: "kenngr.getriebe_stufe",
        format: Whole(unit::PLAIN), range: range::UNS16, default: "1",
        about: "The number of the gear whose `getriebe[i]` values apply.",
    }

    GEAR_NUMBER {
        number: "P-AXIS-00135", key: "getriebe[].nummer",
        format: Whole(unit::PLAIN), range: range::UNS16, default: "1",
        about: "The number by which `kenngr.getriebe_stufe` (P-AXIS-00079) selects this gear. Only the first \
            gear has a default.",
    }

    // Software limits

    LIMIT_NEGATIVE {
        number: "P-AXIS-00177", key: "kenngr.swe_neg",
        format: Whole(unit::LENGTH), range: range::SGN32, default: "-100000000",
        about: "The negative software limit.",
    }

    LIMIT_POSITIVE {
        number: "P-AXIS-00178", key: "kenngr.swe_pos",
        format: Whole(unit::LENGTH), range: range::SGN32, default: "100000000",
        about: "The positive software limit.",
    }

    LIMIT_TOLERANCE {
        number: "P-AXIS-00179", key: "kenngr.swe_toleranz",
        format: Whole(unit::LENGTH), range: range::UNS32, default: "1000",
        about: "How far the measured position may pass a software limit before error 70021 or 70022.",
    }

    LIMIT_BEHAVIOUR {
        number: "P-AXIS-00554", key: "kenngr.swe_behaviour",
        format: Choice(&[("ERROR", 0), ("ERROR_LR", 1), ("WARNING", 2)]), default: "ERROR",
        about: "What passing a software limit leads to. ERROR refuses the block in preparation. ERROR_LR \
            warns there and stops the axis in the position controller. WARNING only warns.",
    }

    LIMIT_CHECK {
        number: "P-AXIS-00705", key: "kenngr.swe_check",
        format: Whole(unit::PLAIN), range: -1.0..=1.0, default: "-1",
        about: "Whether the software limits are checked: 1 yes, 0 no, and -1 yes except on modulo axes and \
            spindles.",
    }

    COMMAND_LIMIT_POSITIVE {
        number: "P-AXIS-00520", key: "lr_param.check_pos_command_limit",
        format: Switch, default: "0",
        about: "The position controller checks that the setpoint can brake before the positive limit \
            (70195).",
    }

    COMMAND_LIMIT_NEGATIVE {
        number: "P-AXIS-00521", key: "lr_param.check_neg_command_limit",
        format: Switch, default: "0",
        about: "The position controller checks that the setpoint can brake before the negative limit \
            (70195).",
    }

    // Additive command values from the PLC

    ADDITIVE_ENABLED {
        number: "P-AXIS-00732", key: "lr_param.add_interface.enable",
        format: Switch, default: "1",
        about: "The axis obeys the control unit add_cmd_values.",
    }

    ADDITIVE_ENABLED_OLD {
        number: "P-AXIS-00091", key: "kenngr.in_add_interface",
        format: Switch, default: "0",
        about: "The older key for `lr_param.add_interface.enable` (P-AXIS-00732). It applies if only it is \
            set.",
    }

    ADDITIVE_AS_OFFSET {
        number: "P-AXIS-00733", key: "lr_param.add_interface.pos_as_offset",
        format: Switch, default: "0",
        about: "The position in add_cmd_values is a lasting offset. It counts from 0 and not from its value \
            at activation, and a program start does not take it over.",
    }

    ADDITIVE_AS_OFFSET_OLD {
        number: "P-AXIS-00322", key: "kenngr.in_add_interface_pos_as_offset",
        format: Switch, default: "0",
        about: "The older key for `lr_param.add_interface.pos_as_offset` (P-AXIS-00733). It applies if only \
            it is set.",
    }

    // Speeds and accelerations

    SPEED_MAX {
        number: "P-AXIS-00212", key: "getriebe[].dynamik.vb_max",
        format: Whole(unit::SPEED), range: range::UNS32_FROM_1, default: "200000",
        about: "The top speed.",
    }

    SPEED_RAPID {
        number: "P-AXIS-00209", key: "getriebe[].vb_eilgang",
        format: Whole(unit::SPEED), range: range::UNS32_FROM_1, default: "166666",
        about: "The speed of G00.",
    }

    ACCELERATION_MAX {
        number: "P-AXIS-00008", key: "getriebe[].dynamik.a_max",
        format: Whole(unit::ACCELERATION), range: range::UNS32_FROM_1, default: "1000",
        about: "The top acceleration. It caps all others but the emergency one.",
    }

    ACCELERATION_EMERGENCY {
        number: "P-AXIS-00003", key: "getriebe[].dynamik.a_emergency",
        format: Whole(unit::ACCELERATION), range: range::UNS32, default: "0",
        about: "The deceleration after an error. 0 means `getriebe[i].dynamik.a_max` (P-AXIS-00008).",
    }

    STEP_FEED {
        number: "P-AXIS-00011", key: "getriebe[].lslope_profil.a_stufe_1",
        format: Whole(unit::ACCELERATION), range: range::UNS32_FROM_1, default: "1000",
        about: "The acceleration of feed moves with the step profile. The lower of this and \
            `getriebe[i].lslope_profil.a_stufe_2` (P-AXIS-00012) applies.",
    }

    STEP_FEED_2 {
        number: "P-AXIS-00012", key: "getriebe[].lslope_profil.a_stufe_2",
        format: Whole(unit::ACCELERATION), range: range::UNS32_FROM_1, default: "1000",
        about: "The second acceleration of feed moves with the step profile. The lower of this and \
            `getriebe[i].lslope_profil.a_stufe_1` (P-AXIS-00011) applies.",
    }

    STEP_RAPID {
        number: "P-AXIS-00005", key: "getriebe[].lslope_profil.a_grenz_stufe_1",
        format: Whole(unit::ACCELERATION), range: range::UNS32_FROM_1, default: "1000",
        about: "The acceleration of G00 with the step profile. The lower of this and \
            `getriebe[i].lslope_profil.a_grenz_stufe_2` (P-AXIS-00006) applies.",
    }

    STEP_RAPID_2 {
        number: "P-AXIS-00006", key: "getriebe[].lslope_profil.a_grenz_stufe_2",
        format: Whole(unit::ACCELERATION), range: range::UNS32_FROM_1, default: "1000",
        about: "The second acceleration of G00 with the step profile. The lower of this and \
            `getriebe[i].lslope_profil.a_grenz_stufe_1` (P-AXIS-00005) applies.",
    }

    STEP_FEEDHOLD {
        number: "P-AXIS-00024", key: "getriebe[].lslope_profil.a_feedh",
        format: Whole(unit::ACCELERATION), range: range::UNS32, default: "0",
        about: "The deceleration of e_feedhold with the step profile. 0 means that of G00.",
    }

    SMOOTH_FEED {
        number: "P-AXIS-00001", key: "getriebe[].slope_profil.a_beschl",
        format: Whole(unit::ACCELERATION), range: range::UNS32_FROM_1, default: "1000",
        about: "The acceleration of feed moves with any profile but the step profile. The lower of this and \
            `getriebe[i].slope_profil.a_brems` (P-AXIS-00002) applies.",
    }

    SMOOTH_BRAKE {
        number: "P-AXIS-00002", key: "getriebe[].slope_profil.a_brems",
        format: Whole(unit::ACCELERATION), range: range::UNS32_FROM_1, default: "1000",
        about: "The deceleration of feed moves with any profile but the step profile. The lower of this and \
            `getriebe[i].slope_profil.a_beschl` (P-AXIS-00001) applies.",
    }

    SMOOTH_RAPID {
        number: "P-AXIS-00004", key: "getriebe[].slope_profil.a_grenz",
        format: Whole(unit::ACCELERATION), range: range::UNS32_FROM_1, default: "1000",
        about: "The acceleration of G00 with any profile but the step profile.",
    }

    SMOOTH_FEEDHOLD {
        number: "P-AXIS-00053", key: "getriebe[].slope_profil.a_feedh",
        format: Whole(unit::ACCELERATION), range: range::UNS32, default: "0",
        about: "The deceleration of e_feedhold with any profile but the step profile. 0 means that of G00.",
    }

    // The position loop

    GAIN {
        number: "P-AXIS-00099", key: "getriebe[].kv",
        format: Whole(unit::GAIN), range: range::UNS32_FROM_1, default: "1000",
        about: "The position loop's gain. At constant speed, the lag is the speed divided by the gain.",
    }

    FEEDFORWARD {
        number: "P-AXIS-00223", key: "vorsteuer.vorsteuerung",
        format: Flags(&[
            ("NONE", 0), ("VEL", 1), ("ACC", 2), ("JERK", 4), ("ADD_VEL", 0x101), ("ADD_ACC", 0x202),
            ("ADD_JERK", 0x804),
        ]),
        range: range::UNS32, default: "NONE",
        about: "VEL allows velocity feedforward. ACC and JERK are not modelled.",
    }

    FEEDFORWARD_ALWAYS {
        number: "P-AXIS-00255", key: "vorsteuer.default_active",
        format: Switch, default: "0",
        about: "Feedforward is on without G135.",
    }

    FEEDFORWARD_NEVER {
        number: "P-AXIS-00256", key: "vorsteuer.global_disable",
        format: Switch, default: "0",
        about: "Feedforward is off, even with G135.",
    }

    FEEDFORWARD_FACTOR {
        number: "P-AXIS-00228", key: "vorsteuer.vs_v_faktor",
        format: Whole(unit::PLAIN), range: range::UNS32, default: "1",
        about: "The numerator of the feedforward weight.",
    }

    FEEDFORWARD_DIVISOR {
        number: "P-AXIS-00229", key: "vorsteuer.vs_v_nenner",
        format: Whole(unit::PLAIN), range: range::UNS32, default: "1",
        about: "The denominator of the feedforward weight. 0 counts as 1.",
    }

    SPEED_FEEDFORWARD_FACTOR {
        number: "P-AXIS-00514", key: "vorsteuer.feedforward_v_add_num",
        format: Whole(unit::PLAIN), range: range::UNS32, default: "1",
        about: "The numerator of a further weight of velocity feedforward.",
    }

    SPEED_FEEDFORWARD_DIVISOR {
        number: "P-AXIS-00515", key: "vorsteuer.feedforward_v_add_denom",
        format: Whole(unit::PLAIN), range: range::UNS32, default: "1",
        about: "The denominator of that weight. If either is 0, both count as 1.",
    }

    WINDOW {
        number: "P-AXIS-00236", key: "getriebe[].window",
        format: Whole(unit::LENGTH), range: range::SGN32_FROM_0, default: "500",
        about: "The position window: the axis counts as in position while its lag is below this.",
    }

    SETTLING_TIME {
        number: "P-AXIS-00532", key: "getriebe[].position_settling_time",
        format: Whole(unit::MICROSECONDS), range: range::SGN32, default: "-1",
        about: "The time within which the axis must reach its position window (70082). 0 switches the check \
            off. With a negative value, `getriebe[i].pos_einschw_zeit` (P-AXIS-00151) applies.",
    }

    SETTLING_TIME_OLD {
        number: "P-AXIS-00151", key: "getriebe[].pos_einschw_zeit",
        format: Whole(unit::MILLISECONDS), range: 0.0..=4_294_967.0, default: "1000",
        about: "The settling time if `getriebe[i].position_settling_time` (P-AXIS-00532) is negative. 0 \
            switches the check off.",
    }

    // Homing

    HOME_POSITION {
        number: "P-AXIS-00152", key: "getriebe[].pos_refpkt",
        format: Whole(unit::LENGTH), range: range::SGN32, default: "0",
        about: "The position after homing.",
    }

    HOME_SPEED {
        number: "P-AXIS-00219", key: "getriebe[].vb_refmax",
        format: Whole(unit::SPEED), range: range::UNS32_FROM_1, default: "83333",
        about: "The speed of homing.",
    }

    HOME_ACCELERATION {
        number: "P-AXIS-00285", key: "getriebe[].a_ref",
        format: Whole(unit::ACCELERATION), range: range::UNS32, default: "0",
        about: "The acceleration of homing. 0 means that of G00 with the step profile.",
    }

    REFERENCE_MODE {
        number: "P-AXIS-00278", key: "kenngr.set_refpos_mode",
        format: Choice(&[("ABSOLUT", 0), ("OFFSET", 1), ("PLC", 2), ("PLC_OFFSET", 3)]), default: "ABSOLUT",
        about: "The position that set_reference_position gives the axis. ABSOLUT: \
            `getriebe[i].pos_refpkt` (P-AXIS-00152). OFFSET: the encoder's position plus \
            `kenngr.set_refpos_offset` (P-AXIS-00279). PLC: refpos_position. PLC_OFFSET: the encoder's \
            position plus refpos_position.",
    }

    REFERENCE_OFFSET {
        number: "P-AXIS-00279", key: "kenngr.set_refpos_offset",
        format: Whole(unit::LENGTH), range: range::SGN32, default: "0",
        about: "What set_reference_position adds to the encoder's position if \
            `kenngr.set_refpos_mode` (P-AXIS-00278) is OFFSET.",
    }

    // Modulo range and override

    MODULO_SWITCH {
        number: "P-AXIS-00557", key: "getriebe[].modulo_calculation",
        format: Whole(unit::PLAIN), range: -1.0..=1.0, default: "-1",
        about: "Whether the axis is a modulo axis: 1 yes, 0 no, and -1 as `kenngr.achs_mode` (P-AXIS-00015) \
            says.",
    }

    MODULO_HIGH {
        number: "P-AXIS-00126", key: "getriebe[].moduloo",
        format: Whole(unit::LENGTH), range: range::SGN32, default: "3600000",
        about: "The upper end of a modulo axis's range.",
    }

    MODULO_LOW {
        number: "P-AXIS-00127", key: "getriebe[].modulou",
        format: Whole(unit::LENGTH), range: range::SGN32, default: "0",
        about: "The lower end of a modulo axis's range.",
    }

    OVERRIDE_MAX {
        number: "P-AXIS-00109", key: "kenngr.max_vb_override",
        format: Whole(unit::PERMILLE), range: 1.0..=2000.0, default: "1000",
        about: "The highest axis override.",
    }

    // Measuring

    MEASURES {
        number: "P-AXIS-00118", key: "kenngr.messachse",
        format: Switch, default: "0",
        about: "The axis may take part in G100.",
    }

    PROBE_STROKE {
        number: "P-AXIS-00086", key: "kenngr.hub_messtaster",
        format: Whole(unit::LENGTH), range: range::UNS32, default: "50000",
        about: "The probe's stroke. Measuring types 2 and 4 run slowly enough to brake within it.",
    }

    MEASURE_SPEED {
        number: "P-AXIS-00215", key: "kenngr.vb_messen",
        format: Whole(unit::SPEED), range: range::UNS32_FROM_1, default: "16666",
        about: "The speed of measuring type 2.",
    }

    MEASURE_OFFSET {
        number: "P-AXIS-00114", key: "kenngr.mess_offset",
        format: Whole(unit::LENGTH), range: range::UNS32, default: "0",
        about: "How far measuring type 2 goes past its target, unless \
            `kenngr.probing_offset` (P-AXIS-00467) is set.",
    }

    PROBING_OFFSET {
        number: "P-AXIS-00467", key: "kenngr.probing_offset",
        format: Whole(unit::LENGTH), range: range::UNS32, default: "0",
        about: "How far measuring types 1, 2 and 4 go past their target.",
    }

    PROBE_SIGNAL {
        number: "P-AXIS-00516", key: "kenngr.measure.signal",
        format: Text, default: "",
        about: "With PLC, each axis waits for its control unit probing_signal. With PLC_FIRST_EVENT, this \
            axis's signal serves for all. When not set, the older keys apply, and without them PLC. A \
            scenario's probe step works with every value.",
    }

    PROBE_BY_PLC_OLD {
        number: "P-AXIS-00257", key: "kenngr.probing_signal_via_plc",
        format: Switch, default: "0",
        about: "The older key for PLC in `kenngr.measure.signal` (P-AXIS-00516).",
    }

    PROBE_FIRST_EVENT_OLD {
        number: "P-AXIS-00115", key: "kenngr.mess_signal_achs_steuer",
        format: Switch, default: "0",
        about: "The older key for PLC_FIRST_EVENT in `kenngr.measure.signal` (P-AXIS-00516).",
    }

    PROBE_BY_DRIVE_OLD {
        number: "P-AXIS-00269", key: "kenngr.meas_signal_drive",
        format: Switch, default: "0",
        about: "The older key for DRIVE in `kenngr.measure.signal` (P-AXIS-00516).",
    }

    PROBE_BY_HARDWARE_OLD {
        number: "P-AXIS-00117", key: "kenngr.mess_signal_taster",
        format: Switch, default: "0",
        about: "The older key for DRIVE in `kenngr.measure.signal` (P-AXIS-00516).",
    }

    PROBE_BY_SERCOS_OLD {
        number: "P-AXIS-00116", key: "kenngr.mess_signal_sercos",
        format: Switch, default: "0",
        about: "The older key for DRIVE in `kenngr.measure.signal` (P-AXIS-00516).",
    }

    PROBE_FIXED_STOP_OLD {
        number: "P-AXIS-00330", key: "kenngr.meas_signal_fixed_stop",
        format: Switch, default: "0",
        about: "The older key for FIXED_STOP in `kenngr.measure.signal` (P-AXIS-00516).",
    }

    PROBE_EDGE {
        number: "P-AXIS-00518", key: "kenngr.measure.edge",
        format: Choice(&[("POS", 0), ("NEG", 1)]), default: "POS",
        about: "The edge of probing_signal that ends a measuring move.",
    }

    PROBE_EDGE_OLD {
        number: "P-AXIS-00113", key: "kenngr.mess_neg_flanke",
        format: Switch, default: "0",
        about: "The older key for NEG in `kenngr.measure.edge` (P-AXIS-00518). It applies if only it is set.",
    }

    // Manual mode

    OFFSET_LIMIT_NEGATIVE {
        number: "P-AXIS-00137", key: "handbetrieb.offsetgrenze_neg",
        format: Whole(unit::LENGTH), range: range::SGN32_TO_0, default: "-1000000",
        about: "The negative limit of manual motion, from where manual mode began. Both limits at 0 switch \
            them off.",
    }

    OFFSET_LIMIT_POSITIVE {
        number: "P-AXIS-00138", key: "handbetrieb.offsetgrenze_pos",
        format: Whole(unit::LENGTH), range: range::SGN32_FROM_0, default: "1000000",
        about: "The positive limit of manual motion, from where manual mode began.",
    }

    MANUAL_LIMIT_NEGATIVE {
        number: "P-AXIS-00492", key: "handbetrieb.acs_limit_neg",
        format: Whole(unit::LENGTH), range: range::SGN32, default: "0",
        about: "The absolute negative limit of manual motion. Both limits at 0 switch them off.",
    }

    MANUAL_LIMIT_POSITIVE {
        number: "P-AXIS-00493", key: "handbetrieb.acs_limit_pos",
        format: Whole(unit::LENGTH), range: range::SGN32, default: "0",
        about: "The absolute positive limit of manual motion.",
    }

    MANUAL_SPEED {
        number: "P-AXIS-00213", key: "handbetrieb.hb.vb_max",
        format: Whole(unit::SPEED), range: range::UNS32_FROM_1, default: "166666",
        about: "The top speed under G200.",
    }

    MANUAL_ACCELERATION {
        number: "P-AXIS-00009", key: "handbetrieb.hb.a_max",
        format: Whole(unit::ACCELERATION), range: range::UNS32, default: "1000",
        about: "The acceleration under G200. 0 means `getriebe[i].dynamik.a_max` (P-AXIS-00008).",
    }

    CONTINUOUS_SPEED {
        number: "P-AXIS-00077", key: "handbetrieb.tipp.geschw[]",
        format: Whole(unit::SPEED), range: range::UNS32, default: "16666",
        about: "The speeds of continuous jog, by parameter_index. Those from 3 to 5 have no default.",
    }

    CONTINUOUS_RAPID {
        number: "P-AXIS-00210", key: "handbetrieb.tipp.vb_eilgang",
        format: Whole(unit::SPEED), range: range::UNS32, default: "166666",
        about: "The speed of continuous jog with the rapid key.",
    }

    INCREMENTAL_DISTANCE {
        number: "P-AXIS-00232", key: "handbetrieb.jog.weg[]",
        format: Real(unit::LENGTH), range: range::UNS32, default: "10000",
        about: "The step sizes of incremental jog, by parameter_index. Those from 3 to 5 have no default.",
    }

    INCREMENTAL_SPEED {
        number: "P-AXIS-00076", key: "handbetrieb.jog.geschw[]",
        format: Whole(unit::SPEED), range: range::UNS32, default: "16666",
        about: "The speeds of incremental jog, by parameter_index. Those from 3 to 5 have no default.",
    }

    INCREMENTAL_RAPID {
        number: "P-AXIS-00530", key: "handbetrieb.jog.rapid_velocity",
        format: Whole(unit::SPEED), range: range::UNS32, default: "0",
        about: "The speed of incremental jog with the rapid key. 0 means \
            `handbetrieb.hb.vb_max` (P-AXIS-00213).",
    }

    HANDWHEEL_RESOLUTION {
        number: "P-AXIS-00025", key: "handbetrieb.hr.aufl[]",
        format: Real(unit::LENGTH_PER_TURN), range: range::UNS32, default: "10",
        about: "The distances for one turn of the handwheel, by parameter_index. Those from 3 to 5 have no \
            default.",
    }

    MANUAL_SPEED_SHARE {
        number: "P-AXIS-00083", key: "handbetrieb.ipo.hb_proz_v_max",
        format: Whole(unit::PERCENT), range: 0.0..=100.0, default: "30",
        about: "Manual motion's share of the top speed under G201.",
    }

    MANUAL_ACCELERATION_SHARE {
        number: "P-AXIS-00082", key: "handbetrieb.ipo.hb_proz_a_max",
        format: Whole(unit::PERCENT), range: 0.0..=100.0, default: "30",
        about: "Manual motion's share of the top acceleration under G201.",
    }

    PATH_SPEED_SHARE {
        number: "P-AXIS-00095", key: "handbetrieb.ipo.ipo_proz_v_max",
        format: Whole(unit::PERCENT), range: 0.0..=100.0, default: "70",
        about: "The path's share of the top speed under G201.",
    }

    PATH_ACCELERATION_SHARE {
        number: "P-AXIS-00094", key: "handbetrieb.ipo.ipo_proz_a_max",
        format: Whole(unit::PERCENT), range: 0.0..=100.0, default: "70",
        about: "The path's share of the top acceleration under G201.",
    }

    MANUAL_FEEDHOLD_MODE {
        number: "P-AXIS-00529", key: "handbetrieb.feedhold_mode",
        format: Whole(unit::PLAIN), range: 0.0..=2.0, default: "0",
        about: "When the channel's feedhold holds manual motion: 0 always, 1 only under G200, 2 never.",
    }

    DEFAULT_LINK_AFTER_RESET {
        number: "P-AXIS-00446", key: "handbetrieb.default.after_g200_g201",
        format: Switch, default: "0",
        about: "A reset restores the default key or handwheel. With 0, the last link stays.",
    }

    DEFAULT_OPERATION {
        number: "P-AXIS-00139", key: "handbetrieb.default.operation_mode",
        format: Whole(unit::PLAIN), range: 0.0..=3.0, default: "0",
        about: "How the axis is moved when it is first released for manual mode: 0 not at all, 1 by \
            handwheel, 2 by continuous jog, 3 by incremental jog.",
    }

    DEFAULT_ELEMENT {
        number: "P-AXIS-00046", key: "handbetrieb.default.control_element",
        format: Whole(unit::PLAIN), range: range::UNS16, default: "0",
        about: "The logical number of the key or handwheel for \
            `handbetrieb.default.operation_mode` (P-AXIS-00139).",
    }
}
