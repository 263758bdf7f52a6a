//! How an NC file is divided: first its local subprograms, then one main program.
//!
//! ```text
//! %L drill      a local subprogram, which runs to the next % line
//! G01 Z-5
//! %part         the main program, which runs to the end of the file
//! LL drill
//! M30
//! ```
//!
//! The main program's `%` line is optional in a file without local subprograms.

use super::cursor::Cursor;
use super::prefix::{CommentBoundary, comment_boundary};
use super::source::{LineStart, ProgramSource};
use crate::message::{NcResult, refuse};

/// The most local subprograms in a file.
const LOCAL_LIMIT: usize = 10_000;

/// A main program or a local subprogram.
#[derive(Clone, Debug)]
pub struct ProgramSection {
    /// The name after `%` or `%L`.
    pub name: String,
    /// The line after the one with its name.
    pub start: LineStart,
    /// The offset in bytes at which its text ends.
    pub end: usize,
}

/// The programs in one file.
#[derive(Debug)]
pub struct FileSections {
    locals: Vec<ProgramSection>,
    main: Option<ProgramSection>,
}

impl FileSections {
    /// Finds the programs in `source`. It reads only as far as the start of the main program, so a
    /// long file starts as quickly as a short one.
    pub fn of(source: &ProgramSource) -> NcResult<Self> {
        let text = &source.text.text;
        let mut locals: Vec<ProgramSection> = Vec::new();
        let mut in_comment = false;
        let mut next = source.top();

        while next.offset < text.len() {
            let start = next;
            let (line, after_line) = source.line_at(start);
            next = after_line;

            let mut cursor = Cursor::new(line);
            if is_part_of_block_comment(cursor, &mut in_comment) {
                continue;
            }

            if !cursor.eat(b'%') {
                let starts_unnamed_main = locals.is_empty() && !cursor.is_done();
                if starts_unnamed_main {
                    break;
                }
                continue;
            }

            if let Some(previous) = locals.last_mut() {
                previous.end = start.offset;
            }

            let title = cursor.rest().split(['(', ';']).next().unwrap_or_default().trim();
            let Some(name) = local_name(title, &text[next.offset..]) else {
                let main = ProgramSection { name: title.to_owned(), start: next, end: text.len() };
                return Ok(Self { locals, main: Some(main) });
            };

            if locals.len() == LOCAL_LIMIT {
                let line = start.number;
                refuse!(
                    OWN_LIMIT,
                    "line {line} opens more than the limit of {LOCAL_LIMIT} local subprograms"
                );
            }
            locals.push(ProgramSection { name: name.to_owned(), start: next, end: text.len() });
        }

        if !locals.is_empty() {
            return Ok(Self { locals, main: None });
        }
        let whole_file = ProgramSection { name: String::new(), start: source.top(), end: text.len() };
        Ok(Self { locals, main: Some(whole_file) })
    }

    /// The main program. A file that has only local subprograms lacks one.
    pub fn main(&self) -> Option<&ProgramSection> {
        self.main.as_ref()
    }

    /// The first local subprogram with this name, in any letter case.
    pub fn local(&self, name: &str) -> Option<&ProgramSection> {
        self.locals.iter().find(|section| section.name.eq_ignore_ascii_case(name))
    }
}

/// Whether `line` is in a block comment or is one of its boundaries. Keeps `in_comment` up to date.
fn is_part_of_block_comment(line: Cursor<'_>, in_comment: &mut bool) -> bool {
    match comment_boundary(line) {
        Some(CommentBoundary::Begin) => {
            *in_comment = true;
            true
        }
        Some(CommentBoundary::End) => std::mem::take(in_comment),
        None => *in_comment,
    }
}

/// The name of the local subprogram that the `title` after a `%` opens, if it opens one.
///
/// `%L name` always does. `%Lname` could also be a main program such as `%LEVER`, so it only does
/// if another program stands in the `rest_of_file`.
fn local_name<'a>(title: &'a str, rest_of_file: &str) -> Option<&'a str> {
    let name = title.strip_prefix(['L', 'l'])?;

    if name.starts_with([' ', '\t']) || (!name.is_empty() && holds_a_program(rest_of_file)) {
        Some(name.trim())
    } else {
        None
    }
}

/// Whether a `%` line stands in `text`. One that only closes the file starts no program.
fn holds_a_program(text: &str) -> bool {
    let mut lines = text.trim_end().lines();
    let has_percent_line = lines.any(|line| line.trim_start().starts_with('%'));

    has_percent_line && lines.next().is_some()
}

#[cfg(test)]
mod tests {
    use std::path::Path;

    use super::*;

    fn sections_of(text: &str) -> FileSections {
        let source = ProgramSource::new(Path::new("part.nc"), text.to_owned().into(), 1);
        FileSections::of(&source).unwrap()
    }

    #[test]
    fn a_file_without_a_name_is_one_main_program() {
        let sections = sections_of("(title)\nG01 X1\n%late\n");
        let main = sections.main().unwrap();

        assert_eq!(main.name, "");
        assert_eq!(main.start.offset, 0);
    }

    #[test]
    fn a_local_subprogram_ends_where_the_next_program_starts() {
        let text = "%L drill (deep)\nZ-5\n%part\nM30\n";
        let sections = sections_of(text);

        let drill = sections.local("DRILL").unwrap();
        assert_eq!(&text[drill.start.offset..drill.end], "Z-5\n");

        let main = sections.main().unwrap();
        assert_eq!(main.name, "part");
        assert_eq!(&text[main.start.offset..main.end], "M30\n");
    }

    #[test]
    fn a_name_with_l_is_local_only_if_another_program_follows() {
        assert_eq!(sections_of("%LEVER\nM30\n%\n").main().unwrap().name, "LEVER");
        assert!(sections_of("%LEVER\nM17\n%part\nM30\n").local("EVER").is_some());
    }

    #[test]
    fn names_in_block_comments_do_not_count() {
        let sections = sections_of("#COMMENT BEGIN\n%old\n#COMMENT END\n%new\nM30\n");
        assert_eq!(sections.main().unwrap().name, "new");
    }

    #[test]
    fn a_file_of_local_subprograms_has_no_main_program() {
        assert!(sections_of("%L drill\nM17\n").main().is_none());
    }
}
