//! Loading programs: making a short name stand for a file or a text, so that a mode command can start it.
//!
//! That allocates and takes a lock, so the clocks run the loader outside the cycle.

use std::path::Path;
use std::sync::Arc;

use hlisim_hli::segment::Interface;
use hlisim_hli::segment::command::{Command, InlineProgram, Reply};
use hlisim_nc::decode::{LoadedProgram, ProgramLibrary, ProgramSource};

use super::mailbox::{SlotAnswer, SlotReader, SlotServer};

/// Answers the mailbox's `Load` commands.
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

    /// Answers all that wait. It looks at every slot, because the doorbell belongs to the cycle.
    pub fn serve(&mut self) {
        self.reader.serve(&self.interface, |_, command| SlotAnswer {
            reply: load(&self.library, command),
            cycle: 0,
        });
    }
}

/// Carries out a `Load` command. Any other is malformed here. A file is not read until it is started.
pub fn load(library: &ProgramLibrary, command: Command<'_>) -> Reply {
    let Command::Load { name, path, inline } = command else {
        return Reply::Malformed;
    };

    let program = match inline {
        Some(InlineProgram { first_line, text }) => {
            let source = ProgramSource::new(Path::new(path), text.to_owned().into(), first_line.get());
            LoadedProgram::Text(Arc::new(source))
        }
        None => LoadedProgram::File(path.into()),
    };
    library.add(name, program);
    Reply::Done
}
