//! An axis's parameters, in mm (or degrees) and seconds.

use super::error::Result;
use super::interval::Interval as Span;
use super::list::ParameterList as List;
use super::parameters::axis as p;
use crate::message::{Message, message};
use hlisim_hli::constants::{
    HLI_AM_MODULO, HLI_AM_MODULO_LINEAR, HLI_AXIS_TYPE_SPINDLE, HLI_AXIS_TYPE_TRANSLATOR,
};

/// P-AXIS-00554.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LimitBehaviour {
    Error,
    ErrorInController,
    Warning,
}

/// P-AXIS-00278.
#[derive(Clone, Copy, Debug)]
pub enum ReferenceMode {
    Absolute,
    Offset(f64),
    Plc,
    PlcOffset,
}

#[derive(Clone, Copy, Debug)]
pub struct Accelerations {
    pub feed: f64,
    pub rapid: f64,
    pub feedhold: f64,
}

/// A speed and an acceleration.
#[derive(Clone, Copy, Debug)]
pub struct Dynamics {
    pub speed: f64,
    pub acceleration: f64,
}

#[derive(Clone, Copy, Debug)]
pub struct ManualConfig {
    pub relative: Span,
    pub absolute: Span,
    /// Under G200 and under G201.
    pub alone: Dynamics,
    pub shared: Dynamics,
    /// What G201 leaves to the path.
    pub path: Dynamics,
    pub continuous_speeds: [f64; 3],
    pub rapid_speed: f64,
    pub step_distances: [f64; 3],
    pub step_speeds: [f64; 3],
    pub handwheel_turns: [f64; 3],
    pub default_operation: u16,
    pub default_element: u16,
}

#[derive(Clone, Debug)]
pub struct AxisConfig {
    pub number: u16,
    pub list_name: String,
    pub kind: u16,
    pub mode: u32,
    pub modulo: Option<Span>,
    pub drive_type: u16,
    pub homed_at_start: bool,
    pub needs_homing: bool,
    pub home_position: f64,
    pub home_speed: f64,
    pub reference_mode: ReferenceMode,
    pub limits: Span,
    pub limits_checked: bool,
    pub limit_tolerance: f64,
    pub limit_behaviour: LimitBehaviour,
    /// P-AXIS-00520 and P-AXIS-00521, in the order of [`Span::sides`].
    pub command_limits: [bool; 2],
    pub adds_commands: bool,
    pub adds_as_offset: bool,
    pub top: Dynamics,
    pub rapid_speed: f64,
    pub emergency: f64,
    /// With the step profile, and with any other.
    pub accelerations: [Accelerations; 2],
    pub override_max: f64,
    pub ideal: bool,
    pub gain: f64,
    pub feedforward: f64,
    pub feedforward_always: bool,
    pub window: f64,
    /// 0 when the check is off.
    pub settling_time: f64,
    pub measures: bool,
    pub measure_speed: f64,
    pub measure_offset: f64,
    pub probing_offset: f64,
    pub probe_from_plc: bool,
    pub probe_low_active: bool,
    pub manual: ManualConfig,
}

impl AxisConfig {
    pub fn is_linear(&self) -> bool {
        self.kind == HLI_AXIS_TYPE_TRANSLATOR
    }

    pub(super) fn read(list: &List, warnings: &mut Vec<Message>) -> Result<Self> {
        let wanted = list.number(p::GEAR)?;
        let mut gear = 0;
        for indices in list.indices(p::GEAR_NUMBER).iter().rev() {
            gear = if list.number_at(p::GEAR_NUMBER, indices)? == wanted { indices[0] } else { gear };
        }
        let geared = |parameter| list.number_at(parameter, &[gear]);
        let span = |low, high, allows_zero: bool| {
            let span = Span { low: geared(low)?, high: geared(high)? };
            if span.low < span.high || (allows_zero && span.low == 0.0 && span.high == 0.0) {
                return Ok(Span::unless_zero(span.low, span.high));
            }
            let (bound, key) = ((span.high * 1e4).round(), high.key_at(&[gear]));
            Err(list.error(
                low,
                &[gear],
                &format!("is {}, but must be below {key}, which is {bound}", (span.low * 1e4).round()),
            ))
        };
        let top = Dynamics { speed: geared(p::SPEED_MAX)?, acceleration: geared(p::ACCELERATION_MAX)? };
        let accelerations = |feed: [_; 2], rapid: [_; 2], feedhold| -> Result<_> {
            let lower =
                |[a, b]: [_; 2]| -> Result<f64> { Ok(geared(a)?.min(geared(b)?).min(top.acceleration)) };
            let (feed, rapid) = (lower(feed)?, lower(rapid)?);
            Ok(Accelerations {
                feed,
                rapid,
                feedhold: or_else(geared(feedhold)?, rapid).min(top.acceleration),
            })
        };
        let (kind, mode) = (list.number(p::TYPE)? as u16, list.number(p::MODE)? as u32);
        let modulo = mode & (HLI_AM_MODULO | HLI_AM_MODULO_LINEAR) != 0;
        let drive_type = list.number(p::DRIVE_TYPE)? as u16;
        let settling = geared(p::SETTLING_TIME)?;
        let signal = list.text_at(p::PROBE_SIGNAL, &[]).to_ascii_uppercase();
        let mut axis = Self {
            number: list.number(p::NUMBER)? as u16,
            list_name: list.text_at(p::NAME, &[]),
            kind,
            mode,
            modulo: modulo.then(|| span(p::MODULO_LOW, p::MODULO_HIGH, false)).transpose()?,
            drive_type,
            homed_at_start: list.flag(p::HOMED_AT_START)?,
            needs_homing: list.flag(p::NEEDS_HOMING)?,
            home_position: geared(p::HOME_POSITION)?,
            home_speed: geared(p::HOME_SPEED)?.min(top.speed),
            reference_mode: match list.number(p::REFERENCE_MODE)? as u8 {
                0 => ReferenceMode::Absolute,
                1 => ReferenceMode::Offset(list.number(p::REFERENCE_OFFSET)?),
                2 => ReferenceMode::Plc,
                _ => ReferenceMode::PlcOffset,
            },
            limits: span(p::LIMIT_NEGATIVE, p::LIMIT_POSITIVE, false)?,
            limits_checked: match list.number(p::LIMIT_CHECK)? as i8 {
                -1 => !modulo && kind != HLI_AXIS_TYPE_SPINDLE,
                check => check == 1,
            },
            limit_tolerance: list.number(p::LIMIT_TOLERANCE)?,
            limit_behaviour: [
                LimitBehaviour::Error,
                LimitBehaviour::ErrorInController,
                LimitBehaviour::Warning,
            ][list.number(p::LIMIT_BEHAVIOUR)? as usize],
            command_limits: [list.flag(p::COMMAND_LIMIT_POSITIVE)?, list.flag(p::COMMAND_LIMIT_NEGATIVE)?],
            adds_commands: list.flag(p::ADDITIVE_ENABLED)?,
            adds_as_offset: list.flag(p::ADDITIVE_AS_OFFSET)?,
            top,
            rapid_speed: geared(p::SPEED_RAPID)?.min(top.speed),
            emergency: or_else(geared(p::ACCELERATION_EMERGENCY)?, top.acceleration),
            accelerations: [
                accelerations(
                    [p::STEP_FEED, p::STEP_FEED_2],
                    [p::STEP_RAPID, p::STEP_RAPID_2],
                    p::STEP_FEEDHOLD,
                )?,
                accelerations([p::SMOOTH_FEED, p::SMOOTH_BRAKE], [p::SMOOTH_RAPID; 2], p::SMOOTH_FEEDHOLD)?,
            ],
            override_max: list.number(p::OVERRIDE_MAX)?,
            ideal: (list.flag(p::NO_LAG)? && drive_type == 4) || drive_type == 16,
            gain: geared(p::GAIN)?,
            feedforward: f64::from(list.number(p::FEEDFORWARD)? as u32 & 1)
                * list.number(p::FEEDFORWARD_FACTOR)?
                / list.number(p::FEEDFORWARD_DIVISOR)?,
            feedforward_always: list.flag(p::FEEDFORWARD_ALWAYS)?,
            window: geared(p::WINDOW)?,
            settling_time: if settling < 0.0 { geared(p::SETTLING_TIME_OLD)? } else { settling },
            measures: list.flag(p::MEASURES)?,
            measure_speed: list.number(p::MEASURE_SPEED)?,
            measure_offset: list.number(p::MEASURE_OFFSET)?,
            probing_offset: list.number(p::PROBING_OFFSET)?,
            probe_from_plc: ["", "PLC", "PLC_FIRST_EVENT"].contains(&signal.as_str()),
            probe_low_active: list.flag(p::PROBE_EDGE)?,
            manual: read_manual(list, top, span(p::MANUAL_LIMIT_NEGATIVE, p::MANUAL_LIMIT_POSITIVE, true)?)?,
        };
        axis.correct_absolute_limits(warnings);
        Ok(axis)
    }

    fn correct_absolute_limits(&mut self, warnings: &mut Vec<Message>) {
        let (Span { low, high }, number, limits) = (self.manual.absolute, self.number, self.limits);
        if self.manual.absolute == Span::ALL {
            return;
        }
        if low < limits.low {
            warnings.push(message!(
                ABSOLUTE_LIMIT_BELOW,
                "axis {number}: P-AXIS-00492 ({low} mm) is raised to the software limit, {} mm",
                limits.low
            ));
        }
        if high > limits.high {
            warnings.push(message!(
                ABSOLUTE_LIMIT_ABOVE,
                "axis {number}: P-AXIS-00493 ({high} mm) is lowered to the software limit, {} mm",
                limits.high
            ));
        }
        self.manual.absolute = self.manual.absolute.within(limits);
    }
}

fn or_else(value: f64, when_zero: f64) -> f64 {
    if value == 0.0 { when_zero } else { value }
}

fn read_manual(list: &List, top: Dynamics, absolute: Span) -> Result<ManualConfig> {
    let three = |parameter| -> Result<_> {
        Ok([
            list.number_at(parameter, &[0])?,
            list.number_at(parameter, &[1])?,
            list.number_at(parameter, &[2])?,
        ])
    };
    // A share of 0 would stall a motion for good, so it counts as 1 %.
    let share = |speed, acceleration| -> Result<_> {
        Ok(Dynamics {
            speed: top.speed * list.number(speed)?.max(0.01),
            acceleration: top.acceleration * list.number(acceleration)?.max(0.01),
        })
    };
    Ok(ManualConfig {
        relative: Span::unless_zero(
            list.number(p::OFFSET_LIMIT_NEGATIVE)?,
            list.number(p::OFFSET_LIMIT_POSITIVE)?,
        ),
        absolute,
        alone: Dynamics {
            speed: list.number(p::MANUAL_SPEED)?.min(top.speed),
            acceleration: or_else(list.number(p::MANUAL_ACCELERATION)?, top.acceleration)
                .min(top.acceleration),
        },
        shared: share(p::MANUAL_SPEED_SHARE, p::MANUAL_ACCELERATION_SHARE)?,
        path: share(p::PATH_SPEED_SHARE, p::PATH_ACCELERATION_SHARE)?,
        continuous_speeds: three(p::CONTINUOUS_SPEED)?,
        rapid_speed: list.number(p::CONTINUOUS_RAPID)?,
        step_distances: three(p::INCREMENTAL_DISTANCE)?,
        step_speeds: three(p::INCREMENTAL_SPEED)?,
        handwheel_turns: three(p::HANDWHEEL_RESOLUTION)?,
        default_operation: list.number(p::DEFAULT_OPERATION)? as u16,
        default_element: list.number(p::DEFAULT_ELEMENT)? as u16,
    })
}
