//! Conditional text: `#IF`, `#ELSE` and `#ENDIF`. They nest independently of the `$` blocks.

use crate::decode::reader::lines::ProgramLines;
use crate::decode::text::cursor::Cursor;
use crate::decode::text::prefix::skip_prefix;
use crate::decode::text::source::LineStart;
use crate::decode::work::WorkCounter;
use crate::message::{NcResult, refuse};

/// The `#IF`s that are open in one running program.
#[derive(Debug, Default)]
pub struct ConditionalText {
    depth: usize,
}

impl ConditionalText {
    /// `#IF`. If its condition does not hold, its first branch is left out.
    pub fn open(&mut self, holds: bool, lines: &mut ProgramLines, work: &mut WorkCounter) -> NcResult {
        self.depth += 1;

        if holds { Ok(()) } else { skip_branch(lines, work) }
    }

    /// `#ELSE`. It only runs when the branch before it has run, so its own branch is left out.
    pub fn skip_else(&self, lines: &mut ProgramLines, work: &mut WorkCounter) -> NcResult {
        if self.depth == 0 {
            refuse!(CONDITIONAL_ELSE_STRAY, "no #IF is open here");
        }
        skip_branch(lines, work)
    }

    /// `#ENDIF`.
    pub fn close(&mut self) -> NcResult {
        if self.depth == 0 {
            refuse!(CONDITIONAL_END_STRAY, "no #IF is open here");
        }

        self.depth -= 1;
        Ok(())
    }

    /// Refuses the end of a program's text while an `#IF` is open.
    pub fn check_closed(&self) -> NcResult {
        if self.depth > 0 {
            refuse!(CONDITIONAL_OPEN, "the program ends before #ENDIF");
        }
        Ok(())
    }
}

/// Leaves out the lines up to the end of the current branch.
fn skip_branch(lines: &mut ProgramLines, work: &mut WorkCounter) -> NcResult {
    let next = line_after_branch(lines, work)?;
    lines.go_to(next);
    Ok(())
}

/// The line after the `#ELSE` that ends the current branch, or else its `#ENDIF`, which has to run.
fn line_after_branch(lines: &ProgramLines, work: &mut WorkCounter) -> NcResult<LineStart> {
    let mut nested = 0_usize;

    for (start, line) in lines.search_from(lines.next()) {
        work.count_line()?;

        match conditional_command(line) {
            Some("IF") => nested += 1,
            Some("ELSE") if nested == 0 => return Ok(lines.line_after(start)),
            Some("ENDIF") if nested == 0 => return Ok(start),
            Some("ENDIF") => nested -= 1,
            _ => {}
        }
    }

    refuse!(CONDITIONAL_OPEN, "the program ends before #ENDIF")
}

/// Which of the three commands stands in `line`.
fn conditional_command(mut line: Cursor<'_>) -> Option<&'static str> {
    skip_prefix(&mut line);
    if !line.eat(b'#') {
        return None;
    }

    ["IF", "ELSE", "ENDIF"].into_iter().find(|name| line.sees_words(name))
}
