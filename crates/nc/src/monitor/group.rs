//! The active areas on the same three axes, and the region that they permit together: the union
//! of the workspaces (everything, if there is none) without the protection areas.

use arrayvec::ArrayVec;
use glam::DVec3;

use super::course::Sight;
use super::{AREA_LIMIT, Area, Body, Course};
use crate::geometry::{CHORD_ERROR, CONTACT, Cuts, Outline, Piece};
use crate::message::Spot;

/// The ways to violate, in the order in which they are reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Breach {
    PointProtected,
    PathProtected,
    PointOutside,
    PathOutside,
}

impl Breach {
    pub fn is_protected(self) -> bool {
        self <= Self::PathProtected
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Violation {
    pub breach: Breach,
    /// The protection area touched, or the nearest workspace.
    pub area: u32,
    pub round: bool,
    pub spot: Spot,
    /// Where on the path, from 0 to 1.
    pub t: f64,
}

/// The verdict at a point, which holds for all points nearer to it than `radius`.
#[derive(Clone, Copy, Debug, Default)]
struct Ball {
    centre: DVec3,
    radius: f64,
    protected: bool,
    outside: bool,
    /// The member that is the nearest protection area.
    nearest: usize,
}

impl Ball {
    #[inline]
    fn holds(&self, point: DVec3) -> bool {
        point.distance_squared(self.centre) < self.radius * self.radius
    }

    fn is_free(&self) -> bool {
        !self.protected && !self.outside
    }
}

#[derive(Clone, Debug)]
pub(super) struct Group {
    /// In rising order.
    pub axes: [usize; 3],
    /// Each member's area and body.
    pub members: ArrayVec<(u8, u8), AREA_LIMIT>,
    /// Most points lie near the one before, so the last verdict usually answers the next.
    ball: Ball,
}

impl Group {
    pub fn new(axes: [usize; 3]) -> Self {
        Self { axes, members: ArrayVec::new(), ball: Ball::default() }
    }

    fn bodies<'a>(&'a self, areas: &'a [Area]) -> impl Iterator<Item = (&'a Area, &'a Body)> + Clone {
        self.members.iter().map(|&(area, body)| {
            let area = &areas[usize::from(area)];
            (area, &area.bodies[usize::from(body)])
        })
    }

    fn side<'a>(
        &'a self,
        areas: &'a [Area],
        protection: bool,
        margin: f64,
    ) -> Side<impl Iterator<Item = &'a Body> + Clone> {
        let bodies = self.bodies(areas).filter(move |(area, _)| area.protection == protection);
        Side { bodies: bodies.map(|(_, body)| body), protection, margin }
    }

    #[inline]
    fn ball_at(&mut self, areas: &[Area], point: DVec3) -> Ball {
        if !self.ball.holds(point) && point != self.ball.centre || self.ball.radius == 0.0 {
            self.ball = self.measure(areas, point);
        }
        self.ball
    }

    fn measure(&self, areas: &[Area], centre: DVec3) -> Ball {
        let (mut radius, mut protected) = (f64::MAX.sqrt() / 2.0, false);
        // How deep the point lies in the workspace that holds it best; positive if it is in none.
        let mut depth = None::<f64>;
        // Starting at the last one that was nearest lets the others fail by their boxes alone.
        let (first, mut nearest) = (self.ball.nearest.min(self.members.len()), 0);
        for member in (first..self.members.len()).chain(0..first) {
            let area = &areas[usize::from(self.members[member].0)];
            let body = &area.bodies[usize::from(self.members[member].1)];
            let point = body.own(centre);
            let beyond_box = body.solid.box_distance(point) - CONTACT;
            if area.protection && beyond_box < radius {
                let distance = body.solid.signed_distance(point) - CONTACT;
                protected |= distance < 0.0;
                (radius, nearest) =
                    if distance.abs() < radius { (distance.abs(), member) } else { (radius, nearest) };
            } else if !area.protection && depth.is_none_or(|depth| beyond_box < depth) {
                let distance = body.solid.signed_distance(point) - CONTACT;
                depth = Some(depth.map_or(distance, |depth| depth.min(distance)));
            }
        }
        let radius = depth.map_or(radius, |depth| radius.min(depth.abs()));
        Ball { centre, radius, protected, nearest, outside: depth.is_some_and(|depth| depth >= 0.0) }
    }

    fn violation(&self, areas: &[Area], breach: Breach, point: DVec3, t: f64) -> Violation {
        let candidates = self.bodies(areas).filter(|(area, _)| area.protection == breach.is_protected());
        // Of nested protection areas that all hold the point, the one defined first is named.
        let distance = |body: &Body| body.solid.signed_distance(body.own(point)).max(CONTACT);
        let (area, body) = candidates
            .min_by(|a, b| distance(a.1).total_cmp(&distance(b.1)))
            .expect("a breach needs an area");
        let round = matches!(body.solid.outline, Outline::Circle { .. });
        Violation { breach, area: area.id, round, spot: Spot { axes: self.axes, at: point.to_array() }, t }
    }

    #[inline]
    pub fn check_point(&mut self, areas: &[Area], point: DVec3) -> Option<Violation> {
        let ball = self.ball_at(areas, point);
        let breach = if ball.protected { Breach::PointProtected } else { Breach::PointOutside };
        (!ball.is_free()).then(|| self.violation(areas, breach, point, 0.0))
    }

    /// Whether nothing within `reach` of `point` is forbidden, as far as that is quick to tell.
    #[inline]
    pub fn is_clear_around(&mut self, areas: &[Area], point: DVec3, reach: f64) -> bool {
        let ball = self.ball_at(areas, point);
        ball.is_free() && point.distance(ball.centre) + reach < ball.radius
    }

    /// The first breach of a path. Its ends count as points where `ends` says so.
    #[inline]
    pub fn check(
        &mut self,
        areas: &[Area],
        course: &impl Course,
        sight: Sight<'_>,
        ends: [bool; 2],
    ) -> Option<Violation> {
        let points = [sight.point(course.start()), sight.point(course.end())];
        let balls = points.map(|point| self.ball_at(areas, point));
        let covers = |ball: &Ball| match course.is_line() {
            true => ball.holds(points[0]) && ball.holds(points[1]),
            false => {
                let reach = DVec3::from_array(self.axes.map(|axis| course.bounds(axis).0)).length();
                points[0].distance(ball.centre) + reach < ball.radius
            }
        };
        if sight.is_direct() && balls.iter().any(|ball| ball.is_free() && covers(ball)) {
            return None;
        }
        let sides = [
            (Breach::PointProtected, Breach::PathProtected, balls.map(|ball| ball.protected)),
            (Breach::PointOutside, Breach::PathOutside, balls.map(|ball| ball.outside)),
        ];
        sides.into_iter().find_map(|(at_point, on_path, bad)| {
            if let Some(end) = (0..2).find(|&end| ends[end] && bad[end]) {
                return Some(self.violation(areas, at_point, points[end], end as f64));
            }
            let side = |margin| self.side(areas, on_path.is_protected(), margin);
            let t = if bad[0] {
                0.0
            } else {
                side(CONTACT).first_breach(course, sight).or(bad[1].then_some(1.0))?
            };
            let at = |t| sight.point(&course.point(t));
            // Contact begins a little before the true surface. Name the surface where it is met.
            let exact =
                side(1e-10).first_breach(course, sight).filter(|&exact| at(exact).distance(at(t)) < 1.0);
            let t = exact.unwrap_or(t);
            Some(self.violation(areas, on_path, at(t), t))
        })
    }

    /// Where a path from a permitted point first leaves the permitted region.
    pub fn first_breach(&self, areas: &[Area], course: &impl Course, sight: Sight<'_>) -> Option<Violation> {
        let found = [Breach::PathProtected, Breach::PathOutside].into_iter().filter_map(|breach| {
            Some((self.side(areas, breach.is_protected(), CONTACT).first_breach(course, sight)?, breach))
        });
        let (t, breach) = found.min_by(|a, b| a.0.total_cmp(&b.0))?;
        Some(self.violation(areas, breach, sight.point(&course.point(t)), t))
    }
}

/// The protection areas of a group, or its workspaces, grown by a margin.
struct Side<I> {
    bodies: I,
    protection: bool,
    margin: f64,
}

impl<'a, I: Iterator<Item = &'a Body> + Clone> Side<I> {
    fn forbids(&self, point: DVec3) -> bool {
        self.bodies.clone().any(|body| body.solid.contains(body.own(point), self.margin)) == self.protection
    }

    /// The first forbidden parameter of a path whose start is permitted.
    fn first_breach(&self, course: &impl Course, sight: Sight<'_>) -> Option<f64> {
        self.bodies.clone().next()?;
        if let Some(piece) = course.piece(sight.axes).filter(|_| sight.is_direct()) {
            return self.solve(&piece);
        }
        let at = |t| (t, sight.point(&course.point(t)));
        // A helix that hugs a cylinder would need thousands of chords for each turn.
        let shadow = course.shadow(sight.axes).filter(|_| sight.is_direct());
        let misses = |body: &Body| {
            shadow.is_some_and(|circle| body.solid.wall_misses(&circle.map(|p| body.own(p)), self.margin))
        };
        let walls: ArrayVec<bool, AREA_LIMIT> = self.bodies.clone().map(|body| !misses(body)).collect();
        self.subdivide(&at, sight.bend(course), &walls, at(0.0), at(1.0))
    }

    /// Between two cuts the verdict cannot change, so one point stands for each stretch.
    fn solve(&self, piece: &Piece) -> Option<f64> {
        let mut cuts = Cuts::new();
        for body in self.bodies.clone() {
            body.solid.cut(&piece.map(|point| body.own(point)), self.margin, &mut cuts);
        }
        cuts.sort_unstable_by(f64::total_cmp);
        let ends = cuts.iter().skip(1).chain([&1.0]);
        cuts.iter()
            .zip(ends)
            .find(|&(from, to)| self.forbids(piece.point((from + to) / 2.0)))
            .map(|(from, _)| *from)
    }

    /// Halves the stretches that could meet a surface, until their chords can stand for them.
    fn subdivide(
        &self,
        at: &impl Fn(f64) -> (f64, DVec3),
        bend: DVec3,
        walls: &[bool],
        start: (f64, DVec3),
        end: (f64, DVec3),
    ) -> Option<f64> {
        let ((t0, from), (t1, to)) = (start, end);
        let slack = bend * (t1 - t0).powi(2) / 8.0;
        let near = |(body, wall): (&Body, &bool)| {
            body.solid.may_cut(body.own(from), body.own(to), body.own(slack), self.margin, *wall)
        };
        if !self.bodies.clone().zip(walls).any(near) {
            return None;
        }
        if slack.max_element() <= CHORD_ERROR {
            let t = self.solve(&Piece::Line { from, to }).or(self.forbids(to).then_some(1.0));
            return t.map(|t| t0 + t * (t1 - t0));
        }
        let middle = at((t0 + t1) / 2.0);
        self.subdivide(at, bend, walls, start, middle)
            .or_else(|| self.subdivide(at, bend, walls, middle, end))
    }
}
