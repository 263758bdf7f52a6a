//! Types, and the way from what a declaration writes to one of them.

use std::rc::Rc;

use super::layout::Origin;
use super::{Compiler, Scope};
use crate::runtime::code::Width;
use crate::runtime::text::Notation;
use crate::syntax::{
    Checked, Declaration, Enumeration, Expression, Name, PouKind, TypeDeclaration, TypeSpec, problem,
};
use hlisim_hli::symbols::{self, TypeKind};

/// A type that is stored as a whole number.
#[derive(Debug, PartialEq)]
pub struct Integer {
    pub name: &'static str,
    pub size: usize,
    pub notation: Notation,
    /// The nanoseconds in one unit of a time or a date; otherwise 0.
    pub unit: u64,
    /// Its `TYPE_CLASS`.
    pub class: u64,
}

macro_rules! integers {
    ($($name:ident $size:literal $notation:ident $unit:literal $class:literal,)*) => {
        $(pub const $name: &Integer = &Integer { name: stringify!($name), size: $size, notation: Notation::$notation, unit: $unit, class: $class };)*
        const INTEGERS: &[&Integer] = &[$($name),*];
    };
}

integers! {
    SINT 1 Signed 0 6, USINT 1 Unsigned 0 10, INT 2 Signed 0 7, UINT 2 Unsigned 0 11,
    DINT 4 Signed 0 8, UDINT 4 Unsigned 0 12, LINT 8 Signed 0 9, ULINT 8 Unsigned 0 13,
    BYTE 1 Unsigned 0 2, WORD 2 Unsigned 0 3, DWORD 4 Unsigned 0 4, LWORD 8 Unsigned 0 5,
    TIME 4 Duration 1_000_000 18, LTIME 8 Duration 1 37,
    TIME_OF_DAY 4 TimeOfDay 1_000_000 21, LTIME_OF_DAY 8 TimeOfDay 1 48,
    DATE 4 Date 1_000_000_000 19, LDATE 8 Date 1 46,
    DATE_AND_TIME 4 DateAndTime 1_000_000_000 20, LDATE_AND_TIME 8 DateAndTime 1 47,
}

impl Integer {
    pub fn is_signed(&self) -> bool {
        self.notation == Notation::Signed
    }

    pub fn holds(&self, value: i128) -> bool {
        let span = 1_i128 << (8 * self.size);
        if self.is_signed() { (-span / 2..span / 2).contains(&value) } else { (0..span).contains(&value) }
    }

    /// The smallest type that holds `value`.
    pub fn smallest(value: i128) -> Option<&'static Self> {
        INTEGERS[..8].iter().copied().find(|integer| integer.holds(value))
    }

    pub fn width(&self) -> Width {
        let [signed, unsigned] = match self.size {
            1 => [Width::I8, Width::U8],
            2 => [Width::I16, Width::U16],
            4 => [Width::I32, Width::U32],
            _ => [Width::Full; 2],
        };
        if self.is_signed() { signed } else { unsigned }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Ty {
    /// What a call without a result gives.
    Void,
    /// A type that is missing, which has been reported.
    Unknown,
    Bool,
    Int(&'static Integer),
    Range(&'static Integer, i64, i64),
    Enum(&'static Integer, usize),
    /// By its size.
    Real(usize),
    /// `width` is the size of a character.
    Text {
        width: usize,
        length: usize,
    },
    /// Each dimension has its lower bound and its length.
    Array(Rc<[(i64, usize)]>, Rc<Ty>),
    /// `ARRAY[*]`, by its number of dimensions.
    Open(usize, Rc<Ty>),
    Record(usize),
    Interface(usize),
    Pointer(Rc<Ty>),
    Reference(Rc<Ty>),
}

impl Ty {
    /// By its key.
    pub fn elementary(name: &str) -> Option<Self> {
        let name = match name {
            "BOOL" | "BIT" => return Some(Self::Bool),
            "REAL" => return Some(Self::Real(4)),
            "LREAL" => return Some(Self::Real(8)),
            "STRING" | "WSTRING" => return Some(Self::Text { width: name.len() - 5, length: 80 }),
            "TOD" => "TIME_OF_DAY",
            "LTOD" => "LTIME_OF_DAY",
            "DT" => "DATE_AND_TIME",
            "LDT" => "LDATE_AND_TIME",
            "__XINT" | "XINT" => "LINT",
            "__UXINT" | "UXINT" | "PVOID" => "ULINT",
            "__XWORD" | "XWORD" => "LWORD",
            name => name,
        };
        INTEGERS.iter().find(|integer| integer.name == name).map(|integer| Self::Int(integer))
    }

    /// How it is stored, if as a whole number.
    pub fn integer(&self) -> Option<&'static Integer> {
        match self {
            Self::Int(integer) | Self::Range(integer, ..) | Self::Enum(integer, _) => Some(integer),
            Self::Pointer(_) => Some(ULINT),
            _ => None,
        }
    }

    /// The same, unless it is a time or a date.
    pub fn number(&self) -> Option<&'static Integer> {
        self.integer().filter(|integer| integer.unit == 0)
    }

    /// `None` for what is handled by its address.
    pub fn width(&self) -> Option<Width> {
        match self {
            Self::Bool => Some(Width::Bool),
            Self::Real(4) => Some(Width::F32),
            Self::Real(_) | Self::Interface(_) | Self::Reference(_) => Some(Width::Full),
            _ => self.integer().map(Integer::width),
        }
    }

    pub fn pointer(self) -> Self {
        Self::Pointer(Rc::new(self))
    }
}

pub struct Enum<'a> {
    pub name: String,
    pub base: &'static Integer,
    pub values: Vec<(&'a Name, i64)>,
    /// `None` if it is written inside a variable's declaration.
    pub declaration: Option<&'a TypeDeclaration>,
}

impl Enum<'_> {
    pub fn has(&self, attribute: &str) -> bool {
        self.declaration.is_some_and(|declaration| declaration.pragmas.has(attribute))
    }
}

impl<'a> Compiler<'a> {
    pub(super) fn resolve(&mut self, spec: &'a TypeSpec) -> Checked<Ty> {
        // The next name in the type checks the depth, since it has a position.
        self.depth += 1;
        let ty = self.resolve_outermost(spec);
        self.depth -= 1;
        ty
    }

    fn resolve_outermost(&mut self, spec: &'a TypeSpec) -> Checked<Ty> {
        Ok(match spec {
            TypeSpec::Named(name) => self.deeper(name.position, |this| this.named_type(name))?,
            TypeSpec::Text { wide, length } => {
                let length =
                    length.as_ref().map_or(Ok(80), |length| self.bounded(length, 0, i32::MAX.into()))?;
                Ty::Text { width: 1 + usize::from(*wide), length: length as usize }
            }
            TypeSpec::Array(bounds, element) if bounds.iter().all(Option::is_none) => {
                Ty::Open(bounds.len(), Rc::new(self.resolve(element)?))
            }
            TypeSpec::Array(bounds, element) => {
                let mut dimensions = Vec::new();
                for [low, high] in bounds.iter().flatten() {
                    let lower = self.bounded(low, i32::MIN.into(), i32::MAX.into())?;
                    dimensions
                        .push((lower, (self.bounded(high, lower, i32::MAX.into())? - lower + 1) as usize));
                }
                Ty::Array(dimensions.into(), Rc::new(self.resolve(element)?))
            }
            TypeSpec::Pointer(target) => self.resolve(target)?.pointer(),
            TypeSpec::Reference(target) => Ty::Reference(Rc::new(self.resolve(target)?)),
            TypeSpec::Subrange(base, bounds) => {
                self.note_range_check(integer_named(base));
                let lower = self.bounded(&bounds[0], i64::MIN, i64::MAX)?;
                Ty::Range(integer_named(base), lower, self.bounded(&bounds[1], lower, i64::MAX)?)
            }
            TypeSpec::Enumeration(enumeration) => self.enumeration(enumeration, None)?,
            TypeSpec::Structure(_) => unreachable!("only a TYPE declares a struct"),
        })
    }

    /// A constant whole number within limits.
    pub(super) fn bounded(&mut self, expression: &Expression, lowest: i64, highest: i64) -> Checked<i64> {
        match self.value(expression)?.whole_constant() {
            Some(value) if (lowest.into()..=highest.into()).contains(&value) => Ok(value as i64),
            Some(value) => problem!(expression.position, "{value} is outside {lowest}..{highest}"),
            None => problem!(expression.position, "this must be a constant whole number"),
        }
    }

    pub(super) fn named_type(&mut self, name: &Name) -> Checked<Ty> {
        Ok(self.find_type(name)?.unwrap_or_else(|| {
            let problem = self.missing(name);
            self.problems.push(problem);
            Ty::Unknown
        }))
    }

    pub(super) fn find_type(&mut self, name: &Name) -> Checked<Option<Ty>> {
        let is_any = name.key == "ANY"
            || name
                .key
                .strip_prefix("ANY_")
                .is_some_and(|kind| ["BIT", "DATE", "INT", "NUM", "REAL", "STRING"].contains(&kind));
        if let Some(ty) = Ty::elementary(&name.key) {
            return Ok(Some(ty));
        }
        Ok(match self.declared(if is_any { "ANYTYPE" } else { &name.key })? {
            Some(Declaration::Type(declaration)) => {
                Some(self.within(Scope::default(), |this| match &declaration.spec {
                    TypeSpec::Structure(structure) => Ok(Ty::Record(
                        this.record(&declaration.name.text, Origin::Structure(declaration, structure)),
                    )),
                    TypeSpec::Enumeration(enumeration) => this.enumeration(enumeration, Some(declaration)),
                    spec => this.resolve(spec),
                })?)
            }
            Some(Declaration::Pou(pou)) if pou.kind == PouKind::Block => {
                Some(Ty::Record(self.record(&pou.name.text, Origin::Pou(pou))))
            }
            Some(Declaration::Pou(pou)) if pou.kind == PouKind::Interface => {
                Some(Ty::Interface(self.record(&pou.name.text, Origin::Pou(pou))))
            }
            Some(_) => problem!(name.position, "{name} is no type"),
            None => symbols::vendor_types()
                .iter()
                .find(|ty| ty.name.eq_ignore_ascii_case(&name.key))
                .map(|ty| self.vendor_type(ty)),
        })
    }

    pub(super) fn vendor_type(&mut self, ty: &std::sync::Arc<symbols::Type>) -> Ty {
        match &ty.kind {
            TypeKind::Struct(_) => Ty::Record(self.record(&ty.name, Origin::Vendor(ty.clone()))),
            TypeKind::Alias(target) | TypeKind::Enum { base: target, .. } => self.vendor_type(target),
            TypeKind::Array { dimensions, element } => {
                Ty::Array(dimensions[..].into(), Rc::new(self.vendor_type(element)))
            }
            TypeKind::String => Ty::Text { width: 1, length: ty.size - 1 },
            TypeKind::Pointer(target) => {
                self.find_type(&Name::new(target, 0)).ok().flatten().unwrap_or(Ty::Int(BYTE)).pointer()
            }
            _ => Ty::elementary(&ty.name).expect("the interface's elementary types are those of ST"),
        }
    }

    pub(super) fn enumeration(
        &mut self,
        enumeration: &'a Enumeration,
        declaration: Option<&'a TypeDeclaration>,
    ) -> Checked<Ty> {
        let first = &enumeration.values[0].0;
        let known = self.enum_ids.get(&first.position).copied();
        let (id, base) =
            (known.unwrap_or(self.enums.len()), enumeration.base.as_ref().map_or(INT, integer_named));
        if known.is_none() {
            // Registered first, because a value may be computed from the ones before it.
            let name = declaration
                .map_or_else(|| format!("Implicit_Enum__{id}"), |declaration| declaration.name.text.clone());
            self.enums.push(Enum { name, base, values: Vec::new(), declaration });
            self.enum_ids.insert(first.position, id);
            for (name, given) in &enumeration.values {
                let next = self.enums[id].values.last().map_or(0, |last| last.1.wrapping_add(1));
                let value = given.as_ref().map_or(Ok(Some(next.into())), |given| {
                    self.value(given).map(|value| value.whole_constant())
                })?;
                let Some(value) = value else {
                    problem!(name.position, "the value of {name} must be a constant whole number")
                };
                self.enums[id].values.push((name, base.width().wrap(value as u64).cast_signed()));
            }
        }
        Ok(Ty::Enum(base, id))
    }

    /// As ST writes it.
    pub(super) fn type_name(&self, ty: &Ty) -> String {
        match ty {
            Ty::Void | Ty::Unknown => "nothing".to_owned(),
            Ty::Bool => "BOOL".to_owned(),
            Ty::Int(integer) => integer.name.to_owned(),
            Ty::Range(integer, lower, upper) => format!("{} ({lower}..{upper})", integer.name),
            Ty::Enum(_, id) => self.enums[*id].name.clone(),
            Ty::Real(size) => if *size == 4 { "REAL" } else { "LREAL" }.to_owned(),
            Ty::Text { width, length } => format!("{}STRING({length})", if *width == 2 { "W" } else { "" }),
            Ty::Array(dimensions, element) => {
                let ranges: Vec<_> = dimensions
                    .iter()
                    .map(|&(lower, length)| format!("{lower}..{}", lower + length as i64 - 1))
                    .collect();
                format!("ARRAY [{}] OF {}", ranges.join(","), self.type_name(element))
            }
            Ty::Open(count, element) => {
                format!("ARRAY [{}] OF {}", vec!["*"; *count].join(","), self.type_name(element))
            }
            Ty::Record(id) | Ty::Interface(id) => self.records[*id].name.clone(),
            Ty::Pointer(target) => format!("POINTER TO {}", self.type_name(target)),
            Ty::Reference(target) => format!("REFERENCE TO {}", self.type_name(target)),
        }
    }
}

fn integer_named(name: &Name) -> &'static Integer {
    Ty::elementary(&name.key).and_then(|ty| ty.integer()).expect("the parser takes only integer types here")
}
