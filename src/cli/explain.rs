//! `hlisim explain`, and the reference pages that come from the same tables.

use anyhow::bail;
use serde_json::json;

use super::{Outcome, Status};
use hlisim_hli::symbols::suggest;
use hlisim_nc::config::parameters::{self, Parameter};
use hlisim_nc::message::{Entry, catalogue, id};

pub fn explain(name: &str, as_json: bool) -> Outcome {
    let upper = name.trim().to_uppercase();
    let number = upper.trim_start_matches("P-ERR-").parse::<u32>().ok();
    let entry = catalogue().into_iter().find(|entry| {
        Some(entry.id) == number.map(|id| if (1..1000).contains(&id) { id::USER_ERROR.id } else { id })
    });
    let fields = match (entry, parameters::find(name), number) {
        (Some(entry), ..) => message_fields(entry),
        (_, Some((parameter, _)), _) => parameter_fields(parameter),
        (.., Some(number)) => {
            bail!("hlisim raises no message {number}; docs/messages.md lists those that it does")
        }
        _ => bail!(
            "'{name}' is no error ID and no parameter that hlisim models{}",
            suggest(name, parameters::all().flat_map(|p| [p.key, p.number]))
        ),
    };
    if as_json {
        out!(
            "{}",
            serde_json::Value::Object(
                fields.into_iter().map(|(name, value)| (name.to_owned(), value)).collect()
            )
        );
        return Ok(Status::Success);
    }
    for (name, value) in fields.into_iter().filter(|(_, value)| value != "") {
        out!(
            "{:<16}{}",
            format!("{}:", name.replace('_', " ")),
            value.as_str().map_or_else(|| value.to_string(), str::to_owned)
        );
    }
    Ok(Status::Success)
}

type Fields = Vec<(&'static str, serde_json::Value)>;

fn values(entry: &Entry) -> String {
    entry.values.iter().map(|value| value.describe().0).collect::<Vec<_>>().join(", ")
}

fn message_fields(entry: &Entry) -> Fields {
    vec![
        ("id", json!(entry.id)),
        ("title", json!(entry.title)),
        ("cause", json!(entry.cause)),
        ("reaction", json!(entry.reaction_text())),
        ("remedy", json!(entry.remedy)),
        ("reaction_class", json!(entry.reaction)),
        ("remedy_class", json!(entry.remedy_class)),
        ("values", json!(values(entry))),
    ]
}

fn parameter_fields(parameter: &Parameter) -> Fields {
    vec![
        ("parameter", json!(parameter.number)),
        ("key", json!(parameter.key.replace("[]", "[i]"))),
        ("list", json!(format!("{:?}", parameter.list).to_lowercase())),
        ("meaning", json!(parameter.about)),
        ("unit", json!(parameter.scale().0)),
        ("range", json!(parameter.allowed())),
        ("default", json!(parameter.default)),
    ]
}

#[cfg(test)]
mod tests {
    use super::*;
    use hlisim_nc::decode::vocabulary::*;

    /// Holds the generated part `name` of a page against the code. `make generate` rewrites it.
    fn assert_current(page: &str, name: &str, content: &str) {
        let path = format!("{}/docs/{page}", env!("CARGO_MANIFEST_DIR"));
        let (text, open) = (std::fs::read_to_string(&path).unwrap(), format!("<!-- generated: {name} -->\n"));
        let (before, rest) = text.split_once(&open).unwrap();
        let (old, after) = rest.split_once("<!-- end -->").unwrap();
        if std::env::var_os("HLISIM_GENERATE").is_some() {
            std::fs::write(path, format!("{before}{open}{content}<!-- end -->{after}")).unwrap();
        } else {
            assert!(old == content, "docs/{page} is stale; run `make generate`");
        }
    }

    fn row(cells: &[&str]) -> String {
        format!("| {} |\n", cells.iter().map(|cell| cell.replace('|', "\\|")).collect::<Vec<_>>().join(" | "))
    }

    fn quoted(items: impl IntoIterator<Item = String>) -> String {
        items.into_iter().map(|item| format!("`{item}`")).collect::<Vec<_>>().join(", ") + "\n"
    }

    #[test]
    fn generated_docs_list_every_message() {
        let line = |e: &Entry| {
            row(&[
                &e.id.to_string(),
                &format!("{}/{}", e.reaction, e.remedy_class),
                &format!("**{}.** {}", e.title, e.cause),
                e.remedy,
                &values(e),
            ])
        };
        let table = row(&["ID", "Classes", "Cause", "Remedy", "Values"]) + &row(&["---"; 5]);
        assert_current(
            "messages.md",
            "messages",
            &(table + &catalogue().into_iter().map(line).collect::<String>()),
        );
    }

    #[test]
    fn generated_docs_list_every_parameter() {
        let (all, mut text) = (parameters::all().collect::<Vec<_>>(), String::new());
        for list in all.chunk_by(|a, b| a.list == b.list) {
            text += &format!(
                "\n## {:?} list\n\n{}{}",
                list[0].list,
                row(&["Number", "Key", "Unit", "Range", "Default", "Meaning"]),
                row(&["---"; 6])
            );
            text.extend(list.iter().map(|p| {
                row(&[
                    p.number,
                    &format!("`{}`", p.key.replace("[]", "[i]")),
                    p.scale().0,
                    &p.allowed(),
                    p.default,
                    p.about,
                ])
            }));
        }
        assert_current("parameters.md", "parameters", &text);
    }

    #[test]
    fn generated_docs_list_the_live_members() {
        let lists = ["gpCh[c]^", "gpAx[a]^", "gpPform^"].into_iter().zip(hlisim_cnc::engine::live::members());
        let mut text = row(&["Struct", "Live members"]) + &row(&["---"; 2]);
        for (root, mut paths) in lists {
            let parent = |path: &String| {
                path.rsplit_once('.').map_or(String::new(), |(parent, _)| format!(".{parent}"))
            };
            paths.sort_by_key(parent);
            for group in paths.chunk_by(|a, b| parent(a) == parent(b)) {
                let names = quoted(group.iter().map(|path| path.rsplit('.').next().unwrap().to_owned()));
                text += &row(&[&format!("`{root}{}`", parent(&group[0])), names.trim_end()]);
            }
        }
        assert_current("fidelity.md", "live members", &text);
    }

    #[test]
    fn generated_docs_list_the_commands_that_are_not_modelled() {
        let list = |functions: &[u32], commands: &[&str]| {
            quoted(functions.iter().map(|g| format!("G{g:02}")))
                + "\n"
                + &quoted(commands.iter().map(|command| format!("#{command}")))
        };
        assert_current("nc.md", "without effect", &list(G_WITHOUT_EFFECT, COMMANDS_WITHOUT_EFFECT));
        assert_current("nc.md", "refused", &list(G_REFUSED, COMMANDS_REFUSED));
    }
}
