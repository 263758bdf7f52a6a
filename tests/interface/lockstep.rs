//! A PLC in another process that steps the engine.

use std::process::Command;
use std::time::Duration;

use crate::common::{Folder, Instance, command, eventually, run};
use crate::support::STEPPED;
use crate::support::plc::send_block;
use crate::support::processes::{Background, example, stat_field};
use crate::support::raw::{RawSegment, header};

/// The programs that can step an engine. Each has its own code for the protocol.
#[derive(Clone, Copy)]
enum Stepper {
    /// `hlisim step`.
    CommandLine,
    /// An example of `scripts/clients`, by its file name.
    Example(&'static str),
}

const EXAMPLES: [Stepper; 2] = [Stepper::Example("lockstep.c"), Stepper::Example("lockstep.py")];
const ALL_STEPPERS: [Stepper; 3] = [Stepper::CommandLine, EXAMPLES[0], EXAMPLES[1]];

impl Stepper {
    /// The command that advances the instance by this many cycles.
    fn command(self, cycles: u32, folder: &Folder, instance: &Instance) -> Command {
        let mut stepper = match self {
            Self::CommandLine => {
                let mut hlisim = command();
                hlisim.env("HLISIM_NAME", &instance.name).arg("step");
                hlisim
            }
            Self::Example(file) => example(file, folder, &instance.name),
        };
        stepper.arg(cycles.to_string());
        stepper
    }

    /// Starts it for more cycles than any test lasts, and waits until it is at work.
    fn start_endless(self, folder: &Folder, instance: &Instance) -> Background {
        let client = instance.client();
        let cycle_before = client.cycle();

        let stepper = Background::start(&mut self.command(4_000_000_000, folder, instance));
        eventually("the first steps", || client.cycle() > cycle_before + 100);
        stepper
    }
}

/// The processor time that all threads of a process have used, in ticks of 10 ms.
fn processor_ticks(pid: u32) -> u64 {
    let stat = std::fs::read_to_string(format!("/proc/{pid}/stat")).unwrap();
    // The fields are `utime` and `stime` of proc(5).
    let in_user_mode: u64 = stat_field(&stat, 14).parse().unwrap();
    let in_kernel_mode: u64 = stat_field(&stat, 15).parse().unwrap();
    in_user_mode + in_kernel_mode
}

#[test]
fn rust_c_and_python_end_at_the_same_position() {
    let instance = Instance::start(STEPPED);
    let client = instance.client();
    let x = client.axis(0).unwrap().lr_state().active_position_acs_r();
    let feedhold = client.channel(0).unwrap().bahn_mc_control().feedhold();

    // What the examples do: start a move, and set the feedhold at X10.
    send_block(&client, "G01 X100 F3000");
    for cycle in 1..=1000 {
        feedhold.command(x.get() >= 100_000);
        assert_eq!(client.step(1).unwrap(), cycle);
        assert_eq!(client.cycle(), cycle);
    }
    // From 50 mm/s at 1000 mm/s² the axis brakes for 1.25 mm, and one cycle is 0.05 mm. So it stops at
    // 11.25 ± 0.05 mm, and the interface counts in 0.1 µm.
    assert!((112_000..=113_000).contains(&x.get()), "{}", x.get());

    let expected = format!("cycle 1000, X {:.4}\n", f64::from(x.get()) / 1e4);
    for stepper in EXAMPLES {
        let folder = Folder::new();
        let instance = Instance::start(STEPPED);
        assert_eq!(run(&mut stepper.command(1000, &folder, &instance)).ok().out, expected);
    }
}

#[test]
fn several_processes_can_step_and_no_cycle_is_lost() {
    let instance = Instance::start(STEPPED);
    let step_many_times = || {
        let client = instance.client();
        for _ in 0..500 {
            let reached = client.step(3).unwrap();
            assert!(reached <= client.cycle());
        }
    };

    std::thread::scope(|scope| {
        scope.spawn(step_many_times);
        scope.spawn(step_many_times);
    });

    assert_eq!(instance.client().cycle(), 2 * 500 * 3);
}

#[test]
fn neither_an_idle_engine_nor_a_waiting_client_uses_the_processor() {
    let instance = Instance::start(STEPPED);
    instance.client().step(10).unwrap();
    let mut watch = Background::hlisim(&instance, &["watch", "error_r"]);
    watch.line();

    let engine_before = processor_ticks(instance.child.id());
    let watch_before = processor_ticks(watch.child().id());
    std::thread::sleep(Duration::from_secs(2));
    let engine_ticks = processor_ticks(instance.child.id()) - engine_before;
    let watch_ticks = processor_ticks(watch.child().id()) - watch_before;

    // Spinning would take up to 200 ticks.
    assert!(engine_ticks <= 4, "{engine_ticks}");
    assert!(watch_ticks <= 4, "{watch_ticks}");
    assert_eq!(instance.client().cycle(), 10);
}

#[test]
fn a_stepper_notices_that_the_engine_has_died() {
    for stepper in ALL_STEPPERS {
        let folder = Folder::new();
        let mut instance = Instance::start(STEPPED);
        let process = stepper.start_endless(&folder, &instance);

        instance.stop("KILL");
        std::fs::remove_file(instance.segment()).unwrap();

        process.finish().ends_as_invalid().says("has died");
    }
}

#[test]
fn the_engine_notices_that_a_stepper_has_died_and_drops_its_cycles() {
    let folder = Folder::new();
    let instance = Instance::start(STEPPED);
    for stepper in ALL_STEPPERS {
        let mut process = stepper.start_endless(&folder, &instance);
        let pid = process.child().id();

        // Dropping it kills it.
        drop(process);
        instance.log_with(&format!("process {pid} has died while it stepped"));

        let client = instance.client();
        let cycle_before = client.cycle();
        assert_eq!(client.step(1).unwrap(), cycle_before + 1);
    }
}

#[test]
fn a_stepper_that_ends_well_is_not_reported() {
    let folder = Folder::new();
    let instance = Instance::start(STEPPED);
    let segment = RawSegment::open(&instance);
    for stepper in ALL_STEPPERS {
        run(&mut stepper.command(5, &folder, &instance)).ok();

        // An idle engine checks on its stepper every 100 ms.
        std::thread::sleep(Duration::from_millis(300));
        assert_eq!(segment.u64(header::LOG_COUNT), 0, "{}", instance.log());
    }
}

#[test]
fn other_clients_work_during_a_long_step() {
    let folder = Folder::new();
    let instance = Instance::start(STEPPED);
    let _process = Stepper::CommandLine.start_endless(&folder, &instance);

    instance.hlisim(&["set", "plc_present_w", "TRUE"]).ok();
    assert_eq!(instance.get("plc_present_w"), "TRUE");
}
