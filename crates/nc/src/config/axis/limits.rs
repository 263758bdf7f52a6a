//! How the software limits of an axis are checked.

use hlisim_hli::segment::command::LimitSide;

use crate::config::error::Result;
use crate::config::list::ParameterList;
use crate::config::parameters::axis;

/// What passing a software limit leads to. `kenngr.swe_behaviour` (P-AXIS-00554).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LimitBehaviour {
    /// ERROR: preparation refuses the block.
    Error,
    /// ERROR_LR: preparation warns, and the position controller stops the axis at the limit.
    ErrorInController,
    /// WARNING: both only warn.
    Warning,
}

/// Whether and how strictly the software limits of an axis are checked.
#[derive(Clone, Copy, Debug)]
pub struct LimitCheckConfig {
    /// The limits are checked once the axis is homed. `kenngr.swe_check` (P-AXIS-00705).
    pub enabled: bool,
    /// How far the measured position may pass a limit, in mm. `kenngr.swe_toleranz` (P-AXIS-00179).
    pub tolerance: f64,
    /// What passing a limit leads to. `kenngr.swe_behaviour` (P-AXIS-00554).
    pub behaviour: LimitBehaviour,
    /// The position controller checks that the setpoint can still brake before the positive limit.
    /// `lr_param.check_pos_command_limit` (P-AXIS-00520).
    braking_before_positive: bool,
    /// The position controller checks that the setpoint can still brake before the negative limit.
    /// `lr_param.check_neg_command_limit` (P-AXIS-00521).
    braking_before_negative: bool,
}

impl LimitCheckConfig {
    /// Whether the setpoint must always be able to brake before the limit on this side (70195).
    #[inline]
    pub fn checks_braking_before(&self, side: LimitSide) -> bool {
        match side {
            LimitSide::Positive => self.braking_before_positive,
            LimitSide::Negative => self.braking_before_negative,
        }
    }

    /// Whether braking is checked on either side.
    #[inline]
    pub fn checks_braking(&self) -> bool {
        self.braking_before_positive || self.braking_before_negative
    }

    /// Reads the parameters. Unless the list says otherwise, an axis that `turns_endlessly` is not
    /// checked.
    pub(super) fn read(list: &ParameterList, turns_endlessly: bool) -> Result<Self> {
        Ok(Self {
            enabled: match list.number(axis::LIMIT_CHECK)? as i8 {
                0 => false,
                1 => true,
                _ => !turns_endlessly,
            },
            tolerance: list.number(axis::LIMIT_TOLERANCE)?,
            behaviour: match list.number(axis::LIMIT_BEHAVIOUR)? as u8 {
                0 => LimitBehaviour::Error,
                1 => LimitBehaviour::ErrorInController,
                _ => LimitBehaviour::Warning,
            },
            braking_before_positive: list.flag(axis::COMMAND_LIMIT_POSITIVE)?,
            braking_before_negative: list.flag(axis::COMMAND_LIMIT_NEGATIVE)?,
        })
    }
}
