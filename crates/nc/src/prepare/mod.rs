//! Decoded blocks to checked path segments. `check` and the engine run this same code.
//!
//! Moves pass radius compensation, then contouring, then the monitors, so what is checked is
//! exactly what is driven.

mod checker;
mod compensation;
mod contouring;
mod findings;
mod length;
mod offline;

use std::sync::Arc;

use checker::Checker;
use compensation::Compensator;
use contouring::Rounder;
pub use length::path_length;
pub use offline::Offline;

use crate::config::ChannelConfig;
use crate::decode::{Action, Decoder, Feedback, Move, Origin, Progress, Sink, Source};
use crate::monitor::Areas;
use hlisim_hli::segment::Interface;

/// The most blocks that wait behind a move whose end depends on the next one.
const BACKLOG_LIMIT: usize = 10_000;

/// A stage that passes on what it gets, possibly later and changed.
trait Stage {
    fn motion(&mut self, motion: &Move, origin: &Origin, next: &mut impl Sink);
    fn action(&mut self, action: Action, origin: &Origin, next: &mut impl Sink);

    fn has_failed(&self) -> bool {
        false
    }
}

/// A stage in front of a sink.
struct Chain<'a, S, N>(&'a mut S, &'a mut N);

impl<S: Stage, N: Sink> Sink for Chain<'_, S, N> {
    #[inline]
    fn motion(&mut self, motion: &Move, origin: &Origin) {
        self.0.motion(motion, origin, self.1);
    }

    fn action(&mut self, action: Action, origin: &Origin) {
        self.0.action(action, origin, self.1);
    }

    #[inline]
    fn wants_more(&self) -> bool {
        !self.0.has_failed() && self.1.wants_more()
    }
}

/// One channel's decoder and preparation.
pub struct Preparer {
    pub decoder: Decoder,
    compensator: Compensator,
    rounder: Rounder,
    checker: Checker,
}

/// Runs `$body` with `$sink` standing for all stages in front of `$out`.
macro_rules! through_stages {
    ($self:ident, $out:ident, |$sink:ident| $body:expr) => {{
        let mut checked = Chain(&mut $self.checker, $out);
        let mut rounded = Chain(&mut $self.rounder, &mut checked);
        let $sink = &mut Chain(&mut $self.compensator, &mut rounded);
        $body;
        if $self.checker.has_failed() {
            $self.decoder.abort(false);
        }
    }};
}

impl Preparer {
    pub fn new(config: Arc<ChannelConfig>, interface: Arc<Interface>) -> Self {
        Self {
            decoder: Decoder::new(config.clone(), interface),
            compensator: Compensator::default(),
            rounder: Rounder::new(config.clone()),
            checker: Checker::new(config),
        }
    }

    pub fn areas(&mut self) -> &mut Areas {
        &mut self.checker.areas
    }

    pub fn progress(&self) -> Progress {
        self.decoder.progress()
    }

    pub fn start(&mut self, source: Arc<Source>, feedback: &Feedback, out: &mut impl Sink) {
        self.compensator = Compensator::default();
        self.rounder.clear();
        self.checker.start(feedback);
        through_stages!(self, out, |sink| self.decoder.start(source, feedback, sink));
    }

    pub fn resume(&mut self, feedback: &Feedback) {
        self.checker.resume(feedback);
        self.decoder.resume(feedback);
    }

    /// Decodes while `out` wants more, and until about `budget` lines have been read.
    pub fn run(&mut self, out: &mut impl Sink, budget: u64) {
        through_stages!(self, out, |sink| self.decoder.run(sink, budget));
    }
}
