//! A straight line between two points of a plane: an edge of a polygon, or the chord of a path.

use glam::DVec2;

/// A line of finite length. Its length may be 0, as a polygon may repeat a point.
#[derive(Clone, Copy, Debug)]
pub struct Edge {
    /// The first of its two points.
    pub start: DVec2,
    /// A unit vector, also if the length is 0.
    direction: DVec2,
    length: f64,
}

impl Edge {
    #[inline]
    pub(super) fn new(start: DVec2, end: DVec2) -> Self {
        let (direction, length) = (end - start).normalize_and_length();
        Self { start, direction, length }
    }

    #[inline]
    fn end(&self) -> DVec2 {
        self.start + self.direction * self.length
    }

    /// The unit vector that points to the left of the edge.
    #[inline]
    pub(super) fn normal(&self) -> DVec2 {
        self.direction.perp()
    }

    /// How far `point` lies to the left of the endless line through the edge. Negative on the right.
    #[inline]
    pub(super) fn distance_to_left(&self, point: DVec2) -> f64 {
        self.direction.perp_dot(point - self.start)
    }

    /// The square of the distance from `point` to the nearest point of the edge.
    #[inline]
    pub(super) fn distance_squared(&self, point: DVec2) -> f64 {
        let offset = point - self.start;
        let nearest_along = offset.dot(self.direction).max(0.0).min(self.length);
        (offset - self.direction * nearest_along).length_squared()
    }

    /// The squares of the least and the greatest distance that a point between `from` and `to` has
    /// from this edge. `chord` is the edge between those two.
    #[inline]
    pub(super) fn distance_range_squared(&self, chord: &Self, from: DVec2, to: DVec2) -> (f64, f64) {
        let at_from = self.distance_squared(from);
        let at_to = self.distance_squared(to);

        // The distance from an edge is a convex function, so it is greatest at an end of the chord.
        let greatest = at_from.max(at_to);
        if self.separates(from, to) && chord.separates(self.start, self.end()) {
            return (0.0, greatest);
        }

        // Two edges that do not cross are closest at an end of one of them.
        let at_own_ends = chord.distance_squared(self.start).min(chord.distance_squared(self.end()));
        (at_own_ends.min(at_from).min(at_to), greatest)
    }

    /// Whether the edge lies wholly to one side of the rectangle between the corners `low` and `high`.
    #[inline]
    pub(super) fn misses_box(&self, low: DVec2, high: DVec2) -> bool {
        let end = self.end();
        self.start.max(end).cmplt(low).any() || self.start.min(end).cmpgt(high).any()
    }

    /// Whether two points lie on opposite sides of the endless line through the edge.
    #[inline]
    fn separates(&self, first: DVec2, second: DVec2) -> bool {
        self.distance_to_left(first) * self.distance_to_left(second) < 0.0
    }
}
