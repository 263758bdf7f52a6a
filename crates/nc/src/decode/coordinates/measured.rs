//! The results of measuring moves (G100), for the V.A variables and for G101.

use super::state::Coordinates;
use crate::decode::axis_mask::{AxisMask, slots_in};
use crate::geometry::Axes;

/// Where one axis was when the probe triggered, in the coordinates that were in force then.
#[derive(Clone, Copy, Debug, Default)]
pub struct MeasuredAxis {
    /// In axis coordinates.
    pub on_axis: f64,
    /// As it would be programmed.
    pub in_program: f64,
    /// As [`Coordinates::with_offsets`] gives it.
    pub with_offsets: f64,
    /// `in_program` minus the programmed target of the move.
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
}

impl MeasuredPositions {
    pub fn new(axis_count: usize) -> Self {
        Self { by_slot: vec![MeasuredAxis::default(); axis_count], triggered: 0, awaited: 0 }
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

    /// Notes that the machine's next report is the result for these axes.
    pub fn await_result(&mut self, axes: AxisMask) {
        self.awaited = axes;
    }

    /// Takes the result from a report of the machine. `coordinates` must still be at the target of
    /// the measuring move.
    pub fn record(&mut self, probed: Option<&Axes>, coordinates: &Coordinates) {
        let axes = std::mem::take(&mut self.awaited);
        let Some(probed) = probed else {
            self.triggered &= !axes;
            return;
        };

        let in_program = coordinates.position().axes_to_program(probed);
        let with_offsets = coordinates.with_offsets(probed);
        let target = coordinates.position().programmed();

        self.triggered |= axes;
        for slot in slots_in(axes) {
            self.by_slot[slot] = MeasuredAxis {
                on_axis: probed[slot],
                in_program: in_program[slot],
                with_offsets: with_offsets[slot],
                past_target: in_program[slot] - target[slot],
            };
        }
    }
}
