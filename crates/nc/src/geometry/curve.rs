//! The path of one block through all axes of a channel, over the parameter `0..=1`.

use std::f64::consts::TAU;

use arrayvec::ArrayVec;
use glam::DVec3;

use super::{Axes, CHORD_ERROR, Piece};

/// Below this, a length is rounding noise.
const NOISE: f64 = 1e-9;

/// A circular motion of the three axes from `base` on, around the start minus `u`.
#[derive(Clone, Copy, Debug)]
pub struct Turn {
    pub base: usize,
    /// From the centre to the start.
    pub u: DVec3,
    /// `u` turned a quarter forward.
    pub v: DVec3,
    /// In radians, and positive.
    pub sweep: f64,
    /// What the whole turn moves.
    chord: DVec3,
}

impl Turn {
    pub fn new(base: usize, u: DVec3, v: DVec3, sweep: f64) -> Self {
        let mut turn = Self { base, u, v, sweep, chord: DVec3::ZERO };
        turn.chord = turn.moved(1.0);
        turn
    }

    fn moved(&self, t: f64) -> DVec3 {
        let (sin, cos) = (self.sweep * t).sin_cos();
        self.u * (cos - 1.0) + self.v * sin
    }

    /// The radius vector and its quarter turn at `t`.
    fn frame(&self, t: f64) -> (DVec3, DVec3) {
        let (sin, cos) = (self.sweep * t).sin_cos();
        (self.u * cos + self.v * sin, self.v * cos - self.u * sin)
    }

    fn amplitude(&self) -> DVec3 {
        (self.u * self.u + self.v * self.v).map(f64::sqrt)
    }
}

/// A line, with a turn on each of up to two paths, or a rounded corner.
#[derive(Clone, Debug)]
pub struct Curve {
    pub start: Axes,
    pub end: Axes,
    /// What the turns leave of the way to `end` is covered linearly, which makes a helix.
    pub turns: ArrayVec<Turn, 2>,
    /// The three inner control points of a quartic Bézier curve.
    pub blend: Option<Box<[Axes; 3]>>,
}

impl Curve {
    pub fn line(start: Axes, end: Axes) -> Self {
        Self { start, end, turns: ArrayVec::new(), blend: None }
    }

    pub fn is_line(&self) -> bool {
        self.turns.is_empty() && self.blend.is_none()
    }

    fn control_points(&self, inner: &[Axes; 3], axis: usize) -> [f64; 5] {
        [self.start[axis], inner[0][axis], inner[1][axis], inner[2][axis], self.end[axis]]
    }

    pub fn point(&self, t: f64) -> Axes {
        let mut point = Axes::zero(self.start.len());
        self.point_into(t, &mut point);
        point
    }

    /// The ends are hit exactly.
    #[inline]
    pub fn point_into(&self, t: f64, point: &mut Axes) {
        if t >= 1.0 {
            return point.assign(&self.end);
        }
        if let Some(inner) = &self.blend {
            for (axis, value) in point.iter_mut().enumerate() {
                *value = bezier(self.control_points(inner, axis), t);
            }
            return;
        }
        for ((value, start), end) in point.iter_mut().zip(self.start.iter()).zip(self.end.iter()) {
            *value = start + t * (end - start);
        }
        for turn in &self.turns {
            point.set_triple(turn.base, point.triple(turn.base) + turn.moved(t) - t * turn.chord);
        }
    }

    pub fn derivative(&self, t: f64) -> Axes {
        if let Some(inner) = &self.blend {
            let slope = |axis| 4.0 * bezier(differences::<5, 4>(self.control_points(inner, axis)), t);
            return Axes::from_fn(self.start.len(), slope);
        }
        let mut slope = self.linear_part();
        for turn in &self.turns {
            slope.set_triple(turn.base, slope.triple(turn.base) + turn.frame(t).1 * turn.sweep);
        }
        slope
    }

    /// The part of the way that is covered linearly.
    pub fn linear_part(&self) -> Axes {
        let mut part = self.end.plus(-1.0, &self.start);
        for turn in &self.turns {
            part.set_triple(turn.base, part.triple(turn.base) - turn.chord);
        }
        part
    }

    /// Upper bounds on the size of one axis's first and second derivative.
    #[inline]
    pub fn bounds(&self, axis: usize) -> (f64, f64) {
        let travel = self.end[axis] - self.start[axis];
        if let Some(inner) = &self.blend {
            let steps = differences::<5, 4>(self.control_points(inner, axis));
            let [a, b, c] = differences::<4, 3>(steps).map(f64::abs);
            // The middle control point of a quadratic weighs at most a half.
            let bend = a.max(c).max((a.max(c) + b) / 2.0);
            return (4.0 * steps.iter().fold(0.0, |most, step| step.abs().max(most)), 12.0 * bend);
        }
        match self.turns.iter().find(|turn| (turn.base..turn.base + 3).contains(&axis)) {
            None => (travel.abs(), 0.0),
            Some(turn) => {
                let rate = turn.amplitude()[axis - turn.base] * turn.sweep;
                ((travel - turn.chord[axis - turn.base]).abs() + rate, rate * turn.sweep)
            }
        }
    }

    /// The stretch from `t0` to `t1`. Not for rounded corners.
    pub fn part(&self, t0: f64, t1: f64) -> Self {
        let part = |turn: &Turn| {
            let (u, v) = turn.frame(t0);
            Turn::new(turn.base, u, v, turn.sweep * (t1 - t0))
        };
        Self { turns: self.turns.iter().map(part).collect(), ..Self::line(self.point(t0), self.point(t1)) }
    }

    /// The curve as three axes see it, if that is a line or a circle in a coordinate plane.
    pub fn piece(&self, axes: [usize; 3]) -> Option<Piece> {
        let (from, to) = (self.start.pick(axes), self.end.pick(axes));
        let touches = |turn: &&Turn| axes.iter().any(|axis| (turn.base..turn.base + 3).contains(axis));
        let Some(turn) = self.turns.iter().find(touches) else {
            return self.blend.is_none().then_some(Piece::Line { from, to });
        };
        let flat = turn.amplitude().min_element() == 0.0 && (to - from - turn.chord).length() < NOISE;
        let own = axes == [turn.base, turn.base + 1, turn.base + 2];
        let Turn { u, v, sweep, .. } = *turn;
        (own && flat && sweep <= TAU).then_some(Piece::Arc { centre: from - u, u, v, sweep })
    }

    /// The full circle that a helix on these axes covers, seen along the coordinate axis it rises on.
    pub fn shadow(&self, axes: [usize; 3]) -> Option<Piece> {
        let turn = self.turns.iter().find(|turn| axes == [turn.base, turn.base + 1, turn.base + 2])?;
        let (Turn { u, v, .. }, amplitude) = (*turn, turn.amplitude());
        // Thousands of turns leave more than NOISE between the end of the turn and the target.
        let drift = self.linear_part().triple(turn.base) * amplitude / amplitude.max_element();
        let centre = self.start.triple(turn.base) - u;
        (amplitude.min_element() == 0.0 && drift.length() < CHORD_ERROR).then_some(Piece::Arc {
            centre,
            u,
            v,
            sweep: TAU,
        })
    }
}

fn differences<const N: usize, const M: usize>(values: [f64; N]) -> [f64; M] {
    std::array::from_fn(|i| values[i + 1] - values[i])
}

fn bezier<const N: usize>(mut points: [f64; N], t: f64) -> f64 {
    for count in (1..N).rev() {
        (0..count).for_each(|i| points[i] += t * (points[i + 1] - points[i]));
    }
    points[0]
}
