//! How a constant is declared: the macro, and the static table that it leaves behind.

use crate::types::declaration::TypeSpec;

/// One constant of the vendor's library.
pub(crate) struct ConstantDeclaration {
    pub name: &'static str,
    pub ty: TypeSpec,
    pub value: Literal,
}

/// A constant's value, in a form that a static table can hold.
#[derive(Clone, Copy)]
pub(crate) enum Literal {
    Integer(i64),
    Real(f32),
    Text(&'static str),
}

/// The Rust type of a constant with this type of ST.
macro_rules! constant_type {
    (STRING) => {
        &str
    };
    ($ty:ident) => {
        $ty
    };
}

/// The [`Literal`] of a Rust constant with this type of ST.
macro_rules! literal {
    (STRING, $name:ident) => {
        Literal::Text($name)
    };
    (REAL, $name:ident) => {
        Literal::Real($name)
    };
    ($integer:ident, $name:ident) => {
        Literal::Integer($name as i64)
    };
}

/// Declares all the constants of a file, each as `NAME: TYPE = value;`. That gives a Rust constant,
/// and a row in the file's table `DECLARATIONS`.
macro_rules! constants {
    ($($name:ident: $ty:ident $(($characters:literal))? = $value:expr;)*) => {
        use $crate::constants::declaration::{ConstantDeclaration, Literal, constant_type, literal};
        use $crate::types::declaration::type_spec;

        $(
            #[doc = concat!("`", stringify!($ty), "` constant `", stringify!($value), "`.")]
            pub const $name: constant_type!($ty) = $value;
        )*

        /// The constants of this file.
        pub(super) static DECLARATIONS: &[ConstantDeclaration] = &[$(
            ConstantDeclaration {
                name: stringify!($name),
                ty: type_spec!($ty $(($characters))?),
                value: literal!($ty, $name),
            },
        )*];
    };
}

pub(super) use {constant_type, constants, literal};
