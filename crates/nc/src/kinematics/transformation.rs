//! What each type of machine kinematic has to provide.
//!
//! A kinematic step has an inner side, towards the axes, and an outer side, towards the TCP. Rotary
//! axes are programmed as machine angles, so they are the same on both sides, and only the three main
//! axes are transformed.

use glam::DVec3;

use crate::geometry::Axes;

/// How many of a kinematic's `param[k]` are read from the lists.
pub const PARAMETER_COUNT: usize = 9;

/// Upper bounds on the magnitudes of a motion, which hold along a whole path. Speeds and accelerations
/// are derivatives by the path parameter `t`, not by time.
#[derive(Clone, Copy, Debug)]
pub struct MotionBounds {
    /// On the distance of the main axes' point from the origin, in mm.
    pub distance: f64,
    /// On the length of that point's first derivative.
    pub speed: f64,
    /// On the length of that point's second derivative.
    pub acceleration: f64,
    /// On the sum of the rotary axes' first derivatives, in radians.
    pub angular_speed: f64,
    /// On the sum of the rotary axes' second derivatives, in radians.
    pub angular_acceleration: f64,
}

impl MotionBounds {
    /// A bound on the second derivative of a unit vector that the rotary axes turn: the centripetal
    /// part `ω²` plus the tangential part `α`. As `ω` is the sum over the axes, its square also covers
    /// the mixed terms of one rotation riding on another.
    pub fn acceleration_per_radius(&self) -> f64 {
        self.angular_speed * self.angular_speed + self.angular_acceleration
    }
}

/// The equations of one kinematic step. They run in the cycle, so they may not allocate.
pub trait Transformation {
    /// How many of the channel's first axes take part: the three main axes and the rotary ones.
    fn axis_count(&self) -> usize;

    /// The main axes on the outer side, given all axes on the inner side.
    fn forward(&self, inner: &Axes, tool_length: f64) -> DVec3;

    /// The main axes on the inner side, given all axes on the outer side.
    fn inverse(&self, outer: &Axes, tool_length: f64) -> DVec3;

    /// Bounds on the motion of the inner side, given those on the outer side.
    ///
    /// The monitors subdivide a path until these bounds rule out a violation between two samples.
    /// Bounds that are too large only cost time. Bounds that are too small let violations through.
    fn inner_bounds(&self, outer: MotionBounds, tool_length: f64) -> MotionBounds;
}
