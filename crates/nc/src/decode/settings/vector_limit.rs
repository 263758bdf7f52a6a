//! `#VECTOR LIMIT`, which limits speed and acceleration along the path (programming manual, 12.21).

use super::path_tuning::{PathTuning, VectorLimits};
use crate::config::ChannelConfig;
use crate::decode::commands::syntax::Arguments;
use crate::decode::output::Output;
use crate::decode::units::SECONDS_PER_MINUTE;
use crate::message::{Message, MessageValue, NcResult, id};

/// The lowest limit in mm/s or mm/s². A lower one counts as this, so that times stay finite.
const LEAST_LIMIT: f64 = 1e-6;

/// The limits that hlisim models.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VectorLimit {
    Speed,
    Acceleration,
    Deceleration,
    RadialAcceleration,
}

/// The keyword of each of them.
const KEYWORDS: [(&str, VectorLimit); 4] = [
    ("VEL", VectorLimit::Speed),
    ("ACC", VectorLimit::Acceleration),
    ("DEC", VectorLimit::Deceleration),
    ("RADIAL_ACC", VectorLimit::RadialAcceleration),
];

/// The keywords that only bear on jerk and on corners.
const UNMODELLED_KEYWORDS: [&str; 3] = ["JERK", "RADIAL_JERK", "TRANS_ACC"];

/// A `#VECTOR LIMIT`, or one of the two commands that it has replaced.
pub struct VectorLimitCommand<'a> {
    pub arguments: &'a Arguments,
    /// The mm for each programmed unit of length.
    pub scale: f64,
    pub config: &'a ChannelConfig,
}

impl VectorLimitCommand<'_> {
    /// `#VECTOR LIMIT`: switches the limits that it names, or all of them.
    pub fn apply(&self, tuning: &mut PathTuning, output: &mut Output<'_>) -> NcResult {
        let names_all = self.arguments.switch().ends_with("ALL");

        for (keyword, limit) in KEYWORDS {
            if names_all || self.arguments.has(keyword) {
                self.switch(limit, self.arguments.number(keyword), tuning)?;
            }
        }

        for keyword in UNMODELLED_KEYWORDS {
            if self.arguments.number(keyword).is_some() {
                output.caveat(
                    &format!("#VECTOR LIMIT [{keyword}]"),
                    "is not modelled, so moves may take less time",
                );
            }
        }
        Ok(())
    }

    /// Switches one limit off, or on with the `programmed` value or else the channel's default.
    pub fn switch(&self, limit: VectorLimit, programmed: Option<f64>, tuning: &mut PathTuning) -> NcResult {
        let is_on = self.arguments.switch().starts_with("ON");
        let value = if is_on { self.value_of(limit, programmed)? } else { f64::INFINITY };

        // With neither FEED nor RAPID, the limit applies to both kinds of move.
        let names_feed = self.arguments.has("FEED");
        let names_rapid = self.arguments.has("RAPID");
        if names_feed || !names_rapid {
            *limit.within(&mut tuning.feed.limits) = value;
        }
        if names_rapid || !names_feed {
            *limit.within(&mut tuning.rapid.limits) = value;
        }
        Ok(())
    }

    /// The limit in mm and s.
    fn value_of(&self, limit: VectorLimit, programmed: Option<f64>) -> NcResult<f64> {
        let defaults = &self.config.vector_limits;
        let (default, error) = match limit {
            VectorLimit::Speed => (defaults.speed, id::VECTOR_SPEED_NOT_POSITIVE),
            VectorLimit::Acceleration => (defaults.acceleration, id::VECTOR_ACCELERATION_NOT_POSITIVE),
            VectorLimit::Deceleration => (defaults.deceleration, id::VECTOR_DECELERATION_NOT_POSITIVE),
            VectorLimit::RadialAcceleration => {
                (defaults.radial_acceleration, id::VECTOR_ACCELERATION_NOT_POSITIVE)
            }
        };
        let divisor = match limit {
            VectorLimit::Speed => SECONDS_PER_MINUTE,
            _ if defaults.is_per_second => 1.0,
            _ => SECONDS_PER_MINUTE * SECONDS_PER_MINUTE,
        };

        let value = programmed.map_or(default, |programmed| programmed * self.scale) / divisor;
        if value <= 0.0 {
            let reported = match limit {
                VectorLimit::Speed => MessageValue::Speed(value),
                _ => MessageValue::Acceleration(value),
            };
            let error = Message::new(error, format_args!("a limit of #VECTOR LIMIT must be above 0"));
            return Err(error.values([reported]).into());
        }
        Ok(value.max(LEAST_LIMIT))
    }
}

impl VectorLimit {
    fn within(self, limits: &mut VectorLimits) -> &mut f64 {
        match self {
            Self::Speed => &mut limits.speed,
            Self::Acceleration => &mut limits.acceleration,
            Self::Deceleration => &mut limits.deceleration,
            Self::RadialAcceleration => &mut limits.radial_acceleration,
        }
    }
}
