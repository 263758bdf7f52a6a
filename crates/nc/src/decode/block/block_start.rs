//! Parsing what stands at the start of a block that runs: the skip mark and the block number.

use crate::decode::expression::evaluator::Evaluator;
use crate::decode::expression::value::rounded_number;
use crate::decode::feedback::SkipLevels;
use crate::decode::text::cursor::Cursor;
use crate::message::{MessageValue, NcResult, id, message, refuse};

/// The skip marks run from `/1` to this.
const LAST_SKIP_LEVEL: u32 = 10;

/// Takes the skip mark at the start of a block, `/` or `/1` to `/10`, if it has one. Says whether
/// that level is set.
#[inline]
pub(in crate::decode) fn is_skipped(cursor: &mut Cursor<'_>, levels: SkipLevels) -> NcResult<bool> {
    if !cursor.eat(b'/') {
        return Ok(false);
    }

    let Some(level) = cursor.number() else {
        return Ok(levels.at_start & 1 != 0);
    };
    if level.fract() != 0.0 || !(1.0..=f64::from(LAST_SKIP_LEVEL)).contains(&level) {
        let error = message!(SKIP_LEVEL, "skip levels run from 1 to {LAST_SKIP_LEVEL}, not {level}");
        return Err(error
            .values([
                MessageValue::Number(level),
                MessageValue::Count(1),
                MessageValue::Count(LAST_SKIP_LEVEL),
            ])
            .into());
    }

    let level_bit = 1 << (level as u32 - 1);
    Ok(levels.current & level_bit != 0)
}

/// Takes an N word. It goes into the origin at once, so that an error later in the block names it.
#[inline]
pub fn parse_block_number(cursor: &mut Cursor<'_>, evaluator: &mut Evaluator<'_>) -> NcResult {
    cursor.skip(1);
    cursor.skip_blanks();

    let value = match cursor.number() {
        Some(literal) => literal,
        None => evaluator.number(cursor)?,
    };

    // The colon makes the number a label. With two paths it starts the first path instead.
    let is_label = cursor.byte_at(0) == b':' && !evaluator.config().two_paths;

    let range_error = if is_label { id::LABEL_RANGE } else { id::BLOCK_NUMBER_RANGE };
    let number = rounded_number(value, i32::MAX as u32, range_error, "N")?;
    if evaluator.output().origin_mut().block_number.replace(number).is_some() {
        refuse!(N_TWICE, "the block has two N words");
    }
    evaluator.variables().store().set_last_block_number(number);

    if is_label {
        cursor.skip(1);
    }
    Ok(())
}
