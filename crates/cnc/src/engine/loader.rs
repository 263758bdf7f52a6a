//! Loading programs: making a short name stand for a file or a text, so that a mode command can start it.
//!
//! That allocates and takes a lock, so the clocks run the loader outside the cycle.

use std::path::Path;
use std::sync::Arc;

use hlisim_hli::constants::HLI_IMCM_MODE_STATE_PARAM_STRL;
use hlisim_hli::segment::Interface;
use hlisim_hli::segment::command::{Command, InlineProgram, Reply};
use hlisim_hli::types::STRING;
use hlisim_nc::decode::{LoadedProgram, ProgramLibrary, ProgramSource};

use super::mailbox::{SlotAnswer, SlotReader, SlotServer};

/// The `parameter` of a mode command.
type ModeParameter = STRING<{ HLI_IMCM_MODE_STATE_PARAM_STRL as usize + 1 }>;

/// Answers the mailbox's `Load` and `PanelBlock` commands.
pub struct Loader {
    interface: Arc<Interface>,
    library: Arc<ProgramLibrary>,
    reader: SlotReader,
}

impl Loader {
    /// A loader that adds to `library`.
    pub fn new(interface: Arc<Interface>, library: Arc<ProgramLibrary>) -> Self {
        Self { interface, library, reader: SlotReader::new(SlotServer::Loader) }
    }

    /// Answers the commands that wait for the loader. It looks at every slot, because only the cycle
    /// may answer the doorbell, by which clients announce a command.
    pub fn serve(&mut self) {
        self.reader.serve(&self.interface, |_, command| SlotAnswer {
            reply: load(&self.library, command),
            cycle: 0,
        });
    }
}

/// Carries out a `Load` or `PanelBlock` command. Any other is malformed here.
pub fn load(library: &ProgramLibrary, command: Command<'_>) -> Reply {
    match command {
        // A file is not read until it is started.
        Command::Load { name, path, inline: None } => library.add(name, LoadedProgram::File(path.into())),
        Command::Load { name, path, inline: Some(InlineProgram { first_line, text }) } => {
            let source = ProgramSource::new(Path::new(path), text.to_owned().into(), first_line.get());
            library.add(name, LoadedProgram::Text(Arc::new(source)));
        }
        Command::PanelBlock { text } => {
            // The text must be recognised after its passage through a mode command, which
            // replaces the characters that Windows-1252 lacks.
            let carried = ModeParameter::new(text).to_string();
            library.add_panel_block(carried.trim());
        }
        _ => return Reply::Malformed,
    }
    Reply::Done
}
