//! The client's side of lockstep: asking an engine on the stepped clock for cycles.
//!
//! A stepper stores its process ID in the header, and holds a shared lock that ends with its
//! process. If the engine finds an ID but no lock, the stepper has died, and the engine drops the
//! cycles that it had asked for (`docs/segment.md`, "Lockstep").

use std::sync::OnceLock;
use std::sync::atomic::Ordering;

use super::connection::Connection;
use crate::error::Error;
use crate::segment::named::STEPPER_BYTE;
use crate::segment::{self, os};

/// The header's `stepper_pid` while nobody is signed on.
const NO_STEPPER: u32 = 0;

/// One client's part in lockstep.
#[derive(Default)]
pub(super) struct Stepper {
    /// This process's ID, once the client holds the steppers' lock.
    pid: OnceLock<u32>,
}

impl Stepper {
    /// Has the engine run `cycles` more cycles, waits for them, and returns the cycle reached.
    pub fn step(&self, connection: &Connection, cycles: u32) -> Result<u64, Error> {
        if !connection.is_stepped() {
            return Err(Error::NotStepped(connection.handle.name.clone()));
        }
        self.sign_on(connection)?;

        // The addition is atomic, so that the cycles of several steppers add up. Partner: the engine's
        // load of the target. An engine that sees it sees the inputs that were written before it.
        let header = connection.interface.header();
        let old_target = header.step_target().atomic().fetch_add(cycles.into(), Ordering::Release);
        let target = old_target.saturating_add(cycles.into());
        segment::wake(header.engine_asleep());

        connection.wait_while_cycling(|| connection.cycle() >= target)?;
        Ok(target)
    }

    /// Names this process as the one that stepped last. The lock comes first, because the engine
    /// would otherwise take the process for dead.
    fn sign_on(&self, connection: &Connection) -> Result<(), Error> {
        if self.pid.get().is_none() {
            let handle = &connection.handle;
            os::share_lock(&handle.file, STEPPER_BYTE).map_err(|error| handle.system_error(error))?;
        }

        let pid = *self.pid.get_or_init(std::process::id);
        connection.interface.header().stepper_pid().set(pid);
        Ok(())
    }

    /// Takes this process's ID out of the header, unless another stepper's has replaced it.
    pub fn sign_off(&self, connection: &Connection) {
        if let Some(&pid) = self.pid.get() {
            let last_stepper = connection.interface.header().stepper_pid().atomic();
            let _ = last_stepper.compare_exchange(pid, NO_STEPPER, Ordering::SeqCst, Ordering::Relaxed);
        }
    }
}
