//! The decoder's interface, and its loop: read a block, parse it, run it.

use std::sync::Arc;

use hlisim_hli::segment::Interface;

use super::action::{ManualOffsets, Sink};
use super::block::block_start::is_skipped;
use super::block::parser::{BlockParser, ParsedBlock};
use super::coordinates::left_over::ToolInManualMode;
use super::feedback::Feedback;
use super::interpreter::Interpreter;
use super::output::{Output, OutputState, Progress};
use super::reader::program_reader::ProgramReader;
use super::text::cursor::Cursor;
use super::text::origin::Origin;
use super::text::source::ProgramSource;
use super::variables::declaration::declare_all;
use crate::config::ChannelConfig;
use crate::message::NcResult;

/// Runs the NC programs of one channel, one after another.
///
/// Call [`Self::start`], and then [`Self::run`] until [`Self::progress`] says that it has finished.
/// While it says that the decoder waits, call [`Self::resume`] once the machine has caught up. An
/// error goes to the sink like any other message, and finishes the program.
pub struct Decoder {
    pipeline: BlockPipeline,
    output_state: OutputState,
}

impl Decoder {
    /// A decoder without a program. `interface` holds the V.E variables.
    pub fn new(config: Arc<ChannelConfig>, interface: Arc<Interface>) -> Self {
        let pipeline = BlockPipeline {
            reader: ProgramReader::new(config.clone()),
            parser: BlockParser::new(&config),
            interpreter: Interpreter::new(config, interface),
            machine_has_caught_up: true,
            block_count: 0,
        };

        Self { pipeline, output_state: OutputState::new() }
    }

    /// Sets the most lines that one program may run or search. Without this there is no limit.
    pub fn set_line_limit(&mut self, limit: u64) {
        self.pipeline.interpreter.work().set_limit(limit);
    }

    /// The lines of all programs so far that held anything but blanks and comments.
    pub fn block_count(&self) -> u64 {
        self.pipeline.block_count
    }

    /// Whether the decoder can run, waits for the machine, or has no program.
    pub fn progress(&self) -> Progress {
        self.output_state.progress()
    }

    /// The block that was read last.
    pub fn origin(&self) -> &Origin {
        self.output_state.origin()
    }

    /// How far the main program has been read, in bytes.
    pub fn bytes_read(&self) -> usize {
        self.pipeline.reader.calls().main_offset()
    }

    /// Abandons the program.
    pub fn abort(&mut self) {
        self.output_state.set_progress(Progress::Finished);
        self.pipeline.reader.close();
    }

    /// A reset of the channel: abandons the program, and switches the kinematic transformation off.
    pub fn reset(&mut self) {
        self.abort();
        self.pipeline.interpreter.reset();
    }

    /// Says that the next [`Self::start`] is that of manual mode (mode 4), and what then becomes of the
    /// tool and the offsets in force.
    pub fn announce_manual_mode(&mut self, rule: ToolInManualMode) {
        self.pipeline.interpreter.announce_manual_mode(rule);
    }

    /// Starts the main program of `source` on a machine that stands as `feedback` says. Any program
    /// that still runs is abandoned.
    pub fn start(&mut self, source: Arc<ProgramSource>, feedback: &Feedback, sink: &mut dyn Sink) {
        self.output_state.start_program(source.clone());
        let mut output = self.output_state.connect(sink);

        if let Err(error) = self.pipeline.start(source, feedback, &mut output) {
            output.fail(error);
            self.pipeline.reader.close();
        }
    }

    /// Goes on after an `Action::Synchronise`, once the machine has got there.
    pub fn resume(&mut self, feedback: &Feedback) {
        if self.progress() != Progress::Waiting {
            return;
        }

        self.pipeline.resume(feedback);
        self.output_state.set_progress(Progress::Running);
    }

    /// Runs blocks while the sink wants more, and until about `budget` lines have been read.
    pub fn run(&mut self, sink: &mut dyn Sink, budget: u64) {
        let mut output = self.output_state.connect(sink);

        if let Err(error) = self.pipeline.run(budget, &mut output) {
            output.fail(error);
            self.pipeline.reader.close();
        }
    }
}

/// The three stages that each block passes.
struct BlockPipeline {
    reader: ProgramReader,
    parser: BlockParser,
    interpreter: Interpreter,
    /// Whether the machine has reported since the last line ran, so that what it knows is current.
    machine_has_caught_up: bool,
    /// The lines of all programs so far that held anything but blanks and comments.
    block_count: u64,
}

impl BlockPipeline {
    fn start(
        &mut self,
        source: Arc<ProgramSource>,
        feedback: &Feedback,
        output: &mut Output<'_>,
    ) -> NcResult {
        self.reader.close();
        self.machine_has_caught_up = true;

        self.interpreter.prepare_for_program(feedback);
        self.interpreter.enter_main_program(source, &mut self.reader, output)
    }

    fn resume(&mut self, feedback: &Feedback) {
        self.interpreter.resume(feedback);
        self.machine_has_caught_up = true;
    }

    /// Runs blocks until `budget` more lines have been read, or `output` wants no more.
    fn run(&mut self, budget: u64, output: &mut Output<'_>) -> NcResult {
        let last_line = self.interpreter.work().lines().saturating_add(budget);

        // The text of a block is borrowed from this reference, since the block may leave its own
        // program level. It is renewed only when the file changes, which spares most blocks the
        // counting of references.
        let mut source = output.origin().source.clone();

        while self.interpreter.work().lines() < last_line && output.wants_more() {
            let lines = self.reader.calls().current().lines();
            if lines.is_at_end() {
                self.interpreter.end_of_text(&mut self.reader, output)?;
                continue;
            }

            if !Arc::ptr_eq(&source, lines.source()) {
                source = lines.source().clone();
            }
            self.read_next_block(&source, output)?;
        }
        Ok(())
    }

    /// Reads the next block and runs it, unless it has to wait for the machine first.
    #[inline]
    fn read_next_block(&mut self, source: &Arc<ProgramSource>, output: &mut Output<'_>) -> NcResult {
        let block = self.reader.peek_block(source, output.origin_mut())?;

        let may_wait = !self.machine_has_caught_up && !self.reader.is_in_comment();
        if may_wait && self.interpreter.needs_machine_state(&block.text) {
            return self.interpreter.wait_for_machine(ManualOffsets::Keep, "a synchronous read", output);
        }

        self.reader.advance(&block, output.origin_mut());
        self.machine_has_caught_up = false;
        self.interpreter.work().count_line()?;

        let mut cursor = Cursor::new(&block.text);
        if self.reader.is_in_comment() {
            return self.reader.pass_comment_line(cursor);
        }
        if cursor.is_done() {
            return Ok(());
        }

        self.block_count += 1;
        self.parse_and_run(cursor, output)
    }

    /// Parses a block that is not empty, and passes it to whatever runs its kind of block.
    #[inline]
    fn parse_and_run(&mut self, text: Cursor<'_>, output: &mut Output<'_>) -> NcResult {
        let Self { reader, parser, interpreter, .. } = self;
        let mut expanded: String;
        let mut cursor = text;

        parser.start_block();
        interpreter.start_block();
        if is_skipped(&mut cursor, interpreter.skip_levels())? {
            return Ok(());
        }

        loop {
            let mut evaluator = interpreter.evaluator(output);

            let parsed = parser.parse(&mut cursor, reader.syntax(), &mut evaluator);
            match parsed.map_err(|error| reader.calls().current().with_id_for_role(error))? {
                ParsedBlock::Words => return interpreter.run_block(parser.block_mut(), reader, output),
                ParsedBlock::Command => return interpreter.run_command_block(&mut cursor, reader, output),
                ParsedBlock::Control => {
                    let level = reader.calls_mut().current_mut();
                    return level.run_control(&mut cursor, &mut evaluator);
                }
                ParsedBlock::Declarations => return declare_all(&mut cursor, &mut evaluator),
                ParsedBlock::Expanded(rest) => {
                    expanded = rest;
                    cursor = Cursor::new(&expanded);
                }
            }
        }
    }
}
