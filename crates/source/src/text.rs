//! Decoded text, and the way back from a position in it to the file that it came from.
//!
//! The PLC is told where a block lies as a byte offset in the file. hlisim holds all text as UTF-8,
//! so in a file with another encoding or a byte-order mark the two offsets differ.

/// The text of a file in UTF-8. Its lines end in LF or CRLF.
#[derive(Debug, Default)]
pub struct Text {
    /// The content, without a byte-order mark.
    pub text: String,
    /// The length of the file's byte-order mark, in bytes.
    mark_length: usize,
    code_unit: CodeUnit,
    /// One entry for each transcoded character beyond ASCII, in the order of the text.
    expansions: Vec<Expansion>,
}

/// The smallest piece of text in the file's encoding.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) enum CodeUnit {
    /// UTF-8 and Windows-1252.
    #[default]
    OneByte,
    /// UTF-16.
    TwoBytes,
}

/// A character that takes more bytes in UTF-8 than it took code units in the file.
///
/// `u32` is enough, because files that need transcoding are limited to [`crate::FILE_LIMIT`].
#[derive(Clone, Copy, Debug)]
struct Expansion {
    /// The offset in the text just after the character.
    end: u32,
    /// The bytes that this character and all before it have gained.
    total_gain: u32,
}

impl From<String> for Text {
    /// Text whose file, if it has one, holds exactly these bytes.
    fn from(text: String) -> Self {
        Self { text, ..Self::default() }
    }
}

impl Text {
    /// An empty text, to be filled from a file with this code unit.
    pub(crate) fn empty(code_unit: CodeUnit) -> Self {
        Self { code_unit, ..Self::default() }
    }

    /// Notes that a byte-order mark of `length` bytes comes before the text in the file.
    pub(crate) fn set_mark_length(&mut self, length: usize) {
        self.mark_length = length;
    }

    /// Appends text that was UTF-16 or Windows-1252 in the file.
    pub(crate) fn push_transcoded(&mut self, text: &str) {
        let mut total_gain = self.expansions.last().map_or(0, |last| last.total_gain);

        for (offset, character) in text.char_indices() {
            if character.is_ascii() {
                continue;
            }
            // Each character of Windows-1252 is one unit in UTF-16 too, so this serves both.
            total_gain += (character.len_utf8() - character.len_utf16()) as u32;
            let end = self.text.len() + offset + character.len_utf8();
            self.expansions.push(Expansion { end: end as u32, total_gain });
        }
        self.text.push_str(text);
    }

    /// The byte offset in the file of the character at `offset` in the text.
    pub fn file_offset(&self, offset: usize) -> usize {
        let count_before = self.expansions.partition_point(|expansion| expansion.end as usize <= offset);
        let gain = self.expansions[..count_before].last().map_or(0, |last| last.total_gain as usize);
        let code_units = offset - gain;

        match self.code_unit {
            CodeUnit::OneByte => self.mark_length + code_units,
            CodeUnit::TwoBytes => self.mark_length + 2 * code_units,
        }
    }
}

/// The number of the line that holds the byte at `offset`. Lines count from 1.
pub fn line_at(text: &str, offset: usize) -> usize {
    let before = &text.as_bytes()[..offset.min(text.len())];
    1 + memchr::memchr_iter(b'\n', before).count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_feed_belongs_to_the_line_that_it_ends() {
        assert_eq!(line_at("ab\ncd", 2), 1);
        assert_eq!(line_at("ab\ncd", 3), 2);
        assert_eq!(line_at("ab\ncd", 99), 2);
    }
}
