//! Prisms and cylinders, the shapes of control areas, and where paths can enter or leave them.
//!
//! A solid has an outline in the first two coordinates. Its wall stands upright on that, along the
//! third coordinate, and a flat cap closes it at either end.
//!
//! Growing a solid by a margin moves the caps outwards, and the wall to that distance from the outline.
//! A polygon's wall then consists of planes parallel to its edges, joined by thin cylinders around its
//! vertices. No margin may exceed [`CONTACT`].

use arrayvec::ArrayVec;
use glam::{DVec2, DVec3, Vec3Swizzles};

use super::edge::Edge;
use super::outline::{Outline, POINT_LIMIT};
use super::segment::PlanarSegment;
use super::tolerance::CONTACT;

/// Boxes that are further apart than this cannot touch, whatever the margin and the rounding errors.
const BOX_MARGIN: f64 = 2.0 * CONTACT;

/// An arc cuts each of an edge's two planes twice, and the cylinder around its vertex four times.
/// It cuts each of the two caps twice.
const CUTS_PER_SOLID: usize = 8 * POINT_LIMIT + 4;

/// The most solids that one segment is cut with: one for each control area of a channel.
pub(crate) const SOLID_LIMIT: usize = 20;

/// The parameters at which one segment meets the surfaces of several solids.
pub type CutParameters = ArrayVec<f64, { SOLID_LIMIT * CUTS_PER_SOLID }>;

/// The surfaces of a solid that a path has to be tested against.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Surfaces {
    /// The wall and both caps.
    All,
    /// The path is known not to meet the wall.
    CapsOnly,
}

/// A chord, with the space around it in which the curved path between its ends must lie.
#[derive(Clone, Copy, Debug)]
pub struct ChordEnvelope {
    /// Where the path starts.
    pub from: DVec3,
    /// Where the path ends.
    pub to: DVec3,
    /// The most that the path differs from the chord, in each coordinate.
    pub deviation: DVec3,
}

/// An upright prism or cylinder.
#[derive(Clone, Debug)]
pub struct Solid {
    /// The shape seen from above.
    pub outline: Outline,
    /// The lowest corner of the tightest box. Its third coordinate is the bottom cap's.
    pub low: DVec3,
    /// The highest corner of the tightest box. Its third coordinate is the top cap's.
    pub high: DVec3,
}

impl Solid {
    /// The solid over `outline` whose third coordinate runs from `bottom` to `top`.
    pub fn new(outline: Outline, bottom: f64, top: f64) -> Self {
        let (low, high) = outline.bounding_box();
        Self { outline, low: low.extend(bottom), high: high.extend(top) }
    }

    /// How far `point` is outside the box, in the coordinate where it is farthest. Negative inside.
    /// It is never above [`Self::signed_distance`], and much quicker to work out.
    #[inline]
    pub fn box_distance(&self, point: DVec3) -> f64 {
        (self.low - point).max(point - self.high).max_element()
    }

    /// The largest of the signed distances to the wall and the caps. It is negative inside.
    ///
    /// Its magnitude never exceeds the true distance to the surface, so every point that is nearer
    /// to `point` than that lies on the same side.
    pub fn signed_distance(&self, point: DVec3) -> f64 {
        let beyond_wall = self.outline.signed_distance(point.xy());
        let below_bottom = self.low.z - point.z;
        let above_top = point.z - self.high.z;
        beyond_wall.max(below_bottom).max(above_top)
    }

    /// Whether `point` lies in the solid grown by `margin`.
    pub fn contains(&self, point: DVec3, margin: f64) -> bool {
        self.box_distance(point) < margin && self.signed_distance(point) < margin
    }

    /// Adds every parameter at which `segment` enters or leaves the solid grown by `margin`.
    ///
    /// The planes and cylinders are taken as endless, so it adds other parameters as well. Those do
    /// no harm: callers only rely on the segment staying on one side between two neighbouring cuts.
    pub fn cut(&self, segment: &PlanarSegment, margin: f64, cuts: &mut CutParameters) {
        let (low, high) = segment.bounding_box();
        if self.misses_box(low, high) {
            return;
        }

        let report = &mut |t| cuts.push(t);
        for height in self.cap_heights(margin) {
            segment.cut_plane(DVec3::ZERO, DVec3::Z, height, report);
        }

        match &self.outline {
            Outline::Circle { centre, radius } => segment.cut_cylinder(*centre, radius + margin, report),
            Outline::Polygon(edges) => {
                for edge in edges_near_box(edges, low.xy(), high.xy()) {
                    // Which side is the outer one depends on the winding, so both are cut.
                    for distance in [-margin, margin] {
                        segment.cut_plane(
                            edge.start.extend(0.0),
                            edge.normal().extend(0.0),
                            distance,
                            report,
                        );
                    }
                    segment.cut_cylinder(edge.start, margin, report);
                }
            }
        }
    }

    /// The surfaces of the grown solid that a helix can meet, given the circle that it projects onto.
    /// An upright helix cannot meet the wall of a cylinder unless that circle does.
    pub fn surfaces_facing_helix(&self, projection: &PlanarSegment, margin: f64) -> Surfaces {
        let Outline::Circle { centre, radius } = &self.outline else {
            return Surfaces::All;
        };
        let is_upright = matches!(projection, PlanarSegment::Arc { u, v, .. } if u.z == 0.0 && v.z == 0.0);
        if !is_upright {
            return Surfaces::All;
        }

        let mut surfaces = Surfaces::CapsOnly;
        projection.cut_cylinder(*centre, radius + margin, &mut |_| surfaces = Surfaces::All);
        surfaces
    }

    /// Whether a path within `envelope` could enter or leave the solid grown by `margin`.
    /// `false` is certain, and `true` only calls for a closer look.
    pub fn may_cut(&self, envelope: &ChordEnvelope, margin: f64, surfaces: Surfaces) -> bool {
        let low = envelope.from.min(envelope.to) - envelope.deviation;
        let high = envelope.from.max(envelope.to) + envelope.deviation;
        if self.misses_box(low, high) {
            return false;
        }

        let heights = low.z..=high.z;
        if self.cap_heights(margin).iter().any(|height| heights.contains(height)) {
            return true;
        }

        surfaces == Surfaces::All && self.may_cut_wall(envelope, low.xy(), high.xy(), margin)
    }

    /// Seen from above, the grown wall lies at a fixed distance from the circle's centre, or from one
    /// of the edges. The path can only meet it if that is among the distances which the chord has,
    /// give or take the deviation. `low` and `high` are the corners of the envelope's box.
    #[inline]
    fn may_cut_wall(&self, envelope: &ChordEnvelope, low: DVec2, high: DVec2, margin: f64) -> bool {
        let from = envelope.from.xy();
        let to = envelope.to.xy();
        let chord = Edge::new(from, to);

        let deviation = envelope.deviation.xy().length();
        let is_in_range = |distance: f64, least_squared: f64, greatest_squared: f64| {
            least_squared.sqrt() - deviation <= distance && distance <= greatest_squared.sqrt() + deviation
        };

        match &self.outline {
            Outline::Circle { centre, radius } => {
                let least_squared = chord.distance_squared(*centre);
                let greatest_squared = centre.distance_squared(from).max(centre.distance_squared(to));
                is_in_range(radius + margin, least_squared, greatest_squared)
            }
            Outline::Polygon(edges) => edges_near_box(edges, low, high).any(|edge| {
                let (least_squared, greatest_squared) = edge.distance_range_squared(&chord, from, to);
                is_in_range(margin, least_squared, greatest_squared)
            }),
        }
    }

    /// The third coordinates of the bottom and the top cap of the grown solid.
    fn cap_heights(&self, margin: f64) -> [f64; 2] {
        [self.low.z - margin, self.high.z + margin]
    }

    /// Whether nothing in the box between the corners `low` and `high` can touch the grown solid.
    fn misses_box(&self, low: DVec3, high: DVec3) -> bool {
        (self.low - high).max(low - self.high).max_element() > BOX_MARGIN
    }
}

/// The edges whose grown wall could reach into the rectangle between the corners `low` and `high`.
#[inline]
fn edges_near_box(edges: &[Edge], low: DVec2, high: DVec2) -> impl Iterator<Item = &Edge> {
    let low = low - BOX_MARGIN;
    let high = high + BOX_MARGIN;
    edges.iter().filter(move |edge| !edge.misses_box(low, high))
}

#[cfg(test)]
impl Solid {
    /// For tests: the box between two opposite corners.
    pub(crate) fn cuboid([left, front, bottom]: [f64; 3], [right, back, top]: [f64; 3]) -> Self {
        let points = [(left, front), (right, front), (right, back), (left, back), (left, front)];
        Self::new(Outline::polygon(&points.map(DVec2::from)), bottom, top)
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;

    fn cube() -> Solid {
        Solid::cuboid([0.0; 3], [10.0; 3])
    }

    /// Of radius 5 around the third axis, from 0 to 10.
    fn cylinder() -> Solid {
        Solid::new(Outline::Circle { centre: DVec2::ZERO, radius: 5.0 }, 0.0, 10.0)
    }

    #[test]
    fn the_signed_distance_is_that_to_the_wall_or_to_a_cap() {
        assert_eq!(cube().signed_distance(DVec3::new(5.0, 3.0, 9.0)), -1.0);
        assert_eq!(cube().signed_distance(DVec3::new(13.0, 14.0, 5.0)), 5.0);
        assert_eq!(cube().box_distance(DVec3::new(13.0, 14.0, 5.0)), 4.0);
    }

    #[test]
    fn the_grown_solid_holds_its_surface_but_no_point_one_unit_away() {
        assert!(cylinder().contains(DVec3::new(3.0, 4.0, 10.0), CONTACT));
        assert!(!cylinder().contains(DVec3::new(5.0001, 0.0, 5.0), CONTACT));
        assert!(!cylinder().contains(DVec3::new(0.0, 0.0, 10.0001), CONTACT));
    }

    #[test]
    fn a_tangent_runs_through_the_grown_solid_for_a_stretch_of_real_length() {
        let tangent = PlanarSegment::Line { from: DVec3::new(-1.0, 5.0, 5.0), to: DVec3::new(1.0, 5.0, 5.0) };
        let mut cuts = CutParameters::new();
        cylinder().cut(&tangent, CONTACT, &mut cuts);

        // By Pythagoras, half the stretch is √((5 + CONTACT)² - 5²) = 0.02236.
        assert_eq!(cuts.len(), 2);
        assert!((tangent.point(cuts[0]).x + 0.022_36).abs() < 1e-5);
        assert!((tangent.point(cuts[1]).x - 0.022_36).abs() < 1e-5);
    }

    #[test]
    fn a_path_may_cut_a_wall_only_if_it_can_deviate_that_far_from_its_chord() {
        // Inside both solids, 1 mm from the cylinder's wall at its end and from the cube's all along.
        let envelope = |deviation| ChordEnvelope {
            from: DVec3::new(1.0, 2.0, 5.0),
            to: DVec3::new(1.0, 15_f64.sqrt(), 5.0),
            deviation: DVec3::X * deviation,
        };

        for solid in [cube(), cylinder()] {
            assert!(!solid.may_cut(&envelope(0.9), CONTACT, Surfaces::All));
            assert!(solid.may_cut(&envelope(1.1), CONTACT, Surfaces::All));
            assert!(!solid.may_cut(&envelope(1.1), CONTACT, Surfaces::CapsOnly));
        }
    }

    #[test]
    fn a_helix_faces_the_wall_of_a_cylinder_only_if_its_circle_cuts_that() {
        let circle = |centre| PlanarSegment::Arc { centre, u: DVec3::X * 5.0, v: DVec3::Y * 5.0, sweep: TAU };

        assert_eq!(cylinder().surfaces_facing_helix(&circle(DVec3::ZERO), CONTACT), Surfaces::CapsOnly);
        assert_eq!(cylinder().surfaces_facing_helix(&circle(DVec3::X), CONTACT), Surfaces::All);
    }
}
