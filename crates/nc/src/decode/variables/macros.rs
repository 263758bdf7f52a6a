//! Macros: `"NAME" = "text"` defines one, and `"NAME"` stands for its text.
//!
//! They outlast the program that defines them. Letter case counts in their names.

use std::collections::HashMap;

use crate::config::ChannelConfig;
use crate::message::{NcResult, refuse};

/// The most macros of one channel.
const MACRO_LIMIT: usize = 10_000;

/// The most macros that one block expands. It ends a macro that uses itself.
pub const EXPANSION_LIMIT: usize = 1000;

/// The macros of one channel.
#[derive(Debug)]
pub struct MacroTable {
    texts: HashMap<String, String>,
    /// How many the current block has expanded.
    expansions: usize,
}

impl MacroTable {
    /// The macros of the channel list (P-CHAN-00085, P-CHAN-00062).
    pub fn new(config: &ChannelConfig) -> Self {
        Self { texts: config.macros.iter().cloned().collect(), expansions: 0 }
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.texts.is_empty()
    }

    /// The text that `name` stands for.
    pub fn get(&self, name: &str) -> Option<&str> {
        self.texts.get(name).map(String::as_str)
    }

    /// Refuses a new name if the table is full. A known one can always be defined anew.
    pub fn check_room_for(&self, name: &str) -> NcResult {
        if self.texts.len() >= MACRO_LIMIT && !self.texts.contains_key(name) {
            refuse!(OWN_LIMIT, "there are more than the limit of {MACRO_LIMIT} macros");
        }
        Ok(())
    }

    pub fn define(&mut self, name: String, text: String) {
        self.texts.insert(name, text);
    }

    /// Starts to count expansions anew.
    #[inline]
    pub fn start_block(&mut self) {
        self.expansions = 0;
    }

    /// Counts an expansion in the current block, and refuses one too many.
    pub fn count_expansion(&mut self) -> NcResult {
        self.expansions += 1;

        if self.expansions > EXPANSION_LIMIT {
            refuse!(
                OWN_LIMIT,
                "the block expands more than the limit of {EXPANSION_LIMIT} macros; does one call itself?"
            );
        }
        Ok(())
    }
}
