//! The lines of one main program or subprogram, and the position of the next one to run.

use std::borrow::Cow;
use std::sync::Arc;

use crate::decode::text::cursor::{Cursor, END_OF_BLOCK};
use crate::decode::text::prefix::{CommentBoundary, comment_boundary, literal_block_number};
use crate::decode::text::sections::ProgramSection;
use crate::decode::text::source::{BLOCK_LIMIT, LineStart, ProgramSource};

/// A reading position inside one program of a file. Loops and jumps move it.
pub struct ProgramLines {
    source: Arc<ProgramSource>,
    first: LineStart,
    next: LineStart,
    /// The offset at which the program's text ends.
    end: usize,
}

/// The text of one block, which may stand on several lines.
pub struct BlockText<'a> {
    /// Owned only if lines had to be joined.
    pub text: Cow<'a, str>,
    /// The line after the block.
    pub next: LineStart,
}

impl ProgramLines {
    /// The position at the first line of `section`.
    pub fn new(source: Arc<ProgramSource>, section: &ProgramSection) -> Self {
        Self { source, first: section.start, next: section.start, end: section.end }
    }

    #[inline]
    pub fn source(&self) -> &Arc<ProgramSource> {
        &self.source
    }

    /// The program's first line.
    pub fn first(&self) -> LineStart {
        self.first
    }

    /// The line that runs next.
    #[inline]
    pub fn next(&self) -> LineStart {
        self.next
    }

    #[inline]
    pub fn is_at_end(&self) -> bool {
        self.next.offset >= self.end
    }

    /// The line that follows `line`.
    pub fn line_after(&self, line: LineStart) -> LineStart {
        let (_text, after) = self.source.line_at(line);
        after
    }

    /// Makes `line` the next to run.
    #[inline]
    pub fn go_to(&mut self, line: LineStart) {
        self.next = line;
    }

    /// Makes the line after `line` the next to run.
    pub fn go_past(&mut self, line: LineStart) {
        self.next = self.line_after(line);
    }

    /// Leaves out all remaining lines.
    pub fn go_to_end(&mut self) {
        self.next.offset = usize::MAX;
    }

    /// The next line, joined with those that a closing backslash adds to it.
    ///
    /// `source` is the same as [`Self::source`]. The caller lends its own reference, so that the
    /// text stays valid while the block runs, even if the block leaves this program.
    #[inline]
    pub fn next_block<'a>(&self, source: &'a ProgramSource) -> BlockText<'a> {
        let (first_line, mut next) = source.line_at(self.next);
        let mut text = Cow::Borrowed(first_line);
        let mut last_line_start = 0;

        while let Some(length) = length_before_continuation(&text[last_line_start..])
            && next.offset < self.end
            && text.len() <= BLOCK_LIMIT
        {
            let (line, after_line) = source.line_at(next);
            let joined = text.to_mut();

            joined.truncate(last_line_start + length);
            joined.push(' ');
            last_line_start = joined.len();
            joined.push_str(without_block_number(line));
            next = after_line;
        }

        BlockText { text, next }
    }

    /// The lines from `start` to the program's end, for a search that does not run them. Lines in
    /// block comments are left out.
    pub fn search_from(&self, start: LineStart) -> LineSearch<'_> {
        LineSearch { source: &self.source, next: start, end: self.end, in_comment: false }
    }
}

/// The length of a line up to its closing backslash, if one continues the block. Comments may follow it.
#[inline]
fn length_before_continuation(line: &str) -> Option<usize> {
    memchr::memchr(b'\\', line.as_bytes())?;
    find_closing_backslash(line)
}

/// A backslash in a comment or a string, as in `; see C:\parts\`, continues nothing.
fn find_closing_backslash(line: &str) -> Option<usize> {
    let mut cursor = Cursor::new(line);

    loop {
        match cursor.peek() {
            END_OF_BLOCK => return None,
            b'"' => {
                cursor.string().ok()?;
            }
            b'\\' => {
                let length = line.len() - cursor.rest().len();
                cursor.skip(1);
                if cursor.is_done() {
                    return Some(length);
                }
            }
            _ => cursor.skip_character(),
        }
    }
}

/// A line that continues a block may start with a block number of its own (programming manual
/// 2.4.3). The block keeps that of its first line.
fn without_block_number(line: &str) -> &str {
    let mut cursor = Cursor::new(line);

    match literal_block_number(&mut cursor) {
        Some(_) => cursor.rest(),
        None => line,
    }
}

/// The iterator of [`ProgramLines::search_from`].
pub struct LineSearch<'a> {
    source: &'a ProgramSource,
    next: LineStart,
    end: usize,
    in_comment: bool,
}

impl<'a> Iterator for LineSearch<'a> {
    type Item = (LineStart, Cursor<'a>);

    fn next(&mut self) -> Option<Self::Item> {
        while self.next.offset < self.end {
            let start = self.next;
            let (text, after) = self.source.line_at(start);
            self.next = after;

            let line = Cursor::new(text);
            match comment_boundary(line) {
                Some(CommentBoundary::Begin) => self.in_comment = true,
                Some(CommentBoundary::End) => self.in_comment = false,
                None => {}
            }

            if !self.in_comment {
                return Some((start, line));
            }
        }
        None
    }
}
