//! What a channel remembers of its errors until the next reset.

use std::ops::RangeInclusive;

use hlisim_hli::At;
use hlisim_hli::cycle::Context;
use hlisim_hli::types::MC_ERROR;
use hlisim_nc::config::Assumptions;
use hlisim_nc::decode::Origin;
use hlisim_nc::message::{Message, ReactionClass, ReportedPoint, Severity, id};

use super::queue::ErrorQueue;

/// The errors for a programmed point or path that violates a control area: 120483 to 120486.
const PROGRAMMED_AREA_VIOLATIONS: RangeInclusive<u32> = id::POINT_PROTECTED.id..=id::PATH_OUTSIDE.id;

/// How far an error has stopped the channel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum ErrorPhase {
    /// Nothing is stopped. An error that the decoder has found ahead lets the blocks before it run.
    Running,
    /// The path and manual motion brake, and nothing further starts.
    Braking,
    /// The channel rests in its error state.
    Standing,
}

/// A channel's outgoing messages, and the error state that they have put it in.
pub struct ChannelErrors {
    queue: ErrorQueue,
    phase: ErrorPhase,
    /// Whether an error has been posted. Earlier blocks may still be running.
    is_detected: bool,
    /// Whether a message has set `area_mon_violation_detected_r`.
    flags_area_violation: bool,
    /// Where the first message about a violated area has found the violation.
    violation: Option<ReportedPoint>,
    /// The assumption `flag-in-automatic`: the [`PROGRAMMED_AREA_VIOLATIONS`] set the flag too.
    flags_programmed_violations: bool,
}

impl ChannelErrors {
    /// A channel without errors. `channel_number` counts from 1.
    pub fn new(channel_number: usize, assumptions: &Assumptions) -> Self {
        Self {
            queue: ErrorQueue::new(channel_number),
            phase: ErrorPhase::Running,
            is_detected: false,
            flags_area_violation: false,
            violation: None,
            flags_programmed_violations: assumptions.flag_in_automatic,
        }
    }

    /// Whether an error has been posted. Earlier blocks may still be running.
    #[inline]
    pub fn is_detected(&self) -> bool {
        self.is_detected
    }

    /// Whether an error forbids motion: the channel brakes, or stands already.
    #[inline]
    pub fn stops_motion(&self) -> bool {
        self.phase != ErrorPhase::Running
    }

    /// Whether an error forbids motion, and the axes do not rest yet.
    #[inline]
    pub fn is_braking(&self) -> bool {
        self.phase == ErrorPhase::Braking
    }

    /// Whether the channel rests in its error state.
    #[inline]
    pub fn is_standing(&self) -> bool {
        self.phase == ErrorPhase::Standing
    }

    /// Whether a message has set `area_mon_violation_detected_r`.
    #[inline]
    pub fn flags_area_violation(&self) -> bool {
        self.flags_area_violation
    }

    /// Where the first message about a violated area has found the violation.
    #[inline]
    pub fn violation(&self) -> Option<&ReportedPoint> {
        self.violation.as_ref()
    }

    /// How many messages have not fitted the queue before `mc_error`.
    #[inline]
    pub fn dropped_messages(&self) -> u32 {
        self.queue.dropped()
    }

    /// Posts a message and notes it, but stops nothing. That suits the decoder's messages, which
    /// arrive before the path has reached their block.
    pub fn post(&mut self, context: &mut Context<'_>, message: &Message, origin: Option<&Origin>) {
        self.queue.post(context, message, origin);

        if message.severity() == Severity::Error && !only_drops_command(message) {
            self.is_detected = true;
        }

        if PROGRAMMED_AREA_VIOLATIONS.contains(&message.id) {
            self.flags_area_violation |= self.flags_programmed_violations;
            self.violation = self.violation.or(message.point);
        } else if [id::MANUAL_START_OUTSIDE.id, id::MANUAL_START_PROTECTED.id].contains(&message.id) {
            self.flags_area_violation = true;
            self.violation = self.violation.or(message.point);
        }
    }

    /// Posts a message of the cycle itself, and stops motion if its class asks for that.
    pub fn raise(&mut self, context: &mut Context<'_>, message: &Message, origin: Option<&Origin>) {
        self.post(context, message, origin);
        if message.reaction.stops_motion() || message.id == id::WATCHDOG.id {
            self.stop_motion();
        }
    }

    /// Forbids motion until the next reset.
    pub fn stop_motion(&mut self) {
        if self.phase == ErrorPhase::Running {
            self.phase = ErrorPhase::Braking;
        }
    }

    /// Notes that all axes have come to rest.
    pub fn mark_standing(&mut self) {
        self.phase = ErrorPhase::Standing;
    }

    /// Forgets all errors. Messages that the PLC has not read yet stay in the queue.
    pub fn reset(&mut self) {
        self.phase = ErrorPhase::Running;
        self.is_detected = false;
        self.flags_area_violation = false;
        self.violation = None;
    }

    /// Hands the next message to the PLC if it has taken the last.
    #[inline]
    pub fn deliver(&mut self, unit: At<'_, MC_ERROR>) {
        self.queue.deliver(unit);
    }
}

/// Whether the channel carries on after this error. The watchdog's error has the class `DropCommand`
/// too, but stops the channel.
fn only_drops_command(message: &Message) -> bool {
    message.reaction == ReactionClass::DropCommand && message.id != id::WATCHDOG.id
}
