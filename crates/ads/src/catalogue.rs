//! Symbols and types, as ADS describes them.

use std::collections::HashMap;
use std::sync::Arc;

use super::target::Target;
use super::wire::{Answer, Code, group, words};
use hlisim_hli::symbols::{self, CONSTANT_LIST, Cause, Kind, Owner, Symbol, Symbols, Type};
use hlisim_hli::types::encode_char;

/// Where the constants lie in the index group of the data. The segment ends before that.
pub const CONSTANTS_OFFSET: u32 = 0x4000_0000;

/// A symbol that a client has named.
pub struct Found {
    pub path: String,
    pub ty: Arc<Type>,
    pub target: Target,
    pub group: u32,
    pub offset: u32,
    read_only: bool,
}

#[derive(Default)]
pub struct Catalogue {
    pub symbols: Vec<u8>,
    pub types: Vec<u8>,
    symbol_count: usize,
    /// By name in upper case.
    type_entries: HashMap<String, Vec<u8>>,
    pub constants: Vec<u8>,
    constant_offsets: HashMap<String, usize>,
}

impl Catalogue {
    pub fn new(symbols: &Symbols) -> Self {
        let mut this = Self::default();
        for constant in symbols::vendor_constants() {
            this.constant_offsets.insert(constant.name.clone(), this.constants.len());
            this.constants.extend(constant.value.encode(&constant.ty).expect("a constant fits its type"));
        }
        let variables = symbols
            .roots()
            .filter(|root| root.path != "hlisim")
            .flat_map(|root| root.children().collect::<Vec<_>>());
        let constants =
            symbols::vendor_constants().iter().map(|constant| format!("{CONSTANT_LIST}.{}", constant.name));
        let mut types = [symbols::vendor_types(), &symbols.extra.targets].concat();
        for path in variables.map(|place| place.path).chain(constants) {
            let Ok(found) = this.find(symbols, &path, None) else { continue };
            this.symbols.extend(found.entry());
            this.symbol_count += 1;
            types.push(found.ty);
        }
        // Programs and lists are only the first part of their variables' names.
        types.retain(|ty| symbols.extra.plc.iter().all(|root| root.ty.name != ty.name));
        for ty in Type::closure(types) {
            let entry = type_entry(&ty);
            this.types.extend(&entry);
            this.type_entries.insert(ty.name.to_uppercase(), entry);
        }
        this
    }

    /// With `direct`, what lies behind a pointer gets the address that it has in that image.
    pub fn find(&self, symbols: &Symbols, path: &str, direct: Option<&dyn symbols::Image>) -> Answer<Found> {
        let symbol = symbols.resolve_strictly(path).map_err(|error| {
            if error.cause == Cause::IndexOutOfRange { Code::BadIndex } else { Code::UnknownSymbol }
        })?;
        match symbol {
            Symbol::Constant(constant) => {
                let (start, size) = (
                    *self.constant_offsets.get(&constant.name).ok_or(Code::UnknownSymbol)?,
                    constant.ty.size,
                );
                let (path, target) = (
                    format!("{CONSTANT_LIST}.{}", constant.name),
                    Target::Fixed(self.constants[start..start + size].to_vec()),
                );
                Ok(Found {
                    path,
                    ty: constant.ty,
                    target,
                    group: group::DATA,
                    offset: CONSTANTS_OFFSET + start as u32,
                    read_only: true,
                })
            }
            // A controller has no symbols of the emulator's own.
            Symbol::Place(place) if !place.path.contains('.') || place.path.starts_with("hlisim.") => {
                Err(Code::UnknownSymbol)
            }
            Symbol::Place(place) => {
                let offset = if place.behind_pointer {
                    direct.and_then(|image| place.locate(image))
                } else {
                    place.fixed_offset()
                };
                let hidden =
                    if place.path.contains('^') { group::BEHIND_POINTER } else { group::BEHIND_REFERENCE };
                let (group, offset) = offset.map_or((hidden, 0), |offset| (group::DATA, offset as u32));
                let read_only = place.owner == Owner::Cnc && place.ty.is_scalar();
                Ok(Found {
                    path: place.path.clone(),
                    ty: place.ty.clone(),
                    target: Target::Place(Arc::new(place)),
                    group,
                    offset,
                    read_only,
                })
            }
        }
    }

    pub fn type_by_name(&self, name: &str) -> Answer {
        self.type_entries.get(&name.to_uppercase()).cloned().ok_or(Code::UnknownSymbol)
    }

    pub fn upload_info(&self) -> Vec<u8> {
        let sizes = [self.symbol_count, self.symbols.len(), self.type_entries.len(), self.types.len()]
            .map(|size| size as u32);
        // Code page 1252; a 64-bit target whose base types are included.
        words(&[&sizes[..], &[0, 0, 0, 1252, 3], &[0; 7]].concat())
    }
}

fn text(text: &str) -> Vec<u8> {
    text.chars().map(encode_char).chain([0]).collect()
}

/// An entry: its length, `numbers`, the lengths of both names and of an empty comment, `counts`,
/// those three texts, and `tail`.
fn entry(numbers: &[u32], names: [&str; 2], counts: &[usize], tail: &[u8]) -> Vec<u8> {
    let texts = [names[0], names[1], ""].map(text);
    let lengths = texts.iter().map(|text| text.len() - 1).chain(counts.iter().copied());
    let mut bytes = [
        vec![0; 4],
        words(numbers),
        lengths.flat_map(|length| (length as u16).to_le_bytes()).collect(),
        texts.concat(),
        tail.to_vec(),
    ]
    .concat();
    let length = bytes.len().next_multiple_of(4);
    bytes.resize(length, 0);
    bytes[..4].copy_from_slice(&(length as u32).to_le_bytes());
    bytes
}

impl Found {
    pub fn entry(&self) -> Vec<u8> {
        let flags = if self.read_only { 0x20 } else { 0 };
        entry(
            &[self.group, self.offset, self.ty.size as u32, type_id(&self.ty), flags],
            [&self.path, &self.ty.name],
            &[],
            &[],
        )
    }

    /// The long answer to a request for a handle.
    pub fn handle_entry(&self, handle: u32) -> Vec<u8> {
        let name = text(&self.ty.name);
        [words(&[handle, self.ty.size as u32, 0]), (name.len() as u16 - 1).to_le_bytes().to_vec(), name]
            .concat()
    }
}

fn type_id(ty: &Type) -> u32 {
    let by_size = |ids: [u32; 4]| ids[ty.size.ilog2() as usize];
    match &ty.kind {
        Kind::Bool => 33,
        Kind::Signed => by_size([16, 2, 3, 20]),
        Kind::Unsigned | Kind::Pointer(_) => by_size([17, 18, 19, 21]),
        Kind::Real => by_size([0, 0, 4, 5]),
        Kind::String => 30,
        Kind::WideString => 31,
        Kind::Struct(_) => 65,
        Kind::Array { element: inner, .. } | Kind::Alias(inner) | Kind::Enum { base: inner, .. } => {
            type_id(inner)
        }
    }
}

fn type_entry(ty: &Type) -> Vec<u8> {
    let numbers =
        |ty: &Type, offset: usize, flags: u32| [1, 0, 0, ty.size as u32, offset as u32, type_id(ty), flags];
    let (inner, flags, counts, tail) = match &ty.kind {
        Kind::Array { dimensions, element } => {
            let bounds = dimensions.iter().flat_map(|&(lower, length)| words(&[lower as u32, length as u32]));
            (element.name.as_str(), 1, [dimensions.len(), 0], bounds.collect())
        }
        Kind::Struct(members) => {
            let entries = members
                .iter()
                .flat_map(|m| entry(&numbers(&m.ty, m.offset, 2), [&m.name, &m.ty.name], &[0, 0], &[]));
            ("", 1, [0, members.len()], entries.collect())
        }
        Kind::Enum { base, values } => {
            let value = |(name, value): &(String, i64)| {
                let name = text(&name.chars().take(255).collect::<String>());
                [&[(name.len() - 1) as u8], &name[..], &value.to_le_bytes()[..ty.size]].concat()
            };
            (
                base.name.as_str(),
                0x2001,
                [0, 0],
                (values.len() as u16)
                    .to_le_bytes()
                    .into_iter()
                    .chain(values.iter().flat_map(value))
                    .collect(),
            )
        }
        Kind::Alias(target) => (target.name.as_str(), 1, [0, 0], Vec::new()),
        Kind::Pointer(target) => (target.as_str(), 1, [0, 0], Vec::new()),
        _ => ("", 1, [0, 0], Vec::new()),
    };
    entry(&numbers(ty, 0, flags), [&ty.name, inner], &counts, &tail)
}
