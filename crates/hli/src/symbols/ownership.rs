//! Which members and bytes of the vendor's structs belong to the CNC, and which to the PLC.
//!
//! The vendor says it by the names: the CNC writes `_r`, the PLC writes `_w`, and `_rw` is set by
//! one side and cleared by the other. [`Owner`] applies that to a path. [`Ownership`] applies it to
//! a bare offset, which is all that is known of a write through a pointer.

use std::fmt;
use std::sync::{Arc, OnceLock};

use super::library::declared_type;
use super::types::{Member, Type, TypeKind};
use crate::segment::layout::Layout;
use crate::types::{HIGH_LEVEL_INTERFACE_AX, HIGH_LEVEL_INTERFACE_CH};

/// How the names of the status structs end. They are the CNC's, though they have no `_r`.
const STATUS_ENDINGS: [&str; 3] = ["_state", "head", "nc_config"];

/// The side that may write a member.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Owner {
    /// The CNC writes it, and nobody else may.
    Cnc,
    /// The PLC writes it, or both sides do by turns.
    Plc,
}

impl Owner {
    /// The owner of a member of the vendor's struct `parent`, which `self` owns. A member whose
    /// name says nothing belongs to the owner of its struct.
    pub(super) fn of_member(self, parent: &Type, member: &Member) -> Self {
        let name = member.name.as_str();

        // The PLC fills `lc_error.satz_r`, despite its suffix.
        if name.ends_with("_w") || name.ends_with("_rw") || parent.name == "LC_ERROR" {
            return Self::Plc;
        }

        let is_status = STATUS_ENDINGS.iter().any(|ending| name.ends_with(ending)) && !member.ty.is_scalar();
        if name.ends_with("_r") || is_status { Self::Cnc } else { self }
    }
}

/// The owner of every byte of the vendor's three interfaces.
pub struct Ownership {
    channel: OwnerMap,
    axis: OwnerMap,
    platform: OwnerMap,
}

/// The owner of every byte of one interface.
struct OwnerMap {
    /// The library's pointer to it: `gpCh`, `gpAx` or `gpPform`.
    pointer_name: &'static str,
    ty: Arc<Type>,
    owners: Vec<Owner>,
}

/// A byte in one of the vendor's interfaces.
struct InterfaceByte<'a> {
    map: &'a OwnerMap,
    /// The index of the channel or axis. `None` for the platform.
    index: Option<usize>,
    /// From the start of that interface.
    offset: usize,
}

impl Ownership {
    /// The one table of the process. The first call allocates, so it must come before the first cycle.
    pub fn get() -> &'static Self {
        static OWNERSHIP: OnceLock<Ownership> = OnceLock::new();
        OWNERSHIP.get_or_init(|| Self {
            channel: OwnerMap::new("gpCh", "HIGH_LEVEL_INTERFACE_CH"),
            axis: OwnerMap::new("gpAx", "HIGH_LEVEL_INTERFACE_AX"),
            platform: OwnerMap::new("gpPform", "HIGH_LEVEL_INTERFACE_PF"),
        })
    }

    /// Whether the PLC's side may write the byte at `offset` of the segment.
    #[inline(always)]
    pub fn is_writable(&self, layout: &Layout, offset: usize) -> bool {
        let vendor_interfaces = layout.platform..layout.variables;
        if !vendor_interfaces.contains(&offset) {
            // Of the other regions, it may write the V.E variables and its own.
            return (layout.variables..layout.status).contains(&offset);
        }

        // The padding after the platform's interface has no owner, and writing it does no harm.
        let byte = self.locate(layout, offset);
        byte.map.owners.get(byte.offset) != Some(&Owner::Cnc)
    }

    /// The path of the vendor's member at `offset`. It prints without allocating, for the cycle's messages.
    pub fn path(&self, layout: &Layout, offset: usize) -> impl fmt::Display {
        let byte = self.locate(layout, offset);
        fmt::from_fn(move |f| {
            f.write_str(byte.map.pointer_name)?;
            if let Some(index) = byte.index {
                write!(f, "[{index}]")?;
            }
            f.write_str("^")?;
            write_path_to(f, &byte.map.ty, byte.offset)
        })
    }

    /// Finds the byte at `offset` of the segment. The regions lie in the order platform, channels, axes.
    #[inline(always)]
    fn locate(&self, layout: &Layout, offset: usize) -> InterfaceByte<'_> {
        if let Some(in_axes) = offset.checked_sub(layout.axes) {
            let size = size_of::<HIGH_LEVEL_INTERFACE_AX>();
            InterfaceByte { map: &self.axis, index: Some(in_axes / size), offset: in_axes % size }
        } else if let Some(in_channels) = offset.checked_sub(layout.channels) {
            let size = size_of::<HIGH_LEVEL_INTERFACE_CH>();
            InterfaceByte { map: &self.channel, index: Some(in_channels / size), offset: in_channels % size }
        } else {
            InterfaceByte { map: &self.platform, index: None, offset: offset - layout.platform }
        }
    }
}

impl OwnerMap {
    fn new(pointer_name: &'static str, type_name: &'static str) -> Self {
        let ty = declared_type(type_name);
        let mut owners = vec![Owner::Plc; ty.size];
        mark_owners(&ty, Owner::Plc, &mut owners);
        Self { pointer_name, ty, owners }
    }
}

/// Fills in the owner of each byte of a `ty` that belongs to `owner` as a whole.
fn mark_owners(ty: &Type, owner: Owner, owners: &mut [Owner]) {
    match ty.plain() {
        TypeKind::Struct(members) => {
            for member in members {
                let bytes = member.offset..member.offset + member.ty.size;
                mark_owners(&member.ty, owner.of_member(ty, member), &mut owners[bytes]);
            }
        }
        TypeKind::Array { element, .. } => {
            for element_owners in owners.chunks_mut(element.size) {
                mark_owners(element, owner, element_owners);
            }
        }
        _ => owners.fill(owner),
    }
}

/// Writes the steps from a `ty` to its byte at `offset`, as in `.key[2].enable_w`. All the vendor's
/// arrays have one dimension, which starts at 0.
fn write_path_to(f: &mut fmt::Formatter<'_>, ty: &Type, offset: usize) -> fmt::Result {
    if let TypeKind::Array { element, .. } = ty.plain() {
        write!(f, "[{}]", offset / element.size)?;
        return write_path_to(f, element, offset % element.size);
    }

    let Some(member) = ty.members().iter().rfind(|member| member.offset <= offset) else {
        return Ok(());
    };
    write!(f, ".{}", member.name)?;
    write_path_to(f, &member.ty, offset - member.offset)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::segment::layout::SegmentShape;

    #[test]
    fn the_plc_owns_two_bytes_in_the_middle_of_a_unit() {
        let layout = Layout::new(SegmentShape { channels: 2, axes: 3, ..SegmentShape::default() });
        // The vendor's offsets of `bahn_mc_control`, and of `feedhold` in that.
        let unit = layout.channel(1) + 5560 + 48;
        let ownership = Ownership::get();

        // `request_r`, `enable_w`, `command_w` and `state_r`.
        let writable = [0, 1, 2, 3].map(|member| ownership.is_writable(&layout, unit + member));
        assert_eq!(writable, [false, true, true, false]);
        assert_eq!(
            ownership.path(&layout, unit + 3).to_string(),
            "gpCh[1]^.bahn_mc_control.feedhold.state_r"
        );
    }
}
