//! Conversions between the engine's mm and seconds and the integer units of the HLI.
//!
//! The HLI counts lengths in 0.1 µm, speeds in µm/s and overrides in 0.1 %.

const LENGTH_UNITS_PER_MM: f64 = 1e4;
const SPEED_UNITS_PER_MM_PER_S: f64 = 1e3;

/// The value of an override that stands for 100 %.
pub const FULL_OVERRIDE: u16 = 1000;

/// A length in 0.1 µm.
#[inline(always)]
pub fn length_to_hli(length: f64) -> i32 {
    round_to_i32(length * LENGTH_UNITS_PER_MM)
}

/// A length in whole 0.1 µm, for the members that hold one as an LREAL.
pub fn length_to_hli_real(length: f64) -> f64 {
    // Adding 0 turns -0 into 0, so that no display shows "-0".
    (length * LENGTH_UNITS_PER_MM).round() + 0.0
}

/// A length in mm, from one in 0.1 µm.
#[inline]
pub fn length_from_hli(length: impl Into<f64>) -> f64 {
    length.into() / LENGTH_UNITS_PER_MM
}

/// A speed in µm/s.
#[inline(always)]
pub fn speed_to_hli(speed: f64) -> i32 {
    round_to_i32(speed * SPEED_UNITS_PER_MM_PER_S)
}

/// A speed in whole µm/s, for the members that hold one as an LREAL.
pub fn speed_to_hli_real(speed: f64) -> f64 {
    (speed * SPEED_UNITS_PER_MM_PER_S).round()
}

/// A speed in mm/s, from one in µm/s.
#[inline]
pub fn speed_from_hli(speed: impl Into<f64>) -> f64 {
    speed.into() / SPEED_UNITS_PER_MM_PER_S
}

/// An override in 0.1 %, from a factor.
pub fn override_to_hli(factor: f64) -> u16 {
    (factor * f64::from(FULL_OVERRIDE)).round() as u16
}

/// An override as a factor, from one in 0.1 %.
#[inline]
pub fn override_from_hli(value: u16) -> f64 {
    f64::from(value) / f64::from(FULL_OVERRIDE)
}

/// Rounds halves away from zero, and saturates. The cycle does this for every published position,
/// and on x86-64 `f64::round` would be a call into the C library.
#[inline(always)]
fn round_to_i32(value: f64) -> i32 {
    (value + 0.5_f64.copysign(value)) as i32
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lengths_round_to_the_nearest_tenth_of_a_micrometre() {
        assert_eq!(length_to_hli(12.5), 125_000);
        assert_eq!(length_to_hli(0.000_16), 2);
        assert_eq!(length_to_hli(-0.000_16), -2);
        assert_eq!(length_to_hli(-0.000_14), -1);
        assert_eq!(length_from_hli(-125_000), -12.5);
    }

    #[test]
    fn what_does_not_fit_a_dint_saturates() {
        assert_eq!(length_to_hli(1e6), i32::MAX);
        assert_eq!(speed_to_hli(f64::NEG_INFINITY), i32::MIN);
    }

    #[test]
    fn a_tiny_negative_length_shows_as_plain_zero() {
        assert!(length_to_hli_real(-1e-9).is_sign_positive());
    }
}
