//! Keys that no manual has for their kind of list.
//!
//! A key that is spelt nearly like a known one, or that belongs in another list, is most likely a slip,
//! and gets a caveat of its own. The others may come from another version of the controller, and share
//! one.

use hlisim_source::{Caveat, excerpt};

use super::table;
use crate::config::parameters::key::general_form;
use crate::config::parameters::{self, EXCERPT_LENGTH, ListKind};

/// The most letters by which a slip differs from the key that was meant.
const TYPO_DISTANCE_LIMIT: usize = 2;

/// The most keys for which a meant one is searched. The search is slow, and a list may be huge.
const SEARCH_LIMIT: usize = 100;

/// The most keys that the shared caveat names.
const NAMED_LIMIT: usize = 5;

/// An unknown key, where it was first seen.
pub struct UnknownKey {
    /// The kind of list in which it stands.
    pub list: ListKind,
    /// Normalised, with its indices.
    pub key: String,
    /// Its `file:line`.
    pub origin: String,
}

/// The caveats about all unknown keys of a machine.
pub fn caveats(unknown_keys: &[UnknownKey]) -> Vec<Caveat> {
    let mut caveats = Vec::new();
    let mut unexplained = Vec::new();

    for (position, unknown) in unknown_keys.iter().enumerate() {
        let hint = if position < SEARCH_LIMIT { hint(unknown) } else { None };
        let Some(hint) = hint else {
            unexplained.push(unknown);
            continue;
        };

        let key = excerpt(&unknown.key, EXCERPT_LENGTH);
        let text = format!("{key} is no key of the {} list, and has no effect; {hint}", unknown.list.name());
        caveats.push(Caveat::new(&unknown.origin, text));
    }

    caveats.extend(shared_caveat(&unexplained));
    caveats
}

/// What the user probably meant.
fn hint(unknown: &UnknownKey) -> Option<String> {
    if ["[]", "[i]", "[j]"].iter().any(|placeholder| unknown.key.contains(placeholder)) {
        return Some("write a number between its brackets".to_owned());
    }

    let key = general_form(&unknown.key);
    if let Some((list, _)) = known_keys().find(|&(_, known)| known == key) {
        return Some(format!("it belongs in the {} list", list.name()));
    }

    let of_this_list = known_keys().filter(|&(list, _)| list == unknown.list);
    let candidates: Vec<&str> = of_this_list.map(|(_, known)| known).collect();
    let meant = nearest_in_spelling(&key, &candidates).or_else(|| with_parts_left_out(&key, &candidates))?;
    Some(format!("did you mean {}?", meant.replace("[]", "[i]")))
}

fn nearest_in_spelling<'a>(key: &str, candidates: &[&'a str]) -> Option<&'a str> {
    let of_like_length =
        candidates.iter().filter(|known| known.len().abs_diff(key.len()) <= TYPO_DISTANCE_LIMIT);
    let (distance, nearest) = of_like_length.map(|&known| (strsim::osa_distance(key, known), known)).min()?;
    (distance <= TYPO_DISTANCE_LIMIT).then_some(nearest)
}

/// The first candidate that has all parts of `key` and ends as it does, as `kenngr.swe_pos` has for
/// `swe_pos`. The manuals print a key's parts in separate columns, so one is easily lost.
fn with_parts_left_out<'a>(key: &str, candidates: &[&'a str]) -> Option<&'a str> {
    candidates.iter().copied().find(|known| {
        let ends_alike = known.rsplit('.').next() == key.rsplit('.').next();
        ends_alike && key.split('.').all(|part| known.split('.').any(|known_part| known_part == part))
    })
}

/// Every key that is modelled or documented, with its kind of list.
fn known_keys() -> impl Iterator<Item = (ListKind, &'static str)> {
    let modelled = parameters::all().map(|parameter| (parameter.list, parameter.key));
    modelled.chain(table::all().map(|row| (row.list, row.key)))
}

fn shared_caveat(unexplained: &[&UnknownKey]) -> Option<Caveat> {
    let first = unexplained.first()?;

    let mut names = Vec::new();
    for unknown in unexplained.iter().take(NAMED_LIMIT) {
        names.push(excerpt(&unknown.key, EXCERPT_LENGTH));
    }
    if unexplained.len() > NAMED_LIMIT {
        names.push(format!("and {} more", unexplained.len() - NAMED_LIMIT));
    }

    let text = format!("hlisim runs without keys that no manual knows: {}", names.join(", "));
    Some(Caveat::new(&first.origin, text))
}
