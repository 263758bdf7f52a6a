//! `hlisim test`: finding tests, and running each on a fresh machine, several at a time.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, mpsc};
use std::time::{Duration, Instant};

use super::bind::Bound;
use super::parse::{Part, Script, Setting, Step};
use super::target::Local;
use super::{Line, Names, Report, Runner, ScenarioError};
use crate::trace::Trace;
use hlisim_cnc::engine::Engine;
use hlisim_hli::segment::Interface;
use hlisim_hli::symbols::Symbols;
use hlisim_nc::config::{Machine, Setup};
use hlisim_st::{Controller, Program, is_plc_file};

/// What the command line gives every test. A scenario's own settings come after it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Options {
    pub setup: Setup,
    pub plc: Vec<PathBuf>,
    pub coverage: bool,
    /// How much machine time the ST suites of one PLC get.
    pub timeout: Duration,
}

/// A loaded machine and PLC, shared by the tests that ask for the same.
pub struct Rig {
    pub machine: Arc<Machine>,
    pub plc: Option<Arc<Program>>,
    symbols: Arc<Symbols>,
    axes: Vec<Vec<(String, usize)>>,
}

/// A test, or all the ST suites of a PLC, ready to run.
pub struct Case {
    pub title: Line,
    pub rig: Arc<Rig>,
    work: Work,
}

enum Work {
    Steps(Vec<Step<Bound>>),
    Suites(Duration),
}

/// Loads each machine and compiles each PLC once.
#[derive(Default)]
struct Rigs {
    rigs: HashMap<Options, Arc<Rig>>,
    programs: HashMap<Vec<PathBuf>, Arc<Program>>,
}

fn refusal(error: impl ToString) -> ScenarioError {
    ScenarioError(error.to_string())
}

/// Reads and checks all tests under `paths` before any runs.
pub fn collect(paths: &[PathBuf], options: &Options) -> Result<Vec<Case>, ScenarioError> {
    let (mut rigs, mut cases) = (Rigs::default(), Vec::new());
    let (sources, paths): (Vec<_>, Vec<_>) = paths.iter().cloned().partition(|path| is_plc_file(path));
    let mut with_suites = vec![[&options.plc[..], &sources].concat()];
    for path in paths {
        let files = if path.is_dir() {
            hlisim_source::files_below(&path, &["scenario", "plcproj"]).map_err(refusal)?
        } else {
            vec![path]
        };
        for file in files {
            let file = file.strip_prefix(".").unwrap_or(&file);
            if is_plc_file(file) {
                let uses_tcunit = with_suites[0].is_empty()
                    && hlisim_source::read(file, hlisim_source::FILE_LIMIT)
                        .map_err(refusal)?
                        .text
                        .contains("Include=\"TcUnit");
                with_suites.extend(uses_tcunit.then(|| vec![file.to_owned()]));
                continue;
            }
            let script = Script::read(file)?;
            if script.tests.is_empty() {
                return Err(refusal(format!(
                    "{}: the file has no test; start one with a line 'test NAME'",
                    file.display()
                )));
            }
            for test in &script.tests {
                cases.push(case(&script.common, test, options, &mut rigs)?);
            }
        }
    }
    for plc in with_suites.into_iter().filter(|plc| !plc.is_empty()) {
        let title = Line {
            file: plc[0].to_string_lossy().into(),
            number: 1,
            text: "the PLC's test suites".to_owned(),
        };
        let rig = rigs.get(&Options { plc, ..options.clone() })?;
        let has_suites = rig.plc.as_ref().is_some_and(|program| program.has_suites);
        cases.extend(has_suites.then_some(Case { title, rig, work: Work::Suites(options.timeout) }));
    }
    Ok(cases)
}

fn case(common: &Part, test: &Part, options: &Options, rigs: &mut Rigs) -> Result<Case, ScenarioError> {
    let (title, mut options) = (test.title.clone().expect("a test has a title"), options.clone());
    if common.steps.is_empty() && test.steps.is_empty() {
        return Err(title.fault("the test has no step"));
    }
    for (setting, line) in common.settings.iter().chain(&test.settings) {
        let setup = &mut options.setup;
        match setting {
            Setting::Machine(path) => setup.machine = Some(path.clone()),
            Setting::Param(text) => {
                setup.params.push((text.clone(), format!("{}:{}", line.file, line.number)))
            }
            Setting::Assume(text) => setup.assumptions.set(text).map_err(|cause| line.fault(cause))?,
            Setting::Cycle(time) => setup.cycle = Some(*time),
            Setting::Plc(path) => options.plc.push(path.clone()),
        }
    }
    let rig = rigs.get(&options)?;
    let steps =
        Names { symbols: &rig.symbols, axes: &rig.axes }.bind(common.steps.iter().chain(&test.steps))?;
    Ok(Case { title, rig, work: Work::Steps(steps) })
}

impl Rigs {
    fn get(&mut self, options: &Options) -> Result<Arc<Rig>, ScenarioError> {
        if let Some(rig) = self.rigs.get(options) {
            return Ok(rig.clone());
        }
        let machine = Arc::new(Machine::set_up(&options.setup).map_err(refusal)?);
        let key: Vec<PathBuf> =
            options.plc.iter().map(|path| path.canonicalize().unwrap_or_else(|_| path.clone())).collect();
        if !key.is_empty() && !self.programs.contains_key(&key) {
            self.programs.insert(
                key.clone(),
                Arc::new(Program::load(&options.plc, options.coverage).map_err(refusal)?),
            );
        }
        let plc = self.programs.get(&key).cloned();
        let engine = Engine::private(
            machine.clone(),
            plc.as_ref().map(|program| Controller::new(program).uncounted() as _),
        );
        let rig =
            Rig { machine, plc, symbols: engine.symbols.clone(), axes: Names::axes_of(&engine.interface) };
        Ok(self.rigs.entry(options.clone()).or_insert(Arc::new(rig)).clone())
    }
}

impl Case {
    /// Whether the names of its tests are known only once it has run.
    pub fn is_suites(&self) -> bool {
        matches!(self.work, Work::Suites(_))
    }

    fn run(&self, trace: Option<&Path>) -> std::io::Result<Vec<Report>> {
        let (start, plc) = (Instant::now(), self.rig.plc.as_ref().map(Controller::new));
        let suites = plc.as_ref().map(|plc| plc.suites.clone()).unwrap_or_default();
        let engine = Engine::private(self.rig.machine.clone(), plc.map(|plc| plc as _));
        let mut trace =
            trace.map(|path| Trace::create(path, &engine.interface, &engine.symbols)).transpose()?;
        let observer = |interface: &Interface| trace.iter_mut().for_each(|trace| trace.record(interface));
        let target = Local { engine, observer };
        let mut reports = match (&self.work, &self.rig.plc) {
            (Work::Suites(timeout), Some(program)) => {
                super::units::run(target, program, &suites, &self.title, *timeout)
            }
            (Work::Suites(_), None) => unreachable!("suites belong to a PLC"),
            (Work::Steps(steps), _) => {
                let mut runner = Runner::new(target, steps).map_err(std::io::Error::other)?;
                let failure = runner.run(|_, _| ()).err();
                vec![Report {
                    title: self.title.clone(),
                    cycles: runner.target.engine.cycle(),
                    seconds: 0.0,
                    skipped: false,
                    failure,
                }]
            }
        };
        trace.map_or(Ok(()), Trace::finish)?;
        let share = start.elapsed().as_secs_f64() / reports.len() as f64;
        reports.iter_mut().for_each(|report| report.seconds = share);
        Ok(reports)
    }
}

/// The trace of test number `index` among `count`: `run.csv`, or `run.1.csv` and so on.
fn trace_path(path: &Path, index: usize, count: usize) -> PathBuf {
    let extension = path.extension().map_or("csv".into(), |extension| extension.to_string_lossy());
    if count == 1 { path.to_owned() } else { path.with_extension(format!("{}.{extension}", index + 1)) }
}

/// Runs the tests on `jobs` threads. `each` hears of the results in the tests' order.
pub fn run_all(
    cases: &[Case],
    jobs: usize,
    trace: Option<&Path>,
    mut each: impl FnMut(Report) -> std::io::Result<()>,
) -> std::io::Result<()> {
    if let Some(path) =
        trace.filter(|path| cases.len() > 1 && path.metadata().is_ok_and(|found| !found.is_file()))
    {
        return Err(std::io::Error::other(format!(
            "{} can take the trace of one test only; choose it with --filter",
            path.display()
        )));
    }
    let (next, (sender, results)) = (AtomicUsize::new(0), mpsc::channel());
    std::thread::scope(|scope| {
        for sender in vec![sender; jobs.clamp(1, cases.len().max(1))] {
            let next = &next;
            std::thread::Builder::new().stack_size(hlisim_cnc::STACK_SIZE).spawn_scoped(
                scope,
                move || {
                    let mut indices = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed))
                        .take_while(|&index| index < cases.len());
                    indices.try_for_each(|index| {
                        sender
                            .send((
                                index,
                                cases[index]
                                    .run(trace.map(|path| trace_path(path, index, cases.len())).as_deref()),
                            ))
                            .ok()
                    })
                },
            )?;
        }
        let (mut waiting, mut due) = (HashMap::new(), 0);
        for (index, result) in results {
            waiting.insert(index, result);
            while let Some(result) = waiting.remove(&due) {
                result?.into_iter().try_for_each(&mut each)?;
                due += 1;
            }
        }
        Ok(())
    })
}
