//! The IEC 61131-3 elementary types as TwinCAT stores them.

use std::sync::Arc;

use zerocopy::{FromBytes, Immutable, IntoBytes, KnownLayout};

use crate::symbols::{Kind, Type};

macro_rules! numbers {
    ($($name:ident: $rust:ty, $kind:ident;)*) => {$(
        #[doc = concat!("IEC `", stringify!($name), "`.")]
        pub type $name = $rust;

        #[doc(hidden)]
        pub fn $name() -> Arc<Type> {
            Type::new(stringify!($name), size_of::<$rust>(), Kind::$kind)
        }
    )*};
}

numbers! {
    SINT: i8, Signed;
    INT: i16, Signed;
    DINT: i32, Signed;
    USINT: u8, Unsigned;
    UINT: u16, Unsigned;
    UDINT: u32, Unsigned;
    ULINT: u64, Unsigned;
    BYTE: u8, Unsigned;
    DWORD: u32, Unsigned;
    REAL: f32, Real;
    LREAL: f64, Real;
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

impl PartialEq for BOOL {
    fn eq(&self, other: &Self) -> bool {
        self.get() == other.get()
    }
}

#[doc(hidden)]
pub fn BOOL() -> Arc<Type> {
    Type::new("BOOL", 1, Kind::Bool)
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
        for (slot, character) in bytes[..N - 1].iter_mut().zip(text.chars()) {
            *slot = encode_char(character);
        }
        Self { bytes }
    }

    /// The characters before the first NUL.
    pub fn chars(&self) -> impl Iterator<Item = char> + '_ {
        decode(&self.bytes)
    }
}

impl<const N: usize> std::fmt::Display for STRING<N> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.chars().try_for_each(|c| std::fmt::Write::write_char(f, c))
    }
}

impl<const N: usize> std::fmt::Debug for STRING<N> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "'{self}'")
    }
}

#[doc(hidden)]
pub fn STRING(length: usize) -> Arc<Type> {
    Type::new(&format!("STRING({length})"), length + 1, Kind::String)
}

/// The characters of Windows-1252 bytes, up to the first NUL. Does not allocate.
#[doc(hidden)]
pub fn decode(bytes: &[u8]) -> impl Iterator<Item = char> + '_ {
    bytes.iter().take_while(|&&byte| byte != 0).map(|&byte| {
        if byte.is_ascii() {
            return char::from(byte);
        }
        let mut unit = [0];
        let _ = encoding_rs::WINDOWS_1252.new_decoder_without_bom_handling().decode_to_utf16(
            &[byte],
            &mut unit,
            true,
        );
        char::from_u32(unit[0].into()).unwrap_or('?')
    })
}

/// The Windows-1252 byte of a character, or `?`. Does not allocate.
#[doc(hidden)]
pub fn encode_char(character: char) -> u8 {
    if character.is_ascii() {
        return character as u8;
    }
    let mut byte = *b"?";
    let _ = encoding_rs::WINDOWS_1252.new_encoder().encode_from_utf8_without_replacement(
        character.encode_utf8(&mut [0; 4]),
        &mut byte,
        true,
    );
    byte[0]
}
