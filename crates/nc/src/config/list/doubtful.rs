//! Numbers that a person reads otherwise than the controller does.
//!
//! A number ends at the first blank, and the rest of its line is a comment. So `2 500 000` is 2, and
//! `250 mm` is 250 of the list's own unit. Such a line is valid, and hlisim reads it as the controller
//! does. But it is hardly what its author meant, so it becomes a caveat.

use super::syntax::number_value;
use crate::config::parameters::{ListUnit, ValueFormat};

/// The digits between two thousands separators.
const GROUP_LENGTH: usize = 3;

/// The most digits before the point of a length in mm. A longer number is in the list's unit.
const DRAWING_DIGIT_LIMIT: usize = 4;

/// In a unit at least this many times finer than hlisim's, decimal places are hardly ever meant.
const FINE_UNIT_DIVISOR: f64 = 1e3;

/// The units that people write after a number, as [`plain_spelling`] gives them.
const UNITS: &[&str] = &[
    "nm",
    "um",
    "mm",
    "cm",
    "m",
    "inch",
    "inches",
    "\"",
    "°",
    "deg",
    "degree",
    "degrees",
    "grad",
    "rad",
    "millimeter",
    "millimeters",
    "millimetre",
    "millimetres",
    "ns",
    "us",
    "ms",
    "msec",
    "s",
    "sec",
    "seconds",
    "%",
    "rpm",
    "1/s",
    "1/min",
    "u/min",
];

/// A number, together with what makes it doubtful.
#[derive(Debug, PartialEq, Eq)]
pub struct Doubt<'a> {
    /// The start of the line's value, as far as a person would read it.
    pub as_written: &'a str,
    /// A sentence on how the controller reads it.
    pub reason: &'static str,
}

/// What is doubtful about `rest`, which is a line after its key. Its first word is a valid value.
pub fn doubt_about(rest: &str, format: ValueFormat) -> Option<Doubt<'_>> {
    let (ValueFormat::Whole(unit) | ValueFormat::Real(unit)) = format else { return None };
    let number = number_value(rest);
    let as_written = rest.split(['(', '#', ';']).next().unwrap_or_default().trim_end();
    let after = as_written.get(number.len()..).unwrap_or_default().trim_start();

    let reason = if has_doubtful_point(number, format) {
        "A point starts the decimal places. Write the number without a separator, in the list's unit."
    } else if continues_with_digits(number, after) {
        "A number ends at the first blank or sign, and the rest is a comment. Write it in one piece."
    } else if names_other_unit(after, unit) && !is_zero(number) {
        "A unit after a number is only a comment. Write the number in the unit that `hlisim explain` gives."
    } else {
        return None;
    };
    Some(Doubt { as_written, reason })
}

fn is_zero(number: &str) -> bool {
    number.parse() == Ok(0.0)
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether `digits` could stand before the first thousands separator.
fn is_leading_group(digits: &str) -> bool {
    let digits = digits.trim_start_matches(['+', '-']);
    is_digits(digits) && digits.len() <= GROUP_LENGTH && !digits.starts_with('0')
}

/// `250.000` is 250 000 to a German reader, and 250 mm to one who thinks of a drawing.
fn has_doubtful_point(number: &str, format: ValueFormat) -> bool {
    let Some((whole_part, decimals)) = number.split_once('.') else { return false };
    let is_short = whole_part.trim_start_matches(['+', '-']).len() <= DRAWING_DIGIT_LIMIT;
    if !is_short || !is_digits(decimals) || is_zero(number) {
        return false;
    }

    let has_fine_unit = format.unit().divisor >= FINE_UNIT_DIVISOR;
    let looks_grouped = is_leading_group(whole_part) && decimals.len() == GROUP_LENGTH;
    let is_whole_format = matches!(format, ValueFormat::Whole(_));
    decimals == "000" || (has_fine_unit && (looks_grouped || is_whole_format))
}

/// Whether the text `after` a number goes on with more of it, as in `2 500 000` or `250 * 10000`.
fn continues_with_digits(number: &str, after: &str) -> bool {
    if let Some(operand) = after.strip_prefix(['*', '/', '+', 'x', 'e', 'E', '.', ',']) {
        return operand.trim_start().starts_with(|character: char| character.is_ascii_digit());
    }

    let next_group = after.split(|character: char| !character.is_ascii_digit()).next().unwrap_or_default();
    let only_digits_follow = !after.is_empty() && after.split_whitespace().all(is_digits);
    let is_thousands_group = is_leading_group(number) && next_group.len() == GROUP_LENGTH;
    only_digits_follow || is_thousands_group || next_group.starts_with("00")
}

/// Whether the text `after` a number starts with a unit, and that is not the list's.
fn names_other_unit(after: &str, unit: ListUnit) -> bool {
    let Some(first_word) = after.split_whitespace().next() else { return false };
    let word = plain_spelling(first_word.trim_matches(['[', ']', ',', '.', ':']));
    if unit.name.is_empty() || word == plain_spelling(unit.name) {
        return false;
    }

    // A speed or an acceleration is known by its numerator. "in" also starts ordinary comments.
    let numerator = word.split('/').next().unwrap_or_default();
    let is_degrees_for_mm = unit.name.strip_prefix("mm").is_some_and(|per_time| {
        ["°", "deg", "degree", "grad"].contains(&numerator)
            && word[numerator.len()..] == plain_spelling(per_time)
    });
    !is_degrees_for_mm && (UNITS.contains(&word.as_str()) || UNITS.contains(&numerator) || after == "in")
}

/// A unit in lower case, with `u` for micro and `2` for a square.
fn plain_spelling(unit: &str) -> String {
    unit.to_lowercase()
        .replace(['\u{b5}', '\u{3bc}'], "u")
        .replace('²', "2")
        .replace("^2", "2")
        .replace("s*s", "s2")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::config::parameters::axis;

    #[test]
    fn groups_units_and_arithmetic_are_doubtful() {
        for written in [
            "2 500 000",
            "-2\u{a0}500\u{202f}000",
            "2 500 000 mm",
            "250 0000",
            "250.000",
            "2500.000",
            "250.0",
            "-250.0000",
            "250 mm",
            "250 [MM]",
            "250 µm",
            "10 in",
            "90 °",
            "250 * 10000",
            "1/2",
            "2 ,5",
            "25 e5",
        ] {
            let line = format!("{written}  ( a comment");

            let doubt = doubt_about(&line, axis::LIMIT_POSITIVE.format);

            assert_eq!(doubt.map(|doubt| doubt.as_written), Some(written));
        }
    }

    #[test]
    fn comments_are_not() {
        for rest in [
            "2500000",
            "2500000.0",
            "2500000.000",
            "2500000 ( 250 mm",
            "2500000 250 mm",
            "2500000 = 250 mm",
            "2500000 /* 250 */",
            "2500000 // 250",
            "2500000 in 0.1 um",
            "2500000 [0.1um] end of travel",
            "0 mm",
            "0.000",
        ] {
            assert_eq!(doubt_about(rest, axis::LIMIT_POSITIVE.format), None, "{rest}");
        }
    }

    #[test]
    fn only_the_unit_of_the_list_may_follow_a_number() {
        for rest in ["1000 mm/s²", "1000 [mm/s2]", "1000 mm/s^2", "1000 deg/s2"] {
            assert_eq!(doubt_about(rest, axis::ACCELERATION_MAX.format), None, "{rest}");
        }
        assert_eq!(doubt_about("200000 um/s", axis::SPEED_MAX.format), None);

        assert!(doubt_about("2 m/s2", axis::ACCELERATION_MAX.format).is_some());
        assert!(doubt_about("200 mm/s", axis::SPEED_MAX.format).is_some());
        assert!(doubt_about("100 %", axis::OVERRIDE_MAX.format).is_some());
    }

    #[test]
    fn a_real_length_with_three_decimal_places_is_doubtful() {
        assert!(doubt_about("2.500", axis::HANDWHEEL_RESOLUTION.format).is_some());
        assert_eq!(doubt_about("2.5", axis::HANDWHEEL_RESOLUTION.format), None);
        assert_eq!(doubt_about("0.125", axis::HANDWHEEL_RESOLUTION.format), None);
    }
}
