//! A test's result as text, JSON and JUnit XML.

use std::fmt;
use std::time::Duration;

use quick_junit::{NonSuccessKind, TestCase, TestCaseStatus, TestSuite};
use serde_json::json;

use super::{Failure, Line};
use hlisim_source::excerpt;

#[derive(Clone, Debug)]
pub struct Report {
    /// Its `text` is the test's name.
    pub title: Line,
    pub cycles: u64,
    pub seconds: f64,
    pub skipped: bool,
    pub failure: Option<Box<Failure>>,
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{}:{}: {}", self.line.file, self.line.number, excerpt(&self.line.text, 200))?;
        write!(f, "  at cycle {}: {}", self.cycle, excerpt(&self.reason, 2000))?;
        let values = self.values.iter().map(|(name, value)| format!("{name} = {value}")).collect();
        for (heading, lines) in
            [("values", &values), ("last messages", &self.messages), ("last changes", &self.changes)]
        {
            if !lines.is_empty() {
                write!(f, "\n  {heading}:")?;
                lines.iter().try_for_each(|line| write!(f, "\n    {}", excerpt(line, 1000)))?;
            }
        }
        Ok(())
    }
}

impl Failure {
    pub fn to_json(&self) -> serde_json::Value {
        let values: serde_json::Map<_, _> =
            self.values.iter().map(|(name, value)| (name.clone(), value.as_str().into())).collect();
        json!({
            "file": &*self.line.file, "line": self.line.number, "step": self.line.text, "cycle": self.cycle,
            "reason": self.reason, "values": values, "messages": self.messages, "changes": self.changes,
        })
    }
}

impl Report {
    pub fn to_json(&self) -> serde_json::Value {
        let status = if self.failure.is_some() {
            "failed"
        } else if self.skipped {
            "skipped"
        } else {
            "passed"
        };
        let mut entry = json!({"file": &*self.title.file, "line": self.title.number, "test": self.title.text, "status": status, "cycles": self.cycles});
        self.failure.iter().for_each(|failure| entry["failure"] = failure.to_json());
        entry
    }
}

/// One suite for each file.
pub fn junit(reports: &[Report]) -> std::io::Result<String> {
    let mut document = quick_junit::Report::new("hlisim");
    for reports in reports.chunk_by(|a, b| a.title.file == b.title.file) {
        let file = excerpt(&reports[0].title.file, 4096);
        let mut suite = TestSuite::new(file.as_str());
        for report in reports {
            let status = report.failure.as_ref().map_or_else(
                if report.skipped { TestCaseStatus::skipped } else { TestCaseStatus::success },
                |failure| {
                    let mut status = TestCaseStatus::non_success(if failure.invalid {
                        NonSuccessKind::Error
                    } else {
                        NonSuccessKind::Failure
                    });
                    status.set_message(excerpt(&failure.reason, 2000)).set_description(failure.to_string());
                    status
                },
            );
            let mut case = TestCase::new(excerpt(&report.title.text, 4096), status);
            case.set_classname(file.as_str()).set_time(Duration::from_secs_f64(report.seconds));
            suite.add_test_case(case);
        }
        document.add_test_suite(suite);
    }
    document.to_string().map_err(std::io::Error::other)
}
