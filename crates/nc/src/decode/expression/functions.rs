//! The functions of expressions, such as `SIN[30]`. Angles are in degrees.
//!
//! To add a function, add an arm to the `match` for its first argument; those of strings are in
//! `strings.rs`. `EXIST`, `SIZEOF` and the functions of macros take a name instead of a value, and
//! are in `calls.rs`.

use super::strings;
use super::value::NcValue::{self, Number, Text};
use super::value::{bits, integer_text, is_true};
use crate::decode::text::cursor::Cursor;
use crate::kinematics::rotation;
use crate::message::{MessageValue, NcResult, message, refuse};

/// The vendor's functions that hlisim lacks.
pub const REFUSED: [&str; 5] =
    ["REAL_TO_STR", "ENCRYPT", "BLANK_HAS_KEY", "BLANK_VALUE_OF_KEY", "MCV_WAIT_STATUS"];

/// The functions that give a number.
const NUMERIC: &str = "ABS SQR SQRT SIN COS TAN COT ASIN ACOS ATAN ATAN2 ACOT EXP LN DEXP LOG INT FRACT CEIL \
                       FLOOR ROUND SIGN MIN MAX NOT INV LEN ORD FIND STR_TO_INT STR_TO_REAL SIZEOF \
                       EXIST IS_STRING IS_NUMBER MACRO_LENGTH";

/// Whether a call such as `ABS[P1]` stands at the cursor, for places in which a word such as
/// `A[P1]` could stand too.
pub fn is_at_call(mut cursor: Cursor<'_>) -> bool {
    gives_number(cursor.name()) && cursor.eat(b'[')
}

/// Whether `name` is that of a function that gives a number.
pub fn gives_number(name: &str) -> bool {
    NUMERIC.split(' ').any(|function| function.eq_ignore_ascii_case(name))
}

/// The result of the function `name`, which is in upper case.
pub fn call(name: &str, arguments: &[NcValue]) -> NcResult<NcValue> {
    let result = match (name, arguments) {
        ("FSTRING", parts) => Some(strings::joined(parts)?),
        ("IS_STRING", [value]) => Some(matches!(value, Text(_)).into()),
        ("IS_NUMBER", [value]) => Some(matches!(value, Number(_)).into()),
        (_, [Number(number)]) => of_one_number(name, *number)?,
        (_, [Number(first), Number(second)]) => of_two_numbers(name, *first, *second),
        (_, [Text(text), further @ ..]) => strings::of_text(name, text, further)?,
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
        "SQRT" if number < 0.0 => {
            let error = message!(NEGATIVE_ROOT, "SQRT is not defined for {number}");
            return Err(error.values([MessageValue::Number(number)]).into());
        }
        "LN" | "LOG" if number <= 0.0 => {
            let error = message!(LOGARITHM_RANGE, "{name} is not defined for {number}");
            return Err(error.values([MessageValue::Number(number)]).into());
        }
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
        "INV" => f64::from(!bits(number)?),
        "INT_TO_STR" => return Ok(Some(Text(integer_text(number)))),
        _ => return Ok(None),
    };

    if !result.is_finite() && matches!(name, "TAN" | "COT" | "ASIN" | "ACOS") {
        refuse!(
            TRIGONOMETRY_RANGE,
            [MessageValue::Number(number), MessageValue::name(name)],
            "{name} is not defined for {number}"
        );
    }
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
        // Adding 0 turns -0 into 0, for which the angle would be half a turn or a whole turn off.
        "ATAN2" => (first + 0.0).atan2(second + 0.0).to_degrees(),
        "MIN" => first.min(second),
        "MAX" => first.max(second),
        _ => return None,
    };

    Some(Number(result))
}
