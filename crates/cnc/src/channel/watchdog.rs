//! The two watchdogs, by which the CNC and the PLC each see that the other still runs.

use hlisim_hli::At;
use hlisim_hli::types::HLI_HEAD_CH;
use hlisim_nc::message::{Message, MessageValue, message};

/// The PLC has given no sign of life for longer than its own `mc_watchdog.cycle_time_w` allows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct WatchdogTimeout {
    last_sign_cycle: u64,
    cycle: u64,
    cycle_time_us: u32,
    allowed_us: u32,
}

impl WatchdogTimeout {
    /// The error for a PLC that has given no sign of life in time (270053).
    #[cold]
    pub fn message(self) -> Message {
        let allowed = self.allowed_us;
        let error = message!(WATCHDOG, "the PLC has not set mc_watchdog.alive_rw for more than {allowed} µs");
        error.values([
            MessageValue::Count(self.last_sign_cycle as u32),
            MessageValue::Count(self.cycle as u32),
            MessageValue::Time(self.cycle_time_us),
            MessageValue::Time(allowed),
        ])
    }
}

/// Gives the CNC's sign of life in `lc_watchdog`, and watches the PLC's in `mc_watchdog`.
pub struct Watchdog {
    cycle_time_us: u32,
    /// The cycle of the PLC's last sign of life. The watch runs from the first sign to a timeout.
    last_sign_cycle: Option<u64>,
    /// After a timeout, a PLC that comes back does not count as alive (HLI manual 10.1.1).
    has_timed_out: bool,
}

impl Watchdog {
    /// A watchdog that has seen no sign of life yet.
    pub fn new(cycle_time_us: u32) -> Self {
        Self { cycle_time_us, last_sign_cycle: None, has_timed_out: false }
    }

    /// Lets the next sign of life start the watch again. A reset stands in for the controller's restart.
    pub fn reset(&mut self) {
        self.has_timed_out = false;
    }

    /// Tells the PLC how often to expect the CNC's sign of life.
    pub fn publish_cycle_time(&self, head: At<'_, HLI_HEAD_CH>) {
        head.lc_watchdog().cycle_time_r().set(self.cycle_time_us);
    }

    /// One cycle. Gives a timeout once, in the cycle in which it comes.
    #[inline]
    pub fn run(
        &mut self,
        head: At<'_, HLI_HEAD_CH>,
        plc_present: bool,
        cycle: u64,
    ) -> Option<WatchdogTimeout> {
        head.lc_watchdog().alive_rw().set(true);

        let unit = head.mc_watchdog();
        let mut timeout = None;
        if !plc_present || !unit.enable_w().get() {
            self.last_sign_cycle = None;
        } else if unit.alive_rw().get() {
            unit.alive_rw().set(false);
            if !self.has_timed_out {
                self.last_sign_cycle = Some(cycle);
            }
        } else {
            timeout = self.check_silence(cycle, unit.cycle_time_w().get());
        }

        unit.alive_state_r().set(self.last_sign_cycle.is_some());
        timeout
    }

    /// Gives the timeout, and ends the watch, if the last sign of life is more than `allowed_us` ago.
    fn check_silence(&mut self, cycle: u64, allowed_us: u32) -> Option<WatchdogTimeout> {
        let last_sign_cycle = self.last_sign_cycle?;
        let silence_us = (cycle - last_sign_cycle) * u64::from(self.cycle_time_us);
        if silence_us <= u64::from(allowed_us) {
            return None;
        }

        self.last_sign_cycle = None;
        self.has_timed_out = true;
        Some(WatchdogTimeout { last_sign_cycle, cycle, cycle_time_us: self.cycle_time_us, allowed_us })
    }
}

#[cfg(test)]
mod tests {
    use hlisim_hli::segment::memory::Memory;

    use super::*;

    #[test]
    fn the_watch_starts_with_the_first_sign_and_times_out_once() {
        let memory = Memory::private(size_of::<HLI_HEAD_CH>());
        let head = memory.at::<HLI_HEAD_CH>(0);
        head.mc_watchdog().enable_w().set(true);
        head.mc_watchdog().cycle_time_w().set(3000);
        let mut watchdog = Watchdog::new(1000);
        let plc_present = true;

        let mut timeouts = Vec::new();
        for cycle in 1..30 {
            head.mc_watchdog().alive_rw().set(cycle == 10);
            if watchdog.run(head, plc_present, cycle).is_some() {
                timeouts.push(cycle);
            }
        }

        // Cycle 13 comes just 3 ms after the sign, which is still allowed.
        assert_eq!(timeouts, [14]);
    }
}
