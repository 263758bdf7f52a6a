//! The files that a running program opens.
//!
//! [`SubprogramFiles::open`] is the only function through which NC text reaches the file system.
//! `L`, cycles, M06 and the start and final programs all use it, and so must any new command that
//! names a file.

use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;

use crate::config::ChannelConfig;
use crate::decode::text::library::{OpenProgramError, find_file};
use crate::decode::text::sections::FileSections;
use crate::decode::text::source::{CallableFiles, ProgramSource};
use crate::message::{Message, NcResult, message, refuse};

/// NC text, with the programs that were found in it.
#[derive(Clone)]
pub struct NcFile {
    pub source: Arc<ProgramSource>,
    pub sections: Arc<FileSections>,
}

impl NcFile {
    pub fn new(source: Arc<ProgramSource>) -> NcResult<Self> {
        let sections = Arc::new(FileSections::of(&source)?);
        Ok(Self { source, sections })
    }
}

/// Finds and reads the files of global subprograms, each once for a run of the main program.
pub struct SubprogramFiles {
    config: Arc<ChannelConfig>,
    /// By the caller's folder and the name, since one name can mean another file in another folder.
    opened: HashMap<(PathBuf, String), NcFile>,
}

impl SubprogramFiles {
    pub fn new(config: Arc<ChannelConfig>) -> Self {
        Self { config, opened: HashMap::new() }
    }

    /// Forgets all files, so that the next program start sees what has been edited since.
    pub fn forget(&mut self) {
        self.opened.clear();
    }

    /// The file that `caller` means by `name`, in a run that was started with `main`.
    ///
    /// The channel's subprogram paths (P-CHAN-00401) are searched first, then the caller's folder,
    /// then that of the main program.
    pub fn open(&mut self, name: &str, caller: &ProgramSource, main: &ProgramSource) -> NcResult<NcFile> {
        if caller.callable_files == CallableFiles::ByPlainName && !self.is_plain_or_configured(name) {
            refuse!(GLOBAL_NOT_FOUND, "from the panel, a block calls programs only by their plain name");
        }

        let key = (caller.folder.clone(), name.to_owned());
        if let Some(file) = self.opened.get(&key) {
            return Ok(file.clone());
        }

        let mut folders = self.config.folders.subprograms.clone();
        folders.push(caller.folder.clone());
        folders.push(main.folder.clone());

        let path = find_file(name, folders).map_err(|cause| cannot_open(&cause))?;
        let source = ProgramSource::from_file(&path).map_err(|cause| cannot_open(&cause.into()))?;
        let file = NcFile::new(Arc::new(source))?;

        self.opened.insert(key, file.clone());
        Ok(file)
    }

    /// Whether `name` has no folder and no drive, or is the channel list's file for a cycle, M06 or D.
    /// Macros and string variables have been replaced by now, so they cannot hide a path.
    fn is_plain_or_configured(&self, name: &str) -> bool {
        let is_plain = !name.contains(['/', '\\', ':']);
        let listed = &self.config.subprograms;
        is_plain || listed.cycles.values().chain([&listed.m6, &listed.d]).any(|file| file == name)
    }
}

fn cannot_open(cause: &OpenProgramError) -> Message {
    message!(GLOBAL_NOT_FOUND, "{cause}")
}
