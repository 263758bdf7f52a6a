//! The client's side of the mailbox.

use std::time::{Duration, Instant};

use super::{Client, PATIENCE};
use crate::Error;
use crate::segment::command::{Command, DATA_CAPACITY, EarlierRanges, Reply};
use crate::segment::layout::SLOT_COUNT;
use crate::segment::{self, os};

/// The engine's answer to an order.
#[derive(Clone, Copy, Debug)]
#[doc(hidden)]
pub struct Receipt {
    pub reply: Reply,
    /// The first cycle whose published state shows the order's effect.
    pub cycle: u64,
}

impl Receipt {
    pub fn accepted(self) -> Result<Self, Error> {
        self.reply.refusal().map_or(Ok(self), |cause| Err(Error::Refused(cause.to_owned())))
    }
}

impl Client {
    /// Hands an order to the engine and waits for its answer.
    #[doc(hidden)]
    pub fn send(&self, command: Command<'_>) -> Result<Receipt, Error> {
        let size = command.data_length();
        if size > DATA_CAPACITY {
            return Err(Error::Refused(format!("one order carries up to {DATA_CAPACITY} bytes, not {size}")));
        }
        let mut held = self.slot.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
        let slot = match *held {
            Some(slot) => slot,
            None => {
                let slot = *held.insert(self.take_slot()?);
                // The slot's last holder may have died while it followed something.
                self.exchange(slot, Command::Follow { ranges: &[], earlier: EarlierRanges::Drop })?;
                slot
            }
        };
        self.exchange(slot, command)
    }

    /// Writes records made by `push_write`, all between the same two cycles.
    #[doc(hidden)]
    pub fn write(&self, records: &[u8]) -> Result<Receipt, Error> {
        self.send(Command::Write { records })?.accepted()
    }

    fn take_slot(&self) -> Result<usize, Error> {
        let start = Instant::now();
        while start.elapsed() < PATIENCE {
            for slot in 0..SLOT_COUNT {
                let byte = self.interface.memory.offset_of(self.interface.slot(slot));
                if os::try_lock(&self.handle.file, byte).map_err(|error| self.handle.system(error))? {
                    return Ok(slot);
                }
            }
            self.check_alive()?;
            std::thread::sleep(Duration::from_millis(5));
        }
        Err(Error::Refused(format!("all {SLOT_COUNT} mailbox slots are held by other clients")))
    }

    fn exchange(&self, index: usize, command: Command<'_>) -> Result<Receipt, Error> {
        let (header, slot) = (self.interface.header(), self.interface.slot(index));
        let handshake = self.interface.handshake(index);
        let finish = || {
            // A holder that died between posting and ringing leaves an order nobody has announced.
            if !handshake.is_done() {
                self.interface.doorbell().ring();
                segment::wake(header.engine_asleep());
            }
            match self.wait(PATIENCE, || handshake.is_done())? {
                true => Ok(()),
                false => Err(Error::Unresponsive(self.handle.name.clone())),
            }
        };
        finish()?;
        command.write_to(slot);
        handshake.post();
        finish()?;
        Ok(Receipt {
            reply: Reply::from_code(slot.reply().get()).unwrap_or(Reply::Malformed),
            cycle: slot.cycle().get(),
        })
    }
}
