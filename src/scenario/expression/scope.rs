//! Resolving the names in an expression: paths, constants, functions and axes.

use hlisim_hli::symbols::{Image, Place, Symbol, Symbols, Value};
use hlisim_st::syntax::{Argument, Expression, Form, Literal};

use super::error::ScenarioExpressionError;
use super::parse::parse_expression;
use super::tree::{BoundExpression, NamedSignal, SignalUnit};
use crate::scenario::axes::PublishedAxis;

/// The result of looking up the names in an expression, or in a part of one.
type Resolved<T> = Result<T, ScenarioExpressionError>;

/// The value of text such as `TRUE`, `16#FF` or `HLI_IMCM_MDI_MODE`.
pub fn constant_value(text: &str, symbols: &Symbols) -> Resolved<Value> {
    let expression = parse_expression(text)?;

    // A constant depends on no channel and no axis.
    NameScope::new(symbols, 0, &[]).constant(&expression)
}

/// What names mean while one channel is selected.
pub struct NameScope<'a> {
    symbols: &'a Symbols,
    /// The channel in which a short path is looked up. It counts from 0.
    channel: usize,
    /// That channel's axes in the order of their slots.
    axes: &'a [PublishedAxis],
}

impl<'a> NameScope<'a> {
    /// The scope of `channel`, which has `axes`.
    pub fn new(symbols: &'a Symbols, channel: usize, axes: &'a [PublishedAxis]) -> Self {
        Self { symbols, channel, axes }
    }

    /// The slot that the axis of this name has in the channel.
    pub fn axis_slot(&self, name: &str) -> Resolved<usize> {
        let slot = self.axes.iter().position(|axis| axis.name.eq_ignore_ascii_case(name));
        slot.ok_or_else(|| ScenarioExpressionError::NoSuchAxis {
            channel: self.channel,
            name: name.to_owned(),
            known: self.axes.iter().map(|axis| axis.name.clone()).collect(),
        })
    }

    /// The member that a path names. It may be a struct, such as a control unit.
    pub fn place(&self, path: &Expression) -> Resolved<Place> {
        let path = self.path_text(path)?;
        Ok(self.symbols.place(&path, self.channel)?)
    }

    /// Resolves every name in `expression`.
    pub fn bind(&self, expression: &Expression) -> Resolved<BoundExpression> {
        let bound = match &expression.form {
            Form::Literal(literal) => BoundExpression::Constant(literal_value(literal)),
            Form::Bit(operand, bit) => self.bind_bit(operand, *bit)?,
            Form::Not(operand) => BoundExpression::Not { operand: self.bind_operand(operand)? },
            Form::Negate(operand) => BoundExpression::Negate { operand: self.bind_operand(operand)? },
            Form::Binary(operator, left, right) => BoundExpression::Binary {
                operator: *operator,
                left: self.bind_operand(left)?,
                right: self.bind_operand(right)?,
            },
            Form::Call(function, arguments) => self.bind_call(function, arguments)?,
            Form::Assign(..) => return Err(ScenarioExpressionError::Assignment),
            _ => self.bind_path(expression)?,
        };
        Ok(bound)
    }

    fn bind_operand(&self, operand: &Expression) -> Resolved<Box<BoundExpression>> {
        self.bind(operand).map(Box::new)
    }

    /// A bit that the member's type lacks is refused, since it would read as FALSE or as the sign.
    fn bind_bit(&self, operand: &Expression, bit: u32) -> Resolved<BoundExpression> {
        let operand = self.bind_operand(operand)?;

        if let BoundExpression::Signal(NamedSignal { place, .. }) = &*operand
            && bit as usize >= 8 * place.ty.size
        {
            let type_name = place.ty.name.clone();
            return Err(ScenarioExpressionError::NoSuchBit { path: place.path.clone(), type_name, bit });
        }
        Ok(BoundExpression::Bit { operand, bit })
    }

    /// A path names a constant or an elementary member.
    fn bind_path(&self, path: &Expression) -> Resolved<BoundExpression> {
        let name = self.path_text(path)?;

        match self.symbols.resolve(&name, self.channel)? {
            Symbol::Constant(constant) => Ok(BoundExpression::Constant(constant.value)),
            Symbol::Place(place) if place.ty.is_scalar() => {
                Ok(BoundExpression::Signal(NamedSignal { name, place, unit: SignalUnit::AsStored }))
            }
            Symbol::Place(place) => Err(ScenarioExpressionError::NotElementary {
                type_name: place.ty.name.clone(),
                path: place.path,
            }),
        }
    }

    fn bind_call(&self, function: &Expression, arguments: &[Argument]) -> Resolved<BoundExpression> {
        let name = self.path_text(function)?.to_uppercase();
        let arguments: Vec<&Expression> =
            arguments.iter().filter_map(|argument| argument.value.as_ref()).collect();

        let call = match (name.as_str(), arguments.as_slice()) {
            ("POS", [axis]) => self.bind_position("pos", axis, "active_position_acs_r")?,
            ("ACTUAL", [axis]) => self.bind_position("actual", axis, "current_position_acs_r")?,
            ("ABS", [operand]) => BoundExpression::Abs { operand: self.bind_operand(operand)? },
            ("SQRT", [operand]) => BoundExpression::Sqrt { operand: self.bind_operand(operand)? },
            ("MIN", [left, right]) => {
                BoundExpression::Min { left: self.bind_operand(left)?, right: self.bind_operand(right)? }
            }
            ("MAX", [left, right]) => {
                BoundExpression::Max { left: self.bind_operand(left)?, right: self.bind_operand(right)? }
            }
            _ => {
                return Err(ScenarioExpressionError::NoSuchFunction {
                    name,
                    argument_count: arguments.len(),
                });
            }
        };
        Ok(call)
    }

    /// `function(axis)`, which reads `member` of the axis's `lr_state` in mm.
    fn bind_position(&self, function: &str, axis: &Expression, member: &str) -> Resolved<BoundExpression> {
        let axis_name = self.path_text(axis)?;
        let index = self.axes[self.axis_slot(&axis_name)?].index;
        let place = self.symbols.place(&format!("gpAx[{index}].lr_state.{member}"), self.channel)?;

        let name = format!("{function}({axis_name})");
        Ok(BoundExpression::Signal(NamedSignal { name, place, unit: SignalUnit::Millimetres }))
    }

    /// The text under which the symbol table finds a path. Its indices are worked out.
    fn path_text(&self, path: &Expression) -> Resolved<String> {
        match &path.form {
            Form::Name(name) => Ok(name.text.clone()),
            Form::Member(parent, member) => Ok(format!("{}.{member}", self.path_text(parent)?)),
            Form::Deref(pointer) => Ok(format!("{}^", self.path_text(pointer)?)),
            Form::Index(array, indices) => {
                let array = self.path_text(array)?;
                let mut values = Vec::new();
                for index in indices {
                    values.push(self.constant(index)?.to_string());
                }
                Ok(format!("{array}[{}]", values.join(",")))
            }
            _ => Err(ScenarioExpressionError::NoPath),
        }
    }

    /// The value of an expression that must not read any signal.
    fn constant(&self, expression: &Expression) -> Resolved<Value> {
        let bound = self.bind(expression)?;
        if let Some(signal) = bound.signals().first() {
            return Err(ScenarioExpressionError::NoConstant { name: signal.name.clone() });
        }
        Ok(bound.evaluate(&EmptyImage)?)
    }
}

/// The type in a literal such as `INT#5` is dropped, because these expressions have no sized types.
fn literal_value(literal: &Literal) -> Value {
    match literal {
        Literal::Bool(value) => Value::Bool(*value),
        Literal::Int(value) => Value::Int(*value),
        Literal::Real(value) => Value::Real(*value),
        Literal::Text { text, .. } => Value::Text(text.clone()),
        Literal::Typed(_, untyped) => literal_value(untyped),
    }
}

/// Stands in for the segment while a constant is evaluated, which reads nothing.
struct EmptyImage;

impl Image for EmptyImage {
    fn size(&self) -> usize {
        0
    }

    fn copy_to(&self, _offset: usize, _out: &mut [u8]) {}
}

#[cfg(test)]
mod tests {
    use hlisim_cnc::engine::Engine;
    use hlisim_nc::config::Machine;

    use super::*;

    /// The value of `text` on the built-in machine, whose second axis stands at 1.5 mm and is called `B`.
    fn evaluate(text: &str) -> Resolved<Value> {
        let engine = Engine::new(&Machine::built_in());
        let memory = &engine.interface.memory;
        let position = engine.symbols.place("gpAx[1].lr_state.active_position_acs_r", 0).unwrap();
        memory.write(position.fixed_offset().unwrap(), &15_000_i32.to_le_bytes());

        let axes = [PublishedAxis { name: "B".to_owned(), index: 1 }];
        let expression = NameScope::new(&engine.symbols, 0, &axes).bind(&parse_expression(text)?)?;
        Ok(expression.evaluate(memory)?)
    }

    #[test]
    fn whole_numbers_stay_whole_until_they_meet_a_real_one() {
        for (text, expected) in [
            ("1 + 2 * 3;", Value::Int(7)),
            ("-7 / 2", Value::Int(-3)),
            ("7 MOD 4", Value::Int(3)),
            ("7 / 2.0", Value::Real(3.5)),
            ("2 ** 3", Value::Real(8.0)),
            ("16#F0 AND 16#3C", Value::Int(0x30)),
            ("ABS(-3)", Value::Int(3)),
            ("sqrt(2.25)", Value::Real(1.5)),
            ("MIN(2, 2.5)", Value::Int(2)),
            ("MAX(2, 2.5)", Value::Real(2.5)),
        ] {
            assert_eq!(evaluate(text).unwrap(), expected, "{text}");
        }
    }

    #[test]
    fn these_conditions_hold() {
        for text in [
            "1 = 1.0",
            "'a' < 'b'",
            "TRUE = 1",
            "1 = TRUE",
            "0 < TRUE",
            "TRUE XOR FALSE",
            "NOT (FALSE AND_THEN 1 / 0 = 1)",
            "TRUE OR_ELSE 1 / 0 = 1",
            "pos(b) = 1.5",
            "gpAx[2 - 1]^.lr_state.active_position_acs_r = 15000",
            // 15000 is 16#3A98.
            "gpAx[1].lr_state.active_position_acs_r.3",
        ] {
            assert_eq!(evaluate(text).unwrap(), Value::Bool(true), "{text}");
        }
    }

    #[test]
    fn what_has_no_value_is_refused_with_the_reason() {
        for (text, reason) in [
            ("1 MOD 0", "division by zero"),
            ("SQRT(-1)", "SQRT is not defined for -1"),
            ("SQRT(TRUE)", "a number is needed here, not 'TRUE'"),
            ("ABS('a')", "a number is needed here, not 'a'"),
            ("-TRUE", "a number is needed here, not 'TRUE'"),
            ("TRUE + TRUE", "ADD is not defined for 'TRUE' and 'TRUE'"),
            ("'a' = 1", "a number is needed here, not 'a'"),
            ("NOT 1 = 2", "it binds tighter than a comparison"),
            ("1 == 1", "the operators are those of ST"),
            ("MIN(1)", "there is no function MIN with 1 argument(s)"),
            ("pos(X)", "channel 1 has no axis X; it has B"),
            ("gpAx[pos(B)].head.error_r", "a constant is needed here, and pos(B) is none"),
            ("stop_conditions_r.32", "has no bit 32"),
            ("bahn_state", "name one of its parts"),
        ] {
            let message = evaluate(text).unwrap_err().to_string();
            assert!(message.contains(reason), "{text}: {message}");
        }
    }
}
