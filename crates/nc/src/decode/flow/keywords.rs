//! The `$` keywords that open, divide and close control blocks.
//!
//! `$BREAK`, `$CONTINUE` and `$GOTO` do not change the nesting, and are handled in `control.rs`.

use crate::decode::text::cursor::Cursor;
use crate::decode::text::prefix::skip_prefix;
use crate::message::{MessageDefinition, MessageValue, NcResult, id, refuse};

/// The most control blocks that are open in one program.
const NESTING_LIMIT: usize = 256;

/// The kinds of control block, named after their opening keywords.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ControlKind {
    If,
    Switch,
    For,
    While,
    Do,
    Repeat,
}

impl ControlKind {
    pub fn is_loop(self) -> bool {
        !matches!(self, Self::If | Self::Switch)
    }

    /// The keyword that opens such a block, without its `$`.
    pub fn opening_name(self) -> &'static str {
        self.name_in(KeywordRole::Opens)
    }

    /// The keyword that closes such a block, without its `$`.
    pub fn closing_name(self) -> &'static str {
        self.name_in(KeywordRole::Closes)
    }

    fn name_in(self, role: KeywordRole) -> &'static str {
        let found = KEYWORDS.iter().find(|keyword| keyword.kind == self && keyword.role == role);
        found.map_or("", |keyword| keyword.name)
    }
}

/// What a keyword does in its control block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum KeywordRole {
    Opens,
    /// `$ELSEIF` or `$CASE`: starts a branch that has a condition.
    Branches,
    /// `$ELSE` or `$DEFAULT`: starts the branch that is taken if no earlier one was.
    BranchesOtherwise,
    Closes,
}

/// A `$` keyword.
#[derive(Debug)]
pub struct ControlKeyword {
    /// Without its `$`.
    pub name: &'static str,
    pub kind: ControlKind,
    pub role: KeywordRole,
    /// The error for this keyword where the innermost open block is of another kind.
    pub stray_error: &'static MessageDefinition,
    /// The error for words that follow it in its block.
    pub words_after_error: &'static MessageDefinition,
}

const fn keyword(
    name: &'static str,
    kind: ControlKind,
    role: KeywordRole,
    stray_error: &'static MessageDefinition,
    words_after_error: &'static MessageDefinition,
) -> ControlKeyword {
    ControlKeyword { name, kind, role, stray_error, words_after_error }
}

/// The first that fits is taken, so `ELSEIF` must stand before `ELSE`.
#[rustfmt::skip]
static KEYWORDS: [ControlKeyword; 16] = [
    keyword("IF", ControlKind::If, KeywordRole::Opens, id::SYNTAX, id::WORDS_AFTER_IF),
    keyword("ELSEIF", ControlKind::If, KeywordRole::Branches, id::ELSEIF_STRAY, id::WORDS_AFTER_ELSEIF),
    keyword("ELSE", ControlKind::If, KeywordRole::BranchesOtherwise, id::ELSE_STRAY, id::WORDS_AFTER_ELSE),
    keyword("ENDIF", ControlKind::If, KeywordRole::Closes, id::ENDIF_STRAY, id::WORDS_AFTER_ENDIF),
    keyword("SWITCH", ControlKind::Switch, KeywordRole::Opens, id::SYNTAX, id::WORDS_AFTER_SWITCH),
    keyword("CASE", ControlKind::Switch, KeywordRole::Branches, id::CASE_STRAY, id::WORDS_AFTER_CASE),
    keyword("DEFAULT", ControlKind::Switch, KeywordRole::BranchesOtherwise, id::DEFAULT_STRAY, id::WORDS_AFTER_DEFAULT),
    keyword("ENDSWITCH", ControlKind::Switch, KeywordRole::Closes, id::ENDSWITCH_STRAY, id::WORDS_AFTER_ENDSWITCH),
    keyword("FOR", ControlKind::For, KeywordRole::Opens, id::SYNTAX, id::WORDS_AFTER_FOR),
    keyword("ENDFOR", ControlKind::For, KeywordRole::Closes, id::ENDFOR_STRAY, id::WORDS_AFTER_ENDFOR),
    keyword("WHILE", ControlKind::While, KeywordRole::Opens, id::SYNTAX, id::WORDS_AFTER_WHILE),
    keyword("ENDWHILE", ControlKind::While, KeywordRole::Closes, id::ENDWHILE_STRAY, id::WORDS_AFTER_ENDWHILE),
    keyword("DO", ControlKind::Do, KeywordRole::Opens, id::SYNTAX, id::WORDS_AFTER_DO),
    keyword("ENDDO", ControlKind::Do, KeywordRole::Closes, id::ENDDO_STRAY, id::WORDS_AFTER_ENDDO),
    keyword("REPEAT", ControlKind::Repeat, KeywordRole::Opens, id::SYNTAX, id::WORDS_AFTER_REPEAT),
    keyword("UNTIL", ControlKind::Repeat, KeywordRole::Closes, id::UNTIL_STRAY, id::WORDS_AFTER_UNTIL),
];

/// Takes the keyword after a `$`.
pub fn take_keyword(cursor: &mut Cursor<'_>) -> Option<&'static ControlKeyword> {
    KEYWORDS.iter().find(|keyword| cursor.eat_text(keyword.name))
}

/// The keyword with which `line` opens, divides or closes a control block. The line is not run.
pub fn keyword_of_line(mut line: Cursor<'_>) -> Option<&'static ControlKeyword> {
    skip_prefix(&mut line);
    if !line.eat(b'$') {
        return None;
    }
    let keyword = take_keyword(&mut line)?;

    // `$IF .. $GOTO` is complete in its line, and has no `$ENDIF`.
    let opens_if = keyword.kind == ControlKind::If && keyword.role == KeywordRole::Opens;
    if opens_if && holds_goto(line) { None } else { Some(keyword) }
}

/// Whether `$GOTO` stands in the rest of a line, outside comments.
pub fn holds_goto(mut rest: Cursor<'_>) -> bool {
    while !rest.is_done() {
        if rest.eat_text("$GOTO") {
            return true;
        }
        rest.skip_character();
    }
    false
}

/// Refuses to open a control block where `open_blocks` are the most that may be open.
pub fn check_nesting(open_blocks: usize) -> NcResult {
    if open_blocks == NESTING_LIMIT {
        refuse!(
            NESTING_TOO_DEEP,
            [MessageValue::count(NESTING_LIMIT)],
            "control blocks nest deeper than {NESTING_LIMIT}"
        );
    }
    Ok(())
}
