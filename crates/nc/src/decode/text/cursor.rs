//! Reading one block from left to right. Blanks and comments are passed over, and letter case does
//! not count.
//!
//! There is no separate list of tokens, because blanks between words are optional and what the
//! letters mean depends on where they stand. To look ahead, copy the cursor.

use hlisim_source::{decimal_comma_hint, excerpt, show_char};

use super::number::leading_number;
use crate::message::{Message, MessageDefinition, NcResult, id, message};

/// What [`Cursor::peek`] and [`Cursor::byte_at`] give at the end of the block.
pub const END_OF_BLOCK: u8 = 0;

const FORM_FEED: u8 = 0x0c;

/// The most characters of the block that a message quotes.
const EXCERPT_LENGTH: usize = 24;

/// A position in the text of a block.
///
/// Methods named `eat` step over what they find and say whether they found it. Methods named
/// `sees` only look.
#[derive(Clone, Copy, Debug)]
pub struct Cursor<'a> {
    text: &'a str,
    /// In bytes, and always at the start of a character.
    offset: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, offset: 0 }
    }

    /// The byte `ahead` of the cursor in upper case. Blanks and comments are not passed over.
    #[inline(always)]
    pub fn byte_at(&self, ahead: usize) -> u8 {
        match self.text.as_bytes().get(self.offset + ahead) {
            Some(byte) => byte.to_ascii_uppercase(),
            None => END_OF_BLOCK,
        }
    }

    /// Steps over blanks and comments, and gives the next byte in upper case.
    #[inline(always)]
    pub fn peek(&mut self) -> u8 {
        loop {
            match self.byte_at(0) {
                b' ' | b'\t' | b'\r' | FORM_FEED => self.offset += 1,
                b'(' => self.skip_bracketed_comment(),
                b';' => self.skip_rest(),
                byte => return byte,
            }
        }
    }

    /// Steps over blanks and comments.
    #[inline(always)]
    pub fn skip_blanks(&mut self) {
        self.peek();
    }

    /// Steps over a comment in round brackets. They nest, and an open one ends with the block.
    fn skip_bracketed_comment(&mut self) {
        let mut depth = 0;

        for byte in self.rest().bytes() {
            self.offset += 1;
            match byte {
                b'(' => depth += 1,
                b')' if depth == 1 => return,
                b')' => depth -= 1,
                _ => {}
            }
        }
    }

    /// Whether only blanks and comments are left.
    #[inline]
    pub fn is_done(&mut self) -> bool {
        self.peek() == END_OF_BLOCK
    }

    /// Steps over `count` ASCII bytes that were just looked at.
    #[inline(always)]
    pub fn skip(&mut self, count: usize) {
        self.offset += count;
    }

    /// Steps over one character, whatever it is.
    pub fn skip_character(&mut self) {
        if let Some(character) = self.rest().chars().next() {
            self.offset += character.len_utf8();
        }
    }

    /// Goes to the end of the block.
    #[inline]
    pub fn skip_rest(&mut self) {
        self.offset = self.text.len();
    }

    /// The text that has not been read yet.
    pub fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    /// Takes `byte`, which is in upper case.
    #[inline(always)]
    pub fn eat(&mut self, byte: u8) -> bool {
        // Not `offset += usize::from(found)`: rustc 1.95 drops a comparison with a constant from
        // optimised code if its result is both cast and branched on.
        if self.peek() != byte {
            return false;
        }

        self.offset += 1;
        true
    }

    /// Takes `text`, which is in upper case, whatever follows it.
    pub fn eat_text(&mut self, text: &str) -> bool {
        self.skip_blanks();

        for (ahead, byte) in text.bytes().enumerate() {
            if self.byte_at(ahead) != byte {
                return false;
            }
        }

        self.offset += text.len();
        true
    }

    /// Whether [`Self::eat_text`] would succeed.
    pub fn sees_text(mut self, text: &str) -> bool {
        self.eat_text(text)
    }

    /// Takes the blank-separated `words`, unless the last is only the start of a longer name. A
    /// digit may follow, as in `#TIME2`.
    pub fn eat_words(&mut self, words: &str) -> bool {
        let mut ahead = *self;

        for word in words.split(' ') {
            if !ahead.eat_text(word) {
                return false;
            }
        }
        if ahead.is_at_letter() {
            return false;
        }

        *self = ahead;
        true
    }

    /// Whether [`Self::eat_words`] would succeed.
    pub fn sees_words(mut self, words: &str) -> bool {
        self.eat_words(words)
    }

    /// Whether the very next byte is a letter or an underscore.
    #[inline]
    pub fn is_at_letter(&self) -> bool {
        matches!(self.byte_at(0), b'A'..=b'Z' | b'_')
    }

    /// Takes a single `=`, but not the start of `==`.
    #[inline]
    pub fn eat_assignment(&mut self) -> bool {
        if self.peek() != b'=' || self.byte_at(1) == b'=' {
            return false;
        }

        self.offset += 1;
        true
    }

    /// Takes the bytes that `belongs` accepts. It must accept all bytes outside ASCII or none, or
    /// the cursor could stop inside a character.
    pub fn take_while(&mut self, belongs: impl Fn(u8) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.bytes().take_while(|&byte| belongs(byte)).count();

        self.offset += length;
        &rest[..length]
    }

    /// Takes letters, digits and underscores. The result is empty if there are none.
    pub fn name(&mut self) -> &'a str {
        self.skip_blanks();
        self.take_while(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
    }

    /// Takes one step of a variable's name from the very next byte on. A program may also use
    /// letters outside ASCII, and the signs that mean nothing else (programming manual 14.4.1).
    pub fn variable_name(&mut self) -> &'a str {
        let rest = self.rest();
        let belongs = |character: char| character.is_alphanumeric() || "_~?%".contains(character);
        let length = rest.len() - rest.trim_start_matches(belongs).len();

        self.offset += length;
        &rest[..length]
    }

    /// Takes the name of a file or program, which needs quotes only if it holds blanks or brackets.
    pub fn file_name(&mut self) -> &'a str {
        if self.eat(b'"') {
            let name = self.take_while(|byte| byte != b'"');
            self.eat(b'"');
            return name;
        }

        self.take_while(|byte| !b" \t(;]".contains(&byte))
    }

    /// Takes an unsigned decimal number that starts at the very next byte.
    #[inline(always)]
    pub fn number(&mut self) -> Option<f64> {
        let (number, length) = leading_number(&self.text.as_bytes()[self.offset..])?;

        self.offset += length;
        Some(number)
    }

    /// Takes a string in double quotes. In it, `\"` is a quote, and any other backslash is itself.
    pub fn string(&mut self) -> NcResult<String> {
        self.string_or(id::SYNTAX)
    }

    /// [`Self::string`] for a place in which a missing closing quote has the error `unclosed`.
    pub fn string_or(&mut self, unclosed: &'static MessageDefinition) -> NcResult<String> {
        self.expect(b'"')?;
        let mut text = String::new();

        loop {
            text += self.take_while(|byte| byte != b'"' && byte != b'\\');

            match self.byte_at(0) {
                b'"' => {
                    self.skip(1);
                    return Ok(text);
                }
                b'\\' if self.byte_at(1) == b'"' => {
                    text.push('"');
                    self.skip(2);
                }
                b'\\' => {
                    text.push('\\');
                    self.skip(1);
                }
                _ => {
                    return Err(
                        Message::new(unclosed, format_args!("a string lacks its closing quote")).into()
                    );
                }
            }
        }
    }

    /// Takes `byte`, or gives a syntax error.
    pub fn expect(&mut self, byte: u8) -> NcResult {
        if self.eat(byte) {
            return Ok(());
        }

        let expected = format!("'{}'", char::from(byte));
        Err(self.unexpected(&expected).into())
    }

    /// What stands at the cursor, in words for a message.
    pub fn found(mut self) -> String {
        self.skip_blanks();

        let Some(first) = self.rest().chars().next() else {
            return "the end of the block".to_owned();
        };
        if !first.is_ascii_graphic() {
            return show_char(first);
        }

        // In `X1,5` the cursor stops at the comma, so the hint needs the bytes on both sides of it.
        let surroundings = self.text.get(self.offset.saturating_sub(1)..self.offset + 2);
        let hint = surroundings.map_or("", decimal_comma_hint);
        format!("'{}'{hint}", excerpt(self.rest().trim_end(), EXCERPT_LENGTH))
    }

    /// The syntax error for a block in which `expected` should stand at the cursor.
    pub fn unexpected(self, expected: &str) -> Message {
        message!(SYNTAX, "expected {expected}, found {}", self.found())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn blanks_comments_and_case_do_not_count() {
        let mut cursor = Cursor::new(" \t(outer (inner) ä) x1 ; Y2");

        assert!(cursor.eat(b'X'));
        assert_eq!(cursor.number(), Some(1.0));
        assert!(cursor.is_done());
    }

    #[test]
    fn an_open_comment_ends_with_the_block() {
        assert!(Cursor::new("(a (b) X1").is_done());
    }

    #[test]
    fn words_must_not_run_on_into_a_longer_name() {
        assert!(Cursor::new("kin  id [1]").sees_words("KIN ID"));
        assert!(Cursor::new("TIME2").sees_words("TIME"));
        assert!(!Cursor::new("TIMER").sees_words("TIME"));
        assert!(!Cursor::new("SYN_ACK").sees_words("SYN"));
        assert!(Cursor::new("TIMER").sees_text("TIME"));
    }

    #[test]
    fn words_that_match_only_in_part_are_left_in_place() {
        let mut cursor = Cursor::new("KIN DATA");

        assert!(!cursor.eat_words("KIN ID"));
        assert_eq!(cursor.rest(), "KIN DATA");
    }

    #[test]
    fn a_comparison_is_no_assignment() {
        assert!(Cursor::new(" = 1").eat_assignment());
        assert!(!Cursor::new(" == 1").eat_assignment());
    }

    #[test]
    fn strings_keep_case_brackets_and_backslashes() {
        let mut cursor = Cursor::new(r#""a (b) \"c\" d:\e" X"#);

        assert_eq!(cursor.string().unwrap(), r#"a (b) "c" d:\e"#);
        assert_eq!(cursor.peek(), b'X');
        assert!(Cursor::new("\"open").string().is_err());
    }

    #[test]
    fn a_file_name_ends_at_a_blank_unless_it_is_quoted() {
        assert_eq!(Cursor::new(" sub/Part.nc (why)").file_name(), "sub/Part.nc");
        assert_eq!(Cursor::new("\"my part.nc\"").file_name(), "my part.nc");
    }
}
