//! A path of the tool tip, as the monitors see it.

use glam::DVec3;

use crate::geometry::{Axes, Curve, Piece};
use crate::kinematics::{CoordinateSystem, Tooling};

/// A path in machine coordinates over the parameter `0..=1`.
pub trait Course {
    fn start(&self) -> &Axes;
    fn end(&self) -> &Axes;
    fn point(&self, t: f64) -> Axes;
    /// Upper bounds on the size of one axis's first and second derivative.
    fn bounds(&self, axis: usize) -> (f64, f64);
    fn is_line(&self) -> bool;
    /// The path on three axes, if it can be solved by equation.
    fn piece(&self, axes: [usize; 3]) -> Option<Piece>;

    /// The circle that the path stays above, if it is an upright helix on these axes.
    fn shadow(&self, _axes: [usize; 3]) -> Option<Piece> {
        None
    }
}

impl Course for Curve {
    fn start(&self) -> &Axes {
        &self.start
    }

    fn end(&self) -> &Axes {
        &self.end
    }

    fn point(&self, t: f64) -> Axes {
        self.point(t)
    }

    fn bounds(&self, axis: usize) -> (f64, f64) {
        self.bounds(axis)
    }

    fn is_line(&self) -> bool {
        self.is_line()
    }

    fn piece(&self, axes: [usize; 3]) -> Option<Piece> {
        self.piece(axes)
    }

    fn shadow(&self, axes: [usize; 3]) -> Option<Piece> {
        self.shadow(axes)
    }
}

/// Three axes at one level.
#[derive(Clone, Copy)]
pub(super) struct Sight<'a> {
    pub tooling: &'a Tooling,
    pub level: CoordinateSystem,
    pub axes: [usize; 3],
}

impl Sight<'_> {
    #[inline]
    pub fn is_direct(&self) -> bool {
        self.level == CoordinateSystem::Machine || !self.tooling.bends(self.level)
    }

    #[inline]
    pub fn point(&self, tip: &Axes) -> DVec3 {
        if self.is_direct() {
            tip.pick(self.axes)
        } else {
            self.tooling.inverse(tip, self.level).pick(self.axes)
        }
    }

    pub fn bend(&self, course: &impl Course) -> DVec3 {
        let bend = |axis| self.tooling.bend(course.start(), &|axis| course.bounds(axis), self.level, axis);
        DVec3::from_array(self.axes.map(bend))
    }
}
