//! The values of expressions and variables: numbers and strings.

use std::ops::RangeInclusive;

use crate::message::{Message, MessageDefinition, MessageValue, NcResult, id, refuse};

/// The most bytes in a string.
pub const STRING_LIMIT: usize = 4096;

/// A number is true from this magnitude on.
const TRUE_THRESHOLD: f64 = 0.5;

/// How far a computed number may be from a whole one and still count as that.
pub const WHOLE_TOLERANCE: f64 = 1e-6;

/// A value in an NC program. Truth values are the numbers 1 and 0.
#[derive(Clone, Debug, PartialEq)]
pub enum NcValue {
    Number(f64),
    Text(String),
}

impl From<bool> for NcValue {
    fn from(holds: bool) -> Self {
        Self::Number(if holds { 1.0 } else { 0.0 })
    }
}

impl From<u32> for NcValue {
    fn from(number: u32) -> Self {
        Self::Number(number.into())
    }
}

impl NcValue {
    /// The number. A string in its place is most often the name of a macro that does not exist,
    /// and is reported as that.
    pub fn into_number(self) -> NcResult<f64> {
        match self {
            Self::Number(number) => Ok(number),
            Self::Text(text) => {
                refuse!(MACRO_UNKNOWN, "a number is needed here, and \"{text}\" is a string and no macro")
            }
        }
    }

    /// The string, or an error for a number.
    pub fn into_text(self) -> NcResult<String> {
        match self {
            Self::Text(text) => Ok(text),
            Self::Number(number) => {
                refuse!(STRING_EXPECTED, "a string is needed here, not the number {number}")
            }
        }
    }

    /// Refuses what no variable or position may hold.
    pub fn checked(self) -> NcResult<Self> {
        match &self {
            Self::Number(number) if !number.is_finite() => {
                refuse!(EXPRESSION, "the result is no finite number")
            }
            Self::Text(text) if text.len() > STRING_LIMIT => {
                refuse!(OWN_LIMIT, "a string is longer than the limit of {STRING_LIMIT}")
            }
            _ => Ok(self),
        }
    }
}

/// A number as a condition.
pub fn is_true(number: f64) -> bool {
    number.abs() >= TRUE_THRESHOLD
}

/// `number` as a whole number from 0 to `max`, for a `subject` whose range has no error of its own.
#[inline]
pub fn whole_number(number: f64, max: u32, subject: &str) -> NcResult<u32> {
    whole_number_in(number, 0..=max, id::VALUE_RANGE, subject)
}

/// `number` as a whole number in `range`. Otherwise the `error` names `subject` as what takes it, and
/// has the number and both bounds as its values.
#[inline]
pub fn whole_number_in(
    number: f64,
    range: RangeInclusive<u32>,
    error: &'static MessageDefinition,
    subject: &str,
) -> NcResult<u32> {
    // The cast saturates, so a number outside the range of `u32` is far from `nearest`.
    let nearest = (number + 0.5) as u32;

    if (number - f64::from(nearest)).abs() > WHOLE_TOLERANCE || !range.contains(&nearest) {
        let (min, max) = range.into_inner();
        let error = Message::new(
            error,
            format_args!("{subject} takes a whole number from {min} to {max}, not {number}"),
        );
        return Err(error.values([number, min.into(), max.into()].map(MessageValue::Number)).into());
    }
    Ok(nearest)
}

/// `number` rounded to a whole one from 0 to `max`, as the numbers of N, M and H words are
/// (programming manual 5.1 and 7). The `error` is as for [`whole_number_in`].
#[inline]
pub fn rounded_number(
    number: f64,
    max: u32,
    error: &'static MessageDefinition,
    subject: &str,
) -> NcResult<u32> {
    if number < 0.0 || number > f64::from(max) {
        return whole_number_in(number, 0..=max, error, subject);
    }
    Ok((number + 0.5) as u32)
}

/// The 32 bits of a number's whole part, for a bit operation.
pub fn bits(number: f64) -> NcResult<u32> {
    whole_number_in(number.trunc(), 0..=u32::MAX, id::BIT_OPERAND_RANGE, "a bit operation")
}

/// The digits of a number before its decimal point.
pub fn integer_text(number: f64) -> String {
    // Adding 0 turns -0 into 0, which would otherwise be printed with its sign.
    format!("{:.0}", number.trunc() + 0.0)
}
