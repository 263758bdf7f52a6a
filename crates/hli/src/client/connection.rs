//! A client's mapping of a segment, and its ways to wait for the engine.
//!
//! The engine can stop, die or freeze at any moment. Every wait here therefore checks now and then
//! that it lives, and none lasts for ever unless the engine keeps cycling.

use std::sync::Arc;
use std::time::{Duration, Instant};

use crossbeam::utils::Backoff;

use crate::error::Error;
use crate::segment::header::ClockKind;
use crate::segment::named::{self, SegmentHandle};
use crate::segment::protocol::Sequence;
use crate::segment::{self, Interface};
use crate::symbols::{Image, InstanceSymbols, Symbols};

/// An engine that makes no progress for this long is reported as unresponsive.
pub(super) const RESPONSE_TIMEOUT: Duration = Duration::from_secs(5);

/// The longest sleep between two checks that the engine lives. A dead engine wakes nobody.
const LIVENESS_POLL_INTERVAL: Duration = Duration::from_millis(50);

/// The segment of a running instance, as one client has mapped it.
pub struct Connection {
    /// The live segment.
    pub interface: Interface,
    /// The segment's open file, which holds this client's locks.
    pub handle: SegmentHandle,
}

impl Connection {
    /// Maps the segment of the instance with this name, if its engine lives.
    pub(super) fn attach(name: &str) -> Result<Self, Error> {
        let (interface, handle) = named::attach(name)?;
        let connection = Self { interface, handle };
        connection.check_alive()?;
        Ok(connection)
    }

    /// The number of cycles that the engine has finished.
    #[inline]
    pub(super) fn cycle(&self) -> u64 {
        self.interface.header().cycle().get()
    }

    /// The name of the engine's clock, as `hlisim run --clock` takes it.
    pub fn clock_name(&self) -> &'static str {
        self.interface.clock().map_or("unknown", ClockKind::name)
    }

    /// Whether the engine runs only the cycles that clients ask for.
    pub fn is_stepped(&self) -> bool {
        self.interface.clock() == Some(ClockKind::Stepped)
    }

    /// The symbols of this instance: the vendor's, and those that the engine has put into the segment.
    pub fn symbols(&self) -> Result<Symbols, Error> {
        let layout = self.interface.layout;
        let text = self.interface.memory.bytes(layout.symbols, layout.shape.symbols);

        let json = serde_json::from_slice(&text).ok();
        let Some(instance) = json.as_ref().and_then(InstanceSymbols::from_json) else {
            return Err(self.handle.unusable_error("its symbol table is damaged"));
        };
        Ok(Symbols { layout, instance: Arc::new(instance) })
    }

    /// Fails if the engine has stopped or died.
    pub(super) fn check_alive(&self) -> Result<(), Error> {
        // An engine stores its state first and gives up its lock then. Asking in the opposite order
        // keeps one that stops between the two questions from being taken for dead.
        let holds_lock = self.handle.engine_lives();
        if self.interface.engine_has_stopped() {
            return Err(Error::Stopped(self.handle.name.clone()));
        }
        if !holds_lock {
            return Err(Error::Died(self.handle.name.clone()));
        }
        Ok(())
    }

    /// Runs `read` again and again until no cycle falls into it, and returns that result.
    pub fn between_cycles<R>(&self, mut read: impl FnMut() -> R) -> Result<R, Error> {
        let sequence = Sequence(self.interface.header().sequence().atomic());
        let backoff = Backoff::new();
        let mut start = None;
        loop {
            if let Some(result) = sequence.try_read(&mut read) {
                return Ok(result);
            }
            backoff.snooze();

            // An engine that dies or freezes within a cycle never ends it. Checking for that takes a
            // system call, so it starts only when the quick retries have failed.
            if backoff.is_completed() {
                self.check_alive()?;
                let start = start.get_or_insert_with(Instant::now);
                if start.elapsed() > RESPONSE_TIMEOUT {
                    return Err(self.unresponsive_error());
                }
            }
        }
    }

    /// Waits for `ready`, which only the engine can bring about. `false` if time ran out.
    pub fn wait(&self, timeout: Duration, ready: impl Fn() -> bool) -> Result<bool, Error> {
        if segment::spin_until(&ready) {
            return Ok(true);
        }

        let start = Instant::now();
        loop {
            let time_left = timeout.saturating_sub(start.elapsed());
            let sleep_time = time_left.min(LIVENESS_POLL_INTERVAL);
            segment::sleep_until(self.interface.header().clients_asleep(), sleep_time, &ready);
            if ready() {
                return Ok(true);
            }

            // An engine that has just stopped may have done what is waited for in its last cycle.
            if let Err(error) = self.check_alive()
                && !ready()
            {
                return Err(error);
            }
            if start.elapsed() >= timeout && !ready() {
                return Ok(false);
            }
        }
    }

    /// Waits for `ready` as long as the engine keeps finishing cycles.
    pub fn wait_while_cycling(&self, ready: impl Fn() -> bool) -> Result<(), Error> {
        loop {
            let cycle_before = self.cycle();
            if self.wait(RESPONSE_TIMEOUT, &ready)? {
                return Ok(());
            }
            if self.cycle() == cycle_before {
                return Err(self.unresponsive_error());
            }
        }
    }

    /// The error for an engine that has made no progress within [`RESPONSE_TIMEOUT`].
    pub(super) fn unresponsive_error(&self) -> Error {
        Error::Unresponsive(self.handle.name.clone())
    }
}
