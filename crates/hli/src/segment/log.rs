//! The message log: a ring that any number of readers follow without taking anything from it.

use std::sync::atomic::{Ordering, fence};

use super::Interface;
use super::layout::LOG_CAPACITY;
use crate::At;
use crate::types::own::HLISIM_MESSAGE;

pub const TEXT_CAPACITY: usize = 992;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Notice = 1,
    Warning = 2,
    Error = 3,
}

impl Severity {
    pub fn name(self) -> &'static str {
        match self {
            Self::Notice => "notice",
            Self::Warning => "warning",
            Self::Error => "error",
        }
    }
}

#[derive(Clone, Debug)]
pub struct Entry<Text = String> {
    pub cycle: u64,
    /// Counts from 1; 0 is the platform or the PLC.
    pub channel: u32,
    /// 0 if the message has no ID.
    pub id: u32,
    pub level: Severity,
    pub text: Text,
}

impl std::fmt::Display for Entry {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "cycle {}", self.cycle)?;
        if self.channel > 0 {
            write!(f, ", channel {}", self.channel)?;
        }
        match self.id {
            0 => write!(f, ": {}: {}", self.level.name(), self.text),
            id => write!(f, ": {} {id}: {}", self.level.name(), self.text),
        }
    }
}

fn record(interface: &Interface, number: u64) -> At<'_, HLISIM_MESSAGE> {
    let index = (number % LOG_CAPACITY as u64) as usize;
    interface.memory.at(interface.layout.log + index * size_of::<HLISIM_MESSAGE>())
}

/// Engine: stores message number `count` and counts it.
pub fn append(interface: &Interface, count: &mut u64, entry: &Entry<&str>) {
    let record = record(interface, *count);
    record.number().set(*count);
    fence(Ordering::Release);
    record.cycle().set(entry.cycle);
    record.channel().set(entry.channel);
    record.id().set(entry.id);
    record.severity().set(entry.level as u32);
    record.length().set(entry.text.len().min(TEXT_CAPACITY) as u32);
    record.text().write_bytes(0, entry.text.as_bytes());
    *count += 1;
    interface.header().log_count().set(*count);
}

/// A reader's place in the log.
#[derive(Clone, Copy, Default)]
pub struct Reader {
    next: u64,
    /// Messages that were overwritten before this reader came to them.
    pub missed: u64,
}

impl Reader {
    /// How many messages lie behind this reader.
    pub fn position(&self) -> u64 {
        self.next
    }

    /// The next message, unless it belongs to a cycle after `until`.
    pub fn next(&mut self, interface: &Interface, until: u64) -> Option<Entry> {
        let count = interface.header().log_count().get();
        let oldest = count.saturating_sub(LOG_CAPACITY as u64);
        self.missed += oldest.saturating_sub(self.next);
        for number in self.next.max(oldest)..count {
            let live = record(interface, number);
            let copy = live.read();
            fence(Ordering::Acquire);
            let intact = live.number().get() == number;
            if intact && copy.cycle > until {
                self.next = number;
                return None;
            }
            self.next = number + 1;
            if !intact {
                self.missed += 1;
                continue;
            }
            let text = &copy.text[..TEXT_CAPACITY.min(copy.length as usize)];
            let level = match copy.severity {
                3 => Severity::Error,
                2 => Severity::Warning,
                _ => Severity::Notice,
            };
            let text = String::from_utf8_lossy(text).into_owned();
            return Some(Entry { cycle: copy.cycle, channel: copy.channel, id: copy.id, level, text });
        }
        None
    }
}
