//! From the engine's millimetres and seconds to the interface's integer units.

/// A length in the interface's units of 0.1 µm.
#[inline(always)]
pub fn units(length: f64) -> i32 {
    (length * 1e4 + 0.5_f64.copysign(length)) as i32
}

/// A speed in µm/s.
#[inline(always)]
pub fn speed_units(speed: f64) -> i32 {
    (speed * 1e3 + 0.5_f64.copysign(speed)) as i32
}
