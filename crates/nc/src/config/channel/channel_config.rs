//! All parameters of one channel, and the order in which they are read.

use std::collections::{BTreeMap, BTreeSet};

use super::axes::{ChannelAxis, marks_feed_axis};
use super::kinematics::{TransformationConfig, adopt_old_form};
use super::motion::{ArcTolerance, ChannelManualConfig, MeasuringConfig, RapidOverrideMode};
use super::program_start::{JobKinds, read_start_functions};
use super::subprograms::SubprogramFiles;
use super::technology::TechnologyConfig;
use super::vector_limits::VectorLimitConfig;
use crate::config::axis::AccelerationProfile;
use crate::config::error::Result;
use crate::config::folders::ProgramFolders;
use crate::config::list::ParameterList;
use crate::config::offsets::ZeroOffsets;
use crate::config::parameters::channel;
use crate::config::tools::Tool;
use crate::config::variables::ExternalVariable;

/// The value of `override_weight_prog_feed` (P-CHAN-00066) with which the override scales F itself.
const OVERRIDE_ON_PROGRAMMED_FEED: f64 = 1.0;

/// Two paths have three axes each.
const TWO_PATH_AXIS_COUNT: usize = 6;

/// The value of `prog_start.feedrate_factor` (P-CHAN-00108) with which F counts in mm/min.
const FEED_FACTOR_FOR_MM_PER_MIN: f64 = 100.0;

/// A smaller feed factor counts as this one, or the unit of F could become infinite.
const LEAST_FEED_FACTOR: f64 = 1e-6;

/// The parameters of one channel, with its zero offsets, tools and variables.
#[derive(Clone, Debug, Default)]
pub struct ChannelConfig {
    /// The channel's number, from 1.
    pub number: usize,
    /// The name that `head.channel_name_r` shows. `channel_name` (P-CHAN-00174).
    pub name: String,
    /// What `head.channel_type` shows. `channel_type` (P-CHAN-00175).
    pub channel_type: u32,
    /// What `head.customer_val_r[0]` shows. `customer.val[0]` (P-CHAN-00280).
    pub customer_value: u32,
    /// Slot by slot, as many as `gruppe[0].achs_anzahl` (P-CHAN-00003) gives.
    pub axes: Vec<ChannelAxis>,
    /// Blocks have a global part and two paths, on the slots 0 to 2 and 3 to 5.
    /// `multi_path_configuration` (P-CHAN-00261).
    pub two_paths: bool,
    /// The list marks some axis with `gruppe[0].achse[i].default_feed_axis` (P-CHAN-00011).
    pub has_listed_feed_axes: bool,

    /// The G functions that each program starts with, of which later ones win: G70 or G71 by
    /// `mass_einh` (P-CHAN-00054), and then `prog_start.g_gruppe[i].nr` (P-CHAN-00063).
    pub start_functions: Vec<u32>,
    /// A program starts with the settings that the last one ended with. `no_init_prog_start`
    /// (P-CHAN-00347).
    pub keeps_settings: bool,
    /// The feed that each program starts with in mm/min, or 0 for none. `prog_start.feedrate`
    /// (P-CHAN-00099).
    pub start_feed: f64,
    /// The mm/min for each unit of F, from `prog_start.feedrate_factor` (P-CHAN-00108).
    pub feed_unit: f64,
    /// Which of an axis's accelerations apply. `prog_start.slope.profile` (P-CHAN-00071).
    pub profile: AccelerationProfile,
    /// The defaults and the unit of `#VECTOR LIMIT`.
    pub vector_limits: VectorLimitConfig,
    /// G90 and G91 may share a block. `multi_dimension_in_block` (P-CHAN-00116).
    pub mixed_dimensions: bool,
    /// Under G90 a modulo axis goes the shorter distance, and a sign does not give its direction.
    /// `enable_mod_axis_always_shortest_way` (P-CHAN-00346).
    pub modulo_shortest_distance: bool,
    /// Each G00 ends as with G60. `exact_stop_after_g00` (P-CHAN-00235).
    pub exact_stop_after_rapid: bool,
    /// I, J and K stay in force for later arcs. `modal_i_j_k_for_circle` (P-CHAN-00159).
    pub modal_centre: bool,
    /// The angles of a `#CS` are composed in a way that hlisim does not model.
    /// `coordinate_system.rotation_sequence` (P-CHAN-00394) or `coordinate_system.rotation_mode_fixed`
    /// (P-CHAN-00393) is not 0.
    pub other_rotation_order: bool,
    /// How far G165 may move an arc's centre. `mittelpkt_diff` (P-CHAN-00059) and `mittelpkt_faktor`
    /// (P-CHAN-00060).
    pub centre_tolerance: ArcTolerance,
    /// How far start and end radius may differ under G164. `max_radius_diff_circle` (P-CHAN-00171) and
    /// `max_proz_radius_diff_circle` (P-CHAN-00172).
    pub radius_tolerance: ArcTolerance,

    /// The highest feed override, where 1 is 100 %. `max_vb_override` (P-CHAN-00056).
    pub override_max: f64,
    /// The override that G00 obeys. `g00_override_mode` (P-CHAN-00181).
    pub rapid_override_mode: RapidOverrideMode,
    /// The override scales F even where that is more than the axes can do, and not the speed that they
    /// can do. `override_weight_prog_feed` (P-CHAN-00066).
    pub override_scales_programmed_feed: bool,
    /// A dwell runs at the feed override. `feed_override_weight_dwell_time` (P-CHAN-00353).
    pub override_scales_dwell: bool,
    /// The control unit `feedhold` brakes as hard as `e_feedhold`. `use_drive_curr_limit` (P-CHAN-00097).
    pub hard_feedhold: bool,
    /// `#STOP REVERSIBLE` stops only if it says so itself. `forward_backward.disable_stop_1st_forward`
    /// (P-CHAN-00309).
    pub passes_stop_marks: bool,
    /// The M, H and T functions.
    pub technology: TechnologyConfig,

    /// P parameters outlive their program. `p_param_haltend` (P-CHAN-00067).
    pub keeps_parameters: bool,
    /// A call leaves `V.G.BLOCK_NR` as it is. `remain_block_number_sub_prog_call` (P-CHAN-00150).
    pub keeps_block_number: bool,
    /// The G and F words of a cycle stay in force after it. `cycle_changes_modal` (P-CHAN-00210).
    pub cycles_change_modes: bool,
    /// G70 applies to the lengths of `#CONTOUR MODE`. `contouring_consider_inch` (P-CHAN-00439).
    pub contour_in_inch: bool,
    /// The name and the NC text of each predefined macro. `makro_def[i].symbol` (P-CHAN-00085) and
    /// `makro_def[i].nc_code` (P-CHAN-00062).
    pub macros: Vec<(String, String)>,
    /// The subprograms that run at a program's start and end, for M06 and for cycles.
    pub subprograms: SubprogramFiles,
    /// Where the start program runs. `start_init_prog_file_mode` (P-CHAN-00260).
    pub start_program_jobs: JobKinds,
    /// Where the final program runs. `final_prog_file_mode` (P-CHAN-00433).
    pub final_program_jobs: JobKinds,

    /// How measuring moves behave.
    pub measuring: MeasuringConfig,
    /// What bounds manual motion.
    pub manual: ChannelManualConfig,
    /// G98 and G99 cannot move a software limit beyond its value in the axis list.
    /// `range_check_prog_soft_limits` (P-CHAN-00498).
    pub limits_only_narrow: bool,
    /// The software limits are shown in program coordinates. `display_pcs_limits` (P-CHAN-00489).
    pub displays_pcs_limits: bool,
    /// Displayed positions and limits follow mirroring. `mirror_display_positions` (P-CHAN-00434).
    pub mirror_display: bool,
    /// The kinematics for `#TRAFO`.
    pub transformation: TransformationConfig,

    /// Where programs are looked for.
    pub folders: ProgramFolders,
    /// The list that `nullp_data[i]` (P-STUP-00011) names.
    pub offsets: ZeroOffsets,
    /// The list that `werkz_data[i]` (P-STUP-00010) names, by D numbers.
    pub tools: BTreeMap<u32, Tool>,
    /// The records that the same list has without `wz[i].gueltig` (P-TOOL-00005) at 1.
    pub disabled_tools: BTreeSet<u32>,
    /// The list that `ve_var[i]` (P-STUP-00146) names.
    pub variables: Vec<ExternalVariable>,
}

impl ChannelConfig {
    /// The slot of the axis with this name, in any letter case.
    pub fn axis_named(&self, name: &str) -> Option<usize> {
        self.axes.iter().position(|axis| axis.name.eq_ignore_ascii_case(name))
    }

    /// The slot of the axis with this logical number.
    pub fn axis_numbered(&self, number: u16) -> Option<usize> {
        self.axes.iter().position(|axis| axis.config.number == number)
    }

    /// The name of the axis in `slot`. A main axis that the channel lacks is called `-`.
    pub fn axis_name(&self, slot: usize) -> &str {
        self.axes.get(slot).map_or("-", |axis| &axis.name)
    }

    /// Reads a channel list. What needs other lists stays empty: folders, offsets, tools and variables.
    pub(crate) fn read(list: &mut ParameterList, number: usize, axes: Vec<ChannelAxis>) -> Result<Self> {
        adopt_old_form(list);
        check_channel_id(list, number)?;

        let start_functions = read_start_functions(list)?;
        let two_paths = read_two_paths(list, axes.len())?;
        let feed_unit = read_feed_unit(list)?;
        let has_listed_feed_axes = marks_feed_axis(list, axes.len())?;

        Ok(Self {
            number,
            name: list.text(channel::NAME),
            channel_type: list.number(channel::TYPE)? as u32,
            customer_value: list.number_at(channel::CUSTOMER_VALUE, &[0])? as u32,
            axes,
            two_paths,
            has_listed_feed_axes,

            start_functions,
            keeps_settings: list.flag(channel::KEEP_SETTINGS)?,
            start_feed: list.number(channel::START_FEED)?,
            feed_unit,
            profile: match list.number(channel::PROFILE)? as u8 {
                0 => AccelerationProfile::Step,
                _ => AccelerationProfile::Smooth,
            },
            vector_limits: VectorLimitConfig::read(list)?,
            mixed_dimensions: list.flag(channel::MIXED_DIMENSIONS)?,
            modulo_shortest_distance: list.flag(channel::SHORTEST_DISTANCE)?,
            exact_stop_after_rapid: list.flag(channel::EXACT_STOP_AFTER_RAPID)?,
            modal_centre: list.flag(channel::MODAL_CENTRE)?,
            other_rotation_order: has_other_rotation_order(list)?,
            centre_tolerance: ArcTolerance::read(list, channel::CENTRE_SHIFT, channel::CENTRE_SHARE)?,
            radius_tolerance: ArcTolerance::read(list, channel::RADIUS_DIFFERENCE, channel::RADIUS_SHARE)?,

            override_max: list.number(channel::OVERRIDE_MAX)?,
            rapid_override_mode: RapidOverrideMode::read(list)?,
            override_scales_programmed_feed: list.number(channel::OVERRIDE_BASE)?
                == OVERRIDE_ON_PROGRAMMED_FEED,
            override_scales_dwell: list.flag(channel::OVERRIDE_SCALES_DWELL)?,
            hard_feedhold: list.flag(channel::HARD_FEEDHOLD)?,
            passes_stop_marks: list.flag(channel::PASS_STOP_MARKS)?,
            technology: TechnologyConfig::read(list)?,

            keeps_parameters: list.flag(channel::KEEP_PARAMETERS)?,
            keeps_block_number: list.flag(channel::KEEP_BLOCK_NUMBER)?,
            cycles_change_modes: list.flag(channel::CYCLES_CHANGE_MODES)?,
            contour_in_inch: list.flag(channel::CONTOUR_IN_INCH)?,
            macros: read_macros(list),
            subprograms: SubprogramFiles::read(list),
            start_program_jobs: JobKinds::read(list, channel::START_PROGRAM_JOBS)?,
            final_program_jobs: JobKinds::read(list, channel::FINAL_PROGRAM_JOBS)?,

            measuring: MeasuringConfig::read(list)?,
            manual: ChannelManualConfig::read(list)?,
            limits_only_narrow: list.flag(channel::LIMITS_ONLY_NARROW)?,
            displays_pcs_limits: list.flag(channel::PCS_LIMITS)?,
            mirror_display: list.flag(channel::MIRROR_DISPLAY)?,
            transformation: TransformationConfig::read(list)?,

            ..Self::default()
        })
    }
}

/// Notes a caveat if the list gives the channel at position `number` another number.
fn check_channel_id(list: &ParameterList, number: usize) -> Result<()> {
    let id = list.number(channel::ID)? as usize;
    if id != 0 && id != number {
        let reason = "Messages and CNC objects number the channels in the order of the start-up list.";
        list.note_difference(channel::ID, &[], "0", reason);
    }
    Ok(())
}

/// Whether the channel has two paths, which is refused if it has too few axes for them.
fn read_two_paths(list: &ParameterList, axis_count: usize) -> Result<bool> {
    let two_paths = list.flag(channel::TWO_PATHS)?;
    if two_paths && axis_count < TWO_PATH_AXIS_COUNT {
        let cause = format!("needs six axes, and the channel has {axis_count}");
        return Err(list.error(channel::TWO_PATHS, &[], cause));
    }
    Ok(two_paths)
}

/// The mm/min for each unit of F. A factor that is not positive counts as the default.
fn read_feed_unit(list: &ParameterList) -> Result<f64> {
    let factor = list.number(channel::FEED_FACTOR)?;
    if factor <= 0.0 {
        return Ok(1.0);
    }
    Ok(FEED_FACTOR_FOR_MM_PER_MIN / factor.max(LEAST_FEED_FACTOR))
}

fn has_other_rotation_order(list: &ParameterList) -> Result<bool> {
    let other_sequence = list.flag(channel::ROTATION_SEQUENCE)?;
    let about_fixed_axes = list.flag(channel::ROTATION_FIXED)?;
    Ok(other_sequence || about_fixed_axes)
}

/// The name and the text of each macro.
fn read_macros(list: &ParameterList) -> Vec<(String, String)> {
    let mut macros = Vec::new();
    for indices in list.indices(channel::MACRO_NAME) {
        let name = list.text_at(channel::MACRO_NAME, &indices);
        let text = list.text_at(channel::MACRO_TEXT, &indices);
        macros.push((name, text));
    }
    macros
}
