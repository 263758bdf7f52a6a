//! Known poses of each kinematic type, and areas and limits under them.

use crate::common::Folder;
use crate::id;
use crate::machines::project_text;
use crate::program::{Machine, area};

/// Blocks that switch on the swivel head (type 9) and start a rapid move.
const HEAD: &str = "#KIN ID [9] | #TRAFO ON | G00";

/// Blocks that switch on the rotary table (type 34) and start a rapid move.
const TABLE: &str = "#KIN ID [34] | #TRAFO ON | G00";

/// Blocks that switch on a thin workspace along X, which is monitored at `level`.
fn workspace_along_x(level: &str) -> String {
    area(&format!("ID1 WORK MONITOR_LVL={level}"), [-20.0, 20.0], [-1.0, 1.0], [-1.0, 1.0])
}

#[test]
fn type_9_holds_the_tool_tip_while_the_head_turns() {
    // The slide stands a lever's length from the tip, along (sin C sin A, -cos C sin A, cos A).
    let cos_30 = 0.75_f64.sqrt();
    for (blocks, axes) in [
        ("X1 Y2 Z3", [1.0, 2.0, 103.0]),
        ("X1 Y2 Z3 A90", [1.0, -98.0, 3.0]),
        ("X1 Y2 Z3 A90 C90", [101.0, 2.0, 3.0]),
        ("D1 X0 Y0 Z0 A60 C30", [150.0 * cos_30 * 0.5, -150.0 * cos_30 * cos_30, 75.0]),
        ("X0 Y0 Z0 A90 | #TRAFO OFF | A0", [0.0, -100.0, 0.0]),
    ] {
        Machine::five_axis().check(&format!("{HEAD} {blocks}")).ends_at(&axes);
    }

    let longer = Machine::five_axis().with("trafo[0].param[1]=200000 wz[1].kinematic.param[0]=70000");
    longer.check(&format!("D1 | {HEAD} X0 Y0 Z0 A90")).ends_at(&[0.0, -157.0, 20.0]);
}

#[test]
fn type_30_tilts_about_x_with_its_sign() {
    let machine = Machine::five_axis().with(
        "gruppe[0].achs_anzahl=4 gruppe[0].achse[3].bezeichnung=A trafo[2].id=30 trafo[2].param[0]=800000",
    );
    let blocks = "#TRAFO [30] | G00 X5 Y0 Z0 A30";

    machine.check(blocks).ends_at(&[5.0, -40.0, 80.0 * 0.75_f64.sqrt(), 30.0]);
    machine.clone().with("trafo[2].param[3]=-1").check(blocks).ends_at(&[5.0, 40.0]);

    // Type 9 needs a fifth axis.
    machine.check("#TRAFO [9]").errors(&[id::TOO_FEW_AXES]);
}

#[test]
fn type_34_follows_a_point_on_the_table() {
    for (angle, axes) in [(0, [40.0, 0.0]), (90, [30.0, -10.0]), (180, [20.0, 0.0])] {
        Machine::five_axis().check(&format!("{TABLE} X10 Y0 C{angle}")).ends_at(&axes);
    }
}

#[test]
fn the_old_list_form_and_the_default_id_select_a_kinematic() {
    // The old form knows one step only, so the lines of the second are commented out.
    let old_form = project_text()
        .replace("trafo[0].id  ", "kinematik_id")
        .replace("trafo[0].param", "kinematik[9].param")
        .replace("kin_step[1].", "#");
    let folder = Folder::new();
    folder.write("old.tsproj", old_form);
    let machine = Machine::at(folder.path("old.tsproj"));

    machine.check("#TRAFO ON | G00 Z0").ends_at(&[0.0, 0.0, 100.0]);
    machine.with("auto_enable_kin_trafo=1").check("G00 Z5").ends_at(&[0.0, 0.0, 105.0]);
}

#[test]
fn areas_apply_to_the_tool_tip_and_not_to_the_slide() {
    let room = area("ID1 WORK", [-1.0, 1.0], [-1.0, 1.0], [-1.0, 1.0]);
    let blocks = format!("{HEAD} X0 Y0 Z0 | {room} | A80 C170");

    Machine::five_axis().check(&blocks).errors(&[]);
    Machine::five_axis().check(&format!("{blocks} | X2")).touches(id::POINT_OUTSIDE, &[2.0, 0.0, 0.0]);
}

#[test]
fn limits_apply_to_the_axes_between_the_ends_of_a_move() {
    // The slide is at Z50 at both ends, and at Z100 in the middle.
    let blocks = "#KIN ID [9] | G00 A-60 | #TRAFO ON | X0 Y0 Z0 | A60";

    let just_enough = Machine::five_axis().with("Z:kenngr.swe_pos=1000010");
    just_enough.check(blocks).ends_at(&[0.0, -7500_f64.sqrt(), 50.0]);

    let just_too_low = Machine::five_axis().with("Z:kenngr.swe_pos=999990");
    just_too_low.check(blocks).errors(&[id::LIMIT_POSITIVE]);
}

#[test]
fn two_steps_are_monitored_between_them_or_at_the_end() {
    // With C90, the second step takes X10 Y0 to X0 Y-10.
    let start = "#KIN ID [9, 34] | #TRAFO ON | G00 X0 Y0 Z0 C90";
    let machine = Machine::five_axis();
    machine.check(&format!("{start} | X10")).ends_at(&[0.0, -10.0, 100.0]);

    for (level, allowed, forbidden) in [("MCS", "X10", "Y10"), ("IMCS", "Y10", "X10")] {
        let workspace = workspace_along_x(level);
        machine.check(&format!("{start} | {workspace} | {allowed}")).errors(&[]);
        machine.check(&format!("{start} | {workspace} | {forbidden}")).errors(&[id::POINT_OUTSIDE]);
    }

    let first = workspace_along_x("MCS");
    let second = workspace_along_x("IMCS").replace("ID1", "ID2");
    machine.check(&format!("{start} | {first} | {second}")).errors(&[id::AREA_LEVELS_DIFFER]);
}

#[test]
fn a_wrong_selection_is_refused() {
    let machine = Machine::five_axis().with("trafo[2].id=57");

    for (blocks, id) in [
        ("#KIN ID [4]", id::KINEMATIC_UNKNOWN),
        ("#TRAFO [9] | #KIN ID [34]", id::KINEMATIC_WHILE_ACTIVE),
        ("#MCS ON | #TRAFO [9]", id::UNDER_MCS),
        ("#TRAFO [57]", id::NOT_MODELLED),
    ] {
        machine.check(blocks).errors(&[id]);
    }
}
