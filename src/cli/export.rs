//! `hlisim export` and `hlisim completions`, which print generated files for other tools.

use clap::CommandFactory;
use clap_complete::Shell;
use hlisim_hli::export;

use super::arguments::{Arguments, ExportFormat};
use super::exit_status::ExitStatus;
use super::output::out;

/// Prints the interface's types in another language.
pub fn export(format: ExportFormat) -> anyhow::Result<ExitStatus> {
    let text = match format {
        ExportFormat::St => export::st(),
        ExportFormat::C => export::c(),
        ExportFormat::Python => export::python(),
        ExportFormat::Json => export::json(),
    };
    print_file(&text)
}

/// Prints the script with which a shell completes hlisim's arguments.
pub fn completions(shell: Shell) -> anyhow::Result<ExitStatus> {
    // clap_complete panics if a write fails, so it does not get standard output itself.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "hlisim", &mut script);

    print_file(&String::from_utf8_lossy(&script))
}

/// Prints `text` with exactly one line break at its end.
fn print_file(text: &str) -> anyhow::Result<ExitStatus> {
    out!("{}", text.trim_end_matches('\n'));
    Ok(ExitStatus::Success)
}
