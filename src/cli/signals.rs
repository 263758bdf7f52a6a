//! Catching the signals that end `hlisim run` and `hlisim demo`.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use signal_hook::consts::{SIGINT, SIGTERM};

/// Remembers whether SIGINT or SIGTERM has come. Left alone, either would end the process at once
/// and leave the instance's segment behind.
pub struct StopSignals {
    received: Arc<AtomicBool>,
}

impl StopSignals {
    /// Catches both signals for the rest of the process's life.
    pub fn catch() -> std::io::Result<Self> {
        let received = Arc::new(AtomicBool::new(false));
        for signal in [SIGINT, SIGTERM] {
            signal_hook::flag::register(signal, received.clone())?;
        }
        Ok(Self { received })
    }

    /// Whether the process has been asked to end.
    pub fn received(&self) -> bool {
        self.received.load(Ordering::Relaxed)
    }
}
