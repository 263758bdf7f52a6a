//! The journal: a ring of the changes to followed words, so that a slow reader misses no pulse.

use std::sync::atomic::{Ordering, fence};

use super::Interface;
use super::layout::{JOURNAL_CAPACITY, SLOT_COUNT};
use crate::At;
use crate::types::own::HLISIM_CHANGE;

/// The engine announces its count at least this often, so readers know how far it may be ahead.
const BATCH: u64 = 1024;

const _: () = assert!(SLOT_COUNT <= u32::BITS as usize);

fn record(interface: &Interface, number: u64) -> At<'_, HLISIM_CHANGE> {
    let index = (number % JOURNAL_CAPACITY as u64) as usize;
    interface.memory.at(interface.layout.journal + index * size_of::<HLISIM_CHANGE>())
}

/// The engine's side. All its room is taken at the start.
pub struct Writer {
    /// For each 8-byte word of a snapshot, the slots whose clients follow it.
    followers: Vec<u32>,
    /// The followed words, each with the value recorded last.
    words: Vec<(usize, u64)>,
    count: u64,
}

impl Writer {
    pub fn new(interface: &Interface) -> Self {
        let words = interface.layout.log / 8;
        Self { followers: vec![0; words], words: Vec::with_capacity(words), count: 0 }
    }

    /// Follows a range for the client in `slot`. `false` if it is outside a snapshot.
    pub fn follow(&mut self, interface: &Interface, slot: usize, offset: usize, len: usize) -> bool {
        let range = offset / 8..(offset + len).div_ceil(8);
        let Some(followers) = self.followers.get_mut(range.clone()) else { return false };
        for (word, followers) in range.zip(followers) {
            if *followers == 0 {
                self.words.push((word * 8, interface.memory.load(word * 8, 8)));
            }
            *followers |= 1 << slot;
        }
        true
    }

    /// Drops all that the client in `slot` follows.
    pub fn forget(&mut self, slot: usize) {
        self.words.retain(|(offset, _)| {
            let followers = &mut self.followers[offset / 8];
            *followers &= !(1 << slot);
            *followers != 0
        });
    }

    /// Records what changed since the last call, as the state at the end of `cycle`.
    pub fn record(&mut self, interface: &Interface, cycle: u64) {
        let before = self.count;
        for (offset, last) in &mut self.words {
            let value = interface.memory.load(*offset, 8);
            if std::mem::replace(last, value) == value {
                continue;
            }
            let record = record(interface, self.count);
            record.cycle().set(cycle);
            record.offset().set(*offset as u64);
            record.value().set(value);
            self.count += 1;
            if self.count.is_multiple_of(BATCH) {
                interface.header().journal_count().set(self.count);
            }
        }
        if self.count != before {
            interface.header().journal_count().set(self.count);
        }
    }
}

/// The ring has moved on past the record that a reader asked for.
pub struct Overwritten;

/// Change number `number`, or `None` if there is none yet.
pub fn read(interface: &Interface, number: u64) -> Result<Option<HLISIM_CHANGE>, Overwritten> {
    let count = interface.header().journal_count();
    if number >= count.get() {
        return Ok(None);
    }
    let live = record(interface, number);
    let change =
        HLISIM_CHANGE { cycle: live.cycle().get(), offset: live.offset().get(), value: live.value().get() };
    fence(Ordering::Acquire);
    if count.get().wrapping_sub(number) > JOURNAL_CAPACITY as u64 - BATCH {
        return Err(Overwritten);
    }
    Ok(Some(change))
}
