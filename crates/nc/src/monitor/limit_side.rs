//! Lets one piece of code serve both the positive and the negative software limit.

use hlisim_hli::segment::command::LimitSide;

use crate::config::Interval;

/// The limit at one end of `limits`.
#[inline]
pub fn limit_on(limits: Interval, side: LimitSide) -> f64 {
    match side {
        LimitSide::Positive => limits.high,
        LimitSide::Negative => limits.low,
    }
}

/// The sign of the direction in which an axis passes the limit on `side`.
#[inline]
pub fn outward_sign(side: LimitSide) -> f64 {
    match side {
        LimitSide::Positive => 1.0,
        LimitSide::Negative => -1.0,
    }
}

/// How far `position` lies beyond the limit on `side`. It is negative within that limit.
#[inline]
pub(super) fn distance_beyond(limits: Interval, side: LimitSide, position: f64) -> f64 {
    outward_sign(side) * (position - limit_on(limits, side))
}
