//! One key as a list sets it, with a view of the keys around it.

use crate::config::list::{ParameterList, WrittenValue};
use crate::config::parameters::key::{fill_indices, indices_of};
use crate::config::parameters::parse_number;

/// The ways to write that a function is switched off.
const OFF: &str = "|0|FALSE|NONE|OFF";

/// A key that hlisim has left unread, in the list where it stands.
pub struct Setting<'a> {
    /// The whole list.
    pub list: &'a ParameterList,
    /// The normalised key, with its indices.
    pub key: &'a str,
    /// Its value.
    pub value: WrittenValue<'a>,
    /// What applies if a list does not set the key. It is empty if nothing does.
    pub default: &'static str,
}

impl Setting<'_> {
    /// The indices in the key, from left to right.
    pub fn indices(&self) -> Vec<usize> {
        indices_of(self.key)
    }

    /// What the list gives for another key, or an empty text. Each `[]` in `other_key` stands for the
    /// index that this key has in the same place.
    pub fn value_of(&self, other_key: &str) -> &str {
        let key = fill_indices(other_key, &self.indices());
        self.list.written(&key).map_or("", |value| value.text)
    }

    /// Whether the list sets another key to something other than 0. See [`Self::value_of`].
    pub fn is_on(&self, other_key: &str) -> bool {
        !is_one_of(self.value_of(other_key), OFF)
    }

    /// Whether the value is a size that is less than the default. A 0 stands for no size.
    pub fn is_below_default(&self) -> bool {
        match (parse_number(self.value.text), parse_number(self.default)) {
            (Some(size), Some(default)) => 0.0 < size && size < default,
            _ => false,
        }
    }

    /// Whether the value, whose flags are joined by `|`, has any of `flags`.
    pub fn has_any_flag(&self, flags: &[&str]) -> bool {
        let mut written_flags = self.value.text.split(['|', ' ', '\t']);
        written_flags.any(|written| flags.iter().any(|flag| written.eq_ignore_ascii_case(flag)))
    }
}

/// Whether `value` means the same as one of the `spellings`, which are separated by `|`.
pub fn is_one_of(value: &str, spellings: &str) -> bool {
    spellings.split('|').any(|spelling| match (as_number(value), as_number(spelling)) {
        (Some(number), Some(other_number)) => number == other_number,
        _ => value.eq_ignore_ascii_case(spelling),
    })
}

fn as_number(text: &str) -> Option<f64> {
    if text.eq_ignore_ascii_case("FALSE") {
        Some(0.0)
    } else if text.eq_ignore_ascii_case("TRUE") {
        Some(1.0)
    } else {
        parse_number(text)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_compared_by_value_and_names_in_any_letter_case() {
        assert!(is_one_of("0x10", "16"));
        assert!(is_one_of("False", "0"));
        assert!(is_one_of("cnc_controlled", "0|CNC_CONTROLLED"));
        assert!(!is_one_of("1", "0|CNC_CONTROLLED"));
    }

    #[test]
    fn another_key_is_looked_up_with_the_same_indices() {
        let list = ParameterList::from_text("filter[1].order 2\nfilter[1].type 1\nfilter[0].order 0");
        let key = "filter[1].type";
        let setting = Setting { list: &list, key, value: list.written(key).unwrap(), default: "" };

        assert!(setting.is_on("filter[].order"));
        assert!(!setting.is_on("filter[0].order"));
        assert!(!setting.is_on("filter[].guete"));
    }
}
