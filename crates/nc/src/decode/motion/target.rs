//! From an axis word to the programmed coordinate at which the move ends.

use crate::config::{ChannelConfig, Interval};
use crate::decode::axis_mask::has_slot;
use crate::decode::block::modal_block::ModalBlock;
use crate::decode::block::words::{ModuloDirection, NcBlock};
use crate::decode::modes::{Dimensioning, ModalState};
use crate::geometry::{Axes, CONTACT, ROUNDING_NOISE};
use crate::message::{NcResult, refuse};

/// The coordinate to which the word of the axis in `slot` leads from `start`.
///
/// For a modulo axis it is not brought back into the axis's range, so that its difference from
/// `start` is the distance to go.
#[inline]
pub fn target_of(block: ModalBlock<'_>, slot: usize, start: f64) -> NcResult<f64> {
    let length = block.length(slot)?;

    match block.config.axes[slot].config.modulo {
        None if block.is_incremental(slot) => Ok(start + length),
        None => Ok(length),
        Some(range) => modulo_target(block, slot, start, length, range),
    }
}

/// [`target_of`] for a modulo axis, whose word has this `length` unless its sign is a direction.
fn modulo_target(
    block: ModalBlock<'_>,
    slot: usize,
    start: f64,
    length: f64,
    range: Interval,
) -> NcResult<f64> {
    let (direction, value) = match block.words.axes.turn(slot) {
        Some(turn) => (Some(turn.direction), block.units().length(turn.value, slot)?),
        None => (None, length),
    };

    if !block.is_incremental(slot) {
        return Ok(absolute_modulo_target(start, value, range.high - range.low, direction));
    }

    if value < 0.0 && direction.is_some() {
        let name = block.config.axis_name(slot);
        refuse!(MODULO_NEGATIVE, "under G91, {name} takes a direction and a distance that is not negative");
    }
    match direction {
        Some(ModuloDirection::Negative) => Ok(start - value),
        Some(ModuloDirection::Positive) | None => Ok(start + value),
    }
}

/// The coordinate within one `revolution` of `start` at which a modulo axis shows `position`.
/// Without a `direction` it takes the shorter distance, and at exactly half a revolution goes forward.
fn absolute_modulo_target(
    start: f64,
    position: f64,
    revolution: f64,
    direction: Option<ModuloDirection>,
) -> f64 {
    let forward = Interval { low: 0.0, high: revolution }.wrap(position - start);
    if forward < CONTACT {
        return start;
    }

    match direction {
        Some(ModuloDirection::Negative) => start + forward - revolution,
        None if forward > revolution / 2.0 => start + forward - revolution,
        Some(ModuloDirection::Positive) | None => start + forward,
    }
}

/// Makes a new tool take effect in its own block, as `move_tool_offsets_directly` (P-CHAN-00100) asks.
///
/// Selecting the tool has left the axes in place, and so has changed the programmed position from
/// `before` to `after`. Each coordinate that changed and has no absolute word gets one, which leads
/// back to `before`, plus any incremental word that it had.
pub fn add_tool_compensating_words(
    block: &mut NcBlock,
    before: &Axes,
    after: &Axes,
    modes: &ModalState,
    config: &ChannelConfig,
) {
    for slot in 0..config.axes.len() {
        let is_displaced = (before[slot] - after[slot]).abs() > ROUNDING_NOISE;
        let is_named = has_slot(block.axes.named(), slot);
        let has_absolute_word = is_named && !ModalBlock::new(block, modes, config).is_incremental(slot);
        if !is_displaced || has_absolute_word {
            continue;
        }

        let increment = if is_named { block.axes.value(slot) } else { 0.0 };
        block.axes.set(slot, before[slot] / modes.units(config).scale(slot) + increment);
        block.axes.set_dimensioning(slot, Dimensioning::Absolute);
        block.axes.remove_turn(slot);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_modulo_axis_takes_the_shorter_distance_unless_it_is_told_a_direction() {
        assert_eq!(absolute_modulo_target(10.0, 350.0, 360.0, None), -10.0);
        assert_eq!(absolute_modulo_target(10.0, 350.0, 360.0, Some(ModuloDirection::Positive)), 350.0);
        assert_eq!(absolute_modulo_target(10.0, 20.0, 360.0, Some(ModuloDirection::Negative)), -340.0);
    }

    #[test]
    fn a_modulo_axis_that_is_at_its_target_stays() {
        assert_eq!(absolute_modulo_target(370.0, 10.0, 360.0, Some(ModuloDirection::Negative)), 370.0);
    }
}
