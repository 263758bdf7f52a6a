//! Decoding and preparation for one channel, ahead of the cycle and behind bounded queues.
//!
//! The feeder allocates, reads files and may loop for ever, so the real-time clock gives it a
//! thread of its own. The cycle may not free memory either, so it sends each block back here when
//! it is done with it.
//!
//! ```text
//!          ◄── requests: start, resume, abort ──
//! feeder   ─── ready blocks ───────────────────►   cycle
//!          ◄── spent blocks ────────────────────
//! ```

use std::collections::VecDeque;
use std::sync::Arc;

use arrayvec::ArrayString;
use crossbeam::queue::ArrayQueue;
use hlisim_hli::constants::{HLI_IMCM_AUTOMATIC_MODE, HLI_IMCM_MANUAL_MODE, HLI_IMCM_REFERENCE_MODE};
use hlisim_hli::segment::Interface;
use hlisim_nc::config::{Assumptions, ChannelConfig};
use hlisim_nc::decode::{
    Action, AxisMask, Feedback, Move, Origin, ProgramLibrary, ProgramSource, Progress, Sink, ToolInManualMode,
};
use hlisim_nc::kinematics::KinematicChain;
use hlisim_nc::message::{Message, message};
use hlisim_nc::monitor::Areas;
use hlisim_nc::prepare::Preparer;

use crate::motion::{BlockContent, LOOK_AHEAD, PathDynamics, QueuedBlock};

/// The most blocks that the feeder has sent and not got back: a full look-ahead, and a few that
/// wait in the queues.
const IN_FLIGHT_LIMIT: usize = LOOK_AHEAD + 16;

/// The most requests that wait for the feeder.
const REQUEST_CAPACITY: usize = 8;

/// The room that a mode command must find among the requests. It can abort one job and start
/// another, and the new job can ask to be resumed.
const ROOM_FOR_MODE_COMMAND: usize = 4;

/// The program that homes the axes if the mode command gives no NC text.
const HOMING_PROGRAM: &str = "rpf.nc";

/// The parameter of a mode command: a program's name or NC text. Each of its 299 characters of
/// Windows-1252 takes up to three bytes in UTF-8.
pub type JobParameter = ArrayString<900>;

/// What the cycle asks of its feeder. A job is a program or a manual block, from its start to its end.
#[expect(clippy::large_enum_variant, reason = "the cycle sends these, and may not allocate")]
pub enum FeederRequest {
    /// Starts a job in an `HLI_IMCM_*_MODE`. All its blocks will carry `job_number`.
    Start { job_number: u64, mode: u32, parameter: JobParameter, feedback: Feedback },
    /// Lets the decoder go on after it has waited for the state of the machine.
    Resume(Feedback),
    /// Drops the rest of the job.
    Abort(AbortKind),
}

/// How a job is ended before its time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AbortKind {
    /// With a reset of the channel.
    Reset,
    /// Without one: the control areas stay on.
    LeaveManualMode,
}

/// The queues between a channel's cycle and its feeder. The public methods are the cycle's side.
pub struct FeederQueues {
    requests: ArrayQueue<FeederRequest>,
    ready: ArrayQueue<Box<QueuedBlock>>,
    spent: ArrayQueue<Box<QueuedBlock>>,
}

impl FeederQueues {
    /// Empty queues, with all their memory allocated.
    pub fn new() -> Self {
        Self {
            requests: ArrayQueue::new(REQUEST_CAPACITY),
            ready: ArrayQueue::new(IN_FLIGHT_LIMIT),
            spent: ArrayQueue::new(IN_FLIGHT_LIMIT),
        }
    }

    /// Whether all the requests that a mode command can lead to would fit.
    pub fn has_room_for_mode_command(&self) -> bool {
        self.requests.len() + ROOM_FOR_MODE_COMMAND <= REQUEST_CAPACITY
    }

    /// Sends a request to the feeder.
    pub fn request(&self, request: FeederRequest) {
        let is_sent = self.requests.push(request).is_ok();
        debug_assert!(is_sent, "mode commands wait until there is room");
    }

    /// Whether a block is ready. This is cheaper than a `take_block` that finds none.
    #[inline]
    pub fn has_block(&self) -> bool {
        !self.ready.is_empty()
    }

    /// The next prepared block.
    #[inline]
    pub fn take_block(&self) -> Option<Box<QueuedBlock>> {
        self.ready.pop()
    }

    /// Hands a block back, to be freed.
    pub fn retire(&self, block: Box<QueuedBlock>) {
        let is_sent = self.spent.push(block).is_ok();
        debug_assert!(is_sent, "there is room for all blocks in flight");
    }
}

/// Turns the moves and actions that preparation gives into blocks for the look-ahead.
struct BlockBuilder {
    config: Arc<ChannelConfig>,
    /// The blocks that are not yet sent. One line can give more than there is room for.
    backlog: VecDeque<Box<QueuedBlock>>,
    /// How many blocks are sent and not yet back.
    in_flight: usize,
    /// The number of the current job, which each of its blocks carries.
    job_number: u64,
    /// The kinematics and tool offsets at the end of the backlog.
    kinematic_chain: KinematicChain,
    /// The axes that are released for manual motion on top of the path (G201) at the end of the backlog.
    /// They leave the path only a share of their dynamics.
    g201_axes: AxisMask,
}

impl Sink for BlockBuilder {
    fn motion(&mut self, motion: &Move, origin: &Origin) {
        let dynamics = PathDynamics::of(motion, &self.config, &self.kinematic_chain, self.g201_axes);
        let block =
            QueuedBlock::new(BlockContent::Move(motion.clone(), dynamics), origin.clone(), self.job_number);
        self.backlog.push_back(Box::new(block));
    }

    fn action(&mut self, action: Action, origin: &Origin) {
        match &action {
            Action::Transforms(transforms) => self.kinematic_chain = transforms.kinematic_chain,
            Action::Superimpose(axes) => self.g201_axes = *axes,
            _ => {}
        }

        let block = QueuedBlock::new(BlockContent::Action(action), origin.clone(), self.job_number);
        self.backlog.push_back(Box::new(block));
    }

    fn wants_more(&self) -> bool {
        self.in_flight + self.backlog.len() < IN_FLIGHT_LIMIT
    }
}

/// Keeps one channel's look-ahead filled.
pub struct Feeder {
    queues: Arc<FeederQueues>,
    library: Arc<ProgramLibrary>,
    preparer: Preparer,
    builder: BlockBuilder,
    /// The control areas as the cycle has them. Preparation runs ahead, and may have applied
    /// commands that an aborted job never reached, so each job starts from these.
    committed_areas: Areas,
    /// The assumption `manual-keeps-tool`.
    tool_in_manual_mode: ToolInManualMode,
    /// Whether a reset has come since the last job started. It leaves manual mode no tool to keep.
    is_reset: bool,
}

impl Feeder {
    /// A feeder without a job, at the other end of `queues`.
    pub fn new(
        config: &Arc<ChannelConfig>,
        assumptions: &Assumptions,
        interface: &Arc<Interface>,
        queues: Arc<FeederQueues>,
        library: Arc<ProgramLibrary>,
    ) -> Self {
        let builder = BlockBuilder {
            config: config.clone(),
            backlog: VecDeque::new(),
            in_flight: 0,
            job_number: 0,
            kinematic_chain: KinematicChain::identity(config.axes.len()),
            g201_axes: 0,
        };
        let preparer = Preparer::new(config.clone(), interface.clone());
        let tool_in_manual_mode =
            if assumptions.manual_keeps_tool { ToolInManualMode::Kept } else { ToolInManualMode::Dropped };

        Self {
            queues,
            library,
            preparer,
            builder,
            committed_areas: Areas::default(),
            tool_in_manual_mode,
            is_reset: false,
        }
    }

    /// Serves the cycle's requests, and decodes about `line_budget` lines. Returns whether it could
    /// go on at once.
    #[inline]
    pub fn pump(&mut self, line_budget: u64) -> bool {
        // Here and below, `is_empty` comes first because it is cheaper than a `pop` that finds nothing.
        while !self.queues.requests.is_empty()
            && let Some(request) = self.queues.requests.pop()
        {
            // The cycle retires a job's blocks before it asks for the next job. Taking them back
            // first brings the committed areas up to date for that job.
            self.reclaim_blocks();
            self.serve(&request);
        }
        self.reclaim_blocks();

        if self.can_decode() {
            self.preparer.run(&mut self.builder, line_budget);
        }
        self.send_blocks();
        self.can_decode()
    }

    /// Whether the decoder has a job that it can go on with, and there is room for more blocks.
    #[inline]
    fn can_decode(&self) -> bool {
        self.preparer.progress() == Progress::Running && self.builder.wants_more()
    }

    /// Passes blocks from the backlog to the cycle, as far as [`IN_FLIGHT_LIMIT`] allows.
    #[inline]
    fn send_blocks(&mut self) {
        while self.builder.in_flight < IN_FLIGHT_LIMIT
            && let Some(block) = self.builder.backlog.pop_front()
        {
            if self.queues.ready.push(block).is_ok() {
                self.builder.in_flight += 1;
            }
        }
    }

    /// Frees the blocks that have come back, and notes the area commands that the cycle carried out.
    #[inline]
    fn reclaim_blocks(&mut self) {
        while !self.queues.spent.is_empty()
            && let Some(block) = self.queues.spent.pop()
        {
            self.builder.in_flight -= 1;
            if block.executed
                && let BlockContent::Action(Action::Area(command)) = &block.content
            {
                self.committed_areas.apply(command, self.builder.config.axes.len());
            }
        }
    }

    fn serve(&mut self, request: &FeederRequest) {
        match request {
            FeederRequest::Start { job_number, mode, parameter, feedback } => {
                self.builder.job_number = *job_number;
                self.start_job(*mode, parameter.trim(), feedback);
            }
            FeederRequest::Resume(feedback) => self.preparer.resume(feedback),
            FeederRequest::Abort(kind) => self.abort_job(*kind),
        }
    }

    /// Starts decoding a job. If its program is not found, the error becomes the job's only block.
    fn start_job(&mut self, mode: u32, parameter: &str, feedback: &Feedback) {
        self.builder.g201_axes = 0;
        self.preparer.areas().clone_from(&self.committed_areas);

        if mode == HLI_IMCM_MANUAL_MODE && !self.is_reset {
            self.preparer.decoder.announce_manual_mode(self.tool_in_manual_mode);
        }
        self.is_reset = false;

        match self.source_of_job(mode, parameter) {
            Ok(source) => self.preparer.start(source, feedback, &mut self.builder),
            Err(error) => {
                let nowhere = Origin::top_of(Arc::new(ProgramSource::manual_block("")));
                self.builder.action(Action::Report(error), &nowhere);
            }
        }
    }

    /// Drops what is left of the job. A reset also resets the decoder and switches the areas off.
    fn abort_job(&mut self, kind: AbortKind) {
        self.preparer.decoder.abort();
        self.builder.backlog.clear();
        if kind == AbortKind::Reset {
            self.preparer.decoder.reset();
            self.committed_areas.deactivate_all();
            self.is_reset = true;
        }
    }

    /// The NC text that a mode command stands for, or the error that its program is not found (20368).
    fn source_of_job(&self, mode: u32, parameter: &str) -> Result<Arc<ProgramSource>, Box<Message>> {
        match (mode, parameter) {
            (HLI_IMCM_AUTOMATIC_MODE, "") => {
                Err(Box::new(message!(PROGRAM_NOT_FOUND, "the mode command names no program")))
            }
            (HLI_IMCM_AUTOMATIC_MODE, name) => self.open_program(name),
            (HLI_IMCM_REFERENCE_MODE, "") => self.open_program(HOMING_PROGRAM),
            (HLI_IMCM_MANUAL_MODE, "") => Ok(Arc::new(ProgramSource::manual_block("G200"))),
            (_, text) => Ok(self.library.open_manual_block(text)),
        }
    }

    fn open_program(&self, name: &str) -> Result<Arc<ProgramSource>, Box<Message>> {
        let program = self.library.open(name, &self.builder.config.folders.main_programs);
        program.map_err(|cause| Box::new(message!(PROGRAM_NOT_FOUND, "{cause}")))
    }
}
