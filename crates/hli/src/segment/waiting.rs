//! How the engine and its clients wait for each other: first by spinning, then by sleeping.
//!
//! A sleep costs two system calls, which take longer than a cycle in lockstep does. A waiter
//! therefore calls [`spin_until`] first, and [`sleep_until`] only if that fails.

use std::time::{Duration, Instant};

use super::os;
use super::protocol::SleepFlag;
use super::view::At;

/// How long either side spins before it sleeps. A partner on another core answers well within it.
const SPIN_TIME: Duration = Duration::from_micros(20);

/// Reading the clock takes longer than one check of the condition, so it is read less often.
const CHECKS_PER_CLOCK_READING: usize = 64;

/// Spins briefly until `ready` holds. Returns `false` if it still does not.
pub fn spin_until(ready: impl Fn() -> bool) -> bool {
    let mut start = None;
    loop {
        for _ in 0..CHECKS_PER_CLOCK_READING {
            if ready() {
                return true;
            }
            std::hint::spin_loop();
        }

        // The time is taken only now, so that a quick answer costs no reading of the clock at all.
        let start = start.get_or_insert_with(Instant::now);
        if start.elapsed() > SPIN_TIME {
            return false;
        }
    }
}

/// Sleeps on `flag` until the other side calls [`wake`] or `timeout` has passed, unless `ready`
/// holds already. It can also return early, so the caller checks its condition again.
pub fn sleep_until(flag: At<'_, u32>, timeout: Duration, ready: impl FnOnce() -> bool) {
    // Each sleeper leaves a value of its own in the flag, and sleeps only while that is still there.
    let token = os::thread_id();
    if SleepFlag(flag.atomic()).may_sleep(token, ready) {
        os::wait(flag.atomic(), token, timeout);
    }
}

/// Wakes all who sleep on `flag`. It makes no system call if nobody does.
#[inline]
pub fn wake(flag: At<'_, u32>) {
    if SleepFlag(flag.atomic()).must_wake() {
        os::wake(flag.atomic());
    }
}
