//! What the area monitoring reports when a point or a path is not permitted.

use super::area::AreaKind;
use crate::config::Interval;
use crate::kinematics::CoordinateSystem;
use crate::message::ReportedPoint;

/// The ways to violate the areas. A block gets only one error: the first of these that applies.
/// That order is an assumption (`docs/fidelity.md`).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ViolationKind {
    /// The start or the target lies in a protection area (120483).
    PointProtected,
    /// The path between them touches a protection area (120485).
    PathProtected,
    /// The start or the target lies outside the workspaces (120484).
    PointOutside,
    /// The path between them leaves the workspaces (120486).
    PathOutside,
}

impl ViolationKind {
    /// How a single point violates areas of this kind.
    pub(super) fn at_point(area_kind: AreaKind) -> Self {
        match area_kind {
            AreaKind::Protection => Self::PointProtected,
            AreaKind::Workspace => Self::PointOutside,
        }
    }

    /// How a path violates areas of this kind between its ends.
    pub(super) fn on_path(area_kind: AreaKind) -> Self {
        match area_kind {
            AreaKind::Protection => Self::PathProtected,
            AreaKind::Workspace => Self::PathOutside,
        }
    }

    /// The kind of area that is violated.
    pub fn area_kind(self) -> AreaKind {
        if self.is_protected() { AreaKind::Protection } else { AreaKind::Workspace }
    }

    /// Whether a protection area is touched, as opposed to the workspaces being left.
    pub fn is_protected(self) -> bool {
        matches!(self, Self::PointProtected | Self::PathProtected)
    }
}

/// Where and how a point or a path violates the active areas.
#[derive(Clone, Copy, Debug)]
pub struct Violation {
    /// Which rule is broken.
    pub kind: ViolationKind,
    /// The ID of the protection area that is touched, or of the nearest workspace.
    pub area: u32,
    /// Whether that area's outline is a circle. Warning 50964 reports the type of the area.
    pub is_cylinder: bool,
    /// The coordinate system in which that area is monitored.
    pub level: CoordinateSystem,
    /// How far that area reaches on each axis of `location`. Warning 50784 reports it.
    pub extent: [Interval; 3],
    /// The point that violates, in the coordinate system in which the areas are monitored.
    pub location: ReportedPoint,
    /// That point's parameter on the path, from 0 to 1. It is 0 if a single point was tested.
    pub t: f64,
}
