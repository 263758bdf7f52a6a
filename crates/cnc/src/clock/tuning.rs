//! What a user can ask of the operating system to steady the cycle: `--priority`, `--cpu` and
//! `--lock-memory`. Each needs rights that may be missing, and the engine then runs without it.

use std::io;

use super::os;

/// The settings for the cycle's thread. The default asks for nothing.
#[derive(Clone, Copy, Debug, Default)]
pub struct Tuning {
    /// The real-time priority at which the thread runs.
    pub priority: Option<u8>,
    /// The only processor on which the thread runs.
    pub cpu: Option<u16>,
    /// Whether the process's memory is kept from being paged out.
    pub lock_memory: bool,
}

/// A setting that the system has refused.
#[derive(Debug, thiserror::Error)]
#[error("{setting} is not available ({}); running without it", hlisim_source::describe_io_error(.cause))]
pub(super) struct TuningRefusal {
    /// The setting, in words.
    setting: String,
    cause: io::Error,
}

impl Tuning {
    /// Applies the settings to the calling thread. One that is refused does not hinder the others.
    pub(super) fn apply(self) -> Vec<TuningRefusal> {
        let mut refusals = Vec::new();

        if let Some(priority) = self.priority
            && let Err(cause) = os::set_realtime_priority(priority)
        {
            refusals.push(TuningRefusal { setting: format!("real-time priority {priority}"), cause });
        }
        if let Some(cpu) = self.cpu
            && let Err(cause) = os::pin_to_cpu(cpu.into())
        {
            refusals.push(TuningRefusal { setting: format!("pinning to CPU {cpu}"), cause });
        }
        if self.lock_memory
            && let Err(cause) = os::lock_memory()
        {
            refusals.push(TuningRefusal { setting: "locking memory".to_owned(), cause });
        }

        refusals
    }
}
