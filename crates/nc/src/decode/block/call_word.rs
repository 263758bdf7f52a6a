//! Parsing a call: `L file`, `LL name` or `L CYCLE [NAME=file @P1=5]`.

use super::words::{CallScope, SubprogramCall};
use crate::decode::commands::arguments::KeywordList;
use crate::decode::expression::evaluator::Evaluator;
use crate::decode::expression::value::whole_number;
use crate::decode::text::cursor::Cursor;
use crate::decode::variables::store::CycleArgument;
use crate::message::{NcResult, refuse};

/// The highest number of a cycle's argument.
const LAST_ARGUMENT: u32 = 1000;

/// The kinds of variable that can hold the name of a program.
const STRING_VARIABLE_PREFIXES: [&str; 7] = ["V.E.", "V.P.", "V.L.", "V.S.", "V.CYC.", "V.G.", "@P"];

/// The keywords of `L CYCLE`. Only `NAME` and `@P` are modelled.
const CYCLE_KEYWORDS: &[&str] = &["NAME", "@P", "@PL", "MODAL", "PATTERN_ID", "PATTERN_RETRACT"];

/// Takes what follows an L, which must be the rest of the block.
pub fn parse_call(cursor: &mut Cursor<'_>, evaluator: &mut Evaluator<'_>) -> NcResult<SubprogramCall> {
    // Without a blank after it, a second L is the first letter of a file's name.
    let mut scope = CallScope::Global;
    if cursor.byte_at(0) == b'L' && matches!(cursor.byte_at(1), b' ' | b'\t') {
        cursor.skip(1);
        scope = CallScope::Local;
    }

    // Without a bracket after them, SEQUENCE and CYCLE are names like any other.
    let mut ahead = *cursor;
    if ahead.eat_words("SEQUENCE") && ahead.peek() == b'[' {
        refuse!(NOT_MODELLED, "hlisim does not model L SEQUENCE");
    }
    let call = if ahead.eat_words("CYCLE") && ahead.peek() == b'[' {
        *cursor = ahead;
        parse_cycle_call(scope, cursor, evaluator)?
    } else {
        SubprogramCall { name: parse_program_name(cursor, evaluator)?, scope, arguments: None }
    };

    if call.name.is_empty() {
        refuse!(SYNTAX, "the call names no program");
    }
    if !cursor.is_done() {
        refuse!(WORDS_AFTER_CALL, "a call must end its block, and {} follows", cursor.found());
    }
    Ok(call)
}

/// Takes the brackets after `CYCLE`.
fn parse_cycle_call(
    scope: CallScope,
    cursor: &mut Cursor<'_>,
    evaluator: &mut Evaluator<'_>,
) -> NcResult<SubprogramCall> {
    let mut name = String::new();
    let mut arguments = Vec::new();

    let mut keywords = KeywordList::open(cursor, CYCLE_KEYWORDS);
    while let Some(keyword) = keywords.next(cursor)? {
        match keyword {
            "NAME" => {
                cursor.eat_assignment();
                name = parse_program_name(cursor, evaluator)?;
            }
            "@P" => {
                // A missing number is reported as one that is out of range.
                let number = whole_number(cursor.number().unwrap_or(-1.0), LAST_ARGUMENT, "@P")?;
                cursor.eat_assignment();
                arguments.push(CycleArgument { number, value: evaluator.expression(cursor)? });
            }
            "MODAL" => refuse!(NOT_MODELLED, "hlisim does not model modal cycles"),
            _ => refuse!(NOT_MODELLED, "hlisim does not model L CYCLE [{keyword}]"),
        }
    }

    Ok(SubprogramCall { name, scope, arguments: Some(arguments) })
}

/// Takes a name, or a string variable or macro that holds one.
fn parse_program_name(cursor: &mut Cursor<'_>, evaluator: &mut Evaluator<'_>) -> NcResult<String> {
    if STRING_VARIABLE_PREFIXES.iter().any(|prefix| cursor.sees_text(prefix)) {
        return evaluator.text(cursor);
    }

    if cursor.peek() != b'"' {
        return Ok(cursor.file_name().to_owned());
    }

    let quoted = cursor.file_name();
    Ok(evaluator.macros().get(quoted).unwrap_or(quoted).to_owned())
}
