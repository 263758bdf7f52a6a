//! The bookkeeping behind the TcUnit API. Unlike the rest of the runtime, it allocates.

use super::code::Native;
use super::{Outcome, Run};
use crate::syntax::Position;

/// How many tests a suite may declare, and how many failures of one test are kept.
const TEST_LIMIT: usize = 10_000;
const FAILURE_LIMIT: usize = 20;

/// How many statements a test may run in a cycle. Tests often simulate many cycles in a loop.
pub const TEST_WORK_LIMIT: i64 = 500_000_000;

pub struct Failure {
    pub position: Position,
    pub cycle: u64,
    pub text: String,
}

pub struct Test {
    pub name: String,
    pub position: Position,
    pub failures: Vec<Failure>,
    pub finished_at: Option<u64>,
    pub is_disabled: bool,
    is_ordered: bool,
    /// The call of its suite in which it was last declared.
    declared_in: u64,
}

pub struct Suite {
    pub name: String,
    pub tests: Vec<Test>,
    pub calls: u64,
    address: u64,
}

impl Suite {
    fn is_done(&self) -> bool {
        self.calls > 0 && self.tests.iter().all(|test| test.finished_at.is_some())
    }
}

#[derive(Default)]
pub struct Suites {
    pub all: Vec<Suite>,
    /// The suite that runs, and the test that it declared last.
    pub current: (usize, Option<usize>),
    /// The last cycle in which a suite was entered.
    cycle: u64,
}

impl Suites {
    pub fn are_done(&self) -> bool {
        self.all.iter().all(Suite::is_done)
    }

    /// The test of that name in the running suite; the current one, if the name is empty.
    fn test(&mut self, name: &str) -> Option<&mut Test> {
        let tests = &mut self.all.get_mut(self.current.0)?.tests;
        if name.is_empty() {
            tests.get_mut(self.current.1?)
        } else {
            tests.iter_mut().find(|test| test.name == name)
        }
    }

    /// Returns whether it is the test's turn.
    fn declare(&mut self, name: &str, is_ordered: bool, at: Failure) -> bool {
        let Some(suite) = self.all.get_mut(self.current.0) else { return false };
        let index = suite
            .tests
            .iter()
            .position(|test| test.name == name)
            .unwrap_or(suite.tests.len().min(TEST_LIMIT));
        if index == suite.tests.len() {
            let is_disabled = name.to_lowercase().starts_with("disabled_");
            let finished_at = is_disabled.then_some(at.cycle);
            suite.tests.push(Test {
                name: name.to_owned(),
                position: at.position,
                failures: Vec::new(),
                finished_at,
                is_disabled,
                is_ordered,
                declared_in: 0,
            });
        }
        let waits = suite.tests[..index].iter().any(|test| test.is_ordered && test.finished_at.is_none());
        let test = &mut suite.tests[index];
        if std::mem::replace(&mut test.declared_in, suite.calls) == suite.calls && test.failures.is_empty() {
            let text = if test.name == name {
                "the suite has two tests of this name"
            } else {
                "the suite passes the limit of 10000 tests"
            };
            test.failures.push(Failure { text: text.to_owned(), ..at });
        }
        self.current.1 = Some(index);
        !waits && test.finished_at.is_none()
    }

    /// An assertion of a finished test no longer counts. One outside any test fails the suite.
    fn fail(&mut self, failure: Failure) {
        if self.current.1.is_none() {
            self.declare("(outside any test)", false, Failure { text: String::new(), ..failure });
            self.test("").into_iter().for_each(|test| test.finished_at = None);
        }
        let Some(test) = self.test("").filter(|test| test.finished_at.is_none()) else { return };
        let is_new = test
            .failures
            .iter()
            .all(|known| (known.position, &known.text) != (failure.position, &failure.text));
        test.finished_at = test.name.starts_with("(outside").then_some(failure.cycle);
        test.failures.extend((is_new && test.failures.len() < FAILURE_LIMIT).then_some(failure));
    }
}

impl<'a> Run<'a, '_> {
    fn suites(&mut self) -> std::sync::MutexGuard<'a, Suites> {
        self.work_left -= 20;
        self.suites.lock().unwrap_or_else(std::sync::PoisonError::into_inner)
    }

    fn here(&self, text: String) -> Failure {
        Failure { position: self.site, cycle: self.context.cycle, text }
    }
}

pub fn by_name(name: &str) -> Option<Native> {
    Some(match name {
        "__ADD_SUITE" => add_suite,
        "__SUITE_COUNT" => |run, _| Ok(run.suites().all.len() as u64),
        "__ENTER_SUITE" => enter_suite,
        "__DECLARE_TEST" => |run, [name, is_ordered, ..]| {
            let (name, at) = (run.text(name, 1)?, run.here(String::new()));
            Ok(run.suites().declare(name.trim(), is_ordered != 0, at).into())
        },
        "__FINISH_TEST" => |run, [name, finish, ..]| {
            let (name, cycle) = (run.text(name, 1)?, run.context.cycle);
            let mut suites = run.suites();
            let Some(test) = suites.test(name.trim()) else {
                suites.fail(run.here(format!("the suite has declared no test '{name}'")));
                return Ok(0);
            };
            if finish != 0 && test.finished_at.is_none() {
                // All tests may run in one cycle, so the count starts again.
                (test.finished_at, run.work_left) = (Some(cycle), TEST_WORK_LIMIT);
            }
            Ok(test.finished_at.is_some().into())
        },
        "__FAIL_TEST" => |run, [message, expected, actual, place, ..]| {
            let [message, expected, actual, place] =
                [run.text(message, 1)?, run.text(expected, 1)?, run.text(actual, 1)?, run.text(place, 1)?];
            let failure = run.here(format!(
                "{message}{}expected {expected}, got {actual}{place}",
                if message.is_empty() { "" } else { ": " }
            ));
            run.suites().fail(failure);
            Ok(0)
        },
        _ => return None,
    })
}

fn add_suite(run: &mut Run<'_, '_>, [address, ..]: [u64; 6]) -> Outcome<u64> {
    let name = run.program.classes[run.class(address)?].clone();
    let mut suites = run.suites();
    // Only instances that outlive the call that makes them can be run.
    if address < super::PRIVATE_ADDRESS && suites.all.iter().all(|suite| suite.address != address) {
        suites.all.push(Suite { name, tests: Vec::new(), calls: 0, address });
    }
    Ok(0)
}

/// The suite's address, or 0 if it is done.
fn enter_suite(run: &mut Run<'_, '_>, [index, ..]: [u64; 6]) -> Outcome<u64> {
    let mut suites = run.suites();
    suites.current = (index as usize, None);
    if std::mem::replace(&mut suites.cycle, run.context.cycle) != run.context.cycle {
        run.work_left = TEST_WORK_LIMIT;
    }
    let Some(suite) = suites.all.get_mut(index as usize).filter(|suite| !suite.is_done()) else {
        return Ok(0);
    };
    suite.calls += 1;
    Ok(suite.address)
}
