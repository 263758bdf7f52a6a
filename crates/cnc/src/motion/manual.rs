//! Manual motion: axes follow keys and handwheels, and come to rest before limits and areas.
//!
//! A state is safe if braking every axis at its limit stays clear of the areas. Each cycle takes
//! the step that the operator wants if it leads to a safe state, and otherwise the boldest safe
//! mix of that step and plain braking. Braking from a safe state is safe, so there always is one.

use glam::DMat3;

use super::braking::{Braking, turned};
use super::coupling::share_out;
use super::ramp::{Step, brake, towards};
use hlisim_nc::config::{Dynamics, Span};
use hlisim_nc::decode::{AxisMask, slots_in};
use hlisim_nc::geometry::{Axes, CHORD_ERROR, CONTACT, COORDINATE_LIMIT, Curve};
use hlisim_nc::kinematics::{CoordinateSystem, View};
use hlisim_nc::monitor::{Areas, Course, Violation, limit_excess};

/// How far before a boundary the axes come to rest.
const STAND_OFF: f64 = 1e-3;

/// The mix of wish and braking is found to one part in two to this power.
const HALVINGS: i32 = 12;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Demand {
    #[default]
    Rest,
    /// A key is held, for this signed speed.
    Travel(f64),
    /// An incremental step or a handwheel asks for this offset.
    Reach { offset: f64, speed: f64 },
}

/// One jogged coordinate. The engine sets the public members but `speed`.
#[derive(Clone, Copy, Debug)]
pub struct JogState {
    pub demand: Demand,
    /// What the axis at this place allows, and what that leaves to this coordinate.
    pub dynamics: Dynamics,
    pub(super) usable: Dynamics,
    /// The override, and 0 under a feedhold.
    pub scale: f64,
    /// The limits on its offset.
    pub relative: Span,
    /// The limits on the axis at this place, in axis coordinates.
    pub absolute: Span,
    pub speed: f64,
    /// The demand that an obstacle has stopped, until the hand moves or gets another.
    stalled: Option<Demand>,
}

/// What holds manual motion at rest.
#[derive(Clone, Copy, Debug)]
pub enum Obstacle {
    Area(Violation),
    /// An axis, whether the limit is one of its `relative` pair, and the limit.
    Limit {
        axis: usize,
        relative: bool,
        limit: f64,
    },
}

pub struct Surroundings<'a> {
    pub view: &'a View,
    /// The position with the manual offsets so far: of the tool tip, and of the axes.
    pub tip: &'a Axes,
    pub setpoint: &'a Axes,
    /// The areas, while they are watched.
    pub areas: Option<&'a mut Areas>,
    pub cycle: f64,
}

impl Surroundings<'_> {
    /// Whether the limits of the main axes depend on more than one jogged coordinate.
    pub(super) fn is_coupled(&self) -> bool {
        self.view.jog != DMat3::IDENTITY || self.view.tooling.bends(CoordinateSystem::Axes)
    }
}

pub struct Manual {
    pub hands: Vec<JogState>,
    /// The way so far in the jogged coordinates, and the same as a way of the tool tip.
    pub offset: Axes,
    pub shift: Axes,
    lever: f64,
}

impl Manual {
    pub fn new(dynamics: impl Iterator<Item = Dynamics>) -> Self {
        let hand = |dynamics| JogState {
            demand: Demand::Rest,
            dynamics,
            usable: dynamics,
            scale: 1.0,
            relative: Span::ALL,
            absolute: Span::ALL,
            speed: 0.0,
            stalled: None,
        };
        let hands: Vec<JogState> = dynamics.map(hand).collect();
        Self { offset: Axes::zero(hands.len()), shift: Axes::zero(hands.len()), lever: 0.0, hands }
    }

    #[inline]
    pub fn is_still(&self) -> bool {
        self.hands.iter().all(|hand| hand.speed == 0.0)
    }

    /// The offsets that one coordinate may take: by its relative limits, and by its axis's.
    fn ranges(&self, axis: usize, around: &Surroundings<'_>) -> [Span; 2] {
        let (hand, offset) = (&self.hands[axis], self.offset[axis]);
        let own = if axis < 3 && around.is_coupled() { Span::ALL } else { hand.absolute };
        [hand.relative, own.shifted(offset - around.setpoint[axis])].map(|range| range.holding(offset))
    }

    /// The limit that a move of one coordinate to `offset` would pass.
    pub fn limit_before(&self, axis: usize, offset: f64, around: &Surroundings<'_>) -> Option<Obstacle> {
        let passed =
            |range: Span| range.sides().into_iter().find(|(limit, sign)| sign * (offset - limit) > CONTACT);
        let own = self.ranges(axis, around).into_iter().zip([true, false]).find_map(|(range, relative)| {
            let limit =
                passed(range)?.0 + if relative { 0.0 } else { around.setpoint[axis] - self.offset[axis] };
            Some(Obstacle::Limit { axis, relative, limit })
        });
        let way =
            Axes::from_fn(
                self.hands.len(),
                |other| if other == axis { offset - self.offset[axis] } else { 0.0 },
            );
        own.or_else(|| {
            self.coupled_limit(
                &Curve::line(*around.tip, around.tip.plus(1.0, &turned(&around.view.jog, way))),
                around,
            )
        })
    }

    fn coupled_limit(&self, course: &impl Course, around: &Surroundings<'_>) -> Option<Obstacle> {
        let mut hands = self.hands.iter().enumerate().take(if around.is_coupled() { 3 } else { 0 });
        hands.find_map(|(axis, hand)| {
            // Limits leave a tolerance. It is taken off here, so that it cannot add up over the cycles.
            let range = hand.absolute.holding(around.setpoint[axis]);
            let inner = Span { low: range.low + CONTACT - 1e-9, high: range.high - CONTACT + 1e-9 };
            let excess = limit_excess(course, &around.view.tooling, axis, inner, false)?;
            Some(Obstacle::Limit {
                axis,
                relative: false,
                limit: if excess.positive { range.high } else { range.low },
            })
        })
    }

    /// The step that the operator wants of one coordinate, and the limit that holds it, if any.
    #[inline]
    fn wish(&mut self, axis: usize, around: &Surroundings<'_>) -> (Step, Option<Obstacle>) {
        let (hand, offset) = (self.hands[axis], self.offset[axis]);
        let (goal, speed) = match hand.demand {
            Demand::Rest => return (brake(hand.speed, hand.usable.acceleration, around.cycle), None),
            Demand::Travel(speed) => (offset + COORDINATE_LIMIT.copysign(speed), speed.abs()),
            Demand::Reach { offset, speed } => (offset, speed),
        };
        let [relative, own] = self.ranges(axis, around);
        let range = relative.within(own);
        let allowed = goal.max(range.low).min(range.high);
        let cruise = (speed * hand.scale).min(hand.usable.speed);
        let step = towards(hand.speed, allowed - offset, cruise, hand.usable.acceleration, around.cycle);
        if step.speed != 0.0 || (allowed - offset - step.way).abs() > 1e-9 {
            return (step, None);
        }
        let held = (step.way == 0.0 && (goal - allowed).abs() > CONTACT).then(|| {
            let is_relative = allowed == relative.low || allowed == relative.high;
            Obstacle::Limit {
                axis,
                relative: is_relative,
                limit: if is_relative { offset } else { around.setpoint[axis] },
            }
        });
        if step.way == 0.0 && matches!(hand.demand, Demand::Reach { .. }) {
            self.hands[axis].demand = Demand::Rest;
        }
        (step, held)
    }

    /// One cycle. `held` hears of each obstacle at which motion rests, with the axes it holds.
    /// Returns whether any axis moved.
    #[inline]
    pub fn cycle(&mut self, around: &mut Surroundings<'_>, mut held: impl FnMut(Obstacle, AxisMask)) -> bool {
        share_out(&mut self.hands, &mut self.lever, around);
        let count = self.hands.len();
        let (mut way, mut speed, mut reach, mut wishing) = (Axes::zero(count), Axes::zero(count), 0.0, 0);
        for axis in 0..count {
            if self.hands[axis].demand != Demand::Rest || self.hands[axis].speed != 0.0 {
                let (step, obstacle) = self.wish(axis, around);
                obstacle.into_iter().for_each(|obstacle| held(obstacle, 1 << axis));
                wishing |= AxisMask::from(step.way != 0.0) << axis;
                (way[axis], speed[axis]) = (step.way, step.speed);
                reach +=
                    step.way.abs() + step.speed * step.speed / (2.0 * self.hands[axis].usable.acceleration);
            }
        }
        // A key that is still held against an obstacle does not hinder a later command.
        let stalled = self.stalled();
        if wishing & !stalled != 0 && (around.areas.is_some() || around.is_coupled()) {
            slots_in(stalled).for_each(|axis| (way[axis], speed[axis]) = (0.0, 0.0));
            wishing &= !stalled;
        }
        let tooling = &around.view.tooling;
        let near = around
            .areas
            .as_mut()
            .is_some_and(|areas| !areas.is_clear_around(around.tip, tooling, reach + STAND_OFF));
        if reach > 0.0 && (near || around.is_coupled()) {
            let obstacle = self.restrain(&mut way, &mut speed, around);
            if let Some(obstacle) = obstacle.filter(|_| way.iter().all(|&way| way == 0.0)) {
                for axis in slots_in(wishing) {
                    let hand = &mut self.hands[axis];
                    match hand.demand {
                        Demand::Travel(_) => hand.stalled = Some(hand.demand),
                        _ => hand.demand = Demand::Rest,
                    }
                }
                held(obstacle, wishing);
            }
        }
        self.hands.iter_mut().zip(speed.iter()).for_each(|(hand, &speed)| hand.speed = speed);
        let moved = way.iter().any(|&way| way != 0.0);
        if moved {
            self.offset.add(&way);
            self.shift.add(&turned(&around.view.jog, way));
        }
        moved
    }

    #[inline]
    fn stalled(&mut self) -> AxisMask {
        let stays = |(axis, hand): (usize, &mut JogState)| {
            hand.stalled = hand.stalled.filter(|&demand| demand == hand.demand && hand.speed == 0.0);
            AxisMask::from(hand.stalled.is_some()) << axis
        };
        self.hands.iter_mut().enumerate().map(stays).sum()
    }

    /// Takes the step back toward plain braking until it is safe. Returns what was in its way.
    fn restrain(&self, way: &mut Axes, speed: &mut Axes, around: &mut Surroundings<'_>) -> Option<Obstacle> {
        let count = self.hands.len();
        let braked =
            |axis: usize| brake(self.hands[axis].speed, self.hands[axis].usable.acceleration, around.cycle);
        let (least_way, least_speed) =
            (Axes::from_fn(count, |axis| braked(axis).way), Axes::from_fn(count, |axis| braked(axis).speed));
        let (more_way, more_speed) = (way.plus(-1.0, &least_way), speed.plus(-1.0, &least_speed));
        let mix = |share: f64| (least_way.plus(share, &more_way), least_speed.plus(share, &more_speed));
        let violation =
            around.areas.as_mut().and_then(|areas| areas.check_point(around.tip, &around.view.tooling));
        let mut blocks =
            |share: f64| violation.map(Obstacle::Area).or_else(|| self.obstacle(mix(share), around));
        let (mut share, mut obstacle) = (1.0, blocks(1.0));
        if obstacle.is_some() {
            let (mut safe, mut unsafe_share) = (0.5_f64.powi(HALVINGS), 1.0);
            let nearest = blocks(safe);
            for _ in 0..if nearest.is_some() { 0 } else { HALVINGS } {
                let middle = (safe + unsafe_share) / 2.0;
                *(if blocks(middle).is_some() { &mut unsafe_share } else { &mut safe }) = middle;
            }
            (share, obstacle) = (if nearest.is_some() { 0.0 } else { safe }, nearest.or(obstacle));
        }
        if let Some(grazed) = (share > 0.0).then(|| self.grazed(mix(share), around)).flatten() {
            (share, obstacle) = (0.0, Some(grazed));
        }
        if obstacle.is_some() {
            (*way, *speed) = mix(share);
        }
        obstacle
    }

    fn braking_after(&self, (way, speed): (Axes, Axes), around: &Surroundings<'_>) -> Braking {
        let acceleration = Axes::from_fn(self.hands.len(), |axis| self.hands[axis].usable.acceleration);
        Braking::new(
            around.tip.plus(1.0, &turned(&around.view.jog, way)),
            speed,
            acceleration,
            around.view.jog,
        )
    }

    /// Areas are checked against chords of a curved braking path, and each coordinate runs a little
    /// ahead of those. This is the area that one of them could touch by that.
    fn grazed(&self, step: (Axes, Axes), around: &mut Surroundings<'_>) -> Option<Obstacle> {
        let braking = self.braking_after(step, around);
        let areas = around.areas.as_mut().filter(|_| !braking.is_line())?;
        let mut moving = (0..self.hands.len()).filter(|&axis| step.1[axis] != 0.0);
        moving
            .find_map(|axis| {
                areas.first_contact(&braking.advanced(axis, 10.0 * CHORD_ERROR), &around.view.tooling)
            })
            .map(Obstacle::Area)
    }

    /// What lies on a step, on the braking after it, or just beyond.
    fn obstacle(&self, (way, speed): (Axes, Axes), around: &mut Surroundings<'_>) -> Option<Obstacle> {
        let braking = self.braking_after((way, speed), around);
        let (tip, next) = (*around.tip, *braking.start());
        let (rest, length) = (*braking.end(), braking.end().distance(&tip));
        let beyond = rest.plus(if length > 0.0 { STAND_OFF / length } else { 0.0 }, &rest.plus(-1.0, &tip));
        let mut moving = way.iter().zip(speed.iter()).filter(|(way, speed)| **way != 0.0 || **speed != 0.0);
        // One axis that does not turn round keeps to a single line.
        if moving.next().is_some_and(|(way, speed)| way * speed >= 0.0) && moving.next().is_none() {
            return self.on_course(&Curve::line(tip, beyond), around);
        }
        let step = self.on_course(&Curve::line(tip, next), around);
        step.or_else(|| self.on_course(&braking, around))
            .or_else(|| self.on_course(&Curve::line(rest, beyond), around))
    }

    fn on_course(&self, course: &impl Course, around: &mut Surroundings<'_>) -> Option<Obstacle> {
        let area = around.areas.as_mut().and_then(|areas| areas.first_contact(course, &around.view.tooling));
        area.map(Obstacle::Area).or_else(|| self.coupled_limit(course, around))
    }
}
