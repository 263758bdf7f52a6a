//! Conversions: those that TwinCAT makes by itself, and `X_TO_Y`.

use super::Compiler;
use super::expression::Value;
use super::types::Ty;
use crate::runtime::code::{Node, Operation, Width};
use crate::runtime::text::{self, LONGEST, Notation};
use crate::syntax::{Checked, Literal, Position, Problem, problem};

const DAY_NS: u64 = 86_400_000_000_000;

/// A whole number as the bits of an `f64`.
pub fn as_real(value: Value) -> Node {
    match value.ty.integer() {
        Some(integer) if integer.size == 8 && !integer.is_signed() => {
            value.node.map(|bits| (bits as f64).to_bits())
        }
        _ if matches!(value.ty, Ty::Real(_)) => value.node,
        _ => value.node.map(|bits| (bits.cast_signed() as f64).to_bits()),
    }
}

fn notation(ty: &Ty) -> Option<Notation> {
    match ty {
        Ty::Bool => Some(Notation::Bool),
        Ty::Real(4) => Some(Notation::Real),
        Ty::Real(_) => Some(Notation::LongReal),
        _ => ty.integer().map(|integer| integer.notation),
    }
}

/// The nanoseconds in one unit of a time, or 1.
fn unit(ty: &Ty) -> Node {
    Node::Constant(ty.integer().map_or(1, |integer| integer.unit.max(1)))
}

impl Compiler<'_> {
    /// The value for a variable of type `to`. What loses range is refused, as TwinCAT refuses it.
    pub(super) fn coerce(&mut self, value: Value, to: &Ty, position: Position) -> Checked<Node> {
        let constant = value.whole_constant();
        let fits = match (&value.ty, to) {
            (_, Ty::Unknown) => return Err(Problem::silent()),
            (_, Ty::Range(_, lower, upper)) if constant.is_some() => {
                constant.is_some_and(|value| (i128::from(*lower)..=i128::from(*upper)).contains(&value))
            }
            (from, to) if from == to => !matches!(to, Ty::Open(..)),
            (Ty::Real(_), Ty::Real(_)) | (Ty::Pointer(_), Ty::Pointer(_)) => true,
            (from, Ty::Real(_)) if from.number().is_some() => return Ok(as_real(value)),
            (_, Ty::Bool) => value.untyped && matches!(constant, Some(0 | 1)),
            (Ty::Text { width, .. }, Ty::Text { width: wanted, .. }) => width == wanted,
            (Ty::Record(id), Ty::Record(base) | Ty::Interface(base))
            | (Ty::Interface(id), Ty::Interface(base)) => self.derives(*id, *base)?,
            (_, Ty::Interface(_)) => constant == Some(0),
            (from, Ty::Enum(_, id)) if self.enums[*id].has("strict") => {
                !matches!(from, Ty::Enum(..))
                    && self.enums[*id].values.iter().any(|known| Some(known.1.into()) == constant)
            }
            (from, to) => match from.integer().zip(to.integer()) {
                Some((given, wanted)) if given.unit > 0 || wanted.unit > 0 => {
                    if given.notation == wanted.notation && given.size < wanted.size {
                        return Ok(Node::binary(Operation::Multiply, value.node, unit(from)));
                    }
                    false
                }
                Some((given, wanted)) => match constant {
                    Some(value) => {
                        (-(1 << (8 * wanted.size - 1))..1 << (8 * wanted.size)).contains(&value)
                            || (given.size <= wanted.size && !wanted.holds(value))
                    }
                    None => {
                        given.size <= wanted.size
                            || matches!(from, Ty::Enum(..))
                            || matches!(to, Ty::Enum(..))
                    }
                },
                None => false,
            },
        };
        if fits {
            return Ok(value.node);
        }
        let (from, to, is_explicit) = (
            self.type_name(&value.ty),
            self.type_name(to),
            matches!(to, Ty::Int(_) | Ty::Bool) && value.ty.width().is_some(),
        );
        match constant {
            Some(value) => problem!(position, "{value} is no value of {to}"),
            None if is_explicit => {
                problem!(position, "{from} cannot become {to} by itself; write TO_{to}(…)")
            }
            None => problem!(position, "{from} cannot become {to}"),
        }
    }

    /// `TO_…`.
    pub(super) fn convert(&mut self, value: Value, to: Ty, position: Position) -> Checked<Value> {
        let (from, width) = (value.ty.clone(), to.width().unwrap_or(Width::Full));
        let node = match (&from, &to, notation(&from), notation(&to)) {
            (_, Ty::Text { width, .. }, ..) => return self.convert_to_text(value, *width, position),
            (Ty::Text { width, .. }, _, _, Some(notation)) => {
                let parsed = Node::Native(
                    text::parse,
                    vec![value.node, Node::number(*width), Node::number(notation as usize)],
                );
                Node::binary(Operation::DivideUnsigned, parsed, unit(&to))
            }
            (.., None, _) | (.., None) => {
                problem!(position, "{} cannot be converted to {}", self.type_name(&from), self.type_name(&to))
            }
            (Ty::Real(_), Ty::Bool, ..) => {
                Node::binary(Operation::CompareReals(5), value.node, Node::Constant(0))
            }
            (_, Ty::Real(_), ..) => as_real(value),
            (Ty::Real(_), ..) => value.node.map(|bits| f64::from_bits(bits).round() as i128 as u64),
            (.., Some(wanted))
                if [&from, &to].iter().all(|ty| ty.integer().is_some_and(|integer| integer.unit > 0)) =>
            {
                let (nanoseconds, day) =
                    (Node::binary(Operation::Multiply, value.node, unit(&from)), Node::Constant(DAY_NS));
                let nanoseconds = match wanted {
                    Notation::TimeOfDay => Node::binary(Operation::ModuloUnsigned, nanoseconds, day),
                    Notation::Date => nanoseconds.map(|time| time - time % DAY_NS),
                    _ => nanoseconds,
                };
                Node::binary(Operation::DivideUnsigned, nanoseconds, unit(&to))
            }
            _ => value.node,
        };
        Ok(Value::new(to, node.wrap(width)))
    }

    fn convert_to_text(&mut self, value: Value, width: usize, position: Position) -> Checked<Value> {
        let ty = Ty::Text { width, length: LONGEST as usize };
        let (target, width_node) = (self.temporary(&ty, position)?.address(), Node::number(width));
        let Some(notation) = notation(&value.ty) else {
            return match value.ty {
                Ty::Text { width: given, .. } if given == width => Ok(value),
                Ty::Text { width: given, .. } => Ok(Value::new(
                    ty,
                    Node::Native(text::recode, vec![value.node, Node::number(given), target, width_node]),
                )),
                _ => problem!(position, "{} cannot be converted to a string", self.type_name(&value.ty)),
            };
        };
        let is_long = Node::Constant(value.ty.integer().is_some_and(|integer| integer.size == 8).into());
        let format = |node| {
            Node::Native(
                text::format,
                vec![node, Node::number(notation as usize), is_long, target, width_node],
            )
        };
        let node = match value.ty {
            Ty::Enum(_, id) if self.enums[id].has("to_string") => {
                // A number that has no name is written as a number.
                let (kept, values) = (self.temporary(&value.ty, position)?, self.enums[id].values.clone());
                self.spend(4 * values.len(), position)?;
                let mut steps = vec![self.assign(kept.clone(), value, position)?.node];
                let (choice, mut options) = (
                    self.temporary(&Ty::Int(super::types::DINT), position)?,
                    vec![format(kept.clone().load().node)],
                );
                steps.push(Node::store(choice.at.clone(), Width::I32, Node::Constant(0)));
                for (name, number) in values.iter().rev() {
                    let matches = Node::binary(
                        Operation::Equal,
                        kept.clone().load().node,
                        Node::Constant(number.cast_unsigned()),
                    );
                    steps.push(Node::select(
                        matches,
                        vec![
                            Node::Constant(0),
                            Node::store(choice.at.clone(), Width::I32, Node::number(options.len())),
                        ],
                    ));
                    options.push(
                        self.literal(&Literal::Text { text: name.text.clone(), wide: width == 2 }, position)?
                            .node,
                    );
                }
                steps.push(Node::select(choice.load().node, options));
                Node::Sequence(steps)
            }
            _ => format(Node::binary(
                Operation::Multiply,
                value.node.wrap(value.ty.width().unwrap_or(Width::Full)),
                unit(&value.ty),
            )),
        };
        Ok(Value::new(ty, node))
    }
}
