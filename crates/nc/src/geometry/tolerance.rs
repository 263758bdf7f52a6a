//! The resolution of positions, and the tolerances that follow from it. All are in mm.

/// The controller counts positions in units of 0.1 µm.
pub(super) const UNITS_PER_MM: f64 = 1e4;

/// A distance under this is contact. It is half the resolution of 0.1 µm, so two positions that
/// differ by one unit do not touch.
pub const CONTACT: f64 = 5e-5;

/// Subdivided curves are followed to within this. It is 1/500 of [`CONTACT`], so the error cannot
/// turn a touch into a miss, nor a miss by one unit into a touch.
pub const CHORD_ERROR: f64 = 1e-7;

/// A length under this comes from floating-point rounding, and counts as 0. Neighbouring `f64`
/// values at [`COORDINATE_LIMIT`] are 3e-11 apart.
pub const ROUNDING_NOISE: f64 = 1e-9;

/// The largest coordinate: what a DINT holds in units of 0.1 µm.
pub const COORDINATE_LIMIT: f64 = 214_748.364_7;

/// A length at the resolution of 0.1 µm, as messages and reports show it.
pub fn rounded(length: f64) -> f64 {
    // Adding 0 turns -0 into 0. Otherwise a tiny negative length would be printed as "-0".
    (length * UNITS_PER_MM).round() / UNITS_PER_MM + 0.0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lengths_are_shown_with_four_decimals_and_without_a_negative_zero() {
        assert_eq!(rounded(1.234_56).to_string(), "1.2346");
        assert_eq!(rounded(-0.000_01).to_string(), "0");
    }
}
