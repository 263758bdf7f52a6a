//! From the name in a mode command or a call to a program's text.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use super::Source;

/// How many names the library remembers.
const CAPACITY: usize = 256;

/// What an operator has loaded under a name.
#[derive(Clone, Debug)]
pub enum Program {
    File(PathBuf),
    Text(Arc<Source>),
}

/// Programs that operators name by a path or give inline, where a mode command has room only for
/// a short name. The cycle never touches it.
#[derive(Debug, Default)]
pub struct Library(Mutex<VecDeque<(String, Program)>>);

impl Library {
    pub fn add(&self, name: &str, program: Program) {
        let mut entries = self.0.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
        entries.truncate(CAPACITY - 1);
        entries.push_front((name.to_owned(), program));
    }

    /// The main program `name`: one that was loaded, or a file in `folders` or the working directory.
    pub fn open(&self, name: &str, folders: &[PathBuf]) -> Result<Arc<Source>, String> {
        let entries = self.0.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
        let loaded = entries.iter().find(|(known, _)| known == name).map(|(_, program)| program.clone());
        drop(entries);
        match loaded {
            Some(Program::Text(source)) => Ok(source),
            Some(Program::File(path)) => read(&path),
            None => read(&search(name, folders.iter().map(PathBuf::as_path).chain([Path::new("")]))?),
        }
    }
}

pub(super) fn read(path: &Path) -> Result<Arc<Source>, String> {
    Source::from_file(path).map(Arc::new).map_err(|error| error.to_string())
}

/// The first file called `name` in `folders`.
pub(super) fn search<'a>(
    name: &str,
    folders: impl Iterator<Item = &'a Path> + Clone,
) -> Result<PathBuf, String> {
    folders
        .clone()
        .find_map(|folder| hlisim_source::find(folder, name).filter(|path| path.is_file()))
        .ok_or_else(|| {
            let shown = |folder: &Path| {
                if folder.as_os_str().is_empty() { ".".to_owned() } else { folder.display().to_string() }
            };
            format!("there is no program '{name}' in {}", folders.map(shown).collect::<Vec<_>>().join(", "))
        })
}

/// A name that fits the 83 characters of a program in a mode command.
pub fn short_name(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    name.trim().chars().take(70).map(|c| if c.is_ascii() { c } else { '_' }).collect()
}
