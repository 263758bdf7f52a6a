//! A trace as a value change dump (VCD, IEEE 1364), which waveform viewers read.
//!
//! The header gives each signal a code, here `s` and its index. After it, each line `#TIME` is followed by
//! the values that have changed at that time.

use std::io::{self, Write};

use super::signals::{Millimetres, SignalType, TraceSignal};

/// Writes the header, which declares the signals. Times count microseconds.
pub fn write_header(out: &mut impl Write, signals: &[TraceSignal]) -> io::Result<()> {
    writeln!(out, "$version hlisim $end")?;
    writeln!(out, "$timescale 1 us $end")?;
    writeln!(out, "$scope module hlisim $end")?;

    for (index, signal) in signals.iter().enumerate() {
        let type_and_width = match signal.ty {
            SignalType::Bool => "wire 1",
            SignalType::Integer => "integer 32",
            SignalType::Position => "real 64",
        };
        writeln!(out, "$var {type_and_width} s{index} {} $end", signal.name)?;
    }

    writeln!(out, "$upscope $end")?;
    writeln!(out, "$enddefinitions $end")
}

/// Writes the line that starts a point in time.
pub fn write_time(out: &mut impl Write, time_us: u64) -> io::Result<()> {
    writeln!(out, "#{time_us}")
}

/// Writes the values that differ from those written last.
pub struct ChangeWriter {
    /// One for each signal. `None` before the first row, so that all of that row is written.
    last_values: Vec<Option<i32>>,
}

impl ChangeWriter {
    /// A writer that has written nothing yet.
    pub fn new(signal_count: usize) -> Self {
        Self { last_values: vec![None; signal_count] }
    }

    /// Writes the time and the changed ones of `values`. If none has changed, it writes nothing.
    pub fn write_changes(
        &mut self,
        out: &mut impl Write,
        signals: &[TraceSignal],
        values: &[i32],
        time_us: u64,
    ) -> io::Result<()> {
        let mut has_written_time = false;
        for (index, &value) in values.iter().enumerate() {
            if self.last_values[index] == Some(value) {
                continue;
            }
            self.last_values[index] = Some(value);

            if !has_written_time {
                write_time(out, time_us)?;
                has_written_time = true;
            }
            match signals[index].ty {
                SignalType::Bool => writeln!(out, "{value}s{index}")?,
                SignalType::Integer => writeln!(out, "b{value:b} s{index}")?,
                SignalType::Position => writeln!(out, "r{} s{index}", Millimetres(value))?,
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::trace::signals::example_signals;

    #[test]
    fn the_header_declares_each_signal_with_its_type_and_code() {
        let mut out = Vec::new();
        write_header(&mut out, &example_signals()).unwrap();

        let lines: Vec<&str> = str::from_utf8(&out).unwrap().lines().collect();
        let declarations =
            ["$var wire 1 s0 flag $end", "$var integer 32 s1 block $end", "$var real 64 s2 pos $end"];
        assert!(lines.contains(&"$timescale 1 us $end"));
        assert_eq!(lines[3..6], declarations);
        assert_eq!(lines.last(), Some(&"$enddefinitions $end"));
    }

    #[test]
    fn after_the_first_row_only_changes_are_written() {
        let signals = example_signals();
        let rows = [(0, [0, 5, 0]), (1000, [0, 5, 0]), (2000, [1, 5, 2500]), (3000, [1, -1, 2500])];

        let mut writer = ChangeWriter::new(signals.len());
        let mut out = Vec::new();
        for (time_us, values) in rows {
            writer.write_changes(&mut out, &signals, &values, time_us).unwrap();
        }

        let minus_one = "1".repeat(32);
        let expected =
            format!("#0\n0s0\nb101 s1\nr0.0000 s2\n#2000\n1s0\nr0.2500 s2\n#3000\nb{minus_one} s1\n");
        assert_eq!(str::from_utf8(&out).unwrap(), expected);
    }
}
