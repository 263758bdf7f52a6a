//! What the operators and functions of a scenario's expressions compute.
//!
//! All whole numbers have 128 bits here, whatever type their member has. A whole number that meets
//! a real one becomes real.

use std::cmp::Ordering;

use hlisim_hli::symbols::Value;
use hlisim_st::syntax::Operator;

use super::error::EvaluationError;

/// The result of applying an operator or a function.
type Evaluated<T = Value> = Result<T, EvaluationError>;

/// `left OPERATOR right`.
pub fn apply(operator: Operator, left: Value, right: Value) -> Evaluated {
    let is_comparison = operator.holds(None).is_some();
    if is_comparison {
        let ordering = compare(&left, &right)?;
        return Ok(Value::Bool(operator.holds(ordering) == Some(true)));
    }

    let divides = matches!(operator, Operator::Divide | Operator::Modulo);
    if divides && matches!(right, Value::Int(0) | Value::Real(0.0)) {
        return Err(EvaluationError::DivisionByZero);
    }

    let result = match (&left, &right) {
        (&Value::Bool(left), &Value::Bool(right)) => {
            apply_to_bits(operator, left.into(), right.into()).map(|bit| Value::Bool(bit == 1))
        }
        // As in ST, a power is real even if both operands are whole numbers.
        (&Value::Int(left), &Value::Int(right)) if operator != Operator::Power => {
            apply_to_integers(operator, left, right).map(Value::Int)
        }
        _ => match (to_real(&left), to_real(&right)) {
            (Ok(left), Ok(right)) => apply_to_reals(operator, left, right).map(Value::Real),
            _ => None,
        },
    };
    result.ok_or(EvaluationError::Undefined { operator, left, right })
}

/// How two values are ordered. `None` if one is NaN.
fn compare(left: &Value, right: &Value) -> Evaluated<Option<Ordering>> {
    let ordering = match (left, right) {
        (Value::Bool(left), Value::Bool(right)) => left.partial_cmp(right),
        (Value::Bool(left), Value::Int(right @ (0 | 1))) => i128::from(*left).partial_cmp(right),
        (Value::Int(left @ (0 | 1)), Value::Bool(right)) => left.partial_cmp(&i128::from(*right)),
        (Value::Int(left), Value::Int(right)) => left.partial_cmp(right),
        (Value::Text(left), Value::Text(right)) => left.partial_cmp(right),
        _ => to_real(left)?.partial_cmp(&to_real(right)?),
    };
    Ok(ordering)
}

/// `None` if the result overflows.
fn apply_to_integers(operator: Operator, left: i128, right: i128) -> Option<i128> {
    match operator {
        Operator::Add => left.checked_add(right),
        Operator::Subtract => left.checked_sub(right),
        Operator::Multiply => left.checked_mul(right),
        Operator::Divide => left.checked_div(right),
        Operator::Modulo => left.checked_rem(right),
        _ => apply_to_bits(operator, left, right),
    }
}

/// The logical operators, which work bit by bit. `None` for all others.
fn apply_to_bits(operator: Operator, left: i128, right: i128) -> Option<i128> {
    match operator {
        Operator::And | Operator::AndThen => Some(left & right),
        Operator::Or | Operator::OrElse => Some(left | right),
        Operator::Xor => Some(left ^ right),
        _ => None,
    }
}

/// `None` if the operator does not take real numbers.
fn apply_to_reals(operator: Operator, left: f64, right: f64) -> Option<f64> {
    match operator {
        Operator::Add => Some(left + right),
        Operator::Subtract => Some(left - right),
        Operator::Multiply => Some(left * right),
        Operator::Divide => Some(left / right),
        Operator::Power => Some(left.powf(right)),
        _ => None,
    }
}

/// The value of a whole or a real number.
pub fn to_real(value: &Value) -> Evaluated<f64> {
    match value {
        Value::Int(number) => Ok(*number as f64),
        Value::Real(number) => Ok(*number),
        _ => Err(EvaluationError::NoNumber { value: value.clone() }),
    }
}

/// `value.bit`, where bit 0 is the lowest.
pub fn bit_of(value: Value, bit: u32) -> Evaluated {
    match value {
        Value::Int(number) => Ok(Value::Bool((number >> bit) & 1 == 1)),
        _ => Err(EvaluationError::NoBits { value }),
    }
}

/// `NOT value`. A number is refused, because `NOT a = 1` is most likely meant as `NOT (a = 1)`.
pub fn not(value: Value) -> Evaluated {
    match value {
        Value::Bool(truth) => Ok(Value::Bool(!truth)),
        _ => Err(EvaluationError::NotOfOtherType { value }),
    }
}

/// `-value`.
pub fn negate(value: Value) -> Evaluated {
    // Without this check, the error would speak of a subtraction that the user has not written.
    to_real(&value)?;
    apply(Operator::Subtract, Value::Int(0), value)
}

/// `ABS(value)`. A whole number stays whole.
pub fn abs(value: Value) -> Evaluated {
    let negated = negate(value.clone())?;
    max(value, negated)
}

/// `SQRT(value)`.
pub fn sqrt(value: Value) -> Evaluated {
    let number = to_real(&value)?;
    if number < 0.0 {
        return Err(EvaluationError::RootOfNegative { value });
    }
    Ok(Value::Real(number.sqrt()))
}

/// `MIN(left, right)`. The result keeps its type.
pub fn min(left: Value, right: Value) -> Evaluated {
    if to_real(&left)? < to_real(&right)? { Ok(left) } else { Ok(right) }
}

/// `MAX(left, right)`. The result keeps its type.
pub fn max(left: Value, right: Value) -> Evaluated {
    if to_real(&left)? < to_real(&right)? { Ok(right) } else { Ok(left) }
}
