//! What the position controller watches: the settling time, and the measured position.

use crate::config::Span;
use crate::geometry::CONTACT;

/// P-AXIS-00532: the time from the setpoint's arrival until the axis is in its window.
#[derive(Clone, Copy, Debug, Default)]
pub struct Settling {
    /// Cycles since the one in which the setpoint last changed, while the clock runs.
    elapsed: Option<u64>,
    inside: bool,
}

impl Settling {
    /// One cycle, given whether the axis is in its window before and after the drive's step.
    /// `true` in the cycle in which `allowed` cycles are used up; 0 allows any time.
    ///
    /// An axis that runs through its window has not settled. One that is pushed out of it had.
    #[inline]
    pub fn is_overdue(&mut self, moving: bool, [before, after]: [bool; 2], allowed: u64) -> bool {
        let pushed_out = std::mem::replace(&mut self.inside, after) && !before;
        self.elapsed =
            if moving { Some(0) } else { self.elapsed.filter(|_| !pushed_out).map(|cycles| cycles + 1) };
        self.elapsed.take_if(|cycles| !after && allowed > 0 && *cycles >= allowed).is_some()
    }

    /// Starts the clock of an axis that is waited for, although its setpoint has not moved.
    pub fn demand(&mut self) {
        self.elapsed = self.elapsed.or((!self.inside).then_some(0));
    }
}

/// Watches a position against limits that it may already have passed.
#[derive(Clone, Copy, Debug)]
pub struct ActualLimits {
    /// Holds the position that was forgiven, and shrinks as the axis moves back.
    forgiven: Option<Span>,
    reported: bool,
}

impl ActualLimits {
    pub const STRICT: Self = Self { forgiven: None, reported: false };

    /// Lets an axis that stands beyond `limits` stay there or move back.
    pub fn forgiving(limits: Span, positions: [f64; 2]) -> Self {
        Self { forgiven: Some(limits.holding(positions[0]).holding(positions[1])), reported: false }
    }

    /// One cycle. Gives the index in [`Span::sides`] once when `actual` passes that limit.
    #[inline]
    pub fn passes(&mut self, limits: Span, tolerance: f64, setpoint: f64, actual: f64) -> Option<usize> {
        self.forgiven = self.forgiven.map(|span| span.within(limits.holding(actual).holding(setpoint)));
        let allowed = self.forgiven.unwrap_or(limits).sides();
        let side = allowed.iter().position(|(limit, sign)| sign * (actual - limit) > tolerance + CONTACT);
        let known = std::mem::replace(&mut self.reported, side.is_some());
        side.filter(|_| !known)
    }
}
