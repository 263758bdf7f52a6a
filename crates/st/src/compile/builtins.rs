//! The functions that take any type, and so cannot be written in the library.

use super::Compiler;
use super::convert::as_real;
use super::expression::{Place, Value};
use super::names::Item;
use super::operators::common_type;
use super::types::{BYTE, DINT, INT, LINT, LTIME, TIME, Ty};
use crate::member_use::MemberAccess;
use crate::runtime::code::{Node, Operation, Width};
use crate::runtime::natives;
use crate::syntax::{Argument, Checked, Expression, Name, Operator, Position, problem};

type Math = fn(f64) -> f64;

const MATH: [(&str, Math); 10] = [
    ("SQRT", f64::sqrt),
    ("LN", f64::ln),
    ("LOG", f64::log10),
    ("EXP", f64::exp),
    ("SIN", f64::sin),
    ("COS", f64::cos),
    ("TAN", f64::tan),
    ("ASIN", f64::asin),
    ("ACOS", f64::acos),
    ("ATAN", f64::atan),
];

const OTHERS: &str = "ADR SIZEOF XSIZEOF LOWER_BOUND UPPER_BOUND SEL MUX MIN MAX LIMIT MOVE ABS EXPT TRUNC TRUNC_INT \
    SHL SHR ROL ROR TIME LTIME __ISVALIDREF __QUERYINTERFACE __QUERYPOINTER __NEW __DELETE __VARINFO BITADR INDEXOF";

/// The types that `X_TO_Y` or `TO_Y` names.
fn conversion(key: &str) -> Option<(Option<Ty>, Ty)> {
    let (from, to) = key.strip_prefix("TO_").map(|to| ("ANY", to)).or_else(|| key.split_once("_TO_"))?;
    Some((if from.starts_with("ANY") { None } else { Some(Ty::elementary(from)?) }, Ty::elementary(to)?))
}

pub fn is_builtin(name: &Name) -> bool {
    let key = name.key.as_str();
    OTHERS.split_whitespace().any(|known| known == key)
        || MATH.iter().any(|entry| entry.0 == key)
        || conversion(key).is_some()
}

impl Compiler<'_> {
    pub(super) fn builtin(&mut self, name: &Name, arguments: &[Argument]) -> Checked<Value> {
        let (key, position) = (name.key.as_str(), name.position);
        let Some(arguments) = arguments
            .iter()
            .map(|a| a.value.as_ref().filter(|_| a.name.is_none()))
            .collect::<Option<Vec<_>>>()
        else {
            problem!(position, "{name} takes its arguments without names");
        };
        match (key, &arguments[..]) {
            ("ADR", [variable]) => {
                let place = self.place(variable)?;
                self.note_access(&place, MemberAccess::Refer);
                let target =
                    if let Ty::Open(_, element) = &place.ty { Ty::clone(element) } else { place.ty.clone() };
                Ok(Value::new(target.pointer(), place.address()))
            }
            ("SIZEOF" | "XSIZEOF", [subject]) => {
                let use_count = self.member_uses.len();
                let ty = match self.item(subject)? {
                    Item::Type(ty) => ty,
                    item => self.value_of(item, position)?.ty,
                };
                // Asking for a member's size does not read it.
                self.member_uses.truncate(use_count);
                Ok(Value::untyped_integer(self.measure(&ty, position)?.0 as i128)
                    .expect("a size fits 64 bits"))
            }
            ("LOWER_BOUND" | "UPPER_BOUND", [array, dimension]) => {
                self.bound(array, dimension, key == "UPPER_BOUND")
            }
            ("__ISVALIDREF", [reference]) => {
                let address = self.place(reference)?.address();
                Ok(Value::new(Ty::Bool, address.wrap(Width::Bool)))
            }
            ("__QUERYINTERFACE" | "__QUERYPOINTER", [source, target]) => self.query(source, target),
            ("TIME" | "LTIME", []) => {
                let time = if key == "TIME" { TIME } else { LTIME };
                Ok(Value::new(
                    Ty::Int(time),
                    Node::Native(natives::now, vec![Node::Constant(time.unit)]).wrap(time.width()),
                ))
            }
            ("__NEW" | "__DELETE" | "__VARINFO" | "BITADR" | "INDEXOF", _) => {
                problem!(position, "hlisim does not model {name}")
            }
            _ => {
                let values =
                    arguments.iter().map(|argument| self.value(argument)).collect::<Checked<Vec<_>>>()?;
                self.function_of_values(name, values)?
                    .map_or_else(|| problem!(position, "{name} cannot take these arguments"), Ok)
            }
        }
    }

    fn function_of_values(&mut self, name: &Name, mut values: Vec<Value>) -> Checked<Option<Value>> {
        let (key, position, count) = (name.key.as_str(), name.position, values.len());
        if values.is_empty() {
            return Ok(None);
        }
        let first = values.remove(0);
        let (number, is_real) = (first.ty.number(), matches!(first.ty, Ty::Real(_)));
        if let (Some((from, to)), 1) = (conversion(key), count) {
            let value = match from.filter(|from| !matches!(from, Ty::Text { .. })) {
                Some(from) => Value::new(
                    from.clone(),
                    self.coerce(first, &from, position)?.wrap(from.width().unwrap_or(Width::Full)),
                ),
                None => first,
            };
            return self.convert(value, to, position).map(Some);
        }
        if let Some((_, function)) =
            MATH.iter().find(|entry| entry.0 == key && count == 1 && (is_real || number.is_some()))
        {
            let (ty, operand) = (if is_real { first.ty.clone() } else { Ty::Real(8) }, as_real(first));
            // TwinCAT code writes SQRT(-1) to get a NaN, so a constant never faults.
            let folded = operand.constant().map(|bits| function(f64::from_bits(bits)));
            let node = folded.map_or_else(
                || Node::Math(*function, Box::new(operand)),
                |result| Node::Constant(result.to_bits()),
            );
            return Ok(Some(Value::new(ty.clone(), node.wrap(ty.width().unwrap_or(Width::Full)))));
        }
        Ok(match (key, count) {
            ("MOVE", 1) => Some(first),
            ("ABS", 1) if is_real => {
                Some(Value { node: first.node.map(|bits| bits & u64::MAX >> 1), ..first })
            }
            ("ABS", 1) if number.is_some_and(|integer| integer.size == 8 && !integer.is_signed()) => {
                Some(first)
            }
            ("ABS", 1) => number
                .map(|_| Value { node: first.node.map(|bits| bits.cast_signed().unsigned_abs()), ..first }),
            ("TRUNC" | "TRUNC_INT", 1) if is_real || number.is_some() => {
                let integer = if key == "TRUNC" { DINT } else { INT };
                Some(Value::new(
                    Ty::Int(integer),
                    as_real(first).map(|bits| f64::from_bits(bits) as i128 as u64).wrap(integer.width()),
                ))
            }
            ("EXPT", 2) => Some(self.binary(Operator::Power, first, values.remove(0), position)?),
            ("SHL" | "SHR" | "ROL" | "ROR", 2) if values[0].ty.number().is_some() => {
                self.shift(key, first, values.remove(0).node, position)?
            }
            ("SEL", 3) => {
                let choice = self.coerce(first, &Ty::Bool, position)?;
                self.choose(choice, values, position)?
            }
            ("MUX", 2..) if number.is_some() => self.choose(first.node, values, position)?,
            ("MIN" | "MAX", 2..) => Some(
                values
                    .into_iter()
                    .try_fold(first, |best, next| self.extreme(key == "MAX", best, next, position))?,
            ),
            ("LIMIT", 3) => {
                let raised = self.extreme(true, first, values.remove(0), position)?;
                Some(self.extreme(false, raised, values.remove(0), position)?)
            }
            _ => None,
        })
    }

    fn choose(&mut self, choice: Node, options: Vec<Value>, position: Position) -> Checked<Option<Value>> {
        let meet = |so_far: Value, next: &Value| {
            Some(Value {
                ty: common_type(&so_far, next)?,
                node: next.node.clone(),
                untyped: so_far.untyped && next.untyped,
            })
        };
        let mut sorted = options.clone();
        sorted.sort_by_key(|value| value.untyped);
        let Some(Value { ty, untyped, .. }) = sorted[1..].iter().try_fold(sorted[0].clone(), meet) else {
            return Ok(None);
        };
        let nodes =
            options.into_iter().map(|value| self.coerce(value, &ty, position)).collect::<Checked<_>>()?;
        let node = Node::select(choice, nodes);
        Ok(Some(Value { ty, untyped: untyped && node.constant().is_some(), node }))
    }

    /// A value that can be used twice. `steps` gets what computes it once.
    fn kept(&mut self, value: Value, steps: &mut Vec<Node>, position: Position) -> Checked<Value> {
        if value.node.constant().is_some() {
            return Ok(value);
        }
        let at = self.temporary(&Ty::Int(LINT), position)?.at;
        steps.push(Node::store(at.clone(), Width::Full, value.node));
        Ok(Value { node: Node::Load(at, Width::Full), ..value })
    }

    fn extreme(&mut self, greater: bool, a: Value, b: Value, position: Position) -> Checked<Value> {
        let mut steps = Vec::new();
        let (a, b) = (self.kept(a, &mut steps, position)?, self.kept(b, &mut steps, position)?);
        let takes_second = self.binary(
            if greater { Operator::Less } else { Operator::Greater },
            a.clone(),
            b.clone(),
            position,
        )?;
        let chosen = self
            .choose(takes_second.node, vec![a, b], position)?
            .expect("what can be compared has a common type");
        Ok(after(steps, chosen))
    }

    fn shift(
        &mut self,
        key: &str,
        mut value: Value,
        count: Node,
        position: Position,
    ) -> Checked<Option<Value>> {
        // A literal is as wide as its result needs.
        let untyped = value.untyped && key == "SHL";
        let Some(integer) = value
            .ty
            .number()
            .map(|integer| if untyped { DINT } else { integer })
            .filter(|_| !matches!(value.ty, Ty::Pointer(_)))
        else {
            return Ok(None);
        };
        if let Some(shifted) = value
            .whole_constant()
            .zip(count.constant())
            .filter(|(_, count)| untyped && *count < 64)
            .and_then(|(value, count)| Value::untyped_integer(value << count))
        {
            return Ok(Some(shifted));
        }
        value.node = value.node.wrap(integer.width());
        let (bits, mut steps) = (8 * integer.size, Vec::new());
        let node = match key {
            "SHL" => Node::binary(Operation::ShiftLeft, value.node, count),
            "SHR" => Node::binary(
                if integer.is_signed() { Operation::ShiftRightSigned } else { Operation::ShiftRight },
                value.node,
                count,
            ),
            _ => {
                let unsigned =
                    Node::binary(Operation::And, value.node, Node::Constant(u64::MAX >> (64 - bits)));
                let value = self.kept(Value::new(Ty::Int(integer), unsigned), &mut steps, position)?.node;
                let count = Node::binary(Operation::ModuloUnsigned, count, Node::number(bits));
                let count = self.kept(Value::new(Ty::Int(BYTE), count), &mut steps, position)?.node;
                let rest = Node::binary(Operation::Subtract, Node::number(bits), count.clone());
                let (left, right) = if key == "ROL" { (count, rest) } else { (rest, count) };
                Node::binary(
                    Operation::Or,
                    Node::binary(Operation::ShiftLeft, value.clone(), left),
                    Node::binary(Operation::ShiftRight, value, right),
                )
            }
        };
        Ok(Some(after(steps, Value::new(Ty::Int(integer), node.wrap(integer.width())))))
    }

    fn bound(&mut self, array: &Expression, dimension: &Expression, upper: bool) -> Checked<Value> {
        let place = self.place(array)?;
        let node = match &place.ty {
            Ty::Array(dimensions, _) => {
                let (lower, length) =
                    dimensions[self.bounded(dimension, 1, dimensions.len() as i64)? as usize - 1];
                Node::Constant((lower + if upper { length as i64 - 1 } else { 0 }).cast_unsigned())
            }
            Ty::Open(count, _) => Node::Load(
                place
                    .at
                    .plus(8 * self.bounded(dimension, 1, *count as i64)? as usize + 4 * usize::from(upper)),
                Width::I32,
            ),
            ty => problem!(array.position, "this is {}, and no array", self.type_name(ty)),
        };
        Ok(Value::new(Ty::Int(DINT), node))
    }

    fn query(&mut self, source: &Expression, target: &Expression) -> Checked<Value> {
        let (from, Place { ty, at, .. }) = (self.value(source)?, self.place(target)?);
        let node = match (&from.ty, ty) {
            (Ty::Interface(_), Ty::Pointer(_)) => from.node,
            (Ty::Interface(_) | Ty::Record(_), Ty::Interface(wanted)) => Node::Native(
                natives::query_interface,
                vec![from.node, Node::number(self.selector(wanted, None))],
            ),
            _ => problem!(source.position, "this takes an interface, and an interface or a pointer to fill"),
        };
        Ok(Value::new(Ty::Bool, Node::store(at, Width::Full, node).wrap(Width::Bool)))
    }
}

fn after(mut steps: Vec<Node>, value: Value) -> Value {
    if steps.is_empty() {
        return value;
    }
    steps.push(value.node);
    Value { node: Node::Sequence(steps), untyped: false, ..value }
}
