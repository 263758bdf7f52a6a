//! The interface's types, under the vendor's names.
//!
//! Each type is declared once, through `structure!`. That gives the `#[repr(C)]` struct, its
//! compile-time size check, the accessors of its live view [`At`](super::At), and the description
//! that feeds the symbol table and every export.
//!
//! ```
//! use hlisim_hli::types::*;
//! assert_eq!(size_of::<HIGH_LEVEL_INTERFACE_CH>(), 33_664);
//! assert_eq!(std::mem::offset_of!(STATE_BAHN, area_mon_violation_detected_r), 5133);
//! ```
#![allow(non_camel_case_types, non_snake_case, clippy::upper_case_acronyms)]

/// The Rust type of a member declared as `DINT`, `DINT[3]` or `STRING(19)`.
macro_rules! member_type {
    (STRING($length:literal)) => { STRING<{ $length + 1 }> };
    ($ty:ident[$count:literal]) => { [$ty; $count] };
    ($ty:ident) => { $ty };
}

/// The description of such a member. Every type has a function of its own name that gives it.
macro_rules! member_description {
    (STRING($length:literal)) => {
        STRING($length)
    };
    ($ty:ident[$count:literal]) => {
        $crate::symbols::Type::array(&[(0, $count)], $ty())
    };
    ($ty:ident) => {
        $ty()
    };
}

macro_rules! structure {
    ($name:ident, $size:literal {
        $($member:ident: $ty:ident $(($length:literal))? $([$count:literal])?,)*
    }) => {
        #[doc = concat!("`", stringify!($name), "`, ", $size, " bytes.")]
        #[derive(Clone, Copy, Debug, PartialEq)]
        #[derive(zerocopy::FromBytes, zerocopy::IntoBytes, zerocopy::Immutable, zerocopy::KnownLayout)]
        #[repr(C)]
        pub struct $name {
            $(
                #[doc = concat!("`", stringify!($ty $(($length))? $([$count])?), "`")]
                pub $member: member_type!($ty $(($length))? $([$count])?),
            )*
        }

        const _: () = assert!(size_of::<$name>() == $size);

        #[allow(dead_code)]
        impl<'a> $crate::At<'a, $name> {
            $(
                #[doc = concat!("The live member `", stringify!($member), "`.")]
                #[inline(always)]
                pub fn $member(self) -> $crate::At<'a, member_type!($ty $(($length))? $([$count])?)> {
                    self.member::<_, { std::mem::offset_of!($name, $member) }>()
                }
            )*
        }

        #[allow(dead_code)]
        #[doc(hidden)]
        pub fn $name() -> std::sync::Arc<$crate::symbols::Type> {
            use $crate::symbols::{Member, Type};
            static TYPE: std::sync::OnceLock<std::sync::Arc<Type>> = std::sync::OnceLock::new();
            TYPE.get_or_init(|| {
                Type::structure(stringify!($name), $size, vec![$(Member::new(
                    stringify!($member).trim_start_matches("r#"),
                    std::mem::offset_of!($name, $member),
                    member_description!($ty $(($length))? $([$count])?),
                )),*])
            })
            .clone()
        }
    };
}

macro_rules! alias {
    ($name:ident: $ty:ident $([$count:literal])?) => {
        #[doc = concat!("`", stringify!($name), "`.")]
        pub type $name = member_type!($ty $([$count])?);

        pub(crate) fn $name() -> std::sync::Arc<$crate::symbols::Type> {
            $crate::symbols::Type::alias(stringify!($name), member_description!($ty $([$count])?))
        }
    };
}

mod axis;
mod axis_control;
mod channel;
mod channel_control;
mod elementary;
mod errors;
mod manual;
#[doc(hidden)]
pub mod own;
mod platform;
mod plcopen;
mod tool;
mod units;

pub use {
    axis::*, axis_control::*, channel::*, channel_control::*, elementary::*, errors::*, manual::*,
    platform::*, plcopen::*, tool::*, units::*,
};

/// The four types that the library's pointers lead to. All others are parts of these.
#[doc(hidden)]
pub fn roots() -> [std::sync::Arc<super::symbols::Type>; 4] {
    [HIGH_LEVEL_INTERFACE_CH(), HIGH_LEVEL_INTERFACE_AX(), HIGH_LEVEL_INTERFACE_PF(), HLI_V_E_DATA()]
}
