//! A channel's stored control areas, and how the `#CONTROL AREA` commands change them.

use arrayvec::ArrayVec;

use super::area::{AREA_LIMIT, Area, AreaCommand, AreaSelection};
use crate::kinematics::CoordinateSystem;
use crate::message::{Message, MessageValue, message};

/// The areas in the order of their first definition.
///
/// The cycle applies commands too, so nothing here allocates, and messages are not boxed.
#[derive(Clone, Debug, Default)]
pub(super) struct AreaTable {
    areas: ArrayVec<Area, AREA_LIMIT>,
    /// The ID of the area that was switched on last.
    latest: Option<u32>,
}

impl AreaTable {
    #[inline]
    pub fn areas(&self) -> &[Area] {
        &self.areas
    }

    /// Carries a command out on a channel with `axis_count` axes. Returns the error that refused it,
    /// or a warning.
    pub fn apply(&mut self, command: &AreaCommand, axis_count: usize) -> Option<Message> {
        if let Some(id) = self.unknown_id(command) {
            return Some(message!(AREA_UNKNOWN, "there is no area {id}").area(id));
        }

        match *command {
            AreaCommand::Define(ref area) => self.define(area),
            AreaCommand::On(selection) => self.switch_on(selection, axis_count),
            AreaCommand::Off(selection) => {
                self.switch_off(selection);
                None
            }
            AreaCommand::Clear(selection) => self.clear(selection),
        }
    }

    /// Deactivates the selected areas, which never fails.
    pub fn switch_off(&mut self, selection: AreaSelection) {
        let selection = match (selection, self.latest) {
            (AreaSelection::Latest, Some(id)) => AreaSelection::One(id),
            (AreaSelection::Latest, None) => return,
            _ => selection,
        };

        for area in &mut self.areas {
            if selection.covers(area) {
                area.active = false;
            }
        }
    }

    /// The ID that a command selects, if no stored area has it.
    fn unknown_id(&self, command: &AreaCommand) -> Option<u32> {
        let selection = match *command {
            AreaCommand::Define(_) => return None,
            AreaCommand::On(selection) | AreaCommand::Off(selection) | AreaCommand::Clear(selection) => {
                selection
            }
        };
        match selection {
            AreaSelection::One(id) if self.index_of(id).is_none() => Some(id),
            _ => None,
        }
    }

    fn index_of(&self, id: u32) -> Option<usize> {
        self.areas.iter().position(|area| area.id == id)
    }

    /// Stores a new area, or replaces an inactive one with the same ID.
    fn define(&mut self, area: &Area) -> Option<Message> {
        let id = area.id;

        if let Some(index) = self.index_of(id) {
            if self.areas[index].active {
                let error = message!(AREA_ACTIVE_OVERWRITE, "area {id} is active and cannot be redefined");
                return Some(error.area(id));
            }
            self.areas[index] = area.clone();
            return None;
        }

        if self.areas.is_full() {
            let error =
                message!(AREA_TABLE_FULL, "area {id} is not stored: {AREA_LIMIT} areas are defined already");
            let limit = MessageValue::Count(AREA_LIMIT as u32);
            return Some(error.area(id).values([limit, limit]));
        }
        self.areas.push(area.clone());
        None
    }

    /// Activates all selected areas, or none of them if one is refused.
    fn switch_on(&mut self, selection: AreaSelection, axis_count: usize) -> Option<Message> {
        let selected = self.areas.iter().filter(|area| selection.covers(area));

        // All active areas must have one level. If none is active yet, the first selected one sets it.
        let first_active = self.areas.iter().find(|area| area.active);
        let level = first_active.or(selected.clone().next())?.level;
        for area in selected {
            let error = level_error(area, level).or_else(|| absent_axis_error(area, axis_count));
            if error.is_some() {
                return error;
            }
        }

        // After ON ALL, the last area in the table counts as the one switched on last.
        for area in &mut self.areas {
            if selection.covers(area) {
                area.active = true;
                self.latest = Some(area.id);
            }
        }
        None
    }

    /// Deletes the selected areas that are inactive, and warns of the first that is not.
    fn clear(&mut self, selection: AreaSelection) -> Option<Message> {
        self.areas.retain(|area| area.active || !selection.covers(area));

        let id = self.areas.iter().find(|area| selection.covers(area))?.id;
        Some(message!(AREA_ACTIVE_CLEAR, "area {id} is active and is not cleared").area(id))
    }
}

/// The error for mixed `MONITOR_LVL`s (120812), unless `area` is monitored in the system `expected`.
fn level_error(area: &Area, expected: CoordinateSystem) -> Option<Message> {
    if area.level == expected {
        return None;
    }

    let id = area.id;
    let error = message!(AREA_LEVELS_DIFFER, "area {id} has another MONITOR_LVL than the other active areas");
    Some(error.area(id).values([level_value(expected), level_value(area.level)]))
}

/// A monitoring level as the value of a message: 0 for the MCS, and 1 for the IMCS.
fn level_value(level: CoordinateSystem) -> MessageValue {
    match level {
        CoordinateSystem::Intermediate => MessageValue::Count(1),
        CoordinateSystem::Machine | CoordinateSystem::Axes => MessageValue::Count(0),
    }
}

/// 120741, if `area` lies on an axis that a channel with `axis_count` axes lacks.
fn absent_axis_error(area: &Area, axis_count: usize) -> Option<Message> {
    for volume in &area.volumes {
        if let Some(&absent) = volume.axes.iter().find(|&&axis| axis >= axis_count) {
            let id = area.id;
            let error =
                message!(AREA_AXIS_ABSENT, "area {id} needs three axes, and the channel has {axis_count}");
            let axis_mask = volume.axes.iter().map(|axis| 1 << axis).sum();
            return Some(
                error.area(id).values([MessageValue::Count(axis_mask), MessageValue::Count(absent as u32)]),
            );
        }
    }
    None
}
