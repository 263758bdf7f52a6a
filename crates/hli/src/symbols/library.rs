//! The symbols that are the same in every instance: the vendor's types, constants and global variables.
//!
//! The modules `types` and `constants` declare them in static tables. This file turns those into
//! [`Type`]s and [`Constant`]s, once, when they are first needed.

use std::collections::HashMap;
use std::mem::offset_of;
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use super::types::{Member, POINTER_SIZE, Type, TypeKind};
use super::value::{Constant, Value};
use crate::constants::{self, Literal};
use crate::segment::layout::Layout;
use crate::types::DECLARATIONS;
use crate::types::declaration::{Declaration, Definition, TypeSpec};
use crate::types::own::HLISIM_GLOBALS;

/// The name of the vendor library's list of global variables.
pub const VARIABLE_LIST: &str = "HLI_Global_Variables";

/// The name of the vendor library's list of constants.
pub const CONSTANT_LIST: &str = "HLI_Global_Constants";

/// The four types that the library's pointers lead to. All its other types are parts of these.
const ROOT_TYPES: [&str; 4] =
    ["HIGH_LEVEL_INTERFACE_CH", "HIGH_LEVEL_INTERFACE_AX", "HIGH_LEVEL_INTERFACE_PF", "HLI_V_E_DATA"];

/// Turns declarations into types. Each is built once, and shared by all that contain it.
#[derive(Default)]
struct TypeBuilder {
    built: HashMap<&'static str, Arc<Type>>,
}

impl TypeBuilder {
    /// The type with this name.
    fn named(&mut self, name: &'static str) -> Arc<Type> {
        if let Some(ty) = self.built.get(name) {
            return ty.clone();
        }

        let mut declarations = DECLARATIONS.iter().copied().flatten();
        let Some(declaration) = declarations.find(|declaration| declaration.name == name) else {
            panic!("no table in `types::DECLARATIONS` has the type {name}");
        };

        let ty = self.build(declaration);
        self.built.insert(name, ty.clone());
        ty
    }

    /// Makes the description of a declared type, and of the types that it is made of.
    fn build(&mut self, declaration: &Declaration) -> Arc<Type> {
        let kind = match declaration.definition {
            Definition::Bool => TypeKind::Bool,
            Definition::Signed => TypeKind::Signed,
            Definition::Unsigned => TypeKind::Unsigned,
            Definition::Real => TypeKind::Real,
            Definition::Alias(target) => TypeKind::Alias(specified_type(target, |name| self.named(name))),
            Definition::Struct(declared_members) => {
                let mut members = Vec::with_capacity(declared_members.len());
                for member in declared_members {
                    let ty = specified_type(member.ty, |name| self.named(name));
                    members.push(Member::new(member.vendor_name(), member.offset, ty));
                }
                TypeKind::Struct(members)
            }
        };
        Type::new(declaration.name, declaration.size, kind)
    }
}

/// The type that `spec` stands for. `look_up` gives the type with a name.
fn specified_type(spec: TypeSpec, look_up: impl FnOnce(&'static str) -> Arc<Type>) -> Arc<Type> {
    match spec {
        TypeSpec::Named(name) => look_up(name),
        TypeSpec::Array { element, length } => Type::array(&[(0, length)], look_up(element)),
        TypeSpec::String { length } => Type::string(length),
    }
}

/// The description of the type that the module `types` declares under this name, be it elementary,
/// the vendor's or the emulator's own. It locks and may allocate, so the cycle must not call it.
///
/// # Panics
/// If there is no such type. This is for names that stand in the code, and not for a user's.
pub fn declared_type(name: &'static str) -> Arc<Type> {
    static BUILDER: LazyLock<Mutex<TypeBuilder>> = LazyLock::new(Mutex::default);
    BUILDER.lock().unwrap_or_else(PoisonError::into_inner).named(name)
}

/// Every type of the vendor's interface, parts before wholes.
pub fn vendor_types() -> &'static [Arc<Type>] {
    static VENDOR_TYPES: LazyLock<Vec<Arc<Type>>> =
        LazyLock::new(|| Type::closure(ROOT_TYPES.map(declared_type)));
    &VENDOR_TYPES
}

/// Every constant of the vendor's library, in alphabetical order.
pub fn vendor_constants() -> &'static [Constant] {
    static CONSTANTS: LazyLock<Vec<Constant>> = LazyLock::new(build_constants);
    &CONSTANTS
}

/// The constants of all tables, in the order of their names.
fn build_constants() -> Vec<Constant> {
    let mut declarations: Vec<_> = constants::DECLARATIONS.iter().copied().flatten().collect();
    declarations.sort_by_key(|declaration| declaration.name);

    let mut constants = Vec::with_capacity(declarations.len());
    for declaration in declarations {
        let ty = specified_type(declaration.ty, declared_type);
        let value = match declaration.value {
            Literal::Integer(number) => Value::from(number),
            Literal::Real(number) => Value::from(number),
            Literal::Text(text) => Value::from(text),
        };
        constants.push(Constant { name: declaration.name.to_owned(), ty, value });
    }
    constants
}

/// Puts numbers into words. Of the vendor's constants with this prefix and suffix whose value
/// `fits`, it gives the middle of each name: `MANUAL` for `HLI_IMCM_`, `_MODE` and the value 4.
pub fn constant_names(
    prefix: &'static str,
    suffix: &'static str,
    fits: impl Fn(u32) -> bool,
) -> impl Iterator<Item = &'static str> {
    vendor_constants()
        .iter()
        .filter(move |constant| matches!(constant.value, Value::Int(value) if fits(value as u32)))
        .filter_map(move |constant| constant.name.strip_prefix(prefix)?.strip_suffix(suffix))
}

/// `HLI_Global_Variables`, with its pointers typed as the vendor's library has them.
pub fn library_globals() -> Arc<Type> {
    static GLOBALS: LazyLock<Arc<Type>> = LazyLock::new(|| {
        let stored = declared_type("HLISIM_GLOBALS");
        let members = stored.members().iter().filter(|member| !member.is_filler());
        Type::structure(VARIABLE_LIST, stored.size, members.map(with_pointer_type).collect())
    });
    GLOBALS.clone()
}

/// A global variable with the type that the PLC sees. `HLISIM_GLOBALS` holds pointers as plain numbers.
fn with_pointer_type(variable: &Member) -> Member {
    let target = match variable.name.as_str() {
        "gpPform" => "HIGH_LEVEL_INTERFACE_PF",
        "gpCh" => "HIGH_LEVEL_INTERFACE_CH",
        "gpAx" => "HIGH_LEVEL_INTERFACE_AX",
        "gpVEGlobal" | "gpVECh" => "HLI_V_E_DATA",
        // These lead to the job manager's interface, which hlisim does not have. They stay null.
        "gpCTMan" => "BYTE",
        _ => return variable.clone(),
    };

    let pointer = Type::pointer(target);
    let ty = match &variable.ty.kind {
        TypeKind::Array { dimensions, .. } => Type::array(dimensions, pointer),
        _ => pointer,
    };
    Member::new(&variable.name, variable.offset, ty)
}

/// For each of the library's pointers that is not null: its own offset in the segment, and the
/// offset that it leads to.
pub fn library_pointers(layout: &Layout) -> impl Iterator<Item = (usize, usize)> {
    let pointer = |variable: usize, index: usize| layout.globals + variable + index * POINTER_SIZE;

    let of_platform = [
        (pointer(offset_of!(HLISIM_GLOBALS, gpPform), 0), layout.platform),
        (pointer(offset_of!(HLISIM_GLOBALS, gpVEGlobal), 0), layout.variable_block(None)),
    ];
    let of_channels = (0..layout.shape.channels).flat_map(move |index| {
        [
            (pointer(offset_of!(HLISIM_GLOBALS, gpCh), index), layout.channel(index)),
            (pointer(offset_of!(HLISIM_GLOBALS, gpVECh), index), layout.variable_block(Some(index))),
        ]
    });
    let of_axes = (0..layout.shape.axes)
        .map(move |index| (pointer(offset_of!(HLISIM_GLOBALS, gpAx), index), layout.axis(index)));

    of_platform.into_iter().chain(of_channels).chain(of_axes)
}
