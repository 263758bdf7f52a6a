//! Parsing a G word, and the values that follow some of them. `g_functions.rs` has their meanings.

use super::g_functions::{AxisUse, GFunction, GGroup, GWord};
use super::g_groups::{check_joins_block, same_group};
use super::words::NcBlock;
use crate::decode::expression::evaluator::Evaluator;
use crate::decode::expression::functions::is_at_call;
use crate::decode::text::cursor::Cursor;
use crate::decode::variables::store::CycleArgument;
use crate::decode::vocabulary::{G_REFUSED, G_WITH_VALUE, G_WITHOUT_EFFECT};
use crate::message::{MessageValue, NcResult, message, refuse};

/// Stands for a number with a fraction, which no G function has.
const NO_G_NUMBER: u32 = u32::MAX;

/// Takes what follows a G into `block`.
#[inline]
pub fn parse_g_word(cursor: &mut Cursor<'_>, evaluator: &mut Evaluator<'_>, block: &mut NcBlock) -> NcResult {
    // A literal number ends the word, so that `G04 -1` is no subtraction.
    cursor.skip_blanks();
    let value = match cursor.number() {
        Some(literal) => literal,
        None => evaluator.word_value(cursor)?,
    };
    if value < 0.0 {
        let error = message!(G_NUMBER_RANGE, "the number of a G function cannot be {value}");
        return Err(error.values([value, 0.0, u16::MAX.into()].map(MessageValue::Number)).into());
    }
    let number = if value.fract() == 0.0 { value as u32 } else { NO_G_NUMBER };

    match GFunction::of(number) {
        Some(GFunction::Interpolation(interpolation)) => {
            if let Some(earlier) = block.paths.current_mut().interpolation.replace(interpolation) {
                return Err(same_group(GGroup::Interpolation, earlier.g_number(), number));
            }
            Ok(())
        }
        Some(GFunction::Dimensioning(dimensioning)) => {
            // `multi_dimension_in_block` (P-CHAN-00116) allows both G90 and G91 in a block.
            if let Some(earlier) = block.paths.current_mut().dimensioning.replace(dimensioning)
                && !evaluator.config().mixed_dimensions
            {
                return Err(same_group(GGroup::Dimensioning, earlier.g_number(), number));
            }
            Ok(())
        }
        Some(function) => add_function(GWord { number, function }, cursor, evaluator, block),
        None if G_WITHOUT_EFFECT.contains(&number) => accept_without_effect(number, cursor, evaluator),
        None if G_REFUSED.contains(&number) => refuse!(NOT_MODELLED, "hlisim does not model G{number:02}"),
        None => {
            let error = message!(G_UNKNOWN, "there is no function G{value}");
            Err(error.values([MessageValue::Number(value)]).into())
        }
    }
}

/// Adds a function that holds for all paths, with the value that it takes.
fn add_function(
    word: GWord,
    cursor: &mut Cursor<'_>,
    evaluator: &mut Evaluator<'_>,
    block: &mut NcBlock,
) -> NcResult {
    if word.function == GFunction::AxisUse(AxisUse::WithoutEffect) {
        accept_without_effect(word.number, cursor, evaluator)?;
    }

    check_joins_block(word, block)?;
    block.g_words.push(word);

    match word.function {
        GFunction::AxisUse(AxisUse::Dwell) if is_at_dwell_time(cursor) => {
            block.dwell = Some(evaluator.number(cursor)?);
        }
        GFunction::ZeroOffsetByValue | GFunction::Radius if cursor.peek() != b'=' => {
            let error = message!(G_VALUE_MISSING, "G{} takes = and a value", word.number);
            return Err(error.values([MessageValue::Count(word.number)]).into());
        }
        GFunction::ZeroOffsetByValue => block.offset_group = evaluator.word_value(cursor)?,
        GFunction::Radius => block.paths.current_mut().radius = Some(evaluator.word_value(cursor)?),
        GFunction::Cycle => block.cycle_arguments = parse_cycle_arguments(cursor, evaluator)?,
        _ => {}
    }
    Ok(())
}

/// Gives the notice for a function that only tunes dynamics, and steps over its value.
fn accept_without_effect(number: u32, cursor: &mut Cursor<'_>, evaluator: &mut Evaluator<'_>) -> NcResult {
    evaluator.output().notice(&format!("G{number}"), "only tunes dynamics and has no effect in hlisim");

    if G_WITH_VALUE.contains(&number) && cursor.eat_assignment() {
        evaluator.number(cursor)?;
    }
    Ok(())
}

/// Whether an expression follows G04, rather than a word such as the `X2` of `G04 X2`.
fn is_at_dwell_time(cursor: &mut Cursor<'_>) -> bool {
    let is_value =
        matches!(cursor.peek(), b'0'..=b'9' | b'.' | b'[' | b'-' | b'+' | b'"' | b'\'' | b'P' | b'@');
    is_value || cursor.sees_text("V.") || is_at_call(*cursor)
}

/// Takes the list after a cycle's G function, if there is one. `G81[5, , 7]` sets @P1 and @P3.
fn parse_cycle_arguments(
    cursor: &mut Cursor<'_>,
    evaluator: &mut Evaluator<'_>,
) -> NcResult<Vec<CycleArgument>> {
    let mut arguments = Vec::new();
    if !cursor.eat(b'[') {
        return Ok(arguments);
    }

    for (number, value) in (1..).zip(evaluator.value_list(cursor)?) {
        if let Some(value) = value {
            arguments.push(CycleArgument { number, value });
        }
    }
    Ok(arguments)
}
