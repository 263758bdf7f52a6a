//! Valid text is carried out or refused by name, and faulty text gets the controller's error. The
//! sections named here are those of the programming manual.

use crate::common::Folder;
use crate::id;
use crate::program::{Machine, caveats_of, check};

#[test]
fn valid_words_that_are_not_modelled_are_refused_by_name() {
    for (block, name) in [
        ("X[INDP_SYN G90 POS=4 G00]", "X[INDP_SYN"),
        ("G00 X3 X[M21 H4]", "X[M21"),
        ("Z [OSC OFF]", "Z[OSC"),
        ("G00 X1 X2[MP1]", "X2[MP1"),
        ("Y[G74]", "Y[G74"),
        ("S[M4 REV70]", "S[M4"),
        ("S2[MC_Stop Deceleration=9]", "S2[MC_Stop"),
        ("SPINDLE[REV 70]", "SPINDLE[REV"),
        ("SPINDLE=70", "SPINDLE"),
        ("S.POS 30", "S.POS"),
        ("S1.OFFSET=30", "S1.OFFSET"),
        ("S2[D1]", "S2[D1"),
        ("G74 S1", "G74 S"),
        ("V.G.M_FCT[7].SYNCH='MOS'", "M_FCT"),
        ("P1=MC_DONE", "MC_DONE"),
        ("G04 S3", "G04 S"),
        ("G01 F9 #ANG=20 X3", "#ANG"),
        ("G01 F9 X3 #CHF=1", "#CHF"),
        ("G01 F9 X3 #RND1", "#RND"),
        ("G02 F9 I3 #CANG=90", "#CANG"),
        ("G90 #PSET X0", "#PSET"),
        ("G00 X1 IS'B1'", "IS"),
        ("G00 X1 IT2", "IT"),
        ("G00 @Z=1", "@Z"),
        ("P1=@PL1", "@PL"),
        ("P1=R2", "R2"),
        ("L CYCLE [NAME=a.nc PATTERN_ID=1]", "PATTERN_ID"),
        ("P1=BLANK_HAS_KEY[\"A\"]", "BLANK_HAS_KEY"),
        ("$IF 1 G00 X1 $GOTO N5 | N5:", "$GOTO"),
    ] {
        check(block).errors(&[id::NOT_MODELLED]).says(name);
    }
}

#[test]
fn words_that_only_resemble_a_refused_one_are_carried_out() {
    check("P1=2 | G00 X[MAX[P1,3]] Y[P1] Z[SIN[90]] S[P1*50]").ends_at(&[3.0, 2.0, 1.0]);
    check("P1=2 V.P.POS=4 | SP1P2=7 | SV.P.POS | S2=100 | G00 XP2").ends_at(&[7.0]);
    check("G02 F100 X2 ISIN[90]").ends_at(&[2.0, 0.0]);
    check("#FRC=100 G00 X4").ends_at(&[4.0]);
    check("\"T\"=\"0.1\" | G04 \"T\" | G04 SQRT[0.01] | G00 X1").ends_at(&[1.0]);
}

#[test]
fn the_longest_axis_name_before_a_sign_of_equality_is_meant() {
    let machine = Machine::built_in().with("gruppe[0].achse[1].bezeichnung=X1Z");

    machine.check("G00 X1Z=7").ends_at(&[0.0, 7.0, 0.0]);
    machine.check("G00 X1 Z=7").ends_at(&[1.0, 0.0, 7.0]);
}

#[test]
fn faulty_words_get_the_controllers_ids() {
    for (blocks, id) in [
        ("G-1 X1", id::G_NUMBER_RANGE),
        ("G00 X_SLIDE=5", id::AXIS_UNKNOWN),
        ("R2=5", id::RADIUS_INDEX),
        ("P0=5", id::PARAMETER_NUMBER_WRITTEN),
        ("G00 X1 [LATE]", id::LABEL_AFTER_WORDS),
        ("$GOTO N5 #FLUSH | N5:", id::COMMAND_NOT_ALONE),
        ("G00 #ACHSE[X]", id::AXIS_LIST_ALONE),
        ("G201 #ACHSE[X,Y,X]", id::AXIS_LISTED_TWICE),
        ("$ IF 1 | $ENDIF", id::SYNTAX),
        ("\"WHEN\"=\"$IF\" | \"WHEN\" 1 | $ENDIF", id::SYNTAX),
        ("P1=ORD[\"abc\",4]", id::STRING_POSITION),
        ("P1=LEN[DELETE[\"abc\",1,9]]", id::STRING_POSITION),
        ("P1=LEN[MID[\"abc\",1,0]]", id::STRING_POSITION),
    ] {
        check(blocks).errors(&[id]);
    }
}

/// 2.4.3.
#[test]
fn a_continued_block_may_have_block_numbers_and_comments() {
    check(r"N10 G00 X1 \ | N20 Y2 \ ; more | N30 Z3").ends_at(&[1.0, 2.0, 3.0]);
    check(r#"G00 X=LEN["a;(b"] \ (more) | Y2"#).ends_at(&[4.0, 2.0]);
    check(r"G00 X1 ; in C:\parts\ | X2").ends_at(&[2.0]);
}

/// 2.2.2, 2.5.1 and 2.5.2.
#[test]
fn numbers_and_functions_have_their_documented_values() {
    for (expression, value) in [
        ("'02#0101'+'08#17'+'16# 0A'", 30.0),
        ("ATAN2[0,-0]", 0.0),
        ("ATAN2[-0,-1]", 180.0),
        ("ORD[\"Az\"]+ORD[\"\"]", 65.0),
        ("IS_STRING[\"a\"]+2*IS_NUMBER[\"a\"]+4*IS_NUMBER[1]", 5.0),
        ("FSTRING[\"a\",12,\"b\",-0.25]==\"a12b-0.25\"", 1.0),
        ("INSERT[\"bc\",\"a\",0]==\"abc\"", 1.0),
        ("MACRO_LENGTH[\"SUM\"]+MACRO_LENGTH[\"NONE\"]", 2.0),
        ("MACRO_CONTENT[\"TWICE\"]==\"2*[3+4]\"", 1.0),
    ] {
        let macros = r#""SUM"="3+4" "TWICE"="2*[\"SUM\"]""#;
        check(&format!("{macros} | G00 X={expression}")).ends_at(&[value]);
    }

    check("P1=LEN[FSTRING[1/3]]").errors(&[id::NOT_MODELLED]);
    check(r#""A"="\"A\"" | P1=LEN[MACRO_CONTENT["A"]]"#).errors(&[id::OWN_LIMIT]);
}

/// 4.1.3.
#[test]
fn r1_gives_the_radius_back() {
    check("R1=6 P1=R1 | R=8 | G00 XP1 YR1").ends_at(&[6.0, 8.0]);
    check("G70 R1=2 | G00 XR1").ends_at(&[50.8]);
}

/// 5.1, 7 and 14.1.
#[test]
fn the_numbers_of_blocks_and_m_functions_are_rounded() {
    check("P1=7.6 | NP1*2 | G00 X=V.G.BLOCK_NR").ends_at(&[15.0]);
    check("G00 X1 | M29.6 | X2").ends_at(&[1.0]);
    check("P1=1 | $IF 0 | G00 X9 | N[P1 * 10] $ELSE | G00 Y2 | NP1 $ENDIF").ends_at(&[0.0, 2.0]);
}

/// 10.1.
#[test]
fn a_condition_may_follow_a_sign_of_equality_and_a_selector_may_assign() {
    check("$IF=1 | G00 X1 | $ENDIF").ends_at(&[1.0]);
    check("P1=2 | $SWITCH P1=P1*2 | $CASE 4 | G00 XP1 | $BREAK | $ENDSWITCH").ends_at(&[4.0]);
    check("P1=2 | $SWITCH P1==2 | $CASE 1 | G00 XP1 | $BREAK | $ENDSWITCH").ends_at(&[2.0]);
}

/// 10.1.3.
#[test]
fn a_jump_follows_the_call_of_its_block() {
    check("%L lift | G00 Z3 | M17 | %main | $GOTO N9 LL lift | X5 | N9: Y1").ends_at(&[0.0, 1.0, 3.0]);

    let folder = Folder::new();
    folder.write("change.nc", "G00 Z4\nM17");
    let machine = Machine::built_in().with("m6_prog_file=change.nc");
    machine.check_in(&folder, "M6 $GOTO N9 | X5 | N9: Y1").ends_at(&[0.0, 1.0, 4.0]);
}

/// 10.2.
#[test]
fn a_doubtful_counting_loop_is_reported() {
    check("$FOR P1=1,2,0 | $BREAK | $ENDFOR").warnings(&[id::ENDLESS_LOOP]);

    let machine = Machine::built_in();
    assert!(caveats_of(&machine, "$FOR P1=0,0.3,0.1 | $ENDFOR").contains("rounding error"));
    assert_eq!(caveats_of(&machine, "$FOR P1=0,1,0.25 | $ENDFOR"), "");
}

/// 14.1 and 14.2.
#[test]
fn only_a_variable_that_no_manual_describes_is_unknown() {
    for (block, id) in [
        ("P1=V.G.TIMER[100]", id::NOT_MODELLED),
        ("P1=V.G.WZ_AKT.P[40]", id::NOT_MODELLED),
        ("V.G.KIN[9].PARAM[20]=1", id::NOT_MODELLED),
        ("V.G.PROG_VERSION.COMPLETE=\"1.0.0.0\"", id::NOT_MODELLED),
        ("P1=V.G.TRACK_CS.C", id::NOT_MODELLED),
        ("V.A.WCS.X=1", id::NOT_MODELLED),
        ("V.TLM.TIME_FACT=1", id::NOT_MODELLED),
        ("P1=V.G.FEEDRAT", id::VARIABLE_UNKNOWN),
        ("P1=V.G.FEEDRATE.X", id::VARIABLE_UNKNOWN),
        ("P1=V.G.WZ_AKT.LENGTH", id::VARIABLE_UNKNOWN),
        ("P1=V.A.POSITION.X", id::VARIABLE_UNKNOWN),
        ("P1=V.A.ABS", id::VARIABLE_UNKNOWN),
        ("P1=V.A.ABS.W", id::VARIABLE_AXIS_UNKNOWN),
        ("P1=V.A.ABS[3]", id::VARIABLE_AXIS_UNKNOWN),
        ("P1=V.G.NP[97].V.X", id::INDEX_RANGE),
    ] {
        check(block).errors(&[id]);
    }
}

#[test]
fn exist_tells_whether_the_channel_has_an_axis() {
    check("G00 X=EXIST[V.A.LOG_AX_NR.Z] Y=EXIST[V.A.LOG_AX_NR.W] Z=EXIST[V.A.LOG_AX_NR[3]]")
        .ends_at(&[1.0, 0.0, 0.0]);
    check("G00 X=EXIST[V.G.FEEDRATE] Y=EXIST[V.G.FEEDRAT]").ends_at(&[1.0, 0.0]);
}

#[test]
fn reading_a_tool_does_not_create_it() {
    check("P1=V.G.WZ[8].L | D8").errors(&[id::D_UNKNOWN]);
}

#[test]
fn a_tools_length_is_in_inches_under_g70_whatever_the_axes_are() {
    let rotary_z = Machine::built_in().with("Z:kenngr.achs_typ=2");

    rotary_z
        .check("G70 | V.G.WZ[1].L=2 | P1=V.G.WZ[1].L | G71 | G00 XP1 Y=V.G.WZ[1].L")
        .ends_at(&[2.0, 50.8]);
}

#[test]
fn channel_variables_show_the_centre_mode_and_the_tools_length() {
    check("G161 G164 | G00 X=V.G.CIRCLE_CP_ABS Y=V.G.CIRCLE_CPC_ACTIVE Z=V.G.FEEDRATE_SCALE")
        .ends_at(&[1.0, 0.0, 1.0]);
    check("V.G.WZL=12 | G00 X=V.G.WZ_AKT.L Z0").ends_at(&[12.0, 0.0, 12.0]);
}

#[test]
fn only_the_level_of_a_cycle_counts_as_one() {
    let inner = "%L inner | G00 Y=V.G.CYCLE_ACTIVE+2 | M17";
    let outer = "%L outer | G00 X=V.G.CYCLE_ACTIVE | LL @P1 | M17";

    check(&format!("{inner} | {outer} | %main | LL CYCLE [NAME=outer @P1=\"inner\"]")).ends_at(&[1.0, 2.0]);
}

/// 14.4.
#[test]
fn cycle_variables_have_their_own_names_and_rules_of_deletion() {
    check("#VAR | V.L.A=1 | V.CYC.A=2 | #ENDVAR | G00 XV.L.A YV.CYC.A").ends_at(&[1.0, 2.0]);
    check("#DELETE V.CYC.NONE | G00 X1").ends_at(&[1.0]);
    check("%L drop | #DELETE V.CYC.A | M17 | %main | V.CYC.A=1 | LL drop")
        .errors(&[id::DELETE_ON_OTHER_LEVEL]);
}

#[test]
fn a_variables_name_may_have_any_letters() {
    check("V.P.Höhe=3 V.P.Höhe%=4 | G00 XV.P.Höhe YV.P.Höhe%").ends_at(&[3.0, 4.0]);
}

#[test]
fn a_string_in_a_variable_without_a_type_gives_a_caveat() {
    let machine = Machine::built_in();

    assert!(caveats_of(&machine, "V.P.NAME=\"a\"").contains("declare it as STRING"));
    assert_eq!(caveats_of(&machine, "#VAR | V.P.NAME : STRING[4] | #ENDVAR | V.P.NAME=\"a\""), "");
}

#[test]
fn an_external_variable_in_another_letter_case_gives_a_caveat() {
    let machine = Machine::six_axis().with("var[0].name=Count");

    assert!(caveats_of(&machine, "V.E.COUNT=1").contains("is spelt Count"));
    assert_eq!(caveats_of(&machine, "V.E.Count=1"), "");
}

#[test]
fn copying_a_whole_external_array_is_refused() {
    let machine = Machine::six_axis().with("var[0].array_elements=2");

    machine.check("V.E.COUNT=V.E.COUNT").errors(&[id::NOT_MODELLED]);
    machine.check("V.E.COUNT[0]=3 | V.E.COUNT[1]=V.E.COUNT[0] | G00 XV.E.COUNT[1]").ends_at(&[3.0]);
}
