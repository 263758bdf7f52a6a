//! Preparation without a machine, as `hlisim check` runs it.
//!
//! At some blocks the decoder waits for the machine: for the position after homing or measuring, or
//! for a write to take effect. Here each such wait is answered at once, with what an ideal machine
//! would have done.

use std::sync::Arc;

use hlisim_hli::segment::Interface;

use super::checker::AfterViolation;
use super::preparer::Preparer;
use crate::config::Machine;
use crate::decode::{Action, AxisMask, Feedback, Move, Origin, ProgramSource, Progress, Sink, slots_in};
use crate::geometry::Axes;
use crate::message::{MessageValue, message};

/// How many lines are read between two reports of progress.
const LINES_PER_PROGRESS_REPORT: u64 = 50_000;

/// Runs programs one after another on one channel, and goes on past violations.
pub struct OfflinePreparer {
    preparer: Preparer,
    /// Holds the V.E variables.
    interface: Arc<Interface>,
    homed: AxisMask,
}

/// What the machine would have done since the decoder last waited for it.
#[derive(Default)]
struct MachineEvents {
    /// The axes that G74 has homed.
    homed: AxisMask,
    /// The axes whose limits G98 or G99 has changed.
    new_limits: AxisMask,
    /// Whether the last move was a measuring move.
    measured: bool,
}

/// Stands where the machine would be. It notes the events, and hands everything on to `out`.
struct MachineStandIn<'a, S> {
    out: &'a mut S,
    interface: Arc<Interface>,
    events: MachineEvents,
}

impl<S: Sink> Sink for MachineStandIn<'_, S> {
    #[inline]
    fn motion(&mut self, motion: &Move, origin: &Origin) {
        self.events.measured = motion.measure.is_some();
        self.out.motion(motion, origin);
    }

    fn action(&mut self, action: Action, origin: &Origin) {
        match action {
            Action::Home(axes) => self.events.homed |= axes,
            Action::Limits { slot: axis, .. } => self.events.new_limits |= 1 << axis,
            Action::Write { offset, ref bytes } => self.interface.memory.write(offset, bytes),
            _ => {}
        }
        self.out.action(action, origin);
    }
}

impl OfflinePreparer {
    /// `interface` holds the V.E variables. A program that reads more than `max_lines` lines is
    /// ended, because it may be waiting in a loop for a PLC that is not there.
    pub fn new(machine: &Machine, channel: usize, interface: Arc<Interface>, max_lines: u64) -> Self {
        let config = machine.channels[channel].clone();

        let mut homed: AxisMask = 0;
        for (slot, axis) in config.axes.iter().enumerate() {
            if axis.config.homing.done_at_start {
                homed |= 1 << slot;
            }
        }

        let mut preparer = Preparer::with_reaction(config, interface.clone(), AfterViolation::Continue);
        preparer.decoder.set_line_limit(max_lines);
        Self { preparer, interface, homed }
    }

    /// The number of blocks in all programs so far.
    pub fn blocks(&self) -> u64 {
        self.preparer.decoder.block_count()
    }

    /// Where the axes are after the last move, with each modulo axis within its range.
    pub fn position(&self) -> Axes {
        let mut position = self.preparer.axis_positions();
        for (value, axis) in position.iter_mut().zip(&self.preparer.monitors().config().axes) {
            if let Some(range) = axis.config.modulo {
                *value = range.wrap(*value);
            }
        }
        position
    }

    /// Runs one program to its end, or until `out` wants no more. `report_progress` is told now and
    /// then how many bytes of the program have been read.
    pub fn run(
        &mut self,
        source: Arc<ProgramSource>,
        out: &mut impl Sink,
        mut report_progress: impl FnMut(usize),
    ) {
        let mut machine =
            MachineStandIn { out, interface: self.interface.clone(), events: MachineEvents::default() };
        let feedback = Feedback::at_rest(self.position(), self.homed);
        self.preparer.start(source, &feedback, &mut machine);

        while self.preparer.progress() != Progress::Finished && machine.out.wants_more() {
            self.preparer.run(&mut machine, LINES_PER_PROGRESS_REPORT);
            report_progress(self.preparer.decoder.bytes_read());

            if self.preparer.progress() == Progress::Waiting {
                let events = std::mem::take(&mut machine.events);
                self.answer_wait(&events, machine.out);
            }
        }
    }

    /// Resumes the decoder with the feedback that the machine would give after `events`.
    fn answer_wait(&mut self, events: &MachineEvents, out: &mut impl Sink) {
        let monitors = self.preparer.monitors();
        let origin = self.preparer.decoder.origin();
        let mut position = self.preparer.axis_positions();

        // On the machine, it is the position controller that finds an axis beyond its new limit.
        for axis in slots_in(events.new_limits & monitors.limited_axes()) {
            for message in monitors.standing_beyond_limits(axis, position[axis]) {
                let block_number = MessageValue::Count(origin.block_number.unwrap_or(0));
                out.action(Action::report(message.values([block_number])), origin);
            }
        }

        for axis in slots_in(events.homed) {
            position[axis] = monitors.config().axes[axis].config.homing.position;
        }
        self.homed |= events.homed;

        let mut feedback = Feedback::at_rest(position, self.homed);
        if events.measured {
            feedback.probed = Some(position);
            let notice = message!(NOTICE, "the check takes the probe to trigger at the end of this move");
            out.action(Action::report(notice), origin);
        }
        self.preparer.resume(&feedback);
    }
}
