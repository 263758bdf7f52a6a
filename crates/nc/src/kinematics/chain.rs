//! Everything between the TCP and the axes: the tool's offsets and up to two kinematic steps.

use std::ops::Range;

use super::kinematic::Kinematic;
use super::transformation::MotionBounds;
use crate::geometry::{Axes, DerivativeBounds, MAIN_AXIS_COUNT};

/// The coordinate systems below the program's, from the TCP down to the axes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CoordinateSystem {
    /// MCS: the position of the TCP.
    Machine,
    /// IMCS: between the two kinematic steps. Without step 1 it is the same as the MCS.
    Intermediate,
    /// ACS: the positions of the axes.
    Axes,
}

/// The transformation between the TCP in machine coordinates and the positions of the axes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct KinematicChain {
    /// The tool's offsets, which are added to the axes. Without step 0 they include the tool's length.
    pub offset: Axes,
    /// The tool's length if step 0 carries it, and otherwise 0.
    pub tool_length: f64,
    /// `kin_step[0]` lies between ACS and IMCS, and `kin_step[1]` between IMCS and MCS.
    pub steps: [Option<Kinematic>; 2],
}

impl KinematicChain {
    /// No tool and no kinematic: the axes are where the TCP is.
    pub fn identity(axis_count: usize) -> Self {
        Self { offset: Axes::zero(axis_count), tool_length: 0.0, steps: [None; 2] }
    }

    /// Whether a kinematic step lies between the TCP and `system`. If none does, a path has the same
    /// shape in both, and is at most shifted.
    #[inline]
    pub fn is_nonlinear(&self, system: CoordinateSystem) -> bool {
        self.steps_down_to(system).next().is_some()
    }

    /// How many of the channel's first axes the kinematic steps couple. 0 if there is no step.
    pub fn transformed_axes(&self) -> usize {
        let steps = self.steps_down_to(CoordinateSystem::Axes);
        steps.map(|(step, _)| step.transformation().axis_count()).max().unwrap_or(0)
    }

    /// The inverse transformation, in place: takes a position of the TCP down to `system`.
    #[inline]
    pub fn apply_inverse(&self, position: &mut Axes, system: CoordinateSystem) {
        for (step, tool_length) in self.steps_down_to(system) {
            position.set_main_axes(step.transformation().inverse(position, tool_length));
        }
        if system == CoordinateSystem::Axes {
            position.add(&self.offset);
        }
    }

    /// The forward transformation, in place: takes a position of the axes up to the TCP.
    #[inline]
    pub fn apply_forward(&self, position: &mut Axes) {
        for (value, offset) in position.iter_mut().zip(self.offset.iter()) {
            *value -= offset;
        }
        for (step, tool_length) in self.steps_down_to(CoordinateSystem::Axes).rev() {
            position.set_main_axes(step.transformation().forward(position, tool_length));
        }
    }

    /// The position in `system` that puts the TCP at `tcp`.
    #[inline]
    pub fn inverse(&self, tcp: &Axes, system: CoordinateSystem) -> Axes {
        let mut position = *tcp;
        self.apply_inverse(&mut position, system);
        position
    }

    /// The positions of the axes that put the TCP at `tcp`.
    pub fn axes_of_tcp(&self, tcp: &Axes) -> Axes {
        self.inverse(tcp, CoordinateSystem::Axes)
    }

    /// Where the TCP is when the axes stand at `axes`.
    pub fn tcp_of_axes(&self, axes: &Axes) -> Axes {
        let mut position = *axes;
        self.apply_forward(&mut position);
        position
    }

    /// A bound on the second derivative of one coordinate in `system`, along a path of the TCP that
    /// begins at `start`. `bounds_of` gives the bounds of each of that path's coordinates.
    ///
    /// Under a kinematic even a straight path of the TCP is curved for the axes, and the monitors need
    /// this bound to subdivide it safely. Each step turns the bounds on its outer side into bounds on
    /// its inner side. The result bounds a vector's length, so it holds for each of the main axes.
    pub fn second_derivative_bound(
        &self,
        start: &Axes,
        bounds_of: &impl Fn(usize) -> DerivativeBounds,
        system: CoordinateSystem,
        axis: usize,
    ) -> f64 {
        // The steps only change the three main axes.
        if axis >= MAIN_AXIS_COUNT || !self.is_nonlinear(system) {
            return bounds_of(axis).second;
        }

        let main = sum_of_bounds(0..MAIN_AXIS_COUNT, bounds_of);
        let rotary = sum_of_bounds(MAIN_AXIS_COUNT..self.transformed_axes(), bounds_of);
        let mut bounds = MotionBounds {
            // While `t` runs from 0 to 1, the TCP gets no further from its start than its top speed.
            distance: start.main_axes().length() + main.first,
            speed: main.first,
            acceleration: main.second,
            angular_speed: rotary.first.to_radians(),
            angular_acceleration: rotary.second.to_radians(),
        };

        for (step, tool_length) in self.steps_down_to(system) {
            bounds = step.transformation().inner_bounds(bounds, tool_length);
        }
        bounds.acceleration
    }

    /// The steps from the TCP down to `system`, each with the tool length that it carries.
    #[inline]
    fn steps_down_to(&self, system: CoordinateSystem) -> impl DoubleEndedIterator<Item = (&Kinematic, f64)> {
        let [step_0, step_1] = &self.steps;
        let outer = step_1.as_ref().filter(|_| system != CoordinateSystem::Machine);
        let inner = step_0.as_ref().filter(|_| system == CoordinateSystem::Axes);

        let without_tool = outer.map(|step| (step, 0.0));
        let with_tool = inner.map(|step| (step, self.tool_length));
        without_tool.into_iter().chain(with_tool)
    }
}

/// Adds up the bounds of some axes. No vector is longer than the sum of its coordinates' magnitudes.
fn sum_of_bounds(axes: Range<usize>, bounds_of: &impl Fn(usize) -> DerivativeBounds) -> DerivativeBounds {
    let mut sum = DerivativeBounds::default();
    for axis in axes {
        let bounds = bounds_of(axis);
        sum.first += bounds.first;
        sum.second += bounds.second;
    }
    sum
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::Curve;
    use crate::kinematics::{KINEMATIC_TYPES, PARAMETER_COUNT};

    /// One of the modelled types with random dimensions, or no step.
    fn random_step(random: &mut fastrand::Rng) -> Option<Kinematic> {
        let types_or_none = [&[0], &KINEMATIC_TYPES[..]].concat();
        let kinematic_type = *random.choice(&types_or_none).unwrap();
        Kinematic::new(kinematic_type, &std::array::from_fn(|_| random.f64() * 200.0 - 100.0))
    }

    fn random_chain(random: &mut fastrand::Rng) -> KinematicChain {
        let steps = [random_step(random), random_step(random)];
        KinematicChain { steps, tool_length: 35.0, offset: Axes::from_fn(5, |axis| axis as f64) }
    }

    #[test]
    fn the_intermediate_system_lies_between_the_steps_and_has_no_tool() {
        let mut param = [0.0; PARAMETER_COUNT];
        param[0] = 100.0;
        let head = Kinematic::new(30, &param);
        let chain = KinematicChain {
            steps: [head, head],
            tool_length: 20.0,
            offset: Axes::of(&[1.0, 0.0, 0.0, 0.0]),
        };

        let tcp = Axes::zero(4);
        chain.inverse(&tcp, CoordinateSystem::Machine).assert_near(&[0.0, 0.0, 0.0, 0.0]);
        chain.inverse(&tcp, CoordinateSystem::Intermediate).assert_near(&[0.0, 0.0, 100.0, 0.0]);
        chain.inverse(&tcp, CoordinateSystem::Axes).assert_near(&[1.0, 0.0, 220.0, 0.0]);
    }

    #[test]
    fn forward_and_inverse_kinematics_agree() {
        for kinematic_type in KINEMATIC_TYPES {
            assert!(Kinematic::new(kinematic_type, &[0.0; PARAMETER_COUNT]).is_some());
        }

        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let chain = random_chain(&mut random);
            let tcp = Axes::from_fn(5, |_| random.f64() * 800.0 - 400.0);

            assert!(chain.tcp_of_axes(&chain.axes_of_tcp(&tcp)).distance(&tcp) < 1e-9);
        }
    }

    #[test]
    fn the_bound_on_the_second_derivative_holds_against_finite_differences() {
        let step = 1e-3;
        let mut random = fastrand::Rng::with_seed(2);
        for _ in 0..2000 {
            let chain = random_chain(&mut random);
            let start = Axes::from_fn(5, |_| random.f64() * 400.0 - 200.0);
            let end = Axes::from_fn(5, |_| random.f64() * 400.0 - 200.0);
            let t = 0.01 + 0.98 * random.f64();

            let line = Curve::line(start, end);
            let bounds_of = |axis| line.derivative_bounds(axis);
            for axis in 0..5 {
                let position = |t| chain.axes_of_tcp(&line.point(t))[axis];
                let measured = (position(t - step) - 2.0 * position(t) + position(t + step)) / (step * step);
                let bound = chain.second_derivative_bound(&start, &bounds_of, CoordinateSystem::Axes, axis);

                assert!(measured.abs() <= bound + 1e-4);
            }
        }
    }
}
