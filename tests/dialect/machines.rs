//! Writing lists and projects into scratch folders, and loading them with `hlisim params`.

use serde_json::Value;

use crate::common::{Folder, Ran, repository};

/// A folder with the machine of `hlisim init` in `machine/`, whose list `name` has `lines` put in
/// front of its own. So `lines` count from line 1.
pub fn machine_with(name: &str, lines: &str) -> Folder {
    let folder = Folder::new();
    folder.hlisim(&["init", "."]).ok();

    let path = format!("machine/{name}");
    let own_lines = folder.read(&path);
    folder.write(&path, format!("{lines}\n{own_lines}"));
    folder
}

/// Runs `hlisim params` with JSON output on `machine`, which is a path in `folder`.
pub fn params(folder: &Folder, machine: &str) -> Ran {
    folder.hlisim(&["params", "--machine", machine, "--format", "json"])
}

/// Runs `hlisim params` on the machine that [`machine_with`] gives.
pub fn params_with(name: &str, lines: &str) -> Ran {
    params(&machine_with(name, lines), "machine")
}

/// The first row for `key` in the output of [`params`].
#[track_caller]
pub fn row(ran: &Ran, key: &str) -> Value {
    let found = ran.json_lines().into_iter().find(|row| row["key"] == key);
    found.unwrap_or_else(|| panic!("no {key}: {ran:?}"))
}

/// The XML of the five-axis project.
pub fn project_text() -> String {
    std::fs::read_to_string(repository("tests/scenarios/dialect/machines/five_axis.tsproj")).unwrap()
}

/// Runs `hlisim params` on the five-axis project as `m.tsproj`, with the first `from` replaced by `to`.
pub fn params_of_edited_project(from: &str, to: &str) -> Ran {
    let text = project_text();
    assert!(text.contains(from), "{from}");

    let folder = Folder::new();
    folder.write("m.tsproj", text.replacen(from, to, 1));
    params(&folder, "m.tsproj")
}
