//! When `area_mon_violation_detected_r`, "the flag", is TRUE.
//!
//! No manual says when it rises or falls, so all of this file is assumption. `docs/fidelity.md` gives
//! the rules, and the other readings that users can switch to.

use hlisim_nc::config::Assumptions;

/// What can set the flag in one cycle.
#[derive(Clone, Copy, Default)]
pub struct FlagCauses {
    /// An area error that sets the flag has been posted since the last reset.
    pub has_area_error: bool,
    /// The tool tip violates an active area anywhere on this cycle's travel.
    pub is_violating: bool,
    /// Manual mode is active, and `suppress_area_mon_manual_mode` is in force.
    pub is_suppressed: bool,
    /// Manual motion is held at an area's boundary.
    pub is_held_by_area: bool,
}

/// One channel's flag.
pub struct ViolationFlag {
    assumptions: Assumptions,
    /// Under `flag-latches`: the flag has been TRUE since the last reset.
    is_latched: bool,
}

impl ViolationFlag {
    /// A flag that has not been TRUE yet.
    pub fn new(assumptions: &Assumptions) -> Self {
        Self { assumptions: *assumptions, is_latched: false }
    }

    /// The flag's value in a cycle with these causes.
    #[inline]
    pub fn update(&mut self, causes: FlagCauses) -> bool {
        let is_hidden = causes.is_suppressed && !self.assumptions.flag_while_suppressed;
        let shows_violation = causes.is_violating && !is_hidden;
        let shows_stop = causes.is_held_by_area && self.assumptions.flag_on_manual_stop;

        let is_set = self.is_latched || causes.has_area_error || shows_violation || shows_stop;
        self.is_latched = is_set && self.assumptions.flag_latches;
        is_set
    }

    /// Releases the latch, as a reset of the channel does.
    pub fn reset(&mut self) {
        self.is_latched = false;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_latched_flag_outlasts_its_cause_until_a_reset() {
        let mut flag = ViolationFlag::new(&Assumptions { flag_latches: true, ..Assumptions::default() });

        assert!(!flag.update(FlagCauses::default()));
        assert!(flag.update(FlagCauses { is_violating: true, ..FlagCauses::default() }));
        assert!(flag.update(FlagCauses::default()));

        flag.reset();
        assert!(!flag.update(FlagCauses::default()));
    }
}
