//! What a name stands for, and what follows a dot.

use super::expression::{Place, Value};
use super::layout::{Field, Origin};
use super::types::Ty;
use super::{Compiler, Scope};
use crate::runtime::code::{Address, Base, Node, Width};
use crate::syntax::{
    Checked, Declaration, GlobalList, Literal, Name, Pou, PouKind, Problem, Section, TypeSpec, Variable,
    problem,
};
use hlisim_hli::symbols::{self, CONSTANT_LIST, VARIABLE_LIST, suggest};

/// How the text of a problem starts if it is about a missing symbol.
pub const MISSING: &str = "there is no symbol ";

/// The instance whose method, property or body is meant.
#[derive(Clone)]
pub struct Receiver {
    pub record: usize,
    pub this: Node,
    /// Whether the instance cannot be of a derived type.
    pub exact: bool,
}

#[derive(Clone)]
pub enum Item<'a> {
    Value(Value),
    Place(Place),
    /// A global, a `VAR_STAT` or a constant. It gets a place only if it needs one.
    Static(Scope<'a>, &'a Variable),
    Type(Ty),
    List(&'a GlobalList),
    /// A library's name, or the leading dot.
    Namespace,
    Function(&'a Pou),
    /// A method or an action.
    Method(Receiver, Name),
    Property(Receiver, Name),
}

impl<'a> Compiler<'a> {
    pub(super) fn missing(&self, name: &Name) -> Problem {
        let pous = self
            .scope
            .routine
            .into_iter()
            .chain(self.scope.owner.and_then(|owner| self.records[owner].pou()));
        let near =
            pous.flat_map(|pou| &pou.variables).chain(self.globals.values().flatten().map(|entry| entry.1));
        let hint = if self.problems.len() < 50 {
            suggest(&name.text, near.map(|variable| variable.name.text.as_str()))
        } else {
            String::new()
        };
        Problem { position: name.position, text: format!("{MISSING}{name}{hint}") }
    }

    pub(super) fn declared(&self, key: &str) -> Checked<Option<&'a Declaration>> {
        match self.declarations.get(key) {
            Some(Declaration::Broken(_, problem)) => Err(problem.clone()),
            found => Ok(found.copied()),
        }
    }

    pub(super) fn lookup(&mut self, name: &Name) -> Checked<Item<'a>> {
        self.find(name)?.ok_or_else(|| self.missing(name))
    }

    pub(super) fn find(&mut self, name: &Name) -> Checked<Option<Item<'a>>> {
        let scope = self.scope;
        if let Some(variable) = scope.routine.and_then(|routine| variable_in(&routine.variables, name)) {
            return self.own_variable(scope, variable, name).map(Some);
        }
        if let Some(owner) = scope.owner.filter(|&owner| self.records[owner].pou().is_some()) {
            let this = Node::Address(Address::new(Base::This, 0));
            let lineage = self.lineage(owner, false)?;
            if let ("THIS", [record, ..]) | ("SUPER", [_, record, ..]) = (name.key.as_str(), &lineage[..]) {
                return Ok(Some(Item::Value(Value::new(Ty::Record(*record).pointer(), this))));
            }
            for &record in &lineage {
                if let Some(variable) =
                    self.records[record].pou().and_then(|pou| variable_in(&pou.variables, name))
                {
                    return self
                        .own_variable(Scope { owner: Some(record), ..Scope::default() }, variable, name)
                        .map(Some);
                }
            }
            let exact = !self.records[owner].is_block();
            if let Some(part) = self.part(Receiver { record: owner, this, exact }, name)? {
                return Ok(Some(part));
            }
        }
        let pous = scope.routine.into_iter().chain(scope.owner.and_then(|owner| self.records[owner].pou()));
        if let Some(value) = self.implicit_value(pous.flat_map(|pou| &pou.variables), name)? {
            return Ok(Some(value));
        }
        match scope.list.and_then(|list| variable_in(&list.variables, name)) {
            Some(variable) => Ok(Some(Item::Static(scope, variable))),
            None => self.find_global(name),
        }
    }

    /// A variable of the running routine, or of the instance that it runs on.
    fn own_variable(&mut self, scope: Scope<'a>, variable: &'a Variable, name: &Name) -> Checked<Item<'a>> {
        if variable.is_static() {
            return Ok(Item::Static(scope, variable));
        }
        let in_instance =
            scope.routine.is_none_or(|routine| matches!(routine.kind, PouKind::Block | PouKind::Program));
        let (layout, base) = match scope.owner {
            Some(owner)
                if variable.section == Section::Instance
                    || (in_instance && variable.section != Section::Temporary) =>
            {
                (self.layout(owner)?, Base::This)
            }
            _ if scope.routine.is_some() => (self.frame_layout(scope)?, Base::Frame),
            _ => problem!(name.position, "{name} is a VAR_TEMP, which only the body can use"),
        };
        let Some(field) = layout.field_of(variable) else {
            problem!(name.position, "{name} cannot be declared in this kind of VAR block here")
        };
        let mut place = Self::field_place(field, Address::new(base, 0));
        place.locked =
            (variable.constant && variable.section == Section::InOut).then_some("it is a constant");
        Ok(Item::Place(place))
    }

    pub(super) fn field_place(field: &Field<'_>, record: Address) -> Place {
        let at = record.plus(field.offset);
        match field.section() {
            Section::InOut if !matches!(field.ty, Ty::Open(..)) => Place {
                exact: false,
                ..Place::new(field.ty.clone(), Address::behind(Node::Load(at, Width::Full)))
            },
            _ => Place { bit: field.bit, ..Place::new(field.ty.clone(), at) },
        }
    }

    /// A value of an enumeration that one of these variables declares for itself.
    fn implicit_value(
        &mut self,
        variables: impl Iterator<Item = &'a Variable>,
        name: &Name,
    ) -> Checked<Option<Item<'a>>> {
        let mut enumerations = variables.filter_map(|variable| match &variable.spec {
            TypeSpec::Enumeration(enumeration) => Some(enumeration),
            _ => None,
        });
        let Some(found) =
            enumerations.find(|enumeration| enumeration.values.iter().any(|value| value.0.key == name.key))
        else {
            return Ok(None);
        };
        let ty = self.enumeration(found, None)?;
        self.member(Item::Type(ty), name).map(Some)
    }

    fn find_global(&mut self, name: &Name) -> Checked<Option<Item<'a>>> {
        let visible = self
            .globals
            .get(&name.key)
            .into_iter()
            .flatten()
            .filter(|(list, _)| !list.pragmas.has("qualified_only"));
        let mut visible: Vec<_> = visible.copied().collect();
        let has_own = visible.iter().any(|(list, _)| !self.is_library(list.name.position));
        visible.retain(|(list, _)| !has_own || !self.is_library(list.name.position));
        match visible[..] {
            [(list, variable)] => {
                return Ok(Some(Item::Static(Scope { list: Some(list), ..Scope::default() }, variable)));
            }
            [(first, _), (second, _), ..] => problem!(
                name.position,
                "{name} is ambiguous: write {}.{name} or {}.{name}",
                first.name,
                second.name
            ),
            [] => {}
        }
        if let Some(item) = self.find_declared(name)? {
            return Ok(Some(item));
        }
        let holders = self.enum_values.get(&name.key).cloned().unwrap_or_default();
        let (qualified, open): (Vec<_>, Vec<_>) =
            holders.into_iter().partition(|declaration| declaration.pragmas.has("qualified_only"));
        let being_read = |declaration: &&&crate::syntax::TypeDeclaration| {
            let TypeSpec::Enumeration(enumeration) = &declaration.spec else { return false };
            let end = enumeration.values.last().map_or(0, |(last, value)| {
                value.as_ref().map_or(last.position, |value| value.position + 200)
            });
            (declaration.name.position..=end).contains(&name.position)
        };
        match (qualified.iter().chain(&open).find(being_read), &open[..]) {
            (Some(declaration), _) | (None, [declaration]) => {
                let ty = self.named_type(&declaration.name)?;
                return self.member(Item::Type(ty), name).map(Some);
            }
            (None, [first, second, ..]) => problem!(
                name.position,
                "{name} is ambiguous: write {}.{name} or {}.{name}",
                first.name,
                second.name
            ),
            (None, []) => {}
        }
        if let Some(item) = self.find_vendor(name)? {
            return Ok(Some(item));
        }
        let list = self.globals.get(&name.key).and_then(|found| found.first()).map(|(list, _)| &list.name);
        match list.or(qualified.first().map(|declaration| &declaration.name)) {
            Some(holder) if !super::builtins::is_builtin(name) => {
                problem!(name.position, "{holder} is 'qualified_only': write {holder}.{name}")
            }
            _ => Ok(None),
        }
    }

    fn find_declared(&mut self, name: &Name) -> Checked<Option<Item<'a>>> {
        Ok(match self.declared(&name.key)? {
            Some(Declaration::Globals(list)) => Some(Item::List(list)),
            Some(Declaration::Pou(pou)) if pou.kind == PouKind::Function => Some(Item::Function(pou)),
            Some(Declaration::Pou(pou)) if pou.kind == PouKind::Program => {
                Some(Item::Place(self.program_place(pou)?))
            }
            Some(_) => Some(Item::Type(self.named_type(name)?)),
            None => None,
        })
    }

    fn find_vendor(&mut self, name: &Name) -> Checked<Option<Item<'a>>> {
        if let Some(member) = symbols::library_globals().member(&name.text) {
            let place = Place::new(self.vendor_type(&member.ty), Address::new(Base::Globals, member.offset));
            return Ok(Some(Item::Place(Place { locked: Some("the CNC's library sets it"), ..place })));
        }
        if let Some(constant) =
            symbols::vendor_constants().iter().find(|constant| constant.name.eq_ignore_ascii_case(&name.key))
        {
            let literal = match &constant.value {
                symbols::Value::Bool(value) => Literal::Bool(*value),
                symbols::Value::Int(value) => Literal::Int(*value),
                symbols::Value::Real(value) => Literal::Real(*value),
                symbols::Value::Text(text) => Literal::Text { text: text.clone(), wide: false },
            };
            let node = self.literal(&literal, name.position)?.node;
            return Ok(Some(Item::Value(Value::new(self.vendor_type(&constant.ty), node))));
        }
        let is_namespace = ["", "TCUNIT", "__SYSTEM", VARIABLE_LIST, CONSTANT_LIST]
            .iter()
            .any(|known| known.eq_ignore_ascii_case(&name.key));
        if is_namespace || name.key.starts_with("TC2_") || name.key.starts_with("TC3_") {
            return Ok(Some(Item::Namespace));
        }
        Ok(self.find_type(name)?.map(Item::Type))
    }

    /// `unknown.name`, where the first may be the namespace of a library that has stand-ins.
    pub(super) fn in_unknown_namespace(&mut self, unknown: &Name, name: &Name) -> Checked<Item<'a>> {
        self.find_declared(name)?.ok_or_else(|| self.missing(unknown))
    }

    /// The method, action or accessor that a record declares or inherits, with its scope.
    pub(super) fn find_part(
        &mut self,
        record: usize,
        key: &str,
        kinds: &[PouKind],
    ) -> Checked<Option<Scope<'a>>> {
        let lineage = self.lineage(record, true)?;
        let (interfaces, blocks): (Vec<_>, Vec<_>) = lineage
            .into_iter()
            .partition(|&id| self.records[id].pou().is_some_and(|pou| pou.kind == PouKind::Interface));
        Ok(blocks.into_iter().chain(interfaces).find_map(|id| {
            let part = self.records[id]
                .pou()?
                .parts
                .iter()
                .find(|part| part.name.key == key && kinds.contains(&part.kind))?;
            Some(Scope { owner: Some(id), routine: Some(part), list: None })
        }))
    }

    fn part(&mut self, receiver: Receiver, name: &Name) -> Checked<Option<Item<'a>>> {
        Ok(if self.find_part(receiver.record, &name.key, &[PouKind::Method, PouKind::Action])?.is_some() {
            Some(Item::Method(receiver, name.clone()))
        } else {
            self.find_part(receiver.record, &name.key, &[PouKind::Getter, PouKind::Setter])?
                .map(|_| Item::Property(receiver, name.clone()))
        })
    }

    fn constant_of(&mut self, record: usize, name: &Name) -> Checked<Option<Item<'a>>> {
        Ok(self.lineage(record, false)?.into_iter().find_map(|id| {
            let variable = variable_in(&self.records[id].pou()?.variables, name)
                .filter(|variable| variable.is_static())?;
            Some(Item::Static(Scope { owner: Some(id), ..Scope::default() }, variable))
        }))
    }

    pub(super) fn member(&mut self, item: Item<'a>, name: &Name) -> Checked<Item<'a>> {
        let lacks = |holder: &str, names: Vec<&str>| Problem {
            position: name.position,
            text: format!("{holder} has no member '{name}'{}", suggest(&name.text, names)),
        };
        match item {
            Item::Namespace => self.find_global(name)?.ok_or_else(|| self.missing(name)),
            Item::List(list) => {
                let found = self
                    .globals
                    .get(&name.key)
                    .into_iter()
                    .flatten()
                    .find(|(holder, _)| holder.name.key == list.name.key);
                let found = found.map(|&(list, variable)| {
                    Item::Static(Scope { list: Some(list), ..Scope::default() }, variable)
                });
                found.ok_or_else(|| {
                    lacks(
                        &list.name.text,
                        list.variables.iter().map(|variable| variable.name.text.as_str()).collect(),
                    )
                })
            }
            Item::Type(Ty::Enum(base, id)) => {
                let known = &self.enums[id];
                let found = known.values.iter().find(|value| value.0.key == name.key);
                let found = found.map(|value| {
                    Item::Value(Value::new(Ty::Enum(base, id), Node::Constant(value.1.cast_unsigned())))
                });
                found.ok_or_else(|| {
                    lacks(&known.name, known.values.iter().map(|value| value.0.text.as_str()).collect())
                })
            }
            Item::Type(Ty::Record(id)) => {
                self.constant_of(id, name)?.ok_or_else(|| lacks("a type without an instance", Vec::new()))
            }
            item => {
                let outer_use = if let Item::Place(place) = &item { place.member_use } else { None };
                let (receiver, locked) = self.receiver(item, name.position)?;
                let record = receiver.record;
                if let Some(found) = self
                    .constant_of(record, name)?
                    .map_or_else(|| self.part(receiver.clone(), name), |found| Ok(Some(found)))?
                {
                    return Ok(found);
                }
                let layout = self.layout(record)?;
                let Some(field) = layout.field(&name.text) else {
                    let parts = self.records[record]
                        .pou()
                        .into_iter()
                        .flat_map(|pou| &pou.parts)
                        .map(|part| part.name.text.as_str());
                    return Err(lacks(
                        &self.records[record].name,
                        layout.fields.iter().map(|field| field.name.as_str()).chain(parts).collect(),
                    ));
                };
                let is_inside = self.scope.owner.map_or(Ok(false), |owner| self.derives(owner, record))?;
                let is_open = is_inside
                    || matches!(field.section(), Section::Input | Section::Member)
                    || matches!(self.records[record].origin, Origin::Vendor(_));
                let locked = if is_open { locked } else { Some("only inputs can be written from outside") };
                let member_use = self.note_member_use(outer_use, record, &field.name, name.position);
                let place = Self::field_place(field, Address::behind(receiver.this));
                Ok(Item::Place(Place { locked, member_use, ..place }))
            }
        }
    }
}

fn variable_in<'a>(variables: &'a [Variable], name: &Name) -> Option<&'a Variable> {
    variables.iter().find(|variable| variable.name.key == name.key && variable.section != Section::External)
}
