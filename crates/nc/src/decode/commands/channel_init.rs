//! The brackets of `#CHANNEL INIT [CMDPOS]`, with which the program goes on from the machine's command
//! position (programming manual, 4.23.2).

use super::syntax::{CommandSyntax, Keywords, NO_SWITCHES, Operands, Value, command};
use crate::decode::expression::evaluator::Evaluator;
use crate::decode::text::cursor::Cursor;
use crate::message::{NcResult, id};

const CHANNEL_INIT: CommandSyntax = command(
    "CHANNEL INIT",
    NO_SWITCHES,
    Operands::Keywords(Keywords {
        known: &[
            ("CMDPOS", Value::None),
            ("ACTPOS", Value::Refused),
            ("AX", Value::Axis),
            ("AXNR", Value::Axis),
        ],
        at_least: 0,
        twice: id::CHANNEL_INIT_TWICE,
    }),
);

/// Takes the brackets.
pub fn parse_channel_init(cursor: &mut Cursor<'_>, evaluator: &mut Evaluator<'_>) -> NcResult {
    if CHANNEL_INIT.parse(cursor, evaluator)?.axis().is_some() {
        evaluator.output().caveat("#CHANNEL INIT [AX]", "takes over the positions of all axes in hlisim");
    }
    Ok(())
}
