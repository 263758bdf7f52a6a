//! The labels of a program, `N10:` and `[name]`, and how `$GOTO` names them.

use std::collections::HashMap;

use super::keywords::{KeywordRole, check_nesting, keyword_of_line};
use super::search::ControlHead;
use crate::decode::expression::evaluator::Evaluator;
use crate::decode::expression::value::rounded_number;
use crate::decode::reader::lines::ProgramLines;
use crate::decode::text::cursor::Cursor;
use crate::decode::text::prefix::{block_number_of, named_label, skip_prefix};
use crate::decode::text::source::LineStart;
use crate::decode::work::WorkCounter;
use crate::message::{NcResult, id, refuse};

/// The most labels in one program.
const LABEL_LIMIT: usize = 100_000;

/// A line with a label.
#[derive(Clone, Debug)]
pub struct JumpTarget {
    pub start: LineStart,
    /// The control blocks around the line, the outermost first.
    pub enclosing: Vec<ControlHead>,
    /// Whether another line has the same label. That is only an error once a jump names it.
    ambiguous: bool,
}

/// All labels of one program.
#[derive(Debug)]
pub struct LabelIndex {
    targets: HashMap<String, JumpTarget>,
}

impl LabelIndex {
    /// Searches the whole program.
    pub fn build(lines: &ProgramLines, work: &mut WorkCounter) -> NcResult<Self> {
        let mut targets: HashMap<String, JumpTarget> = HashMap::new();
        let mut enclosing = Vec::new();

        for (start, line) in lines.search_from(lines.first()) {
            work.count_line()?;

            let mut prefix = line;
            for label in skip_prefix(&mut prefix) {
                if let Some(earlier) = targets.get_mut(&label) {
                    earlier.ambiguous = true;
                } else {
                    targets
                        .insert(label, JumpTarget { start, enclosing: enclosing.clone(), ambiguous: false });
                }
            }
            if targets.len() > LABEL_LIMIT {
                refuse!(OWN_LIMIT, "the program has more than the limit of {LABEL_LIMIT} labels");
            }

            track_control_blocks(&mut enclosing, start, line)?;
        }

        Ok(Self { targets })
    }

    pub fn has(&self, label: &str) -> bool {
        self.targets.contains_key(label)
    }

    /// The one line that has `label`.
    pub fn target(&self, label: &str) -> NcResult<&JumpTarget> {
        let Some(target) = self.targets.get(label) else {
            // The colon is shown, because a block number without one is no label.
            let colon = if label.starts_with('N') { ":" } else { "" };
            refuse!(LABEL_MISSING, "the program has no label {label}{colon}")
        };

        if target.ambiguous {
            refuse!(LABEL_TWICE, "the label {label} stands twice");
        }
        Ok(target)
    }
}

/// Brings the `enclosing` control blocks up to date with the `line` that begins at `start`.
fn track_control_blocks(enclosing: &mut Vec<ControlHead>, start: LineStart, line: Cursor<'_>) -> NcResult {
    let Some(keyword) = keyword_of_line(line) else { return Ok(()) };

    match keyword.role {
        KeywordRole::Opens => {
            check_nesting(enclosing.len())?;
            enclosing.push(ControlHead { kind: keyword.kind, start });
        }
        KeywordRole::Closes => {
            enclosing.pop();
        }
        KeywordRole::Branches | KeywordRole::BranchesOtherwise => {}
    }
    Ok(())
}

/// The first of the lines that are still to run which has this block number.
pub fn following_block(number: u32, lines: &ProgramLines, work: &mut WorkCounter) -> NcResult<JumpTarget> {
    let mut enclosing = Vec::new();

    for (start, line) in lines.search_from(lines.first()) {
        work.count_line()?;

        if start.offset >= lines.next().offset && block_number_of(line) == Some(number.into()) {
            return Ok(JumpTarget { start, enclosing, ambiguous: false });
        }
        track_control_blocks(&mut enclosing, start, line)?;
    }
    refuse!(LABEL_MISSING, "the program has no label N{number}:, and no block N{number} after the call")
}

/// Takes what follows `$GOTO`: `[name]`, `N` with a number, or a string that holds a name. Returns
/// the label as the index spells it.
pub fn parse_jump_label(cursor: &mut Cursor<'_>, evaluator: &mut Evaluator<'_>) -> NcResult<String> {
    if let Some(label) = named_label(cursor) {
        return Ok(label);
    }

    if cursor.eat(b'N') {
        let number =
            rounded_number(evaluator.number(cursor)?, i32::MAX as u32, id::JUMP_LABEL_RANGE, "$GOTO N")?;
        cursor.eat(b':');
        return Ok(format!("N{number}"));
    }

    let name = evaluator.text(cursor)?;
    Ok(format!("[{}]", name.to_ascii_uppercase()))
}
