//! The path of one block through all axes of a channel, over the parameter `t` from 0 to 1.
//!
//! The decoder builds curves, preparation changes and checks them, and the cycle interpolates them.

use std::f64::consts::TAU;

use arrayvec::ArrayVec;

use super::arc::CircularArc;
use super::axes::Axes;
use super::bezier::QuarticBezier;
use super::bounded::DerivativeBounds;
use super::segment::PlanarSegment;
use super::tolerance::{CHORD_ERROR, ROUNDING_NOISE};

/// A line, an arc, a helix or a rounded corner.
///
/// Except for a rounded corner, the point at `t` is
///
/// ```text
/// start + t · (end - start) + Σ over the arcs (displacement(t) - t · chord)
/// ```
///
/// So whatever an arc leaves of the distance to `end` is covered linearly. That makes a helix, and it
/// absorbs a small mismatch between the programmed centre and target.
#[derive(Clone, Debug)]
pub struct Curve {
    /// The point at `t = 0`.
    pub start: Axes,
    /// The point at `t = 1`.
    pub end: Axes,
    /// At most one arc for each of the two paths that a channel can have.
    pub arcs: ArrayVec<CircularArc, 2>,
    /// For a rounded corner: the three inner control points of a quartic Bézier curve.
    pub blend: Option<Box<[Axes; 3]>>,
}

impl Curve {
    /// The straight line between two points.
    pub fn line(start: Axes, end: Axes) -> Self {
        Self { start, end, arcs: ArrayVec::new(), blend: None }
    }

    /// Whether all axes move linearly.
    pub fn is_line(&self) -> bool {
        self.arcs.is_empty() && self.blend.is_none()
    }

    /// The point at `t`.
    pub fn point(&self, t: f64) -> Axes {
        let mut point = Axes::zero(self.start.len());
        self.point_into(t, &mut point);
        point
    }

    /// Writes the point at `t` in place, which spares the cycle a copy.
    #[inline]
    pub fn point_into(&self, t: f64, point: &mut Axes) {
        // The formulas could miss the end by a rounding error, and the next block starts exactly there.
        if t >= 1.0 {
            point.assign(&self.end);
            return;
        }

        if let Some(inner_points) = &self.blend {
            for (axis, value) in point.iter_mut().enumerate() {
                *value = self.bezier(inner_points, axis).value(t);
            }
            return;
        }

        for ((value, start), end) in point.iter_mut().zip(self.start.iter()).zip(self.end.iter()) {
            *value = start + t * (end - start);
        }
        for arc in &self.arcs {
            let on_line = point.triple(arc.first_axis);
            point.set_triple(arc.first_axis, on_line + arc.displacement(t) - t * arc.chord());
        }
    }

    /// The derivative of the position by `t`. It points in the direction of travel.
    pub fn derivative(&self, t: f64) -> Axes {
        if let Some(inner_points) = &self.blend {
            return Axes::from_fn(self.start.len(), |axis| self.bezier(inner_points, axis).derivative(t));
        }

        let mut derivative = self.linear_part();
        for arc in &self.arcs {
            derivative.set_triple(arc.first_axis, derivative.triple(arc.first_axis) + arc.derivative(t));
        }
        derivative
    }

    /// The part of the distance from start to end that is covered linearly.
    pub fn linear_part(&self) -> Axes {
        let mut part = self.end.plus(-1.0, &self.start);
        for arc in &self.arcs {
            part.set_triple(arc.first_axis, part.triple(arc.first_axis) - arc.chord());
        }
        part
    }

    /// Bounds on one axis's derivatives that hold along the whole curve.
    #[inline]
    pub fn derivative_bounds(&self, axis: usize) -> DerivativeBounds {
        if let Some(inner_points) = &self.blend {
            return self.bezier(inner_points, axis).derivative_bounds();
        }

        let travel = self.end[axis] - self.start[axis];
        let Some(arc) = self.arcs.iter().find(|arc| arc.has_axis(axis)) else {
            return DerivativeBounds { first: travel.abs(), second: 0.0 };
        };

        // The arc adds a sine wave. Each derivative multiplies its amplitude by the sweep.
        let coordinate = axis - arc.first_axis;
        let linear_rate = (travel - arc.chord()[coordinate]).abs();
        let circular_rate = arc.amplitude()[coordinate] * arc.sweep;
        DerivativeBounds { first: linear_rate + circular_rate, second: circular_rate * arc.sweep }
    }

    /// The stretch from `t0` to `t1`, as a curve of its own. Not for rounded corners.
    pub fn part(&self, t0: f64, t1: f64) -> Self {
        Self {
            start: self.point(t0),
            end: self.point(t1),
            arcs: self.arcs.iter().map(|arc| arc.part(t0, t1)).collect(),
            blend: None,
        }
    }

    /// The curve on three of its axes, if it is a line there, or an arc of at most one revolution
    /// that is parallel to a coordinate plane.
    pub fn planar_segment(&self, axes: [usize; 3]) -> Option<PlanarSegment> {
        let from = self.start.pick(axes);
        let to = self.end.pick(axes);

        let arc_on_axes = self.arcs.iter().find(|arc| axes.iter().any(|&axis| arc.has_axis(axis)));
        let Some(arc) = arc_on_axes else {
            return self.blend.is_none().then_some(PlanarSegment::Line { from, to });
        };

        let linear_part = to - from - arc.chord();
        let is_planar = axes == arc.axes()
            && arc.is_in_coordinate_plane()
            && linear_part.length() < ROUNDING_NOISE
            && arc.sweep <= TAU;
        is_planar.then_some(PlanarSegment::Arc { centre: from - arc.u, u: arc.u, v: arc.v, sweep: arc.sweep })
    }

    /// If the curve is a helix on these axes that rises along a coordinate axis: the full circle that
    /// holds its projection along that axis.
    pub fn helix_projection(&self, axes: [usize; 3]) -> Option<PlanarSegment> {
        let arc = self.arcs.iter().find(|arc| axes == arc.axes())?;

        // The amplitude is the radius in the circle's plane and 0 across it, so this drops the rise.
        let amplitude = arc.amplitude();
        let drift_in_plane = self.linear_part().triple(arc.first_axis) * amplitude / amplitude.max_element();

        // After thousands of revolutions, the arc misses its target by more than ROUNDING_NOISE.
        let stays_on_circle = arc.is_in_coordinate_plane() && drift_in_plane.length() < CHORD_ERROR;
        let centre = self.start.triple(arc.first_axis) - arc.u;
        stays_on_circle.then_some(PlanarSegment::Arc { centre, u: arc.u, v: arc.v, sweep: TAU })
    }

    /// One axis of a rounded corner.
    #[inline]
    fn bezier(&self, inner_points: &[Axes; 3], axis: usize) -> QuarticBezier {
        let [second, third, fourth] = inner_points;
        QuarticBezier([self.start[axis], second[axis], third[axis], fourth[axis], self.end[axis]])
    }
}

#[cfg(test)]
impl Curve {
    /// For tests: G03 in the XY plane around `centre`, or G02 if `degrees` is negative.
    pub(crate) fn arc_in_xy(start: [f64; 2], centre: [f64; 2], degrees: f64) -> Self {
        let start = Axes::of(&start);
        let u = start.main_axes() - Axes::of(&centre).main_axes();
        let v = glam::DVec3::Z.cross(u) * degrees.signum();
        let arc = CircularArc::new(0, u, v, degrees.abs().to_radians());

        let mut curve = Self::line(start, start);
        curve.end.set_main_axes(start.main_axes() + arc.chord());
        curve.arcs.push(arc);
        curve
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use glam::DVec3;

    use super::*;

    const XYZ: [usize; 3] = [0, 1, 2];

    /// Half a revolution of radius 10 around the origin, from X10 over Y10.
    fn half_circle() -> Curve {
        Curve::arc_in_xy([10.0, 0.0], [0.0, 0.0], 180.0)
    }

    /// The half circle, rising by 8.
    fn helix() -> Curve {
        let mut helix = half_circle();
        helix.end[2] = 8.0;
        helix
    }

    #[test]
    fn a_line_moves_all_axes_in_proportion() {
        let line = Curve::line(Axes::of(&[0.0, 4.0, 0.0, 90.0]), Axes::of(&[8.0, 0.0, 0.0, 10.0]));

        line.point(0.25).assert_near(&[2.0, 3.0, 0.0, 70.0]);
        assert_eq!(line.derivative_bounds(3), DerivativeBounds { first: 80.0, second: 0.0 });
    }

    #[test]
    fn a_helix_rises_in_proportion_to_its_angle() {
        helix().point(0.5).assert_near(&[0.0, 10.0, 4.0]);
        helix().derivative(0.5).assert_near(&[-10.0 * PI, 0.0, 8.0]);
        helix().linear_part().assert_near(&[0.0, 0.0, 8.0]);
    }

    #[test]
    fn the_derivatives_of_an_arc_are_bounded_by_its_radius_and_sweep() {
        let in_plane = helix().derivative_bounds(0);

        assert!((in_plane.first - 10.0 * PI).abs() < 1e-9);
        assert!((in_plane.second - 10.0 * PI * PI).abs() < 1e-9);
        assert_eq!(helix().derivative_bounds(2), DerivativeBounds { first: 8.0, second: 0.0 });
    }

    #[test]
    fn a_part_of_a_helix_stays_on_it() {
        // From 90° to 180°, so its middle is at 135°.
        let second_half = helix().part(0.5, 1.0);
        second_half.point(0.5).assert_near(&[-50_f64.sqrt(), 50_f64.sqrt(), 6.0]);
    }

    #[test]
    fn an_arc_is_a_planar_segment_and_a_helix_is_not() {
        let segment = half_circle().planar_segment(XYZ).unwrap();

        assert!(segment.point(0.5).abs_diff_eq(DVec3::new(0.0, 10.0, 0.0), 1e-9));
        assert!(helix().planar_segment(XYZ).is_none());
    }

    #[test]
    fn a_helix_projects_onto_a_full_circle_unless_it_drifts_sideways() {
        let circle = helix().helix_projection(XYZ).unwrap();
        assert!(circle.point(0.75).abs_diff_eq(DVec3::new(0.0, -10.0, 0.0), 1e-9));

        let mut drifting = helix();
        drifting.end[0] += 0.001;
        assert!(drifting.helix_projection(XYZ).is_none());
    }
}
