//! A reader that sees chosen members in every cycle, however slowly it reads.

use std::ops::Range;

use super::{Client, Snapshot};
use crate::Error;
use crate::segment::command::{Command, DATA_CAPACITY, EarlierRanges, RANGE_SIZE, push_range};
use crate::segment::journal;

/// A snapshot that the journal carries forward. Only the followed ranges stay current in it.
#[doc(hidden)]
pub struct Follower {
    image: Snapshot,
    next: u64,
    /// Cycles skipped because the journal overflowed before they were read.
    pub skipped: u64,
}

impl Follower {
    /// Follows `ranges` in place of whatever this client followed before.
    pub fn new(client: &Client, ranges: &[Range<usize>]) -> Result<Self, Error> {
        client.send(Command::Follow { ranges: &[], earlier: EarlierRanges::Drop })?;
        Self::announce(client, ranges)?;
        let image = client.snapshot()?;
        Ok(Self { next: image.header().journal_count, image, skipped: 0 })
    }

    /// Has the engine record `ranges` too. They are current in an image taken after this.
    pub fn announce(client: &Client, ranges: &[Range<usize>]) -> Result<(), Error> {
        for chunk in ranges.chunks(DATA_CAPACITY / RANGE_SIZE) {
            let mut data = Vec::new();
            chunk.iter().for_each(|range| push_range(&mut data, range.start, range.len()));
            client.send(Command::Follow { ranges: &data, earlier: EarlierRanges::Keep })?.accepted()?;
        }
        Ok(())
    }

    pub fn image(&self) -> &Snapshot {
        &self.image
    }

    /// Moves on to the next cycle with changes, but not past `limit`, which the engine must have
    /// finished. Returns whether anything changed.
    pub fn advance(&mut self, client: &Client, limit: u64) -> Result<bool, Error> {
        let (mut cycle, mut changed) = (limit, false);
        loop {
            match journal::read(&client.interface, self.next) {
                Ok(Some(change)) if change.cycle <= cycle => {
                    cycle = change.cycle;
                    changed |= self.image.patch(change.offset as usize, change.value);
                    self.next += 1;
                }
                Ok(_) => break,
                Err(journal::Overwritten) => return self.skip_to_present(client),
            }
        }
        self.image.set_cycle(cycle.max(self.image.cycle()));
        Ok(changed)
    }

    /// Whether changes up to cycle `limit` wait to be read.
    pub fn has_news(&self, client: &Client, limit: u64) -> bool {
        journal::read(&client.interface, self.next)
            .map_or(true, |next| next.is_some_and(|c| c.cycle <= limit))
    }

    /// Goes on from a later snapshot, in which newly announced ranges are current too.
    pub fn restart(&mut self, image: Snapshot) {
        (self.next, self.image) = (image.header().journal_count, image);
    }

    pub fn skip_to_present(&mut self, client: &Client) -> Result<bool, Error> {
        let present = client.snapshot()?;
        self.skipped += present.cycle().saturating_sub(self.image.cycle());
        self.restart(present);
        Ok(true)
    }
}
