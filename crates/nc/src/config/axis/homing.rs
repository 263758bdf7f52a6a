//! How an axis gets its reference: from the start, by G74, or from the PLC.

use super::dynamics::{Accelerations, Dynamics, unless_zero};
use super::gear::GearInUse;
use crate::config::error::Result;
use crate::config::list::ParameterList;
use crate::config::parameters::axis;

/// The position that the control unit `set_reference_position` gives an axis.
/// `kenngr.set_refpos_mode` (P-AXIS-00278).
#[derive(Clone, Copy, Debug)]
pub enum ReferenceMode {
    /// ABSOLUT: the [homing position](HomingConfig::position).
    Absolute,
    /// OFFSET: its present position plus this many mm. `kenngr.set_refpos_offset` (P-AXIS-00279).
    Offset(f64),
    /// PLC: the value of the control unit `refpos_position`.
    Plc,
    /// PLC_OFFSET: its present position plus the value of `refpos_position`.
    PlcOffset,
}

/// The homing parameters of an axis.
#[derive(Clone, Copy, Debug)]
pub struct HomingConfig {
    /// The axis counts as homed from the start. `kenngr.abs_pos_gueltig` (P-AXIS-00014).
    pub done_at_start: bool,
    /// Programmed moves are refused until it is homed. `kenngr.prog_move_requires_homing` (P-AXIS-00277).
    pub required: bool,
    /// The position after homing, in mm. `getriebe[i].pos_refpkt` (P-AXIS-00152).
    pub position: f64,
    /// The speed of homing in mm/s, at most the top speed. `getriebe[i].vb_refmax` (P-AXIS-00219).
    pub speed: f64,
    /// The acceleration of homing in mm/s², at most the top one. `getriebe[i].a_ref` (P-AXIS-00285).
    pub acceleration: f64,
    /// What `set_reference_position` does. `kenngr.set_refpos_mode` (P-AXIS-00278).
    pub reference_mode: ReferenceMode,
}

impl HomingConfig {
    /// Reads the values of `gear`. The dynamics of homing are capped at `top`.
    pub(super) fn read(list: &ParameterList, gear: GearInUse<'_>, top: Dynamics) -> Result<Self> {
        let rapid_acceleration = Accelerations::read_step(gear, top.acceleration)?.rapid;
        let acceleration = unless_zero(gear.number(axis::HOME_ACCELERATION)?, rapid_acceleration);

        Ok(Self {
            done_at_start: list.flag(axis::HOMED_AT_START)?,
            required: list.flag(axis::NEEDS_HOMING)?,
            position: gear.number(axis::HOME_POSITION)?,
            speed: gear.number(axis::HOME_SPEED)?.min(top.speed),
            acceleration: acceleration.min(top.acceleration),
            reference_mode: match list.number(axis::REFERENCE_MODE)? as u8 {
                0 => ReferenceMode::Absolute,
                1 => ReferenceMode::Offset(list.number(axis::REFERENCE_OFFSET)?),
                2 => ReferenceMode::Plc,
                _ => ReferenceMode::PlcOffset,
            },
        })
    }
}
