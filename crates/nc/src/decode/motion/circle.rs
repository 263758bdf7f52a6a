//! Circles and helices (G02, G03): from I, J and K, or from R, to a centre and an angle.
//!
//! The geometry is worked out in programmed coordinates in the active plane, and only the result is
//! turned into machine coordinates.

use std::f64::consts::TAU;

use glam::{DMat3, DVec2, DVec3};

use crate::config::ArcTolerance;
use crate::decode::axis_mask::first_slot_of_path;
use crate::decode::block::modal_block::ModalBlock;
use crate::decode::coordinates::position::DecoderPosition;
use crate::decode::modes::Interpolation;
use crate::decode::units::about_axis;
use crate::geometry::{CONTACT, COORDINATE_LIMIT, CircularArc, ROUNDING_NOISE, rounded};
use crate::message::{Message, MessageDefinition, MessageValue, NcResult, id, message, refuse};

/// The most turns of one helix.
const TURN_LIMIT: f64 = 10_000.0;

/// The largest radius in mm (programming manual 3.2). The centre may lie outside the range of coordinates.
const RADIUS_LIMIT: f64 = 1e9;

/// A difference of turns below this comes from rounding, and must not decide a tie.
const TURN_NOISE: f64 = 1e-9;

/// A difference of radii, in mm, that rounding coordinates to the resolution of 0.1 µm can cause.
const RADIUS_NOISE: f64 = 2e-4;

/// The two ends of an arc in its plane, and the direction in which it leads from one to the other.
#[derive(Clone, Copy, Debug)]
pub struct ArcEnds {
    pub start: DVec2,
    pub target: DVec2,
    /// G02 or G03.
    pub interpolation: Interpolation,
}

/// The circular part of the move of one `path` from `start` to `position`, which is at the target.
/// `path` is 0, or 1 for the second path of a channel that has two.
pub fn build_arc(
    block: ModalBlock<'_>,
    path: usize,
    start: DVec3,
    position: &DecoderPosition,
) -> NcResult<CircularArc> {
    check_channel_has_axes(block, path)?;

    let axes = block.modes.plane.axes();
    let target = position.programmed().triple(first_slot_of_path(path));
    let ends = ArcEnds {
        start: DVec2::new(start[axes.first], start[axes.second]),
        target: DVec2::new(target[axes.first], target[axes.second]),
        interpolation: block.modes.paths[path].interpolation,
    };

    let centre = programmed_centre(block, path, ends)?;
    let mut sweep = ends.sweep_around(centre);

    // The centre word of the plane's normal is the pitch of a helix.
    if let Some(pitch) = block.words.paths.of_path(path).centre[axes.normal]
        && pitch != 0.0
    {
        let rise = target[axes.normal] - start[axes.normal];
        if rise.abs() < CONTACT {
            let error =
                message!(HELIX_WITHOUT_RISE, "the helix has a pitch, and its third axis does not move");
            let heights = [start[axes.normal], target[axes.normal]];
            return Err(error.values(heights.map(MessageValue::Position)).into());
        }
        sweep = helix_sweep(sweep, rise, pitch * block.units().scale(axes.normal))?;
    }

    // Only the main axes can be rotated, so the second path lies parallel to its machine axes.
    let orientation = if path == 0 { position.frame().main.matrix3 } else { DMat3::IDENTITY };
    let on_machine =
        |vector: DVec2| orientation.col(axes.first) * vector.x + orientation.col(axes.second) * vector.y;

    let to_start = ends.start - centre;
    let to_quarter_turn = ends.sense() * to_start.perp();
    Ok(CircularArc::new(first_slot_of_path(path), on_machine(to_start), on_machine(to_quarter_turn), sweep))
}

/// Refuses an arc that needs a main axis which the channel lacks.
fn check_channel_has_axes(block: ModalBlock<'_>, path: usize) -> NcResult {
    let axis_count = block.config.axes.len();
    let axes = block.modes.plane.axes();

    if block.words.paths.of_path(path).centre.iter().skip(axis_count).any(Option::is_some) {
        refuse!(CENTRE_OF_MISSING_AXIS, "the arc has a centre word for an axis that the channel lacks");
    }
    if axes.first.max(axes.second) >= axis_count {
        refuse!(ARC_LACKS_AXIS, "the channel lacks an axis of plane G{}", block.modes.plane.g_number());
    }
    Ok(())
}

/// The centre that the words of one `path` give an arc. R is modal, and I, J and K are only with
/// `modal_i_j_k_for_circle` (P-CHAN-00159).
pub fn programmed_centre(block: ModalBlock<'_>, path: usize, ends: ArcEnds) -> NcResult<DVec2> {
    let words = block.words.paths.of_path(path);
    let axes = block.modes.plane.axes();
    let in_force = if block.config.modal_centre { block.modes.paths[path].centre } else { words.centre };
    let has_centre = in_force[axes.first].is_some() || in_force[axes.second].is_some();

    if has_centre && words.radius.is_some() {
        refuse!(RADIUS_AND_CENTRE, "the arc has both a radius and a centre");
    }
    if !has_centre && let Some(radius) = block.modes.paths[path].radius {
        let centre = ends.centre_by_radius(radius)?;
        if radius.abs() > RADIUS_LIMIT {
            let is_farther_on_first = centre.x.abs() > centre.y.abs();
            let (slot, coordinate) =
                if is_farther_on_first { (axes.first, centre.x) } else { (axes.second, centre.y) };
            return Err(centre_too_far(id::RADIUS_RANGE, radius, slot, coordinate, block));
        }
        return Ok(centre);
    }

    // A word that is left out counts as 0, and G165 corrects from there (programming manual 4.1.3).
    let word_of = |axis: usize| -> NcResult<f64> {
        let length = in_force[axis].unwrap_or(0.0) * block.units().scale(axis);
        if length.abs() > RADIUS_LIMIT {
            return Err(centre_too_far(id::CENTRE_RANGE, length, axis, length, block));
        }
        Ok(length)
    };
    centre_by_words(block, ends, DVec2::new(word_of(axes.first)?, word_of(axes.second)?))
}

/// The `error` for an R, I, J or K whose `length` is too large, and gives the centre this `coordinate` on
/// the axis in `slot`.
fn centre_too_far(
    error: &'static MessageDefinition,
    length: f64,
    slot: usize,
    coordinate: f64,
    block: ModalBlock<'_>,
) -> Box<Message> {
    // The slot may be that of a main axis which the channel lacks.
    let slot = slot.min(block.config.axes.len().saturating_sub(1));
    let error =
        Message::new(error, format_args!("an arc's radius reaches {RADIUS_LIMIT:e} mm, not {length:e}"));
    let values = [RADIUS_LIMIT, -RADIUS_LIMIT, coordinate].map(MessageValue::Position);
    about_axis(error, block.config, slot).values(values).into()
}

/// The centre for the `words` I and J (or their like in another plane), which are in mm.
fn centre_by_words(block: ModalBlock<'_>, ends: ArcEnds, words: DVec2) -> NcResult<DVec2> {
    let centre = if block.modes.centre_absolute { words } else { ends.start + words };

    if block.modes.centre_corrected && !ends.is_full_circle() {
        return ends.corrected_centre(centre, block.config.centre_tolerance);
    }

    let radius = centre.distance(ends.start);
    if radius < CONTACT {
        refuse!(RADIUS_ZERO, "the arc has neither a radius nor a centre away from its start");
    }
    if ends.is_full_circle() && radius > COORDINATE_LIMIT {
        refuse!(FULL_CIRCLE_TOO_LARGE, "a full circle's radius reaches {COORDINATE_LIMIT} mm, not {radius}");
    }

    // Any centre fits a full circle.
    if !ends.is_full_circle() {
        ends.check_radii(centre, block.config.radius_tolerance)?;
    }
    Ok(centre)
}

/// `sweep` with the whole turns added that bring a helix nearest to `pitch` over its `rise`. A tie
/// takes more turns, as in the table of programming manual 4.1.4.
fn helix_sweep(sweep: f64, rise: f64, pitch: f64) -> NcResult<f64> {
    let turns_for_pitch = (rise / pitch).abs();
    let added_turns = (turns_for_pitch - sweep / TAU + TURN_NOISE).round().max(0.0);

    if added_turns >= TURN_LIMIT {
        refuse!(OWN_LIMIT, "the helix has more than the limit of {TURN_LIMIT} turns");
    }
    Ok(sweep + added_turns * TAU)
}

impl ArcEnds {
    pub fn is_full_circle(self) -> bool {
        self.start.distance(self.target) < CONTACT
    }

    /// 1 for counter-clockwise, and -1 for clockwise.
    fn sense(self) -> f64 {
        if self.interpolation == Interpolation::CounterClockwise { 1.0 } else { -1.0 }
    }

    /// The angle in radians from the start to the target, up to one whole turn.
    fn sweep_around(self, centre: DVec2) -> f64 {
        if self.is_full_circle() {
            return TAU;
        }

        let to_start = self.start - centre;
        let to_target = self.target - centre;
        let sine = self.sense() * to_start.perp_dot(to_target);
        sine.atan2(to_start.dot(to_target)).rem_euclid(TAU)
    }

    /// The centre for an R word. A positive radius gives the arc of up to half a turn, and a
    /// negative one the longer arc.
    fn centre_by_radius(self, radius: f64) -> NcResult<DVec2> {
        let Self { start, target, .. } = self;
        let half_chord = start.distance(target) / 2.0;

        if radius == 0.0 {
            refuse!(RADIUS_ZERO, "the arc's radius is 0");
        }
        if self.is_full_circle() {
            refuse!(FULL_CIRCLE_BY_RADIUS, "a full circle needs its centre, not a radius");
        }
        if half_chord > radius.abs() + RADIUS_NOISE {
            let chord = rounded(2.0 * half_chord);
            let error = message!(RADIUS_TOO_SMALL, "a radius of {radius} mm cannot span {chord} mm");
            return Err(error
                .values([radius, start.x, start.y, target.x, target.y].map(MessageValue::Position))
                .into());
        }

        // The centre lies sqrt(r² - (chord/2)²) from the middle of the chord. The product keeps its
        // digits near a semicircle, where the difference of the squares would lose them.
        let height = ((radius.abs() - half_chord) * (radius.abs() + half_chord)).max(0.0).sqrt();

        // A short counter-clockwise arc has its centre to the left of the chord.
        let to_left = (target - start).normalize().perp();
        let side = self.sense() * radius.signum();
        Ok(start.midpoint(target) + to_left * side * height)
    }

    /// G165: the point nearest to `centre` that is as far from the start as from the target. The
    /// `tolerance` (P-CHAN-00059, P-CHAN-00060) limits how far it may be from `centre`.
    fn corrected_centre(self, centre: DVec2, tolerance: ArcTolerance) -> NcResult<DVec2> {
        // All such points lie on the perpendicular bisector, so the centre moves along the chord.
        let along_chord = (self.target - self.start).normalize();
        let shift = along_chord.dot(self.start.midpoint(self.target) - centre);
        let corrected = centre + along_chord * shift;

        // On a very short arc, mere rounding of the coordinates moves the bisector a long way. So a
        // large shift only counts if the radii really differ.
        let allowed = tolerance.at_radius(corrected.distance(self.start));
        let radius_difference = (self.start.distance(centre) - self.target.distance(centre)).abs();
        if shift.abs() > allowed - ROUNDING_NOISE && radius_difference > RADIUS_NOISE {
            let error = message!(
                CENTRE_OFF,
                "the centre is {} mm from where start and target put it; under {} mm is allowed",
                rounded(shift.abs()),
                rounded(allowed)
            );
            return Err(error.values([shift.abs(), allowed].map(MessageValue::Position)).into());
        }
        Ok(corrected)
    }

    /// G164: the centre stays, and the radii at the two ends must agree within the `tolerance`
    /// (P-CHAN-00171, P-CHAN-00172).
    fn check_radii(self, centre: DVec2, tolerance: ArcTolerance) -> NcResult {
        let start_radius = self.start.distance(centre);
        let target_radius = self.target.distance(centre);
        let difference = (start_radius - target_radius).abs();

        let allowed = tolerance.at_radius(start_radius);
        if difference > allowed + RADIUS_NOISE {
            let error = message!(
                RADII_DIFFER,
                "the radius is {} mm at the start and {} mm at the target",
                rounded(start_radius),
                rounded(target_radius)
            );
            let values = [difference, allowed, start_radius, target_radius].map(MessageValue::Position);
            return Err(error.values(values).into());
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;
    use crate::decode::modes::Interpolation::{Clockwise, CounterClockwise};
    use crate::message::id;

    /// From (0, 0) to (8, 0). With a radius of 5, the centre is 3 from the middle of the chord.
    fn chord_of_eight(interpolation: Interpolation) -> ArcEnds {
        ArcEnds { start: DVec2::ZERO, target: DVec2::new(8.0, 0.0), interpolation }
    }

    #[test]
    fn direction_and_the_sign_of_the_radius_choose_the_centre() {
        let centre = |interpolation, radius| chord_of_eight(interpolation).centre_by_radius(radius).unwrap();

        assert_eq!(centre(CounterClockwise, 5.0), DVec2::new(4.0, 3.0));
        assert_eq!(centre(CounterClockwise, -5.0), DVec2::new(4.0, -3.0));
        assert_eq!(centre(Clockwise, 5.0), DVec2::new(4.0, -3.0));
        assert_eq!(centre(Clockwise, -5.0), DVec2::new(4.0, 3.0));
    }

    #[test]
    fn a_radius_may_fall_short_of_half_the_chord_only_by_rounding() {
        let ends = chord_of_eight(Clockwise);

        assert_eq!(ends.centre_by_radius(3.9999).unwrap(), DVec2::new(4.0, 0.0));
        assert_eq!(ends.centre_by_radius(3.999).unwrap_err().id, id::RADIUS_TOO_SMALL.id);
    }

    #[test]
    fn the_sweep_follows_the_direction() {
        let sweep = |target, interpolation| {
            ArcEnds { start: DVec2::X, target, interpolation }.sweep_around(DVec2::ZERO)
        };

        assert_eq!(sweep(DVec2::Y, CounterClockwise), PI / 2.0);
        assert_eq!(sweep(DVec2::Y, Clockwise), 1.5 * PI);
        assert_eq!(sweep(DVec2::X, Clockwise), TAU);
    }

    #[test]
    fn a_centre_is_corrected_along_the_chord_within_the_tolerance() {
        let ends = chord_of_eight(Clockwise);
        let programmed = DVec2::new(4.5, 3.0);

        // A fifth of the radius of 5 allows the shift of 0.5, and a twentieth does not.
        let corrected = ends.corrected_centre(programmed, ArcTolerance { length: 0.1, share: 0.2 });
        assert_eq!(corrected.unwrap(), DVec2::new(4.0, 3.0));

        let refused = ends.corrected_centre(programmed, ArcTolerance { length: 0.1, share: 0.05 });
        assert_eq!(refused.unwrap_err().id, id::CENTRE_OFF.id);
    }

    #[test]
    fn without_correction_the_radii_must_agree() {
        // The radii are 4.5 and 3.5.
        let check = |length| {
            chord_of_eight(Clockwise).check_radii(DVec2::new(4.5, 0.0), ArcTolerance { length, share: 0.0 })
        };

        assert!(check(1.0).is_ok());
        assert_eq!(check(0.9).unwrap_err().id, id::RADII_DIFFER.id);
    }

    #[test]
    fn a_helix_gets_the_whole_turns_that_come_nearest_to_its_pitch() {
        // A rise of 10 at a pitch of 3 asks for 3.33 turns. Of 2.5 and 3.5, the second is nearer.
        assert_eq!(helix_sweep(PI, -10.0, 3.0).unwrap(), PI + 3.0 * TAU);
        assert_eq!(helix_sweep(PI, 1.0, 100.0).unwrap(), PI);
    }
}
