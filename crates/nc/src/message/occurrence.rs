//! One occurrence of a message, on its way from where it is raised to the log and the PLC.

use std::fmt;

use arrayvec::{ArrayString, ArrayVec};
use hlisim_hli::cycle::clipped;
use hlisim_hli::segment::log::Severity;

use super::definition::MessageDefinition;
use super::id;
use super::reaction::ReactionClass;
use super::value::{MessageValue, ReportedPoint};

/// The most bytes in a message's text. A longer text is cut off.
const TEXT_CAPACITY: usize = 400;

/// The error record has room for `wert_1` to `wert_5`.
const VALUE_CAPACITY: usize = 5;

/// The mode commands that are dropped with a warning, although their reaction class is that of an error.
const DROPPED_WITH_A_WARNING: [u32; 3] =
    [id::FROM_MODE_DIFFERS.id, id::FROM_STATE_DIFFERS.id, id::TARGET_STATE_FORBIDDEN.id];

/// The result of decoding or preparing NC text. The message is boxed to keep the `Ok` case small.
pub type NcResult<T = ()> = Result<T, Box<Message>>;

/// An error, a warning or a notice.
///
/// Its text and values are stored inline, because the real-time cycle raises messages and must not
/// allocate.
#[derive(Clone, Debug)]
pub struct Message {
    /// What all messages with this ID share.
    pub definition: &'static MessageDefinition,
    /// The definition's ID, except that a program chooses its own with `#ERROR`.
    pub id: u32,
    /// The definition's class, unless the message was [made a warning](Self::into_warning).
    pub reaction: ReactionClass,
    /// What happened in this case, for the log.
    pub text: ArrayString<TEXT_CAPACITY>,
    /// The values for the PLC, in the order of the definition's meanings.
    pub values: ArrayVec<MessageValue, VALUE_CAPACITY>,
    /// The ID of the workspace or protection area that the message is about.
    pub area: Option<u32>,
    /// The slot in its channel of the axis that the message is about.
    pub axis: Option<usize>,
    /// The point that the message is about.
    pub point: Option<ReportedPoint>,
    /// Set for `#ERROR`.
    pub programmed: Option<ProgrammedDetails>,
}

/// What a program chooses for its own `#ERROR`, in place of what the definition says.
#[derive(Clone, Copy, Debug)]
pub struct ProgrammedDetails {
    /// `RC`.
    pub remedy_class: u16,
    /// `MID`, which tells several uses of one ID apart.
    pub multiple_id: u16,
    /// `PM1` to `PM5`: the `bedeutung` of each value.
    pub meanings: [u8; VALUE_CAPACITY],
}

impl Message {
    /// A message without values. The macro `message!` is the short way to call this.
    pub fn new(definition: &'static MessageDefinition, text: fmt::Arguments<'_>) -> Self {
        Self {
            definition,
            id: definition.id,
            reaction: definition.reaction,
            text: clipped(text),
            values: ArrayVec::new(),
            area: None,
            axis: None,
            point: None,
            programmed: None,
        }
    }

    /// Appends values. The definition must give a meaning to each of them.
    pub fn values<const N: usize>(mut self, values: [MessageValue; N]) -> Self {
        self.values.extend(values);
        debug_assert!(self.values.len() <= self.definition.values.len(), "{} has too many values", self.id);
        self
    }

    /// In a debug build, asserts that the message has every value that its definition lists.
    #[inline]
    pub fn debug_assert_complete(&self) {
        debug_assert_eq!(self.values.len(), self.definition.values.len(), "the values of {}", self.id);
    }

    /// Names the area, and appends its ID as the next value.
    pub fn area(mut self, id: u32) -> Self {
        self.area = Some(id);
        self.values([MessageValue::Count(id)])
    }

    /// Names the axis, and appends its logical number as the next value.
    pub fn axis(mut self, slot: usize, number: u16) -> Self {
        self.axis = Some(slot);
        self.values([MessageValue::Count(number.into())])
    }

    /// Names the point. This adds no value.
    pub fn point(mut self, point: ReportedPoint) -> Self {
        self.point = Some(point);
        self
    }

    /// The same message without a reaction, as for `#ERROR [RC0]` or a software limit that only warns.
    pub fn into_warning(mut self) -> Self {
        self.reaction = ReactionClass::Warning;
        self
    }

    /// Whether this notice is a caveat. Neither has an ID, so they differ only in their titles.
    pub fn is_caveat(&self) -> bool {
        self.definition.title == id::CAVEAT.title
    }

    /// Whether this is an error, a warning or a notice. A caveat counts as a notice.
    pub fn severity(&self) -> Severity {
        match self.reaction {
            ReactionClass::Notice => Severity::Notice,
            ReactionClass::Warning => Severity::Warning,
            ReactionClass::DropCommand if DROPPED_WITH_A_WARNING.contains(&self.id) => Severity::Warning,
            _ => Severity::Error,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn raised(definition: &'static MessageDefinition) -> Message {
        Message::new(definition, format_args!("text"))
    }

    #[test]
    fn the_severity_follows_the_reaction_class() {
        assert_eq!(raised(id::NOTICE).severity(), Severity::Notice);
        assert_eq!(raised(id::DWELL_NEGATIVE).severity(), Severity::Warning);
        assert_eq!(raised(id::KEY_UNKNOWN).severity(), Severity::Error);
        assert_eq!(raised(id::LIMIT_POSITIVE).into_warning().severity(), Severity::Warning);
    }

    #[test]
    fn a_mode_command_from_the_wrong_mode_only_warns() {
        assert_eq!(raised(id::FROM_MODE_DIFFERS).severity(), Severity::Warning);
    }

    #[test]
    fn values_stand_in_the_order_in_which_they_are_added() {
        let message = raised(id::LIMIT_POSITIVE).axis(0, 7).values([MessageValue::Position(1.5)]);

        assert_eq!(message.axis, Some(0));
        assert_eq!(message.values[..], [MessageValue::Count(7), MessageValue::Position(1.5)]);
    }
}
