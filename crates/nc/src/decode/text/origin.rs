//! The block that a move, an action or a message comes from.

use std::fmt;
use std::sync::Arc;

use super::source::{LineStart, ProgramSource};

/// A block of a program. It goes with everything that the decoder hands on, so that messages and
/// the interface can name the block long after it was decoded.
#[derive(Clone, Debug)]
pub struct Origin {
    /// The file or manual block.
    pub source: Arc<ProgramSource>,
    /// The name after `%`.
    pub program: Arc<str>,
    /// The block's first line.
    pub line: LineStart,
    /// The N word.
    pub block_number: Option<u32>,
    /// The lines read since the program started. It tells the passes of a loop apart.
    pub lines_read: u64,
}

impl Origin {
    /// The top of a program of which nothing has been read.
    pub fn top_of(source: Arc<ProgramSource>) -> Self {
        Self { line: source.top(), source, program: "".into(), block_number: None, lines_read: 0 }
    }

    /// The block's `file:line`. It does not allocate, so the cycle may use it.
    pub fn location(&self) -> impl fmt::Display {
        fmt::from_fn(|formatter| write!(formatter, "{}:{}", self.source.name, self.line.number))
    }

    /// The text of the block's first line.
    pub fn line_text(&self) -> &str {
        let (text, _next) = self.source.line_at(self.line);
        text
    }

    /// Where the block starts in the file as it is saved, in bytes.
    pub fn file_offset(&self) -> usize {
        self.source.text.file_offset(self.line.offset)
    }
}
