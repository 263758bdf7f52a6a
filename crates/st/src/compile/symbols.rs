//! The PLC's variables as symbols, for scenarios, `get`, ADS and the panel.

use std::collections::HashMap;
use std::sync::Arc;

use super::Compiler;
use super::layout::{Field, Origin};
use super::types::Ty;
use crate::syntax::Section;
use hlisim_hli::symbols::{Constant, InstanceSymbols, Member, Type, TypeKind};

#[derive(Default)]
struct Described {
    by_name: HashMap<String, Arc<Type>>,
    /// What pointers lead to, and is still to be described.
    waiting: Vec<Ty>,
}

impl<'a> Compiler<'a> {
    pub(super) fn symbols(&mut self) -> InstanceSymbols {
        let (mut extra, mut known, mut lists) =
            (InstanceSymbols::default(), Described::default(), Vec::<(String, Vec<Member>)>::new());
        let mut statics: Vec<_> = (0..self.statics.len())
            .filter(|index| !self.failed.contains(&self.job_ids[&(2, *index)]))
            .collect();
        statics.sort_by_key(|&index| self.statics[index].rank);
        for index in statics {
            let (field, is_own) =
                (self.statics[index].field.clone(), !self.is_library(self.statics[index].rank.1));
            let Some(member) = self.describe_field(&field, &mut known).filter(|_| is_own) else { continue };
            match field.source.map(|(_, scope)| scope.list) {
                None => extra.plc.push(member),
                Some(None) => {}
                Some(Some(list)) => {
                    match lists.iter_mut().find(|entry| entry.0.eq_ignore_ascii_case(&list.name.text)) {
                        Some(entry) => entry.1.push(member),
                        None => lists.push((list.name.text.clone(), vec![member])),
                    }
                }
            }
        }
        // A list's variables lie anywhere in the region, so its struct spans all of it.
        for (mut name, members) in lists {
            name += if extra.plc.iter().any(|taken| taken.name.eq_ignore_ascii_case(&name)) {
                "_GVL"
            } else {
                ""
            };
            extra.plc.push(Member::new(
                &name,
                0,
                Type::structure(&format!("{name} (list)"), self.static_memory.size, members),
            ));
        }
        while let Some(target) = known.waiting.pop() {
            extra.targets.extend(self.describe(&target, &mut known));
        }
        for id in (0..self.enums.len())
            .filter(|&id| {
                self.enums[id]
                    .values
                    .first()
                    .is_some_and(|first| first.0.position >= self.project.library_end)
            })
            .collect::<Vec<_>>()
        {
            let Some(ty) = self.describe(&Ty::Enum(self.enums[id].base, id), &mut known) else { continue };
            let constant = |(name, value): &(&crate::syntax::Name, i64)| Constant {
                name: format!("{}.{name}", ty.name),
                ty: ty.clone(),
                value: (*value).into(),
            };
            extra.constants.extend(self.enums[id].values.iter().map(constant));
        }
        extra
    }

    fn describe_field(&mut self, field: &Field<'a>, known: &mut Described) -> Option<Member> {
        let ty = match field.section() {
            _ if field.bit.is_some() || matches!(field.ty, Ty::Open(..)) => return None,
            Section::Instance => return None,
            Section::InOut => Ty::Reference(field.ty.clone().into()),
            _ => field.ty.clone(),
        };
        Some(Member::new(&field.name, field.offset, self.describe(&ty, known)?))
    }

    fn describe(&mut self, ty: &Ty, known: &mut Described) -> Option<Arc<Type>> {
        let name = self.type_name(ty);
        if let Some(found) = known.by_name.get(&name) {
            return Some(found.clone());
        }
        let size = self.measure(ty, 0).ok()?.0;
        let kind = match ty {
            Ty::Void | Ty::Unknown | Ty::Open(..) => return None,
            Ty::Bool => TypeKind::Bool,
            Ty::Int(integer) if integer.is_signed() => TypeKind::Signed,
            Ty::Int(_) | Ty::Interface(_) => TypeKind::Unsigned,
            Ty::Range(base, ..) => TypeKind::Alias(self.describe(&Ty::Int(base), known)?),
            Ty::Enum(base, id) => {
                let values =
                    self.enums[*id].values.iter().map(|(name, value)| (name.text.clone(), *value)).collect();
                TypeKind::Enum { base: self.describe(&Ty::Int(base), known)?, values }
            }
            Ty::Real(_) => TypeKind::Real,
            Ty::Text { width: 1, .. } => TypeKind::String,
            Ty::Text { .. } => TypeKind::WideString,
            Ty::Array(dimensions, element) => {
                TypeKind::Array { dimensions: dimensions.to_vec(), element: self.describe(element, known)? }
            }
            Ty::Pointer(target) | Ty::Reference(target) => {
                known.waiting.push(Ty::clone(target));
                TypeKind::Pointer(self.type_name(target))
            }
            Ty::Record(id) => match &self.records[*id].origin {
                Origin::Vendor(ty) => return Some(ty.clone()),
                _ => TypeKind::Struct(
                    self.layout(*id)
                        .ok()?
                        .fields
                        .iter()
                        .filter_map(|field| self.describe_field(field, known))
                        .collect(),
                ),
            },
        };
        Some(known.by_name.entry(name.clone()).or_insert(Type::new(&name, size, kind)).clone())
    }
}
