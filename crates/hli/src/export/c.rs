//! The C header `hli.h`. Its static assertions let the user's compiler confirm every offset.

use super::contents::{NOTICE, literal, segment_constants, segment_declarations};
use crate::constants::HLI_INTF_ISG_VERSION;
use crate::symbols::{Constant, Type, TypeKind};

/// The text of the header.
pub fn header() -> String {
    let mut text =
        format!("/* High Level Interface {HLI_INTF_ISG_VERSION}, for C11 and C++11. {NOTICE} */\n");
    text += "#ifndef HLISIM_HLI_H\n#define HLISIM_HLI_H\n\n";
    text += "#include <assert.h>\n#include <stddef.h>\n#include <stdint.h>\n\n";

    for constant in segment_constants() {
        text += &definition(&constant);
    }

    for ty in segment_declarations() {
        text += "\n";
        text += &match &ty.kind {
            TypeKind::Alias(target) => format!("typedef {};\n", declarator(target, &ty.name)),
            _ => struct_declaration(&ty) + &layout_assertions(&ty),
        };
    }

    text + "\n#endif\n"
}

/// The `#define` of a constant.
fn definition(constant: &Constant) -> String {
    // The suffix gives the literal the constant's type. Narrower types become `int` in C anyway.
    let suffix = match (&constant.ty.kind, constant.ty.size) {
        (TypeKind::Unsigned, 8) => "ull",
        (TypeKind::Unsigned, 4) => "u",
        (TypeKind::Real, _) => "f",
        _ => "",
    };

    let name = &constant.name;
    let value = literal(&constant.value, '"') + suffix;
    if value.starts_with('-') {
        format!("#define {name} ({value})\n")
    } else {
        format!("#define {name} {value}\n")
    }
}

fn struct_declaration(ty: &Type) -> String {
    let name = &ty.name;
    let mut text = format!("typedef struct {name} {{\n");
    for member in ty.members() {
        text += &format!("    {};\n", declarator(&member.ty, &member.name));
    }
    text + &format!("}} {name};\n")
}

/// Asserts a struct's size, and the offset of each member that is no filler.
fn layout_assertions(ty: &Type) -> String {
    let name = &ty.name;
    let mut text = format!("static_assert(sizeof({name}) == {}, \"size\");\n", ty.size);
    for member in ty.members().iter().filter(|member| !member.is_filler()) {
        text +=
            &format!("static_assert(offsetof({name}, {}) == {}, \"offset\");\n", member.name, member.offset);
    }
    text
}

/// Declares `name` as a `ty`, as in `int32_t position[6]`. A `BOOL` is a `uint8_t`, because it may
/// hold any byte, which C's `bool` may not.
fn declarator(ty: &Type, name: &str) -> String {
    let bits = 8 * ty.size;
    match &ty.kind {
        TypeKind::Bool | TypeKind::Unsigned => format!("uint{bits}_t {name}"),
        TypeKind::Signed => format!("int{bits}_t {name}"),
        TypeKind::Real if bits == 32 => format!("float {name}"),
        TypeKind::Real => format!("double {name}"),
        TypeKind::String => format!("char {name}[{}]", ty.size),
        TypeKind::Array { element, .. } => {
            let length = ty.size / element.size;
            declarator(element, &format!("{name}[{length}]"))
        }
        _ => format!("{} {name}", ty.name),
    }
}
