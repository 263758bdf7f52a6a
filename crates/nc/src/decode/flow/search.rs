//! Searching the lines of a program for the next branch or the end of a control block.

use super::keywords::{ControlKind, KeywordRole, keyword_of_line};
use crate::decode::reader::lines::ProgramLines;
use crate::decode::text::source::LineStart;
use crate::decode::work::WorkCounter;
use crate::message::{MessageValue, NcResult, refuse};

/// The line that opens a control block.
#[derive(Clone, Copy, Debug)]
pub struct ControlHead {
    pub kind: ControlKind,
    pub start: LineStart,
}

/// The line of a control block that a search is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SoughtLine {
    End,
    BranchOrEnd,
}

/// The first `sought` line of the block that `head` opens, from the line `from` on.
///
/// Only nested blocks of the same kind are counted, since no other can hold its keywords.
pub fn find_line(
    head: ControlHead,
    sought: SoughtLine,
    from: LineStart,
    lines: &ProgramLines,
    work: &mut WorkCounter,
) -> NcResult<LineStart> {
    let mut nested_blocks = 0_usize;

    for (start, line) in lines.search_from(from) {
        work.count_line()?;

        let Some(keyword) = keyword_of_line(line) else { continue };
        if keyword.kind != head.kind {
            continue;
        }

        match keyword.role {
            KeywordRole::Opens => nested_blocks += 1,
            KeywordRole::Closes if nested_blocks > 0 => nested_blocks -= 1,
            KeywordRole::Closes => return Ok(start),
            KeywordRole::Branches | KeywordRole::BranchesOtherwise => {
                if nested_blocks == 0 && sought == SoughtLine::BranchOrEnd {
                    return Ok(start);
                }
            }
        }
    }

    let opening = format!("${}", head.kind.opening_name());
    let closing = format!("${}", head.kind.closing_name());
    refuse!(
        CONTROL_OPEN_IN_MAIN,
        [MessageValue::count(nested_blocks + 1), MessageValue::name(opening), MessageValue::name(&closing)],
        "the block that line {} opens lacks its {closing}",
        head.start.number
    )
}
