//! Paths that only just touch or miss. Each case runs at the origin and 100 m away from it, where
//! floating point has fewer digits to spare.

use std::fmt::Write;

use serde_json::json;

use crate::common::Folder;
use crate::id;
use crate::support::{TALL, cuboid, cylinder, polygon};

/// One block under test.
struct BlockCase {
    /// The axis words of the point where it starts.
    start: &'static str,
    block: &'static str,
    /// The ID of its error, and the point that this must name.
    error: Option<(u64, [f64; 3])>,
}

/// A block that gives no error.
fn permitted(start: &'static str, block: &'static str) -> BlockCase {
    BlockCase { start, block, error: None }
}

/// A block that gives the error `id` at `point`.
fn refused(start: &'static str, block: &'static str, id: u64, point: [f64; 3]) -> BlockCase {
    BlockCase { start, block, error: Some((id, point)) }
}

/// A program with the areas and all cases, shifted to `origin`. The cases are the blocks from N1 on.
/// The areas are off on the way to each start.
fn program_of(areas: &str, cases: &[BlockCase], origin: [f64; 3]) -> String {
    let [x, y, z] = origin;
    let mut program = format!("G92 X{x} Y{y} Z{z}\nF1000\n{areas}");
    for (number, BlockCase { start, block, .. }) in (1..).zip(cases) {
        writeln!(program, "G17 G00 {start}\n#CONTROL AREA ON ALL\nN{number} {block}\n#CONTROL AREA OFF ALL")
            .unwrap();
    }
    program + "M30\n"
}

/// The block number, ID and point of each error that the cases should give around `origin`, as JSON.
fn expected_errors(cases: &[BlockCase], origin: [f64; 3]) -> Vec<String> {
    let mut errors = Vec::new();
    for (number, case) in (1..).zip(cases) {
        if let Some((id, point)) = case.error {
            // Reports are rounded to 0.1 µm, and have no negative zero.
            let [x, y, z] = [0, 1, 2].map(|axis| ((point[axis] + origin[axis]) * 1e4).round() / 1e4 + 0.0);
            errors.push(json!([number, id, {"X": x, "Y": y, "Z": z}]).to_string());
        }
    }
    errors
}

/// Asserts that `check` reports exactly the errors of `cases`, with the areas that `areas` defines.
#[track_caller]
fn assert_verdicts(areas: &str, cases: &[BlockCase]) {
    for origin in [[0.0; 3], [100_000.0, -100_000.0, 100_000.0]] {
        let folder = Folder::new();
        folder.write("a.nc", program_of(areas, cases, origin));

        let wide_limits = ["--param=kenngr.swe_pos=2000000000", "--param=kenngr.swe_neg=-2000000000"];
        let ran = folder.hlisim(&[&["check", "a.nc", "--format=json"], &wide_limits[..]].concat());
        let mut lines = ran.json_lines();
        assert!(lines.pop().is_some_and(|last| last["summary"].is_object()), "{}", ran.err);

        let found: Vec<String> =
            lines.iter().map(|line| json!([line["block"], line["id"], line["point"]]).to_string()).collect();
        assert_eq!(found, expected_errors(cases, origin), "around {origin:?}\n{}", ran.out);
    }
}

#[test]
fn a_tangent_touches_a_protection_cylinder_and_misses_it_by_a_tenth_of_a_micrometre() {
    assert_verdicts(
        &cylinder("ID1 PROT", (0.0, 0.0), 5.0, TALL),
        &[
            refused("X-20 Y5 Z0", "G01 X20", id::PATH_PROTECTED, [0.0, 5.0, 0.0]),
            permitted("X-20 Y5.0001 Z0", "G01 X20"),
            // The tangent in (3, 4) runs along (4, -3).
            refused("X-5 Y10 Z0", "G01 X15 Y-5", id::PATH_PROTECTED, [3.0, 4.0, 0.0]),
            permitted("X-5 Y10.0001 Z0", "G01 X15 Y-4.9999"),
            // Circles that touch from outside, and that enclose the cylinder.
            refused("X25 Y0 Z0", "G02 I-10", id::PATH_PROTECTED, [5.0, 0.0, 0.0]),
            permitted("X25.0001 Y0 Z0", "G02 I-10"),
            refused("X15 Y0 Z0", "G03 I-10", id::PATH_PROTECTED, [-5.0, 0.0, 0.0]),
            permitted("X14.9999 Y0 Z0", "G03 I-10"),
            // Upright circles that touch the wall and the cap.
            refused("X11 Y0 Z0", "G18 G02 I-3", id::PATH_PROTECTED, [5.0, 0.0, 0.0]),
            permitted("X11.0001 Y0 Z0", "G18 G02 I-3"),
            refused("X1 Y2 Z18", "G19 G03 K-4", id::PATH_PROTECTED, [1.0, 2.0, 10.0]),
            permitted("X1 Y2 Z18.0001", "G19 G03 K-4"),
            // Half way round, the helix is half way up.
            refused("X25 Y0 Z-4", "G02 I-10 Z8", id::PATH_PROTECTED, [5.0, 0.0, 2.0]),
            permitted("X25.0001 Y0 Z-4", "G02 I-10 Z8"),
        ],
    );
}

#[test]
fn a_circle_may_touch_the_walls_of_a_workspace_from_inside() {
    assert_verdicts(
        &cuboid("ID1 WORK", [-10.0, 10.0], [-10.0, 10.0], TALL),
        &[
            permitted("X10 Y0 Z0", "G02 I-10"),
            permitted("X10 Y0 Z0", "G18 G03 I-10"),
            permitted("X0 Y10 Z0", "G19 G02 J-10"),
            permitted("X10 Y0 Z-10", "G03 I-10 Z10"),
            // A radius of 5 that passes the wall by 0.0001 meets it sqrt(5² - 4.9999²) from the middle.
            refused(
                "X0.0001 Y0 Z0",
                "G02 I5",
                id::PATH_OUTSIDE,
                [10.0, (25.0 - 4.9999_f64.powi(2)).sqrt(), 0.0],
            ),
        ],
    );
}

#[test]
fn passing_through_a_vertex_touches_a_protection_area() {
    assert_verdicts(
        &polygon("ID1 PROT", &[(0.0, 0.0), (10.0, -10.0), (-10.0, -10.0)], TALL),
        &[
            refused("X-20 Y0 Z0", "G01 X20", id::PATH_PROTECTED, [0.0, 0.0, 0.0]),
            permitted("X-20 Y0.0001 Z0", "G01 X20"),
            refused("X0 Y5 Z0", "G01 Y-20", id::PATH_PROTECTED, [0.0, 0.0, 0.0]),
            refused("X0 Y8 Z0", "G02 J-4", id::PATH_PROTECTED, [0.0, 0.0, 0.0]),
            permitted("X0 Y8.0001 Z0", "G02 J-4"),
            // Through the corner of the cap, in space.
            refused("X-6 Y2 Z7", "G01 X6 Y-2 Z13", id::PATH_PROTECTED, [0.0, 0.0, 10.0]),
            permitted("X-6 Y2.0001 Z7.0001", "G01 X6 Y-1.9999 Z13.0001"),
        ],
    );
}

#[test]
fn passing_through_the_inner_corner_of_a_workspace_is_allowed() {
    let corners = [(0.0, 0.0), (20.0, 0.0), (20.0, 10.0), (10.0, 10.0), (10.0, 20.0), (0.0, 20.0)];
    assert_verdicts(
        &polygon("ID1 WORK", &corners, TALL),
        &[
            permitted("X15 Y5 Z0", "G01 X5 Y15"),
            permitted("X20 Y0 Z-10", "G01 X0 Y20 Z10"),
            refused("X15.0002 Y5 Z0", "G01 X5.0002 Y15", id::PATH_OUTSIDE, [10.0002, 10.0, 0.0]),
        ],
    );
}

#[test]
fn running_along_an_edge_or_a_cap_touches_a_protection_area() {
    assert_verdicts(
        &(cuboid("ID1 PROT", [0.0, 10.0], [0.0, 10.0], TALL)
            + &polygon("ID2 PROT", &[(100.0, 0.0), (130.0, 40.0), (130.0, 0.0)], TALL)),
        &[
            refused("X-5 Y0 Z0", "G01 X15", id::PATH_PROTECTED, [0.0, 0.0, 0.0]),
            permitted("X-5 Y-0.0001 Z0", "G01 X15"),
            refused("X-5 Y5 Z10", "G01 X15", id::PATH_PROTECTED, [0.0, 5.0, 10.0]),
            permitted("X-5 Y5 Z10.0001", "G01 X15"),
            refused("X15 Y10 Z-10", "G01 X-5", id::PATH_PROTECTED, [10.0, 10.0, -10.0]),
            refused("X10 Y10 Z20", "G01 Z-20", id::PATH_PROTECTED, [10.0, 10.0, 10.0]),
            refused("X-5 Y0 Z10", "G02 I5", id::PATH_PROTECTED, [0.0, 5.0, 10.0]),
            permitted("X-5 Y0 Z10.0001", "G02 I5"),
            refused("X97 Y-4 Z0", "G01 X133 Y44", id::PATH_PROTECTED, [100.0, 0.0, 0.0]),
            permitted("X96.9999 Y-4 Z0", "G01 X132.9999 Y44"),
            refused("X-5 Y5 Z0", "G01 X0", id::POINT_PROTECTED, [0.0, 5.0, 0.0]),
            permitted("X-5 Y5 Z0", "G01 X-0.0001"),
        ],
    );
}

#[test]
fn running_along_an_edge_or_a_cap_stays_in_a_workspace() {
    assert_verdicts(
        &polygon("ID1 WORK", &[(0.0, 0.0), (30.0, 40.0), (30.0, 0.0)], TALL),
        &[
            permitted("X0 Y0 Z0", "G01 X30"),
            permitted("X0 Y0 Z-10", "G01 X30 Y40 Z10"),
            permitted("X30 Y40 Z10", "G01 Z-10"),
            // The triangle's inscribed circle, on its cap.
            permitted("X30 Y10 Z10", "G02 I-10"),
            refused("X20 Y10 Z0", "G01 Z10.0001", id::POINT_OUTSIDE, [20.0, 10.0, 10.0001]),
            refused("X20 Y10 Z0", "G01 X30.0001", id::POINT_OUTSIDE, [30.0001, 10.0, 0.0]),
        ],
    );
}

#[test]
fn an_arc_on_the_rim_of_a_cylinder_stays_in_a_workspace() {
    assert_verdicts(
        &cylinder("ID1 WORK", (0.0, 0.0), 50.0, TALL),
        &[
            permitted("X50 Y0 Z0", "G02 I-50"),
            permitted("X30 Y40 Z10", "G03 X-40 Y-30 I-30 J-40"),
            permitted("X30 Y40 Z-10", "G03 X-14 Y48 R50"),
            permitted("X50 Y0 Z-10", "G03 I-50 Z10"),
            // 8000 turns.
            permitted("X50 Y0 Z-10", "G03 I-50 Z10 K0.0025"),
            permitted("X30 Y40 Z0", "G01 X-30 Y-40"),
            permitted("X0 Y0 Z0", "G02 I25"),
            // A flatter arc between two points of the rim stays inside, and a rounder one leaves at once.
            permitted("X30 Y40 Z0", "G03 X-30 Y40 R50.01"),
            refused("X30 Y40 Z0", "G03 X-30 Y40 R40", id::PATH_OUTSIDE, [30.0, 40.0, 0.0]),
        ],
    );
}

#[test]
fn an_arc_on_the_rim_of_a_cylinder_touches_a_protection_area() {
    assert_verdicts(
        &cylinder("ID1 PROT", (0.0, 0.0), 50.0, TALL),
        &[
            permitted("X50.0001 Y0 Z0", "G02 I-50.0001"),
            permitted("X50 Y0 Z10.0001", "G02 I-50"),
            permitted("X50.0001 Y0 Z30", "G03 I-50.0001 Z-30"),
            // The helix has fallen to the cap after a quarter of its turn.
            refused("X50 Y0 Z20", "G03 I-50 Z-20", id::PATH_PROTECTED, [0.0, 50.0, 10.0]),
        ],
    );
}

#[test]
fn a_wall_of_one_micrometre_stops_lines_arcs_and_helices() {
    assert_verdicts(
        &(cuboid("ID1 PROT", [0.0, 0.001], [-500.0, 500.0], TALL)
            + &cuboid("ID2 PROT", [-500.0, 500.0], [-500.0, 500.0], [100.0, 100.001])),
        &[
            refused("X-900 Y0 Z0", "G00 X900", id::PATH_PROTECTED, [0.0, 0.0, 0.0]),
            refused("X900 Y0 Z0", "G00 X-900", id::PATH_PROTECTED, [0.001, 0.0, 0.0]),
            refused("X-400 Y0 Z0", "G02 I400", id::PATH_PROTECTED, [0.0, 400.0, 0.0]),
            refused("X-400 Y0 Z0", "G03 I400 Z8", id::PATH_PROTECTED, [0.0, -400.0, 2.0]),
            refused("X-8 Y0 Z0", "G18 G03 I8", id::PATH_PROTECTED, [0.0, 0.0, 8.0]),
            refused("X50 Y0 Z900", "G00 Z50", id::PATH_PROTECTED, [50.0, 0.0, 100.001]),
            refused("X50 Y0 Z50", "G02 I20 Z150", id::PATH_PROTECTED, [90.0, 0.0, 100.0]),
        ],
    );
}

#[test]
fn workspaces_that_abut_are_one_and_a_gap_of_one_micrometre_parts_them() {
    let square = [-100.0, 100.0];
    assert_verdicts(
        &[
            cuboid("ID1 WORK", [-100.0, 0.0], square, TALL),
            cuboid("ID2 WORK", [0.0, 100.0], square, TALL),
            cuboid("ID3 WORK", [100.001, 200.0], square, TALL),
            cuboid("ID4 WORK", square, square, [10.0, 30.0]),
            cuboid("ID5 WORK", square, square, [30.001, 50.0]),
        ]
        .concat(),
        &[
            permitted("X-90 Y-70 Z0", "G01 X90 Y33 Z29"),
            permitted("X0 Y-100 Z0", "G01 Y100"),
            permitted("X-40 Y0 Z0", "G02 I40 Z30"),
            permitted("X-20 Y0 Z10", "G18 G02 I20"),
            refused("X50 Y0 Z0", "G01 X150", id::PATH_OUTSIDE, [100.0, 0.0, 0.0]),
            refused("X150 Y0 Z0", "G02 I-49.999", id::PATH_OUTSIDE, [100.001, -49.999, 0.0]),
            refused("X60 Y0 Z0", "G02 I40 Z8", id::PATH_OUTSIDE, [100.0, 40.0, 2.0]),
            refused("X5 Y5 Z0", "G01 Z45", id::PATH_OUTSIDE, [5.0, 5.0, 30.0]),
            refused("X5 Y0 Z20", "G02 I10 Z40", id::PATH_OUTSIDE, [25.0, 0.0, 30.0]),
        ],
    );
}

#[test]
fn a_path_may_pass_where_two_workspaces_share_one_point() {
    assert_verdicts(
        &(cylinder("ID1 WORK", (-10.0, 0.0), 10.0, TALL) + &cylinder("ID2 WORK", (10.0, 0.0), 10.0, TALL)),
        &[
            permitted("X-10 Y-3 Z0", "G01 X10 Y3"),
            refused("X-10 Y6 Z0", "G01 X10", id::PATH_OUTSIDE, [-2.0, 6.0, 0.0]),
        ],
    );
}

#[test]
fn a_full_circle_that_bulges_past_a_software_limit_is_caught() {
    let folder = Folder::new();
    let blocks = [
        "G01 X900 F1000",
        "G02 I50",
        "G02 I50.0001",
        "G18 G03 K-500",
        "G01 X0",
        "G18 G03 K-500",
        "G19 G03 K-500.0001 X5",
        "G01 X1000",
        "G01 X1000.0001",
        "G01 X0",
        "M30",
    ];
    folder.write("a.nc", blocks.join("\n"));

    let ran = folder.hlisim(&["check", "a.nc", "--format=json"]).ends_as_failed();

    // The built-in machine has its limits at ±1000. The last line of the output is the summary.
    let found: Vec<_> =
        ran.json_lines().iter().map(|line| json!([line["line"], line["id"], line["axis"]])).collect();
    let expected = json!([
        [3, id::LIMIT_POSITIVE, "X"],
        [4, id::LIMIT_POSITIVE, "X"],
        [7, id::LIMIT_NEGATIVE, "Z"],
        [9, id::LIMIT_POSITIVE, "X"],
        [null, null, null]
    ]);
    assert_eq!(json!(found), expected);
}
