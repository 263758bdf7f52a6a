//! The offset of a single move: which way it points at each end, and the move that results from it.

use glam::DVec3;

use crate::decode::Compensation;
use crate::geometry::{CircularArc, Curve, ROUNDING_NOISE};

/// One end of a programmed move. All vectors lie in the plane of compensation, and points are
/// relative to that end.
#[derive(Clone, Copy)]
pub(super) struct ContourEnd {
    /// The direction of travel, as a unit vector.
    pub tangent: DVec3,
    /// Where the tool's centre is when it touches the contour here: one radius square to the tangent.
    pub offset: DVec3,
    /// The centre, if the move is an arc.
    pub centre: Option<DVec3>,
}

impl ContourEnd {
    pub fn at_start(curve: &Curve, compensation: Compensation) -> Self {
        Self::new(curve, 0.0, compensation)
    }

    pub fn at_end(curve: &Curve, compensation: Compensation) -> Self {
        Self::new(curve, 1.0, compensation)
    }

    fn new(curve: &Curve, t: f64, compensation: Compensation) -> Self {
        let normal = compensation.normal;
        let tangent = in_plane(curve.derivative(t).main_axes(), normal).normalize_or_zero();

        // `normal × tangent` points to the left. Under G42, `left` is negative.
        let offset = normal.cross(tangent) * compensation.left;

        let centre = curve.arcs.first().map(|arc| {
            let arc_centre = curve.start.main_axes() - arc.u;
            in_plane(arc_centre - curve.point(t).main_axes(), normal)
        });
        Self { tangent, offset, centre }
    }
}

/// Whether a move has a direction in the plane across `normal`. A plunge has none.
pub(super) fn moves_in_plane(curve: &Curve, normal: DVec3) -> bool {
    let travel = curve.end.main_axes() - curve.start.main_axes();
    !curve.arcs.is_empty() || in_plane(travel, normal).length() > ROUNDING_NOISE
}

/// `curve` with its two ends moved by their offsets.
///
/// An arc keeps its centre, and its sweep changes by the angles through which its ends move around
/// that. If the corners take more than all of it, the sweep comes out as 0 or less.
pub(super) fn displaced(curve: &Curve, start_offset: DVec3, end_offset: DVec3) -> Curve {
    let mut moved = curve.clone();
    moved.start.set_main_axes(curve.start.main_axes() + start_offset);
    moved.end.set_main_axes(curve.end.main_axes() + end_offset);

    if let Some(arc) = moved.arcs.first_mut() {
        let axis = arc.u.cross(arc.v).normalize();
        let centre_to_end = arc.u * arc.sweep.cos() + arc.v * arc.sweep.sin();
        let u = arc.u + start_offset;

        let lost_at_start = signed_angle(axis, arc.u, u);
        let gained_at_end = signed_angle(axis, centre_to_end, centre_to_end + end_offset);
        *arc = CircularArc::new(0, u, axis.cross(u), arc.sweep - lost_at_start + gained_at_end);
    }
    moved
}

/// `vector` without its part along the unit vector `normal`.
fn in_plane(vector: DVec3, normal: DVec3) -> DVec3 {
    vector.reject_from_normalized(normal)
}

/// The angle from one vector to another, counter-clockwise about the unit vector `axis`.
fn signed_angle(axis: DVec3, from: DVec3, to: DVec3) -> f64 {
    axis.dot(from.cross(to)).atan2(from.dot(to))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_arc_keeps_its_centre_and_loses_the_angle_that_its_start_moves_on() {
        // The start moves from (10, 0) to (0, 8), and the end from (-10, 0) to (-8, 0).
        let half_circle = Curve::arc_in_xy([10.0, 0.0], [0.0, 0.0], 180.0);
        let moved = displaced(&half_circle, DVec3::new(-10.0, 8.0, 0.0), DVec3::X * 2.0);

        assert!((moved.arcs[0].sweep.to_degrees() - 90.0).abs() < 1e-9);
        moved.point(0.5).assert_near(&[-32_f64.sqrt(), 32_f64.sqrt(), 0.0]);
    }
}
