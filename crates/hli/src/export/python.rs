//! A Python module: ctypes structures, and a client that needs only the standard library.

use super::{NOTICE, constants_with_header, declared_with_header, literal};
use crate::constants::HLI_INTF_ISG_VERSION;
use crate::symbols::{Kind, Type};

const IMPORTS: &str = include_str!("python_imports.txt");
const CLIENT: &str = include_str!("python_client.txt");

pub fn module() -> String {
    let mut out = format!("\"\"\"High Level Interface {HLI_INTF_ISG_VERSION}. {NOTICE}\n{IMPORTS}\n");
    for constant in constants_with_header() {
        out += &format!("{} = {}\n", constant.name, literal(&constant, '"'));
    }
    for ty in declared_with_header() {
        if let Kind::Alias(target) = &ty.kind {
            out += &format!("\n\n{} = {}\n", ty.name, ctype(target));
            continue;
        }
        out += &format!("\n\nclass {}(_Struct):\n    __slots__ = ()\n    _fields_ = (\n", ty.name);
        for member in ty.members() {
            out += &format!("        (\"{}\", {}),\n", member.name, ctype(&member.ty));
        }
        out += &format!("    )\n\n\nassert ctypes.sizeof({}) == {}\n", ty.name, ty.size);
    }
    out + "\n\n" + CLIENT
}

fn ctype(ty: &Type) -> String {
    let bits = 8 * ty.size;
    match &ty.kind {
        Kind::Bool => "ctypes.c_bool".to_owned(),
        Kind::Unsigned => format!("ctypes.c_uint{bits}"),
        Kind::Signed => format!("ctypes.c_int{bits}"),
        Kind::Real => if bits == 32 { "ctypes.c_float" } else { "ctypes.c_double" }.to_owned(),
        Kind::String => format!("ctypes.c_char * {}", ty.size),
        Kind::Array { element, .. } => format!("{} * {}", ctype(element), ty.size / element.size),
        _ => ty.name.clone(),
    }
}
