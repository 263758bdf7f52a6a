//! A job's blocks in the cycle: from the feeder into the look-ahead, along the path, and back.
//!
//! A block here is a [`QueuedBlock`]: one move or action, of which an NC block can give several.
//! Moves are driven here. Actions concern the other parts of the channel, so `actions.rs` carries
//! those out.

use std::sync::Arc;

use hlisim_hli::cycle::Context;
use hlisim_nc::decode::{Action, AxisMask, Move, Origin};
use hlisim_nc::geometry::Axes;

use super::feeder_link::FeederLink;
use super::wait::{OperatorStop, PathWait};
use crate::channel::errors::ChannelErrors;
use crate::channel::handshakes::TextHandshake;
use crate::channel::inputs::ChannelInputs;
use crate::feeder::{AbortKind, FeederQueues};
use crate::motion::{BlockContent, HoldRate, PathDynamics, Planner, QueuedBlock};

/// A dwell with this little time left is over. Rounding errors would otherwise add a cycle to it.
const DWELL_TOLERANCE: f64 = 1e-12;

/// The look-ahead of a channel, and where the path stands in it.
pub struct PathExecution {
    feeder: FeederLink,
    planner: Planner,
    /// The block that was finished last. It stays here so that the PLC can still be shown it.
    last_block: Option<Box<QueuedBlock>>,
    /// Where the action stands that has been taken out to be carried out.
    action_origin: Option<Origin>,
    wait: PathWait,
}

impl PathExecution {
    /// A path without a job.
    pub fn new(feeder: Arc<FeederQueues>, cycle_time: f64) -> Self {
        Self {
            feeder: FeederLink::new(feeder),
            planner: Planner::new(cycle_time),
            last_block: None,
            action_origin: None,
            wait: PathWait::Nothing,
        }
    }

    /// The speed along the path.
    #[inline]
    pub fn speed(&self) -> f64 {
        self.planner.speed()
    }

    /// The distance covered of the current move.
    #[inline]
    pub fn travelled(&self) -> f64 {
        self.planner.travelled()
    }

    /// The block at the front of the look-ahead.
    #[inline]
    pub fn current_block(&self) -> Option<&QueuedBlock> {
        self.planner.front()
    }

    /// The move at the front of the look-ahead, if that block is one.
    #[inline]
    pub fn current_move(&self) -> Option<(&Move, &PathDynamics)> {
        self.planner.current_move()
    }

    /// The current move, unless the path still waits after the one before it.
    #[inline]
    pub fn begun_move(&self) -> Option<(&Move, &PathDynamics)> {
        if self.wait.follows_move() { None } else { self.current_move() }
    }

    /// The move after which the path waits in an exact stop or a single block.
    #[inline]
    pub fn ended_move(&self) -> Option<(&Move, &PathDynamics)> {
        match &self.last_block.as_deref()?.content {
            BlockContent::Move(motion, dynamics) if self.wait.follows_move() => Some((motion, dynamics)),
            _ => None,
        }
    }

    /// Where the path stands in the NC program.
    pub fn current_origin(&self) -> Option<&Origin> {
        self.action_origin.as_ref().or_else(|| Some(&self.shown_block()?.origin))
    }

    /// The block that the PLC is shown. While the path waits after a move, that is the move.
    #[inline]
    pub fn shown_block(&self) -> Option<&QueuedBlock> {
        let begun_block = if self.wait.follows_move() { None } else { self.current_block() };
        begun_block.or(self.last_block.as_deref())
    }

    /// Whether there is no block to run and nothing to wait for.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.current_block().is_none() && !self.is_waiting()
    }

    /// The axes that are being homed (G74).
    #[inline]
    pub fn homing_axes(&self) -> AxisMask {
        match (self.wait, self.current_block().map(|block| &block.content)) {
            (PathWait::Homing, Some(&BlockContent::Action(Action::Home(axes)))) => axes,
            _ => 0,
        }
    }

    /// What the path waits for.
    #[inline]
    pub fn wait(&self) -> PathWait {
        self.wait
    }

    /// Whether it waits for anything.
    #[inline]
    pub fn is_waiting(&self) -> bool {
        !matches!(self.wait, PathWait::Nothing)
    }

    /// Says what the current action waits for.
    pub fn wait_for(&mut self, wait: PathWait) {
        self.wait = wait;
    }

    /// The feeder, which decodes the job.
    #[inline]
    pub fn feeder(&self) -> &FeederLink {
        &self.feeder
    }

    /// The same, to start a job.
    pub fn feeder_mut(&mut self) -> &mut FeederLink {
        &mut self.feeder
    }

    /// Drops the look-ahead, and has the feeder drop the rest of the job. The path must be at rest.
    pub fn abort_job(&mut self, kind: AbortKind) {
        while let Some(block) = self.planner.pop() {
            self.feeder.retire(block);
        }
        self.feeder.abort_job(kind);
    }

    /// Returns to the state without a job, however the job has ended.
    pub fn close_job(&mut self) {
        self.wait = PathWait::Nothing;
        self.feeder.close_job();
    }

    /// Ends interpolation within this cycle. The axes must stop by themselves.
    pub fn stop_abruptly(&mut self) {
        self.planner.stop_abruptly();
        self.wait = PathWait::Nothing;
    }

    /// Moves blocks from the feeder into the look-ahead, while there is room.
    #[inline]
    pub fn take_blocks(
        &mut self,
        context: &mut Context<'_>,
        errors: &mut ChannelErrors,
        texts: &mut TextHandshake,
    ) {
        while self.feeder.has_block()
            && self.planner.has_room()
            && !texts.are_backed_up()
            && let Some(block) = self.feeder.take_block()
        {
            if self.feeder.admit(&block, context, errors, texts) {
                self.planner.push(block);
            } else {
                self.feeder.retire(block);
            }
        }
    }

    /// Lets the path run on after the current move, because the PLC has acknowledged its functions.
    #[inline]
    pub fn skip_wait_for_acknowledgement(&mut self) {
        if self.current_move().is_some() {
            self.planner.pass_answered_wait();
        }
    }

    /// Brings the planned speeds up to date with new blocks and with the inputs.
    #[inline]
    pub fn plan(&mut self, inputs: &ChannelInputs) {
        self.planner.plan(inputs.path_controls());
    }

    /// Brings the wait up to date. Returns whether the current block may run.
    #[inline]
    pub fn update_wait(&mut self, inputs: &ChannelInputs, is_settled: bool) -> bool {
        if inputs.units().continue_motion.fell() {
            self.wait.note_continue();
        }
        if is_settled {
            self.wait.note_settled();
        }
        !self.wait.follows_move()
    }

    /// Drives the current move for `time`, and puts the position into `path_point`. With `hold` it
    /// brakes. If the move reaches its end, returns the time that is left over.
    #[inline]
    pub fn interpolate(&mut self, time: f64, hold: Option<HoldRate>, path_point: &mut Axes) -> Option<f64> {
        self.planner.interpolate(time, hold, path_point)
    }

    /// Takes the current move out of the look-ahead, and begins the wait that follows it, if any.
    pub fn finish_move(&mut self, inputs: &ChannelInputs) {
        let Some(block) = self.planner.pop() else {
            return;
        };

        // If `single_block` has come too late to brake, the path stops after a later block.
        if let BlockContent::Move(motion, _) = &block.content
            && self.speed() == 0.0
        {
            self.wait = if inputs.units().single_block.value() && motion.is_end_of_step() {
                PathWait::for_operator(OperatorStop::SingleBlock)
            } else if motion.exact_stop {
                PathWait::ExactStop
            } else {
                PathWait::Nothing
            };
        }
        self.finish(block);
    }

    /// Takes the current block out to be carried out. It must come back through
    /// [`finish_action`](Self::finish_action) or [`postpone_action`](Self::postpone_action).
    pub fn take_action(&mut self) -> Option<Box<QueuedBlock>> {
        let block = self.planner.pop()?;

        // The copy only counts references. It goes before the block does, so it frees nothing either.
        self.action_origin = Some(block.origin.clone());
        Some(block)
    }

    /// Puts back an action that has to wait.
    pub fn postpone_action(&mut self, block: Box<QueuedBlock>) {
        self.action_origin = None;
        self.planner.put_back(block);
    }

    /// Takes back an action that is done, and ends its wait.
    pub fn finish_action(&mut self, block: Box<QueuedBlock>) {
        self.action_origin = None;
        self.wait = PathWait::Nothing;
        self.finish(block);
    }

    /// Marks a block as carried out and keeps it for display. The one kept before goes back to the feeder.
    fn finish(&mut self, mut block: Box<QueuedBlock>) {
        block.executed = true;

        // The feeder learns from the block that an area command has been carried out, and has to
        // know that before the next job starts. So that one is not kept.
        if matches!(block.content, BlockContent::Action(Action::Area(_))) {
            self.feeder.retire(block);
        } else if let Some(older) = self.last_block.replace(block) {
            self.feeder.retire(older);
        }
    }

    /// Spends `time_left` of this cycle on a dwell (G04) of `seconds`, which runs out `speed_factor`
    /// times as fast as time. Returns whether it is over.
    pub fn dwell(&mut self, seconds: f64, speed_factor: f64, time_left: &mut f64) -> bool {
        let to_wait = match self.wait {
            PathWait::Dwell { seconds_left } => seconds_left,
            _ => seconds,
        };
        self.wait = PathWait::Dwell { seconds_left: to_wait - *time_left * speed_factor };
        if speed_factor == 0.0 {
            return false;
        }

        *time_left -= to_wait / speed_factor;
        *time_left >= -DWELL_TOLERANCE
    }
}
