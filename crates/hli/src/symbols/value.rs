//! Values of elementary members, and the bytes that store them.
//!
//! A [`Value`] has no type of its own: it is what a person types or a scenario computes. It meets a
//! [`Type`] when it is read from an image or encoded for a write, and that is where it is checked.

use std::fmt;
use std::sync::Arc;

use super::image::Image;
use super::types::{Type, TypeKind};
use crate::windows_1252;

/// From this magnitude on, a real number prints with an exponent. An `LREAL` has about 16 digits.
const EXPONENT_THRESHOLD: f64 = 1e16;

/// The bytes of one character of a `WSTRING`.
const WIDE_CHARACTER_SIZE: usize = 2;

/// The value of an elementary member.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    /// TRUE or FALSE.
    Bool(bool),
    /// A whole number. It is wide enough for both `LINT` and `ULINT`.
    Int(i128),
    /// A `REAL` or an `LREAL`.
    Real(f64),
    /// A `STRING`, a `WSTRING`, or the name of an enumeration's value.
    Text(String),
}

/// A named value that has no place in the segment.
#[derive(Clone, Debug)]
pub struct Constant {
    /// As in `HLI_SYS_CH_MAX`, or `E_State.Idle` for a value of the PLC's enumerations.
    pub name: String,
    /// The type that it is declared with.
    pub ty: Arc<Type>,
    /// Its value.
    pub value: Value,
}

/// Why a value cannot be stored in a type. `ty` is always the type's name.
#[derive(Debug, PartialEq, thiserror::Error)]
#[expect(missing_docs, reason = "the message of each variant says what it and its fields mean")]
pub enum ValueError {
    #[error("a BOOL is TRUE or FALSE, not '{value}'")]
    NotBool { value: Value },
    #[error("a {ty} is a whole number, not '{value}'")]
    NotWhole { ty: String, value: Value },
    #[error("{value} is outside the range of {ty}, {min} to {max}")]
    OutOfRange { ty: String, value: i128, min: i128, max: i128 },
    #[error("'{value}' is no number that fits a {ty}")]
    NotReal { ty: String, value: Value },
    #[error("a {ty} takes text in quotes, not {value}")]
    NotText { ty: String, value: Value },
    #[error("a STRING holds Windows-1252, which has no '{character}'")]
    UnknownCharacter { character: char },
    #[error("{length} characters do not fit a {ty}")]
    TooLong { ty: String, length: usize },
    #[error("{ty} has no value '{name}'")]
    UnknownEnumValue { ty: String, name: String },
    #[error("it is a {ty}; name one of its parts")]
    NotScalar { ty: String },
}

/// Implements `From` for each of these integer types.
macro_rules! from_integers {
    ($($integer:ty),*) => {$(
        impl From<$integer> for Value {
            fn from(number: $integer) -> Self {
                Self::Int(number.into())
            }
        }
    )*};
}

from_integers!(u8, i16, u16, i32, u32, i64, u64);

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl From<f32> for Value {
    /// The number that prints like the `REAL`. Plain widening would turn 0.1 into 0.10000000149.
    fn from(number: f32) -> Self {
        Self::Real(number.to_string().parse().unwrap_or(number.into()))
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bool(true) => f.write_str("TRUE"),
            Self::Bool(false) => f.write_str("FALSE"),
            Self::Int(number) => number.fmt(f),
            Self::Real(number) if number.abs() >= EXPONENT_THRESHOLD => write!(f, "{number:E}"),
            Self::Real(number) => number.fmt(f),
            Self::Text(text) => f.write_str(text),
        }
    }
}

impl Value {
    /// The value of an elementary type at `offset`. `None` for structs and arrays.
    pub fn read(ty: &Type, image: &dyn Image, offset: usize) -> Option<Self> {
        let bits = || image.number(offset, ty.size);
        let value = match ty.plain() {
            TypeKind::Bool => Self::Bool(bits() != 0),
            TypeKind::Unsigned | TypeKind::Pointer(_) => Self::from(bits()),
            TypeKind::Signed => Self::from(extend_sign(bits(), ty.size)),
            TypeKind::Real if ty.size == size_of::<f32>() => Self::from(f32::from_bits(bits() as u32)),
            TypeKind::Real => Self::Real(f64::from_bits(bits())),
            TypeKind::String => Self::Text(windows_1252::decode(&image.bytes(offset, ty.size)).collect()),
            TypeKind::WideString => Self::Text(read_wide_string(image, offset, ty.size)),
            TypeKind::Enum { base, .. } => return Self::read(base, image, offset),
            TypeKind::Struct(_) | TypeKind::Array { .. } | TypeKind::Alias(_) => return None,
        };
        Some(value)
    }

    /// The bytes that store this value in a `ty`, or why it does not fit.
    pub fn encode(&self, ty: &Type) -> Result<Vec<u8>, ValueError> {
        match ty.plain() {
            TypeKind::Bool => self.encode_bool(),
            TypeKind::Signed | TypeKind::Unsigned | TypeKind::Pointer(_) => self.encode_integer(ty),
            TypeKind::Real => self.encode_real(ty),
            TypeKind::String => encode_string(self.text_for(ty)?, ty),
            TypeKind::WideString => encode_wide_string(self.text_for(ty)?, ty),
            TypeKind::Enum { base, values } => match self {
                Self::Text(name) => enum_value(ty, values, name)?.encode(base),
                _ => self.encode(base),
            },
            TypeKind::Struct(_) | TypeKind::Array { .. } | TypeKind::Alias(_) => {
                Err(ValueError::NotScalar { ty: ty.name.clone() })
            }
        }
    }

    /// The value as a number: TRUE is 1, and text is 0.
    pub fn as_number(&self) -> f64 {
        match self {
            Self::Bool(truth) => u8::from(*truth).into(),
            Self::Int(number) => *number as f64,
            Self::Real(number) => *number,
            Self::Text(_) => 0.0,
        }
    }

    /// The value as a JSON boolean, number or string.
    pub fn to_json(&self) -> serde_json::Value {
        match self {
            Self::Bool(truth) => (*truth).into(),
            Self::Int(number) => match u64::try_from(*number) {
                Ok(unsigned) => unsigned.into(),
                Err(_) => (*number as i64).into(),
            },
            Self::Real(number) => (*number).into(),
            Self::Text(text) => text.as_str().into(),
        }
    }

    /// A `BOOL` takes 0 and 1 too.
    fn encode_bool(&self) -> Result<Vec<u8>, ValueError> {
        match self {
            Self::Bool(false) | Self::Int(0) => Ok(vec![0]),
            Self::Bool(true) | Self::Int(1) => Ok(vec![1]),
            _ => Err(ValueError::NotBool { value: self.clone() }),
        }
    }

    /// An integer type takes a real number too, if that is whole. A pointer does not.
    fn encode_integer(&self, ty: &Type) -> Result<Vec<u8>, ValueError> {
        let is_pointer = matches!(ty.plain(), TypeKind::Pointer(_));
        let value = match *self {
            Self::Int(number) => number,
            Self::Real(number) if number.fract() == 0.0 && !is_pointer => number as i128,
            _ => return Err(ValueError::NotWhole { ty: ty.name.clone(), value: self.clone() }),
        };

        let value_count = 1_i128 << (8 * ty.size);
        let min = if matches!(ty.plain(), TypeKind::Signed) { -value_count / 2 } else { 0 };
        let max = min + value_count - 1;
        if !(min..=max).contains(&value) {
            return Err(ValueError::OutOfRange { ty: ty.name.clone(), value, min, max });
        }
        Ok(value.to_le_bytes()[..ty.size].to_vec())
    }

    /// An `LREAL` takes any number. A `REAL` refuses one that would be infinite in it.
    fn encode_real(&self, ty: &Type) -> Result<Vec<u8>, ValueError> {
        match *self {
            Self::Int(number) => Self::Real(number as f64).encode_real(ty),
            Self::Real(number) if ty.size == size_of::<f64>() => Ok(number.to_le_bytes().to_vec()),
            Self::Real(number) if (number as f32).is_finite() => Ok((number as f32).to_le_bytes().to_vec()),
            _ => Err(ValueError::NotReal { ty: ty.name.clone(), value: self.clone() }),
        }
    }

    /// The text that is to go into the string type `ty`.
    fn text_for(&self, ty: &Type) -> Result<&str, ValueError> {
        match self {
            Self::Text(text) => Ok(text),
            _ => Err(ValueError::NotText { ty: ty.name.clone(), value: self.clone() }),
        }
    }
}

/// The signed number in the low `size` bytes of `bits`.
fn extend_sign(bits: u64, size: usize) -> i64 {
    let unused_bits = 64 - 8 * size;
    (bits << unused_bits).cast_signed() >> unused_bits
}

/// The text in a `WSTRING` of `size` bytes.
fn read_wide_string(image: &dyn Image, offset: usize, size: usize) -> String {
    let mut units = Vec::new();
    for index in 0..size / WIDE_CHARACTER_SIZE {
        match image.number(offset + index * WIDE_CHARACTER_SIZE, WIDE_CHARACTER_SIZE) {
            0 => break,
            unit => units.push(unit as u16),
        }
    }
    String::from_utf16_lossy(&units)
}

fn encode_string(text: &str, ty: &Type) -> Result<Vec<u8>, ValueError> {
    if let Some(character) = text.chars().find(|&character| !windows_1252::can_encode(character)) {
        return Err(ValueError::UnknownCharacter { character });
    }

    let bytes = text.chars().map(windows_1252::encode_char).collect();
    pad_with_nuls(bytes, ty, 1)
}

fn encode_wide_string(text: &str, ty: &Type) -> Result<Vec<u8>, ValueError> {
    let bytes = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    pad_with_nuls(bytes, ty, WIDE_CHARACTER_SIZE)
}

/// Fills encoded text up to the size of its type, which must have room for at least one NUL.
fn pad_with_nuls(mut bytes: Vec<u8>, ty: &Type, character_size: usize) -> Result<Vec<u8>, ValueError> {
    if bytes.len() + character_size > ty.size {
        return Err(ValueError::TooLong { ty: ty.name.clone(), length: bytes.len() / character_size });
    }

    bytes.resize(ty.size, 0);
    Ok(bytes)
}

/// The number that `name` stands for in an enumeration. It may be written `Idle` or `E_State.Idle`.
fn enum_value(ty: &Type, values: &[(String, i64)], name: &str) -> Result<Value, ValueError> {
    let bare_name = name.rsplit('.').next().unwrap_or(name);
    match values.iter().find(|(known_name, _)| known_name.eq_ignore_ascii_case(bare_name)) {
        Some(&(_, number)) => Ok(Value::from(number)),
        None => Err(ValueError::UnknownEnumValue { ty: ty.name.clone(), name: name.to_owned() }),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::segment::memory::Memory;

    #[test]
    fn an_int_holds_its_whole_range_in_twos_complement_and_no_more() {
        let int = Type::new("INT", 2, TypeKind::Signed);
        let bytes = Value::Int(-32_768).encode(&int).unwrap();
        assert_eq!(bytes, [0x00, 0x80]);

        let memory = Memory::private(8);
        memory.write(0, &bytes);
        assert_eq!(Value::read(&int, &memory, 0), Some(Value::Int(-32_768)));

        let error = Value::Real(32_768.0).encode(&int).unwrap_err();
        assert_eq!(error.to_string(), "32768 is outside the range of INT, -32768 to 32767");
    }

    #[test]
    fn a_string_keeps_room_for_its_nul() {
        let string = Type::string(3);

        assert_eq!(Value::from("aö?").encode(&string), Ok(b"a\xF6?\0".to_vec()));
        assert!(matches!(Value::from("abcd").encode(&string), Err(ValueError::TooLong { length: 4, .. })));
        assert_eq!(Value::from("Ω").encode(&string), Err(ValueError::UnknownCharacter { character: 'Ω' }));
    }
}
