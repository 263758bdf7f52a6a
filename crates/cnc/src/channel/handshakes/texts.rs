//! The texts of `#MSG` on their way to the log and through `msg_mc_control`, which holds one at a time.

use std::collections::VecDeque;

use hlisim_hli::At;
use hlisim_hli::cycle::Context;
use hlisim_hli::types::{HIGH_LEVEL_INTERFACE_CH, HLI_MSG_SENDUNG, STRING};
use hlisim_nc::decode::ProgramMessage;
use hlisim_nc::message::Severity;
use zerocopy::FromZeros;

use crate::motion::LOOK_AHEAD;

/// This many unread texts stall the channel.
const UNREAD_LIMIT: usize = 10;

/// The texts that the PLC has not been given yet.
pub struct TextHandshake {
    /// The channel's number, counted from 1.
    channel_number: usize,
    queue: VecDeque<HLI_MSG_SENDUNG>,
}

impl TextHandshake {
    /// It has room for the texts that the look-ahead can still hold when the channel stalls.
    pub fn new(channel_number: usize) -> Self {
        Self { channel_number, queue: VecDeque::with_capacity(LOOK_AHEAD + UNREAD_LIMIT) }
    }

    /// Logs a text, and queues it if it is meant for the PLC.
    pub fn announce(&mut self, context: &mut Context<'_>, announcement: &ProgramMessage) {
        let text = &announcement.text;
        context.log(self.channel_number, 0, Severity::Notice, format_args!("#MSG: {text}"));

        // The cycle may not allocate, so the queue must not grow.
        if let Some(typ) = announcement.plc_type
            && self.queue.len() < self.queue.capacity()
        {
            self.queue.push_back(HLI_MSG_SENDUNG {
                typ,
                inhalt: STRING::new(text),
                ..FromZeros::new_zeroed()
            });
        }
    }

    /// Hands the next text over if the PLC has taken the last. If no PLC listens, all are dropped.
    #[inline]
    pub fn serve(&mut self, hli: At<'_, HIGH_LEVEL_INTERFACE_CH>, plc_present: bool) {
        let Some(text) = self.queue.front() else {
            return;
        };

        let unit = hli.msg_mc_control();
        if !plc_present || !unit.enable_w().get() {
            self.clear();
        } else if !unit.request_semaphor_rw().get() {
            unit.request_r().write(text);
            unit.request_semaphor_rw().set(true);
            self.queue.pop_front();
        }
    }

    /// Whether so many texts wait that the channel has to stall.
    #[inline]
    pub fn are_backed_up(&self) -> bool {
        self.queue.len() >= UNREAD_LIMIT
    }

    /// Whether a PLC that listens has taken every text.
    pub fn are_read(&self, hli: At<'_, HIGH_LEVEL_INTERFACE_CH>, plc_present: bool) -> bool {
        let unit = hli.msg_mc_control();
        let is_last_unread = plc_present && unit.enable_w().get() && unit.request_semaphor_rw().get();
        self.queue.is_empty() && !is_last_unread
    }

    /// Drops the texts that wait.
    pub fn clear(&mut self) {
        self.queue.clear();
    }
}
