//! From the name of a main program in a mode command to its text, and the search for a file in a
//! list of folders. Subprograms are opened by `reader::files`.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use hlisim_source::ReadError;

use super::panel_blocks::PanelBlocks;
use super::source::{CallableFiles, ProgramSource};

/// How many names the library remembers.
const CAPACITY: usize = 256;

/// The most characters of a [`short_name`]. A mode command has room for 83.
const SHORT_NAME_LENGTH: usize = 70;

/// Why the text of a program cannot be had.
#[derive(Debug, thiserror::Error)]
pub enum OpenProgramError {
    /// No folder has a file of this name.
    #[error("there is no program '{name}' in {}", list_folders(.folders))]
    NotFound {
        /// As the call or the mode command gives it.
        name: String,
        /// In the order in which they were searched.
        folders: Vec<PathBuf>,
    },
    /// The file is there and cannot be read.
    #[error(transparent)]
    Unreadable(#[from] ReadError),
}

/// What an operator has loaded under a name.
#[derive(Clone, Debug)]
pub enum LoadedProgram {
    /// A file, which is read anew at each start.
    File(PathBuf),
    /// Text that is already in memory.
    Text(Arc<ProgramSource>),
}

/// Programs that operators name by a path or give inline, where a mode command has room only for
/// a short name. It takes a lock, so the real-time cycle never touches it.
#[derive(Debug, Default)]
pub struct ProgramLibrary {
    /// By their names, the newest first.
    programs: Mutex<VecDeque<(String, LoadedProgram)>>,
    panel_blocks: Mutex<PanelBlocks>,
}

impl ProgramLibrary {
    /// Makes `name` stand for `program`. A full library forgets its oldest name.
    pub fn add(&self, name: &str, program: LoadedProgram) {
        let mut programs = self.lock();

        programs.truncate(CAPACITY - 1);
        programs.push_front((name.to_owned(), program));
    }

    /// The main program `name`: one that was loaded, or a file in `folders` or the working directory.
    pub fn open(&self, name: &str, folders: &[PathBuf]) -> Result<Arc<ProgramSource>, OpenProgramError> {
        let path = match self.loaded(name) {
            Some(LoadedProgram::Text(source)) => return Ok(source),
            Some(LoadedProgram::File(path)) => path,
            None => {
                let working_directory = PathBuf::new();
                find_file(name, [folders, &[working_directory]].concat())?
            }
        };

        Ok(Arc::new(ProgramSource::from_file(&path)?))
    }

    /// Notes that the web panel is about to give `text` as a manual block.
    pub fn add_panel_block(&self, text: &str) {
        self.panel_blocks.lock().unwrap_or_else(PoisonError::into_inner).add(text);
    }

    /// The manual block with this text. Its calls are restricted if it may stem from the web panel.
    pub fn open_manual_block(&self, text: &str) -> Arc<ProgramSource> {
        let mut source = ProgramSource::manual_block(text);

        let panel_blocks = self.panel_blocks.lock().unwrap_or_else(PoisonError::into_inner);
        if panel_blocks.may_be_source_of(text) {
            source.callable_files = CallableFiles::ByPlainName;
        }
        Arc::new(source)
    }

    fn loaded(&self, name: &str) -> Option<LoadedProgram> {
        let programs = self.lock();
        let (_, program) = programs.iter().find(|(known, _)| known == name)?;

        Some(program.clone())
    }

    /// The list stays valid if a thread panics while it holds the lock, so poisoning is ignored.
    fn lock(&self) -> MutexGuard<'_, VecDeque<(String, LoadedProgram)>> {
        self.programs.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// The file called `name` in the first of `folders` that has one.
pub fn find_file(name: &str, folders: Vec<PathBuf>) -> Result<PathBuf, OpenProgramError> {
    for folder in &folders {
        if let Some(path) = hlisim_source::find(folder, name)
            && path.is_file()
        {
            return Ok(path);
        }
    }

    Err(OpenProgramError::NotFound { name: name.to_owned(), folders })
}

/// Folders for a message. The empty path is the working directory.
fn list_folders(folders: &[PathBuf]) -> String {
    let mut names = Vec::new();

    for folder in folders {
        if folder.as_os_str().is_empty() {
            names.push(".".to_owned());
        } else {
            names.push(folder.display().to_string());
        }
    }
    names.join(", ")
}

/// A name for the file at `path` that fits into a mode command: short, and in ASCII.
pub fn short_name(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let characters = name.trim().chars().take(SHORT_NAME_LENGTH);

    characters.map(|character| if character.is_ascii() { character } else { '_' }).collect()
}
