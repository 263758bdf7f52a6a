//! The symbol table: from a path as ST writes it to a place in the segment.

mod extra;
mod ownership;
mod path;
mod place;
mod types;
mod value;

use std::mem::offset_of;
use std::sync::{Arc, OnceLock};

pub use extra::{Extra, members_to_json};
pub use ownership::Ownership;
use path::Step;
pub use path::{Cause, PathError, suggest};
pub use place::{Owner, Place};
pub use types::{Kind, Member, Type};
pub use value::{Image, Value};

use super::segment::layout::Layout;
use super::types::own::*;
use super::types::*;

pub const VARIABLE_LIST: &str = "HLI_Global_Variables";
pub const CONSTANT_LIST: &str = "HLI_Global_Constants";

#[derive(Clone, Debug)]
pub struct Constant {
    pub name: String,
    pub ty: Arc<Type>,
    pub value: Value,
}

#[derive(Clone, Debug)]
pub enum Symbol {
    Place(Place),
    Constant(Constant),
}

/// Every type of the vendor's interface, parts before wholes.
pub fn vendor_types() -> &'static [Arc<Type>] {
    static TYPES: OnceLock<Vec<Arc<Type>>> = OnceLock::new();
    TYPES.get_or_init(|| Type::closure(roots()))
}

pub fn vendor_constants() -> &'static [Constant] {
    static CONSTANTS: OnceLock<Vec<Constant>> = OnceLock::new();
    CONSTANTS.get_or_init(super::constants::table)
}

/// Of the vendor's constants with this prefix and suffix whose value `fits`, the middle of the name.
pub fn constant_names(
    prefix: &'static str,
    suffix: &'static str,
    fits: impl Fn(u32) -> bool,
) -> impl Iterator<Item = &'static str> {
    let fitting = vendor_constants()
        .iter()
        .filter(move |constant| matches!(constant.value, Value::Int(value) if fits(value as u32)));
    fitting.filter_map(move |constant| constant.name.strip_prefix(prefix)?.strip_suffix(suffix))
}

/// `HLI_Global_Variables`, with its pointers typed as the vendor's library has them.
pub fn library_globals() -> Arc<Type> {
    static TYPE: OnceLock<Arc<Type>> = OnceLock::new();
    let typed = |member: &Member| {
        let target = match member.name.as_str() {
            "gpPform" => "HIGH_LEVEL_INTERFACE_PF",
            "gpCh" => "HIGH_LEVEL_INTERFACE_CH",
            "gpAx" => "HIGH_LEVEL_INTERFACE_AX",
            "gpVEGlobal" | "gpVECh" => "HLI_V_E_DATA",
            "gpCTMan" => "BYTE",
            _ => return member.clone(),
        };
        let ty = match &member.ty.kind {
            Kind::Array { dimensions, .. } => Type::array(dimensions, Type::pointer(target)),
            _ => Type::pointer(target),
        };
        Member { ty, ..member.clone() }
    };
    let build = || {
        let members = HLISIM_GLOBALS().members().iter().filter(|m| !m.is_filler()).map(typed).collect();
        Type::structure(VARIABLE_LIST, size_of::<HLISIM_GLOBALS>(), members)
    };
    TYPE.get_or_init(build).clone()
}

/// The offset of each of the library's pointers that is not null, and the offset it leads to.
pub fn library_pointers(layout: &Layout) -> impl Iterator<Item = (usize, usize)> {
    let at = |member: usize, index: usize| layout.globals + member + 8 * index;
    let single = [
        (at(offset_of!(HLISIM_GLOBALS, gpPform), 0), layout.platform),
        (at(offset_of!(HLISIM_GLOBALS, gpVEGlobal), 0), layout.variable_block(None)),
    ];
    let channels = (0..layout.shape.channels).flat_map(move |index| {
        [
            (at(offset_of!(HLISIM_GLOBALS, gpCh), index), layout.channel(index)),
            (at(offset_of!(HLISIM_GLOBALS, gpVECh), index), layout.variable_block(Some(index))),
        ]
    });
    let axes = (0..layout.shape.axes)
        .map(move |index| (at(offset_of!(HLISIM_GLOBALS, gpAx), index), layout.axis(index)));
    single.into_iter().chain(channels).chain(axes)
}

/// The symbols of one machine and its PLC.
pub struct Symbols {
    pub layout: Layout,
    pub extra: Arc<Extra>,
}

impl Symbols {
    /// The top level: the library's globals, the emulator's status, and the PLC's own.
    pub fn roots(&self) -> impl Iterator<Item = Place> {
        let layout = &self.layout;
        let globals = Place::new(VARIABLE_LIST.to_owned(), layout.globals, library_globals(), Owner::Cnc);
        let channels =
            Member::new("channel", 0, Type::array(&[(0, layout.shape.channels)], HLISIM_CHANNEL()));
        let status = Type::structure("HLISIM_STATUS", channels.ty.size, vec![channels]);
        let status =
            Place { vendor: true, ..Place::new("hlisim".to_owned(), layout.status, status, Owner::Cnc) };
        let plc = self.extra.plc.iter();
        [globals, status]
            .into_iter()
            .chain(plc.map(|m| Place::new(m.name.clone(), layout.plc + m.offset, m.ty.clone(), Owner::Plc)))
    }

    /// Resolves a full path, spelt exactly as TwinCAT wants it apart from letter case.
    pub fn resolve_strictly(&self, path: &str) -> Result<Symbol, PathError> {
        let steps = path::parse(path)?;
        if let (Some(constant), 2) = (self.constant(&steps), steps.len()) {
            return Ok(Symbol::Constant(constant.clone()));
        }
        let root =
            self.root(&steps[0]).ok_or_else(|| PathError::unknown(format!("there is no symbol '{path}'")))?;
        self.walk(root, &steps[1..], false).map(Symbol::Place)
    }

    /// Resolves a path as people type it: `^` and the list's name are optional, and an
    /// unambiguous tail means the channel with this index.
    pub fn resolve(&self, path: &str, channel: usize) -> Result<Symbol, PathError> {
        let steps = path::parse(path)?;
        if let Some(constant) = self.constant(&steps) {
            return Ok(Symbol::Constant(constant.clone()));
        }
        let place = match (self.root(&steps[0]), self.variables(&steps, channel)) {
            (Some(root), _) => self.walk(root, &steps[1..], true)?,
            (None, Some(list)) => self.walk(list, &steps[2..], true)?,
            (None, None) => self.resolve_tail(path, &steps, channel)?,
        };
        let library_pointer = matches!(place.ty.plain(), Kind::Pointer(_))
            && place.fixed_offset().is_some_and(|offset| self.library_target(offset).is_some());
        Ok(Symbol::Place(if library_pointer { self.deref(place)? } else { place }))
    }

    /// Like [`resolve`](Self::resolve), for something that has a place.
    pub fn place(&self, path: &str, channel: usize) -> Result<Place, PathError> {
        match self.resolve(path, channel)? {
            Symbol::Place(place) => Ok(place),
            Symbol::Constant(constant) => Err(PathError::unknown(format!("{} is a constant", constant.name))),
        }
    }

    pub fn find_type(&self, name: &str) -> Option<Arc<Type>> {
        vendor_types()
            .iter()
            .chain(&self.extra.targets)
            .find(|ty| ty.name.eq_ignore_ascii_case(name))
            .cloned()
    }

    /// Where the library's pointer at `offset` leads: `Some(None)` if it is null.
    fn library_target(&self, offset: usize) -> Option<Option<usize>> {
        let globals = self.layout.globals..self.layout.globals + size_of::<HLISIM_GLOBALS>();
        let target =
            || library_pointers(&self.layout).find(|&(at, _)| at == offset).map(|(_, target)| target);
        globals.contains(&offset).then(target)
    }

    fn root(&self, step: &Step<'_>) -> Option<Place> {
        self.roots().find(|root| names(step, &root.path))
    }

    fn constant(&self, steps: &[Step<'_>]) -> Option<&Constant> {
        let vendor = |name: &Step<'_>| vendor_constants().iter().find(|constant| names(name, &constant.name));
        let mut own = self.extra.constants.iter().filter(|constant| {
            let parts = constant.name.rsplit('.');
            steps.len() <= 2 && parts.zip(steps.iter().rev()).all(|(part, step)| names(step, part))
        });
        match steps {
            [name] => vendor(name).or_else(|| own.next().filter(|_| own.next().is_none())),
            [list, name] if names(list, CONSTANT_LIST) => vendor(name),
            _ => own.next(),
        }
    }

    /// The channel's V.E variables, if the path starts with `V.E`.
    fn variables(&self, steps: &[Step<'_>], channel: usize) -> Option<Place> {
        matches!(steps, [v, e, ..] if names(v, "V") && names(e, "E")).then(|| {
            let list = self.extra.variables.get(channel).cloned().unwrap_or_default();
            Place::new("V.E".to_owned(), self.layout.variables, Type::structure("V.E", 0, list), Owner::Plc)
        })
    }

    fn resolve_tail(&self, path: &str, steps: &[Step<'_>], channel: usize) -> Result<Place, PathError> {
        let mut roots = self.roots();
        let mut globals = roots.next().expect("the library's globals come first");
        if globals.ty.members().iter().any(|member| names(&steps[0], &member.name)) {
            let mut place = self.walk(globals, steps, true)?;
            place.path.drain(..=VARIABLE_LIST.len());
            return Ok(place);
        }
        globals.path.clear();
        let scope = |text: &str| {
            let mut place = self.walk(globals.clone(), &path::parse(text).ok()?, false).ok()?;
            place.path.remove(0);
            Some(vec![place])
        };
        let status = roots.next().and_then(|root| root.children().next()?.children().nth(channel));
        let scopes = [
            scope(&format!("gpCh[{channel}]^")),
            scope("gpPform^"),
            Some(roots.collect()),
            status.map(|place| vec![place]),
        ];
        let mut failure = None;
        for scope in scopes.iter().flatten() {
            let mut found = Vec::new();
            for start in scope.iter().flat_map(|root| holders(root, &steps[0])) {
                match self.walk(start, steps, true) {
                    Ok(place) => found.push(place),
                    Err(error) => failure = failure.or(Some(error)),
                }
            }
            if found.len() > 1 {
                let paths: Vec<&str> = found.iter().take(6).map(|place| place.path.as_str()).collect();
                let more = if found.len() > paths.len() { " and more" } else { "" };
                return Err(PathError::unknown(format!(
                    "'{path}' is ambiguous: it could be {}{more}",
                    paths.join(", ")
                )));
            }
            if let Some(place) = found.pop() {
                return Ok(place);
            }
        }
        let axis = scope("gpAx[0]^").into_iter().flatten().flat_map(|root| holders(&root, &steps[0]));
        if let Some(place) = axis.into_iter().find_map(|start| self.walk(start, steps, true).ok()) {
            return Err(PathError::unknown(format!(
                "'{path}' belongs to an axis; say which, as in {}",
                place.path
            )));
        }
        Err(failure.unwrap_or_else(|| self.unknown_name(path, steps)))
    }

    fn unknown_name(&self, path: &str, steps: &[Step<'_>]) -> PathError {
        let Step::Member(first) = steps[0] else { unreachable!("a path starts with a name") };
        let types = [vendor_types(), &self.extra.types(), &[library_globals()]].concat();
        let members =
            types.iter().flat_map(|ty| ty.members()).chain(&self.extra.plc).map(|m| m.name.as_str());
        if members.clone().any(|name| name.eq_ignore_ascii_case(first)) {
            return PathError::unknown(format!(
                "'{path}' lies inside an array; give its path with the index"
            ));
        }
        let constants = vendor_constants().iter().chain(&self.extra.constants).map(|c| c.name.as_str());
        PathError::unknown(format!(
            "there is no symbol '{first}'{}",
            suggest(first, members.chain(constants))
        ))
    }
}

fn names(step: &Step<'_>, name: &str) -> bool {
    matches!(step, Step::Member(member) if member.eq_ignore_ascii_case(name))
}

/// The structs in `place`, outside any array, that have a member named by `step`.
fn holders(place: &Place, step: &Step<'_>) -> Vec<Place> {
    fn holds(ty: &Type, step: &Step<'_>) -> bool {
        ty.members().iter().any(|member| names(step, &member.name) || holds(&member.ty, step))
    }
    let members = place.ty.members();
    let here = members.iter().any(|member| names(step, &member.name)).then(|| place.clone());
    let below = members.iter().filter(|member| holds(&member.ty, step));
    here.into_iter().chain(below.flat_map(|member| holders(&place.member(member), step))).collect()
}
