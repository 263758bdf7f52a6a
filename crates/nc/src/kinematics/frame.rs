//! Cartesian frames: the offsets, mirroring and rotations between program and machine coordinates.

use glam::{DAffine3, DMat3, DVec3};

use crate::geometry::{Axes, MAIN_AXIS_COUNT};

/// A machine axis whose share in a frame's direction is no larger than this stands still: such a share
/// is only a rounding error.
pub const LEAST_SHARE: f64 = 1e-12;

/// The counter-clockwise rotation by `degrees` about the coordinate axis `axis` (0 for X to 2 for Z).
pub fn rotation(axis: usize, degrees: f64) -> DMat3 {
    let (mut sin, mut cos) = (degrees % 360.0).to_radians().sin_cos();

    // In floating point cos 90° is 6e-17. An arc would then no longer be parallel to a coordinate
    // plane, and an axis that should stand still would count as moved.
    if degrees % 90.0 == 0.0 {
        sin = sin.round();
        cos = cos.round();
    }

    // The two axes of the plane of rotation, in right-handed order.
    let first = (axis + 1) % 3;
    let second = (axis + 2) % 3;

    let mut matrix = DMat3::IDENTITY;
    *matrix.col_mut(first) = DVec3::AXES[first] * cos + DVec3::AXES[second] * sin;
    *matrix.col_mut(second) = DVec3::AXES[second] * cos - DVec3::AXES[first] * sin;
    matrix
}

/// A transformation from program coordinates (PCS) to machine coordinates (MCS). It does not scale,
/// so distances are the same in both.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frame {
    /// The rotation, mirroring and offset of the three main axes.
    pub main: DAffine3,
    /// A bit for each slot. Each of the other axes is mirrored if its bit is set.
    pub mirrored: u32,
    /// The offsets of the other axes, which are added after mirroring.
    pub shift: Axes,
}

impl Frame {
    /// The frame in which program and machine coordinates are the same.
    pub fn identity(axis_count: usize) -> Self {
        Self { main: DAffine3::IDENTITY, mirrored: 0, shift: Axes::zero(axis_count) }
    }

    /// Writes the machine coordinates of the point `program` to `machine`.
    #[inline]
    pub fn convert_to_machine(&self, program: &Axes, machine: &mut Axes) {
        machine.set_main_axes(self.main.transform_point3(program.main_axes()));
        for axis in MAIN_AXIS_COUNT..program.len() {
            machine[axis] = self.mirror_sign(axis) * program[axis] + self.shift[axis];
        }
    }

    /// Takes a point from machine to program coordinates, in place.
    #[inline]
    pub fn convert_to_program(&self, point: &mut Axes) {
        point.set_main_axes(self.main_to_program(point.main_axes()));
        for axis in MAIN_AXIS_COUNT..point.len() {
            point[axis] = self.mirror_sign(axis) * (point[axis] - self.shift[axis]);
        }
    }

    /// The program coordinates of the point `machine`.
    pub fn in_program(&self, machine: &Axes) -> Axes {
        let mut program = *machine;
        self.convert_to_program(&mut program);
        program
    }

    /// The program coordinates of a point of the three main axes.
    pub fn main_to_program(&self, machine: DVec3) -> DVec3 {
        // The matrix only rotates and mirrors, so its transpose is its inverse.
        self.main.matrix3.transpose_mul_vec3(machine - self.main.translation)
    }

    /// The unit vector, in machine coordinates, along which one programmed axis moves.
    pub fn direction(&self, axis: usize) -> Axes {
        let mut direction = Axes::zero(self.shift.len());
        if axis < MAIN_AXIS_COUNT {
            direction.set_main_axes(self.main.matrix3.col(axis));
        } else {
            direction[axis] = self.mirror_sign(axis);
        }
        direction
    }

    /// -1 for a mirrored axis, and 1 for any other.
    fn mirror_sign(&self, axis: usize) -> f64 {
        if (self.mirrored >> axis) & 1 == 1 { -1.0 } else { 1.0 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Rotated by 90° about Z and shifted by X5. The fourth axis is mirrored and shifted by 100.
    fn frame() -> Frame {
        Frame {
            main: DAffine3::from_mat3_translation(rotation(2, 90.0), DVec3::X * 5.0),
            mirrored: 1 << 3,
            shift: Axes::of(&[0.0, 0.0, 0.0, 100.0]),
        }
    }

    #[test]
    fn right_angles_are_exact_and_counter_clockwise() {
        assert_eq!(rotation(0, 90.0) * DVec3::Y, DVec3::Z);
        assert_eq!(rotation(1, 450.0) * DVec3::Z, DVec3::X);
        assert_eq!(rotation(2, -90.0) * DVec3::X, DVec3::NEG_Y);
    }

    #[test]
    fn other_angles_are_not_rounded() {
        let rotated = rotation(2, 30.0) * DVec3::X;
        assert!(rotated.abs_diff_eq(DVec3::new(0.75_f64.sqrt(), 0.5, 0.0), 1e-15));
    }

    #[test]
    fn a_point_is_rotated_or_mirrored_before_it_is_shifted() {
        let program = Axes::of(&[1.0, 2.0, 3.0, 30.0]);
        let mut machine = Axes::zero(4);
        frame().convert_to_machine(&program, &mut machine);

        assert_eq!(machine[..], [3.0, 1.0, 3.0, 70.0]);
        assert_eq!(frame().in_program(&machine), program);
    }

    #[test]
    fn a_direction_is_not_shifted() {
        assert_eq!(frame().direction(0)[..], [0.0, 1.0, 0.0, 0.0]);
        assert_eq!(frame().direction(3)[..], [0.0, 0.0, 0.0, -1.0]);
    }
}
