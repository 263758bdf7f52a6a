//! The forms of argument that several commands share.

use crate::decode::expression::evaluator::Evaluator;
use crate::decode::expression::value::whole_number;
use crate::decode::text::cursor::Cursor;
use crate::message::{NcResult, refuse};

/// `ON` or `OFF`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OnOff {
    On,
    Off,
}

impl OnOff {
    /// Takes `ON` or `OFF`, if one stands at the cursor.
    pub fn parse_optional(cursor: &mut Cursor<'_>) -> Option<Self> {
        if cursor.eat_words("ON") {
            Some(Self::On)
        } else if cursor.eat_words("OFF") {
            Some(Self::Off)
        } else {
            None
        }
    }

    /// Takes `ON` or `OFF`, or gives a syntax error.
    pub fn parse(cursor: &mut Cursor<'_>) -> NcResult<Self> {
        Self::parse_optional(cursor).ok_or_else(|| cursor.unexpected("ON or OFF").into())
    }
}

/// How far a list of arguments has been read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum ListPosition {
    BeforeFirst,
    AfterKeyword,
    Closed,
}

/// A keyword in a command's brackets, alone or with what a table says about it.
pub trait Keyword: Copy {
    fn name(self) -> &'static str;
}

impl Keyword for &'static str {
    fn name(self) -> &'static str {
        self
    }
}

impl<T: Copy> Keyword for (&'static str, T) {
    fn name(self) -> &'static str {
        self.0
    }
}

/// Steps through a list such as `[ID=1 WORK, MIN_EXCUR -5]`. After each keyword, the caller takes
/// any value that belongs to it.
///
/// ```text
/// let mut keywords = KeywordList::open(cursor, &["ID", "WORK"]);
/// while let Some(keyword) = keywords.next(cursor)? { .. }
/// ```
pub struct KeywordList<K: 'static> {
    known: &'static [K],
    position: ListPosition,
}

impl<K: Keyword> KeywordList<K> {
    /// Takes the `[`. Without one, the list is empty.
    pub fn open(cursor: &mut Cursor<'_>, known: &'static [K]) -> Self {
        let position = if cursor.eat(b'[') { ListPosition::BeforeFirst } else { ListPosition::Closed };
        Self { known, position }
    }

    /// Takes the next keyword. At the end of the list it takes the `]`, and returns `None`.
    pub fn next(&mut self, cursor: &mut Cursor<'_>) -> NcResult<Option<K>> {
        match self.position {
            ListPosition::Closed => return Ok(None),
            ListPosition::BeforeFirst => {}
            ListPosition::AfterKeyword => skip_separator(cursor),
        }

        if cursor.eat(b']') {
            self.position = ListPosition::Closed;
            return Ok(None);
        }

        let Some(keyword) = self.keyword_at(*cursor) else {
            let names: Vec<&str> = self.known.iter().map(|keyword| keyword.name()).collect();
            return Err(cursor.unexpected(&format!("{} or ']'", names.join(", "))).into());
        };

        cursor.eat_text(keyword.name());
        self.position = ListPosition::AfterKeyword;
        Ok(Some(keyword))
    }

    /// The keyword at the cursor. A value may follow without a blank, so the longest that fits is meant.
    fn keyword_at(&self, mut cursor: Cursor<'_>) -> Option<K> {
        let fitting = self.known.iter().filter(|keyword| cursor.sees_text(keyword.name()));
        let keyword = *fitting.max_by_key(|keyword| keyword.name().len())?;
        cursor.eat_text(keyword.name());

        // More letters and then a `=` make a longer name, as `FEED_FACTOR=` is no `FEED_FACT`. They can
        // also be the next keyword, as in `WORKID=1`.
        let starts_keyword = self.known.iter().any(|next| cursor.sees_text(next.name()));
        let letters = cursor.take_while(|byte| byte.is_ascii_alphabetic() || byte == b'_');
        let is_longer_name = !letters.is_empty() && !starts_keyword && cursor.eat_assignment();
        if is_longer_name { None } else { Some(keyword) }
    }
}

/// Steps over a comma between keywords. One before a digit is left, so that it is reported as a
/// decimal comma.
fn skip_separator(cursor: &mut Cursor<'_>) {
    if cursor.peek() == b',' && !cursor.byte_at(1).is_ascii_digit() {
        cursor.skip(1);
    }
}

/// Takes the axis after a `keyword` such as `AX`, which takes a name, or `AXNR`, which takes a
/// logical number. Returns the axis's slot.
pub fn parse_axis(keyword: &str, cursor: &mut Cursor<'_>, evaluator: &mut Evaluator<'_>) -> NcResult<usize> {
    let config = evaluator.config();

    if keyword.ends_with("NR") {
        let number = whole_number(evaluator.word_value(cursor)?, u16::MAX.into(), keyword)?;
        let Some(slot) = config.axis_numbered(number as u16) else {
            refuse!(AXIS_IN_COMMAND, "the channel has no axis {number}")
        };
        return Ok(slot);
    }

    let name = parse_name(cursor)?;
    let Some(slot) = config.axis_named(&name) else {
        refuse!(AXIS_IN_COMMAND, "the channel has no axis {name}")
    };
    Ok(slot)
}

/// Takes the name after a keyword, with or without `=` and quotes.
pub fn parse_name(cursor: &mut Cursor<'_>) -> NcResult<String> {
    cursor.eat_assignment();
    if cursor.peek() == b'"' { cursor.string() } else { Ok(cursor.name().to_owned()) }
}
