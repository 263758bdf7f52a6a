//! A range of positions on one axis, such as its software limits or its modulo range.

use crate::geometry::CONTACT;

/// The positions from a lower to an upper bound, in mm.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    /// The bound in the negative direction. It may be infinite.
    pub low: f64,
    /// The bound in the positive direction. It may be infinite.
    pub high: f64,
}

impl Interval {
    /// Every position. This stands for limits that are switched off.
    pub const ALL: Self = Self { low: f64::NEG_INFINITY, high: f64::INFINITY };

    /// A pair of limits that is switched off by setting both to 0.
    pub fn unless_zero(low: f64, high: f64) -> Self {
        if low == 0.0 && high == 0.0 { Self::ALL } else { Self { low, high } }
    }

    /// The positions that lie in both intervals. If there are none, `low` ends up above `high`.
    pub fn intersection(self, other: Self) -> Self {
        Self { low: self.low.max(other.low), high: self.high.min(other.high) }
    }

    /// The interval, widened if need be so that it holds `position`.
    pub fn widened_to(self, position: f64) -> Self {
        Self { low: self.low.min(position), high: self.high.max(position) }
    }

    /// The interval with both bounds moved by `distance`.
    pub fn shifted(self, distance: f64) -> Self {
        Self { low: self.low + distance, high: self.high + distance }
    }

    /// `position` brought into the interval by whole lengths of it, as on a modulo axis.
    #[inline]
    pub fn wrap(self, position: f64) -> f64 {
        let length = self.high - self.low;
        let offset = (position - self.low).rem_euclid(length);

        // Rounding can leave a full turn just short of the upper bound, which would show as 360°
        // where 0° is meant.
        let is_full_turn = length - offset < CONTACT;
        self.low + if is_full_turn { 0.0 } else { offset }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TURN: Interval = Interval { low: 0.0, high: 360.0 };

    #[test]
    fn wrapping_gives_the_lower_bound_for_a_full_turn() {
        assert_eq!(TURN.wrap(370.0), 10.0);
        assert_eq!(TURN.wrap(-730.0), 350.0);
        assert_eq!(TURN.wrap(360.0), 0.0);
        assert_eq!(TURN.wrap(-1e-12), 0.0);
    }

    #[test]
    fn only_two_zeros_switch_limits_off() {
        assert_eq!(Interval::unless_zero(0.0, 0.0), Interval::ALL);
        assert_eq!(Interval::unless_zero(0.0, 360.0), TURN);
    }

    #[test]
    fn an_interval_narrows_to_another_and_widens_to_a_position() {
        assert_eq!(TURN.intersection(TURN.shifted(90.0)), Interval { low: 90.0, high: 360.0 });
        assert_eq!(TURN.widened_to(-5.0), Interval { low: -5.0, high: 360.0 });
        assert_eq!(TURN.widened_to(5.0), TURN);
    }
}
