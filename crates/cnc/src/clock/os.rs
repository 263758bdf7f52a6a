//! The Linux calls behind the real-time clock.
#![allow(unsafe_code)]

use std::io;

/// What a user can ask for to steady the cycle. Each needs rights that may be missing.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tuning {
    pub priority: Option<u8>,
    pub cpu: Option<u16>,
    pub lock_memory: bool,
}

impl Tuning {
    /// Applies it to the calling thread. Returns a notice for each part that the system refused.
    pub fn apply(self) -> Vec<String> {
        let outcomes = [
            self.priority.map(|priority| (format!("real-time priority {priority}"), set_priority(priority))),
            self.cpu.map(|cpu| (format!("pinning to CPU {cpu}"), pin(cpu.into()))),
            self.lock_memory.then(|| ("locking memory".to_owned(), lock_memory())),
        ];
        let refused = |(what, result): (String, io::Result<()>)| {
            Some(format!(
                "{what} is not available ({}); running without it",
                hlisim_source::describe(&result.err()?)
            ))
        };
        outcomes.into_iter().flatten().filter_map(refused).collect()
    }
}

fn checked(result: libc::c_int) -> io::Result<()> {
    if result == 0 { Ok(()) } else { Err(io::Error::last_os_error()) }
}

fn set_priority(priority: u8) -> io::Result<()> {
    // SAFETY: all zeros is a valid `sched_param`.
    let mut parameters: libc::sched_param = unsafe { std::mem::zeroed() };
    parameters.sched_priority = priority.into();
    // SAFETY: the pointer is valid for the call, and 0 is the calling thread.
    checked(unsafe { libc::sched_setscheduler(0, libc::SCHED_FIFO, &parameters) })
}

fn pin(cpu: usize) -> io::Result<()> {
    if cpu >= libc::CPU_SETSIZE as usize {
        return Err(io::ErrorKind::InvalidInput.into());
    }
    // SAFETY: all zeros is the empty set, `cpu` lies inside it, and the pointer is valid for the call.
    checked(unsafe {
        let mut set: libc::cpu_set_t = std::mem::zeroed();
        libc::CPU_SET(cpu, &mut set);
        libc::sched_setaffinity(0, size_of_val(&set), &set)
    })
}

/// Only what is mapped now: locking later mappings too could make allocations fail.
fn lock_memory() -> io::Result<()> {
    // SAFETY: the call takes no pointers.
    checked(unsafe { libc::mlockall(libc::MCL_CURRENT) })
}

/// Lets the calling thread's sleeps end on time; by default they may be 50 µs late.
pub fn sharpen_timers() {
    // SAFETY: the call takes no pointers, and failing only leaves the default.
    unsafe { libc::prctl(libc::PR_SET_TIMERSLACK, 1 as libc::c_ulong) };
}

/// The monotonic clock in ns.
pub fn now() -> u64 {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: the pointer is valid for the call, and this clock always exists.
    unsafe { libc::clock_gettime(libc::CLOCK_MONOTONIC, &mut time) };
    time.tv_sec as u64 * 1_000_000_000 + time.tv_nsec as u64
}

/// Sleeps until an absolute time, so that lateness never adds up.
pub fn sleep_until(deadline: u64) {
    let time = libc::timespec {
        tv_sec: (deadline / 1_000_000_000) as libc::time_t,
        tv_nsec: (deadline % 1_000_000_000) as libc::c_long,
    };
    // SAFETY: the pointer is valid for the call, and an absolute sleep reports no remainder.
    while unsafe {
        libc::clock_nanosleep(libc::CLOCK_MONOTONIC, libc::TIMER_ABSTIME, &time, std::ptr::null_mut())
    } == libc::EINTR
    {}
}
