//! From a handwheel's count to a distance (HLI manual 9.2.3.3).

use hlisim_hli::At;
use hlisim_hli::constants::HLI_HW_MAXIDX;
use hlisim_hli::types::MC_CONTROL_HB;
use hlisim_nc::config::{Assumptions, Handwheel};
use hlisim_nc::message::{MessageValue, message};

use super::control::CountChange;
use crate::axis::Axis;
use crate::channel::reporter::Reporter;
use crate::control_unit::{ControlUnit, StateTiming};
use crate::scaling::length_from_hli;

/// The units of `handwheel_incs`. A count is in force whether or not an axis is linked to its handwheel.
pub struct HandwheelCounters {
    units: [ControlUnit<i32>; HLI_HW_MAXIDX as usize + 1],
    timing: StateTiming,
    /// Whether the PLC was present when the units were last read.
    plc_present: bool,
}

impl HandwheelCounters {
    /// No unit is enabled.
    pub fn new(assumptions: &Assumptions) -> Self {
        Self { units: [ControlUnit::new(0); _], timing: StateTiming::under(assumptions), plc_present: false }
    }

    /// Whether the PLC was present when the units were last read.
    #[inline]
    pub fn was_plc_present(&self) -> bool {
        self.plc_present
    }

    /// Takes this cycle's counts.
    #[inline]
    pub fn read(&mut self, hli: At<'_, MC_CONTROL_HB>, plc_present: bool) {
        self.plc_present = plc_present;
        for (unit, members) in self.units.iter_mut().zip(hli.handwheel_incs().iter()) {
            unit.update(members, plc_present, self.timing);
        }
    }

    /// The count of the unit with this index, while the PLC has enabled it.
    pub fn count(&self, index: usize) -> Option<i32> {
        let unit = &self.units[index];
        unit.is_redirected().then(|| unit.value())
    }
}

/// How far one cycle's change of the count moves `axis`, which is in `slot`.
pub fn distance_of_turn(
    change: CountChange,
    handwheel: &Handwheel,
    distance_per_turn: f64,
    slot: usize,
    axis: &Axis,
    reporter: &mut Reporter<'_, '_>,
) -> f64 {
    let number = axis.config().number;
    let counted = change.count.wrapping_sub(change.last_count);
    let mut increments = f64::from(counted);

    // A maximum of 0 switches the check off.
    let allowed = handwheel.max_increments_per_cycle;
    if allowed != 0 && counted.unsigned_abs() > allowed {
        let warning = message!(
            HANDWHEEL_TOO_FAST,
            "{counted} increments in one cycle are cut to the {allowed} that P-MANU-00007 allows"
        );
        reporter.report(&warning.axis(slot, number).values([
            MessageValue::Signed(counted),
            MessageValue::Count(allowed),
            MessageValue::Signed(change.count),
            MessageValue::Signed(change.last_count),
        ]));
        increments = f64::from(allowed).copysign(increments);
    }

    if distance_per_turn == 0.0 {
        let warning =
            message!(HANDWHEEL_WITHOUT_DISTANCE, "the handwheel resolution of {} is 0", axis.name());
        reporter.report(&warning.axis(slot, number));
    }

    let distance = increments * distance_per_turn / handwheel.increments_per_turn;
    let possible_distance = distance.clamp(length_from_hli(i32::MIN), length_from_hli(i32::MAX));
    if possible_distance != distance {
        let warning = message!(HANDWHEEL_OVERFLOW, "the handwheel asks for {distance} mm in one cycle");
        let values = [distance, possible_distance].map(MessageValue::Position);
        reporter.report(&warning.axis(slot, number).values(values));
    }
    possible_distance
}
