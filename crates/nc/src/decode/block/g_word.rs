//! Parsing a G word, and the values that follow some of them. `g_functions.rs` has their meanings.

use super::g_functions::{AxisUse, GFunction, GGroup, GWord};
use super::g_groups::{check_joins_block, same_group};
use super::words::NcBlock;
use crate::decode::expression::evaluator::Evaluator;
use crate::decode::expression::functions::is_at_call;
use crate::decode::settings::functions::{Operand, TuningFunction};
use crate::decode::text::cursor::Cursor;
use crate::decode::variables::store::CycleArgument;
use crate::decode::vocabulary::G_REFUSED;
use crate::message::{Message, MessageValue, NcResult, message, refuse};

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
    if !(0.0..=f64::from(u16::MAX)).contains(&value) {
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
        Some(function) => add_function(GWord { number, function, value: None }, cursor, evaluator, block),
        None if G_REFUSED.contains(&number) => refuse!(NOT_MODELLED, "hlisim does not model G{number:02}"),
        None => {
            let reported =
                if number == NO_G_NUMBER { MessageValue::Number(value) } else { MessageValue::Count(number) };
            refuse!(G_UNKNOWN, [reported], "there is no function G{value}")
        }
    }
}

/// Adds a function that holds for all paths, with the value that it takes.
fn add_function(
    mut word: GWord,
    cursor: &mut Cursor<'_>,
    evaluator: &mut Evaluator<'_>,
    block: &mut NcBlock,
) -> NcResult {
    if let Some(tuning) = TuningFunction::of(word.number) {
        check_tuning_group(tuning, block)?;
        word.value = parse_tuning_value(tuning, cursor, evaluator)?;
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

/// Refuses a function of `settings/functions.rs` if `block` already has one of its group.
fn check_tuning_group(function: &TuningFunction, block: &NcBlock) -> NcResult {
    let Some(twice) = function.twice else { return Ok(()) };

    for earlier in block.g_words.iter().filter_map(|word| TuningFunction::of(word.number)) {
        if earlier.twice.is_some_and(|error| error.id == twice.id) {
            let text =
                format_args!("G{:02} and G{:02} cannot share a block", earlier.number, function.number);
            return Err(Message::new(twice, text).values([MessageValue::Count(function.number)]).into());
        }
    }
    Ok(())
}

/// Takes the value that follows a function of `settings/functions.rs`, if it has one.
fn parse_tuning_value(
    function: &TuningFunction,
    cursor: &mut Cursor<'_>,
    evaluator: &mut Evaluator<'_>,
) -> NcResult<Option<f64>> {
    let is_assigned = cursor.peek() == b'=';

    match function.operand {
        Operand::None | Operand::AxisWords => Ok(None),
        Operand::OptionalValue if !is_assigned => Ok(None),
        Operand::AssignedValue if !is_assigned => {
            let error = message!(G_VALUE_MISSING, "G{} takes = and a value", function.number);
            Err(error.values([MessageValue::Count(function.number)]).into())
        }
        Operand::Value | Operand::AssignedValue | Operand::OptionalValue => {
            evaluator.word_value(cursor).map(Some)
        }
    }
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

    for number in 1.. {
        if !matches!(cursor.peek(), b',' | b']') {
            let argument = CycleArgument { number, value: evaluator.expression(cursor)? };
            evaluator.variables().store().add_listed_argument(argument.clone());
            arguments.push(argument);
        }
        if !cursor.eat(b',') {
            break;
        }
    }

    evaluator.variables().store().end_argument_list();
    cursor.expect(b']')?;
    Ok(arguments)
}
