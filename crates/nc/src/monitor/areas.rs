//! The area monitoring of one channel: its stored areas, and the tests against the active ones.
//!
//! Active areas on the same three axes form a group, and the TCP must satisfy every group. This file
//! keeps the groups up to date, and picks the one violation to report if several groups find one.

use arrayvec::ArrayVec;

use super::area::{AREA_LIMIT, Area, AreaCommand, AreaSelection, VolumeIndex};
use super::group::{AreaGroup, BlockEnds};
use super::table::AreaTable;
use super::tool_path::ToolPath;
use super::violation::Violation;
use crate::geometry::Axes;
use crate::kinematics::KinematicChain;
use crate::message::Message;

/// With two paths, each area has two volumes, and each of those could have a group to itself.
const GROUP_LIMIT: usize = 2 * AREA_LIMIT;

/// A channel's control areas.
///
/// Preparation runs ahead of the machine, so it has one of these and the cycle has another. Each gets
/// the commands in program order, and look-ahead cannot switch an area early. No method allocates.
/// The tests take `&mut self` because they cache their last verdict.
#[derive(Clone, Debug, Default)]
pub struct Areas {
    table: AreaTable,
    groups: ArrayVec<AreaGroup, GROUP_LIMIT>,
}

impl Areas {
    /// All areas that are defined, active or not.
    #[inline]
    pub fn stored(&self) -> &[Area] {
        self.table.areas()
    }

    /// Whether there is anything to monitor.
    #[inline]
    pub fn any_active(&self) -> bool {
        !self.groups.is_empty()
    }

    /// Carries a command out on a channel with `axis_count` axes. Returns the error that refused it,
    /// or a warning.
    pub fn apply(&mut self, command: &AreaCommand, axis_count: usize) -> Option<Message> {
        let message = self.table.apply(command, axis_count);
        self.rebuild_groups();
        message
    }

    /// Switches all areas off and keeps them stored, as a reset does.
    pub fn deactivate_all(&mut self) {
        self.table.switch_off(AreaSelection::All);
        self.rebuild_groups();
    }

    /// Whether the TCP violates the active areas.
    #[inline]
    pub fn check_point(&mut self, tcp: &Axes, chain: &KinematicChain) -> Option<Violation> {
        let mut first = None;
        for group in &mut self.groups {
            if let Some(found) = group.check_point(self.table.areas(), tcp, chain) {
                keep_first(&mut first, found, |violation| violation.kind);
            }
        }
        first
    }

    /// The violation that automatic mode reports for a path: the first by its kind, and among those
    /// of one kind the first along the path.
    #[inline]
    pub fn check_path(
        &mut self,
        path: &impl ToolPath,
        chain: &KinematicChain,
        block_ends: BlockEnds,
    ) -> Option<Violation> {
        let mut first = None;
        for group in &mut self.groups {
            if let Some(found) = group.check_path(self.table.areas(), path, chain, block_ends) {
                keep_first(&mut first, found, |violation| (violation.kind, violation.t));
            }
        }
        first
    }

    /// Where a path from a permitted point first violates, whatever the kind. Manual motion and
    /// measuring moves stop before that point.
    pub fn first_contact(&mut self, path: &impl ToolPath, chain: &KinematicChain) -> Option<Violation> {
        let mut first = None;
        for group in &self.groups {
            if let Some(found) = group.first_contact(self.table.areas(), path, chain) {
                keep_first(&mut first, found, |violation| violation.t);
            }
        }
        first
    }

    /// `true` only if all points within `reach` of the TCP are permitted. This is much quicker than
    /// testing a path, but `false` only means that the path has to be tested.
    #[inline]
    pub fn is_clear_around(&mut self, tcp: &Axes, chain: &KinematicChain, reach: f64) -> bool {
        let mut is_clear = true;
        for group in &mut self.groups {
            is_clear &= group.is_clear_around(self.table.areas(), tcp, chain, reach);
        }
        is_clear
    }

    /// Sorts the volumes of the active areas into new groups. Any command can change the areas or
    /// their indices, so neither the old groups nor their cached verdicts can be kept.
    fn rebuild_groups(&mut self) {
        self.groups.clear();

        let active_areas = self.table.areas().iter().enumerate().filter(|(_, area)| area.active);
        for (area_index, area) in active_areas {
            for (volume_index, volume) in area.volumes.iter().enumerate() {
                let member = VolumeIndex { area: area_index as u8, volume: volume_index as u8 };
                let axes = volume.sorted_axes();

                if let Some(group) = self.groups.iter_mut().find(|group| group.axes() == axes) {
                    group.add(member);
                } else {
                    let mut group = AreaGroup::new(axes, area.level);
                    group.add(member);
                    self.groups.push(group);
                }
            }
        }
    }
}

/// Leaves in `first` whichever violation has the lower `rank`. In a tie the earlier one stays.
#[inline]
fn keep_first<R: PartialOrd>(
    first: &mut Option<Violation>,
    found: Violation,
    rank: impl Fn(&Violation) -> R,
) {
    let earlier_stays = first.as_ref().is_some_and(|earlier| rank(earlier) <= rank(&found));
    if !earlier_stays {
        *first = Some(found);
    }
}

#[cfg(test)]
mod tests {
    use glam::DVec3;

    use super::*;
    use crate::geometry::{Curve, Solid};
    use crate::kinematics::CoordinateSystem;
    use crate::monitor::{AreaKind, AreaVolume, ViolationKind};

    /// Defines a box from `left` to `right` in X, which reaches 10 mm to either side in Y and Z.
    fn define(id: u32, kind: AreaKind, left: f64, right: f64) -> AreaCommand {
        let volume = AreaVolume::new([0, 1, 2], Solid::cuboid([left, -10.0, -10.0], [right, 10.0, 10.0]));
        AreaCommand::Define(Box::new(Area {
            id,
            kind,
            level: CoordinateSystem::Machine,
            volumes: [volume].into_iter().collect(),
            active: false,
        }))
    }

    /// The defined areas, all switched on.
    fn active(definitions: &[AreaCommand]) -> Areas {
        let mut areas = Areas::default();
        for command in definitions.iter().chain([&AreaCommand::On(AreaSelection::All)]) {
            assert!(areas.apply(command, 3).is_none());
        }
        areas
    }

    fn at_x(x: f64) -> Axes {
        Axes::of(&[x, 0.0, 0.0])
    }

    fn check_x(areas: &mut Areas, x: f64) -> Option<ViolationKind> {
        areas.check_point(&at_x(x), &KinematicChain::identity(3)).map(|violation| violation.kind)
    }

    fn check_block(areas: &mut Areas, curve: &Curve) -> Option<Violation> {
        areas.check_path(curve, &KinematicChain::identity(3), BlockEnds { at_start: true, at_end: true })
    }

    #[track_caller]
    fn assert_violation(found: Option<Violation>, kind: ViolationKind, area: u32, point: [f64; 3]) {
        let found = found.expect("a violation");
        assert_eq!((found.kind, found.area), (kind, area));
        assert!(DVec3::from(found.location.position).abs_diff_eq(point.into(), 1e-4), "{found:?}");
    }

    #[test]
    fn the_surface_of_a_workspace_is_permitted_and_that_of_a_protection_area_is_not() {
        let mut areas = active(&[
            define(1, AreaKind::Workspace, 0.0, 100.0),
            define(2, AreaKind::Protection, 40.0, 50.0),
        ]);

        assert_eq!(check_x(&mut areas, 0.0), None);
        assert_eq!(check_x(&mut areas, -0.0001), Some(ViolationKind::PointOutside));
        assert_eq!(check_x(&mut areas, 39.9999), None);
        assert_eq!(check_x(&mut areas, 40.0), Some(ViolationKind::PointProtected));
    }

    #[test]
    fn a_line_passes_between_workspaces_that_abut_but_not_across_a_gap() {
        let mut areas = active(&[
            define(1, AreaKind::Workspace, 0.0, 10.0),
            define(2, AreaKind::Workspace, 10.0, 20.0),
            define(3, AreaKind::Workspace, 20.001, 30.0),
        ]);
        assert!(check_block(&mut areas, &Curve::line(at_x(5.0), at_x(15.0))).is_none());

        let found = check_block(&mut areas, &Curve::line(at_x(5.0), at_x(25.0)));
        assert_violation(found, ViolationKind::PathOutside, 2, [20.0, 0.0, 0.0]);
    }

    #[test]
    fn a_helix_is_stopped_by_a_wall_of_one_micrometre() {
        let mut areas = active(&[define(7, AreaKind::Protection, 0.0, 0.001)]);
        let mut helix = Curve::arc_in_xy([-5.0, 0.0], [0.0, 0.0], 180.0);
        helix.end[2] = 8.0;

        assert_violation(check_block(&mut areas, &helix), ViolationKind::PathProtected, 7, [0.0, -5.0, 4.0]);
    }

    #[test]
    fn a_block_reports_the_protection_area_although_it_leaves_the_workspace_first() {
        let mut areas =
            active(&[define(1, AreaKind::Workspace, 0.0, 10.0), define(2, AreaKind::Protection, 20.0, 30.0)]);
        let line = Curve::line(at_x(5.0), at_x(40.0));

        assert_violation(check_block(&mut areas, &line), ViolationKind::PathProtected, 2, [20.0, 0.0, 0.0]);

        let contact = areas.first_contact(&line, &KinematicChain::identity(3));
        assert_violation(contact, ViolationKind::PathOutside, 1, [10.0, 0.0, 0.0]);
    }

    #[test]
    fn the_clearance_ends_at_the_nearest_surface() {
        let mut areas = active(&[define(1, AreaKind::Protection, 10.0, 20.0)]);
        let chain = KinematicChain::identity(3);

        assert!(areas.is_clear_around(&at_x(4.0), &chain, 5.999));
        assert!(!areas.is_clear_around(&at_x(4.0), &chain, 6.0));
    }

    #[test]
    fn a_cached_verdict_does_not_outlive_a_command() {
        let mut areas = active(&[define(1, AreaKind::Protection, 100.0, 110.0)]);
        assert_eq!(check_x(&mut areas, 0.0), None);

        areas.apply(&define(2, AreaKind::Protection, -1.0, 1.0), 3);
        areas.apply(&AreaCommand::On(AreaSelection::One(2)), 3);
        assert_eq!(check_x(&mut areas, 0.0), Some(ViolationKind::PointProtected));

        areas.apply(&AreaCommand::Off(AreaSelection::Latest), 3);
        assert_eq!(check_x(&mut areas, 0.0), None);
        assert_eq!(check_x(&mut areas, 105.0), Some(ViolationKind::PointProtected));
    }

    #[test]
    fn an_area_can_only_be_cleared_once_it_is_off() {
        let mut areas = active(&[define(1, AreaKind::Protection, 0.0, 1.0)]);
        let clear = AreaCommand::Clear(AreaSelection::One(1));
        assert_eq!(areas.apply(&clear, 3).map(|message| message.id), Some(120499));

        areas.deactivate_all();
        assert!(areas.apply(&clear, 3).is_none());
        assert_eq!(areas.apply(&clear, 3).map(|message| message.id), Some(120478));
    }
}
