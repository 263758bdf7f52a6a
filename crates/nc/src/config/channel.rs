//! A channel's parameters.

use std::collections::BTreeMap;
use std::path::PathBuf;

use super::error::Result;
use super::list::ParameterList as List;
use super::parameters::{Parameter, channel as p};
use super::{
    axis::AxisConfig, offsets::ZeroOffsets as Offsets, tools::Tool, variables::ExternalVariable as Variable,
};
use crate::geometry::AXIS_LIMIT;
use crate::kinematics::PARAMETER_COUNT;

#[derive(Clone, Debug)]
pub struct ChannelAxis {
    /// In upper case.
    pub name: String,
    /// Its index in `gpAx`.
    pub index: usize,
    pub feeds: bool,
    pub config: AxisConfig,
}

/// The handshake of an M, H or T function.
#[derive(Clone, Copy, Debug)]
pub struct Function {
    pub synchronisation: u32,
    pub time_us: i32,
}

#[derive(Clone, Debug)]
pub struct KinematicConfig {
    pub step: usize,
    pub id: u32,
    pub kind: u32,
    pub values: [f64; PARAMETER_COUNT],
}

/// P-CHAN-00442.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ManualAreas {
    #[default]
    Watched,
    Unwatched,
    StartUnchecked,
}

#[derive(Clone, Debug, Default)]
pub struct ChannelConfig {
    /// Counts from 1.
    pub number: usize,
    pub name: String,
    pub axes: Vec<ChannelAxis>,
    pub two_paths: bool,
    /// G functions that each program starts with.
    pub start_functions: Vec<u32>,
    pub start_feed: f64,
    /// mm/min for each unit of F.
    pub feed_unit: f64,
    /// Which of an axis's `accelerations` apply.
    pub profile: usize,
    pub mixed_dimensions: bool,
    pub shortest_way: bool,
    /// Whether the angles of a #CS are composed in a way that hlisim does not model.
    pub other_rotation_order: bool,
    /// Each as a length and as a share of the radius.
    pub centre_tolerance: (f64, f64),
    pub radius_tolerance: (f64, f64),
    pub override_max: f64,
    pub rapid_override_mode: u8,
    pub hard_feedhold: bool,
    pub m_functions: BTreeMap<u32, Function>,
    pub h_functions: BTreeMap<u32, Function>,
    pub tool_synchronisation: u32,
    pub has_spindles: bool,
    pub t_selects_d: bool,
    pub tool_moves_at_once: bool,
    pub external_tools: bool,
    pub keeps_parameters: bool,
    pub cycles_change_modes: bool,
    pub contour_in_inch: bool,
    pub macros: Vec<(String, String)>,
    pub start_program: String,
    pub final_program: String,
    pub m6_program: String,
    /// The files of G80 to G89 and G800 to G839.
    pub cycles: BTreeMap<u32, String>,
    pub main_folders: Vec<PathBuf>,
    pub sub_folders: Vec<PathBuf>,
    pub measure_type: u8,
    pub measure_error: bool,
    pub measure_to_limit: bool,
    pub manual_areas: ManualAreas,
    pub offset_limits_in_g200: bool,
    pub limits_in_g201: bool,
    pub narrow_only: bool,
    pub pcs_limits: bool,
    pub mirror_display: bool,
    pub kinematics: Vec<KinematicConfig>,
    pub default_kinematics: [u32; 2],
    pub trafo_at_start: bool,
    pub trafo_off_at_end: bool,
    pub offsets: Offsets,
    pub tools: BTreeMap<u32, Tool>,
    pub variables: Vec<Variable>,
}

/// An axis as a channel list names it.
#[derive(Clone)]
pub(super) struct NamedAxis {
    pub name: String,
    pub number: u16,
}

/// The name and logical number of each axis of a channel.
pub(super) fn read_named_axes(list: &List) -> Result<Vec<NamedAxis>> {
    let mut axes: Vec<NamedAxis> = Vec::new();
    for place in 0..(list.number(p::AXIS_COUNT)? as usize).min(AXIS_LIMIT) {
        let name = list.text_at(p::AXIS_NAME, &[place]).to_ascii_uppercase();
        let plain = name.len() <= 15 && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        if !plain || !name.starts_with(['A', 'B', 'C', 'Q', 'U', 'V', 'W', 'X', 'Y', 'Z']) {
            let cause = format!(
                "is '{name}', but takes up to 15 letters and digits that start with A, B, C, Q or U to Z"
            );
            return Err(list.error(p::AXIS_NAME, &[place], &cause));
        }
        if axes.iter().any(|other| other.name == name) {
            return Err(list.error(p::AXIS_NAME, &[place], &format!("gives the name {name} a second time")));
        }
        axes.push(NamedAxis { name, number: list.number_at(p::AXIS_NUMBER, &[place])? as u16 });
    }
    Ok(axes)
}

impl ChannelConfig {
    /// The place of the axis with this name, in any letter case.
    pub fn axis_named(&self, name: &str) -> Option<usize> {
        self.axes.iter().position(|axis| axis.name.eq_ignore_ascii_case(name))
    }

    pub fn axis_numbered(&self, number: u16) -> Option<usize> {
        self.axes.iter().position(|axis| axis.config.number == number)
    }

    /// The name at a place, which may be that of a main axis that the channel lacks.
    pub fn axis_name(&self, place: usize) -> &str {
        self.axes.get(place).map_or("-", |axis| &axis.name)
    }

    pub(super) fn read(list: &mut List, number: usize, axes: Vec<ChannelAxis>) -> Result<Self> {
        adopt_old_kinematics(list);
        let list = &*list;
        let mut start_functions = vec![if list.flag(p::INCH)? { 70 } else { 71 }];
        for indices in list.indices(p::START_G) {
            let function = list.number_at(p::START_G, &indices)?;
            start_functions.extend((function >= 0.0).then_some(function as u32));
        }
        let two_paths = list.flag(p::TWO_PATHS)?;
        if two_paths && axes.len() < 6 {
            return Err(list.error(
                p::TWO_PATHS,
                &[],
                &format!("needs six axes, and the channel has {}", axes.len()),
            ));
        }
        let factor = list.number(p::FEED_FACTOR)?;
        let macros = list.indices(p::MACRO_NAME).into_iter();
        Ok(Self {
            number,
            name: list.text_at(p::NAME, &[]),
            axes,
            two_paths,
            start_functions,
            start_feed: list.number(p::START_FEED)?,
            feed_unit: if factor > 0.0 { 100.0 / factor.max(1e-6) } else { 1.0 },
            profile: list.flag(p::PROFILE)?.into(),
            mixed_dimensions: list.flag(p::MIXED_DIMENSIONS)?,
            shortest_way: list.flag(p::SHORTEST_DISTANCE)?,
            other_rotation_order: list.flag(p::ROTATION_SEQUENCE)? | list.flag(p::ROTATION_FIXED)?,
            centre_tolerance: (list.number(p::CENTRE_SHIFT)?, list.number(p::CENTRE_SHARE)?),
            radius_tolerance: (list.number(p::RADIUS_DIFFERENCE)?, list.number(p::RADIUS_SHARE)?),
            override_max: list.number(p::OVERRIDE_MAX)?,
            rapid_override_mode: list.number(p::RAPID_OVERRIDE)? as u8,
            hard_feedhold: list.flag(p::HARD_FEEDHOLD)?,
            m_functions: read_functions(list, p::M_SYNCH, p::M_TIME)?,
            h_functions: read_functions(list, p::H_SYNCH, p::H_TIME)?,
            tool_synchronisation: Some(list.number(p::T_SYNCH)? as u32)
                .filter(|&s| s != p::NOT_VALID)
                .unwrap_or(0),
            has_spindles: list.flag(p::SPINDLE_COUNT)?,
            t_selects_d: list.flag(p::T_SELECTS_D)?,
            tool_moves_at_once: list.flag(p::TOOL_MOVES_AT_ONCE)?,
            external_tools: list.flag(p::EXTERNAL_TOOLS)?,
            keeps_parameters: list.flag(p::KEEP_PARAMETERS)?,
            cycles_change_modes: list.flag(p::CYCLES_CHANGE_MODES)?,
            contour_in_inch: list.flag(p::CONTOUR_IN_INCH)?,
            macros: macros
                .map(|at| (list.text_at(p::MACRO_NAME, &at), list.text_at(p::MACRO_TEXT, &at)))
                .collect(),
            start_program: list.text_at(p::START_PROGRAM, &[]),
            final_program: list.text_at(p::FINAL_PROGRAM, &[]),
            m6_program: list.text_at(p::M6_PROGRAM, &[]),
            cycles: read_cycles(list),
            measure_type: list.number(p::MEASURE_TYPE)? as u8,
            measure_error: list.flag(p::MEASURE_ERROR)?,
            measure_to_limit: list.flag(p::MEASURE_TO_LIMIT)?,
            manual_areas: [ManualAreas::Watched, ManualAreas::Unwatched, ManualAreas::StartUnchecked]
                [list.number(p::MANUAL_AREAS)? as usize],
            offset_limits_in_g200: list.flag(p::OFFSET_LIMITS_IN_G200)?,
            limits_in_g201: list.flag(p::LIMITS_IN_G201)?,
            narrow_only: list.flag(p::LIMITS_ONLY_NARROW)?,
            pcs_limits: list.flag(p::PCS_LIMITS)?,
            mirror_display: list.flag(p::MIRROR_DISPLAY)?,
            kinematics: read_kinematics(list)?,
            default_kinematics: [
                match list.number_at(p::STEP_KINEMATIC, &[0])? as u32 {
                    0 => list.number(p::KINEMATIC)? as u32,
                    id => id,
                },
                list.number_at(p::STEP_KINEMATIC, &[1])? as u32,
            ],
            trafo_at_start: list.flag(p::TRAFO_AT_START)?,
            trafo_off_at_end: list.flag(p::TRAFO_OFF_AT_END)?,
            ..Self::default()
        })
    }
}

fn read_functions(
    list: &List,
    kind: &'static Parameter,
    time: &'static Parameter,
) -> Result<BTreeMap<u32, Function>> {
    let mut functions = BTreeMap::new();
    for at in list.indices(kind) {
        let synchronisation = list.number_at(kind, &at)? as u32;
        let time_us = if list.is_set(time, &at) { list.number_at(time, &at)? as i32 } else { 0 };
        let number = u16::try_from(at[0]).map_err(|_| list.error(kind, &at, "has an index above 65535"))?;
        if synchronisation != p::NOT_VALID {
            functions.insert(number.into(), Function { synchronisation, time_us });
        }
    }
    Ok(functions)
}

fn read_cycles(list: &List) -> BTreeMap<u32, String> {
    let g80s = [
        p::G80_PROGRAM,
        p::G81_PROGRAM,
        p::G82_PROGRAM,
        p::G83_PROGRAM,
        p::G84_PROGRAM,
        p::G85_PROGRAM,
        p::G86_PROGRAM,
        p::G87_PROGRAM,
        p::G88_PROGRAM,
        p::G89_PROGRAM,
    ];
    let g80s = (80..)
        .zip(g80s)
        .filter(|(_, file)| list.is_set(file, &[]))
        .map(|(g, file)| (g, list.text_at(file, &[])));
    let g800s = list.indices(p::G800_PROGRAM).into_iter().filter(|at| at[0] < 40);
    let g800s = g800s.map(|at| (800 + at[0] as u32, list.text_at(p::G800_PROGRAM, &at)));
    g80s.chain(g800s).filter(|(_, file)| !file.is_empty()).collect()
}

/// Rewrites `kinematik[id].param[k]` as an entry of the first step, behind those of the new form.
fn adopt_old_kinematics(list: &mut List) {
    const FIRST_FREE: usize = 1000;
    let split = |key: &str| {
        let (id, rest) = key.strip_prefix("kinematik[")?.split_once(']')?;
        Some((id.parse::<u16>().ok()?, rest.to_owned()))
    };
    let keys: Vec<String> = list.keys().map(str::to_owned).collect();
    for key in keys {
        let Some((id, rest)) = split(&key) else { continue };
        let index = FIRST_FREE + usize::from(id);
        list.rename(&key, format!("kin_step[0].trafo[{index}]{rest}"));
        list.set_implied(p::TRAFO_ID.key_at(&[0, index]), id.to_string());
    }
}

fn read_kinematics(list: &List) -> Result<Vec<KinematicConfig>> {
    let mut kinematics = Vec::new();
    for at in list.indices(p::TRAFO_ID) {
        if at[0] > 1 {
            return Err(list.error(p::TRAFO_ID, &at, "names a third step; there are steps 0 and 1"));
        }
        let (id, kind) =
            (list.number_at(p::TRAFO_ID, &at)? as u32, list.number_at(p::TRAFO_TYPE, &at)? as u32);
        let mut values = [0.0; PARAMETER_COUNT];
        for (k, value) in values.iter_mut().enumerate() {
            *value = list.number_at(p::TRAFO_VALUE, &[at[0], at[1], k])?;
        }
        kinematics.push(KinematicConfig { step: at[0], id, kind: if kind == 0 { id } else { kind }, values });
    }
    Ok(kinematics)
}
