//! Traces for `--trace`: the main signals at the end of every cycle, as CSV or VCD.
//!
//! `docs/scenarios.md` lists the signals. `hlisim test` writes a [`Trace`] directly. `hlisim run` hands it
//! to a [`TraceRecorder`], because its cycle must not wait for a file.

mod background;
mod csv;
mod file;
mod signals;
mod vcd;

pub use background::{TraceRecorder, WhenWriterLags};
pub use file::Trace;
