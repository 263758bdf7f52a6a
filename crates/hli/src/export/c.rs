//! A C header whose static assertions let the compiler confirm every offset.

use super::{NOTICE, constants_with_header, declared_with_header, literal};
use crate::constants::HLI_INTF_ISG_VERSION;
use crate::symbols::{Kind, Type};

pub fn header() -> String {
    let mut out = format!(
        "/* High Level Interface {HLI_INTF_ISG_VERSION}, for C11 and C++11. {NOTICE} */\n\
         #ifndef HLISIM_HLI_H\n#define HLISIM_HLI_H\n\n\
         #include <assert.h>\n#include <stddef.h>\n#include <stdint.h>\n\n"
    );
    for constant in constants_with_header() {
        let suffix = match (&constant.ty.kind, constant.ty.size) {
            (Kind::Unsigned, 8) => "ull",
            (Kind::Unsigned, 4) => "u",
            (Kind::Real, _) => "f",
            _ => "",
        };
        let value = literal(&constant, '"') + suffix;
        let value = if value.starts_with('-') { format!("({value})") } else { value };
        out += &format!("#define {} {value}\n", constant.name);
    }
    for ty in declared_with_header() {
        let name = &ty.name;
        if let Kind::Alias(target) = &ty.kind {
            out += &format!("\ntypedef {};\n", declarator(target, name));
            continue;
        }
        out += &format!("\ntypedef struct {name} {{\n");
        for member in ty.members() {
            out += &format!("    {};\n", declarator(&member.ty, &member.name));
        }
        out += &format!("}} {name};\nstatic_assert(sizeof({name}) == {}, \"size\");\n", ty.size);
        for member in ty.members().iter().filter(|member| !member.is_filler()) {
            out += &format!(
                "static_assert(offsetof({name}, {}) == {}, \"offset\");\n",
                member.name, member.offset
            );
        }
    }
    out + "\n#endif\n"
}

fn declarator(ty: &Type, name: &str) -> String {
    let bits = 8 * ty.size;
    match &ty.kind {
        Kind::Bool | Kind::Unsigned => format!("uint{bits}_t {name}"),
        Kind::Signed => format!("int{bits}_t {name}"),
        Kind::Real => format!("{} {name}", if bits == 32 { "float" } else { "double" }),
        Kind::String => format!("char {name}[{}]", ty.size),
        Kind::Array { element, .. } => declarator(element, &format!("{name}[{}]", ty.size / element.size)),
        _ => format!("{} {name}", ty.name),
    }
}
