//! The Python module `hli.py`: ctypes structures, and a client that needs only the standard library.
//!
//! The constants and structures are generated. What comes before and after them is written by hand,
//! in two files that are no whole Python modules by themselves.

use super::contents::{NOTICE, literal, segment_constants, segment_declarations};
use crate::constants::HLI_INTF_ISG_VERSION;
use crate::symbols::{Type, TypeKind};

/// The rest of the module's docstring, its imports, and the structures' base class.
const IMPORTS: &str = include_str!("python_imports.txt");

/// The client, which uses the generated structures.
const CLIENT: &str = include_str!("python_client.txt");

/// The text of the module.
pub fn module() -> String {
    let mut text = format!("\"\"\"High Level Interface {HLI_INTF_ISG_VERSION}. {NOTICE}\n{IMPORTS}\n");

    for constant in segment_constants() {
        text += &format!("{} = {}\n", constant.name, literal(&constant.value, '"'));
    }

    for ty in segment_declarations() {
        text += "\n\n";
        text += &match &ty.kind {
            TypeKind::Alias(target) => format!("{} = {}\n", ty.name, ctypes_type(target)),
            _ => class_declaration(&ty),
        };
    }

    text + "\n\n" + CLIENT
}

/// The class of a struct, and a check of its size that runs when the module is imported.
fn class_declaration(ty: &Type) -> String {
    let name = &ty.name;
    let mut text = format!("class {name}(_Struct):\n    __slots__ = ()\n    _fields_ = (\n");
    for member in ty.members() {
        text += &format!("        (\"{}\", {}),\n", member.name, ctypes_type(&member.ty));
    }
    text += "    )\n\n\n";
    text + &format!("assert ctypes.sizeof({name}) == {}\n", ty.size)
}

/// The Python expression for a type, as in `ctypes.c_int32 * 6`.
fn ctypes_type(ty: &Type) -> String {
    let bits = 8 * ty.size;
    match &ty.kind {
        TypeKind::Bool => "ctypes.c_bool".to_owned(),
        TypeKind::Unsigned => format!("ctypes.c_uint{bits}"),
        TypeKind::Signed => format!("ctypes.c_int{bits}"),
        TypeKind::Real if bits == 32 => "ctypes.c_float".to_owned(),
        TypeKind::Real => "ctypes.c_double".to_owned(),
        TypeKind::String => format!("ctypes.c_char * {}", ty.size),
        TypeKind::Array { element, .. } => format!("{} * {}", ctypes_type(element), ty.size / element.size),
        _ => ty.name.clone(),
    }
}
