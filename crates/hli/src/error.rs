//! What can go wrong between a client and an instance.

/// An error of the segment or of a [`Client`](crate::Client).
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// This text cannot be the name of an instance.
    #[error("'{0}' is no instance name: use 1 to 64 letters, digits, '_', '-' or '.'")]
    BadName(String),

    /// No segment has this name.
    #[error("no instance '{name}' is running ({others}); start one with `hlisim run --name {name}`")]
    NotFound {
        /// The name that was asked for.
        name: String,
        /// The instances that do run, as a phrase for the message.
        others: String,
    },

    /// A new engine cannot have this name, because a living one has it.
    #[error("instance '{name}' is already running (process {pid}); stop it or choose another --name")]
    AlreadyRunning {
        /// The instance's name.
        name: String,
        /// The process ID of the living engine.
        pid: u32,
    },

    /// The engine of the instance with this name was killed or has crashed.
    #[error("the engine of instance '{0}' has died and left its segment; `hlisim run` reclaims it")]
    Died(String),

    /// The engine of the instance with this name has ended in good order.
    #[error("the engine of instance '{0}' has stopped")]
    Stopped(String),

    /// The engine of the instance with this name lives, but has made no progress for seconds.
    #[error("the engine of instance '{0}' does not respond")]
    Unresponsive(String),

    /// The segment is truncated or damaged, or belongs to another program.
    #[error("the segment of instance '{name}' is not usable: {cause}")]
    Unusable {
        /// The instance's name.
        name: String,
        /// What is wrong with the segment.
        cause: String,
    },

    /// The engine lays its segment out in another way than this build does.
    #[error("instance '{name}' has segment layout {received}, and this build reads {expected}")]
    Version {
        /// The instance's name.
        name: String,
        /// The layout version of this build.
        expected: u32,
        /// The layout version of the segment.
        received: u32,
    },

    /// The instance with this name cannot be stepped, because it runs on another clock.
    #[error("instance '{0}' runs by itself; stepping needs `hlisim run --clock stepped`")]
    NotStepped(String),

    /// The machine has no such channel or axis.
    #[error("there is no {what} with index {index}: the machine has {count}")]
    OutOfRange {
        /// `"channel"` or `"axis"`.
        what: &'static str,
        /// The index that was asked for, from 0.
        index: usize,
        /// How many the machine has.
        count: usize,
    },

    /// The engine did not reach a cycle within the time given.
    #[error("timed out waiting for cycle {expected}; the engine is at cycle {received}")]
    Timeout {
        /// The cycle that was waited for.
        expected: u64,
        /// The cycle that the engine has reached.
        received: u64,
    },

    /// A command was not carried out, for this reason.
    #[error("{0}")]
    Refused(String),

    /// A call to the operating system has failed.
    #[error("instance '{name}': {cause}")]
    System {
        /// The instance's name.
        name: String,
        /// The system's error.
        cause: std::io::Error,
    },
}

/// Checks that the machine, which has `count` channels or axes, has one with this index.
pub(crate) fn check_index(what: &'static str, index: usize, count: usize) -> Result<(), Error> {
    if index < count { Ok(()) } else { Err(Error::OutOfRange { what, index, count }) }
}
