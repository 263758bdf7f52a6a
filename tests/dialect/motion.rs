//! Units, arcs, helices, modulo axes and contouring.

use crate::id;
use crate::program::{Machine, area, caveats_of, check, passes};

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

#[test]
fn g61_still_rounds_the_corner_of_a_block_with_g260() {
    let blocks = "G261 G01 X10 F100 | X50 G61 G260 | Y50 | X0";

    assert!(passes(&Machine::built_in(), blocks, inside_corner(1.0)));
    assert!(passes(&Machine::built_in(), blocks, [50.0, 50.0, 0.0]));
}

#[test]
fn what_the_controller_does_within_a_rounded_corner_gives_a_caveat() {
    let machine = Machine::built_in().with("m_synch[50]=MOS m_synch[51]=MNS_SNS");
    let caveats = |blocks: &str| caveats_of(&machine, &format!("G61 G01 X50 F100 {blocks}"));

    for blocks in ["| G04 1 | Y50", "| M08 Y50", "M51 | Y50", "M00 | Y50"] {
        assert!(caveats(blocks).contains("keeps their corner sharp"), "{blocks}");
    }
    assert!(caveats("| M50 Y50").contains("goes out before the rounded corner"));

    // These have no corner to round, or one that the controller keeps too.
    for blocks in ["| M08 X90", "| M50 X90", "| M08", "| #FLUSH | Y50", "| #FLUSH WAIT | M08 Y50"] {
        assert_eq!(caveats(blocks), "", "{blocks}");
    }
    assert_eq!(caveats_of(&machine, "#CONTOUR MODE [PRE_ACTION] | G61 G01 X50 F100 | M50 Y50"), "");
}

#[test]
fn the_centre_of_a_rotation_gives_a_caveat() {
    let machine = Machine::built_in();

    assert!(caveats_of(&machine, "#ROTATION ON [ANGLE=5 CENTER2=1]").contains("may shift the origin"));
    assert_eq!(caveats_of(&machine, "#ROTATION ON [ANGLE=5 CENTER2=0]"), "");
}

#[test]
fn a_centre_ends_the_modal_radius_and_a_pitch_does_not() {
    check("G02 F100 X20 R10 | X40 | X60 Z5 K9 | X80").ends_at(&[80.0]);
    check("G02 F100 X20 R10 | X40 I10 | X60").errors(&[id::CENTRE_OFF]);
}

#[test]
fn a_centre_that_is_left_out_is_corrected_from_0() {
    // The centre moves by 1.5 mm, and 2 mm are allowed.
    assert!(passes(&Machine::built_in(), "G02 X3 F100", [1.5, 1.5, 0.0]));
    assert!(passes(&Machine::built_in(), "G00 X-10 | G161 G02 X10 F100", [0.0, 10.0, 0.0]));
}

#[test]
fn limits_and_areas_see_the_bulge_of_a_huge_arc() {
    // Over a chord of 1800 mm the bulge is 900² / 2R, which for R = 1e9 is 0.000405 mm.
    for (radius, bulge) in [(3e5, 1.350_003), (1e7, 0.0405), (1e9, 0.000_405)] {
        let arc = format!("G02 X900 R{radius} F100");
        let start = "G00 X-900";
        let wall_from = |y| area("ID1 PROT", [-0.0005, 0.0005], [y, 5.0], [-1.0, 1.0]);
        let clear = bulge + 1e-4;
        let touched = bulge - 1e-4;

        check(&format!("{start} | G99 Y{clear} | {arc}")).ends_at(&[900.0, 0.0]);
        check(&format!("{start} | G99 Y{touched} | {arc}")).errors(&[id::LIMIT_POSITIVE]);
        check(&format!("{start} | {} | {arc}", wall_from(clear))).errors(&[]);
        check(&format!("{start} | {} | {arc}", wall_from(touched))).errors(&[id::PATH_PROTECTED]);
    }

    check("G02 X20 I10 J-5e8 F100").ends_at(&[20.0, 0.0]);
    Machine::built_in()
        .with("kenngr.swe_check=0")
        .check("G02 X20 R-1e6 F100")
        .errors(&[id::COORDINATE_OVERFLOW]);
}

#[test]
fn a_new_limit_behind_the_axis_gives_the_position_controllers_error() {
    check("G00 X15 | G99 X10").errors(&[id::ACTUAL_PAST_POSITIVE]);
}
