//! The IDs of `#KIN ID [a, b]` and `#TRAFO [a, b]`.

use crate::decode::coordinates::kinematics::{KinematicIds, NO_KINEMATIC, find_listed};
use crate::decode::expression::evaluator::Evaluator;
use crate::decode::expression::value::whole_number_in;
use crate::decode::text::cursor::Cursor;
use crate::message::{NcResult, id};

/// Takes the one or two IDs after a `[`, and the `]`. With one, the second step has no kinematic.
pub fn parse_kinematic_ids(cursor: &mut Cursor<'_>, evaluator: &mut Evaluator<'_>) -> NcResult<KinematicIds> {
    let first = parse_id(0, cursor, evaluator)?;
    let second = if cursor.eat(b',') { parse_id(1, cursor, evaluator)? } else { NO_KINEMATIC };
    cursor.expect(b']')?;

    Ok([first, second])
}

/// Takes `NONE`, `DEFAULT`, or an ID that the channel list has for this step.
fn parse_id(step: usize, cursor: &mut Cursor<'_>, evaluator: &mut Evaluator<'_>) -> NcResult<u32> {
    let config = evaluator.config();

    let id = if cursor.eat_words("NONE") {
        NO_KINEMATIC
    } else if cursor.eat_words("DEFAULT") {
        config.transformation.default_ids[step]
    } else {
        whole_number_in(evaluator.number(cursor)?, 0..=u16::MAX.into(), id::KINEMATIC_ID_RANGE, "#KIN ID")?
    };

    if id != NO_KINEMATIC {
        find_listed(step, id, config)?;
    }
    Ok(id)
}
