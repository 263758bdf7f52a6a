//! What the CNC and a PLC that runs beside it share in a cycle.

use std::fmt::{self, Write};

use arrayvec::ArrayString;

use crate::segment::Interface;
use crate::segment::command::{PlcCommand, Reply};
use crate::segment::log::{self, Entry, Severity, TEXT_CAPACITY};
use crate::symbols::Extra;

/// What every part of the engine needs in a cycle.
pub struct Context<'a> {
    pub interface: &'a Interface,
    /// The number of the cycle that is running, from 1.
    pub cycle: u64,
    /// In seconds.
    pub cycle_time: f64,
    pub log_count: &'a mut u64,
}

impl Context<'_> {
    /// `channel` counts from 1, and 0 is none.
    pub fn log(&mut self, channel: usize, id: u32, level: Severity, text: fmt::Arguments<'_>) {
        let text = clipped::<TEXT_CAPACITY>(text);
        let entry = Entry { cycle: self.cycle, channel: channel as u32, id, level, text: text.as_str() };
        log::append(self.interface, self.log_count, &entry);
    }
}

/// A PLC that runs in lockstep, once a cycle before the CNC.
pub trait Plc: Send {
    /// The bytes of its variables, and their symbols.
    fn describe(&self) -> (usize, Extra);
    /// Gives its variables their start values.
    fn start(&mut self, context: &mut Context<'_>);
    fn scan(&mut self, context: &mut Context<'_>);
    /// Starts, stops or restarts it.
    fn control(&mut self, context: &mut Context<'_>, command: PlcCommand) -> Reply;
}

/// Formats into a fixed buffer, and drops what does not fit.
pub fn clipped<const N: usize>(text: fmt::Arguments<'_>) -> ArrayString<N> {
    struct Clip<const N: usize>(ArrayString<N>);
    impl<const N: usize> Write for Clip<N> {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            let mut harmless = text.chars().map(|c| if c.is_control() { ' ' } else { c });
            harmless.try_for_each(|c| self.0.try_push(c).map_err(|_| fmt::Error))
        }
    }
    let mut clip = Clip(ArrayString::new());
    let _ = clip.write_fmt(text);
    clip.0
}
