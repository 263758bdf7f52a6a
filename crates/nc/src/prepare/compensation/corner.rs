//! How the tool's centre gets from one compensated move to the next.
//!
//! All points here are offsets from the programmed corner.

use glam::DVec3;

use super::offset::ContourEnd;
use crate::decode::Compensation;
use crate::geometry::{Axes, CONTACT, CircularArc, Curve};
use crate::message::{Message, MessageValue, NcResult, id};

const MICROMETRES_PER_MM: f64 = 1e3;

/// A sine or cosine of less than this is taken for 0, so that rounding does not decide between two
/// cases at an exact right angle or reversal.
const ANGLE_NOISE: f64 = 1e-9;

/// The path of the tool's centre around one corner.
pub(super) struct CornerPath {
    /// The end of the move before the corner comes first, and the start of the move after it last.
    /// A move is inserted between each two. If there is only one, the two moves meet directly.
    offsets: Vec<DVec3>,
    /// Whether the inserted move is an arc around the corner.
    is_arc: bool,
}

impl CornerPath {
    /// Both moves meet at `offset`.
    pub fn meeting_at(offset: DVec3) -> Self {
        Self { offsets: vec![offset], is_arc: false }
    }

    /// Closes the gap at an outer corner.
    pub fn outer(before: ContourEnd, after: ContourEnd, compensation: Compensation) -> Self {
        if compensation.arcs {
            return Self { offsets: vec![before.offset, after.offset], is_arc: true };
        }

        // A line is simply lengthened to the next offset. An arc ends square to the contour, and a
        // line along its tangent is inserted.
        let mut offsets = Vec::new();
        if before.centre.is_some() {
            offsets.push(before.offset);
        }

        if before.tangent.dot(after.tangent) > -ANGLE_NOISE {
            offsets.push(tangents_intersection(before, after));
        } else {
            // Beyond a right angle the intersection runs off to infinity. So each tangent is only
            // lengthened by the radius, and a line joins their ends.
            let radius = compensation.left.abs();
            offsets.push(before.offset + before.tangent * radius);
            offsets.push(after.offset - after.tangent * radius);
        }

        if after.centre.is_some() {
            offsets.push(after.offset);
        }
        Self { offsets, is_arc: false }
    }

    /// Ends both moves where their compensated paths cross. Of two such points, that is the one nearer
    /// to the corner. If there is none, the tool does not fit.
    pub fn inner(before: ContourEnd, after: ContourEnd, normal: DVec3) -> NcResult<Self> {
        let candidates = match (OffsetCircle::of(before), OffsetCircle::of(after)) {
            (None, None) => [tangents_intersection(before, after); 2],
            (None, Some(circle)) => circle.meets_line(before.offset, before.tangent),
            (Some(circle), None) => circle.meets_line(after.offset, after.tangent),
            (Some(first), Some(second)) => first.meets_circle(second, normal),
        };

        let intersections = candidates.into_iter().filter(|point| point.is_finite());
        let Some(nearest) = intersections.min_by(|a, b| a.length().total_cmp(&b.length())) else {
            return Err(no_intersection_error(before, after).into());
        };
        Ok(Self::meeting_at(nearest))
    }

    /// The offset at the end of the move before the corner.
    pub fn first_offset(&self) -> DVec3 {
        self.offsets[0]
    }

    /// The offset at the start of the move after the corner.
    pub fn last_offset(&self) -> DVec3 {
        self.offsets[self.offsets.len() - 1]
    }

    /// The curves to insert at the programmed point `corner`, in machine coordinates.
    pub fn inserted_curves(&self, corner: &Axes, compensation: Compensation) -> impl Iterator<Item = Curve> {
        self.offsets.windows(2).map(move |pair| {
            let mut curve = Curve::line(*corner, *corner);
            curve.start.set_main_axes(corner.main_axes() + pair[0]);
            curve.end.set_main_axes(corner.main_axes() + pair[1]);

            if self.is_arc {
                // A tool on the left goes clockwise around an outer corner.
                let forward = compensation.normal.cross(pair[0]) * -compensation.left.signum();
                curve.arcs.push(CircularArc::new(0, pair[0], forward, pair[0].angle_between(pair[1])));
            }
            curve
        })
    }
}

/// Whether the contour turns away from the tool's side, so that the compensated paths leave a gap.
/// A reversal counts as that too.
pub(super) fn is_outer_corner(before: ContourEnd, after: ContourEnd, compensation: Compensation) -> bool {
    let sine_to_left = compensation.normal.dot(before.tangent.cross(after.tangent));
    let sine_to_tool = sine_to_left * compensation.left.signum();

    let reverses = sine_to_tool < ANGLE_NOISE && before.tangent.dot(after.tangent) < 0.0;
    sine_to_tool < 0.0 || reverses
}

/// The error for an inner corner whose compensated paths do not meet. Each way of missing has its own.
fn no_intersection_error(before: ContourEnd, after: ContourEnd) -> Message {
    let error = |definition| {
        Message::new(
            definition,
            format_args!("the tool does not fit into the corner at the start of this block"),
        )
    };

    let Some(first) = OffsetCircle::of(before) else { return error(id::COMPENSATION_LINE_MISSES_ARC) };
    let Some(second) = OffsetCircle::of(after) else { return error(id::COMPENSATION_ARC_MISSES_LINE) };

    let distance = first.centre.distance(second.centre);
    let sum_of_radii = first.radius + second.radius;
    if distance > sum_of_radii {
        // The diagnosis manual gives the values of this one error in µm.
        let lengths = [distance, sum_of_radii, before.offset.length()];
        let values = lengths.map(|length| MessageValue::Number(length * MICROMETRES_PER_MM));
        return error(id::COMPENSATION_ARCS_APART).values(values);
    }

    let gap = (first.radius - second.radius).abs() - distance;
    error(id::COMPENSATION_ARC_INSIDE_ARC).values([gap, CONTACT].map(MessageValue::Position))
}

/// Where the two shifted tangents cross.
///
/// If the direction changes by θ, that is on the bisector, `r / cos(θ/2)` from the corner. The sum of
/// the offsets points that way and has the length `2r · cos(θ/2)`. So it has to be divided by
/// `2 · cos²(θ/2)`, which is `1 + cos θ`.
fn tangents_intersection(before: ContourEnd, after: ContourEnd) -> DVec3 {
    (before.offset + after.offset) / (1.0 + before.tangent.dot(after.tangent))
}

/// The circle on which the tool's centre runs along a programmed arc.
#[derive(Clone, Copy)]
struct OffsetCircle {
    centre: DVec3,
    radius: f64,
}

impl OffsetCircle {
    /// `None` for a line.
    fn of(end: ContourEnd) -> Option<Self> {
        let centre = end.centre?;
        Some(Self { centre, radius: centre.distance(end.offset) })
    }

    /// The intersections with the line through `origin` along the unit vector `direction`. They lie
    /// half a chord to either side of the line's closest approach, and are NaN if the line misses.
    fn meets_line(self, origin: DVec3, direction: DVec3) -> [DVec3; 2] {
        let closest = origin + direction * direction.dot(self.centre - origin);
        let half_chord = (self.radius * self.radius - closest.distance_squared(self.centre)).sqrt();
        [closest + direction * half_chord, closest - direction * half_chord]
    }

    /// The intersections with another circle in the plane across `normal`. With the centres `d` apart,
    /// their common chord crosses the line between the centres at `(r₁² - r₂² + d²) / 2d`.
    fn meets_circle(self, other: Self, normal: DVec3) -> [DVec3; 2] {
        let (direction, distance) = (other.centre - self.centre).normalize_and_length();
        let to_chord = (self.radius * self.radius - other.radius * other.radius + distance * distance)
            / (2.0 * distance);
        self.meets_line(self.centre + direction * to_chord, normal.cross(direction))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// G17 G41 G25, with a tool of radius 2.
    const LEFT: Compensation =
        Compensation { left: 2.0, normal: DVec3::Z, arcs: false, direct: false, is_exit: false };

    /// The end of a line that runs along `(x, y)`.
    fn line(x: f64, y: f64) -> ContourEnd {
        ContourEnd::at_start(&Curve::line(Axes::zero(3), Axes::of(&[x, y])), LEFT)
    }

    /// The end of a clockwise arc around `centre`, which has the tool on its outside.
    fn clockwise_arc(centre: [f64; 2]) -> ContourEnd {
        ContourEnd::at_start(&Curve::arc_in_xy([0.0, 0.0], centre, -90.0), LEFT)
    }

    #[track_caller]
    fn assert_offsets(path: &CornerPath, expected: &[[f64; 2]]) {
        assert_eq!(path.offsets.len(), expected.len(), "{:?}", path.offsets);
        for (offset, &[x, y]) in path.offsets.iter().zip(expected) {
            assert!(offset.abs_diff_eq(DVec3::new(x, y, 0.0), 1e-9), "{:?}", path.offsets);
        }
    }

    #[test]
    fn with_the_tool_on_the_left_a_right_turn_and_a_reversal_are_outer_corners() {
        assert!(is_outer_corner(line(1.0, 0.0), line(0.0, -1.0), LEFT));
        assert!(is_outer_corner(line(1.0, 0.0), line(-1.0, 0.0), LEFT));
        assert!(!is_outer_corner(line(1.0, 0.0), line(0.0, 1.0), LEFT));
    }

    #[test]
    fn two_lines_at_a_right_angle_meet_on_the_bisector() {
        assert_offsets(&CornerPath::outer(line(1.0, 0.0), line(0.0, -1.0), LEFT), &[[2.0, 2.0]]);
        assert_offsets(&CornerPath::inner(line(1.0, 0.0), line(0.0, 1.0), DVec3::Z).unwrap(), &[[-2.0, 2.0]]);
    }

    #[test]
    fn a_reversal_is_passed_at_the_distance_of_the_radius() {
        assert_offsets(&CornerPath::outer(line(1.0, 0.0), line(-1.0, 0.0), LEFT), &[[2.0, 2.0], [2.0, -2.0]]);
    }

    #[test]
    fn g26_inserts_an_arc_around_the_corner() {
        let with_arcs = Compensation { arcs: true, ..LEFT };
        let path = CornerPath::outer(line(1.0, 0.0), line(0.0, -1.0), with_arcs);
        let curves: Vec<Curve> = path.inserted_curves(&Axes::of(&[10.0, 0.0]), with_arcs).collect();

        assert_eq!(curves.len(), 1);
        curves[0].point(0.5).assert_near(&[10.0 + 2_f64.sqrt(), 2_f64.sqrt(), 0.0]);
    }

    #[test]
    fn an_inner_corner_with_an_arc_ends_at_the_nearer_intersection() {
        // The line Y2 meets the circle of radius 3 + 2 around X3 at 3 ± √(5² - 2²).
        let line_and_arc = CornerPath::inner(line(1.0, 0.0), clockwise_arc([3.0, 0.0]), DVec3::Z).unwrap();
        assert_offsets(&line_and_arc, &[[3.0 - 21_f64.sqrt(), 2.0]]);

        // Circles of radius 5 around (0, -3) and (3, 0) meet at (-s, s), where s² + (s + 3)² = 25.
        let two_arcs =
            CornerPath::inner(clockwise_arc([0.0, -3.0]), clockwise_arc([3.0, 0.0]), DVec3::Z).unwrap();
        let s = (41_f64.sqrt() - 3.0) / 2.0;
        assert_offsets(&two_arcs, &[[-s, s]]);
    }

    #[test]
    fn paths_that_do_not_meet_give_90062() {
        // Inside this arc the tool's centre stays within 1 of X-3, and never reaches Y2.
        let tight_arc = ContourEnd::at_start(&Curve::arc_in_xy([0.0, 0.0], [-3.0, 0.0], 90.0), LEFT);
        let error = CornerPath::inner(line(1.0, 0.0), tight_arc, DVec3::Z).err().unwrap();
        assert_eq!(error.id, 90062);
    }
}
