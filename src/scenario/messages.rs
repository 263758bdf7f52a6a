//! The messages that a run has seen, and those that no step has expected yet.

use std::collections::VecDeque;

use hlisim_hli::segment::Interface;
use hlisim_hli::segment::log::{Entry, Reader, Severity};
use hlisim_nc::message::id::is_follow_up;

/// How many messages a report shows, and how many unexpected warnings are kept.
const SHOWN: usize = 8;
const OUTSTANDING_LIMIT: usize = 10_000;

#[derive(Default)]
pub struct Messages {
    reader: Reader,
    /// The log's count when all of it had been read.
    read: u64,
    pub recent: VecDeque<Entry>,
    outstanding: VecDeque<Entry>,
    /// What an instance had posted before this run. It can be expected, and fails nothing.
    earlier: Vec<Entry>,
}

impl Messages {
    /// Takes the log up to the end of `cycle`. Returns whether there was anything.
    #[inline]
    pub fn collect(&mut self, interface: &Interface, cycle: u64) -> bool {
        let count = interface.header().log_count().get();
        let before = self.outstanding.len();
        while self.read != count {
            let Some(entry) = self.reader.next(interface, cycle) else { break };
            self.read = self.reader.position();
            if entry.level == Severity::Error
                || (entry.level == Severity::Warning && self.outstanding.len() < OUTSTANDING_LIMIT)
            {
                self.outstanding.push_back(entry.clone());
            }
            self.recent.push_back(entry);
            self.recent.drain(..self.recent.len().saturating_sub(SHOWN));
        }
        self.outstanding.len() != before
    }

    /// Files all that has been collected as earlier. Errors count while their channel shows one.
    pub fn set_aside(&mut self, in_error: impl Fn(usize) -> bool) {
        let counts = |entry: &Entry| {
            entry.level == Severity::Warning || (entry.channel > 0 && in_error(entry.channel as usize - 1))
        };
        self.earlier = self.outstanding.drain(..).filter(counts).collect();
    }

    /// Once this run gives a command, only what follows can be expected.
    pub fn forget_earlier(&mut self) {
        self.earlier.clear();
    }

    /// Takes the next message of a channel at this level, passing follow-ups unless `id` is one.
    pub fn take(&mut self, channel: usize, level: Severity, id: u32) -> Option<Entry> {
        let fits = |entry: &Entry| {
            entry.level == level
                && [0, channel as u32 + 1].contains(&entry.channel)
                && (!is_follow_up(entry.id) || entry.id == id)
        };
        let last_earlier = self.earlier.iter().rposition(fits).filter(|&last| self.earlier[last].id == id);
        last_earlier
            .map(|last| self.earlier.remove(last))
            .or_else(|| self.outstanding.remove(self.outstanding.iter().position(fits)?))
    }

    pub fn first_warning(&self, channel: usize) -> Option<&Entry> {
        self.outstanding.iter().find(|entry| {
            entry.level == Severity::Warning && [0, channel as u32 + 1].contains(&entry.channel)
        })
    }

    /// The first error beyond the number that later steps are going to expect.
    pub fn unexpected_error(&self, expected: usize) -> Option<&Entry> {
        let errors = || {
            self.outstanding.iter().filter(|entry| entry.level == Severity::Error && !is_follow_up(entry.id))
        };
        errors().find(|entry| entry.id == 0).or_else(|| errors().nth(expected))
    }
}
