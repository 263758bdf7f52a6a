//! Prisms and cylinders: an outline in the first two coordinates, and a range in the third.

use arrayvec::ArrayVec;
use glam::{DVec2, DVec3, Vec3Swizzles};

use super::{CONTACT, POINT_LIMIT, Piece};

/// Parameters at which a path meets surfaces: eight for each edge and four for the lids, of 20 solids.
pub type Cuts = ArrayVec<f64, { 20 * (8 * POINT_LIMIT + 4) }>;

#[derive(Clone, Copy, Debug)]
pub struct Edge {
    pub start: DVec2,
    direction: DVec2,
    length: f64,
}

impl Edge {
    fn new(start: DVec2, end: DVec2) -> Self {
        let (direction, length) = (end - start).normalize_and_length();
        Self { start, direction, length }
    }

    fn end(&self) -> DVec2 {
        self.start + self.direction * self.length
    }

    fn distance_squared(&self, p: DVec2) -> f64 {
        let offset = p - self.start;
        (offset - self.direction * offset.dot(self.direction).max(0.0).min(self.length)).length_squared()
    }

    fn straddles(&self, a: DVec2, b: DVec2) -> bool {
        self.direction.perp_dot(a - self.start) * self.direction.perp_dot(b - self.start) < 0.0
    }

    fn misses_box(&self, low: DVec2, high: DVec2) -> bool {
        let end = self.end();
        self.start.max(end).cmplt(low).any() || self.start.min(end).cmpgt(high).any()
    }
}

#[derive(Clone, Debug)]
#[expect(clippy::large_enum_variant, reason = "solids are copied in the cycle, which may not allocate")]
pub enum Outline {
    Polygon(ArrayVec<Edge, POINT_LIMIT>),
    Circle { centre: DVec2, radius: f64 },
}

impl Outline {
    /// The polygon through up to [`POINT_LIMIT`] points, of which the last closes it.
    pub fn polygon(points: &[DVec2]) -> Self {
        let corners = &points[..points.len().saturating_sub(1).max(1)];
        let next = corners.iter().cycle().skip(1);
        Self::Polygon(corners.iter().zip(next).map(|(&a, &b)| Edge::new(a, b)).collect())
    }

    /// The distance to the outline; negative inside.
    fn signed_distance(&self, p: DVec2) -> f64 {
        match self {
            Self::Circle { centre, radius } => p.distance(*centre) - radius,
            Self::Polygon(edges) => {
                let (mut nearest, mut inside) = (f64::INFINITY, false);
                let mut after = edges[0].start;
                for edge in edges.iter().rev() {
                    let distance = edge.distance_squared(p);
                    nearest = if distance < nearest { distance } else { nearest };
                    let spans = (edge.start.y > p.y) != (after.y > p.y);
                    inside ^= spans && (edge.direction.perp_dot(p - edge.start) > 0.0) == (after.y > p.y);
                    after = edge.start;
                }
                if inside { -nearest.sqrt() } else { nearest.sqrt() }
            }
        }
    }
}

#[derive(Clone, Debug)]
pub struct Solid {
    pub outline: Outline,
    /// Opposite corners of the tightest box. The third coordinates are the lids.
    pub low: DVec3,
    pub high: DVec3,
}

impl Solid {
    pub fn new(outline: Outline, bottom: f64, top: f64) -> Self {
        let (low, high) = match &outline {
            Outline::Circle { centre, radius } => (centre - radius, centre + radius),
            Outline::Polygon(edges) => edges
                .iter()
                .fold((DVec2::MAX, DVec2::MIN), |(low, high), e| (low.min(e.start), high.max(e.start))),
        };
        Self { outline, low: low.extend(bottom), high: high.extend(top) }
    }

    /// How far `p` is outside the box, along the axis where it is farthest; negative inside.
    #[inline]
    pub fn box_distance(&self, p: DVec3) -> f64 {
        (self.low - p).max(p - self.high).max_element()
    }

    /// Negative inside. Its size never exceeds the distance to the surface.
    pub fn signed_distance(&self, p: DVec3) -> f64 {
        self.outline.signed_distance(p.xy()).max(self.low.z - p.z).max(p.z - self.high.z)
    }

    pub fn contains(&self, p: DVec3, margin: f64) -> bool {
        self.box_distance(p) < margin && self.signed_distance(p) < margin
    }

    fn misses_box(&self, low: DVec3, high: DVec3) -> bool {
        (self.low - high).max(low - self.high).max_element() > 2.0 * CONTACT
    }

    /// Adds every parameter at which `piece` may enter or leave the solid grown by `margin`.
    pub fn cut(&self, piece: &Piece, margin: f64, cuts: &mut Cuts) {
        let (low, high) = piece.bounds();
        if self.misses_box(low, high) {
            return;
        }
        let cut = &mut |t| cuts.push(t);
        for lid in [self.low.z - margin, self.high.z + margin] {
            piece.cut_plane(DVec3::ZERO, DVec3::Z, lid, cut);
        }
        match &self.outline {
            Outline::Circle { centre, radius } => piece.cut_cylinder(*centre, radius + margin, cut),
            Outline::Polygon(edges) => {
                let (low, high) = (low.xy() - 2.0 * CONTACT, high.xy() + 2.0 * CONTACT);
                for edge in edges.iter().filter(|edge| !edge.misses_box(low, high)) {
                    for side in [-margin, margin] {
                        piece.cut_plane(edge.start.extend(0.0), edge.direction.perp().extend(0.0), side, cut);
                    }
                    piece.cut_cylinder(edge.start, margin, cut);
                }
            }
        }
    }

    /// Whether this is a cylinder whose wall, grown by `margin`, no helix over `circle` can meet.
    pub fn wall_misses(&self, circle: &Piece, margin: f64) -> bool {
        let (Outline::Circle { centre, radius }, Piece::Arc { u, v, .. }) = (&self.outline, circle) else {
            return false;
        };
        let mut misses = u.z == 0.0 && v.z == 0.0;
        circle.cut_cylinder(*centre, radius + margin, &mut |_| misses = false);
        misses
    }

    /// Whether a curve could enter or leave the solid grown by `margin`, given that it strays from
    /// the chord `from`–`to` by at most `slack` in each coordinate. The wall counts if `wall` is set.
    pub fn may_cut(&self, from: DVec3, to: DVec3, slack: DVec3, margin: f64, wall: bool) -> bool {
        let (low, high) = (from.min(to) - slack, from.max(to) + slack);
        if self.misses_box(low, high) {
            return false;
        }
        if [self.low.z - margin, self.high.z + margin].iter().any(|lid| (low.z..=high.z).contains(lid)) {
            return true;
        } else if !wall {
            return false;
        }
        let (a, b, stray) = (from.xy(), to.xy(), slack.xy().length());
        let chord = Edge::new(a, b);
        let spans =
            |near: f64, far: f64, level: f64| near.sqrt() - stray <= level && level <= far.sqrt() + stray;
        match &self.outline {
            Outline::Circle { centre, radius } => {
                let far = centre.distance_squared(a).max(centre.distance_squared(b));
                spans(chord.distance_squared(*centre), far, radius + margin)
            }
            Outline::Polygon(edges) => {
                let (low, high) = (low.xy() - 2.0 * CONTACT, high.xy() + 2.0 * CONTACT);
                edges.iter().filter(|edge| !edge.misses_box(low, high)).any(|edge| {
                    let (at_a, at_b) = (edge.distance_squared(a), edge.distance_squared(b));
                    let crosses = edge.straddles(a, b) && chord.straddles(edge.start, edge.end());
                    let ends = chord.distance_squared(edge.start).min(chord.distance_squared(edge.end()));
                    spans(if crosses { 0.0 } else { ends.min(at_a).min(at_b) }, at_a.max(at_b), margin)
                })
            }
        }
    }
}
