//! What a cycle gives back to its caller, where M17 returns to, and what may end a block.

use crate::common::Folder;
use crate::id;
use crate::program::{Checked, Machine, check};

/// G54 is X100, G55 is X200 and G159=7 is X700.
fn machine() -> Machine {
    Machine::built_in()
        .with("np_grp[1].achse[0].versch=1000000 np_grp[2].achse[0].versch=2000000")
        .with("np_grp[7].achse[0].versch=7000000")
}

/// Runs `before`, a cycle of the blocks `inside`, and then G00 X6.
#[track_caller]
fn around_cycle(machine: &Machine, before: &str, inside: &str) -> Checked {
    machine.check(&format!("%L inner | {inside} | M17 | %main | {before} | LL CYCLE [NAME=inner] | G00 X6"))
}

#[test]
fn a_cycle_gives_back_the_zero_offset_and_the_mirroring() {
    for (before, inside, x) in [
        ("G54", "G55", 106.0),
        ("G53", "G55", 6.0),
        ("G159=7", "G53", 706.0),
        ("G17", "G21", 6.0),
        ("G21", "G20", -6.0),
        ("G351 X-1", "G20", -6.0),
        ("#CS ON [10,0,0] | G54", "G55", 116.0),
        ("G54", "G55 | #CS ON [10,0,0]", 116.0),
        ("G54 | V.G.NP_AKT.V.X=30", "G01", 36.0),
    ] {
        around_cycle(&machine(), before, inside).ends_at(&[x]);
    }
}

#[test]
fn functions_with_a_value_or_with_axes_outlast_a_cycle() {
    for (inside, x) in [("G92 X10", 16.0), ("G159=7", 706.0), ("G351 X-1", -6.0)] {
        around_cycle(&machine(), "G53", inside).ends_at(&[x]);
    }
}

#[test]
fn with_cycle_changes_modal_everything_outlasts_a_cycle() {
    around_cycle(&machine().with("cycle_changes_modal=1"), "G54", "G55 G21").ends_at(&[194.0]);
}

#[test]
fn a_cycle_ends_its_contouring() {
    around_cycle(&machine(), "G53", "G261 G00 Y5").warnings(&[]);
}

#[test]
fn a_g_function_calls_a_cycle_only_if_it_has_values() {
    let folder = Folder::new();
    folder.write("step.nc", "G91\nM17\n");
    let machine = Machine::built_in().with("g81_prog_file=step.nc");

    machine.check_in(&folder, "G00 X10 | G81[1] | X3").ends_at(&[3.0]);
    machine.check_in(&folder, "G00 X10 | G81 | X3").ends_at(&[13.0]);
}

#[test]
fn a_value_in_the_brackets_of_a_g_function_reads_the_earlier_ones() {
    let folder = Folder::new();
    folder.write("go.nc", "G00 X@P1 Y@P2\nM17\n");
    let machine = Machine::built_in().with("g81_prog_file=go.nc");

    // Before the list has set it, and after the list, @P1 is that of the calling cycle.
    let outer = "%L outer | G81[@P1+1, @P1*10] | G00 Z@P1";
    machine
        .check_in(&folder, &format!("{outer} | %main | LL CYCLE [NAME=outer @P1=2]"))
        .ends_at(&[3.0, 30.0, 2.0]);
}

#[test]
fn a_block_has_one_call() {
    let folder = Folder::new();
    folder.write("a_file.nc", "M17\n");
    let machine = Machine::built_in().with("g81_prog_file=a_file.nc m6_prog_file=a_file.nc");

    for block in ["G81 M06", "G81 L a_file.nc", "M06 L a_file.nc", "G81 G81"] {
        machine.check_in(&folder, block).errors(&[id::CALLS_TWICE]);
    }
    for block in ["M06 M30", "M17 L a_file.nc"] {
        machine.check_in(&folder, block).errors(&[id::NOT_MODELLED]);
    }
}

/// Runs a main program that calls `middle`, which calls `inner`, which has only `return_block`. Each
/// block that runs after the calls adds its own digit to X.
#[track_caller]
fn after_return(return_block: &str) -> Checked {
    let middle = "%L middle | LL inner | X1 | N20 X2 | [LATE] X4";
    let main = "%main | G91 G00 | N50 | LL middle | X10 | N50 X20 | N60: X40 | [LAST] X100";
    check(&format!("%L inner | {return_block} | {middle} | {main}"))
}

#[test]
fn m17_returns_to_the_level_and_the_block_that_it_names() {
    for (return_block, x) in [
        ("M17 []", 177.0),
        ("M17 [N20]", 176.0),
        ("M29 [[late]]", 174.0),
        ("M17 [MAIN]", 170.0),
        ("M17[JUMPS=2]", 170.0),
        ("P1=1 | M17 [JUMPS=P1+1 N50]", 160.0),
        ("M17 [MAIN N60]", 140.0),
        ("M17 [MAIN [LAST] ]", 100.0),
    ] {
        after_return(return_block).warnings(&[]).ends_at(&[x]);
    }

    after_return("M17 [JUMPS=5]").warnings(&[id::RETURN_IN_MAIN]).ends_at(&[170.0]);
    after_return("M17 [N60]").errors(&[id::LABEL_MISSING]);
    after_return("M17 [MAIN JUMPS=1]").errors(&[id::SYNTAX]);
}

#[test]
fn a_return_goes_back_to_a_label_but_not_to_a_plain_block_number() {
    let program = |number| {
        format!("%L again | $IF V.A.PROG.X < 3 | M17 [N5] | $ENDIF | %main | {number} G91 G00 X1 | LL again")
    };

    check(&program("N5:")).ends_at(&[3.0]);
    check(&program("N5")).errors(&[id::LABEL_MISSING]);
}

#[test]
fn a_return_over_several_levels_leaves_their_cycles_and_loops() {
    let called = "%L inner | M17 [MAIN N9] | %L outer | G55 | LL inner";
    let main = "%main | G54 | $WHILE 1 | LL CYCLE [NAME=outer] | $ENDWHILE | N9 G00 X6";

    machine().check(&format!("{called} | {main}")).warnings(&[]).ends_at(&[106.0]);
}

#[test]
fn the_end_warns_of_what_is_still_on() {
    for (blocks, warnings) in [
        ("G261 G00 X9 | Y9", &[id::CONTOURING_AT_END][..]),
        ("G00 X9 | G61 Y9", &[id::CONTOURING_AT_END]),
        ("G61 G00 X9 | Y9", &[]),
        ("G261 G00 X9 | Y9 | G260", &[]),
        ("#CS ON [1,0,0]", &[id::SYSTEMS_ON_AT_END]),
        ("#ACS ON [1,0,0] | #ACS OFF", &[]),
    ] {
        check(blocks).errors(&[]).warnings(warnings);
    }
}
