//! What the CNC and a PLC that runs beside it share in a cycle.
//!
//! The engine knows the PLC only as a [`Plc`], and the PLC knows the engine only by its
//! [`Context`], so neither crate depends on the other. Nothing here allocates during a cycle.

use std::fmt::{self, Write};

use arrayvec::ArrayString;

use crate::segment::Interface;
use crate::segment::command::{PlcCommand, Reply};
use crate::segment::log::{self, LogEntry, Severity, TEXT_CAPACITY};
use crate::symbols::InstanceSymbols;

/// What every part of the engine needs in a cycle.
pub struct Context<'a> {
    /// The live segment.
    pub interface: &'a Interface,
    /// The number of the cycle that is running, from 1.
    pub cycle: u64,
    /// The machine time that one cycle stands for, in s.
    pub cycle_time: f64,
    /// The engine's private count of the messages in the log.
    pub log_count: &'a mut u64,
}

impl Context<'_> {
    /// Appends a message of this cycle to the log. `channel` counts from 1, and 0 is none. An `id`
    /// of 0 is none too.
    pub fn log(&mut self, channel: usize, id: u32, severity: Severity, text: fmt::Arguments<'_>) {
        let text = clipped::<TEXT_CAPACITY>(text);
        let entry =
            LogEntry { cycle: self.cycle, channel: channel as u32, id, severity, text: text.as_str() };
        log::append(self.interface, self.log_count, &entry);
    }
}

/// A PLC that runs in lockstep with the CNC, on the engine's thread.
pub trait Plc: Send {
    /// How many bytes of the segment its variables need, and their symbols.
    fn describe(&self) -> (usize, InstanceSymbols);

    /// Gives its variables their start values, before the first cycle.
    fn start(&mut self, context: &mut Context<'_>);

    /// Runs the tasks that are due. The engine calls this in each cycle, before the CNC's own work.
    fn scan(&mut self, context: &mut Context<'_>);

    /// Starts, stops or restarts it.
    fn control(&mut self, context: &mut Context<'_>, command: PlcCommand) -> Reply;
}

/// Formats one line into a buffer of `N` bytes, and drops what does not fit.
///
/// Control characters become spaces. The text may come from an NC program or from the segment, and
/// must not break the lines of a log or steer the terminal that shows it.
pub fn clipped<const N: usize>(text: fmt::Arguments<'_>) -> ArrayString<N> {
    let mut line = ClippedLine(ArrayString::new());
    // The only error is a full buffer, and what fitted is the result.
    let _ = line.write_fmt(text);
    line.0
}

/// The buffer behind [`clipped`].
struct ClippedLine<const N: usize>(ArrayString<N>);

impl<const N: usize> Write for ClippedLine<N> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for character in text.chars() {
            let printable = if character.is_control() { ' ' } else { character };
            self.0.try_push(printable).map_err(|_| fmt::Error)?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_loses_its_control_characters_and_ends_at_a_whole_character() {
        // The ö takes two bytes, of which only one would fit.
        assert_eq!(clipped::<5>(format_args!("a\nGröße")).as_str(), "a Gr");
    }
}
