//! The machine that steps run on: an engine in this process, or a running instance.

use std::ops::Range;

use hlisim_cnc::engine::Engine;
use hlisim_hli::client::{Follower, Receipt};
use hlisim_hli::segment::Interface;
use hlisim_hli::segment::command::Command;
use hlisim_hli::segment::memory::Memory;
use hlisim_hli::symbols::Image;
use hlisim_hli::{Client, Error, Snapshot};

pub trait Target {
    type Image: Image;

    /// The state at the end of [`cycle`](Self::cycle).
    fn image(&self) -> &Self::Image;
    fn cycle(&self) -> u64;
    /// The live memory, for the log and for what never changes.
    fn interface(&self) -> &Interface;
    /// Goes on by one cycle.
    fn advance(&mut self) -> Result<(), Error>;
    fn send(&mut self, command: Command<'_>) -> Result<Receipt, Error>;

    /// Makes sure that the image shows these ranges.
    fn follow(&mut self, _ranges: &[Range<usize>]) -> Result<(), Error> {
        Ok(())
    }

    /// Whether it has another working directory.
    fn is_remote(&self) -> bool {
        false
    }
}

/// An engine in virtual time. `observer` hears of the end of each cycle.
pub struct Local<F> {
    pub engine: Engine,
    pub observer: F,
}

impl<F: FnMut(&Interface)> Target for Local<F> {
    type Image = Memory;

    #[inline]
    fn image(&self) -> &Memory {
        &self.engine.interface.memory
    }

    #[inline]
    fn cycle(&self) -> u64 {
        self.engine.cycle()
    }

    #[inline]
    fn interface(&self) -> &Interface {
        &self.engine.interface
    }

    #[inline]
    fn advance(&mut self) -> Result<(), Error> {
        self.engine.step();
        (self.observer)(&self.engine.interface);
        Ok(())
    }

    fn send(&mut self, command: Command<'_>) -> Result<Receipt, Error> {
        let takes_a_cycle = !matches!(command, Command::Write { .. } | Command::Load { .. });
        Ok(Receipt { reply: self.engine.execute(command), cycle: self.cycle() + u64::from(takes_a_cycle) })
    }
}

/// A running instance, seen cycle by cycle through the journal. A stepped one is stepped.
pub struct Remote<'a> {
    client: &'a Client,
    follower: Follower,
}

impl<'a> Remote<'a> {
    pub fn new(client: &'a Client) -> Result<Self, Error> {
        Ok(Self { client, follower: Follower::new(client, &[])? })
    }

    /// The cycles that went by unseen, because the engine ran too far ahead.
    pub fn skipped(&self) -> u64 {
        self.follower.skipped
    }

    fn catch_up(&mut self, cycle: u64) -> Result<(), Error> {
        while self.cycle() < cycle || self.follower.has_news(self.client, cycle) {
            self.follower.advance(self.client, cycle)?;
        }
        Ok(())
    }
}

impl Target for Remote<'_> {
    type Image = Snapshot;

    fn image(&self) -> &Snapshot {
        self.follower.image()
    }

    fn cycle(&self) -> u64 {
        self.follower.image().cycle()
    }

    fn interface(&self) -> &Interface {
        &self.client.interface
    }

    fn advance(&mut self) -> Result<(), Error> {
        let next = self.cycle() + 1;
        if self.client.cycle() < next && self.client.is_stepped() {
            self.client.step(1)?;
        }
        self.client.wait_while_it_works(|| self.client.cycle() >= next)?;
        self.catch_up(next)
    }

    fn send(&mut self, command: Command<'_>) -> Result<Receipt, Error> {
        let receipt = self.client.send(command)?;
        // The engine answers before it has put a write into the journal.
        self.client.between_cycles(|| ())?;
        self.catch_up(self.cycle()).map(|()| receipt)
    }

    fn follow(&mut self, ranges: &[Range<usize>]) -> Result<(), Error> {
        self.follower = Follower::new(self.client, ranges)?;
        Ok(())
    }

    fn is_remote(&self) -> bool {
        true
    }
}
