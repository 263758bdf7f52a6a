//! Between the tool tip and the axes: tool offsets and up to two kinematic steps.

use super::Kinematic;
use super::machines::Bounds;
use crate::geometry::Axes;

/// The coordinate systems below the program's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CoordinateSystem {
    Machine,
    Intermediate,
    Axes,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tooling {
    /// Added to the axes. It includes the tool's length, unless the first step carries that.
    pub offset: Axes,
    pub length: f64,
    /// The first step lies between ACS and IMCS, the second between IMCS and MCS.
    pub steps: [Option<Kinematic>; 2],
}

impl Tooling {
    pub fn none(axes: usize) -> Self {
        Self { offset: Axes::zero(axes), length: 0.0, steps: [None; 2] }
    }

    /// The steps between the machine level and `level`, outermost first, with their tool lengths.
    fn steps_to(&self, level: CoordinateSystem) -> impl DoubleEndedIterator<Item = (&Kinematic, f64)> {
        let [first, second] = &self.steps;
        let second = second.as_ref().filter(|_| level != CoordinateSystem::Machine).map(|step| (step, 0.0));
        second
            .into_iter()
            .chain(first.as_ref().filter(|_| level == CoordinateSystem::Axes).map(|step| (step, self.length)))
    }

    /// Whether paths at `level` differ from the tool tip's by more than a shift.
    #[inline]
    pub fn bends(&self, level: CoordinateSystem) -> bool {
        self.steps_to(level).next().is_some()
    }

    /// How many of the first axes a kinematic moves together.
    pub fn transformed_axes(&self) -> usize {
        self.steps_to(CoordinateSystem::Axes).map(|(step, _)| step.get().axis_count()).max().unwrap_or(0)
    }

    /// Takes a position of the tool tip down to `level`.
    #[inline]
    pub fn apply_inverse(&self, position: &mut Axes, level: CoordinateSystem) {
        for (step, length) in self.steps_to(level) {
            position.set_triple(0, step.get().backward(position, length));
        }
        if level == CoordinateSystem::Axes {
            position.add(&self.offset);
        }
    }

    #[inline]
    pub fn inverse(&self, tip: &Axes, level: CoordinateSystem) -> Axes {
        let mut position = *tip;
        self.apply_inverse(&mut position, level);
        position
    }

    pub fn axes_of_tip(&self, tip: &Axes) -> Axes {
        self.inverse(tip, CoordinateSystem::Axes)
    }

    pub fn tip_of_axes(&self, axes: &Axes) -> Axes {
        let mut position = *axes;
        self.apply_forward(&mut position);
        position
    }

    /// Takes a position of the axes up to the tool tip.
    #[inline]
    pub fn apply_forward(&self, position: &mut Axes) {
        position.iter_mut().zip(self.offset.iter()).for_each(|(value, offset)| *value -= offset);
        for (step, length) in self.steps_to(CoordinateSystem::Axes).rev() {
            position.set_triple(0, step.get().forward(position, length));
        }
    }

    /// A bound on the second derivative of one axis at `level`, for a path of the tool tip that
    /// starts at `start` and has the given bounds on each axis's first and second derivative.
    pub fn bend(
        &self,
        start: &Axes,
        bounds: &impl Fn(usize) -> (f64, f64),
        level: CoordinateSystem,
        axis: usize,
    ) -> f64 {
        if axis >= 3 || !self.bends(level) {
            return bounds(axis).1;
        }
        let sum =
            |axes: std::ops::Range<usize>| axes.map(bounds).fold((0.0, 0.0), |s, b| (s.0 + b.0, s.1 + b.1));
        let ((speed, bend), (spin, spin_up)) = (sum(0..3), sum(3..self.transformed_axes()));
        let size = start.triple(0).length() + speed;
        let outer = Bounds { size, speed, bend, spin: spin.to_radians(), spin_up: spin_up.to_radians() };
        self.steps_to(level).fold(outer, |outer, (step, length)| step.get().bounds(outer, length)).bend
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Curve;
    use crate::kinematics::KINEMATIC_TYPES;

    fn random_tooling(random: &mut fastrand::Rng) -> Tooling {
        let mut step = || {
            let kind = *random.choice(&[0, 9, 30, 34]).unwrap();
            Kinematic::new(kind, &std::array::from_fn(|_| random.f64() * 200.0 - 100.0))
        };
        Tooling { steps: [step(), step()], length: 35.0, offset: Axes::from_fn(5, |axis| axis as f64) }
    }

    #[test]
    fn forward_and_inverse_kinematics_agree() {
        assert!(KINEMATIC_TYPES.iter().all(|&kind| Kinematic::new(kind, &[0.0; 9]).is_some()));
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let tooling = random_tooling(&mut random);
            let tip = Axes::from_fn(5, |_| random.f64() * 800.0 - 400.0);
            assert!(tooling.tip_of_axes(&tooling.axes_of_tip(&tip)).distance(&tip) < 1e-9);
        }
    }

    #[test]
    fn the_bend_bound_holds_against_finite_differences() {
        let mut random = fastrand::Rng::with_seed(2);
        for _ in 0..2000 {
            let tooling = random_tooling(&mut random);
            let [start, end] = [0; 2].map(|_| Axes::from_fn(5, |_| random.f64() * 400.0 - 200.0));
            let (curve, t, h) = (Curve::line(start, end), 0.01 + 0.98 * random.f64(), 1e-3);
            for axis in 0..5 {
                let at = |t| tooling.axes_of_tip(&curve.point(t))[axis];
                let second = (at(t - h) - 2.0 * at(t) + at(t + h)) / (h * h);
                assert!(
                    second.abs()
                        <= tooling.bend(
                            &curve.start,
                            &|axis| curve.bounds(axis),
                            CoordinateSystem::Axes,
                            axis
                        ) + 1e-4
                );
            }
        }
    }
}
