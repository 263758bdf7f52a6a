//! What `hlisim check --plc` prints about a PLC that has compiled.

use hlisim_st::Program;
use serde_json::json;

use crate::cli::arguments::OutputFormat;
use crate::cli::caveats::CaveatReport;
use crate::cli::output::{log, out};

/// Prints `caveats` and the PLC's size. Problems in code that no task reaches do not keep it from
/// running, so they are only notices.
pub fn print_summary(program: &Program, caveats: &CaveatReport, format: OutputFormat) -> anyhow::Result<()> {
    for problem in &program.unread {
        log!("notice: no task reaches this: {problem}");
    }

    let files = program.file_count;
    let bytes = program.size();
    match format {
        OutputFormat::Text => {
            for caveat in caveats.shown() {
                out!("{caveat}");
            }
            out!("the PLC compiles: {files} file(s), {bytes} bytes of variables{}", caveats.summary_clause());
        }
        OutputFormat::Json => {
            let summary = json!({"files": files, "bytes": bytes, "unread": program.unread.len()});
            out!("{}", caveats.summary_json("plc", summary));
        }
    }
    Ok(())
}
