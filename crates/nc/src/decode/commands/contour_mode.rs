//! `#CONTOUR MODE [DEV PATH_DEV=0.1]`: how G61 and G261 round corners.

use super::arguments::KeywordList;
use crate::decode::action::{CornerSize, Rounding};
use crate::decode::expression::evaluator::Evaluator;
use crate::decode::modes::{DEFAULT_CORNER_SIZE, DEFAULT_ROUNDING, SHARPEST_ROUNDED_CORNER};
use crate::decode::text::cursor::Cursor;
use crate::message::{MessageValue, NcResult, message, refuse};

/// The keywords in the brackets of `#CONTOUR MODE`.
const KEYWORDS: &[&str] = &[
    "DEV",
    "DIST",
    "PATH_DEV",
    "PRE_DIST",
    "POST_DIST",
    "REMAIN_PART",
    "MAX_ANGLE",
    "RELEVANT_PATH",
    "RELEVANT_TRACK",
    "TRACK_DEV",
    "CHECK_JERK",
    "CONST_VEL",
    "INTER_ACTION",
    "PRE_ACTION",
    "POST_ACTION",
    "DIST_SOFT",
    "DIST_MASTER",
    "POS",
    "PTP",
    "MERGE",
    "PATH_DIST",
    "TRACK_DIST",
    "SYM_DIST",
    "DIST_WEIGHT",
    "ACC_MAX",
    "ACC_MIN",
    "RAMP_TIME",
];

/// The largest value of a keyword that has no natural bound.
const MAX_VALUE: f64 = 1e5;

/// Takes the command's brackets. What they leave out goes back to its default.
pub fn parse_rounding(cursor: &mut Cursor<'_>, evaluator: &mut Evaluator<'_>) -> NcResult<Rounding> {
    // These lengths are in mm even under G70, except with `contouring_consider_inch` (P-CHAN-00439).
    let scale = if evaluator.config().contour_in_inch { evaluator.units().path_scale() } else { 1.0 };

    let mut rounding = DEFAULT_ROUNDING;
    let mut by_distances = false;
    let mut deviation = DEFAULT_CORNER_SIZE;
    let mut before = DEFAULT_CORNER_SIZE;
    let mut after = DEFAULT_CORNER_SIZE;

    let mut keywords = KeywordList::open(cursor, KEYWORDS);
    while let Some(keyword) = keywords.next(cursor)? {
        match keyword {
            "DEV" => by_distances = false,
            "DIST" => by_distances = true,
            "PATH_DEV" => deviation = scale * value_up_to(MAX_VALUE, keyword, cursor, evaluator)?,
            "PRE_DIST" => before = scale * value_up_to(MAX_VALUE, keyword, cursor, evaluator)?,
            "POST_DIST" => after = scale * value_up_to(MAX_VALUE, keyword, cursor, evaluator)?,
            "REMAIN_PART" => {
                let percent = value_up_to(100.0, keyword, cursor, evaluator)?;
                rounding.share = 1.0 - percent / 100.0;
            }
            "MAX_ANGLE" => {
                let degrees = value_up_to(180.0, keyword, cursor, evaluator)?;
                rounding.sharpest = degrees.min(SHARPEST_ROUNDED_CORNER).to_radians();
            }
            "RELEVANT_PATH" | "RELEVANT_TRACK" | "TRACK_DEV" | "CHECK_JERK" | "CONST_VEL" => {
                value_up_to(MAX_VALUE, keyword, cursor, evaluator)?;
                evaluator.output().notice(keyword, "of #CONTOUR MODE has no effect in hlisim");
            }
            "INTER_ACTION" | "PRE_ACTION" => {}
            "POST_ACTION" => {
                let explanation =
                    "of #CONTOUR MODE is not modelled: M and H functions go out before the rounded corner";
                evaluator.output().caveat(keyword, explanation);
            }
            _ => refuse!(NOT_MODELLED, "hlisim models the contour modes DEV and DIST, not {keyword}"),
        }
    }

    rounding.size =
        if by_distances { CornerSize::Distances { before, after } } else { CornerSize::Deviation(deviation) };
    Ok(rounding)
}

/// Takes the value of `keyword`, and brings it into the range from 0 to `max`.
fn value_up_to(
    max: f64,
    keyword: &str,
    cursor: &mut Cursor<'_>,
    evaluator: &mut Evaluator<'_>,
) -> NcResult<f64> {
    let value = evaluator.word_value(cursor)?;

    let corrected = value.clamp(0.0, max);
    if corrected != value {
        let warning =
            message!(CONTOUR_VALUE_CORRECTED, "{keyword} takes 0 to {max}, so {value} counts as {corrected}");
        let warning = warning.values([value, 0.0, corrected].map(MessageValue::Position));
        evaluator.output().warn(warning.values([MessageValue::name(keyword)]));
    }
    Ok(corrected)
}
