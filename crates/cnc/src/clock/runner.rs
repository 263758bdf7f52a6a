//! What the loops of all clocks share: running one cycle, and knowing when to stop.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use hlisim_hli::segment::{self, Interface};

use super::tuning::Tuning;
use crate::engine::Engine;

/// Is called at the end of each cycle, on the engine's thread. Returning `false` stops the engine.
pub type Observer = Box<dyn FnMut(&Interface) -> bool + Send>;

/// Asks the threads of an instance to end. Its clones share one flag.
///
/// The flag publishes no other data, so relaxed ordering is enough.
#[derive(Clone, Default)]
pub(super) struct StopFlag(Arc<AtomicBool>);

impl StopFlag {
    /// Asks the threads to end. It does not wait for them.
    pub fn raise(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    #[inline]
    pub fn is_raised(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// An engine on its thread, with the observer of its cycles.
pub(super) struct CycleRunner {
    /// The loops use it between cycles. They run a cycle only through [`Self::run_cycle`].
    pub engine: Engine,
    observer: Observer,
    stop_flag: StopFlag,
}

impl CycleRunner {
    pub fn new(engine: Engine, observer: Observer, stop_flag: StopFlag) -> Self {
        Self { engine, observer, stop_flag }
    }

    /// The flag on which the loop ends, for other threads that must end with it.
    pub fn stop_flag(&self) -> StopFlag {
        self.stop_flag.clone()
    }

    /// Whether the server, the observer or another thread has asked the loop to end.
    #[inline]
    pub fn must_stop(&self) -> bool {
        self.stop_flag.is_raised()
    }

    /// Applies `tuning` to the calling thread, and logs each part that the system refuses.
    pub fn tune_thread(&mut self, tuning: Tuning) {
        for refusal in tuning.apply() {
            self.engine.notice(&refusal.to_string());
        }
    }

    /// Runs one cycle and shows it to the observer.
    #[inline]
    pub fn run_cycle(&mut self) {
        self.engine.step();

        let goes_on = (self.observer)(&self.engine.interface);
        if !goes_on {
            self.stop_flag.raise();
        }
    }

    /// Wakes the clients that sleep until a cycle is done or a command is answered.
    #[inline]
    pub fn wake_clients(&self) {
        segment::wake(self.engine.interface.header().clients_asleep());
    }
}
