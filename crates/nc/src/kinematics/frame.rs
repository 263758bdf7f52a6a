//! Cartesian frames: offsets, mirroring and rotations.

use glam::{DAffine3, DMat3, DVec3};

use super::Tooling;
use crate::geometry::Axes;

/// The rotation by `degrees` about coordinate axis `axis`. Right angles are exact.
pub fn rotation(axis: usize, degrees: f64) -> DMat3 {
    let (sin, cos) = (degrees % 360.0).to_radians().sin_cos();
    let [sin, cos] = [sin, cos].map(|value| if degrees % 90.0 == 0.0 { value.round() } else { value });
    let (first, second) = ((axis + 1) % 3, (axis + 2) % 3);
    let mut matrix = DMat3::IDENTITY;
    *matrix.col_mut(first) = DVec3::AXES[first] * cos + DVec3::AXES[second] * sin;
    *matrix.col_mut(second) = DVec3::AXES[second] * cos - DVec3::AXES[first] * sin;
    matrix
}

/// From program to machine coordinates. Distances are kept.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Frame {
    /// For the three main axes.
    pub main: DAffine3,
    /// For the other axes: mirrored if their bit is set, then shifted.
    pub mirrored: u32,
    pub shift: Axes,
}

impl Frame {
    pub fn identity(axes: usize) -> Self {
        Self { main: DAffine3::IDENTITY, mirrored: 0, shift: Axes::zero(axes) }
    }

    fn sign(&self, axis: usize) -> f64 {
        if self.mirrored >> axis & 1 == 1 { -1.0 } else { 1.0 }
    }

    #[inline]
    pub fn place_on_machine(&self, program: &Axes, machine: &mut Axes) {
        machine.set_triple(0, self.main.transform_point3(program.triple(0)));
        for axis in 3..program.len() {
            machine[axis] = self.sign(axis) * program[axis] + self.shift[axis];
        }
    }

    #[inline]
    pub fn convert_to_program(&self, point: &mut Axes) {
        point.set_triple(0, self.main_to_program(point.triple(0)));
        for axis in 3..point.len() {
            point[axis] = self.sign(axis) * (point[axis] - self.shift[axis]);
        }
    }

    pub fn in_program(&self, machine: &Axes) -> Axes {
        let mut program = *machine;
        self.convert_to_program(&mut program);
        program
    }

    pub fn main_to_program(&self, machine: DVec3) -> DVec3 {
        self.main.matrix3.transpose_mul_vec3(machine - self.main.translation)
    }

    /// The direction in machine coordinates of one programmed axis.
    pub fn direction(&self, axis: usize) -> Axes {
        let mut direction = Axes::zero(self.shift.len());
        match axis {
            0..3 => direction.set_triple(0, self.main.matrix3.col(axis)),
            _ => direction[axis] = self.sign(axis),
        }
        direction
    }
}

/// How the machine sees the program at one point of it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct View {
    /// The frame in which positions are displayed.
    pub display: Frame,
    /// The rotation of #CS and #ACS. Manual motion follows its columns.
    pub jog: DMat3,
    /// Whether a #CS or #ACS is active.
    pub local: bool,
    pub tooling: Tooling,
}

impl View {
    pub fn plain(axes: usize) -> Self {
        Self {
            display: Frame::identity(axes),
            jog: DMat3::IDENTITY,
            local: false,
            tooling: Tooling::none(axes),
        }
    }
}
