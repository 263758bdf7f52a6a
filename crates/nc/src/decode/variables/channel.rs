//! The V.G variables, such as `V.G.FEEDRATE`: the state of the channel.
//!
//! To add one, add an arm to [`read_only`], or to [`stored_length`] and [`writable_length`] if
//! programs may assign to it.

use super::reference::VariableName;
use super::store::VariableStore;
use super::system::{SystemPath, SystemState};
use crate::config::{LAST_OFFSET_GROUP, Tool};
use crate::decode::coordinates::chain::SystemKind;
use crate::decode::coordinates::state::Coordinates;
use crate::decode::expression::value::NcValue::{self, Number, Text};
use crate::decode::modes::Dimensioning;
use crate::decode::text::origin::Origin;
use crate::decode::units::LengthUnit;

/// G94, the only kind of feed that hlisim models.
const FEED_PER_MINUTE: u32 = 94;

/// The value of a variable that programs cannot write. `None` if hlisim does not model it.
pub fn read_only(
    path: SystemPath<'_>,
    state: &SystemState<'_>,
    store: &VariableStore,
    origin: &Origin,
) -> Option<NcValue> {
    let modes = state.modes;
    let chain = state.coordinates.chain();
    let tools = state.coordinates.tools();
    let kinematics = state.coordinates.kinematics();

    Some(match path.name {
        // Where the program is.
        "CNC_CHANNEL" => Number(state.config.number as f64),
        "BLOCK_NR" => store.last_block_number().into(),
        "PROG_NAME" => Text(origin.program.to_string()),
        "FILE_NAME" => Text(origin.source.file_name().to_owned()),
        "PROG_LEVEL" => Number(store.level_count() as f64),
        "CYCLE_ACTIVE" => store.is_cycle_level().into(),
        "@P[].VALID" => {
            let argument = VariableName::Argument(u32::try_from(path.index).ok()?);
            store.find(&argument).is_some().into()
        }

        // Modes.
        "FEEDRATE" => Number(modes.feed / state.units().path_scale() / state.config.feed_unit),
        "FEEDRATE_MODE" => FEED_PER_MINUTE.into(),
        "FEEDRATE_SCALE" => Number(state.config.feed_unit),
        "CIRCLE_CP_ABS" => modes.centre_absolute.into(),
        "CIRCLE_CPC_ACTIVE" => modes.centre_corrected.into(),
        "ACT_PLANE" => modes.plane.g_number().into(),
        "PROG_ABS" => (modes.dimensioning == Dimensioning::Absolute).into(),
        "MASS_MM" => (modes.length_unit == LengthUnit::Inch).into(),
        "MEAS_TYPE" => u32::from(modes.measure_type).into(),
        "TRC_ACTIVE" => modes.tool_side.is_some().into(),

        // Tools and kinematics.
        "T_AKT" => state.block_t_number.unwrap_or(modes.t_number).into(),
        "D_AKT" => tools.active_number().into(),
        "KIN_ID" => kinematics.first_id().into(),
        "TRAFO_ACTIVE" => kinematics.is_active().into(),

        // Offsets and coordinate systems.
        "NP_AKT.IDX" => Number(chain.offsets().group as f64),
        "CS_COUNT_ACTIVE" => Number(chain.system_count_of(SystemKind::Machining) as f64),
        "ACS_COUNT_ACTIVE" => Number(chain.system_count_of(SystemKind::Fixture) as f64),
        "MCS_ACTIVE" => chain.is_suspended().into(),
        "MIRROR_ACTIVE" => (chain.mirrored() != 0).into(),
        "ROT_ACTIVE" => chain.is_rotated().into(),
        "ROT_ANGLE" => Number(modes.rotation.angle),
        "ROT_CENTER1" => Number(modes.rotation.centre.x / state.units().path_scale()),
        "ROT_CENTER2" => Number(modes.rotation.centre.y / state.units().path_scale()),
        _ => return None,
    })
}

/// The value in mm of a length that programs may read and write. `None` for any other variable.
///
/// A tool that is not in the list has zeros. Reading must not create its record, or D would accept it.
pub fn stored_length(path: SystemPath<'_>, coordinates: &mut Coordinates) -> Option<f64> {
    let Some(member) = path.name.strip_prefix("WZ[].") else {
        return writable_length(path, coordinates).copied();
    };

    let mut tool = coordinates.tools().record(tool_number(path)?);
    tool_length(member, path.slot(), &mut tool).copied()
}

/// Where a length that programs may read and write is kept, in mm. `None` for any other variable.
///
/// A group of zero offsets or a tool that is not in its list is created with zeros.
pub fn writable_length<'a>(path: SystemPath<'_>, coordinates: &'a mut Coordinates) -> Option<&'a mut f64> {
    match path.name {
        "NP[].V" if path.index <= LAST_OFFSET_GROUP => {
            Some(&mut coordinates.chain_mut().group_mut(path.index)[path.slot()?])
        }
        "NP_AKT.V" => Some(&mut coordinates.chain_mut().offsets_mut().zero[path.slot()?]),
        "WZR" => Some(&mut coordinates.tools_mut().active_mut().radius),
        "WZL" => Some(&mut coordinates.tools_mut().active_mut().length),
        name => {
            if let Some(member) = name.strip_prefix("WZ_AKT.") {
                return tool_length(member, path.slot(), coordinates.tools_mut().active_mut());
            }

            let member = name.strip_prefix("WZ[].")?;
            tool_length(member, path.slot(), coordinates.tools_mut().record_mut(tool_number(path)?))
        }
    }
}

/// The n of `V.G.WZ[n]`. Its range bounds the records that a program can create.
fn tool_number(path: SystemPath<'_>) -> Option<u32> {
    u16::try_from(path.index).ok().map(u32::from)
}

/// A tool's length `L`, radius `R`, or offset `V` on an axis.
fn tool_length<'a>(member: &str, slot: Option<usize>, tool: &'a mut Tool) -> Option<&'a mut f64> {
    match (member, slot) {
        ("L", None) => Some(&mut tool.length),
        ("R", None) => Some(&mut tool.radius),
        ("V", Some(slot)) => Some(&mut tool.offset[slot]),
        _ => None,
    }
}
