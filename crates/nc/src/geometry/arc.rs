//! The circular part of a G02 or G03 block. A [`Curve`](super::Curve) adds the linear part to it.

use glam::DVec3;

/// A circular motion of three neighbouring axes, in any plane of their space.
///
/// It is stored without its centre. Relative to the centre, the position at parameter `t` is
///
/// ```text
/// u · cos(sweep · t) + v · sin(sweep · t)
/// ```
#[derive(Clone, Copy, Debug)]
pub struct CircularArc {
    /// The slot of the first of the three axes: 0, or 3 for the second path.
    pub first_axis: usize,
    /// The radius vector from the centre to the start.
    pub u: DVec3,
    /// `u` rotated by 90° in the direction of travel.
    pub v: DVec3,
    /// The angle covered, in radians. It is positive, and above 2π for a helix of several revolutions.
    pub sweep: f64,
    /// From the start to the end. It is kept because the cycle needs it for every point.
    chord: DVec3,
}

impl CircularArc {
    /// `u` and `v` must be perpendicular and of the same length.
    pub fn new(first_axis: usize, u: DVec3, v: DVec3, sweep: f64) -> Self {
        let mut arc = Self { first_axis, u, v, sweep, chord: DVec3::ZERO };
        arc.chord = arc.displacement(1.0);
        arc
    }

    /// The vector from the start to the end.
    #[inline]
    pub(super) fn chord(&self) -> DVec3 {
        self.chord
    }

    /// The slots of its three axes.
    #[inline]
    pub(super) fn axes(&self) -> [usize; 3] {
        [self.first_axis, self.first_axis + 1, self.first_axis + 2]
    }

    /// Whether `axis` is one of its three axes.
    #[inline]
    pub(super) fn has_axis(&self, axis: usize) -> bool {
        (self.first_axis..self.first_axis + 3).contains(&axis)
    }

    /// The vector from the start to the point at `t`.
    #[inline]
    pub(super) fn displacement(&self, t: f64) -> DVec3 {
        let (sin, cos) = (self.sweep * t).sin_cos();
        self.u * (cos - 1.0) + self.v * sin
    }

    /// The derivative of the position by `t`.
    #[inline]
    pub(super) fn derivative(&self, t: f64) -> DVec3 {
        let (sin, cos) = (self.sweep * t).sin_cos();
        (self.v * cos - self.u * sin) * self.sweep
    }

    /// How far each coordinate swings to either side of the centre on the full circle.
    #[inline]
    pub(super) fn amplitude(&self) -> DVec3 {
        amplitude(self.u, self.v)
    }

    /// Whether the circle is parallel to a coordinate plane, so that one coordinate does not swing.
    #[inline]
    pub(super) fn is_in_coordinate_plane(&self) -> bool {
        self.amplitude().min_element() == 0.0
    }

    /// The stretch from `t0` to `t1`, as an arc of its own.
    pub(super) fn part(&self, t0: f64, t1: f64) -> Self {
        let (sin, cos) = (self.sweep * t0).sin_cos();
        let u = self.u * cos + self.v * sin;
        let v = self.v * cos - self.u * sin;
        Self::new(self.first_axis, u, v, self.sweep * (t1 - t0))
    }
}

/// The amplitude of `u · cos φ + v · sin φ` in each coordinate, which is `√(u² + v²)`.
#[inline]
pub(super) fn amplitude(u: DVec3, v: DVec3) -> DVec3 {
    (u * u + v * v).map(f64::sqrt)
}
