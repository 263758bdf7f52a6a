//! The macro through which every struct of the interface is declared.
//!
//! [`structures!`] takes each struct once, and gives:
//! - the `#[repr(C)]` struct, with its size checked at compile time against the stated one;
//! - for its live view `At`, one method for each member;
//! - a row in the file's table `DECLARATIONS`, from which the symbols and all exports are made.

/// Declares all the structs of a file, each as `NAME, 8 bytes { member: TYPE, .. }`.
macro_rules! structures {
    ($(
        $(#[$doc:meta])*
        $name:ident, $size:literal bytes {
            $($member:ident: $ty:ident $(($characters:literal))? $([$elements:literal])?,)*
        }
    )*) => {
        use $crate::segment::view::At;
        use $crate::types::declaration::{Declaration, Definition, MemberDeclaration, rust_type, type_spec};

        $(
            $(#[$doc])*
            #[doc = concat!("\n", $size, " bytes.")]
            #[derive(Clone, Copy, Debug, PartialEq)]
            #[derive(zerocopy::FromBytes, zerocopy::IntoBytes, zerocopy::Immutable, zerocopy::KnownLayout)]
            #[repr(C)]
            pub struct $name {
                $(
                    #[doc = concat!("`", stringify!($ty $(($characters))? $([$elements])?), "`")]
                    pub $member: rust_type!($ty $(($characters))? $([$elements])?),
                )*
            }

            const _: () = assert!(size_of::<$name>() == $size);

            impl<'a> At<'a, $name> {
                $(
                    #[doc = concat!("The live member `", stringify!($member), "`.")]
                    #[inline(always)]
                    pub fn $member(self) -> At<'a, rust_type!($ty $(($characters))? $([$elements])?)> {
                        self.member::<_, { std::mem::offset_of!($name, $member) }>()
                    }
                )*
            }
        )*

        /// The structs of this file.
        pub(super) static DECLARATIONS: &[Declaration] = &[$(
            Declaration {
                name: stringify!($name),
                size: $size,
                definition: Definition::Struct(&[$(
                    MemberDeclaration {
                        identifier: stringify!($member),
                        offset: std::mem::offset_of!($name, $member),
                        ty: type_spec!($ty $(($characters))? $([$elements])?),
                    },
                )*]),
            },
        )*];
    };
}

pub(super) use structures;
