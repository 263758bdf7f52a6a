//! TcUnit suites under `hlisim test`: failed assertions, timeouts, order, the JUnit report, and coverage.

use crate::common::{Folder, Ran};
use crate::support::{main_program, suite_program};

/// Runs `hlisim test` with these options on `source`, as the file `a.st`.
fn run_suites(source: &str, options: &[&str]) -> Ran {
    let folder = Folder::new();
    folder.write("a.st", source);
    folder.hlisim(&[&["test", "a.st"], options].concat())
}

#[test]
fn every_kind_of_assertion_can_fail_and_says_what_it_got() {
    let variables = "i : INT := -1; j : INT := 2; d : DINT := -1; s : STRING := 'a'; t : STRING(9) := 'b'; \
        a : ARRAY[0..1] OF INT := [1, 2]; b : ARRAY[5..6] OF INT := [1, 3]; c : ARRAY[0..2] OF INT; \
        m : ARRAY[1..2, 1..2] OF LREAL; n : ARRAY[0..1, 0..1] OF LREAL := [0, 0, 0.5];";

    for (assertion, message) in [
        ("AssertTrue(FALSE, 'why')", "why: expected TRUE, got FALSE"),
        ("AssertFalse(TRUE, '')", "expected FALSE, got TRUE"),
        ("AssertEquals_INT(Actual := i, Expected := j, Message := '')", "expected 2, got -1"),
        ("AssertEquals_LREAL(1.0, 1.25, 0.125, '')", "expected 1.0, got 1.25"),
        ("AssertEquals_STRING(s, t, '')", "expected a, got b"),
        ("AssertEquals_TIME(T#1s, T#2ms, '')", "expected T#1s, got T#2ms"),
        ("AssertEquals(i, j, '')", "expected -1, got 2"),
        ("AssertEquals(s, t, '')", "expected a, got b"),
        ("AssertEquals(i, d, '')", "as the TYPE_CLASS"),
        ("AssertArrayEquals_INT(a, b, '')", "expected 2, got 3 at index 1"),
        ("AssertArrayEquals_INT(a, c, '')", "expected 2, got 3 elements"),
        ("AssertArray2dEquals_LREAL(m, n, 0.1, '')", "got 0.5 at index 2 1"),
    ] {
        let body = format!("TEST('t');\n{assertion};\nTEST_FINISHED();");

        let ran = run_suites(&suite_program(variables, &body), &[]);
        ran.ends_as_failed().says("a.st:5: ").says(message).says("0 passed, 1 failed");
    }
}

#[test]
fn junit_holds_passed_failed_skipped_and_timed_out_tests() {
    let body = "TEST('passes'); TEST_FINISHED(); AssertTrue(FALSE, 'too late to count');
        TEST('fails <&>'); AssertTrue(FALSE, 'wrong'); TEST_FINISHED();
        TEST('DISABLED_later'); AssertTrue(FALSE, ''); TEST_FINISHED();
        TEST('hangs');";
    let folder = Folder::new();
    folder.write("a.st", suite_program("", body));

    let ran = folder.hlisim(&["test", "a.st", "--timeout", "50ms", "--junit", "r.xml"]);
    ran.ends_as_failed().says("1 passed, 2 failed, 1 skipped").says("timed out");

    // In JUnit XML, a test that did not pass has a child element that tells why.
    let report = folder.read("r.xml");
    let document = roxmltree::Document::parse(&report).unwrap();
    let mut cases = Vec::new();
    for case in document.descendants().filter(|node| node.has_tag_name("testcase")) {
        let name = case.attribute("name").unwrap();
        let verdict = case.first_element_child().map(|child| child.tag_name().name());
        cases.push((name, verdict));
    }

    let expected = [
        ("Suite.passes", None),
        ("Suite.fails <&>", Some("failure")),
        ("Suite.DISABLED_later", Some("skipped")),
        ("Suite.hangs", Some("failure")),
    ];
    assert_eq!(cases, expected);
}

#[test]
fn a_test_may_take_machine_time_up_to_the_timeout() {
    let body = "TEST('t'); t(IN := TRUE, PT := T#2s); IF t.Q THEN TEST_FINISHED(); END_IF";
    let source = suite_program("t : TON;", body);

    // The timer starts in the first cycle, and ends 2000 cycles of 1 ms later.
    run_suites(&source, &[]).ok().says("(2001 cycles)");
    run_suites(&source, &["--timeout", "1s"]).ends_as_failed().says("timed out");
}

#[test]
fn a_test_may_do_more_work_than_a_task() {
    // MEMSET counts as 8 statements for 256 bytes, so 800 fills of 1,000,000 bytes are 25 million. A task
    // may run only 20 million statements in a cycle.
    let body = "FOR n := 1 TO 2 DO TEST(TO_STRING(n));
        FOR i := 1 TO 800 DO MEMSET(ADR(bytes), 0, SIZEOF(bytes)); END_FOR TEST_FINISHED(); END_FOR";
    let source = suite_program("n, i : INT; bytes : ARRAY[1..1000000] OF BYTE;", body);

    run_suites(&source, &[]).ok().says("2 passed");
}

#[test]
fn ordered_tests_wait_for_each_other() {
    let body = "IF TEST_ORDERED('first') THEN
            n := n + 1;
            IF n = 3 THEN TEST_FINISHED_NAMED('first'); END_IF
        END_IF
        IF TEST_ORDERED('second') THEN
            AssertTrue(n = 3 AND IS_TEST_FINISHED('first'), '');
            TEST_FINISHED();
        END_IF";
    let source = suite_program("n : INT;", body);

    run_suites(&source, &[]).ok().says("2 passed");
    run_suites(&source, &["--filter", "second"]).ok().says("1 passed");
}

#[test]
fn suites_in_sequence_do_not_overlap() {
    // Each of the two suites is busy for three cycles, and asserts that it is the only busy one.
    let declarations = "VAR_GLOBAL busy : INT; END_VAR
        FUNCTION_BLOCK Suite EXTENDS FB_TestSuite VAR n : INT; END_VAR
        TEST('alone'); n := n + 1;
        IF n = 1 THEN busy := busy + 1; END_IF
        AssertEquals_INT(1, busy, '');
        IF n = 3 THEN busy := busy - 1; TEST_FINISHED(); END_IF";

    let in_sequence = main_program("a, b : Suite;", "TcUnit.RUN_IN_SEQUENCE();") + declarations;
    run_suites(&in_sequence, &[]).ok().says("2 passed");

    let side_by_side = main_program("a, b : Suite;", "TcUnit.RUN();") + declarations;
    run_suites(&side_by_side, &[]).ends_as_failed().says("expected 1, got 2");
}

#[test]
fn a_suite_that_misuses_the_api_or_faults_does_not_pass() {
    for (body, message) in [
        ("", "declares no test"),
        ("AssertTrue(FALSE, 'stray');", "outside any test"),
        ("TEST('t'); TEST_FINISHED(); TEST('t'); TEST_FINISHED();", "two tests of this name"),
        ("TEST('t'); TEST_FINISHED_NAMED('u'); TEST_FINISHED();", "declared no test 'u'"),
        ("TEST('t'); TEST_FINISHED(); n := 1 / n;", "a.st:4: division by zero"),
        (
            "TEST('t'); TEST_FINISHED(); gpCh[0]^.bahn_state.area_mon_violation_detected_r := TRUE;",
            "belongs to the CNC",
        ),
    ] {
        run_suites(&suite_program("n : INT;", body), &[]).ends_as_failed().says(message);
    }
}

#[test]
fn coverage_sums_how_often_each_line_ran_in_all_tests() {
    let body = "n := n + 1;\nIF n > 3 THEN\nn := 0;\nELSIF n < 0 THEN\nn := 9;\nEND_IF";
    let folder = Folder::new();
    folder.write("a.st", main_program("n : INT;", body) + "FUNCTION Unused\nRETURN;\nEND_FUNCTION");
    folder.write("a.scenario", "plc a.st\ntest a\nrun 5 cycles\ntest b\nrun 2 cycles");

    folder.hlisim(&["test", "a.scenario", "--coverage", "c.lcov"]).ok();

    // `DA` gives a line and how often it ran in the 5 + 2 cycles. Only the first test gets to n > 3.
    // `LF` counts the lines with code, and `LH` those that ran.
    let expected = "TN:\nSF:a.st\nDA:3,7\nDA:4,7\nDA:5,1\nDA:7,0\nDA:11,0\nLF:5\nLH:3\nend_of_record\n";
    assert_eq!(folder.read("c.lcov"), expected);
}
