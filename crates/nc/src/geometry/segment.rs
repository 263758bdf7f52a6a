//! The paths whose intersections are solved by equation: lines, and arcs parallel to a coordinate plane.
//!
//! The surface of a grown [`Solid`](super::Solid) is made of planes and upright cylinders, where
//! "upright" means along the third coordinate. This file cuts a segment with each of the two.
//!
//! Where an equation has no solution, a root of a negative number or a division by 0 gives NaN or
//! infinity. Those are dropped with all other parameters outside the segment, so they need no test.

use std::f64::consts::TAU;

use glam::{DVec2, DVec3, Vec3Swizzles};

use super::arc::amplitude;

/// A line or an arc in three coordinates, over the parameter `t` from 0 to 1.
#[derive(Clone, Copy, Debug)]
pub enum PlanarSegment {
    /// `from + t · (to - from)`.
    Line {
        /// The start.
        from: DVec3,
        /// The end.
        to: DVec3,
    },
    /// `centre + u · cos(sweep · t) + v · sin(sweep · t)`.
    Arc {
        /// The centre of the circle.
        centre: DVec3,
        /// The radius vector from the centre to the start.
        u: DVec3,
        /// `u` rotated by 90° in the direction of travel.
        v: DVec3,
        /// The angle covered, in radians: above 0 and at most 2π.
        sweep: f64,
    },
}

impl PlanarSegment {
    /// The point at `t`.
    pub fn point(&self, t: f64) -> DVec3 {
        match *self {
            Self::Line { from, to } => from.lerp(to, t),
            Self::Arc { centre, u, v, sweep } => {
                let (sin, cos) = (sweep * t).sin_cos();
                centre + u * cos + v * sin
            }
        }
    }

    /// The same segment with its coordinates in another order. `reorder` may only swap them.
    pub fn reordered(&self, reorder: impl Fn(DVec3) -> DVec3) -> Self {
        match *self {
            Self::Line { from, to } => Self::Line { from: reorder(from), to: reorder(to) },
            Self::Arc { centre, u, v, sweep } => {
                Self::Arc { centre: reorder(centre), u: reorder(u), v: reorder(v), sweep }
            }
        }
    }

    /// The lowest and the highest corner of a box that holds the segment.
    pub(super) fn bounding_box(&self) -> (DVec3, DVec3) {
        match *self {
            Self::Line { from, to } => (from.min(to), from.max(to)),
            Self::Arc { centre, u, v, sweep } => {
                let from = centre + u;
                let to = self.point(1.0);

                // Two boxes hold the arc: that of the full circle, and that of the chord grown by an
                // eighth of the second derivative (see `bounded`). The second is tighter for short arcs.
                let amplitude = amplitude(u, v);
                let chord_deviation = amplitude * (sweep * sweep / 8.0);
                let low = (from.min(to) - chord_deviation).max(centre - amplitude);
                let high = (from.max(to) + chord_deviation).min(centre + amplitude);
                (low, high)
            }
        }
    }

    /// Reports each parameter at which the segment meets the plane `(p - origin) · normal = distance`.
    pub(super) fn cut_plane(
        &self,
        origin: DVec3,
        normal: DVec3,
        distance: f64,
        report: &mut impl FnMut(f64),
    ) {
        match *self {
            Self::Line { from, to } => {
                let to_plane = distance - (from - origin).dot(normal);
                report_if_inside(to_plane / (to - from).dot(normal), report);
            }
            Self::Arc { centre, u, v, sweep } => {
                // Along the normal, the arc is at a · cos φ + b · sin φ from its centre.
                // That equals √(a² + b²) · cos(φ - atan2(b, a)).
                let a = u.dot(normal);
                let b = v.dot(normal);
                let to_plane = distance - (centre - origin).dot(normal);
                let cosine = to_plane / (a * a + b * b).sqrt();
                if cosine.abs() <= 1.0 {
                    report_angles(b.atan2(a), cosine.acos(), sweep, report);
                }
            }
        }
    }

    /// Reports each parameter at which the segment meets the endless upright cylinder around `axis`.
    pub(super) fn cut_cylinder(&self, axis: DVec2, radius: f64, report: &mut impl FnMut(f64)) {
        match *self {
            Self::Line { from, to } => {
                let (direction, length) = (to - from).xy().normalize_and_length();
                for distance in line_meets_circle(from.xy(), direction, axis, radius) {
                    report_if_inside(distance / length, report);
                }
            }
            Self::Arc { centre, u, v, sweep } if u.z == 0.0 && v.z == 0.0 => {
                // Seen from above, two circles meet, at the angle α to either side of the line between
                // their centres. With the arc's radius r and the centres d apart, the law of cosines
                // gives sin²(α/2) = (radius² - (r - d)²) / (4 r d). Unlike cos α, this stays accurate
                // when the cylinder is tiny, as it is around the vertex of a polygon.
                let to_axis = axis - centre.xy();
                let arc_radius = u.length();
                let centre_distance = to_axis.length();
                let gap = arc_radius - centre_distance;
                let half_sine =
                    ((radius - gap) * (radius + gap) / (4.0 * arc_radius * centre_distance)).sqrt();
                if half_sine <= 1.0 {
                    let angle_of_axis = to_axis.dot(v.xy()).atan2(to_axis.dot(u.xy()));
                    report_angles(angle_of_axis, 2.0 * half_sine.asin(), sweep, report);
                }
            }
            Self::Arc { centre, u, v, .. } => {
                // Seen from above, an upright arc runs to and fro on a line. It meets the cylinder
                // wherever it has come as far along that line as one of the line's two intersections.
                let direction = amplitude(u, v).xy().normalize();
                for distance in line_meets_circle(centre.xy(), direction, axis, radius) {
                    self.cut_plane(centre, direction.extend(0.0), distance, report);
                }
            }
        }
    }
}

/// The two distances from `origin` along the unit vector `direction` at which a line meets a circle.
/// They lie half a chord before and after the line's closest approach to the centre.
#[inline]
fn line_meets_circle(origin: DVec2, direction: DVec2, centre: DVec2, radius: f64) -> [f64; 2] {
    let along = direction.dot(centre - origin);
    let aside = direction.perp_dot(centre - origin);

    // This is radius² - aside², in a form that loses no digits when the line is nearly a tangent.
    let half_chord = ((radius - aside) * (radius + aside)).sqrt();
    [along - half_chord, along + half_chord]
}

/// Reports a parameter that lies strictly between the segment's ends, which NaN does not.
fn report_if_inside(t: f64, report: &mut impl FnMut(f64)) {
    if t > 0.0 && t < 1.0 {
        report(t);
    }
}

/// Reports the parameters of the angles `middle ± spread`, as far as an arc of `sweep` reaches them.
fn report_angles(middle: f64, spread: f64, sweep: f64, report: &mut impl FnMut(f64)) {
    report_if_inside((middle - spread).rem_euclid(TAU) / sweep, report);
    report_if_inside((middle + spread).rem_euclid(TAU) / sweep, report);
}

#[cfg(test)]
mod tests {
    use super::*;

    /// From X-10 to X10, at Y3.
    const LINE: PlanarSegment =
        PlanarSegment::Line { from: DVec3::new(-10.0, 3.0, 0.0), to: DVec3::new(10.0, 3.0, 0.0) };

    /// A full circle of radius 10 around the origin, from X10 towards the axis `towards`.
    fn circle(towards: DVec3) -> PlanarSegment {
        PlanarSegment::Arc { centre: DVec3::ZERO, u: DVec3::X * 10.0, v: towards * 10.0, sweep: TAU }
    }

    fn plane_cuts(segment: PlanarSegment, normal: DVec3, distance: f64) -> Vec<f64> {
        let mut cuts = Vec::new();
        segment.cut_plane(DVec3::ZERO, normal, distance, &mut |t| cuts.push(t));
        cuts
    }

    fn cylinder_cuts(segment: PlanarSegment, axis: DVec2, radius: f64) -> Vec<f64> {
        let mut cuts = Vec::new();
        segment.cut_cylinder(axis, radius, &mut |t| cuts.push(t));
        cuts
    }

    #[track_caller]
    fn assert_cuts(mut found: Vec<f64>, expected: &[f64]) {
        found.sort_by(f64::total_cmp);
        assert_eq!(found.len(), expected.len(), "{found:?}");
        assert!(found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-12), "{found:?}");
    }

    #[test]
    fn a_line_cuts_a_plane_once_unless_it_is_parallel_or_too_short() {
        assert_cuts(plane_cuts(LINE, DVec3::X, 5.0), &[0.75]);
        assert_cuts(plane_cuts(LINE, DVec3::Y, 3.0), &[]);
        assert_cuts(plane_cuts(LINE, DVec3::X, 11.0), &[]);
    }

    #[test]
    fn a_circle_cuts_a_plane_at_half_its_radius_at_30_and_150_degrees() {
        assert_cuts(plane_cuts(circle(DVec3::Y), DVec3::Y, 5.0), &[1.0 / 12.0, 5.0 / 12.0]);
    }

    #[test]
    fn a_line_cuts_a_cylinder_at_both_ends_of_a_chord() {
        // 3² + 4² = 5², so the cuts are at X-4 and X4.
        assert_cuts(cylinder_cuts(LINE, DVec2::ZERO, 5.0), &[0.3, 0.7]);
        assert_cuts(cylinder_cuts(LINE, DVec2::ZERO, 2.9), &[]);
    }

    #[test]
    fn a_level_circle_cuts_an_equal_cylinder_on_its_rim_60_degrees_to_either_side() {
        assert_cuts(cylinder_cuts(circle(DVec3::Y), DVec2::new(0.0, 10.0), 10.0), &[1.0 / 12.0, 5.0 / 12.0]);
    }

    #[test]
    fn an_upright_circle_cuts_a_cylinder_four_times() {
        // X is 5 or -5 at 60°, 120°, 240° and 300°.
        let expected = [1.0 / 6.0, 2.0 / 6.0, 4.0 / 6.0, 5.0 / 6.0];
        assert_cuts(cylinder_cuts(circle(DVec3::Z), DVec2::ZERO, 5.0), &expected);
    }
}
