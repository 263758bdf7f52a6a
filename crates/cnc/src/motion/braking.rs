//! The path that the tool tip takes if every jogged axis brakes at its own limit from now on.

use glam::DMat3;

use hlisim_nc::geometry::{Axes, Piece};
use hlisim_nc::monitor::Course;

pub struct Braking {
    start: Axes,
    end: Axes,
    /// Of the jogged coordinates, whose first three `jog` turns into machine coordinates.
    speed: Axes,
    acceleration: Axes,
    jog: DMat3,
    duration: f64,
    straight: bool,
}

/// A way in the jogged coordinates as a way of the tool tip.
#[inline]
pub fn turned(jog: &DMat3, mut way: Axes) -> Axes {
    way.set_triple(0, *jog * way.triple(0));
    way
}

impl Braking {
    pub fn new(start: Axes, speed: Axes, acceleration: Axes, jog: DMat3) -> Self {
        let times = speed
            .iter()
            .zip(acceleration.iter())
            .filter(|(speed, _)| **speed != 0.0)
            .map(|(v, a)| v.abs() / a);
        let duration = times.clone().fold(0.0, f64::max);
        let straight = times.clone().all(|time| time == duration);
        let mut braking = Self { start, end: start, speed, acceleration, jog, duration, straight };
        braking.end = braking.point_at(duration);
        braking
    }

    /// The same braking, begun `way` further along one jogged coordinate.
    pub fn advanced(&self, axis: usize, way: f64) -> Self {
        let mut shift = Axes::zero(self.start.len());
        shift[axis] = way.copysign(self.speed[axis]);
        let shift = turned(&self.jog, shift);
        Self { start: self.start.plus(1.0, &shift), end: self.end.plus(1.0, &shift), ..*self }
    }

    fn point_at(&self, time: f64) -> Axes {
        let way = |axis: usize| match self.speed[axis] {
            0.0 => 0.0,
            speed => super::ramp::brake(speed, self.acceleration[axis], time).way,
        };
        self.start.plus(1.0, &turned(&self.jog, Axes::from_fn(self.start.len(), way)))
    }
}

impl Course for Braking {
    fn start(&self) -> &Axes {
        &self.start
    }

    fn end(&self) -> &Axes {
        &self.end
    }

    fn point(&self, t: f64) -> Axes {
        if self.straight {
            self.start.plus(t, &self.end.plus(-1.0, &self.start))
        } else {
            self.point_at(t * self.duration)
        }
    }

    fn bounds(&self, axis: usize) -> (f64, f64) {
        if self.straight {
            return ((self.end[axis] - self.start[axis]).abs(), 0.0);
        }
        let own = |axis: usize| {
            if self.speed[axis] == 0.0 {
                (0.0, 0.0)
            } else {
                (self.speed[axis].abs(), self.acceleration[axis])
            }
        };
        let mixed = |column: usize| (self.jog.col(column)[axis].abs(), own(column));
        let (speed, bend) = if axis < 3 {
            (0..3)
                .map(mixed)
                .fold((0.0, 0.0), |sum, (part, own)| (sum.0 + part * own.0, sum.1 + part * own.1))
        } else {
            own(axis)
        };
        (speed * self.duration, bend * self.duration * self.duration)
    }

    fn is_line(&self) -> bool {
        self.straight
    }

    fn piece(&self, axes: [usize; 3]) -> Option<Piece> {
        self.straight.then(|| Piece::Line { from: self.start.pick(axes), to: self.end.pick(axes) })
    }
}
