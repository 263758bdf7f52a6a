//! A trace that another thread writes, so that the cycle does no I/O.
//!
//! All rows are allocated beforehand. The cycle takes a free one, fills it and queues it; the writer
//! thread writes it and gives it back. Both queues are free of locks.

use std::io;
use std::sync::Arc;
use std::thread::{self, JoinHandle};
use std::time::Duration;

use crossbeam::queue::ArrayQueue;
use hlisim_hli::segment::Interface;

use super::file::Trace;
use super::signals::{TraceRow, TraceSignal};

/// How many rows may wait for the writer.
const ROW_COUNT: usize = 16_384;

/// How long the writer sleeps when it has nothing to write.
const WRITER_POLL_INTERVAL: Duration = Duration::from_millis(1);

/// How long a cycle that waits for the writer sleeps before it looks for a free row again.
const FREE_ROW_POLL_INTERVAL: Duration = Duration::from_micros(200);

/// What the cycle does when the writer has fallen so far behind that no row is free. Either way, no
/// finished trace has a gap.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WhenWriterLags {
    /// Waits for the writer. This suits the clocks that have no deadline.
    Wait,
    /// Ends the trace with an error. This suits the real-time clock.
    Fail,
}

/// What the cycle hands to the writer.
enum QueuedRow {
    Sampled(TraceRow),
    /// No row was free in this cycle.
    Lost {
        cycle: u64,
    },
}

/// The two queues between the threads. Each thread holds one `Arc` of them.
struct RowQueues {
    free: ArrayQueue<TraceRow>,
    filled: ArrayQueue<QueuedRow>,
}

impl RowQueues {
    fn new(signal_count: usize) -> Self {
        let free = ArrayQueue::new(ROW_COUNT);
        for _ in 0..ROW_COUNT {
            free.push(TraceRow::with_capacity(signal_count)).expect("the queue has room for all rows");
        }

        // The extra place is for the notice that a row was lost, which comes when all rows are queued.
        Self { free, filled: ArrayQueue::new(ROW_COUNT + 1) }
    }

    /// Whether the other thread still holds its `Arc`.
    fn has_both_ends(self: &Arc<Self>) -> bool {
        Arc::strong_count(self) > 1
    }
}

/// The cycle's end of a trace that is written in the background. Dropping it completes the trace.
pub struct TraceRecorder {
    signals: Vec<TraceSignal>,
    queues: Arc<RowQueues>,
    when_writer_lags: WhenWriterLags,
}

impl TraceRecorder {
    /// Starts the thread that writes `trace`. It ends when the recorder is dropped or the trace fails.
    pub fn spawn(trace: Trace, when_writer_lags: WhenWriterLags) -> (Self, JoinHandle<io::Result<()>>) {
        let signals = trace.signals().to_vec();
        let queues = Arc::new(RowQueues::new(signals.len()));

        let writer_queues = queues.clone();
        let writer = thread::spawn(move || write_rows(trace, &writer_queues));
        (Self { signals, queues, when_writer_lags }, writer)
    }

    /// Queues a row with the state now, without allocating. Returns `false` once the trace has failed;
    /// the writer thread then returns the reason.
    pub fn record(&self, interface: &Interface) -> bool {
        let queues = &self.queues;
        if self.when_writer_lags == WhenWriterLags::Wait {
            while queues.free.is_empty() && queues.has_both_ends() {
                thread::sleep(FREE_ROW_POLL_INTERVAL);
            }
        }

        let Some(mut row) = queues.free.pop() else {
            // If even this finds no room, an earlier notice is queued already.
            _ = queues.filled.push(QueuedRow::Lost { cycle: interface.header().cycle().get() });
            return false;
        };
        row.sample(&self.signals, interface);

        let is_queued = queues.filled.push(QueuedRow::Sampled(row)).is_ok();
        is_queued && queues.has_both_ends()
    }
}

/// The writer thread.
fn write_rows(mut trace: Trace, queues: &Arc<RowQueues>) -> io::Result<()> {
    while !trace.has_failed() {
        // This is asked before the queue is. Otherwise the recorder could queue its last row and be
        // dropped between the two looks, and that row would be missing.
        let is_recording = queues.has_both_ends();

        match queues.filled.pop() {
            Some(QueuedRow::Sampled(row)) => {
                trace.add_row(&row);
                queues.free.push(row).expect("the queue has room for all rows");
            }
            Some(QueuedRow::Lost { cycle }) => {
                let text = format!("the trace could not be written fast enough at cycle {cycle}");
                return Err(io::Error::other(text));
            }
            None if is_recording => thread::sleep(WRITER_POLL_INTERVAL),
            None => break,
        }
    }
    trace.finish()
}
