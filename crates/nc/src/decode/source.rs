//! A program's text, its parts, and places in it.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::cursor::Cursor;
use super::decoder::BLOCK_LIMIT;
use crate::message::{Outcome, refuse};
use hlisim_source::Text;

/// The most local subprograms in a file.
const LOCAL_LIMIT: usize = 10_000;

#[derive(Debug)]
pub struct Source {
    /// As messages name it.
    pub name: String,
    /// Searched for the subprograms that it calls, after the channel's paths.
    pub folder: PathBuf,
    pub text: Text,
    /// The number of its first line, which is above 1 for a program inside a scenario.
    pub first_line: u32,
    /// Manual blocks need no M30.
    pub manual_block: bool,
}

/// The start of a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Mark {
    pub offset: usize,
    pub line: u32,
}

/// A main program or local subprogram.
#[derive(Clone, Debug)]
pub struct Section {
    pub name: String,
    pub start: Mark,
    pub end: usize,
}

#[derive(Debug, Default)]
pub struct Outline {
    pub locals: Vec<Section>,
    pub main: Option<Section>,
}

impl Source {
    pub fn from_file(path: &Path) -> Result<Self, hlisim_source::ReadError> {
        Ok(Self::new(path, hlisim_source::read(path, hlisim_source::PROGRAM_LIMIT)?, 1))
    }

    pub fn new(path: &Path, text: Text, first_line: u32) -> Self {
        let folder = path.parent().unwrap_or(Path::new("")).to_owned();
        Self { name: path.display().to_string(), folder, text, first_line, manual_block: false }
    }

    /// The text of a manual block, in which `$R$N`, `$N` and `$L` separate lines.
    pub fn manual_block(text: &str) -> Self {
        let text = ["$R$N", "$r$n", "$R$L", "$N", "$L", "\r\n", "\r"]
            .iter()
            .fold(text.to_owned(), |text, mark| text.replace(mark, "\n"));
        Self { manual_block: true, ..Self::new(Path::new("manual block"), text.into(), 1) }
    }

    /// The name without its folders, as the interface shows it.
    pub fn file_name(&self) -> &str {
        if self.manual_block { "-" } else { self.name.rsplit(['/', '\\']).next().unwrap_or_default() }
    }

    /// The line at `mark` without its ending, and the mark of the next. A line that is too long for
    /// a block is cut soon after that limit, so that no search works through all of it.
    #[inline]
    pub fn line_at(&self, mark: Mark) -> (&str, Mark) {
        let rest = &self.text.text[mark.offset..];
        let end = memchr::memchr(b'\n', rest.as_bytes());
        let next = Mark {
            offset: mark.offset + end.map_or(rest.len(), |end| end + 1),
            line: mark.line.saturating_add(1),
        };
        let line = &rest[..end.unwrap_or(rest.len())];
        let line = &line[..line.floor_char_boundary(BLOCK_LIMIT + 8)];
        (line.strip_suffix('\r').unwrap_or(line), next)
    }

    /// Reads as far as the start of the main program.
    pub fn outline(&self) -> Outcome<Outline> {
        let (text, mut outline) = (&self.text.text, Outline::default());
        let top = Mark { offset: 0, line: self.first_line };
        let (mut mark, mut in_comment) = (top, false);
        while mark.offset < text.len() {
            let (line, next) = self.line_at(mark);
            let mut cursor = Cursor::new(line);
            let was_comment = in_comment;
            in_comment = cursor.comment_switch().unwrap_or(in_comment);
            if !in_comment && !was_comment && cursor.eat(b'%') {
                outline.locals.last_mut().into_iter().for_each(|local| local.end = mark.offset);
                let title = cursor.rest().split(['(', ';']).next().unwrap_or_default().trim();
                // `%Lname` without a blank is a subprogram only if another program follows.
                // A `%` that only closes the file is none.
                let follows = || {
                    let mut lines = text[next.offset..].trim_end().lines();
                    lines.any(|line| line.trim_start().starts_with('%')) && lines.next().is_some()
                };
                let local = title
                    .strip_prefix(['L', 'l'])
                    .filter(|name| name.starts_with([' ', '\t']) || (!name.is_empty() && follows()));
                let section =
                    Section { name: local.unwrap_or(title).trim().to_owned(), start: next, end: text.len() };
                if local.is_none() {
                    outline.main = Some(section);
                    return Ok(outline);
                }
                if outline.locals.len() == LOCAL_LIMIT {
                    refuse!(
                        OWN_LIMIT,
                        "line {} opens more than the limit of {LOCAL_LIMIT} local subprograms",
                        mark.line
                    );
                }
                outline.locals.push(section);
            } else if !in_comment && !was_comment && outline.locals.is_empty() && !cursor.is_done() {
                break;
            }
            mark = next;
        }
        outline.main =
            outline.locals.is_empty().then(|| Section { name: String::new(), start: top, end: text.len() });
        Ok(outline)
    }
}

/// The block that something comes from.
#[derive(Clone, Debug)]
pub struct Origin {
    pub source: Arc<Source>,
    /// The name after `%`.
    pub program: Arc<str>,
    pub mark: Mark,
    /// The N word.
    pub block: Option<u32>,
    /// The lines read since the program started.
    pub count: u64,
}

impl Origin {
    pub fn top_of(source: Arc<Source>) -> Self {
        let mark = Mark { offset: 0, line: source.first_line };
        Self { source, program: "".into(), mark, block: None, count: 0 }
    }

    pub fn line_text(&self) -> &str {
        self.source.line_at(self.mark).0
    }

    pub fn file_offset(&self) -> usize {
        self.source.text.file_offset(self.mark.offset)
    }
}
