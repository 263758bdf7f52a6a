//! Software limits along a whole path.

use super::Course;
use crate::config::Span;
use crate::geometry::{CONTACT, first_above, maximum};
use crate::kinematics::{CoordinateSystem, Tooling};

/// How an axis passes a limit.
#[derive(Clone, Copy, Debug)]
pub struct Excess {
    pub positive: bool,
    pub limit: f64,
    /// The farthest position.
    pub extreme: f64,
    /// Where on the path the limit is first passed.
    pub t: f64,
}

/// Whether `axis` leaves `limits` anywhere on the path. With `forgives`, an axis that starts
/// beyond a limit may stay or move back, but not move further out.
#[inline(always)]
pub fn limit_excess(
    course: &impl Course,
    tooling: &Tooling,
    axis: usize,
    limits: Span,
    forgives: bool,
) -> Option<Excess> {
    if !tooling.bends(CoordinateSystem::Axes) {
        let (start, end) = (course.start()[axis], course.end()[axis]);
        let bulge = if course.is_line() { 0.0 } else { course.bounds(axis).1 / 8.0 };
        let inside = limits.shifted(-tooling.offset[axis]);
        if start.min(end) - bulge >= inside.low && start.max(end) + bulge <= inside.high {
            return None;
        }
    }
    search(course, tooling, axis, limits, forgives)
}

#[inline(never)]
fn search(
    course: &impl Course,
    tooling: &Tooling,
    axis: usize,
    limits: Span,
    forgives: bool,
) -> Option<Excess> {
    let position = |t| tooling.axes_of_tip(&course.point(t))[axis];
    let bend = tooling.bend(course.start(), &|axis| course.bounds(axis), CoordinateSystem::Axes, axis);
    let sides =
        limits.sides().into_iter().zip(if forgives { limits.holding(position(0.0)) } else { limits }.sides());
    let excesses =
        sides.filter(|((limit, _), _)| limit.is_finite()).filter_map(|((limit, sign), (allowed, _))| {
            let outward = |t| sign * position(t);
            let extreme = sign * maximum(&outward, bend, sign * allowed + CONTACT)?;
            let t = first_above(&outward, bend, sign * allowed + 1e-6).unwrap_or(1.0);
            Some(Excess { positive: sign > 0.0, limit, extreme, t })
        });
    excesses.min_by(|a, b| a.t.total_cmp(&b.t))
}
