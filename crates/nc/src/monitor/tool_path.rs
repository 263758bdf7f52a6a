//! What the monitors need to know of a path of the TCP.
//!
//! A block's [`Curve`] is one such path. The braking path of manual mode is the other.

use crate::geometry::{Axes, Curve, DerivativeBounds, PlanarSegment};

/// A path of the TCP in machine coordinates, over the parameter `t` from 0 to 1.
pub trait ToolPath {
    /// The point at `t = 0`.
    fn start(&self) -> &Axes;

    /// The point at `t = 1`.
    fn end(&self) -> &Axes;

    /// The point at `t`.
    fn point(&self, t: f64) -> Axes;

    /// Bounds on one axis's derivatives that hold along the whole path. If they are too small, the
    /// monitors can miss a violation between two samples.
    fn derivative_bounds(&self, axis: usize) -> DerivativeBounds;

    /// Whether all axes move linearly in `t`.
    fn is_line(&self) -> bool;

    /// The path on three of its axes, if it can be solved by equation there. Any other is subdivided.
    fn planar_segment(&self, axes: [usize; 3]) -> Option<PlanarSegment>;

    /// If the path is a helix on these axes that rises along one of them: the circle that it projects
    /// onto. This only serves to speed the subdivision up.
    fn helix_projection(&self, _axes: [usize; 3]) -> Option<PlanarSegment> {
        None
    }
}

impl ToolPath for Curve {
    fn start(&self) -> &Axes {
        &self.start
    }

    fn end(&self) -> &Axes {
        &self.end
    }

    fn point(&self, t: f64) -> Axes {
        Curve::point(self, t)
    }

    fn derivative_bounds(&self, axis: usize) -> DerivativeBounds {
        Curve::derivative_bounds(self, axis)
    }

    fn is_line(&self) -> bool {
        Curve::is_line(self)
    }

    fn planar_segment(&self, axes: [usize; 3]) -> Option<PlanarSegment> {
        Curve::planar_segment(self, axes)
    }

    fn helix_projection(&self, axes: [usize; 3]) -> Option<PlanarSegment> {
        Curve::helix_projection(self, axes)
    }
}
