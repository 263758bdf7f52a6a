//! The real-time clock: one cycle for each cycle time on the wall clock.
//!
//! The cycle may not allocate or do I/O, so loading and decoding NC programs move to a second
//! thread. The two threads end together.

use std::time::Duration;

use super::os;
use super::runner::{CycleRunner, StopFlag};
use super::statistics::{CycleStatistics, CycleTiming};
use super::tuning::Tuning;

/// An engine that falls further behind than this gives the missed time up. Otherwise it would race
/// through all the missed cycles after it was suspended.
const CATCH_UP_LIMIT: Duration = Duration::from_millis(100);

/// How long the decoder's thread sleeps when it has nothing to do. The cycle does not wake it.
const DECODER_POLL_INTERVAL: Duration = Duration::from_micros(500);

/// How many lines one channel decodes before the next has its turn.
const LINES_PER_TURN: u64 = 1000;

/// Keeps a cycle time whose `f64` lies just below a whole number of ns from losing one, in s.
const PERIOD_ROUNDING: f64 = 1e-10;

/// Cycles the engine in real time until it must stop.
pub(super) fn run(runner: &mut CycleRunner, tuning: Tuning) {
    let mut feeders = runner.engine.take_feeders();
    let mut loader = runner.engine.loader();
    let stop_flag = runner.stop_flag();

    let decode = move || {
        let _stop_cycle = StopOnDrop(stop_flag.clone());
        while !stop_flag.is_raised() {
            loader.serve();

            let mut is_busy = false;
            for feeder in &mut feeders {
                is_busy |= feeder.pump(LINES_PER_TURN);
            }
            if !is_busy {
                std::thread::sleep(DECODER_POLL_INTERVAL);
            }
        }
    };

    std::thread::scope(|scope| {
        // It starts before the tuning, so that it keeps the normal priority and may use any core.
        std::thread::Builder::new()
            .name("decoder".to_owned())
            .stack_size(crate::STACK_SIZE)
            .spawn_scoped(scope, decode)
            .expect("a thread can be started");
        let _stop_decoder = StopOnDrop(runner.stop_flag());

        // This allocates before the tuning, which locks only the memory that is mapped by then.
        let mut statistics = CycleStatistics::new();
        runner.tune_thread(tuning);
        os::sharpen_timers();

        cycle_on_time(runner, &mut statistics);
    });
}

/// Runs a cycle at each deadline. Each follows from the one before, so lateness does not add up: late
/// cycles run back to back until the engine is on time again.
fn cycle_on_time(runner: &mut CycleRunner, statistics: &mut CycleStatistics) {
    let period_ns = Duration::from_secs_f64(runner.engine.cycle_time() + PERIOD_ROUNDING).as_nanos() as u64;
    let mut deadline_ns = os::now_ns();

    while !runner.must_stop() {
        deadline_ns += period_ns;
        os::sleep_until(deadline_ns);

        let start_ns = os::now_ns();
        runner.run_cycle();
        runner.wake_clients();
        let end_ns = os::now_ns();

        let timing = CycleTiming {
            lateness_ns: start_ns.saturating_sub(deadline_ns),
            work_ns: end_ns - start_ns,
            overran: end_ns > deadline_ns + period_ns,
        };
        statistics.record(timing);
        statistics.publish(runner.engine.interface.header());

        if timing.lateness_ns > CATCH_UP_LIMIT.as_nanos() as u64 {
            deadline_ns = start_ns;
        }
    }
}

/// Stops the clock's other thread when this one ends, even by a panic.
struct StopOnDrop(StopFlag);

impl Drop for StopOnDrop {
    fn drop(&mut self) {
        self.0.raise();
    }
}
