//! The operator panel: a client of the segment that serves a page, JSON and a WebSocket.

mod command;
mod recording;
mod routes;
mod session;
mod state;
mod tree;

use std::net::TcpListener;
use std::path::PathBuf;
use std::sync::atomic::AtomicUsize;
use std::sync::{Arc, Mutex};

use recording::Recording;

use hlisim_hli::Client;
use hlisim_hli::symbols::Symbols;

/// What the panel cannot learn from the segment.
pub struct Options {
    /// For each channel, the folders whose programs the panel may start.
    pub folders: Vec<Vec<PathBuf>>,
    /// The lines with which a scenario sets up the same machine.
    pub settings: Vec<String>,
    /// The program that the instance started with.
    pub program: Option<PathBuf>,
    /// The signals that a new page pins.
    pub pins: Vec<String>,
}

/// What all pages share.
struct Panel {
    name: String,
    client: Client,
    symbols: Symbols,
    options: Options,
    recording: Mutex<Recording>,
    sessions: AtomicUsize,
    /// Whether it listens on a loopback address.
    is_local: bool,
}

impl Panel {
    fn recording(&self) -> std::sync::MutexGuard<'_, Recording> {
        self.recording.lock().unwrap_or_else(|poisoned| poisoned.into_inner())
    }
}

/// Serves the instance with this name until the process ends.
pub fn serve(listener: TcpListener, name: &str, options: Options) -> anyhow::Result<()> {
    let (client, is_local) = (Client::attach(name)?, listener.local_addr()?.ip().is_loopback());
    let (symbols, recording) = (client.symbols()?, Mutex::new(Recording::new(&options)));
    let panel = Arc::new(Panel {
        name: name.to_owned(),
        client,
        symbols,
        options,
        recording,
        sessions: AtomicUsize::new(0),
        is_local,
    });
    let runtime =
        tokio::runtime::Builder::new_current_thread().enable_all().max_blocking_threads(4).build()?;
    listener.set_nonblocking(true)?;
    let listener = runtime.block_on(async { tokio::net::TcpListener::from_std(listener) })?;
    std::thread::Builder::new()
        .name("web".to_owned())
        .spawn(move || runtime.block_on(async { axum::serve(listener, routes::router(panel)).await }))?;
    Ok(())
}
