//! The keys and values of one list, and reading a parameter from them.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fmt::Display;

use super::doubtful::doubt_about;
use super::report::{Difference, ParameterInForce, WrittenValue};
use super::syntax::{self, number_value, text_value};
use crate::config::error::{ConfigError, Result};
use crate::config::parameters::key::{general_form, normalise};
use crate::config::parameters::{self, ListKind, Parameter, parse_number};

/// The most keys in a list together with its default list.
const KEY_LIMIT: usize = 100_000;

/// The most bytes in a line.
const LINE_LIMIT: usize = 4096;

/// How many references may follow one another. A longer chain is taken for a circle.
const REFERENCE_LIMIT: usize = 32;

/// What a list says about one key.
#[derive(Clone, Debug)]
struct ListValue {
    /// The line after the key, with any comment.
    rest: String,
    /// A `file:line` or an option.
    origin: String,
    /// An override is a value alone, so nothing in it is a comment.
    is_override: bool,
}

/// An `init` line in a list of external variables. Unlike a key, it may stand many times.
#[derive(Clone, Debug)]
pub struct InitLine {
    /// The line after the word `init`.
    pub assignment: String,
    /// Its `file:line`.
    pub origin: String,
}

/// A parameter list, laid over its default list.
///
/// Values stay text until they are read, so a bad value is an error only if hlisim uses it. Each
/// read is recorded for `hlisim params`.
#[derive(Clone, Debug, Default)]
pub struct ParameterList {
    /// The file that was added last. Errors about a missing key name it.
    file: String,
    /// How many lines with a key have been added.
    line_count: usize,
    /// By their normalised keys.
    values: BTreeMap<String, ListValue>,
    init_lines: Vec<InitLine>,
    /// The parameters read so far, by their keys. The cell lets readers share the list.
    read: RefCell<BTreeMap<String, ParameterInForce>>,
    /// The values that were read, but that hlisim does not follow.
    differences: RefCell<Vec<Difference>>,
}

/// Whether a value is the number of another parameter, as in `kenngr.swe_pos P-AXIS-00138`.
pub fn is_reference(value: &str) -> bool {
    value.starts_with("P-") || value.starts_with("p-")
}

/// Filling the list.
impl ParameterList {
    /// Adds the lines of `text`, which starts at line `first_line` of `file`. Later values win.
    pub fn add(&mut self, text: &str, file: &str, first_line: usize) -> Result<()> {
        self.file = file.to_owned();

        for (index, line) in text.lines().enumerate() {
            let line = line.trim();
            if syntax::is_blank_or_comment(line) {
                continue;
            }
            let origin = format!("{file}:{}", first_line + index);
            self.count_line(line, &origin)?;

            let (key, rest) = syntax::split_line(line);
            if syntax::is_end_of_list(key) {
                break;
            }
            syntax::check_key(key).map_err(|cause| ConfigError::at(&origin, cause))?;

            let key = normalise(key);
            if key == "init" {
                self.init_lines.push(InitLine { assignment: rest.to_owned(), origin });
            } else {
                self.values.insert(key, ListValue { rest: rest.to_owned(), origin, is_override: false });
            }
        }
        Ok(())
    }

    /// Counts a line with a key, and refuses it if it is beyond a limit.
    fn count_line(&mut self, line: &str, origin: &str) -> Result<()> {
        if line.len() > LINE_LIMIT {
            let cause = format!("the line is longer than the limit of {LINE_LIMIT} characters");
            return Err(ConfigError::at(origin, cause));
        }

        self.line_count += 1;
        if self.line_count > KEY_LIMIT {
            let cause = format!("the list has more than the limit of {KEY_LIMIT} keys");
            return Err(ConfigError::at(origin, cause));
        }
        Ok(())
    }

    /// Sets a value that the list implies but has no line for.
    pub fn set_implied(&mut self, key: String, value: String) {
        self.values.insert(key, ListValue { rest: value, origin: self.file.clone(), is_override: false });
    }

    /// Sets a value that a user gave at `origin`, in place of the list's.
    ///
    /// A key that starts with `getriebe[]` stands for every gear, because the gear in use is not known
    /// yet when overrides are applied.
    pub fn set_override(&mut self, key: String, value: String, origin: String) {
        if key.contains("[]") {
            self.values.retain(|other_key, _| general_form(other_key) != key);
        }
        self.values.insert(key, ListValue { rest: value, origin, is_override: true });
    }

    /// Moves a value to another key. If the list sets that key too, its own value stays.
    pub fn rename(&mut self, old_key: &str, new_key: String) {
        if let Some(value) = self.values.remove(old_key) {
            self.values.entry(new_key).or_insert(value);
        }
    }
}

/// Looking at what the list holds. None of this counts as reading a parameter.
impl ParameterList {
    /// How many lines with a key have been added, the closing `Ende` included.
    pub fn line_count(&self) -> usize {
        self.line_count
    }

    /// Every key that is set, normalised and sorted.
    pub fn keys(&self) -> impl Iterator<Item = &str> {
        self.values.keys().map(String::as_str)
    }

    /// The `init` lines, in the order of the file.
    pub fn init_lines(&self) -> &[InitLine] {
        &self.init_lines
    }

    /// Whether the list or an override gives this parameter a value.
    pub fn is_set(&self, parameter: &Parameter, indices: &[usize]) -> bool {
        self.lookup(parameter, indices).is_some()
    }

    /// Each combination of indices with which the list sets a parameter, in rising order.
    pub fn indices(&self, parameter: &Parameter) -> Vec<Vec<usize>> {
        // The keys are sorted, so all that start like the parameter's stand together.
        let prefix = parameter.key.split("[]").next().unwrap_or_default();
        let from_prefix = self.values.range(prefix.to_owned()..).map(|(key, _)| key);
        let candidates = from_prefix.take_while(|key| key.starts_with(prefix));

        let mut found: Vec<Vec<usize>> = candidates.filter_map(|key| parameter.indices(key)).collect();
        found.sort();
        found
    }

    /// An error about a parameter, at the line that sets it. `cause` continues a sentence that starts
    /// with the parameter's name, such as "is missing".
    pub fn error(&self, parameter: &Parameter, indices: &[usize], cause: impl Display) -> ConfigError {
        let origin = self.lookup(parameter, indices).map_or(&self.file, |value| &value.origin);
        let key = parameter.key_at(indices);

        match parameter.number {
            "" => ConfigError::at(origin, format!("{key} {cause}")),
            number => ConfigError::at(origin, format!("{key} ({number}) {cause}")),
        }
    }

    /// The value that is set for a parameter with these indices, or else by an override for every gear.
    fn lookup(&self, parameter: &Parameter, indices: &[usize]) -> Option<&ListValue> {
        let for_these_indices = self.values.get(&parameter.key_at(indices));
        if for_these_indices.is_none() && parameter.is_per_gear() {
            return self.values.get(parameter.key).filter(|value| value.is_override);
        }
        for_these_indices
    }
}

/// Reading parameters. One that the list does not set gives its default.
impl ParameterList {
    /// The value of a text parameter whose key has no index.
    pub fn text(&self, parameter: &'static Parameter) -> String {
        self.text_at(parameter, &[])
    }

    /// The value of a text parameter with these indices.
    pub fn text_at(&self, parameter: &'static Parameter, indices: &[usize]) -> String {
        let text = match self.lookup(parameter, indices) {
            None => parameter.default,
            Some(value) if value.is_override => &value.rest,
            Some(value) => text_value(&value.rest),
        };
        self.record_read(parameter, indices, text);
        text.to_owned()
    }

    /// Whether a parameter whose key has no index is other than 0.
    pub fn flag(&self, parameter: &'static Parameter) -> Result<bool> {
        self.flag_at(parameter, &[])
    }

    /// Whether a parameter with these indices is other than 0.
    pub fn flag_at(&self, parameter: &'static Parameter, indices: &[usize]) -> Result<bool> {
        Ok(self.number_at(parameter, indices)? != 0.0)
    }

    /// The flag of a parameter that has replaced an `older` one. That applies if only it is set.
    pub fn flag_or_older(&self, parameter: &'static Parameter, older: &'static Parameter) -> Result<bool> {
        let only_older_is_set = self.is_set(older, &[]) && !self.is_set(parameter, &[]);
        self.flag(if only_older_is_set { older } else { parameter })
    }

    /// The value of a parameter whose key has no index. See [`Self::number_at`].
    pub fn number(&self, parameter: &'static Parameter) -> Result<f64> {
        self.number_at(parameter, &[])
    }

    /// The value of a parameter with these indices, in hlisim's unit (mm, s or a fraction of 1).
    ///
    /// It has been checked against the parameter's range, so it can be cast to an integer type that
    /// holds that range.
    pub fn number_at(&self, parameter: &'static Parameter, indices: &[usize]) -> Result<f64> {
        debug_assert!(!parameter.is_text());
        let text = self.resolved_number_text(parameter, indices)?;
        self.record_read(parameter, indices, text);

        match parameter.parse(text) {
            Ok(number) => {
                self.note_doubtful_number(parameter, indices);
                Ok(number)
            }
            Err(cause) if self.is_set(parameter, indices) => Err(self.error(parameter, indices, cause)),
            // Only a required parameter has a default outside its range.
            Err(_) => Err(self.error(parameter, indices, "is missing")),
        }
    }

    /// Gives a caveat for a number such as `2 500 000`, which is 2.
    fn note_doubtful_number(&self, parameter: &Parameter, indices: &[usize]) {
        let Some(value) = self.lookup(parameter, indices) else { return };
        let Some(doubt) = doubt_about(&value.rest, parameter.format) else { return };
        let Some(number) = parse_number(number_value(&value.rest)) else { return };

        let runs_as = match parameter.unit_name() {
            "" => number.to_string(),
            unit => format!("{number}, in {unit}"),
        };
        self.differences.borrow_mut().push(Difference {
            number: parameter.number,
            key: parameter.key_at(indices),
            value: doubt.as_written.to_owned(),
            origin: value.origin.clone(),
            runs_as,
            reason: doubt.reason,
        });
    }

    /// The text of a number as it is written, which may be a reference.
    fn number_text(&self, parameter: &Parameter, indices: &[usize]) -> &str {
        self.lookup(parameter, indices).map_or(parameter.default, |value| number_value(&value.rest))
    }

    /// The text of a number at the end of any chain of references.
    fn resolved_number_text(&self, parameter: &Parameter, indices: &[usize]) -> Result<&str> {
        let mut text = self.number_text(parameter, indices);
        let mut references_followed = 0;

        while is_reference(text) {
            if references_followed == REFERENCE_LIMIT {
                return Err(self.error(parameter, indices, "refers to parameters that refer to each other"));
            }
            let Some(target_text) = self.follow_reference(Some(parameter.list), text) else {
                let cause = format!("refers to {text}, which this list does not define");
                return Err(self.error(parameter, indices, cause));
            };
            text = target_text;
            references_followed += 1;
        }
        Ok(text)
    }

    /// The text of the parameter that a reference such as `P-AXIS-00008.0` names.
    fn follow_reference(&self, from: Option<ListKind>, reference: &str) -> Option<&str> {
        if let Some((target, indices)) = parameters::find(reference)
            && from.is_none_or(|list| list == target.list)
        {
            return Some(self.number_text(target, &indices));
        }

        // hlisim does not know the key of this number. The vendor's lists start the comment on each
        // line with the parameter's number, so the line can be found by that.
        let number = reference.split('.').next()?.to_ascii_uppercase();
        for value in self.values.values() {
            let text = number_value(&value.rest);
            let comment = value.rest[text.len()..].trim_start_matches(|c: char| !c.is_alphanumeric());
            if comment.starts_with(&number) {
                return Some(text);
            }
        }
        None
    }

    /// Notes the value in force and where it comes from, for the report of `hlisim params`.
    fn record_read(&self, parameter: &'static Parameter, indices: &[usize], text: &str) {
        let origin = self.lookup(parameter, indices).map_or("default", |value| &value.origin);
        let key = parameter.key_at(indices);

        let in_force = ParameterInForce {
            // `finish` fills this in.
            scope: String::new(),
            parameter,
            key: key.clone(),
            value: text.to_owned(),
            origin: origin.to_owned(),
        };
        self.read.borrow_mut().insert(key, in_force);
    }
}

/// What is left to tell once the parameters have been read.
impl ParameterList {
    /// Notes that the value of a parameter is one that hlisim does not model. This gives the caveat
    /// "NUMBER (KEY) is VALUE, and hlisim runs as if it were `runs_as`. `reason`".
    pub fn note_difference(
        &self,
        parameter: &Parameter,
        indices: &[usize],
        runs_as: &str,
        reason: &'static str,
    ) {
        let default = WrittenValue { text: parameter.default, origin: &self.file };
        let value = self.lookup(parameter, indices).map_or(default, |value| self.as_written(value));

        self.differences.borrow_mut().push(Difference {
            number: parameter.number,
            key: parameter.key_at(indices),
            value: value.text.to_owned(),
            origin: value.origin.to_owned(),
            runs_as: runs_as.to_owned(),
            reason,
        });
    }

    /// What [`Self::note_difference`] has noted.
    pub fn differences(&self) -> Vec<Difference> {
        self.differences.borrow().clone()
    }

    /// The keys that are set and have not been read, with their values.
    pub fn unread(&self) -> impl Iterator<Item = (&str, WrittenValue<'_>)> {
        // An override for every gear is one of a modelled parameter, and is read under a gear's index.
        let set = self.values.iter().filter(|(key, value)| !(value.is_override && key.contains("[]")));
        let unread = set.filter(|(key, _)| !self.read.borrow().contains_key(*key));
        unread.map(|(key, value)| (key.as_str(), self.as_written(value)))
    }

    /// The value of a normalised key, if it is set.
    pub fn written(&self, key: &str) -> Option<WrittenValue<'_>> {
        self.values.get(key).map(|value| self.as_written(value))
    }

    /// A value that starts with a number or a reference ends as a number does, and any other as a text.
    fn as_written<'a>(&'a self, value: &'a ListValue) -> WrittenValue<'a> {
        let first_word = number_value(&value.rest);

        let text = if is_reference(first_word) {
            self.follow_reference(None, first_word).unwrap_or(first_word)
        } else if parse_number(first_word).is_some() {
            first_word
        } else {
            text_value(&value.rest)
        };
        WrittenValue { text, origin: &value.origin }
    }

    /// Ends reading, and gives the parameters that were read, under `scope`.
    pub fn finish(self, scope: &str) -> impl Iterator<Item = ParameterInForce> {
        let read = self.read.into_inner().into_values();
        read.map(move |in_force| ParameterInForce { scope: scope.to_owned(), ..in_force })
    }
}

#[cfg(test)]
impl ParameterList {
    /// A list with the lines of `text`, in a file called `a.lis`.
    pub fn from_text(text: &str) -> Self {
        let mut list = Self::default();
        list.add(text, "a.lis", 1).unwrap();
        list
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::config::parameters::{axis, channel, startup};

    #[test]
    fn the_last_value_before_the_end_wins() {
        let list = ParameterList::from_text("kenngr.swe_pos 1\nKENNGR.SWE_POS 70000\nEnde\nkenngr.swe_pos 2");

        assert_eq!(list.number(axis::LIMIT_POSITIVE).unwrap(), 7.0);
    }

    #[test]
    fn a_key_that_is_not_set_takes_its_default_or_is_missing() {
        let list = ParameterList::from_text("");

        assert_eq!(list.number(axis::LIMIT_POSITIVE).unwrap(), 10_000.0);
        let error = list.number(startup::AXIS_COUNT).unwrap_err();
        assert_eq!(error.to_string(), "a.lis: zahl_mds (P-STUP-00014) is missing");
    }

    #[test]
    fn a_reference_is_followed_through_the_tables_and_through_comments() {
        let list = ParameterList::from_text(
            "kenngr.swe_pos P-AXIS-00236.1\ngetriebe[1].window P-AXIS-09999\nother 500 ( P-AXIS-09999 : x",
        );

        assert_eq!(list.number(axis::LIMIT_POSITIVE).unwrap(), 0.05);
    }

    #[test]
    fn a_reference_that_leads_nowhere_is_an_error_at_its_line() {
        let list = ParameterList::from_text("\nkenngr.swe_pos P-AXIS-09999");

        let error = list.number(axis::LIMIT_POSITIVE).unwrap_err().to_string();

        assert!(
            error.starts_with("a.lis:2: kenngr.swe_pos (P-AXIS-00178) refers to P-AXIS-09999"),
            "{error}"
        );
    }

    #[test]
    fn indices_are_sorted_as_numbers() {
        let list = ParameterList::from_text("m_synch[10] MOS\nm_synch[9] MOS\nm_synchronous 1");

        assert_eq!(list.indices(channel::M_SYNCH), [[9], [10]]);
    }

    #[test]
    fn a_list_tells_what_was_read_and_what_was_not() {
        let list = ParameterList::from_text("kenngr.swe_pos 5\nfilter[0].order 2 poles");

        list.number(axis::LIMIT_POSITIVE).unwrap();
        list.number(axis::LIMIT_NEGATIVE).unwrap();

        let unread: Vec<_> = list.unread().map(|(key, value)| (key, value.text)).collect();
        assert_eq!(unread, [("filter[0].order", "2")]);
        let origins: Vec<String> = list.finish("axis 1").map(|read| read.origin).collect();
        assert_eq!(origins, ["default", "a.lis:1"]);
    }
}
