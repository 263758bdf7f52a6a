//! The elementary types of IEC 61131-3, as TwinCAT stores them.
//!
//! The numbers are plain Rust numbers. `BOOL` and `STRING` are types of their own, because another
//! process may store any bytes in them, which Rust's `bool` and `str` do not allow.

use std::fmt::{self, Write};

use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout};

use super::declaration::{Declaration, Definition};
use crate::windows_1252;

/// Declares each `NAME = Rust type, kind;` as a Rust alias, and as a row of this file's table.
macro_rules! numbers {
    ($($name:ident = $rust_type:ty, $kind:ident;)*) => {
        $(
            #[doc = concat!("IEC `", stringify!($name), "`.")]
            pub type $name = $rust_type;
        )*

        /// `BOOL` and the numbers. `STRING` has no row, because each length makes another type.
        pub(super) static DECLARATIONS: &[Declaration] = &[
            Declaration { name: "BOOL", size: size_of::<BOOL>(), definition: Definition::Bool },
            $(Declaration { name: stringify!($name), size: size_of::<$name>(), definition: Definition::$kind },)*
        ];
    };
}

numbers! {
    SINT = i8, Signed;
    INT = i16, Signed;
    DINT = i32, Signed;
    USINT = u8, Unsigned;
    UINT = u16, Unsigned;
    UDINT = u32, Unsigned;
    ULINT = u64, Unsigned;
    BYTE = u8, Unsigned;
    DWORD = u32, Unsigned;
    REAL = f32, Real;
    LREAL = f64, Real;
}

/// IEC `BOOL`: one byte, TRUE when it is not zero.
#[derive(Clone, Copy, Debug, Default, FromBytes, IntoBytes, Immutable, KnownLayout)]
#[repr(transparent)]
pub struct BOOL {
    byte: u8,
}

impl BOOL {
    /// Whether the byte is not zero.
    pub const fn get(self) -> bool {
        self.byte != 0
    }
}

impl From<bool> for BOOL {
    fn from(value: bool) -> Self {
        Self { byte: value.into() }
    }
}

/// Any two bytes that are TRUE are equal.
impl PartialEq for BOOL {
    fn eq(&self, other: &Self) -> bool {
        self.get() == other.get()
    }
}

/// IEC `STRING(N - 1)`: `N` bytes of Windows-1252 that end at the first NUL, if there is one.
#[derive(Clone, Copy, PartialEq, FromBytes, IntoBytes, Immutable, KnownLayout)]
#[repr(transparent)]
pub struct STRING<const N: usize> {
    bytes: [u8; N],
}

impl<const N: usize> STRING<N> {
    /// The string that holds `text`, cut to fit. Characters outside Windows-1252 become `?`.
    pub fn new(text: &str) -> Self {
        let mut bytes = [0; N];
        let before_last_nul = &mut bytes[..N - 1];
        for (byte, character) in before_last_nul.iter_mut().zip(text.chars()) {
            *byte = windows_1252::encode_char(character);
        }
        Self { bytes }
    }

    /// The characters before the first NUL.
    pub fn chars(&self) -> impl Iterator<Item = char> + '_ {
        windows_1252::decode(&self.bytes)
    }
}

impl<const N: usize> fmt::Display for STRING<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for character in self.chars() {
            f.write_char(character)?;
        }
        Ok(())
    }
}

impl<const N: usize> fmt::Debug for STRING<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "'{self}'")
    }
}
