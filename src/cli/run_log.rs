//! What `hlisim run` prints while it serves: the instance's log, and each caveat once.

use hlisim_hli::segment::Interface;
use hlisim_hli::segment::layout::LOG_CAPACITY;
use hlisim_hli::segment::log::LogReader;
use hlisim_source::Caveat;

use super::caveats::CaveatReport;
use super::output::log;
use crate::caveats::logged_caveat;

/// Follows the log of one instance.
pub struct LogPrinter<'a> {
    reader: LogReader,
    caveats: &'a mut CaveatReport,
}

impl<'a> LogPrinter<'a> {
    /// Starts at the first message. What `caveats` holds already is not printed again.
    pub fn new(caveats: &'a mut CaveatReport) -> Self {
        Self { reader: LogReader::default(), caveats }
    }

    /// Prints at most one full log, so that a flood of messages cannot keep a signal waiting.
    pub fn print_new_messages(&mut self, interface: &Interface) {
        for _ in 0..LOG_CAPACITY {
            let Some(message) = self.reader.next(interface, u64::MAX) else { break };
            match logged_caveat(&message) {
                Some(caveat) => self.print_caveat(caveat),
                None => log!("{message}"),
            }
        }

        let missed = std::mem::take(&mut self.reader.missed);
        if missed > 0 {
            log!("notice: {missed} messages came too fast to be printed");

            // Status 0 would promise that there was no caveat, and that is no longer known.
            if self.caveats.is_strict() {
                let text = "messages came too fast to be read, and caveats may have been among them";
                self.print_caveat(Caveat::new("--strict", text));
            }
        }
    }

    fn print_caveat(&mut self, caveat: Caveat) {
        if let Some(new) = self.caveats.add(caveat) {
            log!("{new}");
        }
    }
}
