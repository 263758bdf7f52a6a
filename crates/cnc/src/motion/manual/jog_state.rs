//! One jogged coordinate: what the operator asks of it, and how it moves within its own limits.
//!
//! A limit on a single coordinate needs no search. It just takes the place of the target, and the
//! ramp comes to rest on it. Areas and the limits of coupled axes are left to `restraint`.

use hlisim_nc::config::{Dynamics, Interval};
use hlisim_nc::geometry::{CONTACT, COORDINATE_LIMIT};

use super::context::{JogContext, MAIN_AXES, Obstacle};
use crate::motion::ramp::{CycleMotion, POSITION_TOLERANCE, approach, brake};

/// What the operator asks of one jogged coordinate.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum JogDemand {
    /// Nothing: the coordinate brakes and stands.
    #[default]
    Rest,
    /// A key is held, for this signed speed.
    Travel(f64),
    /// An incremental step or a handwheel asks for a position.
    Reach {
        /// The manual offset at which to come to rest.
        offset: f64,
        /// The highest speed on the way there.
        speed: f64,
    },
}

/// Where a coordinate is heading in this cycle. The coordinates need it to stop and start together.
#[derive(Clone, Copy, Debug)]
pub(super) struct JogCourse {
    /// The signed speed at which it would cruise.
    pub speed: f64,
    /// How far it may move each way before it meets a limit of its own, or its target.
    pub room: Interval,
}

impl JogCourse {
    /// Heads for a point of rest that is the signed `distance` away.
    fn aim(&mut self, distance: f64, cruise_speed: f64) {
        if distance > 0.0 {
            self.speed = cruise_speed;
            self.room.high = distance;
        } else if distance < 0.0 {
            self.speed = -cruise_speed;
            self.room.low = distance;
        }
    }
}

/// The state of one jogged coordinate. The channel keeps its demand and its limits up to date.
#[derive(Clone, Copy, Debug)]
pub struct JogState {
    /// What the operator asks for. A `Reach` turns into `Rest` once it can get no further.
    pub demand: JogDemand,
    /// What the axis in this slot allows in manual mode.
    pub dynamics: Dynamics,
    /// What is left to this coordinate once the axes' dynamics have been shared out.
    pub(super) usable: Dynamics,
    /// The factor on the demanded speed: the override, or 0 under a feedhold.
    pub speed_factor: f64,
    /// The limits on the coordinate's manual offset.
    pub relative_limits: Interval,
    /// The limits on the axis in this slot, in axis coordinates.
    pub absolute_limits: Interval,
    /// The signed speed at the end of the last cycle.
    pub(super) speed: f64,
    /// What its demand amounts to in this cycle.
    pub(super) course: JogCourse,
    /// The held key that an obstacle has stopped, until the coordinate moves or gets another demand.
    stalled_demand: Option<JogDemand>,
}

/// The motion that the operator wants of a coordinate in one cycle.
pub(super) struct WantedMotion {
    /// It keeps to the coordinate's own limits.
    pub motion: CycleMotion,
    /// The limit on which the coordinate stands, short of its target.
    pub held_by: Option<Obstacle>,
}

/// The manual offsets that a coordinate may take. Both ranges hold its present offset, so that a
/// coordinate beyond a limit may stay or move back, but not move further out.
struct OffsetRanges {
    /// By the relative offset limits.
    relative: Interval,
    /// By the limits on the position of its axis.
    absolute: Interval,
}

impl JogState {
    /// A coordinate at rest, without limits on its position.
    pub(super) fn new(dynamics: Dynamics) -> Self {
        Self {
            demand: JogDemand::Rest,
            dynamics,
            usable: dynamics,
            speed_factor: 1.0,
            relative_limits: Interval::ALL,
            absolute_limits: Interval::ALL,
            speed: 0.0,
            course: JogCourse { speed: 0.0, room: Interval::ALL },
            stalled_demand: None,
        }
    }

    /// The signed speed at the end of the last cycle.
    #[inline]
    pub fn speed(&self) -> f64 {
        self.speed
    }

    /// Whether the coordinate moves, or is asked to.
    #[inline]
    pub fn is_busy(&self) -> bool {
        self.demand != JogDemand::Rest || self.speed != 0.0
    }

    /// One cycle toward the demand, for the coordinate in `slot` whose manual offset is `offset`.
    #[inline]
    pub(super) fn follow_demand(
        &mut self,
        slot: usize,
        offset: f64,
        context: &JogContext<'_>,
    ) -> WantedMotion {
        let ranges = self.offset_ranges(slot, offset, context);
        let range = ranges.relative.intersection(ranges.absolute);
        self.course = JogCourse { speed: 0.0, room: range.shifted(-offset) };

        let (target, demanded_speed) = match self.demand {
            JogDemand::Rest => {
                let motion = brake(self.speed, self.usable.acceleration, context.cycle_time);
                return WantedMotion { motion, held_by: None };
            }
            // A key has no target, so it is given one that is as far away as a coordinate can be.
            JogDemand::Travel(speed) => (offset + COORDINATE_LIMIT.copysign(speed), speed.abs()),
            JogDemand::Reach { offset: target, speed } => (target, speed),
        };

        let allowed_target = target.max(range.low).min(range.high);
        let distance = allowed_target - offset;
        let cruise_speed = (demanded_speed * self.speed_factor).min(self.usable.speed);
        self.course.aim(distance, cruise_speed);
        let motion =
            approach(self.speed, distance, cruise_speed, self.usable.acceleration, context.cycle_time);

        // A demand ends, or meets its limit, in the first cycle that the coordinate stands there.
        let is_under_way = motion.speed != 0.0 || (distance - motion.distance).abs() > POSITION_TOLERANCE;
        if is_under_way || motion.distance != 0.0 {
            return WantedMotion { motion, held_by: None };
        }
        if matches!(self.demand, JogDemand::Reach { .. }) {
            self.demand = JogDemand::Rest;
        }

        let is_short_of_target = (target - allowed_target).abs() > CONTACT;
        let held_by = is_short_of_target.then(|| {
            let relative = allowed_target == ranges.relative.low || allowed_target == ranges.relative.high;
            let limit = if relative { offset } else { context.setpoint[slot] };
            Obstacle::Limit { slot, relative, limit }
        });
        WantedMotion { motion, held_by }
    }

    /// The limit of its own that the coordinate would pass between the offsets `offset` and `target`.
    pub(super) fn limit_before(
        &self,
        slot: usize,
        offset: f64,
        target: f64,
        context: &JogContext<'_>,
    ) -> Option<Obstacle> {
        let ranges = self.offset_ranges(slot, offset, context);
        if let Some(limit) = passed_bound(ranges.relative, target) {
            return Some(Obstacle::Limit { slot, relative: true, limit });
        }

        let limit_as_offset = passed_bound(ranges.absolute, target)?;
        let position_without_offset = context.setpoint[slot] - offset;
        Some(Obstacle::Limit { slot, relative: false, limit: limit_as_offset + position_without_offset })
    }

    /// The manual offsets that the limits allow the coordinate in `slot`, which is now at `offset`.
    #[inline]
    fn offset_ranges(&self, slot: usize, offset: f64, context: &JogContext<'_>) -> OffsetRanges {
        // The limits of a coupled axis say nothing about a single coordinate.
        let is_coupled = slot < MAIN_AXES && context.is_coupled();
        let axis_limits = if is_coupled { Interval::ALL } else { self.absolute_limits };

        OffsetRanges {
            relative: self.relative_limits.widened_to(offset),
            absolute: axis_limits.shifted(offset - context.setpoint[slot]).widened_to(offset),
        }
    }

    /// An obstacle has stopped the coordinate. A held key stays in force, so that motion goes on if
    /// the obstacle goes away. The rest of a step or of a handwheel's turn is dropped.
    pub(super) fn stop_at_obstacle(&mut self) {
        match self.demand {
            JogDemand::Travel(_) => self.stalled_demand = Some(self.demand),
            JogDemand::Rest | JogDemand::Reach { .. } => self.demand = JogDemand::Rest,
        }
    }

    /// Whether the same key is still held against an obstacle. If not, the stall is forgotten.
    #[inline]
    pub(super) fn stays_stalled(&mut self) -> bool {
        let stays = self.stalled_demand == Some(self.demand) && self.speed == 0.0;
        if !stays {
            self.stalled_demand = None;
        }
        stays
    }
}

/// The bound of `range` that `value` lies beyond by more than mere contact.
fn passed_bound(range: Interval, value: f64) -> Option<f64> {
    if value - range.high > CONTACT {
        Some(range.high)
    } else if range.low - value > CONTACT {
        Some(range.low)
    } else {
        None
    }
}
