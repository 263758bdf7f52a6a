//! Structured Text declarations.

use super::{NOTICE, declared, literal};
use crate::constants::HLI_INTF_ISG_VERSION;
use crate::symbols::{self, Kind, Member};

pub fn declarations() -> String {
    let lines = |members: &[Member]| -> String {
        members.iter().map(|member| format!("    {} : {};\n", member.name, member.ty.name)).collect()
    };
    let mut out = format!("// High Level Interface {HLI_INTF_ISG_VERSION}. {NOTICE}\n");
    for ty in declared() {
        out += &match &ty.kind {
            Kind::Alias(target) => format!("\nTYPE {} : {};\nEND_TYPE\n", ty.name, target.name),
            _ => format!(
                "\n// {} bytes\nTYPE {} :\nSTRUCT\n{}END_STRUCT\nEND_TYPE\n",
                ty.size,
                ty.name,
                lines(ty.members())
            ),
        };
    }
    out += &format!("\nVAR_GLOBAL\n{}END_VAR\n", lines(symbols::library_globals().members()));
    out += "\nVAR_GLOBAL CONSTANT\n";
    for constant in symbols::vendor_constants() {
        out += &format!("    {} : {} := {};\n", constant.name, constant.ty.name, literal(constant, '\''));
    }
    out + "END_VAR\n"
}
