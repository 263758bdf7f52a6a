//! The channel parameters of `#VECTOR LIMIT`, which limits the dynamics along the path.

use crate::config::error::Result;
use crate::config::list::ParameterList;
use crate::config::parameters::channel;

/// The limits that `#VECTOR LIMIT ON` sets for a keyword without a value. They have the units of
/// that command under G71.
#[derive(Clone, Copy, Debug, Default)]
pub struct VectorLimitConfig {
    /// In mm/min. `vector.velocity` (P-CHAN-00090).
    pub speed: f64,
    /// `vector.acceleration` (P-CHAN-00002).
    pub acceleration: f64,
    /// `vector.deceleration` (P-CHAN-00208).
    pub deceleration: f64,
    /// `vector.radial_acceleration` (P-CHAN-00361).
    pub radial_acceleration: f64,
    /// Accelerations are in mm/s², and otherwise in mm/min². `vector.acc_dec_unit` (P-CHAN-00351).
    pub is_per_second: bool,
}

impl VectorLimitConfig {
    pub(super) fn read(list: &ParameterList) -> Result<Self> {
        Ok(Self {
            speed: list.number(channel::VECTOR_SPEED)?,
            acceleration: list.number(channel::VECTOR_ACCELERATION)?,
            deceleration: list.number(channel::VECTOR_DECELERATION)?,
            radial_acceleration: list.number(channel::VECTOR_RADIAL_ACCELERATION)?,
            is_per_second: list.number(channel::VECTOR_UNIT)? != 0.0,
        })
    }
}
