//! What belongs to a key, whichever axes it is linked to: its rapid key, and the end of its lifetime.

use hlisim_nc::config::ControlElements;
use hlisim_nc::message::{MessageValue, message};

use crate::channel::reporter::Reporter;

/// One key of the manual mode list.
struct KeyState {
    /// Its logical number (P-MANU-00009).
    number: u16,
    /// The PLC can set this at any time, even before the key is linked (HLI manual 9.2.3.2).
    is_rapid: bool,
    /// Whether its lifetime has run out, and that has yet to be reported.
    has_expired: bool,
}

/// All keys of the manual mode list.
pub struct KeyStates {
    keys: Vec<KeyState>,
}

impl KeyStates {
    /// No rapid key is held.
    pub fn new(elements: &ControlElements) -> Self {
        let keys =
            elements.keys.iter().map(|&number| KeyState { number, is_rapid: false, has_expired: false });
        Self { keys: keys.collect() }
    }

    fn key_mut(&mut self, number: u16) -> Option<&mut KeyState> {
        self.keys.iter_mut().find(|key| key.number == number)
    }

    /// Whether there is a key, and its rapid key is held.
    #[inline]
    pub fn is_rapid(&self, number: Option<u16>) -> bool {
        number.is_some_and(|number| self.keys.iter().any(|key| key.number == number && key.is_rapid))
    }

    /// A command of the PLC's `rapid_key`.
    pub fn set_rapid(&mut self, number: u16, is_held: bool) {
        if let Some(key) = self.key_mut(number) {
            key.is_rapid = is_held;
        }
    }

    /// Lets all rapid keys go.
    pub fn release_rapid_keys(&mut self) {
        for key in &mut self.keys {
            key.is_rapid = false;
        }
    }

    /// Notes that a key's lifetime has run out. Each axis that it serves says so.
    pub fn note_expired(&mut self, number: Option<u16>) {
        if let Some(key) = number.and_then(|number| self.key_mut(number)) {
            key.has_expired = true;
        }
    }

    /// Warns once of each key whose lifetime has run out (150105).
    #[inline]
    pub fn report_expired(&mut self, reporter: &mut Reporter<'_, '_>) {
        for key in self.keys.iter_mut().filter(|key| key.has_expired) {
            key.has_expired = false;

            let warning = message!(KEY_EXPIRED, "the life_time of key {} has run out", key.number);
            reporter.report(&warning.values([MessageValue::Count(key.number.into())]));
        }
    }
}
