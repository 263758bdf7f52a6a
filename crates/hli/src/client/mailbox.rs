//! The client's side of the mailbox: taking a slot, posting a command and waiting for the reply.
//!
//! A client owns a slot by holding the lock on its first byte, so the slot of a client that dies
//! is free again at once. Its next holder has to clear up what was left in it.

use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use super::connection::{Connection, RESPONSE_TIMEOUT};
use crate::error::Error;
use crate::segment::command::{Command, DATA_CAPACITY, EarlierRanges, Reply};
use crate::segment::layout::SLOT_COUNT;
use crate::segment::{self, os};

/// The time between two searches for a free slot.
const SLOT_POLL_INTERVAL: Duration = Duration::from_millis(5);

/// The command that drops all that the journal follows for a slot.
pub(super) const FOLLOW_NOTHING: Command<'static> =
    Command::Follow { ranges: &[], earlier: EarlierRanges::Drop };

/// The engine's answer to a command.
#[derive(Clone, Copy, Debug)]
pub struct Receipt {
    /// Whether the command was carried out, or why not.
    pub reply: Reply,
    /// The first cycle whose published state shows the command's effect.
    pub cycle: u64,
}

impl Receipt {
    /// Turns a refusal into an error.
    pub fn accepted(self) -> Result<Self, Error> {
        match self.reply.refusal() {
            Some(cause) => Err(Error::Refused(cause.to_owned())),
            None => Ok(self),
        }
    }
}

/// One client's use of the mailbox.
#[derive(Default)]
pub(super) struct MailboxClient {
    /// The index of its slot. That is taken at the first command, so that clients that only read
    /// need none, and held until the connection closes. Threads that share a client take turns here.
    slot: Mutex<Option<usize>>,
}

impl MailboxClient {
    /// Hands a command to the engine and waits for its answer.
    pub fn send(&self, connection: &Connection, command: Command<'_>) -> Result<Receipt, Error> {
        let size = command.data_length();
        if size > DATA_CAPACITY {
            return Err(Error::Refused(format!(
                "one command carries up to {DATA_CAPACITY} bytes, not {size}"
            )));
        }

        let mut held_slot = self.slot.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(slot) = *held_slot {
            return exchange(connection, slot, command);
        }

        let slot = take_free_slot(connection)?;
        *held_slot = Some(slot);
        // The slot's last holder may have died while it followed something.
        exchange(connection, slot, FOLLOW_NOTHING)?;
        exchange(connection, slot, command)
    }
}

/// Locks the first free slot, and returns its index. If all are held, it waits for a while.
fn take_free_slot(connection: &Connection) -> Result<usize, Error> {
    let Connection { interface, handle } = connection;

    let start = Instant::now();
    while start.elapsed() < RESPONSE_TIMEOUT {
        for index in 0..SLOT_COUNT {
            let first_byte = interface.memory.offset_of(interface.slot(index));
            if os::try_lock(&handle.file, first_byte).map_err(|error| handle.system_error(error))? {
                return Ok(index);
            }
        }

        connection.check_alive()?;
        std::thread::sleep(SLOT_POLL_INTERVAL);
    }
    Err(Error::Refused(format!("all {SLOT_COUNT} mailbox slots are held by other clients")))
}

/// Posts a command in the slot with this index, and returns the engine's answer.
fn exchange(connection: &Connection, index: usize, command: Command<'_>) -> Result<Receipt, Error> {
    // The slot may still hold a command: one that timed out, or one of a holder that died.
    ring_and_wait(connection, index)?;

    let slot = connection.interface.slot(index);
    command.write_to(slot);
    connection.interface.handshake(index).post();
    ring_and_wait(connection, index)?;

    let reply = Reply::from_code(slot.reply().get()).unwrap_or(Reply::Malformed);
    Ok(Receipt { reply, cycle: slot.cycle().get() })
}

/// Has the engine answer the command in this slot, if there is one. It rings for a leftover command
/// too, because its sender may have died between posting and ringing.
fn ring_and_wait(connection: &Connection, index: usize) -> Result<(), Error> {
    let interface = &connection.interface;
    let handshake = interface.handshake(index);
    if !handshake.is_done() {
        interface.doorbell().ring();
        segment::wake(interface.header().engine_asleep());
    }

    let is_answered = connection.wait(RESPONSE_TIMEOUT, || handshake.is_done())?;
    if !is_answered {
        return Err(connection.unresponsive_error());
    }
    Ok(())
}
