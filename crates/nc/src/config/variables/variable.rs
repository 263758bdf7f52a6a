//! An external variable once it has been read, and the way to its members and elements.

use std::sync::Arc;

use hlisim_hli::symbols::{Member, Type, TypeKind};

/// The most bytes of variables in one block of memory.
pub(super) const MEMORY_LIMIT: usize = 1 << 20;

/// What programs may do with a variable, and when it happens.
#[derive(Clone, Copy, Debug)]
pub struct AccessRights {
    /// An access happens when the interpolator reaches the block, and not when the block is decoded.
    /// `var[i].synchronisation` (P-EXTV-00005).
    pub synchronous: bool,
    /// Programs may read it. `var[i].access_rights` (P-EXTV-00006).
    pub readable: bool,
    /// Programs may write it. `var[i].access_rights` (P-EXTV-00006).
    pub writable: bool,
}

/// What an `init` line writes before the first program runs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InitialValue {
    /// The offset from the start of the variable's block of memory, in bytes.
    pub offset: usize,
    /// The value as it lies in memory.
    pub bytes: Vec<u8>,
}

/// A V.E variable, or a member of a struct in one.
#[derive(Clone, Debug)]
pub struct ExternalVariable {
    /// The name, `var[i].name` (P-EXTV-00001), with the type and the offset in bytes. A variable's
    /// offset counts from the start of its block of memory, and a member's from that of its struct.
    pub member: Member,
    /// It lies in the block that all channels share. `var[i].scope` (P-EXTV-00004).
    pub global: bool,
    /// What programs may do with it.
    pub rights: AccessRights,
    /// The members, if it is a struct or an array of structs. Each has rights of its own.
    pub parts: Vec<ExternalVariable>,
    /// What `init` lines give it, in the order of those lines.
    pub initial_values: Vec<InitialValue>,
    /// Its offset is a multiple of this many bytes, unless the list gives the offset.
    pub(super) alignment: usize,
}

impl ExternalVariable {
    /// The offset of the first byte behind it.
    pub fn end(&self) -> usize {
        self.member.offset + self.member.ty.size
    }

    /// The whole variable, as the start of a path to a member or an element.
    pub fn whole(&self) -> VariablePart<'_> {
        VariablePart { variable: self, ty: &self.member.ty, offset: self.member.offset }
    }
}

/// What a path such as `V.E.tools[2].length` leads to.
#[derive(Clone)]
pub struct VariablePart<'a> {
    /// The last variable or member that the path names. Its rights apply.
    pub variable: &'a ExternalVariable,
    /// The type of the part. After an index, it is that of the array's elements.
    pub ty: &'a Arc<Type>,
    /// The offset from the start of the variable's block of memory, in bytes.
    pub offset: usize,
}

impl VariablePart<'_> {
    /// The member with this name in any letter case, if this part is a struct that has one.
    pub fn member(&self, name: &str) -> Option<Self> {
        // An array of structs has `parts` too, but its type has no members: it needs an index first.
        self.ty.member(name)?;

        let found = self.variable.parts.iter().find(|part| part.member.name.eq_ignore_ascii_case(name))?;
        Some(Self { variable: found, ty: &found.member.ty, offset: self.offset + found.member.offset })
    }

    /// The element at `index`, if this part is an array that is long enough. Arrays count from 0.
    pub fn element(&self, index: usize) -> Option<Self> {
        let TypeKind::Array { dimensions, element } = &self.ty.kind else { return None };
        let (_lower_bound, length) = dimensions[0];
        if index >= length {
            return None;
        }
        Some(Self { variable: self.variable, ty: element, offset: self.offset + index * element.size })
    }
}
