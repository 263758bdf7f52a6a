//! The last stage: each block against the software limits and the areas.

use std::sync::Arc;

use super::Stage;
use super::findings::{area_messages, limit_message};
use crate::config::{ChannelConfig, LimitBehaviour, Span};
use crate::decode::{Action, AxisMask, Feedback, Measure, Move, Origin, Sink, slots_in};
use crate::geometry::{Axes, Curve};
use crate::kinematics::View;
use crate::message::{Message, Severity};
use crate::monitor::{AreaCommand, Areas, Violation, limit_excess};

/// How far before an area a measuring move is cut short.
const STAND_OFF: f64 = 1e-3;

pub struct Checker {
    pub config: Arc<ChannelConfig>,
    pub areas: Areas,
    pub view: View,
    /// Where the tool tip is after the last move. For a measuring move, without its offset.
    pub tip: Axes,
    pub limits: Vec<Span>,
    /// The axes whose limits apply.
    pub limited: AxisMask,
    /// Whether a violating block counts as run, so that one pass finds all violations.
    pub goes_on: bool,
    failed: bool,
    /// The moves so far of a block that has several.
    pieces: Vec<Move>,
}

impl Checker {
    pub fn new(config: Arc<ChannelConfig>) -> Self {
        let count = config.axes.len();
        let (view, tip) = (View::plain(count), Axes::zero(count));
        Self {
            config,
            areas: Areas::default(),
            view,
            tip,
            limits: Vec::new(),
            limited: 0,
            goes_on: false,
            failed: false,
            pieces: Vec::new(),
        }
    }

    pub fn start(&mut self, feedback: &Feedback) {
        self.limits = self.config.axes.iter().map(|axis| axis.config.limits).collect();
        self.failed = false;
        self.pieces.clear();
        self.resume(feedback);
    }

    pub fn resume(&mut self, feedback: &Feedback) {
        self.tip = self.view.tooling.tip_of_axes(&feedback.setpoint);
        let checked = self
            .config
            .axes
            .iter()
            .enumerate()
            .map(|(place, axis)| u32::from(axis.config.limits_checked) << place);
        self.limited = feedback.homed & checked.sum::<AxisMask>();
    }

    /// Hands a violation on, and returns whether the program goes on all the same.
    fn report(
        &mut self,
        (message, follow_up): (Message, Option<Message>),
        origin: &Origin,
        next: &mut impl Sink,
    ) -> bool {
        self.failed = message.severity() == Severity::Error && !self.goes_on;
        [Some(message), follow_up]
            .into_iter()
            .flatten()
            .for_each(|message| next.action(Action::report(message), origin));
        !self.failed
    }

    /// Checks the moves of one block. Returns whether they may run.
    #[inline]
    fn admit(&mut self, pieces: &[Move], origin: &Origin, next: &mut impl Sink) -> bool {
        for axis in slots_in(self.limited) {
            let excess =
                |piece: &Move| limit_excess(&piece.curve, &self.view.tooling, axis, self.limits[axis], true);
            if let Some((piece, excess)) = pieces.iter().find_map(|piece| Some((piece, excess(piece)?))) {
                let message = limit_message(&self.config, &self.view, &piece.curve, axis, excess);
                if self.config.axes[axis].config.limit_behaviour == LimitBehaviour::Error {
                    return self.report((message, None), origin, next);
                }
                self.report((message.into_warning(), None), origin, next);
            }
        }
        let mut worst: Option<Violation> = None;
        for (index, piece) in pieces.iter().enumerate() {
            if let Some(found) = self.areas.check_path(
                &piece.curve,
                &self.view.tooling,
                [index == 0, index + 1 == pieces.len()],
            ) {
                worst = worst.filter(|worst| worst.breach <= found.breach).or(Some(found));
            }
        }
        let Some(violation) = worst else { return true };
        let ends = [&pieces[0].curve.start, &pieces[pieces.len() - 1].curve.end]
            .map(|tip| tip.pick(violation.spot.axes));
        let what = if violation.t == 0.0 { "the start" } else { "the target" };
        self.report(area_messages(&self.config, &self.view, ends, what, violation), origin, next)
    }

    fn release(&mut self, origin: &Origin, next: &mut impl Sink) {
        let pieces = std::mem::take(&mut self.pieces);
        if let Some(last) = pieces.last().filter(|_| self.admit(&pieces, origin, next)) {
            self.tip = last.curve.end;
            pieces.iter().for_each(|piece| next.motion(piece, origin));
        }
    }

    /// The part of a line that stays within the limits and the areas, if that is not all of it.
    fn free_part(&mut self, line: &Curve) -> Option<Curve> {
        let (tooling, length) = (&self.view.tooling, line.start.distance(&line.end));
        let limits = slots_in(self.limited)
            .filter_map(|axis| limit_excess(line, tooling, axis, self.limits[axis], true));
        let area = self.areas.first_contact(line, tooling).map(|contact| contact.t - STAND_OFF / length);
        let t = limits.map(|excess| excess.t - 1e-6 / length).chain(area).min_by(f64::total_cmp)?;
        Some(line.part(0.0, t.max(0.0)))
    }

    /// A measuring move: cut short by P-CHAN-00268, or else lengthened by the measuring offset.
    fn measuring(&mut self, motion: &Move, measure: Measure, origin: &Origin, next: &mut impl Sink) {
        let mut motion = motion.clone();
        let shortened = self.config.measure_to_limit.then(|| self.free_part(&motion.curve)).flatten();
        motion.measure = Some(Measure { cut_short: shortened.is_some(), ..measure });
        motion.curve = shortened.unwrap_or(motion.curve);
        if !self.admit(std::slice::from_ref(&motion), origin, next) {
            return;
        }
        let Curve { start, end, .. } = motion.curve;
        self.tip = end;
        let reach = slots_in(measure.axes).map(|axis| {
            let config = &self.config.axes[axis].config;
            let offset = if config.probing_offset == 0.0 && measure.kind == 2 {
                config.measure_offset
            } else {
                config.probing_offset
            };
            offset / (end[axis] - start[axis]).abs()
        });
        let more = reach.fold(f64::INFINITY, f64::min);
        if measure.kind != 3 && more > 0.0 && motion.measure.is_some_and(|measure| !measure.cut_short) {
            let beyond = Curve::line(end, end.plus(more, &end.plus(-1.0, &start)));
            motion.curve.end = self.free_part(&beyond).unwrap_or(beyond).end;
        }
        next.motion(&motion, origin);
    }

    /// Returns whether the command took effect.
    fn area_command(&mut self, command: &AreaCommand, origin: &Origin, next: &mut impl Sink) -> bool {
        if let Some(message) = self.areas.apply(command, self.config.axes.len()) {
            self.failed = message.severity() == Severity::Error;
            next.action(Action::report(message), origin);
        } else if let (AreaCommand::On(_), Some(violation)) =
            (command, self.areas.check_point(&self.tip, &self.view.tooling))
        {
            let ends = [self.tip.triple(0); 2];
            self.report(
                area_messages(&self.config, &self.view, ends, "at #CONTROL AREA ON, the TCP at", violation),
                origin,
                next,
            );
        }
        !self.failed
    }
}

impl Stage for Checker {
    #[inline]
    fn motion(&mut self, motion: &Move, origin: &Origin, next: &mut impl Sink) {
        match motion.measure {
            _ if self.failed => {}
            Some(measure) => self.measuring(motion, measure, origin, next),
            None if motion.ends_block && self.pieces.is_empty() => {
                if self.admit(std::slice::from_ref(motion), origin, next) {
                    self.tip.assign(&motion.curve.end);
                    next.motion(motion, origin);
                }
            }
            None => {
                self.pieces.push(motion.clone());
                if motion.ends_block {
                    self.release(origin, next);
                }
            }
        }
    }

    fn action(&mut self, action: Action, origin: &Origin, next: &mut impl Sink) {
        if self.failed {
            return;
        }
        match &action {
            Action::Area(command) if !self.area_command(command, origin, next) => return,
            Action::View(view) => {
                if view.tooling != self.view.tooling {
                    self.tip = view.tooling.tip_of_axes(&self.view.tooling.axes_of_tip(&self.tip));
                }
                self.view = **view;
            }
            Action::Limits(axis, limits) => self.limits[*axis] = *limits,
            _ => self.failed = action.is_error(),
        }
        next.action(action, origin);
    }

    #[inline]
    fn has_failed(&self) -> bool {
        self.failed
    }
}
