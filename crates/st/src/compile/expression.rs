//! Expressions: values, the places that hold them, and assignment.

use std::rc::Rc;

use super::Compiler;
use super::names::{Item, Receiver};
use super::types::{BYTE, DWORD, Integer, LWORD, Ty, WORD};
use crate::member_use::MemberAccess;
use crate::runtime::code::{Address, Node, Operation, Width};
use crate::runtime::{PRIVATE_ADDRESS, natives, text};
use crate::syntax::{Assignment, Checked, Expression, Form, Literal, Name, Position, Problem, problem};
use hlisim_hli::windows_1252::encode_char;

#[derive(Clone)]
pub struct Value {
    pub ty: Ty,
    pub node: Node,
    /// Whether it is made of untyped literals, and so takes the type that its use asks for.
    pub untyped: bool,
}

impl Value {
    pub fn new(ty: Ty, node: Node) -> Self {
        Self { ty, node, untyped: false }
    }

    pub fn untyped_integer(value: i128) -> Option<Self> {
        Some(Self {
            ty: Ty::Int(Integer::smallest(value)?),
            node: Node::Constant(value as u64),
            untyped: true,
        })
    }

    pub fn whole_constant(&self) -> Option<i128> {
        let (integer, bits) = (self.ty.number()?, self.node.constant()?);
        Some(if integer.is_signed() || integer.size < 8 { bits.cast_signed().into() } else { bits.into() })
    }
}

#[derive(Clone)]
pub struct Place {
    pub ty: Ty,
    pub at: Address,
    /// One bit of the byte there.
    pub bit: Option<u8>,
    /// Why it cannot be written.
    pub locked: Option<&'static str>,
    /// Whether what lies there cannot be of a derived type.
    pub exact: bool,
    /// Its entry in `member_uses`, if it is a member of a vendor's struct.
    pub member_use: Option<usize>,
}

impl Place {
    pub fn new(ty: Ty, at: Address) -> Self {
        Self { ty, at, bit: None, locked: None, exact: true, member_use: None }
    }

    pub fn behind(ty: &Ty, pointer: Node) -> Self {
        Self { exact: false, ..Self::new(ty.clone(), Address::behind(pointer)) }
    }

    /// What a reference refers to; any other place itself.
    pub fn followed(self) -> Self {
        match &self.ty {
            Ty::Reference(target) => Self::behind(target, Node::Load(self.at, Width::Full)),
            _ => self,
        }
    }

    pub fn address(self) -> Node {
        match self.ty {
            Ty::Open(..) => Node::Load(self.at, Width::Full),
            _ => Node::Address(self.at),
        }
    }

    pub fn load(self) -> Value {
        let node = match (self.bit, self.ty.width()) {
            (Some(bit), _) => bit_of(Node::Load(self.at, Width::U8), bit.into()),
            (None, Some(width)) => Node::Load(self.at, width),
            (None, None) => Node::Address(self.at),
        };
        Value::new(self.ty, node)
    }
}

fn bit_of(number: Node, bit: usize) -> Node {
    Node::binary(
        Operation::And,
        Node::binary(Operation::ShiftRight, number, Node::number(bit)),
        Node::Constant(1),
    )
}

impl<'a> Compiler<'a> {
    pub(super) fn item(&mut self, expression: &Expression) -> Checked<Item<'a>> {
        let position = expression.position;
        self.deeper(position, |this| match &expression.form {
            Form::Literal(literal) => this.literal(literal, position).map(Item::Value),
            Form::Name(name) => this.lookup(name),
            Form::Address(address) => problem!(
                position,
                "hlisim has no process image; declare a variable AT {address} and use that"
            ),
            Form::Member(inner, name) => {
                let holder = match &inner.form {
                    Form::Name(first) => match this.find(first)? {
                        Some(item) => item,
                        None => return this.in_unknown_namespace(first, name),
                    },
                    _ => this.item(inner)?,
                };
                this.member_or_bit(holder, name)
            }
            Form::Bit(inner, bit) => {
                this.item(inner).and_then(|item| this.bit(item, *bit as usize, position))
            }
            Form::Index(inner, indices) => this.element(inner, indices).map(Item::Place),
            Form::Deref(inner) => {
                let (pointer, exact) =
                    (this.value(inner)?, matches!(&inner.form, Form::Name(name) if name.key == "SUPER"));
                let Ty::Pointer(target) = &pointer.ty else {
                    problem!(position, "^ needs a pointer, and this is {}", this.type_name(&pointer.ty))
                };
                Ok(Item::Place(Place { exact, ..Place::behind(target, pointer.node) }))
            }
            Form::Call(callee, arguments) => this.call(callee, arguments),
            Form::Negate(inner) => {
                this.value(inner).and_then(|value| this.negate(value, position)).map(Item::Value)
            }
            Form::Not(inner) => {
                this.value(inner).and_then(|value| this.not(value, position)).map(Item::Value)
            }
            Form::Binary(operator, left, right) => {
                let (left, right) = (this.value(left), this.value(right));
                let (left, right) = this.both(left, right)?;
                this.binary(*operator, left, right, position).map(Item::Value)
            }
            Form::Assign(kind, target, source) => this.assignment(*kind, target, source).map(Item::Value),
        })
    }

    /// Two results. If both failed, both problems are reported.
    pub(super) fn both<A, B>(&mut self, first: Checked<A>, second: Checked<B>) -> Checked<(A, B)> {
        self.problems.extend(second.as_ref().err().filter(|_| first.is_err()).cloned());
        Ok((first?, second?))
    }

    pub(super) fn value(&mut self, expression: &Expression) -> Checked<Value> {
        let item = self.item(expression)?;
        self.value_of(item, expression.position)
    }

    pub(super) fn value_of(&mut self, item: Item<'a>, position: Position) -> Checked<Value> {
        let value = match item {
            Item::Static(scope, variable) if variable.constant => match self.constant(scope, variable)? {
                Some(value) => value,
                None => self.static_place(scope, variable)?.followed().load(),
            },
            Item::Value(value) if !matches!(value.ty, Ty::Reference(_)) => value,
            Item::Property(receiver, name) => {
                return self
                    .get_property(receiver, &name)
                    .and_then(|value| self.value_of(Item::Value(value), position));
            }
            item => self.place_of(item, position)?.load(),
        };
        match value.ty {
            Ty::Void => problem!(position, "this call gives no value"),
            Ty::Unknown => Err(Problem::silent()),
            _ => Ok(value),
        }
    }

    pub(super) fn place(&mut self, expression: &Expression) -> Checked<Place> {
        let item = self.item(expression)?;
        self.place_of(item, expression.position)
    }

    /// Like `unfollowed`, but through a reference.
    pub(super) fn place_of(&mut self, item: Item<'a>, position: Position) -> Checked<Place> {
        let place = match item {
            Item::Property(receiver, name) => {
                return self
                    .get_property(receiver, &name)
                    .and_then(|value| self.place_of(Item::Value(value), position));
            }
            Item::Value(Value { ty: Ty::Reference(target), node, .. }) => Place::behind(&target, node),
            item => self.unfollowed(item, position)?.followed(),
        };
        if place.ty == Ty::Unknown { Err(Problem::silent()) } else { Ok(place) }
    }

    pub(super) fn unfollowed(&mut self, item: Item<'a>, position: Position) -> Checked<Place> {
        match item {
            Item::Place(place) => Ok(place),
            Item::Static(scope, variable) => self.static_place(scope, variable),
            Item::Value(value) if value.ty.width().is_none() && value.ty != Ty::Void => Ok(Place {
                locked: Some("it is no variable"),
                ..Place::new(value.ty, Address::behind(value.node))
            }),
            Item::Function(_) | Item::Method(..) => {
                problem!(position, "this is a function or a method; call it with ()")
            }
            _ => problem!(position, "this is no variable"),
        }
    }

    /// The instance or struct that an item is, and why its members cannot be written.
    pub(super) fn receiver(
        &mut self,
        item: Item<'a>,
        position: Position,
    ) -> Checked<(Receiver, Option<&'static str>)> {
        let item = if let Item::Property(receiver, name) = item {
            Item::Value(self.get_property(receiver, &name)?)
        } else {
            item
        };
        let (value, exact, locked) = match item {
            Item::Value(value) if value.ty.width().is_some() && !matches!(value.ty, Ty::Reference(_)) => {
                (value, false, None)
            }
            item => self
                .place_of(item, position)
                .map(|place| (place.clone().load(), place.exact, place.locked))?,
        };
        match value.ty {
            Ty::Record(record) => Ok((Receiver { record, this: value.node, exact }, locked)),
            Ty::Interface(record) => Ok((Receiver { record, this: value.node, exact: false }, None)),
            Ty::Pointer(_) => problem!(position, "this is a pointer; write ^ after it"),
            ty => problem!(position, "{} has no members and cannot be called", self.type_name(&ty)),
        }
    }

    /// After a number, a name is a constant that selects a bit.
    fn member_or_bit(&mut self, holder: Item<'a>, name: &Name) -> Checked<Item<'a>> {
        if name.key.starts_with('%') {
            return self.partial(holder, name);
        }
        let ty = match &holder {
            Item::Place(place) => place.clone().followed().ty,
            Item::Static(scope, variable) => self.static_place(*scope, variable)?.followed().ty,
            _ => Ty::Void,
        };
        if matches!(ty, Ty::Int(_)) && matches!(self.find(name)?, Some(Item::Static(..) | Item::Value(_))) {
            let bit = self.bounded(&Expression::new(name.position, Form::Name(name.clone()))?, 0, 63)?;
            return self.bit(holder, bit as usize, name.position);
        }
        self.member(holder, name)
    }

    /// `.%X3`, `.%B1`, `.%W0`, `.%D1` or `.%L0`.
    fn partial(&mut self, holder: Item<'a>, name: &Name) -> Checked<Item<'a>> {
        let (place, position) = (self.place_of(holder, name.position)?, name.position);
        let index = name.key.get(2..).and_then(|index| index.parse::<u8>().ok()).map(usize::from);
        let part = name.key.get(1..2).and_then(|letter| {
            [BYTE, WORD, DWORD, LWORD].into_iter().find(|part| part.name.starts_with(letter))
        });
        match (place.ty.number(), part, index) {
            (_, None, Some(bit)) if name.key.starts_with("%X") => self.bit(Item::Place(place), bit, position),
            (Some(whole), Some(part), Some(index)) if (index + 1) * part.size <= whole.size => {
                Ok(Item::Place(Place { ty: Ty::Int(part), at: place.at.plus(index * part.size), ..place }))
            }
            _ => problem!(position, "{} has no part {name}", self.type_name(&place.ty)),
        }
    }

    fn bit(&mut self, item: Item<'a>, bit: usize, position: Position) -> Checked<Item<'a>> {
        let value = self.value_of(item.clone(), position)?;
        if value.ty.number().is_none_or(|integer| bit >= 8 * integer.size) {
            problem!(position, "{} has no bit {bit}", self.type_name(&value.ty));
        }
        Ok(match self.place_of(item, position) {
            Ok(place) if value.node.constant().is_none() => Item::Place(Place {
                ty: Ty::Bool,
                at: place.at.plus(bit / 8),
                bit: Some(bit as u8 % 8),
                ..place
            }),
            _ => Item::Value(Value::new(Ty::Bool, bit_of(value.node, bit))),
        })
    }

    pub(super) fn whole_number(&mut self, expression: &Expression) -> Checked<Value> {
        let value = self.value(expression)?;
        if value.ty.number().is_none() {
            problem!(
                expression.position,
                "this must be a whole number, and it is {}",
                self.type_name(&value.ty)
            );
        }
        Ok(value)
    }

    fn element(&mut self, array: &Expression, indices: &[Expression]) -> Checked<Place> {
        let (item, position) = (self.item(array)?, array.position);
        let mut place = match self.value_of(item.clone(), position)? {
            Value { ty: Ty::Pointer(target), node, .. } if indices.len() == 1 => {
                let stride = Node::number(self.measure(&target, position)?.0);
                let offset = Node::binary(Operation::Multiply, self.whole_number(&indices[0])?.node, stride);
                return Ok(Place::behind(&target, Node::binary(Operation::Add, node, offset)));
            }
            _ => self.place_of(item, position)?,
        };
        let (dimensions, element): (Rc<[(i64, usize)]>, Ty) = match place.ty.clone() {
            Ty::Array(dimensions, element) if dimensions.len() == indices.len() => {
                (dimensions, Ty::clone(&element))
            }
            Ty::Text { width, length } if indices.len() == 1 => {
                ([(0, length + 1)].into(), Ty::Int(if width == 2 { WORD } else { BYTE }))
            }
            Ty::Open(count, element) if count == indices.len() => {
                let mut flat = Node::Constant(0);
                for (dimension, index) in indices.iter().enumerate() {
                    let bounds = Node::Address(place.at.clone().plus(8 + 8 * dimension));
                    flat =
                        Node::Native(natives::open_index, vec![flat, bounds, self.whole_number(index)?.node]);
                }
                let offset = Node::binary(
                    Operation::Multiply,
                    flat,
                    Node::number(self.measure(&element, position)?.0),
                );
                return Ok(Place::new(Ty::clone(&element), Address::behind(place.address()).indexed(offset)));
            }
            ty => problem!(position, "{} cannot take {} index(es)", self.type_name(&ty), indices.len()),
        };
        let mut stride = self.measure(&place.ty, position)?.0;
        for (&(lower, length), expression) in dimensions.iter().zip(indices) {
            let (index, upper) = (self.whole_number(expression)?, lower + length as i64 - 1);
            stride /= length;
            place.at = place.at.indexed(match index.whole_constant() {
                Some(index) if (lower.into()..=upper.into()).contains(&index) => {
                    Node::number((index as i64 - lower) as usize * stride)
                }
                Some(index) => {
                    problem!(expression.position, "index {index} is outside the bounds {lower}..{upper}")
                }
                None => Node::Index {
                    index: Box::new(index.node),
                    lower,
                    length: length as u64,
                    stride: stride as u64,
                },
            });
        }
        Ok(Place { ty: element, exact: true, ..place })
    }

    pub(super) fn literal(&mut self, literal: &Literal, position: Position) -> Checked<Value> {
        Ok(match literal {
            Literal::Bool(value) => Value::new(Ty::Bool, Node::Constant((*value).into())),
            Literal::Int(value) => Value::untyped_integer(*value)
                .map_or_else(|| problem!(position, "{value} does not fit 64 bits"), Ok)?,
            Literal::Real(value) => {
                Value { ty: Ty::Real(8), node: Node::Constant(value.to_bits()), untyped: true }
            }
            Literal::Text { text, wide } => {
                let (width, start) = (1 + usize::from(*wide), self.literals.len());
                match wide {
                    true => self.literals.extend(text.encode_utf16().chain([0]).flat_map(u16::to_le_bytes)),
                    false => self.literals.extend(text.chars().map(encode_char).chain([0])),
                }
                Value::new(
                    Ty::Text { width, length: (self.literals.len() - start) / width - 1 },
                    Node::Constant(PRIVATE_ADDRESS + start as u64),
                )
            }
            Literal::Typed(name, inner) => match (Ty::elementary(name), &**inner) {
                (Some(Ty::Text { .. }), _) => self.literal(inner, position)?,
                (Some(Ty::Int(time)), Literal::Int(count)) if time.unit > 0 && time.holds(*count) => {
                    Value::new(Ty::Int(time), Node::Constant(*count as u64))
                }
                (Some(Ty::Int(time)), _) if time.unit > 0 => {
                    problem!(position, "this is outside the range of {name}")
                }
                (Some(ty), _) => {
                    let value = self.literal(inner, position)?;
                    Value::new(
                        ty.clone(),
                        self.coerce(value, &ty, position)?.wrap(ty.width().unwrap_or(Width::Full)),
                    )
                }
                (None, _) => problem!(position, "{name} is no elementary type"),
            },
        })
    }

    fn assignment(&mut self, kind: Assignment, target: &Expression, source: &Expression) -> Checked<Value> {
        let (item, position) = (self.item(target), target.position);
        if kind == Assignment::Reference {
            return match item? {
                Item::Property(receiver, name) => self.bind_property(receiver, &name, source),
                item => self.unfollowed(item, position).and_then(|place| self.bind(place, source)),
            }
            .map(|node| Value::new(Ty::Void, node));
        }
        let value = self.value(source);
        let (item, value) = self.both(item, value)?;
        if kind == Assignment::Value {
            return self.assign_item(item, value, position);
        }
        let (condition, kept) =
            (self.coerce(value, &Ty::Bool, source.position)?, self.temporary(&Ty::Bool, position)?);
        let write = self.assign_item(
            item,
            Value::new(Ty::Bool, Node::Constant((kind == Assignment::Set).into())),
            position,
        )?;
        let write = Node::select(
            Node::store(kept.at.clone(), Width::Bool, condition),
            vec![Node::Constant(0), write.node],
        );
        Ok(Value::new(Ty::Bool, Node::Sequence(vec![write, kept.load().node])))
    }

    pub(super) fn assign_item(&mut self, item: Item<'a>, value: Value, position: Position) -> Checked<Value> {
        match item {
            Item::Property(receiver, name) => self.set_property(receiver, &name, value),
            item => self.place_of(item, position).and_then(|place| self.assign(place, value, position)),
        }
    }

    /// The result is the value as stored.
    pub(super) fn assign(&mut self, place: Place, value: Value, position: Position) -> Checked<Value> {
        if let Some(reason) = place.locked {
            problem!(position, "this cannot be written: {reason}");
        }
        let clears = value.node.constant() == Some(0);
        self.note_access(&place, if clears { MemberAccess::Clear } else { MemberAccess::Write });
        let (source, Place { ty, at, bit, .. }) = (self.coerce(value, &place.ty, position)?, place);
        let node = match (&ty, bit, ty.width()) {
            (_, Some(bit), _) => {
                Node::Native(natives::store_bit, vec![source, Node::Address(at), Node::number(bit.into())])
            }
            (_, _, Some(width)) => Node::store(at, width, source).wrap(width),
            (Ty::Text { width, length }, ..) => Node::Native(
                text::copy,
                vec![source, Node::Address(at), Node::number(*length), Node::number(*width)],
            ),
            _ => {
                // An instance keeps its class.
                let (size, skipped) = (
                    self.measure(&ty, position)?.0,
                    if matches!(ty, Ty::Record(id) if self.records[id].is_block()) { 8 } else { 0 },
                );
                let [target, source] =
                    [at, Address::behind(source)].map(|address| Node::Address(address.plus(skipped)));
                Node::binary(
                    Operation::Subtract,
                    Node::Native(natives::copy, vec![target, source, Node::number(size - skipped)]),
                    Node::number(skipped),
                )
            }
        };
        Ok(Value::new(ty, node))
    }

    /// `reference REF= source`.
    pub(super) fn bind(&mut self, reference: Place, source: &Expression) -> Checked<Node> {
        let Ty::Reference(target) = &reference.ty else {
            problem!(source.position, "REF= needs a REFERENCE on its left")
        };
        let address = match source.form {
            Form::Literal(Literal::Int(0)) => Node::Constant(0),
            _ => self.place(source).and_then(|place| self.refer(place, target, source.position))?,
        };
        Ok(Node::store(reference.at, Width::Full, address))
    }

    /// The address of a variable that stands in for one of type `wanted`.
    pub(super) fn refer(&mut self, place: Place, wanted: &Ty, position: Position) -> Checked<Node> {
        let fits = match (&place.ty, wanted) {
            (_, Ty::Unknown) => return Err(Problem::silent()),
            (Ty::Text { width, .. }, Ty::Text { width: wanted, .. }) => width == wanted,
            (Ty::Record(id), Ty::Record(base)) | (Ty::Interface(id), Ty::Interface(base)) => {
                self.derives(*id, *base)?
            }
            (Ty::Pointer(_), Ty::Pointer(_)) => true,
            (given, wanted) => {
                given == wanted
                    || (given.width() == wanted.width() && given.number().and(wanted.number()).is_some())
            }
        };
        if !fits || place.bit.is_some() {
            let given = if fits { "a single bit".to_owned() } else { self.type_name(&place.ty) };
            problem!(position, "this needs a variable of type {}, not {given}", self.type_name(wanted));
        }
        self.note_access(&place, MemberAccess::Refer);
        Ok(place.address())
    }
}
