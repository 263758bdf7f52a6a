//! Input beyond a limit is refused with a message that names the limit, within 1 GiB of address space.
//!
//! The limits are those of `docs/limits.md`. Each case asserts the exit status and the whole message, since
//! a bare number could also come from a line's number or from the quoted input.

mod common;

use std::fs::File;
use std::process::Command;

use common::{BINARY, Folder, Ran, run};

/// The address space that hlisim gets, in the KiB that `ulimit -v` counts.
const ADDRESS_SPACE_KIB: u64 = 1 << 20;

/// Runs hlisim in `folder` under the cap. The shell splits `arguments`.
fn run_capped(folder: &Folder, arguments: &str) -> Ran {
    let script = format!("ulimit -v {ADDRESS_SPACE_KIB} && exec \"$0\" {arguments}");
    run(Command::new("sh").args(["-c", &script, BINARY]).current_dir(folder.path("")))
}

/// Asserts that `check` fails on `program`, and starts its output with `message` for that line.
#[track_caller]
fn assert_program_fails(program: &str, line: usize, message: &str) {
    let folder = Folder::new();
    folder.write("a.nc", program);

    let ran = run_capped(&folder, "check a.nc --max-blocks 1000000").ends_as_failed();
    let first_lines: Vec<&str> = ran.out.lines().take(2).collect();
    assert_eq!(first_lines, [message, &format!("  --> a.nc:{line}")]);
}

/// Asserts that the command refuses its input, with `message` as all that it says.
#[track_caller]
fn assert_refused(folder: &Folder, arguments: &str, message: &str) {
    let ran = run_capped(folder, arguments).ends_as_invalid();
    assert_eq!(ran.err, format!("error: {message}\n"));
}

#[test]
fn programs_beyond_a_limit_are_refused() {
    let deep_expression = format!("X{}1{}", "[".repeat(20_000), "]".repeat(20_000));
    assert_program_fails(
        &deep_expression,
        1,
        "error 990002: the expression nests deeper than the limit of 100",
    );

    let long_block = "G01 ".repeat(1_000_000);
    assert_program_fails(
        &long_block,
        1,
        "error 990002: the block is longer than the limit of 65536 characters",
    );

    let deep_branches = "$IF 1\n".repeat(100_000);
    assert_program_fails(&deep_branches, 257, "error 20211: control blocks nest deeper than 256");

    let endless_recursion = "%L again\nLL again\nM17\n%main\nLL again\nM30\n";
    assert_program_fails(endless_recursion, 2, "error 20371: calls nest deeper than 50 levels");

    let endless_loop = "$WHILE 1\n$ENDWHILE\nM30\n";
    let message =
        "error 990002: the program has not ended after 1000000 lines, the limit that --max-blocks sets";
    assert_program_fails(endless_loop, 1, message);

    let huge_array = "#VAR\nV.P.a[60000][60000]\n#ENDVAR\nM30\n";
    assert_program_fails(huge_array, 2, "error 990002: V.P.A[60000][60000] must have 1 to 100000 elements");
}

#[test]
fn files_that_are_too_large_or_endless_are_refused() {
    let folder = Folder::new();
    for (name, command, limit_mib) in [
        ("a.nc", "check", 512),
        ("a.lis", "params --machine", 64),
        ("a.tsproj", "params --machine", 64),
        ("a.scenario", "test", 64),
        ("a.st", "check --plc", 64),
    ] {
        // A sparse file of 2 GiB, which takes no room on the disk.
        File::create(folder.path(name)).unwrap().set_len(2 << 30).unwrap();

        let message = format!("{name}: the file is larger than the limit of {limit_mib} MiB");
        assert_refused(&folder, &format!("{command} {name}"), &message);
    }

    let message = "/dev/zero: the file is larger than the limit of 64 MiB";
    assert_refused(&folder, "params --machine /dev/zero", message);
}

#[test]
fn deep_projects_lists_and_scenarios_are_refused() {
    let folder = Folder::new();

    folder.write("a.tsproj", "<a>".repeat(1_000_000));
    let message = "a.tsproj: line 1: elements nest deeper than the limit of 128";
    assert_refused(&folder, "params --machine a.tsproj", message);

    folder.write("a.lis", format!("kanal_anzahl {}\n", "1".repeat(10_000_000)));
    let message = "a.lis:1: the line is longer than the limit of 4096 characters";
    assert_refused(&folder, "params --machine a.lis", message);

    folder.write("a.scenario", format!("test deep\nexpect {}TRUE{}\n", "(".repeat(1500), ")".repeat(1500)));
    let message = "a.scenario:2: this nests deeper than the limit of 200";
    assert_refused(&folder, "test a.scenario", message);
}
