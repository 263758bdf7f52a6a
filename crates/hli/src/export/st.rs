//! `hli.st`: the vendor's types, global variables and constants, declared in Structured Text.

use super::contents::{NOTICE, literal, vendor_declarations};
use crate::constants::HLI_INTF_ISG_VERSION;
use crate::symbols::{Member, Type, TypeKind, library_globals, vendor_constants};

/// The text of the file.
pub fn declarations() -> String {
    let mut text = format!("// High Level Interface {HLI_INTF_ISG_VERSION}. {NOTICE}\n");

    for ty in vendor_declarations() {
        text += "\n";
        text += &type_declaration(ty);
    }

    text += "\nVAR_GLOBAL\n";
    text += &member_lines(library_globals().members());
    text += "END_VAR\n";

    text += "\nVAR_GLOBAL CONSTANT\n";
    for constant in vendor_constants() {
        let value = literal(&constant.value, '\'');
        text += &format!("    {} : {} := {value};\n", constant.name, constant.ty.name);
    }
    text + "END_VAR\n"
}

/// `TYPE .. END_TYPE` for an alias or a struct.
fn type_declaration(ty: &Type) -> String {
    let name = &ty.name;
    if let TypeKind::Alias(target) = &ty.kind {
        return format!("TYPE {name} : {};\nEND_TYPE\n", target.name);
    }

    let members = member_lines(ty.members());
    format!("// {} bytes\nTYPE {name} :\nSTRUCT\n{members}END_STRUCT\nEND_TYPE\n", ty.size)
}

/// One line `name : TYPE;` for each member or variable.
fn member_lines(members: &[Member]) -> String {
    members.iter().map(|member| format!("    {} : {};\n", member.name, member.ty.name)).collect()
}
