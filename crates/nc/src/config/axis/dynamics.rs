//! The speeds and accelerations of an axis.

use super::gear::GearInUse;
use crate::config::error::Result;
use crate::config::list::ParameterList;
use crate::config::parameters::{axis, channel};

/// The limits within which one kind of motion runs.
#[derive(Clone, Copy, Debug)]
pub struct Dynamics {
    /// In mm/s.
    pub speed: f64,
    /// In mm/s².
    pub acceleration: f64,
}

/// How a channel's moves change their speed. `prog_start.slope.profile` (P-CHAN-00071).
///
/// hlisim never limits jerk, so the profile only decides which of an axis's accelerations apply.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum AccelerationProfile {
    /// STEP, with the accelerations `getriebe[i].lslope_profil.*`.
    #[default]
    Step,
    /// TRAPEZ, SIN2 or HSC, with the accelerations `getriebe[i].slope_profil.*`.
    Smooth,
}

impl AccelerationProfile {
    /// The profile that a channel's list selects.
    pub(crate) fn read(channel_list: &ParameterList) -> Result<Self> {
        Ok(if channel_list.flag(channel::PROFILE)? { Self::Smooth } else { Self::Step })
    }
}

/// The accelerations of an axis with one [`AccelerationProfile`], in mm/s². None is above its top
/// acceleration.
///
/// Where a profile has two parameters for one kind of move, hlisim takes the lower for both.
#[derive(Clone, Copy, Debug)]
pub struct Accelerations {
    /// Of feed moves. Step: `a_stufe_1` (P-AXIS-00011) and `a_stufe_2` (P-AXIS-00012). Smooth:
    /// `a_beschl` (P-AXIS-00001) and `a_brems` (P-AXIS-00002).
    pub feed: f64,
    /// Of G00. Step: `a_grenz_stufe_1` (P-AXIS-00005) and `a_grenz_stufe_2` (P-AXIS-00006). Smooth:
    /// `a_grenz` (P-AXIS-00004).
    pub rapid: f64,
    /// Of braking for `e_feedhold`. Step: `a_feedh` (P-AXIS-00024). Smooth: `a_feedh` (P-AXIS-00053).
    pub feedhold: f64,
}

impl Accelerations {
    /// Reads those of the step profile, and caps them at `top`.
    pub(super) fn read_step(gear: GearInUse<'_>, top: f64) -> Result<Self> {
        let feed = gear.number(axis::STEP_FEED)?.min(gear.number(axis::STEP_FEED_2)?);
        let rapid = gear.number(axis::STEP_RAPID)?.min(gear.number(axis::STEP_RAPID_2)?);
        let feedhold = unless_zero(gear.number(axis::STEP_FEEDHOLD)?, rapid);
        Ok(Self { feed, rapid, feedhold }.capped_at(top))
    }

    /// Reads those of the smooth profiles, and caps them at `top`.
    pub(super) fn read_smooth(gear: GearInUse<'_>, top: f64) -> Result<Self> {
        let feed = gear.number(axis::SMOOTH_FEED)?.min(gear.number(axis::SMOOTH_BRAKE)?);
        let rapid = gear.number(axis::SMOOTH_RAPID)?;
        let feedhold = unless_zero(gear.number(axis::SMOOTH_FEEDHOLD)?, rapid);
        Ok(Self { feed, rapid, feedhold }.capped_at(top))
    }

    fn capped_at(self, top: f64) -> Self {
        Self { feed: self.feed.min(top), rapid: self.rapid.min(top), feedhold: self.feedhold.min(top) }
    }
}

/// `value`, or `fallback` if it is 0. Several accelerations use 0 to mean "take that other one".
pub(super) fn unless_zero(value: f64, fallback: f64) -> f64 {
    if value == 0.0 { fallback } else { value }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_lower_stage_applies_and_a_feedhold_of_0_follows_the_capped_rapid() {
        let list = ParameterList::from_text(
            "getriebe[0].lslope_profil.a_stufe_1 700
             getriebe[0].lslope_profil.a_stufe_2 600
             getriebe[0].lslope_profil.a_grenz_stufe_1 900",
        );

        let accelerations = Accelerations::read_step(GearInUse::select(&list).unwrap(), 800.0).unwrap();

        assert_eq!(accelerations.feed, 600.0);
        assert_eq!(accelerations.rapid, 800.0);
        assert_eq!(accelerations.feedhold, 800.0);
    }
}
