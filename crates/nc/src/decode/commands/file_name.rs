//! The brackets of `#FILE NAME [M6="change.nc" G81="drill.nc"]`.

use super::arguments::KeywordList;
use crate::decode::block::g_functions::GFunction;
use crate::decode::expression::evaluator::Evaluator;
use crate::decode::settings::file_names::ImplicitCall;
use crate::decode::text::cursor::Cursor;
use crate::decode::text::source::CallableFiles;
use crate::message::{MessageValue, NcResult, id, refuse};

/// The lowest and the highest G function that calls a cycle.
const FIRST_CYCLE: u32 = 80;
const LAST_CYCLE: u32 = 839;

/// Takes the brackets, and returns the files that they name for calls. The name after `MSG` is left
/// out, since `#MSG SAVE` writes no file.
pub fn parse_file_names(
    cursor: &mut Cursor<'_>,
    evaluator: &mut Evaluator<'_>,
) -> NcResult<Vec<(ImplicitCall, String)>> {
    let mut files = Vec::new();
    let mut seen = Vec::new();

    let mut keywords = KeywordList::open(cursor, &["MSG", "M6", "M06", "D", "G"]);
    while let Some(keyword) = keywords.next(cursor)? {
        let call = match keyword {
            "MSG" => None,
            "D" => Some(ImplicitCall::D),
            "G" => Some(parse_cycle_number(cursor)?),
            _ => Some(ImplicitCall::M6),
        };
        if seen.contains(&call) {
            refuse!(
                FILE_NAME_TWICE,
                [MessageValue::name(keyword)],
                "#FILE NAME names two files for one word"
            );
        }
        seen.push(call);

        cursor.eat_assignment();
        if let Some(call) = call {
            let name = evaluator.text(cursor)?;
            check_is_callable(&name, evaluator)?;
            files.push((call, name));
        } else {
            check_log_name(cursor, evaluator)?;
        }
    }

    if seen.is_empty() {
        refuse!(
            COMMAND_INCOMPLETE,
            [MessageValue::name("#FILE NAME")],
            "#FILE NAME needs MSG, M6, D or the G function of a cycle in its brackets"
        );
    }
    Ok(files)
}

/// Takes the name after `MSG`. It is never used, so it may be joined from variables that hlisim
/// lacks, as in `"log_" + V.G.TIME_STAMP_FILE_NAME`.
fn check_log_name(cursor: &mut Cursor<'_>, evaluator: &mut Evaluator<'_>) -> NcResult {
    let start = *cursor;
    let Err(error) = evaluator.text(cursor) else { return Ok(()) };
    if error.id != id::NOT_MODELLED.id {
        return Err(error);
    }

    *cursor = start;
    loop {
        if cursor.peek() == b'"' {
            cursor.string()?;
        } else {
            cursor.take_while(|byte| byte.is_ascii_alphanumeric() || b"._".contains(&byte));
        }
        if !cursor.eat(b'+') {
            break;
        }
    }

    // With an index or a function call, the name's end is not known, and further files may follow it.
    if cursor.peek() == b'[' { Err(error) } else { Ok(()) }
}

/// Takes the number after G.
fn parse_cycle_number(cursor: &mut Cursor<'_>) -> NcResult<ImplicitCall> {
    let digits = cursor.take_while(|byte| byte.is_ascii_digit());

    match digits.parse() {
        Ok(number) if GFunction::of(number) == Some(GFunction::Cycle) => Ok(ImplicitCall::Cycle(number)),
        other => refuse!(
            FILE_NAME_RANGE,
            [
                MessageValue::name("G"),
                MessageValue::Count(other.unwrap_or(0)),
                MessageValue::Count(FIRST_CYCLE),
                MessageValue::Count(LAST_CYCLE)
            ],
            "#FILE NAME takes G80 to G89 and G800 to G839, not G{digits}"
        ),
    }
}

/// A block from the panel may only call files by their plain name. It must not get round that by
/// leaving a path for the M06 or the D word of a program that it calls.
fn check_is_callable(name: &str, evaluator: &mut Evaluator<'_>) -> NcResult {
    let callable_files = evaluator.output().origin().source.callable_files;

    if callable_files == CallableFiles::ByPlainName && name.contains(['/', '\\', ':']) {
        refuse!(GLOBAL_NOT_FOUND, "from the panel, a block calls programs only by their plain name");
    }
    Ok(())
}
