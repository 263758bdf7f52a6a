//! The axis list.

use super::Unit::*;
use super::*;

parameters! {
    Axis;
    NUMBER = "P-AXIS-00016", "kopf.achs_nr", Count, 1.0..=65535.0, "1",
        "The logical axis number.";
    NAME = "P-AXIS-00297", "kopf.log_achs_name", Text, ANY, "X_Achse",
        "The name in lr_state. Programs use the channel's name for the axis.";
    TYPE = "P-AXIS-00018", "kenngr.achs_typ", Choice(&[("ACHSTYP_TRANSLATOR", 1), ("ACHSTYP_ROTATOR", 2), ("ACHSTYP_SPINDEL", 4)]), ANY, "1",
        "Linear, rotary or spindle. Spindles stand still.";
    MODE = "P-AXIS-00015", "kenngr.achs_mode", Flags(&[("ACHSMODE_LINEAR", 1), ("ACHSMODE_MODULO", 4), ("ACHSMODE_MODULO_LINEAR", 0x400)]), UNSIGNED, "1",
        "Bit 0x4 makes a rotary axis a modulo axis, and bit 0x400 a linear one.";
    ABSOLUTE = "P-AXIS-00014", "kenngr.abs_pos_gueltig", Switch, ANY, "0",
        "The axis counts as homed from the start.";
    NEEDS_HOMING = "P-AXIS-00277", "kenngr.prog_move_requires_homing", Switch, ANY, "0",
        "Programmed moves are refused until the axis is homed (21300).";
    DRIVE_TYPE = "P-AXIS-00020", "kenngr.antr_typ", Flags(&[("KONVENTIONELL", 1), ("SERCOS", 2), ("PROFIDRIVE", 3), ("SIMULATION", 4), ("LIGHTBUS", 5), ("TERMINAL", 6), ("CANOPEN", 8), ("VIRTUAL", 16)]), 0.0..=65535.0, "4",
        "Shown in drive_type_r. Every drive is simulated.";
    IDEAL = "P-AXIS-00096", "antr.simu.ist_gleich_soll", Switch, ANY, "0",
        "A drive of type 4 follows its setpoint without lag.";
    GEAR = "P-AXIS-00079", "kenngr.getriebe_stufe", Count, 0.0..=65535.0, "1",
        "The number of the gear whose getriebe[i] values apply.";
    GEAR_NUMBER = "P-AXIS-00135", "getriebe[].nummer", Count, 0.0..=65535.0, "0",
        "The number by which P-AXIS-00079 selects this gear.";
    LIMIT_NEGATIVE = "P-AXIS-00177", "kenngr.swe_neg", Length, SIGNED, "-100000000",
        "The negative software limit.";
    LIMIT_POSITIVE = "P-AXIS-00178", "kenngr.swe_pos", Length, SIGNED, "100000000",
        "The positive software limit.";
    LIMIT_TOLERANCE = "P-AXIS-00179", "kenngr.swe_toleranz", Length, UNSIGNED, "1000",
        "How far the measured position may pass a limit before 70021 or 70022.";
    LIMIT_BEHAVIOUR = "P-AXIS-00554", "kenngr.swe_behaviour", Choice(&[("ERROR", 0), ("ERROR_LR", 1), ("WARNING", 2)]), ANY, "ERROR",
        "ERROR stops in preparation, ERROR_LR warns there and stops in the position controller, WARNING only warns.";
    LIMIT_CHECK = "P-AXIS-00705", "kenngr.swe_check", Count, -1.0..=1.0, "-1",
        "Software limits on (1), off (0), or on for all but modulo axes and spindles (-1).";
    COMMAND_LIMIT_POSITIVE = "P-AXIS-00520", "lr_param.check_pos_command_limit", Switch, ANY, "0",
        "The position controller checks that the setpoint can brake before the positive limit (70195).";
    COMMAND_LIMIT_NEGATIVE = "P-AXIS-00521", "lr_param.check_neg_command_limit", Switch, ANY, "0",
        "The same for the negative limit.";
    ADD_ENABLE = "P-AXIS-00732", "lr_param.add_interface.enable", Switch, ANY, "1",
        "add_cmd_values is obeyed.";
    ADD_AS_OFFSET = "P-AXIS-00322", "kenngr.in_add_interface_pos_as_offset", Switch, ANY, "0",
        "add_cmd_values is a lasting offset, with no baseline and no take-over at program start.";
    SPEED_MAX = "P-AXIS-00212", "getriebe[].dynamik.vb_max", Speed, POSITIVE, "200000",
        "The top speed.";
    SPEED_RAPID = "P-AXIS-00209", "getriebe[].vb_eilgang", Speed, POSITIVE, "166666",
        "The speed of G00.";
    ACCELERATION_MAX = "P-AXIS-00008", "getriebe[].dynamik.a_max", Acceleration, POSITIVE, "1000",
        "The top acceleration. It caps all others but the emergency one.";
    ACCELERATION_EMERGENCY = "P-AXIS-00003", "getriebe[].dynamik.a_emergency", Acceleration, UNSIGNED, "0",
        "The deceleration after an error. 0 means P-AXIS-00008.";
    STEP_FEED = "P-AXIS-00011", "getriebe[].lslope_profil.a_stufe_1", Acceleration, POSITIVE, "1000",
        "The acceleration of feed moves with the step profile; the lower of this and P-AXIS-00012 applies.";
    STEP_FEED_2 = "P-AXIS-00012", "getriebe[].lslope_profil.a_stufe_2", Acceleration, POSITIVE, "1000",
        "See P-AXIS-00011.";
    STEP_RAPID = "P-AXIS-00005", "getriebe[].lslope_profil.a_grenz_stufe_1", Acceleration, POSITIVE, "1000",
        "The acceleration of G00 with the step profile; the lower of this and P-AXIS-00006 applies.";
    STEP_RAPID_2 = "P-AXIS-00006", "getriebe[].lslope_profil.a_grenz_stufe_2", Acceleration, POSITIVE, "1000",
        "See P-AXIS-00005.";
    STEP_FEEDHOLD = "P-AXIS-00024", "getriebe[].lslope_profil.a_feedh", Acceleration, UNSIGNED, "0",
        "The deceleration of e_feedhold with the step profile. 0 means that of G00.";
    SMOOTH_FEED = "P-AXIS-00001", "getriebe[].slope_profil.a_beschl", Acceleration, POSITIVE, "1000",
        "The acceleration of feed moves with other profiles; the lower of this and P-AXIS-00002 applies.";
    SMOOTH_BRAKE = "P-AXIS-00002", "getriebe[].slope_profil.a_brems", Acceleration, POSITIVE, "1000",
        "See P-AXIS-00001.";
    SMOOTH_RAPID = "P-AXIS-00004", "getriebe[].slope_profil.a_grenz", Acceleration, POSITIVE, "1000",
        "The acceleration of G00 with other profiles.";
    SMOOTH_FEEDHOLD = "P-AXIS-00053", "getriebe[].slope_profil.a_feedh", Acceleration, UNSIGNED, "0",
        "The deceleration of e_feedhold with other profiles. 0 means that of G00.";
    GAIN = "P-AXIS-00099", "getriebe[].kv", Scaled("0.01/s", 100.0), POSITIVE, "1000",
        "The position loop's gain. Steady lag is speed divided by it.";
    FEEDFORWARD = "P-AXIS-00223", "vorsteuer.vorsteuerung", Flags(&[("NONE", 0), ("VEL", 1), ("ACC", 2), ("JERK", 4), ("ADD_VEL", 0x101), ("ADD_ACC", 0x202), ("ADD_JERK", 0x404)]), UNSIGNED, "NONE",
        "VEL allows velocity feedforward. The other flags have no effect.";
    FEEDFORWARD_ALWAYS = "P-AXIS-00255", "vorsteuer.default_active", Switch, ANY, "0",
        "Feedforward is on without G135.";
    FEEDFORWARD_FACTOR = "P-AXIS-00228", "vorsteuer.vs_v_faktor", Count, UNSIGNED, "1",
        "The numerator of the feedforward weight.";
    FEEDFORWARD_DIVISOR = "P-AXIS-00229", "vorsteuer.vs_v_nenner", Count, POSITIVE, "1",
        "The denominator of the feedforward weight.";
    WINDOW = "P-AXIS-00236", "getriebe[].window", Length, 0.0..=2147483647.0, "500",
        "The lag within which the axis is in its window.";
    SETTLING = "P-AXIS-00532", "getriebe[].position_settling_time", Scaled("µs", 1e6), SIGNED, "-1",
        "The time to reach the window (70082). 0 switches the check off; a negative value selects P-AXIS-00151.";
    SETTLING_OLD = "P-AXIS-00151", "getriebe[].pos_einschw_zeit", Scaled("ms", 1e3), 0.0..=4294967.0, "1000000",
        "The settling time if P-AXIS-00532 is negative. 0 switches the check off.";
    HOME_POSITION = "P-AXIS-00152", "getriebe[].pos_refpkt", Length, SIGNED, "0",
        "The position after homing.";
    HOME_SPEED = "P-AXIS-00219", "getriebe[].vb_refmax", Speed, POSITIVE, "83333",
        "The speed of homing.";
    REFERENCE_MODE = "P-AXIS-00278", "kenngr.set_refpos_mode", Choice(&[("ABSOLUT", 0), ("OFFSET", 1), ("PLC", 2), ("PLC_OFFSET", 3)]), ANY, "ABSOLUT",
        "What set_reference_position sets: P-AXIS-00152, the encoder plus P-AXIS-00279, refpos_position, or the encoder plus that.";
    REFERENCE_OFFSET = "P-AXIS-00279", "kenngr.set_refpos_offset", Length, SIGNED, "0",
        "See P-AXIS-00278.";
    MODULO_HIGH = "P-AXIS-00126", "getriebe[].moduloo", Length, SIGNED, "3600000",
        "The upper end of a modulo axis's range.";
    MODULO_LOW = "P-AXIS-00127", "getriebe[].modulou", Length, SIGNED, "0",
        "The lower end of a modulo axis's range.";
    OVERRIDE_MAX = "P-AXIS-00109", "kenngr.max_vb_override", Permille, 1.0..=2000.0, "1000",
        "The highest axis override.";
    MEASURES = "P-AXIS-00118", "kenngr.messachse", Switch, ANY, "0",
        "The axis may take part in G100.";
    MEASURE_SPEED = "P-AXIS-00215", "kenngr.vb_messen", Speed, POSITIVE, "16666",
        "The speed of measuring type 2.";
    MEASURE_OFFSET = "P-AXIS-00114", "kenngr.mess_offset", Length, UNSIGNED, "0",
        "How far measuring type 2 goes past its target, unless P-AXIS-00467 is set.";
    PROBING_OFFSET = "P-AXIS-00467", "kenngr.probing_offset", Length, UNSIGNED, "0",
        "How far measuring types 1, 2 and 4 go past their target.";
    PROBE_SIGNAL = "P-AXIS-00516", "kenngr.measure.signal", Text, ANY, "",
        "With PLC or PLC_FIRST_EVENT, or when not set, probing_signal is the probe. The probe step works with every value.";
    PROBE_EDGE = "P-AXIS-00518", "kenngr.measure.edge", Choice(&[("POS", 0), ("NEG", 1)]), ANY, "POS",
        "The edge of probing_signal that triggers.";
    OFFSET_NEGATIVE = "P-AXIS-00137", "handbetrieb.offsetgrenze_neg", Length, -2147483648.0..=0.0, "-1000000",
        "The negative limit of manual motion, from where manual mode began. Both limits at 0 switch them off.";
    OFFSET_POSITIVE = "P-AXIS-00138", "handbetrieb.offsetgrenze_pos", Length, 0.0..=2147483647.0, "1000000",
        "The positive limit of manual motion, from where manual mode began.";
    MANUAL_LIMIT_NEGATIVE = "P-AXIS-00492", "handbetrieb.acs_limit_neg", Length, SIGNED, "0",
        "The absolute negative limit of manual motion. Both limits at 0 switch them off.";
    MANUAL_LIMIT_POSITIVE = "P-AXIS-00493", "handbetrieb.acs_limit_pos", Length, SIGNED, "0",
        "The absolute positive limit of manual motion.";
    MANUAL_SPEED = "P-AXIS-00213", "handbetrieb.hb.vb_max", Speed, POSITIVE, "166666",
        "The top speed under G200.";
    MANUAL_ACCELERATION = "P-AXIS-00009", "handbetrieb.hb.a_max", Acceleration, UNSIGNED, "1000",
        "The acceleration under G200. 0 means P-AXIS-00008.";
    CONTINUOUS_SPEED = "P-AXIS-00077", "handbetrieb.tipp.geschw[]", Speed, UNSIGNED, "16666",
        "The speeds 0 to 2 of continuous jog.";
    CONTINUOUS_RAPID = "P-AXIS-00210", "handbetrieb.tipp.vb_eilgang", Speed, UNSIGNED, "166666",
        "The speed of continuous jog with the rapid key.";
    STEP_DISTANCE = "P-AXIS-00232", "handbetrieb.jog.weg[]", Length, UNSIGNED, "10000",
        "The steps 0 to 2 of incremental jog.";
    STEP_SPEED = "P-AXIS-00076", "handbetrieb.jog.geschw[]", Speed, UNSIGNED, "16666",
        "The speeds 0 to 2 of incremental jog.";
    HANDWHEEL_RESOLUTION = "P-AXIS-00025", "handbetrieb.hr.aufl[]", Real("0.1 µm a turn", 1e4), UNSIGNED, "10",
        "The resolutions 0 to 2 of the handwheel.";
    MANUAL_SPEED_SHARE = "P-AXIS-00083", "handbetrieb.ipo.hb_proz_v_max", Percent, 0.0..=100.0, "30",
        "Manual motion's share of the top speed under G201.";
    MANUAL_ACCELERATION_SHARE = "P-AXIS-00082", "handbetrieb.ipo.hb_proz_a_max", Percent, 0.0..=100.0, "30",
        "Manual motion's share of the top acceleration under G201.";
    PATH_SPEED_SHARE = "P-AXIS-00095", "handbetrieb.ipo.ipo_proz_v_max", Percent, 0.0..=100.0, "70",
        "The path's share of the top speed under G201.";
    PATH_ACCELERATION_SHARE = "P-AXIS-00094", "handbetrieb.ipo.ipo_proz_a_max", Percent, 0.0..=100.0, "70",
        "The path's share of the top acceleration under G201.";
    DEFAULT_OPERATION = "P-AXIS-00139", "handbetrieb.default.operation_mode", Count, 0.0..=3.0, "0",
        "The manual operation at the first release: 1 handwheel, 2 continuous, 3 incremental.";
    DEFAULT_ELEMENT = "P-AXIS-00046", "handbetrieb.default.control_element", Count, 0.0..=65535.0, "0",
        "The key or handwheel for P-AXIS-00139.";
}
