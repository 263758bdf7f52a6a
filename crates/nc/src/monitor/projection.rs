//! From a position of the TCP, which has all axes, to the three coordinates that a group of areas has.

use glam::DVec3;

use super::tool_path::ToolPath;
use crate::geometry::Axes;
use crate::kinematics::{CoordinateSystem, KinematicChain};

/// Takes the TCP to the coordinate system in which the areas are monitored, and picks three axes.
#[derive(Clone, Copy)]
pub(super) struct AreaProjection<'a> {
    /// Leads from the TCP down to `level`.
    pub chain: &'a KinematicChain,
    /// The areas' `MONITOR_LVL`.
    pub level: CoordinateSystem,
    /// The slots of the three axes, in rising order.
    pub axes: [usize; 3],
}

impl AreaProjection<'_> {
    /// Whether no kinematic step is involved. Then lines stay lines, arcs stay arcs, and no distance
    /// grows, which all shortcuts of the monitoring rely on.
    #[inline]
    pub fn is_linear(&self) -> bool {
        self.level == CoordinateSystem::Machine || !self.chain.is_nonlinear(self.level)
    }

    /// The point that the areas are tested with when the TCP is at `tcp`.
    #[inline]
    pub fn point(&self, tcp: &Axes) -> DVec3 {
        if self.is_linear() {
            tcp.pick(self.axes)
        } else {
            self.chain.inverse(tcp, self.level).pick(self.axes)
        }
    }

    /// The projected point of `path` at the parameter `t`.
    pub fn point_on(&self, path: &impl ToolPath, t: f64) -> DVec3 {
        self.point(&path.point(t))
    }

    /// Bounds on the second derivatives of the three coordinates along `path`.
    pub fn second_derivative_bounds(&self, path: &impl ToolPath) -> DVec3 {
        let bounds_of = |axis| path.derivative_bounds(axis);
        let bounds = self
            .axes
            .map(|axis| self.chain.second_derivative_bound(path.start(), &bounds_of, self.level, axis));
        DVec3::from_array(bounds)
    }
}
