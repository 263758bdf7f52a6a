//! The vendor's kinematic types 9 and 30, which have their rotary axes in the tool head.
//!
//! ```text
//! TCP = (X, Y, Z) + to_c_pivot + Rz(C) · (to_a_pivot + Rx(A) · (to_holder - (0, 0, tool length)))
//! ```
//!
//! The vendor's manual gives no equations. `docs/fidelity.md` lists the signs that no source confirms.

use glam::{DMat3, DVec3};

use super::transformation::{MotionBounds, PARAMETER_COUNT, Transformation};
use crate::geometry::Axes;

/// The slot of the C axis, in a head that has one. The A axis is always the head's last.
const C_SLOT: usize = 3;

/// A head that tilts the tool about X with its A axis. A C axis may turn all of that about Z.
/// Its vectors are those at the angles 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SwivelHead {
    /// From the slide's reference point to the pivot of C.
    to_c_pivot: DVec3,
    /// From the pivot of C to the pivot of A.
    to_a_pivot: DVec3,
    /// From the pivot of A to the tool holder.
    to_holder: DVec3,
    /// What is added to the position of C, in degrees. `None` if the head has no C axis.
    c_offset: Option<f64>,
    /// -1 if A turns clockwise, and otherwise 1.
    a_sign: f64,
    /// What is added to the position of A, in degrees.
    a_offset: f64,
}

impl SwivelHead {
    /// Type 9, with the axes X Y Z C A. `param` is in mm and degrees.
    pub(super) fn with_c_and_a(param: &[f64; PARAMETER_COUNT]) -> Self {
        Self {
            to_c_pivot: DVec3::new(param[6], param[7], -param[1]),
            to_a_pivot: DVec3::new(param[5], param[4], 0.0),
            to_holder: DVec3::new(0.0, -param[8], -param[0]),
            c_offset: Some(param[3]),
            a_sign: 1.0,
            a_offset: param[2],
        }
    }

    /// Type 30, with the axes X Y Z A. `param` is in mm and degrees.
    pub(super) fn with_a(param: &[f64; PARAMETER_COUNT]) -> Self {
        Self {
            to_c_pivot: -DVec3::new(param[5], param[6], param[7]),
            to_a_pivot: DVec3::ZERO,
            to_holder: -DVec3::new(param[1], param[2], param[0]),
            c_offset: None,
            a_sign: if param[3] < 0.0 { -1.0 } else { 1.0 },
            a_offset: param[4],
        }
    }

    /// The vector from the slide's reference point to the TCP, at the angles in `position`.
    fn slide_to_tcp(&self, position: &Axes, tool_length: f64) -> DVec3 {
        let a_slot = self.axis_count() - 1;
        let a_angle = self.a_sign * position[a_slot] + self.a_offset;
        let c_angle = self.c_offset.map_or(0.0, |offset| position[C_SLOT] + offset);

        let untilted = self.to_holder - DVec3::Z * tool_length;
        let from_a_pivot = DMat3::from_rotation_x(a_angle.to_radians()) * untilted;
        let from_c_pivot = DMat3::from_rotation_z(c_angle.to_radians()) * (self.to_a_pivot + from_a_pivot);
        self.to_c_pivot + from_c_pivot
    }
}

impl Transformation for SwivelHead {
    fn axis_count(&self) -> usize {
        if self.c_offset.is_some() { 5 } else { 4 }
    }

    fn forward(&self, inner: &Axes, tool_length: f64) -> DVec3 {
        inner.main_axes() + self.slide_to_tcp(inner, tool_length)
    }

    fn inverse(&self, outer: &Axes, tool_length: f64) -> DVec3 {
        outer.main_axes() - self.slide_to_tcp(outer, tool_length)
    }

    /// The slide is at the TCP less a fixed vector and a rotating one, which is at most `lever` long.
    /// So the rotation adds at most `ω · lever` to the speed, and `(ω² + α) · lever` to the acceleration.
    fn inner_bounds(&self, outer: MotionBounds, tool_length: f64) -> MotionBounds {
        let lever = self.to_a_pivot.length() + self.to_holder.length() + tool_length.abs();
        MotionBounds {
            distance: outer.distance + lever + self.to_c_pivot.length(),
            speed: outer.speed + outer.angular_speed * lever,
            acceleration: outer.acceleration + outer.acceleration_per_radius() * lever,
            ..outer
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// 100 mm from the pivot to the holder. With the tool, the TCP is 120 mm from the pivot.
    const PARAM: [f64; PARAMETER_COUNT] = [100.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0];
    const TOOL_LENGTH: f64 = 20.0;

    #[track_caller]
    fn assert_tcp(head: SwivelHead, axes: &[f64], expected: [f64; 3]) {
        let tcp = head.forward(&Axes::of(axes), TOOL_LENGTH);
        assert!(tcp.abs_diff_eq(expected.into(), 1e-9), "{tcp}");
    }

    #[test]
    fn the_tool_hangs_down_until_a_tilts_it_and_c_turns_it() {
        let head = SwivelHead::with_c_and_a(&PARAM);

        assert_tcp(head, &[1.0, 2.0, 3.0, 0.0, 0.0], [1.0, 2.0, -117.0]);
        assert_tcp(head, &[0.0, 0.0, 0.0, 0.0, 90.0], [0.0, 120.0, 0.0]);
        assert_tcp(head, &[0.0, 0.0, 0.0, 90.0, 90.0], [-120.0, 0.0, 0.0]);
    }

    #[test]
    fn a_negative_third_parameter_reverses_a_in_type_30() {
        let mut reversed = PARAM;
        reversed[3] = -1.0;

        assert_tcp(SwivelHead::with_a(&PARAM), &[0.0, 0.0, 0.0, 90.0], [0.0, 120.0, 0.0]);
        assert_tcp(SwivelHead::with_a(&reversed), &[0.0, 0.0, 0.0, 90.0], [0.0, -120.0, 0.0]);
    }

    #[test]
    fn tilting_around_a_resting_tcp_moves_the_slide_on_a_circle() {
        let tilting = MotionBounds {
            distance: 0.0,
            speed: 0.0,
            acceleration: 0.0,
            angular_speed: 2.0,
            angular_acceleration: 0.0,
        };
        let slide = SwivelHead::with_a(&PARAM).inner_bounds(tilting, TOOL_LENGTH);

        assert_eq!(slide.speed, 2.0 * 120.0);
        assert_eq!(slide.acceleration, 4.0 * 120.0);
    }
}
