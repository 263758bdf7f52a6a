//! The active areas on the same three axes, and the region that they permit together: the union
//! of the workspaces (everything, if there is none) without the protection areas.

use arrayvec::ArrayVec;
use glam::DVec3;

use super::area::{AREA_LIMIT, Area, AreaKind, AreaVolume, VolumeIndex};
use super::clearance::{Clearance, ClearanceCache};
use super::path_search::AreaUnion;
use super::projection::AreaProjection;
use super::tool_path::ToolPath;
use super::violation::{Violation, ViolationKind};
use crate::geometry::{Axes, CONTACT, Outline};
use crate::kinematics::{CoordinateSystem, KinematicChain};
use crate::message::ReportedPoint;

/// The margin in mm with which a solid stands for its true surface. It is not 0, so that a path which
/// only touches the surface still has a stretch inside.
const TRUE_SURFACE_MARGIN: f64 = 1e-10;

/// How far in mm from the first contact the true surface may be met, and still count as the same place.
const SAME_CONTACT_DISTANCE: f64 = 1.0;

/// Which ends of a path are also ends of its block.
///
/// Compensation and contouring can make several paths of one block. Only the block's own start and
/// target give the errors for points, 120483 and 120484. A joint in between is part of the path.
#[derive(Clone, Copy, Debug)]
pub struct BlockEnds {
    /// The path starts where the block starts.
    pub at_start: bool,
    /// The path ends at the block's target.
    pub at_end: bool,
}

/// One end of the path under test.
#[derive(Clone, Copy)]
struct PathEnd {
    point: DVec3,
    clearance: Clearance,
}

/// The volumes of the active areas that lie on the same three axes.
///
/// It only refers to them by index, so its methods take the stored `areas`.
#[derive(Clone, Debug)]
pub(super) struct AreaGroup {
    /// The slots in rising order. The group's points have their coordinates in this order.
    axes: [usize; 3],
    level: CoordinateSystem,
    members: ArrayVec<VolumeIndex, AREA_LIMIT>,
    cache: ClearanceCache,
}

impl AreaGroup {
    /// A group without members.
    pub fn new(axes: [usize; 3], level: CoordinateSystem) -> Self {
        Self { axes, level, members: ArrayVec::new(), cache: ClearanceCache::default() }
    }

    pub fn axes(&self) -> [usize; 3] {
        self.axes
    }

    /// Adds a volume. All must be added before the first test, whose verdict is cached.
    pub fn add(&mut self, member: VolumeIndex) {
        self.members.push(member);
    }

    /// Whether the TCP violates the group's areas. A protection area is reported before the workspaces.
    #[inline]
    pub fn check_point(&mut self, areas: &[Area], tcp: &Axes, chain: &KinematicChain) -> Option<Violation> {
        let point = self.projection(chain).point(tcp);
        let clearance = self.cache.at(areas, &self.members, point);
        if clearance.is_permitted() {
            return None;
        }

        let kind = if clearance.violates(AreaKind::Protection) {
            ViolationKind::PointProtected
        } else {
            ViolationKind::PointOutside
        };
        Some(self.violation(areas, kind, point, 0.0))
    }

    /// `true` only if all points within `reach` of the TCP are permitted. `false` says nothing.
    #[inline]
    pub fn is_clear_around(
        &mut self,
        areas: &[Area],
        tcp: &Axes,
        chain: &KinematicChain,
        reach: f64,
    ) -> bool {
        let projection = self.projection(chain);
        if !projection.is_linear() {
            return false;
        }

        let point = projection.point(tcp);
        let clearance = self.cache.at(areas, &self.members, point);
        clearance.is_permitted() && clearance.holds_all_within(point, reach)
    }

    /// The violation of `path` that comes first in the order of [`ViolationKind`].
    #[inline]
    pub fn check_path(
        &mut self,
        areas: &[Area],
        path: &impl ToolPath,
        chain: &KinematicChain,
        block_ends: BlockEnds,
    ) -> Option<Violation> {
        let projection = self.projection(chain);
        let start = self.path_end(areas, projection.point(path.start()));
        let end = self.path_end(areas, projection.point(path.end()));

        // Nearly all blocks of a real program end here.
        if projection.is_linear()
            && (self.is_clear_within(&start.clearance, path, start.point, end.point)
                || self.is_clear_within(&end.clearance, path, start.point, end.point))
        {
            return None;
        }

        for kind in [AreaKind::Protection, AreaKind::Workspace] {
            let start_violates = start.clearance.violates(kind);
            let end_violates = end.clearance.violates(kind);
            if start_violates && block_ends.at_start {
                return Some(self.violation(areas, ViolationKind::at_point(kind), start.point, 0.0));
            }
            if end_violates && block_ends.at_end {
                return Some(self.violation(areas, ViolationKind::at_point(kind), end.point, 1.0));
            }

            let contact = if start_violates {
                Some(0.0)
            } else {
                let between_ends = self.union(areas, kind, CONTACT).first_forbidden(path, projection);
                between_ends.or(end_violates.then_some(1.0))
            };
            if let Some(t) = contact {
                return Some(self.violation_at_true_surface(areas, kind, path, projection, t));
            }
        }
        None
    }

    /// Where a path from a permitted point first leaves the permitted region, in whichever way.
    pub fn first_contact(
        &self,
        areas: &[Area],
        path: &impl ToolPath,
        chain: &KinematicChain,
    ) -> Option<Violation> {
        let projection = self.projection(chain);
        let enters = self.union(areas, AreaKind::Protection, CONTACT).first_forbidden(path, projection);
        let leaves = self.union(areas, AreaKind::Workspace, CONTACT).first_forbidden(path, projection);

        let (kind, t) = match (enters, leaves) {
            (Some(enters), Some(leaves)) if leaves < enters => (ViolationKind::PathOutside, leaves),
            (Some(enters), _) => (ViolationKind::PathProtected, enters),
            (None, Some(leaves)) => (ViolationKind::PathOutside, leaves),
            (None, None) => return None,
        };
        Some(self.violation(areas, kind, projection.point_on(path, t), t))
    }

    #[inline]
    fn projection<'a>(&self, chain: &'a KinematicChain) -> AreaProjection<'a> {
        AreaProjection { chain, level: self.level, axes: self.axes }
    }

    #[inline]
    fn union<'a>(&'a self, areas: &'a [Area], kind: AreaKind, margin: f64) -> AreaUnion<'a> {
        AreaUnion { areas, members: &self.members, kind, margin }
    }

    #[inline]
    fn path_end(&mut self, areas: &[Area], point: DVec3) -> PathEnd {
        PathEnd { point, clearance: self.cache.at(areas, &self.members, point) }
    }

    /// Whether the ball of `clearance` is permitted, and holds all of the path from `start` to `end`.
    #[inline]
    fn is_clear_within(&self, clearance: &Clearance, path: &impl ToolPath, start: DVec3, end: DVec3) -> bool {
        if !clearance.is_permitted() {
            return false;
        }

        // A ball is convex, so it holds a line if it holds both ends.
        if path.is_line() {
            return clearance.holds(start) && clearance.holds(end);
        }

        // No coordinate gets further from its start than the bound on its first derivative.
        let travel = DVec3::from_array(self.axes.map(|axis| path.derivative_bounds(axis).first));
        clearance.holds_all_within(start, travel.length())
    }

    /// The violation of a path that comes into contact at the parameter `contact`.
    ///
    /// Contact is [`CONTACT`] away from the true surface, and at a flat angle that is a long way
    /// along the path. The message should name the point that a user would work out from the area's
    /// definition. So the true surface is searched for as well, and is taken if it is met close by.
    fn violation_at_true_surface(
        &self,
        areas: &[Area],
        kind: AreaKind,
        path: &impl ToolPath,
        projection: AreaProjection<'_>,
        contact: f64,
    ) -> Violation {
        let contact_point = projection.point_on(path, contact);
        let is_close =
            |t: &f64| projection.point_on(path, *t).distance(contact_point) < SAME_CONTACT_DISTANCE;

        let at_surface = self.union(areas, kind, TRUE_SURFACE_MARGIN).first_forbidden(path, projection);
        let t = at_surface.filter(is_close).unwrap_or(contact);
        self.violation(areas, ViolationKind::on_path(kind), projection.point_on(path, t), t)
    }

    /// Describes a violation at `point`, and names the nearest area of the kind that is violated.
    fn violation(&self, areas: &[Area], kind: ViolationKind, point: DVec3, t: f64) -> Violation {
        // All areas that hold the point count as equally near. So of several nested protection areas,
        // the one that was defined first is named.
        let distance =
            |volume: &AreaVolume| volume.solid.signed_distance(volume.in_solid_order(point)).max(CONTACT);

        let members = self.members.iter().map(|member| member.look_up(areas));
        let (area, volume) = members
            .filter(|(area, _)| area.kind == kind.area_kind())
            .min_by(|(_, a), (_, b)| distance(a).total_cmp(&distance(b)))
            .expect("only a kind of area that the group has can be violated");

        Violation {
            kind,
            area: area.id,
            is_cylinder: matches!(volume.solid.outline, Outline::Circle { .. }),
            level: self.level,
            extent: volume.extent(),
            location: ReportedPoint { slots: self.axes, position: point.to_array() },
            t,
        }
    }
}
