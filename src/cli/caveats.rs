//! The caveats of one call: which of them are shown, in what form, and what `--strict` makes of them.

use hlisim_source::Caveat;
use serde_json::{Value as Json, json};

use super::arguments::CaveatOptions;
use super::exit_status::ExitStatus;
use super::output::counted;
use crate::caveats::{AcceptedTexts, CaveatList};

/// Collects the caveats that no `--accept` drops, each once.
pub struct CaveatReport {
    is_strict: bool,
    accepted: AcceptedTexts,
    known: CaveatList,
    shown: Vec<Caveat>,
}

impl CaveatReport {
    /// A report without caveats.
    pub fn new(options: &CaveatOptions) -> Self {
        Self {
            is_strict: options.strict,
            accepted: options.accepted(),
            known: CaveatList::default(),
            shown: Vec::new(),
        }
    }

    /// Also drops the caveats that contain `text`, from now on.
    pub fn accept(&mut self, text: &str) {
        self.accepted.add(text);
    }

    /// Returns the caveat if it is new and not accepted.
    pub fn add(&mut self, caveat: Caveat) -> Option<&Caveat> {
        let new = self.known.add(caveat)?;
        if self.accepted.covers(new) {
            return None;
        }

        self.shown.push(new.clone());
        self.shown.last()
    }

    /// Adds each of `caveats` that is new and not accepted.
    pub fn add_all<'a>(&mut self, caveats: impl IntoIterator<Item = &'a Caveat>) {
        for caveat in caveats {
            self.add(caveat.clone());
        }
    }

    /// The caveats, in the order in which they came.
    pub fn shown(&self) -> &[Caveat] {
        &self.shown
    }

    /// Whether a caveat is a failure.
    pub fn is_strict(&self) -> bool {
        self.is_strict
    }

    /// The status that the caveats alone give.
    pub fn status(&self) -> ExitStatus {
        if self.is_strict && !self.shown.is_empty() { ExitStatus::Failed } else { ExitStatus::Success }
    }

    /// Their number with its noun, as in `2 caveats`.
    pub fn count_text(&self) -> String {
        counted(self.shown.len() as u64, "caveat")
    }

    /// What a summary line gains, as in `, 2 caveats`. It is empty if there is none.
    pub fn summary_clause(&self) -> String {
        if self.shown.is_empty() { String::new() } else { format!(", {}", self.count_text()) }
    }

    /// Gives a JSON object the list `caveats`, unless there is none.
    pub fn list_in(&self, object: &mut Json) {
        if !self.shown.is_empty() {
            object["caveats"] = self.shown.iter().map(Caveat::to_string).collect();
        }
    }

    /// The last line of the JSON output. It holds `counts` under `key`, with that of the caveats, and
    /// their list. They get no lines of their own, because scripts take each other line for a result.
    pub fn summary_json(&self, key: &str, mut counts: Json) -> Json {
        if !self.shown.is_empty() {
            counts["caveats"] = json!(self.shown.len());
        }

        let mut line = json!({key: counts});
        self.list_in(&mut line);
        line
    }
}
