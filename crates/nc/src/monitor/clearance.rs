//! The cache that lets most points and short paths skip the test against each area.
//!
//! Testing a point also yields its clearance: a distance within which no surface changes the verdict.
//! So the verdict holds in a whole ball around the point. Positions follow each other closely, from
//! block to block and from cycle to cycle, and the next one usually lies in the same ball.
//!
//! This is safe because [`Solid::signed_distance`](crate::geometry::Solid::signed_distance) never
//! overstates a distance. A ball may be smaller than it could be, but never too large.

use glam::DVec3;

use super::area::{Area, AreaKind, VolumeIndex};
use crate::geometry::CONTACT;

/// A ball in which all points have the same verdict.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Clearance {
    centre: DVec3,
    radius: f64,
    in_protection_area: bool,
    outside_workspaces: bool,
}

impl Clearance {
    /// Whether the points of the ball violate no area.
    #[inline]
    pub fn is_permitted(&self) -> bool {
        !self.in_protection_area && !self.outside_workspaces
    }

    /// Whether the points of the ball violate the areas of one kind.
    #[inline]
    pub fn violates(&self, kind: AreaKind) -> bool {
        match kind {
            AreaKind::Protection => self.in_protection_area,
            AreaKind::Workspace => self.outside_workspaces,
        }
    }

    /// Whether `point` lies in the ball.
    #[inline]
    pub fn holds(&self, point: DVec3) -> bool {
        point.distance_squared(self.centre) < self.radius * self.radius
    }

    /// Whether everything within `reach` of `point` lies in the ball.
    #[inline]
    pub fn holds_all_within(&self, point: DVec3, reach: f64) -> bool {
        point.distance(self.centre) + reach < self.radius
    }
}

/// The last [`Clearance`] of one group of areas. It must be dropped when the group's members change.
#[derive(Clone, Debug, Default)]
pub(super) struct ClearanceCache {
    /// Its radius is 0 until the first point has been measured.
    last: Clearance,
    /// The index of the member that was the nearest protection area.
    nearest_member: usize,
}

impl ClearanceCache {
    /// A ball that holds `point`: the last one if it does, or else a new one around `point`.
    #[inline]
    pub fn at(&mut self, areas: &[Area], members: &[VolumeIndex], point: DVec3) -> Clearance {
        let is_covered = self.last.holds(point) || point == self.last.centre;
        if !is_covered || self.last.radius == 0.0 {
            self.measure(areas, members, point);
        }
        self.last
    }

    /// Finds the verdict and the clearance at `centre`. Distances are those to the solids grown by
    /// [`CONTACT`], and are negative inside.
    fn measure(&mut self, areas: &[Area], members: &[VolumeIndex], centre: DVec3) {
        // As good as infinite, but its square does not overflow.
        let mut radius = f64::MAX.sqrt() / 2.0;
        let mut in_protection_area = false;
        // The distance to the workspace that holds the point deepest, or else to the nearest one.
        let mut to_workspaces: Option<f64> = None;

        // The distance to a solid's box is cheap, and never above that to the solid. Beginning with the
        // protection area that was nearest last time lets most others be skipped by their boxes alone.
        let first = self.nearest_member.min(members.len());
        self.nearest_member = 0;
        for member in (first..members.len()).chain(0..first) {
            let (area, volume) = members[member].look_up(areas);
            let point = volume.in_solid_order(centre);
            let to_box = volume.solid.box_distance(point) - CONTACT;

            match area.kind {
                AreaKind::Protection if to_box < radius => {
                    let distance = volume.solid.signed_distance(point) - CONTACT;
                    in_protection_area |= distance < 0.0;
                    if distance.abs() < radius {
                        radius = distance.abs();
                        self.nearest_member = member;
                    }
                }
                AreaKind::Workspace if to_workspaces.is_none_or(|least| to_box < least) => {
                    let distance = volume.solid.signed_distance(point) - CONTACT;
                    to_workspaces = Some(to_workspaces.map_or(distance, |least| least.min(distance)));
                }
                _ => {}
            }
        }

        // Without a workspace, everything outside the protection areas is permitted.
        let mut outside_workspaces = false;
        if let Some(distance) = to_workspaces {
            outside_workspaces = distance >= 0.0;
            radius = radius.min(distance.abs());
        }
        self.last = Clearance { centre, radius, in_protection_area, outside_workspaces };
    }
}
