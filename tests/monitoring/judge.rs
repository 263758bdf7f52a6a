//! A judge that solves no equation and shares no code with the product. It walks along a path and
//! measures, at each point, how far that is from anything forbidden.

use std::f64::consts::PI;

use glam::{DVec2, DVec3};

use crate::id;

/// The shortest step in mm. A path that only comes this close to a surface gets no verdict.
pub const RESOLUTION: f64 = 1e-3;

/// `WORK` or `PROT`.
#[derive(Clone, Copy, PartialEq)]
pub enum AreaKind {
    Workspace,
    Protection,
}

/// The outline of an area.
pub enum Shape {
    Polygon(Vec<DVec2>),
    Circle { centre: DVec2, radius: f64 },
}

/// A prism or a cylinder, in the coordinates in which it is monitored.
pub struct Area {
    pub id: u64,
    pub kind: AreaKind,
    /// The two axes of the outline, then that of the excursion.
    pub axes: [usize; 3],
    pub shape: Shape,
    /// The lowest and the highest position on the third axis.
    pub excursion: [f64; 2],
}

impl Area {
    /// Negative inside, and never further from 0 than the point is from the surface.
    pub fn distance(&self, point: DVec3) -> f64 {
        let [x, y, z] = self.axes.map(|axis| point[axis]);
        let in_plane = match &self.shape {
            Shape::Circle { centre, radius } => (x - centre.x).hypot(y - centre.y) - radius,
            Shape::Polygon(corners) => distance_to_polygon(corners, DVec2::new(x, y)),
        };

        let [bottom, top] = self.excursion;
        in_plane.max(bottom - z).max(z - top)
    }
}

/// Negative inside. Seen from a point inside, the angles of all edges add up to a full turn.
fn distance_to_polygon(corners: &[DVec2], point: DVec2) -> f64 {
    let mut nearest_squared = f64::MAX;
    let mut angle = 0.0;

    // The ends of each edge are taken relative to the point.
    let mut start = corners[corners.len() - 1] - point;
    for corner in corners {
        let end = *corner - point;
        let nearest_share = (start.dot(start - end) / start.distance_squared(end).max(1e-30)).clamp(0.0, 1.0);
        nearest_squared = nearest_squared.min(start.lerp(end, nearest_share).length_squared());
        angle += start.perp_dot(end).atan2(start.dot(end));
        start = end;
    }

    let distance = nearest_squared.sqrt();
    if angle.abs() > PI { -distance } else { distance }
}

/// How far a point is from the protection areas, or from leaving the workspaces. Negative if forbidden.
pub fn clearance(areas: &[Area], kind: AreaKind, point: DVec3) -> f64 {
    let of_kind = areas.iter().filter(|area| area.kind == kind);
    let Some(nearest) = of_kind.map(|area| area.distance(point)).reduce(f64::min) else {
        return f64::MAX;
    };

    match kind {
        AreaKind::Protection => nearest,
        AreaKind::Workspace => -nearest,
    }
}

/// The lesser of the clearances from both kinds of area.
pub fn least_clearance(areas: &[Area], point: DVec3) -> f64 {
    clearance(areas, AreaKind::Protection, point).min(clearance(areas, AreaKind::Workspace, point))
}

/// What a walk along a path has met.
enum Walk {
    Clear,
    /// The path comes within [`RESOLUTION`] of a surface, but not clearly beyond it.
    Grazes,
    /// The parameters at which the path first comes close, and at which it is clearly in violation.
    Violates {
        close: f64,
        deep: f64,
    },
}

/// Walks over the parameter `0..=1`. `clearance` changes by at most `speed` for each unit of that, so
/// a step that is shorter than the clearance cannot cross a surface.
fn walk(speed: f64, clearance: impl Fn(f64) -> f64) -> Walk {
    let mut t = 0.0;
    let mut first_close = None;
    loop {
        let free = clearance(t);
        if free < RESOLUTION && first_close.is_none() {
            first_close = Some(t);
        }

        if free < -RESOLUTION {
            return Walk::Violates { close: first_close.unwrap(), deep: t };
        }
        if t == 1.0 {
            return if first_close.is_some() { Walk::Grazes } else { Walk::Clear };
        }

        let step = (free - RESOLUTION / 2.0).max(RESOLUTION);
        t = (t + step / speed).min(1.0);
    }
}

/// What the product should say of a block.
#[derive(Debug)]
pub enum Verdict {
    Accepted,
    /// The block is too close to a surface to tell, so anything is right.
    Undecided,
    /// A software limit is passed. Any of these pairs of an ID and an axis may be named.
    Limits(Vec<(u64, usize)>),
    /// An area is violated, at most `tolerance` from `point`.
    Area {
        id: u64,
        point: DVec3,
        tolerance: f64,
    },
}

/// Judges one block. `monitored` is its path at the level of the areas, and `axes` is the same path of
/// X, Y and Z, whose software limits are `±limit`. `speed` bounds the derivative of both.
pub fn verdict(
    areas: &[Area],
    limit: f64,
    speed: f64,
    monitored: impl Fn(f64) -> DVec3,
    axes: impl Fn(f64) -> DVec3,
) -> Verdict {
    limit_verdict(limit, speed, &axes)
        .or_else(|| area_verdict(areas, AreaKind::Protection, speed, &monitored))
        .or_else(|| area_verdict(areas, AreaKind::Workspace, speed, &monitored))
        .unwrap_or(Verdict::Accepted)
}

/// `None` if the axes clearly stay within `±limit`.
fn limit_verdict(limit: f64, speed: f64, axes: &impl Fn(f64) -> DVec3) -> Option<Verdict> {
    // An axis that starts beyond a limit may move back, which this judge does not model.
    if axes(0.0).abs().max_element() > limit - RESOLUTION {
        return Some(Verdict::Undecided);
    }
    if matches!(walk(speed, |t| limit - axes(t).abs().max_element()), Walk::Clear) {
        return None;
    }

    let mut passed = Vec::new();
    for axis in 0..3 {
        for (id, sign) in [(id::LIMIT_POSITIVE, 1.0), (id::LIMIT_NEGATIVE, -1.0)] {
            match walk(speed, |t| limit - sign * axes(t)[axis]) {
                Walk::Clear => {}
                Walk::Grazes => return Some(Verdict::Undecided),
                Walk::Violates { .. } => passed.push((id, axis)),
            }
        }
    }
    if passed.is_empty() { None } else { Some(Verdict::Limits(passed)) }
}

/// `None` if the path clearly satisfies the areas of one kind. Its ends are judged first.
fn area_verdict(areas: &[Area], kind: AreaKind, speed: f64, path: &impl Fn(f64) -> DVec3) -> Option<Verdict> {
    let (point_id, path_id) = match kind {
        AreaKind::Protection => (id::POINT_PROTECTED, id::PATH_PROTECTED),
        AreaKind::Workspace => (id::POINT_OUTSIDE, id::PATH_OUTSIDE),
    };
    let clearance_at = |t| clearance(areas, kind, path(t));

    for end in [0.0, 1.0] {
        let free = clearance_at(end);
        if free.abs() < RESOLUTION {
            return Some(Verdict::Undecided);
        }
        if free < 0.0 {
            return Some(Verdict::Area { id: point_id, point: path(end), tolerance: RESOLUTION });
        }
    }

    match walk(speed, clearance_at) {
        Walk::Clear => None,
        Walk::Grazes => Some(Verdict::Undecided),
        Walk::Violates { close, deep } => {
            let tolerance = (deep - close) * speed + 2.0 * RESOLUTION;
            Some(Verdict::Area { id: path_id, point: path(deep), tolerance })
        }
    }
}
