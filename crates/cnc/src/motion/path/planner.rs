//! Look-ahead over a channel's queued blocks, and interpolation along the first of them.
//!
//! In each cycle the channel pushes the blocks that the feeder has prepared, calls
//! [`Planner::plan`], and then interpolates and pops blocks until the cycle's time is used up.

use std::collections::VecDeque;

use hlisim_nc::decode::Move;
use hlisim_nc::geometry::Axes;

use super::controls::{HoldRate, PathControls};
use super::dynamics::PathDynamics;
use super::queued_block::{BlockContent, QueuedBlock};
use crate::motion::ramp::{Ramp, RampProgress};

/// The most blocks that are planned ahead.
pub const LOOK_AHEAD: usize = 500;

/// The value of `stale_blocks` which says that the whole queue has to be planned anew.
const ALL_BLOCKS: usize = usize::MAX;

/// The look-ahead queue of one channel, and the state of the path on its first block.
pub struct Planner {
    /// The waiting blocks. The cycle may neither allocate nor free, so the queue never outgrows its first
    /// capacity, and blocks stay in their boxes, which the feeder frees.
    queue: VecDeque<Box<QueuedBlock>>,
    cycle_time: f64,
    /// The controls for which the queue was last planned.
    controls: PathControls,
    /// How many blocks at the back of the queue have changed since the last plan.
    stale_blocks: usize,
    /// The path speed, in mm/s.
    speed: f64,
    /// The distance covered on the first block, if that is a move.
    travelled: f64,
}

impl Planner {
    /// An empty queue, and a path at rest.
    pub fn new(cycle_time: f64) -> Self {
        Self {
            queue: VecDeque::with_capacity(LOOK_AHEAD),
            cycle_time,
            controls: PathControls::default(),
            stale_blocks: 0,
            speed: 0.0,
            travelled: 0.0,
        }
    }

    /// The path speed, in mm/s.
    #[inline]
    pub fn speed(&self) -> f64 {
        self.speed
    }

    /// The distance that the path has covered on the current move.
    #[inline]
    pub fn travelled(&self) -> f64 {
        self.travelled
    }

    /// Stops the path where it is, without braking. The axes then have to stop by themselves.
    pub fn stop_abruptly(&mut self) {
        self.speed = 0.0;
    }

    /// Whether another block can be pushed without allocating.
    #[inline]
    pub fn has_room(&self) -> bool {
        self.queue.len() < LOOK_AHEAD
    }

    /// The block whose turn it is.
    #[inline]
    pub fn front(&self) -> Option<&QueuedBlock> {
        self.queue.front().map(Box::as_ref)
    }

    /// The move that is being driven, if the first block is one.
    #[inline]
    pub fn current_move(&self) -> Option<(&Move, &PathDynamics)> {
        match &self.front()?.content {
            BlockContent::Move(motion, dynamics) => Some((motion, dynamics)),
            BlockContent::Action(_) => None,
        }
    }

    /// Takes the first block out. The path keeps its speed for the next one.
    pub fn pop(&mut self) -> Option<Box<QueuedBlock>> {
        self.travelled = 0.0;
        self.queue.pop_front()
    }

    /// Puts back an action that was popped and has to wait.
    pub fn put_back(&mut self, block: Box<QueuedBlock>) {
        self.queue.push_front(block);
    }

    /// Queues a block, and settles the corner at which it meets the path so far.
    pub fn push(&mut self, mut block: Box<QueuedBlock>) {
        self.stale_blocks += 1;

        if block.shapes_path()
            && let Some(previous) = self.queue.iter().rposition(|queued| queued.shapes_path())
        {
            block.join_to(&mut self.queue[previous], self.cycle_time);

            // The corner has changed the previous block's acceleration, so that is stale too.
            let blocks_from_previous = self.queue.len() + 1 - previous;
            self.stale_blocks = self.stale_blocks.max(blocks_from_previous);
        }

        self.queue.push_back(block);
    }

    /// Lets the path run through the wait for acknowledgements right after the current move. The
    /// channel calls this once the PLC has given them all.
    pub fn pass_answered_wait(&mut self) {
        if let Some(next) = self.queue.get_mut(1)
            && next.is_open_wait_after_motion()
        {
            next.mark_answered();
            self.stale_blocks = ALL_BLOCKS;
        }
    }

    /// Works out how fast each block may end. It does nothing if nothing has changed.
    #[inline]
    pub fn plan(&mut self, controls: PathControls) {
        let stale_blocks = if controls == self.controls { self.stale_blocks } else { ALL_BLOCKS };
        self.controls = controls;
        self.stale_blocks = 0;

        if stale_blocks != 0 {
            self.plan_backward(stale_blocks);
        }
    }

    /// The look-ahead's backward pass.
    ///
    /// Nothing is known beyond the last block, so the path must be able to stop there. From that end
    /// on, each block's exit speed gives its highest entry speed, and that is the exit speed of the
    /// block before it. A path that keeps to these speeds can always brake for what lies ahead.
    ///
    /// No forward pass is needed: the speeds are only upper bounds, and the ramp finds out in each
    /// cycle how near to them it can get.
    fn plan_backward(&mut self, stale_blocks: usize) {
        let controls = &self.controls;
        let mut next_entry_speed = 0.0;

        for (blocks_behind, block) in self.queue.iter_mut().rev().enumerate() {
            let exit_speed = if block.ends_at_rest(controls) { 0.0 } else { next_entry_speed };

            // An unchanged block with an unchanged exit speed changes nothing before it. So a new
            // block costs about one braking distance of blocks, and not the whole queue.
            if exit_speed == block.exit_speed() && blocks_behind >= stale_blocks {
                break;
            }

            block.set_exit_speed(exit_speed);
            next_entry_speed = block.highest_entry_speed(controls);
        }
    }

    /// Drives the current move for `time`, and puts the tool tip's new position into `tip`. With a
    /// `hold`, the path brakes and waits. Returns the time that is left over once the move is done.
    #[inline]
    pub fn interpolate(&mut self, time: f64, hold: Option<HoldRate>, tip: &mut Axes) -> Option<f64> {
        let block = self.queue.front()?;
        let BlockContent::Move(motion, dynamics) = &block.content else { return None };

        // A move without length takes no time, but a path that is held at rest does not pass it.
        if dynamics.length == 0.0 {
            let passes = hold.is_none() || self.speed > 0.0;
            return passes.then_some(time);
        }

        let cruise_speed =
            if hold.is_some() { 0.0 } else { block.cruise_speed(motion, dynamics, &self.controls) };
        // The plan counts on the move's own acceleration, so a feedhold may not brake more gently.
        let full_acceleration = match hold {
            Some(HoldRate::Feedhold) => dynamics.feedhold_deceleration.max(dynamics.acceleration),
            Some(HoldRate::Block) | None => dynamics.acceleration,
        };
        let ramp = Ramp {
            distance: dynamics.length - self.travelled,
            cruise_speed,
            exit_speed: block.exit_speed(),
            acceleration: block.acceleration_share() * full_acceleration,
        };

        let RampProgress { motion: advance, spare_time } = ramp.run(self.speed, time);
        self.speed = advance.speed;
        self.travelled += advance.distance;

        // The sum of many cycles has rounding errors, but a finished move must be on its target.
        let is_finished = spare_time.is_some();
        if advance.distance > 0.0 || is_finished {
            let parameter = if is_finished { 1.0 } else { self.travelled / dynamics.length };
            motion.curve.point_into(parameter, tip);
        }
        spare_time
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use hlisim_nc::config::Machine;
    use hlisim_nc::decode::{Origin, ProgramSource};
    use hlisim_nc::geometry::Curve;
    use hlisim_nc::kinematics::KinematicChain;

    use super::*;

    const CYCLE_TIME: f64 = 0.001;

    /// Moves of 10, 10, 0.8, 0.25 and 1 mm, as the positions of X at their ends.
    const TARGETS: [f64; 5] = [10.0, 20.0, 20.8, 21.05, 22.05];

    /// Their exit speeds, from the back, by v = √(e² + 2·a·L) with a = 1000 mm/s².
    ///
    /// The last move ends at rest. Its corner is not known yet, so it has only 0.2·a, and can start
    /// at √400 = 20 mm/s. Before it come √(20² + 500) = 30 and √(30² + 1600) = 50. The second move
    /// could brake from √(50² + 20000) = 150, but its feed is 60.
    const EXIT_SPEEDS: [f64; 5] = [60.0, 50.0, 30.0, 20.0, 0.0];

    /// A line along X at a feed of 60 mm/s.
    fn line(from: f64, to: f64) -> Move {
        let point = |x: f64| Axes::from_fn(3, |slot| [x, 0.0, 0.0][slot]);
        Move {
            curve: Curve::line(point(from), point(to)),
            rapid: false,
            feed: 60.0,
            exact_stop: false,
            rounding: None,
            compensation: None,
            measure: None,
            ends_block: true,
            ends_step: true,
            ignores_override: false,
            tuning: None,
        }
    }

    /// Lines from X = 0 through each of [`TARGETS`].
    fn lines() -> [Move; 5] {
        let mut position = 0.0;
        TARGETS.map(|target| line(std::mem::replace(&mut position, target), target))
    }

    /// `motion` on the built-in machine, whose axes have 1000 mm/s².
    fn block(motion: Move) -> Box<QueuedBlock> {
        let machine = Machine::built_in();
        let dynamics = PathDynamics::of(&motion, &machine.channels[0], &KinematicChain::identity(3), 0);
        let origin = Origin::top_of(Arc::new(ProgramSource::manual_block("")));
        Box::new(QueuedBlock::new(BlockContent::Move(motion, dynamics), origin, 0))
    }

    fn at_override(feed_override: f64) -> PathControls {
        PathControls { feed_override, ..PathControls::default() }
    }

    /// Queues all of `moves`, and then plans them at 100 %.
    fn planned(moves: [Move; 5]) -> Planner {
        let mut planner = Planner::new(CYCLE_TIME);
        for motion in moves {
            planner.push(block(motion));
        }
        planner.plan(at_override(1.0));
        planner
    }

    #[track_caller]
    fn assert_exit_speeds(planner: &Planner, expected: [f64; 5]) {
        let speeds: [f64; 5] = std::array::from_fn(|index| planner.queue[index].exit_speed());
        for (speed, expected_speed) in speeds.iter().zip(expected) {
            assert!((speed - expected_speed).abs() < 1e-9, "{speeds:?}");
        }
    }

    #[test]
    fn each_block_ends_as_fast_as_the_blocks_after_it_can_brake() {
        assert_exit_speeds(&planned(lines()), EXIT_SPEEDS);
    }

    #[test]
    fn planning_after_each_new_block_gives_the_same_speeds() {
        let mut planner = Planner::new(CYCLE_TIME);
        for motion in lines() {
            planner.push(block(motion));
            planner.plan(at_override(1.0));
        }

        assert_exit_speeds(&planner, EXIT_SPEEDS);
    }

    #[test]
    fn the_blocks_before_an_exact_stop_brake_for_it() {
        let mut moves = lines();
        moves[2].exact_stop = true;

        // The 0.8 mm before the stop can brake from √1600 = 40 mm/s.
        assert_exit_speeds(&planned(moves), [60.0, 40.0, 0.0, 20.0, 0.0]);
    }

    #[test]
    fn a_new_override_reaches_blocks_before_those_that_it_leaves_unchanged() {
        let mut planner = planned(lines());
        planner.plan(at_override(0.75));

        // 75 % of the feed is 45 mm/s.
        assert_exit_speeds(&planner, [45.0, 45.0, 30.0, 20.0, 0.0]);
    }
}
