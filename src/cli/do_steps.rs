//! `hlisim do`: runs the steps of a scenario against a running instance.

use std::path::Path;

use anyhow::bail;
use hlisim_hli::Client;
use serde_json::json;

use super::arguments::OutputFormat;
use super::exit_status::ExitStatus;
use super::output::{log, out};
use crate::scenario::{Names, Remote, Runner, Script};

/// Runs the steps in `file`, or else those of the command line, until one fails.
pub fn do_steps(
    name: &str,
    steps: &[String],
    file: Option<&Path>,
    format: OutputFormat,
) -> anyhow::Result<ExitStatus> {
    let script = match file {
        Some(path) => Script::read(path)?,
        // Messages then call the third argument `step:3`.
        None => Script::parse(&steps.join("\n"), Path::new("step"))?,
    };
    ensure_only_steps(&script)?;

    let client = Client::attach(name)?;
    let symbols = client.symbols()?;
    let axes = Names::axes_of(&client.interface);
    let steps = Names { symbols: &symbols, axes: &axes }.bind(&script.common.steps)?;

    let mut runner = Runner::new(Remote::new(&client)?, &steps)?;
    let result = runner.run(|_, _| ());

    let skipped_cycles = runner.target.skipped();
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
            Ok(ExitStatus::of_failure(failure.invalid))
        }
    }
}

/// Refuses settings and `test` lines, which both ask for a fresh machine.
fn ensure_only_steps(script: &Script) -> anyhow::Result<()> {
    let first_setting = script.common.settings.first().map(|(_, line)| line);
    let first_test = script.tests.first().and_then(|test| test.title.as_ref());

    if let Some(line) = first_setting.or(first_test) {
        bail!(
            "{}:{}: a running instance has its machine already; settings and tests belong to `hlisim test`",
            line.file,
            line.number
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
