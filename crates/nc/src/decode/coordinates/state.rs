//! Puts the chain, the tool and the kinematics together into the transformations in force.

use std::sync::Arc;

use glam::DVec3;

use super::chain::FrameChain;
use super::kinematics::KinematicSelection;
use super::position::DecoderPosition;
use super::tool_write::ToolWrites;
use super::tools::{NO_TOOL, ToolTable};
use crate::config::ChannelConfig;
use crate::decode::action::Action;
use crate::decode::modes::ModalState;
use crate::decode::output::Output;
use crate::decode::units::coordinate_overflow;
use crate::geometry::{Axes, COORDINATE_LIMIT};
use crate::kinematics::{ActiveTransforms, Frame, KinematicChain};
use crate::message::{NcResult, refuse};

/// The slot of the third main axis, which is the normal of G17.
const THIRD_MAIN_AXIS: usize = 2;

/// All that lies between a programmed point and the axes.
///
/// A change to `chain`, `tools` or `kinematics` takes effect at the next [`Self::update`].
#[derive(Debug)]
pub struct Coordinates {
    config: Arc<ChannelConfig>,
    chain: FrameChain,
    tools: ToolTable,
    tool_writes: ToolWrites,
    kinematics: KinematicSelection,
    position: DecoderPosition,
}

impl Coordinates {
    pub fn new(config: Arc<ChannelConfig>) -> Self {
        Self {
            chain: FrameChain::new(&config),
            tools: ToolTable::new(&config),
            tool_writes: ToolWrites::default(),
            kinematics: KinematicSelection::new(&config),
            position: DecoderPosition::new(config.axes.len()),
            config,
        }
    }

    /// The offsets, mirroring, rotation and coordinate systems.
    #[inline]
    pub fn chain(&self) -> &FrameChain {
        &self.chain
    }

    #[inline]
    pub fn chain_mut(&mut self) -> &mut FrameChain {
        &mut self.chain
    }

    #[inline]
    pub fn tools(&self) -> &ToolTable {
        &self.tools
    }

    /// For writing tool data. Only [`Self::select_tool`] changes which tool is active.
    #[inline]
    pub fn tools_mut(&mut self) -> &mut ToolTable {
        &mut self.tools
    }

    #[inline]
    pub fn kinematics(&self) -> &KinematicSelection {
        &self.kinematics
    }

    #[inline]
    pub fn kinematics_mut(&mut self) -> &mut KinematicSelection {
        &mut self.kinematics
    }

    /// Where the last decoded block ends.
    #[inline]
    pub fn position(&self) -> &DecoderPosition {
        &self.position
    }

    /// For moving the position. Only [`Self::update`] changes its transformations.
    #[inline]
    pub fn position_mut(&mut self) -> &mut DecoderPosition {
        &mut self.position
    }

    /// Starts at `on_axes` with the default zero offsets and no tool.
    pub fn start_program(&mut self, on_axes: &Axes) {
        self.chain.start_program(self.config.offsets.default_group);
        self.tools.deselect();
        self.start_with_last_settings(on_axes);
    }

    /// Starts at `on_axes` with the offsets, coordinate systems and tool of the last program.
    pub fn start_with_last_settings(&mut self, on_axes: &Axes) {
        // `auto_enable_kin_trafo` (P-CHAN-00151) starts each program as under `#TRAFO ON`.
        if self.config.transformation.on_at_start {
            self.kinematics.switch_on();
        }
        self.tool_writes = ToolWrites::default();
        self.position.start_program(on_axes);
    }

    /// Switches off what does not outlast the regular end of a program.
    pub fn end_program(&mut self) {
        // With `no_init_prog_start` (P-CHAN-00347), the next program goes on in the same coordinates.
        if !self.config.keeps_settings {
            self.chain.end_program();
        }
        // `auto_disable_kin_trafo` (P-CHAN-00152) ends each program as with `#TRAFO OFF`.
        if self.config.transformation.off_at_end {
            self.kinematics.switch_off();
        }
    }

    /// Notes a write to the V.G variable `name`, and refuses one that the block may not repeat.
    pub fn note_write(&mut self, name: &str, output: &Output<'_>) -> NcResult {
        self.tool_writes.note(name, output.origin())
    }

    /// The D word. Selects the tool, and the kinematic that its record names.
    pub fn select_tool(&mut self, number: u32, output: &mut Output<'_>) -> NcResult {
        self.tool_writes.check_d_word(output.origin())?;
        if number != NO_TOOL && self.config.technology.external_tools {
            output.notice("P-CHAN-00016", "asks the PLC for tools; hlisim takes them from the tool list");
        }

        let tool = self.tools.look_up(number, &self.config)?;
        self.kinematics.select_for_tool(number, &tool)?;
        self.tools.activate(number, tool);
        self.chain.note_tool_selection();
        Ok(())
    }

    /// Works the transformations out anew, and tells the machine if they have changed.
    pub fn update(&mut self, modes: &ModalState, output: &mut Output<'_>) -> NcResult {
        let kinematic_chain = self.kinematic_chain(modes.plane.axes().normal)?;
        let outer = self.chain.outer_frame(&kinematic_chain.offset);
        let frame = self.chain.with_mirroring_and_rotation(outer);
        let transforms = ActiveTransforms {
            // The display takes mirroring into account only with `mirror_display_positions` (P-CHAN-00434).
            display: if self.config.mirror_display { self.chain.with_mirroring(outer) } else { outer },
            jog: outer.main.matrix3,
            has_coordinate_system: !self.chain.is_suspended() && self.chain.system_count() > 0,
            kinematic_chain,
        };

        let changes_under_compensation =
            modes.beside_contour && kinematic_chain != *self.position.kinematic_chain();
        if !self.position.change_transformations(&frame, &transforms) {
            return Ok(());
        }

        if changes_under_compensation {
            refuse!(
                NOT_MODELLED,
                "hlisim does not model a change of tool length or offsets under G41 or G42"
            );
        }
        for (slot, &shift) in transforms.display.shift.iter().enumerate() {
            if shift.abs() > COORDINATE_LIMIT {
                return Err(coordinate_overflow(&self.config, slot, shift));
            }
        }

        output.action(Action::Transforms(Box::new(transforms)));
        Ok(())
    }

    /// What lies between the tool tip and the axes. `normal` is the slot of the plane's normal.
    fn kinematic_chain(&self, normal: usize) -> NcResult<KinematicChain> {
        let tool = self.tools.active();
        let mut kinematic_chain = KinematicChain::identity(self.config.axes.len());

        // A tool's offsets (P-TOOL-00006) lead from the axes to its tip, and those of the chain lead back
        // (HLI manual 2.3.3.2).
        kinematic_chain.offset = kinematic_chain.offset.plus(-1.0, &tool.offset);
        if !self.chain.is_suspended() {
            kinematic_chain.steps = self.kinematics.active_steps(tool, &self.config)?;
        }

        // A kinematic on step 0 knows where the tool points, so it carries the length itself.
        if kinematic_chain.steps[0].is_some() {
            kinematic_chain.tool_length = tool.length;
            kinematic_chain.offset.set_main_axes(DVec3::ZERO);
            return Ok(kinematic_chain);
        }

        // Otherwise the tool points along the normal, and turns with the coordinate systems unless
        // `wz[i].tool_fixed` (P-TOOL-00010) fixes it. With P-CHAN-00420 it ignores the plane.
        let length_slot = if self.config.technology.tool_length_stays { THIRD_MAIN_AXIS } else { normal };
        if tool.direction.is_none() && length_slot < self.config.axes.len() {
            kinematic_chain.offset[length_slot] += tool.length;
        }
        if !tool.fixed && !self.chain.is_suspended() {
            let turned = self.chain.orientation() * kinematic_chain.offset.main_axes();
            kinematic_chain.offset.set_main_axes(turned);
        }

        // A direction of the tool's own (P-TOOL-00146) is in machine coordinates, so nothing turns it.
        if let Some(direction) = tool.direction {
            let tip_to_mount = -tool.length * direction;
            kinematic_chain.offset.set_main_axes(kinematic_chain.offset.main_axes() + tip_to_mount);
        }
        Ok(kinematic_chain)
    }

    /// A position of the tool tip as `V.A.PROG` and `V.A.MEAS.PCS.VALUE` give it: in the active coordinate
    /// system without its offsets. Mirroring and `#ROTATION` are not undone.
    pub fn without_offsets(&self, tool_tip: &Axes) -> Axes {
        self.outer_frame().in_program(tool_tip)
    }

    /// A point as `V.A.ABS` and `V.A.MESS` give it: in the active coordinate system, with that system's
    /// offsets included, and with the tool unless a kinematic is active (measurement manual, 5).
    pub fn with_offsets(&self, on_axes: &Axes) -> Axes {
        let kinematic_chain = self.position.kinematic_chain();
        let has_kinematic = kinematic_chain.transformed_axes() != 0;
        if self.chain.is_suspended() || (self.chain.system_count() == 0 && !has_kinematic) {
            return *on_axes;
        }

        let point = if has_kinematic { kinematic_chain.tcp_of_axes(on_axes) } else { *on_axes };
        self.outer_frame().in_program(&point).plus(1.0, &self.chain.innermost_shift())
    }

    fn outer_frame(&self) -> Frame {
        self.chain.outer_frame(&self.position.kinematic_chain().offset)
    }
}
