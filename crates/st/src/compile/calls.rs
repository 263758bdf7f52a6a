//! Calls of functions, instances, methods and properties, and their arguments.

use std::rc::Rc;

use super::expression::{Place, Value};
use super::layout::{Field, Layout};
use super::names::{Item, Receiver};
use super::types::{LINT, Ty};
use super::{Compiler, Scope, builtins};
use crate::runtime::code::{Address, Base, Call, Node, Target, Width};
use crate::runtime::natives;
use crate::syntax::{
    Argument, Checked, Expression, Form, Name, Position, PouKind, Problem, Section, problem,
};

/// A call that lacks only its arguments.
pub struct Callee<'a> {
    scope: Scope<'a>,
    call: Call,
    /// Where its parameters lie.
    layout: Rc<Layout<'a>>,
    position: Position,
}

impl<'a> Callee<'a> {
    /// In the order of their declaration, without the result.
    pub fn parameters(&self) -> Vec<Field<'a>> {
        let result =
            self.scope.routine.filter(|routine| routine.has_result).map(|routine| routine.name.position);
        let is_parameter = |field: &&Field<'a>| {
            field.source.is_some_and(|(variable, _)| {
                variable.is_parameter() && Some(variable.name.position) != result
            })
        };
        let mut fields: Vec<Field<'a>> = self.layout.fields.iter().filter(is_parameter).cloned().collect();
        if !self.call.into_instance {
            fields.sort_by_key(|field| field.source.map(|(variable, _)| variable.name.position));
        }
        fields
    }
}

fn slot(field: &Field<'_>) -> Place {
    Place { bit: field.bit, ..Place::new(field.ty.clone(), Address::new(Base::Callee, field.offset)) }
}

impl<'a> Compiler<'a> {
    pub(super) fn call(&mut self, callee: &Expression, arguments: &[Argument]) -> Checked<Item<'a>> {
        let position = callee.position;
        let item = match &callee.form {
            Form::Name(name) => {
                if let Some(native) = natives::by_name(&name.key).filter(|_| self.is_library(position)) {
                    let nodes = arguments
                        .iter()
                        .flat_map(|argument| &argument.value)
                        .map(|value| Ok(self.value(value)?.node));
                    return Ok(Item::Value(Value::new(
                        Ty::Int(LINT),
                        Node::Native(native, nodes.collect::<Checked<_>>()?),
                    )));
                }
                match self.find(name) {
                    Ok(None | Some(Item::Type(_))) if builtins::is_builtin(name) => {
                        return self.builtin(name, arguments).map(Item::Value);
                    }
                    // Within a function or a method, its name is also its result.
                    Ok(Some(_))
                        if self
                            .scope
                            .routine
                            .is_some_and(|routine| routine.has_result && routine.name.key == name.key) =>
                    {
                        self.within(Scope { routine: None, ..self.scope }, |this| this.lookup(name))
                    }
                    found => found.and_then(|item| item.ok_or_else(|| self.missing(name))),
                }
            }
            _ => self.item(callee),
        };
        let callee = item.and_then(|item| match item {
            Item::Function(function) => self.direct(
                Scope { routine: Some(function), ..Scope::default() },
                Node::Constant(0),
                position,
            ),
            Item::Method(receiver, name) => {
                self.part_callee(receiver, &name, &[PouKind::Method, PouKind::Action])
            }
            Item::Type(ty) => {
                problem!(position, "{} is a type; declare an instance, and call that", self.type_name(&ty))
            }
            item => {
                self.receiver(item, position).and_then(|(receiver, _)| self.body_callee(receiver, position))
            }
        });
        if callee.is_err() {
            // The arguments may name more that is missing.
            for value in arguments.iter().flat_map(|argument| &argument.value) {
                let problem = self.item(value).err();
                self.problems.extend(problem);
            }
        }
        let mut callee = callee?;
        let parameters = callee.parameters();
        self.pass_all(&mut callee, &parameters, arguments)?;
        self.finish(callee).map(Item::Value)
    }

    /// A call of exactly this routine.
    pub(super) fn direct(&mut self, scope: Scope<'a>, this: Node, position: Position) -> Checked<Callee<'a>> {
        let target = Target::Routine(self.routine(scope));
        self.callee(scope, target, this, position)
    }

    fn callee(
        &mut self,
        scope: Scope<'a>,
        target: Target,
        this: Node,
        position: Position,
    ) -> Checked<Callee<'a>> {
        let into_instance = scope.routine.is_some_and(|routine| {
            matches!(routine.kind, PouKind::Block | PouKind::Program | PouKind::Action)
        });
        let layout = match scope.owner {
            Some(owner) if into_instance => self.layout(owner)?,
            _ => self.frame_layout(scope)?,
        };
        let site = if self.is_library(position) { 0 } else { position };
        Ok(Callee {
            scope,
            layout,
            position,
            call: Call { target, this, into_instance, inputs: Vec::new(), outputs: Vec::new(), site },
        })
    }

    fn dispatched(
        &mut self,
        receiver: Receiver,
        scope: Scope<'a>,
        position: Position,
    ) -> Checked<Callee<'a>> {
        let routine = scope.routine.expect("a routine is called");
        if receiver.exact || (routine.is("PRIVATE") && routine.kind != PouKind::Block) {
            return self.direct(scope, receiver.this, position);
        }
        let target = Target::Virtual(self.selector(receiver.record, Some(scope)));
        self.callee(scope, target, receiver.this, position)
    }

    pub(super) fn body_callee(&mut self, receiver: Receiver, position: Position) -> Checked<Callee<'a>> {
        let record = &self.records[receiver.record];
        let Some(pou) = record.pou().filter(|pou| pou.kind != PouKind::Interface) else {
            problem!(position, "{} cannot be called", record.name)
        };
        self.dispatched(
            receiver.clone(),
            Scope { owner: Some(receiver.record), routine: Some(pou), list: None },
            position,
        )
    }

    fn part_callee(&mut self, receiver: Receiver, name: &Name, kinds: &[PouKind]) -> Checked<Callee<'a>> {
        let Some(scope @ Scope { owner: Some(owner), routine: Some(part), .. }) =
            self.find_part(receiver.record, &name.key, kinds)?
        else {
            problem!(
                name.position,
                "the property {name} has no {}",
                if kinds == [PouKind::Getter] { "Get" } else { "Set" }
            );
        };
        let is_inside = self.scope.owner.map_or(Ok(false), |caller| self.derives(caller, owner))?;
        if (part.is("PRIVATE") && self.scope.owner != Some(owner)) || (part.is("PROTECTED") && !is_inside) {
            problem!(
                name.position,
                "{name} is {} in {}",
                if part.is("PRIVATE") { "private" } else { "protected" },
                self.records[owner].name
            );
        }
        self.dispatched(receiver, scope, name.position)
    }

    pub(super) fn get_property(&mut self, receiver: Receiver, name: &Name) -> Checked<Value> {
        let callee = self.part_callee(receiver, name, &[PouKind::Getter])?;
        self.finish(callee)
    }

    pub(super) fn set_property(&mut self, receiver: Receiver, name: &Name, value: Value) -> Checked<Value> {
        let accessor = self
            .find_part(receiver.record, &name.key, &[PouKind::Getter, PouKind::Setter])?
            .expect("a property has an accessor");
        let layout = self.frame_layout(accessor)?;
        if matches!(layout.fields[0].ty, Ty::Reference(_)) {
            let place = self.place_of(Item::Property(receiver, name.clone()), name.position)?;
            return self.assign(place, value, name.position);
        }
        let (mut callee, kept) = (
            self.part_callee(receiver, name, &[PouKind::Setter])?,
            self.temporary(&layout.fields[0].ty, name.position)?,
        );
        let value = self.assign(kept.clone(), value, name.position)?;
        callee.call.inputs.push(self.assign(slot(&callee.layout.fields[0]), value, name.position)?.node);
        callee.call.outputs.push(kept.clone().load().node);
        Ok(Value { ty: kept.ty, ..self.finish(callee)? })
    }

    pub(super) fn bind_property(
        &mut self,
        receiver: Receiver,
        name: &Name,
        source: &Expression,
    ) -> Checked<Node> {
        let mut callee = self.part_callee(receiver, name, &[PouKind::Setter])?;
        callee.call.inputs.push(self.bind(slot(&callee.layout.fields[0]), source)?);
        Ok(self.finish(callee)?.node)
    }

    pub(super) fn finish(
        &mut self,
        Callee { scope, mut call, layout, position }: Callee<'a>,
    ) -> Checked<Value> {
        let result = scope
            .routine
            .filter(|routine| routine.has_result)
            .and_then(|routine| layout.field_of(&routine.variables[0]));
        let mut ty = Ty::Void;
        if let Some(field) = result.filter(|field| field.ty != Ty::Unknown) {
            let mut value = slot(field).load();
            if value.ty.width().is_none() {
                let kept = self.temporary(&value.ty, position)?;
                value = self.assign(kept, value, position)?;
            }
            call.outputs.push(value.node);
            ty = value.ty;
        } else if result.is_some() {
            return Err(Problem::silent());
        }
        Ok(Value::new(ty, Node::Call(Box::new(call))))
    }

    pub(super) fn pass_all(
        &mut self,
        callee: &mut Callee<'a>,
        parameters: &[Field<'a>],
        arguments: &[Argument],
    ) -> Checked<()> {
        let routine = callee.scope.routine.expect("a routine is called");
        let mut by_place = parameters.iter().filter(|field| field.section() != Section::Output);
        let (mut given, mut outcome) = (Vec::new(), Ok(()));
        for argument in arguments {
            let in_place = by_place.next();
            let field = match &argument.name {
                Some(name) => parameters.iter().find(|field| {
                    field.name.eq_ignore_ascii_case(&name.text)
                        && (field.section() == Section::Output) == argument.output
                }),
                None => in_place,
            };
            let Some(field) = field else {
                let Some(name) = &argument.name else {
                    problem!(callee.position, "{} takes fewer arguments", routine.name)
                };
                let hint = hlisim_hli::symbols::suggest(
                    &name.text,
                    parameters.iter().map(|field| field.name.as_str()),
                );
                problem!(
                    name.position,
                    "{} has no {} '{name}'{hint}",
                    routine.name,
                    if argument.output { "output" } else { "input" }
                );
            };
            if let Some(value) = &argument.value {
                given.push(&field.name);
                let passed = self.pass(callee, field, value);
                outcome = self.both(outcome, passed).map(drop);
            }
        }
        let is_needed = |field: &&Field<'_>| match field.section() {
            Section::InOut => {
                routine.kind != PouKind::Action
                    && !matches!(&callee.call.this, Node::Address(Address { base: Base::This, offset: 0, computed: None }) if callee.call.into_instance)
            }
            Section::Input => {
                !callee.call.into_instance
                    && field.source.is_some_and(|(variable, _)| variable.initial.is_none())
            }
            _ => false,
        };
        match parameters.iter().filter(is_needed).find(|field| !given.contains(&&field.name)) {
            Some(field) if outcome.is_ok() => {
                problem!(callee.position, "the call of {} lacks '{}'", routine.name, field.name)
            }
            _ => outcome,
        }
    }

    fn pass(&mut self, callee: &mut Callee<'a>, field: &Field<'a>, expression: &Expression) -> Checked<()> {
        let (slot, position, inputs) = (slot(field), expression.position, &mut callee.call.inputs);
        let is_constant = field.source.is_some_and(|(variable, _)| variable.constant);
        match (field.section(), &field.ty) {
            (_, Ty::Unknown) => return Err(Problem::silent()),
            (Section::Output, _) => {
                let target = self.item(expression)?;
                callee.call.outputs.push(self.assign_item(target, slot.followed().load(), position)?.node);
            }
            (Section::InOut, Ty::Open(count, element)) => {
                let array = self.place(expression)?;
                let bound = |index: usize| match &array.ty {
                    Ty::Array(dimensions, given) if dimensions.len() == *count && given == element => {
                        let (lower, length) = dimensions[index / 2];
                        Some(Node::Constant((lower + (index % 2 * (length - 1)) as i64).cast_unsigned()))
                    }
                    given => (*given == field.ty)
                        .then(|| Node::Load(array.at.clone().plus(8 + 4 * index), Width::I32)),
                };
                for index in 0..2 * count {
                    let Some(bound) = bound(index) else {
                        problem!(
                            position,
                            "{} is no {}",
                            self.type_name(&array.ty),
                            self.type_name(&field.ty)
                        )
                    };
                    inputs.push(Node::store(slot.at.clone().plus(8 + 4 * index), Width::I32, bound));
                }
                inputs.push(Node::store(slot.at, Width::Full, array.address()));
            }
            (Section::InOut, ty) => {
                let place = if is_constant {
                    self.addressable(expression, Some(ty), inputs)?
                } else {
                    self.place(expression)?
                };
                if let Some(reason) =
                    place.locked.filter(|reason| !is_constant && reason.starts_with("it is"))
                {
                    problem!(position, "a VAR_IN_OUT cannot take this: {reason}");
                }
                if let (Ty::Text { length: given, .. }, Ty::Text { length, .. }) = (&place.ty, ty)
                    && given < length
                    && !is_constant
                {
                    problem!(
                        position,
                        "{} is too short for a VAR_IN_OUT of {}",
                        self.type_name(&place.ty),
                        self.type_name(ty)
                    );
                }
                inputs.push(Node::store(slot.at, Width::Full, self.refer(place, ty, position)?));
            }
            (_, Ty::Reference(_)) => inputs.push(self.bind(slot, expression)?),
            (_, Ty::Record(id)) if self.records[*id].name == "AnyType" => {
                let place = self.addressable(expression, None, inputs)?;
                if place.ty == field.ty {
                    inputs.push(self.assign(slot, place.load(), position)?.node);
                    return Ok(());
                }
                inputs.push(Node::store(slot.at.clone(), Width::U32, Node::Constant(type_class(&place.ty))));
                inputs.push(Node::store(
                    slot.at.clone().plus(16),
                    Width::I32,
                    Node::number(self.measure(&place.ty, position)?.0),
                ));
                inputs.push(Node::store(slot.at.plus(8), Width::Full, place.address()));
            }
            _ => {
                let value = self.value(expression)?;
                inputs.push(self.assign(slot, value, position)?.node.discarded());
            }
        }
        Ok(())
    }

    /// The variable itself, or a copy of the value, which `steps` makes.
    fn addressable(
        &mut self,
        expression: &Expression,
        ty: Option<&Ty>,
        steps: &mut Vec<Node>,
    ) -> Checked<Place> {
        let (item, position) = (self.item(expression)?, expression.position);
        if let Some(place) = self.place_of(item.clone(), position).ok().filter(|place| place.bit.is_none()) {
            return Ok(place);
        }
        let value = self.value_of(item, position)?;
        let kept = self.temporary(ty.unwrap_or(&value.ty), position)?;
        steps.push(self.assign(kept.clone(), value, position)?.node);
        Ok(kept)
    }
}

fn type_class(ty: &Ty) -> u64 {
    match ty {
        Ty::Bool => 0,
        Ty::Int(integer) | Ty::Range(integer, ..) | Ty::Enum(integer, _) => integer.class,
        Ty::Real(size) => 13 + *size as u64 / 4,
        Ty::Text { width, .. } => 15 + *width as u64,
        Ty::Pointer(_) => 22,
        Ty::Array(..) => 26,
        _ => 28,
    }
}
