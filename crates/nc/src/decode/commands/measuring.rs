//! `#MEAS MODE [2]` and `#MEAS [TYPE=2 ERR_NO_SIGNAL=0]`: the options of G100 (programming manual, 12.9).

use super::syntax::{CommandSyntax, Keywords, NO_SWITCHES, Operands, Value, command, number_within};
use crate::decode::expression::evaluator::Evaluator;
use crate::decode::expression::value::whole_number;
use crate::decode::text::cursor::Cursor;
use crate::message::{NcResult, id, refuse};

/// The controller's last measuring type. It measures across blocks, without G100.
const MODAL_TYPE: u32 = 8;

const OPTIONS: CommandSyntax = command(
    "MEAS",
    NO_SWITCHES,
    Operands::Keywords(Keywords {
        known: &[
            ("TYPE", Value::Number),
            ("ERR_NO_SIGNAL", Value::within(0.0, 1.0)),
            // The axes must exist, but all keywords that could apply to them are refused.
            ("AX", Value::Axis),
            ("AXNR", Value::Axis),
            ("SIGNAL", Value::Refused),
            ("EDGE", Value::Refused),
            ("INPUT", Value::Refused),
            ("SIMU_OFFSET", Value::Refused),
            ("TRIGGER", Value::Refused),
            ("G107", Value::Refused),
            ("G108", Value::Refused),
        ],
        at_least: 0,
        twice: id::MEASURING_OPTION_TWICE,
    }),
);

/// What a `#MEAS` sets. What it leaves out stays as it is.
#[derive(Clone, Copy, Debug)]
pub struct MeasuringOptions {
    pub measuring_type: Option<u8>,
    /// `ERR_NO_SIGNAL`.
    pub is_missing_signal_an_error: Option<bool>,
}

/// Takes the brackets of `#MEAS` or `#MEAS DEFAULT`.
pub fn parse_measuring_options(
    cursor: &mut Cursor<'_>,
    evaluator: &mut Evaluator<'_>,
) -> NcResult<MeasuringOptions> {
    let arguments = OPTIONS.parse(cursor, evaluator)?;

    Ok(MeasuringOptions {
        measuring_type: arguments.number("TYPE").map(checked_type).transpose()?,
        is_missing_signal_an_error: arguments.number("ERR_NO_SIGNAL").map(|value| value != 0.0),
    })
}

/// Takes the type after `#MEAS MODE`. Without one, that of `messtyp` (P-CHAN-00057) applies again.
pub fn parse_measuring_mode(cursor: &mut Cursor<'_>, evaluator: &mut Evaluator<'_>) -> NcResult<u8> {
    if cursor.peek() != b'[' {
        return Ok(evaluator.config().measuring.default_type);
    }
    checked_type(evaluator.number(cursor)?)
}

fn checked_type(number: f64) -> NcResult<u8> {
    let subject = "the measuring type";
    number_within(number, 1.0, MODAL_TYPE.into(), id::MEASURING_TYPE_RANGE, subject)?;

    match whole_number(number, MODAL_TYPE, subject)? {
        MODAL_TYPE => refuse!(NOT_MODELLED, "hlisim does not model measuring type {MODAL_TYPE}"),
        measuring_type => Ok(measuring_type as u8),
    }
}
