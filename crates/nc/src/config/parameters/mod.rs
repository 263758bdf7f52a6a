//! The parameters that hlisim reads. The same table feeds `explain` and `docs/parameters.md`.

/// Declares one list's parameters: name, number, key, unit, range, default and meaning.
macro_rules! parameters {
    ($list:ident; $($name:ident = $number:literal, $key:literal, $unit:expr, $range:expr, $default:literal,
        $about:literal;)*) => {
        $(pub const $name: &Parameter = &Parameter {
            list: ListKind::$list,
            number: $number,
            key: $key,
            unit: $unit,
            range: $range,
            default: $default,
            about: $about,
        };)*

        pub(super) const ALL: &[&Parameter] = &[$($name),*];
    };
}

pub mod axis;
pub mod channel;
pub mod manual;
pub mod offsets;
pub mod startup;
pub mod tools;
pub mod variables;

use std::ops::RangeInclusive;

use hlisim_source::decimal_comma_hint;

const ANY: RangeInclusive<f64> = f64::MIN..=f64::MAX;
const SIGNED: RangeInclusive<f64> = -2_147_483_648.0..=2_147_483_647.0;
const UNSIGNED: RangeInclusive<f64> = 0.0..=4_294_967_295.0;
const POSITIVE: RangeInclusive<f64> = 1.0..=4_294_967_295.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ListKind {
    Startup,
    Axis,
    Channel,
    Manual,
    Offsets,
    Tools,
    Variables,
}

/// How a value is written. Numbers are whole unless `Real`.
#[derive(Debug)]
pub enum Unit {
    Count,
    Length,
    Speed,
    Acceleration,
    Permille,
    Percent,
    /// The unit's name, and how many of it make the unit used inside.
    Scaled(&'static str, f64),
    Real(&'static str, f64),
    Switch,
    Choice(&'static [(&'static str, u32)]),
    /// Names or numbers, joined by `|`.
    Flags(&'static [(&'static str, u32)]),
    Text,
}

#[derive(Debug)]
pub struct Parameter {
    pub list: ListKind,
    /// Empty where the vendor's manuals give none.
    pub number: &'static str,
    /// With `[]` for each index.
    pub key: &'static str,
    pub unit: Unit,
    range: RangeInclusive<f64>,
    pub default: &'static str,
    pub about: &'static str,
}

pub fn all() -> impl Iterator<Item = &'static Parameter> {
    let lists =
        [axis::ALL, channel::ALL, manual::ALL, offsets::ALL, tools::ALL, variables::ALL, startup::ALL];
    lists.into_iter().flatten().copied()
}

/// The parameter with this number or key, with the indices that the name gives.
/// A number takes them as `P-AXIS-00077.1` or `P-AXIS-00077[1]`.
pub fn find(name: &str) -> Option<(&'static Parameter, Vec<usize>)> {
    let name = super::list::normalise(name);
    if name.starts_with("p-") {
        let mut parts = name.split(['.', '[', ']']).filter(|part| !part.is_empty());
        let number = parts.next()?;
        let parameter = all().find(|parameter| parameter.number.eq_ignore_ascii_case(number))?;
        return Some((parameter, parts.map(|index| index.parse().ok()).collect::<Option<_>>()?));
    }
    let without_indices = |key: &str| key.replace("[i]", "").replace("[j]", "").replace("[]", "");
    all().find_map(|parameter| Some((parameter, parameter.indices(&name)?))).or_else(|| {
        Some((all().find(|parameter| without_indices(parameter.key) == without_indices(&name))?, Vec::new()))
    })
}

impl Parameter {
    /// The key with these indices filled in, and 0 for those not given.
    pub fn key_at(&self, indices: &[usize]) -> String {
        let mut parts = self.key.split("[]");
        let mut key = parts.next().unwrap_or_default().to_owned();
        for (position, part) in parts.enumerate() {
            key += &format!("[{}]{part}", indices.get(position).unwrap_or(&0));
        }
        key
    }

    /// The indices in `key`, if it is a key of this parameter.
    pub fn indices(&self, key: &str) -> Option<Vec<usize>> {
        let mut parts = self.key.split("[]");
        let mut rest = key.strip_prefix(parts.next()?)?;
        let mut indices = Vec::new();
        for part in parts {
            let (index, after) = rest.strip_prefix('[')?.split_once(']')?;
            indices.push(index.parse().ok()?);
            rest = after.strip_prefix(part)?;
        }
        rest.is_empty().then_some(indices)
    }

    /// The unit's name, and how many of it make the unit used inside (mm, s, or 1).
    pub fn scale(&self) -> (&'static str, f64) {
        match self.unit {
            Unit::Length => ("0.1 µm", 1e4),
            Unit::Speed => ("µm/s", 1e3),
            Unit::Acceleration => ("mm/s²", 1.0),
            Unit::Permille => ("0.1 %", 1e3),
            Unit::Percent => ("%", 100.0),
            Unit::Scaled(name, scale) | Unit::Real(name, scale) => (name, scale),
            _ => ("", 1.0),
        }
    }

    /// What may be written, in words.
    pub fn allowed(&self) -> String {
        let names = |names: &[(&str, u32)]| names.iter().map(|name| name.0).collect::<Vec<_>>().join(", ");
        match self.unit {
            Unit::Text => "text".to_owned(),
            Unit::Switch => "0 or 1".to_owned(),
            Unit::Choice(choices) => names(choices),
            Unit::Flags(flags) if !flags.is_empty() => format!("a number, or any of {}", names(flags)),
            _ if self.range == ANY => "a number".to_owned(),
            _ => format!("{} to {}", self.range.start(), self.range.end()),
        }
    }

    /// The value of `text` in the list's unit, or what is wrong with it.
    pub(super) fn parse(&self, text: &str) -> Result<f64, String> {
        let named = |names: &[(&str, u32)], word: &str| {
            let found = names.iter().find(|name| name.0.eq_ignore_ascii_case(word));
            found.map(|name| f64::from(name.1)).or_else(|| number(word))
        };
        let value = match self.unit {
            Unit::Switch => {
                named(&[("FALSE", 0), ("TRUE", 1)], text).filter(|value| [0.0, 1.0].contains(value))
            }
            Unit::Choice(names) => {
                named(names, text).filter(|&value| names.iter().any(|n| value == f64::from(n.1)))
            }
            Unit::Flags(names) => {
                let bits = |word: &str| named(names, word.trim()).filter(|v| f64::from(*v as u32) == *v);
                text.split('|').try_fold(0, |all, word| Some(all | bits(word)? as u32)).map(f64::from)
            }
            Unit::Real(..) => number(text),
            _ => number(text).filter(|value| value.fract() == 0.0),
        };
        value.filter(|value| self.range.contains(value)).ok_or_else(|| {
            let whole =
                if number(text).is_some_and(|value| value.fract() != 0.0) { "a whole number: " } else { "" };
            let unit =
                Some(self.scale().0).filter(|unit| !unit.is_empty()).map(|unit| format!(", in {unit}"));
            let (shown, unit) = (hlisim_source::excerpt(text, 60), unit.unwrap_or_default());
            format!("is '{shown}', but takes {whole}{}{unit}{}", self.allowed(), decimal_comma_hint(text))
        })
    }
}

fn number(text: &str) -> Option<f64> {
    match text.strip_prefix("0x").or_else(|| text.strip_prefix("0X")) {
        Some(digits) => u32::from_str_radix(digits, 16).ok().map(f64::from),
        None => text.parse().ok().filter(|value: &f64| value.is_finite()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_number_and_key_finds_its_own_parameter() {
        for parameter in all() {
            for name in [parameter.number.to_owned(), parameter.key_at(&[])].iter().filter(|n| !n.is_empty())
            {
                assert_eq!(find(name).unwrap().0.key, parameter.key, "{name}");
            }
        }
    }
}
