//! Runs a block of words. Whatever their order in the text, they take effect in this order:
//!
//! 1. Modal G functions, then the tool.
//! 2. G00 to G03, G90, G91, R and F.
//! 3. The M, H and T functions that go to the PLC before the motion.
//! 4. The axis words.
//! 5. The M, H and T functions that go to the PLC after the motion.
//! 6. M00 and M01.
//! 7. A call, a return, or the end of the program. A jump takes effect when a call has returned.

use super::Interpreter;
use crate::decode::action::{Action, ManualOffsets};
use crate::decode::block::block_exit::BlockExit;
use crate::decode::block::g_functions::{AxisUse, GFunction, GGroup, GWord};
use crate::decode::block::m_functions::MFunction;
use crate::decode::block::modal_block::ModalBlock;
use crate::decode::block::mode_changes::{
    apply_g_word, apply_path_words, notice_unit_code_in_header, sort_by_effect,
};
use crate::decode::block::techno::TechnoSchedule;
use crate::decode::block::words::NcBlock;
use crate::decode::coordinates::shifts;
use crate::decode::modes::LastMove;
use crate::decode::motion::axis_functions;
use crate::decode::motion::builder::{MoveKind, MovePurpose};
use crate::decode::motion::limits::TravelEnd;
use crate::decode::motion::measuring::make_measuring_move;
use crate::decode::motion::reach::check_reach;
use crate::decode::motion::target::add_tool_compensating_words;
use crate::decode::output::{Output, Progress};
use crate::decode::reader::program_reader::ProgramReader;
use crate::decode::settings::file_names::ImplicitCall;
use crate::decode::settings::functions::remark_on_start_function;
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

        if block.is_plain_motion() && block.call.is_none() {
            apply_path_words(block, &mut self.modes, &self.config)?;
            return self.move_or_draw(block, output);
        }

        let exit = BlockExit::take_from(block, self.settings.files(), &self.config)?;
        self.run_block_with_functions(block, output)?;

        match self.settings.files().get(ImplicitCall::D, &self.config) {
            Some(file) if block.d_number.is_some() => {
                self.leave_through_file(file.to_owned(), exit, reader, output)
            }
            _ => self.leave_block(exit, reader, output),
        }
    }

    /// Runs steps 1 to 6 at the top of this file.
    fn run_block_with_functions(&mut self, block: &mut NcBlock, output: &mut Output<'_>) -> NcResult {
        notice_unit_code_in_header(block, &self.modes, output);

        sort_by_effect(&mut block.g_words);
        for &word in &block.g_words {
            if let Some(area) = &self.open_area {
                area.check_g_word(word, self.modes.plane)?;
            }
            apply_g_word(word, block, &mut self.modes, self.coordinates.chain_mut(), &self.config, output)?;
            self.settings.apply_g_word(word, ModalBlock::new(block, &self.modes, &self.config), output)?;
        }
        self.apply_tool_and_offsets(block, output)?;
        apply_path_words(block, &mut self.modes, &self.config)?;

        let mut schedule =
            TechnoSchedule::new(&block.techno_words, self.settings.files(), &self.config, output)?;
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

        if block.has_m_function(MFunction::Stop) {
            output.action(Action::Halt { optional: false });
        } else if block.has_m_function(MFunction::OptionalStop) {
            output.action(Action::Halt { optional: true });
        }
        Ok(())
    }

    /// Applies T and D, and works out the transformations that they and the G functions lead to.
    fn apply_tool_and_offsets(&mut self, block: &mut NcBlock, output: &mut Output<'_>) -> NcResult {
        if let Some(t_number) = block.t_number() {
            self.modes.t_number = t_number;
            // With `einrechnen_mit_t` (P-CHAN-00014), T stands for a D word too.
            if self.config.technology.t_selects_d && block.d_number.replace(t_number).is_some() {
                refuse!(D_TWICE, "T selects the tool record too (P-CHAN-00014), so the block takes no D");
            }
        }

        let Some(d_number) = block.d_number else {
            return self.coordinates.update(&self.modes, output);
        };
        if self.config.technology.flushes_before_d && !self.modes.beside_contour {
            output.action(Action::ComeToRest);
        }

        // `move_tool_offsets_directly` (P-CHAN-00100) has no effect under `#TRAFO ON`.
        let moves_at_once =
            self.config.technology.tool_moves_at_once && !self.coordinates.kinematics().is_active();
        if moves_at_once && let Some(word) = block.g_word_of(GGroup::AxisUse) {
            refuse!(D_WITHOUT_TARGET, "D moves the axes (P-CHAN-00100), which G{:02} prevents", word.number);
        }

        let before = *self.coordinates.position().programmed();
        self.coordinates.select_tool(d_number, output)?;
        self.coordinates.update(&self.modes, output)?;

        if moves_at_once {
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
        self.modes.beside_contour = self.modes.tool_side.is_some();
        self.modes.last_move =
            if words.has(GFunction::ContouringOnce) { LastMove::ContouredOnce } else { LastMove::Other };
        self.settings.apply_to_move(motion, words, output);

        match purpose {
            MovePurpose::Ordinary => output.motion(motion),
            MovePurpose::Measuring => {
                let block = ModalBlock::new(words, &self.modes, &self.config);
                let coupled_axes = self.coordinates.position().coupled_axes();
                let measured_axes = make_measuring_move(motion, block, coupled_axes, output)?;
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
        warn_of_missing_axes(axis_use, words, output);

        match axis_use {
            AxisUse::Dwell => axis_functions::dwell_by_words(block, output),
            AxisUse::Home => axis_functions::home(block, output),
            AxisUse::Measure => {
                self.settings.hsc().check_measuring(output.origin())?;
                shifts::check_no_measured_offset(block, self.coordinates.chain())?;
                self.run_move(words, MovePurpose::Measuring, output)
            }
            AxisUse::NegativeLimit => self.limits.set(TravelEnd::Negative, block, &self.coordinates, output),
            AxisUse::PositiveLimit => self.limits.set(TravelEnd::Positive, block, &self.coordinates, output),
            AxisUse::Manual => axis_functions::manual_mode(block, output),
            AxisUse::SuperimposeOn => {
                axis_functions::begin_superimposing(block.named_axes(), &mut self.modes, output)
            }
            AxisUse::SuperimposeOff => {
                axis_functions::end_superimposing(block.named_axes(), &self.config, &mut self.modes, output);
                Ok(())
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
                shifts::remove_measured_offsets(block, self.coordinates.chain_mut())?;
                self.coordinates.update(&self.modes, output)
            }
            AxisUse::MirrorAxes => {
                shifts::mirror_axes(block, self.coordinates.chain_mut())?;
                self.coordinates.update(&self.modes, output)
            }
            // `ProgramSettings` has taken the words, along with the G function.
            AxisUse::Tuning => Ok(()),
        }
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
                Some(GFunction::AxisUse(_)) | None => refuse!(
                    NOT_MODELLED,
                    "P-CHAN-00063 starts programs with G{number}, which hlisim does not model"
                ),
                Some(GFunction::Tuning) => remark_on_start_function(number, output),
                Some(function) => {
                    let word = GWord { number, function, value: None };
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

/// Warns of a function that only acts on the axes that it names, if it names none.
fn warn_of_missing_axes(axis_use: AxisUse, words: &NcBlock, output: &mut Output<'_>) {
    let needs_axes = matches!(
        axis_use,
        AxisUse::Shift | AxisUse::NegativeLimit | AxisUse::PositiveLimit | AxisUse::AddMeasuredOffset
    );

    if needs_axes
        && words.axes.named() == 0
        && let Some(word) = words.g_word_of(GGroup::AxisUse)
    {
        let warning = message!(G_WITHOUT_AXIS, "G{} has no effect without an axis word", word.number);
        output.warn(warning.values([MessageValue::Count(word.number)]));
    }
}
