//! The messages that a test has seen in the engine's log, and which of them no step has expected yet.

use std::collections::VecDeque;

use hlisim_hli::segment::Interface;
use hlisim_hli::segment::log::{LogEntry, LogReader, Severity};
use hlisim_nc::message::id::{CHANNEL_RESET, NOT_MODELLED, OWN_LIMIT, PROGRAM_NOT_FOUND, is_follow_up};

use crate::caveats::LoggedRemarks;

/// How many of the last messages the report of a failure shows.
const RECENT_LIMIT: usize = 8;

/// While this many messages are outstanding, further warnings are not kept. A warning does not end
/// the test, so a long run could otherwise fill the memory.
const OUTSTANDING_LIMIT: usize = 10_000;

/// The `channel` of a message from the platform or the PLC. Real channels count from 1 in the log.
const NO_CHANNEL: u32 = 0;

/// The `id` of a message that has none. An error without one is a fault of the PLC.
pub const NO_ID: u32 = 0;

/// Follows the log for one test. The `channel` that its methods take counts from 0.
#[derive(Default)]
pub struct MessageTracker {
    reader: LogReader,
    /// The reader's position after the last message that it gave.
    read_count: u64,
    /// The last messages of any severity.
    recent: VecDeque<LogEntry>,
    /// The errors and warnings that no step has expected yet, oldest first.
    outstanding: VecDeque<LogEntry>,
    /// What a running instance had posted before the first step. It can be expected, and fails nothing.
    earlier: Vec<LogEntry>,
    remarks: LoggedRemarks,
}

impl MessageTracker {
    /// Reads the log up to the end of `cycle`. Returns whether a message became outstanding.
    #[inline]
    pub fn read_log(&mut self, interface: &Interface, cycle: u64) -> bool {
        let log_count = interface.header().log_count().get();
        let outstanding_before = self.outstanding.len();

        while self.read_count != log_count {
            let Some(message) = self.reader.next(interface, cycle) else { break };
            self.read_count = self.reader.position();
            self.record(message);
        }
        self.outstanding.len() != outstanding_before
    }

    /// Keeps a message for the report and, if a step could expect it, as outstanding.
    fn record(&mut self, message: LogEntry) {
        self.remarks.note(&message);

        let is_outstanding = match message.severity {
            Severity::Error => true,
            Severity::Warning => self.outstanding.len() < OUTSTANDING_LIMIT,
            Severity::Notice => false,
        };
        if is_outstanding {
            self.outstanding.push_back(message.clone());
        }

        if self.recent.len() == RECENT_LIMIT {
            self.recent.pop_front();
        }
        self.recent.push_back(message);
    }

    /// Files all outstanding messages as earlier than the test. An error is kept only if its channel
    /// still shows one, because otherwise it has been reset since. Earlier caveats are not the test's.
    pub fn set_aside(&mut self, shows_error: impl Fn(usize) -> bool) {
        let still_applies = |message: &LogEntry| {
            message.severity == Severity::Warning
                || (message.channel != NO_CHANNEL && shows_error(message.channel as usize - 1))
        };
        self.earlier = self.outstanding.drain(..).filter(still_applies).collect();
        self.remarks = LoggedRemarks::default();
    }

    /// The caveats and notices of the test so far.
    pub fn remarks(&self) -> &LoggedRemarks {
        &self.remarks
    }

    /// Called when the test gives a command. From then on, only later messages can be expected.
    pub fn forget_earlier(&mut self) {
        self.earlier.clear();
    }

    /// Takes the channel's next message of this severity, which the caller compares with `expected_id`.
    ///
    /// The follow-ups 120689 and 120690 only repeat the error before them in program coordinates. They
    /// are passed over unless they are what is expected, and so is the warning of a reset, 270076.
    pub fn take_next(&mut self, channel: usize, severity: Severity, expected_id: u32) -> Option<LogEntry> {
        let is_candidate = |message: &LogEntry| {
            message.severity == severity
                && concerns(message, channel)
                && (!is_passed_over(message.id) || message.id == expected_id)
        };

        // Of the messages from before the test, only the last counts, and only if it is the expected one.
        if let Some(last) = self.earlier.iter().rposition(is_candidate)
            && self.earlier[last].id == expected_id
        {
            return Some(self.earlier.remove(last));
        }

        let next = self.outstanding.iter().position(is_candidate)?;
        self.outstanding.remove(next)
    }

    /// Takes the channel's oldest error, whatever its ID. One that tells of hlisim's limits or of a
    /// missing program is left, because a test must not pass on an error that it did not mean.
    pub fn take_controller_error(&mut self, channel: usize) {
        let not_meant = [NO_ID, NOT_MODELLED.id, OWN_LIMIT.id, PROGRAM_NOT_FOUND.id];
        let is_meant = |message: &LogEntry| {
            message.severity == Severity::Error
                && concerns(message, channel)
                && !is_follow_up(message.id)
                && !not_meant.contains(&message.id)
        };

        if let Some(oldest) = self.outstanding.iter().position(is_meant) {
            self.outstanding.remove(oldest);
        }
    }

    /// The channel's oldest outstanding warning, other than that of a reset.
    pub fn first_warning(&self, channel: usize) -> Option<&LogEntry> {
        self.outstanding
            .iter()
            .filter(|message| !is_passed_over(message.id))
            .find(|message| message.severity == Severity::Warning && concerns(message, channel))
    }

    /// The oldest outstanding error that belongs to no channel, as those of the PLC do.
    pub fn first_plc_error(&self) -> Option<&LogEntry> {
        self.outstanding_errors().find(|error| error.channel == NO_CHANNEL)
    }

    /// Whether any error is outstanding.
    pub fn has_error(&self) -> bool {
        self.outstanding_errors().next().is_some()
    }

    /// The first error beyond the `expected_count` that later steps are going to expect. No step can
    /// expect an error without an ID, so such a one comes first.
    pub fn unexpected_error(&self, expected_count: usize) -> Option<&LogEntry> {
        let without_id = self.outstanding_errors().find(|error| error.id == NO_ID);
        without_id.or_else(|| self.outstanding_errors().nth(expected_count))
    }

    /// The last messages, as the report of a failure shows them.
    pub fn recent_lines(&self) -> Vec<String> {
        self.recent.iter().map(ToString::to_string).collect()
    }

    /// Oldest first, and without the follow-ups in program coordinates.
    fn outstanding_errors(&self) -> impl Iterator<Item = &LogEntry> {
        self.outstanding
            .iter()
            .filter(|message| message.severity == Severity::Error && !is_follow_up(message.id))
    }
}

/// Whether a message with this ID tells of no fault of its own, so that no step has to expect it.
fn is_passed_over(id: u32) -> bool {
    is_follow_up(id) || id == CHANNEL_RESET.id
}

/// Whether steps in `channel` see the message. One that belongs to no channel is seen in all.
fn concerns(message: &LogEntry, channel: usize) -> bool {
    message.channel == NO_CHANNEL || message.channel == channel as u32 + 1
}
