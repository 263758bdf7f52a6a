//! What users built on format version 1 still works with today's build.
//!
//! `release.tar.gz` holds that release's clients, examples and scenarios, and never changes:
//!
//! ```sh
//! git archive 438cf7a plc_structs/hli.h plc_structs/hli.py scripts examples tests/scenarios | gzip -9n
//! ```

#[path = "../common/mod.rs"]
mod common;

use std::process::Command;

use common::{Folder, Instance, repository, run};

/// A scratch folder with the release's files in it.
fn unpack_release() -> Folder {
    let folder = Folder::new();
    let archive = repository("tests/version_1/release.tar.gz");
    run(Command::new("tar").arg("-xzf").arg(archive).current_dir(folder.path(""))).ok();
    folder
}

/// The command that runs one of the release's example clients. One in C is compiled first.
fn client(release: &Folder, file: &str) -> Command {
    let source = release.path("scripts/clients").join(file);
    let structs = release.path("plc_structs");

    if file.ends_with(".py") {
        let mut python = Command::new("python3");
        python.arg(source).env("PYTHONPATH", structs);
        return python;
    }

    let program = release.path("client");
    run(Command::new("cc").arg("-I").arg(structs).arg(source).arg("-o").arg(&program)).ok();
    Command::new(program)
}

/// The stored trace with this extension, and the one that today's build writes.
fn stored_and_fresh_trace(extension: &str) -> (String, String) {
    let name = format!("traced.{extension}");
    let stored = std::fs::read_to_string(repository("tests/version_1").join(&name)).unwrap();

    let folder = Folder::new();
    let scenario = repository("tests/version_1/traced.scenario");
    folder.hlisim(&["test", scenario.to_str().unwrap(), "--trace", &name]).ok();
    (stored, folder.read(&name))
}

#[test]
fn its_scenarios_and_unit_tests_pass() {
    let release = unpack_release();

    release.hlisim(&["test", "tests/scenarios", "scripts/scenarios", "examples"]).ok().says("186 passed");
}

#[test]
fn its_clients_cross_a_boundary_in_real_time_and_in_lockstep() {
    let release = unpack_release();
    let areas = release.path("examples/key-switch/areas.nc");

    for file in ["key_switch.c", "key_switch.py"] {
        for clock in ["realtime", "stepped"] {
            let instance = Instance::start(&["--clock", clock]);
            let ran = run(client(&release, file).arg(&areas).env("HLISIM_NAME", &instance.name)).ok();

            let flags: Vec<&str> = ran.out.lines().filter_map(|line| line.split(", flag ").nth(1)).collect();
            assert_eq!(flags, ["FALSE", "FALSE", "FALSE", "TRUE", "FALSE"], "{file}, {clock}: {}", ran.out);
        }
    }
}

/// New columns may follow the old ones.
#[test]
fn each_line_of_a_csv_trace_starts_as_it_did() {
    let (stored, fresh) = stored_and_fresh_trace("csv");

    assert_eq!(fresh.lines().count(), stored.lines().count());
    for (stored_line, fresh_line) in stored.lines().zip(fresh.lines()) {
        let old_columns = stored_line.split(',').count();
        assert_eq!(fresh_line.split(',').take(old_columns).collect::<Vec<_>>().join(","), stored_line);
    }
}

/// New signals may stand between the old ones.
#[test]
fn a_vcd_trace_has_all_its_lines_in_their_order() {
    let (stored, fresh) = stored_and_fresh_trace("vcd");

    let mut fresh_lines = fresh.lines();
    for stored_line in stored.lines().filter(|line| !line.starts_with("$version")) {
        assert!(fresh_lines.any(|line| line == stored_line), "{stored_line} is missing");
    }
}
