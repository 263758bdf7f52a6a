//! Stops of manual motion at limits and areas, and the warnings for them, which `move_limit_warning`
//! (P-MANU-00014) switches on.
//!
//! A key that is held against an obstacle meets it in every cycle. This part remembers which stops
//! have been reported, so that each gives one warning.

use hlisim_nc::config::Interval;
use hlisim_nc::decode::{AxisMask, slots_in};
use hlisim_nc::geometry::{Axes, CONTACT, rounded};
use hlisim_nc::kinematics::CoordinateSystem;
use hlisim_nc::message::{Message, MessageDefinition, MessageValue, id, message};
use hlisim_nc::monitor::Violation;

use super::limits::JogLimits;
use crate::axis::{Axis, ChannelAxes};
use crate::channel::position::ChannelPosition;
use crate::motion::{JogState, Obstacle};

/// A stop this near to the last one at an area is the same stop.
const SAME_STOP_DISTANCE: f64 = 0.1;

/// The shapes of an area, as the warning for a stop at it (50964) gives them in its last value.
const SHAPE_POLYGON: u32 = 1;
const SHAPE_CIRCLE: u32 = 2;

/// Where manual motion is held, and what has been reported of that.
#[derive(Default)]
pub struct ManualStops {
    /// The axes that an obstacle holds at rest in this cycle.
    obstructed_axes: AxisMask,
    /// Whether one of this cycle's obstacles is an area.
    is_held_by_area: bool,
    /// The axes whose stop has been reported, and which have not moved since.
    reported_axes: AxisMask,
    /// The tool tip at the last stop before an area, while it has not gone far from there.
    last_area_stop: Option<Axes>,
}

impl ManualStops {
    /// The axes that an obstacle holds at rest in this cycle.
    #[inline]
    pub fn obstructed_axes(&self) -> AxisMask {
        self.obstructed_axes
    }

    /// Whether an area holds manual motion at rest in this cycle.
    #[inline]
    pub fn is_held_by_area(&self) -> bool {
        self.is_held_by_area
    }

    /// Forgets the last cycle's obstacles.
    #[inline]
    pub fn begin_cycle(&mut self) {
        self.obstructed_axes = 0;
        self.is_held_by_area = false;
    }

    /// Lets the axis in `slot` report its stop anew.
    pub fn forget_axis(&mut self, slot: usize) {
        self.reported_axes &= !(1 << slot);
    }

    /// A new command for the axis in `slot` may report its stop anew, even at the same area.
    pub fn note_new_command(&mut self, slot: usize) {
        self.forget_axis(slot);
        self.last_area_stop = None;
    }

    /// Forgets the stops that this cycle's motion has left behind.
    #[inline]
    pub fn note_motion(&mut self, tool_tip: &Axes, jog_states: &[JogState]) {
        if let Some(stop) = &self.last_area_stop
            && stop.distance(tool_tip) >= SAME_STOP_DISTANCE
        {
            self.last_area_stop = None;
        }

        for (slot, jog_state) in jog_states.iter().enumerate() {
            if jog_state.speed() != 0.0 {
                self.forget_axis(slot);
            }
        }
    }

    /// Notes that `obstacle` holds `stopped_axes`. Returns whether that has yet to be reported.
    pub fn note_stop(&mut self, obstacle: &Obstacle, stopped_axes: AxisMask, tool_tip: &Axes) -> bool {
        self.obstructed_axes |= stopped_axes;

        match *obstacle {
            // Under `#CS` or `#TRAFO`, the limit of one axis can stop other coordinates than its own.
            Obstacle::Limit { slot, .. } => self.mark_reported(1 << slot),
            Obstacle::Area(_) => {
                self.is_held_by_area = true;
                let is_same_stop = self.last_area_stop.replace(*tool_tip).is_some();
                self.mark_reported(stopped_axes) && !is_same_stop
            }
        }
    }

    /// Marks the stops of `axes` as reported. Returns whether any of them had not been.
    fn mark_reported(&mut self, axes: AxisMask) -> bool {
        let unreported_axes = axes & !self.reported_axes;
        self.reported_axes |= axes;
        unreported_axes != 0
    }
}

/// The axis that a warning names, and where it has stopped.
pub struct StoppedAxis<'a> {
    slot: usize,
    axis: &'a Axis,
    /// Its setpoint.
    position: f64,
    /// The same in program coordinates (PCS).
    program_position: f64,
}

impl<'a> StoppedAxis<'a> {
    /// The axis whose limit the obstacle is, or the first of the axes that an area has stopped.
    pub fn named_for(
        obstacle: &Obstacle,
        stopped_axes: AxisMask,
        axes: &'a ChannelAxes<'_>,
        position: &ChannelPosition,
    ) -> Self {
        let slot = match *obstacle {
            Obstacle::Limit { slot, .. } => slot,
            Obstacle::Area(_) => slots_in(stopped_axes).next().unwrap_or(0),
        };
        let in_program = position.transforms().display.in_program(position.tool_tip());

        Self {
            slot,
            axis: &axes[slot],
            position: position.setpoint()[slot],
            program_position: in_program[slot],
        }
    }

    /// The warning for its stop at `obstacle`.
    pub fn warning(
        &self,
        obstacle: &Obstacle,
        stopped_axes: AxisMask,
        limits: &JogLimits,
        jog_states: &[JogState],
    ) -> Message {
        match obstacle {
            Obstacle::Area(violation) => match self.extent_of_imcs_workspace(violation) {
                Some(extent) => self.imcs_warning(violation, extent),
                None => self.area_warning(violation, stopped_axes),
            },
            Obstacle::Limit { relative: true, .. } => {
                let range = limits.relative_range(self.slot);
                self.limit_warning(id::MANUAL_AT_LIMIT, "relative offset", self.program_position, range)
            }
            Obstacle::Limit { limit, .. } => {
                self.absolute_limit_warning(*limit, jog_states[self.slot].absolute_limits)
            }
        }
    }

    /// How far the area reaches on this axis, if it is a workspace in the IMCS that lies on this axis.
    fn extent_of_imcs_workspace(&self, violation: &Violation) -> Option<Interval> {
        if violation.level != CoordinateSystem::Intermediate || violation.kind.is_protected() {
            return None;
        }

        let index = violation.location.slots.iter().position(|&slot| slot == self.slot)?;
        Some(violation.extent[index])
    }

    /// The warning for a stop at a workspace in the IMCS (50784).
    fn imcs_warning(&self, violation: &Violation, extent: Interval) -> Message {
        let mut warning = self.limit_warning(id::MANUAL_STOP_IN_IMCS, "workspace", self.position, extent);
        warning.area = Some(violation.area);
        warning.point(violation.location)
    }

    /// The warning for a stop at an area (50964), which has stopped all of `stopped_axes`.
    fn area_warning(&self, violation: &Violation, stopped_axes: AxisMask) -> Message {
        let Violation { kind, area, is_cylinder, location, .. } = *violation;
        let name = self.axis.name();
        let obstacle = if kind.is_protected() { "protection area" } else { "the boundary of workspace" };

        let mut warning = message!(
            MANUAL_STOP_AT_AREA,
            "{name} stops at {} before {obstacle} {area}",
            rounded(self.position)
        );
        warning.area = Some(area);

        let values = [
            MessageValue::Position(self.position),
            MessageValue::Count(stopped_axes),
            MessageValue::Count(area),
            MessageValue::Count(if is_cylinder { SHAPE_CIRCLE } else { SHAPE_POLYGON }),
        ];
        warning.axis(self.slot, self.axis.config().number).values(values).point(location)
    }

    /// The warning for a stop at `limit`, which is an end of `range`: 50721 if that is an absolute
    /// manual limit (P-AXIS-00492, P-AXIS-00493), and 50720 if it is a software limit.
    fn absolute_limit_warning(&self, limit: f64, range: Interval) -> Message {
        let Interval { low, high } = self.axis.manual_limits();
        if (low - limit).abs() < CONTACT || (high - limit).abs() < CONTACT {
            self.limit_warning(
                id::MANUAL_AT_ABSOLUTE_LIMIT,
                "absolute manual",
                self.position,
                self.axis.manual_limits(),
            )
        } else {
            // 50720 counts in program coordinates, so the limits are shifted as the position is.
            let range = range.shifted(self.program_position - self.position);
            self.limit_warning(id::MANUAL_AT_LIMIT, "software", self.program_position, range)
        }
    }

    /// The warning for a stop at an end of `range`. `kind` is the word for the limit in its text, and
    /// `position` is the value for the PLC.
    fn limit_warning(
        &self,
        definition: &'static MessageDefinition,
        kind: &str,
        position: f64,
        range: Interval,
    ) -> Message {
        let text =
            format_args!("{} stops at {} on its {kind} limit", self.axis.name(), rounded(self.position));
        let values = [position, range.low, range.high].map(MessageValue::Position);
        Message::new(definition, text).axis(self.slot, self.axis.config().number).values(values)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stop_at_a_limit_is_reported_once_for_each_command() {
        let limit = Obstacle::Limit { slot: 1, relative: false, limit: 100.0 };
        let tool_tip = Axes::zero(3);
        let mut stops = ManualStops::default();

        assert!(stops.note_stop(&limit, 0b10, &tool_tip));
        assert!(!stops.note_stop(&limit, 0b10, &tool_tip));

        stops.note_new_command(0);
        assert!(!stops.note_stop(&limit, 0b10, &tool_tip));

        stops.note_new_command(1);
        assert!(stops.note_stop(&limit, 0b10, &tool_tip));
    }
}
