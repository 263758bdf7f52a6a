//! The reason that a group of keys shares for being harmless, or for mattering.

use super::setting::Setting;

/// What the `topic` column of a table stands for.
pub struct Topic {
    /// The word in the column.
    pub tag: &'static str,
    /// Why the keys are harmless, or what the controller does with them and hlisim does instead.
    pub text: &'static str,
    /// Whether a key that matters, and is away from its default, takes effect in its list. It does not
    /// if the function that it tunes is switched off, for example.
    pub takes_effect: fn(&Setting<'_>) -> bool,
    /// Whether its keys also take effect on an axis that no channel moves.
    pub acts_outside_channels: bool,
}

impl Topic {
    /// A topic whose keys take effect wherever they stand.
    pub const fn new(tag: &'static str, text: &'static str) -> Self {
        Self { tag, text, takes_effect: |_| true, acts_outside_channels: false }
    }

    /// The same topic, with keys that take effect only under `condition`.
    pub const fn only_if(self, condition: fn(&Setting<'_>) -> bool) -> Self {
        Self { takes_effect: condition, ..self }
    }

    /// The same topic, with keys that take effect on an axis that no channel moves.
    pub const fn also_outside_channels(self) -> Self {
        Self { acts_outside_channels: true, ..self }
    }
}
