//! The speeds and distances of manual mode, of which an axis has several sets (HLI manual 9.2.2).

use hlisim_hli::constants::{HLI_MANM_HWHEEL, HLI_MANM_TIP};
use hlisim_nc::config::ManualConfig;

/// One parameter set of manual mode.
#[derive(Clone, Copy, Debug)]
pub struct JogParameters {
    /// The speed of continuous jog (P-AXIS-00077).
    pub continuous_speed: f64,
    /// The distance of one incremental step (P-AXIS-00232).
    pub step_distance: f64,
    /// The speed of incremental jog (P-AXIS-00076).
    pub step_speed: f64,
    /// The distance for one turn of the handwheel (P-AXIS-00025).
    pub distance_per_turn: f64,
}

impl JogParameters {
    /// The set with this index, as the axis's list gives it. What the list lacks is 0.
    pub fn listed(config: &ManualConfig, index: usize) -> Self {
        Self {
            continuous_speed: value_at(&config.continuous_speeds, index).unwrap_or(0.0),
            step_distance: value_at(&config.step_distances, index).unwrap_or(0.0),
            step_speed: value_at(&config.step_speeds, index).unwrap_or(0.0),
            distance_per_turn: value_at(&config.handwheel_resolutions, index).unwrap_or(0.0),
        }
    }

    /// Whether the list's set with this index has what an `HLI_MANM_*` operation needs.
    pub fn are_listed(config: &ManualConfig, index: usize, operation: u16) -> bool {
        let has = |values: &[Option<f64>]| value_at(values, index).is_some();

        match operation {
            HLI_MANM_HWHEEL => has(&config.handwheel_resolutions),
            HLI_MANM_TIP => has(&config.continuous_speeds),
            _ => has(&config.step_distances) && has(&config.step_speeds),
        }
    }

    /// Whether an `HLI_MANM_*` operation can move the axis with this set, since no value of it is 0.
    pub fn allow_motion(&self, operation: u16) -> bool {
        match operation {
            HLI_MANM_HWHEEL => self.distance_per_turn != 0.0,
            HLI_MANM_TIP => self.continuous_speed != 0.0,
            _ => self.step_distance != 0.0 && self.step_speed != 0.0,
        }
    }
}

fn value_at(values: &[Option<f64>], index: usize) -> Option<f64> {
    values.get(index).copied().flatten()
}
