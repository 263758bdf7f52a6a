//! The rows of the static tables in which each file of this folder lists its types.
//!
//! `symbols/library.rs` turns them into the descriptions that paths, ADS and the exports use. The
//! rows are plain data, and refer to other types by name. Code that built the descriptions directly
//! would take much longer to compile.

/// One named type.
pub(crate) struct Declaration {
    pub name: &'static str,
    /// In bytes.
    pub size: usize,
    pub definition: Definition,
}

/// What a named type is.
pub(crate) enum Definition {
    Bool,
    Signed,
    Unsigned,
    Real,
    Alias(TypeSpec),
    Struct(&'static [MemberDeclaration]),
}

/// One member of a struct.
pub(crate) struct MemberDeclaration {
    /// As Rust spells it.
    pub identifier: &'static str,
    /// In bytes from the start of the struct.
    pub offset: usize,
    pub ty: TypeSpec,
}

impl MemberDeclaration {
    /// As the vendor spells it: `override`, where Rust needs `r#override`.
    pub fn vendor_name(&self) -> &'static str {
        self.identifier.strip_prefix("r#").unwrap_or(self.identifier)
    }
}

/// The type of a member or a constant, as it is written after the colon.
#[derive(Clone, Copy)]
pub(crate) enum TypeSpec {
    /// `DINT`, or any other declared type.
    Named(&'static str),
    /// `DINT[3]`, which is `ARRAY [0..2] OF DINT`.
    Array { element: &'static str, length: usize },
    /// `STRING(19)`: that many characters, and a NUL.
    String { length: usize },
}

/// The [`TypeSpec`] of `STRING(19)`, `DINT[3]` or `DINT`.
macro_rules! type_spec {
    (STRING($length:literal)) => {
        $crate::types::declaration::TypeSpec::String { length: $length }
    };
    ($element:ident[$length:literal]) => {
        $crate::types::declaration::TypeSpec::Array { element: stringify!($element), length: $length }
    };
    ($name:ident) => {
        $crate::types::declaration::TypeSpec::Named(stringify!($name))
    };
}

/// The Rust type of `STRING(19)`, `DINT[3]` or `DINT`.
macro_rules! rust_type {
    (STRING($length:literal)) => { STRING<{ $length + 1 }> };
    ($element:ident[$length:literal]) => { [$element; $length] };
    ($name:ident) => { $name };
}

pub(crate) use {rust_type, type_spec};
