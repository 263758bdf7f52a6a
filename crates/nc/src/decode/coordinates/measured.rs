//! The results of measuring moves (G100), for the V.A variables and for G101.

use glam::DVec3;

use super::state::Coordinates;
use crate::config::ChannelConfig;
use crate::decode::axis_mask::{AxisMask, slots_in};
use crate::geometry::{Axes, Curve};

/// Where one axis was when the probe triggered, in the coordinates that were in force then.
#[derive(Clone, Copy, Debug, Default)]
pub struct MeasuredAxis {
    /// In axis coordinates.
    pub on_axis: f64,
    /// The point that the probe's ball has touched, as [`Coordinates::without_offsets`] gives it.
    pub in_program: f64,
    /// As [`Coordinates::with_offsets`] gives it.
    pub with_offsets: f64,
    /// Where the ball's centre was, minus the target of the move. Like the offset that G101 makes of it,
    /// it is neither mirrored nor turned by `#ROTATION` (measurement manual, 5).
    pub past_target: f64,
}

/// The latest measurement of each axis. It outlasts the program.
#[derive(Debug)]
pub struct MeasuredPositions {
    by_slot: Vec<MeasuredAxis>,
    /// The axes in whose last measuring move the probe triggered.
    triggered: AxisMask,
    /// The axes of a measuring move whose result is still to come.
    awaited: AxisMask,
    /// The direction of that move in machine coordinates: a unit vector, or 0 if no main axis moves.
    direction: DVec3,
}

impl MeasuredPositions {
    pub fn new(axis_count: usize) -> Self {
        Self {
            by_slot: vec![MeasuredAxis::default(); axis_count],
            triggered: 0,
            awaited: 0,
            direction: DVec3::ZERO,
        }
    }

    /// Stops waiting for a measuring move of a program that was abandoned.
    pub fn start_program(&mut self) {
        self.awaited = 0;
    }

    pub fn of_axis(&self, slot: usize) -> MeasuredAxis {
        self.by_slot[slot]
    }

    pub fn triggered(&self) -> AxisMask {
        self.triggered
    }

    /// Notes that the machine's next report is the result for these axes, which measure along `line`.
    pub fn await_result(&mut self, axes: AxisMask, line: &Curve) {
        self.awaited = axes;
        self.direction = (line.end.main_axes() - line.start.main_axes()).normalize_or_zero();
    }

    /// Takes the result from a report of the machine. `coordinates` must still be at the target of
    /// the measuring move.
    pub fn record(&mut self, probed: Option<&Axes>, coordinates: &Coordinates, config: &ChannelConfig) {
        let axes = std::mem::take(&mut self.awaited);
        let Some(probed) = probed else {
            self.triggered &= !axes;
            return;
        };

        let tool_tip = coordinates.position().kinematic_chain().tcp_of_axes(probed);
        let centre = coordinates.without_offsets(&tool_tip);
        let in_program = if config.measuring.ignores_ball_radius {
            centre
        } else {
            coordinates.without_offsets(&self.point_of_contact(tool_tip, coordinates))
        };
        let with_offsets = coordinates.with_offsets(probed);
        let target = coordinates.without_offsets(coordinates.position().tool_tip());

        self.triggered |= axes;
        for slot in slots_in(axes) {
            self.by_slot[slot] = MeasuredAxis {
                on_axis: probed[slot],
                in_program: in_program[slot],
                with_offsets: with_offsets[slot],
                past_target: centre[slot] - target[slot],
            };
        }
    }

    /// The point in machine coordinates that the ball touched. The ball has the active tool's radius, and
    /// touches ahead of its `centre` (measurement manual, 5).
    fn point_of_contact(&self, centre: Axes, coordinates: &Coordinates) -> Axes {
        let radius = coordinates.tools().active().radius;

        let mut point = centre;
        point.set_main_axes(centre.main_axes() + radius * self.direction);
        point
    }
}
