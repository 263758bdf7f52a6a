//! Showing a user's text and the system's errors inside hlisim's messages.

use std::io;

/// The text of an I/O error in lower case, without the "(os error 2)" that Rust appends.
pub fn describe_io_error(error: &io::Error) -> String {
    let text = error.to_string();
    match text.split_once(" (os error") {
        Some((words, _number)) => words.to_lowercase(),
        None => text.to_lowercase(),
    }
}

/// A hint to append to a message if `text` holds a number such as `1,5`. Otherwise it is empty.
pub fn decimal_comma_hint(text: &str) -> &'static str {
    let has_decimal_comma =
        text.as_bytes().windows(3).any(|bytes| matches!(bytes, [b'0'..=b'9', b',', b'0'..=b'9']));
    if has_decimal_comma { "; it has a decimal comma, write a point" } else { "" }
}

/// A character as a message shows it.
///
/// Anything but visible ASCII comes with its code, because a dash or a space pasted from a word
/// processor looks just like the one that was meant.
pub fn show_char(character: char) -> String {
    let code = u32::from(character);
    match character {
        '!'..='~' => format!("'{character}'"),
        '\u{a0}' => "U+00A0 (a no-break space)".to_owned(),
        _ if character.is_control() => format!("U+{code:04X}"),
        _ => format!("'{character}' (U+{code:04X})"),
    }
}

/// The first `limit` characters of `text`, followed by `…` if there are more.
///
/// Control characters become blanks, since a terminal would obey them.
pub fn excerpt(text: &str, limit: usize) -> String {
    let mut shown = String::with_capacity(text.len().min(limit));
    let mut characters = text.chars();

    for character in characters.by_ref().take(limit) {
        shown.push(if character.is_control() { ' ' } else { character });
    }
    if characters.next().is_some() {
        shown.push('…');
    }
    shown
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_excerpt_counts_characters_and_marks_only_a_real_cut() {
        assert_eq!(excerpt("Größe", 5), "Größe");
        assert_eq!(excerpt("Größe", 3), "Grö…");
        assert_eq!(excerpt("a\x1b[2J", 9), "a [2J");
    }

    #[test]
    fn a_character_beyond_ascii_is_shown_with_its_code() {
        assert_eq!(show_char('-'), "'-'");
        assert_eq!(show_char('–'), "'–' (U+2013)");
        assert_eq!(show_char('\t'), "U+0009");
    }

    #[test]
    fn only_a_comma_between_digits_gets_the_hint() {
        assert!(decimal_comma_hint("X1,5").contains("decimal comma"));
        assert_eq!(decimal_comma_hint("1, 5"), "");
    }
}
