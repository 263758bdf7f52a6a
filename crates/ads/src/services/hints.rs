//! Lines in the server's log that explain a refusal, where the client gets only a return code.
//!
//! Clients repeat their requests many times a second, so each hint is logged once for a connection.

use hlisim_hli::segment::command::DATA_CAPACITY;

/// A refusal that needs explaining.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum RefusalHint {
    /// The client has used the stand-in address of something behind a pointer.
    AddressBehindPointer,
    /// The client has read a PCS limit, which the engine does not compute.
    PcsLimitsOff,
    /// The client has written to a server that is read-only.
    ReadOnly,
    /// The client's write does not fit into one command of the mailbox.
    WriteTooLarge,
}

/// The hints about one client.
pub(super) struct ClientHints {
    log: fn(&str),
    given: Vec<RefusalHint>,
    /// The last path for which the client was given a stand-in address. All such addresses are alike,
    /// so this is the best guess at what it means by one.
    path_behind_pointer: Option<String>,
}

impl ClientHints {
    pub fn new(log: fn(&str)) -> Self {
        Self { log, given: Vec::new(), path_behind_pointer: None }
    }

    /// Notes that the client has been given a stand-in address for `path`.
    pub fn note_path_behind_pointer(&mut self, path: &str) {
        self.path_behind_pointer = Some(path.to_owned());
    }

    /// Logs `hint`, unless it has been given before.
    pub fn give(&mut self, hint: RefusalHint) {
        if self.given.contains(&hint) {
            return;
        }

        self.given.push(hint);
        (self.log)(&self.text_of(hint));
    }

    /// What the log says to explain the refusal.
    fn text_of(&self, hint: RefusalHint) -> String {
        match hint {
            RefusalHint::AddressBehindPointer => {
                let path = self.path_behind_pointer.as_deref().unwrap_or("a path through a pointer");
                format!(
                    "a client addresses {path} by index group and offset. As on TwinCAT, that fails for what \
                     lies behind a pointer: use a handle or the name, or run with --ads-direct-pointers"
                )
            }
            RefusalHint::PcsLimitsOff => {
                "a client reads a PCS limit, and those need --param P-CHAN-00489=1".to_owned()
            }
            RefusalHint::ReadOnly => "a write is refused, because of --ads-read-only".to_owned(),
            RefusalHint::WriteTooLarge => {
                format!("a write is refused: one request may change up to {} KiB", DATA_CAPACITY >> 10)
            }
        }
    }
}
