//! The position controller's check that an axis reaches its position window in time (70082).
//!
//! The window is P-AXIS-00236 (`window`), and the time is P-AXIS-00532 (`position_settling_time`).

/// What an axis did in one cycle, as far as the settling time is concerned.
#[derive(Clone, Copy, Debug)]
pub struct SettlingCycle {
    /// Whether the setpoint changed.
    pub setpoint_moved: bool,
    /// Whether the measured position was within the window before the drive followed the setpoint.
    pub in_window_before: bool,
    /// Whether it was within the window afterwards.
    pub in_window_after: bool,
}

/// Counts the cycles from the arrival of the setpoint until the axis is in its window.
///
/// An axis that runs through its window and out again has not settled, so the timer keeps running
/// inside the window. An axis that a disturbance pushes out between two cycles had settled. The timer
/// then stops, until the channel next waits for the axis. Both are assumptions (`docs/fidelity.md`).
#[derive(Clone, Copy, Debug, Default)]
pub struct SettlingTimer {
    /// The cycles since the one in which the setpoint last changed. `None` while the timer is stopped.
    elapsed: Option<u64>,
    /// Whether the axis was in its window at the end of the last cycle.
    was_in_window: bool,
}

impl SettlingTimer {
    /// Counts one cycle. Returns `true`, and stops, if the axis is outside its window although
    /// `allowed_cycles` have passed. 0 allows any time.
    #[inline]
    pub fn runs_out(&mut self, cycle: SettlingCycle, allowed_cycles: u64) -> bool {
        let was_pushed_out = self.was_in_window && !cycle.in_window_before;
        self.was_in_window = cycle.in_window_after;

        self.elapsed = if cycle.setpoint_moved {
            Some(0)
        } else if was_pushed_out {
            None
        } else {
            self.elapsed.map(|cycles| cycles + 1)
        };

        if !cycle.in_window_after
            && allowed_cycles > 0
            && self.elapsed.is_some_and(|cycles| cycles >= allowed_cycles)
        {
            self.elapsed = None;
            return true;
        }
        false
    }

    /// Starts the stopped timer of an axis that is outside its window. The channel calls this when it
    /// waits for the axis, because it would otherwise wait for ever for one that was pushed out.
    pub fn start_if_outside(&mut self) {
        if self.elapsed.is_none() && !self.was_in_window {
            self.elapsed = Some(0);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const OUTSIDE: SettlingCycle =
        SettlingCycle { setpoint_moved: false, in_window_before: false, in_window_after: false };
    const MOVING: SettlingCycle = SettlingCycle { setpoint_moved: true, ..OUTSIDE };
    const ENTERING: SettlingCycle = SettlingCycle { in_window_after: true, ..OUTSIDE };
    const LEAVING: SettlingCycle = SettlingCycle { in_window_before: true, ..OUTSIDE };

    /// The indices of the cycles in which the timer runs out.
    fn timeouts(timer: &mut SettlingTimer, cycles: &[SettlingCycle], allowed_cycles: u64) -> Vec<usize> {
        (0..cycles.len()).filter(|&index| timer.runs_out(cycles[index], allowed_cycles)).collect()
    }

    #[test]
    fn the_time_counts_from_the_last_change_of_the_setpoint_and_runs_out_once() {
        let cycles = [MOVING, MOVING, OUTSIDE, OUTSIDE, OUTSIDE, OUTSIDE];

        assert_eq!(timeouts(&mut SettlingTimer::default(), &cycles, 2), [3]);
        assert!(timeouts(&mut SettlingTimer::default(), &cycles, 0).is_empty());
    }

    #[test]
    fn running_through_the_window_is_not_settling() {
        assert_eq!(timeouts(&mut SettlingTimer::default(), &[MOVING, ENTERING, LEAVING, OUTSIDE], 3), [3]);
    }

    #[test]
    fn an_axis_that_is_pushed_out_is_only_timed_once_the_channel_waits_for_it() {
        let mut timer = SettlingTimer::default();
        assert!(timeouts(&mut timer, &[MOVING, ENTERING, OUTSIDE, OUTSIDE, OUTSIDE], 2).is_empty());

        timer.start_if_outside();
        assert_eq!(timeouts(&mut timer, &[OUTSIDE, OUTSIDE], 2), [1]);
    }
}
