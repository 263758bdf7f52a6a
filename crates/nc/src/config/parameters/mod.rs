//! The parameters that hlisim reads, with one file of [`Parameter`] constants for each kind of list.
//!
//! These tables are all that hlisim knows about a key. Reading a list, `--param`, `hlisim params`,
//! `hlisim explain` and `docs/parameters.md` all work from them. To add a parameter, add an entry to
//! its list's file, read it where that list's config is built, and run `make generate`.

pub mod axis;
pub mod channel;
mod format;
pub(super) mod key;
pub mod manual;
pub mod offsets;
mod parameter;
mod range;
pub mod startup;
pub mod tools;
mod unit;
pub mod variables;

pub use format::ValueFormat;
pub(super) use format::parse_number;
use key::without_placeholders;
pub(super) use parameter::EXCERPT_LENGTH;
pub use parameter::{InvalidValue, ListKind, Parameter};
pub use unit::ListUnit;

/// The tables, in the order of `docs/parameters.md`.
const TABLES: [&[&Parameter]; 7] =
    [axis::ALL, channel::ALL, manual::ALL, offsets::ALL, tools::ALL, variables::ALL, startup::ALL];

/// Every parameter, list by list.
pub fn all() -> impl Iterator<Item = &'static Parameter> {
    TABLES.into_iter().flatten().copied()
}

/// The parameter that a normalised `key` sets in this kind of list.
pub(super) fn in_list(list: ListKind, key: &str) -> Option<&'static Parameter> {
    all().find(|parameter| parameter.list == list && parameter.indices(key).is_some())
}

/// The parameter that a user means by `name`, and the indices that the name gives.
///
/// The name is a number or a key, in any letter case. A number takes its indices as
/// `P-AXIS-00077.1` or `P-AXIS-00077[1]`. A key may leave them out.
pub fn find(name: &str) -> Option<(&'static Parameter, Vec<usize>)> {
    let name = key::normalise(name);
    if name.starts_with("p-") { find_by_number(&name) } else { find_by_key(&name) }
}

fn find_by_number(name: &str) -> Option<(&'static Parameter, Vec<usize>)> {
    let number = name.split(['.', '[', ']']).next()?;
    let parameter = all().find(|parameter| parameter.number.eq_ignore_ascii_case(number))?;
    Some((parameter, indices_after_number(name)?))
}

/// The indices in a name such as `P-AXIS-00077.1`, or `None` if anything else follows the number.
pub(super) fn indices_after_number(name: &str) -> Option<Vec<usize>> {
    let pieces = name.split(['.', '[', ']']).filter(|piece| !piece.is_empty());

    let mut indices = Vec::new();
    for piece in pieces.skip(1) {
        indices.push(piece.parse().ok()?);
    }
    Some(indices)
}

fn find_by_key(key: &str) -> Option<(&'static Parameter, Vec<usize>)> {
    for parameter in all() {
        if let Some(indices) = parameter.indices(key) {
            return Some((parameter, indices));
        }
    }

    let bare_key = without_placeholders(key);
    let parameter = all().find(|parameter| without_placeholders(parameter.key) == bare_key)?;
    Some((parameter, Vec::new()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_number_and_key_finds_its_own_parameter() {
        for parameter in all() {
            for name in [parameter.number.to_owned(), parameter.key_at(&[])] {
                if !name.is_empty() {
                    assert_eq!(find(&name).unwrap().0.key, parameter.key, "{name}");
                }
            }
        }
    }

    #[test]
    fn indices_may_follow_a_number_or_stand_in_a_key_or_be_left_out() {
        for (name, expected) in [
            ("P-AXIS-00077.1", &[1][..]),
            ("p-axis-00077[2]", &[2]),
            ("Handbetrieb.Tipp.Geschw[01]", &[1]),
            ("handbetrieb.tipp.geschw[i]", &[]),
            ("handbetrieb.tipp.geschw", &[]),
        ] {
            let (parameter, indices) = find(name).unwrap();

            assert_eq!(parameter.number, "P-AXIS-00077", "{name}");
            assert_eq!(indices, expected, "{name}");
        }
        assert!(find("P-AXIS-00077.x").is_none());
    }
}
