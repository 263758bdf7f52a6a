//! One channel's decoder, joined to the stages that prepare its output.

use std::sync::Arc;

use hlisim_hli::segment::Interface;

use super::checker::{AfterViolation, BlockChecker};
use super::compensation::Compensator;
use super::contouring::Contourer;
use super::monitors::PathMonitors;
use super::stage::{Stage, StagedSink};
use crate::config::ChannelConfig;
use crate::decode::{Decoder, Feedback, ProgramSource, Progress, Sink};
use crate::geometry::Axes;
use crate::monitor::Areas;

/// Turns the programs of one channel into checked moves and actions.
///
/// [`start`](Self::start) a program, then call [`run`](Self::run) until [`progress`](Self::progress)
/// says that it has finished. When the decoder waits for the machine, [`resume`](Self::resume) it.
pub struct Preparer {
    /// Reads the program. Its output only leaves through the stages.
    pub decoder: Decoder,
    stages: Stages,
}

/// The stages, in the order in which a move passes them.
struct Stages {
    compensator: Compensator,
    contourer: Contourer,
    checker: BlockChecker,
}

impl Stages {
    /// A sink that sends everything through all stages, and then to `out`.
    fn in_front_of(&mut self, out: &mut impl Sink) -> impl Sink {
        let checking = StagedSink { stage: &mut self.checker, next: out };
        let contouring = StagedSink { stage: &mut self.contourer, next: checking };
        StagedSink { stage: &mut self.compensator, next: contouring }
    }
}

impl Preparer {
    /// A preparer for the running CNC, where the first violation ends the program. `interface` holds
    /// the V.E variables.
    pub fn new(config: Arc<ChannelConfig>, interface: Arc<Interface>) -> Self {
        Self::with_reaction(config, interface, AfterViolation::Stop)
    }

    /// A preparer with the given reaction to a block that violates a limit or an area.
    pub(super) fn with_reaction(
        config: Arc<ChannelConfig>,
        interface: Arc<Interface>,
        reaction: AfterViolation,
    ) -> Self {
        let decoder = Decoder::new(config.clone(), interface);
        let stages = Stages {
            compensator: Compensator::default(),
            contourer: Contourer::new(config.clone()),
            checker: BlockChecker::new(config, reaction),
        };
        Self { decoder, stages }
    }

    /// The areas as preparation has them, which may be ahead of the machine.
    pub fn areas(&mut self) -> &mut Areas {
        self.stages.checker.areas()
    }

    /// Whether the decoder can go on, waits for the machine, or has finished.
    pub fn progress(&self) -> Progress {
        self.decoder.progress()
    }

    /// Begins a program where `feedback` says that the machine is. Drops what an aborted one has left.
    pub fn start(&mut self, source: Arc<ProgramSource>, feedback: &Feedback, out: &mut impl Sink) {
        self.stages.compensator = Compensator::default();
        self.stages.contourer.clear();
        self.stages.checker.start(feedback);

        self.decoder.start(source, feedback, &mut self.stages.in_front_of(out));
        self.abort_if_failed();
    }

    /// Ends a wait of the decoder, with the machine's state at that point of the program.
    pub fn resume(&mut self, feedback: &Feedback) {
        self.stages.checker.resume(feedback);
        self.decoder.resume(feedback);
    }

    /// Decodes while `out` wants more, and until about `budget` lines have been read.
    pub fn run(&mut self, out: &mut impl Sink, budget: u64) {
        self.decoder.run(&mut self.stages.in_front_of(out), budget);
        self.abort_if_failed();
    }

    /// The limits and areas as they are after the last prepared block.
    pub(super) fn monitors(&self) -> &PathMonitors {
        self.stages.checker.monitors()
    }

    /// The positions of the axes after the last prepared move.
    pub(super) fn axis_positions(&self) -> Axes {
        self.stages.checker.axis_positions()
    }

    /// The decoder does not see the errors that the stages find, so it has to be told to stop.
    fn abort_if_failed(&mut self) {
        if self.stages.checker.has_failed() {
            self.decoder.abort();
        }
    }
}
