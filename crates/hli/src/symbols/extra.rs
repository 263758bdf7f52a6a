//! The symbols that vary from machine to machine, and the JSON in which the segment holds them.

use std::collections::HashMap;
use std::sync::Arc;

use serde_json::{Value as Json, json};

use super::{Constant, Kind, Member, Type, Value};

#[derive(Clone, Debug, Default)]
pub struct Extra {
    /// The PLC's programs and global lists, at offsets from the start of its region.
    pub plc: Vec<Member>,
    /// The types that the PLC's pointers lead to.
    pub targets: Vec<Arc<Type>>,
    /// The PLC's enumeration values, as `E_State.Idle`.
    pub constants: Vec<Constant>,
    /// For each channel, its V.E variables, at offsets from the start of the V.E region.
    pub variables: Vec<Vec<Member>>,
}

impl Extra {
    pub fn types(&self) -> Vec<Arc<Type>> {
        let members = self.plc.iter().chain(self.variables.iter().flatten()).map(|member| &member.ty);
        let constants = self.constants.iter().map(|constant| &constant.ty);
        Type::closure(members.chain(&self.targets).chain(constants).cloned())
    }

    pub fn to_json(&self) -> Json {
        let constants = self.constants.iter().map(|c| json!([c.name, c.ty.name, c.value.to_json()]));
        json!({
            "types": self.types().iter().map(|ty| type_to_json(ty)).collect::<Json>(),
            "plc": members_to_json(&self.plc),
            "constants": constants.collect::<Json>(),
            "variables": self.variables.iter().map(|list| members_to_json(list)).collect::<Json>(),
        })
    }

    /// `None` if the JSON is damaged. Any other process may have written it.
    pub fn from_json(json: &Json) -> Option<Self> {
        let mut known = Known::default();
        for entry in json["types"].as_array()? {
            let ty = known.read_type(entry)?;
            known.0.insert(ty.name.clone(), ty);
        }
        let constant = |entry: &Json| {
            let (name, value) = (entry[0].as_str()?.to_owned(), Value::from(entry[2].as_i64()?));
            Some(Constant { name, ty: known.get(&entry[1])?, value })
        };
        Some(Self {
            plc: known.read_members(&json["plc"])?,
            constants: json["constants"].as_array()?.iter().map(constant).collect::<Option<_>>()?,
            variables: json["variables"]
                .as_array()?
                .iter()
                .map(|list| known.read_members(list))
                .collect::<Option<_>>()?,
            targets: known.0.into_values().collect(),
        })
    }
}

pub fn members_to_json(members: &[Member]) -> Json {
    let entry =
        |m: &Member| json!({"name": m.name, "offset": m.offset, "size": m.ty.size, "type": m.ty.name});
    members.iter().map(entry).collect()
}

fn type_to_json(ty: &Type) -> Json {
    let (kind, parts, of) = match &ty.kind {
        Kind::Bool => ("bool", Json::Null, None),
        Kind::Signed => ("signed", Json::Null, None),
        Kind::Unsigned => ("unsigned", Json::Null, None),
        Kind::Real => ("real", Json::Null, None),
        Kind::String => ("string", Json::Null, None),
        Kind::WideString => ("wstring", Json::Null, None),
        Kind::Array { dimensions, element } => ("array", json!(dimensions), Some(&element.name)),
        Kind::Struct(members) => ("struct", members_to_json(members), None),
        Kind::Alias(target) => ("alias", Json::Null, Some(&target.name)),
        Kind::Enum { base, values } => ("enum", json!(values), Some(&base.name)),
        Kind::Pointer(target) => ("pointer", Json::Null, Some(target)),
    };
    json!({"name": ty.name, "size": ty.size, "kind": kind, "of": of, "parts": parts})
}

#[derive(Default)]
struct Known(HashMap<String, Arc<Type>>);

fn offset(json: &Json) -> Option<usize> {
    u32::try_from(json.as_u64()?).ok().map(|number| number as usize)
}

impl Known {
    fn get(&self, name: &Json) -> Option<Arc<Type>> {
        self.0.get(name.as_str()?).cloned()
    }

    fn read_members(&self, list: &Json) -> Option<Vec<Member>> {
        let member =
            |m: &Json| Some(Member::new(m["name"].as_str()?, offset(&m["offset"])?, self.get(&m["type"])?));
        list.as_array()?.iter().map(member).collect()
    }

    fn read_type(&self, json: &Json) -> Option<Arc<Type>> {
        let (size, of, parts) = (offset(&json["size"])?, &json["of"], &json["parts"]);
        let same_size = || self.get(of).filter(|ty| ty.size == size);
        let kind = match (json["kind"].as_str()?, size) {
            ("bool", 1) => Kind::Bool,
            ("signed", 1 | 2 | 4 | 8) => Kind::Signed,
            ("unsigned", 1 | 2 | 4 | 8) => Kind::Unsigned,
            ("real", 4 | 8) => Kind::Real,
            ("string", _) => Kind::String,
            ("wstring", _) => Kind::WideString,
            ("pointer", 8) => Kind::Pointer(of.as_str()?.to_owned()),
            ("struct", _) => Kind::Struct(self.read_members(parts)?),
            ("alias", _) => Kind::Alias(same_size()?),
            ("enum", _) => {
                Kind::Enum { base: same_size()?, values: serde_json::from_value(parts.clone()).ok()? }
            }
            ("array", _) => {
                let dimensions: Vec<(i32, u32)> = serde_json::from_value(parts.clone()).ok()?;
                let element = self.get(of)?;
                let total =
                    dimensions.iter().try_fold(element.size, |total, d| total.checked_mul(d.1 as usize));
                (total == Some(size)).then_some(())?;
                let dimensions =
                    dimensions.iter().map(|&(lower, len)| (lower.into(), len as usize)).collect();
                Kind::Array { dimensions, element }
            }
            _ => return None,
        };
        Some(Type::new(json["name"].as_str()?, size, kind))
    }
}
