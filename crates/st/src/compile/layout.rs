//! Where each variable lies: TwinCAT's x64 layout of structs, instances and calls.

use std::rc::Rc;
use std::sync::Arc;

use super::types::Ty;
use super::{Compiler, MEMORY_LIMIT, Scope};
use crate::syntax::{
    Checked, Name, Position, Pou, PouKind, Pragmas, Section, Structure, TypeDeclaration, TypeSpec, Variable,
    problem,
};
use hlisim_hli::symbols;

/// How many types one type may extend and implement, directly or not.
const ANCESTOR_LIMIT: usize = 100;

pub enum Origin<'a> {
    Pou(&'a Pou),
    Structure(&'a TypeDeclaration, &'a Structure),
    Vendor(Arc<symbols::Type>),
}

/// A struct, a function block, a program or an interface. Its index is also its class.
pub struct Record<'a> {
    pub name: String,
    pub origin: Origin<'a>,
    layout: Option<Checked<Rc<Layout<'a>>>>,
}

impl<'a> Record<'a> {
    pub fn pou(&self) -> Option<&'a Pou> {
        if let Origin::Pou(pou) = self.origin { Some(pou) } else { None }
    }

    fn position(&self) -> Position {
        match self.origin {
            Origin::Pou(pou) => pou.name.position,
            Origin::Structure(declaration, _) => declaration.name.position,
            Origin::Vendor(_) => 0,
        }
    }

    pub fn is_block(&self) -> bool {
        self.pou().is_some_and(|pou| pou.kind == PouKind::Block)
    }
}

#[derive(Clone)]
pub struct Field<'a> {
    pub name: String,
    pub ty: Ty,
    pub offset: usize,
    pub bit: Option<u8>,
    /// Its declaration and the scope of that. The vendor's members have none.
    pub source: Option<(&'a Variable, Scope<'a>)>,
}

impl Field<'_> {
    pub fn section(&self) -> Section {
        self.source.map_or(Section::Member, |(variable, _)| variable.section)
    }
}

#[derive(Clone, Default)]
pub struct Layout<'a> {
    pub fields: Vec<Field<'a>>,
    pub size: usize,
    pub align: usize,
    /// Whether zeroed bytes are not yet its start value.
    pub needs_start: bool,
    /// Whether a member, at any depth, has the attribute `instance-path`.
    pub has_path: bool,
}

impl<'a> Layout<'a> {
    pub fn field(&self, name: &str) -> Option<&Field<'a>> {
        self.fields
            .iter()
            .rfind(|field| field.section() != Section::Instance && field.name.eq_ignore_ascii_case(name))
    }

    pub fn field_of(&self, variable: &Variable) -> Option<&Field<'a>> {
        self.fields.iter().find(|field| field.source.is_some_and(|source| std::ptr::eq(source.0, variable)))
    }

    /// Makes room at the end, and returns its offset.
    pub fn reserve(&mut self, size: usize, align: usize) -> usize {
        self.align = self.align.max(align);
        self.size = self.size.next_multiple_of(align) + size;
        self.size - size
    }
}

/// The bits that a fixed address covers: its area, and their range.
pub type Located = (char, std::ops::Range<usize>, Position);

impl<'a> Compiler<'a> {
    pub(super) fn record(&mut self, name: &str, origin: Origin<'a>) -> usize {
        let key = (name.to_owned(), matches!(origin, Origin::Vendor(_)));
        *self.record_ids.entry(key).or_insert_with(|| {
            self.records.push(Record { name: name.to_owned(), origin, layout: None });
            self.records.len() - 1
        })
    }

    /// The size and the alignment.
    pub(super) fn measure(&mut self, ty: &Ty, position: Position) -> Checked<(usize, usize)> {
        let (size, align) = match ty {
            Ty::Bool => (1, 1),
            Ty::Real(size) => (*size, *size),
            Ty::Text { width, length } => (width * (length + 1), *width),
            Ty::Array(dimensions, element) => {
                let (size, align) = self.deeper(position, |this| this.measure(element, position))?;
                (dimensions.iter().fold(size, |size, dimension| size.saturating_mul(dimension.1)), align)
            }
            Ty::Record(id) => self.layout(*id).map(|layout| (layout.size, layout.align))?,
            Ty::Open(..) => problem!(position, "ARRAY[*] is allowed only in VAR_IN_OUT"),
            _ => ty.integer().map_or((8, 8), |integer| (integer.size, integer.size)),
        };
        if size > MEMORY_LIMIT {
            problem!(
                position,
                "{} is larger than the limit of {} MiB",
                self.type_name(ty),
                MEMORY_LIMIT >> 20
            );
        }
        Ok((size, align))
    }

    /// What a record extends, and with `interfaces` also what it implements.
    fn parents(&mut self, id: usize, interfaces: bool) -> Checked<Vec<usize>> {
        let names: Vec<&Name> = match self.records[id].origin {
            Origin::Pou(pou) => {
                pou.extends.iter().chain(pou.implements.iter().filter(|_| interfaces)).collect()
            }
            Origin::Structure(_, structure) => structure.extends.iter().collect(),
            Origin::Vendor(_) => Vec::new(),
        };
        let parent = |name: &Name| match self.find_type(name)? {
            Some(Ty::Record(id) | Ty::Interface(id)) => Ok(id),
            Some(_) => problem!(name.position, "{name} cannot be extended"),
            None => Err(self.missing(name)),
        };
        names.into_iter().map(parent).collect()
    }

    /// The record itself, then what it extends, nearest first.
    pub(super) fn lineage(&mut self, id: usize, interfaces: bool) -> Checked<Vec<usize>> {
        let (mut line, mut next) = (vec![id], 0);
        while let Some(&current) = line.get(next) {
            let parents = self.parents(current, interfaces)?;
            line.extend(parents.into_iter().filter(|parent| !line.contains(parent)).collect::<Vec<_>>());
            next += 1;
            if line.len() > ANCESTOR_LIMIT + 1 {
                problem!(
                    self.records[id].position(),
                    "{} extends and implements more than the limit of {ANCESTOR_LIMIT} types",
                    self.records[id].name
                );
            }
        }
        Ok(line)
    }

    pub(super) fn derives(&mut self, id: usize, from: usize) -> Checked<bool> {
        Ok(id == from || self.lineage(id, true)?.contains(&from))
    }

    pub(super) fn layout(&mut self, id: usize) -> Checked<Rc<Layout<'a>>> {
        if let Some(known) = &self.records[id].layout {
            return known.clone();
        }
        let position = self.records[id].position();
        let text = format!("{} contains itself", self.records[id].name);
        self.records[id].layout = Some(Err(crate::syntax::Problem { position, text }));
        let layout = self.deeper(position, |this| this.lay_out(id)).map(Rc::new);
        self.records[id].layout.insert(layout).clone()
    }

    fn lay_out(&mut self, id: usize) -> Checked<Layout<'a>> {
        let scope = Scope { owner: Some(id), ..Scope::default() };
        let mut layout = match self.parents(id, false)?.first() {
            Some(&base) => Layout::clone(&*self.layout(base)?),
            None => Layout { align: 1, ..Layout::default() },
        };
        self.spend(layout.fields.len(), self.records[id].position())?;
        match self.records[id].origin {
            Origin::Vendor(ref ty) => {
                let ty = ty.clone();
                for member in ty.members() {
                    let field = Field {
                        name: member.name.clone(),
                        ty: self.vendor_type(&member.ty),
                        offset: member.offset,
                        bit: None,
                        source: None,
                    };
                    layout.align = layout.align.max(self.measure(&field.ty, 0)?.1);
                    layout.fields.push(field);
                }
                layout.size = ty.size;
            }
            Origin::Structure(declaration, structure) => {
                let (pack, mut largest) = (pack_mode(&declaration.pragmas, &declaration.name)?, 0);
                for variable in &structure.members {
                    layout.size = if structure.is_union { 0 } else { layout.size };
                    self.place_variable(&mut layout, variable, scope, pack)?;
                    largest = largest.max(layout.size);
                }
                layout.size = layout.size.max(largest);
            }
            Origin::Pou(pou) => {
                // One pointer for the class, and one for each interface.
                if pou.kind == PouKind::Block {
                    let pointers = usize::from(pou.extends.is_empty()) + pou.implements.len();
                    layout.reserve(8 * pointers, 8);
                    layout.needs_start = true;
                }
                let pack = pack_mode(&pou.pragmas, &pou.name)?;
                let is_stored = |variable: &&Variable| {
                    !variable.is_static()
                        && !matches!(variable.section, Section::Temporary | Section::External)
                };
                for variable in pou.variables.iter().filter(is_stored) {
                    self.place_variable(&mut layout, variable, scope, pack)?;
                }
                for part in &pou.parts {
                    for variable in
                        part.variables.iter().filter(|variable| variable.section == Section::Instance)
                    {
                        self.place_variable(
                            &mut layout,
                            variable,
                            Scope { routine: Some(part), ..scope },
                            pack,
                        )?;
                    }
                }
            }
        }
        layout.reserve(0, layout.align);
        Ok(layout)
    }

    /// The variables that one call has, with its parameters first.
    pub(super) fn frame_layout(&mut self, scope: Scope<'a>) -> Checked<Rc<Layout<'a>>> {
        let routine = scope.routine.expect("a frame belongs to a routine");
        if let Some(known) = self.frames.get(&std::ptr::from_ref(routine)) {
            return Ok(known.clone());
        }
        let in_frame = |variable: &&Variable| match routine.kind {
            _ if variable.is_static() => false,
            PouKind::Block | PouKind::Program => variable.section == Section::Temporary,
            _ => !matches!(variable.section, Section::Instance | Section::External),
        };
        let mut variables: Vec<&Variable> = routine.variables.iter().filter(in_frame).collect();
        variables.sort_by_key(|variable| (variable.section as u8).min(Section::Local as u8));
        let mut layout = Layout::default();
        variables
            .into_iter()
            .try_for_each(|variable| self.place_variable(&mut layout, variable, scope, 8))?;
        Ok(self.frames.entry(routine).or_insert(Rc::new(layout)).clone())
    }

    fn place_variable(
        &mut self,
        layout: &mut Layout<'a>,
        variable: &'a Variable,
        scope: Scope<'a>,
        pack: usize,
    ) -> Checked<()> {
        let (name, ty) = (&variable.name, self.within(scope, |this| this.resolve(&variable.spec))?);
        if layout.field(&name.text).is_some() && variable.section != Section::Instance {
            problem!(name.position, "{name} is declared twice");
        }
        let (size, align) = match (&ty, variable.section) {
            (Ty::Open(dimensions, _), Section::InOut) => (8 + 8 * dimensions, 8),
            (_, Section::InOut) => (8, 8),
            _ => self.measure(&ty, name.position)?,
        };
        self.claim_address(variable, size)?;
        let is_bit = variable.section != Section::InOut
            && matches!(&variable.spec, TypeSpec::Named(name) if name.key == "BIT");
        let shared = layout
            .fields
            .last()
            .filter(|last| is_bit && last.offset + 1 == layout.size)
            .and_then(|last| last.bit.filter(|bit| *bit < 7));
        let (offset, bit) = match shared {
            Some(bit) => (layout.size - 1, Some(bit + 1)),
            None => (layout.reserve(size, align.min(pack)), is_bit.then_some(0)),
        };
        layout.needs_start |= variable.section != Section::InOut && self.needs_start(variable, &ty)?;
        layout.has_path |= variable.section != Section::InOut && (variable.is_path || self.has_path(&ty)?);
        layout.fields.push(Field {
            name: name.text.clone(),
            ty,
            offset,
            bit,
            source: Some((variable, scope)),
        });
        Ok(())
    }

    /// A variable at a fixed address is a plain one here, so two must not share their bytes.
    pub(super) fn claim_address(&mut self, variable: &Variable, size: usize) -> Checked<()> {
        let (Some(address), position) =
            (variable.address.as_deref().filter(|address| !address.ends_with('*')), variable.name.position)
        else {
            return Ok(());
        };
        let mut numbers = address
            .trim_start_matches(|c: char| !c.is_ascii_digit())
            .split('.')
            .map(|part| part.parse::<u32>().unwrap_or(0) as usize);
        let (byte, bit, area) =
            (numbers.next().unwrap_or(0), numbers.next(), address.chars().nth(1).unwrap_or('M'));
        let bits = bit.map_or(8 * byte..8 * (byte + size), |bit| 8 * byte + bit..8 * byte + bit + 1);
        let overlaps = |other: &&Located| {
            other.0 == area && other.1.start < bits.end && bits.start < other.1.end && other.2 != position
        };
        if let Some(other) = self.located.iter().find(overlaps) {
            problem!(
                position,
                "{address} overlaps the variable at {}, and hlisim does not model that",
                self.project.sources.locate(other.2)
            );
        }
        self.located.push((area, bits, position));
        Ok(())
    }
}

fn pack_mode(pragmas: &Pragmas, name: &Name) -> Checked<usize> {
    match pragmas.attribute("pack_mode").map_or(Ok(8), |mode| mode.trim().parse()) {
        Ok(0) => Ok(1),
        Ok(mode @ (1 | 2 | 4 | 8)) => Ok(mode),
        _ => problem!(name.position, "pack_mode is 0, 1, 2, 4 or 8"),
    }
}
