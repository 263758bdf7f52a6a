//! The caveats and notices that an engine has put into its log.

use hlisim_hli::segment::log::{LogEntry, Severity};
use hlisim_source::Caveat;

use super::list::CaveatList;

/// The most notices that are kept for one test.
const NOTICE_LIMIT: usize = 100;

/// How the notices start that only pass on a user's own text: that of `#MSG`, and of `ADSLOGSTR`.
const USER_TEXT_PREFIXES: [&str; 4] = ["#MSG: ", "PLC hint: ", "PLC warning: ", "PLC error: "];

/// The caveat that a message of the log carries, if it is one.
pub fn logged_caveat(message: &LogEntry) -> Option<Caveat> {
    if message.severity == Severity::Notice { Caveat::from_line(&message.text) } else { None }
}

/// The text of a notice without the `FILE:LINE: ` that it may start with. Two notices count as the
/// same if they agree in this.
pub fn without_location(notice: &str) -> &str {
    let Some((location, text)) = notice.split_once(": ") else { return notice };
    let has_line_number = location.rsplit_once(':').is_some_and(|(_, line)| line.parse::<u32>().is_ok());
    if has_line_number { text } else { notice }
}

/// What hlisim has had to say during one test, each thing once.
#[derive(Default)]
pub struct LoggedRemarks {
    caveats: CaveatList,
    notices: Vec<String>,
}

impl LoggedRemarks {
    /// Keeps `message` if it is a new caveat, or a new notice of hlisim's own.
    pub fn note(&mut self, message: &LogEntry) {
        if let Some(caveat) = logged_caveat(message) {
            self.caveats.add(caveat);
            return;
        }

        let is_user_text = USER_TEXT_PREFIXES.iter().any(|prefix| message.text.starts_with(prefix));
        if message.severity != Severity::Notice || is_user_text || self.notices.len() == NOTICE_LIMIT {
            return;
        }

        let text = without_location(&message.text);
        if !self.notices.iter().any(|known| without_location(known) == text) {
            self.notices.push(message.text.clone());
        }
    }

    /// The caveats, oldest first.
    pub fn caveats(&self) -> &[Caveat] {
        self.caveats.all()
    }

    /// The texts of the notices, oldest first.
    pub fn notices(&self) -> &[String] {
        &self.notices
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_file_with_a_line_counts_as_a_location() {
        assert_eq!(without_location("a.nc:3: G21: mirrors X"), "G21: mirrors X");
        assert_eq!(without_location("channel 1: no jerk limit"), "channel 1: no jerk limit");
    }
}
