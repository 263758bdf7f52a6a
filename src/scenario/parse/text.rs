//! Taking a line of a scenario apart: its comment, its keyword, and the file that it names.

use std::path::{Path, PathBuf};

/// The lines of a scenario that have not been read yet, each with its index from 0.
pub type RemainingLines<'a> = std::iter::Enumerate<std::str::Lines<'a>>;

/// The first word in lower case, and the rest as written. Both are trimmed.
pub fn split_keyword(text: &str) -> (String, &str) {
    let text = text.trim();
    let (keyword, rest) = text.split_once(char::is_whitespace).unwrap_or((text, ""));
    (keyword.to_lowercase(), rest.trim())
}

/// The line up to its comment. A `//` inside a string starts none.
pub fn strip_comment(line: &str) -> &str {
    let mut open_quote = None;
    for (at, character) in line.char_indices() {
        if let Some(quote) = open_quote {
            if character == quote {
                open_quote = None;
            }
        } else if line[at..].starts_with("//") {
            return &line[..at];
        } else if matches!(character, '\'' | '"') && line[at + 1..].contains(character) {
            // A quote without a partner is an apostrophe, and must not hide the comment after it.
            open_quote = Some(character);
        }
    }
    line
}

/// A `test` line up to its comment. A test's name is prose, so its quotes enclose no strings.
pub fn strip_title_comment(line: &str) -> &str {
    line.split_once("//").map_or(line, |(title, _)| title)
}

/// The file or folder that `name`, with or without double quotes, means from the scenario's folder.
pub fn find_beside(scenario: &Path, name: &str) -> Option<PathBuf> {
    let folder = scenario.parent().unwrap_or(Path::new(""));
    let found = hlisim_source::find(folder, name.trim_matches('"'))?;

    // For `.` in the working directory, `find` gives the empty path, which cannot be opened.
    if found.as_os_str().is_empty() { Some(PathBuf::from(".")) } else { Some(found) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_keyword_loses_its_letter_case() {
        assert_eq!(split_keyword("  MDI\tG01 X1  "), ("mdi".to_owned(), "G01 X1"));
        assert_eq!(split_keyword("Hold"), ("hold".to_owned(), ""));
    }

    #[test]
    fn a_comment_starts_outside_strings_only() {
        assert_eq!(strip_comment("hold // now"), "hold ");
        assert_eq!(strip_comment("set url := 'a//b' // why"), "set url := 'a//b' ");
        assert_eq!(strip_comment("set text := \"it's //\""), "set text := \"it's //\"");
        assert_eq!(strip_comment("X1 (it's far) // why"), "X1 (it's far) ");
    }

    #[test]
    fn a_title_has_no_strings() {
        assert_eq!(strip_title_comment("test the PLC's stop // it's new"), "test the PLC's stop ");
    }
}
