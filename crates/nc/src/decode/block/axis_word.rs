//! Parsing an axis word: `X10`, `X=P1`, `XP1`, `X2=10` or `C+200`.
//!
//! Where the name ends depends on what follows. `X2` is the axis X with the value 2, and `X2=10` is
//! the axis X2: a name of several characters needs the `=`.

use super::unmodelled_words::refuse_bracket_command;
use super::words::{ModuloDirection, ModuloTurn, NcBlock};
use crate::config::ChannelConfig;
use crate::decode::axis_mask::{has_slot, path_of_slot};
use crate::decode::expression::evaluator::Evaluator;
use crate::decode::text::cursor::Cursor;
use crate::decode::units::about_axis;
use crate::message::{MessageValue, NcResult, message, refuse};

/// What a word that starts with a given letter can be.
#[derive(Clone, Copy, Debug, Default)]
pub struct LetterMeaning {
    /// The slot of the axis that the letter alone names.
    slot: Option<u8>,
    /// Whether it also starts a name such as `X1_A`, which reads like `X1` and a further word.
    starts_mixed_name: bool,
}

/// The meanings of the letters in one channel. It spares most words a search by name.
pub struct AxisLetters {
    /// For A to Z.
    meanings: [LetterMeaning; 26],
}

impl AxisLetters {
    pub fn new(config: &ChannelConfig) -> Self {
        let mut meanings = [LetterMeaning::default(); 26];

        for (letter, meaning) in ('A'..='Z').zip(&mut meanings) {
            meaning.slot = config.axis_named(&letter.to_string()).map(|slot| slot as u8);
            meaning.starts_mixed_name = config.axes.iter().any(|axis| is_mixed_name(&axis.name, letter));
        }
        Self { meanings }
    }

    /// The meaning of `letter`, which is from A to Z.
    #[inline]
    pub fn meaning_of(&self, letter: u8) -> LetterMeaning {
        self.meanings[usize::from(letter - b'A')]
    }
}

/// Whether `name` is `letter`, a digit, and then not only digits.
fn is_mixed_name(name: &str, letter: char) -> bool {
    let Some(rest) = name.strip_prefix([letter, letter.to_ascii_lowercase()]) else { return false };
    let after_digits = rest.trim_start_matches(|character: char| character.is_ascii_digit());

    after_digits.len() < rest.len() && !after_digits.is_empty()
}

/// Takes an axis word into `block`. `letter` is the meaning of its first letter.
#[inline]
pub fn parse_axis_word(
    letter: LetterMeaning,
    cursor: &mut Cursor<'_>,
    evaluator: &mut Evaluator<'_>,
    block: &mut NcBlock,
) -> NcResult {
    let config = evaluator.config();
    let letter_slot = letter.slot.map(usize::from);
    let mut ahead = *cursor;
    ahead.skip(1);

    // The usual word is one letter and a value. Only an `=` or `[` after digits proves that reading
    // wrong.
    if let Some(slot) = letter_slot
        && !letter.starts_mixed_name
        && !ahead.is_at_letter()
        && ahead.peek() != b'['
        && config.axes[slot].config.modulo.is_none()
    {
        let value = evaluator.word_value(&mut ahead)?;
        let was_long_name = matches!(ahead.peek(), b'=' | b'[') && cursor.byte_at(1).is_ascii_digit();
        if !was_long_name {
            *cursor = ahead;
            return store(slot, value, block, config);
        }
    }

    parse_general_word(letter_slot, cursor, evaluator, block)
}

/// Takes a word that has a long name, a value that starts with a letter or a bracket, or a modulo axis.
fn parse_general_word(
    letter_slot: Option<usize>,
    cursor: &mut Cursor<'_>,
    evaluator: &mut Evaluator<'_>,
    block: &mut NcBlock,
) -> NcResult {
    refuse_bracket_command(*cursor)?;

    let config = evaluator.config();
    let slot = parse_axis_name(letter_slot, cursor, config)?;

    // In the target of a modulo axis the sign is a direction and no part of the value, except with
    // `enable_mod_axis_always_shortest_way` (P-CHAN-00346). A G function that makes the word an offset or a
    // factor may still follow, so the word is read both ways.
    if config.axes[slot].config.modulo.is_some() && !config.modulo_shortest_distance {
        let mut ahead = *cursor;
        if let Some(direction) = parse_direction(&mut ahead) {
            let value = evaluator.word_value(&mut ahead)?;
            block.axes.set_turn(slot, ModuloTurn { direction, value });
        }
    }

    let value = evaluator.word_value(cursor)?;
    store(slot, value, block, config)
}

/// Takes the sign that follows the name of a modulo axis, if there is one.
fn parse_direction(cursor: &mut Cursor<'_>) -> Option<ModuloDirection> {
    if cursor.eat(b'+') {
        Some(ModuloDirection::Positive)
    } else if cursor.eat(b'-') {
        Some(ModuloDirection::Negative)
    } else {
        None
    }
}

/// Takes a long name with its `=`, or else one letter. Returns the axis's slot.
fn parse_axis_name(
    letter_slot: Option<usize>,
    cursor: &mut Cursor<'_>,
    config: &ChannelConfig,
) -> NcResult<usize> {
    let mut ahead = *cursor;
    let name = ahead.name();
    let looks_long = name.len() > 1 && ahead.eat_assignment();

    if looks_long && let Some(slot) = config.axis_named(name) {
        *cursor = ahead;
        return Ok(slot);
    }

    // In `X10P1=5`, what looks like one name is a short word and the start of the next.
    let starts_value = !name[1..].starts_with('_');
    let holds_next_word = starts_value && name.bytes().skip(2).any(|byte| byte.is_ascii_alphabetic());
    if let Some(slot) = letter_slot
        && (!looks_long || holds_next_word)
    {
        cursor.skip(1);
        return Ok(slot);
    }

    let unknown = if looks_long { name } else { &name[..1] };
    let known: Vec<&str> = config.axes.iter().map(|axis| axis.name.as_str()).collect();
    if known.is_empty() {
        refuse!(AXIS_UNKNOWN, "the channel has no axis {unknown}, nor any other");
    }
    refuse!(AXIS_UNKNOWN, "the channel has no axis {unknown}; it has {}", known.join(", "))
}

/// Adds the word to the block, if the axis may stand there.
#[inline]
fn store(slot: usize, value: f64, block: &mut NcBlock, config: &ChannelConfig) -> NcResult {
    if has_slot(block.axes.named(), slot) {
        let error = message!(AXIS_TWICE, "{} stands twice in the block", config.axis_name(slot));
        return Err(about_axis(error, config, slot).into());
    }
    if let Some(path) = block.paths.current_path()
        && path != path_of_slot(slot)
    {
        let error =
            message!(AXIS_IN_WRONG_PATH, "{} does not belong to path {}", config.axis_name(slot), path + 1);
        return Err(about_axis(error, config, slot).values([MessageValue::count(path + 1)]).into());
    }

    block.axes.set(slot, value);

    // With `multi_dimension_in_block` (P-CHAN-00116), each word follows the last G90 or G91 before it
    // in the block.
    if config.mixed_dimensions
        && let Some(dimensioning) = block.paths.current_mut().dimensioning
    {
        block.axes.set_dimensioning(slot, dimensioning);
    }
    Ok(())
}
