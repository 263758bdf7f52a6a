//! Units, arcs, helices, modulo axes and contouring.

use crate::id;
use crate::program::{Machine, area, check, passes};

/// The point on the bisector of the corner at X50 Y0 that lies `deviation` inside it. The path comes
/// along X and leaves along Y.
fn inside_corner(deviation: f64) -> [f64; 3] {
    let along_each_axis = deviation / 2_f64.sqrt();
    [50.0 - along_each_axis, along_each_axis, 0.0]
}

#[test]
fn inches_apply_to_targets_centres_and_offsets_but_not_to_rotary_axes() {
    check("G70 G92 Z1 | G00 X1 Z1 | G03 X0 Y1 I-1 F10 | G71 G91 G01 X1").ends_at(&[1.0, 25.4, 50.8]);
    Machine::five_axis().check("G70 G00 X2 C2").ends_at(&[50.8, 0.0, 0.0, 2.0]);
}

#[test]
fn arcs_take_the_side_that_plane_sense_and_radius_give() {
    let machine = Machine::built_in();
    for (arc, on_arc, off_arc) in [
        ("G17 G02 X20 I10", [10.0, 10.0, 0.0], [10.0, -10.0, 0.0]),
        ("G18 G02 X20 I10", [10.0, 0.0, -10.0], [10.0, 0.0, 10.0]),
        ("G19 G03 Y20 J10", [0.0, 10.0, -10.0], [0.0, 10.0, 10.0]),
        ("G02 X8 R5", [4.0, 2.0, 0.0], [4.0, 8.0, 0.0]),
        ("G02 X8 R-5", [4.0, 8.0, 0.0], [4.0, 2.0, 0.0]),
        ("G00 X10 | G161 G03 X30 I20 J0", [20.0, -10.0, 0.0], [20.0, 10.0, 0.0]),
        ("G02 X20 I10.5", [10.0, 10.0, 0.0], [10.0, 10.5, 0.0]),
    ] {
        let blocks = format!("F100 | {arc}");

        assert!(passes(&machine, &blocks, on_arc), "{arc}");
        assert!(!passes(&machine, &blocks, off_arc), "{arc}");
    }
}

#[test]
fn impossible_arcs_are_refused() {
    for (arc, id) in [
        ("X30 R5", id::RADIUS_TOO_SMALL),
        ("X0 R5", id::FULL_CIRCLE_BY_RADIUS),
        ("X20 I14", id::CENTRE_OFF),
        ("G164 X20 I10.1", id::RADII_DIFFER),
        ("X2 R1 I1", id::RADIUS_AND_CENTRE),
    ] {
        check(&format!("G02 F100 {arc}")).errors(&[id]);
    }
}

#[test]
fn a_pitch_gives_a_helix_the_nearest_number_of_turns() {
    // 12 mm at a pitch of 4.2 mm are three turns, so the far side is passed at Z2, Z6 and Z10.
    let machine = Machine::built_in();
    let helix = "G03 X0 Y0 Z12 I10 K4.2 F100";
    for (z, expected) in [(2.0, true), (4.0, false), (6.0, true), (10.0, true)] {
        assert_eq!(passes(&machine, helix, [20.0, 0.0, z]), expected, "Z{z}");
    }

    // Without a pitch there is one turn, which passes the far side at Z6 only.
    assert!(!passes(&machine, "G03 X0 Y0 Z12 I10 F100", [20.0, 0.0, 2.0]));
}

#[test]
fn a_modulo_axis_takes_its_direction_from_the_first_sign() {
    let machine = Machine::five_axis().with("C:kenngr.achs_mode=ACHSMODE_MODULO");

    for (blocks, angle) in [("C-200", 200.0), ("C[-200]", 160.0), ("C370", 10.0), ("G91 C-730", 350.0)] {
        machine.check(&format!("G00 {blocks}")).ends_at(&[0.0, 0.0, 0.0, angle]);
    }
}

#[test]
fn contouring_misses_the_corner_by_the_deviation() {
    let machine = Machine::built_in();
    assert!(passes(&machine, "G01 X50 F100 | Y50", inside_corner(0.0)));

    for (blocks, deviation) in [
        ("G61 G01 X50 F100 | Y50", 1.0),
        ("#CONTOUR MODE [DEV PATH_DEV=3] | G261 G01 X50 F100 | G260 Y50", 3.0),
        ("#CONTOUR MODE ON [DEV PATH_DEV=0.2] | G01 X50 F100 | Y50 | #CONTOUR MODE OFF", 0.2),
    ] {
        assert!(passes(&machine, blocks, inside_corner(deviation)), "{blocks}");
        assert!(!passes(&machine, blocks, inside_corner(0.0)), "{blocks}");
    }
}

#[test]
fn contouring_by_distance_leaves_the_block_that_far_from_the_corner() {
    let blocks = "#CONTOUR MODE [DIST PRE_DIST=10 POST_DIST=10] | G61 G01 X50 F100 | Y50";

    for (point, expected) in [([40.0, 0.0, 0.0], true), ([46.0, 0.0, 0.0], false), ([50.0, 10.0, 0.0], true)]
    {
        assert_eq!(passes(&Machine::built_in(), blocks, point), expected, "{point:?}");
    }
}

#[test]
fn the_rounded_corner_is_what_areas_and_limits_see() {
    // The clamp lies inside the corner, so only the rounded path hits it.
    let clamp = area("ID1 PROT", [40.0, 49.5], [0.5, 10.0], [-1.0, 1.0]);
    check(&format!("{clamp} | G01 X50 F100 | Y50")).errors(&[]);
    check(&format!("{clamp} | G61 G01 X50 F100 | Y50")).errors(&[id::PATH_PROTECTED]);

    // The limit cuts off the tip of the corner, so only the rounded path stays within it.
    let sharp = check("G99 X49.5 | G01 X50 Y50 F100 | X0 Y100");
    assert!(sharp.ids("error").contains(&id::LIMIT_POSITIVE));
    check("G99 X49.5 | G61 G01 X50 Y50 F100 | X0 Y100").ends_at(&[0.0, 100.0]);
}
