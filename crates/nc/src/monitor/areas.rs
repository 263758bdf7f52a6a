//! A channel's table of control areas, and the commands that change it.

use arrayvec::ArrayVec;
use glam::DVec3;

use super::course::Sight;
use super::group::Group;
use super::{Course, Violation};
use crate::geometry::{Axes, Solid};
use crate::kinematics::{CoordinateSystem, Tooling};
use crate::message::{Datum, Message, message};

/// The most areas that a channel stores.
pub const AREA_LIMIT: usize = 20;

/// A solid on three axes.
#[derive(Clone, Debug)]
pub struct Body {
    /// The two axes of the outline, then that of the excursion.
    pub axes: [usize; 3],
    pub solid: Solid,
    /// Where each of `axes` stands when they are sorted.
    order: [usize; 3],
}

impl Body {
    pub fn new(axes: [usize; 3], solid: Solid) -> Self {
        Self { axes, solid, order: axes.map(|axis| axes.iter().filter(|&&other| other < axis).count()) }
    }

    /// A point of the group in the solid's own order of coordinates.
    #[inline]
    pub(super) fn own(&self, point: DVec3) -> DVec3 {
        if self.order == [0, 1, 2] { point } else { DVec3::from_array(self.order.map(|index| point[index])) }
    }
}

#[derive(Clone, Debug)]
pub struct Area {
    pub id: u32,
    pub protection: bool,
    pub level: CoordinateSystem,
    /// One for each path.
    pub bodies: ArrayVec<Body, 2>,
    pub active: bool,
}

#[derive(Clone, Copy, Debug)]
pub enum Selection {
    One(u32),
    All,
    /// The area that was switched on last.
    Latest,
}

#[derive(Clone, Debug)]
pub enum AreaCommand {
    Define(Box<Area>),
    On(Selection),
    Off(Selection),
    Clear(Selection),
}

/// Preparation holds one table and the cycle another, so each command acts in program order.
/// No method allocates.
#[derive(Clone, Debug, Default)]
pub struct Areas {
    stored: ArrayVec<Area, AREA_LIMIT>,
    latest: Option<Selection>,
    groups: ArrayVec<Group, { 2 * AREA_LIMIT }>,
}

impl Areas {
    pub fn stored(&self) -> &[Area] {
        &self.stored
    }

    pub fn any_active(&self) -> bool {
        !self.groups.is_empty()
    }

    /// Carries a command out. Returns the error that refused it, or a warning.
    pub fn apply(&mut self, command: &AreaCommand, axis_count: usize) -> Option<Message> {
        let message = match *command {
            AreaCommand::Define(ref area) => self.define(area),
            AreaCommand::On(selection) => {
                self.unknown(selection).or_else(|| self.switch_on(selection, axis_count))
            }
            AreaCommand::Off(selection) => self.unknown(selection).or_else(|| {
                let selection = if let Selection::Latest = selection { self.latest? } else { selection };
                self.stored.iter_mut().for_each(|area| area.active &= !selection.covers(area));
                None
            }),
            AreaCommand::Clear(selection) => self.unknown(selection).or_else(|| {
                self.stored.retain(|area| area.active || !selection.covers(area));
                let id = self.stored.iter().find(|area| selection.covers(area))?.id;
                Some(message!(AREA_ACTIVE_CLEAR, "area {id} is active and is not cleared").area(id))
            }),
        };
        self.regroup();
        message
    }

    fn define(&mut self, area: &Area) -> Option<Message> {
        let id = area.id;
        match self.stored.iter().position(|stored| stored.id == id) {
            Some(index) if self.stored[index].active => {
                return Some(
                    message!(AREA_ACTIVE_OVERWRITE, "area {id} is active and cannot be redefined").area(id),
                );
            }
            Some(index) => self.stored[index] = area.clone(),
            None if self.stored.is_full() => {
                let full = message!(
                    AREA_TABLE_FULL,
                    "area {id} is not stored: {AREA_LIMIT} areas are defined already"
                );
                return Some(full.area(id).values([Datum::Count(AREA_LIMIT as u32); 2]));
            }
            None => self.stored.push(area.clone()),
        }
        None
    }

    fn unknown(&self, selection: Selection) -> Option<Message> {
        let Selection::One(id) = selection else { return None };
        let known = self.stored.iter().any(|area| area.id == id);
        (!known).then(|| message!(AREA_UNKNOWN, "there is no area {id}").area(id))
    }

    fn switch_on(&mut self, selection: Selection, axis_count: usize) -> Option<Message> {
        let chosen = || self.stored.iter().filter(|area| selection.covers(area));
        let level = self.stored.iter().find(|area| area.active).or(chosen().next())?.level;
        for area in chosen() {
            let id = area.id;
            if area.level != level {
                let levels = [level, area.level]
                    .map(|level| Datum::Count((level == CoordinateSystem::Intermediate).into()));
                return Some(
                    message!(
                        AREA_LEVELS_DIFFER,
                        "area {id} has another MONITOR_LVL than the other active areas"
                    )
                    .area(id)
                    .values(levels),
                );
            }
            for body in &area.bodies {
                if let Some(&absent) = body.axes.iter().find(|&&axis| axis >= axis_count) {
                    let values =
                        [body.axes.iter().map(|axis| 1 << axis).sum(), absent as u32].map(Datum::Count);
                    return Some(
                        message!(
                            AREA_AXIS_ABSENT,
                            "area {id} needs three axes, and the channel has {axis_count}"
                        )
                        .area(id)
                        .values(values),
                    );
                }
            }
        }
        self.stored.iter_mut().for_each(|area| area.active |= selection.covers(area));
        // After ON ALL, the area selected last is the last in the table.
        self.latest =
            self.stored.iter().rfind(|area| selection.covers(area)).map(|area| Selection::One(area.id));
        None
    }

    /// What a reset does.
    pub fn deactivate_all(&mut self) {
        self.apply(&AreaCommand::Off(Selection::All), 0);
    }

    fn regroup(&mut self) {
        self.groups.clear();
        for (index, area) in self.stored.iter().enumerate().filter(|(_, area)| area.active) {
            for (part, body) in area.bodies.iter().enumerate() {
                let mut axes = body.axes;
                axes.sort_unstable();
                let found = self.groups.iter().position(|group| group.axes == axes);
                let group = found.unwrap_or_else(|| {
                    self.groups.push(Group::new(axes));
                    self.groups.len() - 1
                });
                self.groups[group].members.push((index as u8, part as u8));
            }
        }
    }

    /// The most urgent of the groups' verdicts.
    #[inline]
    fn worst<K: PartialOrd>(
        &mut self,
        tooling: &Tooling,
        urgency: impl Fn(&Violation) -> K,
        mut verdict: impl FnMut(&mut Group, &[Area], Sight<'_>) -> Option<Violation>,
    ) -> Option<Violation> {
        let mut worst: Option<Violation> = None;
        for group in &mut self.groups {
            let sight = Sight {
                tooling,
                level: self.stored[usize::from(group.members[0].0)].level,
                axes: group.axes,
            };
            if let Some(found) = verdict(group, &self.stored, sight) {
                worst = worst.filter(|worst| urgency(worst) <= urgency(&found)).or(Some(found));
            }
        }
        worst
    }

    /// Whether the tool tip violates the active areas.
    #[inline]
    pub fn check_point(&mut self, tip: &Axes, tooling: &Tooling) -> Option<Violation> {
        self.worst(
            tooling,
            |found| found.breach,
            |group, areas, sight| group.check_point(areas, sight.point(tip)),
        )
    }

    /// The violation that automatic mode reports for a path. `ends` tells which of its two ends
    /// are ends of the block.
    #[inline]
    pub fn check_path(
        &mut self,
        course: &impl Course,
        tooling: &Tooling,
        ends: [bool; 2],
    ) -> Option<Violation> {
        self.worst(
            tooling,
            |found| (found.breach, found.t),
            |group, areas, sight| group.check(areas, course, sight, ends),
        )
    }

    /// Where a path from a permitted point first violates.
    pub fn first_contact(&mut self, course: &impl Course, tooling: &Tooling) -> Option<Violation> {
        self.worst(tooling, |found| found.t, |group, areas, sight| group.first_breach(areas, course, sight))
    }

    /// `true` only if all points within `reach` of `tip` are permitted. Much quicker than a path.
    #[inline]
    pub fn is_clear_around(&mut self, tip: &Axes, tooling: &Tooling, reach: f64) -> bool {
        let mut clear = true;
        self.worst(
            tooling,
            |found| found.t,
            |group, areas, sight| {
                clear &= sight.is_direct() && group.is_clear_around(areas, sight.point(tip), reach);
                None
            },
        );
        clear
    }
}

impl Selection {
    fn covers(self, area: &Area) -> bool {
        match self {
            Self::One(id) => id == area.id,
            Self::All | Self::Latest => true,
        }
    }
}
