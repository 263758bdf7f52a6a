//! The expressions of scenarios: ST over paths and constants, with `pos` and `actual`.

use std::cmp::Ordering;

use super::Names;
use hlisim_hli::UNITS_PER_MM;
use hlisim_hli::symbols::{Image, Place, Symbol, Symbols, Value};
use hlisim_st::syntax::{Expression, Form, Literal, Operator};

#[derive(Clone, Debug)]
pub enum Node {
    Constant(Value),
    /// The name as written, and its place.
    Read(String, Place),
    /// The same for a position, which is shown in mm.
    Position(String, Place),
    Bit(Box<Node>, u32),
    Not(Box<Node>),
    Binary(Operator, Box<Node>, Box<Node>),
    Function(&'static str, Vec<Node>),
}

/// The functions besides `pos` and `actual`, with their numbers of arguments.
const FUNCTIONS: [(&str, usize); 4] = [("ABS", 1), ("SQRT", 1), ("MIN", 2), ("MAX", 2)];

struct NoImage;

impl Image for NoImage {
    fn size(&self) -> usize {
        0
    }

    fn copy_to(&self, _: usize, _: &mut [u8]) {}
}

/// The value of text such as `TRUE`, `16#FF` or `HLI_IMCM_MDI_MODE`.
pub fn constant_value(text: &str, symbols: &Symbols) -> Result<Value, String> {
    Names { symbols, axes: &[] }.constant(&super::parse::expression(text)?, 0)
}

impl Names<'_> {
    fn constant(&self, expression: &Expression, channel: usize) -> Result<Value, String> {
        let node = self.node(expression, channel)?;
        match node.places().first() {
            Some((name, _)) => Err(format!("a constant is needed here, and {name} is none")),
            None => node.evaluate(&NoImage),
        }
    }

    /// The text of an expression that is a path.
    pub(super) fn path(&self, expression: &Expression, channel: usize) -> Result<String, String> {
        Ok(match &expression.form {
            Form::Name(name) => name.text.clone(),
            Form::Member(inner, name) => format!("{}.{name}", self.path(inner, channel)?),
            Form::Deref(inner) => self.path(inner, channel)? + "^",
            Form::Index(inner, indices) => {
                let indices = indices.iter().map(|index| Ok(self.constant(index, channel)?.to_string()));
                format!(
                    "{}[{}]",
                    self.path(inner, channel)?,
                    indices.collect::<Result<Vec<_>, String>>()?.join(",")
                )
            }
            _ => return Err("a path is needed here".to_owned()),
        })
    }

    pub(super) fn node(&self, expression: &Expression, channel: usize) -> Result<Node, String> {
        let boxed = |inner: &Expression| self.node(inner, channel).map(Box::new);
        Ok(match &expression.form {
            Form::Literal(literal) => Node::Constant(value_of(literal)),
            Form::Bit(inner, bit) => {
                let inner = boxed(inner)?;
                if let Some(place) = inner.place().filter(|place| *bit as usize >= 8 * place.ty.size) {
                    return Err(format!("{} is a {}, and has no bit {bit}", place.path, place.ty.name));
                }
                Node::Bit(inner, *bit)
            }
            Form::Not(inner) => Node::Not(boxed(inner)?),
            Form::Negate(inner) => {
                Node::Binary(Operator::Subtract, Box::new(Node::Constant(Value::Int(0))), boxed(inner)?)
            }
            Form::Binary(operator, left, right) => Node::Binary(*operator, boxed(left)?, boxed(right)?),
            Form::Assign(..) => return Err("':=' assigns; to compare, write '='".to_owned()),
            Form::Call(function, arguments) => {
                let arguments: Vec<&Expression> =
                    arguments.iter().flat_map(|argument| &argument.value).collect();
                self.call(&self.path(function, channel)?.to_uppercase(), &arguments, channel)?
            }
            _ => {
                let path = self.path(expression, channel)?;
                match self.symbols.resolve(&path, channel).map_err(|error| error.text)? {
                    Symbol::Constant(constant) => Node::Constant(constant.value),
                    Symbol::Place(place) if place.ty.is_scalar() => Node::Read(path, place),
                    Symbol::Place(place) => {
                        return Err(format!("{} is a {}; name one of its parts", place.path, place.ty.name));
                    }
                }
            }
        })
    }

    fn call(&self, name: &str, arguments: &[&Expression], channel: usize) -> Result<Node, String> {
        if let ("POS" | "ACTUAL", [axis]) = (name, arguments) {
            let (axis, member) =
                (self.path(axis, channel)?, if name == "POS" { "active" } else { "current" });
            let path = format!("gpAx[{}].lr_state.{member}_position_acs_r", self.axis(&axis, channel)?.1);
            let place = self.symbols.place(&path, channel).map_err(|error| error.text)?;
            return Ok(Node::Position(format!("{}({axis})", name.to_lowercase()), place));
        }
        match FUNCTIONS.iter().find(|function| **function == (name, arguments.len())) {
            Some((name, _)) => Ok(Node::Function(
                name,
                arguments.iter().map(|argument| self.node(argument, channel)).collect::<Result<_, _>>()?,
            )),
            None => Err(format!(
                "there is no function {name} with {} argument(s); there are pos(X), actual(X), ABS, SQRT, MIN and MAX",
                arguments.len()
            )),
        }
    }
}

fn value_of(literal: &Literal) -> Value {
    match literal {
        Literal::Bool(value) => Value::Bool(*value),
        Literal::Int(value) => Value::Int(*value),
        Literal::Real(value) => Value::Real(*value),
        Literal::Text { text, .. } => Value::Text(text.clone()),
        Literal::Typed(_, inner) => value_of(inner),
    }
}

impl Node {
    /// Each name in the expression, with the node that reads it.
    pub fn places(&self) -> Vec<(&str, &Self)> {
        match self {
            Self::Constant(_) => Vec::new(),
            Self::Read(name, _) | Self::Position(name, _) => vec![(name, self)],
            Self::Bit(inner, _) | Self::Not(inner) => inner.places(),
            Self::Binary(_, left, right) => [left.places(), right.places()].concat(),
            Self::Function(_, arguments) => arguments.iter().flat_map(Self::places).collect(),
        }
    }

    pub fn place(&self) -> Option<&Place> {
        if let Self::Read(_, place) | Self::Position(_, place) = self { Some(place) } else { None }
    }

    pub fn holds(&self, image: &dyn Image) -> Result<bool, String> {
        match self.evaluate(image)? {
            Value::Bool(holds) => Ok(holds),
            other => Err(format!("the expression must be TRUE or FALSE, and it is {other}")),
        }
    }

    pub fn evaluate(&self, image: &dyn Image) -> Result<Value, String> {
        Ok(match self {
            Self::Constant(value) => value.clone(),
            Self::Read(_, place) => place.read(image)?,
            Self::Position(_, place) => Value::Real(real(&place.read(image)?)? / UNITS_PER_MM),
            Self::Bit(inner, bit) => match inner.evaluate(image)? {
                Value::Int(value) => Value::Bool(value >> bit & 1 == 1),
                other => return Err(format!("only whole numbers have bits, and {other} is none")),
            },
            Self::Not(inner) => match inner.evaluate(image)? {
                Value::Bool(value) => Value::Bool(!value),
                other => {
                    return Err(format!(
                        "NOT takes TRUE or FALSE here, not {other}; it binds tighter than a comparison, so use brackets"
                    ));
                }
            },
            Self::Binary(operator, left, right) => match (operator, left.evaluate(image)?) {
                (Operator::AndThen, Value::Bool(false)) => Value::Bool(false),
                (Operator::OrElse, Value::Bool(true)) => Value::Bool(true),
                (_, left) => combine(*operator, &left, &right.evaluate(image)?)?,
            },
            Self::Function(name, arguments) => {
                let first = arguments[0].evaluate(image)?;
                let other = arguments.get(1).map_or_else(
                    || combine(Operator::Subtract, &Value::Int(0), &first),
                    |second| second.evaluate(image),
                )?;
                match *name {
                    "SQRT" if real(&first)? < 0.0 => return Err(format!("SQRT is not defined for {first}")),
                    "SQRT" => Value::Real(real(&first)?.sqrt()),
                    _ if (real(&first)? < real(&other)?) == (*name == "MIN") => first,
                    _ => other,
                }
            }
        })
    }
}

fn real(value: &Value) -> Result<f64, String> {
    match value {
        Value::Int(value) => Ok(*value as f64),
        Value::Real(value) => Ok(*value),
        other => Err(format!("a number is needed here, not '{other}'")),
    }
}

fn order(left: &Value, right: &Value) -> Result<Option<Ordering>, String> {
    Ok(match (left, right) {
        (Value::Bool(left), Value::Bool(right)) => left.partial_cmp(right),
        (Value::Bool(left), Value::Int(right @ (0 | 1))) => i128::from(*left).partial_cmp(right),
        (Value::Int(left), Value::Int(right)) => left.partial_cmp(right),
        (Value::Text(left), Value::Text(right)) => left.partial_cmp(right),
        _ => real(left)?.partial_cmp(&real(right)?),
    })
}

fn combine(operator: Operator, left: &Value, right: &Value) -> Result<Value, String> {
    use Operator::*;
    if operator.holds(None).is_some() {
        return Ok(Value::Bool(operator.holds(order(left, right)?) == Some(true)));
    }
    let bits = |a: i128, b: i128| match operator {
        And | AndThen => Some(a & b),
        Or | OrElse => Some(a | b),
        Xor => Some(a ^ b),
        _ => None,
    };
    let result = match (left, right) {
        (Value::Bool(a), Value::Bool(b)) => bits((*a).into(), (*b).into()).map(|bit| Value::Bool(bit == 1)),
        (_, Value::Int(0) | Value::Real(0.0)) if matches!(operator, Divide | Modulo) => {
            return Err("division by zero".to_owned());
        }
        (&Value::Int(a), &Value::Int(b)) if operator != Power => match operator {
            Add => a.checked_add(b),
            Subtract => a.checked_sub(b),
            Multiply => a.checked_mul(b),
            Divide => a.checked_div(b),
            Modulo => a.checked_rem(b),
            _ => bits(a, b),
        }
        .map(Value::Int),
        _ => real(left)
            .ok()
            .zip(real(right).ok())
            .and_then(|(a, b)| match operator {
                Add => Some(a + b),
                Subtract => Some(a - b),
                Multiply => Some(a * b),
                Divide => Some(a / b),
                Power => Some(a.powf(b)),
                _ => None,
            })
            .map(Value::Real),
    };
    result.ok_or_else(|| {
        format!("{} is not defined for '{left}' and '{right}'", format!("{operator:?}").to_uppercase())
    })
}
