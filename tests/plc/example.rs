//! The tests of `examples/key-switch`: they pass, and they would notice a broken PLC.

use std::process::Command;

use crate::common::{Folder, hlisim, repository, run};

#[test]
fn its_scenarios_and_unit_tests_pass() {
    hlisim(&["test", "examples/key-switch"]).ok().says("7 passed, 0 failed");
}

#[test]
fn a_file_that_two_projects_share_has_one_coverage_record() {
    let folder = Folder::new();
    let example = repository("examples/key-switch");
    folder.hlisim(&["test", example.to_str().unwrap(), "--coverage", "c.lcov"]).ok();

    assert_eq!(folder.read("c.lcov").matches("FB_LatchedAlarm").count(), 1);
}

#[test]
fn its_tests_fail_when_the_logic_is_broken() {
    // Each row: a POU, a piece of its code, a wrong replacement, and the test that must then fail.
    for (pou, right, wrong, test) in [
        ("FB_AreaRelease", "ELSIF fbTimeout.Q", "ELSIF FALSE", "the release ends after 30 s"),
        ("FB_AreaRelease", "enable_w := TRUE", "enable_w := bKey", "without the key"),
        ("FB_LatchedAlarm", "bActive S= bCause", "bActive := bCause", "the alarm stays until acknowledged"),
        ("FB_LatchedAlarm", "R= fbPressed.Q", "R= bAcknowledge", "ignores a button that is held down"),
        ("MAIN", "fbMessages(stError := gpCh[0]^.mc_error);", "", "the PLC reads the error"),
        ("MAIN", ":= GVL_IO.bCoolantFlows", ":= TRUE", "waits for the coolant"),
    ] {
        let folder = Folder::new();
        run(Command::new("cp").arg("-r").arg(repository("examples/key-switch")).arg(folder.path("e"))).ok();

        let file = format!("e/plc/POUs/{pou}.TcPOU");
        let source = folder.read(&file);
        assert!(source.contains(right), "{right}");
        folder.write(&file, source.replace(right, wrong));

        let ran = folder.hlisim(&["test", "e", "--filter", test]).ends_as_failed();
        let has_failed = ran.out.lines().any(|line| line.starts_with("FAIL") && line.contains(test));
        assert!(has_failed, "{}", ran.out);
    }
}
