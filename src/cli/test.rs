//! `hlisim test`: selects tests, and prints and saves their results. `crate::scenario` runs them.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::{io, ptr};

use anyhow::bail;
use hlisim_source::{OutputFile, excerpt};
use hlisim_st::lcov;
use serde_json::json;

use super::arguments::{OutputFormat, Shard, TestArguments};
use super::exit_status::ExitStatus;
use super::filter::TextFilter;
use super::output::{Colour, log_loading_messages, out, paint};
use crate::scenario::{
    QuotedLine, TestCase, TestOptions, TestReport, TestVerdict, collect_tests, junit_xml, run_tests,
};

/// The most characters that a result line shows of a test's name.
const TITLE_LENGTH_LIMIT: usize = 400;

/// Runs the selected tests. The status is the worst among them.
pub fn test(arguments: &TestArguments) -> anyhow::Result<ExitStatus> {
    let cases = select_cases(find_cases(arguments)?, arguments)?;
    log_machine_messages(&cases);

    let reports = run_cases(&cases, arguments)?;

    // A TcUnit suite names its tests only as it runs, so only now is it known that none matched.
    // One shard may well be empty.
    if let Some(filter) = &arguments.filter
        && reports.is_empty()
        && arguments.shard.is_none()
    {
        bail!("no test found: none has '{filter}' in its name or file");
    }

    print_summary(&reports, arguments.output.format)?;
    if let Some(path) = &arguments.junit {
        OutputFile::save(path, &junit_xml(&reports)?)?;
    }
    if let Some(path) = &arguments.coverage {
        save_coverage(path, &cases)?;
    }

    let failures = reports.iter().filter_map(TestReport::failure);
    Ok(failures.map(|failure| ExitStatus::of_failure(failure.blame)).max().unwrap_or(ExitStatus::Success))
}

/// Reads all scenarios and PLC suites under the given paths.
fn find_cases(arguments: &TestArguments) -> anyhow::Result<Vec<TestCase>> {
    let paths = if arguments.paths.is_empty() { vec![PathBuf::from(".")] } else { arguments.paths.clone() };
    let options = TestOptions {
        setup: arguments.machine.setup()?,
        plc: arguments.machine.plc.clone(),
        coverage: arguments.coverage.is_some(),
        timeout: arguments.timeout,
    };
    let cases = collect_tests(&paths, &options)?;

    if cases.is_empty() {
        let paths: Vec<_> = paths.iter().map(|path| path.to_string_lossy()).collect();
        bail!(
            "no test found: there is no *.scenario file in {}, and no PLC that calls TcUnit.RUN",
            paths.join(", ")
        );
    }
    if arguments.coverage.is_some() && cases.iter().all(|case| case.rig.plc.is_none()) {
        bail!("--coverage measures a PLC, and no test has one");
    }
    Ok(cases)
}

/// Applies `--filter`, and then `--shard`.
fn select_cases(mut cases: Vec<TestCase>, arguments: &TestArguments) -> anyhow::Result<Vec<TestCase>> {
    if let Some(wanted) = &arguments.filter {
        let filter = TextFilter::new(Some(wanted));
        let count = cases.len();

        // A PLC's suites can only run as a whole. Their reports are filtered afterwards.
        cases.retain(|case| case.is_suites() || matches_title(&filter, &case.title));
        if cases.is_empty() {
            bail!("no test found: none of the {count} has '{wanted}' in its name or file");
        }
    }

    if let Some(Shard { number, count }) = arguments.shard {
        cases = cases.into_iter().skip(number - 1).step_by(count).collect();
    }
    Ok(cases)
}

fn matches_title(filter: &TextFilter, title: &QuotedLine) -> bool {
    filter.matches_any(&[&title.text, &title.file])
}

/// Logs the messages from loading the machines. Neighbouring tests mostly load the same lists, which
/// shows in the same ignored keys, and their messages are logged only once.
fn log_machine_messages(cases: &[TestCase]) {
    let mut machines: Vec<_> = cases.iter().map(|case| &case.rig.machine).collect();
    machines.dedup_by(|a, b| Arc::ptr_eq(a, b) || a.ignored_keys == b.ignored_keys);

    for machine in machines {
        log_loading_messages(machine);
    }
}

/// Runs the cases, and prints each report that passes the filter as soon as it is there.
fn run_cases(cases: &[TestCase], arguments: &TestArguments) -> io::Result<Vec<TestReport>> {
    let filter = TextFilter::new(arguments.filter.as_deref());
    let jobs = match arguments.jobs {
        Some(jobs) => usize::from(jobs),
        None => std::thread::available_parallelism().map_or(1, NonZeroUsize::get),
    };

    let mut reports = Vec::new();
    run_tests(cases, jobs, arguments.trace.as_deref(), |report| {
        if matches_title(&filter, &report.title) || concerns_all_suites(&report, cases) {
            print_report(&report, arguments.output.format)?;
            reports.push(report);
        }
        Ok(())
    })?;
    Ok(reports)
}

/// Whether a report tells what stopped a PLC's suites as a whole. The filter must not hide that,
/// since it may have kept the wanted test from running.
fn concerns_all_suites(report: &TestReport, cases: &[TestCase]) -> bool {
    cases.iter().any(|case| case.is_suites() && case.title.text == report.title.text)
}

fn print_report(report: &TestReport, format: OutputFormat) -> io::Result<()> {
    if format == OutputFormat::Json {
        out!("{}", report.to_json());
        return Ok(());
    }

    let title = format!("{}: {}", report.title.file, excerpt(&report.title.text, TITLE_LENGTH_LIMIT));
    match &report.verdict {
        TestVerdict::Passed => out!("{}  {title} ({} cycles)", paint("ok  ", Colour::Green), report.cycles),
        TestVerdict::Skipped => out!("{}  {title}", paint("skip", Colour::Yellow)),
        TestVerdict::Failed(failure) => {
            let indented_details = failure.to_string().replace('\n', "\n      ");
            out!("{}  {title}\n      {indented_details}", paint("FAIL", Colour::Red));
        }
    }
    Ok(())
}

/// Prints how many tests passed and failed, and how many were skipped if any were.
fn print_summary(reports: &[TestReport], format: OutputFormat) -> io::Result<()> {
    let failed = reports.iter().filter(|report| report.failure().is_some()).count();
    let skipped = reports.iter().filter(|report| matches!(report.verdict, TestVerdict::Skipped)).count();
    let passed = reports.len() - failed - skipped;

    match format {
        OutputFormat::Text if skipped == 0 => out!("\n{passed} passed, {failed} failed"),
        OutputFormat::Text => out!("\n{passed} passed, {failed} failed, {skipped} skipped"),
        OutputFormat::Json => {
            let mut summary = json!({"passed": passed, "failed": failed});
            if skipped > 0 {
                summary["skipped"] = json!(skipped);
            }
            out!("{}", json!({"summary": summary}));
        }
    }
    Ok(())
}

/// Saves which lines of the PLCs ran, as lcov.
fn save_coverage(path: &Path, cases: &[TestCase]) -> anyhow::Result<()> {
    // Tests share a compiled PLC and its counters, so each PLC must be counted only once.
    let mut programs: Vec<_> = cases.iter().filter_map(|case| case.rig.plc.as_deref()).collect();
    programs.sort_by_key(|program| ptr::from_ref(*program));
    programs.dedup_by_key(|program| ptr::from_ref(*program));

    OutputFile::save(path, &lcov(programs))?;
    Ok(())
}
