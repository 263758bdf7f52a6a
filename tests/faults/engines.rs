//! Engines that are killed, frozen or started at the same time.

use std::time::{Duration, Instant};

use hlisim::hli::{Client, Error};

use crate::common::{Folder, Instance, hlisim, run, signal, unique_name};
use crate::support::plc::{assert_whole, write_diagonal_program};
use crate::support::processes::{Background, python};
use crate::support::raw::{RawSegment, header};
use crate::support::{STEPPED, WAIT_TIMEOUT};

/// Kills the engine, which leaves its segment behind, and waits until it is gone.
fn kill(instance: &mut Instance) {
    instance.child.kill().unwrap();
    instance.child.wait().unwrap();
}

/// Asserts that a new client can run the first cycle of a stepped instance.
#[track_caller]
fn assert_steps(instance: &Instance) {
    assert_eq!(instance.client().step(1).unwrap(), 1);
}

/// Takes snapshots until the client reports an error, and returns it. Each snapshot must show one single
/// cycle of the diagonal program, in which X and Y are always equal.
fn read_until_failure(client: &Client) -> Error {
    loop {
        match client.snapshot() {
            Ok(snapshot) => assert_whole(&snapshot),
            Err(error) => return error,
        };
    }
}

/// Waits for further cycles until the client reports an error, and returns it. On the stepped clock it
/// steps the engine itself.
fn wait_until_failure(client: &Client, clock: &str) -> Error {
    loop {
        let result = match clock {
            "stepped" => client.step(7),
            _ => client.wait_for_cycle(client.cycle() + 1, WAIT_TIMEOUT),
        };
        if let Err(error) = result {
            return error;
        }
    }
}

#[test]
fn clients_report_each_of_200_kills_and_the_next_engine_starts() {
    let name = unique_name();
    let folder = Folder::new();
    let program = write_diagonal_program(&folder);
    let mut random = fastrand::Rng::with_seed(1);

    for clock in ["fast", "stepped", "fast", "realtime"].into_iter().cycle().take(200) {
        let mut instance = Instance::named(&name, &[&program, "--clock", clock]);
        let reader = instance.client();
        let waiter = instance.client();

        let errors = std::thread::scope(|scope| {
            let reading = scope.spawn(|| read_until_failure(&reader));
            let waiting = scope.spawn(|| wait_until_failure(&waiter, clock));

            std::thread::sleep(Duration::from_micros(random.u64(..5000)));
            kill(&mut instance);

            [reading.join().unwrap(), waiting.join().unwrap(), Client::attach(&name).err().unwrap()]
        });
        assert!(errors.iter().all(|error| matches!(error, Error::Died(_))), "{errors:?}");
    }

    hlisim(&["get", "error_r", "--name", &name]).ends_as_invalid().says("has died");
    assert_steps(&Instance::named(&name, STEPPED));
}

#[test]
fn an_engine_that_is_killed_while_it_starts_leaves_the_name_free() {
    let name = unique_name();
    let mut random = fastrand::Rng::with_seed(2);

    for _ in 0..30 {
        // This loop does not sleep, because the start would be over before it woke.
        let mut instance = Instance::spawn(&name, STEPPED);
        while !instance.segment().exists() {
            assert!(instance.child.try_wait().unwrap().is_none(), "{}", instance.log());
            std::thread::yield_now();
        }

        std::thread::sleep(Duration::from_micros(random.u64(..1500)));
        kill(&mut instance);

        assert!(matches!(Client::attach(&name), Err(Error::Died(_))));
        assert_steps(&Instance::named(&name, STEPPED));
    }
}

#[test]
fn a_client_that_comes_while_the_engine_starts_never_takes_it_for_dead() {
    for _ in 0..20 {
        let instance = Instance::spawn(&unique_name(), STEPPED);

        // Attach at the very moment at which the file appears.
        let start = Instant::now();
        while !instance.segment().exists() {
            assert!(start.elapsed() < WAIT_TIMEOUT, "{}", instance.log());
            std::thread::yield_now();
        }
        assert_steps(&instance);
    }
}

#[test]
fn of_engines_that_race_for_a_name_exactly_one_wins() {
    let name = unique_name();
    for round in 0..20 {
        // All three are spawned before any is waited for.
        let racers: Vec<Instance> = (0..3).map(|_| Instance::spawn(&name, STEPPED)).collect();
        let (losers, mut winners): (Vec<_>, Vec<_>) =
            racers.into_iter().map(Instance::await_ready).partition(|racer| racer.ready.is_empty());
        assert_eq!(winners.len(), 1);
        let winner = &mut winners[0];

        for mut loser in losers {
            assert_eq!(loser.child.wait().unwrap().code(), Some(2));
            loser.log_with(&format!("already running (process {})", winner.child.id()));
        }
        assert_steps(winner);

        // Every other race is for a segment that was left behind.
        if round % 2 == 0 {
            kill(winner);
        }
    }
}

#[test]
fn a_client_that_outlives_a_restart_notices_and_does_not_reach_the_new_engine() {
    for (signal_name, cause) in [("KILL", "has died"), ("TERM", "has stopped")] {
        let mut old = Instance::start(STEPPED);
        let client = old.client();
        let mut watch = Background::hlisim(&old, &["watch", "error_r"]);
        watch.line();

        old.stop(signal_name);
        let new = Instance::named(&old.name, STEPPED);

        client.channel(0).unwrap().head().plc_present_w().set(true);
        for error in [client.check_alive().err(), client.snapshot().err(), client.step(1).err()] {
            assert!(error.unwrap().to_string().contains(cause));
        }
        watch.finish().says(cause);

        // Neither the write nor the step has reached the new engine.
        assert_eq!(new.get("plc_present_w"), "FALSE");
        assert_eq!(new.client().cycle(), 0);
    }
}

#[test]
fn clients_give_up_on_a_frozen_engine_and_it_carries_on_when_thawed() {
    let instance = Instance::start(STEPPED);
    let client = instance.client();
    let segment = RawSegment::open(&instance);
    client.step(1).unwrap();

    // The sequence counter is odd during a cycle. Making it odd has the engine seem frozen within one, where
    // no snapshot can succeed.
    signal(instance.child.id(), "STOP");
    segment.write(header::SEQUENCE, &[segment.u8(header::SEQUENCE) | 1]);

    // Each client takes seconds to give up, so all three wait at the same time.
    let get = Background::hlisim(&instance, &["get", "error_r"]);
    let set = Background::hlisim(&instance, &["set", "plc_present_w", "TRUE"]);
    let step =
        run(python().env("HLISIM_NAME", &instance.name).args(["-c", "import hli; hli.attach().step()"]));
    step.ends_as_failed().says("does not respond");
    get.finish().ends_as_invalid().says("does not respond");
    set.finish().ends_as_invalid().says("does not respond");

    signal(instance.child.id(), "CONT");
    client.step(1).unwrap();
    assert_eq!(instance.get("error_r"), "FALSE");
}

#[test]
fn an_engine_whose_segment_was_deleted_leaves_its_successors_alone() {
    let mut first = Instance::start(STEPPED);
    std::fs::remove_file(first.segment()).unwrap();
    let second = Instance::named(&first.name, STEPPED);

    assert_eq!(first.stop("TERM"), Some(0));

    assert_steps(&second);
}
