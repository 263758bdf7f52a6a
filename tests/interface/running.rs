//! `run` and `demo`: names, signals, exit statuses and the real-time options.

use std::time::{Duration, Instant};

use hlisim::hli::Error;

use crate::common::{Folder, Instance, command, hlisim, repository, signal, unique_name};
use crate::support::processes::{Background, process_status, stat_field, thread_files};
use crate::support::{STEPPED, WAIT_TIMEOUT};

#[test]
fn sigint_and_sigterm_remove_the_segment_on_every_clock() {
    for clock in ["realtime", "fast", "stepped"] {
        for signal_name in ["INT", "TERM"] {
            let mut instance = Instance::start(&["--clock", clock]);
            let client = instance.client();

            assert_eq!(instance.stop(signal_name), Some(0));

            assert!(!instance.segment().exists());
            assert!(matches!(client.snapshot(), Err(Error::Stopped(_))));
        }
    }
}

#[test]
fn a_second_engine_under_the_same_name_is_refused_and_harms_nothing() {
    let instance = Instance::start(STEPPED);

    instance
        .hlisim(&["run"])
        .ends_as_invalid()
        .says(&format!("already running (process {})", instance.child.id()));

    assert_eq!(instance.client().step(2).unwrap(), 2);
}

#[test]
fn run_ends_with_the_program_and_its_status_tells_how() {
    let name = unique_name();
    let folder = Folder::new();
    folder.write("good.nc", "G00 X1\nM30\n");
    // This program passes the software limit at X1000, which is error 120002.
    folder.write("far.nc", "G00 X1\nX1001\nM30\n");
    folder.write("typo.nc", "G00 X1\nG01 X=\nM30\n");

    for clock in ["fast", "realtime"] {
        let run =
            |program| folder.hlisim(&["run", program, "--exit-when-done", "--clock", clock, "--name", &name]);
        assert!(run("good.nc").ok().out.starts_with("ready"));
        run("far.nc").ends_as_failed().says("error 120002").says("far.nc:2");
        run("typo.nc").ends_as_failed().says("typo.nc:2");
        assert_eq!(run("missing.nc").ends_as_invalid().says("missing.nc").out, "");
    }
    folder
        .hlisim(&["run", "--name", &name, "--param", "no_such_key=1"])
        .ends_as_invalid()
        .says("no_such_key");

    // None of these runs has left its segment behind.
    hlisim(&["info", "--name", &name]).ends_as_invalid().says("no instance");
}

#[test]
fn the_real_time_clock_never_runs_ahead_and_counts_its_overruns() {
    let start = Instant::now();
    let instance = Instance::start(&[]);
    let client = instance.client();

    // A cycle stands for 1 ms.
    let cycle = client.wait_for_cycle(200, WAIT_TIMEOUT).unwrap();
    assert!(u128::from(cycle) <= start.elapsed().as_millis());

    // Freeze the engine for 60 cycles, and then give it time to renew its statistics.
    signal(instance.child.id(), "STOP");
    std::thread::sleep(Duration::from_millis(60));
    signal(instance.child.id(), "CONT");
    client.wait_for_cycle(client.cycle() + 300, WAIT_TIMEOUT).unwrap();

    let info = instance.hlisim(&["info", "--format", "json"]).ok().json_lines().remove(0);
    let lateness = |key: &str| info["lateness_us"][key].as_f64().unwrap();
    let work = |key: &str| info["work_us"][key].as_f64().unwrap();
    assert!(info["overruns"].as_u64().unwrap() >= 1, "{info}");
    assert!(lateness("p50") <= lateness("p99") && lateness("p99") <= lateness("max"), "{info}");
    assert!(work("mean") > 0.0, "{info}");
    // The pause shows as a late start or, if it fell into a cycle, as long work.
    assert!(lateness("max").max(work("max")) > 20_000.0, "{info}");

    instance.hlisim(&["info"]).ok().says("lateness  p50").says("overruns");
}

/// Whether the engine's thread named `cycle` runs under `SCHED_FIFO` with this priority.
fn has_real_time_priority(instance: &Instance, priority: &str) -> bool {
    let stats = thread_files(instance.child.id(), "stat");
    let stat = stats.iter().find(|stat| stat.contains("(cycle) ")).unwrap();

    // Field 40 is the real-time priority. Field 41 is the policy, and `SCHED_FIFO` is 1.
    stat_field(stat, 40) == priority && stat_field(stat, 41) == "1"
}

#[test]
fn each_real_time_option_takes_effect_or_gets_a_notice() {
    let instance =
        Instance::start(&["--clock", "stepped", "--priority", "7", "--cpu", "60000", "--lock-memory"]);
    instance.client().step(1).unwrap();

    instance.log_with("pinning to CPU 60000 is not available");

    // Whether a real-time priority and locked memory are allowed depends on the user who runs the tests.
    if !has_real_time_priority(&instance, "7") {
        instance.log_with("real-time priority 7 is not available");
    }
    if process_status(instance.child.id(), "VmLck") == 0 {
        instance.log_with("locking memory is not available");
    }
}

#[test]
fn the_cycle_runs_on_the_cpu_it_is_pinned_to() {
    // Take the last CPU that this process may use, from a list such as `0-3,8`.
    let own_status = std::fs::read_to_string("/proc/self/status").unwrap();
    let allowed_cpus = own_status.lines().find(|line| line.starts_with("Cpus_allowed_list")).unwrap();
    let cpu = allowed_cpus.rsplit(['\t', ',', '-']).next().unwrap();

    let instance = Instance::start(&["--cpu", cpu]);
    instance.client().wait_for_cycle(1, WAIT_TIMEOUT).unwrap();

    let statuses = thread_files(instance.child.id(), "status");
    let status = statuses.iter().find(|status| status.starts_with("Name:\tcycle\n")).unwrap();
    assert!(status.contains(&format!("Cpus_allowed_list:\t{cpu}\n")), "{status}");
}

#[test]
fn the_demo_tells_the_story_outside_the_checkout() {
    let name = unique_name();
    let folder = Folder::new();
    assert!(!folder.path("").starts_with(repository("")));

    let ran = folder.hlisim(&["demo", "--name", &name]).ok().says("$ hlisim set");

    // The demo prints the violation flag at each stage. It is TRUE only while X is outside the workspace.
    let mut flags = Vec::new();
    for line in ran.out.lines() {
        if let Some((_, from_flag)) = line.split_once("area_mon_violation_detected_r: ") {
            flags.push(from_flag.split(' ').next().unwrap());
        }
    }
    assert_eq!(flags, ["FALSE", "FALSE", "FALSE", "TRUE", "FALSE"], "{}", ran.out);
    hlisim(&["info", "--name", &name]).ends_as_invalid().says("no instance");
}

#[test]
fn an_interrupted_demo_leaves_no_segment() {
    let name = unique_name();
    let mut demo = Background::start(command().args(["demo", "--name", &name]));
    assert!(demo.line().contains(&name));

    signal(demo.child().id(), "INT");

    demo.finish().says("has stopped");
    hlisim(&["info", "--name", &name]).ends_as_invalid().says("no instance");
}
