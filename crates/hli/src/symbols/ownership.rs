//! Which bytes of the vendor's structs belong to the CNC.

use std::fmt;
use std::sync::{Arc, OnceLock};

use super::{Kind, Owner, Type};
use crate::segment::layout::Layout;
use crate::types::{HIGH_LEVEL_INTERFACE_AX as Axis, HIGH_LEVEL_INTERFACE_CH as Channel, roots};

/// For the channel, the axis and the platform: the type, and whether the CNC owns each byte.
pub struct Ownership(Vec<(Arc<Type>, Vec<bool>)>);

fn mark(ty: &Type, owner: Owner, bytes: &mut [bool]) {
    match ty.plain() {
        Kind::Struct(members) => members
            .iter()
            .for_each(|m| mark(&m.ty, owner.of_member(ty, m), &mut bytes[m.offset..][..m.ty.size])),
        Kind::Array { element, .. } => {
            bytes.chunks_mut(element.size).for_each(|part| mark(element, owner, part))
        }
        _ => bytes.fill(owner == Owner::Cnc),
    }
}

/// Which struct holds the byte at `offset`, which instance of it, and the offset in that.
#[inline(always)]
fn locate(layout: &Layout, offset: usize) -> (usize, usize, usize) {
    match (offset.checked_sub(layout.axes), offset.checked_sub(layout.channels)) {
        (Some(offset), _) => (1, offset / size_of::<Axis>(), offset % size_of::<Axis>()),
        (_, Some(offset)) => (0, offset / size_of::<Channel>(), offset % size_of::<Channel>()),
        _ => (2, 0, offset - layout.platform),
    }
}

impl Ownership {
    pub fn get() -> &'static Self {
        static MAPS: OnceLock<Ownership> = OnceLock::new();
        let map = |ty: &Arc<Type>| {
            let mut bytes = vec![false; ty.size];
            mark(ty, Owner::Plc, &mut bytes);
            (ty.clone(), bytes)
        };
        MAPS.get_or_init(|| Self(roots()[..3].iter().map(map).collect()))
    }

    /// Whether the PLC's side may write the byte at `offset` of the segment.
    #[inline(always)]
    pub fn is_writable(&self, layout: &Layout, offset: usize) -> bool {
        if !(layout.platform..layout.variables).contains(&offset) {
            return (layout.variables..layout.status).contains(&offset);
        }
        let (root, _, within) = locate(layout, offset);
        self.0[root].1.get(within) != Some(&true)
    }

    /// The path of the vendor's member at `offset`.
    pub fn path(&self, layout: &Layout, offset: usize) -> impl fmt::Display {
        let (root, index, within) = locate(layout, offset);
        fmt::from_fn(move |f| {
            if root == 2 {
                write!(f, "gpPform^")
            } else {
                write!(f, "{}[{index}]^", ["gpCh", "gpAx"][root])
            }?;
            write_path(f, &self.0[root].0, within)
        })
    }
}

fn write_path(f: &mut fmt::Formatter<'_>, ty: &Type, offset: usize) -> fmt::Result {
    match ty.plain() {
        Kind::Array { element, .. } => write!(f, "[{}]", offset / element.size)
            .and_then(|()| write_path(f, element, offset % element.size)),
        _ => ty.members().iter().rfind(|member| member.offset <= offset).map_or(Ok(()), |member| {
            write!(f, ".{}", member.name).and_then(|()| write_path(f, &member.ty, offset - member.offset))
        }),
    }
}
