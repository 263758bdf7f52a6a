//! A resolved path: where a value lies, what type it has and who may write it.

use std::sync::Arc;

use super::{Image, Kind, Member, Type, Value};
use crate::segment::layout::{BASE_ADDRESS, Layout};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Owner {
    /// The CNC writes it, and nobody else may.
    Cnc,
    /// The PLC writes it, or both sides do by turns.
    Plc,
}

impl Owner {
    /// The owner of a member of the vendor's structs, inside a part that `self` owns.
    pub fn of_member(self, parent: &Type, member: &Member) -> Self {
        let name = member.name.as_str();
        // The PLC fills `lc_error.satz_r`, despite its suffix.
        if name.ends_with("_w") || name.ends_with("_rw") || parent.name == "LC_ERROR" {
            Self::Plc
        } else if name.ends_with("_r")
            || ["_state", "head", "nc_config"].iter().any(|end| name.ends_with(end)) && !member.ty.is_scalar()
        {
            Self::Cnc
        } else {
            self
        }
    }
}

#[derive(Clone, Debug)]
pub struct Place {
    /// The full path, spelt as declared.
    pub path: String,
    pub ty: Arc<Type>,
    pub owner: Owner,
    /// Whether the path passes through a `^`.
    pub behind_pointer: bool,
    /// Whether the vendor's naming rules decide the owners of its parts.
    pub(super) vendor: bool,
    /// The offsets of the pointers to follow, each from the target of the one before.
    pub(super) hops: Vec<usize>,
    pub(super) offset: usize,
}

impl Place {
    pub(super) fn new(path: String, offset: usize, ty: Arc<Type>, owner: Owner) -> Self {
        Self { path, ty, owner, behind_pointer: false, vendor: false, hops: Vec::new(), offset }
    }

    /// The offset in the segment, unless it depends on a pointer of the PLC.
    pub fn fixed_offset(&self) -> Option<usize> {
        self.hops.is_empty().then_some(self.offset)
    }

    /// What a reader must follow to see its value. Behind a pointer of the PLC, that is everything.
    pub fn range(&self, layout: &Layout) -> std::ops::Range<usize> {
        self.fixed_offset().map_or(layout.globals..layout.status, |offset| offset..offset + self.ty.size)
    }

    /// The offset in the segment now. `None` if a pointer on the way is null or wild.
    pub fn locate(&self, image: &dyn Image) -> Option<usize> {
        let inside = |start: usize, size: usize| (start.checked_add(size)? <= image.size()).then_some(start);
        let mut base = 0_usize;
        for hop in &self.hops {
            let address = image.number(inside(base.checked_add(*hop)?, 8)?, 8);
            base = usize::try_from(address.checked_sub(BASE_ADDRESS)?).ok()?;
        }
        inside(base.checked_add(self.offset)?, self.ty.size)
    }

    pub fn locate_or_explain(&self, image: &dyn Image) -> Result<usize, String> {
        self.locate(image).ok_or_else(|| format!("{}: a pointer on the way is null or invalid", self.path))
    }

    pub fn read(&self, image: &dyn Image) -> Result<Value, String> {
        Value::read(&self.ty, image, self.locate_or_explain(image)?)
            .ok_or_else(|| format!("{} is a {}; name one of its parts", self.path, self.ty.name))
    }

    /// The bytes that write `value` here, as a PLC may.
    pub fn encode(&self, value: &Value) -> Result<Vec<u8>, String> {
        self.check_writable()?;
        value.encode(&self.ty).map_err(|cause| format!("{}: {cause}", self.path))
    }

    pub fn check_writable(&self) -> Result<(), String> {
        match self.owner {
            Owner::Cnc if self.ty.is_scalar() => Err(format!(
                "{} belongs to the CNC and is read-only; the PLC writes the _w members",
                self.path
            )),
            _ if !self.ty.is_scalar() => {
                Err(format!("{} is a {}; name one of its parts", self.path, self.ty.name))
            }
            _ => Ok(()),
        }
    }

    pub fn member(&self, member: &Member) -> Self {
        Self {
            path: format!("{}.{}", self.path, member.name),
            ty: member.ty.clone(),
            owner: if self.vendor { self.owner.of_member(&self.ty, member) } else { self.owner },
            offset: self.offset + member.offset,
            hops: self.hops.clone(),
            ..*self
        }
    }

    /// Element number `flat` of an array, counted from 0 with the last index running fastest.
    pub(super) fn element(&self, dimensions: &[(i64, usize)], element: &Arc<Type>, flat: usize) -> Self {
        let mut rest = flat;
        let mut indices: Vec<String> = dimensions
            .iter()
            .rev()
            .map(|&(lower, len)| {
                let index = lower + (rest % len) as i64;
                rest /= len;
                index.to_string()
            })
            .collect();
        indices.reverse();
        Self {
            path: format!("{}[{}]", self.path, indices.join(",")),
            ty: element.clone(),
            offset: self.offset + flat * element.size,
            hops: self.hops.clone(),
            ..*self
        }
    }

    /// The members or elements, without the vendor's fillers.
    pub fn children(&self) -> Box<dyn Iterator<Item = Self> + '_> {
        match self.ty.plain() {
            Kind::Array { dimensions, element } => {
                let count = dimensions.iter().map(|&(_, len)| len).product();
                Box::new((0..count).map(|flat| self.element(dimensions, element, flat)))
            }
            _ => {
                let members = self.ty.members().iter().filter(|member| !(self.vendor && member.is_filler()));
                Box::new(members.map(|member| self.member(member)))
            }
        }
    }

    /// Every elementary part, in order.
    pub fn leaves(&self) -> Vec<Self> {
        if self.ty.is_scalar() {
            return vec![self.clone()];
        }
        self.children().flat_map(|child| child.leaves()).collect()
    }

    /// The value as JSON: structs become objects and arrays become arrays.
    pub fn to_json(&self, image: &dyn Image) -> serde_json::Value {
        match self.ty.plain() {
            Kind::Array { .. } => self.children().map(|child| child.to_json(image)).collect(),
            Kind::Struct(_) => {
                let entry =
                    |child: Self| (child.path[self.path.len() + 1..].to_owned(), child.to_json(image));
                serde_json::Value::Object(self.children().map(entry).collect())
            }
            _ => self.read(image).map_or(serde_json::Value::Null, |value| value.to_json()),
        }
    }
}
