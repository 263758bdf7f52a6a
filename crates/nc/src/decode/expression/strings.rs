//! The functions of strings, such as `MID["abc", 1, 2]` (programming manual 2.5.2). Positions count
//! characters from 1.

use super::value::NcValue::{self, Number, Text};
use super::value::{integer_text, whole_number};
use crate::message::{MessageValue, NcResult, message, refuse};

/// The most significant digits of a fraction in `FSTRING`. The manual does not say where it rounds,
/// and C's `%f` and `%g` both keep this many.
const SURE_DIGITS: usize = 6;

/// The functions whose first argument is a string. `None` if none has this name and takes the
/// `further` arguments. A result that does not exist is NaN, which the caller refuses.
pub fn of_text(name: &str, text: &str, further: &[NcValue]) -> NcResult<Option<NcValue>> {
    let length = text.chars().count();

    let result = match (name, further) {
        ("LEN", []) => Number(length as f64),
        ("STR_TO_INT", []) => Number(text.trim().parse().map_or(f64::NAN, f64::trunc)),
        ("STR_TO_REAL", []) => Number(text.trim().parse().unwrap_or(f64::NAN)),
        ("LEFT", [Number(count)]) => Text(substring(text, 0, as_count(*count, name)?)),
        ("RIGHT", [Number(count)]) => {
            let start = length.saturating_sub(as_count(*count, name)?);
            Text(substring(text, start, length))
        }
        ("MID", [Number(count), Number(position)]) => {
            let start = PositionArgument::MID.check(*position, length)? - 1;
            Text(substring(text, start, as_count(*count, name)?))
        }
        ("ORD", []) => character_code(text, 0),
        ("ORD", [Number(position)]) => {
            character_code(text, PositionArgument::ORD.check(*position, length)? - 1)
        }
        ("FIND", [Text(sought)]) => match text.find(sought) {
            Some(offset) => Number((text[..offset].chars().count() + 1) as f64),
            None => Number(0.0),
        },
        ("DELETE", [Number(count), Number(position)]) => {
            let start = PositionArgument::DELETE.check(*position, length)? - 1;
            Text(replace(text, start, as_count(*count, name)?, ""))
        }
        ("INSERT", [Text(new), Number(after)]) => {
            Text(replace(text, PositionArgument::INSERT.check(*after, length)?, 0, new))
        }
        ("REPLACE", [Text(new), Number(count), Number(position)]) => {
            let start = PositionArgument::REPLACE.check(*position, length)? - 1;
            Text(replace(text, start, as_count(*count, name)?, new))
        }
        _ => return Ok(None),
    };

    Ok(Some(result))
}

/// `FSTRING`: all `parts` in a row, with numbers written out.
pub fn joined(parts: &[NcValue]) -> NcResult<NcValue> {
    let mut result = String::new();

    for part in parts {
        match part {
            Text(text) => result += text,
            Number(number) if number.fract() == 0.0 => result += &integer_text(*number),
            Number(number) => result += &fraction_text(*number)?,
        }
    }
    Text(result).checked()
}

/// A number with a fraction as `FSTRING` writes it, if its digits are few enough to be sure of that.
fn fraction_text(number: f64) -> NcResult<String> {
    let text = number.to_string();

    let digits = text.trim_start_matches(['-', '0']).bytes().filter(u8::is_ascii_digit).count();
    if digits > SURE_DIGITS {
        refuse!(NOT_MODELLED, "hlisim does not model how FSTRING rounds {text}");
    }
    Ok(text)
}

/// The argument of a function that is a position in its string.
struct PositionArgument {
    function: &'static str,
    /// Which of the function's arguments it is, from 1.
    number: u32,
    lowest: u32,
}

impl PositionArgument {
    const ORD: Self = Self { function: "ORD", number: 2, lowest: 1 };
    const MID: Self = Self { function: "MID", number: 3, lowest: 1 };
    const DELETE: Self = Self { function: "DELETE", number: 3, lowest: 1 };
    const REPLACE: Self = Self { function: "REPLACE", number: 4, lowest: 1 };
    /// It inserts after the position, so 0 is the start of the string.
    const INSERT: Self = Self { function: "INSERT", number: 3, lowest: 0 };

    /// `position`, if a string of `length` characters has it. An empty string has the lowest one.
    fn check(self, position: f64, length: usize) -> NcResult<usize> {
        let Self { function, number, lowest } = self;
        let highest = lowest.max(length as u32);

        if !(f64::from(lowest)..=f64::from(highest)).contains(&position.round()) {
            let error = message!(
                STRING_POSITION,
                "{function} takes a position from {lowest} to {highest}, not {position}"
            );
            let values = [
                MessageValue::name(function),
                MessageValue::Count(number),
                MessageValue::Number(position),
                MessageValue::Count(lowest),
                MessageValue::Count(highest),
            ];
            return Err(error.values(values).into());
        }
        Ok(whole_number(position, u32::MAX, function)? as usize)
    }
}

/// The code of the character at `index`, or 0 for an empty string.
fn character_code(text: &str, index: usize) -> NcValue {
    text.chars().nth(index).map_or(0, u32::from).into()
}

/// An argument of `function` that is a number of characters.
fn as_count(number: f64, function: &str) -> NcResult<usize> {
    let Ok(count) = whole_number(number, u32::MAX, function) else {
        // REPLACE has its new text before the count.
        let argument = if function == "REPLACE" { 3 } else { 2 };
        refuse!(
            STRING_COUNT,
            [
                MessageValue::name(function),
                MessageValue::Count(argument),
                MessageValue::Number(number),
                MessageValue::Count(0),
                MessageValue::Count(u32::MAX)
            ],
            "{function} takes a whole number of characters from 0 on, not {number}"
        )
    };
    Ok(count as usize)
}

/// Up to `count` characters from the index `start` on.
fn substring(text: &str, start: usize, count: usize) -> String {
    text.chars().skip(start).take(count).collect()
}

/// `text` with `new` in place of up to `count` characters from the index `start` on.
fn replace(text: &str, start: usize, count: usize, new: &str) -> String {
    let mut result = substring(text, 0, start);

    result.push_str(new);
    result.extend(text.chars().skip(start + count));
    result
}
