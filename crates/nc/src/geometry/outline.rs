//! The base of a control area, a polygon or a circle. A [`Solid`](super::Solid) gives it a height.

use arrayvec::ArrayVec;
use glam::DVec2;

use super::edge::Edge;

/// The most points of a polygon, counting the first one again as the last (120488).
pub const POINT_LIMIT: usize = 20;

/// A closed figure in a plane.
#[derive(Clone, Debug)]
#[expect(clippy::large_enum_variant, reason = "solids are copied in the cycle, which may not allocate")]
pub enum Outline {
    /// `POLY`: its edges in order. It may be concave and wound either way, but does not cross itself.
    Polygon(ArrayVec<Edge, POINT_LIMIT>),
    /// `CIRC`.
    Circle {
        /// The centre, in the plane's two coordinates.
        centre: DVec2,
        /// In mm.
        radius: f64,
    },
}

impl Outline {
    /// The polygon through up to [`POINT_LIMIT`] points, of which the last repeats the first.
    pub fn polygon(points: &[DVec2]) -> Self {
        let vertex_count = points.len().saturating_sub(1).max(1);
        let vertices = &points[..vertex_count];

        let successors = vertices.iter().cycle().skip(1);
        let edges = vertices.iter().zip(successors).map(|(&start, &end)| Edge::new(start, end));
        Self::Polygon(edges.collect())
    }

    /// The lowest and the highest corner of the tightest rectangle around the outline.
    pub(super) fn bounding_box(&self) -> (DVec2, DVec2) {
        match self {
            Self::Circle { centre, radius } => (centre - radius, centre + radius),
            Self::Polygon(edges) => {
                let mut low = DVec2::MAX;
                let mut high = DVec2::MIN;
                for edge in edges {
                    low = low.min(edge.start);
                    high = high.max(edge.start);
                }
                (low, high)
            }
        }
    }

    /// The distance from `point` to the outline. It is negative inside.
    #[inline]
    pub(super) fn signed_distance(&self, point: DVec2) -> f64 {
        match self {
            Self::Circle { centre, radius } => point.distance(*centre) - radius,
            Self::Polygon(edges) => signed_distance_to_polygon(edges, point),
        }
    }
}

/// The distance is that to the nearest edge. The sign comes from the even-odd rule: a point is inside
/// if the ray from it along the first coordinate crosses an odd number of edges.
#[inline]
fn signed_distance_to_polygon(edges: &[Edge], point: DVec2) -> f64 {
    let mut nearest_squared = f64::INFINITY;
    let mut inside = false;

    // Going backwards, each edge ends where the one just seen starts. A computed end could differ from
    // that by rounding, and a ray through the vertex would then count both edges or neither.
    let mut end = edges[0].start;
    for edge in edges.iter().rev() {
        let distance_squared = edge.distance_squared(point);
        if distance_squared < nearest_squared {
            nearest_squared = distance_squared;
        }

        // The ray crosses a rising edge from its left, and a falling edge from its right.
        let starts_above = edge.start.y > point.y;
        let ends_above = end.y > point.y;
        let crosses_ray = starts_above != ends_above && (edge.distance_to_left(point) > 0.0) == ends_above;
        inside ^= crosses_ray;

        end = edge.start;
    }

    let distance = nearest_squared.sqrt();
    if inside { -distance } else { distance }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn distances_to_a_concave_polygon_are_the_same_in_both_windings() {
        // An L: the square up to (20, 20), without the quarter beyond (10, 10).
        let vertices = [(0., 0.), (20., 0.), (20., 10.), (10., 10.), (10., 20.), (0., 20.), (0., 0.)];
        let forwards = vertices.map(DVec2::from);
        let mut backwards = forwards;
        backwards.reverse();

        for points in [forwards, backwards] {
            let outline = Outline::polygon(&points);
            let distance = |x, y| outline.signed_distance(DVec2::new(x, y));

            assert_eq!(distance(7.0, 6.0), -5.0, "nearest to the inner vertex");
            assert_eq!(distance(2.0, 10.0), -2.0, "level with two vertices");
            assert_eq!(distance(12.0, 15.0), 2.0, "in the missing quarter");
            assert_eq!(distance(-3.0, -4.0), 5.0, "nearest to an outer vertex");
        }
    }

    #[test]
    fn the_distance_to_a_circle_is_that_to_its_centre_less_its_radius() {
        let circle = Outline::Circle { centre: DVec2::new(1.0, 1.0), radius: 7.0 };
        assert_eq!(circle.signed_distance(DVec2::new(4.0, 5.0)), -2.0);
    }
}
