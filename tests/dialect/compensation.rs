//! Tool radius compensation with a tool of radius 5.

use crate::id;
use crate::program::{Machine, passes};

/// The built-in machine, with a tool of radius 5 as D1.
fn machine() -> Machine {
    Machine::built_in().with("wz[1].gueltig=1 wz[1].radius=50000")
}

/// Asserts that the tool's centre passes each of `points` in the XY plane, with D1 selected.
#[track_caller]
fn assert_passes(blocks: &str, points: &[[f64; 2]]) {
    let with_tool = format!("D1 G01 F100 | {blocks}");
    for &[x, y] in points {
        assert!(passes(&machine(), &with_tool, [x, y, 0.0]), "X{x} Y{y}: {blocks}");
    }
}

#[test]
fn lines_are_offset_and_meet_at_inner_and_outer_corners() {
    let contour = "X20 | X60 | Y40 | G40 X100";

    assert_passes(&format!("G41 {contour}"), &[[40.0, 5.0], [55.0, 5.0], [55.0, 20.0]]);
    assert_passes(&format!("G42 {contour}"), &[[40.0, -5.0], [65.0, -5.0], [65.0, 20.0]]);
    machine().check(&format!("D1 G01 F100 G42 {contour}")).warnings(&[]).ends_at(&[100.0, 40.0]);
}

#[test]
fn g26_rounds_an_outer_corner() {
    // The arc of radius 5 around the corner at X60 Y0 is probed at its middle.
    let reach = 5.0 / 2_f64.sqrt();
    assert_passes("G26 G42 X20 | X60 | Y40 | G40 Y80", &[[60.0 + reach, -reach]]);
}

#[test]
fn an_arc_keeps_its_centre_and_changes_its_radius() {
    let contour = "X20 | X40 | G03 X40 Y40 J20 | G01 X20 | G40 X0";

    assert_passes(&format!("G41 {contour}"), &[[55.0, 20.0], [30.0, 35.0]]);
    assert_passes(&format!("G42 {contour}"), &[[65.0, 20.0], [30.0, 45.0]]);

    assert_passes("G41 X20 | G03 J20 | G40 G01 X40", &[[20.0, 35.0]]);
}

#[test]
fn a_line_and_an_arc_meet_where_their_offsets_cross() {
    // The line Y5 meets the circle of radius 8 + 5 around X60 Y0 at X48.
    assert_passes(
        "G41 X20 | X52 | G02 X68 I8 | G01 X100 | G40 X120",
        &[[48.0, 5.0], [60.0, 13.0], [72.0, 5.0]],
    );
}

#[test]
fn a_plunge_between_two_lines_stays_at_the_corner() {
    let blocks = "D1 G01 F100 G41 X20 | X60 | Z-4 | Y40 | G40 Y80";

    assert!(passes(&machine(), blocks, [55.0, 5.0, -2.0]));
}

#[test]
fn mirroring_and_other_planes_keep_the_tool_beside_the_contour() {
    assert_passes("G21 | G41 X20 | X60 | G40 X80", &[[-40.0, 5.0]]);
    assert!(passes(&machine(), "G18 D1 G01 F100 G41 Z20 | Z60 | G40 Z80", [5.0, 0.0, 40.0]));
}

#[test]
fn contours_that_the_tool_cannot_follow_are_refused() {
    for (blocks, id) in [
        ("G41 X20 | X40 | G03 Y6 J3 | G01 X0", id::TOOL_LARGER_THAN_ARC),
        ("G41 X20 | X40 | Y6 | X20 | G40 X0", id::COMPENSATION_REVERSES_LINE),
        ("G41 G02 X20 I10", id::COMPENSATION_STARTS_ON_ARC),
        ("G41 X20 | X40 | G40 G02 X60 I10", id::COMPENSATION_ENDS_ON_ARC),
        ("G41 X20 | G18", id::PLANE_UNDER_COMPENSATION),
        ("G41 X20 | #CS ON [1,0,0]", id::UNDER_COMPENSATION),
    ] {
        machine().check(&format!("D1 G01 F100 | {blocks}")).errors(&[id]);
    }

    // A missing G40 only warns.
    machine().check("D1 G01 F100 G41 X20 | X40").warnings(&[id::COMPENSATION_AT_END]).ends_at(&[40.0, 5.0]);
}

#[test]
fn a_plunge_can_be_the_approach_and_the_exit() {
    // The tool reaches Y5 on its way down, and leaves it on its way up.
    let blocks = "D1 G01 F100 G41 Z-4 | X60 | G40 Z4";
    assert!(passes(&machine(), blocks, [0.0, 2.5, -2.0]));
    assert!(passes(&machine(), blocks, [60.0, 2.5, 0.0]));
    machine().check(blocks).warnings(&[]).ends_at(&[60.0, 0.0, 4.0]);

    assert_passes("G41 Z0 | G03 J20 | G40 G01 X40", &[[0.0, 35.0]]);
    machine().check("D1 G01 F100 G41 X20 | X60 | G40 X60 | #FLUSH WAIT").ends_at(&[60.0, 0.0]);
}

#[test]
fn the_exit_follows_the_mode_of_its_own_block() {
    // Around the outer corner at X60 Y0, the indirect exit passes X65 Y5. The direct one leads
    // from X60 Y5 straight to its target.
    assert_passes("G138 G41 X20 | X60 | G139 G40 Y-45", &[[65.0, 5.0]]);
    assert_passes("G139 G41 X20 | X60 | G138 G40 Y-45", &[[60.0, -20.0]]);
}

#[test]
fn each_fault_of_a_contour_has_its_own_error() {
    for (blocks, id) in [
        ("G138 G41 X20 | G40 X40", 90014),
        ("G138 G41 X20 | G42 X40", 90015),
        ("G41 Z-1 | G42 X40", 90015),
        ("G41 X20 | X40 | G22 G02 X60 I10", 90016),
        ("G41 X20 | X40 | G40 | #FLUSH", 90050),
        ("G41 X20 | G03 J3", 90147),
        // Inside an arc of radius 6 the tool's centre stays within 1 of the arc's centre.
        ("G41 X20 | X40 | G03 X34 Y6 I-6", 90062),
        ("G41 X20 | G03 X26 Y6 J6 | G01 X0", 90063),
        ("G41 X20 | G03 X26 Y6 J6 | X20 Y0 J-6", 90194),
        ("G41 X20 | X40 | V.G.WZ_AKT.R=6 | G02 X60 I10", id::NOT_MODELLED),
    ] {
        machine().check(&format!("D1 G01 F100 | {blocks}")).errors(&[id]);
    }

    machine()
        .with("X:kenngr.achs_typ=ACHSTYP_ROTATOR X:kenngr.achs_mode=ACHSMODE_MODULO")
        .check("G41")
        .errors(&[21555]);
    machine().check("D1 G01 F100 G138 G41 X20 | G139 G40 X40 | G41 X60 | G202 X1 | G40 X80").errors(&[]);
}
