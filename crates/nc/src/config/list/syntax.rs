//! The syntax of a line in a parameter list: a key, blanks, a value, and perhaps a comment.
//!
//! ```text
//! kenngr.swe_pos   10000000            ( a comment needs no closing bracket
//! m_synch[ 20 ]    PLC_INFO | MVS_SVS  # flags may have blanks around the bar
//! achs_mds[0]      C:\Program Files (x86)\x axis.lis
//! ```
//!
//! Where a value ends depends on whether it is a number or a text. Only the parameter knows that, so
//! a list keeps the whole rest of the line until the value is read.

use hlisim_source::{excerpt, show_char};

use crate::config::parameters::EXCERPT_LENGTH;

/// What a line starts with if all of it is a comment.
const COMMENT_LINE_MARKS: [&str; 6] = ["#", "(", "/*", "*", "//", ";"];

/// What starts a comment after a text. `#` needs a blank after it, because a macro's NC text may hold
/// a `#` command.
const COMMENT_AFTER_TEXT_MARKS: [&str; 5] = ["(", "# ", "/*", "//", ";"];

/// The first characters of the marks that start a comment after a number.
const COMMENT_AFTER_NUMBER_MARKS: [char; 4] = ['(', '#', ';', '/'];

/// Why the first word of a line is no key.
#[derive(Debug, thiserror::Error)]
pub enum KeyError {
    #[error(
        "'{}' is no key, because of {}; a line is a key, blanks and a value",
        excerpt(.key, EXCERPT_LENGTH),
        show_char(*.character)
    )]
    WrongCharacter { key: String, character: char },
    #[error("'{}' is no key, because its brackets do not pair up", excerpt(.key, EXCERPT_LENGTH))]
    UnpairedBrackets { key: String },
}

/// Whether a trimmed line is empty or only a comment.
pub fn is_blank_or_comment(line: &str) -> bool {
    line.is_empty() || COMMENT_LINE_MARKS.iter().any(|mark| line.starts_with(mark))
}

/// Whether this is the word that ends a list. Any text may follow it.
pub fn is_end_of_list(key: &str) -> bool {
    key.eq_ignore_ascii_case("ende") || key.eq_ignore_ascii_case("end")
}

/// Splits a trimmed line into its key and the rest. Blanks inside an index belong to the key.
pub fn split_line(line: &str) -> (&str, &str) {
    let mut in_index = false;
    for (offset, character) in line.char_indices() {
        if character.is_whitespace() {
            if !in_index {
                return (&line[..offset], line[offset..].trim());
            }
        } else if !character.is_ascii_digit() {
            in_index = character == '[';
        }
    }
    (line, "")
}

/// Refuses what cannot be a key, such as `kenngr.swe_pos=5`. It would otherwise pass for a key that
/// hlisim does not model, and the value would silently have no effect.
pub fn check_key(key: &str) -> Result<(), KeyError> {
    let is_allowed = |character: char| character.is_ascii_alphanumeric() || "_.[] \t".contains(character);
    if let Some(character) = key.chars().find(|&character| !is_allowed(character)) {
        return Err(KeyError::WrongCharacter { key: key.to_owned(), character });
    }
    if key.matches('[').count() != key.matches(']').count() {
        return Err(KeyError::UnpairedBrackets { key: key.to_owned() });
    }
    Ok(())
}

/// The value of a parameter that is no text: the first word of `rest`, and those joined to it by `|`.
pub fn number_value(rest: &str) -> &str {
    let ends_word =
        |character: char| character.is_whitespace() || COMMENT_AFTER_NUMBER_MARKS.contains(&character);

    let mut word_start = 0;
    loop {
        let word_end = rest[word_start..].find(ends_word).map_or(rest.len(), |length| word_start + length);
        let (value, after) = rest.split_at(word_end);

        let next_word = after.trim_start();
        let blanks_follow = next_word.len() < after.len();
        let is_joined = value.ends_with('|') || next_word.starts_with('|');
        if !(blanks_follow && is_joined) {
            return value;
        }
        word_start = rest.len() - next_word.len();
    }
}

/// The value of a parameter that is a text: `rest` up to a comment, without quotes around it.
pub fn text_value(rest: &str) -> &str {
    let comment_start = rest.char_indices().find(|&(offset, _)| comment_starts_at(rest, offset));
    let value = match comment_start {
        Some((offset, _)) => rest[..offset].trim(),
        None => rest.trim(),
    };

    let unquoted = value.strip_prefix('"').and_then(|inner| inner.strip_suffix('"'));
    unquoted.unwrap_or(value)
}

/// A mark starts a comment only at the start of a word, because paths hold the same characters.
fn comment_starts_at(rest: &str, offset: usize) -> bool {
    let (before, after) = rest.split_at(offset);
    let starts_word = before.is_empty() || before.ends_with(char::is_whitespace);
    let has_mark = after == "#" || COMMENT_AFTER_TEXT_MARKS.iter().any(|mark| after.starts_with(mark));

    starts_word && has_mark && !starts_with_bracket_of_path(after)
}

/// Whether `text` opens with a bracket that belongs to a file's or a folder's name, as in
/// `Program Files (x86)`, `old (2)\x.lis` or `x (2).lis`.
fn starts_with_bracket_of_path(text: &str) -> bool {
    let Some(inside) = text.strip_prefix('(') else { return false };
    let Some(after) = inside.trim_start_matches(char::is_alphanumeric).strip_prefix(')') else {
        return false;
    };

    let path_goes_on = matches!(after.as_bytes(), [b'\\' | b'/', ..] | [b'.', b'A'..=b'z', ..]);
    path_goes_on || text.starts_with("(x86)")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_key_ends_at_the_first_blank_outside_an_index() {
        assert_eq!(split_line("m_synch[ 21 ] \t MOS (a b"), ("m_synch[ 21 ]", "MOS (a b"));
        assert_eq!(split_line("getriebe[0.window 5"), ("getriebe[0.window", "5"));
        assert_eq!(split_line("Ende"), ("Ende", ""));
    }

    #[test]
    fn a_key_has_no_foreign_characters_and_no_open_brackets() {
        assert!(check_key("m_synch[ 21 ]").is_ok());
        assert!(matches!(check_key("a=5"), Err(KeyError::WrongCharacter { character: '=', .. })));
        assert!(matches!(check_key("a[0"), Err(KeyError::UnpairedBrackets { .. })));
    }

    #[test]
    fn a_number_ends_at_a_blank_or_a_comment_unless_a_bar_joins_on() {
        for (rest, expected) in [
            ("70000 7 mm", "70000"),
            ("70000(close)", "70000"),
            ("A | B |C| D E", "A | B |C| D"),
            ("A|(comment", "A|"),
            ("", ""),
        ] {
            assert_eq!(number_value(rest), expected);
        }
    }

    #[test]
    fn a_text_ends_at_a_comment_but_not_at_a_bracket_in_a_path() {
        for (rest, expected) in [
            ("x axis.lis  ( comment", "x axis.lis"),
            ("x.lis (old)", "x.lis"),
            ("x (2).lis ; comment", "x (2).lis"),
            (r"C:\Program Files (x86)", r"C:\Program Files (x86)"),
            ("G00 #FLUSH # comment", "G00 #FLUSH"),
            ("\"a b\" // comment", "a b"),
        ] {
            assert_eq!(text_value(rest), expected);
        }
    }
}
