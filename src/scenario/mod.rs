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

mod bind;
mod error;
mod expression;
mod line;
mod messages;
mod parse;
mod report;
mod run;
mod step;
mod suite;
mod target;
mod tcunit;
mod time;

pub use bind::StepBinder as Names;
pub use line::QuotedLine as Line;
pub use parse::Scenario as Script;
pub use report::{TestReport as Report, junit_xml as junit};
pub use run::StepRunner as Runner;
pub use suite::{TestCase as Case, TestOptions as Options, collect_tests as collect, run_tests as run_all};
pub use target::RunningInstance as Remote;

/// [`expression::constant_value`], with its error as text.
pub fn constant_value(
    text: &str,
    symbols: &hlisim_hli::symbols::Symbols,
) -> Result<hlisim_hli::symbols::Value, String> {
    expression::constant_value(text, symbols).map_err(|error| error.to_string())
}

/// [`time::parse_duration`], with its error as text.
pub fn duration(text: &str) -> Result<std::time::Duration, String> {
    time::parse_duration(text).map_err(|error| error.to_string())
}
