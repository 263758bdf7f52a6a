//! Running the TcUnit suites of a PLC, and turning what they recorded into test reports.
//!
//! The PLC runs its suites by itself, through `TcUnit.RUN`. This file only lets cycles pass until they
//! are done. The ST runtime keeps the record of tests and failed assertions, in [`Suites`].

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use hlisim_st::syntax::Position;
use hlisim_st::{Program, Suites};

use super::line::QuotedLine;
use super::messages::MessageTracker;
use super::report::{Blame, TestFailure, TestReport, TestVerdict};
use super::target::TestTarget;
use super::time::MachineTime;

/// Runs the suites for at most `timeout` of machine time, and gives a report for each of their tests.
///
/// What goes wrong outside any test gets a further report, under `title`. The tests share one
/// machine, so each report has all caveats and notices of the log.
pub fn run_tcunit_suites(
    mut target: impl TestTarget,
    program: &Program,
    suites: &Mutex<Suites>,
    title: &QuotedLine,
    timeout: Duration,
) -> Vec<TestReport> {
    let messages = run_until_done(&mut target, suites, timeout);
    let run =
        FinishedSuites { program, suites: &lock(suites), messages, last_cycle: target.cycle(), timeout };

    let mut reports = run.test_reports();
    if let Some(reason) = run.failure_outside_tests() {
        let verdict = run.failed(title.clone(), run.last_cycle, reason);
        reports.push(TestReport::new(title.clone(), run.last_cycle, verdict));
    }

    let remarks = run.messages.remarks();
    for report in &mut reports {
        report.caveats = remarks.caveats().to_vec();
        report.notices = remarks.notices().to_vec();
    }
    reports
}

/// Lets cycles pass until all suites are done, the PLC fails or the time is up. An error of the CNC
/// does not end the run, because a suite may provoke one on purpose.
fn run_until_done(target: &mut impl TestTarget, suites: &Mutex<Suites>, timeout: Duration) -> MessageTracker {
    let cycle_time_us = target.interface().header().cycle_time_us().get().into();
    let deadline = MachineTime::Duration(timeout).in_cycles(cycle_time_us);

    let mut messages = MessageTracker::default();
    loop {
        messages.read_log(target.interface(), target.cycle());
        let plc_has_failed = messages.first_plc_error().is_some();
        if plc_has_failed || target.cycle() >= deadline || lock(suites).are_done() {
            return messages;
        }

        if target.advance().is_err() {
            return messages;
        }
    }
}

fn lock(suites: &Mutex<Suites>) -> MutexGuard<'_, Suites> {
    suites.lock().unwrap_or_else(PoisonError::into_inner)
}

/// All that is known once the suites have stopped running.
struct FinishedSuites<'a> {
    program: &'a Program,
    suites: &'a Suites,
    messages: MessageTracker,
    last_cycle: u64,
    timeout: Duration,
}

impl FinishedSuites<'_> {
    /// A report for each test that a suite has declared. It is named `SUITE.TEST`.
    fn test_reports(&self) -> Vec<TestReport> {
        let mut reports = Vec::new();
        for suite in &self.suites.all {
            for test in &suite.tests {
                let declaration = self.line_at(test.position);

                // A report has room for one failure, so later ones are appended to the first one's reason.
                let verdict = if let [first, later @ ..] = test.failures.as_slice() {
                    let mut reason = first.text.clone();
                    for failure in later {
                        let location = self.program.sources.locate(failure.position);
                        reason += &format!("; and at {location}: {}", failure.text);
                    }
                    self.failed(self.line_at(first.position), first.cycle, reason)
                } else if test.finished_at.is_none() {
                    self.failed(declaration.clone(), self.last_cycle, self.why_unfinished())
                } else if test.is_disabled {
                    TestVerdict::Skipped
                } else {
                    TestVerdict::Passed
                };

                let title = QuotedLine { text: format!("{}.{}", suite.name, test.name), ..declaration };
                reports.push(TestReport::new(title, test.finished_at.unwrap_or(self.last_cycle), verdict));
            }
        }
        reports
    }

    /// Why a test that has no failed assertion did not finish.
    fn why_unfinished(&self) -> String {
        if self.messages.first_plc_error().is_some() {
            "the PLC failed before the test finished".to_owned()
        } else {
            format!("timed out: the test has not finished after {:?}", self.timeout)
        }
    }

    /// What went wrong that no test's report shows. Without it, a run in which no test had the chance
    /// to fail would pass.
    fn failure_outside_tests(&self) -> Option<String> {
        if let Some(error) = self.messages.first_plc_error() {
            return Some(error.text.clone());
        }
        if let Some(suite) = self.suites.all.iter().find(|suite| suite.calls == 0) {
            return Some(format!("timed out: {} has not run after {:?}", suite.name, self.timeout));
        }
        if self.suites.all.iter().all(|suite| suite.tests.is_empty()) {
            return Some("the PLC calls TcUnit.RUN, and declares no test".to_owned());
        }
        None
    }

    /// The line of the PLC's sources that holds `position`.
    fn line_at(&self, position: Position) -> QuotedLine {
        let location = self.program.sources.locate(position);
        QuotedLine {
            file: location.file.into(),
            number: location.line,
            text: location.text.trim().to_owned(),
        }
    }

    /// The verdict on a test that failed in `line` and `cycle`.
    fn failed(&self, line: QuotedLine, cycle: u64, reason: String) -> TestVerdict {
        let failure = TestFailure {
            line,
            cycle,
            reason,
            blame: Blame::Machine,
            values: Vec::new(),
            messages: self.messages.recent_lines(),
            changes: Vec::new(),
        };
        TestVerdict::Failed(Box::new(failure))
    }
}
