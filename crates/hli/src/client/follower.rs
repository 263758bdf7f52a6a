//! A reader that sees chosen members in every cycle, however slowly it reads.
//!
//! `watch`, ADS notifications and the panel must not miss a pulse of one cycle. Each keeps a
//! [`Follower`], which starts from a snapshot and replays the engine's journal onto it.

use std::ops::Range;

use super::api::Client;
use super::mailbox::FOLLOW_NOTHING;
use super::snapshot::Snapshot;
use crate::error::Error;
use crate::segment::command::{Command, DATA_CAPACITY, EarlierRanges, RANGE_SIZE, push_range};
use crate::segment::journal::{self, Overwritten};

/// The most ranges that one command can name.
const RANGES_PER_COMMAND: usize = DATA_CAPACITY / RANGE_SIZE;

/// A snapshot that the journal carries forward. Only the followed ranges stay current in it.
pub struct Follower {
    image: Snapshot,
    /// The number of the first record of the journal that is not in the image yet.
    next_record: u64,
    /// How many cycles were skipped because the journal overflowed before they were read.
    pub skipped: u64,
}

impl Follower {
    /// Follows these ranges of the segment, in place of whatever this client followed before.
    pub fn new(client: &Client, ranges: &[Range<usize>]) -> Result<Self, Error> {
        client.send(FOLLOW_NOTHING)?;
        Self::announce(client, ranges)?;

        let image = client.snapshot()?;
        Ok(Self { next_record: image.header().journal_count, image, skipped: 0 })
    }

    /// Has the engine record `ranges` too. They are current in an image that is taken after this
    /// and handed to [`restart`](Self::restart).
    pub fn announce(client: &Client, ranges: &[Range<usize>]) -> Result<(), Error> {
        for batch in ranges.chunks(RANGES_PER_COMMAND) {
            let mut encoded = Vec::new();
            for range in batch {
                push_range(&mut encoded, range.start, range.len());
            }
            client.send(Command::Follow { ranges: &encoded, earlier: EarlierRanges::Keep })?.accepted()?;
        }
        Ok(())
    }

    /// The segment at the cycle that the follower has reached.
    pub fn image(&self) -> &Snapshot {
        &self.image
    }

    /// Moves on to the next cycle with changes, but not past `last_cycle`, which the engine must have
    /// finished. Returns whether anything changed.
    pub fn advance(&mut self, client: &Client, last_cycle: u64) -> Result<bool, Error> {
        let interface = &client.connection().interface;

        // The first record lowers the target to its own cycle, so the loop ends with that cycle's records.
        let mut target_cycle = last_cycle;
        let mut has_changed = false;
        loop {
            let change = match journal::read(interface, self.next_record) {
                Ok(Some(change)) if change.cycle <= target_cycle => change,
                Ok(_) => break,
                Err(Overwritten) => return self.skip_to_present(client),
            };
            target_cycle = change.cycle;
            has_changed |= self.image.replace_word(change.offset as usize, change.value);
            self.next_record += 1;
        }

        self.image.set_cycle(target_cycle.max(self.image.cycle()));
        Ok(has_changed)
    }

    /// Whether [`advance`](Self::advance) has anything to do up to `last_cycle`.
    pub fn has_news(&self, client: &Client, last_cycle: u64) -> bool {
        match journal::read(&client.connection().interface, self.next_record) {
            Ok(Some(change)) => change.cycle <= last_cycle,
            Ok(None) => false,
            Err(Overwritten) => true,
        }
    }

    /// Goes on from a later snapshot, in which newly announced ranges are current too.
    pub fn restart(&mut self, image: Snapshot) {
        self.next_record = image.header().journal_count;
        self.image = image;
    }

    /// Gives up the cycles up to the engine's latest, and counts them as skipped. It returns `true`,
    /// as [`advance`](Self::advance) does after a change, because anything may have changed.
    pub fn skip_to_present(&mut self, client: &Client) -> Result<bool, Error> {
        let present = client.snapshot()?;
        self.skipped += present.cycle().saturating_sub(self.image.cycle());
        self.restart(present);
        Ok(true)
    }
}
