//! How a parameter's value is written in a list, and reading that text as a number.

use super::unit::{self, ListUnit};

/// The words that may stand for a number, each with that number.
pub type NamedNumbers = &'static [(&'static str, u32)];

const SWITCH_POSITIONS: NamedNumbers = &[("FALSE", 0), ("TRUE", 1)];

/// How a value is written. Names may be in any letter case, and numbers decimal or as `0x1F`.
#[derive(Clone, Copy, Debug)]
pub enum ValueFormat {
    /// A whole number in this unit.
    Whole(ListUnit),
    /// A number in this unit that may have a fraction.
    Real(ListUnit),
    /// 0 or 1, or FALSE or TRUE.
    Switch,
    /// One of these names, or its number.
    Choice(NamedNumbers),
    /// Any of these names and any numbers, joined by `|`.
    Flags(NamedNumbers),
    /// Any text, such as a name or a path.
    Text,
}

impl ValueFormat {
    /// The unit of a number. It is a plain one for all other formats.
    pub fn unit(self) -> ListUnit {
        match self {
            Self::Whole(unit) | Self::Real(unit) => unit,
            Self::Switch | Self::Choice(_) | Self::Flags(_) | Self::Text => unit::PLAIN,
        }
    }

    /// The number that `text` stands for, in the list's unit, if it is written in this format.
    pub(super) fn parse(self, text: &str) -> Option<f64> {
        match self {
            Self::Whole(_) => parse_number(text).filter(|value| value.fract() == 0.0),
            Self::Real(_) => parse_number(text),
            Self::Switch => parse_choice(SWITCH_POSITIONS, text),
            Self::Choice(choices) => parse_choice(choices, text),
            Self::Flags(flags) => parse_flags(flags, text),
            Self::Text => None,
        }
    }
}

/// A finite decimal number, or a hexadecimal one of up to 32 bits.
pub fn parse_number(text: &str) -> Option<f64> {
    match text.strip_prefix("0x").or_else(|| text.strip_prefix("0X")) {
        Some(digits) => u32::from_str_radix(digits, 16).ok().map(f64::from),
        None => text.parse().ok().filter(|value: &f64| value.is_finite()),
    }
}

fn parse_name_or_number(names: NamedNumbers, word: &str) -> Option<f64> {
    match names.iter().find(|(name, _)| name.eq_ignore_ascii_case(word)) {
        Some(&(_, number)) => Some(f64::from(number)),
        None => parse_number(word),
    }
}

fn parse_choice(choices: NamedNumbers, text: &str) -> Option<f64> {
    let value = parse_name_or_number(choices, text)?;
    let is_a_choice = choices.iter().any(|&(_, number)| value == f64::from(number));
    is_a_choice.then_some(value)
}

fn parse_flags(flags: NamedNumbers, text: &str) -> Option<f64> {
    let mut all_bits = 0;
    for word in text.split('|') {
        let value = parse_name_or_number(flags, word.trim())?;

        // The cast changes a value that is negative, fractional or wider than 32 bits.
        let bits = value as u32;
        if f64::from(bits) != value {
            return None;
        }
        all_bits |= bits;
    }
    Some(f64::from(all_bits))
}

#[cfg(test)]
mod tests {
    use super::*;

    const NAMES: NamedNumbers = &[("MOS", 1), ("MVS_SNS", 4)];

    #[test]
    fn only_a_real_number_may_have_a_fraction() {
        let whole = ValueFormat::Whole(unit::LENGTH);
        let real = ValueFormat::Real(unit::LENGTH);

        assert_eq!(whole.parse("0x1F"), Some(31.0));
        assert_eq!(whole.parse("-2e3"), Some(-2000.0));
        assert_eq!(whole.parse("1.5"), None);
        assert_eq!(real.parse("1.5"), Some(1.5));
        assert_eq!(real.parse("inf"), None);
    }

    #[test]
    fn a_choice_takes_only_its_names_and_their_numbers() {
        let choice = ValueFormat::Choice(NAMES);

        assert_eq!(choice.parse("mvs_sns"), Some(4.0));
        assert_eq!(choice.parse("4"), Some(4.0));
        assert_eq!(choice.parse("2"), None);
        assert_eq!(ValueFormat::Switch.parse("True"), Some(1.0));
        assert_eq!(ValueFormat::Switch.parse("2"), None);
    }

    #[test]
    fn flags_join_names_and_numbers_bit_by_bit() {
        let flags = ValueFormat::Flags(NAMES);

        assert_eq!(flags.parse("MOS | MVS_SNS|0x11"), Some(21.0));
        assert_eq!(flags.parse("MOS | -1"), None);
        assert_eq!(flags.parse("MOS |"), None);
    }
}
