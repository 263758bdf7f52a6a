//! The tables of documented keys, and looking a key up in them.

use std::sync::OnceLock;

use super::setting::is_one_of;
use super::topic::Topic;
use super::{axis_topics, channel_topics};
use crate::config::parameters::ListKind;
use crate::config::parameters::key::{general_form, normalise, without_placeholders};

/// What leaving a key unread means for a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum KeyClass {
    /// hlisim reads the key.
    Modelled,
    /// The key cannot change a result.
    Harmless,
    /// The key can change a result. Away from its default, it is a caveat.
    Matters,
    /// No manual has the key for its kind of list. No row of a table has this class.
    Unknown,
}

impl KeyClass {
    /// The word that the tables and `hlisim params --ignored` use.
    pub fn name(self) -> &'static str {
        match self {
            Self::Modelled => "modelled",
            Self::Harmless => "harmless",
            Self::Matters => "matters",
            Self::Unknown => "unknown",
        }
    }
}

/// A row of a table.
pub struct DocumentedKey {
    /// The kind of list that holds the key.
    pub list: ListKind,
    /// Such as `P-AXIS-00103`. It is empty where the manuals give none.
    pub number: &'static str,
    /// In lower case, with `[]` for each index.
    pub key: &'static str,
    /// Whether it can change a result.
    pub class: KeyClass,
    /// The spellings of the default, separated by `|`.
    defaults: &'static str,
    pub(super) topic: Option<&'static Topic>,
}

impl DocumentedKey {
    /// What applies if a list does not set the key. It is empty if nothing does.
    pub fn default_value(&self) -> &'static str {
        self.defaults.split('|').next().unwrap_or_default()
    }

    /// Why the key is harmless, or what hlisim does otherwise than the controller.
    pub fn reason(&self) -> &'static str {
        self.topic.map_or("", |topic| topic.text)
    }

    /// Whether `value` says no more than leaving the key out does.
    pub(super) fn is_default(&self, value: &str) -> bool {
        value.is_empty() || is_one_of(value, self.defaults)
    }
}

/// The table of one kind of list. It is parsed when it is first needed, which it is not for a machine
/// whose keys are all modelled.
struct Table {
    list: ListKind,
    text: &'static str,
    topics: &'static [Topic],
    rows: OnceLock<Vec<DocumentedKey>>,
}

static TABLES: [Table; 7] = [
    Table::new(ListKind::Axis, include_str!("axis.tsv"), axis_topics::TOPICS),
    Table::new(ListKind::Manual, include_str!("manual.tsv"), axis_topics::TOPICS),
    Table::new(ListKind::Channel, include_str!("channel.tsv"), channel_topics::TOPICS),
    Table::new(ListKind::Startup, include_str!("startup.tsv"), channel_topics::TOPICS),
    Table::new(ListKind::Tools, include_str!("tools.tsv"), channel_topics::TOPICS),
    Table::new(ListKind::Offsets, include_str!("offsets.tsv"), axis_topics::TOPICS),
    Table::new(ListKind::Variables, include_str!("variables.tsv"), axis_topics::TOPICS),
];

impl Table {
    const fn new(list: ListKind, text: &'static str, topics: &'static [Topic]) -> Self {
        Self { list, text, topics, rows: OnceLock::new() }
    }

    /// The lines below the heading.
    fn lines(&self) -> impl Iterator<Item = &'static str> {
        self.text.lines().skip(1)
    }

    /// The rows, in the order of the file. A unit test makes sure that every line is one.
    fn rows(&self) -> &[DocumentedKey] {
        self.rows.get_or_init(|| self.lines().filter_map(|line| self.parse_row(line)).collect())
    }

    fn parse_row(&self, line: &'static str) -> Option<DocumentedKey> {
        let mut columns = line.split('\t');
        let number = columns.next()?;
        let key = columns.next()?;
        let defaults = columns.next()?;
        let class_name = columns.next()?;
        let tag = columns.next().unwrap_or_default();

        let classes = [KeyClass::Modelled, KeyClass::Harmless, KeyClass::Matters];
        let class = classes.into_iter().find(|class| class.name() == class_name)?;
        let topic = self.topics.iter().find(|topic| topic.tag == tag);
        Some(DocumentedKey { list: self.list, number, key, class, defaults, topic })
    }
}

/// Every documented key, list by list.
pub fn all() -> impl Iterator<Item = &'static DocumentedKey> {
    TABLES.iter().flat_map(Table::rows)
}

/// The documented keys of one kind of list.
fn rows_of(list: ListKind) -> &'static [DocumentedKey] {
    TABLES.iter().find(|table| table.list == list).map_or(&[], Table::rows)
}

/// The row for a normalised `key` that stands in this kind of list.
pub(super) fn row_for(list: ListKind, key: &str) -> Option<&'static DocumentedKey> {
    let rows = rows_of(list);
    let general_key = general_form(key);

    let for_these_indices = rows.iter().find(|row| row.key == key);
    for_these_indices.or_else(|| rows.iter().find(|row| row.key == general_key))
}

/// The row that a user means by `name`: a P-number, or a key with or without its indices.
pub fn find(name: &str) -> Option<&'static DocumentedKey> {
    let name = normalise(name);
    if name.starts_with("p-") {
        let number = name.split(['.', '[']).next()?;
        return all().find(|row| row.number.eq_ignore_ascii_case(number));
    }

    let bare_key = without_placeholders(&general_form(&name));
    let for_these_indices = all().find(|row| row.key == name);
    for_these_indices.or_else(|| all().find(|row| without_placeholders(row.key) == bare_key))
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::config::parameters;
    use crate::config::parameters::key::fill_indices;

    #[test]
    fn every_line_is_a_row_with_a_key_of_its_own_and_a_reason() {
        for table in &TABLES {
            let mut keys = BTreeSet::new();

            for line in table.lines() {
                let row = table.parse_row(line).unwrap_or_else(|| panic!("no row: {line}"));

                assert!(keys.insert(row.key), "twice: {line}");
                assert_eq!(row.key, row.key.to_ascii_lowercase());
                assert!(row.class == KeyClass::Modelled || row.topic.is_some(), "no topic: {line}");
            }
        }
    }

    #[test]
    fn a_key_that_is_classed_as_modelled_is_a_parameter() {
        for row in all().filter(|row| row.class == KeyClass::Modelled) {
            let key = normalise(&fill_indices(row.key, &[]));

            assert!(parameters::in_list(row.list, &key).is_some(), "{}", row.key);
        }
    }

    #[test]
    fn every_parameter_has_a_row_that_calls_it_modelled() {
        let mut out_of_step = Vec::new();

        for parameter in parameters::all() {
            // A parameter that is read for one index only shares its row with the other indices.
            let is_in_step = row_for(parameter.list, parameter.key).is_some_and(|row| {
                row.number == parameter.number
                    && (row.class == KeyClass::Modelled || row.key != parameter.key)
            });
            if !is_in_step {
                out_of_step.push(parameter.key);
            }
        }

        assert!(out_of_step.is_empty(), "class these as modelled in config/keys/*.tsv: {out_of_step:?}");
    }
}
