//! Caveats in `test`, `check`, `run` and `do`, with `--strict` and `accept`; and notices in `test`.

use serde_json::json;

use crate::common::{Folder, Instance, Ran, hlisim, repository, unique_name};

/// Two tests that read a member which hlisim never writes.
const TWO_READS: &str = "test one\nexpect NOT edm_active_r\ntest two\nexpect NOT edm_active_r\n";
const READ_CAVEAT: &str =
    "caveat: a.scenario:2: gpCh[c]^.bahn_state.edm_active_r is used, but not live: hlisim never writes it";

/// Defines protection area 1, in lines 1 to 4.
const CLAMP: &str = "#CONTROL AREA BEGIN [ID1 PROT CIRC MIN_EXCUR=-5 MAX_EXCUR=5]
G00 X10 Y0
G02 I5 F100
#CONTROL AREA END
";

fn caveat_lines(output: &str) -> Vec<&str> {
    output.lines().filter(|line| line.starts_with("caveat:")).collect()
}

fn test(scenario: &str, options: &[&str]) -> Ran {
    Folder::new().write("a.scenario", scenario).hlisim(&[&["test", "a.scenario"], options].concat())
}

fn check(program: &str, options: &[&str]) -> Ran {
    Folder::new().write("a.nc", program).hlisim(&[&["check", "a.nc"], options].concat())
}

#[test]
fn a_caveat_is_printed_once_is_counted_and_fails_only_if_strict() {
    let ran = test(TWO_READS, &[]).ok().says("2 passed, 0 failed, 1 caveat\n");
    assert_eq!(caveat_lines(&ran.out), [READ_CAVEAT]);

    test(TWO_READS, &["--strict"]).ends_as_failed().says("2 passed, 0 failed, 1 caveat\n");
}

#[test]
fn an_override_of_a_key_that_is_not_modelled_acts_as_its_line_in_a_list() {
    let lag_caveat = "P-AXIS-00172 (getriebe[0].slep_ueberw_typ) is 4, and hlisim runs as if it were 0";

    check("M30", &["--param", "X:P-AXIS-00172=4"]).ok().says(lag_caveat);
    test("test one\nparam getriebe[0].slep_ueberw_typ=4\nexpect pos(X) = 0\n", &[]).ok().says(lag_caveat);
    check("M30", &["--strict", "--param", "P-AXIS-00172=0", "--param", "getriebe[0].wegaufz=1024"]).ok();
}

#[test]
fn added_commands_that_catch_up_when_they_are_enabled_give_a_caveat() {
    for number in ["P-AXIS-00734", "P-AXIS-00499"] {
        check("M30", &["--strict", "--param", &format!("{number}=0")]).ends_as_failed().says(number);
        check("M30", &["--strict", "--param", &format!("{number}=1")]).ok();
    }
}

#[test]
fn an_accepted_caveat_is_dropped() {
    let clean = "2 passed, 0 failed\n";

    test(TWO_READS, &["--strict", "--accept", "EDM_active"]).ok().says(clean);
    test(&format!("accept \"edm_active_r\"\n{TWO_READS}"), &["--strict"]).ok().says(clean);
    test(TWO_READS, &["--strict", "--accept", "another"]).ends_as_failed();
}

#[test]
fn what_one_test_accepts_is_still_a_caveat_of_the_next() {
    let scenario = TWO_READS.replace("one\n", "one\naccept edm_active_r\n");

    test(&scenario, &["--strict"]).ends_as_failed().says("caveat: a.scenario:5: ");
}

#[test]
fn an_empty_text_cannot_be_accepted() {
    test(TWO_READS, &["--accept", ""]).ends_as_invalid();
    test(&format!("accept \"\"\n{TWO_READS}"), &[]).ends_as_invalid().says("'accept' needs a value");
}

#[test]
fn json_and_junit_have_the_caveats_of_each_test() {
    let folder = Folder::new();
    folder.write("a.scenario", TWO_READS);

    let lines = folder.hlisim(&["test", "--format=json", "--junit=report.xml"]).ok().json_lines();

    assert_eq!(lines.len(), 3);
    assert_eq!(lines[0]["status"], "passed");
    assert_eq!(lines[0]["caveats"], json!([READ_CAVEAT]));
    assert_eq!(
        lines[2],
        json!({"summary": {"passed": 2, "failed": 0, "caveats": 1}, "caveats": [READ_CAVEAT]})
    );
    assert!(folder.read("report.xml").contains(&format!("<system-out>{READ_CAVEAT}</system-out>")));
}

#[test]
fn a_step_that_enables_a_unit_that_is_not_modelled_gives_one_caveat() {
    let ran = test("test it\nset backward_motion.enable_w := TRUE\nrun 1s", &[]).ok();

    let text = "bahn_mc_control.backward_motion is enabled, but not modelled: it has no effect in hlisim";
    assert_eq!(caveat_lines(&ran.out), [format!("caveat: a.scenario:2: {text}")]);
    test("test it\nset backward_motion.enable_w := FALSE\nrun 1s", &["--strict"]).ok();
}

#[test]
fn a_test_that_ends_too_early_for_its_always_is_told_to_wait() {
    let run = |steps: &str| test(&format!("test it\nalways pos(X) < 500\n{steps}"), &["--strict"]);

    run("mdi G01 X100 F600").ends_as_failed().says("a.scenario:3: the test 'it' ends while a job runs");
    run("mdi G01 X100 F600\nhold\nwait stop").ends_as_failed().says(r#"add "wait end""#);
    run("manual\njog X +\nrun 50ms").ends_as_failed().says("ends while an axis moves");

    run("mdi G01 X1 F600\nwait end").ok();
    run("manual\njog X +\nrun 50ms\njog X stop\nwait stop").ok();
    run("mdi G00 X2000\nexpect error 120002").ok();
    test("test without always\nmdi G01 X100 F600", &["--strict"]).ok();
}

#[test]
fn check_names_an_area_that_was_never_switched_on() {
    let program = format!("{CLAMP}G01 X40\nM30\n");
    let start = "caveat: a.nc:4: area 1 is defined and never switched on";

    check(&program, &[]).ok().says(start).says("0 errors, 0 warnings, 1 caveat; the axes end at");
    check(&program, &["--strict"]).ends_as_failed();
    check(&program, &["--strict", "--accept", "area 1"]).ok();

    let lines = check(&program, &["--format=json"]).ok().json_lines();
    assert_eq!(lines.len(), 1);
    assert_eq!(lines[0]["summary"]["caveats"], 1);
    assert!(lines[0]["caveats"][0].as_str().unwrap().starts_with(start));
}

#[test]
fn an_area_counts_as_used_until_it_is_defined_anew() {
    let on_and_off = "#CONTROL AREA ON [ID1]\n#CONTROL AREA OFF\n";

    check(&format!("{CLAMP}{on_and_off}M30\n"), &["--strict"]).ok();
    check(&format!("{CLAMP}#CONTROL AREA CLEAR ALL\nM30\n"), &["--strict"]).ok();
    check(&format!("{CLAMP}{on_and_off}{CLAMP}M30\n"), &["--strict"])
        .ends_as_failed()
        .says("a.nc:10: area 1");
}

#[test]
fn a_blocks_caveat_names_its_first_line_in_check_test_and_run() {
    let folder = Folder::new();
    folder.write("a.nc", "#KIN ID [9]\n#TRAFO ON\nG99 X900\nG99 X800\nM30\n");
    folder.write("a.scenario", "test it\nstart a.nc\nwait end\nexpect no warning");

    let machine = repository("tests/scenarios/dialect/machines/five_axis.tsproj");
    let name = unique_name();
    for command in [
        &["check", "a.nc"][..],
        &["test", "a.scenario"],
        &["run", "a.nc", "--clock=fast", "--exit-when-done", "--name", &name],
    ] {
        let options = ["--machine", machine.to_str().unwrap(), "--strict", "--accept", "five_axis.tsproj"];
        let run = |more: &[&str]| folder.hlisim(&[command, &options, more].concat());

        let ran = run(&[]).ends_as_failed().says("1 caveat");
        let output = ran.out + &ran.err;
        let caveat = "caveat: a.nc:3: the controller refuses G99 under #TRAFO ON with error 20664";
        assert_eq!(caveat_lines(&output), [caveat]);
        assert_eq!(output.matches("20664").count(), 1, "{output}");

        run(&["--accept", "20664"]).ok();
    }
}

#[test]
fn a_strict_run_does_not_start_with_a_caveat() {
    let folder = Folder::new();
    let plc = "PROGRAM MAIN VAR b : BOOL; END_VAR b := gpCh[0]^.bahn_state.edm_active_r; END_PROGRAM";
    folder.write("a.st", plc).write("a.nc", "M30\n");
    let run = |options: &[&str]| {
        let command = ["run", "a.nc", "--plc=a.st", "--clock=fast", "--exit-when-done", "--name"];
        folder.hlisim(&[&command[..], &[unique_name().as_str()], options].concat())
    };

    let lenient = run(&[]).ok().says("ready").says("the run had 1 caveat");
    assert_eq!(lenient.err.matches("edm_active_r").count(), 1, "{lenient:?}");
    assert_eq!(caveat_lines(&lenient.err).len(), 1);

    assert_eq!(run(&["--strict"]).ends_as_failed().says("caveat: a.st:1: ").out, "");
    run(&["--strict", "--accept", "edm_active_r"]).ok();
}

#[test]
fn a_clients_enable_fails_a_strict_run_at_its_end() {
    let mut instance = Instance::start(&["--clock", "stepped", "--strict"]);

    instance.hlisim(&["set", "backward_motion.enable_w", "TRUE"]).ok();
    instance.hlisim(&["step", "2"]).ok();

    instance.log_with("caveat: gpCh[0]^: bahn_mc_control.backward_motion is enabled");
    assert_eq!(instance.stop("TERM"), Some(1));
}

#[test]
fn do_has_the_caveats_of_its_own_steps() {
    let instance = Instance::start(&["--clock", "stepped"]);
    let read = "expect NOT edm_active_r";

    instance.hlisim(&["do", read]).ok().says("caveat: step:1: ");
    instance.hlisim(&["do", read, "--strict"]).ends_as_failed();
    instance.hlisim(&["do", "accept edm_active_r", read, "--strict"]).ok();

    instance.steps(&["set backward_motion.enable_w := TRUE", "run 2 cycles"]);
    instance.hlisim(&["do", "run 2 cycles", "--strict"]).ok();
}

#[test]
fn test_shows_each_of_hlisims_notices_once_and_no_text_of_a_program() {
    let steps = "set feedhold.enable_w := TRUE\nprogram\n#MSG [\"hello\"]\nM30\nend\nwait end\n";

    let ran = test(&format!("test one\n{steps}test two\n{steps}"), &["--strict"]).ok();

    assert_eq!(ran.err.matches("feedhold.enable_w has no effect until").count(), 1, "{ran:?}");
    assert!(!ran.err.contains("hello"), "{ran:?}");
}

#[test]
fn the_notice_that_manual_mode_drops_the_offsets_names_no_line() {
    let scenario = "test one\nmdi G92 X7\nwait end\nmanual\nwait g200_active_r\n";

    let ran = test(scenario, &[]).ok();

    assert!(ran.err.contains("notice: manual mode starts without the tool"), "{ran:?}");
}

#[test]
fn more_coordinate_systems_than_the_controller_stores_give_a_caveat() {
    let nested = |count| format!("{}#CS OFF ALL\nM30\n", "#CS ON [1,0,0]\n".repeat(count));

    check(&nested(5), &["--strict"]).ok();
    check(&nested(6), &[]).ok().says("caveat: a.nc:6: #CS has more than 5 definitions");
}

#[test]
fn the_examples_give_no_caveat() {
    hlisim(&["test", "examples", "scripts/scenarios", "--strict"]).ok();
    hlisim(&["check", "--plc", "examples/key-switch/plc", "--strict"]).ok();

    let folder = Folder::new();
    folder.hlisim(&["init", "."]).ok();
    folder.hlisim(&["test", "--strict"]).ok();
    folder.hlisim(&["check", "--machine", "machine", "areas.nc", "--strict"]).ok();
}
