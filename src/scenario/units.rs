//! Running a PLC's TcUnit suites, and turning their bookkeeping into reports.

use std::sync::Mutex;
use std::time::Duration;

use super::messages::Messages;
use super::target::Target;
use super::{Failure, Line, Report};
use hlisim_hli::segment::log::Severity;
use hlisim_st::syntax::Position;
use hlisim_st::{Program, Suites};

/// `title` names what fails outside any test.
pub fn run(
    mut target: impl Target,
    program: &Program,
    suites: &Mutex<Suites>,
    title: &Line,
    timeout: Duration,
) -> Vec<Report> {
    let lock = || suites.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
    let last =
        (timeout.as_micros() as u64).div_ceil(target.interface().header().cycle_time_us().get().into());
    let (mut messages, mut fault) = (Messages::default(), None);
    loop {
        messages.collect(target.interface(), target.cycle());
        // Errors of the CNC are the suites' own business. Those of the PLC have no channel.
        fault = fault
            .or_else(|| messages.take(usize::from(u16::MAX), Severity::Error, 0).map(|entry| entry.text));
        if fault.is_some() || target.cycle() >= last || lock().are_done() || target.advance().is_err() {
            break;
        }
    }
    let (suites, cycle) = (lock(), target.cycle());
    let line = |position: Position, text: Option<String>| {
        let at = program.sources.locate(position);
        Line {
            file: at.file.into(),
            number: at.line,
            text: text.unwrap_or_else(|| at.text.trim().to_owned()),
        }
    };
    let failure = |line: Line, cycle, reason: String| {
        let messages = messages.recent.iter().map(ToString::to_string).collect();
        Box::new(Failure {
            line,
            cycle,
            reason,
            invalid: false,
            values: Vec::new(),
            messages,
            changes: Vec::new(),
        })
    };
    let unfinished = if fault.is_some() {
        "the PLC failed before the test finished".to_owned()
    } else {
        format!("timed out: the test has not finished after {timeout:?}")
    };
    let mut reports = Vec::new();
    for suite in &suites.all {
        for test in &suite.tests {
            let further = test
                .failures
                .iter()
                .skip(1)
                .map(|next| format!("; and at {}: {}", program.sources.locate(next.position), next.text));
            let failure = match test.failures.first() {
                Some(first) => Some(failure(
                    line(first.position, None),
                    first.cycle,
                    first.text.clone() + &further.collect::<String>(),
                )),
                None => test
                    .finished_at
                    .is_none()
                    .then(|| failure(line(test.position, None), cycle, unfinished.clone())),
            };
            let title = line(test.position, Some(format!("{}.{}", suite.name, test.name)));
            reports.push(Report {
                title,
                cycles: test.finished_at.unwrap_or(cycle),
                seconds: 0.0,
                skipped: test.is_disabled && failure.is_none(),
                failure,
            });
        }
    }
    let never_ran = suites
        .all
        .iter()
        .find(|suite| suite.calls == 0)
        .map(|suite| format!("timed out: {} has not run after {timeout:?}", suite.name));
    let reason = fault
        .or(never_ran)
        .or_else(|| reports.is_empty().then(|| "the PLC calls TcUnit.RUN, and declares no test".to_owned()));
    let whole = |reason| Report {
        title: title.clone(),
        cycles: cycle,
        seconds: 0.0,
        skipped: false,
        failure: Some(failure(title.clone(), cycle, reason)),
    };
    reports.extend(reason.map(whole));
    reports
}
