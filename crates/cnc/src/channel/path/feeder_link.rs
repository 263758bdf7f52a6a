//! The cycle's end of the queues to the feeder: starting and aborting jobs, and the arrival of their blocks.

use std::sync::Arc;

use hlisim_hli::cycle::Context;
use hlisim_nc::decode::{Action, Feedback};
use hlisim_nc::message::{Severity, id};

use crate::channel::errors::ChannelErrors;
use crate::channel::handshakes::TextHandshake;
use crate::feeder::{AbortKind, FeederQueues, FeederRequest, JobParameter};
use crate::motion::{BlockContent, QueuedBlock};

/// How far the feeder has come with the job.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Decoding {
    /// The job has been started, and none of its blocks has arrived yet.
    Requested,
    /// Its blocks are arriving.
    Running,
    /// The job's end has arrived, or there is no job.
    Finished,
}

/// What a channel has asked of its feeder, and how far that has come.
pub struct FeederLink {
    queues: Arc<FeederQueues>,
    /// The job's number, which grows with each start and abort. Blocks of an aborted job can still
    /// arrive, and are known by their older number.
    job_number: u64,
    decoding: Decoding,
}

impl FeederLink {
    /// No job has been started.
    pub(super) fn new(queues: Arc<FeederQueues>) -> Self {
        Self { queues, job_number: 0, decoding: Decoding::Finished }
    }

    /// Whether the decoder has read the job to its end, or there is no job.
    #[inline]
    pub fn is_decoded(&self) -> bool {
        self.decoding == Decoding::Finished
    }

    /// Whether a job has been started, and the feeder has not been heard from since.
    #[inline]
    pub fn is_awaited(&self) -> bool {
        self.decoding == Decoding::Requested
    }

    /// Whether the feeder could take all that a mode command may ask of it.
    pub fn can_take_mode_command(&self) -> bool {
        self.queues.has_room_for_mode_command()
    }

    /// Has the feeder decode a job in an `HLI_IMCM_*_MODE`, from the state that `feedback` gives.
    pub fn start_job(&mut self, mode: u32, parameter: &JobParameter, feedback: &Feedback) {
        self.job_number += 1;
        self.decoding = Decoding::Requested;

        self.queues.request(FeederRequest::Start {
            job_number: self.job_number,
            mode,
            parameter: *parameter,
            feedback: *feedback,
        });
    }

    /// Lets the decoder go on after it has waited for the state of the machine.
    pub fn resume_decoder(&self, feedback: &Feedback) {
        self.queues.request(FeederRequest::Resume(*feedback));
    }

    /// Has the feeder drop the rest of the job.
    pub(super) fn abort_job(&mut self, kind: AbortKind) {
        self.job_number += 1;
        self.queues.request(FeederRequest::Abort(kind));
    }

    /// Expects no further block, however the job has ended.
    pub(super) fn close_job(&mut self) {
        self.decoding = Decoding::Finished;
    }

    /// Whether a block waits.
    #[inline]
    pub(super) fn has_block(&self) -> bool {
        self.queues.has_block()
    }

    /// The next block, which has to pass [`admit`](Self::admit).
    #[inline]
    pub(super) fn take_block(&self) -> Option<Box<QueuedBlock>> {
        self.queues.take_block()
    }

    /// Hands a block back, because the cycle may not free it.
    #[inline]
    pub(super) fn retire(&self, block: Box<QueuedBlock>) {
        self.queues.retire(block);
    }

    /// Does what is due when a block arrives. Returns whether it goes into the look-ahead.
    ///
    /// Messages, and texts that are not synchronous, are posted now, as the controller's decoder
    /// posts them ahead of the motion.
    #[inline]
    pub(super) fn admit(
        &mut self,
        block: &QueuedBlock,
        context: &mut Context<'_>,
        errors: &mut ChannelErrors,
        texts: &mut TextHandshake,
    ) -> bool {
        if block.job_number != self.job_number {
            return false;
        }
        if self.decoding == Decoding::Requested {
            self.decoding = Decoding::Running;
        }
        if errors.stops_motion() {
            return false;
        }

        match &block.content {
            BlockContent::Action(Action::Report(message)) => {
                let origin = if message.id == id::PROGRAM_NOT_FOUND.id { None } else { Some(&block.origin) };
                errors.post(context, message, origin);

                // An error keeps its place, and stops the path when the blocks before it have run.
                message.severity() == Severity::Error
            }
            BlockContent::Action(Action::Announce(text)) if !text.in_order && !text.waits => {
                texts.announce(context, text);
                false
            }
            BlockContent::Action(Action::End) => {
                self.decoding = Decoding::Finished;
                true
            }
            _ => true,
        }
    }
}
