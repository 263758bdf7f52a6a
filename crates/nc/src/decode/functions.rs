//! The functions of expressions. Angles are in degrees, and strings count from 1.

use super::expression::Value::{self, Number, Text};
use super::expression::{is_true, whole};
use crate::kinematics::rotation;
use crate::message::{Outcome, refuse};

/// The vendor's functions that hlisim lacks.
const REFUSED: [&str; 7] =
    ["FSTRING", "REAL_TO_STR", "MACRO_LENGTH", "MACRO_CONTENT", "IS_STRING", "IS_NUMBER", "ENCRYPT"];

pub fn call(name: &str, arguments: &[Value]) -> Outcome<Value> {
    let value = match (name, arguments) {
        _ if REFUSED.contains(&name) => refuse!(NOT_MODELLED, "hlisim does not model the function {name}"),
        ("INV", &[Number(x)]) => Some(Number((!whole(x.trunc(), u32::MAX, name)?).into())),
        ("INT_TO_STR", &[Number(x)]) => Some(Text(format!("{:.0}", x.trunc() + 0.0))),
        (_, &[Number(x)]) => of_one_number(name, x).map(Number),
        ("ATAN2", &[Number(y), Number(x)]) => Some(Number(y.atan2(x).to_degrees())),
        ("MIN", &[Number(a), Number(b)]) => Some(Number(a.min(b))),
        ("MAX", &[Number(a), Number(b)]) => Some(Number(a.max(b))),
        (_, [Text(text), rest @ ..]) => of_text(name, text, rest)?,
        _ => None,
    };
    match value {
        None => refuse!(EXPRESSION, "there is no function {name} for these {} value(s)", arguments.len()),
        Some(Number(result)) if !result.is_finite() => {
            refuse!(EXPRESSION, "{name} is not defined for this value")
        }
        Some(value) => Ok(value),
    }
}

fn of_one_number(name: &str, x: f64) -> Option<f64> {
    let (cos, sin) = rotation(2, x).x_axis.truncate().into();
    Some(match name {
        "ABS" => x.abs(),
        "SQR" => x * x,
        "SQRT" => x.sqrt(),
        "SIN" => sin,
        "COS" => cos,
        "TAN" => sin / cos,
        "COT" => cos / sin,
        "ASIN" => x.asin().to_degrees(),
        "ACOS" => x.acos().to_degrees(),
        "ATAN" => x.atan().to_degrees(),
        "ACOT" => 90.0 - x.atan().to_degrees(),
        "EXP" => x.exp(),
        "LN" => x.ln(),
        "DEXP" => 10_f64.powf(x),
        "LOG" => x.log10(),
        "INT" => x.trunc(),
        "FRACT" => x.fract(),
        "CEIL" => x.ceil(),
        "FLOOR" => x.floor(),
        "ROUND" => x.round(),
        "SIGN" if x == 0.0 => 0.0,
        "SIGN" => x.signum(),
        "NOT" => u8::from(!is_true(x)).into(),
        _ => return None,
    })
}

fn of_text(name: &str, text: &str, rest: &[Value]) -> Outcome<Option<Value>> {
    let len = text.chars().count();
    let count = |number: f64| whole(number, u32::MAX, name).map(|count| count as usize);
    let part = |start: usize, count: usize| text.chars().skip(start).take(count).collect::<String>();
    let splice =
        |start: usize, count: usize, new: &str| Text(part(0, start) + new + &part(start + count, len));
    let place = |number: f64| count(number).map(|position| position.saturating_sub(1));
    Ok(Some(match (name, rest) {
        ("LEN", []) => Number(len as f64),
        ("STR_TO_INT", []) => Number(text.trim().parse().map_or(f64::NAN, f64::trunc)),
        ("STR_TO_REAL", []) => Number(text.trim().parse().unwrap_or(f64::NAN)),
        ("LEFT", &[Number(n)]) => Text(part(0, count(n)?)),
        ("RIGHT", &[Number(n)]) => Text(part(len.saturating_sub(count(n)?), len)),
        ("MID", &[Number(n), Number(at)]) => Text(part(place(at)?, count(n)?)),
        ("ORD", &[Number(at)]) => {
            Number(text.chars().nth(place(at)?).map_or(f64::NAN, |c| u32::from(c).into()))
        }
        ("FIND", [Text(sought)]) => {
            Number(text.find(sought).map_or(0, |at| text[..at].chars().count() + 1) as f64)
        }
        ("DELETE", &[Number(n), Number(at)]) => splice(place(at)?, count(n)?, ""),
        ("INSERT", [Text(new), Number(after)]) => splice(count(*after)?, 0, new),
        ("REPLACE", [Text(new), Number(n), Number(at)]) => splice(place(*at)?, count(*n)?, new),
        _ => return Ok(None),
    }))
}
