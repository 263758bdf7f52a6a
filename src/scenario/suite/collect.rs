//! Finding the tests under the paths of `hlisim test`, and checking them all before any runs.

use std::path::{Path, PathBuf};

use hlisim_st::is_plc_file;

use super::case::{TestBody, TestCase};
use super::rig::{RigCache, TestOptions};
use crate::scenario::error::ScenarioError;
use crate::scenario::line::QuotedLine;
use crate::scenario::parse::{Scenario, ScenarioSection, ScenarioTest};

/// What stands in a `.plcproj` that refers to the TcUnit library.
const TCUNIT_REFERENCE: &str = "Include=\"TcUnit";

/// Reads, loads and binds all tests under `paths`: first those of scenarios, then the TcUnit suites.
///
/// The suites are those of the PLC that the command line names, by `--plc` or among `paths`. If it
/// names none, they are those of each PLC project in the folders that refers to TcUnit.
pub fn collect_tests(paths: &[PathBuf], options: &TestOptions) -> Result<Vec<TestCase>, ScenarioError> {
    let mut named_plc = options.plc.clone();
    named_plc.extend(paths.iter().filter(|path| is_plc_file(path)).cloned());

    let mut collector = TestCollector { options, rigs: RigCache::default(), cases: Vec::new() };
    let mut found_projects = Vec::new();
    for path in paths.iter().filter(|path| !is_plc_file(path)) {
        for file in test_files(path)? {
            let file = file.strip_prefix(".").unwrap_or(&file);
            if !is_plc_file(file) {
                collector.add_scenario(file)?;
            } else if named_plc.is_empty() && refers_to_tcunit(file)? {
                found_projects.push(file.to_owned());
            }
        }
    }

    if !named_plc.is_empty() {
        collector.add_tcunit_suites(named_plc)?;
    }
    for project in found_projects {
        collector.add_tcunit_suites(vec![project])?;
    }
    Ok(collector.cases)
}

/// The scenarios and PLC projects below a folder. Any other path is taken as it is.
fn test_files(path: &Path) -> Result<Vec<PathBuf>, ScenarioError> {
    if path.is_dir() {
        hlisim_source::files_below(path, &["scenario", "plcproj"]).map_err(ScenarioError::Unreadable)
    } else {
        Ok(vec![path.to_owned()])
    }
}

/// Looks at the project's file only, so that projects without tests need not compile.
fn refers_to_tcunit(project: &Path) -> Result<bool, ScenarioError> {
    let file = hlisim_source::read(project, hlisim_source::FILE_LIMIT).map_err(ScenarioError::Unreadable)?;
    Ok(file.text.contains(TCUNIT_REFERENCE))
}

/// The tests found so far, and what has been loaded for them.
struct TestCollector<'a> {
    /// Those of the command line.
    options: &'a TestOptions,
    rigs: RigCache,
    cases: Vec<TestCase>,
}

impl TestCollector<'_> {
    fn add_scenario(&mut self, file: &Path) -> Result<(), ScenarioError> {
        let scenario = Scenario::read(file)?;
        if scenario.tests.is_empty() {
            return Err(ScenarioError::NoTest { file: file.to_owned() });
        }

        for test in &scenario.tests {
            self.add_test(&scenario.common, test)?;
        }
        Ok(())
    }

    /// Adds one test of a scenario. `common` holds the lines before the scenario's first test.
    fn add_test(&mut self, common: &ScenarioSection, test: &ScenarioTest) -> Result<(), ScenarioError> {
        if common.steps.is_empty() && test.body.steps.is_empty() {
            return Err(ScenarioError::NoStep { location: test.title.location() });
        }

        let mut options = self.options.clone();
        for (setting, line) in common.settings.iter().chain(&test.body.settings) {
            options.apply(setting, line)?;
        }
        let rig = self.rigs.rig(&options)?;

        let steps = rig.binder.bind(common.steps.iter().chain(&test.body.steps))?;
        self.cases.push(TestCase::new(test.title.clone(), rig, TestBody::Steps(steps)));
        Ok(())
    }

    /// Compiles the PLC that the paths in `plc` make up, and adds its suites if it calls `TcUnit.RUN`.
    fn add_tcunit_suites(&mut self, plc: Vec<PathBuf>) -> Result<(), ScenarioError> {
        let file = plc[0].to_string_lossy().into();
        let title = QuotedLine { file, number: 1, text: "the PLC's test suites".to_owned() };
        let rig = self.rigs.rig(&TestOptions { plc, ..self.options.clone() })?;

        if rig.plc.as_ref().is_some_and(|program| program.has_suites) {
            let body = TestBody::TcUnitSuites { timeout: self.options.timeout };
            self.cases.push(TestCase::new(title, rig, body));
        }
        Ok(())
    }
}
