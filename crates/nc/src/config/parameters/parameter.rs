//! What hlisim knows about one parameter, and the macro with which the tables declare it.

use std::fmt;
use std::ops::RangeInclusive;

use hlisim_source::{decimal_comma_hint, excerpt};

use super::format::{NamedNumbers, ValueFormat, parse_number};
use super::key::fill_indices;
use super::range;

/// The most characters of a user's key or value that an error repeats.
pub const EXCERPT_LENGTH: usize = 60;

/// The kinds of list that make up a machine.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ListKind {
    /// The start-up list, which names all others.
    Startup,
    /// The list of one axis.
    Axis,
    /// The list of one channel.
    Channel,
    /// The machine's manual mode list.
    Manual,
    /// A channel's zero offsets.
    Offsets,
    /// A channel's tools.
    Tools,
    /// A channel's external variables.
    Variables,
}

impl ListKind {
    /// What messages call it, before the word "list".
    pub fn name(self) -> &'static str {
        match self {
            Self::Startup => "start-up",
            Self::Axis => "axis",
            Self::Channel => "channel",
            Self::Manual => "manual mode",
            Self::Offsets => "zero offset",
            Self::Tools => "tool",
            Self::Variables => "external variable",
        }
    }
}

/// One key of a parameter list, as the vendor's manual for that list describes it.
#[derive(Debug)]
pub struct Parameter {
    /// The kind of list that holds the key.
    pub list: ListKind,
    /// Such as `P-AXIS-00178`. It is empty where the manuals give none.
    pub number: &'static str,
    /// The key in lower case, with `[]` for each index.
    pub key: &'static str,
    /// How the value is written, and in which unit.
    pub format: ValueFormat,
    /// The values that are allowed, in the list's unit. An entry without it allows all that its
    /// format does.
    pub(super) range: RangeInclusive<f64>,
    /// What applies if a list does not set the key, written as in a list. A default outside the range
    /// makes the key a required one.
    pub default: &'static str,
    /// Sentences on what the parameter does in hlisim. They name others by key and number.
    pub about: &'static str,
}

/// Declares a constant [`Parameter`] for each entry, and `ALL`, which lists them.
///
/// The fields stand in the order of the struct.
macro_rules! parameters {
    (
        list: $list:ident;
        $($name:ident {
            number: $number:literal, key: $key:literal,
            format: $format:expr, $(range: $range:expr,)? default: $default:literal,
            about: $about:literal,
        })*
    ) => {
        $(
            #[doc = concat!("`", $key, "` ", $number, ": ", $about)]
            pub const $name: &super::parameter::Parameter = &super::parameter::Parameter {
                list: super::parameter::ListKind::$list,
                number: $number,
                key: $key,
                format: $format,
                range: parameters!(@range $($range)?),
                default: $default,
                about: $about,
            };
        )*

        pub(super) const ALL: &[&super::parameter::Parameter] = &[$($name),*];
    };
    (@range) => { super::range::ANY };
    (@range $range:expr) => { $range };
}
pub(super) use parameters;

impl Parameter {
    /// The key with these indices filled in, and 0 for those that are not given.
    pub fn key_at(&self, indices: &[usize]) -> String {
        fill_indices(self.key, indices)
    }

    /// The indices in `key`, if it is a key of this parameter. This is the inverse of [`Self::key_at`].
    pub fn indices(&self, key: &str) -> Option<Vec<usize>> {
        let mut pieces = self.key.split("[]");
        let mut rest = key.strip_prefix(pieces.next()?)?;

        let mut indices = Vec::new();
        for piece in pieces {
            let (index, after_index) = rest.strip_prefix('[')?.split_once(']')?;
            indices.push(index.parse().ok()?);
            rest = after_index.strip_prefix(piece)?;
        }
        rest.is_empty().then_some(indices)
    }

    /// Whether an axis has a value of this parameter for each of its gears.
    pub fn is_per_gear(&self) -> bool {
        self.key.starts_with("getriebe[]")
    }

    /// Whether the value is a text, and so stands for no number.
    pub fn is_text(&self) -> bool {
        matches!(self.format, ValueFormat::Text)
    }

    /// The name of the list's unit. It is empty if the value has none.
    pub fn unit_name(&self) -> &'static str {
        self.format.unit().name
    }

    /// `value`, which is in hlisim's unit, as a list would give it.
    pub fn to_list_unit(&self, value: f64) -> f64 {
        value * self.format.unit().divisor
    }

    /// What may be written, in words.
    pub fn allowed(&self) -> String {
        match self.format {
            ValueFormat::Text => "text".to_owned(),
            ValueFormat::Switch => "0 or 1".to_owned(),
            ValueFormat::Choice(choices) => join_names(choices),
            ValueFormat::Flags(flags) if !flags.is_empty() => {
                format!("a number, or any of {}", join_names(flags))
            }
            _ if self.range == range::ANY => "a number".to_owned(),
            _ => format!("{} to {}", self.range.start(), self.range.end()),
        }
    }

    /// The number that `text` stands for, converted to hlisim's unit.
    pub fn parse(&'static self, text: &str) -> Result<f64, InvalidValue> {
        match self.format.parse(text) {
            Some(value) if self.range.contains(&value) => Ok(value / self.format.unit().divisor),
            _ => Err(InvalidValue { parameter: self, text: text.to_owned() }),
        }
    }
}

fn join_names(named_numbers: NamedNumbers) -> String {
    let names: Vec<&str> = named_numbers.iter().map(|&(name, _)| name).collect();
    names.join(", ")
}

/// A value that does not fit its parameter's format or range.
///
/// Its text is meant to follow the parameter's name: "is '4', but takes -1 to 1".
#[derive(Debug, thiserror::Error)]
pub struct InvalidValue {
    parameter: &'static Parameter,
    text: String,
}

impl fmt::Display for InvalidValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "is '{}', but takes ", excerpt(&self.text, EXCERPT_LENGTH))?;

        let has_fraction = parse_number(&self.text).is_some_and(|value| value.fract() != 0.0);
        if has_fraction {
            f.write_str("a whole number: ")?;
        }
        f.write_str(&self.parameter.allowed())?;

        let unit = self.parameter.unit_name();
        if !unit.is_empty() {
            write!(f, ", in {unit}")?;
        }
        f.write_str(decimal_comma_hint(&self.text))
    }
}

#[cfg(test)]
mod tests {
    use crate::config::parameters::{axis, offsets};

    #[test]
    fn indices_go_into_a_key_and_come_out_again() {
        assert_eq!(offsets::OFFSET.key_at(&[12, 3]), "np_grp[12].achse[3].versch");
        assert_eq!(offsets::OFFSET.key_at(&[12]), "np_grp[12].achse[0].versch");
        assert_eq!(offsets::OFFSET.indices("np_grp[12].achse[3].versch"), Some(vec![12, 3]));
        assert_eq!(offsets::OFFSET.indices("np_grp[12].achse[3].verschoben"), None);
    }

    #[test]
    fn a_value_is_converted_to_mm_and_seconds() {
        assert_eq!(axis::LIMIT_POSITIVE.parse("70000").unwrap(), 7.0);
        assert_eq!(axis::SPEED_MAX.parse("250000").unwrap(), 250.0);
        assert_eq!(axis::SETTLING_TIME_OLD.parse("500").unwrap(), 0.5);
    }

    #[test]
    fn a_refused_value_is_told_its_range_and_unit() {
        let too_large = axis::OVERRIDE_MAX.parse("2001").unwrap_err();
        assert_eq!(too_large.to_string(), "is '2001', but takes 1 to 2000, in 0.1 %");

        let fractional = axis::LIMIT_CHECK.parse("0.5").unwrap_err();
        assert_eq!(fractional.to_string(), "is '0.5', but takes a whole number: -1 to 1");
    }
}
