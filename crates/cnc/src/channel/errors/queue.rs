//! A channel's messages on their way to the log and to `mc_error`, which holds one at a time.

use std::collections::VecDeque;
use std::fmt;

use hlisim_hli::At;
use hlisim_hli::cycle::Context;
use hlisim_hli::types::{HLI_ERROR_SATZ, MC_ERROR};
use hlisim_nc::decode::Origin;
use hlisim_nc::message::{Message, MessageValue, Severity, message};
use hlisim_source::Caveat;

use super::record::error_record;

/// The most messages that wait for a PLC to read them. Later ones are dropped and counted, because
/// the cycle may not allocate.
const CAPACITY: usize = 64;

/// The messages that the PLC has not been given yet.
pub struct ErrorQueue {
    /// The channel's number, counted from 1.
    channel_number: usize,
    waiting: VecDeque<HLI_ERROR_SATZ>,
    dropped: u32,
    /// The message 270070, from the first loss until the queue has room for it.
    loss_report: Option<HLI_ERROR_SATZ>,
}

impl ErrorQueue {
    /// An empty queue, with all its memory allocated.
    pub fn new(channel_number: usize) -> Self {
        Self { channel_number, waiting: VecDeque::with_capacity(CAPACITY), dropped: 0, loss_report: None }
    }

    /// How many messages have not fitted. It wraps.
    #[inline]
    pub fn dropped(&self) -> u32 {
        self.dropped
    }

    /// Logs a message, and queues it for the PLC unless it is a notice of the emulator.
    pub fn post(&mut self, context: &mut Context<'_>, message: &Message, origin: Option<&Origin>) {
        let severity = message.severity();
        let text = &message.text;
        let channel_number = self.channel_number;
        let location = fmt::from_fn(|formatter| match origin {
            Some(origin) => write!(formatter, "{}", origin.location()),
            None => write!(formatter, "channel {channel_number}"),
        });

        // A notice about a job's start, such as that of manual mode, belongs to none of its lines.
        let names_line = origin.is_some_and(|origin| severity != Severity::Notice || origin.lines_read > 0);

        let mut log = |line: fmt::Arguments<'_>| context.log(channel_number, message.id, severity, line);
        if message.is_caveat() {
            log(format_args!("{}", Caveat::line(location, text)));
        } else if names_line {
            log(format_args!("{location}: {text}"));
        } else {
            log(format_args!("{text}"));
        }

        if severity == Severity::Notice {
            return;
        }

        self.enqueue(message, origin, context.cycle);
    }

    /// Keeps a message for the PLC. If there is no room, the PLC is later told of the loss (270070).
    fn enqueue(&mut self, message: &Message, origin: Option<&Origin>, cycle: u64) {
        message.debug_assert_complete();
        if self.waiting.len() < CAPACITY {
            self.waiting.push_back(error_record(message, origin, self.channel_number, cycle));
            return;
        }

        self.dropped = self.dropped.wrapping_add(1);
        if self.loss_report.is_none() {
            let report =
                message!(MESSAGE_LOST, "the queue is full").values([MessageValue::Count(message.id)]);
            self.loss_report = Some(error_record(&report, None, self.channel_number, cycle));
        }
    }

    /// Hands the next message over if the PLC has taken the last.
    #[inline]
    pub fn deliver(&mut self, unit: At<'_, MC_ERROR>) {
        if let Some(record) = self.waiting.front()
            && !unit.semaphor_rw().get()
        {
            unit.satz_r().write(record);
            unit.semaphor_rw().set(true);
            self.waiting.pop_front();
            self.waiting.extend(self.loss_report.take());
        }
    }
}

#[cfg(test)]
mod tests {
    use hlisim_hli::segment::memory::Memory;

    use super::*;

    #[test]
    fn the_plc_learns_the_id_of_the_first_lost_message_after_all_that_were_kept() {
        let mut queue = ErrorQueue::new(1);
        for _ in 0..CAPACITY {
            queue.enqueue(&message!(MCS_NOT_ON, "kept"), None, 0);
        }
        queue.enqueue(&message!(CS_NOT_ON, "lost first"), None, 0);
        queue.enqueue(&message!(MCS_ALREADY_ON, "lost second"), None, 0);

        let memory = Memory::private(size_of::<MC_ERROR>());
        let unit = memory.at::<MC_ERROR>(0);
        for _ in 0..CAPACITY {
            queue.deliver(unit);
            unit.semaphor_rw().set(false);
        }

        assert_eq!(queue.waiting.len(), 1);
        assert_eq!(queue.waiting[0].kopf.error_id, 270_070);
        assert_eq!(queue.waiting[0].rumpf.wert_1.inhalt.data[..4], 20_824_u32.to_le_bytes());
    }
}
