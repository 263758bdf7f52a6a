//! Random numbers on the controller's grid, so that a program can state them exactly.

use fastrand::Rng;
use glam::DVec3;

/// Draws lengths in whole units of 0.1 µm.
pub trait DrawOnGrid {
    /// A number from `low` to `high`.
    fn between(&mut self, low: f64, high: f64) -> f64;

    /// A point with each coordinate from `-reach` to `reach`.
    fn point(&mut self, reach: f64) -> DVec3 {
        let x = self.between(-reach, reach);
        let y = self.between(-reach, reach);
        let z = self.between(-reach, reach);
        DVec3::new(x, y, z)
    }
}

impl DrawOnGrid for Rng {
    fn between(&mut self, low: f64, high: f64) -> f64 {
        ((low + self.f64() * (high - low)) * 1e4).round() / 1e4
    }
}
