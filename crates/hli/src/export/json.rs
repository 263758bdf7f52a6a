//! The vendor's types and constants as JSON, from which any other language can make its own.

use serde_json::{Map, Value as Json, json};

use super::contents::vendor_declarations;
use crate::constants::HLI_INTF_ISG_VERSION;
use crate::symbols::{Type, TypeKind, members_to_json, vendor_constants};

/// One object with the interface's `version`, and its `types` and `constants` by name.
pub fn document() -> String {
    let mut types = Map::new();
    for ty in vendor_declarations() {
        types.insert(ty.name.clone(), describe_type(ty));
    }

    let mut constants = Map::new();
    for constant in vendor_constants() {
        let description = json!({"type": constant.ty.name, "value": constant.value.to_json()});
        constants.insert(constant.name.clone(), description);
    }

    let document = json!({"version": HLI_INTF_ISG_VERSION, "types": types, "constants": constants});
    format!("{document:#}\n")
}

fn describe_type(ty: &Type) -> Json {
    let mut description = json!({"size": ty.size, "members": members_to_json(ty.members())});
    if let TypeKind::Alias(target) = &ty.kind {
        description["alias_of"] = target.name.as_str().into();
    }
    description
}
