//! Values of elementary members, and their bytes.

use std::fmt;

use super::{Kind, Type};
use crate::segment::memory::{Memory, little_endian};
use crate::types::{decode, encode_char};

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Bool(bool),
    Int(i128),
    Real(f64),
    Text(String),
}

macro_rules! values_from {
    ($variant:ident: $($ty:ty),*) => {$(
        impl From<$ty> for Value {
            fn from(value: $ty) -> Self {
                Self::$variant(value.into())
            }
        }
    )*};
}

values_from!(Int: u8, i16, u16, i32, u32, i64, u64);
values_from!(Text: &str);

impl From<f32> for Value {
    /// The number that prints like the `REAL`, so that 0.1 stays 0.1.
    fn from(value: f32) -> Self {
        Self::Real(value.to_string().parse().unwrap_or(value.into()))
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bool(value) => f.write_str(if *value { "TRUE" } else { "FALSE" }),
            Self::Int(value) => value.fmt(f),
            Self::Real(value) if value.abs() >= 1e16 => write!(f, "{value:E}"),
            Self::Real(value) => value.fmt(f),
            Self::Text(text) => f.write_str(text),
        }
    }
}

/// Bytes laid out like the segment: the live memory or a copy of it.
pub trait Image {
    fn size(&self) -> usize;
    fn copy_to(&self, offset: usize, out: &mut [u8]);

    fn number(&self, offset: usize, size: usize) -> u64 {
        let mut bytes = [0; 8];
        self.copy_to(offset, &mut bytes[..size]);
        little_endian(&bytes)
    }

    fn bytes(&self, offset: usize, size: usize) -> Vec<u8> {
        let mut bytes = vec![0; size];
        self.copy_to(offset, &mut bytes);
        bytes
    }
}

impl Image for Memory {
    fn size(&self) -> usize {
        self.len()
    }

    fn copy_to(&self, offset: usize, out: &mut [u8]) {
        self.read(offset, out);
    }

    fn number(&self, offset: usize, size: usize) -> u64 {
        self.load(offset, size)
    }
}

impl Value {
    /// The value of an elementary type at `offset`. `None` for structs and arrays.
    pub fn read(ty: &Type, image: &dyn Image, offset: usize) -> Option<Self> {
        let number = || image.number(offset, ty.size);
        Some(match ty.plain() {
            Kind::Bool => Self::Bool(number() != 0),
            Kind::Unsigned | Kind::Pointer(_) => number().into(),
            Kind::Signed => {
                let unused = 64 - 8 * ty.size;
                ((number() << unused).cast_signed() >> unused).into()
            }
            Kind::Real if ty.size == 4 => f32::from_bits(number() as u32).into(),
            Kind::Real => Self::Real(f64::from_bits(number())),
            Kind::String => Self::Text(decode(&image.bytes(offset, ty.size)).collect()),
            Kind::WideString => {
                let units = (0..ty.size / 2).map(|i| image.number(offset + 2 * i, 2) as u16);
                Self::Text(String::from_utf16_lossy(&units.take_while(|&u| u != 0).collect::<Vec<_>>()))
            }
            Kind::Enum { base, .. } => return Self::read(base, image, offset),
            Kind::Struct(_) | Kind::Array { .. } | Kind::Alias(_) => return None,
        })
    }

    /// The bytes that store this value in a `ty`, or why it does not fit.
    pub fn encode(&self, ty: &Type) -> Result<Vec<u8>, String> {
        let name = &ty.name;
        match (ty.plain(), self) {
            (Kind::Bool, Self::Bool(value)) => Ok(vec![u8::from(*value)]),
            (Kind::Bool, Self::Int(value @ (0 | 1))) => Ok(vec![*value as u8]),
            (Kind::Bool, _) => Err(format!("a BOOL is TRUE or FALSE, not '{self}'")),
            (kind @ (Kind::Signed | Kind::Unsigned | Kind::Pointer(_)), Self::Int(value)) => {
                let span = 1_i128 << (8 * ty.size);
                let min = if matches!(kind, Kind::Signed) { -span / 2 } else { 0 };
                if !(min..min + span).contains(value) {
                    return Err(format!(
                        "{value} is outside the range of {name}, {min} to {}",
                        min + span - 1
                    ));
                }
                Ok(value.to_le_bytes()[..ty.size].to_vec())
            }
            (Kind::Signed | Kind::Unsigned, Self::Real(value)) if value.fract() == 0.0 => {
                Self::Int(*value as i128).encode(ty)
            }
            (Kind::Signed | Kind::Unsigned | Kind::Pointer(_), _) => {
                Err(format!("a {name} is a whole number, not '{self}'"))
            }
            (Kind::Real, Self::Int(value)) => Self::Real(*value as f64).encode(ty),
            (Kind::Real, Self::Real(value)) if ty.size == 8 => Ok(value.to_le_bytes().to_vec()),
            (Kind::Real, Self::Real(value)) if (*value as f32).is_finite() => {
                Ok((*value as f32).to_le_bytes().to_vec())
            }
            (Kind::Real, _) => Err(format!("'{self}' is no number that fits a {name}")),
            (Kind::String, Self::Text(text)) => {
                if let Some(lost) = text.chars().find(|&c| c != '?' && encode_char(c) == b'?') {
                    return Err(format!("a STRING holds Windows-1252, which has no '{lost}'"));
                }
                padded(text.chars().map(encode_char).collect(), ty, 1)
            }
            (Kind::WideString, Self::Text(text)) => {
                padded(text.encode_utf16().flat_map(u16::to_le_bytes).collect(), ty, 2)
            }
            (Kind::String | Kind::WideString, _) => Err(format!("a {name} takes text in quotes, not {self}")),
            (Kind::Enum { base, values }, Self::Text(text)) => {
                let wanted = text.rsplit('.').next().unwrap_or(text);
                let found = values.iter().find(|(label, _)| label.eq_ignore_ascii_case(wanted));
                Self::from(found.ok_or_else(|| format!("{name} has no value '{text}'"))?.1).encode(base)
            }
            (Kind::Enum { base, .. }, _) => self.encode(base),
            (Kind::Struct(_) | Kind::Array { .. } | Kind::Alias(_), _) => {
                Err(format!("it is a {name}; name one of its parts"))
            }
        }
    }

    /// TRUE is 1, and text is 0.
    pub fn as_number(&self) -> f64 {
        match self {
            Self::Bool(value) => u8::from(*value).into(),
            Self::Int(value) => *value as f64,
            Self::Real(value) => *value,
            Self::Text(_) => 0.0,
        }
    }

    pub fn to_json(&self) -> serde_json::Value {
        match self {
            Self::Bool(value) => (*value).into(),
            Self::Int(value) => u64::try_from(*value).map_or_else(|_| (*value as i64).into(), Into::into),
            Self::Real(value) => (*value).into(),
            Self::Text(text) => text.as_str().into(),
        }
    }
}

fn padded(mut bytes: Vec<u8>, ty: &Type, width: usize) -> Result<Vec<u8>, String> {
    if bytes.len() + width > ty.size {
        return Err(format!("{} characters do not fit a {}", bytes.len() / width, ty.name));
    }
    bytes.resize(ty.size, 0);
    Ok(bytes)
}
