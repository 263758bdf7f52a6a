//! `hlisim demo --web`: writes the example to a temporary folder, and runs it with the panel.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::Context;
use clap::Parser;

use super::example::{NC_PROGRAMS, PLC_SOURCES, WARN_AT_BOUNDARY};
use crate::cli::arguments::{Arguments, CliCommand, RunArguments};
use crate::cli::exit_status::ExitStatus;
use crate::cli::output::log;
use crate::cli::run::run;

/// Software limits of ±60 mm, in 0.1 µm. They lie close enough to the areas to show in the views.
const NEGATIVE_LIMIT: &str = "P-AXIS-00177=-600000";
const POSITIVE_LIMIT: &str = "P-AXIS-00178=600000";

/// The PLC's inputs and outputs that the timeline shows from the start.
const PINS: [&str; 3] = ["GVL_IO.bKeySwitch", "GVL_IO.bAcknowledge", "GVL_IO.bAlarmLamp"];

/// Serves the panel on `address` until a signal comes.
///
/// The example's files stay on disk afterwards, so that a scenario copied from the panel still finds them.
pub fn serve(name: &str, address: &str) -> anyhow::Result<ExitStatus> {
    let folder = write_example()?;
    let arguments = run_arguments(&folder, address)?;
    log!("The example is in {}. Open the panel at the address below; Ctrl-C ends it.", folder.display());

    let result = run(name, &arguments);
    if result.is_err() {
        _ = fs::remove_dir_all(&folder);
    }
    result
}

/// Writes the example to a new temporary folder, and returns that.
fn write_example() -> anyhow::Result<PathBuf> {
    let timestamp = std::time::UNIX_EPOCH.elapsed().unwrap_or_default().as_micros();
    let folder = std::env::temp_dir().join(format!("hlisim-demo-{timestamp}"));
    fs::create_dir(&folder).with_context(|| format!("cannot create {}", folder.display()))?;

    for (relative_path, text) in PLC_SOURCES.into_iter().chain(NC_PROGRAMS) {
        let path = folder.join(relative_path);
        fs::create_dir_all(path.parent().unwrap_or(&folder))?;
        fs::write(path, text)?;
    }
    Ok(folder)
}

/// The `hlisim run` that a user would type for the example in `folder`. Parsing it gives all other
/// options their defaults.
fn run_arguments(folder: &Path, address: &str) -> anyhow::Result<RunArguments> {
    let program = folder.join("areas.nc").to_string_lossy().into_owned();
    let plc = folder.join("plc").to_string_lossy().into_owned();

    let mut command_line = vec!["hlisim", "run", &program, "--plc", &plc, "--web", address];
    for param in [WARN_AT_BOUNDARY, NEGATIVE_LIMIT, POSITIVE_LIMIT] {
        command_line.extend(["--param", param]);
    }
    for pin in PINS {
        command_line.extend(["--pin", pin]);
    }

    match Arguments::try_parse_from(command_line)?.command {
        CliCommand::Run(arguments) => Ok(arguments),
        _ => unreachable!("the command line names the subcommand `run`"),
    }
}
