//! The files that M06, D and the G functions of cycles call. `#FILE NAME` puts others in place of
//! those in the channel list, until the program ends (programming manual, 12.24.1).

use std::collections::BTreeMap;

use crate::config::ChannelConfig;

/// A word that can call a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ImplicitCall {
    M6,
    D,
    /// G80 to G89 and G800 to G839, by its number.
    Cycle(u32),
}

/// The names that `#FILE NAME` has given.
#[derive(Debug, Default)]
pub struct FileNames {
    programmed: BTreeMap<ImplicitCall, String>,
}

impl FileNames {
    /// An empty `name` makes the word call nothing.
    pub fn set(&mut self, call: ImplicitCall, name: String) {
        self.programmed.insert(call, name);
    }

    /// Goes back to the names in the channel list.
    pub fn clear(&mut self) {
        self.programmed.clear();
    }

    /// The file that `call` runs now, if there is one.
    pub fn get<'a>(&'a self, call: ImplicitCall, config: &'a ChannelConfig) -> Option<&'a str> {
        let listed = match call {
            ImplicitCall::M6 => Some(&config.subprograms.m6),
            ImplicitCall::D => Some(&config.subprograms.d),
            ImplicitCall::Cycle(number) => config.subprograms.cycles.get(&number),
        };

        let name = self.programmed.get(&call).or(listed)?;
        if name.is_empty() { None } else { Some(name) }
    }
}
