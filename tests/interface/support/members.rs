//! The elementary members of the vendor's structs, found through `hlisim export --format json`.

use std::sync::LazyLock;

use serde_json::Value;

use super::raw::{RawSegment, header, size};
use crate::common::hlisim;

/// What `hlisim export --format json` prints.
pub static EXPORT: LazyLock<Value> =
    LazyLock::new(|| hlisim(&["export", "--format", "json"]).ok().out.parse().unwrap());

/// A member that has no members of its own. An array of numbers counts as one.
pub struct Leaf {
    /// Its path, with `gpCh[c]^` for any channel, `gpAx[a]^` for any axis, and `[]` for any other index.
    pub path: String,
    /// Its offset in the segment.
    pub offset: u64,
    /// Its size in bytes.
    pub size: u64,
}

impl Leaf {
    /// Whether it, or a struct that it lies in, has a name that ends in `_w` or `_rw`.
    pub fn is_written_by_plc(&self) -> bool {
        self.path.replace("[]", "").split('.').any(|name| name.ends_with("_w") || name.ends_with("_rw"))
    }

    /// Overwrites each of its bytes with `byte`.
    pub fn fill(&self, segment: &RawSegment, byte: u8) {
        segment.write(self.offset, &vec![byte; self.size as usize]);
    }
}

/// The leaves of the platform, and of every channel and axis in this segment.
pub fn leaves(segment: &RawSegment) -> Vec<Leaf> {
    let mut found = Vec::new();

    let offset = segment.u32(header::PLATFORM_OFFSET);
    collect_leaves("HIGH_LEVEL_INTERFACE_PF", "gpPform^", offset, size::PLATFORM, &mut found);

    for index in 0..segment.u32(header::CHANNEL_COUNT) {
        let offset = segment.u32(header::CHANNELS_OFFSET) + index * size::CHANNEL;
        collect_leaves("HIGH_LEVEL_INTERFACE_CH", "gpCh[c]^", offset, size::CHANNEL, &mut found);
    }
    for index in 0..segment.u32(header::AXIS_COUNT) {
        let offset = segment.u32(header::AXES_OFFSET) + index * size::AXIS;
        collect_leaves("HIGH_LEVEL_INTERFACE_AX", "gpAx[a]^", offset, size::AXIS, &mut found);
    }
    found
}

/// The offset of a leaf of the first channel, by its path after `gpCh[c]^.`.
pub fn offset_in_first_channel(leaves: &[Leaf], path: &str) -> u64 {
    let full_path = format!("gpCh[c]^.{path}");
    leaves.iter().find(|leaf| leaf.path == full_path).unwrap().offset
}

/// Appends the leaves of the value with this type, path, offset and size.
fn collect_leaves(type_name: &str, path: &str, offset: u64, size: u64, found: &mut Vec<Leaf>) {
    // An array of structs is taken apart by elements, and a struct by members. All else is a leaf.
    if let Some((_, element)) = type_name.split_once(" OF ")
        && struct_members(element).is_some()
    {
        let element_path = format!("{path}[]");
        let element_size = EXPORT["types"][element]["size"].as_u64().unwrap();
        for index in 0..size / element_size {
            collect_leaves(element, &element_path, offset + index * element_size, element_size, found);
        }
    } else if let Some(members) = struct_members(type_name) {
        for member in members {
            let member_path = format!("{path}.{}", member["name"].as_str().unwrap());
            let member_offset = offset + member["offset"].as_u64().unwrap();
            let member_size = member["size"].as_u64().unwrap();
            collect_leaves(member["type"].as_str().unwrap(), &member_path, member_offset, member_size, found);
        }
    } else {
        found.push(Leaf { path: path.to_owned(), offset, size });
    }
}

/// The members of the type with this name. `None` if it is no struct.
fn struct_members(type_name: &str) -> Option<&'static Vec<Value>> {
    EXPORT["types"][type_name]["members"].as_array().filter(|members| !members.is_empty())
}
