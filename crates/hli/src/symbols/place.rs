//! A resolved path: where a value lies, what type it has and who may write it.

use std::ops::Range;
use std::sync::Arc;

use super::image::Image;
use super::ownership::Owner;
use super::types::{Member, POINTER_SIZE, Type, TypeKind};
use super::value::{Value, ValueError};
use crate::segment::layout::{BASE_ADDRESS, Layout};

/// Something in the segment that a path names: a variable, a member, an element or a whole struct.
///
/// Resolving a path is slow and reading a place is quick, so a place is kept and read in every cycle.
/// Most places have a fixed offset. One behind a pointer of the PLC has not, because the PLC may
/// change that pointer; [`locate`](Self::locate) follows it anew each time.
#[derive(Clone, Debug)]
pub struct Place {
    /// The full path, spelt as declared.
    pub path: String,
    /// The type of what lies there.
    pub ty: Arc<Type>,
    /// Which side may write it.
    pub owner: Owner,
    /// Whether the path passes through a `^`, be it one of the library's or one of the PLC's.
    pub behind_pointer: bool,
    /// Whether its members are named by the vendor's rules, so that their names tell who owns them
    /// and which are fillers. The PLC's own variables may have any names.
    pub(super) has_vendor_names: bool,
    /// Where the PLC's pointers on the path lie. The first offset counts from the start of the
    /// segment, and each further one from the target of the pointer before it.
    pub(super) pointer_offsets: Vec<usize>,
    /// In bytes from the target of the last of those pointers, or else from the start of the segment.
    pub(super) offset: usize,
}

/// Why a place cannot be read or written. `path` is always the place's path.
#[derive(Debug, thiserror::Error)]
#[expect(missing_docs, reason = "the message of each variant says what it and its fields mean")]
pub enum PlaceError {
    #[error("{path}: a pointer on the way is null or invalid")]
    BadPointer { path: String },
    #[error("{path} is a {ty}; name one of its parts")]
    NotScalar { path: String, ty: String },
    #[error("{path} belongs to the CNC and is read-only; the PLC writes the _w members")]
    ReadOnly { path: String },
    #[error("{path}: {cause}")]
    BadValue { path: String, cause: ValueError },
}

impl Place {
    /// A place at the top level, at a fixed offset in the segment.
    pub(super) fn root(path: &str, offset: usize, ty: Arc<Type>, owner: Owner) -> Self {
        Self {
            path: path.to_owned(),
            ty,
            owner,
            behind_pointer: false,
            has_vendor_names: false,
            pointer_offsets: Vec::new(),
            offset,
        }
    }

    /// The offset in the segment, unless it depends on a pointer of the PLC.
    pub fn fixed_offset(&self) -> Option<usize> {
        self.pointer_offsets.is_empty().then_some(self.offset)
    }

    /// The bytes that a reader must follow to see every change of the value. Behind a pointer of
    /// the PLC, that is all that the PLC can point to.
    pub fn range(&self, layout: &Layout) -> Range<usize> {
        match self.fixed_offset() {
            Some(offset) => offset..offset + self.ty.size,
            None => layout.globals..layout.status,
        }
    }

    /// The offset in `image`. `None` if a pointer on the path is null or leads outside the image.
    pub fn locate(&self, image: &dyn Image) -> Option<usize> {
        let mut base = 0;
        for &pointer_offset in &self.pointer_offsets {
            let pointer = offset_inside(image, base, pointer_offset, POINTER_SIZE)?;
            let address = image.number(pointer, POINTER_SIZE);
            base = usize::try_from(address.checked_sub(BASE_ADDRESS)?).ok()?;
        }
        offset_inside(image, base, self.offset, self.ty.size)
    }

    /// Like [`locate`](Self::locate), with an error for the user in place of `None`.
    pub fn locate_or_explain(&self, image: &dyn Image) -> Result<usize, PlaceError> {
        self.locate(image).ok_or_else(|| PlaceError::BadPointer { path: self.path.clone() })
    }

    /// The value that `image` holds here.
    pub fn read(&self, image: &dyn Image) -> Result<Value, PlaceError> {
        let offset = self.locate_or_explain(image)?;
        Value::read(&self.ty, image, offset).ok_or_else(|| self.not_scalar_error())
    }

    /// The bytes that write `value` here, if a PLC may do that.
    pub fn encode(&self, value: &Value) -> Result<Vec<u8>, PlaceError> {
        self.check_writable()?;
        value.encode(&self.ty).map_err(|cause| PlaceError::BadValue { path: self.path.clone(), cause })
    }

    /// Checks that a PLC may write here. A whole struct is refused, because writing it would erase
    /// the CNC's members in it.
    pub fn check_writable(&self) -> Result<(), PlaceError> {
        if !self.ty.is_scalar() {
            return Err(self.not_scalar_error());
        }
        match self.owner {
            Owner::Cnc => Err(PlaceError::ReadOnly { path: self.path.clone() }),
            Owner::Plc => Ok(()),
        }
    }

    /// The place of one of this struct's members.
    pub fn member(&self, member: &Member) -> Self {
        let owner = if self.has_vendor_names { self.owner.of_member(&self.ty, member) } else { self.owner };
        Self {
            path: format!("{}.{}", self.path, member.name),
            ty: member.ty.clone(),
            owner,
            offset: self.offset + member.offset,
            pointer_offsets: self.pointer_offsets.clone(),
            ..*self
        }
    }

    /// The place of one of this array's elements. `position` counts them from 0, in the order in
    /// which they are stored.
    pub(super) fn element(&self, dimensions: &[(i64, usize)], element: &Arc<Type>, position: usize) -> Self {
        Self {
            path: format!("{}[{}]", self.path, indices_of(position, dimensions)),
            ty: element.clone(),
            offset: self.offset + position * element.size,
            pointer_offsets: self.pointer_offsets.clone(),
            ..*self
        }
    }

    /// The members or elements, without the vendor's fillers.
    pub fn children(&self) -> Box<dyn Iterator<Item = Self> + '_> {
        if let TypeKind::Array { dimensions, element } = self.ty.plain() {
            let count = dimensions.iter().map(|&(_, length)| length).product();
            return Box::new((0..count).map(|position| self.element(dimensions, element, position)));
        }

        let is_shown = |member: &&Member| !(self.has_vendor_names && member.is_filler());
        Box::new(self.ty.members().iter().filter(is_shown).map(|member| self.member(member)))
    }

    /// Every elementary part, in order.
    pub fn leaves(&self) -> Vec<Self> {
        if self.ty.is_scalar() {
            return vec![self.clone()];
        }
        self.children().flat_map(|child| child.leaves()).collect()
    }

    /// The value as JSON: structs become objects, arrays become arrays, and what cannot be read is null.
    pub fn to_json(&self, image: &dyn Image) -> serde_json::Value {
        match self.ty.plain() {
            TypeKind::Array { .. } => self.children().map(|child| child.to_json(image)).collect(),
            TypeKind::Struct(_) => {
                let mut object = serde_json::Map::new();
                for child in self.children() {
                    let name = &child.path[self.path.len() + ".".len()..];
                    object.insert(name.to_owned(), child.to_json(image));
                }
                object.into()
            }
            _ => self.read(image).map_or(serde_json::Value::Null, |value| value.to_json()),
        }
    }

    fn not_scalar_error(&self) -> PlaceError {
        PlaceError::NotScalar { path: self.path.clone(), ty: self.ty.name.clone() }
    }
}

/// `base + offset`, if `size` bytes from there on lie inside the image.
fn offset_inside(image: &dyn Image, base: usize, offset: usize, size: usize) -> Option<usize> {
    let start = base.checked_add(offset)?;
    let end = start.checked_add(size)?;
    (end <= image.size()).then_some(start)
}

/// The indices of the element at `position`, as in `2,0`. The last index runs fastest.
fn indices_of(position: usize, dimensions: &[(i64, usize)]) -> String {
    let mut indices = Vec::new();
    let mut rest = position;
    for &(lower, length) in dimensions.iter().rev() {
        let index = lower + (rest % length) as i64;
        indices.push(index.to_string());
        rest /= length;
    }

    indices.reverse();
    indices.join(",")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_last_index_runs_fastest() {
        // ARRAY [1..2, -1..1]
        let dimensions = [(1, 2), (-1, 3)];

        assert_eq!(
            [0, 2, 3, 5].map(|position| indices_of(position, &dimensions)),
            ["1,-1", "1,1", "2,-1", "2,1"]
        );
    }
}
