//! What can stand in front of a block's contents: the skip mark, the block number and labels.
//!
//! Searches through a program use this to recognise a line without running it.

use super::cursor::{Cursor, END_OF_BLOCK};

/// One of the two lines around a block comment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CommentBoundary {
    /// `#COMMENT BEGIN`.
    Begin,
    /// `#COMMENT END`.
    End,
}

/// Steps over the skip mark, the block number and labels. Returns the labels as jumps name them:
/// `N10` for `N10:`, and `[NAME]` for `[name]`.
pub fn skip_prefix(cursor: &mut Cursor<'_>) -> Vec<String> {
    skip_mark(cursor);

    let mut labels = Vec::new();
    loop {
        if let Some(number) = literal_block_number(cursor) {
            if cursor.byte_at(0) == b':' {
                cursor.skip(1);
                labels.push(format!("N{number}"));
            }
        } else if let Some(label) = named_label(cursor) {
            labels.push(label);
        } else if !skip_computed_block_number(cursor) {
            return labels;
        }
    }
}

/// Steps over an N word such as `NP1` or `N[P1 * 10]`, and says whether there was one.
fn skip_computed_block_number(cursor: &mut Cursor<'_>) -> bool {
    let mut ahead = *cursor;
    if !ahead.eat(b'N') || !matches!(ahead.byte_at(0), b'[' | b'P' | b'V') {
        return false;
    }

    let mut open_brackets = 0_usize;
    loop {
        match ahead.byte_at(0) {
            END_OF_BLOCK | b'$' | b'#' | b'(' | b';' => break,
            b' ' | b'\t' if open_brackets == 0 => break,
            b'[' => open_brackets += 1,
            b']' => open_brackets = open_brackets.saturating_sub(1),
            _ => {}
        }
        ahead.skip_character();
    }

    *cursor = ahead;
    true
}

/// The block number with which `line` starts, if that is a plain number.
pub fn block_number_of(mut line: Cursor<'_>) -> Option<f64> {
    skip_mark(&mut line);
    literal_block_number(&mut line)
}

/// Steps over `/` or `/2`.
fn skip_mark(cursor: &mut Cursor<'_>) {
    if cursor.eat(b'/') {
        cursor.take_while(|byte| byte.is_ascii_digit());
    }
}

/// Takes an N word whose value is a plain number.
pub fn literal_block_number(cursor: &mut Cursor<'_>) -> Option<f64> {
    let mut ahead = *cursor;
    if !ahead.eat(b'N') {
        return None;
    }

    ahead.skip_blanks();
    let number = ahead.number()?;

    *cursor = ahead;
    Some(number)
}

/// Takes `[name]`, and returns it with its brackets in upper case.
pub fn named_label(cursor: &mut Cursor<'_>) -> Option<String> {
    let mut ahead = *cursor;
    if !ahead.eat(b'[') {
        return None;
    }

    let name = ahead.name();
    if name.is_empty() || !ahead.eat(b']') {
        return None;
    }

    *cursor = ahead;
    Some(format!("[{}]", name.to_ascii_uppercase()))
}

/// Whether `line` begins or ends a block comment.
pub fn comment_boundary(mut line: Cursor<'_>) -> Option<CommentBoundary> {
    skip_prefix(&mut line);
    if !line.eat(b'#') || !line.eat_words("COMMENT") {
        return None;
    }

    if line.eat_words("BEGIN") {
        Some(CommentBoundary::Begin)
    } else if line.eat_words("END") {
        Some(CommentBoundary::End)
    } else {
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_block_number_is_a_label_only_with_a_colon() {
        let mut labelled = Cursor::new("/2 N010: [again] G01");
        assert_eq!(skip_prefix(&mut labelled), ["N10", "[AGAIN]"]);
        assert_eq!(labelled.peek(), b'G');

        assert!(skip_prefix(&mut Cursor::new("N10 G01")).is_empty());
    }

    #[test]
    fn comment_boundaries_may_have_a_block_number() {
        let boundary = |line| comment_boundary(Cursor::new(line));

        assert_eq!(boundary("N10 #comment begin"), Some(CommentBoundary::Begin));
        assert_eq!(boundary("#COMMENT END"), Some(CommentBoundary::End));
        assert_eq!(boundary("; #COMMENT END"), None);
    }
}
