//! Operators. As on TwinCAT's x64 targets, whole numbers are cut only when they are stored.

use super::Compiler;
use super::convert::as_real;
use super::expression::Value;
use super::types::{Integer, LINT, LTIME, TIME, Ty};
use crate::runtime::code::{Node, Operation, Width};
use crate::runtime::text::{self, Notation};
use crate::syntax::{Checked, Operator, Position, problem};

/// The orders for which a comparison holds, as `Operation::Compare` takes them.
fn orders(operator: Operator) -> Option<u8> {
    use std::cmp::Ordering::{Equal, Greater, Less};
    [Greater, Equal, Less]
        .into_iter()
        .try_fold(0, |bits, order| Some(bits << 1 | u8::from(operator.holds(Some(order))?)))
}

/// The type in which two numbers meet.
pub fn common_type(left: &Value, right: &Value) -> Option<Ty> {
    let adopts = |literal: &Value, other: &Value| match (&literal.ty, &other.ty) {
        _ if !literal.untyped || other.untyped => false,
        (_, Ty::Real(_)) => true,
        (_, Ty::Bool) => matches!(literal.whole_constant(), Some(0 | 1)),
        (_, Ty::Interface(_)) => literal.whole_constant() == Some(0),
        (_, ty) => {
            ty.number().zip(literal.whole_constant()).is_some_and(|(integer, value)| integer.holds(value))
        }
    };
    let plain = |ty: &Ty| {
        if let Ty::Range(integer, ..) | Ty::Enum(integer, _) = ty { Ty::Int(integer) } else { ty.clone() }
    };
    Some(match (&left.ty, &right.ty) {
        (first, second) if first == second => first.clone(),
        (_, ty) if adopts(left, right) => plain(ty),
        (ty, _) if adopts(right, left) => plain(ty),
        (Ty::Real(a), Ty::Real(b)) => Ty::Real(*a.max(b)),
        (Ty::Real(size), other) | (other, Ty::Real(size)) => other.number().map(|_| Ty::Real(*size))?,
        (pointer @ Ty::Pointer(_), other) | (other, pointer @ Ty::Pointer(_)) => {
            other.number().map(|_| pointer.clone())?
        }
        (Ty::Text { width, length: a }, Ty::Text { width: other, length: b }) if width == other => {
            Ty::Text { width: *width, length: *a.max(b) }
        }
        (first, second) => {
            let (a, b) = first
                .integer()
                .zip(second.integer())
                .filter(|(a, b)| a.unit + b.unit == 0 || (a.notation == b.notation && a.unit * b.unit > 0))?;
            Ty::Int(if (a.size, a.is_signed()) >= (b.size, b.is_signed()) { a } else { b })
        }
    })
}

impl Compiler<'_> {
    pub(super) fn negate(&mut self, value: Value, position: Position) -> Checked<Value> {
        match value.ty {
            Ty::Real(_) => Ok(Value { node: value.node.map(|bits| bits ^ 1 << 63), ..value }),
            _ => {
                let Some(integer) = value.ty.number() else {
                    problem!(position, "{} cannot be negated", self.type_name(&value.ty))
                };
                let signed = Integer::smallest(-(1 << (8 * integer.size - 1))).unwrap_or(LINT);
                let untyped = value
                    .whole_constant()
                    .filter(|_| value.untyped)
                    .and_then(|value| Value::untyped_integer(-value));
                Ok(untyped.unwrap_or_else(|| Value::new(Ty::Int(signed), value.node.map(u64::wrapping_neg))))
            }
        }
    }

    pub(super) fn not(&mut self, value: Value, position: Position) -> Checked<Value> {
        match (value.ty.number(), value.whole_constant()) {
            _ if value.ty == Ty::Bool => {
                Ok(Value::new(Ty::Bool, Node::binary(Operation::Xor, value.node, Node::Constant(1))))
            }
            (_, Some(number)) if value.untyped => Ok(Value::untyped_integer(!number)
                .unwrap_or_else(|| Value::new(value.ty, value.node.map(|bits| !bits)))),
            (Some(integer), _) => {
                Ok(Value::new(Ty::Int(integer), value.node.map(|bits| !bits).wrap(integer.width())))
            }
            _ => problem!(position, "NOT takes a BOOL or a whole number, not {}", self.type_name(&value.ty)),
        }
    }

    pub(super) fn binary(
        &mut self,
        operator: Operator,
        left: Value,
        right: Value,
        position: Position,
    ) -> Checked<Value> {
        let names = [&left.ty, &right.ty].map(Clone::clone);
        if matches!(operator, Operator::Divide | Operator::Modulo) && right.whole_constant() == Some(0) {
            problem!(position, "division by zero");
        }
        let untyped = left.untyped && right.untyped;
        let result = match (orders(operator), common_type(&left, &right)) {
            (Some(orders), common) => self.comparison(orders, left, right, common, position)?,
            _ if names.iter().any(|ty| ty.integer().is_some_and(|integer| integer.unit > 0)) => {
                time_arithmetic(operator, left, right)
            }
            (None, Some(Ty::Bool)) => logic(operator, left.node, right.node),
            (None, Some(common)) => arithmetic(operator, left, right, common),
            (None, None) => None,
        };
        let Some(result) = result else {
            problem!(
                position,
                "this operator cannot combine {} and {}",
                self.type_name(&names[0]),
                self.type_name(&names[1])
            )
        };
        Ok(match (&result.ty, result.node.constant()) {
            (Ty::Int(integer), Some(bits)) if untyped => {
                let value = if integer.size == 8 && !integer.is_signed() {
                    bits.into()
                } else {
                    bits.cast_signed().into()
                };
                Value::untyped_integer(value).unwrap_or(result)
            }
            (Ty::Real(_), _) => Value { untyped, ..result },
            _ => result,
        })
    }

    fn comparison(
        &mut self,
        orders: u8,
        left: Value,
        right: Value,
        common: Option<Ty>,
        position: Position,
    ) -> Checked<Option<Value>> {
        let equality = [(2, Operation::Equal), (5, Operation::Unequal)]
            .into_iter()
            .find(|entry| entry.0 == orders)
            .map(|entry| entry.1);
        let common = common.or_else(|| {
            [&left.ty, &right.ty].iter().all(|ty| matches!(ty, Ty::Interface(_))).then(|| left.ty.clone())
        });
        let (operation, a, b) = match (&common, equality) {
            (Some(Ty::Text { width, .. }), _) => (
                Operation::Compare(orders),
                Node::Native(text::compare, vec![left.node, right.node, Node::number(*width)]),
                Node::Constant(0),
            ),
            (Some(real @ Ty::Real(_)), _) => {
                let width = real.width().unwrap_or(Width::Full);
                (Operation::CompareReals(orders), as_real(left).wrap(width), as_real(right).wrap(width))
            }
            (Some(Ty::Interface(_)), Some(equality)) => (equality, left.node, right.node),
            (Some(time @ Ty::Int(Integer { unit: 1.., .. })), _) => (
                Operation::CompareUnsigned(orders),
                self.coerce(left, time, position)?,
                self.coerce(right, time, position)?,
            ),
            (Some(ty), _) if *ty == Ty::Bool || ty.integer().is_some() => {
                let order = if is_signed(&left, &right) {
                    Operation::Compare(orders)
                } else {
                    Operation::CompareUnsigned(orders)
                };
                (equality.unwrap_or(order), left.node, right.node)
            }
            _ => return Ok(None),
        };
        Ok(Some(Value::new(Ty::Bool, Node::binary(operation, a, b))))
    }
}

/// Whether the 64 bits of two operands count as signed.
fn is_signed(left: &Value, right: &Value) -> bool {
    let signs = [left, right].map(|value| match (value.ty.integer(), value.whole_constant()) {
        (Some(integer), _) if integer.size == 8 && !integer.is_signed() => -2,
        (_, Some(constant)) if value.untyped => i32::from(constant < 0),
        (integer, _) => i32::from(integer.is_some_and(Integer::is_signed)),
    });
    signs[0] + signs[1] > 0
}

fn logic(operator: Operator, left: Node, right: Node) -> Option<Value> {
    let node = match operator {
        Operator::And => Node::binary(Operation::And, left, right),
        Operator::Or => Node::binary(Operation::Or, left, right),
        Operator::Xor => Node::binary(Operation::Xor, left, right),
        Operator::AndThen => Node::select(left, vec![Node::Constant(0), right]),
        Operator::OrElse => Node::select(left, vec![right, Node::Constant(1)]),
        _ => return None,
    };
    Some(Value::new(Ty::Bool, node))
}

fn arithmetic(operator: Operator, left: Value, right: Value, common: Ty) -> Option<Value> {
    if matches!(common, Ty::Real(_)) || (operator == Operator::Power && common.number().is_some()) {
        let (ty, operation) = match operator {
            Operator::Add => (common, Operation::AddReals),
            Operator::Subtract => (common, Operation::SubtractReals),
            Operator::Multiply => (common, Operation::MultiplyReals),
            Operator::Divide => (common, Operation::DivideReals),
            Operator::Power => (Ty::Real(8), Operation::Power),
            _ => return None,
        };
        let width = ty.width()?;
        return Some(Value::new(
            ty,
            Node::binary(operation, as_real(left).wrap(width), as_real(right).wrap(width)).wrap(width),
        ));
    }
    let signed = is_signed(&left, &right);
    let operation = match operator {
        Operator::Add => Operation::Add,
        Operator::Subtract => Operation::Subtract,
        Operator::Multiply => Operation::Multiply,
        Operator::Divide if signed => Operation::Divide,
        Operator::Divide => Operation::DivideUnsigned,
        Operator::Modulo if signed => Operation::Modulo,
        Operator::Modulo => Operation::ModuloUnsigned,
        Operator::And | Operator::AndThen => Operation::And,
        Operator::Or | Operator::OrElse => Operation::Or,
        Operator::Xor => Operation::Xor,
        _ => return None,
    };
    let ty = match (&left.ty, &right.ty) {
        (Ty::Pointer(_), Ty::Pointer(_)) => Ty::Int(super::types::DWORD),
        _ if matches!(common, Ty::Pointer(_)) => common,
        _ => Ty::Int(common.number()?),
    };
    Some(Value::new(ty, Node::binary(operation, left.node, right.node)))
}

fn time_arithmetic(operator: Operator, left: Value, right: Value) -> Option<Value> {
    let (a, b) = (left.ty.integer()?, right.ty.integer()?);
    let [is_span_a, is_span_b] = [a, b].map(|integer| integer.notation == Notation::Duration);
    let (result, operation) = match operator {
        Operator::Multiply if (is_span_a && b.unit == 0) || (is_span_b && a.unit == 0) => {
            (if is_span_a { a } else { b }, Operation::Multiply)
        }
        Operator::Divide if is_span_a && b.unit == 0 => (a, Operation::DivideUnsigned),
        Operator::Add | Operator::Subtract if a.unit > 0 && b.unit > 0 => {
            let result = match operator {
                _ if is_span_a && is_span_b => {
                    if a.size > b.size {
                        a
                    } else {
                        b
                    }
                }
                _ if is_span_b => a,
                Operator::Add if is_span_a => b,
                Operator::Subtract if a == b => {
                    if a.size == 8 {
                        LTIME
                    } else {
                        TIME
                    }
                }
                _ => return None,
            };
            let scaled = |node, integer: &Integer| match integer.unit >= result.unit {
                true => Node::binary(Operation::Multiply, node, Node::Constant(integer.unit / result.unit)),
                false => {
                    Node::binary(Operation::DivideUnsigned, node, Node::Constant(result.unit / integer.unit))
                }
            };
            let operation = if operator == Operator::Add { Operation::Add } else { Operation::Subtract };
            return Some(Value::new(
                Ty::Int(result),
                Node::binary(operation, scaled(left.node, a), scaled(right.node, b)).wrap(result.width()),
            ));
        }
        _ => return None,
    };
    Some(Value::new(Ty::Int(result), Node::binary(operation, left.node, right.node).wrap(result.width())))
}
