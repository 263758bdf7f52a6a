//! Polynomial contouring (G61, G261): each corner becomes a quartic curve that meets both blocks
//! with their direction.

use std::f64::consts::FRAC_PI_2;
use std::sync::Arc;

use super::{BACKLOG_LIMIT, Stage, path_length};
use crate::config::ChannelConfig;
use crate::decode::{Action, CornerSize, Move, Origin, Rounding, Sink};
use crate::geometry::{Axes, Curve};
use crate::kinematics::Tooling;

/// A move whose end may yet be rounded.
struct Held {
    motion: Move,
    origin: Origin,
    /// The corner before it, and the parameter at which that meets it.
    corner: Option<(Move, f64)>,
}

pub struct Rounder {
    config: Arc<ChannelConfig>,
    held: Option<Held>,
    /// Actions behind the held move that do not stop the path.
    backlog: Vec<(Action, Origin)>,
    tooling: Option<Tooling>,
}

impl Rounder {
    pub fn new(config: Arc<ChannelConfig>) -> Self {
        Self { config, held: None, backlog: Vec::new(), tooling: None }
    }

    pub fn clear(&mut self) {
        self.held = None;
        self.backlog.clear();
    }

    /// Hands the held move on, up to parameter `end`.
    fn release(&mut self, end: f64, next: &mut impl Sink) {
        let Some(Held { mut motion, origin, corner }) = self.held.take() else { return };
        corner.iter().for_each(|(corner, _)| next.motion(corner, &origin));
        motion.curve = motion.curve.part(corner.map_or(0.0, |(_, start)| start), end);
        next.motion(&motion, &origin);
        self.backlog.drain(..).for_each(|(action, origin)| next.action(action, &origin));
    }

    /// The rounded corner, with the parameters at which it leaves `before` and meets `after`.
    fn corner(&self, before: &Curve, after: &Curve, rounding: Rounding) -> Option<(Curve, f64, f64)> {
        let lengths = [before, after].map(|curve| path_length(curve, &self.config));
        let direction = |curve: &Curve, length: f64, t: f64| {
            Axes::zero(curve.start.len()).plus(1.0 / length, &curve.derivative(t))
        };
        let (from, to) = (direction(before, lengths[0], 1.0), direction(after, lengths[1], 0.0));
        let zero = Axes::zero(from.len());
        let bend =
            zero.plus(1.0 / from.distance(&zero), &from).distance(&zero.plus(1.0 / to.distance(&zero), &to));
        if !(1e-6..=2.0 * (rounding.sharpest / 2.0).sin()).contains(&bend) {
            return None;
        }
        let room = |curve: &Curve, length: f64| {
            length
                * curve
                    .turns
                    .iter()
                    .fold(rounding.share / 2.0, |share, turn| share.min(FRAC_PI_2 / turn.sweep))
        };
        let rooms = [room(before, lengths[0]), room(after, lengths[1])];
        let build = |[back, ahead]: [f64; 2]| {
            let (t0, t1, arm) = (1.0 - back / lengths[0], ahead / lengths[1], back.min(ahead) / 2.0);
            let (start, end) = (before.point(t0), after.point(t1));
            let (from, to) = (direction(before, lengths[0], t0), direction(after, lengths[1], t1));
            let middle = zero.plus(0.5, &start.plus(back, &from)).plus(0.5, &end.plus(-ahead, &to));
            let blend = Some(Box::new([start.plus(arm, &from), middle, end.plus(-arm, &to)]));
            (arm > 1e-6).then_some((Curve { blend, ..Curve::line(start, end) }, t0, t1))
        };
        match rounding.size {
            CornerSize::Distances(back, ahead) if back != ahead => {
                build([back.min(rooms[0]), ahead.min(rooms[1])])
            }
            CornerSize::Distances(distance, _) => build([distance.min(rooms[0]).min(rooms[1]); 2]),
            CornerSize::Deviation(allowed) => {
                // Between two lines, the curve's middle is 3/16 of distance times bend from the corner.
                let widest = (allowed * 16.0 / (3.0 * bend)).min(rooms[0]).min(rooms[1]);
                let tries = std::iter::successors(Some(widest), |distance| Some(distance * 0.9));
                let mut corners = tries.map_while(|distance| build([distance; 2]));
                corners.find(|(curve, ..)| {
                    curve.point(0.5).triple(0).distance(after.start.triple(0)) <= allowed + 1e-9
                })
            }
        }
    }
}

impl Stage for Rounder {
    #[inline]
    fn motion(&mut self, motion: &Move, origin: &Origin, next: &mut impl Sink) {
        if self.held.is_none() && motion.rounding.is_none() {
            return next.motion(motion, origin);
        }
        let rounds_on = motion.rounding.is_some() && !motion.exact_stop;
        if motion.curve.is_line()
            && motion.curve.start == motion.curve.end
            && motion.ends_block
            && self.held.is_some()
            && rounds_on
        {
            return;
        }
        let found = self.held.as_ref().filter(|_| motion.measure.is_none()).and_then(|held| {
            let (curve, leaves, meets) =
                self.corner(&held.motion.curve, &motion.curve, held.motion.rounding?)?;
            let slower = if motion.rapid || (!held.motion.rapid && held.motion.feed < motion.feed) {
                &held.motion
            } else {
                motion
            };
            Some((Move { curve, exact_stop: false, ends_block: false, ..slower.clone() }, leaves, meets))
        });
        self.release(found.as_ref().map_or(1.0, |(_, leaves, _)| *leaves), next);
        self.held = Some(Held {
            motion: motion.clone(),
            origin: origin.clone(),
            corner: found.map(|(corner, _, meets)| (corner, meets)),
        });
        if !rounds_on {
            self.release(1.0, next);
        }
    }

    fn action(&mut self, action: Action, origin: &Origin, next: &mut impl Sink) {
        let passes = match &action {
            Action::View(view) => self.tooling.replace(view.tooling) == Some(view.tooling),
            Action::Report(_) => !action.is_error(),
            Action::Announce(announcement) => !announcement.waits,
            Action::Send(_) | Action::Write(..) | Action::Feedforward(_) | Action::ManualLimits(..) => true,
            _ => false,
        };
        if passes && self.held.is_some() && self.backlog.len() < BACKLOG_LIMIT {
            return self.backlog.push((action, origin.clone()));
        }
        self.release(1.0, next);
        next.action(action, origin);
    }
}
