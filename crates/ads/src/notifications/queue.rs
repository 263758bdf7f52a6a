//! The samples that wait for one client, and the thread that writes them to its socket.
//!
//! Pushing a sample never blocks. A client that lets too many pile up is disconnected, since dropping
//! samples would hide changes from it in silence.

use std::collections::HashSet;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use crossbeam::channel::{Receiver, Sender, unbounded};

use super::sample::{Sample, frames_of};
use crate::socket::ClientSocket;

/// The most memory that the waiting samples of one client may take: 16 MiB.
const QUEUE_LIMIT: usize = 16 << 20;

/// The most samples that are added to a first one for a single write to the socket.
const BATCH_LIMIT: usize = 4096;

/// The sending end of a client's queue. Its thread ends once all clones have been dropped.
#[derive(Clone)]
pub(super) struct NotificationQueue {
    samples: Sender<Sample>,
    state: Arc<QueueState>,
    log: fn(&str),
}

/// What the two ends of a queue share. The atomics guard no other data, so their ordering is relaxed.
struct QueueState {
    socket: Arc<ClientSocket>,
    /// The memory of the samples that have been pushed and not yet written.
    queued_bytes: AtomicUsize,
    /// Whether the client has been disconnected for passing [`QUEUE_LIMIT`].
    has_overflowed: AtomicBool,
    /// The handles of the subscriptions whose samples are still wanted.
    open_handles: Mutex<HashSet<u32>>,
}

impl NotificationQueue {
    /// Starts the thread that writes to `socket`. If that fails, the client is disconnected.
    pub fn start(socket: Arc<ClientSocket>, log: fn(&str)) -> Self {
        let (sender, receiver) = unbounded();
        let state = Arc::new(QueueState {
            socket,
            queued_bytes: AtomicUsize::new(0),
            has_overflowed: AtomicBool::new(false),
            open_handles: Mutex::default(),
        });

        let thread_state = state.clone();
        let thread = std::thread::Builder::new().name("ads-out".to_owned());
        if thread.spawn(move || thread_state.deliver(&receiver)).is_err() {
            state.socket.shut_down();
        }

        Self { samples: sender, state, log }
    }

    /// Lets the samples of this subscription through.
    pub fn open_handle(&self, handle: u32) {
        self.state.open_handles().insert(handle);
    }

    /// Drops all samples of this subscription that have not been written yet.
    pub fn close_handle(&self, handle: u32) {
        self.state.open_handles().remove(&handle);
    }

    /// Queues a sample, or disconnects a client that is too far behind.
    pub fn push(&self, sample: Sample) {
        let state = &*self.state;
        if state.has_overflowed.load(Ordering::Relaxed) {
            return;
        }

        if state.queued_bytes.load(Ordering::Relaxed) > QUEUE_LIMIT {
            state.has_overflowed.store(true, Ordering::Relaxed);
            (self.log)(&format!(
                "a client does not read its notifications, and is disconnected: {} MiB wait for it",
                QUEUE_LIMIT >> 20
            ));
            state.socket.shut_down();
            return;
        }

        state.queued_bytes.fetch_add(sample.memory_size(), Ordering::Relaxed);
        // This fails only once the client has gone, and its subscriptions are about to end.
        _ = self.samples.send(sample);
    }
}

impl QueueState {
    fn open_handles(&self) -> MutexGuard<'_, HashSet<u32>> {
        self.open_handles.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The queue's thread: it writes samples in batches until the queue or the socket is closed.
    fn deliver(&self, samples: &Receiver<Sample>) {
        while let Ok(first) = samples.recv() {
            let mut batch = vec![first];
            batch.extend(samples.try_iter().take(BATCH_LIMIT));
            let batch_bytes = batch.iter().map(Sample::memory_size).sum();

            // The whole batch waits for a sample that is held back, so that the order is kept.
            if let Some(not_before) = batch.iter().filter_map(|sample| sample.not_before).max() {
                std::thread::sleep(not_before.saturating_duration_since(Instant::now()));
            }

            // The connection holds the writer while it closes a handle and replies. The handles are
            // checked under the writer too, so no sample can follow the reply that ends its subscription.
            let mut writer = self.socket.writer();
            self.drop_closed(&mut batch);
            if writer.send(&frames_of(&batch)).is_err() {
                return;
            }

            self.queued_bytes.fetch_sub(batch_bytes, Ordering::Relaxed);
        }
    }

    /// Takes the samples of ended subscriptions out of `batch`. The lock on the handles is released
    /// before the write, which may block, because the sampler takes that lock too.
    fn drop_closed(&self, batch: &mut Vec<Sample>) {
        let open_handles = self.open_handles();
        batch.retain(|sample| open_handles.contains(&sample.handle));
    }
}
