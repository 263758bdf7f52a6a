//! The stage of preparation that rounds corners.
//!
//! How much is cut off the end of a move depends on the next move. So a move under G61 or G261 is held
//! back until that arrives, or until something comes that stops the path at the corner.

use std::sync::Arc;

use super::blend::{Blend, CornerLeg};
use crate::config::ChannelConfig;
use crate::decode::{Action, Move, Origin, Sink};
use crate::geometry::Curve;
use crate::kinematics::KinematicChain;
use crate::message::message;
use crate::prepare::length::path_length;
use crate::prepare::stage::{BACKLOG_LIMIT, Stage};

/// A move whose end may yet be rounded.
struct OpenEndedMove {
    /// In its full programmed length.
    motion: Move,
    origin: Origin,
    /// The rounded corner at its start. That belongs to this move's block, so if the block violates a
    /// limit or an area, the machine rests where the rounding begins.
    corner: Option<RoundedCorner>,
}

/// The move along a [`Blend`].
struct RoundedCorner {
    motion: Move,
    /// The parameter of the move before the corner at which that now ends.
    leaves_at: f64,
    /// The parameter of the move after the corner at which that now starts.
    meets_at: f64,
}

/// A move whose corner stays sharp only because the axes rest there.
struct InterruptedMove {
    motion: Move,
    /// Whether they wait for the PLC, the operator or a dwell. The controller rounds such a corner all the
    /// same, and waits halfway through it (programming manual 11.2.2.3).
    waits: bool,
}

/// The caveat for a corner at which the program waits.
const WAIT_AT_CORNER: &str =
    "a wait between two moves under G61 or G261 keeps their corner sharp; the controller rounds it";

/// The caveat for M and H functions that the controller sends from within a rounded corner.
const FUNCTION_AT_CORNER: &str = "an M or H function between two moves under G61 or G261 goes out before the \
    rounded corner; the controller sends it there only with #CONTOUR MODE [PRE_ACTION]";

/// The stage that rounds corners under G61 and G261. It hands all other moves on as they are.
pub struct Contourer {
    config: Arc<ChannelConfig>,
    pending: Option<OpenEndedMove>,
    /// The actions behind the pending move. None of them stops the path.
    backlog: Vec<(Action, Origin)>,
    /// The tool and the kinematic that were seen last.
    chain: Option<KinematicChain>,
    interrupted: Option<InterruptedMove>,
    /// Each caveat is given once.
    given_caveats: Vec<&'static str>,
}

impl Contourer {
    pub fn new(config: Arc<ChannelConfig>) -> Self {
        Self {
            config,
            pending: None,
            backlog: Vec::new(),
            chain: None,
            interrupted: None,
            given_caveats: Vec::new(),
        }
    }

    /// Drops what an aborted program has left.
    pub fn clear(&mut self) {
        self.pending = None;
        self.backlog.clear();
        self.interrupted = None;
    }

    /// Takes a move that has a corner to round at one of its ends.
    fn contour(&mut self, motion: &Move, origin: &Origin, next: &mut impl Sink) {
        let rounds_its_end = motion.rounding.is_some() && !motion.exact_stop;

        // A block that goes nowhere has no direction. Dropping it lets the corner around it be rounded.
        if self.pending.is_some() && rounds_its_end && is_empty_block(motion) {
            return;
        }

        let corner = self.corner_towards(motion);
        if corner.is_some() && self.sends_function_too_early() {
            self.give_caveat(FUNCTION_AT_CORNER, origin, next);
        }

        let pending_end = corner.as_ref().map_or(1.0, |corner| corner.leaves_at);
        self.release(pending_end, next);

        self.pending = Some(OpenEndedMove { motion: motion.clone(), origin: origin.clone(), corner });
        if !rounds_its_end {
            self.release(1.0, next);
        }
    }

    /// Whether the backlog has an M or H function that is not meant to go out before the rounded corner.
    fn sends_function_too_early(&self) -> bool {
        let rounding = self.pending.as_ref().and_then(|pending| pending.motion.rounding);
        let has_function = self.backlog.iter().any(|(action, _)| matches!(action, Action::Send(_)));

        has_function && rounding.is_some_and(|rounding| !rounding.functions_go_first)
    }

    /// Notes what `action`, which stops the path, does to a corner that was to be rounded.
    fn note_stop(&mut self, action: &Action) {
        let waits = matches!(action, Action::Await(_) | Action::Dwell(_) | Action::Halt { .. });
        if !waits && !matches!(action, Action::ComeToRest) {
            self.interrupted = None;
            return;
        }

        if let Some(pending) = &self.pending {
            self.interrupted = Some(InterruptedMove { motion: pending.motion.clone(), waits });
        } else if let Some(interrupted) = &mut self.interrupted {
            interrupted.waits |= waits;
        }
    }

    /// Gives a caveat if the controller would round the corner from the interrupted move to `following`.
    #[cold]
    fn resume_after_stop(&mut self, following: &Move, origin: &Origin, next: &mut impl Sink) {
        if let Some(InterruptedMove { motion, waits: true }) = self.interrupted.take()
            && let Some(rounding) = motion.rounding
            && Blend::between(self.leg(&motion.curve), self.leg(&following.curve), rounding).is_some()
        {
            self.give_caveat(WAIT_AT_CORNER, origin, next);
        }
    }

    fn give_caveat(&mut self, text: &'static str, origin: &Origin, next: &mut impl Sink) {
        if !self.given_caveats.contains(&text) {
            self.given_caveats.push(text);
            next.action(Action::report(message!(CAVEAT, "{text}")), origin);
        }
    }

    /// The rounded corner between the pending move and `following`, if there is to be one.
    fn corner_towards(&self, following: &Move) -> Option<RoundedCorner> {
        let preceding = &self.pending.as_ref()?.motion;

        // A measuring move must be straight from its start on.
        if following.measure.is_some() {
            return None;
        }

        let rounding = preceding.rounding?;
        let Blend { curve, leaves_at, meets_at } =
            Blend::between(self.leg(&preceding.curve), self.leg(&following.curve), rounding)?;

        // The corner replaces a part of both moves, so it may be no faster than either.
        let preceding_is_slower = following.rapid || (!preceding.rapid && preceding.feed < following.feed);
        let slower = if preceding_is_slower { preceding } else { following };
        let motion = Move { curve, exact_stop: false, ends_block: false, ..slower.clone() };
        Some(RoundedCorner { motion, leaves_at, meets_at })
    }

    fn leg<'a>(&self, curve: &'a Curve) -> CornerLeg<'a> {
        CornerLeg { curve, length: path_length(curve, &self.config) }
    }

    /// Hands on the corner before the pending move, that move up to the parameter `end`, and then
    /// the actions behind it.
    fn release(&mut self, end: f64, next: &mut impl Sink) {
        let Some(OpenEndedMove { mut motion, origin, corner }) = self.pending.take() else {
            return;
        };

        let mut start = 0.0;
        if let Some(corner) = &corner {
            next.motion(&corner.motion, &origin);
            start = corner.meets_at;
        }

        motion.curve = motion.curve.part(start, end);
        next.motion(&motion, &origin);

        for (action, origin) in self.backlog.drain(..) {
            next.action(action, &origin);
        }
    }

    /// Whether the path can flow past `action`, so that a corner may be rounded across it.
    fn keeps_path_moving(&self, action: &Action) -> bool {
        match action {
            // With another tool or kinematic, the next move starts from another position of the TCP.
            Action::Transforms(transforms) => self.chain.as_ref() == Some(&transforms.kinematic_chain),
            Action::EndOfStep => true,
            Action::Report(_) => !action.is_error(),
            Action::Announce(announcement) => !announcement.waits,
            Action::Send(_) | Action::Write { .. } | Action::Feedforward(_) | Action::ManualLimits { .. } => {
                true
            }
            _ => false,
        }
    }
}

impl Stage for Contourer {
    #[inline]
    fn motion(&mut self, motion: &Move, origin: &Origin, next: &mut impl Sink) {
        if self.interrupted.is_some() {
            self.resume_after_stop(motion, origin, next);
        }

        if self.pending.is_none() && motion.rounding.is_none() {
            next.motion(motion, origin);
        } else {
            self.contour(motion, origin, next);
        }
    }

    fn action(&mut self, action: Action, origin: &Origin, next: &mut impl Sink) {
        let keeps_moving = self.keeps_path_moving(&action);
        if !keeps_moving {
            self.note_stop(&action);
        }

        let can_wait = self.pending.is_some() && keeps_moving;
        if let Action::Transforms(transforms) = &action {
            self.chain = Some(transforms.kinematic_chain);
        }

        if can_wait && self.backlog.len() < BACKLOG_LIMIT {
            self.backlog.push((action, origin.clone()));
        } else {
            self.release(1.0, next);
            next.action(action, origin);
        }
    }
}

/// Whether `motion` ends its block and moves no axis.
fn is_empty_block(motion: &Move) -> bool {
    motion.ends_block && motion.curve.is_line() && motion.curve.start == motion.curve.end
}
