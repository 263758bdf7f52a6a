//! Circles and helices: from I, J, K or R to a turn.

use std::f64::consts::TAU;

use glam::{DMat3, DVec2, DVec3};

use super::Decoder;
use crate::geometry::{CONTACT, COORDINATE_LIMIT, Turn, rounded};
use crate::message::{Datum, Outcome, message, refuse};

/// The most turns of one helix.
const TURN_LIMIT: f64 = 10_000.0;

/// A difference of radii that the resolution of 0.1 µm can cause.
const RADIUS_NOISE: f64 = 2e-4;

impl Decoder {
    /// The turn of one path from `start` to the position now programmed.
    pub(super) fn turn(&self, path: usize, start: DVec3) -> Outcome<Turn> {
        let [first, second, normal] = self.modes.plane_axes();
        let end = self.coordinates.program.triple(3 * path);
        let flat = |point: DVec3| DVec2::new(point[first], point[second]);
        let (from, to) = (flat(start), flat(end));
        let centre = self.centre(path, from, to)?;
        let sense = if self.modes.motion[path] == 3 { 1.0 } else { -1.0 };
        let u = from - centre;
        let angle = (sense * u.perp_dot(to - centre)).atan2(u.dot(to - centre)).rem_euclid(TAU);
        let mut sweep = if from.distance(to) < CONTACT { TAU } else { angle };
        if let Some(pitch) = self.words.of_path(path).centre[normal].filter(|&pitch| pitch != 0.0) {
            let wanted = ((end[normal] - start[normal]) / (pitch * self.unit(normal))).abs();
            let more = (wanted - sweep / TAU).round().max(0.0);
            if more >= TURN_LIMIT {
                refuse!(OWN_LIMIT, "the helix has more than the limit of {TURN_LIMIT} turns");
            }
            sweep += more * TAU;
        }
        let matrix = if path == 0 { self.coordinates.frame.main.matrix3 } else { DMat3::IDENTITY };
        let spatial = |vector: DVec2| matrix.col(first) * vector.x + matrix.col(second) * vector.y;
        Ok(Turn::new(3 * path, spatial(u), spatial(sense * u.perp()), sweep))
    }

    /// The centre in the active plane of an arc between two programmed points.
    pub(super) fn centre(&self, path: usize, from: DVec2, to: DVec2) -> Outcome<DVec2> {
        let (words, [first, second, _]) = (self.words.of_path(path), self.modes.plane_axes());
        let given = [first, second].map(|axis| words.centre[axis].map(|value| value * self.unit(axis)));
        let centre = match (given, self.modes.radius[path]) {
            ([None, None], Some(radius)) => by_radius(from, to, radius, self.modes.motion[path] == 3)?,
            ([None, None], None) => {
                refuse!(RADIUS_ZERO, "the arc has neither a centre in its plane nor a radius")
            }
            _ if words.radius.is_some() => {
                refuse!(RADIUS_AND_CENTRE, "the arc has both a radius and a centre")
            }
            _ => {
                let offset = DVec2::from_array(given.map(Option::unwrap_or_default));
                self.fitted(from, to, if self.modes.centre_absolute { offset } else { from + offset })?
            }
        };
        match centre.to_array().into_iter().find(|value| value.is_nan() || value.abs() > COORDINATE_LIMIT) {
            Some(value) => Err(self.overflow(first, value)),
            None if centre.distance(from) < CONTACT => refuse!(RADIUS_ZERO, "the arc's centre is its start"),
            None => Ok(centre),
        }
    }

    /// Moves a programmed centre to the nearest point that is as far from start as from target.
    fn fitted(&self, from: DVec2, to: DVec2, centre: DVec2) -> Outcome<DVec2> {
        if from.distance(to) < CONTACT || centre.distance(from) < CONTACT {
            return Ok(centre);
        }
        let along = (to - from).normalize();
        let shift = along.dot(from.midpoint(to) - centre);
        let (corrected, radii) = (centre + along * shift, [from, to].map(|point| point.distance(centre)));
        let difference = (radii[0] - radii[1]).abs();
        if self.modes.centre_corrected {
            let (length, share) = self.config.centre_tolerance;
            let allowed = length.max(share * corrected.distance(from));
            if shift.abs() > allowed - 1e-9 && difference > RADIUS_NOISE {
                let error = message!(
                    CENTRE_OFF,
                    "the centre is {} mm from where start and target put it; under {} mm is allowed",
                    rounded(shift.abs()),
                    rounded(allowed)
                );
                return Err(error.values([shift.abs(), allowed].map(Datum::Position)).into());
            }
            return Ok(corrected);
        }
        let (length, share) = self.config.radius_tolerance;
        let allowed = length.max(share * radii[0]);
        if difference > allowed + RADIUS_NOISE {
            let error = message!(
                RADII_DIFFER,
                "the radius is {} mm at the start and {} mm at the target",
                rounded(radii[0]),
                rounded(radii[1])
            );
            return Err(error.values([difference, allowed, radii[0], radii[1]].map(Datum::Position)).into());
        }
        Ok(centre)
    }
}

/// A positive radius takes the short way round, and a negative one the long way.
fn by_radius(from: DVec2, to: DVec2, radius: f64, counter_clockwise: bool) -> Outcome<DVec2> {
    let half = from.distance(to) / 2.0;
    if radius == 0.0 {
        refuse!(RADIUS_ZERO, "the arc's radius is 0");
    } else if half < CONTACT / 2.0 {
        refuse!(FULL_CIRCLE_BY_RADIUS, "a full circle needs its centre, not a radius");
    } else if half > radius.abs() + RADIUS_NOISE {
        let error =
            message!(RADIUS_TOO_SMALL, "a radius of {radius} mm cannot span {} mm", rounded(2.0 * half));
        return Err(error.values([radius, from.x, from.y, to.x, to.y].map(Datum::Position)).into());
    }
    let side = if counter_clockwise == (radius > 0.0) { 1.0 } else { -1.0 };
    let height = ((radius.abs() - half) * (radius.abs() + half)).max(0.0).sqrt();
    Ok(from.midpoint(to) + (to - from).normalize().perp() * side * height)
}
