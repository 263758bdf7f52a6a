//! `#MEAS MODE [2]` and `#MEAS [TYPE=2 ERR_NO_SIGNAL=0]`: the options of G100.

use super::arguments::{KeywordList, parse_axis};
use crate::decode::expression::evaluator::Evaluator;
use crate::decode::expression::value::whole_number;
use crate::decode::text::cursor::Cursor;
use crate::message::{NcResult, refuse};

/// The controller's measuring types run from 1 to this.
const LAST_MEASURING_TYPE: u32 = 7;

/// The keywords of `#MEAS` and `#MEAS DEFAULT`.
pub const MEASURING_KEYWORDS: &[&str] = &[
    "TYPE",
    "ERR_NO_SIGNAL",
    "AX",
    "AXNR",
    "SIGNAL",
    "EDGE",
    "INPUT",
    "SIMU_OFFSET",
    "TRIGGER",
    "G107",
    "G108",
];

/// One setting of `#MEAS`.
#[derive(Clone, Copy, Debug)]
pub enum MeasuringOption {
    Type(u8),
    /// `ERR_NO_SIGNAL`.
    MissingSignal {
        is_error: bool,
    },
}

/// Takes the next setting from a list of [`MEASURING_KEYWORDS`], or its end.
pub fn next_measuring_option(
    keywords: &mut KeywordList,
    cursor: &mut Cursor<'_>,
    evaluator: &mut Evaluator<'_>,
) -> NcResult<Option<MeasuringOption>> {
    while let Some(keyword) = keywords.next(cursor)? {
        match keyword {
            "TYPE" => {
                let measuring_type = checked_type(evaluator.word_value(cursor)?)?;
                return Ok(Some(MeasuringOption::Type(measuring_type)));
            }
            "ERR_NO_SIGNAL" => {
                let is_error = evaluator.word_value(cursor)? != 0.0;
                return Ok(Some(MeasuringOption::MissingSignal { is_error }));
            }
            // The axis must exist, but all keywords that could apply to it are refused.
            "AX" | "AXNR" => {
                parse_axis(keyword, cursor, evaluator)?;
            }
            _ => refuse!(NOT_MODELLED, "hlisim does not model #MEAS [{keyword}]"),
        }
    }
    Ok(None)
}

/// Takes the type after `#MEAS MODE`. Without one, that of `messtyp` (P-CHAN-00057) applies again.
pub fn parse_measuring_mode(cursor: &mut Cursor<'_>, evaluator: &mut Evaluator<'_>) -> NcResult<u8> {
    if cursor.peek() != b'[' {
        return Ok(evaluator.config().measuring.default_type);
    }
    checked_type(evaluator.number(cursor)?)
}

fn checked_type(number: f64) -> NcResult<u8> {
    match whole_number(number, LAST_MEASURING_TYPE, "the measuring type")? {
        0 => refuse!(VALUE_RANGE, "the measuring types are 1 to {LAST_MEASURING_TYPE}"),
        measuring_type => Ok(measuring_type as u8),
    }
}
