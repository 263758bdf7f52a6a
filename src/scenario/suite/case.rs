//! What runs on one fresh machine: a test of a scenario, or all the TcUnit suites of a PLC.

use std::io;
use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant};

use hlisim_cnc::engine::Engine;
use hlisim_source::{Caveat, excerpt};
use hlisim_st::Controller;

use super::rig::TestRig;
use crate::caveats::CaveatList;
use crate::scenario::line::QuotedLine;
use crate::scenario::report::{TestReport, TestVerdict};
use crate::scenario::run::StepRunner;
use crate::scenario::step::BoundStep;
use crate::scenario::target::{PrivateEngine, TestTarget};
use crate::scenario::tcunit::run_tcunit_suites;
use crate::trace::Trace;

/// The most characters of a test's name that a caveat quotes.
const QUOTED_NAME_LIMIT: usize = 200;

/// A test of a scenario, or all the TcUnit suites of a PLC, ready to run.
pub struct TestCase {
    /// The line that declares it, with its name as the text.
    pub title: QuotedLine,
    /// The machine and the PLC that it runs on.
    pub rig: Arc<TestRig>,
    body: TestBody,
}

/// What a [`TestCase`] runs.
pub enum TestBody {
    /// The steps before the scenario's first test, and then the test's own.
    Steps(Vec<BoundStep>),
    /// The suites of the rig's PLC, which get `timeout` of machine time together.
    TcUnitSuites { timeout: Duration },
}

impl TestCase {
    pub(super) fn new(title: QuotedLine, rig: Arc<TestRig>, body: TestBody) -> Self {
        Self { title, rig, body }
    }

    /// Whether it stands for TcUnit suites. The names of their tests are known only once they have run.
    pub fn is_suites(&self) -> bool {
        matches!(self.body, TestBody::TcUnitSuites { .. })
    }

    /// Runs it on a fresh machine. A failed test is a report; an error means that the trace failed.
    pub(super) fn run(&self, trace_path: Option<&Path>) -> io::Result<Vec<TestReport>> {
        let start = Instant::now();

        let controller = self.rig.plc.as_ref().map(Controller::new);
        let suites = controller.as_ref().map(|controller| controller.suites.clone()).unwrap_or_default();
        let engine = Engine::private(&self.rig.machine, controller.map(|controller| controller as _));
        let mut trace = match trace_path {
            Some(path) => Some(Trace::create(path, &engine.interface, &engine.symbols)?),
            None => None,
        };

        let target = PrivateEngine::new(engine, trace.as_mut());
        let mut reports = match &self.body {
            TestBody::Steps(steps) => vec![self.run_steps(target, steps)?],
            TestBody::TcUnitSuites { timeout } => {
                let program = self.rig.plc.as_ref().expect("suites belong to a PLC");
                run_tcunit_suites(target, program, &suites, &self.title, *timeout)
            }
        };
        if let Some(trace) = trace {
            trace.finish()?;
        }

        // TcUnit tests run side by side, so each gets an equal share of the time.
        let seconds_each = start.elapsed().as_secs_f64() / reports.len() as f64;
        for report in &mut reports {
            report.seconds = seconds_each;
            report.caveats = self.caveats_to_report(&report.caveats);
        }
        Ok(reports)
    }

    /// The caveats of the rig and those of one test, each once, and without the accepted ones.
    fn caveats_to_report(&self, of_test: &[Caveat]) -> Vec<Caveat> {
        let mut caveats = CaveatList::default();
        caveats.add_all(&self.rig.caveats);
        caveats.add_all(of_test);
        caveats.without(&self.rig.accepted)
    }

    fn run_steps(&self, target: PrivateEngine<'_>, steps: &[BoundStep]) -> io::Result<TestReport> {
        let mut runner = StepRunner::new(target, steps).map_err(io::Error::other)?;
        let verdict = match runner.run() {
            Ok(()) => TestVerdict::Passed,
            Err(failure) => TestVerdict::Failed(failure),
        };

        let mut report = TestReport::new(self.title.clone(), runner.target().cycle(), verdict);
        report.notices = runner.remarks().notices().to_vec();

        // The steps come before the log, because for an enabled unit only they can name the line.
        report.caveats = self.rig.binder.caveats(steps);
        report.caveats.extend_from_slice(runner.remarks().caveats());
        if report.failure().is_none() {
            let subject = format!("the test '{}'", excerpt(&self.title.text, QUOTED_NAME_LIMIT));
            report.caveats.extend(runner.early_end_caveat(&subject));
        }
        Ok(report)
    }
}
