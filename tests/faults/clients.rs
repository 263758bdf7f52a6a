//! Clients that are killed, frozen or cannot print. None of them may hold the engine or another client up.

use std::fs::File;
use std::time::Duration;

use hlisim::hli::constants::HLI_IMCM_MDI_MODE;

use crate::common::{Folder, Instance, command, eventually, run, signal};
use crate::support::STEPPED;
use crate::support::processes::{Background, example, stat_field, thread_files};
use crate::support::raw::{RawSegment, SLOT_COUNT, header, kind, slot};

/// Asserts that a new client can write, load a program that moves X to `x_mm`, and take a snapshot.
fn assert_serves(instance: &Instance, x_mm: u32) {
    let block = format!("G00 X{x_mm}");
    instance.steps(&[
        "set head.plc_present_w := FALSE",
        "reset",
        "program",
        &block,
        "M30",
        "end",
        "wait end",
    ]);

    // The interface counts in 0.1 µm.
    assert_eq!(instance.get("gpAx[0].lr_state.active_position_acs_r"), (x_mm * 10_000).to_string());
}

/// How far a client had come with a command when it died.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Progress {
    /// It had written the command into its mailbox slot.
    Filled,
    /// It had also handed the slot to the engine.
    Posted,
    /// It had also rung the doorbell, which tells the engine that a command waits.
    Rung,
}

/// Leaves a malformed command in the slot that the next client takes.
fn abandon_command(segment: &RawSegment, kind: u32, progress: Progress) {
    let first_slot = segment.slot(0);
    segment.fill(first_slot, kind, 0, 0.0, b"half a rec");
    if progress >= Progress::Posted {
        segment.post(first_slot);
    }
    if progress == Progress::Rung {
        segment.ring();
    }
}

#[test]
fn an_abandoned_command_holds_up_nobody() {
    for clock in ["stepped", "realtime"] {
        let instance = Instance::start(&["--clock", clock]);
        let segment = RawSegment::open(&instance);

        // The cycle answers a write, and another thread answers a load.
        for kind in [kind::WRITE, kind::LOAD] {
            for (x_mm, progress) in [(0, Progress::Filled), (1, Progress::Posted), (2, Progress::Rung)] {
                abandon_command(&segment, kind, progress);
                assert_serves(&instance, x_mm);
            }
        }
    }
}

#[test]
fn the_counters_of_a_slot_wrap() {
    let instance = Instance::start(STEPPED);
    let segment = RawSegment::open(&instance);
    let posted = segment.slot(0) + slot::POSTED;

    // Set `posted` and the next member, `done`, just below the wrap. A few commands then take them past 0.
    segment.write_u32s(posted, &[u32::MAX - 2, u32::MAX - 2]);
    assert_serves(&instance, 1);

    assert!((1..100).contains(&segment.u32(posted)));
}

#[test]
fn a_plc_that_stops_in_its_handshakes_holds_up_nobody() {
    let instance = Instance::start(STEPPED);
    let client = instance.client();
    let channel = client.channel(0).unwrap();
    channel.head().plc_present_w().set(true);

    // The PLC writes half a command, and never sets its semaphore.
    channel.channel_mc_control().mode_and_state().command_w().to_mode().set(HLI_IMCM_MDI_MODE);

    // X passes the positive (error 120002) and the negative software limit (120003). The PLC never takes
    // the first error, so that one stays in `mc_error`.
    instance.steps(&[
        "mdi G00 X2000",
        "expect error 120002",
        "reset",
        "mdi G00 X-2000",
        "expect error 120003",
        "reset",
    ]);
    assert!(channel.mc_error().semaphor_rw().get());
    assert_eq!(channel.mc_error().satz_r().read().kopf.error_id, 120_002);

    // An M function that is never acknowledged.
    instance.steps(&[
        "mdi M3",
        "wait wait_techno_acknowledge_r",
        "run 1s",
        "expect wait_techno_acknowledge_r",
    ]);

    assert_serves(&instance, 1);
}

#[test]
fn clients_that_are_frozen_or_killed_at_random_hold_up_nobody() {
    let folder = Folder::new();
    let instance = Instance::start(STEPPED);
    let segment = RawSegment::open(&instance);
    let mut random = fastrand::Rng::with_seed(3);

    // Two clients that never end: one uses the mailbox, and the other steps.
    let writes = "set feedhold.command_w := TRUE\nset feedhold.command_w := FALSE\n".repeat(3000);
    folder.write("a.steps", writes + "run 4000000s");
    let mut writer = command();
    writer.env("HLISIM_NAME", &instance.name).args(["do", "--file"]).arg(folder.path("a.steps"));
    let mut stepper = example("lockstep.c", &folder, &instance.name);
    stepper.arg("4000000000");

    for round in 0..16 {
        // The header's sequence counter grows as the engine works, which shows that the client is active.
        let sequence_before = segment.u64(header::SEQUENCE);
        let mut client = Background::start(if round % 2 == 0 { &mut writer } else { &mut stepper });
        eventually("the client's first acts", || segment.u64(header::SEQUENCE) > sequence_before + 20);

        std::thread::sleep(Duration::from_micros(random.u64(..2000)));
        signal(client.child().id(), if round % 4 < 2 { "STOP" } else { "KILL" });

        // The stepping client has taken `mode_and_state` over, which would lock the operator's steps out.
        instance.steps(&["set mode_and_state.enable_w := FALSE"]);
        assert_serves(&instance, round);
    }
}

#[test]
fn a_slot_is_free_again_when_its_holder_dies() {
    let instance = Instance::start(STEPPED);
    let mut watches = Vec::new();
    for _ in 0..SLOT_COUNT {
        let mut watch = Background::hlisim(&instance, &["watch", "error_r"]);
        assert!(watch.line().contains("FALSE"));
        watches.push(watch);
    }

    // Writing needs a slot, and reading does not.
    instance.hlisim(&["set", "plc_present_w", "TRUE"]).ends_as_invalid().says("all 32 mailbox slots");
    assert_eq!(instance.get("plc_present_w"), "FALSE");

    // Dropping a watch kills it.
    watches.pop();
    assert_serves(&instance, 1);
}

/// Whether a signal has stopped every thread of the process.
fn is_frozen(pid: u32) -> bool {
    // Field 3 is the thread's state.
    thread_files(pid, "stat").iter().all(|stat| stat_field(stat, 3) == "T")
}

#[test]
fn a_frozen_watch_holds_up_nothing_and_says_what_it_missed() {
    let instance = Instance::start(STEPPED);
    let mut watch = Background::hlisim(&instance, &["watch", "nc_cycle_counter_r", "--count", "1"]);
    watch.line();

    let pid = watch.child().id();
    signal(pid, "STOP");
    eventually("the freeze", || is_frozen(pid));

    // More cycles than the journal holds.
    instance.client().step(70_000).unwrap();
    signal(pid, "CONT");

    let ran = watch.finish().ok().says("70000 cycles are missing");
    assert_eq!(ran.out, "70000 gpPform^.nc_cycle_counter_r = 70000\n");
}

#[test]
fn watch_ends_quietly_at_a_closed_pipe_and_clearly_at_a_full_disk() {
    let instance = Instance::start(&[]);

    let mut watch = Background::hlisim(&instance, &["watch", "nc_cycle_counter_r"]);
    watch.line();
    drop(watch.child().stdout.take());
    assert_eq!(watch.finish().ok().err, "");

    let full_disk = File::options().write(true).open("/dev/full").unwrap();
    let ran =
        run(command().args(["watch", "nc_cycle_counter_r", "--name", &instance.name]).stdout(full_disk));
    ran.ends_as_invalid().says("cannot write to standard output").says("space left");

    assert_serves(&instance, 1);
}
