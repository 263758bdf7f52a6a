//! Scenarios, the test language of `hlisim test` and `hlisim do`. `docs/scenarios.md` describes it.
//!
//! A scenario passes through three stages:
//!
//! 1. [`parse`] turns its text into settings, tests and steps. It needs no machine.
//! 2. [`bind`] resolves the names in the steps for one machine, so that a misspelt name is found
//!    before anything runs.
//! 3. [`run`] carries the steps out, and checks every cycle that passes meanwhile.
//!
//! [`suite`] does all three for the files of `hlisim test`, and [`report`] shows the results.
//!
//! # Adding a step
//!
//! 1. Give it a variant of `StepAction` in `step.rs`.
//! 2. Give it a row in `STEP_PARSERS` and a function in `parse/steps.rs`.
//! 3. Add the arms that the compiler then asks for: `StepAction::waits`, `StepAction::expression`,
//!    `bind_action` in `bind.rs`, and `StepRunner::run_step` in `run/runner.rs`.
//!
//! What has to happen after every cycle, as for `always`, belongs in `run/supervisor.rs`.

mod axes;
mod bind;
mod error;
mod expression;
mod line;
mod member_caveats;
mod messages;
mod parse;
mod report;
mod run;
mod step;
mod suite;
mod target;
mod tcunit;
mod time;

pub use axes::axes_of_channels;
pub use bind::StepBinder;
pub use expression::constant_value;
pub use line::QuotedLine;
pub use parse::{Scenario, TestSetting};
pub use report::{Blame, TestFailure, TestReport, TestVerdict, junit_xml};
pub use run::StepRunner;
pub use suite::{TestCase, TestOptions, collect_tests, run_tests};
pub use target::RunningInstance;
pub use time::parse_duration;
