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
    /// divided by `vorsteuer.vs_v_nenner` (P-AXIS-00229). It is 0 unless `vorsteuer.vorsteuerung`
    /// (P-AXIS-00223) has VEL.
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
    /// Reads the parameters of an axis with this `drive_type`. `settling_time` is P-AXIS-00532.
    pub(super) fn read(
        list: &ParameterList,
        gear: GearInUse<'_>,
        drive_type: u32,
        settling_time: f64,
    ) -> Result<Self> {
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
    let factor = list.number(axis::FEEDFORWARD_FACTOR)?;
    let divisor = list.number(axis::FEEDFORWARD_DIVISOR)?;

    Ok(if flags & VELOCITY_FEEDFORWARD == 0 { 0.0 } else { factor / divisor })
}
