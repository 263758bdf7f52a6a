//! The NC programs that the panel offers to start.
//!
//! A page never gives a path. It picks a name from this list, and so cannot have other files read.

use std::fs::{self, DirEntry};
use std::path::PathBuf;

const PROGRAM_EXTENSIONS: [&str; 6] = ["nc", "cnc", "ngc", "mpf", "gcode", "tap"];

/// An NC program in one of a channel's folders.
pub struct ProgramFile {
    /// The file's name, which the page shows and sends back.
    pub name: String,
    /// The folder as it was given, joined with the name.
    pub path: PathBuf,
}

/// The programs that lie directly in `folders`, sorted by name. Of two with the same name, that in the
/// earlier folder counts. A folder that cannot be read has none.
pub fn list_programs(folders: &[PathBuf]) -> Vec<ProgramFile> {
    let mut programs = Vec::new();
    for folder in folders {
        let Ok(entries) = fs::read_dir(folder) else { continue };
        for entry in entries.flatten() {
            if let Some(program) = as_program(&entry) {
                programs.push(program);
            }
        }
    }

    // The sort is stable, so the earlier folder's program stays in front and is the one that is kept.
    programs.sort_by(|a, b| a.name.cmp(&b.name));
    programs.dedup_by(|a, b| a.name == b.name);
    programs
}

fn as_program(entry: &DirEntry) -> Option<ProgramFile> {
    let path = entry.path();
    let extension = path.extension()?;
    if !PROGRAM_EXTENSIONS.iter().any(|known| extension.eq_ignore_ascii_case(known)) {
        return None;
    }

    // A link is no file here, because it could lead out of the folder.
    if !entry.file_type().ok()?.is_file() {
        return None;
    }

    // The name has to pass through JSON, and to fit on one line of a recorded scenario.
    let name = entry.file_name().into_string().ok()?;
    if name.contains(char::is_control) {
        return None;
    }
    Some(ProgramFile { name, path })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn programs_are_sorted_and_the_earlier_folder_wins() {
        let root = tempfile::tempdir().unwrap();
        for file in ["one/b.nc", "one/notes.txt", "one/below.nc/c.nc", "two/b.nc", "two/a.MPF"] {
            let path = root.path().join(file);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, "M30").unwrap();
        }
        let folders = ["one", "missing", "two"].map(|folder| root.path().join(folder));

        let paths: Vec<_> = list_programs(&folders).into_iter().map(|program| program.path).collect();

        assert_eq!(paths, [root.path().join("two/a.MPF"), root.path().join("one/b.nc")]);
    }
}
