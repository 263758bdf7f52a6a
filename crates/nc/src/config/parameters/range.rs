//! The ranges that many parameters share. They are named after the data types in the manuals.

use std::ops::RangeInclusive;

/// The range of a parameter whose entry gives none.
pub const ANY: RangeInclusive<f64> = f64::MIN..=f64::MAX;

/// A real number that must not be negative.
pub const REAL64_FROM_0: RangeInclusive<f64> = 0.0..=f64::MAX;

/// An unsigned number of 16 bits.
pub const UNS16: RangeInclusive<f64> = 0.0..=u16::MAX as f64;

/// An unsigned number of 32 bits.
pub const UNS32: RangeInclusive<f64> = 0.0..=u32::MAX as f64;

/// An unsigned number of 32 bits that must not be 0.
pub const UNS32_FROM_1: RangeInclusive<f64> = 1.0..=u32::MAX as f64;

/// A signed number of 32 bits.
pub const SGN32: RangeInclusive<f64> = i32::MIN as f64..=i32::MAX as f64;

/// A signed number of 32 bits that must not be negative.
pub const SGN32_FROM_0: RangeInclusive<f64> = 0.0..=i32::MAX as f64;

/// A signed number of 32 bits that must not be positive.
pub const SGN32_TO_0: RangeInclusive<f64> = i32::MIN as f64..=0.0;
