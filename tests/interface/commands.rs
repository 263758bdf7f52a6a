//! The commands that act on a running instance: `info`, `get`, `set`, `watch`, `step` and `do`.

use serde_json::json;

use crate::common::{Folder, Instance, hlisim, unique_name};
use crate::support::STEPPED;
use crate::support::processes::Background;
use crate::support::raw::{RawSegment, header, size};

/// The setpoint of X, in 0.1 µm.
const X_POSITION: &str = "gpAx[0]^.lr_state.active_position_acs_r";

/// The arguments of a call that is written as one line, with no spaces inside an argument.
fn split_arguments(call: &str) -> Vec<&str> {
    call.split(' ').collect()
}

#[test]
fn info_says_where_everything_lies() {
    let instance = Instance::start(&["--clock", "stepped", "--cycle", "2ms"]);
    instance.hlisim(&["step", "6"]).ok();
    instance.hlisim(&["step"]).ok();

    let info = instance.hlisim(&["info", "--format", "json"]).ok().json_lines().remove(0);
    assert_eq!(info["name"], instance.name);
    assert_eq!(info["path"], json!(instance.segment()));
    assert_eq!(info["layout_version"], 1);
    assert_eq!(info["cycle"], 7);
    assert_eq!(info["cycle_time_us"], 2000);

    let segment = RawSegment::open(&instance);
    assert_eq!(info["platform"]["offset"], segment.u32(header::PLATFORM_OFFSET));
    assert_eq!(info["channels"][0]["offset"], segment.u32(header::CHANNELS_OFFSET));
    assert_eq!(info["axes"][2]["name"], "Z");
    assert_eq!(info["axes"][2]["offset"], segment.u32(header::AXES_OFFSET) + 2 * size::AXIS);

    instance.hlisim(&["info"]).ok().says("stepped, 2000 µs a cycle, at cycle 7");
}

#[test]
fn get_takes_paths_as_people_type_them() {
    let instance = Instance::start(STEPPED);

    let arguments = [
        "get",
        "HLI_Global_Variables.gpCh[0]^.bahn_state.area_mon_violation_detected_r",
        "GPCH[0].HEAD.HOCHLAUF_QUIT_R",
        "override_feedrate.state_r",
        "gpPform^.nc_config.hli_version_r.zeichen",
        "gNrAx",
        "HLI_IMCM_MANUAL_MODE",
    ];
    // An override of 1000 is 100 %. The built-in machine has 3 axes, and the vendor's manual mode is 4.
    assert_eq!(instance.hlisim(&arguments).ok().out, "FALSE\nTRUE\n1000\nV300.HLI.16.49\n3\n4\n");

    // A struct prints as its members, without the fillers.
    let whole_unit = "request_r = FALSE\nenable_w = FALSE\ncommand_w = FALSE\nstate_r = FALSE";
    assert_eq!(instance.get("feedhold"), whole_unit);

    // Mode 1 is `HLI_IMCM_STANDBY_MODE`, and state 2 is `HLI_IMCM_PROCESS_SELECTED`.
    let as_json = instance.hlisim(&["get", "--format", "json", "mode_and_state.state_r"]).ok().json_lines();
    assert_eq!(as_json, [json!({"cycle": 0, "values": {"mode_and_state.state_r": {"mode": 1, "state": 2}}})]);
}

#[test]
fn set_returns_once_the_engine_has_seen_all_pairs() {
    let instance = Instance::start(&["--cycle", "20ms"]);

    let call = "set plc_present_w TRUE override_feedrate.enable_w true override_feedrate.command_w 16#FA";
    instance.hlisim(&split_arguments(call)).ok();

    let client = instance.client();
    let feed_override = client.channel(0).unwrap().bahn_mc_control().override_feedrate();
    assert_eq!(feed_override.state_r().get(), 0xFA);
}

#[test]
fn set_takes_text_constants_and_negative_numbers_and_runs_no_stepped_cycle() {
    let instance = Instance::start(STEPPED);
    let assert_reads_back = |path: &str, typed: &str, shown: &str| {
        instance.hlisim(&["set", path, typed]).ok();
        assert_eq!(instance.get(path), shown);
    };

    assert_reads_back("mode_and_state.command_w.parameter", "G00 X1 (Größe)", "G00 X1 (Größe)");
    assert_reads_back("mode_and_state.command_w.to_mode", "HLI_IMCM_MDI_MODE", "3");
    assert_reads_back("hb_mc_control.key[2].command_w.direction", "-1", "-1");

    assert_eq!(instance.client().cycle(), 0);
}

#[test]
fn a_wrong_call_names_its_cause_ends_with_2_and_writes_nothing() {
    let instance = Instance::start(&[]);

    let calls_and_causes = [
        ("get area_mon_violation_detectd_r", "area_mon_violation_detected_r"),
        ("get state_r", "ambiguous"),
        ("get gpCh[1]^.head.error_r", "gpCh[1]"),
        ("get gpCh[12]^.head.error_r", "12"),
        ("get gpCh[0", "gpCh[0"),
        ("get following_error_r", "gpAx[0]"),
        ("watch nothing_like_it", "nothing_like_it"),
        ("set plc_present_w TRUE feedhold.state_r TRUE", "read-only"),
        ("set plc_present_w TRUE feedhold.command_w 2", "TRUE or FALSE"),
        ("set plc_present_w TRUE feedhold.command_w maybe", "'maybe'"),
        ("set plc_present_w TRUE override_feedrate.command_w 65536", "0 to 65535"),
        ("set plc_present_w TRUE override_feedrate.command_w 1.5", "whole number"),
        ("set plc_present_w TRUE feedhold TRUE", "name one of its parts"),
        ("set plc_present_w TRUE feedhold.enable_w", "has no value"),
        ("step", "--clock stepped"),
        ("step many", "many"),
        ("do jump", "jump"),
        ("do --file missing.scenario", "missing.scenario"),
        ("export --format pascal", "pascal"),
    ];
    for (call, cause) in calls_and_causes {
        let ran = instance.hlisim(&split_arguments(call)).ends_as_invalid().says(cause);
        assert_eq!(ran.out, "", "{call}");
    }

    instance.hlisim(&["do", "set plc_present_w := TRUE", "jog Q +"]).ends_as_invalid().says("no axis Q");
    instance.hlisim(&["do", "start missing.nc"]).ends_as_invalid().says("missing.nc");

    // No parameter of a running instance can be changed, so any P-number will do.
    instance.hlisim(&["do", "param P-CHAN-00442=2"]).ends_as_invalid().says("hlisim test");

    // Many of the calls began with a valid write of this member.
    assert_eq!(instance.get("plc_present_w"), "FALSE");
}

#[test]
fn a_wrong_instance_name_gets_the_names_that_run() {
    let instance = Instance::start(STEPPED);
    let missing = unique_name();

    for call in ["info", "get error_r", "set plc_present_w TRUE", "watch error_r", "step", "do manual"] {
        let mut arguments = split_arguments(call);
        arguments.extend(["--name", &missing]);
        hlisim(&arguments).ends_as_invalid().says(&format!("no instance '{missing}'")).says(&instance.name);
    }

    for name in ["a/b", "", &"n".repeat(65)] {
        hlisim(&["info", "--name", name]).ends_as_invalid().says("is no instance name");
        hlisim(&["run", "--name", name]).ends_as_invalid().says("is no instance name");
    }
}

#[test]
fn watch_misses_no_pulse_of_one_cycle() {
    let instance = Instance::start(STEPPED);
    let mut watch =
        Background::hlisim(&instance, &["watch", "bahn_mc_control.single_block.state_r", "--count", "200"]);
    let path = "gpCh[0]^.bahn_mc_control.single_block.state_r";
    assert_eq!(watch.line(), format!("0 {path} = FALSE\n"));

    let client = instance.client();
    let channel = client.channel(0).unwrap();
    channel.head().plc_present_w().set(true);

    let mut expected = String::new();
    for cycle in 1..=200 {
        channel.bahn_mc_control().single_block().command(cycle % 2 == 1);
        client.step(1).unwrap();

        let shown = if cycle % 2 == 1 { "TRUE" } else { "FALSE" };
        expected += &format!("{cycle} {path} = {shown}\n");
    }
    assert_eq!(watch.finish().ok().out, expected);
}

#[test]
fn watch_prints_json_and_ends_well_with_the_engine() {
    let mut instance = Instance::start(STEPPED);
    let mut watch = Background::hlisim(&instance, &["watch", "nc_cycle_counter_r", "--format", "json"]);
    watch.line();

    instance.hlisim(&["step", "2"]).ok();
    instance.stop("TERM");

    let change = |cycle: u32| json!({"cycle": cycle, "path": "gpPform^.nc_cycle_counter_r", "value": cycle});
    assert_eq!(watch.finish().ok().says("has stopped").json_lines(), [change(1), change(2)]);
}

#[test]
fn do_drives_an_instance_on_every_clock() {
    let folder = Folder::new();
    folder.write("part.nc", "G01 X2 F6000\nM30\n");
    folder.write("a.steps", "start part.nc\nwait end\nexpect pos(X) = 2\n");

    for clock in ["realtime", "stepped", "fast"] {
        let instance = Instance::start(&["--clock", clock]);
        instance.hlisim(&["do", "--file", folder.path("a.steps").to_str().unwrap()]).ok();

        // X ends at 3 - 0.5 = 2.5 mm.
        instance.steps(&["mdi G00 X3", "wait end", "manual", "increment X -0.5", "wait stop"]);
        assert_eq!(instance.get(X_POSITION), "25000", "{clock}");

        instance.steps(&["request feedhold := TRUE", "run 2 cycles", "expect feedhold.state_r"]);
    }
}

#[test]
fn do_ends_with_1_after_a_failed_expectation_a_timeout_or_a_cnc_error() {
    let instance = Instance::start(STEPPED);

    instance.hlisim(&["do", "expect pos(X) = 1"]).ends_as_failed().says("pos(X)");
    instance.hlisim(&["do", "wait error_r within 50ms"]).ends_as_failed().says("error_r");

    // Error 120002 refuses a move past the software limit at X1000.
    let ran = instance
        .hlisim(&["do", "--format", "json", "mdi G00 X1001", "wait end"])
        .ends_as_failed()
        .says("120002");
    assert_eq!(ran.json_lines()[0]["status"], "failed");

    // After a reset the instance works again.
    instance.steps(&["reset", "mdi G00 X1", "wait end"]);
}

#[test]
fn do_waits_until_the_channel_has_taken_the_start_that_run_gave() {
    let instance = Instance::start(&["examples/key-switch/part.nc", "--clock", "stepped"]);
    instance.steps(&["reset", "mdi G00 X1", "wait end", "expect pos(X) = 1"]);
}
