//! The path that the tool tip takes if every jogged coordinate brakes evenly from now on.
//!
//! A coordinate with the speed v that takes the time t to rest covers the distance v · t / 2. If all
//! moving coordinates take the same time, the path is a line. Otherwise it is a chain of parabolas,
//! which the monitors follow by subdividing it. `safe_step` checks this path against areas and limits.

use glam::DMat3;
use hlisim_nc::geometry::{Axes, DerivativeBounds, PlanarSegment};
use hlisim_nc::monitor::ToolPath;

use super::context::{MAIN_AXES, tip_displacement};
use crate::motion::ramp::brake;

/// A braking path in machine coordinates. As a [`ToolPath`], its parameter runs from 0 to 1: evenly
/// over the distance if it is straight, and otherwise evenly over the time.
pub(super) struct BrakingPath {
    start: Axes,
    end: Axes,
    /// The signed speed of each jogged coordinate at the start.
    speeds: Axes,
    /// The time until each jogged coordinate rests.
    braking_times: Axes,
    /// Turns the first three jogged coordinates into machine coordinates.
    rotation: DMat3,
    /// The time until the last coordinate rests.
    duration: f64,
    is_straight: bool,
}

impl BrakingPath {
    /// The braking of a tool tip at `start`, whose jogged coordinates have these speeds.
    pub fn new(start: Axes, speeds: Axes, braking_times: Axes, rotation: DMat3) -> Self {
        let duration = braking_times.iter().copied().fold(0.0, f64::max);
        let is_straight =
            (0..speeds.len()).all(|slot| speeds[slot] == 0.0 || braking_times[slot] == duration);

        let mut path = Self { start, end: start, speeds, braking_times, rotation, duration, is_straight };
        path.end = path.position_after(duration);
        path
    }

    /// A copy of this path, begun `distance` further on in the direction of one jogged coordinate.
    pub fn advanced(&self, slot: usize, distance: f64) -> Self {
        let mut distances = Axes::zero(self.start.len());
        distances[slot] = distance.copysign(self.speeds[slot]);
        let displacement = tip_displacement(&self.rotation, distances);

        Self { start: self.start.plus(1.0, &displacement), end: self.end.plus(1.0, &displacement), ..*self }
    }

    /// Where the tool tip is after braking for `time`.
    fn position_after(&self, time: f64) -> Axes {
        let distances = Axes::from_fn(self.start.len(), |slot| {
            let speed = self.speeds[slot];
            if speed == 0.0 { 0.0 } else { brake(speed, self.deceleration(slot), time).distance }
        });
        self.start.plus(1.0, &tip_displacement(&self.rotation, distances))
    }

    /// The size of a jogged coordinate's acceleration. One that stands has none.
    fn deceleration(&self, slot: usize) -> f64 {
        let speed = self.speeds[slot].abs();
        if speed == 0.0 { 0.0 } else { speed / self.braking_times[slot] }
    }
}

impl ToolPath for BrakingPath {
    fn start(&self) -> &Axes {
        &self.start
    }

    fn end(&self) -> &Axes {
        &self.end
    }

    fn point(&self, parameter: f64) -> Axes {
        if self.is_straight {
            let chord = self.end.plus(-1.0, &self.start);
            self.start.plus(parameter, &chord)
        } else {
            self.position_after(parameter * self.duration)
        }
    }

    fn derivative_bounds(&self, axis: usize) -> DerivativeBounds {
        if self.is_straight {
            return DerivativeBounds { first: (self.end[axis] - self.start[axis]).abs(), second: 0.0 };
        }

        // Each coordinate is fastest at the start. At worst, the first three add up on one main axis.
        let mut speed = 0.0;
        let mut acceleration = 0.0;
        if axis < MAIN_AXES {
            for slot in 0..MAIN_AXES {
                let weight = self.rotation.col(slot)[axis].abs();
                speed += weight * self.speeds[slot].abs();
                acceleration += weight * self.deceleration(slot);
            }
        } else {
            speed = self.speeds[axis].abs();
            acceleration = self.deceleration(axis);
        }

        // The time is the parameter times the duration, so each derivative gains that factor.
        DerivativeBounds {
            first: speed * self.duration,
            second: acceleration * self.duration * self.duration,
        }
    }

    fn is_line(&self) -> bool {
        self.is_straight
    }

    fn planar_segment(&self, axes: [usize; 3]) -> Option<PlanarSegment> {
        self.is_straight.then(|| PlanarSegment::Line { from: self.start.pick(axes), to: self.end.pick(axes) })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn axes(values: [f64; 3]) -> Axes {
        Axes::from_fn(3, |slot| values[slot])
    }

    /// Braking from the origin, with 1000 mm/s² for each coordinate.
    fn braking(speeds: [f64; 3], rotation: DMat3) -> BrakingPath {
        BrakingPath::new(
            Axes::zero(3),
            axes(speeds),
            axes(speeds.map(|speed| speed.abs() / 1000.0)),
            rotation,
        )
    }

    #[track_caller]
    fn assert_at(position: &Axes, expected: [f64; 3]) {
        assert!(position.distance(&axes(expected)) < 1e-9, "{position:?}");
    }

    #[test]
    fn coordinates_that_rest_together_brake_on_a_line() {
        let path = braking([100.0, -100.0, 0.0], DMat3::IDENTITY);

        assert!(path.is_line());
        assert_at(path.end(), [5.0, -5.0, 0.0]);
        assert_at(&path.point(0.5), [2.5, -2.5, 0.0]);
    }

    #[test]
    fn a_coordinate_that_rests_early_curves_the_path() {
        let path = braking([100.0, 50.0, 0.0], DMat3::IDENTITY);

        // After 0.05 s of the 0.1 s, Y rests and X has three quarters of its distance behind it.
        assert!(!path.is_line());
        assert_at(&path.point(0.5), [3.75, 1.25, 0.0]);
        assert_at(path.end(), [5.0, 1.25, 0.0]);
    }

    #[test]
    fn a_rotated_frame_turns_the_path_and_its_advance() {
        let quarter_turn = DMat3::from_rotation_z(90_f64.to_radians());
        let path = braking([-100.0, 0.0, 0.0], quarter_turn);

        assert_at(path.end(), [0.0, -5.0, 0.0]);
        assert_at(path.advanced(0, 1.0).end(), [0.0, -6.0, 0.0]);
    }
}
