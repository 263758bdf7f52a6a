//! Messages, and the catalogue of their IDs. The same table feeds `explain` and `docs/messages.md`.

/// Declares catalogue entries: name, ID, reaction / remedy class, body, values, and three texts.
macro_rules! catalogue {
    ($($name:ident = $id:literal, $reaction:literal / $remedy_class:literal, $body:ident,
        [$($value:ident),*], $title:literal, $cause:literal, $remedy:literal;)*) => {
        $(pub const $name: &Entry = &Entry {
            id: $id,
            reaction: $reaction,
            remedy_class: $remedy_class,
            body: Body::$body,
            values: &[$(Meaning::$value),*],
            title: $title,
            cause: $cause,
            remedy: $remedy,
        };)*

        pub(super) const ALL: &[&Entry] = &[$($name),*];
    };
}

mod areas;
mod decoder;
mod machine;
mod path;

use std::fmt;

use arrayvec::{ArrayString, ArrayVec};

use hlisim_hli::constants::*;
use hlisim_hli::cycle::clipped;
pub use hlisim_hli::segment::log::Severity;

/// Every ID under its name.
pub mod id {
    pub use super::{areas::*, decoder::*, machine::*, path::*};

    /// Whether a message only repeats the one before it, in program coordinates.
    pub fn is_follow_up(id: u32) -> bool {
        id == PATH_PROTECTED_PCS.id || id == PATH_OUTSIDE_PCS.id
    }
}

/// Builds a [`Message`] from a catalogue name and a format string. Does not allocate.
#[macro_export]
macro_rules! new_message {
    ($entry:ident, $($text:tt)+) => {
        $crate::message::Message::new($crate::message::id::$entry, format_args!($($text)+))
    };
}

/// Returns a [`Message`] as the error of the current function.
macro_rules! refuse {
    ($($message:tt)+) => {
        return Err($crate::message::message!($($message)+).into())
    };
}

pub use new_message as message;
pub(crate) use refuse;

/// The result of work that an error message ends.
pub type Outcome<T = ()> = Result<T, Box<Message>>;

#[derive(Debug)]
pub struct Entry {
    /// 0 for notices, which have no ID and never reach the PLC.
    pub id: u32,
    pub reaction: u16,
    pub remedy_class: u16,
    pub body: Body,
    pub values: &'static [Meaning],
    pub title: &'static str,
    pub cause: &'static str,
    pub remedy: &'static str,
}

impl Entry {
    /// What the controller does, in words.
    pub fn reaction_text(&self) -> &'static str {
        match (self.id, self.reaction) {
            (120483 | 120484 | 120689 | 120690, _) | (_, 2) => {
                "Earlier blocks run to their end, this block never starts, and the channel stays in error until a reset."
            }
            (_, 0 | 1) => "None: this is a warning.",
            (270053, _) => "The axes brake, and the channel stays in error until a reset.",
            (_, 3) => "The command is dropped, and the channel carries on.",
            (_, 4) => "All axes brake, and the channel stays in error until a reset.",
            (_, 5) => {
                "The axis stops abruptly, the others brake, and the channel stays in error until a reset."
            }
            (_, 6) => "All axes stop abruptly, and the channel stays in error until a reset.",
            _ => {
                "The axis brakes at its emergency rate, the others brake, and the channel stays in error until a reset."
            }
        }
    }
}

/// `rumpf_typ`: what the record's mask holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u32)]
pub enum Body {
    Program = HLI_RUMPF_TYP_NC_PROG,
    List = HLI_RUMPF_TYP_MDS,
    Empty = HLI_RUMPF_TYP_LEER,
    Controller = HLI_RUMPF_TYP_NC_PROG_LR,
}

/// What one of a message's values stands for.
#[derive(Clone, Copy, Debug)]
pub enum Meaning {
    Area,
    Axis,
    Block,
    Drive,
    Actual,
    Wrong,
    Expected,
    Corrected,
    Limit,
    Lower,
    Upper,
    Start,
    Target,
}

impl Meaning {
    /// The words for it, and its `bedeutung`.
    pub fn describe(self) -> (&'static str, u32) {
        match self {
            Self::Area => ("area ID", HLI_BEDEUT_IDENT_NR),
            Self::Axis => ("logical axis number", HLI_BEDEUT_LOG_ACHS_NR),
            Self::Block => ("block number", HLI_BEDEUT_SATZ_NR),
            Self::Drive => ("drive type", HLI_BEDEUT_ANTR_TYP),
            Self::Actual => ("current value", HLI_BEDEUT_AKT_WERT),
            Self::Wrong => ("offending value", HLI_BEDEUT_FEHL_WERT),
            Self::Expected => ("expected value", HLI_BEDEUT_ERWARTET_WERT),
            Self::Corrected => ("corrected value", HLI_BEDEUT_KORR_WERT),
            Self::Limit => ("limit", HLI_BEDEUT_GRENZ_WERT),
            Self::Lower => ("lower limit", HLI_BEDEUT_MIN_LIMIT),
            Self::Upper => ("upper limit", HLI_BEDEUT_MAX_LIMIT),
            Self::Start => ("start", HLI_BEDEUT_START_WERT),
            Self::Target => ("target", HLI_BEDEUT_ZIEL_WERT),
        }
    }
}

/// One of a message's values. Lengths are in mm, speeds in mm/s and times in µs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Datum {
    Count(u32),
    Number(f64),
    Position(f64),
    Point([f64; 3]),
    Speed(f64),
    Time(u32),
}

/// Three axes by their places in the channel, and a point on them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spot {
    pub axes: [usize; 3],
    pub at: [f64; 3],
}

#[derive(Clone, Debug)]
pub struct Message {
    pub entry: &'static Entry,
    /// The catalogue's, except for `#ERROR` and for limits that only warn.
    pub id: u32,
    pub reaction: u16,
    pub text: ArrayString<400>,
    pub values: ArrayVec<Datum, 5>,
    pub area: Option<u32>,
    /// The axis's place in its channel.
    pub axis: Option<usize>,
    pub spot: Option<Spot>,
}

impl Message {
    pub fn new(entry: &'static Entry, text: fmt::Arguments<'_>) -> Self {
        let (id, reaction, text) = (entry.id, entry.reaction, clipped(text));
        Self { entry, id, reaction, text, values: ArrayVec::new(), area: None, axis: None, spot: None }
    }

    pub fn values<const N: usize>(mut self, values: [Datum; N]) -> Self {
        self.values.extend(values);
        debug_assert!(self.values.len() <= self.entry.values.len(), "{}", self.id);
        self
    }

    /// Names the area, which is also the next value.
    pub fn area(self, id: u32) -> Self {
        Self { area: Some(id), ..self }.values([Datum::Count(id)])
    }

    /// Names the axis; its logical number is the next value.
    pub fn axis(self, index: usize, number: u16) -> Self {
        Self { axis: Some(index), ..self }.values([Datum::Count(number.into())])
    }

    pub fn spot(self, spot: Spot) -> Self {
        Self { spot: Some(spot), ..self }
    }

    pub fn into_warning(self) -> Self {
        Self { reaction: 1, ..self }
    }

    pub fn severity(&self) -> Severity {
        match self.reaction {
            0 => Severity::Notice,
            1 => Severity::Warning,
            // These mode commands are refused with a warning, whatever their class says.
            3 if [270059, 270060].contains(&self.id) => Severity::Warning,
            _ => Severity::Error,
        }
    }
}

/// Every entry that has an ID, in rising order.
pub fn catalogue() -> Vec<&'static Entry> {
    let mut entries = [decoder::ALL, areas::ALL, path::ALL, machine::ALL].concat();
    entries.retain(|entry| entry.id != 0);
    entries.sort_by_key(|entry| entry.id);
    entries
}

#[cfg(test)]
mod tests {
    #[test]
    fn no_id_stands_twice() {
        let ids: Vec<u32> = super::catalogue().iter().map(|entry| entry.id).collect();
        assert!(ids.windows(2).all(|pair| pair[0] < pair[1]), "{ids:?}");
    }
}
