//! `#CONTOUR MODE [DEV PATH_DEV=0.1]`: how G61 and G261 round corners.

use super::arguments::KeywordList;
use crate::decode::expression::evaluator::Evaluator;
use crate::decode::settings::contour::{ContourMode, ContourSettings, SHARPEST_ROUNDED_CORNER};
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

/// Takes the command's brackets, and returns `settings` with the values that they name.
pub fn parse_contour_settings(
    mut settings: ContourSettings,
    cursor: &mut Cursor<'_>,
    evaluator: &mut Evaluator<'_>,
) -> NcResult<ContourSettings> {
    // These lengths are in mm even under G70, except with `contouring_consider_inch` (P-CHAN-00439).
    let scale = if evaluator.config().contour_in_inch { evaluator.units().path_scale() } else { 1.0 };

    let mut keywords = KeywordList::open(cursor, KEYWORDS);
    while let Some(keyword) = keywords.next(cursor)? {
        match keyword {
            "DEV" => settings.mode = ContourMode::Deviation,
            "DIST" => settings.mode = ContourMode::Distances,
            "PATH_DEV" => settings.deviation = scale * value_up_to(MAX_VALUE, keyword, cursor, evaluator)?,
            "PRE_DIST" => settings.before = scale * value_up_to(MAX_VALUE, keyword, cursor, evaluator)?,
            "POST_DIST" => settings.after = scale * value_up_to(MAX_VALUE, keyword, cursor, evaluator)?,
            "REMAIN_PART" => {
                let percent = value_up_to(100.0, keyword, cursor, evaluator)?;
                settings.share = 1.0 - percent / 100.0;
            }
            "MAX_ANGLE" => {
                let degrees = value_up_to(180.0, keyword, cursor, evaluator)?;
                settings.sharpest = degrees.min(SHARPEST_ROUNDED_CORNER).to_radians();
            }
            "RELEVANT_PATH" | "RELEVANT_TRACK" | "TRACK_DEV" | "CHECK_JERK" | "CONST_VEL" => {
                value_up_to(MAX_VALUE, keyword, cursor, evaluator)?;
                evaluator.output().notice(keyword, "of #CONTOUR MODE has no effect in hlisim");
            }
            "PRE_ACTION" => settings.functions_go_first = true,
            "INTER_ACTION" => settings.functions_go_first = false,
            "POST_ACTION" => {
                settings.functions_go_first = false;
                let explanation =
                    "of #CONTOUR MODE is not modelled: M and H functions go out before the rounded corner";
                evaluator.output().caveat(keyword, explanation);
            }
            _ => refuse!(NOT_MODELLED, "hlisim models the contour modes DEV and DIST, not {keyword}"),
        }
    }

    Ok(settings)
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
