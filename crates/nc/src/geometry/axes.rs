//! A vector with one number for each axis of a channel: the type of all positions and directions.

use std::fmt;
use std::ops::{Deref, DerefMut};

use glam::DVec3;

/// The most axes in one channel.
pub const AXIS_LIMIT: usize = 32;

/// The main axes have the first slots of a channel. Only they can be rotated.
pub(crate) const MAIN_AXIS_COUNT: usize = 3;

/// A position or direction, indexed by the axes' slots in their channel.
///
/// It has at least the three main axes, even if the channel lacks one. The values are stored inline,
/// because the cycle may not allocate. That makes it over 256 bytes, so hot code changes it in place.
#[derive(Clone, Copy)]
pub struct Axes {
    len: usize,
    values: [f64; AXIS_LIMIT],
}

impl Axes {
    /// The origin of a channel with `count` axes.
    pub fn zero(count: usize) -> Self {
        Self { len: count.clamp(MAIN_AXIS_COUNT, AXIS_LIMIT), values: [0.0; AXIS_LIMIT] }
    }

    /// Asks `value_of` for each of `count` axes. Main axes that the channel lacks are 0.
    pub fn from_fn(count: usize, mut value_of: impl FnMut(usize) -> f64) -> Self {
        let mut axes = Self::zero(count);
        for (axis, value) in axes.iter_mut().take(count).enumerate() {
            *value = value_of(axis);
        }
        axes
    }

    /// Does what `*self = *other` does, but copies only the axes that exist.
    #[inline]
    pub fn assign(&mut self, other: &Self) {
        self.len = other.len;
        self.set_main_axes(other.main_axes());
        if other.len > MAIN_AXIS_COUNT {
            self[MAIN_AXIS_COUNT..].copy_from_slice(&other[MAIN_AXIS_COUNT..]);
        }
    }

    /// The values of the three main axes.
    #[inline]
    pub(crate) fn main_axes(&self) -> DVec3 {
        self.triple(0)
    }

    /// Replaces the values of the three main axes.
    #[inline]
    pub(crate) fn set_main_axes(&mut self, value: DVec3) {
        self.set_triple(0, value);
    }

    /// The three values from `first_axis` on: 0 gives the main axes, and 3 those of a second path.
    #[inline]
    pub fn triple(&self, first_axis: usize) -> DVec3 {
        DVec3::from_slice(&self.values[first_axis..])
    }

    /// Replaces the three values from `first_axis` on.
    #[inline]
    pub fn set_triple(&mut self, first_axis: usize, value: DVec3) {
        value.write_to_slice(&mut self.values[first_axis..]);
    }

    /// The values of any three axes, in the order given.
    #[inline]
    pub fn pick(&self, axes: [usize; 3]) -> DVec3 {
        // The remainder changes no valid slot. It spares the cycle a bounds check.
        DVec3::from_array(axes.map(|axis| self.values[axis % AXIS_LIMIT]))
    }

    /// Adds `other` in place.
    #[inline]
    pub fn add(&mut self, other: &Self) {
        for (value, addend) in self.iter_mut().zip(other.iter()) {
            *value += addend;
        }
    }

    /// `self + factor * other`.
    pub fn plus(&self, factor: f64, other: &Self) -> Self {
        Self::from_fn(self.len, |axis| self[axis] + factor * other[axis])
    }

    /// `factor * self`. Adding 0 keeps an axis that stands still at 0 and not at -0.
    pub fn scaled(&self, factor: f64) -> Self {
        Self::from_fn(self.len, |axis| 0.0 + factor * self[axis])
    }

    /// The Euclidean length over all axes. A degree counts like a millimetre.
    pub fn length(&self) -> f64 {
        let squares = self.iter().map(|value| value * value);
        squares.sum::<f64>().sqrt()
    }

    /// The Euclidean distance over all axes. A degree counts like a millimetre.
    pub fn distance(&self, other: &Self) -> f64 {
        let squares = self.iter().zip(other.iter()).map(|(a, b)| (a - b) * (a - b));
        squares.sum::<f64>().sqrt()
    }
}

// `len` never exceeds AXIS_LIMIT. Saying so with `min` lets the compiler drop the bounds check.
impl Deref for Axes {
    type Target = [f64];

    #[inline]
    fn deref(&self) -> &[f64] {
        &self.values[..self.len.min(AXIS_LIMIT)]
    }
}

impl DerefMut for Axes {
    #[inline]
    fn deref_mut(&mut self) -> &mut [f64] {
        &mut self.values[..self.len.min(AXIS_LIMIT)]
    }
}

impl PartialEq for Axes {
    fn eq(&self, other: &Self) -> bool {
        self[..] == other[..]
    }
}

impl fmt::Debug for Axes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self[..].fmt(f)
    }
}

#[cfg(test)]
impl Axes {
    /// A position written out in a test.
    pub(crate) fn of(values: &[f64]) -> Self {
        Self::from_fn(values.len(), |axis| values[axis])
    }

    /// Fails unless each axis has its expected value, apart from rounding.
    #[track_caller]
    pub(crate) fn assert_near(&self, expected: &[f64]) {
        assert_eq!(self.len(), expected.len());
        assert!(self.distance(&Self::of(expected)) < 1e-9, "{self:?} is not {expected:?}");
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_channel_with_two_axes_still_has_three_main_axes() {
        assert_eq!(Axes::from_fn(2, |_| 7.0)[..], [7.0, 7.0, 0.0]);
    }

    #[test]
    fn assigning_takes_over_the_number_of_axes() {
        let mut position = Axes::zero(3);
        position.assign(&Axes::of(&[1.0, 2.0, 3.0, 4.0, 5.0]));

        assert_eq!(position[..], [1.0, 2.0, 3.0, 4.0, 5.0]);
        assert_eq!(position.pick([4, 0, 2]), DVec3::new(5.0, 1.0, 3.0));
    }

    #[test]
    fn lengths_and_distances_count_all_axes() {
        // 1 + 4 + 4 + 16 = 25.
        let vector = Axes::of(&[1.0, 2.0, 2.0, 4.0]);

        assert_eq!(vector.length(), 5.0);
        assert_eq!(vector.distance(&vector.scaled(3.0)), 10.0);
    }
}
