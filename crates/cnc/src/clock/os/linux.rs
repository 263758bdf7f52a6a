//! The clocks' system calls on Linux. The parent module says what each function must do.
#![allow(unsafe_code, reason = "the standard library has none of these calls")]

use std::io;

const NS_PER_SECOND: u64 = 1_000_000_000;

/// The process ID by which a scheduling call means the calling thread.
const CALLING_THREAD: libc::pid_t = 0;

/// The smallest timer slack, in ns. A value of 0 would bring the default back.
const MIN_TIMER_SLACK_NS: libc::c_ulong = 1;

/// Reads the monotonic clock.
pub fn now_ns() -> u64 {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: the pointer is valid for the call, and this clock always exists.
    unsafe { libc::clock_gettime(libc::CLOCK_MONOTONIC, &mut time) };

    time.tv_sec as u64 * NS_PER_SECOND + time.tv_nsec as u64
}

/// Sleeps until a time on the clock of [`now_ns`]. A relative sleep would end late by however long
/// the thread was held up between reading the clock and going to sleep.
pub fn sleep_until(deadline_ns: u64) {
    let deadline = libc::timespec {
        tv_sec: (deadline_ns / NS_PER_SECOND) as libc::time_t,
        tv_nsec: (deadline_ns % NS_PER_SECOND) as libc::c_long,
    };

    loop {
        // SAFETY: the pointer is valid for the call, and an absolute sleep reports no remainder.
        let error = unsafe {
            libc::clock_nanosleep(libc::CLOCK_MONOTONIC, libc::TIMER_ABSTIME, &deadline, std::ptr::null_mut())
        };
        if error != libc::EINTR {
            return;
        }
    }
}

/// Lets the calling thread's sleeps end on time. By default they may end 50 µs late.
pub fn sharpen_timers() {
    // SAFETY: the call takes no pointers, and failing only leaves the default.
    unsafe { libc::prctl(libc::PR_SET_TIMERSLACK, MIN_TIMER_SLACK_NS) };
}

/// Puts the calling thread under `SCHED_FIFO`, whose priorities run from 1 to 99.
pub fn set_realtime_priority(priority: u8) -> io::Result<()> {
    // SAFETY: all zeros is a valid `sched_param`.
    let mut parameters: libc::sched_param = unsafe { std::mem::zeroed() };
    parameters.sched_priority = priority.into();

    // SAFETY: the pointer is valid for the call.
    let status = unsafe { libc::sched_setscheduler(CALLING_THREAD, libc::SCHED_FIFO, &parameters) };
    result_of(status)
}

/// Keeps the calling thread on the processor with this number.
pub fn pin_to_cpu(cpu: usize) -> io::Result<()> {
    if cpu >= libc::CPU_SETSIZE as usize {
        return Err(io::ErrorKind::InvalidInput.into());
    }

    // SAFETY: all zeros is the empty set, `cpu` lies inside it, and the pointer is valid for the call.
    let status = unsafe {
        let mut cpus: libc::cpu_set_t = std::mem::zeroed();
        libc::CPU_SET(cpu, &mut cpus);
        libc::sched_setaffinity(CALLING_THREAD, size_of_val(&cpus), &cpus)
    };
    result_of(status)
}

/// Locks only what is mapped now. Locking later mappings too could make allocations fail.
pub fn lock_memory() -> io::Result<()> {
    // SAFETY: the call takes no pointers.
    let status = unsafe { libc::mlockall(libc::MCL_CURRENT) };
    result_of(status)
}

/// The result of a call that has just returned `status`, and that sets `errno` when it fails.
fn result_of(status: libc::c_int) -> io::Result<()> {
    if status == 0 { Ok(()) } else { Err(io::Error::last_os_error()) }
}
