//! External variables (V.E): their types and their places in the memory shared with the PLC.

use std::sync::Arc;

use super::ConfigError;
use super::list::{List, Result};
use super::parameters::{Parameter, variables as p};
use hlisim_hli::symbols::{Kind, Member, Type, Value};
use hlisim_hli::types::*;

/// The most bytes of variables in one block of memory.
const MEMORY_LIMIT: usize = 1 << 20;
const DEPTH_LIMIT: usize = 16;

/// What programs may do with a variable, and when it happens.
#[derive(Clone, Copy, Debug)]
pub struct Rights {
    pub synchronous: bool,
    pub readable: bool,
    pub writable: bool,
}

/// A variable, or a member of a struct.
#[derive(Clone, Debug)]
pub struct Variable {
    pub member: Member,
    pub global: bool,
    pub rights: Rights,
    /// The members, if it is a struct or an array of structs.
    pub parts: Vec<Variable>,
    /// The bytes that `init` lines give it, each at an offset in its block of memory.
    pub initial: Vec<(usize, Vec<u8>)>,
    alignment: usize,
}

/// The keys that describe a variable, or a member: name, type, synchronisation, access, length, size.
type Keys = [&'static Parameter; 6];
const VARIABLE: Keys = [p::NAME, p::TYPE, p::SYNCHRONOUS, p::ACCESS, p::ELEMENTS, p::SIZE];
const MEMBER: Keys = [
    p::MEMBER_NAME,
    p::MEMBER_TYPE,
    p::MEMBER_SYNCHRONOUS,
    p::MEMBER_ACCESS,
    p::MEMBER_ELEMENTS,
    p::MEMBER_SIZE,
];

/// Reads a channel's list. `globals` holds the global variables of the channels before it.
pub(super) fn read(list: &List, globals: &mut Vec<Variable>) -> Result<Vec<Variable>> {
    let all = Rights { synchronous: true, readable: true, writable: true };
    let continues = list.flag(p::CONTINUE_AFTER_PLACED)?;
    let mut next = [0, globals.iter().map(Variable::end).max().unwrap_or(0)];
    let mut variables: Vec<Variable> = Vec::new();
    let mut budget = 100_000;
    for index in (0..list.get(p::COUNT)? as usize).filter(|&index| list.has(p::NAME, &[index])) {
        let mut variable = describe(list, VARIABLE, &[index], all, 0, &mut budget)?;
        let name = &variable.member.name;
        if variables.iter().any(|other| other.member.name.eq_ignore_ascii_case(name)) {
            return Err(list.fault(p::NAME, &[index], &format!("gives the name {name} a second time")));
        }
        variable.global = list.at(p::GLOBAL, &[index])? != 0.0;
        if let Some(known) = globals.iter().find(|known| variable.global && known.member.name == *name) {
            if known.member.ty.name != variable.member.ty.name
                || known.member.ty.size != variable.member.ty.size
            {
                return Err(list.fault(
                    p::TYPE,
                    &[index],
                    "differs from the global variable of this name in another channel",
                ));
            }
            variable.member.offset = known.member.offset;
            variables.push(variable);
            continue;
        }
        let next = &mut next[usize::from(variable.global)];
        let placed = [list.at(p::OFFSET, &[index])?, list.at(p::SLOT, &[index])? * 24.0]
            .into_iter()
            .find(|&at| at >= 0.0);
        variable.member.offset = placed.map_or(next.next_multiple_of(variable.alignment), |at| at as usize);
        if placed.is_none() || continues {
            *next = variable.end().max(*next);
        }
        if variable.end() > MEMORY_LIMIT {
            return Err(list.fault(
                p::NAME,
                &[index],
                &format!("ends beyond the limit of {MEMORY_LIMIT} bytes"),
            ));
        }
        globals.extend(variable.global.then(|| variable.clone()));
        variables.push(variable);
    }
    for (line, origin) in &list.initialisers {
        initialise(&mut variables, line).map_err(|cause| ConfigError(format!("{origin}: init: {cause}")))?;
    }
    Ok(variables)
}

fn describe(
    list: &List,
    keys: Keys,
    at: &[usize],
    inherited: Rights,
    depth: usize,
    budget: &mut usize,
) -> Result<Variable> {
    let [name, kind, synchronous, access, elements, size] = keys;
    if depth > DEPTH_LIMIT || *budget == 0 {
        return Err(list.fault(
            kind,
            at,
            &format!("nests structs deeper than {DEPTH_LIMIT}, or into more than 100000 members"),
        ));
    }
    *budget -= 1;
    let mut rights = inherited;
    if list.has(synchronous, at) {
        rights.synchronous = list.at(synchronous, at)? != 0.0;
    }
    if let access @ 0..3 = list.at(access, at)? as u8 {
        (rights.readable, rights.writable) = (access != 2, access != 1);
    }
    let mut parts: Vec<Variable> = Vec::new();
    let type_name = list.text(kind, at);
    let ty = match type_name.to_ascii_uppercase().as_str() {
        "BOOLEAN" => BOOL(),
        "SGN08" => SINT(),
        "UNS08" => USINT(),
        "SGN16" => INT(),
        "UNS16" => UINT(),
        "SGN32" => DINT(),
        "UNS32" => UDINT(),
        "REAL64" => LREAL(),
        "STRING" => STRING(if list.flag(p::LONG_STRINGS)? { 127 } else { 20 }),
        "VSTRING" => STRING((list.at(size, at)? as usize).checked_sub(1).unwrap_or(127)),
        _ => {
            let declared =
                list.indices(p::STRUCT_NAME).into_iter().find(|s| list.text(p::STRUCT_NAME, s) == type_name);
            let declared = declared.ok_or_else(|| {
                list.fault(kind, at, &format!("is '{type_name}', but takes {}", p::TYPE.about))
            })?;
            for member in list.indices(p::MEMBER_NAME).into_iter().filter(|member| member[0] == declared[0]) {
                let mut part = describe(list, MEMBER, &member, rights, depth + 1, budget)?;
                part.member.offset = parts.last().map_or(0, Variable::end).next_multiple_of(part.alignment);
                parts.push(part);
            }
            let size = parts.last().map_or(0, Variable::end).next_multiple_of(widest(&parts));
            Type::structure(&type_name, size, parts.iter().map(|part| part.member.clone()).collect())
        }
    };
    let alignment = if matches!(ty.kind, Kind::Struct(_) | Kind::String) { widest(&parts) } else { ty.size };
    let ty = match list.at(elements, at)? as usize {
        0 => ty,
        count => Type::array(&[(0, count)], ty),
    };
    if ty.size > MEMORY_LIMIT {
        return Err(list.fault(name, at, &format!("is larger than the limit of {MEMORY_LIMIT} bytes")));
    }
    let member = Member::new(&list.text(name, at), 0, ty);
    Ok(Variable { member, global: false, rights, parts, initial: Vec::new(), alignment })
}

fn widest(parts: &[Variable]) -> usize {
    parts.iter().map(|part| part.alignment).max().unwrap_or(1)
}

/// A place inside a variable, reached by member names and indices.
#[derive(Clone)]
pub struct Part<'a> {
    pub variable: &'a Variable,
    pub ty: &'a Arc<Type>,
    /// From the start of the variable's block of memory.
    pub offset: usize,
}

impl Variable {
    pub fn end(&self) -> usize {
        self.member.offset + self.member.ty.size
    }

    pub fn whole(&self) -> Part<'_> {
        Part { variable: self, ty: &self.member.ty, offset: self.member.offset }
    }
}

impl Part<'_> {
    pub fn member(&self, name: &str) -> Option<Self> {
        self.ty.member(name)?;
        let part =
            self.variable.parts.iter().find(|part| part.member.name.eq_ignore_ascii_case(name))?.whole();
        Some(Self { offset: self.offset + part.offset, ..part })
    }

    pub fn element(&self, index: usize) -> Option<Self> {
        let Kind::Array { dimensions, element } = &self.ty.kind else { return None };
        (index < dimensions[0].1).then(|| Self {
            ty: element,
            offset: self.offset + index * element.size,
            ..*self
        })
    }
}

/// Applies `V.E.name[1].part = 5`, where the value is a number, TRUE, FALSE or a string.
fn initialise(variables: &mut [Variable], line: &str) -> std::result::Result<(), String> {
    let (path, value) = line.split_once('=').ok_or("it takes V.E.name = value")?;
    let unknown = || format!("there is no variable {}", path.trim());
    let mut steps = path.trim().split(['.', '[', ']']).filter(|step| !step.is_empty()).skip(2);
    let name = steps.next().ok_or_else(unknown)?;
    let variable =
        variables.iter_mut().find(|v| v.member.name.eq_ignore_ascii_case(name)).ok_or_else(unknown)?;
    let part = steps.try_fold(variable.whole(), |part, step| {
        step.parse().map_or_else(|_| part.member(step), |i| part.element(i))
    });
    let part = part.ok_or_else(unknown)?;
    let value = match (value.split('"').nth(1), value.split_whitespace().next().unwrap_or_default()) {
        (Some(text), _) => Value::from(text),
        (_, "TRUE" | "1") => Value::Int(1),
        (_, "FALSE" | "0") => Value::Int(0),
        (_, word) => Value::Real(
            word.parse().map_err(|_| format!("hlisim takes a plain number or string here, not '{word}'"))?,
        ),
    };
    let initial = (part.offset, value.encode(part.ty)?);
    variable.initial.push(initial);
    Ok(())
}
