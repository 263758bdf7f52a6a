//! Runs a block of words. Whatever their order in the text, they take effect in this order:
//!
//! 1. Modal G functions, then the tool.
//! 2. G00 to G03, G90, G91, R and F.
//! 3. The M, H and T functions that go to the PLC before the motion.
//! 4. The axis words.
//! 5. The M, H and T functions that go to the PLC after the motion.
//! 6. Stops, the end of the program, and returns.
//! 7. A call. A jump takes effect when that has returned.

use super::Interpreter;
use crate::decode::action::{Action, ManualOffsets};
use crate::decode::axis_mask::all_slots;
use crate::decode::block::g_functions::{AxisUse, GFunction, GGroup, GWord};
use crate::decode::block::m_functions::MFunction;
use crate::decode::block::modal_block::ModalBlock;
use crate::decode::block::mode_changes::{apply_g_word, apply_path_words};
use crate::decode::block::techno::TechnoSchedule;
use crate::decode::block::words::{CallScope, NcBlock, SubprogramCall};
use crate::decode::coordinates::shifts;
use crate::decode::motion::axis_functions;
use crate::decode::motion::builder::{MoveKind, MovePurpose};
use crate::decode::motion::limits::TravelEnd;
use crate::decode::motion::measuring::make_measuring_move;
use crate::decode::motion::reach::check_reach;
use crate::decode::motion::target::add_tool_compensating_words;
use crate::decode::output::{Output, Progress};
use crate::decode::reader::call_stack::ProgramRole;
use crate::decode::reader::program_reader::ProgramReader;
use crate::message::{MessageValue, NcResult, message, refuse};

impl Interpreter {
    /// Runs a block that the parser has read to its end.
    #[inline]
    pub fn run_block(
        &mut self,
        block: &mut NcBlock,
        reader: &mut ProgramReader,
        output: &mut Output<'_>,
    ) -> NcResult {
        // A jump only chooses this level's next line. It must do so before a call or a return
        // changes the level.
        if let Some(label) = &block.jump {
            reader.calls_mut().current_mut().jump(label, &mut self.work)?;
        }

        if block.is_plain_motion() {
            apply_path_words(block, &mut self.modes, &self.config)?;
            self.move_or_draw(block, output)?;
        } else {
            self.run_block_with_functions(block, reader, output)?;
            if output.progress() == Progress::Finished {
                return Ok(());
            }
        }

        if let Some(call) = block.call.take() {
            self.call(call, reader)?;
        }
        Ok(())
    }

    /// Runs all of a block but its call and its jump: steps 1 to 6 at the top of this file.
    fn run_block_with_functions(
        &mut self,
        block: &mut NcBlock,
        reader: &mut ProgramReader,
        output: &mut Output<'_>,
    ) -> NcResult {
        for &word in &block.g_words {
            if let Some(area) = &self.open_area {
                area.check_g_word(word, self.modes.plane)?;
            }
            apply_g_word(word, block, &mut self.modes, self.coordinates.chain_mut(), &self.config, output)?;
        }
        self.apply_tool_and_offsets(block, output)?;
        apply_path_words(block, &mut self.modes, &self.config)?;

        let mut schedule = TechnoSchedule::new(&block.techno_words, &self.config, output)?;
        let stops_decoder = schedule.stops_decoder() || self.waits_at_d_word(block);
        schedule.run_before_motion(output);
        match block.axis_use() {
            Some(axis_use) => self.run_axis_words(axis_use, block, output)?,
            None => self.move_or_draw(block, output)?,
        }
        schedule.run_after_motion(output);
        if stops_decoder && output.progress() != Progress::Waiting {
            self.wait_for_machine(ManualOffsets::Keep, "a function with FAW_SYNCH", output)?;
        }

        if let Some(cycle) = block.g_word_of(GGroup::Cycle) {
            self.turn_into_call(cycle, block)?;
        }
        self.run_m_functions(block, reader, output)
    }

    /// Applies T and D, and works out the transformations that they and the G functions lead to.
    fn apply_tool_and_offsets(&mut self, block: &mut NcBlock, output: &mut Output<'_>) -> NcResult {
        if let Some(t_number) = block.t_number() {
            self.modes.t_number = t_number;
            // With `einrechnen_mit_t` (P-CHAN-00014), a T word without a D word selects the tool data too.
            if self.config.technology.t_selects_d && block.d_number.is_none() {
                block.d_number = Some(t_number);
            }
        }

        let Some(d_number) = block.d_number else {
            return self.coordinates.update(&self.modes, output);
        };
        if self.config.technology.flushes_before_d && !self.modes.beside_contour {
            output.action(Action::ComeToRest);
        }

        let before = *self.coordinates.position().programmed();
        self.coordinates.select_tool(d_number, output)?;
        self.coordinates.update(&self.modes, output)?;

        if self.config.technology.tool_moves_at_once && block.axis_use().is_none() {
            let after = self.coordinates.position().programmed();
            add_tool_compensating_words(block, &before, after, &self.modes, &self.config);
        }
        Ok(())
    }

    /// Whether the decoder waits for the machine because of `flush.d_cmd` (P-CHAN-00271). It can only
    /// wait at a block's end, which is the same as before the D word if the block does not move.
    fn waits_at_d_word(&self, block: &NcBlock) -> bool {
        self.config.technology.flushes_before_d
            && block.d_number.is_some()
            && block.axes.named() == 0
            && !self.modes.is_compensating()
    }

    /// Runs axis words that are a target.
    #[inline]
    fn move_or_draw(&mut self, words: &NcBlock, output: &mut Output<'_>) -> NcResult {
        match &mut self.open_area {
            Some(area) => {
                area.add_block(ModalBlock::new(words, &self.modes, &self.config), self.coordinates.chain())
            }
            None => self.run_move(words, MovePurpose::Ordinary, output),
        }
    }

    /// Builds the block's move, checks it and hands it on.
    fn run_move(&mut self, words: &NcBlock, purpose: MovePurpose, output: &mut Output<'_>) -> NcResult {
        let block = ModalBlock::new(words, &self.modes, &self.config);
        let Some(kind) = MoveKind::of(block, purpose, output)? else { return Ok(()) };

        let motion = self.moves.build(kind, block, &mut self.coordinates)?;
        check_reach(
            &motion.curve,
            self.coordinates.position().kinematic_chain(),
            self.feedback.homed,
            &self.config,
        )?;
        if kind.is_in_plane(block) {
            self.modes.beside_contour = self.modes.tool_side.is_some();
        }

        match purpose {
            MovePurpose::Ordinary => output.motion(motion),
            MovePurpose::Measuring => {
                let block = ModalBlock::new(words, &self.modes, &self.config);
                let coupled_axes = self.coordinates.position().coupled_axes();
                let measured_axes = make_measuring_move(motion, block, coupled_axes, output.origin())?;
                self.measured.await_result(measured_axes, &motion.curve);
                output.motion(motion);
                // Only the machine knows where this move ends.
                output.synchronise(ManualOffsets::Keep);
            }
        }
        Ok(())
    }

    /// Runs a G function that gives the axis words a meaning of its own.
    fn run_axis_words(&mut self, axis_use: AxisUse, words: &NcBlock, output: &mut Output<'_>) -> NcResult {
        let block = ModalBlock::new(words, &self.modes, &self.config);
        let position = self.coordinates.position();

        match axis_use {
            AxisUse::Dwell => axis_functions::dwell_by_words(block, output),
            AxisUse::Home => axis_functions::home(block, output),
            AxisUse::Measure => self.run_move(words, MovePurpose::Measuring, output),
            AxisUse::NegativeLimit => self.limits.set(TravelEnd::Negative, block, position, output),
            AxisUse::PositiveLimit => self.limits.set(TravelEnd::Positive, block, position, output),
            AxisUse::Manual => axis_functions::manual_mode(block, output),
            AxisUse::SuperimposeOn => {
                axis_functions::begin_superimposing(block.named_axes(), &mut self.modes, output)
            }
            AxisUse::SuperimposeOff => {
                axis_functions::end_superimposing(block.named_axes(), &self.config, &mut self.modes, output)
            }
            AxisUse::Shift => {
                shifts::set_g92_offsets(block, self.coordinates.chain_mut())?;
                self.coordinates.update(&self.modes, output)
            }
            AxisUse::AddMeasuredOffset => {
                shifts::add_measured_offsets(block, &self.measured, self.coordinates.chain_mut())?;
                self.coordinates.update(&self.modes, output)
            }
            AxisUse::RemoveMeasuredOffset => {
                shifts::remove_measured_offsets(block, &self.measured, self.coordinates.chain_mut())?;
                self.coordinates.update(&self.modes, output)
            }
            AxisUse::MirrorAxes => {
                shifts::mirror_axes(block, self.coordinates.chain_mut())?;
                self.coordinates.update(&self.modes, output)
            }
            AxisUse::FeedforwardOn => {
                output.action(Action::Feedforward(block.named_or_all_axes()));
                Ok(())
            }
            AxisUse::WithoutEffect => Ok(()),
        }
    }

    /// Makes the G function of a `cycle` the block's call, of the file that the channel list names.
    fn turn_into_call(&self, cycle: GWord, block: &mut NcBlock) -> NcResult {
        let number = cycle.number;
        let Some(file) = self.config.subprograms.cycles.get(&number) else {
            let error =
                message!(G_UNKNOWN, "G{number} calls a cycle, and the channel list names no file for it");
            return Err(error.values([MessageValue::Count(number)]).into());
        };

        let arguments = std::mem::take(&mut block.cycle_arguments);
        block.call =
            Some(SubprogramCall { name: file.clone(), scope: CallScope::Global, arguments: Some(arguments) });
        Ok(())
    }

    /// Runs the M functions that act on the program itself. Those after an end do not count.
    fn run_m_functions(
        &mut self,
        block: &NcBlock,
        reader: &mut ProgramReader,
        output: &mut Output<'_>,
    ) -> NcResult {
        for function in block.techno_words.iter().filter_map(|word| word.m_function()) {
            match function {
                MFunction::Stop => output.action(Action::Halt { optional: false }),
                MFunction::OptionalStop => output.action(Action::Halt { optional: true }),
                MFunction::EndOfProgram => return self.end_program(reader, output),
                MFunction::EndOfSubprogram => return self.return_from_call(reader, output),
                MFunction::ToolChange if !self.config.subprograms.m6.is_empty() => {
                    self.call_file(&self.config.subprograms.m6.clone(), ProgramRole::Global, reader)?;
                }
                MFunction::ToolChange | MFunction::Spindle => {}
            }
        }
        Ok(())
    }

    /// Applies the G functions with which each program starts (P-CHAN-00063).
    pub(super) fn apply_start_functions(&mut self, output: &mut Output<'_>) -> NcResult {
        let empty_block = NcBlock::new(self.config.axes.len());

        for &number in &self.config.start_functions {
            match GFunction::of(number) {
                Some(GFunction::Interpolation(interpolation)) => {
                    for path in &mut self.modes.paths {
                        path.interpolation = interpolation;
                    }
                }
                Some(GFunction::Dimensioning(dimensioning)) => {
                    self.modes.dimensioning = dimensioning;
                    for path in &mut self.modes.paths {
                        path.dimensioning = dimensioning;
                    }
                }
                Some(GFunction::AxisUse(AxisUse::FeedforwardOn)) => {
                    output.action(Action::Feedforward(all_slots(self.config.axes.len())));
                }
                Some(GFunction::AxisUse(_)) | None => refuse!(
                    NOT_MODELLED,
                    "P-CHAN-00063 starts programs with G{number}, which hlisim does not model"
                ),
                Some(function) => {
                    let word = GWord { number, function };
                    apply_g_word(
                        word,
                        &empty_block,
                        &mut self.modes,
                        self.coordinates.chain_mut(),
                        &self.config,
                        output,
                    )?;
                }
            }
        }

        self.coordinates.update(&self.modes, output)
    }
}
