//! The stage of preparation that applies tool radius compensation.
//!
//! Where a compensated move ends depends on the next move in the plane. So each is held back until
//! that arrives, and whatever the program does in between waits behind it.

use std::f64::consts::TAU;

use glam::DVec3;

use super::corner::{CornerPath, is_outer_corner};
use super::offset::{ContourEnd, displaced, moves_in_plane};
use crate::decode::{Action, Compensation, Move, Origin, Sink};
use crate::geometry::{CONTACT, Curve, rounded};
use crate::message::{Message, MessageValue, NcResult, id, message, refuse};
use crate::prepare::stage::{BACKLOG_LIMIT, Stage};

/// Two moves whose offsets are closer than this, in mm, count as tangential and meet without a corner.
const TANGENTIAL_TOLERANCE: f64 = 1e-3;

/// What a move is to the contour.
#[derive(Clone, Copy, PartialEq, Eq)]
enum MoveRole {
    /// The first after G41 or G42, which leads onto the compensated path.
    Approach,
    /// It leads to another side or radius, or off the compensated path.
    Transition,
    /// It runs parallel to the contour.
    Parallel,
}

/// A move in the plane whose end is not yet known.
struct PendingMove {
    /// As it was programmed.
    motion: Move,
    origin: Origin,
    compensation: Compensation,
    role: MoveRole,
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
    /// Takes the next move that shapes the path. It settles the end of the pending move, and takes its
    /// place.
    fn compensate(
        &mut self,
        motion: &Move,
        mut compensation: Compensation,
        origin: &Origin,
        next: &mut impl Sink,
    ) -> NcResult {
        let mut corner_moves = Vec::new();
        let mut role = MoveRole::Approach;

        if let Some(pending) = &self.pending {
            pending.check_direct_approach(compensation)?;

            let corner = pending.corner_towards(&motion.curve, compensation)?;
            for curve in corner.inserted_curves(&motion.curve.start, pending.compensation) {
                corner_moves.push(Move { curve, exact_stop: false, ends_block: false, ..motion.clone() });
            }
            let keeps_offset = !compensation.is_exit && !pending.offset_changes_to(compensation);
            role = if keeps_offset { MoveRole::Parallel } else { MoveRole::Transition };

            self.release(corner.first_offset(), next);
            self.start_offset = corner.last_offset();
        } else if !motion.curve.is_line() {
            let block_number = MessageValue::Count(origin.block_number.unwrap_or(0));
            refuse!(
                COMPENSATION_STARTS_ON_ARC,
                [block_number],
                "the first move after G41 or G42 must be linear"
            );
        } else if !moves_in_plane(&motion.curve, compensation.normal) {
            // An approach without a direction in the plane is always direct (diagnosis manual, 90015).
            compensation.direct = true;
        }

        self.pending = Some(PendingMove {
            motion: motion.clone(),
            origin: origin.clone(),
            compensation,
            role,
            corner_moves,
        });

        // After G40 the end is known at once.
        if compensation.is_exit {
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
        let Some(compensation) = motion.compensation else { return next.motion(motion, origin) };

        // The approach and the exit are the next move, even if that is a plunge (programming manual
        // 13.2.1 and 13.2.2).
        let is_on_contour = self.pending.is_some() && !compensation.is_exit;

        if is_on_contour && !moves_in_plane(&motion.curve, compensation.normal) {
            self.defer(Deferred::Plunge(Box::new(motion.clone())), origin, next);
        } else if let Err(error) = self.compensate(motion, compensation, origin, next) {
            self.action(Action::Report(error), origin, next);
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
    fn offset_changes_to(&self, following: Compensation) -> bool {
        !following.is_exit && following.left != self.compensation.left
    }

    fn side_changes_to(&self, following: Compensation) -> bool {
        following.left * self.compensation.left < 0.0
    }

    /// A direct approach ends beside the start of the next move, so that move must be on the contour.
    fn check_direct_approach(&self, following: Compensation) -> NcResult {
        if self.role != MoveRole::Approach || !self.compensation.direct {
            return Ok(());
        }

        if following.is_exit && following.direct {
            refuse!(COMPENSATION_ENDS_AT_ONCE, "under G138, G40 cannot follow the approach at once");
        }
        if self.side_changes_to(following) {
            refuse!(COMPENSATION_SWAPS_AT_ONCE, "G41 and G42 cannot swap right after a direct approach");
        }
        Ok(())
    }

    /// The tool's path around the corner between this move and `curve`, which is under `following`.
    fn corner_towards(&self, curve: &Curve, following: Compensation) -> NcResult<CornerPath> {
        let before = ContourEnd::at_end(&self.motion.curve, self.compensation);
        let after = ContourEnd::at_start(curve, self.compensation);
        if let Some(centre) = after.centre {
            self.check_keeps_offset_on_arc(following)?;
            check_tool_fits_into_arc(curve, centre, after.offset)?;
        }

        let is_tangential = before.offset.distance(after.offset) < TANGENTIAL_TOLERANCE;
        if is_tangential || self.offset_changes_to(following) {
            return Ok(CornerPath::meeting_at(before.offset));
        }

        // An approach or an exit meets the contour square to its end. Only at an outer corner, where
        // that would cut the contour, does it go around, unless G138 asks for the direct path.
        let is_outer = is_outer_corner(before, after, self.compensation);
        if following.is_exit {
            if following.direct || !is_outer {
                return Ok(CornerPath::meeting_at(before.offset));
            }
        } else if self.role != MoveRole::Parallel && (self.compensation.direct || !is_outer) {
            return Ok(CornerPath::meeting_at(after.offset));
        }

        if is_outer {
            Ok(CornerPath::outer(before, after, self.compensation))
        } else {
            CornerPath::inner(before, after, self.compensation.normal)
        }
    }

    /// Refuses an arc under `following` along which the offset would have to change.
    fn check_keeps_offset_on_arc(&self, following: Compensation) -> NcResult {
        if following.is_exit {
            refuse!(COMPENSATION_ENDS_ON_ARC, "the first move after G40 must be linear");
        }
        if self.side_changes_to(following) {
            refuse!(COMPENSATION_SIDE_ON_ARC, "the tool changes its side only in a linear block");
        }
        // The controller fits another circle here (programming manual 13.2.9).
        if self.offset_changes_to(following) {
            refuse!(NOT_MODELLED, "hlisim does not model a change of the tool's radius in an arc");
        }
        Ok(())
    }

    /// The error if the corners at both ends take more than the whole move. The tool would then run
    /// backwards on `compensated`, and cut into the contour.
    fn reversal_error(&self, compensated: &Curve) -> Option<Message> {
        if let Some(arc) = compensated.arcs.first() {
            if arc.sweep <= 0.0 {
                // To keep its direction, the tool would have to go the long way round.
                let sweeps = [arc.sweep.rem_euclid(TAU), self.motion.curve.arcs[0].sweep];
                let error =
                    message!(COMPENSATION_REVERSES_ARC, "the tool is too large for this arc and its corners");
                return Some(error.values(sweeps.map(|sweep| MessageValue::Position(sweep.to_degrees()))));
            }
            return None;
        }

        let programmed_direction = ContourEnd::at_start(&self.motion.curve, self.compensation).tangent;
        let travel = compensated.end.main_axes() - compensated.start.main_axes();
        if self.role == MoveRole::Parallel && travel.dot(programmed_direction) < -CONTACT {
            return Some(message!(
                COMPENSATION_REVERSES_LINE,
                "the tool is too large for this line and its corners"
            ));
        }
        None
    }
}

/// Refuses an `arc` whose radius the tool's offset would use up. `centre` and `offset` are relative to
/// its start.
fn check_tool_fits_into_arc(arc: &Curve, centre: DVec3, offset: DVec3) -> NcResult {
    let arc_radius = centre.length();
    let remaining_radius = arc_radius - centre.normalize().dot(offset);
    if remaining_radius >= CONTACT {
        return Ok(());
    }

    let is_full_circle = arc.arcs[0].sweep >= TAU;
    let definition = if is_full_circle { id::TOOL_LARGER_THAN_CIRCLE } else { id::TOOL_LARGER_THAN_ARC };

    let tool_radius = offset.length();
    let text = format_args!("a tool of radius {} does not fit into this arc", rounded(tool_radius));
    let values = [arc_radius, tool_radius, remaining_radius, CONTACT].map(MessageValue::Position);
    Err(Message::new(definition, text).values(values).into())
}
