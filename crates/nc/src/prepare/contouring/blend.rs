//! The curve that rounds one corner: a quartic Bézier curve with the control points P0 to P4.
//!
//! ```text
//!   before    P0      P1      P2
//!  ───────────o───────o───────o   the programmed corner
//!                             │
//!                             o P3
//!                             │
//!                             o P4
//!                             │   after
//! ```
//!
//! P0 and P4 lie on the two blocks. P1 and P3 lie on the tangents there, so the direction does not
//! jump. P2 is where the tangents lead, which between two lines is the corner. If the same distance is
//! cut off both lines, P1 and P3 are half way to it. Then the curvature is 0 at both ends, and the
//! acceleration does not jump either.

use std::f64::consts::FRAC_PI_2;

use crate::decode::{CornerSize, Rounding};
use crate::geometry::{Axes, Curve, ROUNDING_NOISE};

/// Blocks whose unit directions differ by less than this are tangential, and need no curve.
const TANGENTIAL_TOLERANCE: f64 = 1e-6;

/// If P1 would be no further from P0 than this, in mm, there is no room for a curve.
const SHORTEST_HANDLE: f64 = 1e-6;

/// The factor by which a curve that deviates too far is shrunk for the next try.
const SHRINK_FACTOR: f64 = 0.9;

/// A rounded corner, and where it joins the two blocks.
pub(super) struct Blend {
    pub curve: Curve,
    /// The parameter of the first block at which the curve leaves it.
    pub leaves_at: f64,
    /// The parameter of the second block at which the curve meets it.
    pub meets_at: f64,
}

/// The programmed path of the block on one side of a corner.
#[derive(Clone, Copy)]
pub(super) struct CornerLeg<'a> {
    pub curve: &'a Curve,
    /// Its [`path_length`](crate::prepare::path_length). The distances from the corner are parts of this.
    pub length: f64,
}

impl CornerLeg<'_> {
    /// The change of position for each mm of path, at the parameter `t`.
    fn direction(&self, t: f64) -> Axes {
        self.curve.derivative(t).scaled(1.0 / self.length)
    }

    /// The same as a unit vector. It differs if axes move that do not count towards the length.
    fn unit_direction(&self, t: f64) -> Axes {
        let direction = self.direction(t);
        direction.scaled(1.0 / direction.length())
    }

    /// The most that one corner may cut off. That is at most half of the block, as the corner at its
    /// other end needs room too. Of an arc it is at most 90°, as the tangent must lead to the corner.
    fn room(&self, rounding: Rounding) -> f64 {
        let mut share = rounding.share / 2.0;
        for arc in &self.curve.arcs {
            share = share.min(FRAC_PI_2 / arc.sweep);
        }
        self.length * share
    }
}

impl Blend {
    /// Rounds the corner between two blocks. `None` if they are tangential, if the corner is sharper
    /// than `MAX_ANGLE`, or if there is no room.
    pub fn between(before: CornerLeg<'_>, after: CornerLeg<'_>, rounding: Rounding) -> Option<Self> {
        // Two unit vectors at the angle θ are 2 · sin(θ/2) apart.
        let direction_change = before.unit_direction(1.0).distance(&after.unit_direction(0.0));
        let sharpest_change = 2.0 * (rounding.sharpest / 2.0).sin();
        if !(TANGENTIAL_TOLERANCE..=sharpest_change).contains(&direction_change) {
            return None;
        }

        let room_before = before.room(rounding);
        let room_after = after.room(rounding);
        match rounding.size {
            CornerSize::Distances { before: back, after: ahead } if back != ahead => {
                Self::with_distances(before, after, back.min(room_before), ahead.min(room_after))
            }
            CornerSize::Distances { before: distance, .. } => {
                // A corner that is programmed symmetric stays so, also if only one block is short.
                let distance = distance.min(room_before).min(room_after);
                Self::with_distances(before, after, distance, distance)
            }
            CornerSize::Deviation(deviation) => {
                // The middle of the curve is (P0 + 4 P1 + 6 P2 + 4 P3 + P4) / 16. Between two lines,
                // that is 3/16 · distance · direction_change from the corner.
                let between_lines = deviation * 16.0 / (3.0 * direction_change);
                let widest = between_lines.min(room_before).min(room_after);
                Self::within_deviation(before, after, widest, deviation)
            }
        }
    }

    /// The first curve, from the distance `widest` down, that passes the corner within `deviation`.
    /// Between two lines the first try fits. An arc bends away from its tangent, and may need more.
    fn within_deviation(
        before: CornerLeg<'_>,
        after: CornerLeg<'_>,
        widest: f64,
        deviation: f64,
    ) -> Option<Self> {
        let corner = after.curve.start.main_axes();

        let mut distance = widest;
        loop {
            let blend = Self::with_distances(before, after, distance, distance)?;
            if blend.curve.point(0.5).main_axes().distance(corner) <= deviation + ROUNDING_NOISE {
                return Some(blend);
            }
            distance *= SHRINK_FACTOR;
        }
    }

    /// The curve that starts `back` before the corner and ends `ahead` after it, along the blocks.
    fn with_distances(before: CornerLeg<'_>, after: CornerLeg<'_>, back: f64, ahead: f64) -> Option<Self> {
        // Both handles are equally long, so that the curve has the same path speed at both ends.
        let handle = back.min(ahead) / 2.0;
        if handle <= SHORTEST_HANDLE {
            return None;
        }

        let leaves_at = 1.0 - back / before.length;
        let start = before.curve.point(leaves_at);
        let start_direction = before.direction(leaves_at);

        let meets_at = ahead / after.length;
        let end = after.curve.point(meets_at);
        let end_direction = after.direction(meets_at);

        // On an arc the two tangents lead to different points, so P2 is the middle between them.
        let corner_from_start = start.plus(back, &start_direction);
        let corner_from_end = end.plus(-ahead, &end_direction);
        let inner_points = [
            start.plus(handle, &start_direction),
            corner_from_start.scaled(0.5).plus(0.5, &corner_from_end),
            end.plus(-handle, &end_direction),
        ];

        let curve = Curve { blend: Some(Box::new(inner_points)), ..Curve::line(start, end) };
        Some(Self { curve, leaves_at, meets_at })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Rounds the corner at the origin, between 100 mm along X and `after`.
    fn blend_into(after: &Curve, size: CornerSize) -> Option<Blend> {
        let before = Curve::line(Axes::of(&[-100.0]), Axes::zero(3));
        let rounding =
            Rounding { size, share: 1.0, sharpest: 178_f64.to_radians(), functions_go_first: false };
        Blend::between(
            CornerLeg { curve: &before, length: 100.0 },
            CornerLeg { curve: after, length: after.derivative(0.0).length() },
            rounding,
        )
    }

    fn line_to(x: f64, y: f64) -> Curve {
        Curve::line(Axes::zero(3), Axes::of(&[x, y]))
    }

    #[test]
    fn the_curve_meets_both_lines_in_their_direction() {
        let blend =
            blend_into(&line_to(0.0, 100.0), CornerSize::Distances { before: 8.0, after: 16.0 }).unwrap();

        blend.curve.start.assert_near(&[-8.0, 0.0, 0.0]);
        blend.curve.end.assert_near(&[0.0, 16.0, 0.0]);
        // Four times the handle, which is half of the shorter distance.
        blend.curve.derivative(0.0).assert_near(&[16.0, 0.0, 0.0]);
        blend.curve.derivative(1.0).assert_near(&[0.0, 16.0, 0.0]);
    }

    #[test]
    fn between_lines_the_curve_uses_all_of_the_deviation() {
        // The middle is 3 mm from each line, which is 3/16 of 16 mm.
        let blend = blend_into(&line_to(0.0, 100.0), CornerSize::Deviation(18_f64.sqrt())).unwrap();

        blend.curve.start.assert_near(&[-16.0, 0.0, 0.0]);
        blend.curve.point(0.5).assert_near(&[-3.0, 3.0, 0.0]);
    }

    #[test]
    fn beside_an_arc_the_curve_stays_within_the_deviation() {
        let arc = Curve::arc_in_xy([0.0, 0.0], [-5.0, 0.0], 270.0);
        let blend = blend_into(&arc, CornerSize::Deviation(1.0)).unwrap();
        assert!(blend.curve.point(0.5).length() <= 1.0 + 1e-9);
    }

    #[test]
    fn a_symmetric_curve_takes_at_most_half_of_the_shorter_block() {
        let blend =
            blend_into(&line_to(0.0, 10.0), CornerSize::Distances { before: 30.0, after: 30.0 }).unwrap();

        assert!((blend.leaves_at - 0.95).abs() < 1e-12);
        assert_eq!(blend.meets_at, 0.5);
    }

    #[test]
    fn neither_a_straight_joint_nor_a_reversal_is_rounded() {
        assert!(blend_into(&line_to(50.0, 0.0), CornerSize::Deviation(1.0)).is_none());
        assert!(blend_into(&line_to(-50.0, 0.0), CornerSize::Deviation(1.0)).is_none());
    }
}
