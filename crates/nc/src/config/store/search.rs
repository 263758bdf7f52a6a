//! Finding the machine in a folder, when a user names the folder and not a file.

use std::path::{Path, PathBuf};

use hlisim_source::FILE_LIMIT;

use crate::config::error::{ConfigError, Result};
use crate::config::parameters::startup;

/// The name that start-up lists usually have.
const USUAL_NAME: &str = "hochlauf.lis";

/// The start-up list or project in `folder` or below it.
///
/// Of several, only those count that lie least deep, so that a copy in a subfolder does no harm.
/// Among these, one with the usual name wins.
pub fn find_machine_in(folder: &Path) -> Result<PathBuf> {
    let mut candidates = files_with_startup_list(folder)?;
    let least_depth = candidates.iter().map(|path| path.components().count()).min();
    candidates.retain(|path| Some(path.components().count()) == least_depth);

    if let Some(usual) = candidates.iter().find(|path| has_usual_name(path)) {
        return Ok(usual.clone());
    }

    let cause = match candidates.as_slice() {
        [only] => return Ok(only.clone()),
        [] => "the folder holds no start-up list (one that sets zahl_mds) and no .tsproj with one".to_owned(),
        several => {
            let names: Vec<String> = several.iter().map(|path| path.display().to_string()).collect();
            format!("the folder holds several machines; name one of {}", names.join(", "))
        }
    };
    Err(ConfigError::at(folder.display(), cause))
}

fn has_usual_name(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.eq_ignore_ascii_case(USUAL_NAME))
}

/// The lists and projects below `folder` that hold a start-up list.
fn files_with_startup_list(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    let mut read_errors = Vec::new();

    for path in hlisim_source::files_below(folder, &["lis", "tsproj"])? {
        match hlisim_source::read(&path, FILE_LIMIT) {
            Ok(file) if holds_startup_list(&file.text) => found.push(path),
            Ok(_) => {}
            Err(error) => read_errors.push(error),
        }
    }

    // An unreadable file matters only if nothing else is found: then it may be the start-up list.
    match read_errors.into_iter().next() {
        Some(error) if found.is_empty() => Err(error.into()),
        _ => Ok(found),
    }
}

/// A start-up list is told by its number of axes, which it must set and no other list has.
fn holds_startup_list(text: &str) -> bool {
    text.to_ascii_lowercase().lines().any(|line| {
        // In a project, the first line of a list follows the XML that opens it.
        let list_line = line.rsplit_once("<![cdata[").map_or(line, |(_, after)| after);
        list_line.trim_start().starts_with(startup::AXIS_COUNT.key)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_start_up_list_is_told_by_its_number_of_axes() {
        assert!(holds_startup_list("kanal_anzahl 1\n  ZAHL_MDS 3"));
        assert!(holds_startup_list("<Data><![CDATA[zahl_mds 3"));
        assert!(!holds_startup_list("# zahl_mds 3\nkopf.achs_nr 1"));
    }
}
