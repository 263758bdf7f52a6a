//! A PLC beside an engine that runs freely, and the logic of the control units.

use std::collections::BTreeSet;

use hlisim::hli::constants::HLI_IMCM_PROCESS_SELECTED;

use crate::common::{Folder, Instance, eventually, run};
use crate::support::members::{leaves, offset_in_first_channel};
use crate::support::plc::{assert_whole, send_block, write_diagonal_program};
use crate::support::processes::python;
use crate::support::raw::{RawSegment, header, kind, reply};
use crate::support::{STEPPED, WAIT_TIMEOUT};

/// Starts an instance on the fast clock that moves to and fro for ever, with X and Y always equal. A
/// snapshot in which they differ is torn: it mixes two cycles.
fn start_on_the_diagonal(folder: &Folder) -> Instance {
    Instance::start(&[&write_diagonal_program(folder), "--clock", "fast"])
}

#[test]
fn no_snapshot_is_torn() {
    let folder = Folder::new();
    let instance = start_on_the_diagonal(&folder);
    let client = instance.client();

    let mut positions = BTreeSet::new();
    while positions.len() < 200 {
        let position = assert_whole(&client.snapshot().unwrap());
        positions.insert(position);
        assert!(!client.channel(0).unwrap().head().error_r().get());
    }
}

#[test]
fn no_snapshot_is_torn_in_python() {
    let script = "
import hli

cnc = hli.attach()
positions = set()
while len(positions) < 100:
    snapshot = cnc.snapshot()
    channel = snapshot.channels[0]
    x = snapshot.axes[0].lr_state.active_position_acs_r
    y = snapshot.axes[1].lr_state.active_position_acs_r

    assert x == y == channel.bahn_state.coord_r[1].acs_position_r
    assert snapshot.cycle == snapshot.platform.nc_cycle_counter_r
    assert not channel.head.error_r
    positions.add(x)";

    let folder = Folder::new();
    let instance = start_on_the_diagonal(&folder);
    run(python().env("HLISIM_NAME", &instance.name).args(["-c", script])).ok();
}

/// `command_w` lies between two members that the engine stores in every cycle. If the engine stored the
/// whole unit, it would overwrite what the PLC has just written.
#[test]
fn no_write_of_the_plc_is_lost() {
    let instance = Instance::start(&["--clock", "fast"]);
    let client = instance.client();
    let channel = client.channel(0).unwrap();
    let feed_override = channel.bahn_mc_control().override_feedrate();
    let single_block = channel.bahn_mc_control().single_block();
    channel.head().plc_present_w().set(true);

    for round in 0..200_u16 {
        for value in (0..2000).chain([round]) {
            feed_override.command(value);
            single_block.command(value % 2 == 1);
            assert_eq!(feed_override.command_w().get(), value);
            assert_eq!(single_block.command_w().get(), value % 2 == 1);
        }

        // The cycle that is running may have read the units already, so wait for the next one too.
        client.wait_for_cycle(client.cycle() + 2, WAIT_TIMEOUT).unwrap();
        assert_eq!(feed_override.state_r().get(), round);
        assert_eq!(single_block.state_r().get(), round % 2 == 1);
    }
}

#[test]
fn each_command_under_a_semaphore_is_carried_out_exactly_once() {
    let instance = Instance::start(&["--clock", "fast"]);
    let client = instance.client();

    for micrometres in 1..=100 {
        send_block(&client, &format!("G91 G00 X0.{micrometres:03}"));
        eventually("the block's end", || {
            let snapshot = client.snapshot().unwrap();
            let unit = &snapshot.channel(0).unwrap().channel_mc_control.mode_and_state;
            !unit.command_semaphor_rw.get() && unit.state_r.state == HLI_IMCM_PROCESS_SELECTED
        });
    }

    // 1 + 2 + .. + 100 µm, in 0.1 µm.
    assert_eq!(client.axis(0).unwrap().lr_state().active_position_acs_r().get(), 5050 * 10);
}

/// The bytes that a PLC writes to command one unit.
struct PlcInputs {
    present: u8,
    enable: u8,
    command: u8,
}

/// All eight combinations of TRUE and FALSE. They use other bytes than 1, since any but 0 must be TRUE.
fn all_plc_inputs() -> Vec<PlcInputs> {
    let mut combinations = Vec::new();
    for present in [4, 0] {
        for enable in [2, 0] {
            for command in [255, 0] {
                combinations.push(PlcInputs { present, enable, command });
            }
        }
    }
    combinations
}

#[test]
fn the_command_counts_only_while_the_plc_is_present_and_has_enabled_the_unit() {
    let unit_names = [
        "suppress_area_mon_manual_mode",
        "feedhold",
        "e_feedhold",
        "single_block",
        "m01_stop_enable",
        "continue_motion",
        "emergency_stop",
    ];
    let instance = Instance::start(STEPPED);
    let client = instance.client();
    let segment = RawSegment::open(&instance);
    let leaves = leaves(&segment);
    let plc_present = offset_in_first_channel(&leaves, "head.plc_present_w");

    for name in unit_names {
        // The unit's first four bytes are `request_r`, `enable_w`, `command_w` and `state_r`.
        let unit = offset_in_first_channel(&leaves, &format!("bahn_mc_control.{name}.request_r"));
        assert_eq!(segment.bytes(unit, 4), [0; 4]);

        for request in [1, 0] {
            assert_eq!(segment.command(kind::REQUEST, unit as u32, request.into(), &[]), reply::DONE);

            for PlcInputs { present, enable, command } in all_plc_inputs() {
                segment.write(plc_present, &[present]);
                segment.write(unit + 1, &[enable, command]);
                client.step(1).unwrap();

                let state = if present != 0 && enable != 0 { command.min(1) } else { request };
                let expected = [request, enable, command, state];
                assert_eq!(segment.bytes(unit, 4), expected, "{name}, present {present}");
            }
        }
    }
}

/// 1000 is 100 %. The PLC's command is in force if the PLC is present and has enabled the unit, and otherwise
/// the HMI's request.
#[test]
fn an_override_starts_at_1000_and_follows_the_same_table() {
    let instance = Instance::start(STEPPED);
    for unit in ["override_feedrate", "override_rapid_move"] {
        assert_eq!(instance.get(&format!("{unit}.state_r")), "1000");

        let mut steps = vec![format!("request {unit} := 700"), format!("set {unit}.command_w := 300")];
        for present in [true, false] {
            for enable in [true, false] {
                let state = if present && enable { 300 } else { 700 };
                steps.push(format!("set head.plc_present_w := {present}\nset {unit}.enable_w := {enable}"));
                steps.push("run 1 cycles".to_owned());
                steps.push(format!("expect {unit}.state_r = {state} AND {unit}.request_r = 700"));
            }
        }

        let steps: Vec<&str> = steps.iter().map(String::as_str).collect();
        instance.steps(&steps);
    }
}

#[test]
fn a_unit_that_is_enabled_in_vain_gets_one_hint() {
    let mut instance = Instance::start(STEPPED);
    let segment = RawSegment::open(&instance);

    // One unit is not modelled, and the other lacks `plc_present_w`.
    let unmodelled = offset_in_first_channel(&leaves(&segment), "bahn_mc_control.backward_motion.enable_w");
    segment.write(unmodelled, &[1]);
    instance.hlisim(&["set", "feedhold.enable_w", "TRUE"]).ok();

    instance.hlisim(&["step", "1000"]).ok();
    assert_eq!(segment.u64(header::LOG_COUNT), 2);

    instance.stop("TERM");
    instance.log_with("feedhold.enable_w has no effect until gpCh[0]^.head.plc_present_w is TRUE");
    instance.log_with("is enabled, but not modelled");
}
