//! The file of a trace: choosing its format, adding rows, and putting it in place once it is complete.

use std::io;
use std::path::Path;

use hlisim_hli::segment::Interface;
use hlisim_hli::symbols::Symbols;
use hlisim_source::OutputFile;

use super::signals::{TraceRow, TraceSignal, signals_of};
use super::{csv, vcd};

/// The format of a trace, with what its writer has to remember.
enum TraceFormat {
    Csv,
    Vcd(vcd::ChangeWriter),
}

/// A trace that is being written. An earlier file of the same name stays until [`finish`](Self::finish).
pub struct Trace {
    file: OutputFile,
    format: TraceFormat,
    signals: Vec<TraceSignal>,
    cycle_time_us: u64,
    /// The cycle of the last row.
    last_cycle: u64,
    /// The first failure to write. Nothing more is written after it, and `finish` returns it.
    failure: Option<io::Error>,
}

impl Trace {
    /// Starts a trace whose first row is the state now: VCD if the name ends in `.vcd`, and CSV otherwise.
    pub fn create(path: &Path, interface: &Interface, symbols: &Symbols) -> io::Result<Self> {
        let signals = signals_of(interface, symbols);
        let mut file = OutputFile::create(path)?;

        let is_vcd = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("vcd"));
        let format = if is_vcd {
            vcd::write_header(&mut file, &signals)?;
            TraceFormat::Vcd(vcd::ChangeWriter::new(signals.len()))
        } else {
            csv::write_header(&mut file, &signals)?;
            TraceFormat::Csv
        };

        let cycle_time_us = interface.header().cycle_time_us().get().into();
        let mut trace = Self { file, format, signals, cycle_time_us, last_cycle: 0, failure: None };
        trace.record(interface);
        Ok(trace)
    }

    /// Adds a row with the state now. This allocates and writes, so the real-time cycle must not call it.
    pub fn record(&mut self, interface: &Interface) {
        let mut row = TraceRow::with_capacity(self.signals.len());
        row.sample(&self.signals, interface);
        self.add_row(&row);
    }

    /// Completes the file and puts it in place, or returns the first failure to write it.
    pub fn finish(mut self) -> io::Result<()> {
        if let Some(failure) = self.failure {
            return Err(failure);
        }

        // A viewer shows a dump up to its last time, so without this the last values would have no width.
        if let TraceFormat::Vcd(_) = self.format {
            vcd::write_time(&mut self.file, (self.last_cycle + 1) * self.cycle_time_us)?;
        }
        self.file.commit()
    }

    /// The signals that each row has a value for.
    pub(super) fn signals(&self) -> &[TraceSignal] {
        &self.signals
    }

    /// Whether writing has failed, so that further rows are of no use.
    pub(super) fn has_failed(&self) -> bool {
        self.failure.is_some()
    }

    /// Adds a row that was sampled earlier.
    pub(super) fn add_row(&mut self, row: &TraceRow) {
        if self.has_failed() {
            return;
        }

        let time_us = row.cycle * self.cycle_time_us;
        let result = match &mut self.format {
            TraceFormat::Csv => csv::write_row(&mut self.file, &self.signals, row, time_us),
            TraceFormat::Vcd(writer) => {
                writer.write_changes(&mut self.file, &self.signals, &row.values, time_us)
            }
        };
        self.last_cycle = row.cycle;
        self.failure = result.err();
    }
}
