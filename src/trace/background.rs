//! A trace that another thread writes, so that the cycle does no I/O.

use std::io;
use std::sync::Arc;
use std::thread::JoinHandle;
use std::time::Duration;

use crossbeam::queue::ArrayQueue;

use super::Trace;
use hlisim_hli::segment::Interface;

/// How many rows may wait for the writer.
const ROWS: usize = 16_384;

/// Rows go round between the two threads, so the cycle allocates none.
struct Rows {
    free: ArrayQueue<Vec<i32>>,
    filled: ArrayQueue<(u64, Vec<i32>)>,
}

/// Returns what the cycle calls after each step, and the writer, which ends when that is dropped.
///
/// The first says `false` once the trace has failed. With `waits` it lets the writer catch up;
/// without, a writer that falls behind ends the trace with an error, so no row is ever missing.
pub fn in_background(
    mut trace: Trace,
    waits: bool,
) -> (impl FnMut(&Interface) -> bool + Send, JoinHandle<io::Result<()>>) {
    let (sampler, rows) = (
        trace.sampler.clone(),
        Arc::new(Rows { free: ArrayQueue::new(ROWS), filled: ArrayQueue::new(ROWS + 1) }),
    );
    (0..ROWS).for_each(|_| _ = rows.free.push(Vec::with_capacity(sampler.0.len())));
    let theirs = rows.clone();
    let writer = std::thread::spawn(move || {
        while trace.failure.is_none() {
            let is_last = Arc::strong_count(&theirs) == 1;
            match theirs.filled.pop() {
                Some((cycle, row)) if row.is_empty() => {
                    return Err(io::Error::other(format!(
                        "the trace could not be written fast enough at cycle {cycle}"
                    )));
                }
                Some((cycle, row)) => {
                    trace.add(cycle, &row);
                    _ = theirs.free.push(row);
                }
                None if is_last => break,
                None => std::thread::sleep(Duration::from_millis(1)),
            }
        }
        trace.finish()
    });
    let record = move |interface: &Interface| {
        let writer_lives = || Arc::strong_count(&rows) > 1;
        while waits && rows.free.is_empty() && writer_lives() {
            std::thread::sleep(Duration::from_micros(200));
        }
        let row = rows.free.pop().map(|mut row| {
            row.clear();
            row.extend(sampler.row(interface));
            row
        });
        let is_whole = row.is_some();
        rows.filled.push((interface.header().cycle().get(), row.unwrap_or_default())).is_ok()
            && is_whole
            && writer_lives()
    };
    (record, writer)
}
