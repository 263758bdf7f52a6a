//! The values of an axis's modelled parameters that hlisim does not follow. Each becomes a caveat.

use hlisim_hli::constants::{
    HLI_AM_COLL_CHECK, HLI_AM_COUNTER, HLI_AM_EXT_CTRL_INPUT, HLI_AM_GANTRY_MASTER, HLI_AM_GANTRY_SLAVE,
    HLI_AM_LAH_OFFSET_AXIS, HLI_AM_PATH_LENGTH_CONTOUR, HLI_AM_PATH_LENGTH_TCP, HLI_AM_VIRT_LEAD_AXIS,
    HLI_AXIS_TYPE_SPINDLE,
};

use super::axis_config::AxisConfig;
use super::dynamics::AccelerationProfile;
use super::gear::GearInUse;
use crate::config::error::Result;
use crate::config::list::ParameterList;
use crate::config::parameters::{Parameter, axis};

/// The bits of `kenngr.achs_mode` (P-AXIS-00015) that act without an NC command, and that hlisim only
/// shows. The other bits are modelled, or prepare a command that is refused.
const UNMODELLED_MODES: u32 = HLI_AM_COLL_CHECK
    | HLI_AM_GANTRY_MASTER
    | HLI_AM_GANTRY_SLAVE
    | HLI_AM_EXT_CTRL_INPUT
    | HLI_AM_COUNTER
    | HLI_AM_PATH_LENGTH_TCP
    | HLI_AM_PATH_LENGTH_CONTOUR
    | HLI_AM_VIRT_LEAD_AXIS
    | HLI_AM_LAH_OFFSET_AXIS;

/// The flags ACC and JERK in `vorsteuer.vorsteuerung` (P-AXIS-00223). Their `ADD_` forms hold them too.
const HIGHER_FEEDFORWARD: u32 = 0x2 | 0x4;

/// Notes the differences in the `list` from which `config` was read. `profile` is that of the axis's
/// channel, if it is in one.
pub fn note_differences(
    list: &ParameterList,
    config: &AxisConfig,
    profile: Option<AccelerationProfile>,
) -> Result<()> {
    if config.axis_type == HLI_AXIS_TYPE_SPINDLE {
        list.note_difference(
            axis::TYPE,
            &[],
            "a rotary axis",
            "No spindle turns: S and M3 only reach the PLC.",
        );
        return Ok(());
    }

    if config.mode & UNMODELLED_MODES != 0 {
        let reason = "Gantries, collision monitoring, and axes that count or lead are not modelled.";
        list.note_difference(axis::MODE, &[], &format!("{:#x}", config.mode & !UNMODELLED_MODES), reason);
    }

    // An axis outside the channels never moves, so its dynamics do not count.
    let Some(profile) = profile else { return Ok(()) };
    let gear = GearInUse::select(list)?;

    match profile {
        AccelerationProfile::Step => {
            note_higher_acceleration(list, gear, axis::STEP_FEED, axis::STEP_FEED_2)?;
            note_higher_acceleration(list, gear, axis::STEP_RAPID, axis::STEP_RAPID_2)?;
        }
        AccelerationProfile::Smooth => {
            note_higher_acceleration(list, gear, axis::SMOOTH_FEED, axis::SMOOTH_BRAKE)?;
        }
    }

    let feedforward = list.number(axis::FEEDFORWARD)? as u32;
    if feedforward & HIGHER_FEEDFORWARD != 0 {
        let runs_as = if config.position_loop.feedforward == 0.0 { "NONE" } else { "VEL" };
        let reason = "Only the speed is fed forward, so the lag differs while the speed changes.";
        list.note_difference(axis::FEEDFORWARD, &[], runs_as, reason);
    }
    Ok(())
}

/// Of two accelerations for one kind of move, hlisim takes the lower. This notes the higher.
fn note_higher_acceleration(
    list: &ParameterList,
    gear: GearInUse<'_>,
    first: &'static Parameter,
    second: &'static Parameter,
) -> Result<()> {
    let top = gear.number(axis::ACCELERATION_MAX)?;
    let first_value = gear.number(first)?.min(top);
    let second_value = gear.number(second)?.min(top);
    if first_value == second_value {
        return Ok(());
    }

    let higher = if first_value > second_value { first } else { second };
    let reason = "It takes the lower of the two accelerations for this kind of move, so moves take longer.";
    list.note_difference(higher, &[gear.index()], &first_value.min(second_value).to_string(), reason);
    Ok(())
}
