//! A client of a running instance.

mod follower;
mod mailbox;
mod snapshot;

use std::sync::atomic::Ordering;
use std::sync::{Arc, Mutex, OnceLock};
use std::time::{Duration, Instant};

#[doc(hidden)]
pub use follower::Follower;
#[doc(hidden)]
pub use mailbox::Receipt;
pub use snapshot::Snapshot;

use super::segment::named::{self, Handle};
use super::segment::protocol::Sequence;
use super::segment::{self, Interface};
use super::symbols::{Extra, Image, Symbols};
use super::types::*;
use super::{At, Error};

/// An engine that shows no sign of life for this long is reported as unresponsive.
const PATIENCE: Duration = Duration::from_secs(5);

/// The longest sleep between two looks at whether the engine lives.
const NAP: Duration = Duration::from_millis(50);

/// A connection to the segment of a running instance. See the [module](super) for an example.
pub struct Client {
    #[doc(hidden)]
    pub interface: Interface,
    #[doc(hidden)]
    pub handle: Handle,
    /// The mailbox slot, taken at the first order and held until the client is dropped.
    slot: Mutex<Option<usize>>,
    /// This process's ID, once it has stepped the engine.
    stepper: OnceLock<u32>,
}

impl Drop for Client {
    /// Takes leave, so that the engine does not report a stepper's death.
    fn drop(&mut self) {
        if let Some(&pid) = self.stepper.get() {
            let announced = self.interface.header().stepper_pid().atomic();
            let _ = announced.compare_exchange(pid, 0, Ordering::SeqCst, Ordering::Relaxed);
        }
    }
}

impl Client {
    /// Attaches to the instance with this name.
    pub fn attach(name: &str) -> Result<Self, Error> {
        let (interface, handle) = named::attach(name)?;
        let client = Self { interface, handle, slot: Mutex::new(None), stepper: OnceLock::new() };
        client.check_alive()?;
        Ok(client)
    }

    /// The live interface of the channel that the PLC knows as `gpCh[index]^`.
    pub fn channel(&self, index: usize) -> Result<At<'_, HIGH_LEVEL_INTERFACE_CH>, Error> {
        check_index("channel", index, self.channel_count()).map(|()| self.interface.channel(index))
    }

    /// The live interface of the axis that the PLC knows as `gpAx[index]^`.
    pub fn axis(&self, index: usize) -> Result<At<'_, HIGH_LEVEL_INTERFACE_AX>, Error> {
        check_index("axis", index, self.axis_count()).map(|()| self.interface.axis(index))
    }

    /// The live platform interface, `gpPform^`.
    pub fn platform(&self) -> At<'_, HIGH_LEVEL_INTERFACE_PF> {
        self.interface.platform()
    }

    /// `gNrCh`.
    pub fn channel_count(&self) -> usize {
        self.interface.layout.shape.channels
    }

    /// `gNrAx`.
    pub fn axis_count(&self) -> usize {
        self.interface.layout.shape.axes
    }

    /// The number of cycles that the engine has finished.
    pub fn cycle(&self) -> u64 {
        self.interface.header().cycle().get()
    }

    /// The machine time that one cycle stands for.
    pub fn cycle_time(&self) -> Duration {
        Duration::from_micros(self.interface.header().cycle_time_us().get().into())
    }

    /// Fails if the engine has stopped or died. Live views keep their last values after that.
    pub fn check_alive(&self) -> Result<(), Error> {
        let lives = self.handle.engine_lives();
        if self.interface.header().state().get() == segment::STOPPED {
            Err(Error::Stopped(self.handle.name.clone()))
        } else if lives {
            Ok(())
        } else {
            Err(Error::Died(self.handle.name.clone()))
        }
    }

    /// A copy of the whole interface as it stood between two cycles.
    pub fn snapshot(&self) -> Result<Snapshot, Error> {
        let mut snapshot = Snapshot::new(self.interface.layout);
        self.between_cycles(|| snapshot.copy_from(&self.interface))?;
        self.check_alive()?;
        Ok(snapshot)
    }

    /// Waits until [`cycle`](Self::cycle) is at least `cycle`, and returns it.
    pub fn wait_for_cycle(&self, cycle: u64, timeout: Duration) -> Result<u64, Error> {
        match self.wait(timeout, || self.cycle() >= cycle)? {
            true => Ok(self.cycle()),
            false => Err(Error::Timeout { expected: cycle, received: self.cycle() }),
        }
    }

    /// Advances an instance on the stepped clock, and returns the cycle reached.
    pub fn step(&self, cycles: u32) -> Result<u64, Error> {
        if !self.is_stepped() {
            return Err(Error::NotStepped(self.handle.name.clone()));
        }
        let header = self.interface.header();
        header.stepper_pid().set(self.stepper_pid()?);
        let before = header.step_target().atomic().fetch_add(cycles.into(), Ordering::Release);
        let target = before.saturating_add(cycles.into());
        segment::wake(header.engine_asleep());
        self.wait_while_it_works(|| self.cycle() >= target)?;
        Ok(target)
    }

    /// Takes the lock by which the engine tells that a stepper lives.
    fn stepper_pid(&self) -> Result<u32, Error> {
        if self.stepper.get().is_none() {
            segment::os::share_lock(&self.handle.file, named::STEPPER_BYTE)
                .map_err(|error| self.handle.system(error))?;
        }
        Ok(*self.stepper.get_or_init(std::process::id))
    }

    #[doc(hidden)]
    pub fn clock(&self) -> &'static str {
        let index = self.interface.header().clock().get().wrapping_sub(1);
        segment::CLOCKS.get(index as usize).copied().unwrap_or("unknown")
    }

    #[doc(hidden)]
    pub fn is_stepped(&self) -> bool {
        self.interface.header().clock().get() == segment::STEPPED
    }

    #[doc(hidden)]
    pub fn symbols(&self) -> Result<Symbols, Error> {
        let layout = self.interface.layout;
        let json = serde_json::from_slice(&self.interface.memory.bytes(layout.symbols, layout.shape.symbols));
        let extra = json.ok().as_ref().and_then(Extra::from_json).ok_or_else(|| Error::Unusable {
            name: self.handle.name.clone(),
            cause: "its symbol table is damaged".to_owned(),
        })?;
        Ok(Symbols { layout, extra: Arc::new(extra) })
    }

    /// Runs `read` again and again until no cycle falls into it.
    #[doc(hidden)]
    pub fn between_cycles<R>(&self, mut read: impl FnMut() -> R) -> Result<R, Error> {
        let sequence = Sequence(self.interface.header().sequence().atomic());
        let backoff = crossbeam::utils::Backoff::new();
        let mut start = None;
        loop {
            if let Some(result) = sequence.try_read(&mut read) {
                return Ok(result);
            }
            backoff.snooze();
            if backoff.is_completed() {
                self.check_alive()?;
                if start.get_or_insert_with(Instant::now).elapsed() > PATIENCE {
                    return Err(Error::Unresponsive(self.handle.name.clone()));
                }
            }
        }
    }

    /// Waits for `ready`, which only the engine can bring about. `false` if time ran out.
    #[doc(hidden)]
    pub fn wait(&self, timeout: Duration, ready: impl Fn() -> bool) -> Result<bool, Error> {
        if segment::spin_until(&ready) {
            return Ok(true);
        }
        let start = Instant::now();
        loop {
            let nap = NAP.min(timeout.saturating_sub(start.elapsed()));
            segment::sleep_until(self.interface.header().clients_asleep(), nap, &ready);
            if ready() {
                return Ok(true);
            }
            // An engine that stops may have done what is waited for in its last cycle.
            self.check_alive().or_else(|error| if ready() { Ok(()) } else { Err(error) })?;
            if start.elapsed() >= timeout && !ready() {
                return Ok(false);
            }
        }
    }

    /// Waits for `ready` as long as the engine keeps cycling.
    #[doc(hidden)]
    pub fn wait_while_it_works(&self, ready: impl Fn() -> bool) -> Result<(), Error> {
        loop {
            let before = self.cycle();
            if self.wait(PATIENCE, &ready)? {
                return Ok(());
            }
            if self.cycle() == before {
                return Err(Error::Unresponsive(self.handle.name.clone()));
            }
        }
    }
}

fn check_index(what: &'static str, index: usize, count: usize) -> Result<(), Error> {
    if index < count { Ok(()) } else { Err(Error::OutOfRange { what, index, count }) }
}
