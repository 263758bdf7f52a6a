//! Running the `$` commands: branches, loops and jumps.
//!
//! Each command works by choosing the line that runs next. If the condition of a branch fails, the
//! next line is the block's following branch or its end, which then runs like any other line.

use super::counter::LoopCounter;
use super::keywords::{ControlKeyword, ControlKind, KeywordRole, check_nesting, holds_goto, take_keyword};
use super::labels::{JumpTarget, LabelIndex, following_block, parse_jump_label};
use super::search::{ControlHead, SoughtLine, find_line};
use crate::decode::expression::evaluator::Evaluator;
use crate::decode::expression::value::NcValue;
use crate::decode::reader::lines::ProgramLines;
use crate::decode::text::cursor::Cursor;
use crate::decode::text::source::LineStart;
use crate::decode::work::WorkCounter;
use crate::message::{Message, MessageValue, NcResult, id, message, refuse};

/// A `$CASE` fits a `$SWITCH` whose number differs by less than this.
const CASE_TOLERANCE: f64 = 0.001;

/// A control block that has been opened and not yet closed.
#[derive(Clone, Debug)]
struct OpenBlock {
    head: ControlHead,
    /// The line after the head.
    body: LineStart,
    /// Whether an `$IF` or `$SWITCH` still looks for the branch to take.
    seeks_branch: bool,
    /// The value of a `$SWITCH`.
    selector: Option<NcValue>,
    /// Set for a `$FOR`.
    counter: Option<LoopCounter>,
}

impl OpenBlock {
    fn new(head: ControlHead, body: LineStart) -> Self {
        Self { head, body, seeks_branch: false, selector: None, counter: None }
    }

    /// Reads the rest of the opening line, and says whether the lines right after it run.
    fn read_head(&mut self, cursor: &mut Cursor<'_>, evaluator: &mut Evaluator<'_>) -> NcResult<bool> {
        match self.head.kind {
            ControlKind::If | ControlKind::While => evaluator.condition(cursor),
            ControlKind::Do | ControlKind::Repeat => Ok(true),
            ControlKind::Switch => {
                self.selector = Some(parse_selector(cursor, evaluator)?);
                Ok(false)
            }
            ControlKind::For => {
                let counter = self.counter.insert(LoopCounter::start(cursor, evaluator)?);
                Ok(counter.has_first_pass())
            }
        }
    }

    /// Reads the condition of an `$ELSEIF` or the value of a `$CASE`, and says whether it fits.
    fn takes_branch(&self, cursor: &mut Cursor<'_>, evaluator: &mut Evaluator<'_>) -> NcResult<bool> {
        match &self.selector {
            None => evaluator.condition(cursor),
            Some(NcValue::Number(selector)) => {
                Ok((evaluator.number(cursor)? - selector).abs() < CASE_TOLERANCE)
            }
            Some(selector) => Ok(evaluator.expression(cursor)? == *selector),
        }
    }

    /// The line that closes the block.
    fn find_end(&self, lines: &ProgramLines, work: &mut WorkCounter) -> NcResult<LineStart> {
        find_line(self.head, SoughtLine::End, self.body, lines, work)
    }

    /// Goes on after the line that closes the block.
    fn leave(&self, lines: &mut ProgramLines, work: &mut WorkCounter) -> NcResult {
        let end = self.find_end(lines, work)?;
        lines.go_past(end);
        Ok(())
    }
}

/// Takes the `$GOTO` after the condition of an `$IF`, and returns its label. The manual allows
/// further words around a `$GOTO`, but does not say whether the condition applies to them.
fn parse_conditional_jump(cursor: &mut Cursor<'_>, evaluator: &mut Evaluator<'_>) -> NcResult<String> {
    if cursor.eat_text("$GOTO") {
        let label = parse_jump_label(cursor, evaluator)?;
        if cursor.is_done() {
            return Ok(label);
        }
    }

    if cursor.peek().is_ascii_alphabetic() {
        refuse!(NOT_MODELLED, "hlisim does not model further words in a block with $IF and $GOTO");
    }
    refuse!(WORDS_AFTER_IF, "$IF takes a condition and one $GOTO, and {} follows", cursor.found())
}

/// Takes the value of a `$SWITCH`, which may be an assignment such as `P1=P2+1` (programming manual
/// 10.1.2).
fn parse_selector(cursor: &mut Cursor<'_>, evaluator: &mut Evaluator<'_>) -> NcResult<NcValue> {
    cursor.eat_assignment();

    let mut ahead = *cursor;
    ahead.skip_blanks();
    if let Some(target) = evaluator.reference(&mut ahead)?
        && ahead.eat_assignment()
    {
        *cursor = ahead;
        let value = evaluator.expression(cursor)?;
        evaluator.variables().write(&target, value.clone())?;
        return Ok(value);
    }

    evaluator.expression(cursor)
}

/// The state of the `$` commands in one running program.
#[derive(Debug, Default)]
pub struct ControlFlow {
    /// The outermost first.
    open_blocks: Vec<OpenBlock>,
    /// Built at the first jump, so that a program without jumps is never searched.
    labels: Option<LabelIndex>,
}

impl ControlFlow {
    /// Runs the command after a `$`. `lines` already stands at the following line.
    pub fn run(
        &mut self,
        cursor: &mut Cursor<'_>,
        lines: &mut ProgramLines,
        evaluator: &mut Evaluator<'_>,
    ) -> NcResult {
        if matches!(cursor.byte_at(0), b' ' | b'\t') {
            refuse!(SYNTAX, "no blank may stand between $ and its command");
        }

        let words_after_error = if let Some(keyword) = take_keyword(cursor) {
            match keyword.role {
                KeywordRole::Opens => self.open(keyword.kind, cursor, lines, evaluator)?,
                KeywordRole::Branches | KeywordRole::BranchesOtherwise => {
                    self.branch(keyword, cursor, lines, evaluator)?;
                }
                KeywordRole::Closes => self.close(keyword, cursor, lines, evaluator)?,
            }
            keyword.words_after_error
        } else if cursor.eat_text("BREAK") {
            self.break_out(lines, evaluator.work())?;
            id::WORDS_AFTER_BREAK
        } else if cursor.eat_text("CONTINUE") {
            self.continue_loop(lines, evaluator.work())?;
            id::WORDS_AFTER_CONTINUE
        } else {
            return Err(cursor.unexpected("a $ command").into());
        };

        if !cursor.is_done() {
            let text = format_args!("a $ command must end its block, and {} follows", cursor.found());
            return Err(Message::new(words_after_error, text).into());
        }
        Ok(())
    }

    /// The warning (20375) for a program that ends inside a control block whose closing line is missing.
    /// An end within a complete block, as in `$IF .. M17 .. $ENDIF`, is no fault.
    pub fn unclosed_warning(
        &self,
        lines: &ProgramLines,
        work: &mut WorkCounter,
    ) -> NcResult<Option<Message>> {
        for block in self.open_blocks.iter().rev() {
            match block.find_end(lines, work) {
                Ok(_) => {}
                Err(error) if error.id == id::CONTROL_OPEN_IN_MAIN.id => {
                    let warning = message!(CONTROL_OPEN_AT_END, "{}", error.text);
                    let opening = MessageValue::name(format_args!("${}", block.head.kind.opening_name()));
                    let closing = MessageValue::name(format_args!("${}", block.head.kind.closing_name()));
                    let count = MessageValue::count(self.open_blocks.len());
                    return Ok(Some(warning.values([count, opening, closing])));
                }
                Err(error) => return Err(error),
            }
        }
        Ok(None)
    }

    /// `$IF`, `$SWITCH`, `$FOR`, `$WHILE`, `$DO` or `$REPEAT`.
    fn open(
        &mut self,
        kind: ControlKind,
        cursor: &mut Cursor<'_>,
        lines: &mut ProgramLines,
        evaluator: &mut Evaluator<'_>,
    ) -> NcResult {
        let head = ControlHead { kind, start: evaluator.output().origin().line };
        let mut block = OpenBlock::new(head, lines.next());
        let enters = block.read_head(cursor, evaluator)?;

        if kind == ControlKind::If && holds_goto(*cursor) {
            let label = parse_conditional_jump(cursor, evaluator)?;
            if enters {
                self.jump(&label, lines, evaluator.work())?;
            }
            return Ok(());
        }

        check_nesting(self.open_blocks.len())?;
        if enters {
            self.open_blocks.push(block);
            Ok(())
        } else if kind.is_loop() {
            block.leave(lines, evaluator.work())
        } else {
            self.seek_branch(block, lines, evaluator.work())
        }
    }

    /// `$ELSEIF`, `$ELSE`, `$CASE` or `$DEFAULT`.
    fn branch(
        &mut self,
        keyword: &ControlKeyword,
        cursor: &mut Cursor<'_>,
        lines: &mut ProgramLines,
        evaluator: &mut Evaluator<'_>,
    ) -> NcResult {
        let mut block = self.take_innermost(keyword)?;

        if block.seeks_branch {
            if keyword.role == KeywordRole::Branches && !block.takes_branch(cursor, evaluator)? {
                return self.seek_branch(block, lines, evaluator.work());
            }
            block.seeks_branch = false;
        } else {
            // The branch before this one has run, so this condition is not evaluated. An `$IF` is
            // over now, and a `$CASE` without `$BREAK` falls through into this one.
            if keyword.role == KeywordRole::Branches {
                cursor.skip_rest();
            }
            if keyword.kind == ControlKind::If {
                return block.leave(lines, evaluator.work());
            }
        }

        self.open_blocks.push(block);
        Ok(())
    }

    /// The keyword that ends a block. A loop may go back from here.
    fn close(
        &mut self,
        keyword: &ControlKeyword,
        cursor: &mut Cursor<'_>,
        lines: &mut ProgramLines,
        evaluator: &mut Evaluator<'_>,
    ) -> NcResult {
        let block = self.take_innermost(keyword)?;

        let repeats = match keyword.kind {
            ControlKind::If | ControlKind::Switch => false,
            ControlKind::While => {
                // The head tests the condition again, and opens the block anew.
                lines.go_to(block.head.start);
                return Ok(());
            }
            ControlKind::Do => evaluator.condition(cursor)?,
            ControlKind::Repeat => !evaluator.condition(cursor)?,
            ControlKind::For => block.counter.as_ref().expect("a $FOR has a counter").count(evaluator)?,
        };

        if repeats {
            lines.go_to(block.body);
            self.open_blocks.push(block);
        }
        Ok(())
    }

    /// Removes the innermost open block, to which `keyword` must belong.
    fn take_innermost(&mut self, keyword: &ControlKeyword) -> NcResult<OpenBlock> {
        match self.open_blocks.pop() {
            Some(block) if block.head.kind == keyword.kind => Ok(block),
            _ => {
                let text = format_args!("${} does not belong to the innermost open block", keyword.name);
                Err(Message::new(keyword.stray_error, text).into())
            }
        }
    }

    /// Goes to the block's next branch, or to its end.
    fn seek_branch(
        &mut self,
        mut block: OpenBlock,
        lines: &mut ProgramLines,
        work: &mut WorkCounter,
    ) -> NcResult {
        let branch = find_line(block.head, SoughtLine::BranchOrEnd, lines.next(), lines, work)?;
        lines.go_to(branch);

        block.seeks_branch = true;
        self.open_blocks.push(block);
        Ok(())
    }

    /// `$BREAK`: goes on after the innermost loop or `$SWITCH`.
    fn break_out(&mut self, lines: &mut ProgramLines, work: &mut WorkCounter) -> NcResult {
        let Some(depth) = self.open_blocks.iter().rposition(|block| block.head.kind != ControlKind::If)
        else {
            refuse!(BREAK_STRAY, "$BREAK stands in no loop or $SWITCH")
        };

        self.open_blocks[depth].leave(lines, work)?;
        self.open_blocks.truncate(depth);
        Ok(())
    }

    /// `$CONTINUE`: goes to the closing line of the innermost loop, which decides on another pass.
    fn continue_loop(&mut self, lines: &mut ProgramLines, work: &mut WorkCounter) -> NcResult {
        let Some(depth) = self.open_blocks.iter().rposition(|block| block.head.kind.is_loop()) else {
            refuse!(CONTINUE_STRAY, "$CONTINUE stands in no loop")
        };

        let end = self.open_blocks[depth].find_end(lines, work)?;
        lines.go_to(end);
        self.open_blocks.truncate(depth + 1);
        Ok(())
    }

    /// `$GOTO`. A jump may leave any control block, and may enter an `$IF`. It cannot enter a loop
    /// or a `$SWITCH`, whose head would not have run.
    pub fn jump(&mut self, label: &str, lines: &mut ProgramLines, work: &mut WorkCounter) -> NcResult {
        let target = self.labels(lines, work)?.target(label)?.clone();
        self.go_to_target(&target, label, lines)
    }

    /// `M17 [N..]`. Goes to the label with this number, or else to the next block that has it.
    pub fn jump_to_block(
        &mut self,
        number: u32,
        lines: &mut ProgramLines,
        work: &mut WorkCounter,
    ) -> NcResult {
        let label = format!("N{number}");
        if self.labels(lines, work)?.has(&label) {
            return self.jump(&label, lines, work);
        }

        let target = following_block(number, lines, work)?;
        self.go_to_target(&target, &label, lines)
    }

    fn labels(&mut self, lines: &ProgramLines, work: &mut WorkCounter) -> NcResult<&LabelIndex> {
        Ok(match &mut self.labels {
            Some(labels) => labels,
            unbuilt => unbuilt.insert(LabelIndex::build(lines, work)?),
        })
    }

    /// Makes `target` the next line, with the control blocks open that lie around it.
    fn go_to_target(&mut self, target: &JumpTarget, label: &str, lines: &mut ProgramLines) -> NcResult {
        let mut open_at_target = Vec::new();
        for &head in &target.enclosing {
            if let Some(block) = self.open_blocks.iter().find(|block| block.head.start == head.start) {
                open_at_target.push(block.clone());
            } else if head.kind == ControlKind::If {
                open_at_target.push(OpenBlock::new(head, lines.line_after(head.start)));
            } else {
                let line = head.start.number;
                refuse!(
                    JUMP_INTO_LOOP,
                    [MessageValue::name(format_args!("${}", head.kind.opening_name()))],
                    "{label} lies inside the loop or $SWITCH of line {line}, which a jump cannot enter"
                );
            }
        }

        self.open_blocks = open_at_target;
        lines.go_to(target.start);
        Ok(())
    }
}
