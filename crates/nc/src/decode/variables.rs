//! P parameters, cycle arguments and the program's own variables (V.L, V.P, V.S).

use std::collections::HashMap;
use std::fmt;

use super::cursor::Cursor;
use super::expression::{Value, combine, whole};
use super::{Decoder, Sink};
use crate::config::ChannelConfig;
use crate::message::{Outcome, refuse};

/// The most values in all variables together, and in one array.
const CELL_LIMIT: usize = 100_000;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Name {
    Parameter(u32),
    Argument(u32),
    /// The letter after `V.`, and the rest in upper case with `[]` for each index.
    Dotted(u8, String),
}

/// A variable as a block names it.
#[derive(Clone, Debug)]
pub struct Reference {
    pub name: Name,
    pub indices: Vec<usize>,
}

impl fmt::Display for Reference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut indices = self.indices.iter();
        match &self.name {
            Name::Parameter(number) => write!(f, "P{number}")?,
            Name::Argument(number) => write!(f, "@P{number}")?,
            Name::Dotted(class, path) => {
                let mut parts = path.split("[]");
                write!(f, "V.{}.{}", char::from(*class), parts.next().unwrap_or_default())?;
                parts.zip(&mut indices).try_for_each(|(part, index)| write!(f, "[{index}]{part}"))?;
            }
        }
        indices.try_for_each(|index| write!(f, "[{index}]"))
    }
}

#[derive(Clone, Copy, Debug)]
enum Kind {
    /// Takes whatever is assigned.
    Any,
    Real,
    Whole(f64, f64),
    Text(usize),
}

#[derive(Clone, Debug)]
pub struct Variable {
    kind: Kind,
    dimensions: Vec<usize>,
    cells: Vec<Value>,
}

pub type Scope = HashMap<Name, Variable>;

#[derive(Debug, Default)]
pub struct Variables {
    /// All but the local ones, which live in their program level.
    shared: Scope,
    /// How deep the expression being read is nested.
    pub depth: u32,
    /// The macros expanded in this block.
    pub expansions: u32,
    /// An upper bound on the values stored.
    cells: usize,
}

impl Variables {
    pub fn start_program(&mut self, config: &ChannelConfig) {
        let lasts = |name: &Name| {
            matches!(name, Name::Dotted(b'S', _))
                || (config.keeps_parameters && matches!(name, Name::Parameter(_)))
        };
        self.shared.retain(|name, _| lasts(name));
    }
}

impl Variable {
    pub fn scalar(value: Value) -> Self {
        Self { kind: Kind::Any, dimensions: Vec::new(), cells: vec![value] }
    }

    fn cell(&self, reference: &Reference) -> Outcome<usize> {
        let pairs = reference.indices.iter().zip(&self.dimensions);
        if reference.indices.len() != self.dimensions.len() || pairs.clone().any(|(index, len)| index >= len)
        {
            refuse!(INDEX_RANGE, "{reference} does not fit the variable's dimensions, {:?}", self.dimensions);
        }
        Ok(pairs.fold(0, |flat, (index, len)| flat * len + index))
    }

    fn store(&mut self, cell: usize, value: Value, reference: &Reference) -> Outcome {
        self.cells[cell] = match self.kind {
            Kind::Any => value,
            Kind::Real => Value::Number(value.number()?),
            Kind::Whole(min, max) => match value.number()?.trunc() {
                number if (min..=max).contains(&number) => Value::Number(number),
                number => refuse!(VALUE_RANGE, "{reference} takes {min} to {max}, not {number}"),
            },
            Kind::Text(len) => match value.text()? {
                text if text.chars().count() <= len => Value::Text(text),
                _ => refuse!(VALUE_RANGE, "{reference} takes up to {len} characters"),
            },
        };
        Ok(())
    }
}

impl Name {
    fn is_local(&self) -> bool {
        matches!(self, Self::Argument(_) | Self::Dotted(b'L', _))
    }

    fn is_own(&self) -> bool {
        !matches!(self, Self::Dotted(b'A' | b'G' | b'E', _))
    }
}

impl Decoder {
    /// Takes a variable's name and indices, if one stands at the cursor.
    pub(super) fn variable(&mut self, cursor: &mut Cursor<'_>) -> Outcome<Option<Reference>> {
        let (mut indices, is_argument) = (Vec::new(), cursor.peek() == b'@' && cursor.raw(1) == b'P');
        let numbered =
            cursor.raw(0) == b'P' && (cursor.raw(1).is_ascii_digit() || b"P[V".contains(&cursor.raw(1)));
        let name = if is_argument || numbered {
            cursor.skip(1 + usize::from(is_argument));
            let number = whole(self.operand(cursor)?.number()?, u32::MAX, "a parameter's number")?;
            self.indices(cursor, &mut indices)?;
            if is_argument { Name::Argument(number) } else { Name::Parameter(number) }
        } else if cursor.raw(0) == b'V' && cursor.raw(1) == b'.' && cursor.raw(2).is_ascii_alphabetic() {
            cursor.skip(2);
            let class = match cursor.name().to_ascii_uppercase().as_str() {
                "CYC" => b'L',
                class @ ("A" | "G" | "E" | "L" | "P" | "S") => class.as_bytes()[0],
                class @ ("SPDL" | "SPDL_PROG" | "TOOL" | "RTG" | "RTA" | "CH" | "I") => {
                    refuse!(NOT_MODELLED, "hlisim does not model V.{class} variables")
                }
                class => refuse!(VARIABLE_UNKNOWN, "there are no V.{class} variables"),
            };
            Name::Dotted(class, self.dotted_path(cursor, class, &mut indices)?)
        } else {
            return Ok(None);
        };
        Ok(Some(Reference { name, indices }))
    }

    fn dotted_path(
        &mut self,
        cursor: &mut Cursor<'_>,
        class: u8,
        indices: &mut Vec<usize>,
    ) -> Outcome<String> {
        let mut path = String::new();
        while cursor.raw(0) == b'.' {
            cursor.skip(1);
            path += if path.is_empty() { "" } else { "." };
            // The signs of V.A.+SWE and V.A.-SWE belong to the name.
            path += cursor.take_while(|byte| b"+-@".contains(&byte));
            path += &cursor.name().to_ascii_uppercase();
            let count = self.indices(cursor, indices)?;
            path += &"[]".repeat(if b"LPS".contains(&class) { 0 } else { count });
        }
        if path.is_empty() { Err(cursor.unexpected("a variable's name").into()) } else { Ok(path) }
    }

    fn indices(&mut self, cursor: &mut Cursor<'_>, indices: &mut Vec<usize>) -> Outcome<usize> {
        let before = indices.len();
        while cursor.raw(0) == b'[' {
            match self.operand(cursor)?.number()? {
                index if index > -1e-6 => indices.push((index + 1e-6) as usize),
                index => refuse!(INDEX_RANGE, "the index {index} is negative"),
            }
        }
        Ok(indices.len() - before)
    }

    /// A local variable is seen from the levels below its own, and may be shadowed there.
    fn lookup(&mut self, name: &Name) -> Option<&mut Variable> {
        if !name.is_local() {
            return self.variables.shared.get_mut(name);
        }
        let in_cycle = self
            .levels
            .iter()
            .rposition(|level| level.is_cycle())
            .filter(|_| matches!(name, Name::Argument(_)));
        self.levels[in_cycle.unwrap_or(0)..].iter_mut().rev().find_map(|level| level.scope.get_mut(name))
    }

    fn home_of(&mut self, name: &Name) -> &mut Scope {
        match self.levels.last_mut() {
            Some(level) if name.is_local() => &mut level.scope,
            _ => &mut self.variables.shared,
        }
    }

    fn create(&mut self, name: &Name, variable: Variable) -> Outcome {
        self.variables.cells += variable.cells.len();
        if self.variables.cells > CELL_LIMIT {
            let scopes = self.levels.iter().map(|level| &level.scope).chain([&self.variables.shared]);
            let stored: usize = scopes.flat_map(Scope::values).map(|variable| variable.cells.len()).sum();
            self.work += stored as u64 / 16;
            self.variables.cells = stored + variable.cells.len();
        }
        if self.variables.cells > CELL_LIMIT {
            refuse!(OWN_LIMIT, "the variables hold more than the limit of {CELL_LIMIT} values");
        }
        self.home_of(name).insert(name.clone(), variable);
        Ok(())
    }

    pub(super) fn read(&mut self, reference: &Reference) -> Outcome<Value> {
        if !reference.name.is_own() {
            return self.read_system(reference);
        }
        let in_cycle = self.levels.iter().any(|level| level.is_cycle());
        match (self.lookup(&reference.name), &reference.name) {
            (Some(variable), _) => Ok(variable.cells[variable.cell(reference)?].clone()),
            (None, Name::Argument(_)) if in_cycle => Ok(Value::Number(0.0)),
            (None, Name::Parameter(_)) => refuse!(PARAMETER_UNKNOWN, "{reference} has no value yet"),
            (None, _) => refuse!(VARIABLE_UNKNOWN, "{reference} does not exist"),
        }
    }

    pub(super) fn write(&mut self, reference: &Reference, value: Value, sink: &mut impl Sink) -> Outcome {
        if !reference.name.is_own() {
            return self.write_system(reference, value, sink);
        }
        match self.lookup(&reference.name) {
            Some(variable) => variable.store(variable.cell(reference)?, value, reference),
            None if reference.indices.is_empty() => self.create(&reference.name, Variable::scalar(value)),
            None => refuse!(
                VARIABLE_UNKNOWN,
                "{reference} does not exist; arrays are declared between #VAR and #ENDVAR"
            ),
        }
    }

    /// The rest of `P1 = 5` or `P1 += 5`.
    pub(super) fn assignment(
        &mut self,
        reference: &Reference,
        cursor: &mut Cursor<'_>,
        sink: &mut impl Sink,
    ) -> Outcome {
        let compound = ["+=", "-=", "*=", "/="].into_iter().find(|operator| cursor.eat_text(operator));
        if compound.is_none() {
            cursor.expect(b'=')?;
        }
        let mut value = self.expression(cursor)?;
        if let Some(operator) = compound {
            value = combine(self.read(reference)?, &operator[..1], value)?;
        }
        self.write(reference, value, sink)
    }

    fn own_variable(&mut self, cursor: &mut Cursor<'_>) -> Outcome<Reference> {
        let before = *cursor;
        self.variable(cursor)?
            .filter(|reference| reference.name.is_own())
            .ok_or_else(|| { before }.unexpected("a P parameter or a V.L, V.P or V.S variable").into())
    }

    /// One line between `#VAR` and `#ENDVAR`.
    pub(super) fn declaration(&mut self, cursor: &mut Cursor<'_>) -> Outcome {
        while !cursor.is_done() {
            let reference = self.own_variable(cursor)?;
            match (self.home_of(&reference.name).contains_key(&reference.name), &reference.name) {
                (true, Name::Parameter(_)) => refuse!(PARAMETER_EXISTS, "{reference} exists already"),
                (true, _) => refuse!(VARIABLE_EXISTS, "{reference} exists already"),
                _ => {}
            }
            let count = reference.indices.iter().try_fold(1_usize, |count, &len| count.checked_mul(len));
            let Some(count @ 1..=CELL_LIMIT) = count else {
                refuse!(OWN_LIMIT, "{reference} must have 1 to {CELL_LIMIT} elements")
            };
            self.work += count as u64 / 16;
            let kind = if cursor.eat(b':') { self.kind(cursor)? } else { Kind::Any };
            let empty =
                if let Kind::Text(_) = kind { Value::Text(String::new()) } else { Value::Number(0.0) };
            let mut variable =
                Variable { kind, dimensions: reference.indices.clone(), cells: vec![empty; count] };
            if cursor.eat_assignment() {
                let listed = !variable.dimensions.is_empty() && cursor.expect(b'[').map(|()| true)?;
                for cell in 0..count {
                    variable.store(cell, self.expression(cursor)?, &reference)?;
                    if !listed || !cursor.eat(b',') {
                        break;
                    }
                }
                if listed {
                    cursor.expect(b']')?;
                }
            }
            self.create(&reference.name, variable)?;
        }
        Ok(())
    }

    fn kind(&mut self, cursor: &mut Cursor<'_>) -> Outcome<Kind> {
        let signed = |bits: i32| Kind::Whole(-(2_f64.powi(bits - 1)), 2_f64.powi(bits - 1) - 1.0);
        let unsigned = |bits: i32| Kind::Whole(0.0, 2_f64.powi(bits) - 1.0);
        let mut before = *cursor;
        Ok(match cursor.name().to_ascii_uppercase().as_str() {
            "REAL64" => Kind::Real,
            "BOOLEAN" => unsigned(1),
            "SGN08" => signed(8),
            "SGN16" => signed(16),
            "SGN32" => signed(32),
            "UNS08" => unsigned(8),
            "UNS16" => unsigned(16),
            "UNS32" => unsigned(32),
            "STRING" if cursor.peek() == b'[' => {
                Kind::Text(whole(self.operand(cursor)?.number()?, 4096, "STRING")? as usize)
            }
            "STRING" => Kind::Text(126),
            _ => return Err(before.unexpected("BOOLEAN, SGN08 to UNS32, REAL64 or STRING").into()),
        })
    }

    /// The arguments of `#DELETE`.
    pub(super) fn delete(&mut self, cursor: &mut Cursor<'_>) -> Outcome {
        loop {
            let reference = self.own_variable(cursor)?;
            if self.home_of(&reference.name).remove(&reference.name).is_none() {
                refuse!(DELETE_UNKNOWN, "{reference} does not exist");
            }
            if !cursor.eat(b',') {
                return Ok(());
            }
        }
    }

    /// The argument of `EXIST`.
    pub(super) fn exists(&mut self, cursor: &mut Cursor<'_>) -> Outcome<bool> {
        if let Some(reference) = self.variable(cursor)? {
            let indexed =
                |variable: &mut Variable| reference.indices.is_empty() || variable.cell(&reference).is_ok();
            return Ok(if reference.name.is_own() {
                self.lookup(&reference.name).is_some_and(indexed)
            } else {
                self.system_exists(&reference)?
            });
        }
        if cursor.peek() == b'"' {
            return Ok(self.macros.contains_key(&cursor.string()?));
        }
        let config = self.config.clone();
        let functions = if cursor.eat(b'H') {
            &config.h_functions
        } else {
            cursor.expect(b'M').map(|()| &config.m_functions)?
        };
        Ok(functions.contains_key(&whole(self.number(cursor)?, u32::MAX, "M or H")?))
    }

    /// The arguments of `SIZEOF`: the length of a dimension, counted from 1, or -1.
    pub(super) fn size_of(&mut self, cursor: &mut Cursor<'_>) -> Outcome<Value> {
        let reference = self.variable(cursor)?.ok_or_else(|| cursor.unexpected("a variable"))?;
        let dimension =
            if cursor.eat(b',') { whole(self.number(cursor)?, u32::MAX, "SIZEOF")? as usize } else { 1 };
        let dimensions = match self.lookup(&reference.name) {
            Some(variable) => variable.dimensions.clone(),
            None => self.external_dimensions(&reference)?,
        };
        Ok(Value::Number(dimensions.get(dimension.wrapping_sub(1)).map_or(-1.0, |&len| len as f64)))
    }

    pub(super) fn has_argument(&mut self, number: u32) -> bool {
        self.lookup(&Name::Argument(number)).is_some()
    }
}
