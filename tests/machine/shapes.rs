//! Random control areas, as NC text and as distances that share no code with the product. Lengths are in mm.

use std::f64::consts::TAU;

use fastrand::Rng;
use glam::{DVec2, DVec3};

use crate::plc::random_between;

/// On which side of an area the tool tip must stay.
#[derive(Clone, Copy)]
pub enum AreaRole {
    /// Inside.
    Workspace,
    /// Outside.
    Protection,
}

/// A control area: a circle or a polygon in the XY plane, which reaches equally far up and down in Z.
pub struct RandomArea {
    role: AreaRole,
    centre: DVec3,
    /// A polygon's corners, or none for a circle.
    corners: Vec<DVec2>,
    radius: f64,
    half_height: f64,
}

impl RandomArea {
    /// A circle or a polygon, often concave, that holds `centre` and reaches at most `radius` from it.
    pub fn new(random: &mut Rng, role: AreaRole, centre: DVec3, radius: f64) -> Self {
        let corner_count = if random.bool() { random.u32(4..12) } else { 0 };

        // Each corner stays within its own sector, so that no two edges cross.
        let mut corners = Vec::new();
        for index in 0..corner_count {
            let sector = f64::from(index) + random_between(random, -0.3, 0.3);
            let direction = DVec2::from_angle(sector * TAU / f64::from(corner_count));
            let corner = centre.truncate() + direction * radius * random_between(random, 0.4, 1.0);
            corners.push((corner * 1e3).round() / 1e3);
        }

        let half_height = random_between(random, 0.3 * radius, radius);
        Self { role, centre, corners, radius, half_height }
    }

    /// The blocks that define the area, in a program whose offsets are `shift`.
    pub fn definition(&self, id: usize, shift: DVec3) -> String {
        let centre = self.centre - shift;
        let low = centre.z - self.half_height;
        let high = centre.z + self.half_height;
        let role = match self.role {
            AreaRole::Workspace => "WORK",
            AreaRole::Protection => "PROT",
        };
        let form = if self.corners.is_empty() { "CIRC" } else { "POLY" };

        let mut text =
            format!("#CONTROL AREA BEGIN [ID{id} {role} {form} MIN_EXCUR={low:.4} MAX_EXCUR={high:.4}]\n");
        if let Some(first) = self.corners.first() {
            for corner in self.corners.iter().chain([first]) {
                text += &line_to(*corner - shift.truncate());
            }
        } else {
            text += &line_to(centre.truncate() + DVec2::X * self.radius);
            text += &format!("G02 I-{} J0\n", self.radius);
        }
        text + "#CONTROL AREA END\n"
    }

    /// The distance from `point` to the area's surface. It is positive on the permitted side.
    pub fn clearance(&self, point: DVec3) -> f64 {
        let beyond_outline = self.distance_to_outline(point.truncate());
        let beyond_height = (point.z - self.centre.z).abs() - self.half_height;
        let beyond = DVec2::new(beyond_outline, beyond_height);

        // The first term is the distance from outside, and the second the depth inside. One of them is 0.
        let outside = beyond.max(DVec2::ZERO).length() + beyond.max_element().min(0.0);
        match self.role {
            AreaRole::Workspace => -outside,
            AreaRole::Protection => outside,
        }
    }

    /// The distance in the XY plane to the circle or the polygon. It is positive outside.
    fn distance_to_outline(&self, point: DVec2) -> f64 {
        if self.corners.is_empty() {
            return point.distance(self.centre.truncate()) - self.radius;
        }

        let mut nearest = f64::MAX;
        let mut swept_angle = 0.0;
        let next_corners = self.corners.iter().cycle().skip(1);
        for (corner, next_corner) in self.corners.iter().zip(next_corners) {
            let from = *corner - point;
            let to = *next_corner - point;

            let share_of_edge = (from.dot(from - to) / from.distance_squared(to)).clamp(0.0, 1.0);
            nearest = nearest.min(from.lerp(to, share_of_edge).length());
            swept_angle += from.perp_dot(to).atan2(from.dot(to));
        }

        // Seen from inside, the edges add up to a whole turn. Seen from outside, they cancel out.
        let is_inside = swept_angle.abs() > TAU / 2.0;
        if is_inside { -nearest } else { nearest }
    }
}

/// A block that moves to `point`.
fn line_to(point: DVec2) -> String {
    format!("G01 X{:.4} Y{:.4} F1000\n", point.x, point.y)
}
