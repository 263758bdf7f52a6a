//! What all requests and live pages of one panel share.

use std::path::PathBuf;
use std::sync::atomic::AtomicUsize;
use std::sync::{Mutex, MutexGuard, PoisonError};

use hlisim_hli::Client;
use hlisim_hli::symbols::Symbols;

use super::programs::{ProgramFile, list_programs};
use super::recorder::Recorder;
use super::recording::Recording;

/// What the panel cannot learn from the segment, and so gets from the command line.
pub struct PanelOptions {
    /// For each channel, the folders whose programs the panel may start.
    pub program_folders: Vec<Vec<PathBuf>>,
    /// The lines with which a scenario sets up the same machine.
    pub scenario_settings: Vec<String>,
    /// The program that the instance started with.
    pub first_program: Option<PathBuf>,
    /// The paths of the signals that a new page pins to its timeline.
    pub pins: Vec<String>,
}

/// The panel of one instance.
pub struct Panel {
    /// The instance's name.
    pub name: String,
    /// For reading only. Each session attaches a client of its own for its commands.
    pub client: Client,
    /// The names of the HLI's members and the PLC's variables.
    pub symbols: Symbols,
    /// As the command line gave them.
    pub options: PanelOptions,
    /// How many WebSockets are open. It publishes no other data, so relaxed ordering is enough.
    pub live_page_count: AtomicUsize,
    recorder: Mutex<Recorder>,
}

impl Panel {
    /// Attaches to the running instance with this name, and starts an empty recording.
    pub fn attach(name: &str, options: PanelOptions) -> anyhow::Result<Self> {
        let client = Client::attach(name)?;
        let symbols = client.connection().symbols()?;
        let recording = Recording::new(&options.scenario_settings, options.first_program.as_deref());

        Ok(Self {
            name: name.to_owned(),
            client,
            symbols,
            options,
            live_page_count: AtomicUsize::new(0),
            recorder: Mutex::new(Recorder::new(recording)),
        })
    }

    /// The programs that a page may start in this channel. The folders are read anew each time.
    pub fn programs(&self, channel: usize) -> Vec<ProgramFile> {
        match self.options.program_folders.get(channel) {
            Some(folders) => list_programs(folders),
            None => Vec::new(),
        }
    }

    /// Locks the recorder. A panic in one page's session does not lock the other pages out.
    pub fn lock_recorder(&self) -> MutexGuard<'_, Recorder> {
        self.recorder.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
