//! Parsing the older ways to name the axes of manual mode: `G201 #ACHSE[X,Z]` (programming manual
//! 24.1.10) and `G200[X,Z]` (HLI manual 8.2.2.1). They mean the same as `G201 X1 Z1`.

use super::g_functions::AxisUse;
use super::words::NcBlock;
use crate::config::ChannelConfig;
use crate::decode::axis_mask::has_slot;
use crate::decode::text::cursor::Cursor;
use crate::decode::units::about_axis;
use crate::message::{NcResult, message, refuse};

/// The value of an axis word means nothing to manual mode.
const ANY_VALUE: f64 = 1.0;

/// Takes `[X,Z]`, and gives each of these axes a word in `block`.
pub fn parse_axis_list(cursor: &mut Cursor<'_>, config: &ChannelConfig, block: &mut NcBlock) -> NcResult {
    cursor.expect(b'[')?;

    loop {
        let start = *cursor;
        let name = cursor.name();
        if name.is_empty() {
            return Err(start.unexpected("the name of an axis").into());
        }
        let Some(slot) = config.axis_named(name) else {
            refuse!(AXIS_IN_COMMAND, "the channel has no axis {name}")
        };
        if has_slot(block.axes.named(), slot) {
            let error = message!(AXIS_LISTED_TWICE, "{name} stands twice in the list of axes");
            return Err(about_axis(error, config, slot).into());
        }

        block.axes.set(slot, ANY_VALUE);
        if !cursor.eat(b',') {
            return cursor.expect(b']');
        }
    }
}

/// Refuses a block with `#ACHSE` that does not switch manual mode. Its axes would move otherwise.
pub fn check_axis_list_is_used(block: &NcBlock) -> NcResult {
    match block.axis_use() {
        Some(AxisUse::Manual | AxisUse::SuperimposeOn | AxisUse::SuperimposeOff) => Ok(()),
        _ => refuse!(AXIS_LIST_ALONE, "#ACHSE needs G200, G201 or G202 in its block"),
    }
}
