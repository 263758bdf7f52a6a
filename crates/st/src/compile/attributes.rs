//! The attributes that act before the first cycle: `instance-path` and `call_after_global_init_slot`.

use super::expression::Place;
use super::initial::{emit, leaves};
use super::layout::Field;
use super::types::Ty;
use super::{Compiler, Scope};
use crate::runtime::code::{Address, Base, Block, Node};
use crate::syntax::{Checked, Declaration, Literal, Position, Pou, PouKind, Problem, Section, problem};

const SLOT: &str = "call_after_global_init_slot";

/// Stands where TwinCAT names the device and the PLC project.
const PATH_ROOT: &str = "hlisim.PLC";

impl<'a> Compiler<'a> {
    pub(super) fn has_path(&mut self, ty: &Ty) -> Checked<bool> {
        Ok(matches!(leaves(ty).0, Ty::Record(id) if self.layout(*id)?.has_path))
    }

    /// Code that fills the `instance-path` strings within a global or a program.
    pub(super) fn instance_paths(
        &mut self,
        field: &Field<'a>,
        position: Position,
        block: &mut Block,
    ) -> Checked<()> {
        let list = field.source.and_then(|(_, scope)| scope.list).map(|list| format!(".{}", list.name));
        let path = format!("{PATH_ROOT}{}.{}", list.unwrap_or_default(), field.name);
        self.write_paths(&field.ty, field.offset, &path, position, block)
    }

    fn write_paths(
        &mut self,
        ty: &Ty,
        offset: usize,
        path: &str,
        position: Position,
        block: &mut Block,
    ) -> Checked<()> {
        if !self.has_path(ty)? {
            return Ok(());
        }
        self.spend(path.len(), position)?;
        if let Ty::Array(dimensions, element) = ty {
            let (total, size) = (self.measure(ty, position)?.0, self.measure(element, position)?.0);
            for start in (0..total).step_by(size.max(1)) {
                let mut stride = total;
                let index = |&(lower, length): &(i64, usize)| {
                    stride /= length;
                    (lower + (start / stride % length) as i64).to_string()
                };
                let path = format!("{path}[{}]", dimensions.iter().map(index).collect::<Vec<_>>().join(","));
                self.write_paths(element, offset + start, &path, position, block)?;
            }
        } else if let Ty::Record(id) = ty {
            let layout = self.layout(*id)?;
            for field in layout.fields.iter().filter(|field| field.section() != Section::InOut) {
                let offset = offset + field.offset;
                let Some((variable, _)) = field.source.filter(|source| source.0.is_path) else {
                    self.write_paths(&field.ty, offset, &format!("{path}.{}", field.name), position, block)?;
                    continue;
                };
                let text = self.literal(&Literal::Text { text: path.to_owned(), wide: false }, position)?;
                let place = Place::new(field.ty.clone(), Address::new(Base::Statics, offset));
                emit(block, position, self.assign(place, text, variable.name.position)?.node);
            }
        }
        Ok(())
    }

    /// The calls of the functions and programs that have a slot, in its order.
    pub(super) fn init_slots(&mut self) -> Vec<Node> {
        let mut calls = Vec::new();
        for declaration in &self.project.declarations {
            let Declaration::Pou(pou @ Pou { kind: PouKind::Function | PouKind::Program, .. }) = declaration
            else {
                continue;
            };
            match pou.pragmas.attribute(SLOT).map(|slot| self.slot_call(pou, slot)) {
                Some(Ok(call)) => calls.push(call),
                Some(Err(problem)) => self.problems.push(problem),
                None => {}
            }
        }
        calls.sort_by_key(|call| call.0);
        calls.into_iter().map(|call| call.1).collect()
    }

    fn slot_call(&mut self, pou: &'a Pou, slot: &str) -> Checked<(i64, Node)> {
        let position = pou.name.position;
        let Ok(slot) = slot.trim().parse() else { problem!(position, "{SLOT} needs a whole number") };
        if pou.kind == PouKind::Program {
            return Ok((slot, self.program_call(&pou.name)?));
        }
        if pou.has_result && self.resolve(&pou.variables[0].spec)?.width().is_none() {
            problem!(position, "a function with {SLOT} cannot return a string, an array or a struct");
        }
        let callee =
            self.direct(Scope { routine: Some(pou), ..Scope::default() }, Node::Constant(0), position)?;
        Ok((slot, self.finish(callee)?.node))
    }

    /// TwinCAT would call such a method on every instance.
    pub(super) fn refuse_slot_methods(&mut self) {
        let parts = self.records.iter().filter_map(|record| record.pou()).flat_map(|pou| &pou.parts);
        self.problems.extend(parts.filter(|part| part.pragmas.has(SLOT)).map(|part| Problem {
            position: part.name.position,
            text: format!("hlisim does not model {SLOT} on a method; use call_after_init"),
        }));
    }
}
