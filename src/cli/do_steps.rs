//! `hlisim do`: runs the steps of a scenario against a running instance.

use std::path::Path;
use std::sync::Arc;

use anyhow::bail;
use hlisim_hli::Client;
use serde_json::json;

use super::arguments::{DoArguments, OutputFormat};
use super::caveats::CaveatReport;
use super::exit_status::ExitStatus;
use super::output::{log, out};
use crate::scenario::{RunningInstance, Scenario, StepBinder, StepRunner, TestFailure, TestSetting};

/// Runs the steps of `--file`, or else those of the command line, until one fails.
pub fn do_steps(name: &str, arguments: &DoArguments) -> anyhow::Result<ExitStatus> {
    let scenario = match &arguments.file {
        Some(path) => Scenario::read(path)?,
        // Messages then call the third argument `step:3`.
        None => Scenario::parse(&arguments.steps.join("\n"), Path::new("step"))?,
    };
    ensure_no_fresh_machine(&scenario)?;

    let mut caveats = CaveatReport::new(&arguments.caveats);
    for (setting, _) in &scenario.common.settings {
        if let TestSetting::Accept { text } = setting {
            caveats.accept(text);
        }
    }

    let client = Client::attach(name)?;
    let binder = StepBinder::new(Arc::new(client.connection().symbols()?), &client.connection().interface);
    let steps = binder.bind(&scenario.common.steps)?;

    let mut runner = StepRunner::new(RunningInstance::new(&client)?, &steps)?;
    let failure = runner.run().err();

    let skipped_cycles = runner.target().skipped();
    if skipped_cycles > 0 {
        log!("notice: the engine ran too far ahead, and {skipped_cycles} cycles went unchecked");
    }

    caveats.add_all(&binder.caveats(&steps));
    caveats.add_all(runner.remarks().caveats());
    if failure.is_none() {
        caveats.add_all(&runner.early_end_caveat("the last step"));
    }

    print_result(failure.as_deref(), &caveats, arguments.output.format)?;
    Ok(failure.map_or(caveats.status(), |failure| ExitStatus::of_failure(failure.blame)))
}

/// Refuses `test` lines and all settings but `accept`, because they ask for a fresh machine.
fn ensure_no_fresh_machine(scenario: &Scenario) -> anyhow::Result<()> {
    let mut settings = scenario.common.settings.iter();
    let first_setting = settings.find(|(setting, _)| !matches!(setting, TestSetting::Accept { .. }));
    let first_test = scenario.tests.first().map(|test| &test.title);

    if let Some(line) = first_setting.map(|(_, line)| line).or(first_test) {
        bail!(
            "{}: a running instance has its machine already; settings and tests belong to `hlisim test`",
            line.location()
        );
    }
    Ok(())
}

/// In text, steps that pass without a caveat print nothing.
fn print_result(
    failure: Option<&TestFailure>,
    caveats: &CaveatReport,
    format: OutputFormat,
) -> anyhow::Result<()> {
    match format {
        OutputFormat::Text => {
            for caveat in caveats.shown() {
                out!("{caveat}");
            }
            if let Some(failure) = failure {
                log!("error: {failure}");
            }
        }
        OutputFormat::Json => {
            let mut result = match failure {
                Some(failure) => json!({"status": "failed", "failure": failure.to_json()}),
                None => json!({"status": "passed"}),
            };
            caveats.list_in(&mut result);
            out!("{result}");
        }
    }
    Ok(())
}
