//! The vendor's aliases: types that are only another name for a number or a block of bytes.

use super::declaration::{Declaration, Definition, rust_type, type_spec};
use super::elementary::{BYTE, USINT};

/// Declares each `NAME = TYPE;` as a Rust alias, and as a row of this file's table.
macro_rules! aliases {
    ($($(#[$doc:meta])* $name:ident = $target:ident $([$elements:literal])?;)*) => {
        $(
            $(#[$doc])*
            pub type $name = rust_type!($target $([$elements])?);
        )*

        /// The aliases of this file.
        pub(super) static DECLARATIONS: &[Declaration] = &[$(
            Declaration {
                name: stringify!($name),
                size: size_of::<$name>(),
                definition: Definition::Alias(type_spec!($target $([$elements])?)),
            },
        )*];
    };
}

aliases! {
    /// One of the constants `HLI_SPDL_RUN_DOWN_STATE_*`.
    HLI_E_SPDL_RUN_DOWN_STATE = USINT;

    /// The bytes of a PLCopen request to a channel.
    HLI_ANONYM_GRP_REQUEST = BYTE[1024];
    /// The bytes of a channel's PLCopen response.
    HLI_ANONYM_GRP_RESPONSE = BYTE[64];

    /// The bytes of a PLCopen request to an axis.
    HLI_ANONYM_AXIS_REQUEST = BYTE[128];
    /// The bytes of an axis's PLCopen response.
    HLI_ANONYM_AXIS_RESPONSE = BYTE[64];

    /// The bytes of a PLCopen request to the platform.
    HLI_ANONYM_PF_REQUEST = BYTE[128];
    /// The bytes of the platform's PLCopen response.
    HLI_ANONYM_PF_RESPONSE = BYTE[128];
}
