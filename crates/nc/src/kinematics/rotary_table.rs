//! The vendor's kinematic type 34, whose C axis turns the workpiece about Z.
//!
//! ```text
//! TCP = Rz(C) · ((X, Y, Z) - centre) - (0, 0, tool length)
//! ```
//!
//! The vendor's manual gives no equations. The sense of rotation is an assumption (`docs/fidelity.md`).

use glam::{DMat3, DVec3};

use super::transformation::{MotionBounds, PARAMETER_COUNT, Transformation};
use crate::geometry::Axes;

/// The slot of the C axis.
const C_SLOT: usize = 3;

/// A table under the workpiece. The TCP is given in a system that turns with it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RotaryTable {
    /// Where the table's centre is, in the coordinates of the axes.
    centre: DVec3,
}

impl RotaryTable {
    /// Type 34, with the axes X Y Z C. `param[1]` and `param[2]` are X and Y of the centre, in mm.
    pub(super) fn new(param: &[f64; PARAMETER_COUNT]) -> Self {
        Self { centre: DVec3::new(param[1], param[2], 0.0) }
    }
}

impl Transformation for RotaryTable {
    fn axis_count(&self) -> usize {
        4
    }

    fn forward(&self, inner: &Axes, tool_length: f64) -> DVec3 {
        let rotation = DMat3::from_rotation_z(inner[C_SLOT].to_radians());
        rotation * (inner.main_axes() - self.centre) - DVec3::Z * tool_length
    }

    fn inverse(&self, outer: &Axes, tool_length: f64) -> DVec3 {
        let rotation = DMat3::from_rotation_z(-outer[C_SLOT].to_radians());
        rotation * outer.main_axes() + self.centre + DVec3::Z * tool_length
    }

    /// Apart from a fixed vector the axes are at `R · p`, with the TCP `p` and the rotation `R`.
    /// By the product rule their derivatives are `R p' + R' p` and `R p'' + 2 R' p' + R'' p`, where
    /// `R` keeps lengths, `R'` stretches them by at most `ω`, and `R''` by at most `ω² + α`.
    fn inner_bounds(&self, outer: MotionBounds, tool_length: f64) -> MotionBounds {
        let coriolis = 2.0 * outer.angular_speed * outer.speed;
        MotionBounds {
            distance: outer.distance + self.centre.length() + tool_length.abs(),
            speed: outer.speed + outer.angular_speed * outer.distance,
            acceleration: outer.acceleration + coriolis + outer.acceleration_per_radius() * outer.distance,
            ..outer
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TABLE: RotaryTable = RotaryTable { centre: DVec3::new(100.0, 50.0, 0.0) };

    #[test]
    fn the_tcp_turns_about_the_centre_of_the_table() {
        // The slide is 10 mm along X from the centre, and the tool is 20 mm long.
        let tcp = TABLE.forward(&Axes::of(&[110.0, 50.0, 25.0, 90.0]), 20.0);
        assert!(tcp.abs_diff_eq(DVec3::new(0.0, 10.0, 5.0), 1e-9), "{tcp}");

        let slide = TABLE.inverse(&Axes::of(&[0.0, 10.0, 5.0, 90.0]), 20.0);
        assert!(slide.abs_diff_eq(DVec3::new(110.0, 50.0, 25.0), 1e-9), "{slide}");
    }

    #[test]
    fn the_acceleration_has_a_coriolis_a_centripetal_and_a_tangential_part() {
        let outer = MotionBounds {
            distance: 10.0,
            speed: 3.0,
            acceleration: 1.0,
            angular_speed: 2.0,
            angular_acceleration: 5.0,
        };
        assert_eq!(TABLE.inner_bounds(outer, 0.0).acceleration, 1.0 + 12.0 + 40.0 + 50.0);
    }
}
