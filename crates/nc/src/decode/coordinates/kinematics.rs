//! Which kinematic transformations are selected (`#KIN ID`), and whether they are on (`#TRAFO`).
//!
//! There are two steps. Step 0 is next to the axes and carries the tool, and step 1 is next to
//! the machine coordinates.

use crate::config::{ChannelConfig, Tool};
use crate::kinematics::{KINEMATIC_TYPES, Kinematic};
use crate::message::{MessageValue, NcResult, refuse};

/// The ID that leaves a step without a kinematic.
pub const NO_KINEMATIC: u32 = 0;

/// The kinematic ID (P-CHAN-00262) of each of the two steps.
pub type KinematicIds = [u32; 2];

/// The state of `#KIN ID` and `#TRAFO`. It outlasts the program.
#[derive(Debug)]
pub struct KinematicSelection {
    ids: KinematicIds,
    active: bool,
}

impl KinematicSelection {
    /// The channel's default kinematics (P-CHAN-00032, P-CHAN-00264), switched off.
    pub fn new(config: &ChannelConfig) -> Self {
        Self { ids: config.transformation.default_ids, active: false }
    }

    /// The ID of step 0.
    pub fn first_id(&self) -> u32 {
        self.ids[0]
    }

    pub fn is_any_selected(&self) -> bool {
        self.ids != [NO_KINEMATIC; 2]
    }

    pub fn select(&mut self, ids: KinematicIds) {
        self.ids = ids;
    }

    /// Selects the kinematic that the record of tool `number` names for step 0, if it names one.
    pub(super) fn select_for_tool(&mut self, number: u32, tool: &Tool) -> NcResult {
        if tool.kinematic == NO_KINEMATIC || tool.kinematic == self.first_id() {
            return Ok(());
        }
        if self.active {
            refuse!(
                TOOL_KINEMATIC_WHILE_ACTIVE,
                [MessageValue::Count(self.first_id()), MessageValue::Count(tool.kinematic)],
                "tool {number} selects kinematic {} under #TRAFO ON",
                tool.kinematic
            );
        }

        self.ids[0] = tool.kinematic;
        Ok(())
    }

    pub fn is_active(&self) -> bool {
        self.active
    }

    pub fn switch_on(&mut self) {
        self.active = true;
    }

    pub fn switch_off(&mut self) {
        self.active = false;
    }

    /// The transformation of each step that is selected and on.
    pub fn active_steps(&self, tool: &Tool, config: &ChannelConfig) -> NcResult<[Option<Kinematic>; 2]> {
        let mut steps = [None; 2];

        for (step, id) in self.ids.into_iter().enumerate() {
            if self.active && id != NO_KINEMATIC {
                steps[step] = Some(build_step(step, id, tool, config)?);
            }
        }
        Ok(steps)
    }
}

/// The index in `config.kinematics` of the kinematic `id` of a step.
pub fn find_listed(step: usize, id: u32, config: &ChannelConfig) -> NcResult<usize> {
    match config.transformation.kinematics.iter().position(|listed| listed.step == step && listed.id == id) {
        Some(index) => Ok(index),
        None => refuse!(
            KINEMATIC_UNKNOWN,
            [MessageValue::Count(id)],
            "the channel list has no kinematic {id} for step {step}"
        ),
    }
}

/// The transformation of one step. On step 0, the tool adds its own values to the listed parameters.
fn build_step(step: usize, id: u32, tool: &Tool, config: &ChannelConfig) -> NcResult<Kinematic> {
    let listed = &config.transformation.kinematics[find_listed(step, id, config)?];
    let kind = listed.kinematic_type;

    let mut parameters = listed.values;
    for (parameter, of_tool) in parameters.iter_mut().zip(tool.kinematic_values) {
        *parameter += if step == 0 { of_tool } else { 0.0 };
    }

    let Some(kinematic) = Kinematic::new(kind, &parameters) else {
        refuse!(NOT_MODELLED, "hlisim does not model kinematic type {kind}; it has {KINEMATIC_TYPES:?}")
    };
    let needed_axes = kinematic.transformation().axis_count();
    if needed_axes > config.axes.len() {
        refuse!(
            TOO_FEW_AXES,
            [MessageValue::count(config.axes.len()), MessageValue::count(needed_axes)],
            "kinematic type {kind} needs {needed_axes} axes"
        );
    }
    Ok(kinematic)
}
