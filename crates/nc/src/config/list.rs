//! One parameter list: its text, and reading values from it.

use std::cell::RefCell;
use std::collections::BTreeMap;

use super::ConfigError;
use super::parameters::{self, Parameter, Unit};

pub type Result<T> = std::result::Result<T, ConfigError>;

/// How many references may follow one another.
const REFERENCE_LIMIT: usize = 32;

/// The most keys in a list with its default list, and the most characters in a line.
const KEY_LIMIT: usize = 100_000;
const LINE_LIMIT: usize = 4096;

/// Stands for "the gear in use" in the key of an override.
pub const ANY_GEAR: usize = 99;

#[derive(Clone, Debug)]
struct Setting {
    /// The rest of the line, comment included.
    rest: String,
    origin: String,
    /// An override is a value alone, so nothing in it is a comment.
    is_override: bool,
}

/// A parameter in force, for `hlisim params`.
#[derive(Clone, Debug)]
pub struct Row {
    pub scope: String,
    pub parameter: &'static Parameter,
    pub key: String,
    pub value: String,
    /// A file and line, an option, or "default".
    pub origin: String,
}

#[derive(Clone, Debug, Default)]
pub struct List {
    /// The file, for messages about what it lacks.
    pub label: String,
    /// How many lines with a key have been added.
    pub lines: usize,
    settings: BTreeMap<String, Setting>,
    /// The `init` lines of a variable list, with their origins.
    pub initialisers: Vec<(String, String)>,
    read: RefCell<BTreeMap<String, Row>>,
}

/// A key in lower case, with plain indices and with old spellings replaced.
pub fn normalise(key: &str) -> String {
    let key = key.trim().to_ascii_lowercase().replace(".array_size", ".array_elements");
    let plain = |part: &str| {
        let (index, rest) = part.split_once(']')?;
        Some(format!("{}]{rest}", index.trim().parse::<u64>().ok()?))
    };
    let parts: Vec<String> = key.split('[').map(|part| plain(part).unwrap_or(part.to_owned())).collect();
    let key = parts.join("[");
    match key.split_once('[') {
        Some(("trafo", _)) => format!("kin_step[0].{key}"),
        Some(("type", rest)) => format!("struct[{rest}"),
        Some(("wrkz_data", rest)) => format!("werkz_data[{rest}"),
        _ if key == "anzahl_belegt" => "number_used_variables".to_owned(),
        _ => key,
    }
}

impl List {
    /// Adds the lines of `text`, whose first is line `first_line` of `file`. Later values win.
    pub fn add(&mut self, text: &str, file: &str, first_line: usize) -> Result<()> {
        self.label = file.to_owned();
        for (index, line) in text.lines().enumerate() {
            let line = line.trim();
            if line.is_empty() || ["#", "(", "/*", "*", "//", ";"].iter().any(|mark| line.starts_with(mark)) {
                continue;
            }
            let (key, rest) = split_line(line);
            let origin = format!("{file}:{}", first_line + index);
            if line.len() > LINE_LIMIT {
                return Err(ConfigError(format!(
                    "{origin}: the line is longer than the limit of {LINE_LIMIT} characters"
                )));
            }
            self.lines += 1;
            if self.lines > KEY_LIMIT {
                return Err(ConfigError(format!(
                    "{origin}: the list has more than the limit of {KEY_LIMIT} keys"
                )));
            }
            let rest = rest.trim().to_owned();
            if ["ende", "end"].iter().any(|end| key.eq_ignore_ascii_case(end)) {
                break;
            }
            let in_key = |c: char| c.is_ascii_alphanumeric() || "_.[] \t".contains(c);
            if let Some(wrong) = key.chars().find(|&c| !in_key(c)) {
                let (key, wrong) = (hlisim_source::excerpt(key, 60), hlisim_source::show_char(wrong));
                return Err(ConfigError(format!(
                    "{origin}: '{key}' is no key, because of {wrong}; a line is a key, blanks and a value"
                )));
            }
            if key.matches('[').count() != key.matches(']').count() {
                let key = hlisim_source::excerpt(key, 60);
                return Err(ConfigError(format!(
                    "{origin}: '{key}' is no key, because its brackets do not pair up"
                )));
            }
            match normalise(key) {
                key if key == "init" => self.initialisers.push((rest, origin)),
                key => self.set(key, rest, origin),
            }
        }
        Ok(())
    }

    pub fn set(&mut self, key: String, rest: String, origin: String) {
        self.settings.insert(key, Setting { rest, origin, is_override: false });
    }

    pub fn override_with(&mut self, key: String, rest: String, origin: String) {
        self.settings.insert(key, Setting { rest, origin, is_override: true });
    }

    fn setting(&self, parameter: &Parameter, indices: &[usize]) -> Option<&Setting> {
        let any_gear = parameter.key.starts_with("getriebe[]").then(|| parameter.key_at(&[ANY_GEAR]));
        any_gear
            .and_then(|key| self.settings.get(&key))
            .or_else(|| self.settings.get(&parameter.key_at(indices)))
    }

    pub fn has(&self, parameter: &Parameter, indices: &[usize]) -> bool {
        self.setting(parameter, indices).is_some()
    }

    /// The indices with which the list sets a parameter, in rising order.
    pub fn indices(&self, parameter: &Parameter) -> Vec<Vec<usize>> {
        let start = parameter.key.split("[]").next().unwrap_or_default();
        let keys = self.settings.range(start.to_owned()..).take_while(|(key, _)| key.starts_with(start));
        let mut found: Vec<_> = keys.filter_map(|(key, _)| parameter.indices(key)).collect();
        found.sort();
        found
    }

    /// Moves each setting that `rename` gives a new key, unless that key is set.
    pub fn rename(&mut self, rename: impl Fn(&str) -> Option<String>) {
        let keys: Vec<_> = self.settings.keys().filter_map(|key| Some((key.clone(), rename(key)?))).collect();
        for (old, new) in keys {
            let setting = self.settings.remove(&old).expect("the key was just listed");
            self.settings.entry(new).or_insert(setting);
        }
    }

    pub fn keys(&self) -> impl Iterator<Item = &str> {
        self.settings.keys().map(String::as_str)
    }

    /// An error about a parameter, at the place where it is set.
    pub fn fault(&self, parameter: &Parameter, indices: &[usize], cause: &str) -> ConfigError {
        let origin = self.setting(parameter, indices).map_or(&self.label, |setting| &setting.origin);
        let number =
            if parameter.number.is_empty() { String::new() } else { format!(" ({})", parameter.number) };
        ConfigError(format!("{origin}: {}{number} {cause}", parameter.key_at(indices)))
    }

    fn note(&self, parameter: &'static Parameter, indices: &[usize], value: &str) {
        let origin = self.setting(parameter, indices).map_or("default", |setting| &setting.origin).to_owned();
        let key = parameter.key_at(indices);
        let row = Row { scope: String::new(), parameter, key: key.clone(), value: value.to_owned(), origin };
        self.read.borrow_mut().insert(key, row);
    }

    pub fn text(&self, parameter: &'static Parameter, indices: &[usize]) -> String {
        let value = match self.setting(parameter, indices) {
            None => parameter.default,
            Some(setting) if setting.is_override => &setting.rest,
            Some(setting) => text_value(&setting.rest),
        };
        self.note(parameter, indices, value);
        value.to_owned()
    }

    /// A number in mm, s or plain.
    pub fn at(&self, parameter: &'static Parameter, indices: &[usize]) -> Result<f64> {
        debug_assert!(!matches!(parameter.unit, Unit::Text));
        let fault = |cause: String| self.fault(parameter, indices, &cause);
        let set = self.setting(parameter, indices);
        let mut value = set.map_or(parameter.default, |setting| number_value(&setting.rest));
        for step in 0.. {
            if !value.starts_with(['P', 'p']) || !value[1..].starts_with('-') {
                break;
            }
            if step == REFERENCE_LIMIT {
                return Err(fault("refers to parameters that refer to each other".to_owned()));
            }
            let unknown = || fault(format!("refers to {value}, which this list does not define"));
            value = self.referenced(parameter, value).ok_or_else(unknown)?;
        }
        self.note(parameter, indices, value);
        let missing = |cause| if set.is_some() { cause } else { "is missing".to_owned() };
        Ok(parameter.parse(value).map_err(|cause| fault(missing(cause)))? / parameter.scale().1)
    }

    pub fn get(&self, parameter: &'static Parameter) -> Result<f64> {
        self.at(parameter, &[])
    }

    pub fn flag(&self, parameter: &'static Parameter) -> Result<bool> {
        Ok(self.get(parameter)? != 0.0)
    }

    /// The text of `P-AXIS-00008.0`. A number outside our table is looked for in the comments,
    /// where the vendor's lists name each parameter.
    fn referenced(&self, from: &Parameter, reference: &str) -> Option<&str> {
        if let Some((target, indices)) = parameters::find(reference).filter(|found| found.0.list == from.list)
        {
            return Some(self.setting(target, &indices).map_or(target.default, |s| number_value(&s.rest)));
        }
        let number = reference.split('.').next()?.to_ascii_uppercase();
        let describes = |rest: &str| {
            rest[number_value(rest).len()..]
                .trim_start_matches(|c: char| !c.is_alphanumeric())
                .starts_with(&number)
        };
        self.settings
            .values()
            .find(|setting| describes(&setting.rest))
            .map(|setting| number_value(&setting.rest))
    }

    /// What was read, and the keys that hlisim does not know.
    pub fn finish(self, scope: &str, rows: &mut Vec<Row>, ignored: &mut BTreeMap<String, String>) {
        let read = self.read.into_inner();
        for (key, setting) in self.settings {
            if !read.contains_key(&key)
                && parameters::all().all(|parameter| parameter.indices(&key).is_none())
            {
                ignored.entry(key).or_insert(setting.origin);
            }
        }
        rows.extend(read.into_values().map(|row| Row { scope: scope.to_owned(), ..row }));
    }
}

/// The key and the rest. Blanks inside an index belong to the key.
fn split_line(line: &str) -> (&str, &str) {
    let mut in_index = false;
    let ends_key = |c: char| {
        in_index = c == '[' || (in_index && (c.is_ascii_digit() || c.is_whitespace()));
        c.is_whitespace() && !in_index
    };
    line.split_once(ends_key).unwrap_or((line, ""))
}

/// The first word, and those joined to it by `|`.
fn number_value(rest: &str) -> &str {
    let mut end = 0;
    loop {
        let stop = |c: char| c.is_whitespace() || "(#;/".contains(c);
        end += rest[end..].find(stop).unwrap_or(rest.len() - end);
        let next = rest[end..].trim_start();
        let joined = next.starts_with('|') || rest[..end].ends_with('|');
        if !joined || next.len() == rest.len() - end {
            return &rest[..end];
        }
        end = rest.len() - next.len();
    }
}

/// Whether the bracket that opens `text` belongs to a name, as in `Program Files (x86)` or `x (2).lis`.
fn is_in_path(text: &str) -> bool {
    let inside = text.strip_prefix('(').map(|rest| rest.trim_start_matches(char::is_alphanumeric));
    let after = inside.and_then(|rest| rest.strip_prefix(')')).unwrap_or_default();
    text.starts_with("(x86)") || matches!(after.as_bytes(), [b'\\' | b'/', ..] | [b'.', b'A'..=b'z', ..])
}

/// The text up to a comment, without quotes around it.
fn text_value(rest: &str) -> &str {
    let opens_comment = |at: usize| {
        let after = &rest[at..];
        let marked = ["(", "# ", "/*", "//", ";"].iter().any(|mark| after.starts_with(mark)) || after == "#";
        marked && !is_in_path(after) && (at == 0 || rest[..at].ends_with(char::is_whitespace))
    };
    let end = rest.char_indices().map(|(at, _)| at).find(|&at| opens_comment(at)).unwrap_or(rest.len());
    let value = rest[..end].trim();
    value.strip_prefix('"').and_then(|inner| inner.strip_suffix('"')).unwrap_or(value)
}
