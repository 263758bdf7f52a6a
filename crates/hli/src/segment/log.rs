//! The message log: a ring that any number of readers follow without taking anything from it.
//!
//! It holds the CNC's messages and the emulator's notices, whether or not a PLC reads `mc_error`.
//! The engine never waits for a reader. Each record carries its number, by which a reader can tell
//! that the ring has overwritten it.

use std::fmt;
use std::sync::atomic::{Ordering, fence};

use super::interface::Interface;
use super::layout::LOG_CAPACITY;
use super::view::At;
use crate::types::own::HLISIM_MESSAGE;

/// The most bytes of UTF-8 in a message's text.
pub const TEXT_CAPACITY: usize = 992;

/// How serious a message is. The values are those of a record's `severity`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    /// Information, such as a hint of the emulator's.
    Notice = 1,
    /// Something is wrong, but the work goes on.
    Warning = 2,
    /// The work cannot go on.
    Error = 3,
}

impl Severity {
    /// The word that stands before a message's text.
    pub fn name(self) -> &'static str {
        match self {
            Self::Notice => "notice",
            Self::Warning => "warning",
            Self::Error => "error",
        }
    }

    /// The severity with this number. One that means nothing counts as a notice.
    fn from_code(code: u32) -> Self {
        let known = [Self::Warning, Self::Error].into_iter().find(|&severity| severity as u32 == code);
        known.unwrap_or(Self::Notice)
    }
}

/// One message of the log. The engine writes one with a borrowed text, so that it need not allocate.
#[derive(Clone, Debug)]
pub struct LogEntry<Text = String> {
    /// The cycle in which it arose.
    pub cycle: u64,
    /// The channel's number, from 1. 0 is the platform or the PLC.
    pub channel: u32,
    /// The error ID, such as 120485. 0 if the message has none.
    pub id: u32,
    /// How serious it is.
    pub severity: Severity,
    /// What has happened, in one line.
    pub text: Text,
}

impl LogEntry {
    /// The message in a copied record, whatever bytes that holds.
    fn from_record(record: &HLISIM_MESSAGE) -> Self {
        let length = TEXT_CAPACITY.min(record.length as usize);
        Self {
            cycle: record.cycle,
            channel: record.channel,
            id: record.id,
            severity: Severity::from_code(record.severity),
            text: String::from_utf8_lossy(&record.text[..length]).into_owned(),
        }
    }
}

/// As in `cycle 12, channel 1: error 120485: text`.
impl fmt::Display for LogEntry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "cycle {}", self.cycle)?;
        if self.channel > 0 {
            write!(f, ", channel {}", self.channel)?;
        }

        write!(f, ": {}", self.severity.name())?;
        if self.id != 0 {
            write!(f, " {}", self.id)?;
        }

        write!(f, ": {}", self.text)
    }
}

/// Stores `entry` as message number `count`, and counts it. `count` is the engine's private copy of
/// the header's `log_count`, because any process could overwrite the shared one.
pub fn append(interface: &Interface, count: &mut u64, entry: &LogEntry<&str>) {
    let record = live_record(interface, *count);
    record.number().set(*count);
    // Partner: the fence in `copy_record`. A reader of the old message that sees any of the writes
    // below also sees the new number, and so drops its copy.
    fence(Ordering::Release);

    record.cycle().set(entry.cycle);
    record.channel().set(entry.channel);
    record.id().set(entry.id);
    record.severity().set(entry.severity as u32);
    record.length().set(entry.text.len().min(TEXT_CAPACITY) as u32);
    record.text().write_bytes(0, entry.text.as_bytes());

    *count += 1;
    interface.header().log_count().set(*count);
}

/// One reader's position in the log. A new reader starts at the first message.
#[derive(Clone, Copy, Default)]
pub struct LogReader {
    /// The number of the message to read next.
    position: u64,
    /// How many messages were overwritten before this reader came to them.
    pub missed: u64,
}

impl LogReader {
    /// How many messages lie behind this reader, read or missed.
    pub fn position(&self) -> u64 {
        self.position
    }

    /// The next message, unless it belongs to a cycle after `last_cycle`. Such a one stays unread.
    pub fn next(&mut self, interface: &Interface, last_cycle: u64) -> Option<LogEntry> {
        let count = interface.header().log_count().get();
        let oldest_kept = count.saturating_sub(LOG_CAPACITY as u64);
        self.missed += oldest_kept.saturating_sub(self.position);

        for number in self.position.max(oldest_kept)..count {
            let Some(record) = copy_record(interface, number) else {
                self.missed += 1;
                self.position = number + 1;
                continue;
            };
            if record.cycle > last_cycle {
                self.position = number;
                return None;
            }

            self.position = number + 1;
            return Some(LogEntry::from_record(&record));
        }
        None
    }
}

/// A copy of the message with this number. `None` if a newer one has begun to overwrite it.
fn copy_record(interface: &Interface, number: u64) -> Option<HLISIM_MESSAGE> {
    let live = live_record(interface, number);
    let copy = live.read();

    // Partner: the fence in `append`. It keeps the copy above from passing the load below.
    fence(Ordering::Acquire);
    (live.number().get() == number).then_some(copy)
}

/// Where the message with this number lies in the ring.
fn live_record(interface: &Interface, number: u64) -> At<'_, HLISIM_MESSAGE> {
    let index = (number % LOG_CAPACITY as u64) as usize;
    interface.memory.at(interface.layout.log + index * size_of::<HLISIM_MESSAGE>())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::segment::layout::{Layout, SegmentShape};

    /// An interface whose log has had one message in each of the cycles 1 to `last_cycle`.
    fn log_until(last_cycle: u64) -> Interface {
        let interface = Interface::private(Layout::new(SegmentShape::default()));
        let mut count = 0;
        for cycle in 1..=last_cycle {
            let entry = LogEntry { cycle, channel: 2, id: 7, severity: Severity::Warning, text: "text" };
            append(&interface, &mut count, &entry);
        }
        interface
    }

    #[test]
    fn a_message_of_a_later_cycle_stays_unread() {
        let interface = log_until(2);
        let mut reader = LogReader::default();

        assert_eq!(reader.next(&interface, 1).unwrap().to_string(), "cycle 1, channel 2: warning 7: text");
        assert!(reader.next(&interface, 1).is_none());
        assert_eq!(reader.next(&interface, 2).unwrap().cycle, 2);
    }

    #[test]
    fn a_slow_reader_counts_what_the_ring_has_overwritten() {
        let interface = log_until(300);
        let mut reader = LogReader::default();

        assert_eq!(reader.next(&interface, u64::MAX).unwrap().cycle, 300 - 256 + 1);
        assert_eq!(reader.missed, 300 - 256);
    }
}
