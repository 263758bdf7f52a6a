//! Running test cases on several threads, and handing their reports on in the order of the cases.

use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;

use super::case::TestCase;
use crate::scenario::report::TestReport;

/// What a worker thread sends back for the case with this index.
struct FinishedCase {
    index: usize,
    reports: io::Result<Vec<TestReport>>,
}

/// Runs `cases` on up to `jobs` threads, and writes their traces to or beside `trace`.
///
/// `on_report` gets the reports in the order of the cases, so that the output does not depend on which
/// thread is faster. Its first error, or the first trace that fails, ends the run.
pub fn run_tests(
    cases: &[TestCase],
    jobs: usize,
    trace: Option<&Path>,
    on_report: impl FnMut(TestReport) -> io::Result<()>,
) -> io::Result<()> {
    if let Some(path) = trace
        && cases.len() > 1
    {
        check_can_be_numbered(path)?;
    }

    let next_case = &AtomicUsize::new(0);
    let thread_count = jobs.clamp(1, cases.len().max(1));
    thread::scope(|scope| {
        let (sender, receiver) = mpsc::channel();
        for _ in 0..thread_count {
            let sender = sender.clone();
            let worker = move || run_remaining_cases(cases, next_case, trace, &sender);
            thread::Builder::new().stack_size(hlisim_cnc::STACK_SIZE).spawn_scoped(scope, worker)?;
        }

        // The receiver ends when the last sender is gone, so only the workers may keep one.
        drop(sender);
        report_in_order(receiver, on_report)
    })
}

/// Several traces need a file each, and a pipe or a device has no numbered neighbours.
fn check_can_be_numbered(trace: &Path) -> io::Result<()> {
    if trace.metadata().is_ok_and(|metadata| !metadata.is_file()) {
        let text =
            format!("{} can take the trace of one test only; choose it with --filter", trace.display());
        return Err(io::Error::other(text));
    }
    Ok(())
}

/// A worker thread. It runs the next case that no thread has taken, until none is left or nobody listens.
fn run_remaining_cases(
    cases: &[TestCase],
    next_case: &AtomicUsize,
    trace: Option<&Path>,
    sender: &Sender<FinishedCase>,
) {
    loop {
        // The counter only hands out indices and publishes no data, so it needs no stronger ordering.
        let index = next_case.fetch_add(1, Ordering::Relaxed);
        let Some(case) = cases.get(index) else { return };

        let trace_path = trace.map(|path| numbered_trace_path(path, index, cases.len()));
        let reports = case.run(trace_path.as_deref());
        if sender.send(FinishedCase { index, reports }).is_err() {
            return;
        }
    }
}

/// Holds each case's reports back until those of all earlier cases have been handed on.
///
/// It owns the receiver, so that returning with an error also stops the workers.
fn report_in_order(
    receiver: Receiver<FinishedCase>,
    mut on_report: impl FnMut(TestReport) -> io::Result<()>,
) -> io::Result<()> {
    let mut held_back = HashMap::new();
    let mut next_index = 0;
    for finished in receiver {
        held_back.insert(finished.index, finished.reports);

        while let Some(reports) = held_back.remove(&next_index) {
            for report in reports? {
                on_report(report)?;
            }
            next_index += 1;
        }
    }
    Ok(())
}

/// The trace of the case with this index: `run.csv` for a single case, and otherwise `run.1.csv` and so on.
fn numbered_trace_path(path: &Path, index: usize, case_count: usize) -> PathBuf {
    if case_count == 1 {
        return path.to_owned();
    }

    let extension = path.extension().map_or("csv".into(), |extension| extension.to_string_lossy());
    path.with_extension(format!("{}.{extension}", index + 1))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn traces_are_numbered_only_if_there_are_several() {
        assert_eq!(numbered_trace_path(Path::new("out/run.vcd"), 0, 1), Path::new("out/run.vcd"));
        assert_eq!(numbered_trace_path(Path::new("out/run.vcd"), 0, 2), Path::new("out/run.1.vcd"));
        assert_eq!(numbered_trace_path(Path::new("run"), 1, 2), Path::new("run.2.csv"));
    }
}
