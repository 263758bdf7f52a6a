//! The functions of expressions, such as `SIN[30]`. Angles are in degrees, and positions in strings
//! count characters from 1.
//!
//! To add a function, add an arm to the `match` for its first argument. `EXIST` and `SIZEOF` take a
//! variable instead of a value, and are in `evaluator.rs`.

use super::value::NcValue::{self, Number, Text};
use super::value::{integer_text, is_true, whole_number};
use crate::kinematics::rotation;
use crate::message::{NcResult, refuse};

/// The vendor's functions that hlisim lacks.
const REFUSED: [&str; 7] =
    ["FSTRING", "REAL_TO_STR", "MACRO_LENGTH", "MACRO_CONTENT", "IS_STRING", "IS_NUMBER", "ENCRYPT"];

/// The result of the function `name`, which is in upper case.
pub fn call(name: &str, arguments: &[NcValue]) -> NcResult<NcValue> {
    if REFUSED.contains(&name) {
        refuse!(NOT_MODELLED, "hlisim does not model the function {name}");
    }

    let result = match arguments {
        [Number(number)] => of_one_number(name, *number)?,
        [Number(first), Number(second)] => of_two_numbers(name, *first, *second),
        [Text(text), further @ ..] => of_text(name, text, further)?,
        _ => None,
    };

    match result {
        None => refuse!(EXPRESSION, "there is no function {name} for these {} value(s)", arguments.len()),
        Some(Number(number)) if !number.is_finite() => {
            refuse!(EXPRESSION, "{name} is not defined for this value")
        }
        Some(value) => Ok(value),
    }
}

/// The functions of one number. `None` if `name` is not among them.
fn of_one_number(name: &str, number: f64) -> NcResult<Option<NcValue>> {
    let result = match name {
        "ABS" => number.abs(),
        "SQR" => number * number,
        "SQRT" => number.sqrt(),
        "SIN" => sine(number),
        "COS" => cosine(number),
        "TAN" => sine(number) / cosine(number),
        "COT" => cosine(number) / sine(number),
        "ASIN" => number.asin().to_degrees(),
        "ACOS" => number.acos().to_degrees(),
        "ATAN" => number.atan().to_degrees(),
        "ACOT" => 90.0 - number.atan().to_degrees(),
        "EXP" => number.exp(),
        "LN" => number.ln(),
        "DEXP" => 10_f64.powf(number),
        "LOG" => number.log10(),
        "INT" => number.trunc(),
        "FRACT" => number.fract(),
        "CEIL" => number.ceil(),
        "FLOOR" => number.floor(),
        "ROUND" => number.round(),
        "SIGN" if number == 0.0 => 0.0,
        "SIGN" => number.signum(),
        "NOT" if is_true(number) => 0.0,
        "NOT" => 1.0,
        "INV" => f64::from(!whole_number(number.trunc(), u32::MAX, name)?),
        "INT_TO_STR" => return Ok(Some(Text(integer_text(number)))),
        _ => return Ok(None),
    };

    Ok(Some(Number(result)))
}

/// Taken from a rotation about Z, which is exact at right angles: `SIN[180]` is 0, not 1e-16.
fn sine(degrees: f64) -> f64 {
    rotation(2, degrees).x_axis.y
}

/// Exact at right angles, as [`sine`] is.
fn cosine(degrees: f64) -> f64 {
    rotation(2, degrees).x_axis.x
}

/// The functions of two numbers. `None` if `name` is not among them.
fn of_two_numbers(name: &str, first: f64, second: f64) -> Option<NcValue> {
    let result = match name {
        "ATAN2" => first.atan2(second).to_degrees(),
        "MIN" => first.min(second),
        "MAX" => first.max(second),
        _ => return None,
    };

    Some(Number(result))
}

/// The functions whose first argument is a string. `None` if none has this name and takes the
/// `further` arguments. A result that does not exist is NaN, which [`call`] refuses.
fn of_text(name: &str, text: &str, further: &[NcValue]) -> NcResult<Option<NcValue>> {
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
            Text(substring(text, as_index(*position, name)?, as_count(*count, name)?))
        }
        ("ORD", [Number(position)]) => match text.chars().nth(as_index(*position, name)?) {
            Some(character) => u32::from(character).into(),
            None => Number(f64::NAN),
        },
        ("FIND", [Text(sought)]) => match text.find(sought) {
            Some(offset) => Number((text[..offset].chars().count() + 1) as f64),
            None => Number(0.0),
        },
        ("DELETE", [Number(count), Number(position)]) => {
            Text(replace(text, as_index(*position, name)?, as_count(*count, name)?, ""))
        }
        ("INSERT", [Text(new), Number(after)]) => Text(replace(text, as_count(*after, name)?, 0, new)),
        ("REPLACE", [Text(new), Number(count), Number(position)]) => {
            Text(replace(text, as_index(*position, name)?, as_count(*count, name)?, new))
        }
        _ => return Ok(None),
    };

    Ok(Some(result))
}

/// An argument of `function` that is a number of characters.
fn as_count(number: f64, function: &str) -> NcResult<usize> {
    Ok(whole_number(number, u32::MAX, function)? as usize)
}

/// An argument of `function` that is a position from 1, as an index from 0. Position 0 counts as 1.
fn as_index(position: f64, function: &str) -> NcResult<usize> {
    Ok(as_count(position, function)?.saturating_sub(1))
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
