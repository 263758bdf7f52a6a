//! Offsets, tools, mirroring and coordinate systems, and the areas under them.

use crate::id;
use crate::program::{Machine, area, check, passes};

/// Blocks that switch on a protection area across the X axis, from X20 to X21.
fn wall() -> String {
    area("ID1 PROT", [20.0, 21.0], [-1.0, 1.0], [-1.0, 1.0])
}

/// Blocks that switch on a wide workspace that reaches up to `top` in Z.
fn room(top: f64) -> String {
    area("ID1 WORK", [-50.0, 50.0], [-50.0, 50.0], [-1.0, top])
}

#[test]
fn each_shift_and_turn_leads_to_the_position_that_arithmetic_gives() {
    let cases: &[(&str, &[f64])] = &[
        ("G54 X1 Y2 Z3", &[101.0, 52.0, -17.0]),
        ("G54 X1 | G53 Y2", &[101.0, 2.0, 0.0]),
        ("G159=12 X1", &[-6.0]),
        ("G54 | G92 X10 | G91 G92 X5 | G90 X1", &[116.0]),
        ("G92 X10 | G91 X1", &[1.0]),
        ("D1 Z1", &[0.0, 0.0, 41.0]),
        ("G19 D1 X1 Z1", &[41.0, 0.0, 1.0]),
        ("G92 X10 | G21 X3 Y4", &[7.0, 4.0]),
        ("G23 X3 Y4 Z5 | G20 Y4", &[-3.0, 4.0, 5.0]),
        ("G54 | G92 X10 | G351 X-1 X2=-1 | X3 X2=8", &[87.0, 0.0, 0.0, -8.0]),
        ("G54 | #ROTATION ON [ANGLE=90 CENTER1=10] | X15 Y0", &[110.0, 55.0]),
        ("G21 | #ROTATION ON [ANGLE 90] | X0 Y-5", &[-5.0, 0.0]),
        ("#CS ON [1,2,3,90,0,90] | X10 Y20 Z30", &[31.0, 12.0, 23.0]),
        ("#CS ON [0,0,0,0,90,0] | X10 Y0 Z0", &[0.0, 0.0, -10.0]),
        ("G54 | #CS ON [10,0,0,0,0,90] | G92 X5 | #CS ON [,,,,,90] | X1 Y0 Z0", &[109.0, 55.0, -20.0]),
        ("#CS ON [10,0,0] | G92 X5 | #CS ON [20,0,0] | G92 X7 | #CS OFF | X1", &[16.0]),
        ("#CS DEF [2] [0,9,0] | #CS ON [2] | #CS ON [2] | Y1 | #CS OFF ALL | X1", &[1.0, 19.0]),
        ("#CS ON [10,0,0] | #ACS ON [0,0,0,0,0,90] | X1 Y0", &[0.0, 11.0]),
        ("G54 D1 | #CS ON [5,5,5] | #MCS ON | X1 Z2 | #MCS OFF | Y0", &[1.0, 55.0, 2.0]),
        ("#MCS ON | D1 Z2", &[0.0, 0.0, 42.0]),
        ("#MCS ON EX TOOL | D1 Z2", &[0.0, 0.0, 2.0]),
        ("D1 | #CS ON [0,0,0,0,90,0] | X0 Y0 Z1", &[41.0, 0.0, 0.0]),
    ];

    for (blocks, position) in cases {
        Machine::six_axis().check(&format!("G00 | {blocks}")).ends_at(position);
    }
}

#[test]
fn parameters_change_when_and_where_a_tool_counts() {
    let cases: [(&str, &str, [f64; 3]); 5] = [
        ("", "G00 T1 Z0 | D1 X1", [1.0, 0.0, 0.0]),
        ("einrechnen_mit_t=1", "G00 T1 Z0", [0.0, 0.0, 40.0]),
        ("move_tool_offsets_directly=1", "G00 D1 X1", [1.0, 0.0, 40.0]),
        ("wz[1].tool_fixed=1", "D1 | #CS ON [0,0,0,0,90,0] | G00 X0 Y0 Z1", [1.0, 0.0, 40.0]),
        (
            "wz[1].mass_einheit=1 wz[1].laenge=10000 wz[1].ax_versatz[1]=5000",
            "G00 D1 Y0 Z0",
            [0.0, -12.7, 25.4],
        ),
    ];

    for (params, blocks, position) in cases {
        Machine::six_axis().with(params).check(blocks).ends_at(&position);
    }
}

#[test]
fn another_order_of_rotations_refuses_only_rotated_systems() {
    // `coordinate_system.rotation_mode_fixed` and `coordinate_system.rotation_sequence`.
    for param in ["P-CHAN-00393=1", "P-CHAN-00394=ZXZ"] {
        let machine = Machine::built_in().with(param);

        machine.check("#CS ON [3,0,0] | G00 X1").ends_at(&[4.0]);
        machine.check("#CS ON [0,0,0,10,0,20]").errors(&[id::NOT_MODELLED]);
    }
}

#[test]
fn areas_see_the_tool_tip_under_every_frame() {
    // Each program crosses X20 of the machine on the X axis.
    let wall = wall();
    for blocks in [
        "G54 X-60 Y-50 Z20",
        "G92 X100 | X-60",
        "D1 X40 Z0 | #FLUSH",
        "G21 X-40",
        "G351 X-1 | X-40",
        "#ROTATION ON [ANGLE=-90] | Y40",
        "G54 | #MCS ON | X40",
    ] {
        // Selecting the tool puts its tip 40 mm below the slide, so the slide is raised first.
        let start = if blocks.starts_with("D1") { "G00 Z40" } else { "G00" };

        let checked = Machine::six_axis().check(&format!("{wall} | {start} | {blocks}"));

        checked.touches(id::PATH_PROTECTED, &[20.0, 0.0, 0.0]);
    }
}

#[test]
fn under_a_coordinate_system_a_second_message_follows() {
    let wall = wall();
    check(&format!("{wall} | #ACS ON [0,0,0,0,45,0] | #CS ON [0,0,0,0,45,0] | Z40"))
        .touches(id::PATH_PROTECTED, &[20.0, 0.0, 0.0])
        .errors(&[id::PATH_PROTECTED, id::PATH_PROTECTED_PCS]);

    // Turned by 30 degrees about X, a half circle of radius 10 rises to Z5.
    let arc = "#CS ON [0,0,0,30,0,0] | G02 X20 I10 F100";
    check(&format!("{} | {arc}", room(5.001))).errors(&[]);
    check(&format!("{} | {arc}", room(4.999))).errors(&[id::PATH_OUTSIDE, id::PATH_OUTSIDE_PCS]);
    assert!(passes(&Machine::built_in(), arc, [10.0, 75_f64.sqrt(), 5.0]));
}

#[test]
fn an_outline_takes_the_offsets_in_force_and_keeps_them() {
    let wall = wall();

    check(&format!("G92 X10 | {wall} | G92 X0 | X50")).touches(id::PATH_PROTECTED, &[30.0, 0.0, 0.0]);
    check(&format!("#CS ON [10,0,0] | {wall} | #CS OFF | X50"))
        .touches(id::PATH_PROTECTED, &[20.0, 0.0, 0.0]);
}
