//! What the report of a failed scenario test tells.
//!
//! The tests provoke these messages: 120002 and 120003 at the positive and the negative software limit,
//! 120485 for a path into a protection area, 50964 for a jog that stops at an area, and 21288 for a
//! `#CONTROL AREA END` without a definition.

use crate::common::Ran;
use crate::fixture::folder_with_fixture;

/// Runs `steps` as the only test of `a.scenario`, from its line 2 on, and asserts that it fails.
fn fails(steps: &str) -> Ran {
    folder_with_fixture().scenario(&format!("test it\n{steps}")).ends_as_failed().says("0 passed, 1 failed")
}

#[test]
fn a_failure_shows_its_line_and_cycle_and_the_value_of_each_name() {
    fails("run 7 cycles\nexpect pos(X) > 1 OR head.error_r")
        .says("a.scenario:3: expect pos(X) > 1 OR head.error_r")
        .says("at cycle 7: it is FALSE")
        .says("pos(X) = 0")
        .says("head.error_r = FALSE");
}

#[test]
fn a_failure_shows_the_last_messages_and_the_last_changes_of_the_flag_and_the_units() {
    let steps = "param move_limit_warning=1
        start fixture.nc
        wait end
        manual
        jog X + 6000
        expect warning 50964
        set head.plc_present_w := TRUE
        set suppress_area_mon_manual_mode.enable_w := TRUE
        set suppress_area_mon_manual_mode.command_w := TRUE
        jog X +
        wait pos(X) > 41
        expect NOT area_mon_violation_detected_r";
    let report = fails(steps).out;

    let expected_in_order = [
        "last messages:",
        "warning 50964",
        "last changes:",
        "plc_present_w became TRUE",
        "suppress_area_mon_manual_mode.command_w became TRUE",
        "suppress_area_mon_manual_mode.state_r became TRUE",
        "area_mon_violation_detected_r became TRUE",
    ];
    let offset_of = |text| report.find(text).unwrap_or_else(|| panic!("{text:?} is missing in\n{report}"));
    assert!(expected_in_order.map(offset_of).is_sorted(), "{report}");
}

#[test]
fn a_busy_unit_does_not_push_the_flag_out_of_the_report() {
    let violation = "start fixture.nc\nwait end\nmdi G00 X100\nexpect error 120485\n";
    let toggle = "request bahn_mc_control.feedhold := TRUE\nrequest bahn_mc_control.feedhold := FALSE\n";

    fails(&format!("{violation}{}expect FALSE", toggle.repeat(30)))
        .says("area_mon_violation_detected_r became TRUE")
        .says("feedhold.request_r became FALSE");
}

#[test]
fn always_catches_a_condition_that_is_false_for_one_cycle() {
    // At 100 mm/s, X moves 0.1 mm in a cycle of 1 ms, so one cycle finds it between X50 and X50.1.
    fails("always pos(X) < 50 OR pos(X) >= 50.1\nmdi G01 X100 F6000\nwait end")
        .says("a.scenario:2: always")
        .says("it became FALSE during line 4")
        .says("pos(X) = 50");
}

#[test]
fn an_error_that_no_step_expects_fails_the_test_with_its_line_in_the_scenario() {
    fails("program\nG00 X1\nX2000\nM30\nend\nrun 2s")
        .says("no step expects error 120002: a.scenario:4: X would");

    fails("mdi G00 X2000\nexpect error 120002\nreset\nmdi G00 X-2000\nrun 1s")
        .says("no step expects error 120003");
}

#[test]
fn an_expected_message_must_be_the_next_one() {
    fails("mdi G00 X2000\nexpect error 120003").says("the next error is 120002");
    fails("mdi #CONTROL AREA END\nwait end\nexpect no warning").says("warning 21288 is outstanding");
    fails("mdi #CONTROL AREA END\nexpect warning 21288\nexpect warning 21288 within 5ms").says("timed out");
}

#[test]
fn a_wait_ends_at_its_time_and_says_what_holds_the_channel() {
    // The default timeout of 60 s is 60,000 cycles of 1 ms, and 1 s is 250 cycles of 4 ms.
    fails("wait pos(X) > 1").says("at cycle 60000: timed out after 60s");
    fails("cycle 4ms\nwait pos(X) > 1 within 1s").says("at cycle 250:");
    fails("wait pos(X) > 1 within 3 cycles").says("at cycle 3:");
    fails("mdi M00\nwait end within 1s").says("waiting for the program to end").says("M00_OR_M01");
}

#[test]
fn a_failure_in_json_has_the_same_facts() {
    let folder = folder_with_fixture();
    folder.write("a.scenario", "test it\nrun 2ms\nexpect pos(Y) = 1");

    let lines = folder.hlisim(&["test", "--format=json"]).ends_as_failed().json_lines();
    let failure = &lines[0]["failure"];
    assert_eq!(failure["line"].as_u64(), Some(3));
    assert_eq!(failure["cycle"].as_u64(), Some(2));
    assert_eq!(failure["values"]["pos(Y)"], "0");
}

#[test]
fn waiting_for_the_error_flag_expects_one_error_of_the_controller() {
    let folder = folder_with_fixture();
    folder.scenario("test it\nmdi G00 X5000\nwait head.error_r\nreset\nmdi G00 X1\nwait end").ok();

    fails("mdi G00 X5000\nwait head.error_r\nreset\nmdi G00 X-5000\nwait end")
        .says("no step expects error 120003");
    fails("mdi G33 Z5 K1\nwait head.error_r").says("no step expects error 990001");
    fails("mdi G00 X5000\nwait NOT head.error_r\nrun 1s").says("no step expects error 120002");
}
