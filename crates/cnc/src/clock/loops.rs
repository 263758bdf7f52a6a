//! The three clocks.

use std::fs::File;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::statistics::Statistics;
use super::{Clock, Observer, os};
use crate::engine::Engine;
use hlisim_hli::segment::{self, named::STEPPER_BYTE};

/// An engine in virtual time runs this long at a stretch. Then it rests, so that snapshots can be taken.
const BURST: Duration = Duration::from_millis(1);

/// How often an idle stepped engine looks round, for clients that cannot wake it or have died.
const IDLE_LOOK: Duration = Duration::from_millis(100);

/// A real-time engine that falls further behind than this gives the missed time up.
const CATCH_UP_LIMIT: Duration = Duration::from_millis(100);

/// How long the feeders' thread sleeps when it has nothing to do.
const FEEDER_NAP: Duration = Duration::from_micros(500);

pub struct Run {
    pub engine: Engine,
    pub observer: Observer,
    pub stop: Arc<AtomicBool>,
    /// The segment's file, whose locks tell which clients live.
    pub file: File,
}

impl Run {
    pub fn under(mut self, clock: Clock, tuning: os::Tuning) {
        match clock {
            Clock::Realtime => self.realtime(tuning),
            Clock::Fast | Clock::Stepped => {
                self.tune(tuning);
                if clock == Clock::Fast { self.fast() } else { self.stepped() }
            }
        }
        self.engine.interface.header().state().set(segment::STOPPED);
        self.wake_clients();
    }

    fn tune(&mut self, tuning: os::Tuning) {
        tuning.apply().iter().for_each(|notice| self.engine.notice(notice));
    }

    fn goes_on(&self) -> bool {
        !self.stop.load(Ordering::Relaxed)
    }

    #[inline]
    fn cycle(&mut self) {
        self.engine.step();
        if !(self.observer)(&self.engine.interface) {
            self.stop.store(true, Ordering::Relaxed);
        }
    }

    fn wake_clients(&self) {
        segment::wake(self.engine.interface.header().clients_asleep());
    }

    fn realtime(&mut self, tuning: os::Tuning) {
        let (mut feeders, mut loader, stop) =
            (std::mem::take(&mut self.engine.feeders), self.engine.loader(), self.stop.clone());
        let period = Duration::from_secs_f64(self.engine.cycle_time + 1e-10).as_nanos() as u64;
        std::thread::scope(|scope| {
            // Started before the tuning, so that it keeps the normal priority and may use any core.
            let decode = move || {
                let _guard = StopOnExit(&stop);
                while !stop.load(Ordering::Relaxed) {
                    loader.serve();
                    if !feeders.iter_mut().fold(false, |busy, feeder| feeder.pump(1000) | busy) {
                        std::thread::sleep(FEEDER_NAP);
                    }
                }
            };
            std::thread::Builder::new()
                .name("decoder".to_owned())
                .stack_size(crate::STACK_SIZE)
                .spawn_scoped(scope, decode)
                .expect("a thread can be started");
            let (stop, mut statistics) = (self.stop.clone(), Statistics::new());
            let _guard = StopOnExit(&stop);
            self.tune(tuning);
            os::sharpen_timers();
            let mut deadline = os::now();
            while self.goes_on() {
                deadline += period;
                os::sleep_until(deadline);
                let start = os::now();
                self.cycle();
                self.wake_clients();
                let (end, lateness) = (os::now(), start.saturating_sub(deadline));
                statistics.record(
                    self.engine.interface.header(),
                    lateness,
                    end - start,
                    end > deadline + period,
                );
                deadline = if lateness > CATCH_UP_LIMIT.as_nanos() as u64 { start } else { deadline };
            }
        });
    }

    /// Cycles for one burst, or until no more is `wanted`. Returns whether more is.
    fn burst(&mut self, wanted: impl Fn(u64) -> bool) -> bool {
        let (first, mut start) = (self.engine.cycle, None);
        while self.goes_on() && wanted(self.engine.cycle) {
            // Lockstep never comes as far as reading the clock.
            let looks = (self.engine.cycle - first) % 16 == 15;
            if looks && start.get_or_insert_with(Instant::now).elapsed() >= BURST {
                return true;
            }
            self.cycle();
        }
        false
    }

    /// Pauses for long enough to copy a snapshot several times over.
    fn rest(&self) {
        std::thread::sleep(Duration::from_nanos(50_000 + self.engine.interface.layout.log as u64 / 2));
    }

    fn fast(&mut self) {
        let mut loader = self.engine.loader();
        while self.burst(|_| true) {
            loader.serve();
            self.wake_clients();
            self.rest();
        }
    }

    fn stepped(&mut self) {
        let (mut loader, interface) = (self.engine.loader(), self.engine.interface.clone());
        let header = interface.header();
        while self.goes_on() {
            let cycle = self.engine.cycle;
            let rung = || header.doorbell().get() != 0;
            let called = || header.step_target().get() > cycle || rung() || !self.goes_on();
            if !segment::spin_until(called) {
                segment::sleep_until(header.engine_asleep(), IDLE_LOOK, called);
                if !called() {
                    self.look_for_stepper();
                }
            }
            if rung() {
                self.engine.serve_mailbox();
            }
            let is_behind = self.burst(|cycle| header.step_target().get() > cycle);
            if std::mem::take(&mut self.engine.core.loads_waiting) {
                loader.serve();
            }
            self.wake_clients();
            if is_behind {
                self.look_for_stepper();
                self.rest();
            }
        }
    }

    /// If the last stepper has gone without taking leave, says so and drops the cycles it asked for.
    #[cold]
    fn look_for_stepper(&mut self) {
        let header = self.engine.interface.header();
        let (pid, target, cycle) =
            (header.stepper_pid().get(), header.step_target().get(), self.engine.cycle);
        if pid == 0 || segment::os::is_locked(&self.file, STEPPER_BYTE).unwrap_or(true) {
            return;
        }
        // Either exchange fails if another stepper has come meanwhile.
        let order = Ordering::SeqCst;
        if header.stepper_pid().atomic().compare_exchange(pid, 0, order, order).is_ok() {
            let _ = header.step_target().atomic().compare_exchange(target, cycle, order, order);
            self.engine.notice(&format!(
                "process {pid} has died while it stepped this instance; the engine waits for another"
            ));
        }
    }
}

/// Stops the other thread of the real-time clock if this one ends, even by a panic.
struct StopOnExit<'a>(&'a AtomicBool);

impl Drop for StopOnExit<'_> {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}
