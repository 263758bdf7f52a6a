//! Holds the parts of a channel's state that programs change, and lends each step of a block the
//! parts that it needs. The rules themselves are in those parts.
//!
//! `blocks.rs` runs a block of words, `commands.rs` a `#` command, and `calls.rs` enters and leaves
//! programs.

mod blocks;
mod calls;
mod commands;

use std::sync::Arc;

use hlisim_hli::segment::Interface;

use super::action::ManualOffsets;
use super::area::definition::AreaDefinition;
use super::coordinates::left_over::{LeftOver, ToolInManualMode};
use super::coordinates::measured::MeasuredPositions;
use super::coordinates::state::Coordinates;
use super::coordinates::stored_systems::StoredSystems;
use super::expression::evaluator::Evaluator;
use super::feedback::{Feedback, SkipLevels};
use super::modes::ModalState;
use super::motion::builder::MoveBuilder;
use super::motion::limits::SoftwareLimits;
use super::output::Output;
use super::settings::state::ProgramSettings;
use super::variables::access::VariableAccess;
use super::variables::external::ExternalVariables;
use super::variables::macros::MacroTable;
use super::variables::store::VariableStore;
use super::variables::synchronous_reads::has_synchronous_read;
use super::variables::system::SystemState;
use super::work::WorkCounter;
use crate::config::ChannelConfig;
use crate::geometry::Axes;
use crate::message::NcResult;

/// Runs parsed blocks on the state of one channel.
pub struct Interpreter {
    config: Arc<ChannelConfig>,

    variables: VariableStore,
    externals: ExternalVariables,
    macros: MacroTable,

    modes: ModalState,
    settings: ProgramSettings,
    coordinates: Coordinates,
    stored_systems: StoredSystems,
    /// What the last job has left, from the announcement of mode 4 to its start.
    left_over: Option<LeftOver>,
    limits: SoftwareLimits,

    moves: MoveBuilder,
    /// While an area is being defined, blocks draw its outline instead of moving.
    open_area: Option<AreaDefinition>,

    /// The machine's last report.
    feedback: Feedback,
    /// The skip levels of the report with which the program started.
    skip_levels_at_start: u32,
    measured: MeasuredPositions,
    work: WorkCounter,
    /// The last program has ended regularly, and left its settings to the next (P-CHAN-00347).
    has_settings_to_keep: bool,
}

impl Interpreter {
    /// `interface` holds the V.E variables.
    pub fn new(config: Arc<ChannelConfig>, interface: Arc<Interface>) -> Self {
        let axis_count = config.axes.len();

        Self {
            variables: VariableStore::default(),
            externals: ExternalVariables::new(config.clone(), interface),
            macros: MacroTable::new(&config),
            modes: ModalState::new(&config),
            settings: ProgramSettings::default(),
            coordinates: Coordinates::new(config.clone()),
            stored_systems: StoredSystems::default(),
            left_over: None,
            limits: SoftwareLimits::new(&config),
            moves: MoveBuilder::new(axis_count),
            open_area: None,
            feedback: Feedback::at_rest(Axes::zero(axis_count), 0),
            skip_levels_at_start: 0,
            measured: MeasuredPositions::new(axis_count),
            work: WorkCounter::unlimited(),
            has_settings_to_keep: false,
            config,
        }
    }

    /// Notes that the next job is that of mode 4.
    pub fn announce_manual_mode(&mut self, rule: ToolInManualMode) {
        self.left_over = Some(LeftOver::of(&self.coordinates, &self.modes, rule));
    }

    /// Drops what does not outlast a program. [`Self::enter_main_program`] follows.
    pub fn prepare_for_program(&mut self, feedback: &Feedback) {
        if self.has_settings_to_keep {
            self.variables.drop_levels();
            self.settings.files_mut().clear();
            // Manual mode has ended with the last program.
            self.modes.superimposed = 0;
        } else {
            self.variables.start_program(&self.config);
            // The tool stays in the spindle, and `V.G.T_AKT` tells later programs which it is (manual on
            // external tool management).
            self.modes = ModalState { t_number: self.modes.t_number, ..ModalState::new(&self.config) };
            self.settings = ProgramSettings::default();
            self.limits = SoftwareLimits::new(&self.config);
        }

        self.externals.forget_queued_writes();
        self.open_area = None;
        self.feedback = *feedback;
        self.skip_levels_at_start = feedback.skip;
        self.stored_systems.start_program();
        self.measured.start_program();
        self.work.start_program();
    }

    /// Goes on from where the machine reports to be, after the decoder has waited for it.
    pub fn resume(&mut self, feedback: &Feedback) {
        self.externals.forget_queued_writes();
        self.measured.record(feedback.probed.as_ref(), &self.coordinates, &self.config);
        self.feedback = *feedback;
        self.coordinates.position_mut().set_from_axes(&feedback.setpoint);
    }

    /// A reset of the channel, which switches the kinematic transformation off and lets no settings last.
    pub fn reset(&mut self) {
        self.has_settings_to_keep = false;
        self.coordinates.kinematics_mut().switch_off();
    }

    #[inline]
    pub fn work(&mut self) -> &mut WorkCounter {
        &mut self.work
    }

    /// The skip levels in force.
    #[inline]
    pub(super) fn skip_levels(&self) -> SkipLevels {
        SkipLevels { at_start: self.skip_levels_at_start, current: self.feedback.skip }
    }

    /// An evaluator for the text of one block.
    #[inline]
    pub fn evaluator<'a>(&'a mut self, output: &'a mut Output<'_>) -> Evaluator<'a> {
        let system = SystemState {
            config: &self.config,
            modes: &self.modes,
            coordinates: &mut self.coordinates,
            limits: &self.limits,
            measured: &self.measured,
            feedback: &self.feedback,
            block_t_number: None,
        };
        let variables = VariableAccess::new(
            &mut self.variables,
            &mut self.externals,
            system,
            &mut self.work,
            output.reborrow(),
        );

        Evaluator::new(variables, &mut self.macros)
    }

    /// Starts to count the macros of a new block.
    #[inline]
    pub fn start_block(&mut self) {
        self.macros.start_block();
    }

    /// Whether `block` reads something for which the machine must have caught up.
    #[inline]
    pub fn needs_machine_state(&self, block: &str) -> bool {
        has_synchronous_read(block, &self.macros, &self.config)
    }

    /// Stops decoding until the machine has caught up and reported. `reason` is named in the error
    /// if that is not possible.
    pub fn wait_for_machine(
        &self,
        offsets: ManualOffsets,
        reason: &str,
        output: &mut Output<'_>,
    ) -> NcResult {
        self.modes.forbid_under_compensation(reason)?;
        output.synchronise(offsets);
        Ok(())
    }
}
