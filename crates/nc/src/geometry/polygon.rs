//! Whether the outline of a polygon crosses itself, which the decoder refuses with 120477.
//!
//! The points are rounded to the grid of 0.1 µm and all tests use integers. With floating point,
//! rounding would decide whether a vertex on another edge touches it or crosses it.

use glam::DVec2;

use super::tolerance::UNITS_PER_MM;

/// Grid coordinates are doubled, so that the middle between two vertices is a whole number too.
const GRID_STEPS_PER_MM: f64 = 2.0 * UNITS_PER_MM;

/// A point in steps of the doubled grid. Points on one line are ordered along that line.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct GridPoint {
    x: i128,
    y: i128,
}

impl GridPoint {
    fn from_mm(point: DVec2) -> Self {
        let units = (point * UNITS_PER_MM).map(f64::round);
        Self { x: 2 * units.x as i128, y: 2 * units.y as i128 }
    }

    fn to_mm(self) -> DVec2 {
        DVec2::new(self.x as f64, self.y as f64) / GRID_STEPS_PER_MM
    }

    fn midpoint(self, other: Self) -> Self {
        Self { x: (self.x + other.x) / 2, y: (self.y + other.y) / 2 }
    }
}

/// An edge between two different grid points.
#[derive(Clone, Copy)]
struct GridEdge {
    start: GridPoint,
    end: GridPoint,
}

impl GridEdge {
    /// The distance of `point` to the left of the edge's line, times the edge's length.
    fn side_of(self, point: GridPoint) -> i128 {
        let Self { start, end } = self;
        (end.x - start.x) * (point.y - start.y) - (end.y - start.y) * (point.x - start.x)
    }

    /// Whether `point` lies on the edge, its ends included.
    fn holds(self, point: GridPoint) -> bool {
        self.side_of(point) == 0 && self.start.min(self.end) <= point && point <= self.start.max(self.end)
    }

    /// Whether the ends of `other` lie strictly on opposite sides of this edge's line.
    fn separates_ends_of(self, other: Self) -> bool {
        self.side_of(other.start).signum() * self.side_of(other.end).signum() < 0
    }
}

/// A point where the outline crosses itself. Touching, repeated and collinear points are fine.
/// The last of `points` repeats the first.
pub fn self_crossing(points: &[DVec2]) -> Option<DVec2> {
    let mut vertices: Vec<GridPoint> = points.iter().copied().map(GridPoint::from_mm).collect();
    vertices.dedup();
    let edges: Vec<GridEdge> =
        vertices.windows(2).map(|pair| GridEdge { start: pair[0], end: pair[1] }).collect();

    crossing_between_vertices(&edges).or_else(|| crossing_at_vertex(&vertices, &edges))
}

/// The first point where two edges cross and neither of them ends.
fn crossing_between_vertices(edges: &[GridEdge]) -> Option<DVec2> {
    for (index, &edge) in edges.iter().enumerate() {
        for &earlier in &edges[..index] {
            if earlier.separates_ends_of(edge) && edge.separates_ends_of(earlier) {
                // The distance from the earlier edge changes linearly along this one, and is 0 here.
                let at_start = earlier.side_of(edge.start);
                let at_end = earlier.side_of(edge.end);
                let share = at_start as f64 / (at_start - at_end) as f64;
                return Some(edge.start.to_mm().lerp(edge.end.to_mm(), share));
            }
        }
    }
    None
}

/// Finds a crossing in a vertex, where the two edges alone cannot tell crossing from touching.
///
/// An outline that does not cross itself winds around each point of the plane either not at all, or
/// once and always in the same sense. A crossing leaves a region that is wound otherwise.
fn crossing_at_vertex(vertices: &[GridPoint], edges: &[GridEdge]) -> Option<DVec2> {
    let windings = windings_of_all_regions(vertices, edges);
    let is_counter_clockwise = windings.iter().all(|winding| matches!(winding, 0 | 1));
    let is_clockwise = windings.iter().all(|winding| matches!(winding, 0 | -1));
    if is_counter_clockwise || is_clockwise {
        return None;
    }

    // Name the first vertex that the outline passes more than once.
    let passes = |vertex| edges.iter().filter(|edge| edge.end != vertex && edge.holds(vertex)).count();
    let passed_twice = vertices.iter().find(|&&vertex| passes(vertex) > 1);
    passed_twice.or(vertices.first()).map(|vertex| vertex.to_mm())
}

/// The winding numbers on both sides of each stretch of an edge between two vertices. Every region
/// into which the outline divides the plane borders on such a stretch.
fn windings_of_all_regions(vertices: &[GridPoint], edges: &[GridEdge]) -> Vec<i32> {
    let mut windings = Vec::new();
    for edge in edges {
        let mut on_edge: Vec<GridPoint> =
            vertices.iter().copied().filter(|&vertex| edge.holds(vertex)).collect();
        on_edge.sort_unstable();

        for stretch in on_edge.windows(2) {
            let middle = stretch[0].midpoint(stretch[1]);
            windings.push(winding_beside(edges, middle, 1));
            windings.push(winding_beside(edges, middle, -1));
        }
    }
    windings
}

/// How often the outline winds counter-clockwise around `point + sign · (ε, ε²)`.
///
/// ε is infinitely small, so it only breaks ties. The shifted point lies on no edge and is level with
/// no vertex, and the two signs put it on the two sides of any edge through `point`.
fn winding_beside(edges: &[GridEdge], point: GridPoint, sign: i128) -> i32 {
    let is_below = |vertex: GridPoint| vertex.y < point.y || (vertex.y == point.y && sign > 0);

    // Count the edges that cross the ray to the right: +1 for a rising one, and -1 for a falling one.
    let mut winding = 0;
    for edge in edges {
        let side = match edge.side_of(point) {
            0 => (edge.start.y - edge.end.y) * sign,
            side => side,
        };
        match (is_below(edge.start), is_below(edge.end)) {
            (true, false) if side > 0 => winding += 1,
            (false, true) if side <= 0 => winding -= 1,
            _ => {}
        }
    }
    winding
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Closes the outline through `points`, and tests it.
    fn crossing(points: &[(f64, f64)]) -> Option<(f64, f64)> {
        let closed: Vec<DVec2> = points.iter().chain(&points[..1]).map(|&p| p.into()).collect();
        self_crossing(&closed).map(Into::into)
    }

    #[test]
    fn a_bow_tie_crosses_in_its_middle_even_if_that_is_a_vertex() {
        assert_eq!(crossing(&[(0., 0.), (4., 4.), (4., 0.), (0., 4.)]), Some((2., 2.)));
        assert_eq!(crossing(&[(0., 0.), (2., 2.), (4., 4.), (4., 0.), (0., 4.)]), Some((2., 2.)));
        assert_eq!(crossing(&[(0., 0.), (2., 2.), (4., 4.), (4., 0.), (2., 2.), (0., 4.)]), Some((2., 2.)));
    }

    #[test]
    fn concave_repeated_collinear_and_touching_points_are_valid_in_both_windings() {
        for outline in [
            vec![(0., 0.), (4., 0.), (4., 4.), (2., 1.), (0., 4.)],
            vec![(0., 0.), (2., 0.), (2., 0.), (4., 0.), (4., 4.), (0., 4.)],
            vec![(0., 0.), (4., 0.), (4., 4.), (2., 0.), (0., 4.)],
        ] {
            assert_eq!(crossing(&outline), None);
            assert_eq!(crossing(&outline.into_iter().rev().collect::<Vec<_>>()), None);
        }
    }
}
