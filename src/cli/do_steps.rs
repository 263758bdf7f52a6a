//! `hlisim do`: runs the steps of a scenario against a running instance.

use std::path::Path;
use std::sync::Arc;

use anyhow::bail;
use hlisim_hli::Client;
use serde_json::json;

use super::arguments::OutputFormat;
use super::exit_status::ExitStatus;
use super::output::{log, out};
use crate::scenario::{RunningInstance, Scenario, StepBinder, StepRunner};

/// Runs the steps in `file`, or else those of the command line, until one fails.
pub fn do_steps(
    name: &str,
    steps: &[String],
    file: Option<&Path>,
    format: OutputFormat,
) -> anyhow::Result<ExitStatus> {
    let scenario = match file {
        Some(path) => Scenario::read(path)?,
        // Messages then call the third argument `step:3`.
        None => Scenario::parse(&steps.join("\n"), Path::new("step"))?,
    };
    ensure_only_steps(&scenario)?;

    let client = Client::attach(name)?;
    let binder = StepBinder::new(Arc::new(client.connection().symbols()?), &client.connection().interface);
    let steps = binder.bind(&scenario.common.steps)?;

    let mut runner = StepRunner::new(RunningInstance::new(&client)?, &steps)?;
    let result = runner.run();

    let skipped_cycles = runner.target().skipped();
    if skipped_cycles > 0 {
        log!("notice: the engine ran too far ahead, and {skipped_cycles} cycles went unchecked");
    }
    match result {
        Ok(()) => report_success(format),
        Err(failure) => {
            match format {
                OutputFormat::Text => log!("error: {failure}"),
                OutputFormat::Json => out!("{}", json!({"status": "failed", "failure": failure.to_json()})),
            }
            Ok(ExitStatus::of_failure(failure.blame))
        }
    }
}

/// Refuses settings and `test` lines, which both ask for a fresh machine.
fn ensure_only_steps(scenario: &Scenario) -> anyhow::Result<()> {
    let first_setting = scenario.common.settings.first().map(|(_, line)| line);
    let first_test = scenario.tests.first().map(|test| &test.title);

    if let Some(line) = first_setting.or(first_test) {
        bail!(
            "{}: a running instance has its machine already; settings and tests belong to `hlisim test`",
            line.location()
        );
    }
    Ok(())
}

fn report_success(format: OutputFormat) -> anyhow::Result<ExitStatus> {
    if format == OutputFormat::Json {
        out!("{}", json!({"status": "passed"}));
    }
    Ok(ExitStatus::Success)
}
