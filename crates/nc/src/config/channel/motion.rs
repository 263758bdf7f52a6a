//! The channel parameters that bear on motion: arcs, override, measuring and manual mode.

use crate::config::error::Result;
use crate::config::list::ParameterList;
use crate::config::parameters::{Parameter, channel};

/// How far the programmed points of an arc may be from fitting together.
#[derive(Clone, Copy, Debug, Default)]
pub struct ArcTolerance {
    /// What is allowed at any radius, in mm.
    pub length: f64,
    /// What is allowed as a fraction of the radius.
    pub share: f64,
}

impl ArcTolerance {
    pub(super) fn read(
        list: &ParameterList,
        length: &'static Parameter,
        share: &'static Parameter,
    ) -> Result<Self> {
        Ok(Self { length: list.number(length)?, share: list.number(share)? })
    }

    /// The deviation in mm that an arc of this radius may have. The larger of the two bounds applies.
    pub fn at_radius(self, radius: f64) -> f64 {
        self.length.max(self.share * radius)
    }
}

/// The override that G00 obeys. `g00_override_mode` (P-CHAN-00181).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum RapidOverrideMode {
    /// NOT_USED: the feed override.
    #[default]
    Feed,
    /// MINIMUM_OF_G0_G1: the lower of the feed override and the rapid override.
    LowerOfBoth,
    /// ACTIVE: the rapid override.
    Rapid,
    /// ACTIVE_EXTENDED: the rapid override, which also governs homing, measuring moves and manual mode.
    RapidExtended,
}

impl RapidOverrideMode {
    pub(super) fn read(list: &ParameterList) -> Result<Self> {
        Ok(match list.number(channel::RAPID_OVERRIDE)? as u8 {
            0 => Self::Feed,
            1 => Self::LowerOfBoth,
            2 => Self::Rapid,
            _ => Self::RapidExtended,
        })
    }
}

/// How a channel's measuring moves (G100) behave.
#[derive(Clone, Copy, Debug, Default)]
pub struct MeasuringConfig {
    /// The measuring type at program start, from 1 to 7. `messtyp` (P-CHAN-00057).
    pub default_type: u8,
    /// With measuring type 1, it is an error if the probe does not trigger.
    /// `meas_error_no_signal` (P-CHAN-00176).
    pub error_without_signal: bool,
    /// A measuring move ends before a software limit or an area, where it would otherwise be refused.
    /// `meas_soft_limit_move_path` (P-CHAN-00268).
    pub ends_before_limit: bool,
    /// The measured value in program coordinates does not allow for the radius of the probe's ball.
    /// `meas_pcs_value_no_probe_radius` (P-CHAN-00311).
    pub ignores_ball_radius: bool,
    /// A probe that signals at the start ends the move, where that would otherwise be an error.
    /// `meas_allow_actuated_probe` (P-CHAN-00312).
    pub allows_actuated_probe: bool,
    /// A measuring move has the acceleration of a feed move, and not that of G00.
    /// `meas_use_std_dynamic` (P-CHAN-00296).
    pub has_feed_dynamics: bool,
    /// At the probe's signal the move brakes as for `e_feedhold`, and not with its own acceleration.
    /// It follows from P-CHAN-00296, P-CHAN-00214 and P-CHAN-00097, by the table under the first.
    pub brakes_as_hard_feedhold: bool,
}

impl MeasuringConfig {
    pub(super) fn read(list: &ParameterList) -> Result<Self> {
        let has_feed_dynamics = list.flag(channel::MEASURE_FEED_DYNAMICS)?;
        let brakes_as_feedhold = !list.flag(channel::MEASURE_RAPID_BRAKING)?;
        let is_feedhold_hard = list.flag(channel::HARD_FEEDHOLD)?;

        Ok(Self {
            default_type: list.number(channel::MEASURE_TYPE)? as u8,
            error_without_signal: list.flag(channel::MEASURE_ERROR)?,
            ends_before_limit: list.flag(channel::MEASURE_TO_LIMIT)?,
            ignores_ball_radius: list.flag(channel::MEASURE_WITHOUT_BALL)?,
            allows_actuated_probe: list.flag(channel::MEASURE_ACTUATED)?,
            has_feed_dynamics,
            brakes_as_hard_feedhold: has_feed_dynamics || (brakes_as_feedhold && is_feedhold_hard),
        })
    }
}

/// How workspaces and protection areas are monitored in manual mode.
/// `suppress_workspace_monitoring_manual_mode` (P-CHAN-00442).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ManualAreas {
    /// 0: motion stops at a boundary, and starting manual mode at a forbidden point is an error.
    #[default]
    Watched,
    /// 1: areas have no effect.
    Unwatched,
    /// 2: motion stops at a boundary, but manual mode may start anywhere.
    StartUnchecked,
}

/// What bounds manual motion in a channel, beside each axis's own parameters.
#[derive(Clone, Copy, Debug, Default)]
pub struct ChannelManualConfig {
    /// How areas are monitored. `suppress_workspace_monitoring_manual_mode` (P-CHAN-00442).
    pub areas: ManualAreas,
    /// The relative limits also apply to homed axes under G200.
    /// `rel_offset_limits_std_manual_mode` (P-CHAN-00114).
    pub offset_limits_in_g200: bool,
    /// Manual motion under G201 stops at the software limits.
    /// `swe_limits_additive_manual_mode` (P-CHAN-00759).
    pub limits_in_g201: bool,
    /// The end of manual mode drops what is left of a step or a handwheel move.
    /// `path_reject_std_manual_mode` (P-CHAN-00113).
    pub drops_residual_path: bool,
    /// The override also acts on handwheels. `override_v_handwheel` (P-CHAN-00186).
    pub overrides_handwheel: bool,
}

impl ChannelManualConfig {
    pub(super) fn read(list: &ParameterList) -> Result<Self> {
        Ok(Self {
            areas: match list.number(channel::MANUAL_AREAS)? as u8 {
                0 => ManualAreas::Watched,
                1 => ManualAreas::Unwatched,
                _ => ManualAreas::StartUnchecked,
            },
            offset_limits_in_g200: list.flag(channel::OFFSET_LIMITS_IN_G200)?,
            limits_in_g201: list.flag(channel::LIMITS_IN_G201)?,
            drops_residual_path: list.flag(channel::DROP_RESIDUAL_PATH)?,
            overrides_handwheel: list.flag(channel::HANDWHEEL_OVERRIDE)?,
        })
    }
}
