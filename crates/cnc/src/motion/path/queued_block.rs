//! A prepared block in the look-ahead, with the speeds that have been planned for it.
//!
//! The feeder makes the block, the planner queues and drives it, and the channel hands it back to
//! the feeder, because the cycle may not free memory. This file has the rules for one block, and
//! the planner applies them along its queue.

use hlisim_nc::decode::{Action, Move, Origin, Phase};

use super::controls::PathControls;
use super::corner::{CornerPassage, MAX_CORNER_SHARE};
use super::dynamics::{PathDynamics, UNLIMITED_SPEED};

/// The exit speed of a block that has not been planned. It differs from every planned speed.
const UNPLANNED: f64 = -1.0;

/// What a [`QueuedBlock`] has the channel do.
#[derive(Debug)]
#[expect(clippy::large_enum_variant, reason = "blocks are boxed whole, and most are moves")]
pub enum BlockContent {
    /// Drive a move within these limits.
    Move(Move, PathDynamics),
    /// Do something else, at the point of the path that the moves before it have reached.
    Action(Action),
}

/// One move or action on its way from the feeder through the cycle and back. An NC block can give
/// several of them.
#[derive(Debug)]
pub struct QueuedBlock {
    /// The move or the action.
    pub content: BlockContent,
    /// Where it stands in the NC program.
    pub origin: Origin,
    /// The number of the job that it belongs to.
    pub job_number: u64,
    /// Whether the cycle has carried it out, and not just dropped it.
    pub executed: bool,
    /// For a wait for acknowledgements (`Action::Await`), whether the PLC has given them already.
    answered: bool,
    /// The highest speed that the corner at its start allows.
    corner_speed: f64,
    /// The highest speed at its end from which the path can still obey all that follows.
    exit_speed: f64,
    /// The share of its acceleration that the corner at its start leaves.
    acceleration_left_at_start: f64,
    /// The share of its acceleration that the corner at its end leaves.
    acceleration_left_at_end: f64,
}

impl QueuedBlock {
    /// A block that starts from rest and has no successor yet.
    pub fn new(content: BlockContent, origin: Origin, job_number: u64) -> Self {
        Self {
            content,
            origin,
            job_number,
            executed: false,
            answered: false,
            corner_speed: 0.0,
            exit_speed: UNPLANNED,
            acceleration_left_at_start: 1.0,
            // The worst corner is assumed until the next move is known. If that took acceleration
            // away later, a path that already counts on it could no longer brake in time.
            acceleration_left_at_end: 1.0 - MAX_CORNER_SHARE,
        }
    }

    /// Whether this block decides how the move before it ends: in a corner, or at rest. The path
    /// runs through other blocks as if they were not there.
    pub(super) fn shapes_path(&self) -> bool {
        match &self.content {
            BlockContent::Move(_, dynamics) => dynamics.length > 0.0,
            BlockContent::Action(action) => always_stops_path(action),
        }
    }

    /// Settles the corner between this block and `previous`, the last one that shapes the path.
    pub(super) fn join_to(&mut self, previous: &mut Self, cycle_time: f64) {
        let passage = match (&previous.content, &self.content) {
            (BlockContent::Move(first, first_dynamics), BlockContent::Move(second, second_dynamics))
                if !first.exact_stop && second.measure.is_none() =>
            {
                CornerPassage::between(first_dynamics, second_dynamics, cycle_time)
            }
            _ => CornerPassage::STOP,
        };

        self.corner_speed = passage.speed;
        self.acceleration_left_at_start = passage.acceleration_left;
        previous.acceleration_left_at_end = passage.acceleration_left;
    }

    /// Whether this is a wait for the acknowledgements after a move, at which the path plans to stop.
    #[inline]
    pub(super) fn is_open_wait_after_motion(&self) -> bool {
        matches!(self.content, BlockContent::Action(Action::Await(Phase::AfterMotion))) && !self.answered
    }

    /// Notes that the PLC has answered this wait, so that the path need not stop for it.
    pub(super) fn mark_answered(&mut self) {
        self.answered = true;
    }

    /// Whether the path must be at rest at the end of this block.
    #[inline]
    pub(super) fn ends_at_rest(&self, controls: &PathControls) -> bool {
        match &self.content {
            BlockContent::Move(motion, _) => {
                motion.exact_stop || (controls.single_block && motion.is_end_of_step())
            }
            BlockContent::Action(Action::Halt { optional: true }) if controls.optional_stop => true,
            BlockContent::Action(Action::EndOfStep) => controls.single_block,
            BlockContent::Action(Action::Await(_)) if !self.answered => true,
            BlockContent::Action(action) => always_stops_path(action),
        }
    }

    /// The highest speed at the end, as it was last planned.
    #[inline]
    pub(super) fn exit_speed(&self) -> f64 {
        self.exit_speed
    }

    /// Records the look-ahead's result for this block.
    #[inline]
    pub(super) fn set_exit_speed(&mut self, speed: f64) {
        self.exit_speed = speed;
    }

    /// The highest speed at the start from which this block can keep to its exit speed.
    ///
    /// Braking at a over the length L to the exit speed e can start from √(e² + 2·a·L). The corner
    /// at the start and the move's own cruise speed may allow less.
    #[inline]
    pub(super) fn highest_entry_speed(&self, controls: &PathControls) -> f64 {
        let exit_speed = self.exit_speed;
        match &self.content {
            BlockContent::Move(motion, dynamics) if dynamics.length > 0.0 => {
                let braking = 2.0 * dynamics.acceleration * self.acceleration_share() * dynamics.length;
                let brakable_speed = (exit_speed * exit_speed + braking).sqrt();
                brakable_speed.min(self.corner_speed).min(self.cruise_speed(motion, dynamics, controls))
            }
            _ => exit_speed,
        }
    }

    /// The share of its acceleration that the move may use. One value holds for the whole move.
    #[inline]
    pub(super) fn acceleration_share(&self) -> f64 {
        self.acceleration_left_at_start.min(self.acceleration_left_at_end)
    }

    /// The speed to hold on this block's move, which the caller has taken from its content.
    #[inline]
    pub(super) fn cruise_speed(
        &self,
        motion: &Move,
        dynamics: &PathDynamics,
        controls: &PathControls,
    ) -> f64 {
        if dynamics.moved & controls.blocked != 0 {
            return 0.0;
        }

        let override_factor = controls.override_of(motion);
        let wanted_speed = dynamics.feed * override_factor;

        // Turning needs an acceleration that grows with the square of the speed.
        let is_curved = dynamics.turning_speed < UNLIMITED_SPEED;
        let turning_speed =
            if is_curved { dynamics.turning_speed * self.acceleration_share().sqrt() } else { f64::MAX };

        wanted_speed.min(dynamics.top_speed).min(turning_speed)
    }
}

/// Whether the path comes to rest before this action, whatever the PLC and the operator do.
fn always_stops_path(action: &Action) -> bool {
    match action {
        Action::Dwell(_)
        | Action::Manual(_)
        | Action::Home(_)
        | Action::Synchronise(_)
        | Action::End
        | Action::Limits { .. }
        | Action::Superimpose(_)
        | Action::Await(Phase::BeforeMotion) => true,
        Action::Halt { optional } => !optional,
        Action::ComeToRest | Action::StopMark => true,
        Action::Announce(announcement) => announcement.waits,
        _ => action.is_error(),
    }
}
