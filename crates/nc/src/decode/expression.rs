//! Expressions. Grouping and arguments take square brackets.

use super::Decoder;
use super::cursor::Cursor;
use super::functions;
use crate::message::{Datum, Outcome, message, refuse};

/// How deep brackets, signs and macros may nest.
const DEPTH_LIMIT: u32 = 100;

/// The most characters in a string.
pub const STRING_LIMIT: usize = 4096;

#[derive(Clone, Debug, PartialEq, PartialOrd)]
pub enum Value {
    Number(f64),
    Text(String),
}

impl From<bool> for Value {
    fn from(value: bool) -> Self {
        Self::Number(u8::from(value).into())
    }
}

impl Value {
    pub fn number(self) -> Outcome<f64> {
        match self {
            Self::Number(number) => Ok(number),
            Self::Text(text) => {
                refuse!(MACRO_UNKNOWN, "a number is needed here, and \"{text}\" is a string and no macro")
            }
        }
    }

    pub fn text(self) -> Outcome<String> {
        match self {
            Self::Text(text) => Ok(text),
            Self::Number(number) => refuse!(EXPRESSION, "a string is needed here, not the number {number}"),
        }
    }

    /// Refuses what no variable or position may hold.
    pub fn checked(self) -> Outcome<Self> {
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

pub fn is_true(number: f64) -> bool {
    number.abs() >= 0.5
}

/// A whole number from 0 to `max`.
#[inline]
pub fn whole(number: f64, max: u32, what: &str) -> Outcome<u32> {
    let nearest = (number + 0.5) as u32;
    if (number - f64::from(nearest)).abs() > 1e-6 || nearest > max {
        let error = message!(VALUE_RANGE, "{what} takes a whole number from 0 to {max}, not {number}");
        return Err(error.values([Datum::Number(number)]).into());
    }
    Ok(nearest)
}

/// Each operator with its rank. Where one starts another, the longer comes first.
const OPERATORS: [(&str, u8); 20] = [
    ("**", 10),
    ("*", 9),
    ("/", 9),
    ("MOD", 9),
    ("+", 8),
    ("-", 8),
    ("&&", 3),
    ("&", 7),
    ("^", 6),
    ("||", 1),
    ("|", 5),
    ("==", 4),
    ("!=", 4),
    ("<=", 4),
    (">=", 4),
    ("<", 4),
    (">", 4),
    ("AND", 3),
    ("XOR", 2),
    ("OR", 1),
];

/// Whether an operator could start at the cursor. Most words end without one.
#[inline(always)]
fn may_go_on(cursor: &mut Cursor<'_>) -> bool {
    match cursor.peek() {
        b'M' => {
            cursor.raw(1) == b'O'
                && !cursor.rest().get(..5).is_some_and(|word| word.eq_ignore_ascii_case("MODAL"))
        }
        b'X' => cursor.raw(1) == b'O',
        b'A' => cursor.raw(1) == b'N',
        b'O' | b'*' | b'/' | b'+' | b'-' | b'&' | b'^' | b'|' | b'=' | b'!' | b'<' | b'>' => true,
        _ => false,
    }
}

impl Decoder {
    /// The value of a word or keyword, with or without `=`.
    #[inline(always)]
    pub(super) fn word_value(&mut self, cursor: &mut Cursor<'_>) -> Outcome<f64> {
        let mut ahead = *cursor;
        let negative = ahead.raw(0) == b'-';
        ahead.skip(negative.into());
        if let Some(number) = ahead.number().filter(|number| number.is_finite() && !may_go_on(&mut ahead)) {
            *cursor = ahead;
            return Ok(if negative { -number } else { number });
        }
        cursor.eat_assignment();
        self.number(cursor)
    }

    pub(super) fn number(&mut self, cursor: &mut Cursor<'_>) -> Outcome<f64> {
        self.expression(cursor)?.number()
    }

    pub(super) fn expression(&mut self, cursor: &mut Cursor<'_>) -> Outcome<Value> {
        self.ranked(cursor, 0)
    }

    /// An expression whose operators all rank above `floor`.
    fn ranked(&mut self, cursor: &mut Cursor<'_>, floor: u8) -> Outcome<Value> {
        let mut left = self.operand(cursor)?;
        while may_go_on(cursor) {
            let mut ahead = *cursor;
            let Some(&(operator, rank)) = OPERATORS.iter().find(|(operator, _)| ahead.eat_text(operator))
            else {
                break;
            };
            if rank <= floor {
                break;
            }
            *cursor = ahead;
            left = combine(left, operator, self.ranked(cursor, rank)?)?;
        }
        Ok(left)
    }

    /// One operand, without operators after it.
    pub(super) fn operand(&mut self, cursor: &mut Cursor<'_>) -> Outcome<Value> {
        if self.variables.depth == DEPTH_LIMIT {
            refuse!(OWN_LIMIT, "the expression nests deeper than the limit of {DEPTH_LIMIT}");
        }
        self.variables.depth += 1;
        let value = self.unguarded_operand(cursor);
        self.variables.depth -= 1;
        value?.checked()
    }

    fn unguarded_operand(&mut self, cursor: &mut Cursor<'_>) -> Outcome<Value> {
        if cursor.eat(b'-') {
            return Ok(Value::Number(-self.ranked(cursor, 9)?.number()?));
        }
        if cursor.eat(b'+') {
            return self.ranked(cursor, 9);
        }
        if cursor.eat(b'[') {
            let value = self.expression(cursor)?;
            return cursor.expect(b']').map(|()| value);
        }
        if let Some(number) = cursor.number() {
            return Ok(Value::Number(number));
        }
        match cursor.peek() {
            b'"' => self.string_or_macro(cursor),
            b'\'' => based_number(cursor),
            _ => match self.variable(cursor)? {
                Some(variable) => self.read(&variable),
                None => self.function(cursor),
            },
        }
    }

    fn string_or_macro(&mut self, cursor: &mut Cursor<'_>) -> Outcome<Value> {
        let text = cursor.string()?;
        let Some(code) = self.macros.get(&text).cloned() else { return Ok(Value::Text(text)) };
        self.count_expansion()?;
        let mut inner = Cursor::new(&code);
        let value = self.expression(&mut inner)?;
        if inner.is_done() { Ok(value) } else { Err(inner.unexpected("the end of the macro").into()) }
    }

    fn function(&mut self, cursor: &mut Cursor<'_>) -> Outcome<Value> {
        for (name, value) in [("PI", std::f64::consts::PI), ("TRUE", 1.0), ("FALSE", 0.0)] {
            if cursor.eat_text(name) {
                return Ok(Value::Number(value));
            }
        }
        let mut ahead = *cursor;
        let name = ahead.name().to_ascii_uppercase();
        if name.is_empty() || !ahead.eat(b'[') {
            refuse!(EXPRESSION, "expected a value, found {}", cursor.found());
        }
        *cursor = ahead;
        let value = match name.as_str() {
            "EXIST" => self.exists(cursor)?.into(),
            "SIZEOF" => self.size_of(cursor)?,
            _ => {
                let mut arguments = vec![self.expression(cursor)?];
                while cursor.eat(b',') {
                    arguments.push(self.expression(cursor)?);
                }
                functions::call(&name, &arguments)?
            }
        };
        cursor.expect(b']').map(|()| value)
    }
}

/// `'16#FF'`, `'0xFF'`, `'HFF'`, `'2#101'`, `'B101'` or `'8#17'`.
fn based_number(cursor: &mut Cursor<'_>) -> Outcome<Value> {
    cursor.skip(1);
    let text = cursor.take_while(|byte| byte != b'\'').to_ascii_uppercase().replace('_', "");
    cursor.expect(b'\'')?;
    let prefixes = [("16#", 16), ("0X", 16), ("H", 16), ("2#", 2), ("B", 2), ("8#", 8), ("O", 8)];
    match prefixes
        .iter()
        .find_map(|(prefix, radix)| u32::from_str_radix(text.strip_prefix(prefix)?, *radix).ok())
    {
        Some(number) => Ok(Value::Number(number.into())),
        None => refuse!(EXPRESSION, "'{text}' is no hexadecimal, octal or binary number of 32 bits"),
    }
}

pub fn combine(left: Value, operator: &str, right: Value) -> Outcome<Value> {
    let comparable = std::mem::discriminant(&left) == std::mem::discriminant(&right);
    let compared = match operator {
        "==" => Some(left == right),
        "!=" => Some(left != right),
        "<" => Some(left < right),
        "<=" => Some(left <= right),
        ">" => Some(left > right),
        ">=" => Some(left >= right),
        _ => None,
    };
    match (compared, left, right) {
        (Some(result), ..) if comparable => Ok(result.into()),
        (None, Value::Text(left), Value::Text(right)) if operator == "+" => {
            Value::Text(left + &right).checked()
        }
        (_, left, right) => arithmetic(left.number()?, operator, right.number()?)?.checked(),
    }
}

fn arithmetic(a: f64, operator: &str, b: f64) -> Outcome<Value> {
    let bits = |number: f64| whole(number.trunc(), u32::MAX, "a bit operation");
    Ok(Value::Number(match operator {
        "/" | "MOD" if b == 0.0 => return Err(message!(DIVISION_BY_ZERO, "{a} is divided by 0").into()),
        "+" => a + b,
        "-" => a - b,
        "*" => a * b,
        "/" => a / b,
        "MOD" => a % b,
        "**" => a.powf(b),
        "&" => (bits(a)? & bits(b)?).into(),
        "|" => (bits(a)? | bits(b)?).into(),
        "^" => (bits(a)? ^ bits(b)?).into(),
        "&&" | "AND" => return Ok((is_true(a) && is_true(b)).into()),
        "XOR" => return Ok((is_true(a) != is_true(b)).into()),
        _ => return Ok((is_true(a) || is_true(b)).into()),
    }))
}
