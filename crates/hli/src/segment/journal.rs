//! The journal: a ring of the changes to followed words, so that a slow reader misses no pulse.
//!
//! A client names ranges of the segment with a `Command::Follow`. After each cycle the engine's
//! [`JournalWriter`] compares every 8-byte word of those ranges with its last value, and appends a
//! record for each that has changed. The client replays the records with [`read`]. The engine
//! never waits for a reader: one that falls a whole ring behind is told so.

use std::sync::atomic::{Ordering, fence};

use super::interface::Interface;
use super::layout::{JOURNAL_CAPACITY, SLOT_COUNT};
use super::memory::WORD_SIZE;
use super::view::At;
use crate::types::own::HLISIM_CHANGE;

/// The engine publishes its count at least once in this many records. A reader thus knows that the
/// engine has written at most this many beyond the header's `journal_count`.
const PUBLISH_INTERVAL: u64 = 1024;

/// A set of mailbox slots, with one bit for each.
type SlotSet = u32;

const _: () = assert!(SLOT_COUNT <= SlotSet::BITS as usize);

/// A word that at least one client follows.
struct FollowedWord {
    /// In bytes from the start of the segment.
    offset: usize,
    /// The value that was recorded last.
    value: u64,
}

/// The engine's side of the journal. It takes all its memory at the start, because it works in the cycle.
pub struct JournalWriter {
    /// For each word of a snapshot, the slots whose clients follow it.
    followers: Vec<SlotSet>,
    /// The words that have followers, so that a cycle need not look at the others.
    followed_words: Vec<FollowedWord>,
    /// The records written so far. The header has only a copy, which any process could overwrite.
    count: u64,
}

impl JournalWriter {
    /// A writer that follows nothing yet.
    pub fn new(interface: &Interface) -> Self {
        let word_count = interface.layout.snapshot_size() / WORD_SIZE;
        Self { followers: vec![0; word_count], followed_words: Vec::with_capacity(word_count), count: 0 }
    }

    /// Follows `len` bytes at `offset` for the client in `slot`. `false` if they are outside a snapshot.
    pub fn follow(&mut self, interface: &Interface, slot: usize, offset: usize, len: usize) -> bool {
        let word_indices = offset / WORD_SIZE..(offset + len).div_ceil(WORD_SIZE);
        let Some(followers_of_words) = self.followers.get_mut(word_indices.clone()) else {
            return false;
        };

        for (index, followers) in word_indices.zip(followers_of_words) {
            if *followers == 0 {
                let offset = index * WORD_SIZE;
                let value = interface.memory.load(offset, WORD_SIZE);
                self.followed_words.push(FollowedWord { offset, value });
            }
            *followers |= 1 << slot;
        }
        true
    }

    /// Drops all that the client in `slot` follows. Words that other clients follow too stay.
    pub fn forget(&mut self, slot: usize) {
        self.followed_words.retain(|word| {
            let followers = &mut self.followers[word.offset / WORD_SIZE];
            *followers &= !(1 << slot);
            *followers != 0
        });
    }

    /// Records what has changed since the last call, as the state at the end of `cycle`.
    pub fn record(&mut self, interface: &Interface, cycle: u64) {
        let count_before = self.count;

        for word in &mut self.followed_words {
            let value = interface.memory.load(word.offset, WORD_SIZE);
            if value == word.value {
                continue;
            }
            word.value = value;

            let record = live_record(interface, self.count);
            record.cycle().set(cycle);
            record.offset().set(word.offset as u64);
            record.value().set(value);

            self.count += 1;
            if self.count.is_multiple_of(PUBLISH_INTERVAL) {
                interface.header().journal_count().set(self.count);
            }
        }

        if self.count != count_before {
            interface.header().journal_count().set(self.count);
        }
    }
}

/// The ring has moved on past the record that a reader asked for.
pub struct Overwritten;

/// The change with this number, counted from 0. `None` if the engine has not written it yet.
pub fn read(interface: &Interface, number: u64) -> Result<Option<HLISIM_CHANGE>, Overwritten> {
    let published_count = interface.header().journal_count();
    if number >= published_count.get() {
        return Ok(None);
    }

    let live = live_record(interface, number);
    let change =
        HLISIM_CHANGE { cycle: live.cycle().get(), offset: live.offset().get(), value: live.value().get() };

    // Partner: the release stores in `JournalWriter::record`. If the copy holds any part of a newer
    // record, the load below sees every count that was published before that record.
    fence(Ordering::Acquire);
    let records_since = published_count.get().wrapping_sub(number);
    if records_since > JOURNAL_CAPACITY as u64 - PUBLISH_INTERVAL {
        return Err(Overwritten);
    }
    Ok(Some(change))
}

/// Where the change with this number lies in the ring.
fn live_record(interface: &Interface, number: u64) -> At<'_, HLISIM_CHANGE> {
    let index = (number % JOURNAL_CAPACITY as u64) as usize;
    interface.memory.at(interface.layout.journal + index * size_of::<HLISIM_CHANGE>())
}
