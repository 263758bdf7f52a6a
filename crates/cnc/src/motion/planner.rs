//! Look-ahead over the prepared blocks, and interpolation along the first of them.
//!
//! A kink between two moves changes axis speeds at a stroke. That takes a share of each axis's
//! acceleration, which the moves on both sides then go without. So no axis exceeds its limit in
//! any cycle. Where the share would be too large, the path stops at the corner.

use std::collections::VecDeque;

use super::PathDynamics;
use super::ramp::Ramp;
use hlisim_nc::decode::{Action, AxisMask, Move, Origin, Phase};
use hlisim_nc::geometry::Axes;

/// The most entries that are planned ahead.
pub const LOOK_AHEAD: usize = 500;

/// The largest share of an axis's acceleration that a kink may take.
const KINK_SHARE: f64 = 0.8;

#[derive(Debug)]
#[expect(clippy::large_enum_variant, reason = "entries are boxed whole, and most are moves")]
pub enum Item {
    Move(Move, PathDynamics),
    Action(Action),
}

/// A prepared block on its way from the feeder through the cycle and back.
#[derive(Debug)]
pub struct Entry {
    pub item: Item,
    pub origin: Origin,
    /// The job that it belongs to.
    pub epoch: u64,
    /// Whether the cycle carried it out.
    pub executed: bool,
    /// For an `Await`, whether the PLC has answered already.
    answered: bool,
    /// The highest speeds at its start, by the kink there, and at its end, by all that follows.
    entry_speed: f64,
    exit_speed: f64,
    /// The shares of its acceleration that the kinks at its two ends leave.
    left: [f64; 2],
}

impl Entry {
    pub fn new(item: Item, origin: Origin, epoch: u64) -> Self {
        // Until its successor is known, a move is planned as if the worst kink followed.
        Self {
            item,
            origin,
            epoch,
            executed: false,
            answered: false,
            entry_speed: 0.0,
            exit_speed: -1.0,
            left: [1.0, 1.0 - KINK_SHARE],
        }
    }

    fn share(&self) -> f64 {
        self.left[0].min(self.left[1])
    }

    /// The speed to hold on this move.
    #[inline]
    fn cruise(&self, motion: &Move, pace: &PathDynamics, influences: &Influences) -> f64 {
        let wanted =
            pace.feed * if motion.rapid { influences.rapid_override } else { influences.feed_override };
        let curve =
            if pace.turning_speed < 1e9 { pace.turning_speed * self.share().sqrt() } else { f64::MAX };
        if pace.moved & influences.blocked == 0 { wanted.min(pace.top_speed).min(curve) } else { 0.0 }
    }
}

/// What the PLC and the operator do to the path.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Influences {
    pub feed_override: f64,
    pub rapid_override: f64,
    pub single_block: bool,
    pub optional_stop: bool,
    /// The axes that may not move.
    pub blocked: AxisMask,
}

/// Whether the path always rests before an action.
fn always_stops(action: &Action) -> bool {
    match action {
        Action::Dwell(_) | Action::Manual(_) | Action::Home(_) | Action::Synchronise(_) | Action::End => true,
        Action::Limits(..) | Action::Superimpose(_) | Action::Await(Phase::BeforeMotion) => true,
        Action::Halt { optional } => !optional,
        Action::Flush(stops) => *stops,
        Action::Announce(announcement) => announcement.waits,
        _ => action.is_error(),
    }
}

pub struct Planner {
    /// Entries stay in their boxes, which the feeder frees.
    queue: VecDeque<Box<Entry>>,
    cycle: f64,
    influences: Influences,
    /// How many entries at the back have changed since the last plan.
    unplanned: usize,
    pub speed: f64,
    /// On the first entry, if it is a move.
    pub travelled: f64,
}

impl Planner {
    pub fn new(cycle: f64) -> Self {
        let queue = VecDeque::with_capacity(LOOK_AHEAD);
        Self { queue, cycle, influences: Influences::default(), unplanned: 0, speed: 0.0, travelled: 0.0 }
    }

    #[inline]
    pub fn has_room(&self) -> bool {
        self.queue.len() < LOOK_AHEAD
    }

    #[inline]
    pub fn front(&self) -> Option<&Entry> {
        self.queue.front().map(Box::as_ref)
    }

    /// The move being driven.
    #[inline]
    pub fn current(&self) -> Option<(&Move, &PathDynamics)> {
        match &self.front()?.item {
            Item::Move(motion, pace) => Some((motion, pace)),
            Item::Action(_) => None,
        }
    }

    pub fn has_moves(&self) -> bool {
        self.queue.iter().any(|entry| matches!(entry.item, Item::Move(..)))
    }

    pub fn pop(&mut self) -> Option<Box<Entry>> {
        self.travelled = 0.0;
        self.queue.pop_front()
    }

    /// Puts back an action that was popped and has to wait.
    pub fn put_back(&mut self, entry: Box<Entry>) {
        self.queue.push_front(entry);
    }

    pub fn push(&mut self, mut entry: Box<Entry>) {
        let ends_motion = |entry: &Entry| match &entry.item {
            Item::Move(_, pace) => pace.length > 0.0,
            Item::Action(action) => always_stops(action),
        };
        self.unplanned += 1;
        if let Some(index) =
            ends_motion(&entry).then(|| self.queue.iter().rposition(|entry| ends_motion(entry))).flatten()
        {
            self.unplanned = self.unplanned.max(self.queue.len() + 1 - index);
            let before = &mut self.queue[index];
            (entry.entry_speed, before.left[1]) = match (&before.item, &entry.item) {
                (Item::Move(first, from), Item::Move(second, to))
                    if !first.exact_stop && second.measure.is_none() =>
                {
                    kink(from, to, self.cycle)
                }
                _ => (0.0, 1.0),
            };
            entry.left[0] = before.left[1];
        }
        self.queue.push_back(entry);
    }

    /// Lets the path run through the wait for acknowledgements right after the current move.
    pub fn pass_answered_wait(&mut self) {
        let next = self
            .queue
            .get_mut(1)
            .filter(|entry| matches!(entry.item, Item::Action(Action::Await(Phase::AfterMotion))));
        if next.is_some_and(|entry| !std::mem::replace(&mut entry.answered, true)) {
            self.unplanned = usize::MAX;
        }
    }

    /// Works out, from the back, how fast each move may end.
    #[inline]
    pub fn plan(&mut self, influences: Influences) {
        let unplanned = if std::mem::replace(&mut self.influences, influences) == influences {
            self.unplanned
        } else {
            usize::MAX
        };
        self.unplanned = 0;
        if unplanned == 0 {
            return;
        }
        let mut speed = 0.0;
        for (depth, entry) in self.queue.iter_mut().rev().enumerate() {
            let exit = match &entry.item {
                Item::Move(motion, _)
                    if motion.exact_stop || (influences.single_block && motion.ends_block) =>
                {
                    0.0
                }
                Item::Action(Action::Halt { optional: true }) if influences.optional_stop => 0.0,
                Item::Action(Action::Await(_)) if !entry.answered => 0.0,
                Item::Action(action) if always_stops(action) => 0.0,
                _ => speed,
            };
            if std::mem::replace(&mut entry.exit_speed, exit) == exit && depth >= unplanned {
                break;
            }
            speed = match &entry.item {
                Item::Move(motion, pace) if pace.length > 0.0 => {
                    let brakable =
                        (exit * exit + 2.0 * pace.acceleration * entry.share() * pace.length).sqrt();
                    brakable.min(entry.entry_speed).min(entry.cruise(motion, pace, &influences))
                }
                _ => exit,
            };
        }
    }

    /// Drives the current move for `time` and puts the position into `tip`. With `hold` it brakes,
    /// at the feedhold rate if that is `true`. Returns the time left over once the move is done.
    #[inline]
    pub fn drive(&mut self, time: f64, hold: Option<bool>, tip: &mut Axes) -> Option<f64> {
        let entry = self.queue.front()?;
        let Item::Move(motion, pace) = &entry.item else { return None };
        if pace.length == 0.0 {
            return (hold.is_none() || self.speed > 0.0).then_some(time);
        }
        let ramp = Ramp {
            distance: pace.length - self.travelled,
            cruise: if hold.is_some() { 0.0 } else { entry.cruise(motion, pace, &self.influences) },
            exit: entry.exit_speed,
            acceleration: entry.share()
                * if hold == Some(true) { pace.feedhold.max(pace.acceleration) } else { pace.acceleration },
        };
        let (step, spare) = ramp.run(self.speed, time);
        (self.speed, self.travelled) = (step.speed, self.travelled + step.way);
        if step.way > 0.0 || spare.is_some() {
            motion.curve.point_into(if spare.is_some() { 1.0 } else { self.travelled / pace.length }, tip);
        }
        spare
    }
}

/// The highest speed through the kink between two moves, and the share of acceleration it leaves.
fn kink(from: &PathDynamics, to: &PathDynamics, cycle: f64) -> (f64, f64) {
    let changes = from.exit.iter().zip(to.entry.iter()).zip(from.allowed.iter().zip(to.allowed.iter()));
    let sharpness = changes.map(|((out, into), (a, b))| (out - into).abs() / a.min(*b)).fold(0.0, f64::max);
    let highest = |pace: &PathDynamics| (2.0 * pace.feed).min(pace.top_speed).min(pace.turning_speed);
    if sharpness < 1e-12 {
        return (highest(from).min(highest(to)), 1.0);
    }
    // With blocks shorter than a cycle's way, several kinks fall into one cycle.
    let spacing = from.length.min(to.length) / 1.13;
    let share = |speed: f64| sharpness * speed * (1.0 / cycle).max(speed / spacing);
    let possible = (KINK_SHARE * cycle / sharpness).min((KINK_SHARE * spacing / sharpness).sqrt());
    let wanted = highest(from).min(highest(to)).min(from.feed).min(to.feed);
    let stop_and_go = wanted.min((from.acceleration.min(to.acceleration) * spacing).sqrt());
    if possible < stop_and_go / 2.0 {
        return (0.0, 1.0);
    }
    // A slight kink leaves room for overrides above 100 %.
    let speed = if share(2.0 * wanted) < 0.1 { 2.0 * wanted } else { wanted.min(possible) };
    (speed, 1.0 - share(speed).min(KINK_SHARE))
}
