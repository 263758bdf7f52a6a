//! Parsing the M, H, T and D words, and which of them may share a block. `techno.rs` sends them on.

use super::m_functions::MFunction;
use super::return_jump::{ReturnJump, ReturnLevel, ReturnTarget};
use super::techno::{TechnoLetter, TechnoWord};
use super::words::NcBlock;
use crate::decode::expression::evaluator::Evaluator;
use crate::decode::expression::value::{whole_number, whole_number_in};
use crate::decode::text::cursor::Cursor;
use crate::decode::text::prefix::named_label;
use crate::message::{Message, MessageDefinition, MessageValue, NcResult, id, message, refuse};

/// The most M and H words in a block (system parameter 8.3).
const FUNCTION_LIMIT: usize = 20;

const LAST_FUNCTION_NUMBER: u32 = u16::MAX as u32;
const LAST_T_NUMBER: u32 = i32::MAX as u32;

/// Takes the number of M, H or T into `block`, and the value that may follow it, as in `M20=5`.
pub fn parse_techno_word(
    letter: TechnoLetter,
    cursor: &mut Cursor<'_>,
    evaluator: &mut Evaluator<'_>,
    block: &mut NcBlock,
) -> NcResult {
    let value = evaluator.word_value(cursor)?;
    let number = match letter {
        TechnoLetter::M => number_up_to(value, LAST_FUNCTION_NUMBER, "M", id::M_RANGE)?,
        TechnoLetter::H => number_up_to(value, LAST_FUNCTION_NUMBER, "H", id::H_RANGE)?,
        TechnoLetter::T => number_up_to(value, LAST_T_NUMBER, "T", id::T_RANGE)?,
    };

    let mut word = TechnoWord { letter, number, extra: 0 };
    if cursor.eat_assignment() {
        word.extra = additive_value(word, evaluator.number(cursor)?)?;
    }
    check_joins_block(word, block)?;

    if word.m_function() == Some(MFunction::EndOfSubprogram) && cursor.eat(b'[') {
        block.return_jump = Some(parse_return_jump(cursor, evaluator)?);
    }
    block.techno_words.push(word);
    Ok(())
}

/// Takes what follows the `[` after M17 or M29, and the `]`.
fn parse_return_jump(cursor: &mut Cursor<'_>, evaluator: &mut Evaluator<'_>) -> NcResult<ReturnJump> {
    let level = if cursor.eat_words("MAIN") {
        ReturnLevel::Main
    } else if cursor.eat_text("JUMPS") {
        let count = whole_number_in(evaluator.word_value(cursor)?, 1..=u32::MAX, id::VALUE_RANGE, "JUMPS")?;
        ReturnLevel::Up(count as usize)
    } else {
        ReturnLevel::Caller
    };

    let target = if cursor.eat(b'N') {
        let number = whole_number(evaluator.word_value(cursor)?, u32::MAX, "N")?;
        cursor.eat(b':');
        Some(ReturnTarget::BlockNumber(number))
    } else {
        named_label(cursor).map(ReturnTarget::Label)
    };

    cursor.expect(b']')?;
    Ok(ReturnJump { level, target })
}

/// Takes the number of D into `block`.
pub fn parse_d_word(cursor: &mut Cursor<'_>, evaluator: &mut Evaluator<'_>, block: &mut NcBlock) -> NcResult {
    if block.d_number.is_some() {
        refuse!(D_TWICE, "the block has two D words");
    }

    block.d_number = Some(number_up_to(evaluator.word_value(cursor)?, u32::MAX, "D", id::D_RANGE)?);
    Ok(())
}

/// `value` rounded to a whole number (programming manual 5.1). Outside 0 to `last` it gives `range_error`.
fn number_up_to(
    value: f64,
    last: u32,
    letter: &str,
    range_error: &'static MessageDefinition,
) -> NcResult<u32> {
    if !(0.0..=f64::from(last)).contains(&value) {
        let error = Message::new(range_error, format_args!("{letter} runs from 0 to {last}, not {value}"));
        return Err(error.values([value, 0.0, last.into()].map(MessageValue::Number)).into());
    }
    Ok(value.round() as u32)
}

/// The `value` after the `=` of `word`, as the PLC gets it.
fn additive_value(word: TechnoWord, value: f64) -> NcResult<i32> {
    let extra = value as i32;
    if value == f64::from(extra) {
        return Ok(extra);
    }

    let letter = word.letter.name();
    let number = word.number;
    let text =
        format_args!("the value after {letter}{number}= must be a whole number of 32 bits, not {value}");
    let definition = match word.letter {
        TechnoLetter::M => id::M_VALUE_RANGE,
        TechnoLetter::H => id::H_VALUE_RANGE,
        TechnoLetter::T => id::T_RANGE,
    };
    let values = [value, i32::MIN.into(), i32::MAX.into()].map(MessageValue::Number);
    Err(Message::new(definition, text).values(values).into())
}

/// Refuses `word` where it cannot join the words that `block` has so far.
fn check_joins_block(word: TechnoWord, block: &NcBlock) -> NcResult {
    let number = word.number;
    let earlier = &block.techno_words;

    if word.letter == TechnoLetter::T {
        if block.t_number().is_some() {
            refuse!(T_TWICE, "the block has two T words");
        }
        return Ok(());
    }

    if ends_a_program(word) && earlier.iter().any(|&other| ends_a_program(other)) {
        let error = message!(END_TWICE, "M{number:02} is the second end of a program in the block");
        return Err(error.values([MessageValue::Count(number)]).into());
    }

    if earlier.iter().any(|other| other.letter == word.letter && other.number == number) {
        let definition = if word.letter == TechnoLetter::M { id::M_TWICE } else { id::H_TWICE };
        let letter = word.letter.name();
        let error = Message::new(definition, format_args!("{letter}{number} stands twice in the block"));
        return Err(error.values([MessageValue::Count(number)]).into());
    }

    if earlier.iter().filter(|other| other.letter != TechnoLetter::T).count() == FUNCTION_LIMIT {
        let error = message!(TECHNO_LIMIT, "a block takes up to {FUNCTION_LIMIT} M and H functions");
        return Err(error.values([MessageValue::Count(FUNCTION_LIMIT as u32)]).into());
    }
    Ok(())
}

fn ends_a_program(word: TechnoWord) -> bool {
    matches!(word.m_function(), Some(MFunction::EndOfProgram | MFunction::EndOfSubprogram))
}
