//! The folders in which a channel looks for NC programs.

use std::path::PathBuf;

use super::error::Result;
use super::list::ParameterList;
use super::parameters::{channel, startup};
use super::store::ListStore;

/// The bits of `path[i].type` (P-CHAN-00403) and `pfad[i].typ[j]` (P-STUP-00020), which say what a
/// folder is searched for.
const FOR_MAIN_PROGRAMS: u32 = 0x1;
const FOR_SUBPROGRAMS: u32 = 0x2;

/// A channel's search paths, each in the order of the search.
///
/// They come from `path[i].dir` (P-CHAN-00401) or `pfad[i].prg[j]` (P-STUP-00018). A folder that does
/// not exist on this computer is left out.
#[derive(Clone, Debug, Default)]
pub struct ProgramFolders {
    /// Where a main program is looked for.
    pub main_programs: Vec<PathBuf>,
    /// Where a global subprogram or a cycle is looked for.
    pub subprograms: Vec<PathBuf>,
}

/// A folder as a list names it.
struct NamedFolder {
    name: String,
    /// Lower values are searched first.
    priority: u32,
    /// [`FOR_MAIN_PROGRAMS`], [`FOR_SUBPROGRAMS`] or both.
    uses: u32,
}

impl ProgramFolders {
    /// Reads the folders of the channel at `channel_index`. Those of its own list replace those of the
    /// start-up list (channel parameter manual, 1.94).
    pub(super) fn read(
        channel_list: &ParameterList,
        startup_list: &ParameterList,
        channel_index: usize,
        store: &ListStore,
    ) -> Result<Self> {
        let mut named = named_by_channel(channel_list)?;
        if named.is_empty() {
            named = named_by_startup(startup_list, channel_index)?;
        }

        let mut folders = Self::default();
        for folder in named {
            let Some(path) = store.find(&folder.name) else { continue };
            if folder.uses & FOR_MAIN_PROGRAMS != 0 {
                folders.main_programs.push(path.clone());
            }
            if folder.uses & FOR_SUBPROGRAMS != 0 {
                folders.subprograms.push(path);
            }
        }
        Ok(folders)
    }
}

/// The folders of a channel list, by priority.
fn named_by_channel(list: &ParameterList) -> Result<Vec<NamedFolder>> {
    let mut folders = Vec::new();
    for indices in list.indices(channel::PATH_FOLDER) {
        folders.push(NamedFolder {
            name: list.text_at(channel::PATH_FOLDER, &indices),
            priority: list.number_at(channel::PATH_PRIORITY, &indices)? as u32,
            uses: list.number_at(channel::PATH_USE, &indices)? as u32,
        });
    }

    folders.sort_by_key(|folder| folder.priority);
    Ok(folders)
}

/// The folders that the start-up list gives one channel, by priority.
fn named_by_startup(list: &ParameterList, channel_index: usize) -> Result<Vec<NamedFolder>> {
    let mut folders = Vec::new();
    for indices in list.indices(startup::PATH_FOLDER) {
        if indices[0] != channel_index {
            continue;
        }
        folders.push(NamedFolder {
            name: list.text_at(startup::PATH_FOLDER, &indices),
            priority: list.number_at(startup::PATH_PRIORITY, &indices)? as u32,
            uses: list.number_at(startup::PATH_USE, &indices)? as u32,
        });
    }

    folders.sort_by_key(|folder| folder.priority);
    Ok(folders)
}
