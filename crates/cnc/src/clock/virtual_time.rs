//! The two clocks that ignore the wall clock: the fast one, and the one that clients step.
//!
//! Both decode inside the cycle, so that a run repeats to the byte. Both run cycles in bursts with
//! pauses between them, because a client can copy the segment only while no cycle writes to it.

use std::fs::File;
use std::sync::atomic::Ordering::SeqCst;
use std::time::{Duration, Instant};

use hlisim_hli::segment;
use hlisim_hli::segment::named::STEPPER_BYTE;

use super::runner::CycleRunner;
use super::tuning::Tuning;

/// How long cycles run back to back before the engine pauses.
const BURST_DURATION: Duration = Duration::from_millis(1);

/// A burst reads the wall clock only before the last cycle of each group of this many.
/// So a client that steps one cycle at a time never pays for the reading.
const CYCLES_PER_CLOCK_READING: u64 = 16;

/// The part of a pause that does not depend on the segment's size.
const MIN_PAUSE_NS: u64 = 50_000;

/// A pause grows with the size of a snapshot, by 1 ns for this number of bytes.
const SNAPSHOT_BYTES_PER_NS: u64 = 2;

/// How often an idle stepped engine looks for clients that cannot wake it, or that have died.
const IDLE_POLL_INTERVAL: Duration = Duration::from_millis(100);

/// Why a burst has ended.
#[derive(Clone, Copy, PartialEq, Eq)]
enum BurstEnd {
    /// No more cycles are wanted, or the engine must stop.
    Done,
    /// More cycles are wanted, but a pause is due.
    TimeUp,
}

/// Cycles the engine as fast as it can until it must stop.
pub(super) fn run_fast(runner: &mut CycleRunner, tuning: Tuning) {
    runner.tune_thread(tuning);
    let mut loader = runner.engine.loader();

    while run_burst(runner, |_| true) == BurstEnd::TimeUp {
        loader.serve();
        runner.wake_clients();
        pause_for_snapshots(runner);
    }
}

/// Runs the cycles that clients ask for, and serves their commands in between, until the engine must
/// stop. The locks on `segment_file` tell which clients are alive.
pub(super) fn run_stepped(runner: &mut CycleRunner, tuning: Tuning, segment_file: &File) {
    runner.tune_thread(tuning);
    let mut loader = runner.engine.loader();
    let interface = runner.engine.interface.clone();
    let header = interface.header();

    while !runner.must_stop() {
        let cycle = runner.engine.cycle();
        let has_commands = || header.doorbell().get() != 0;
        let has_work = || header.step_target().get() > cycle || has_commands() || runner.must_stop();

        // A client in lockstep calls again at once, and spinning spares both sides a system call.
        if !segment::spin_until(has_work) {
            segment::sleep_until(header.engine_asleep(), IDLE_POLL_INTERVAL, has_work);
            if !has_work() {
                release_dead_stepper(runner, segment_file);
            }
        }

        if has_commands() {
            runner.engine.serve_mailbox();
        }
        let burst_end = run_burst(runner, |cycle| header.step_target().get() > cycle);
        if runner.engine.take_doorbell_rung() {
            loader.serve();
        }
        runner.wake_clients();

        if burst_end == BurstEnd::TimeUp {
            release_dead_stepper(runner, segment_file);
            pause_for_snapshots(runner);
        }
    }
}

/// Runs cycles for [`BURST_DURATION`], or until `wants_more` is `false` for the number run so far.
fn run_burst(runner: &mut CycleRunner, wants_more: impl Fn(u64) -> bool) -> BurstEnd {
    let first_cycle = runner.engine.cycle();
    let mut first_reading = None;

    while !runner.must_stop() && wants_more(runner.engine.cycle()) {
        let cycles_run = runner.engine.cycle() - first_cycle;
        if cycles_run % CYCLES_PER_CLOCK_READING == CYCLES_PER_CLOCK_READING - 1 {
            let start = first_reading.get_or_insert_with(Instant::now);
            if start.elapsed() >= BURST_DURATION {
                return BurstEnd::TimeUp;
            }
        }
        runner.run_cycle();
    }
    BurstEnd::Done
}

/// Sleeps for long enough to copy a snapshot several times over.
fn pause_for_snapshots(runner: &CycleRunner) {
    // A snapshot is all of the segment that lies before the log.
    let snapshot_bytes = runner.engine.interface.layout.log as u64;
    std::thread::sleep(Duration::from_nanos(MIN_PAUSE_NS + snapshot_bytes / SNAPSHOT_BYTES_PER_NS));
}

/// If the process that steps the engine has died, logs that and drops the cycles that it asked for.
#[cold]
fn release_dead_stepper(runner: &mut CycleRunner, segment_file: &File) {
    let header = runner.engine.interface.header();
    let pid = header.stepper_pid().get();
    let step_target = header.step_target().get();

    // A stepper holds a lock that the system frees when it dies, and clears its ID when it leaves.
    if pid == 0 || segment::os::is_locked(segment_file, STEPPER_BYTE).unwrap_or(true) {
        return;
    }

    // Either exchange fails if another stepper has come meanwhile, whose values must then stay.
    if header.stepper_pid().atomic().compare_exchange(pid, 0, SeqCst, SeqCst).is_err() {
        return;
    }
    let _ =
        header.step_target().atomic().compare_exchange(step_target, runner.engine.cycle(), SeqCst, SeqCst);

    let notice =
        format!("process {pid} has died while it stepped this instance; the engine waits for another");
    runner.engine.notice(&notice);
}
