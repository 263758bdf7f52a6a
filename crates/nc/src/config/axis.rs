//! An axis's parameters, in mm (or degrees) and seconds.

use super::list::{List, Result};
use super::parameters::axis as p;
use crate::message::{Message, message};
use hlisim_hli::constants::{
    HLI_AM_MODULO, HLI_AM_MODULO_LINEAR, HLI_AXIS_TYPE_SPINDLE, HLI_AXIS_TYPE_TRANSLATOR,
};

/// A lower and an upper bound.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Span {
    pub low: f64,
    pub high: f64,
}

impl Span {
    pub const ALL: Self = Self { low: f64::NEG_INFINITY, high: f64::INFINITY };

    /// A pair of limits, which is switched off when both are 0.
    pub fn unless_zero(low: f64, high: f64) -> Self {
        if low == 0.0 && high == 0.0 { Self::ALL } else { Self { low, high } }
    }

    pub fn within(self, other: Self) -> Self {
        Self { low: self.low.max(other.low), high: self.high.min(other.high) }
    }

    /// The span, widened if need be so that it holds `position`.
    pub fn holding(self, position: f64) -> Self {
        Self { low: self.low.min(position), high: self.high.max(position) }
    }

    pub fn shifted(self, by: f64) -> Self {
        Self { low: self.low + by, high: self.high + by }
    }

    /// `position` brought into the span by whole lengths of it.
    pub fn wrap(self, position: f64) -> f64 {
        let offset = (position - self.low).rem_euclid(self.high - self.low);
        self.low + if self.high - self.low - offset < crate::geometry::CONTACT { 0.0 } else { offset }
    }

    /// Each bound with the sign of the direction in which it is passed.
    pub fn sides(self) -> [(f64, f64); 2] {
        [(self.high, 1.0), (self.low, -1.0)]
    }
}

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
        let wanted = list.get(p::GEAR)?;
        let mut gear = 0;
        for indices in list.indices(p::GEAR_NUMBER).iter().rev() {
            gear = if list.at(p::GEAR_NUMBER, indices)? == wanted { indices[0] } else { gear };
        }
        let geared = |parameter| list.at(parameter, &[gear]);
        let span = |low, high, allows_zero: bool| {
            let span = Span { low: geared(low)?, high: geared(high)? };
            if span.low < span.high || (allows_zero && span.low == 0.0 && span.high == 0.0) {
                return Ok(Span::unless_zero(span.low, span.high));
            }
            let (bound, key) = ((span.high * 1e4).round(), high.key_at(&[gear]));
            Err(list.fault(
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
        let (kind, mode) = (list.get(p::TYPE)? as u16, list.get(p::MODE)? as u32);
        let modulo = mode & (HLI_AM_MODULO | HLI_AM_MODULO_LINEAR) != 0;
        let drive_type = list.get(p::DRIVE_TYPE)? as u16;
        let settling = geared(p::SETTLING)?;
        let signal = list.text(p::PROBE_SIGNAL, &[]).to_ascii_uppercase();
        let mut axis = Self {
            number: list.get(p::NUMBER)? as u16,
            list_name: list.text(p::NAME, &[]),
            kind,
            mode,
            modulo: modulo.then(|| span(p::MODULO_LOW, p::MODULO_HIGH, false)).transpose()?,
            drive_type,
            homed_at_start: list.flag(p::ABSOLUTE)?,
            needs_homing: list.flag(p::NEEDS_HOMING)?,
            home_position: geared(p::HOME_POSITION)?,
            home_speed: geared(p::HOME_SPEED)?.min(top.speed),
            reference_mode: match list.get(p::REFERENCE_MODE)? as u8 {
                0 => ReferenceMode::Absolute,
                1 => ReferenceMode::Offset(list.get(p::REFERENCE_OFFSET)?),
                2 => ReferenceMode::Plc,
                _ => ReferenceMode::PlcOffset,
            },
            limits: span(p::LIMIT_NEGATIVE, p::LIMIT_POSITIVE, false)?,
            limits_checked: match list.get(p::LIMIT_CHECK)? as i8 {
                -1 => !modulo && kind != HLI_AXIS_TYPE_SPINDLE,
                check => check == 1,
            },
            limit_tolerance: list.get(p::LIMIT_TOLERANCE)?,
            limit_behaviour: [
                LimitBehaviour::Error,
                LimitBehaviour::ErrorInController,
                LimitBehaviour::Warning,
            ][list.get(p::LIMIT_BEHAVIOUR)? as usize],
            command_limits: [list.flag(p::COMMAND_LIMIT_POSITIVE)?, list.flag(p::COMMAND_LIMIT_NEGATIVE)?],
            adds_commands: list.flag(p::ADD_ENABLE)?,
            adds_as_offset: list.flag(p::ADD_AS_OFFSET)?,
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
            override_max: list.get(p::OVERRIDE_MAX)?,
            ideal: (list.flag(p::IDEAL)? && drive_type == 4) || drive_type == 16,
            gain: geared(p::GAIN)?,
            feedforward: f64::from(list.get(p::FEEDFORWARD)? as u32 & 1) * list.get(p::FEEDFORWARD_FACTOR)?
                / list.get(p::FEEDFORWARD_DIVISOR)?,
            feedforward_always: list.flag(p::FEEDFORWARD_ALWAYS)?,
            window: geared(p::WINDOW)?,
            settling_time: if settling < 0.0 { geared(p::SETTLING_OLD)? } else { settling },
            measures: list.flag(p::MEASURES)?,
            measure_speed: list.get(p::MEASURE_SPEED)?,
            measure_offset: list.get(p::MEASURE_OFFSET)?,
            probing_offset: list.get(p::PROBING_OFFSET)?,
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
        Ok([list.at(parameter, &[0])?, list.at(parameter, &[1])?, list.at(parameter, &[2])?])
    };
    // A share of 0 would stall a motion for good, so it counts as 1 %.
    let share = |speed, acceleration| -> Result<_> {
        Ok(Dynamics {
            speed: top.speed * list.get(speed)?.max(0.01),
            acceleration: top.acceleration * list.get(acceleration)?.max(0.01),
        })
    };
    Ok(ManualConfig {
        relative: Span::unless_zero(list.get(p::OFFSET_NEGATIVE)?, list.get(p::OFFSET_POSITIVE)?),
        absolute,
        alone: Dynamics {
            speed: list.get(p::MANUAL_SPEED)?.min(top.speed),
            acceleration: or_else(list.get(p::MANUAL_ACCELERATION)?, top.acceleration).min(top.acceleration),
        },
        shared: share(p::MANUAL_SPEED_SHARE, p::MANUAL_ACCELERATION_SHARE)?,
        path: share(p::PATH_SPEED_SHARE, p::PATH_ACCELERATION_SHARE)?,
        continuous_speeds: three(p::CONTINUOUS_SPEED)?,
        rapid_speed: list.get(p::CONTINUOUS_RAPID)?,
        step_distances: three(p::STEP_DISTANCE)?,
        step_speeds: three(p::STEP_SPEED)?,
        handwheel_turns: three(p::HANDWHEEL_RESOLUTION)?,
        default_operation: list.get(p::DEFAULT_OPERATION)? as u16,
        default_element: list.get(p::DEFAULT_ELEMENT)? as u16,
    })
}
