//! One number for each axis of a channel.

use std::ops::{Deref, DerefMut};

use glam::DVec3;

/// The most axes in one channel.
pub const AXIS_LIMIT: usize = 32;

/// A position or direction. It has at least the three main axes, even if the channel lacks one.
#[derive(Clone, Copy)]
pub struct Axes {
    len: usize,
    values: [f64; AXIS_LIMIT],
}

impl Axes {
    pub fn zero(count: usize) -> Self {
        Self { len: count.clamp(3, AXIS_LIMIT), values: [0.0; AXIS_LIMIT] }
    }

    pub fn from_fn(count: usize, mut value: impl FnMut(usize) -> f64) -> Self {
        let mut axes = Self::zero(count);
        axes.iter_mut().take(count).enumerate().for_each(|(index, slot)| *slot = value(index));
        axes
    }

    /// Takes the values of `other`, and copies no more than those.
    #[inline]
    pub fn assign(&mut self, other: &Self) {
        self.len = other.len;
        self.set_triple(0, other.triple(0));
        if other.len > 3 {
            self[3..].copy_from_slice(&other[3..]);
        }
    }

    /// The three values from `base` on.
    #[inline]
    pub fn triple(&self, base: usize) -> DVec3 {
        DVec3::from_slice(&self.values[base..])
    }

    #[inline]
    pub fn set_triple(&mut self, base: usize, value: DVec3) {
        value.write_to_slice(&mut self.values[base..]);
    }

    #[inline]
    pub fn pick(&self, axes: [usize; 3]) -> DVec3 {
        DVec3::from_array(axes.map(|axis| self.values[axis % AXIS_LIMIT]))
    }

    #[inline]
    pub fn add(&mut self, other: &Self) {
        self.iter_mut().zip(other.iter()).for_each(|(value, more)| *value += more);
    }

    /// `self + factor * other`.
    pub fn plus(&self, factor: f64, other: &Self) -> Self {
        Self::from_fn(self.len, |axis| self[axis] + factor * other[axis])
    }

    pub fn distance(&self, other: &Self) -> f64 {
        self.iter().zip(other.iter()).map(|(a, b)| (a - b) * (a - b)).sum::<f64>().sqrt()
    }
}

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

impl std::fmt::Debug for Axes {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self[..].fmt(f)
    }
}
