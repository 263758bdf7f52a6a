//! Holding the keys that were left unread against the tables, and giving the caveats about a machine.
//!
//! ```text
//! caveat: axis_x.lis:7: P-AXIS-00140 (filter[0].order) is 2, and hlisim runs as if it were 0. ..
//! ```
//!
//! A key gives one caveat, however many axes, channels or entries set it.

use std::collections::{BTreeMap, BTreeSet};

use hlisim_source::{Caveat, excerpt};

use super::setting::Setting;
use super::table::{self, DocumentedKey, KeyClass};
use super::unknown::{self, UnknownKey};
use crate::config::list::{Difference, ParameterList};
use crate::config::parameters::key::general_form;
use crate::config::parameters::{self, EXCERPT_LENGTH, ListKind};

/// The most further places that a caveat names.
const PLACE_LIMIT: usize = 4;

/// A key of a machine's lists that hlisim does not model.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct IgnoredKey {
    /// The `file:line` where it first gives a caveat, or else where it was first seen.
    pub origin: String,
    /// Whether it can change a result.
    pub class: KeyClass,
    /// Whether it gives a caveat. A key that matters does not while it is at its default or not in use.
    pub is_caveat: bool,
}

/// How much of a list the machine uses. The other keys cannot change a result.
#[derive(Clone, Copy)]
pub enum ListUse {
    /// All of it.
    Whole,
    /// All but the gears other than `getriebe[i]` with this index.
    Gear(usize),
    /// Next to nothing: it is the list of an axis that no channel moves.
    OutsideChannels,
}

impl ListUse {
    fn covers(self, row: &DocumentedKey, setting: &Setting<'_>) -> bool {
        match self {
            Self::Whole => true,
            Self::Gear(index) => {
                !setting.key.starts_with("getriebe[") || setting.indices().first() == Some(&index)
            }
            Self::OutsideChannels => row.topic.is_some_and(|topic| topic.acts_outside_channels),
        }
    }
}

/// The places where one key differs from what hlisim runs.
struct KeyGroup {
    list: ListKind,
    general_key: String,
    first: Difference,
    other_origins: BTreeSet<String>,
}

/// Collects the unread keys of all lists of a machine.
#[derive(Default)]
pub struct KeyReview {
    ignored: BTreeMap<String, IgnoredKey>,
    /// In the order in which they were first seen.
    groups: Vec<KeyGroup>,
    unknown_keys: Vec<UnknownKey>,
    /// The general forms of `unknown_keys`.
    unknown_forms: BTreeSet<String>,
}

impl KeyReview {
    /// Goes through a list of this `kind`, once all its parameters have been read.
    pub fn add(&mut self, list: &ParameterList, kind: ListKind, list_use: ListUse) {
        for difference in list.differences() {
            self.add_difference(kind, difference);
        }

        for (key, value) in list.unread() {
            // A key can be modelled and still unread, such as that of a gear that is not in use.
            if parameters::in_list(kind, key).is_none() {
                // A key without its index, such as `getriebe[].kv`, looks like a row and is still no key.
                let row = table::row_for(kind, key).filter(|_| !key.contains("[]"));
                let default = row.map_or("", DocumentedKey::default_value);
                self.add_setting(&Setting { list, key, value, default }, row, kind, list_use);
            }
        }
    }

    /// Ends the review, and gives the keys that are not modelled and the caveats.
    pub fn finish(self) -> (BTreeMap<String, IgnoredKey>, Vec<Caveat>) {
        let mut caveats: Vec<Caveat> = self.groups.into_iter().map(KeyGroup::into_caveat).collect();
        caveats.extend(unknown::caveats(&self.unknown_keys));
        (self.ignored, caveats)
    }

    fn add_setting(
        &mut self,
        setting: &Setting<'_>,
        row: Option<&DocumentedKey>,
        kind: ListKind,
        list_use: ListUse,
    ) {
        let class = match row.map(|row| row.class) {
            // hlisim reads the key for another index, as it does for the first axis group only.
            Some(KeyClass::Modelled) => KeyClass::Harmless,
            Some(class) => class,
            None => KeyClass::Unknown,
        };

        let mut is_caveat = false;
        if let Some(row) = row
            && list_use.covers(row, setting)
            && changes_results(row, setting)
        {
            self.add_difference(kind, difference(row, setting));
            is_caveat = true;
        } else if class == KeyClass::Unknown {
            self.add_unknown(setting, kind);
            is_caveat = true;
        }

        let is_news = self.ignored.get(setting.key).is_none_or(|seen| is_caveat && !seen.is_caveat);
        if is_news {
            let origin = setting.value.origin.to_owned();
            self.ignored.insert(setting.key.to_owned(), IgnoredKey { origin, class, is_caveat });
        }
    }

    fn add_difference(&mut self, list: ListKind, difference: Difference) {
        let general_key = general_form(&difference.key);
        let is_its_group = |group: &&mut KeyGroup| {
            group.list == list && group.general_key == general_key && group.first.reason == difference.reason
        };

        match self.groups.iter_mut().find(is_its_group) {
            // A default list gives the same line to every axis.
            Some(group) if group.first.origin == difference.origin => {}
            Some(group) => {
                group.other_origins.insert(difference.origin);
            }
            None => {
                let other_origins = BTreeSet::new();
                self.groups.push(KeyGroup { list, general_key, first: difference, other_origins });
            }
        }
    }

    fn add_unknown(&mut self, setting: &Setting<'_>, list: ListKind) {
        if self.unknown_forms.insert(general_form(setting.key)) {
            let key = setting.key.to_owned();
            self.unknown_keys.push(UnknownKey { list, key, origin: setting.value.origin.to_owned() });
        }
    }
}

fn changes_results(row: &DocumentedKey, setting: &Setting<'_>) -> bool {
    row.class == KeyClass::Matters
        && !row.is_default(setting.value.text)
        && row.topic.is_none_or(|topic| (topic.takes_effect)(setting))
}

fn difference(row: &DocumentedKey, setting: &Setting<'_>) -> Difference {
    Difference {
        number: row.number,
        key: setting.key.to_owned(),
        value: setting.value.text.to_owned(),
        origin: setting.value.origin.to_owned(),
        runs_as: row.default_value().to_owned(),
        reason: row.reason(),
    }
}

impl KeyGroup {
    fn into_caveat(self) -> Caveat {
        let Difference { number, key, value, origin, runs_as, reason } = self.first;

        let name = if number.is_empty() { key } else { format!("{number} ({key})") };
        let value = excerpt(&value, EXCERPT_LENGTH);
        let runs_as = if runs_as.is_empty() { "not set" } else { &runs_as };
        let mut text = format!("{name} is {value}, and hlisim runs as if it were {runs_as}. {reason}");

        if !self.other_origins.is_empty() {
            let named_origins = self.other_origins.iter().take(PLACE_LIMIT);
            let mut places: Vec<String> = named_origins.map(|other| seen_from(&origin, other)).collect();
            if self.other_origins.len() > PLACE_LIMIT {
                places.push(format!("and {} more", self.other_origins.len() - PLACE_LIMIT));
            }
            text += &format!(" Also at {}", places.join(", "));
        }
        Caveat::new(origin, text)
    }
}

/// The place `other`, without its file if that is the file of `origin`.
fn seen_from(origin: &str, other: &str) -> String {
    match (origin.rsplit_once(':'), other.rsplit_once(':')) {
        (Some((file, _)), Some((other_file, line))) if file == other_file => format!("line {line}"),
        _ => other.to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_entry_that_is_not_read_is_harmless_and_a_key_without_its_index_is_unknown() {
        let list = ParameterList::from_text("gruppe[1].achs_anzahl 2\nm_synch[] MOS");
        let mut review = KeyReview::default();

        review.add(&list, ListKind::Channel, ListUse::Whole);
        let (ignored, caveats) = review.finish();

        assert_eq!(ignored["gruppe[1].achs_anzahl"].class, KeyClass::Harmless);
        assert_eq!(ignored["m_synch[]"].class, KeyClass::Unknown);
        assert_eq!(caveats.len(), 1);
    }
}
