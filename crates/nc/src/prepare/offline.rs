//! Preparation without a machine: every wait is answered at once.

use std::sync::Arc;

use super::Preparer;
use crate::config::{LimitBehaviour, Machine};
use crate::decode::{Action, AxisMask, Feedback, Move, Origin, Progress, Sink, Source, slots_in};
use crate::geometry::{Axes, CONTACT, rounded};
use crate::message::{Datum, Message, id, message};
use hlisim_hli::segment::Interface;

/// Runs programs one after another on one channel, and goes on past violations.
pub struct Offline {
    preparer: Preparer,
    interface: Arc<Interface>,
    homed: AxisMask,
}

/// Notes what the machine would have done before the decoder's next wait.
struct Watcher<'a, S> {
    out: &'a mut S,
    interface: Arc<Interface>,
    homing: AxisMask,
    measured: bool,
    limited: AxisMask,
}

impl<S: Sink> Sink for Watcher<'_, S> {
    #[inline]
    fn motion(&mut self, motion: &Move, origin: &Origin) {
        self.measured = motion.measure.is_some();
        self.out.motion(motion, origin);
    }

    fn action(&mut self, action: Action, origin: &Origin) {
        match action {
            Action::Home(axes) => self.homing |= axes,
            Action::Limits(axis, _) => self.limited |= 1 << axis,
            Action::Write(offset, ref bytes) => self.interface.memory.write(offset, bytes),
            _ => {}
        }
        self.out.action(action, origin);
    }
}

impl Offline {
    /// `interface` holds the V.E variables.
    pub fn new(machine: &Machine, channel: usize, interface: Arc<Interface>, max_lines: u64) -> Self {
        let config = machine.channels[channel].clone();
        let homed = config
            .axes
            .iter()
            .enumerate()
            .map(|(place, axis)| u32::from(axis.config.homed_at_start) << place)
            .sum();
        let mut preparer = Preparer::new(config, interface.clone());
        (preparer.checker.goes_on, preparer.decoder.work_limit) = (true, max_lines);
        Self { preparer, interface, homed }
    }

    /// The blocks of all programs so far.
    pub fn blocks(&self) -> u64 {
        self.preparer.decoder.blocks
    }

    /// In axis coordinates.
    pub fn position(&self) -> Axes {
        let checker = &self.preparer.checker;
        let mut position = checker.view.tooling.axes_of_tip(&checker.tip);
        for (value, axis) in position.iter_mut().zip(&checker.config.axes) {
            *value = axis.config.modulo.map_or(*value, |range| range.wrap(*value));
        }
        position
    }

    /// Runs one program, or until `out` wants no more. `progress` hears now and then how many bytes of it have been read.
    pub fn run(&mut self, source: Arc<Source>, out: &mut impl Sink, mut progress: impl FnMut(usize)) {
        let mut watcher =
            Watcher { out, interface: self.interface.clone(), homing: 0, measured: false, limited: 0 };
        self.preparer.start(source, &Feedback::at_rest(self.position(), self.homed), &mut watcher);
        while self.preparer.progress() != Progress::Finished && watcher.out.wants_more() {
            self.preparer.run(&mut watcher, 50_000);
            progress(self.preparer.decoder.offset());
            if self.preparer.progress() == Progress::Waiting {
                self.answer(&mut watcher);
            }
        }
    }

    fn answer(&mut self, watcher: &mut Watcher<'_, impl Sink>) {
        let (checker, origin) = (&self.preparer.checker, self.preparer.decoder.origin());
        let mut position = checker.view.tooling.axes_of_tip(&checker.tip);
        for axis in slots_in(std::mem::take(&mut watcher.limited) & checker.limited) {
            let (named, at) = (&checker.config.axes[axis], position[axis]);
            let sides = checker.limits[axis]
                .sides()
                .into_iter()
                .zip([id::ACTUAL_PAST_POSITIVE, id::ACTUAL_PAST_NEGATIVE]);
            for ((limit, _), entry) in sides
                .filter(|((limit, sign), _)| sign * (at - limit) > named.config.limit_tolerance + CONTACT)
            {
                let error = Message::new(
                    entry,
                    format_args!("{} stands at {}, beyond its new limit of {limit}", named.name, rounded(at)),
                );
                let error = error
                    .axis(axis, named.config.number)
                    .values([Datum::Count(named.config.drive_type.into())]);
                let warns = named.config.limit_behaviour == LimitBehaviour::Warning;
                watcher.out.action(Action::report(if warns { error.into_warning() } else { error }), origin);
            }
        }
        for axis in slots_in(std::mem::take(&mut watcher.homing)) {
            position[axis] = checker.config.axes[axis].config.home_position;
            self.homed |= 1 << axis;
        }
        let probed = std::mem::take(&mut watcher.measured).then_some(position);
        if probed.is_some() {
            watcher.out.action(
                Action::report(message!(
                    NOTICE,
                    "the check takes the probe to trigger at the end of this move"
                )),
                origin,
            );
        }
        self.preparer.resume(&Feedback { probed, ..Feedback::at_rest(position, self.homed) });
    }
}
