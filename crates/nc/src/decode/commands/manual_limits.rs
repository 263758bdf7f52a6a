//! `#MANUAL LIMITS [AX=X NEGATIVE=-5 POSITIVE=5]`: how far the operator may move an axis from where
//! the program has put it.

use super::arguments::{KeywordList, parse_axis};
use crate::config::Interval;
use crate::decode::action::Action;
use crate::decode::expression::evaluator::Evaluator;
use crate::decode::text::cursor::Cursor;
use crate::message::{MessageValue, NcResult, message, refuse};

/// Takes the command's arguments, and returns the action that sets the limits.
pub fn parse_manual_limits(cursor: &mut Cursor<'_>, evaluator: &mut Evaluator<'_>) -> NcResult<Action> {
    let mut slot = None;
    let mut negative = None;
    let mut positive = None;

    let mut keywords = KeywordList::open(cursor, &["AX", "AXNR", "NEGATIVE", "POSITIVE"]);
    while let Some(keyword) = keywords.next(cursor)? {
        match keyword {
            "NEGATIVE" => negative = Some(evaluator.word_value(cursor)?),
            "POSITIVE" => positive = Some(evaluator.word_value(cursor)?),
            _ => slot = Some(parse_axis(keyword, cursor, evaluator)?),
        }
    }

    let Some(((slot, negative), positive)) = slot.zip(negative).zip(positive) else {
        refuse!(
            COMMAND_INCOMPLETE,
            [MessageValue::name("#MANUAL LIMITS")],
            "#MANUAL LIMITS needs AX or AXNR, NEGATIVE and POSITIVE"
        )
    };
    if negative > 0.0 {
        let error = message!(NEGATIVE_LIMIT_POSITIVE, "NEGATIVE must not be above 0, and is {negative}");
        return Err(error.values([MessageValue::Number(negative)]).into());
    }
    if positive < 0.0 {
        let error = message!(POSITIVE_LIMIT_NEGATIVE, "POSITIVE must not be below 0, and is {positive}");
        return Err(error.values([MessageValue::Number(positive)]).into());
    }

    let units = evaluator.units();
    let limits = Interval::unless_zero(units.length(negative, slot)?, units.length(positive, slot)?);
    Ok(Action::ManualLimits { slot, limits })
}
