//! The decoder's one way out. Every move, action and message leaves through an [`Output`], which
//! adds the block that it comes from.

use std::collections::HashSet;
use std::sync::Arc;

use super::action::{Action, ManualOffsets, Move, Sink};
use super::text::origin::Origin;
use super::text::source::ProgramSource;
use crate::message::{Message, message};

/// Whether the decoder has lines to run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    /// It goes on when it is next run.
    Running,
    /// It has sent `Action::Synchronise`, and waits for `Decoder::resume`.
    Waiting,
    /// The program has ended or failed, or none has been started.
    Finished,
}

/// The part of an [`Output`] that lasts from one call of the decoder to the next.
pub struct OutputState {
    origin: Origin,
    progress: Progress,
    /// The subjects of the notices and caveats given so far, in this and in earlier programs.
    noticed: HashSet<String>,
}

impl OutputState {
    /// The state before the first program.
    pub fn new() -> Self {
        let no_program = Arc::new(ProgramSource::manual_block(""));
        Self { origin: Origin::top_of(no_program), progress: Progress::Finished, noticed: HashSet::new() }
    }

    pub fn origin(&self) -> &Origin {
        &self.origin
    }

    pub fn progress(&self) -> Progress {
        self.progress
    }

    pub fn set_progress(&mut self, progress: Progress) {
        self.progress = progress;
    }

    /// Starts to run `source`. Until its first line is read, messages point at its top.
    pub fn start_program(&mut self, source: Arc<ProgramSource>) {
        self.origin = Origin::top_of(source);
        self.progress = Progress::Running;
    }

    /// The output into `sink`, for one call of the decoder.
    #[inline]
    pub fn connect<'a>(&'a mut self, sink: &'a mut dyn Sink) -> Output<'a> {
        Output { state: self, sink }
    }
}

/// A sink, together with the block that is being decoded.
pub struct Output<'a> {
    state: &'a mut OutputState,
    sink: &'a mut dyn Sink,
}

impl Output<'_> {
    /// The same output for a shorter time, for a struct that holds one by value.
    #[inline]
    pub fn reborrow(&mut self) -> Output<'_> {
        Output { state: self.state, sink: self.sink }
    }

    /// The block that is being decoded.
    pub fn origin(&self) -> &Origin {
        &self.state.origin
    }

    /// For the reader, which sets the line, and the parser, which sets the block number.
    #[inline]
    pub fn origin_mut(&mut self) -> &mut Origin {
        &mut self.state.origin
    }

    #[inline]
    pub fn progress(&self) -> Progress {
        self.state.progress
    }

    /// Whether the program runs and the sink has room for another line.
    #[inline]
    pub fn wants_more(&self) -> bool {
        self.state.progress == Progress::Running && self.sink.wants_more()
    }

    #[inline]
    pub fn motion(&mut self, motion: &Move) {
        self.sink.motion(motion, &self.state.origin);
    }

    #[inline]
    pub fn action(&mut self, action: Action) {
        self.sink.action(action, &self.state.origin);
    }

    /// Reports a message after which the program goes on.
    pub fn warn(&mut self, message: Message) {
        self.action(Action::report(message));
    }

    /// Says that `subject` has no effect. It is said only once, because a program from a CAM
    /// system may repeat the same word in thousands of blocks.
    pub fn notice(&mut self, subject: &str, explanation: &str) {
        if !self.state.noticed.contains(subject) {
            self.state.noticed.insert(subject.to_owned());
            self.warn(message!(NOTICE, "{subject} {explanation}"));
        }
    }

    /// Says that a result may rest on `subject`, which hlisim does not model. Like a notice, it is
    /// said only once.
    pub fn caveat(&mut self, subject: &str, explanation: &str) {
        if !self.state.noticed.contains(subject) {
            self.state.noticed.insert(subject.to_owned());
            self.warn(message!(CAVEAT, "{subject} {explanation}"));
        }
    }

    /// Stops decoding after this block, until the machine has caught up and reported. Radius
    /// compensation must be off, since it cannot finish a move without knowing the next.
    pub fn synchronise(&mut self, offsets: ManualOffsets) {
        self.action(Action::Synchronise(offsets));
        self.state.progress = Progress::Waiting;
    }

    /// Reports the regular end of the program.
    pub fn end_program(&mut self) {
        self.action(Action::End);
        self.state.progress = Progress::Finished;
    }

    /// Reports the error that ends the program.
    pub fn fail(&mut self, error: Box<Message>) {
        error.debug_assert_complete();
        self.action(Action::Report(error));
        self.state.progress = Progress::Finished;
    }
}
