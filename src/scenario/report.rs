//! The result of a test, and its forms as text, JSON and JUnit XML.

use std::fmt;
use std::io;
use std::time::Duration;

use hlisim_source::{Caveat, excerpt};
use quick_junit::{NonSuccessKind, TestCaseStatus};
use serde_json::json;

use super::line::QuotedLine;

// How many characters of each text are shown. The texts come from the user's files, and can have any length.
const STEP_LENGTH: usize = 200;
const REASON_LENGTH: usize = 2000;
const DETAIL_LENGTH: usize = 1000;
const JUNIT_NAME_LENGTH: usize = 4096;

/// The result of one test of a scenario or of a TcUnit suite.
#[derive(Clone, Debug)]
pub struct TestReport {
    /// The line that declares the test, with the test's name as its text.
    pub title: QuotedLine,
    /// The cycle in which the test ended.
    pub cycles: u64,
    /// The host's time that the test took.
    pub seconds: f64,
    /// How it ended.
    pub verdict: TestVerdict,
    /// Those of its machine, its PLC and its own run that are not accepted.
    pub caveats: Vec<Caveat>,
    /// The texts of the notices that hlisim has given during its run.
    pub notices: Vec<String>,
}

/// How a test ended.
#[derive(Clone, Debug)]
pub enum TestVerdict {
    Passed,
    /// It is a disabled TcUnit test.
    Skipped,
    Failed(Box<TestFailure>),
}

/// Whose fault a failure is. This decides the exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Blame {
    /// The machine or the PLC did not do what the test expects.
    Machine,
    /// The scenario or its set-up is wrong, so the test says nothing about the machine.
    Scenario,
}

/// Why a test failed, with all that is needed to understand it.
#[derive(Clone, Debug)]
pub struct TestFailure {
    /// The step or the TcUnit assertion that failed.
    pub line: QuotedLine,
    /// The cycle in which it failed.
    pub cycle: u64,
    /// What went wrong, in a sentence.
    pub reason: String,
    /// Whose fault it is.
    pub blame: Blame,
    /// The signals in the step's expression.
    pub values: Vec<SignalReading>,
    /// The last messages of the log.
    pub messages: Vec<String>,
    /// The last changes of the violation flag and of the control units.
    pub changes: Vec<String>,
}

/// What a name in a step stood for when the step failed.
#[derive(Clone, Debug)]
pub struct SignalReading {
    /// As the step writes it.
    pub name: String,
    /// The value, or why it could not be read.
    pub value: String,
}

impl fmt::Display for SignalReading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} = {}", self.name, self.value)
    }
}

impl fmt::Display for TestFailure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}: {}", self.line.location(), excerpt(&self.line.text, STEP_LENGTH))?;
        write!(f, "  at cycle {}: {}", self.cycle, excerpt(&self.reason, REASON_LENGTH))?;

        write_details(f, "values", &self.values)?;
        write_details(f, "last messages", &self.messages)?;
        write_details(f, "last changes", &self.changes)
    }
}

/// Writes an indented list under its heading, or nothing if the list is empty.
fn write_details(f: &mut fmt::Formatter<'_>, heading: &str, details: &[impl ToString]) -> fmt::Result {
    if details.is_empty() {
        return Ok(());
    }

    write!(f, "\n  {heading}:")?;
    for detail in details {
        write!(f, "\n    {}", excerpt(&detail.to_string(), DETAIL_LENGTH))?;
    }
    Ok(())
}

impl TestFailure {
    /// The `failure` object of `--format json`.
    pub fn to_json(&self) -> serde_json::Value {
        let mut values = serde_json::Map::new();
        for reading in &self.values {
            values.insert(reading.name.clone(), reading.value.as_str().into());
        }

        json!({
            "file": &*self.line.file,
            "line": self.line.number,
            "step": self.line.text,
            "cycle": self.cycle,
            "reason": self.reason,
            "values": values,
            "messages": self.messages,
            "changes": self.changes,
        })
    }

    /// JUnit tells a test that could not be carried out, an error, from one that found a fault.
    fn junit_status(&self) -> TestCaseStatus {
        let kind = match self.blame {
            Blame::Machine => NonSuccessKind::Failure,
            Blame::Scenario => NonSuccessKind::Error,
        };

        let mut status = TestCaseStatus::non_success(kind);
        status.set_message(excerpt(&self.reason, REASON_LENGTH));
        status.set_description(self.to_string());
        status
    }
}

impl TestReport {
    /// A report that has no time, caveats or notices yet.
    pub fn new(title: QuotedLine, cycles: u64, verdict: TestVerdict) -> Self {
        Self { title, cycles, seconds: 0.0, verdict, caveats: Vec::new(), notices: Vec::new() }
    }

    fn caveat_lines(&self) -> Vec<String> {
        self.caveats.iter().map(Caveat::to_string).collect()
    }

    /// Why the test failed, if it did.
    pub fn failure(&self) -> Option<&TestFailure> {
        match &self.verdict {
            TestVerdict::Failed(failure) => Some(failure),
            TestVerdict::Passed | TestVerdict::Skipped => None,
        }
    }

    /// The test's line of `--format json`.
    pub fn to_json(&self) -> serde_json::Value {
        let status = match &self.verdict {
            TestVerdict::Failed(_) => "failed",
            TestVerdict::Skipped => "skipped",
            TestVerdict::Passed => "passed",
        };

        let mut object = json!({
            "file": &*self.title.file,
            "line": self.title.number,
            "test": self.title.text,
            "status": status,
            "cycles": self.cycles,
        });
        if let Some(failure) = self.failure() {
            object["failure"] = failure.to_json();
        }
        if !self.caveats.is_empty() {
            object["caveats"] = self.caveat_lines().into();
        }
        object
    }

    fn to_junit(&self, class_name: &str) -> quick_junit::TestCase {
        let status = match &self.verdict {
            TestVerdict::Failed(failure) => failure.junit_status(),
            TestVerdict::Skipped => TestCaseStatus::skipped(),
            TestVerdict::Passed => TestCaseStatus::success(),
        };

        let mut case = quick_junit::TestCase::new(excerpt(&self.title.text, JUNIT_NAME_LENGTH), status);
        case.set_classname(class_name);
        case.set_time(Duration::from_secs_f64(self.seconds));
        if !self.caveats.is_empty() {
            case.set_system_out(self.caveat_lines().join("\n"));
        }
        case
    }
}

/// A JUnit XML document. Reports that follow one another and come from the same file form a suite.
pub fn junit_xml(reports: &[TestReport]) -> io::Result<String> {
    let mut document = quick_junit::Report::new("hlisim");
    for of_one_file in reports.chunk_by(|one, next| one.title.file == next.title.file) {
        let file = excerpt(&of_one_file[0].title.file, JUNIT_NAME_LENGTH);

        let mut suite = quick_junit::TestSuite::new(file.as_str());
        for report in of_one_file {
            suite.add_test_case(report.to_junit(&file));
        }
        document.add_test_suite(suite);
    }
    document.to_string().map_err(io::Error::other)
}
