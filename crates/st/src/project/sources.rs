//! The texts of a project, and the way from a position back to the user's file and line.

use std::fmt;

use crate::syntax::{Position, Problem};
use hlisim_source::excerpt;

/// A file, or the text of one element of an XML file.
struct Piece {
    file: String,
    base: Position,
    first_line: usize,
    text: String,
    line_starts: Vec<usize>,
}

#[derive(Default)]
pub struct Sources {
    pieces: Vec<Piece>,
    end: Position,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Location<'a> {
    pub file: &'a str,
    pub line: usize,
    pub column: usize,
    pub text: &'a str,
}

impl fmt::Display for Location<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.file, self.line)
    }
}

impl Sources {
    /// The position that the next text gets.
    pub fn end(&self) -> Position {
        self.end
    }

    /// Returns the position of the text's first byte.
    pub fn add(&mut self, file: &str, first_line: usize, text: &str) -> Position {
        let line_starts = [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
        let base = self.end;
        self.pieces.push(Piece {
            file: file.to_owned(),
            base,
            first_line,
            text: text.to_owned(),
            line_starts,
        });
        self.end += text.len() as Position + 1;
        base
    }

    pub fn locate(&self, position: Position) -> Location<'_> {
        let piece = &self.pieces[self.pieces.partition_point(|piece| piece.base <= position) - 1];
        let offset = (position - piece.base) as usize;
        let index = piece.line_starts.partition_point(|&start| start <= offset) - 1;
        let start = piece.line_starts[index];
        let column = piece.text.get(start..offset).map_or(0, |before| before.chars().count()) + 1;
        let text = piece.text[start..].lines().next().unwrap_or_default();
        Location { file: &piece.file, line: piece.first_line + index, column, text }
    }

    /// The problem with its source line, and a mark under the spot.
    pub fn show(&self, problem: &Problem) -> String {
        let at = self.locate(problem.position);
        let indent = at.text.chars().take(at.column - 1).take_while(|c| c.is_whitespace()).count();
        let skipped = indent.max(at.column.saturating_sub(100));
        let line = excerpt(&at.text.chars().skip(skipped).collect::<String>().replace('\t', " "), 160);
        format!(
            "{at}: {}\n    {line}\n    {:>width$}",
            excerpt(&problem.text, 600),
            '^',
            width = at.column - skipped
        )
    }
}
