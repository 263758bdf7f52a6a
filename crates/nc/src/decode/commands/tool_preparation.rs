//! `#TOOL PREP [5]`, which stands for a T word (programming manual, 19.2).

use crate::decode::block::techno::{TechnoLetter, TechnoWord};
use crate::decode::block::words::NcBlock;
use crate::decode::expression::evaluator::Evaluator;
use crate::decode::expression::value::whole_number;
use crate::decode::text::cursor::Cursor;
use crate::message::{MessageValue, NcResult, refuse};

/// Takes `[basic, sister, variant]`, and returns the block with the T word that it stands for.
pub fn parse_tool_preparation(cursor: &mut Cursor<'_>, evaluator: &mut Evaluator<'_>) -> NcResult<NcBlock> {
    cursor.expect(b'[')?;
    let mut values = evaluator.value_list(cursor)?.into_iter();

    let Some(basic) = values.next().flatten() else {
        refuse!(
            COMMAND_INCOMPLETE,
            [MessageValue::name("#TOOL PREP")],
            "#TOOL PREP needs the number of a tool"
        )
    };
    for sister_or_variant in values.flatten() {
        if sister_or_variant.into_number()? != 0.0 {
            refuse!(NOT_MODELLED, "hlisim does not model sister tools and variants");
        }
    }

    let number = whole_number(basic.into_number()?, u32::MAX, "#TOOL PREP")?;
    let mut block = NcBlock::new(evaluator.config().axes.len());
    block.techno_words.push(TechnoWord { letter: TechnoLetter::T, number, extra: 0 });
    Ok(block)
}
