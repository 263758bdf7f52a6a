//! All parameters of one axis, and the order in which they are read.

use hlisim_hli::constants::{
    HLI_AM_MODULO, HLI_AM_MODULO_LINEAR, HLI_AXIS_TYPE_SPINDLE, HLI_AXIS_TYPE_TRANSLATOR, HLI_DRIVE_SIMU,
};

use super::dynamics::{AccelerationProfile, Accelerations, Dynamics, unless_zero};
use super::gear::GearInUse;
use super::homing::HomingConfig;
use super::limits::LimitCheckConfig;
use super::manual::ManualConfig;
use super::position_loop::PositionLoopConfig;
use super::probing::ProbingConfig;
use crate::config::error::Result;
use crate::config::interval::Interval;
use crate::config::list::ParameterList;
use crate::config::parameters::axis;
use crate::message::Message;

/// The parameters of one axis. On a rotary axis, read degrees for mm.
#[derive(Clone, Debug)]
pub struct AxisConfig {
    /// The logical number, by which channels, messages and the PLC name the axis.
    /// `kopf.achs_nr` (P-AXIS-00016).
    pub number: u16,
    /// The name that `lr_state` shows. Programs use the channel's name for the axis.
    /// `kopf.log_achs_name` (P-AXIS-00297).
    pub list_name: String,
    /// What `head.customer_val_r[0]` shows. `customer.val[0]` (P-AXIS-00510).
    pub customer_value: u32,
    /// Linear, rotary or spindle, as one of `HLI_AXIS_TYPE_*`. `kenngr.achs_typ` (P-AXIS-00018).
    pub axis_type: u16,
    /// The bits `HLI_AM_*`. `kenngr.achs_mode` (P-AXIS-00015).
    pub mode: u32,
    /// The range in mm within which a modulo axis wraps, or `None` for any other axis.
    /// `getriebe[i].modulou` (P-AXIS-00127) and `getriebe[i].moduloo` (P-AXIS-00126).
    pub modulo: Option<Interval>,
    /// One of `HLI_DRIVE_*`. Every drive is simulated. `kenngr.antr_typ` (P-AXIS-00020).
    pub drive_type: u16,
    /// How the axis gets its reference.
    pub homing: HomingConfig,
    /// The software limits, in mm. `kenngr.swe_neg` (P-AXIS-00177) and `kenngr.swe_pos` (P-AXIS-00178).
    pub limits: Interval,
    /// Whether and how strictly the software limits are checked.
    pub limit_check: LimitCheckConfig,
    /// The axis obeys the control unit `add_cmd_values`. `lr_param.add_interface.enable` (P-AXIS-00732).
    pub additive_enabled: bool,
    /// The position in `add_cmd_values` is a lasting offset.
    /// `lr_param.add_interface.pos_as_offset` (P-AXIS-00733).
    pub additive_as_offset: bool,
    /// The top speed and acceleration. `getriebe[i].dynamik.vb_max` (P-AXIS-00212) and
    /// `getriebe[i].dynamik.a_max` (P-AXIS-00008).
    pub max_dynamics: Dynamics,
    /// The speed of G00 in mm/s, at most the top speed. `getriebe[i].vb_eilgang` (P-AXIS-00209).
    pub rapid_speed: f64,
    /// The deceleration after an error, in mm/s². It may be above the top acceleration.
    /// `getriebe[i].dynamik.a_emergency` (P-AXIS-00003).
    pub emergency_deceleration: f64,
    step_accelerations: Accelerations,
    smooth_accelerations: Accelerations,
    /// The highest axis override, where 1 is 100 %. `kenngr.max_vb_override` (P-AXIS-00109).
    pub override_max: f64,
    /// How the drive follows its setpoint.
    pub position_loop: PositionLoopConfig,
    /// How the axis takes part in measuring moves.
    pub probing: ProbingConfig,
    /// How the axis moves in manual mode.
    pub manual: ManualConfig,
}

impl AxisConfig {
    /// Whether the axis moves in mm, and not in degrees.
    #[inline]
    pub fn is_linear(&self) -> bool {
        self.axis_type == HLI_AXIS_TYPE_TRANSLATOR
    }

    /// The accelerations that apply in a channel with this `profile`.
    #[inline]
    pub fn accelerations(&self, profile: AccelerationProfile) -> &Accelerations {
        match profile {
            AccelerationProfile::Step => &self.step_accelerations,
            AccelerationProfile::Smooth => &self.smooth_accelerations,
        }
    }

    /// Reads an axis list. What has to be corrected in it is added to `warnings`.
    pub(crate) fn read(list: &ParameterList, warnings: &mut Vec<Message>) -> Result<Self> {
        let gear = GearInUse::select(list)?;
        let top = Dynamics {
            speed: gear.number(axis::SPEED_MAX)?,
            acceleration: gear.number(axis::ACCELERATION_MAX)?,
        };
        let axis_type = list.number(axis::TYPE)? as u16;
        let mode = list.number(axis::MODE)? as u32;
        let drive_type = read_drive_type(list)?;
        let number = list.number(axis::NUMBER)? as u16;

        let has_modulo_mode = mode & (HLI_AM_MODULO | HLI_AM_MODULO_LINEAR) != 0;
        let is_modulo = match gear.number(axis::MODULO_SWITCH)? as i8 {
            0 => false,
            1 => true,
            _ => has_modulo_mode,
        };
        let modulo = if is_modulo { Some(gear.interval(axis::MODULO_LOW, axis::MODULO_HIGH)?) } else { None };

        // The software limits go by the mode alone (P-AXIS-00705).
        let turns_endlessly = has_modulo_mode || axis_type == HLI_AXIS_TYPE_SPINDLE;

        let mut config = Self {
            number,
            list_name: list.text(axis::NAME),
            customer_value: list.number_at(axis::CUSTOMER_VALUE, &[0])? as u32,
            axis_type,
            mode,
            modulo,
            drive_type,
            homing: HomingConfig::read(list, gear, top)?,
            limits: gear.interval(axis::LIMIT_NEGATIVE, axis::LIMIT_POSITIVE)?,
            limit_check: LimitCheckConfig::read(list, turns_endlessly)?,
            additive_enabled: list.flag_or_older(axis::ADDITIVE_ENABLED, axis::ADDITIVE_ENABLED_OLD)?,
            additive_as_offset: list.flag_or_older(axis::ADDITIVE_AS_OFFSET, axis::ADDITIVE_AS_OFFSET_OLD)?,
            max_dynamics: top,
            rapid_speed: gear.number(axis::SPEED_RAPID)?.min(top.speed),
            emergency_deceleration: unless_zero(gear.number(axis::ACCELERATION_EMERGENCY)?, top.acceleration),
            step_accelerations: Accelerations::read_step(gear, top.acceleration)?,
            smooth_accelerations: Accelerations::read_smooth(gear, top.acceleration)?,
            override_max: list.number(axis::OVERRIDE_MAX)?,
            position_loop: PositionLoopConfig::read(list, gear, drive_type.into())?,
            probing: ProbingConfig::read(list, drive_type.into())?,
            manual: ManualConfig::read(list, gear, top)?,
        };

        config.manual.confine_to(config.limits, number, warnings);
        Ok(config)
    }
}

fn read_drive_type(list: &ParameterList) -> Result<u16> {
    let configured = list.number(axis::DRIVE_TYPE)? as u16;
    Ok(if list.flag(axis::DRIVE_SIMULATED)? { HLI_DRIVE_SIMU as u16 } else { configured })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(lines: &str, warnings: &mut Vec<Message>) -> AxisConfig {
        AxisConfig::read(&ParameterList::from_text(lines), warnings).unwrap()
    }

    #[test]
    fn the_limits_of_a_modulo_axis_or_a_spindle_are_checked_only_on_request() {
        for (lines, is_checked) in [
            ("", true),
            ("kenngr.achs_mode ACHSMODE_MODULO", false),
            ("kenngr.achs_typ ACHSTYP_SPINDEL", false),
            ("kenngr.achs_mode ACHSMODE_MODULO\nkenngr.swe_check 1", true),
        ] {
            assert_eq!(read(lines, &mut Vec::new()).limit_check.enabled, is_checked, "{lines}");
        }
    }

    #[test]
    fn the_modulo_switch_wins_over_the_mode() {
        for (lines, is_modulo) in [
            ("getriebe[0].modulo_calculation 1", true),
            ("kenngr.achs_mode ACHSMODE_MODULO | ACHSMODE_CAX", true),
            ("kenngr.achs_mode ACHSMODE_MODULO\ngetriebe[0].modulo_calculation 0", false),
        ] {
            assert_eq!(read(lines, &mut Vec::new()).modulo.is_some(), is_modulo, "{lines}");
        }
    }

    #[test]
    fn an_older_key_applies_only_without_its_successor() {
        for (lines, is_enabled) in [
            ("", true),
            ("kenngr.in_add_interface 0", false),
            ("kenngr.in_add_interface 0\nlr_param.add_interface.enable 1", true),
        ] {
            assert_eq!(read(lines, &mut Vec::new()).additive_enabled, is_enabled, "{lines}");
        }
    }

    #[test]
    fn a_manual_limit_beyond_the_software_limit_is_corrected_with_a_warning() {
        let lines = "kenngr.swe_pos 50000\nhandbetrieb.acs_limit_neg -10000\nhandbetrieb.acs_limit_pos 90000";
        let mut warnings = Vec::new();

        let config = read(lines, &mut warnings);

        assert_eq!(config.manual.absolute_limits, Interval { low: -1.0, high: 5.0 });
        assert_eq!(warnings.len(), 1);
        assert_eq!(warnings[0].id, 110_571);
    }

    #[test]
    fn the_warnings_give_the_axis_the_listed_limit_the_software_limit_and_the_correction() {
        use crate::message::MessageValue::{Count, Position};

        let lines = "kopf.achs_nr 7
            kenngr.swe_neg -20000
            kenngr.swe_pos 50000
            handbetrieb.acs_limit_neg -30000
            handbetrieb.acs_limit_pos 90000";
        let mut warnings = Vec::new();

        read(lines, &mut warnings);

        assert_eq!(warnings[0].id, 110_570);
        assert_eq!(warnings[0].values[..], [Count(7), Position(-3.0), Position(-2.0), Position(-2.0)]);
        assert_eq!(warnings[1].id, 110_571);
        assert_eq!(warnings[1].values[..], [Count(7), Position(9.0), Position(5.0), Position(5.0)]);
    }
}
