//! The decoder's state, and its loop over lines.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::area::Definition;
use super::block::Modes;
use super::calls::{CallKind, Level};
use super::coordinates::Coordinates;
use super::cursor::Cursor;
use super::source::Outline;
use super::variables::Variables;
use super::words::Words;
use super::{Action, AxisMask, Move, Origin, Sink, Source, slots_in};
use crate::config::{ChannelConfig, Span};
use crate::geometry::{Axes, Curve};
use crate::message::{Message, Outcome, message, refuse};
use hlisim_hli::segment::Interface;
use hlisim_hli::symbols;

/// The most characters in a block, with its continuation lines and macros.
pub const BLOCK_LIMIT: usize = 65_536;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    Running,
    /// For [`Decoder::resume`].
    Waiting,
    Finished,
}

/// The machine as it stands at a program's start, or at an [`Action::Synchronise`].
#[derive(Clone, Copy, Debug)]
pub struct Feedback {
    /// In axis coordinates, without manual offsets that are still in force.
    pub setpoint: Axes,
    pub actual: Axes,
    pub homed: AxisMask,
    /// Where the probe triggered in the last measuring move.
    pub probed: Option<Axes>,
    /// The skip levels that the PLC has set.
    pub skip: u32,
}

impl Feedback {
    pub fn at_rest(position: Axes, homed: AxisMask) -> Self {
        Self { setpoint: position, actual: position, homed, probed: None, skip: 0 }
    }
}

pub struct Decoder {
    pub(super) config: Arc<ChannelConfig>,
    /// The V.E variables live here.
    pub(super) interface: Arc<Interface>,
    /// The axis of each single-letter name.
    pub(super) letters: [Option<u8>; 26],
    pub(super) levels: Vec<Level>,
    /// Subprogram files by the calling folder and their name. Each program start reads them anew.
    pub(super) files: HashMap<(std::path::PathBuf, String), (Arc<Source>, Arc<Outline>)>,
    pub(super) origin: Origin,
    pub(super) words: Words,
    pub(super) modes: Modes,
    pub(super) coordinates: Coordinates,
    pub(super) variables: Variables,
    pub(super) macros: HashMap<String, String>,
    pub(super) limits: Vec<Span>,
    pub(super) feedback: Feedback,
    /// The move that is filled for each block.
    pub(super) motion: Move,
    pub(super) definition: Option<Definition>,
    /// The synchronous V.E writes that the machine has yet to carry out, by their offsets.
    pub(super) queued_writes: HashMap<usize, symbols::Value>,
    /// The axes of a measuring move whose result is still to come.
    pub(super) measuring: AxisMask,
    pub(super) progress: Progress,
    pub(super) in_comment: bool,
    pub(super) declaring: bool,
    /// Whether the machine has reported since the last line ran.
    fresh: bool,
    noticed: HashSet<String>,
    /// Lines that were run or searched, and the most that are allowed.
    pub(super) work: u64,
    pub work_limit: u64,
    /// The lines that held anything but blanks and comments.
    pub blocks: u64,
}

impl Decoder {
    pub fn new(config: Arc<ChannelConfig>, interface: Arc<Interface>) -> Self {
        let zero = Axes::zero(config.axes.len());
        let letter =
            |index: usize| config.axis_named(char::from(b'A' + index as u8).encode_utf8(&mut [0; 4]));
        Self {
            letters: std::array::from_fn(|index| letter(index).map(|place| place as u8)),
            levels: Vec::new(),
            files: HashMap::new(),
            origin: Origin::top_of(Arc::new(Source::manual_block(""))),
            words: Words::new(config.axes.len()),
            modes: Modes::new(&config),
            coordinates: Coordinates::new(&config),
            variables: Variables::default(),
            macros: config.macros.iter().cloned().collect(),
            limits: Vec::new(),
            feedback: Feedback::at_rest(zero, 0),
            motion: Move {
                curve: Curve::line(zero, zero),
                rapid: false,
                feed: 0.0,
                exact_stop: false,
                rounding: None,
                compensation: None,
                measure: None,
                ends_block: true,
            },
            definition: None,
            queued_writes: HashMap::new(),
            measuring: 0,
            progress: Progress::Finished,
            in_comment: false,
            declaring: false,
            fresh: true,
            noticed: HashSet::new(),
            work: 0,
            work_limit: u64::MAX,
            blocks: 0,
            config,
            interface,
        }
    }

    pub fn progress(&self) -> Progress {
        self.progress
    }

    pub fn origin(&self) -> &Origin {
        &self.origin
    }

    /// How far the main program has been read, in bytes.
    pub fn offset(&self) -> usize {
        self.levels.first().map_or(0, |level| level.next.offset)
    }

    /// Abandons the program. A reset also switches the kinematic transformation off.
    pub fn abort(&mut self, reset: bool) {
        self.progress = Progress::Finished;
        self.levels.clear();
        self.files.clear();
        self.queued_writes.clear();
        self.coordinates.transforming &= !reset;
    }

    pub fn start(&mut self, source: Arc<Source>, feedback: &Feedback, sink: &mut impl Sink) {
        self.abort(false);
        self.origin = Origin::top_of(source.clone());
        (self.feedback, self.progress, self.fresh) = (*feedback, Progress::Running, true);
        (self.definition, self.measuring, self.in_comment, self.declaring, self.work) =
            (None, 0, false, false, 0);
        self.limits = self.config.axes.iter().map(|axis| axis.config.limits).collect();
        self.variables.start_program(&self.config);
        self.modes = Modes::new(&self.config);
        if let Err(message) = self.begin(source, sink) {
            self.fail(message, sink);
        }
    }

    fn begin(&mut self, source: Arc<Source>, sink: &mut impl Sink) -> Outcome {
        let outline = Arc::new(source.outline()?);
        let Some(main) = outline.main.clone() else {
            refuse!(PROGRAM_NOT_FOUND, "the file has only %L subprograms and no main program")
        };
        self.enter(Level::new(CallKind::Main, source.clone(), outline, &main))?;
        self.coordinates.start_program(&self.config, &self.feedback.setpoint);
        self.start_modes(sink)?;
        if !source.manual_block && !self.config.start_program.is_empty() {
            self.call_global(&self.config.start_program.clone(), CallKind::Global)?;
        }
        Ok(())
    }

    /// Goes on after an [`Action::Synchronise`].
    pub fn resume(&mut self, feedback: &Feedback) {
        if self.progress != Progress::Waiting {
            return;
        }
        self.queued_writes.clear();
        self.take_measurement(feedback.probed.as_ref());
        self.feedback = Feedback { skip: self.feedback.skip & 1 | feedback.skip & !1, ..*feedback };
        self.coordinates.move_to_axes(&feedback.setpoint);
        (self.progress, self.fresh) = (Progress::Running, true);
    }

    /// Runs lines while the sink wants more, and until about `budget` have been read.
    pub fn run(&mut self, sink: &mut impl Sink, budget: u64) {
        let end = self.work.saturating_add(budget);
        let mut source = self.origin.source.clone();
        while self.progress == Progress::Running && self.work < end && sink.wants_more() {
            let level = self.levels.last().expect("a running program has a level");
            if !Arc::ptr_eq(&source, &level.source) {
                source = level.source.clone();
            }
            if let Err(message) = self.next_line(&source, sink) {
                self.fail(message, sink);
            }
        }
    }

    fn fail(&mut self, message: Box<Message>, sink: &mut impl Sink) {
        self.emit(sink, Action::Report(message));
        self.abort(false);
    }

    #[inline]
    pub(super) fn count_line(&mut self) -> Outcome {
        self.work += 1;
        if self.work > self.work_limit {
            refuse!(
                OWN_LIMIT,
                "the program has not ended after {} lines, the limit that --max-blocks sets",
                self.work_limit
            );
        }
        Ok(())
    }

    #[inline]
    fn next_line(&mut self, source: &Arc<Source>, sink: &mut impl Sink) -> Outcome {
        let level = self.levels.last_mut().expect("a running program has a level");
        let mark = level.next;
        if mark.offset >= level.end {
            return self.end_of_text(sink);
        }
        if !Arc::ptr_eq(&self.origin.program, &level.name) {
            (self.origin.source, self.origin.program) = (source.clone(), level.name.clone());
        }
        (self.origin.mark, self.origin.block) = (mark, None);
        let (line, mut next) = source.line_at(mark);
        let mut line = Cow::Borrowed(line);
        let mut last = 0;
        while let Some(kept) = continued(&line[last..])
            && next.offset < level.end
            && line.len() <= BLOCK_LIMIT
            && !self.in_comment
        {
            let (more, after) = source.line_at(next);
            line.to_mut().replace_range(last + kept.., " ");
            last = line.len();
            line.to_mut().push_str(more);
            next = after;
        }
        if line.len() > BLOCK_LIMIT {
            refuse!(OWN_LIMIT, "the block is longer than the limit of {BLOCK_LIMIT} characters");
        }
        if !self.fresh && !self.in_comment && self.reads_machine(&line) {
            return self.synchronise(sink, false, "a synchronous read");
        }
        self.levels.last_mut().expect("a running program has a level").next = next;
        self.fresh = false;
        self.origin.count += u64::from(next.line - mark.line);
        self.count_line()?;
        let mut cursor = Cursor::new(&line);
        if self.in_comment {
            self.in_comment = cursor.comment_switch() != Some(false);
            return Ok(());
        }
        if cursor.is_done() {
            return Ok(());
        }
        self.blocks += 1;
        self.block(&mut cursor, sink)
    }

    #[inline]
    pub(super) fn emit(&self, sink: &mut impl Sink, action: Action) {
        sink.action(action, &self.origin);
    }

    pub(super) fn warn(&self, sink: &mut impl Sink, message: Message) {
        self.emit(sink, Action::report(message));
    }

    /// Says once that something has no effect.
    pub(super) fn notice(&mut self, sink: &mut impl Sink, what: &str, why: &str) {
        if !self.noticed.contains(what) {
            self.noticed.insert(what.to_owned());
            self.warn(sink, message!(NOTICE, "{what} {why}"));
        }
    }

    /// Stops decoding until the machine has caught up and reported.
    pub(super) fn synchronise(&mut self, sink: &mut impl Sink, absorb_offsets: bool, what: &str) -> Outcome {
        self.forbid_under_compensation(what)?;
        self.emit(sink, Action::Synchronise(absorb_offsets));
        self.progress = Progress::Waiting;
        Ok(())
    }

    pub(super) fn forbid_under_compensation(&self, what: &str) -> Outcome {
        if self.modes.side != 0.0 || self.modes.beside_contour {
            refuse!(UNDER_COMPENSATION, "{what} is not allowed under tool radius compensation");
        }
        Ok(())
    }

    pub(super) fn all_axes(&self) -> AxisMask {
        AxisMask::MAX >> (AxisMask::BITS as usize - self.config.axes.len())
    }

    /// A message about an axis.
    pub(super) fn about(&self, message: Message, axis: usize) -> Message {
        message.axis(axis, self.config.axes[axis].config.number)
    }

    /// mm for each programmed unit of an axis.
    #[inline]
    pub(super) fn unit(&self, axis: usize) -> f64 {
        if self.modes.inch && self.config.axes.get(axis).is_none_or(|axis| axis.config.is_linear()) {
            25.4
        } else {
            1.0
        }
    }

    pub(super) fn first_of(&self, mask: AxisMask) -> Option<(usize, &str)> {
        slots_in(mask).next().map(|axis| (axis, self.config.axis_name(axis)))
    }
}

/// The length of a line without its closing backslash, if one continues it.
#[inline]
fn continued(line: &str) -> Option<usize> {
    let kept = line.trim_ascii_end().strip_suffix('\\')?;
    // A path at the end of a comment is no continuation.
    let open = kept.matches('(').count() > kept.matches(')').count() || kept.contains(';');
    (!open).then_some(kept.len())
}
