//! `hlisim test`: finding, choosing and reporting tests.

use roxmltree::{Document, Node};
use serde_json::json;

use crate::common::{Folder, Ran};
use crate::fixture::folder_with_fixture;

/// A folder with three tests at its top, two further down, and a file that is no scenario.
fn five_tests() -> Folder {
    let folder = Folder::new();
    folder.write("a.scenario", "test Door opens\nrun 1ms\ntest door shuts\nrun 2ms\ntest lamp\nrun 3ms\n");
    folder.write("deep/er/b.scenario", "test horn\nrun 4ms\ntest key\nrun 5ms\n");
    folder.write("c.txt", "no scenario");
    folder
}

/// The names of the tests in the JSON output of a run that passed.
fn test_names(ran: Ran) -> Vec<String> {
    let lines = ran.ok().json_lines();
    lines.iter().filter_map(|line| line["test"].as_str()).map(str::to_owned).collect()
}

#[test]
fn scenarios_are_found_below_the_working_directory_and_reported_in_their_order() {
    let ran = five_tests().hlisim(&["test", "--format=json", "--jobs=5"]);

    let lines = ran.json_lines();
    let second =
        json!({"file": "a.scenario", "line": 3, "test": "door shuts", "status": "passed", "cycles": 2});
    assert_eq!(lines[1], second);
    assert_eq!(lines[5], json!({"summary": {"passed": 5, "failed": 0}}));
    assert_eq!(test_names(ran), ["Door opens", "door shuts", "lamp", "horn", "key"]);
}

#[test]
fn a_filter_matches_names_and_files_in_any_letter_case() {
    let folder = five_tests();
    let filtered = |text| test_names(folder.hlisim(&["test", "--format=json", "--filter", text]));

    assert_eq!(filtered("DOOR"), ["Door opens", "door shuts"]);
    assert_eq!(filtered("b.scen"), ["horn", "key"]);
}

#[test]
fn shards_run_each_test_exactly_once() {
    let folder = five_tests();
    let shard = |which| test_names(folder.hlisim(&["test", "--format=json", "--shard", which]));

    assert_eq!(shard("1/3"), ["Door opens", "horn"]);
    assert_eq!(shard("2/3"), ["door shuts", "key"]);
    assert_eq!(shard("3/3"), ["lamp"]);

    for wrong in ["0/3", "4/3", "1/0", "2"] {
        folder.hlisim(&["test", "--shard", wrong]).ends_as_invalid().says("K from 1 to N");
    }
}

#[test]
fn finding_no_test_is_an_error() {
    Folder::new().hlisim(&["test"]).ends_as_invalid().says("no test found");
    five_tests().hlisim(&["test", "--filter", "window"]).ends_as_invalid().says("none of the 5");
    five_tests().hlisim(&["test", "a.scenario", "absent"]).ends_as_invalid().says("absent");
    Folder::new().scenario("run 1ms\n").ends_as_invalid().says("the file has no test");
    Folder::new().scenario("test empty\n").ends_as_invalid().says("a.scenario:1: the test has no step");
}

#[test]
fn each_test_gets_a_fresh_machine_and_its_own_settings() {
    // The first test lowers a software limit to X10 and moves past it (error 120002). The second must find
    // neither that limit nor the first one's areas (error 120478: no area has this ID).
    let scenario = "
        test one
          param X:kenngr.swe_pos=100000
          start fixture.nc
          wait end
          set head.plc_present_w := TRUE
          mdi G00 X5
          mdi G00 X11
          expect error 120002
        test two
          expect pos(X) = 0 AND NOT head.plc_present_w AND NOT head.error_r
          mdi G00 X100
          mdi #CONTROL AREA ON [ID1]
          expect error 120478";
    let folder = folder_with_fixture();
    folder.write("a.scenario", scenario);

    folder.hlisim(&["test", "--jobs=1"]).ok().says("2 passed");
}

#[test]
fn runs_on_one_host_do_not_clash() {
    let folder = folder_with_fixture();
    folder.write("a.scenario", "test move\nmdi G01 X30 F600\nwait end\nexpect pos(X) = 30\n".repeat(4));

    std::thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| folder.hlisim(&["test"]).ok().says("4 passed"));
        }
    });
}

#[test]
fn both_assumptions_can_be_switched_from_the_command_line() {
    let folder = folder_with_fixture();
    // Each test expects the violation flag, which one assumption raises: when a jog stops at an area, and
    // when error 120485 refuses a path into a protection area. By default only the second is on.
    let scenario = "
        start fixture.nc
        wait end
        test manual stop
          manual
          jog X + 6000
          wait stop
          expect area_mon_violation_detected_r
        test automatic
          mdi G00 X100
          expect error 120485
          expect area_mon_violation_detected_r";
    folder.write("a.scenario", scenario);

    for (option, expected) in [
        ("--assume=flag-on-manual-stop=off", ["failed", "passed"]),
        ("--assume=flag-on-manual-stop=on", ["passed", "passed"]),
        ("--assume=flag-in-automatic=off", ["failed", "failed"]),
    ] {
        let lines = folder.hlisim(&["test", "--format=json", option]).json_lines();
        assert_eq!([&lines[0]["status"], &lines[1]["status"]], expected, "{option}");
    }

    folder.hlisim(&["test", "--assume=flag=on"]).ends_as_invalid().says("flag-in-automatic");
    folder.hlisim(&["test", "--assume=flag-in-automatic=1"]).ends_as_invalid().says("=on or =off");
}

/// The elements of an XML document that have this tag.
fn elements<'a>(document: &'a Document<'_>, tag: &str) -> Vec<Node<'a, 'a>> {
    document.descendants().filter(|node| node.has_tag_name(tag)).collect()
}

/// The `name` of each element that has this tag.
fn element_names<'a>(document: &'a Document<'_>, tag: &str) -> Vec<&'a str> {
    elements(document, tag).iter().map(|node| node.attribute("name").unwrap()).collect()
}

#[test]
fn junit_has_a_suite_for_each_file_and_tells_failures_from_errors() {
    let folder = Folder::new();
    folder.write("a.scenario", "test <a> & \"b\"\nrun 1ms\ntest far\nexpect pos(X) > 5\n");
    folder.write("b.scenario", "test absent\nstart absent.nc\n");

    // The second report takes the place of the first.
    folder
        .hlisim(&["test", "a.scenario", "--junit", "out/report.xml"])
        .ends_as_failed()
        .says("1 passed, 1 failed");
    folder.hlisim(&["test", "--junit", "out/report.xml"]).ends_as_invalid();
    let text = folder.read("out/report.xml");
    let report = Document::parse(&text).unwrap();

    let root = report.root_element();
    assert_eq!(root.attribute("tests"), Some("3"));
    assert_eq!(root.attribute("failures"), Some("1"));
    assert_eq!(root.attribute("errors"), Some("1"));
    assert_eq!(element_names(&report, "testsuite"), ["a.scenario", "b.scenario"]);
    assert_eq!(element_names(&report, "testcase"), ["<a> & \"b\"", "far", "absent"]);

    let failure = elements(&report, "failure")[0].text().unwrap();
    assert!(failure.contains("a.scenario:4: expect pos(X) > 5"), "{failure}");
    assert!(failure.contains("pos(X) = 0"), "{failure}");

    let error = elements(&report, "error")[0].attribute("message").unwrap();
    assert!(error.contains("absent.nc"), "{error}");
}
