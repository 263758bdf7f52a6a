//! Where the text of a machine's lists comes from: files, a TwinCAT project, or the binary itself.

mod built_in;
mod project;
mod search;

use std::path::{Path, PathBuf};

use hlisim_source::FILE_LIMIT;

use super::error::Result;
use super::list::ParameterList;
use project::CncProject;

pub use built_in::BUILT_IN;
pub use project::ProjectCycle;

/// The place that holds a machine's lists.
pub enum ListStore {
    /// The machine that hlisim runs when none is named.
    BuiltIn,
    /// A start-up list, which names the files of the other lists.
    Files { startup: PathBuf },
    /// A project with lists inside it. Its start-up list may name files too.
    Project { path: PathBuf, project: CncProject },
}

/// The text of one list, and where messages say that it stands.
pub struct ListText {
    text: String,
    file: String,
    first_line: usize,
}

impl ListText {
    fn from_file(path: &Path) -> Result<Self> {
        let text = hlisim_source::read(path, FILE_LIMIT)?.text;
        Ok(Self { text, file: path.display().to_string(), first_line: 1 })
    }

    /// Lays these lines over those that `list` has already.
    pub fn add_to(&self, list: &mut ParameterList) -> Result<()> {
        list.add(&self.text, &self.file, self.first_line)
    }
}

impl ListStore {
    /// Opens a start-up list, a project, or a folder that holds one of them.
    pub fn open(path: &Path) -> Result<Self> {
        let path = if path.is_dir() { search::find_machine_in(path)? } else { path.to_owned() };

        let is_project = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("tsproj"));
        if is_project {
            let project = CncProject::read(&path)?;
            Ok(Self::Project { path, project })
        } else {
            Ok(Self::Files { startup: path })
        }
    }

    /// The cycle time that comes with the machine. Only a project has one.
    pub fn cycle(&self) -> Option<&ProjectCycle> {
        match self {
            Self::Project { project, .. } => project.cycle(),
            Self::BuiltIn | Self::Files { .. } => None,
        }
    }

    /// The text of the start-up list.
    pub fn startup_text(&self) -> Result<ListText> {
        let name = match self {
            Self::Files { startup } => return ListText::from_file(startup),
            Self::BuiltIn => built_in::STARTUP_NAME,
            Self::Project { .. } => project::STARTUP_NAME,
        };
        Ok(self.text_of(name)?.expect("a project without a start-up list is refused when it is opened"))
    }

    /// The text of the list that the start-up list calls `name`, or `None` if there is no such list.
    pub fn text_of(&self, name: &str) -> Result<Option<ListText>> {
        if let Self::BuiltIn = self {
            let Some(text) = built_in::text_of(name) else { return Ok(None) };
            return Ok(Some(ListText { text: text.to_owned(), file: "built-in".to_owned(), first_line: 1 }));
        }

        if let Self::Project { path, project } = self
            && let Some(list) = project.list_named(name)
        {
            let file = path.display().to_string();
            return Ok(Some(ListText { text: list.text.clone(), file, first_line: list.first_line }));
        }

        let Some(path) = self.find(name) else { return Ok(None) };
        Ok(Some(ListText::from_file(&path)?))
    }

    /// The file or folder that a list means by `name`.
    pub fn find(&self, name: &str) -> Option<PathBuf> {
        self.base_folders().iter().find_map(|base| hlisim_source::find(base, name))
    }

    /// The folders against which a relative name is tried, in order: that of the start-up list or
    /// project, its parent, and the working directory.
    fn base_folders(&self) -> Vec<PathBuf> {
        let working_directory = PathBuf::new();
        let own_folder = match self {
            Self::BuiltIn => None,
            Self::Files { startup: path } | Self::Project { path, .. } => path.parent(),
        };

        match own_folder {
            Some(folder) => vec![folder.to_owned(), parent_of(folder), working_directory],
            None => vec![working_directory],
        }
    }
}

/// The folder above `folder`. [`Path::parent`] only cuts off the last component, which is wrong for a
/// path that is empty or ends in `..`.
fn parent_of(folder: &Path) -> PathBuf {
    match folder.parent() {
        Some(parent) if folder.file_name().is_some() => parent.to_owned(),
        _ => folder.join(".."),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_parent_of_a_relative_folder_may_lie_above_the_working_directory() {
        assert_eq!(parent_of(Path::new("cnc/lists")), Path::new("cnc"));
        assert_eq!(parent_of(Path::new("")), Path::new(".."));
        assert_eq!(parent_of(Path::new("..")), Path::new("../.."));
    }
}
