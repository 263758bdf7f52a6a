//! The position controller of an axis: how closely the simulated drive follows its setpoint, and when
//! it counts as having arrived.

use hlisim_hli::constants::{HLI_DRIVE_SIMU, HLI_DRIVE_VIRTUELL};

use super::gear::GearInUse;
use crate::config::error::Result;
use crate::config::list::ParameterList;
use crate::config::parameters::axis;

/// The flag VEL in `vorsteuer.vorsteuerung` (P-AXIS-00223).
const VELOCITY_FEEDFORWARD: u32 = 0x1;

/// The parameters of an axis's position controller.
#[derive(Clone, Copy, Debug)]
pub struct PositionLoopConfig {
    /// The drive follows its setpoint without lag. A virtual drive always does, and a simulated one
    /// with `antr.simu.ist_gleich_soll` (P-AXIS-00096).
    pub ideal: bool,
    /// The speed for each mm of lag, in 1/s. `getriebe[i].kv` (P-AXIS-00099).
    pub gain: f64,
    /// The share of the commanded speed that is fed forward: `vorsteuer.vs_v_faktor` (P-AXIS-00228)
    /// divided by `vorsteuer.vs_v_nenner` (P-AXIS-00229). P-AXIS-00514 and -00515 weight it once more.
    /// It is 0 unless `vorsteuer.vorsteuerung` (P-AXIS-00223) has VEL, and with
    /// `vorsteuer.global_disable` (P-AXIS-00256).
    pub feedforward: f64,
    /// Feedforward is on without G135. `vorsteuer.default_active` (P-AXIS-00255).
    pub feedforward_always: bool,
    /// The lag within which the axis is in position, in mm. `getriebe[i].window` (P-AXIS-00236).
    pub window: f64,
    /// The time in s within which the axis must reach its window, or 0 if that is not checked.
    /// `getriebe[i].position_settling_time` (P-AXIS-00532), or if that is negative
    /// `getriebe[i].pos_einschw_zeit` (P-AXIS-00151).
    pub settling_time: f64,
}

impl PositionLoopConfig {
    /// Reads the parameters of an axis with this `drive_type`.
    pub(super) fn read(list: &ParameterList, gear: GearInUse<'_>, drive_type: u32) -> Result<Self> {
        let settling_time = gear.number(axis::SETTLING_TIME)?;
        let no_lag = list.flag(axis::NO_LAG)?;

        Ok(Self {
            ideal: (no_lag && drive_type == HLI_DRIVE_SIMU) || drive_type == HLI_DRIVE_VIRTUELL,
            gain: gear.number(axis::GAIN)?,
            feedforward: read_feedforward_share(list)?,
            feedforward_always: list.flag(axis::FEEDFORWARD_ALWAYS)?,
            window: gear.number(axis::WINDOW)?,
            settling_time: if settling_time < 0.0 {
                gear.number(axis::SETTLING_TIME_OLD)?
            } else {
                settling_time
            },
        })
    }
}

fn read_feedforward_share(list: &ParameterList) -> Result<f64> {
    let flags = list.number(axis::FEEDFORWARD)? as u32;
    let is_disabled = list.flag(axis::FEEDFORWARD_NEVER)?;
    let weight = list.number(axis::FEEDFORWARD_FACTOR)? / list.number(axis::FEEDFORWARD_DIVISOR)?.max(1.0);

    // The controller sets both to 1 if either is 0 (P-AXIS-00514).
    let factor = list.number(axis::SPEED_FEEDFORWARD_FACTOR)?;
    let divisor = list.number(axis::SPEED_FEEDFORWARD_DIVISOR)?;
    let speed_weight = if factor == 0.0 || divisor == 0.0 { 1.0 } else { factor / divisor };

    Ok(if is_disabled || flags & VELOCITY_FEEDFORWARD == 0 { 0.0 } else { weight * speed_weight })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_weights_of_feedforward_multiply_unless_it_is_disabled() {
        for (lines, share) in [
            ("vorsteuer.vs_v_nenner 0", 1.0),
            ("vorsteuer.vs_v_nenner 2\nvorsteuer.feedforward_v_add_denom 2", 0.25),
            ("vorsteuer.feedforward_v_add_num 0\nvorsteuer.feedforward_v_add_denom 2", 1.0),
            ("vorsteuer.global_disable 1", 0.0),
        ] {
            let list = ParameterList::from_text(&format!("vorsteuer.vorsteuerung VEL\n{lines}"));

            assert_eq!(read_feedforward_share(&list).unwrap(), share, "{lines}");
        }
    }
}
