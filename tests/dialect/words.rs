//! Which words may share a block, and which values they take. The IDs stand beside their blocks, as
//! the diagnosis manual gives them.

use crate::common::Folder;
use crate::program::{Machine, check};

#[track_caller]
fn assert_errors(machine: &Machine, cases: &[(&str, u64)]) {
    for &(blocks, id) in cases {
        machine.check(&format!("F100 | {blocks}")).errors(&[id]);
    }
}

#[test]
fn each_group_of_g_functions_has_its_own_error() {
    let cases = [
        ("G01 G04 1", 20108),
        ("G92 G98 X1", 20108),
        ("G22 G351 X1", 20112),
        ("G26 G25", 20113),
        ("G40 G42", 20114),
        ("G61 G261 X1", 20117),
        ("G71 G70", 20118),
        ("G101 G102 X1", 20123),
        ("G137 G135", 20125),
        ("G139 G138", 20126),
        ("G161 G162", 20127),
        ("G164 G165", 20128),
        ("G202 G201 X1", 20129),
        ("G04 1 G04 2", 21785),
    ];
    assert_errors(&Machine::built_in(), &cases);
}

#[test]
fn g_functions_check_their_values() {
    let cases = [
        ("G04 1 X1", 20013),
        ("G04 Z1", 20014),
        ("G04", 21786),
        ("G04 S4", 990001),
        ("G74", 20052),
        ("G100", 20052),
        ("G351", 20052),
        ("G351 X2", 20860),
        ("G159 1", 20147),
        ("G159=-1", 20582),
        ("G102 X1", 20814),
        ("G98 X-300000", 20022),
        ("G02 I300000", 21319),
        ("G02 X2 I1 K5", 21348),
        ("G164 G02 X2", 20036),
    ];
    assert_errors(&Machine::built_in(), &cases);

    check("G04 X1 Z3").warnings(&[20685]).ends_at(&[0.0, 0.0, 0.0]);
    check("G92 | G98 | G99 | G101").warnings(&[20003; 4]).errors(&[]);
}

#[test]
fn m_h_t_and_d_words_check_their_numbers() {
    let cases = [
        ("M70000", 20154),
        ("M[-1]", 20154),
        ("H70000", 20161),
        ("T[-1]", 20166),
        ("D[-1]", 20171),
        ("M20=3e9", 21494),
        ("H20=3e9", 21495),
        ("M02 M30", 20158),
        ("M20 M20", 20765),
        ("H20 H20", 20766),
        ("G02 I1 I2", 20205),
    ];
    let machine = Machine::built_in().with("m_synch[20]=MOS h_synch[20]=MOS");
    assert_errors(&machine, &cases);

    let functions: Vec<String> = (100..=120).map(|number| format!("M{number}")).collect();
    check(&functions.join(" ")).errors(&[20762]);

    // The numbers are rounded, to the only functions that the list has.
    machine.check("M19.6 H20.4").errors(&[]);
}

#[test]
fn the_channel_list_decides_what_may_stand_beside_d() {
    assert_errors(&Machine::six_axis().with("einrechnen_mit_t=1"), &[("T1 D1", 20170)]);
    assert_errors(&Machine::six_axis().with("move_tool_offsets_directly=1"), &[("G92 X1 D1", 21322)]);
}

#[test]
fn a_block_cannot_both_select_a_tool_and_write_to_it() {
    let cases = [("D1 V.G.WZ_AKT.R=2", 20083), ("V.G.WZ_AKT.L=2 D1", 20738), ("D1 V.G.WZ_AKT.V.X=2", 20739)];
    assert_errors(&Machine::six_axis(), &cases);

    Machine::six_axis().check("V.G.WZ_AKT.R=2 | V.G.WZ[1].L=7 D1 | G00 Z0").ends_at(&[0.0, 0.0, 7.0]);
}

#[test]
fn arcs_and_radius_compensation_need_the_axes_of_their_plane() {
    let cases = [("G18 G02 X2 R1", 20010), ("G02 X2 I1 K0", 20758), ("G19 G41", 20136)];
    assert_errors(&Machine::built_in().with("gruppe[0].achs_anzahl=2"), &cases);
}

#[test]
fn under_a_transformation_a_tool_never_moves_the_axes_at_once() {
    let blocks = "#TRAFO [9] | G00 D1";
    Machine::five_axis().with("move_tool_offsets_directly=1").check(blocks).ends_at(&[0.0, 0.0, 0.0]);
}

#[test]
fn two_paths_share_all_g_functions_but_their_motion() {
    let two_paths = Machine::six_axis().with("multi_path_configuration=1");
    assert_errors(&two_paths, &[(": G54 X1 : X2=1", 21593), ("G20", 21592), ("G260", 21592)]);
}

#[test]
fn some_functions_are_refused_under_others() {
    let cases = [
        ("#CS ON [1,0,0] | G98 X-5", 20663),
        ("#ACS ON [1,0,0] | G99 X5", 20663),
        ("G261 | #CS ON [1,0,0]", 120204),
        ("#CS ON [1,0,0] | G61 X5 | #CS OFF", 120204),
        ("G261 | #TRAFO [9]", 120294),
    ];
    assert_errors(&Machine::five_axis(), &cases);

    check("G261 | #CS DEF [1] [1,0,0] | G260").errors(&[]);
}

#[test]
fn the_order_of_the_words_has_no_meaning() {
    // The first axis of G18 is Z.
    check("G21 G18 | G00 X1 Z2").ends_at(&[1.0, 0.0, -2.0]);
    check("G41 G18 G00 X1 | X2 | G40 X3").ends_at(&[3.0]);
}

#[test]
fn g135_leaves_the_axis_words_to_the_move() {
    check("G135 G00 X7").ends_at(&[7.0]);
    check("G135 G136 X80").ends_at(&[0.0]);
}

#[test]
fn g20_and_g21_in_a_header_get_one_notice() {
    let notices = |blocks| check(blocks).ids("notice").len();

    check("G21 G90 | G00 X10").says("mirrors").says("G71").ends_at(&[-10.0]);
    check("G17 G20 | G00 X10").says("G70").ends_at(&[10.0]);
    assert_eq!(notices("G21 | G21"), 1);
    assert_eq!(notices("G00 X1 | G21 | G20"), 0);
    assert_eq!(notices("G71 G20"), 0);
}

#[test]
fn a_limit_under_a_transformation_gives_a_caveat() {
    let folder = Folder::new();
    folder.write("a.nc", "#TRAFO [9]\nG99 X5\nM30\n");

    Machine::five_axis().run(&folder, &["check", "a.nc"]).ok().says("caveat").says("20664");
}
