//! The programs that are running: the main program, and the subprograms and cycles that it is in.

use std::sync::Arc;

use super::files::{NcFile, SubprogramFiles};
use super::lines::ProgramLines;
use crate::config::ChannelConfig;
use crate::decode::block::return_jump::ReturnTarget;
use crate::decode::caller_modes::CallerModes;
use crate::decode::expression::evaluator::Evaluator;
use crate::decode::flow::conditional::ConditionalText;
use crate::decode::flow::control::ControlFlow;
use crate::decode::text::cursor::Cursor;
use crate::decode::text::sections::ProgramSection;
use crate::decode::text::source::ProgramSource;
use crate::decode::work::WorkCounter;
use crate::message::{Message, MessageValue, NcResult, id, refuse};

/// The most program levels, the main program included.
const LEVEL_LIMIT: usize = 50;

/// Why a program runs, which decides what happens at its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ProgramRole {
    Main,
    /// A `%L` subprogram, which may end without M17.
    Local,
    /// A subprogram in a file of its own.
    Global,
    /// The final program (P-CHAN-00252). The whole program ends when it returns.
    Final,
    /// M30 has been read, and the end only waits for the machine to report.
    Ending,
}

/// One running program. Control blocks, labels and `#IF`s do not reach across levels.
pub struct ProgramLevel {
    role: ProgramRole,
    /// The name after `%`.
    pub(super) name: Arc<str>,
    pub(super) lines: ProgramLines,
    flow: ControlFlow,
    conditionals: ConditionalText,
    /// For a cycle, the modes that its caller had.
    caller_modes: Option<CallerModes>,
    /// The file in which `LL` looks for local subprograms.
    file: NcFile,
}

impl ProgramLevel {
    fn new(role: ProgramRole, file: &NcFile, section: &ProgramSection) -> Self {
        Self {
            role,
            name: section.name.as_str().into(),
            lines: ProgramLines::new(file.source.clone(), section),
            flow: ControlFlow::default(),
            conditionals: ConditionalText::default(),
            caller_modes: None,
            file: file.clone(),
        }
    }

    pub fn role(&self) -> ProgramRole {
        self.role
    }

    #[inline]
    pub fn lines(&self) -> &ProgramLines {
        &self.lines
    }

    /// The modes that the caller had, if this level is a cycle.
    pub fn caller_modes(&self) -> Option<&CallerModes> {
        self.caller_modes.as_ref()
    }

    /// Makes this level a cycle, which keeps its caller's modes for the return.
    pub fn save_caller_modes(&mut self, modes: CallerModes) {
        self.caller_modes = Some(modes);
    }

    /// Leaves out the remaining lines, and takes the role [`ProgramRole::Ending`].
    pub fn begin_ending(&mut self) {
        self.lines.go_to_end();
        self.role = ProgramRole::Ending;
    }

    /// Runs the `$` command at `cursor`, which may choose another line to run next.
    #[inline]
    pub fn run_control(&mut self, cursor: &mut Cursor<'_>, evaluator: &mut Evaluator<'_>) -> NcResult {
        self.flow.run(cursor, &mut self.lines, evaluator).map_err(|error| self.with_id_for_role(error))
    }

    /// A stray `%`, and a control block that is never closed, have another ID in each kind of program.
    /// The parser and the search for the end do not know the kind, and give that of the main program.
    #[cold]
    pub fn with_id_for_role(&self, mut error: Box<Message>) -> Box<Message> {
        if error.id == id::PERCENT_IN_MAIN.id && matches!(self.role, ProgramRole::Global | ProgramRole::Final)
        {
            error.definition = id::PERCENT_IN_GLOBAL;
            error.id = error.definition.id;
        }
        if error.id == id::CONTROL_OPEN_IN_MAIN.id {
            error.definition = match self.role {
                ProgramRole::Main | ProgramRole::Ending => id::CONTROL_OPEN_IN_MAIN,
                ProgramRole::Local => id::CONTROL_OPEN_IN_LOCAL,
                ProgramRole::Global | ProgramRole::Final => id::CONTROL_OPEN_IN_GLOBAL,
            };
            error.id = error.definition.id;
        }
        error
    }

    /// The warning if this program, which is about to end, stands in a control block that is never closed.
    pub fn unclosed_warning(&self, work: &mut WorkCounter) -> NcResult<Option<Message>> {
        self.flow.unclosed_warning(&self.lines, work)
    }

    /// Whether its file starts with a byte-order mark.
    pub fn has_byte_order_mark(&self) -> bool {
        self.file.source.text.file_offset(0) > 0
    }

    /// `$GOTO`. Makes the line with `label` the next to run.
    pub fn jump(&mut self, label: &str, work: &mut WorkCounter) -> NcResult {
        self.flow.jump(label, &mut self.lines, work)
    }

    /// `M17 [..]` in a program that this one has called. Makes `target` the next line to run.
    pub fn resume_at(&mut self, target: &ReturnTarget, work: &mut WorkCounter) -> NcResult {
        match target {
            ReturnTarget::Label(label) => self.jump(label, work),
            ReturnTarget::BlockNumber(number) => self.flow.jump_to_block(*number, &mut self.lines, work),
        }
    }

    /// `#IF`. Skips its branch unless the condition `holds`.
    pub fn open_conditional(&mut self, holds: bool, work: &mut WorkCounter) -> NcResult {
        self.conditionals.open(holds, &mut self.lines, work)
    }

    /// `#ELSE`, reached at the end of a branch that has run. Skips the other branch.
    pub fn skip_else(&mut self, work: &mut WorkCounter) -> NcResult {
        self.conditionals.skip_else(&mut self.lines, work)
    }

    /// `#ENDIF`.
    pub fn close_conditional(&mut self) -> NcResult {
        self.conditionals.close()
    }

    /// Refuses the end of the text while an `#IF` is open.
    pub fn check_conditionals_closed(&self) -> NcResult {
        self.conditionals.check_closed()
    }
}

/// The program levels. It is empty while no program runs.
pub struct CallStack {
    /// The main program first.
    levels: Vec<ProgramLevel>,
    files: SubprogramFiles,
}

impl CallStack {
    pub fn new(config: Arc<ChannelConfig>) -> Self {
        Self { levels: Vec::new(), files: SubprogramFiles::new(config) }
    }

    /// Leaves all programs.
    pub fn clear(&mut self) {
        self.levels.clear();
        self.files.forget();
    }

    /// The level whose lines are being run.
    #[inline]
    pub fn current(&self) -> &ProgramLevel {
        self.levels.last().expect("a running program has a level")
    }

    #[inline]
    pub fn current_mut(&mut self) -> &mut ProgramLevel {
        self.levels.last_mut().expect("a running program has a level")
    }

    /// How many calls are open. It is 0 in the main program.
    pub fn depth(&self) -> usize {
        self.levels.len().saturating_sub(1)
    }

    pub fn is_in_subprogram(&self) -> bool {
        self.depth() > 0
    }

    /// Whether the final program runs, or something that it has called.
    pub fn is_in_final_program(&self) -> bool {
        self.levels.iter().any(|level| level.role == ProgramRole::Final)
    }

    /// Whether this run was started with a manual block.
    pub fn runs_manual_block(&self) -> bool {
        self.levels[0].file.source.manual_block
    }

    /// How far the main program has been read, in bytes.
    pub fn main_offset(&self) -> usize {
        self.levels.first().map_or(0, |main| main.lines.next().offset)
    }

    /// Enters the main program of `source`.
    pub fn enter_main(&mut self, source: Arc<ProgramSource>) -> NcResult {
        let file = NcFile::new(source)?;
        let Some(main) = file.sections.main() else {
            refuse!(PROGRAM_NOT_FOUND, "the file has only %L subprograms and no main program")
        };

        self.enter(ProgramLevel::new(ProgramRole::Main, &file, main))
    }

    /// Enters a `%L` subprogram of the current file.
    pub fn enter_local(&mut self, name: &str) -> NcResult {
        let file = &self.current().file;
        let Some(section) = file.sections.local(name) else {
            refuse!(LOCAL_NOT_FOUND, "the file has no local subprogram %L {name} before its main program")
        };

        self.enter(ProgramLevel::new(ProgramRole::Local, file, section))
    }

    /// Enters the main program of the file `name`.
    pub fn enter_global(&mut self, name: &str, role: ProgramRole) -> NcResult {
        let caller = self.current().file.source.clone();
        let file = self.files.open(name, &caller, &self.levels[0].file.source)?;
        let Some(main) = file.sections.main() else {
            refuse!(GLOBAL_NOT_FOUND, "{} holds only %L subprograms", file.source.name)
        };

        self.enter(ProgramLevel::new(role, &file, main))
    }

    fn enter(&mut self, level: ProgramLevel) -> NcResult {
        if self.levels.len() == LEVEL_LIMIT {
            let error =
                if level.role == ProgramRole::Local { id::CALLS_TOO_DEEP } else { id::GLOBAL_CALLS_TOO_DEEP };
            let error = Message::new(error, format_args!("calls nest deeper than {LEVEL_LIMIT} levels"));
            return Err(error.values([MessageValue::count(LEVEL_LIMIT)]).into());
        }

        self.levels.push(level);
        Ok(())
    }

    /// Leaves the current subprogram and returns its level. The main program cannot be left.
    pub fn leave_subprogram(&mut self) -> Option<ProgramLevel> {
        if self.is_in_subprogram() { self.levels.pop() } else { None }
    }
}
