//! Start values. Memory begins zeroed, so only what differs from that gets code.

use super::expression::{Place, Value};
use super::layout::{Field, Origin};
use super::names::Item;
use super::types::{LINT, Ty};
use super::{Compiler, Job, Scope};
use crate::runtime::CLASS_TAG;
use crate::runtime::code::{Address, Base, Block, Call, Node, Operation, Step, Target, Width};
use crate::syntax::{
    Argument, Checked, Declaration, Expression, Form, Initial, Literal, Name, Position, PouKind, Problem,
    Section, TypeSpec, Variable, problem,
};

/// How many elements of an array may have start values of their own.
const LISTED_LIMIT: usize = 200_000;

pub fn emit(block: &mut Block, position: Position, node: Node) {
    block.push((position, Step::Evaluate(node.discarded())));
}

/// The type behind any arrays, and how many of it there are.
pub fn leaves(ty: &Ty) -> (&Ty, usize) {
    let Ty::Array(dimensions, element) = ty else { return (ty, 1) };
    let (leaf, count) = leaves(element);
    (leaf, dimensions.iter().fold(count, |count, dimension| count.saturating_mul(dimension.1)))
}

impl<'a> Compiler<'a> {
    /// The start value that an alias or an enumeration declares, behind any arrays.
    fn declared_start(&self, mut spec: &'a TypeSpec) -> Option<(&'a Initial, &'a TypeSpec)> {
        for _ in 0..100 {
            spec = match spec {
                TypeSpec::Array(_, element) => element,
                TypeSpec::Named(name) => match self.declarations.get(&name.key)? {
                    Declaration::Type(declaration) => match &declaration.initial {
                        Some(initial) => return Some((initial, spec)),
                        None => &declaration.spec,
                    },
                    _ => return None,
                },
                _ => return None,
            };
        }
        None
    }

    /// What a subrange or an enumeration starts at, if not at 0.
    fn first_value(&self, ty: &Ty) -> Option<i64> {
        match ty {
            Ty::Range(_, lower, _) => Some(*lower).filter(|lower| *lower != 0),
            Ty::Enum(_, id) => Some(&self.enums[*id].values)
                .filter(|values| values.iter().all(|value| value.1 != 0))?
                .first()
                .map(|value| value.1),
            _ => None,
        }
    }

    pub(super) fn needs_start(&mut self, variable: &'a Variable, ty: &Ty) -> Checked<bool> {
        let leaf = leaves(ty).0;
        let is_special = variable.initial.is_some()
            || self.declared_start(&variable.spec).is_some()
            || self.first_value(leaf).is_some();
        Ok(is_special || matches!(leaf, Ty::Record(id) if self.layout(*id)?.needs_start))
    }

    /// Code for a variable's start value. A problem is noted.
    pub(super) fn start_field(&mut self, field: &Field<'a>, base: Base, block: &mut Block) {
        let Some((variable, scope)) = field.source.filter(|_| field.section() != Section::InOut) else {
            return;
        };
        let place =
            Place { bit: field.bit, ..Place::new(field.ty.clone(), Address::new(base, field.offset)) };
        let outcome = self.within(scope, |this| this.start_variable(variable, place, block));
        self.problems.extend(outcome.err());
    }

    /// In TwinCAT's order: members, `FB_init`, the declaration's values, `call_after_init`.
    fn start_variable(&mut self, variable: &'a Variable, place: Place, block: &mut Block) -> Checked<()> {
        let ((leaf, count), position) = (leaves(&place.ty), variable.name.position);
        if let Some(value) = self.first_value(leaf) {
            let width = leaf.width().unwrap_or(Width::Full);
            self.for_each(&place, leaf, position, block, |_, each, block| {
                emit(block, position, Node::store(each.at, width, Node::Constant(value.cast_unsigned())));
                Ok(())
            })?;
        }
        if let &Ty::Record(id) = leaf {
            match &variable.arguments[..] {
                [] | [_] => self.for_each(&place, leaf, position, block, |this, each, block| {
                    this.construct(
                        id,
                        each.at,
                        variable.arguments.first().map_or(&[], Vec::as_slice),
                        position,
                        block,
                    )
                })?,
                lists if lists.len() != count => problem!(
                    position,
                    "{} has {count} instances, and {} lists of arguments",
                    variable.name,
                    lists.len()
                ),
                lists => {
                    let size = self.measure(leaf, position)?.0;
                    lists.iter().enumerate().try_for_each(|(index, list)| {
                        self.construct(id, place.at.clone().plus(index * size), list, position, block)
                    })?;
                }
            }
        }
        if let Some((initial, spec)) = self.declared_start(&variable.spec) {
            let ty = self.resolve(spec)?;
            self.for_each(&place, &ty, position, block, |this, each, block| {
                this.apply(initial, each, position, block)
            })?;
        }
        variable
            .initial
            .iter()
            .try_for_each(|initial| self.apply(initial, place.clone(), position, block))?;
        let &Ty::Record(id) = leaf else { return Ok(()) };
        for record in self.lineage(id, false)?.into_iter().rev() {
            for part in self.records[record]
                .pou()
                .into_iter()
                .flat_map(|pou| &pou.parts)
                .filter(|part| part.pragmas.has("call_after_init"))
            {
                self.for_each(&place, leaf, position, block, |this, each, block| {
                    let callee = this.direct(
                        Scope { owner: Some(record), routine: Some(part), list: None },
                        each.address(),
                        position,
                    )?;
                    this.finish(callee).map(|call| emit(block, position, call.node))
                })?;
            }
        }
        Ok(())
    }

    /// Runs the code that `each` makes on every `part` that `whole` consists of.
    fn for_each(
        &mut self,
        whole: &Place,
        part: &Ty,
        position: Position,
        block: &mut Block,
        each: impl FnOnce(&mut Self, Place, &mut Block) -> Checked<()>,
    ) -> Checked<()> {
        if whole.ty == *part {
            return each(self, whole.clone(), block);
        }
        let (total, stride, mut body) =
            (self.measure(&whole.ty, position)?.0, self.measure(part, position)?.0, Block::new());
        let counter = self.temporary(&Ty::Int(LINT), position)?.at;
        let offset = || Node::Load(counter.clone(), Width::Full);
        each(self, Place::new(part.clone(), whole.at.clone().indexed(offset())), &mut body)?;
        if !body.is_empty() {
            emit(block, position, Node::store(counter.clone(), Width::Full, Node::Constant(0)));
            let after = Node::store(
                counter.clone(),
                Width::Full,
                Node::binary(Operation::Add, offset(), Node::number(stride)),
            );
            block.push((
                position,
                Step::Loop {
                    before: Node::binary(Operation::Compare(1), offset(), Node::number(total)),
                    body,
                    after,
                },
            ));
        }
        Ok(())
    }

    pub(super) fn start_members(&mut self, id: usize, at: Address) -> Node {
        let target = Target::Routine(self.job(Job::Members(id)));
        Node::Call(Box::new(Call {
            target,
            this: Node::Address(at),
            into_instance: true,
            inputs: Vec::new(),
            outputs: Vec::new(),
            site: 0,
        }))
    }

    fn construct(
        &mut self,
        id: usize,
        at: Address,
        arguments: &[Argument],
        position: Position,
        block: &mut Block,
    ) -> Checked<()> {
        if self.records[id].is_block() {
            if self.records[id].pou().is_some_and(|pou| pou.is("ABSTRACT")) {
                problem!(position, "{} is abstract, and can have no instance", self.records[id].name);
            }
            self.instantiated.insert(id);
            emit(
                block,
                position,
                Node::store(at.clone(), Width::Full, Node::Constant(CLASS_TAG + id as u64)),
            );
        }
        if self.layout(id)?.needs_start {
            emit(block, position, self.start_members(id, at.clone()));
        }
        let mut inits = Vec::new();
        for record in self.lineage(id, false)? {
            let part = self.records[record].pou().and_then(|pou| {
                pou.parts.iter().find(|part| part.name.key == "FB_INIT" && part.kind == PouKind::Method)
            });
            let scope = part.map(|part| Scope { owner: Some(record), routine: Some(part), list: None });
            inits.extend(
                scope.map(|scope| self.direct(scope, Node::Address(at.clone()), position)).transpose()?,
            );
        }
        if inits.is_empty() && !arguments.is_empty() {
            problem!(position, "{} has no FB_init that takes arguments", self.records[id].name);
        }
        // Each base's FB_init runs first, with the arguments whose names it knows.
        let names: Vec<String> = inits
            .first()
            .map(|init| init.parameters().into_iter().skip(2).map(|field| field.name).collect())
            .unwrap_or_default();
        let named = |(index, argument): (usize, &Argument)| {
            let by_place = || Name::new(names.get(index).map_or("(one too many)", String::as_str), position);
            Argument { name: argument.name.clone().or_else(|| Some(by_place())), ..argument.clone() }
        };
        for (index, mut init) in inits.into_iter().enumerate().rev() {
            let parameters = init.parameters();
            let knows = |argument: &Argument| {
                parameters.iter().any(|field| {
                    argument.name.as_ref().is_some_and(|name| name.text.eq_ignore_ascii_case(&field.name))
                })
            };
            let mut given: Vec<Argument> = arguments
                .iter()
                .enumerate()
                .map(named)
                .filter(|argument| index == 0 || knows(argument))
                .collect();
            // bInitRetains and bInCopyCode, as on a first start.
            for (field, value) in parameters.iter().zip([true, false]) {
                let value = Expression::new(position, Form::Literal(Literal::Bool(value)))?;
                given.push(Argument {
                    name: Some(Name::new(&field.name, position)),
                    output: false,
                    value: Some(value),
                });
            }
            self.pass_all(&mut init, &parameters, &given)?;
            emit(block, position, self.finish(init)?.node);
        }
        Ok(())
    }

    /// The body of the routine that starts a record's members.
    pub(super) fn members_routine(&mut self, id: usize) -> Checked<Block> {
        let (layout, mut block) = (self.layout(id)?, Block::new());
        layout.fields.iter().for_each(|field| self.start_field(field, Base::This, &mut block));
        let is_union =
            matches!(self.records[id].origin, Origin::Structure(_, structure) if structure.is_union);
        let given = |position: &Position| {
            layout
                .fields
                .iter()
                .flat_map(|field| field.source)
                .any(|(v, _)| v.name.position == *position && v.initial.is_some())
        };
        block.retain(|(position, _)| !is_union || given(position));
        Ok(block)
    }

    fn apply(
        &mut self,
        initial: &Initial,
        place: Place,
        position: Position,
        block: &mut Block,
    ) -> Checked<()> {
        match (initial, place.ty.clone()) {
            (_, Ty::Unknown) => {}
            (Initial::Value(source), Ty::Reference(_)) => emit(block, position, self.bind(place, source)?),
            (Initial::Value(source), _) => {
                let value = self.start_value(source, &place.ty)?;
                emit(block, position, self.assign(place, value, source.position)?.node);
            }
            (Initial::Members(members), Ty::Record(_)) => {
                for (name, initial) in members {
                    match (self.member(Item::Place(place.clone()), name)?, initial) {
                        (Item::Place(member), _) => {
                            self.apply(initial, Place { locked: None, ..member }, position, block)?
                        }
                        (property, Initial::Value(source)) => {
                            let value = self.value(source)?;
                            emit(block, position, self.assign_item(property, value, name.position)?.node);
                        }
                        _ => problem!(name.position, "{name} takes a single value"),
                    }
                }
            }
            (Initial::Array(entries), Ty::Array(dimensions, element)) => {
                self.apply_list(entries, &place, &dimensions, &element, position, block)?
            }
            (_, ty) => problem!(position, "this start value does not fit {}", self.type_name(&ty)),
        }
        Ok(())
    }

    /// A value of the enumeration that is being started needs no qualifier.
    fn start_value(&mut self, source: &Expression, ty: &Ty) -> Checked<Value> {
        if let (Form::Name(name), Ty::Enum(..)) = (&source.form, ty)
            && let Ok(Item::Value(value)) = self.member(Item::Type(ty.clone()), name)
        {
            return Ok(value);
        }
        self.value(source)
    }

    fn apply_list(
        &mut self,
        entries: &[(Option<Expression>, Option<Initial>)],
        place: &Place,
        dimensions: &[(i64, usize)],
        element: &Ty,
        position: Position,
        block: &mut Block,
    ) -> Checked<()> {
        // A list of lists fills the rows of an array with several dimensions.
        let has_rows = dimensions.len() > 1
            && !matches!(element, Ty::Array(..))
            && matches!(entries.first(), Some((_, Some(Initial::Array(_)))));
        let part = if has_rows {
            Ty::Array(dimensions[1..].into(), element.clone().into())
        } else {
            element.clone()
        };
        let (total, size, mut next) =
            (self.measure(&place.ty, position)?.0, self.measure(&part, position)?.0, 0);
        if entries.len() > LISTED_LIMIT {
            problem!(position, "the list passes the limit of {LISTED_LIMIT} start values");
        }
        for (count, initial) in entries {
            // `N(value)` reads like a call.
            let repeated = match initial {
                Some(Initial::Value(Expression { form: Form::Call(count, arguments), .. })) => {
                    match (self.item(count), &arguments[..]) {
                        (
                            Ok(Item::Static(..) | Item::Value(_)),
                            [Argument { name: None, value: Some(value), .. }],
                        ) => Some((&**count, Initial::Value(value.clone()))),
                        _ => None,
                    }
                }
                _ => None,
            };
            let (count, initial) = repeated
                .as_ref()
                .map_or((count.as_ref(), initial.as_ref()), |(count, initial)| (Some(*count), Some(initial)));
            let count = count.map_or(Ok(1), |count| self.bounded(count, 1, i32::MAX.into()))? as usize;
            if next + count * size > total {
                problem!(position, "there are more start values than elements");
            }
            let ty =
                if count == 1 { part.clone() } else { Ty::Array([(0, count)].into(), part.clone().into()) };
            if let Some(initial) = initial {
                let run = Place::new(ty, place.at.clone().plus(next));
                self.for_each(&run, &part, position, block, |this, each, block| {
                    this.apply(initial, each, position, block)
                })?;
            }
            next += count * size;
        }
        Ok(())
    }

    /// The value of a constant, if it is a number that the compiler can compute.
    pub(super) fn constant(&mut self, scope: Scope<'a>, variable: &'a Variable) -> Checked<Option<Value>> {
        let (Some(Initial::Value(source)), position) = (&variable.initial, variable.name.position) else {
            return Ok(None);
        };
        if let Some(known) = self.constants.get(&position) {
            return known.clone();
        }
        let text = format!("the value of {} depends on itself", variable.name);
        self.constants.insert(position, Err(Problem { position, text }));
        let value = self.within(scope, |this| {
            let ty = this.resolve(&variable.spec)?;
            let Some(width) = ty.width().filter(|_| !matches!(ty, Ty::Reference(_))) else { return Ok(None) };
            let value = this.deeper(position, |this| this.start_value(source, &ty))?;
            let node = this.coerce(value, &ty, source.position)?.wrap(width);
            Ok(node.constant().map(|_| Value::new(ty, node)))
        });
        self.constants.insert(position, value.clone());
        value
    }
}
