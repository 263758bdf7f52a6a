//! Parsing the words that start with S, as every spindle's name does (P-CHAN-00053).
//!
//! hlisim has no spindles. A speed, `S1000` or `S2=1000`, moves no axis and is accepted with a
//! notice. All other forms are refused.

use super::g_functions::{AxisUse, GFunction};
use super::unmodelled_words::refuse_bracket_command;
use super::words::NcBlock;
use crate::decode::expression::evaluator::Evaluator;
use crate::decode::text::cursor::Cursor;
use crate::message::{NcResult, refuse};

/// What can follow a spindle's name (programming manual 15.2.1.2 and 15.2.4).
const SPINDLE_MEMBERS: [&str; 2] = [".POS", ".OFFSET"];

/// Takes a word that starts with S. The cursor stands at that letter.
pub fn parse_spindle_word(
    cursor: &mut Cursor<'_>,
    evaluator: &mut Evaluator<'_>,
    block: &mut NcBlock,
) -> NcResult {
    refuse_bracket_command(*cursor)?;
    refuse_named_forms(*cursor)?;
    if block.has(GFunction::AxisUse(AxisUse::Dwell)) {
        refuse!(NOT_MODELLED, "hlisim does not model G04 S, a dwell in revolutions of the spindle");
    }

    cursor.skip(1);
    evaluator.word_value(cursor)?;
    if cursor.eat_assignment() {
        evaluator.number(cursor)?;
    } else if std::mem::replace(&mut block.has_spindle_speed, true) {
        refuse!(S_TWICE, "the block has two S words");
    }

    let homes = block.has(GFunction::AxisUse(AxisUse::Home));
    if homes && block.axes.named() == 0 && cursor.is_done() {
        refuse!(NOT_MODELLED, "hlisim does not model G74 S, the homing of a spindle");
    }

    evaluator.output().notice("S", "has no effect and does not reach the PLC: hlisim has no spindles");
    Ok(())
}

/// Refuses `S.POS=90`, `S.OFFSET=90` and `SPINDLE=1000`. hlisim does not read the spindles' names,
/// so it could not tell the last from a misspelt word.
fn refuse_named_forms(mut cursor: Cursor<'_>) -> NcResult {
    let name = cursor.name();

    // The homing manual leaves the dot out.
    if Cursor::new(name).sees_text("SPOS") {
        refuse!(NOT_MODELLED, "hlisim does not model S.POS");
    }
    for member in SPINDLE_MEMBERS {
        if cursor.sees_text(member) {
            refuse!(NOT_MODELLED, "hlisim does not model {name}{member}");
        }
    }

    // In `S100P1=5` and `SP1M20=5`, what looks like a name is a speed and the start of the next word.
    let is_speed = matches!(name.as_bytes(), [_] | [_, b'0'..=b'9', ..] | [_, b'P' | b'p', b'0'..=b'9', ..]);
    if !is_speed && cursor.eat_assignment() {
        refuse!(NOT_MODELLED, "hlisim does not model spindles with names such as {name}");
    }
    Ok(())
}
