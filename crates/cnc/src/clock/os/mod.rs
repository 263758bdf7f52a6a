//! The system calls behind the clocks, with a file for each platform.
//!
//! A platform's file must give these functions:
//!
//! | Function | What it must do |
//! |---|---|
//! | `now_ns() -> u64` | Read a monotonic clock, from any origin |
//! | `sleep_until(deadline_ns: u64)` | Sleep until that clock shows the deadline, even if a signal comes |
//! | `sharpen_timers()` | Make the calling thread's sleeps as punctual as it can without rights |
//! | `set_realtime_priority(priority: u8) -> io::Result<()>` | Run the calling thread ahead of others |
//! | `pin_to_cpu(cpu: usize) -> io::Result<()>` | Keep the calling thread on one processor |
//! | `lock_memory() -> io::Result<()>` | Keep the process's present memory from being paged out |
//!
//! The first two run in every real-time cycle, so they may not allocate. The last three may fail, and
//! the engine then runs without them.

#[cfg(target_os = "linux")]
mod linux;

#[cfg(target_os = "linux")]
pub(super) use linux::{lock_memory, now_ns, pin_to_cpu, set_realtime_priority, sharpen_timers, sleep_until};
