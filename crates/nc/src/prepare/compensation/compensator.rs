//! The stage of preparation that applies tool radius compensation.
//!
//! Where a compensated move ends depends on the next move in the plane. So each is held back until
//! that arrives, and whatever the program does in between waits behind it.

use glam::DVec3;

use super::corner::{CornerPath, is_outer_corner};
use super::offset::{ContourEnd, displaced, moves_in_plane};
use crate::decode::{Action, Compensation, Move, Origin, Sink};
use crate::geometry::{CONTACT, Curve};
use crate::message::{Message, NcResult, message, refuse};
use crate::prepare::stage::{BACKLOG_LIMIT, Stage};

/// Two moves whose offsets are closer than this, in mm, count as tangential and meet without a corner.
const TANGENTIAL_TOLERANCE: f64 = 1e-3;

/// Stands for the compensation of the first move after G40, which ends on the programmed point.
const NO_COMPENSATION: Compensation =
    Compensation { left: 0.0, normal: DVec3::Z, arcs: false, direct: false };

/// A move in the plane whose end is not yet known.
struct PendingMove {
    /// As it was programmed.
    motion: Move,
    origin: Origin,
    compensation: Compensation,
    /// Whether it leads onto the compensated path, off it, or to another side or radius. Such a move
    /// is not parallel to the contour.
    is_transition: bool,
    /// The moves that were inserted at the corner before it. They belong to its block.
    corner_moves: Vec<Move>,
}

/// What can wait behind the pending move.
enum Deferred {
    /// A move without a direction in the plane. It keeps the offset at which the pending move ends.
    Plunge(Box<Move>),
    Action(Action),
}

/// The stage that shifts moves under G41 and G42. It hands all others on as they are.
#[derive(Default)]
pub struct Compensator {
    pending: Option<PendingMove>,
    backlog: Vec<(Deferred, Origin)>,
    /// The tool's offset from the programmed point at the start of the pending move.
    start_offset: DVec3,
}

impl Compensator {
    /// Takes the next move in the plane. It settles the end of the pending move, and takes its place.
    fn compensate(&mut self, motion: &Move, origin: &Origin, next: &mut impl Sink) -> NcResult {
        let mut corner_moves = Vec::new();
        let mut is_transition = true;

        if let Some(pending) = &self.pending {
            let corner = pending.corner_towards(motion)?;
            for curve in corner.inserted_curves(&motion.curve.start, pending.compensation) {
                corner_moves.push(Move { curve, exact_stop: false, ends_block: false, ..motion.clone() });
            }
            is_transition = motion.compensation.is_none() || pending.offset_changes_in(motion);

            self.release(corner.first_offset(), next);
            self.start_offset = corner.last_offset();
        } else if !motion.curve.is_line() {
            refuse!(COMPENSATION_STARTS_ON_ARC, "the first move after G41 or G42 must be linear");
        }

        self.pending = Some(PendingMove {
            motion: motion.clone(),
            origin: origin.clone(),
            compensation: motion.compensation.unwrap_or(NO_COMPENSATION),
            is_transition,
            corner_moves,
        });

        // After G40 the end is known at once.
        if motion.compensation.is_none() {
            self.release(DVec3::ZERO, next);
        }
        Ok(())
    }

    /// Hands the pending move on with `end_offset` at its end, and then all that waits behind it.
    fn release(&mut self, end_offset: DVec3, next: &mut impl Sink) {
        let Some(pending) = self.pending.take() else {
            return;
        };

        let curve = displaced(&pending.motion.curve, self.start_offset, end_offset);
        if let Some(error) = pending.reversal_error(&curve) {
            next.action(Action::report(error), &pending.origin);
        }
        for corner_move in &pending.corner_moves {
            next.motion(corner_move, &pending.origin);
        }
        next.motion(&Move { curve, ..pending.motion }, &pending.origin);

        for (deferred, origin) in self.backlog.drain(..) {
            match deferred {
                Deferred::Plunge(plunge) => {
                    let curve = displaced(&plunge.curve, end_offset, end_offset);
                    next.motion(&Move { curve, ..*plunge }, &origin);
                }
                Deferred::Action(action) => next.action(action, &origin),
            }
        }
        self.start_offset = end_offset;
    }

    /// Ends the pending move square to the contour, because no further move will come.
    fn finish(&mut self, next: &mut impl Sink) {
        if let Some(pending) = &self.pending {
            let end = ContourEnd::at_end(&pending.motion.curve, pending.compensation);
            self.release(end.offset, next);
        }
    }

    /// Lets something wait behind the pending move.
    fn defer(&mut self, deferred: Deferred, origin: &Origin, next: &mut impl Sink) {
        self.backlog.push((deferred, origin.clone()));

        if self.backlog.len() == BACKLOG_LIMIT {
            let error =
                message!(OWN_LIMIT, "{BACKLOG_LIMIT} blocks under G41 or G42 do not move in the plane");
            self.action(Action::report(error), origin, next);
        }
    }
}

impl Stage for Compensator {
    #[inline]
    fn motion(&mut self, motion: &Move, origin: &Origin, next: &mut impl Sink) {
        let normal = match (&self.pending, &motion.compensation) {
            (Some(pending), _) => pending.compensation.normal,
            (None, Some(compensation)) => compensation.normal,
            (None, None) => return next.motion(motion, origin),
        };

        if moves_in_plane(&motion.curve, normal) {
            if let Err(error) = self.compensate(motion, origin, next) {
                self.action(Action::Report(error), origin, next);
            }
        } else if self.pending.is_some() {
            self.defer(Deferred::Plunge(Box::new(motion.clone())), origin, next);
        } else {
            // Compensation only sets in with the first move in the plane.
            next.motion(motion, origin);
        }
    }

    fn action(&mut self, action: Action, origin: &Origin, next: &mut impl Sink) {
        let ends_program = action.is_error() || matches!(action, Action::End);
        if self.pending.is_some() && !ends_program {
            self.defer(Deferred::Action(action), origin, next);
            return;
        }

        self.finish(next);
        next.action(action, origin);
    }
}

impl PendingMove {
    /// Whether `following` is compensated on the other side, or with another radius. `left` holds both:
    /// it is the offset to the left of the contour, and negative to its right.
    fn offset_changes_in(&self, following: &Move) -> bool {
        following.compensation.is_some_and(|compensation| compensation.left != self.compensation.left)
    }

    /// The tool's path around the corner between this move and `following`.
    fn corner_towards(&self, following: &Move) -> NcResult<CornerPath> {
        let before = ContourEnd::at_end(&self.motion.curve, self.compensation);
        let after = ContourEnd::at_start(&following.curve, self.compensation);
        if let Some(centre) = after.centre {
            self.check_following_arc(following, centre, after.offset)?;
        }

        let is_tangential = before.offset.distance(after.offset) < TANGENTIAL_TOLERANCE;
        if is_tangential || self.offset_changes_in(following) {
            return Ok(CornerPath::meeting_at(before.offset));
        }

        // An approach or a retract meets the contour square to its end. Only at an outer corner,
        // where that would cut the contour, does it go around, unless G138 asks for the direct path.
        let is_outer = is_outer_corner(before, after, self.compensation);
        if self.compensation.direct || !is_outer {
            if following.compensation.is_none() {
                return Ok(CornerPath::meeting_at(before.offset));
            }
            if self.is_transition {
                return Ok(CornerPath::meeting_at(after.offset));
            }
        }

        if is_outer {
            Ok(CornerPath::outer(before, after, self.compensation))
        } else {
            CornerPath::inner(before, after, self.compensation.normal)
        }
    }

    /// Refuses an arc that cannot be compensated. An arc has one radius, so the offset cannot change
    /// along it. `centre` and `offset` are relative to its start.
    fn check_following_arc(&self, following: &Move, centre: DVec3, offset: DVec3) -> NcResult {
        let left = self.compensation.left;
        let Some(compensation) = following.compensation else {
            refuse!(COMPENSATION_ENDS_ON_ARC, "the first move after G40 must be linear")
        };
        if compensation.left * left < 0.0 {
            refuse!(COMPENSATION_SIDE_ON_ARC, "G41 and G42 swap only in a linear block");
        }
        if compensation.left != left {
            refuse!(COMPENSATION_RADIUS_ON_ARC, "the tool radius changes only in a linear block");
        }

        let offset_towards_centre = centre.normalize().dot(offset);
        if offset_towards_centre > centre.length() - CONTACT {
            refuse!(TOOL_LARGER_THAN_ARC, "a tool of radius {} does not fit into this arc", left.abs());
        }
        Ok(())
    }

    /// The error if the corners at both ends take more than the whole move. The tool would then run
    /// backwards on `compensated`, and cut into the contour.
    fn reversal_error(&self, compensated: &Curve) -> Option<Message> {
        if let Some(arc) = compensated.arcs.first() {
            if arc.sweep <= 0.0 {
                return Some(message!(
                    COMPENSATION_REVERSES_ARC,
                    "the tool is too large for this arc and its corners"
                ));
            }
            return None;
        }

        let programmed_direction = ContourEnd::at_start(&self.motion.curve, self.compensation).tangent;
        let travel = compensated.end.main_axes() - compensated.start.main_axes();
        if !self.is_transition && travel.dot(programmed_direction) < -CONTACT {
            return Some(message!(
                COMPENSATION_REVERSES_LINE,
                "the tool is too large for this line and its corners"
            ));
        }
        None
    }
}
