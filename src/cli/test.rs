//! `hlisim test`.

use std::path::PathBuf;
use std::sync::Arc;

use anyhow::bail;
use serde_json::json;

use super::arguments::Test;
use super::{Colour, Outcome, Status, log_loading, paint};
use crate::scenario::{Case, Line, Options, Report, collect, junit, run_all};
use hlisim_source::{OutputFile, excerpt};
use hlisim_st::lcov;

pub fn test(arguments: &Test) -> Outcome {
    let cases = select(arguments)?;
    let mut machines: Vec<_> = cases.iter().map(|case| &case.rig.machine).collect();
    machines.dedup_by(|a, b| Arc::ptr_eq(a, b) || a.ignored == b.ignored);
    machines.into_iter().for_each(|machine| log_loading(machine));
    let jobs = arguments
        .jobs
        .map_or_else(|| std::thread::available_parallelism().map_or(1, Into::into), usize::from);
    let (as_json, mut reports) = (arguments.output.is_json(), Vec::new());
    run_all(&cases, jobs, arguments.trace.as_deref(), |report| {
        // What stops a PLC's suites is reported whatever the filter says.
        let is_wanted = matches(arguments, &report.title)
            || cases.iter().any(|case| case.is_suites() && case.title.text == report.title.text);
        if is_wanted { print(&report, as_json).map(|()| reports.push(report)) } else { Ok(()) }
    })?;
    if let Some(filter) =
        arguments.filter.as_ref().filter(|_| reports.is_empty() && arguments.shard.is_none())
    {
        bail!("no test found: none has '{filter}' in its name or file");
    }
    let failures = reports.iter().filter_map(|report| report.failure.as_ref());
    let (failed, skipped) =
        (failures.clone().count(), reports.iter().filter(|report| report.skipped).count());
    let passed = reports.len() - failed - skipped;
    match skipped {
        0 if as_json => out!("{}", json!({"summary": {"passed": passed, "failed": failed}})),
        _ if as_json => {
            out!("{}", json!({"summary": {"passed": passed, "failed": failed, "skipped": skipped}}))
        }
        0 => out!("\n{passed} passed, {failed} failed"),
        _ => out!("\n{passed} passed, {failed} failed, {skipped} skipped"),
    }
    if let Some(path) = &arguments.junit {
        OutputFile::save(path, &junit(&reports)?)?;
    }
    if let Some(path) = &arguments.coverage {
        let mut programs: Vec<_> = cases.iter().filter_map(|case| case.rig.plc.as_deref()).collect();
        programs.sort_by_key(|program| std::ptr::from_ref(*program));
        programs.dedup_by_key(|program| std::ptr::from_ref(*program));
        OutputFile::save(path, &lcov(programs))?;
    }
    Ok(failures
        .map(|failure| if failure.invalid { Status::Invalid } else { Status::Failed })
        .max()
        .unwrap_or(Status::Success))
}

fn matches(arguments: &Test, title: &Line) -> bool {
    let wanted = arguments.filter.as_deref().unwrap_or_default().to_lowercase();
    [&title.text, &*title.file].iter().any(|text| text.to_lowercase().contains(&wanted))
}

fn select(arguments: &Test) -> anyhow::Result<Vec<Case>> {
    let paths = if arguments.paths.is_empty() { vec![PathBuf::from(".")] } else { arguments.paths.clone() };
    let (setup, plc, coverage) =
        (arguments.machine.setup()?, arguments.machine.plc.clone(), arguments.coverage.is_some());
    let mut cases = collect(&paths, &Options { setup, plc, coverage, timeout: arguments.timeout })?;
    if cases.is_empty() {
        let paths: Vec<_> = paths.iter().map(|path| path.to_string_lossy()).collect();
        bail!(
            "no test found: there is no *.scenario file in {}, and no PLC that calls TcUnit.RUN",
            paths.join(", ")
        );
    }
    if coverage && cases.iter().all(|case| case.rig.plc.is_none()) {
        bail!("--coverage measures a PLC, and no test has one");
    }
    if let Some(filter) = &arguments.filter {
        let count = cases.len();
        cases.retain(|case| case.is_suites() || matches(arguments, &case.title));
        if cases.is_empty() {
            bail!("no test found: none of the {count} has '{filter}' in its name or file");
        }
    }
    let (part, parts) = arguments.shard.unwrap_or((1, 1));
    Ok(cases.into_iter().skip(part - 1).step_by(parts).collect())
}

fn print(report: &Report, as_json: bool) -> std::io::Result<()> {
    let title = format!("{}: {}", report.title.file, excerpt(&report.title.text, 400));
    match &report.failure {
        _ if as_json => out!("{}", report.to_json()),
        None if report.skipped => out!("{}  {title}", paint("skip", Colour::Yellow)),
        None => out!("{}  {title} ({} cycles)", paint("ok  ", Colour::Green), report.cycles),
        Some(failure) => out!(
            "{}  {title}\n      {}",
            paint("FAIL", Colour::Red),
            failure.to_string().replace('\n', "\n      ")
        ),
    }
    Ok(())
}
