//! Expressions, variables, control flow, subprograms and macros.

use crate::common::Folder;
use crate::id;
use crate::program::{Machine, check};

#[test]
fn expressions_follow_the_ranks_of_their_operators() {
    for (expression, value) in [
        ("2+3*4", 14.0),
        ("[2+3]*4", 20.0),
        ("2*3**2", 18.0),
        ("10-4-3", 3.0),
        ("-2*-3", 6.0),
        ("17 MOD 5", 2.0),
        ("12&10==8", 1.0),
        ("12^10", 6.0),
        ("1|2&0", 1.0),
        ("1 OR 1 AND 0", 1.0),
        ("[2>=3] XOR NOT[0]", 1.0),
        ("SIN[30]+COS[60]+TAN[45]", 2.0),
        ("ATAN2[1,-1]", 135.0),
        ("sqrt[SQR[3]+16]", 5.0),
        ("LOG[DEXP[2]]+LN[EXP[3]]", 5.0),
        ("INT[7.9]+FRACT[7.25]+ROUND[2.5]+CEIL[0.1]+FLOOR[1.9]", 12.25),
        ("MAX[2,MIN[7,5]]*SIGN[-3]+ABS[-1]", -4.0),
        ("'16#1F'+'2#101'+.5+2e2", 236.5),
        ("LEN[\"ab\"+\"cde\"]+FIND[\"abcd\",\"cd\"]", 8.0),
        ("STR_TO_REAL[MID[\"x12.5y\",4,2]]", 12.5),
    ] {
        check(&format!("G00 X={expression}")).ends_at(&[value]);
    }
}

#[test]
fn any_word_takes_an_expression_with_or_without_a_sign_of_equality() {
    check("P1=3 P3=7 V.P.DEPTH=2 | G[P1-2] XP1 YPP1+1 ZV.P.DEPTH-5 FP1*100").ends_at(&[3.0, 8.0, -3.0]);
    check("G00 XV.A.+SWE.X-1 Y=V.A.-SWE[1]+2 Z V.A.+SWE_MDS.Z/4").ends_at(&[999.0, -998.0, 250.0]);
    check("P1=2 | P1+=3 | P1*=2 | n10g0x P1y-.5z+4.").ends_at(&[10.0, -0.5, 4.0]);
}

#[test]
fn variables_are_declared_with_types_dimensions_and_values() {
    let declarations = "#VAR | P5[2][3] = [1,2,3, \\ | 4,5,6] | V.L.N : SGN16 = 2.9 \
                        | V.P.Name : STRING[8] = \"abc\" | #ENDVAR";
    let uses = "G00 X=P5[1][V.L.N] Y=SIZEOF[P5,2] Z=LEN[V.P.NAME]";
    check(&format!("{declarations} | {uses}")).ends_at(&[6.0, 3.0, 3.0]);

    check("P1=1 | #DELETE P1 | G00 X=EXIST[P1] Y=EXIST[M3]").ends_at(&[0.0, 1.0]);
    check("#VAR | V.P.N : UNS08 | #ENDVAR | V.P.N=256").errors(&[id::VARIABLE_RANGE]);
    check("#VAR | V.P.A[2] | #ENDVAR | V.P.A[2]=1").errors(&[id::INDEX_RANGE]);
}

#[test]
fn only_static_variables_and_macros_outlive_their_program() {
    let folder = Folder::new();
    folder.write("first.nc", "P1=1 V.P.A=1 V.S.A=7\n\"HIGH\" = \"Z9\"\nM30");
    folder.write("second.nc", "G00 X=V.S.A Y=EXIST[P1]+EXIST[V.P.A] \"HIGH\"\nM30");

    let ran = folder.hlisim(&["check", "first.nc", "second.nc", "--format", "json"]).ok();

    ran.says(r#""end_position":{"X":7.0,"Y":0.0,"Z":9.0}"#);
}

#[test]
fn a_local_variable_is_seen_below_its_level_and_can_be_shadowed() {
    let reads = "%L reads | G00 X=V.L.A | M17";
    let shadows = "%L shadows | #VAR | V.L.A=9 | #ENDVAR | Y=V.L.A | M17";
    let main = "%main | #VAR | V.L.A=4 | #ENDVAR | LL reads | LL shadows | Z=V.L.A";

    check(&format!("{reads} | {shadows} | {main}")).ends_at(&[4.0, 9.0, 4.0]);
}

#[test]
fn channel_variables_show_the_modes_and_change_offsets_and_tools() {
    let machine = Machine::six_axis();

    let modes = "N7 G18 F250 | G00 X=V.G.ACT_PLANE Y=V.G.FEEDRATE Z=V.G.PROG_ABS";
    machine.check(modes).ends_at(&[18.0, 250.0, 1.0]);
    machine.check("D1 | G00 X=V.G.WZ_AKT.R Y=V.G.NP[1].V.Y Z=V.G.D_AKT").ends_at(&[5.0, 50.0, 41.0]);
    machine.check("V.G.NP[2].V.X=12 | V.G.WZ[1].L=3 | G55 D1 G00 X1 Z1").ends_at(&[13.0, 0.0, 4.0]);
    machine.check("G54 G00 X5 | G53 X=V.A.ABS.X+1").ends_at(&[106.0]);
    machine.check("V.A.+SWE.X=3").errors(&[id::WRITE_DENIED]);
}

#[test]
fn a_check_reads_back_the_external_variables_that_it_writes() {
    Machine::six_axis().check("V.E.COUNT=5 | G00 X=V.E.COUNT Y=V.E.SHARED").ends_at(&[5.0, 2.5]);
    Machine::six_axis()
        .with("var[0].access_rights=READ_ONLY")
        .check("V.E.COUNT=5")
        .errors(&[id::WRITE_DENIED]);
}

#[test]
fn every_kind_of_control_flow_runs_the_right_blocks() {
    for (blocks, value) in [
        ("$IF 0 | P1=1 | $ELSEIF 1 | $IF 0 | P1=2 | $ELSE | P1=3 | $ENDIF | $ELSE | P1=4 | $ENDIF", 3.0),
        ("$FOR P2=1,4,1 | P1+=P2 | $ENDFOR", 10.0),
        ("$FOR P2=0.3,0,-0.1 | P1+=1 | $ENDFOR", 4.0),
        ("$FOR P2=2,1,1 | P1=9 | $ENDFOR", 0.0),
        ("$WHILE P1<5 | P1+=2 | $ENDWHILE", 6.0),
        ("$DO | P1+=2 | $ENDDO P1<0", 2.0),
        ("$REPEAT | P1+=2 | $UNTIL P1>7", 8.0),
        ("$FOR P2=1,9,1 | $IF P2==2 | $CONTINUE | $ELSEIF P2==5 | $BREAK | $ENDIF | P1+=P2 | $ENDFOR", 8.0),
        (
            "$SWITCH 2 | $CASE 1 | P1=1 | $BREAK | $CASE 1+1 | P1=2 | $BREAK | $DEFAULT | P1=3 | $ENDSWITCH",
            2.0,
        ),
        ("$SWITCH 5 | $CASE 1 | P1=1 | $BREAK | $DEFAULT | P1=3 | $ENDSWITCH", 3.0),
        ("N20: P1+=1 | $IF P1<3 $GOTO N20", 3.0),
        ("$WHILE 1 | P1+=1 $GOTO [Out] | $ENDWHILE | P1=9 | N5 [OUT] P1+=1", 2.0),
        ("#IF 0 | no block | #ELSE | P1=5 | #ENDIF", 5.0),
        ("#COMMENT BEGIN | P1=1 | $ENDIF | #COMMENT END | P1+=2 (a (nested) one) P1+=1 ; P1=9", 3.0),
    ] {
        check(&format!("P1=0 | {blocks} | G00 X=P1")).ends_at(&[value]);
    }
}

#[test]
fn macros_stand_for_words_and_values_and_may_nest() {
    check(r#""SAFE" = "20" | "UP" = "G00 Z\"SAFE\"" | "UP" X"SAFE"/4"#).ends_at(&[5.0, 0.0, 20.0]);

    let listed = Machine::built_in().with("makro_def[0].symbol=Park makro_def[0].nc_code=G0Y7");
    listed.check("\"Park\"").ends_at(&[0.0, 7.0]);
    listed.check("\"PARK\"").errors(&[id::MACRO_UNKNOWN]);
}

#[test]
fn subprograms_are_found_along_the_search_paths_in_any_letter_case() {
    let folder = Folder::new();
    folder.write("Near/Step.NC", "%step\nG91 G00 X1\nM17");
    folder.write("far/step.nc", "G00 X99\nM17");
    folder.write("far/2-side", "G00 Y=V.G.PROG_LEVEL\nM29\ntext after the end");
    folder.write("own.nc", "Z3\nM17");
    let machine = Machine::built_in().with(
        r"pfad[0].prg[0]=far pfad[0].prioritaet[0]=2 pfad[0].prg[1]=C:\TwinCAT\near pfad[0].prioritaet[1]=1",
    );

    machine.check_in(&folder, "L step.nc | Lstep.nc | L 2-side | L own.nc").ends_at(&[2.0, 2.0, 3.0]);
    machine.check_in(&folder, "L absent.nc").errors(&[id::GLOBAL_NOT_FOUND]).says("absent.nc");
}

#[test]
fn a_cycle_gets_its_arguments_and_leaves_the_modes_as_they_were() {
    let folder = Folder::new();
    folder.write("drill.nc", "G91 G00 Z-@P1-@P2\n$IF V.G.@P[3].VALID\nY=@P3\n$ENDIF\nM17");
    let machine = Machine::built_in().with("g81_prog_file=drill.nc");

    machine.check_in(&folder, "G00 X2 | L CYCLE [NAME=drill.nc @P1=4 @P3=6] | X3").ends_at(&[3.0, 6.0, -4.0]);
    machine.check_in(&folder, "G00 X2 G81[1,2] | X3").ends_at(&[3.0, 0.0, -3.0]);
    machine.check_in(&folder, "L CYCLE [NAME=drill.nc @P1=4 MODAL_MOVE]").errors(&[id::NOT_MODELLED]);
}

#[test]
fn the_channel_calls_its_programs_at_the_start_for_m6_and_at_the_end() {
    let folder = Folder::new();
    folder.write("s.nc", "G00 X1\nM17");
    folder.write("t.nc", "Y=V.G.T_AKT\nM17");
    folder.write("e.nc", "Z=V.A.PROG.Y+1\nM17");
    let machine =
        Machine::built_in().with("start_init_prog_file=s.nc m6_prog_file=t.nc final_prog_file=e.nc");

    machine.check_in(&folder, "T4 M6").ends_at(&[1.0, 4.0, 5.0]);
}

#[test]
fn a_name_that_starts_with_l_is_a_subprogram_only_before_another_program() {
    check("%Lift | G00 Z2 | M17 | %main | LL ift").ends_at(&[0.0, 0.0, 2.0]);
    Machine::built_in().check_file(&Folder::new(), b"%Lift\nG00 Z2\nM30\n%\n").ends_at(&[0.0, 0.0, 2.0]);
}

#[test]
fn commands_without_effect_give_one_notice_each_and_move_nothing() {
    let blocks = "#SLOPE[TYPE=HSC] | #EDM ON | G132 X=50 Y=50 | G133=80 | G132 X=70 | #EDM ON | G00 Z1";

    let checked = check(blocks).ends_at(&[0.0, 0.0, 1.0]);

    assert_eq!(checked.ids("notice").len(), 4);
}

#[test]
fn what_the_controller_has_and_hlisim_lacks_is_no_syntax_error() {
    for blocks in
        ["G33 Z5 K1", "#PSET X1", "#TOOL DATA [1]", "#CS MODE ON [ROTATION_MODE_FIXED]", "P1=V.G.TIMER[0]"]
    {
        check(blocks).errors(&[id::NOT_MODELLED]).says("hlisim");
    }
}

#[test]
fn faulty_blocks_get_the_controllers_ids_with_their_line() {
    for (blocks, id) in [
        ("G01 X1", id::FEED_MISSING),
        ("G7", id::G_UNKNOWN),
        ("#NOTHING", id::COMMAND_UNKNOWN),
        ("G00 U1", id::AXIS_UNKNOWN),
        ("G00 X1 X2", id::AXIS_TWICE),
        ("G90 G91", id::DIMENSION_TWICE),
        ("F0", id::FEED_NOT_POSITIVE),
        ("G02 X2 R1 R2 F1", id::SYNTAX),
        ("D0 D0", id::D_TWICE),
        ("T1 T2", id::T_TWICE),
        ("D3", id::D_UNKNOWN),
        ("M77", id::M_UNKNOWN),
        ("X=P9", id::PARAMETER_UNKNOWN),
        ("P1=1/0", id::DIVISION_BY_ZERO),
        ("$ENDIF", id::ENDIF_STRAY),
        ("$GOTO N99", id::LABEL_MISSING),
        ("G00 #FLUSH", id::COMMAND_NOT_ALONE),
        ("LL absent", id::LOCAL_NOT_FOUND),
        ("%second", id::PERCENT_IN_MAIN),
        ("/11 G00", id::SKIP_LEVEL),
        ("#ERROR [ID77 RC2]", 77),
    ] {
        let checked = check(&format!("G90 | {blocks}")).errors(&[id]);
        assert_eq!(checked.findings[0]["line"], 2, "{blocks}");
    }

    Machine::built_in().check_file(&Folder::new(), b"G00 X1\n").errors(&[id::END_MISSING]);
    check("M17 | G00 X1").warnings(&[id::RETURN_IN_MAIN]).ends_at(&[1.0]);
}
