//! `add_cmd_values`: a position and a speed that the PLC adds to the interpolator's setpoint.
//!
//! The interpolator knows nothing of this motion, so only the position controller's monitors see it.

use hlisim_nc::geometry::COORDINATE_LIMIT;

use crate::scaling::{length_from_hli, speed_from_hli};

/// What `m_add_pos_value` counts from (P-AXIS-00733, `lr_param.add_interface.pos_as_offset`).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AddedPositionMode {
    /// Only its changes since the PLC enabled the unit move the axis. At a reset, at a program's
    /// start and when the decoder reads the position, the interpolator takes the added distance over.
    Changes,
    /// It is a lasting offset that counts from 0.
    Offset,
}

/// The distance that the PLC has added to one axis.
#[derive(Clone, Copy, Debug)]
pub struct AddedCommand {
    mode: AddedPositionMode,
    /// The sum of all that the PLC has added.
    distance: f64,
    /// How much of it the axis's setpoint holds. It stands still while the axis halts.
    applied: f64,
    /// `m_add_pos_value` when it was last read, in 0.1 µm.
    last_position: Option<i32>,
}

impl AddedCommand {
    /// Nothing is added yet.
    pub fn new(mode: AddedPositionMode) -> Self {
        Self { mode, distance: 0.0, applied: 0.0, last_position: None }
    }

    /// The sum of all that the PLC has added.
    #[inline]
    pub fn distance(&self) -> f64 {
        self.distance
    }

    /// The part of the axis's setpoint that is not the interpolator's.
    #[inline]
    pub fn applied(&self) -> f64 {
        self.applied
    }

    /// Whether the unit acts on the axis.
    pub fn is_active(&self) -> bool {
        self.last_position.is_some()
    }

    /// Takes one cycle's `m_add_pos_value` in 0.1 µm and `m_add_speed_value` in µm/s. Returns how far
    /// they ask the axis to move, for [`add`](Self::add).
    pub fn read(&mut self, position: i32, speed: i32, cycle_time: f64) -> f64 {
        let baseline = match (self.last_position, self.mode) {
            (Some(last), _) => last,
            (None, AddedPositionMode::Changes) => position,
            (None, AddedPositionMode::Offset) => 0,
        };
        self.last_position = Some(position);

        let by_position = length_from_hli(f64::from(position) - f64::from(baseline));
        let by_speed = speed_from_hli(speed) * cycle_time;
        by_position + by_speed
    }

    /// Adds `step` to the distance, which is kept within the range of coordinates.
    pub fn add(&mut self, step: f64) {
        self.distance = (self.distance + step).clamp(-COORDINATE_LIMIT, COORDINATE_LIMIT);
    }

    /// Notes a cycle in which the unit is not enabled. If only changes count, the next enabling
    /// takes a new baseline.
    #[inline]
    pub fn disable(&mut self) {
        if self.mode == AddedPositionMode::Changes {
            self.last_position = None;
        }
    }

    /// Notes that the axis's setpoint now holds the whole distance.
    #[inline]
    pub fn mark_applied(&mut self) {
        self.applied = self.distance;
    }

    /// Leaves the distance to the interpolator, unless it is an offset.
    pub fn hand_over(&mut self) {
        if self.mode == AddedPositionMode::Changes {
            self.distance = 0.0;
        }
        self.mark_applied();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_enabling_takes_a_new_baseline() {
        let mut added = AddedCommand::new(AddedPositionMode::Changes);
        assert_eq!(added.read(50_000, 0, 0.001), 0.0);
        assert_eq!(added.read(70_000, 0, 0.001), 2.0);

        added.disable();
        assert_eq!(added.read(0, 0, 0.001), 0.0);
    }

    #[test]
    fn an_offset_counts_from_zero_and_outlasts_a_reset() {
        let mut added = AddedCommand::new(AddedPositionMode::Offset);
        let step = added.read(50_000, 0, 0.001);
        added.add(step);

        added.hand_over();
        assert_eq!(added.applied(), 5.0);
    }

    #[test]
    fn a_speed_adds_its_distance_of_one_cycle() {
        let mut added = AddedCommand::new(AddedPositionMode::Changes);
        assert_eq!(added.read(0, 8_000, 0.25), 2.0);
    }
}
