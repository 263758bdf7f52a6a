//! `hlisim explain`: what an error ID or a parameter means.
//!
//! The tables of `docs/messages.md` and `docs/parameters.md` come from the same catalogues.

use std::ops::RangeInclusive;

use anyhow::bail;
use hlisim_hli::symbols::suggest;
use hlisim_nc::config::parameters::{self, Parameter};
use hlisim_nc::message::{Entry, catalogue, id};
use serde_json::{Value as Json, json};

use super::arguments::OutputFormat;
use super::exit_status::ExitStatus;
use super::output::out;

/// The IDs that an NC program can give to `#ERROR`. One entry of the catalogue stands for them all.
const USER_ERROR_IDS: RangeInclusive<u32> = 1..=1000;

/// The named values of an explanation, in the order in which they are printed.
type Explanation = Vec<(&'static str, Json)>;

/// Explains `name`: an error ID with or without `P-ERR-`, a P-number, or a list's key.
pub fn explain(name: &str, format: OutputFormat) -> anyhow::Result<ExitStatus> {
    let explanation = look_up(name)?;

    match format {
        OutputFormat::Text => print_text(explanation)?,
        OutputFormat::Json => out!("{}", Json::from_iter(explanation)),
    }
    Ok(ExitStatus::Success)
}

fn look_up(name: &str) -> anyhow::Result<Explanation> {
    let upper_case = name.trim().to_uppercase();
    let error_id = upper_case.trim_start_matches("P-ERR-").parse::<u32>().ok();

    if let Some(entry) = error_id.and_then(find_message) {
        return Ok(explain_message(entry));
    }
    if let Some((parameter, _)) = parameters::find(name) {
        return Ok(explain_parameter(parameter));
    }

    if let Some(error_id) = error_id {
        bail!("hlisim raises no message {error_id}; docs/messages.md lists those that it does");
    }
    let known_names = parameters::all().flat_map(|parameter| [parameter.key, parameter.number]);
    bail!("'{name}' is no error ID and no parameter that hlisim models{}", suggest(name, known_names))
}

fn find_message(error_id: u32) -> Option<&'static Entry> {
    let catalogue_id = if USER_ERROR_IDS.contains(&error_id) { id::USER_ERROR.id } else { error_id };
    catalogue().into_iter().find(|entry| entry.id == catalogue_id)
}

/// Prints a line for each value that is not empty.
fn print_text(explanation: Explanation) -> anyhow::Result<()> {
    for (name, value) in explanation {
        let label = format!("{}:", name.replace('_', " "));
        let text = match value {
            Json::String(text) => text,
            number => number.to_string(),
        };

        if !text.is_empty() {
            out!("{label:<16}{text}");
        }
    }
    Ok(())
}

fn explain_message(entry: &Entry) -> Explanation {
    vec![
        ("id", json!(entry.id)),
        ("title", json!(entry.title)),
        ("cause", json!(entry.cause)),
        ("reaction", json!(entry.reaction_text())),
        ("remedy", json!(entry.remedy)),
        ("reaction_class", json!(entry.reaction)),
        ("remedy_class", json!(entry.remedy_class)),
        ("values", json!(value_meanings(entry))),
    ]
}

fn explain_parameter(parameter: &Parameter) -> Explanation {
    let list = format!("{:?}", parameter.list).to_lowercase();
    let (unit, _) = parameter.scale();

    vec![
        ("parameter", json!(parameter.number)),
        ("key", json!(general_key(parameter))),
        ("list", json!(list)),
        ("meaning", json!(parameter.about)),
        ("unit", json!(unit)),
        ("range", json!(parameter.allowed())),
        ("default", json!(parameter.default)),
    ]
}

/// What the values that come with a message mean, in their order and separated by commas.
pub fn value_meanings(entry: &Entry) -> String {
    let meanings: Vec<_> = entry.values.iter().map(|value| value.describe().0).collect();
    meanings.join(", ")
}

/// A parameter's key with `[i]` for each index, as the vendor's manuals write it.
pub fn general_key(parameter: &Parameter) -> String {
    parameter.key.replace("[]", "[i]")
}
