//! How an axis moves in manual mode: alone under G200, or on top of the path under G201.

use super::dynamics::{Dynamics, unless_zero};
use super::gear::GearInUse;
use crate::config::error::Result;
use crate::config::interval::Interval;
use crate::config::list::ParameterList;
use crate::config::parameters::{Parameter, axis};
use crate::message::{Message, MessageValue, message};

/// The least share of the top speed or acceleration under G201. A share of 0 would stall a motion
/// for good.
const LEAST_SHARE: f64 = 0.01;

/// How many parameter sets an axis's list can have (P-AXIS-00025, P-AXIS-00077, P-AXIS-00232).
const SET_LIMIT: usize = 6;

/// How many of them always exist. The HLI manual gives `parameter_index` this range (9.2.1.1).
const SETS_WITH_DEFAULTS: usize = 3;

/// One value for each `parameter_index` of the PLC, where the list has it.
type ParameterSets = [Option<f64>; SET_LIMIT];

/// The manual mode parameters of an axis.
#[derive(Clone, Copy, Debug)]
pub struct ManualConfig {
    /// How far the axis may move from where manual mode began, in mm.
    /// `handbetrieb.offsetgrenze_neg` (P-AXIS-00137) and `handbetrieb.offsetgrenze_pos` (P-AXIS-00138).
    pub relative_limits: Interval,
    /// The positions that manual motion may reach, in mm.
    /// `handbetrieb.acs_limit_neg` (P-AXIS-00492) and `handbetrieb.acs_limit_pos` (P-AXIS-00493).
    pub absolute_limits: Interval,
    /// The limits of manual motion under G200.
    /// `handbetrieb.hb.vb_max` (P-AXIS-00213) and `handbetrieb.hb.a_max` (P-AXIS-00009).
    pub g200_dynamics: Dynamics,
    /// The limits of manual motion under G201, from the shares `handbetrieb.ipo.hb_proz_v_max`
    /// (P-AXIS-00083) and `handbetrieb.ipo.hb_proz_a_max` (P-AXIS-00082).
    pub g201_dynamics: Dynamics,
    /// What G201 leaves to the path, from the shares `handbetrieb.ipo.ipo_proz_v_max` (P-AXIS-00095)
    /// and `handbetrieb.ipo.ipo_proz_a_max` (P-AXIS-00094).
    pub g201_path_dynamics: Dynamics,
    /// The speeds of continuous jog, in mm/s. `handbetrieb.tipp.geschw[i]` (P-AXIS-00077).
    pub continuous_speeds: ParameterSets,
    /// The speed of continuous jog with the rapid key, in mm/s.
    /// `handbetrieb.tipp.vb_eilgang` (P-AXIS-00210).
    pub rapid_speed: f64,
    /// The steps of incremental jog, in mm. `handbetrieb.jog.weg[i]` (P-AXIS-00232).
    pub step_distances: ParameterSets,
    /// The speeds of incremental jog, in mm/s. `handbetrieb.jog.geschw[i]` (P-AXIS-00076).
    pub step_speeds: ParameterSets,
    /// The speed of incremental jog with the rapid key, in mm/s.
    /// `handbetrieb.jog.rapid_velocity` (P-AXIS-00530).
    pub rapid_step_speed: f64,
    /// The distances for one turn of the handwheel, in mm. `handbetrieb.hr.aufl[i]` (P-AXIS-00025).
    pub handwheel_resolutions: ParameterSets,
    /// The operation at the first release, as one of `HLI_MANM_*`.
    /// `handbetrieb.default.operation_mode` (P-AXIS-00139).
    pub default_operation: u16,
    /// The logical number of the key or handwheel at the first release, or 0 for none.
    /// `handbetrieb.default.control_element` (P-AXIS-00046).
    pub default_element: u16,
    /// Whether a reset restores those two. `handbetrieb.default.after_g200_g201` (P-AXIS-00446).
    pub reset_restores_default_link: bool,
    /// Whether the channel's feedhold holds the axis under G200. `handbetrieb.feedhold_mode` (P-AXIS-00529).
    pub obeys_channel_feedhold_in_g200: bool,
    /// The same under G201.
    pub obeys_channel_feedhold_in_g201: bool,
}

impl ManualConfig {
    /// Reads the parameters of an axis whose highest speed and acceleration are `top`.
    pub(super) fn read(list: &ParameterList, gear: GearInUse<'_>, top: Dynamics) -> Result<Self> {
        let absolute_limits = read_absolute_limits(gear)?;
        let relative_limits = Interval::unless_zero(
            list.number(axis::OFFSET_LIMIT_NEGATIVE)?,
            list.number(axis::OFFSET_LIMIT_POSITIVE)?,
        );

        let speed = list.number(axis::MANUAL_SPEED)?;
        let acceleration = unless_zero(list.number(axis::MANUAL_ACCELERATION)?, top.acceleration);
        let g200_dynamics =
            Dynamics { speed: speed.min(top.speed), acceleration: acceleration.min(top.acceleration) };
        let feedhold_mode = list.number(axis::MANUAL_FEEDHOLD_MODE)? as u8;

        Ok(Self {
            relative_limits,
            absolute_limits,
            g200_dynamics,
            g201_dynamics: read_share(list, top, axis::MANUAL_SPEED_SHARE, axis::MANUAL_ACCELERATION_SHARE)?,
            g201_path_dynamics: read_share(list, top, axis::PATH_SPEED_SHARE, axis::PATH_ACCELERATION_SHARE)?,
            continuous_speeds: read_sets(list, axis::CONTINUOUS_SPEED)?,
            rapid_speed: list.number(axis::CONTINUOUS_RAPID)?,
            step_distances: read_sets(list, axis::INCREMENTAL_DISTANCE)?,
            step_speeds: read_sets(list, axis::INCREMENTAL_SPEED)?,
            rapid_step_speed: unless_zero(list.number(axis::INCREMENTAL_RAPID)?, g200_dynamics.speed),
            handwheel_resolutions: read_sets(list, axis::HANDWHEEL_RESOLUTION)?,
            default_operation: list.number(axis::DEFAULT_OPERATION)? as u16,
            default_element: list.number(axis::DEFAULT_ELEMENT)? as u16,
            reset_restores_default_link: list.flag(axis::DEFAULT_LINK_AFTER_RESET)?,
            obeys_channel_feedhold_in_g200: matches!(feedhold_mode, 0 | 1),
            obeys_channel_feedhold_in_g201: feedhold_mode == 0,
        })
    }

    /// Moves absolute limits that lie outside the software limits onto them, with a warning for each
    /// (110570, 110571). Limits that are switched off stay so.
    pub(super) fn confine_to(&mut self, software_limits: Interval, number: u16, warnings: &mut Vec<Message>) {
        if self.absolute_limits == Interval::ALL {
            return;
        }

        let Interval { low, high } = self.absolute_limits;
        let values = |listed, limit| {
            let limit = MessageValue::Position(limit);
            [MessageValue::Count(number.into()), MessageValue::Position(listed), limit, limit]
        };

        if low < software_limits.low {
            let warning = message!(
                ABSOLUTE_LIMIT_BELOW,
                "axis {number}: P-AXIS-00492 ({low} mm) is raised to the software limit, {} mm",
                software_limits.low
            );
            warnings.push(warning.values(values(low, software_limits.low)));
        }
        if high > software_limits.high {
            let warning = message!(
                ABSOLUTE_LIMIT_ABOVE,
                "axis {number}: P-AXIS-00493 ({high} mm) is lowered to the software limit, {} mm",
                software_limits.high
            );
            warnings.push(warning.values(values(high, software_limits.high)));
        }
        self.absolute_limits = self.absolute_limits.intersection(software_limits);
    }
}

/// The absolute limits, which are switched off by setting both to 0.
fn read_absolute_limits(gear: GearInUse<'_>) -> Result<Interval> {
    let low = gear.number(axis::MANUAL_LIMIT_NEGATIVE)?;
    let high = gear.number(axis::MANUAL_LIMIT_POSITIVE)?;
    if low == 0.0 && high == 0.0 {
        return Ok(Interval::ALL);
    }
    gear.interval(axis::MANUAL_LIMIT_NEGATIVE, axis::MANUAL_LIMIT_POSITIVE)
}

/// The part of `top` that two parameters give as shares.
fn read_share(
    list: &ParameterList,
    top: Dynamics,
    speed_share: &'static Parameter,
    acceleration_share: &'static Parameter,
) -> Result<Dynamics> {
    Ok(Dynamics {
        speed: top.speed * list.number(speed_share)?.max(LEAST_SHARE),
        acceleration: top.acceleration * list.number(acceleration_share)?.max(LEAST_SHARE),
    })
}

/// The value of `parameter` in each parameter set that has one.
fn read_sets(list: &ParameterList, parameter: &'static Parameter) -> Result<ParameterSets> {
    let mut values = [None; SET_LIMIT];

    for (index, value) in values.iter_mut().enumerate() {
        if index < SETS_WITH_DEFAULTS || list.is_set(parameter, &[index]) {
            *value = Some(list.number_at(parameter, &[index])?);
        }
    }
    Ok(values)
}
