//! What can go wrong between a client and an instance.

/// An error of the segment or of a [`Client`](super::Client).
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Error {
    #[error("'{0}' is no instance name: use 1 to 64 letters, digits, '_', '-' or '.'")]
    BadName(String),
    #[error("no instance '{name}' is running ({others}); start one with `hlisim run --name {name}`")]
    NotFound { name: String, others: String },
    #[error("instance '{name}' is already running (process {pid}); stop it or choose another --name")]
    AlreadyRunning { name: String, pid: u32 },
    #[error("the engine of instance '{0}' has died and left its segment; `hlisim run` reclaims it")]
    Died(String),
    #[error("the engine of instance '{0}' has stopped")]
    Stopped(String),
    #[error("the engine of instance '{0}' does not respond")]
    Unresponsive(String),
    #[error("the segment of instance '{name}' is not usable: {cause}")]
    Unusable { name: String, cause: String },
    #[error("instance '{name}' has segment layout {received}, and this build reads {expected}")]
    Version { name: String, expected: u32, received: u32 },
    #[error("instance '{0}' runs by itself; stepping needs `hlisim run --clock stepped`")]
    NotStepped(String),
    #[error("there is no {what} with index {index}: the machine has {count}")]
    OutOfRange { what: &'static str, index: usize, count: usize },
    #[error("timed out waiting for cycle {expected}; the engine is at cycle {received}")]
    Timeout { expected: u64, received: u64 },
    #[error("{0}")]
    Refused(String),
    #[error("instance '{name}': {cause}")]
    System { name: String, cause: std::io::Error },
}
