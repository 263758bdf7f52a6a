//! Entering and leaving programs: the start, calls, returns and the end.
//!
//! The call stack and the local variables each have one level for each running program. Only this
//! file adds and removes levels, and it does so on both together.

use std::sync::Arc;

use super::Interpreter;
use crate::decode::action::Action;
use crate::decode::block::block_exit::BlockExit;
use crate::decode::block::return_jump::{ReturnJump, ReturnLevel};
use crate::decode::block::words::{CallScope, SubprogramCall};
use crate::decode::caller_modes::CallerModes;
use crate::decode::output::{Output, Progress};
use crate::decode::reader::call_stack::ProgramRole;
use crate::decode::reader::program_reader::ProgramReader;
use crate::decode::text::source::ProgramSource;
use crate::message::{MessageValue, NcResult, message, refuse};

impl Interpreter {
    /// Enters the main program of `source`, and before it the start program (P-CHAN-00119).
    pub fn enter_main_program(
        &mut self,
        source: Arc<ProgramSource>,
        reader: &mut ProgramReader,
        output: &mut Output<'_>,
    ) -> NcResult {
        let left_over = self.left_over.take();
        reader.calls_mut().enter_main(source)?;
        note_byte_order_mark(reader, output);

        if std::mem::take(&mut self.has_settings_to_keep) {
            self.coordinates.start_with_last_settings(&self.feedback.setpoint);
            self.coordinates.update(&self.modes, output)?;
            self.limits.send_changed(&self.config, output);
        } else {
            self.coordinates.start_program(&self.feedback.setpoint);
            self.apply_start_functions(output)?;
            if let Some(left_over) = left_over {
                left_over.settle(&mut self.coordinates, &mut self.modes, output)?;
            }
        }

        let runs_start_program = self.config.start_program_jobs.include(reader.calls().runs_manual_block());
        if runs_start_program && !self.config.subprograms.at_start.is_empty() {
            self.call_file(&self.config.subprograms.at_start.clone(), ProgramRole::Global, reader)?;
        }
        Ok(())
    }

    /// Goes on where the block that has just run says.
    pub(super) fn leave_block(
        &mut self,
        exit: BlockExit,
        reader: &mut ProgramReader,
        output: &mut Output<'_>,
    ) -> NcResult {
        match exit {
            BlockExit::NextBlock => Ok(()),
            BlockExit::Call(call) => {
                self.call(call, reader)?;
                note_byte_order_mark(reader, output);
                Ok(())
            }
            BlockExit::Return(jump) => self.return_from_call(&jump, reader, output),
            BlockExit::End => self.end_program(reader, output),
        }
    }

    /// [`Self::leave_block`] for a block whose D word calls `file` (P-CHAN-00429). That runs before any
    /// other program that the block calls, so it is entered last.
    pub(super) fn leave_through_file(
        &mut self,
        file: String,
        exit: BlockExit,
        reader: &mut ProgramReader,
        output: &mut Output<'_>,
    ) -> NcResult {
        if matches!(exit, BlockExit::Return(_) | BlockExit::End) {
            refuse!(
                NOT_MODELLED,
                "hlisim does not model a D word that calls a file in a program's last block"
            );
        }

        self.leave_block(exit, reader, output)?;
        self.call(SubprogramCall { name: file, scope: CallScope::Global, arguments: None }, reader)
    }

    /// Enters the subprogram or cycle that a block calls.
    fn call(&mut self, call: SubprogramCall, reader: &mut ProgramReader) -> NcResult {
        let calls = reader.calls_mut();
        match call.scope {
            CallScope::Local => calls.enter_local(&call.name)?,
            CallScope::Global => calls.enter_global(&call.name, ProgramRole::Global)?,
        }

        if !self.config.keeps_block_number {
            self.variables.set_last_block_number(0);
        }

        match call.arguments {
            Some(arguments) => {
                calls
                    .current_mut()
                    .save_caller_modes(CallerModes::save(&self.modes, self.coordinates.chain()));
                self.variables.enter_cycle(arguments);
            }
            None => self.variables.enter_subprogram(),
        }
        Ok(())
    }

    /// Enters a program that the channel list names.
    fn call_file(&mut self, name: &str, role: ProgramRole, reader: &mut ProgramReader) -> NcResult {
        reader.calls_mut().enter_global(name, role)?;
        self.variables.enter_subprogram();
        Ok(())
    }

    /// M17 or M29. Leaves the current subprogram or cycle, and as many of its callers as `jump` says.
    fn return_from_call(
        &mut self,
        jump: &ReturnJump,
        reader: &mut ProgramReader,
        output: &mut Output<'_>,
    ) -> NcResult {
        let depth = reader.calls().depth();
        if depth == 0 {
            output.warn(message!(RETURN_IN_MAIN, "M17 or M29 has no effect in a main program"));
            return Ok(());
        }

        let level_count = match jump.level {
            ReturnLevel::Caller => 1,
            ReturnLevel::Main => depth,
            ReturnLevel::Up(count) if count <= depth => count,
            ReturnLevel::Up(count) => {
                output.warn(message!(RETURN_IN_MAIN, "JUMPS={count} ends in the main program, {depth} up"));
                depth
            }
        };

        for _ in 0..level_count {
            if self.leave_level(reader, output)? == Some(ProgramRole::Final) {
                return self.finish(reader, output);
            }
        }

        match &jump.target {
            Some(target) => reader.calls_mut().current_mut().resume_at(target, &mut self.work),
            None => Ok(()),
        }
    }

    /// Leaves the current subprogram or cycle, and returns the role that it had.
    fn leave_level(
        &mut self,
        reader: &mut ProgramReader,
        output: &mut Output<'_>,
    ) -> NcResult<Option<ProgramRole>> {
        self.warn_of_unclosed_block(reader, output)?;

        let Some(level) = reader.calls_mut().leave_subprogram() else { return Ok(None) };
        self.variables.leave_level();

        // With `cycle_changes_modal` (P-CHAN-00210), the modes that a cycle has set stay in force.
        if let Some(caller_modes) = level.caller_modes()
            && !self.config.cycles_change_modes
        {
            caller_modes.restore(&mut self.modes, self.coordinates.chain_mut(), &self.config, output)?;
            self.coordinates.update(&self.modes, output)?;
        }
        Ok(Some(level.role()))
    }

    /// The current program has no more lines. Only some kinds of program may end like that.
    pub fn end_of_text(&mut self, reader: &mut ProgramReader, output: &mut Output<'_>) -> NcResult {
        if reader.is_in_comment() {
            refuse!(COMMENT_OPEN, "the file ends before #COMMENT END");
        }
        let level = reader.calls().current();
        level.check_conditionals_closed()?;

        match level.role() {
            ProgramRole::Local => self.return_from_call(&ReturnJump::default(), reader, output),
            ProgramRole::Ending => self.finish(reader, output),
            ProgramRole::Main if reader.calls().runs_manual_block() => self.end_program(reader, output),
            ProgramRole::Main => refuse!(END_MISSING, "the program ends without M02 or M30"),
            ProgramRole::Global | ProgramRole::Final => {
                refuse!(RETURN_MISSING, "the subprogram ends without M17 or M29")
            }
        }
    }

    /// M02 or M30. If the channel has a final program (P-CHAN-00252), that runs first.
    fn end_program(&mut self, reader: &mut ProgramReader, output: &mut Output<'_>) -> NcResult {
        self.warn_of_unclosed_block(reader, output)?;

        let calls = reader.calls();
        if calls.is_in_subprogram() {
            output.warn(message!(END_IN_SUBPROGRAM, "M02 or M30 in a subprogram ends the whole program"));
        }

        if self.config.subprograms.at_end.is_empty()
            || !self.config.final_program_jobs.include(calls.runs_manual_block())
            || calls.is_in_final_program()
        {
            return self.finish(reader, output);
        }
        self.call_file(&self.config.subprograms.at_end.clone(), ProgramRole::Final, reader)
    }

    /// The regular end of the whole program.
    fn finish(&mut self, reader: &mut ProgramReader, output: &mut Output<'_>) -> NcResult {
        if let Some(area) = &self.open_area {
            return Err(area.still_open_error().into());
        }
        self.settings.check_end_of_program()?;

        // In a block such as `G74 X1 M30`, the end must come after the machine's report. The level
        // is left without lines, so that `end_of_text` comes back here once the decoder resumes.
        if output.progress() == Progress::Waiting {
            reader.calls_mut().current_mut().begin_ending();
            return Ok(());
        }

        self.warn_of_what_is_still_on(output);
        self.modes.beside_contour = false;

        output.action(Action::ComeToRest);
        self.coordinates.end_program();
        self.coordinates.update(&self.modes, output)?;

        self.has_settings_to_keep = self.config.keeps_settings;
        output.end_program();
        reader.close();
        Ok(())
    }

    /// Warns if the current program ends in a control block that is never closed (20375).
    fn warn_of_unclosed_block(&mut self, reader: &ProgramReader, output: &mut Output<'_>) -> NcResult {
        if let Some(warning) = reader.calls().current().unclosed_warning(&mut self.work)? {
            output.warn(warning);
        }
        Ok(())
    }

    /// The warnings for what a program should have switched off before its end.
    fn warn_of_what_is_still_on(&self, output: &mut Output<'_>) {
        if self.coordinates.chain().system_count() > 0 {
            output.warn(message!(SYSTEMS_ON_AT_END, "the program ends under #CS or #ACS"));
        }
        if self.modes.beside_contour {
            output.warn(message!(
                COMPENSATION_AT_END,
                "the program ends beside the contour; G40 and a linear block are missing"
            ));
        }
        if let Some(number) = self.modes.open_contouring() {
            let warning = message!(CONTOURING_AT_END, "the program ends under G{number}; G260 is missing");
            output.warn(warning.values([MessageValue::Count(number)]));
        }
    }
}

/// Gives a caveat if the program that has just been entered is in a file that the controller cannot read.
fn note_byte_order_mark(reader: &ProgramReader, output: &mut Output<'_>) {
    if reader.calls().current().has_byte_order_mark() {
        let explanation = "makes the controller refuse an NC file with error 21798; save it without one";
        output.caveat("a byte-order mark", explanation);
    }
}
