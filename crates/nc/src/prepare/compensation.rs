//! Tool radius compensation (G41, G42) on lines and arcs.
//!
//! All work is done on offsets from the programmed points, in the plane across the normal.

use glam::DVec3;

use super::{BACKLOG_LIMIT, Stage};
use crate::decode::{Action, Compensation, Move, Origin, Sink};
use crate::geometry::{CONTACT, Curve, Turn};
use crate::message::{Outcome, message, refuse};

/// Offsets closer than this meet without a corner.
const SMOOTH: f64 = 1e-3;

/// A move in the plane, whose end depends on the next one.
struct Held {
    motion: Move,
    origin: Origin,
    how: Compensation,
    /// Whether it leads onto the compensated path.
    approaches: bool,
    /// The corner moves before it.
    inserted: Vec<Move>,
}

enum Waiting {
    Plunge(Box<Move>),
    Action(Action),
}

#[derive(Default)]
pub struct Compensator {
    held: Option<Held>,
    backlog: Vec<(Waiting, Origin)>,
    /// The offset at the start of the held move.
    offset: DVec3,
}

/// One side of a corner, seen from the programmed corner point.
#[derive(Clone, Copy)]
struct Side {
    tangent: DVec3,
    /// The offset square to the contour.
    normal: DVec3,
    centre: Option<DVec3>,
}

impl Side {
    fn new(curve: &Curve, t: f64, how: Compensation) -> Self {
        let tangent = curve.derivative(t).triple(0).reject_from_normalized(how.normal).normalize_or_zero();
        let centre = curve.turns.first().map(|turn| {
            (curve.start.triple(0) - turn.u - curve.point(t).triple(0)).reject_from_normalized(how.normal)
        });
        Self { tangent, normal: how.normal.cross(tangent) * how.left, centre }
    }
}

/// The offsets that a corner passes: the end of one move, and so on to the start of the next.
struct Corner {
    points: Vec<DVec3>,
    round: bool,
}

impl Corner {
    fn at(point: DVec3) -> Self {
        Self { points: vec![point], round: false }
    }

    fn outer(before: Side, after: Side, how: Compensation) -> Self {
        if how.arcs {
            return Self { points: vec![before.normal, after.normal], round: true };
        }
        let (cosine, radius) = (before.tangent.dot(after.tangent), how.left.abs());
        let mut points = match cosine > -1e-9 {
            true => vec![(before.normal + after.normal) / (1.0 + cosine)],
            false => vec![before.normal + before.tangent * radius, after.normal - after.tangent * radius],
        };
        // A line is lengthened to the corner, while an arc gets a line added.
        points.splice(..0, before.centre.map(|_| before.normal));
        points.extend(after.centre.map(|_| after.normal));
        Self { points, round: false }
    }

    fn inner(before: Side, after: Side, axis: DVec3) -> Outcome<Self> {
        let across = |origin: DVec3, direction: DVec3, centre: DVec3, radius: f64| {
            let foot = origin + direction * direction.dot(centre - origin);
            let half = (radius * radius - foot.distance_squared(centre)).sqrt();
            [foot + direction * half, foot - direction * half]
        };
        let points = match (before.centre, after.centre) {
            (None, None) => [(before.normal + after.normal) / (1.0 + before.tangent.dot(after.tangent)); 2],
            (None, Some(centre)) => {
                across(before.normal, before.tangent, centre, centre.distance(after.normal))
            }
            (Some(centre), None) => {
                across(after.normal, after.tangent, centre, centre.distance(before.normal))
            }
            (Some(first), Some(second)) => {
                let (radii, (direction, apart)) = (
                    [first.distance(before.normal), second.distance(after.normal)],
                    (second - first).normalize_and_length(),
                );
                let along = (radii[0] * radii[0] - radii[1] * radii[1] + apart * apart) / (2.0 * apart);
                across(first + direction * along, axis.cross(direction), first, radii[0])
            }
        };
        match points
            .into_iter()
            .filter(|point| point.is_finite())
            .min_by(|a, b| a.length().total_cmp(&b.length()))
        {
            Some(point) => Ok(Self::at(point)),
            None => refuse!(
                COMPENSATION_NO_INTERSECTION,
                "the tool does not fit into the corner at the start of this block"
            ),
        }
    }
}

fn moves_in_plane(curve: &Curve, normal: DVec3) -> bool {
    !curve.turns.is_empty()
        || (curve.end.triple(0) - curve.start.triple(0)).reject_from_normalized(normal).length() > 1e-9
}

/// `curve` with its ends moved by two offsets. An arc keeps its centre.
fn displaced(curve: &Curve, offsets: [DVec3; 2]) -> Curve {
    let mut moved = curve.clone();
    moved.start.set_triple(0, curve.start.triple(0) + offsets[0]);
    moved.end.set_triple(0, curve.end.triple(0) + offsets[1]);
    if let Some(turn) = moved.turns.first_mut() {
        let axis = turn.u.cross(turn.v).normalize();
        let angle =
            |from: DVec3, offset: DVec3| axis.dot(from.cross(from + offset)).atan2(from.dot(from + offset));
        let last = turn.u * turn.sweep.cos() + turn.v * turn.sweep.sin();
        let u = turn.u + offsets[0];
        *turn =
            Turn::new(0, u, axis.cross(u), turn.sweep - angle(turn.u, offsets[0]) + angle(last, offsets[1]));
    }
    moved
}

impl Compensator {
    /// Hands the held move on with this offset at its end, and all that waits behind it.
    fn release(&mut self, end: DVec3, next: &mut impl Sink) {
        let Some(Held { motion, origin, how, approaches, inserted }) = self.held.take() else { return };
        let curve = displaced(&motion.curve, [self.offset, end]);
        let backwards = (curve.end.triple(0) - curve.start.triple(0))
            .dot(Side::new(&motion.curve, 0.0, how).tangent)
            < -CONTACT;
        let error = match curve.turns.first() {
            Some(turn) if turn.sweep <= 0.0 => Some(message!(
                COMPENSATION_REVERSES_ARC,
                "the tool is too large for this arc and its corners"
            )),
            None if backwards && !approaches => Some(message!(
                COMPENSATION_REVERSES_LINE,
                "the tool is too large for this line and its corners"
            )),
            _ => None,
        };
        error.into_iter().for_each(|error| next.action(Action::report(error), &origin));
        inserted.iter().chain([&Move { curve, ..motion }]).for_each(|motion| next.motion(motion, &origin));
        for (waiting, origin) in self.backlog.drain(..) {
            match waiting {
                Waiting::Plunge(plunge) => {
                    next.motion(&Move { curve: displaced(&plunge.curve, [end; 2]), ..*plunge }, &origin)
                }
                Waiting::Action(action) => next.action(action, &origin),
            }
        }
        self.offset = end;
    }

    /// Ends the held move square to the contour.
    fn finish(&mut self, next: &mut impl Sink) {
        if let Some(held) = &self.held {
            self.release(Side::new(&held.motion.curve, 1.0, held.how).normal, next);
        }
    }

    fn join(held: &Held, motion: &Move) -> Outcome<Corner> {
        let how = held.how;
        let (before, after) = (Side::new(&held.motion.curve, 1.0, how), Side::new(&motion.curve, 0.0, how));
        let changed = motion.compensation.is_some_and(|next| next.left != how.left);
        match (motion.compensation, after.centre) {
            (None, Some(_)) => refuse!(COMPENSATION_ENDS_ON_ARC, "the first move after G40 must be linear"),
            (Some(next), Some(_)) if next.left * how.left < 0.0 => {
                refuse!(COMPENSATION_SIDE_ON_ARC, "G41 and G42 swap only in a linear block")
            }
            (_, Some(_)) if changed => {
                refuse!(COMPENSATION_RADIUS_ON_ARC, "the tool radius changes only in a linear block")
            }
            (_, Some(centre)) if centre.normalize().dot(after.normal) > centre.length() - CONTACT => {
                refuse!(
                    TOOL_LARGER_THAN_ARC,
                    "a tool of radius {} does not fit into this arc",
                    how.left.abs()
                )
            }
            _ => {}
        }
        let turn = how.normal.dot(before.tangent.cross(after.tangent)) * how.left.signum();
        let outer = turn < 0.0 || (turn < 1e-9 && before.tangent.dot(after.tangent) < 0.0);
        let leaves = motion.compensation.is_none();
        Ok(match () {
            () if before.normal.distance(after.normal) < SMOOTH || changed => Corner::at(before.normal),
            () if leaves && (how.direct || !outer) => Corner::at(before.normal),
            () if held.approaches && (how.direct || !outer) => Corner::at(after.normal),
            () if outer => Corner::outer(before, after, how),
            () => Corner::inner(before, after, how.normal)?,
        })
    }

    fn compensate(&mut self, motion: &Move, origin: &Origin, next: &mut impl Sink) -> Outcome {
        let (mut inserted, mut approaches) = (Vec::new(), true);
        if let Some(held) = &self.held {
            let (Corner { points, round }, how) = (Self::join(held, motion)?, held.how);
            approaches = motion.compensation.is_some_and(|next| next.left != how.left);
            self.release(points[0], next);
            for pair in points.windows(2) {
                let mut curve =
                    displaced(&Curve::line(motion.curve.start, motion.curve.start), [pair[0], pair[1]]);
                let quarter = how.normal.cross(pair[0]) * -how.left.signum();
                curve
                    .turns
                    .extend(round.then(|| Turn::new(0, pair[0], quarter, pair[0].angle_between(pair[1]))));
                inserted.push(Move { curve, exact_stop: false, ends_block: false, ..motion.clone() });
                self.offset = pair[1];
            }
        } else if !motion.curve.is_line() {
            refuse!(COMPENSATION_STARTS_ON_ARC, "the first move after G41 or G42 must be linear");
        }
        let how = motion.compensation.unwrap_or(Compensation {
            left: 0.0,
            normal: DVec3::Z,
            arcs: false,
            direct: false,
        });
        self.held = Some(Held {
            motion: motion.clone(),
            origin: origin.clone(),
            how,
            approaches: approaches || motion.compensation.is_none(),
            inserted,
        });
        if motion.compensation.is_none() {
            self.release(DVec3::ZERO, next);
        }
        Ok(())
    }

    fn wait(&mut self, waiting: Waiting, origin: &Origin, next: &mut impl Sink) {
        self.backlog.push((waiting, origin.clone()));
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
        let Some(how) = self.held.as_ref().map(|held| held.how).or(motion.compensation) else {
            return next.motion(motion, origin);
        };
        match (moves_in_plane(&motion.curve, how.normal), self.held.is_some()) {
            (false, false) => next.motion(motion, origin),
            (false, true) => self.wait(Waiting::Plunge(Box::new(motion.clone())), origin, next),
            (true, _) => {
                if let Err(error) = self.compensate(motion, origin, next) {
                    self.action(Action::Report(error), origin, next);
                }
            }
        }
    }

    fn action(&mut self, action: Action, origin: &Origin, next: &mut impl Sink) {
        if self.held.is_some() && !action.is_error() && !matches!(action, Action::End) {
            return self.wait(Waiting::Action(action), origin, next);
        }
        self.finish(next);
        next.action(action, origin);
    }
}
