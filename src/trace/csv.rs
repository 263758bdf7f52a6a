//! A trace as comma-separated values: a line of names, and then a line for every cycle.

use std::io::{self, Write};

use super::signals::{Millimetres, SignalType, TraceRow, TraceSignal};

const MICROSECONDS_PER_SECOND: u64 = 1_000_000;

/// Writes the line of names.
pub fn write_header(out: &mut impl Write, signals: &[TraceSignal]) -> io::Result<()> {
    let names: Vec<&str> = signals.iter().map(|signal| signal.name.as_str()).collect();
    writeln!(out, "cycle,time,{}", names.join(","))
}

/// Writes the cycle's number, its time in seconds, and the value of each signal.
pub fn write_row(
    out: &mut impl Write,
    signals: &[TraceSignal],
    row: &TraceRow,
    time_us: u64,
) -> io::Result<()> {
    let seconds = time_us / MICROSECONDS_PER_SECOND;
    let microseconds = time_us % MICROSECONDS_PER_SECOND;
    write!(out, "{},{seconds}.{microseconds:06}", row.cycle)?;

    for (signal, &value) in signals.iter().zip(&row.values) {
        match signal.ty {
            SignalType::Bool | SignalType::Integer => write!(out, ",{value}")?,
            SignalType::Position => write!(out, ",{}", Millimetres(value))?,
        }
    }
    writeln!(out)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::trace::signals::example_signals;

    #[test]
    fn times_are_in_seconds_and_positions_in_millimetres() {
        let signals = example_signals();
        let row = TraceRow { cycle: 501, values: vec![1, -20, -15_000] };

        let mut out = Vec::new();
        write_header(&mut out, &signals).unwrap();
        write_row(&mut out, &signals, &row, 1_002_000).unwrap();

        assert_eq!(str::from_utf8(&out).unwrap(), "cycle,time,flag,block,pos\n501,1.002000,1,-20,-1.5000\n");
    }
}
