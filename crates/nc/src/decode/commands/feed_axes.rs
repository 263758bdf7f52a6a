//! The brackets of `#FGROUP [X, Y, A=0.5]`: the feed axes, each with an optional factor.

use super::syntax::number_within;
use crate::decode::expression::evaluator::Evaluator;
use crate::decode::settings::feed_group::FeedAxes;
use crate::decode::text::cursor::Cursor;
use crate::geometry::AXIS_LIMIT;
use crate::message::{NcResult, id, refuse};

/// The range of a feed factor.
const MIN_FACTOR: f64 = 0.001;
const MAX_FACTOR: f64 = 1000.0;

/// Takes the brackets.
pub fn parse_feed_axes(cursor: &mut Cursor<'_>, evaluator: &mut Evaluator<'_>) -> NcResult<FeedAxes> {
    let mut factors = Box::new([0.0; AXIS_LIMIT]);
    cursor.expect(b'[')?;

    loop {
        let name = cursor.name();
        if name.is_empty() {
            return Err(cursor.unexpected("an axis").into());
        }
        let Some(slot) = evaluator.config().axis_named(name) else {
            refuse!(AXIS_IN_COMMAND, "the channel has no axis {name}")
        };
        if factors[slot] != 0.0 {
            refuse!(FEED_GROUP_TWICE, "#FGROUP has {name} twice");
        }

        let factor = if cursor.eat_assignment() { evaluator.number(cursor)? } else { 1.0 };
        factors[slot] = number_within(factor, MIN_FACTOR, MAX_FACTOR, id::KEYWORD_RANGE, "a feed factor")?;

        if cursor.eat(b']') {
            return Ok(FeedAxes::Listed(factors));
        }
        cursor.eat(b',');
    }
}
