//! The position controller's check of the measured position against the software limits (70021, 70022).

use hlisim_hli::segment::command::LimitSide;

use super::limit_side::distance_beyond;
use crate::config::Interval;
use crate::geometry::CONTACT;

/// The limits that `position` has passed by more than `tolerance` (P-AXIS-00179, `swe_toleranz`).
/// That can only be both if the negative limit lies above the positive one.
#[inline]
pub fn passed_limits(limits: Interval, tolerance: f64, position: f64) -> impl Iterator<Item = LimitSide> {
    let sides = [LimitSide::Positive, LimitSide::Negative];
    sides.into_iter().filter(move |&side| distance_beyond(limits, side, position) > tolerance + CONTACT)
}

/// Watches the measured position of one axis.
///
/// An axis can stand beyond a limit already, for example after a reset. It must be able to move back
/// without a new error, so the monitor can tolerate a wider range than the limits.
#[derive(Clone, Copy, Debug)]
pub struct ActualLimitMonitor {
    /// The limits, widened to hold the position that is tolerated. The range shrinks as the axis moves
    /// back, so that it cannot move out again.
    tolerated: Option<Interval>,
    /// Whether the axis was beyond a limit in the last cycle, which has then been reported.
    was_beyond: bool,
}

impl ActualLimitMonitor {
    /// A monitor that reports any position beyond the limits, also one that the axis already has.
    pub const STRICT: Self = Self { tolerated: None, was_beyond: false };

    /// A monitor that lets an axis which stands beyond `limits` stay there or move back.
    pub fn tolerating(limits: Interval, setpoint: f64, actual: f64) -> Self {
        Self { tolerated: Some(limits.widened_to(setpoint).widened_to(actual)), was_beyond: false }
    }

    /// Checks one cycle. Returns the limit that `actual` has passed, but only in the first cycle in
    /// which it is beyond.
    #[inline]
    pub fn newly_passed(
        &mut self,
        limits: Interval,
        tolerance: f64,
        setpoint: f64,
        actual: f64,
    ) -> Option<LimitSide> {
        if let Some(tolerated) = &mut self.tolerated {
            let still_needed = limits.widened_to(actual).widened_to(setpoint);
            *tolerated = tolerated.intersection(still_needed);
        }

        let passed = passed_limits(self.tolerated.unwrap_or(limits), tolerance, actual).next();
        let was_beyond = std::mem::replace(&mut self.was_beyond, passed.is_some());
        if was_beyond { None } else { passed }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const LIMITS: Interval = Interval { low: -50.0, high: 50.0 };
    const TOLERANCE: f64 = 0.1;

    /// One cycle of an axis without following error.
    fn move_to(monitor: &mut ActualLimitMonitor, position: f64) -> Option<LimitSide> {
        monitor.newly_passed(LIMITS, TOLERANCE, position, position)
    }

    #[test]
    fn passing_a_limit_by_more_than_the_tolerance_is_reported_once() {
        let mut monitor = ActualLimitMonitor::STRICT;

        assert_eq!(move_to(&mut monitor, 50.1), None);
        assert_eq!(move_to(&mut monitor, 50.1001), Some(LimitSide::Positive));
        assert_eq!(move_to(&mut monitor, 51.0), None);
        assert_eq!(move_to(&mut monitor, 0.0), None);
        assert_eq!(move_to(&mut monitor, -51.0), Some(LimitSide::Negative));
    }

    #[test]
    fn a_tolerated_axis_may_move_back_but_not_out_again() {
        let mut monitor = ActualLimitMonitor::tolerating(LIMITS, 60.0, 60.0);

        assert_eq!(move_to(&mut monitor, 60.0), None);
        assert_eq!(move_to(&mut monitor, 55.0), None);
        assert_eq!(move_to(&mut monitor, 56.0), Some(LimitSide::Positive));
    }
}
