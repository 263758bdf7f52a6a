//! A channel's control areas (workspaces and protection areas) as the cycle has them.
//!
//! Preparation has checked the path against its own copy, which runs ahead. This copy changes in
//! step with the motion. It restrains manual motion, and says whether the tool tip violates an area.

use hlisim_hli::At;
use hlisim_hli::types::own::{HLISIM_AREA, HLISIM_BODY, HLISIM_CHANNEL};
use hlisim_nc::config::{ChannelConfig, ManualAreas};
use hlisim_nc::geometry::{Axes, Curve, Outline};
use hlisim_nc::kinematics::CoordinateSystem;
use hlisim_nc::message::{Message, MessageValue, ReportedPoint, message};
use hlisim_nc::monitor::{Area, AreaCommand, AreaKind, Areas, BlockEnds, Violation};
use zerocopy::FromZeros;

use super::position::ChannelPosition;

/// What is known of the tool tip's travel from the last cycle's position to this one's.
#[derive(Clone, Copy, PartialEq)]
pub enum TipTravel {
    /// Preparation or the braking of manual mode has found it clear. It may be curved, so the straight
    /// line between its ends could cut an area that the tool tip itself passes by.
    Checked,
    /// Nothing has checked it. It counts as a straight line.
    Unchecked,
}

/// The table of areas, and the verdict on the current position.
pub struct AreaWatch {
    areas: Areas,
    axis_count: usize,
    /// How areas are monitored in manual mode (P-CHAN-00442, `suppress_workspace_monitoring_manual_mode`).
    in_manual_mode: ManualAreas,
    /// Where the tool tip violates an active area in this cycle, if it does.
    violation: Option<ReportedPoint>,
    /// The setpoints of the last cycle. They are kept in axis coordinates, because a new tool or
    /// kinematic makes the tool tip jump without any motion.
    last_setpoint: Axes,
    /// Whether the tool tip was permitted there, by the areas that are active now.
    was_permitted: bool,
    /// Whether the segment shows the table as it is.
    is_published: bool,
}

impl AreaWatch {
    /// No areas are defined.
    pub fn new(config: &ChannelConfig) -> Self {
        Self {
            areas: Areas::default(),
            axis_count: config.axes.len(),
            in_manual_mode: config.manual.areas,
            violation: None,
            last_setpoint: Axes::zero(config.axes.len()),
            was_permitted: false,
            is_published: false,
        }
    }

    /// Carries out a `#CONTROL AREA` command. Preparation has already posted any message about it.
    pub fn apply(&mut self, command: &AreaCommand) {
        self.areas.apply(command, self.axis_count);
        self.was_permitted = false;
        self.is_published = false;
    }

    /// Switches all areas off, as a reset does.
    pub fn deactivate_all(&mut self) {
        self.areas.deactivate_all();
        self.is_published = false;
    }

    /// The areas before which manual motion has to stop, if there are any.
    #[inline]
    pub fn for_manual_motion(&mut self) -> Option<&mut Areas> {
        let is_watched = self.areas.any_active() && self.in_manual_mode != ManualAreas::Unwatched;
        is_watched.then_some(&mut self.areas)
    }

    /// The error for starting manual mode at `position`, if that is outside a workspace (50961) or in
    /// a protection area (50962).
    pub fn check_manual_start(&mut self, position: &ChannelPosition) -> Option<Message> {
        if self.in_manual_mode != ManualAreas::Watched {
            return None;
        }

        let Violation { kind, area, location, .. } = self.violation_at(position)?;
        let error = if kind.is_protected() {
            message!(MANUAL_START_PROTECTED, "manual mode starts inside protection area {area}")
        } else {
            message!(MANUAL_START_OUTSIDE, "manual mode starts outside workspace {area}")
        };
        let axes_of_area = location.slots.iter().map(|slot| 1 << slot).sum();
        Some(
            error
                .area(area)
                .values([MessageValue::Count(axes_of_area), MessageValue::Point(location.position)])
                .point(location),
        )
    }

    /// Judges this cycle's position and the travel to it, for [`violation`](Self::violation).
    #[inline]
    pub fn watch(&mut self, position: &ChannelPosition, travel: TipTravel, is_in_manual_mode: bool) {
        let is_exempt = is_in_manual_mode && self.in_manual_mode == ManualAreas::Unwatched;
        if !self.areas.any_active() || is_exempt {
            self.violation = None;
            self.was_permitted = false;
            return;
        }

        self.violation = self.violation_at(position).map(|violation| violation.location);
        let is_permitted = self.violation.is_none();

        // An area may be thinner than one cycle's travel. Moving back out of an area is no new violation.
        if travel == TipTravel::Unchecked && is_permitted && self.was_permitted {
            self.violation = self.violation_while_moving_to(position).map(|violation| violation.location);
        }
        self.last_setpoint.assign(position.setpoint());
        self.was_permitted = is_permitted;
    }

    /// The violation on the straight line from the last cycle's position to `position`.
    fn violation_while_moving_to(&mut self, position: &ChannelPosition) -> Option<Violation> {
        if self.last_setpoint == *position.setpoint() {
            return None;
        }

        let chain = &position.transforms().kinematic_chain;
        let line = Curve::line(chain.tcp_of_axes(&self.last_setpoint), *position.tool_tip());
        self.areas.check_path(&line, chain, BlockEnds { at_start: false, at_end: false })
    }

    #[inline]
    fn violation_at(&mut self, position: &ChannelPosition) -> Option<Violation> {
        self.areas.check_point(position.tool_tip(), &position.transforms().kinematic_chain)
    }

    /// Where the tool tip violates an active area in this cycle, if it does.
    #[inline]
    pub fn violation(&self) -> Option<&ReportedPoint> {
        self.violation.as_ref()
    }

    /// Has the table written again, in case another process has overwritten it.
    pub fn republish(&mut self) {
        self.is_published = false;
    }

    /// Shows the table in the emulator's own status, if it has changed.
    #[inline]
    pub fn publish(&mut self, status: At<'_, HLISIM_CHANNEL>) {
        if !self.is_published {
            self.is_published = true;
            publish_table(self.areas.stored(), status);
        }
    }
}

/// Writes all areas to the channel's status, for clients to show. A record that is not used gets the ID 0.
fn publish_table(areas: &[Area], status: At<'_, HLISIM_CHANNEL>) {
    let mut active_areas = 0;
    for (index, area) in areas.iter().enumerate() {
        if area.active {
            active_areas |= 1 << index;
        }
    }
    status.active_areas().set(active_areas);

    for (index, record) in status.area().iter().enumerate() {
        match areas.get(index) {
            Some(area) => record.write(&area_record(area)),
            None => record.id().set(0),
        }
    }
}

/// An area in the form in which the channel's status shows it to clients.
fn area_record(area: &Area) -> HLISIM_AREA {
    let mut record = HLISIM_AREA::new_zeroed();
    record.id = area.id;
    record.protection = (area.kind == AreaKind::Protection).into();
    record.intermediate = (area.level == CoordinateSystem::Intermediate).into();
    record.body_count = area.volumes.len() as u16;

    for (body_record, volume) in record.body.iter_mut().zip(&area.volumes) {
        body_record.axes = volume.axes.map(|slot| slot as u32);
        body_record.min_excursion = volume.solid.low.z;
        body_record.max_excursion = volume.solid.high.z;
        fill_outline(body_record, &volume.solid.outline);
    }
    record
}

/// A polygon is given by its corners, and a circle by one point and its radius.
fn fill_outline(record: &mut HLISIM_BODY, outline: &Outline) {
    match outline {
        Outline::Circle { centre, radius } => {
            record.point_count = 1;
            record.first[0] = centre.x;
            record.second[0] = centre.y;
            record.radius = *radius;
        }
        Outline::Polygon(edges) => {
            record.point_count = edges.len() as u32;
            for (index, edge) in edges.iter().enumerate() {
                record.first[index] = edge.start.x;
                record.second[index] = edge.start.y;
            }
        }
    }
}
