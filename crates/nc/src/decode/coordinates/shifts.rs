//! The G functions whose axis words shift or mirror coordinates: G92, G101, G102 and G351.

use super::chain::FrameChain;
use super::measured::MeasuredPositions;
use crate::decode::axis_mask::{first_slot, has_slot, slots_in};
use crate::decode::block::modal_block::ModalBlock;
use crate::decode::units::about_axis;
use crate::message::{MessageValue, NcResult, message, refuse};

/// G92: each word is its axis's new offset, or under G91 is added to the old one.
pub fn set_g92_offsets(block: ModalBlock<'_>, chain: &mut FrameChain) -> NcResult {
    let offsets = chain.offsets_mut();

    for slot in slots_in(block.named_axes()) {
        let base = if block.is_incremental(slot) { offsets.g92[slot] } else { 0.0 };
        offsets.g92[slot] = base + block.length(slot)?;
    }
    Ok(())
}

/// G101: each word is the factor by which its axis's last measured deviation becomes an offset.
pub fn add_measured_offsets(
    block: ModalBlock<'_>,
    measured: &MeasuredPositions,
    chain: &mut FrameChain,
) -> NcResult {
    let units = block.units();

    for slot in slots_in(block.named_axes()) {
        if !has_slot(measured.triggered(), slot) {
            refuse!(MEASURE_MISSING, "{} has no measured value", block.config.axis_name(slot));
        }

        // The offset is in mm already. It goes back to the programmed unit for the range check.
        let offset = block.words.axes.value(slot) * measured.of_axis(slot).past_target;
        chain.offsets_mut().measured[slot] = units.length(offset / units.scale(slot), slot)?;
        chain.offsets_mut().measured_axes |= 1 << slot;
    }
    Ok(())
}

/// G102: takes the offsets of G101 off the named axes, or off all.
pub fn remove_measured_offsets(block: ModalBlock<'_>, chain: &mut FrameChain) -> NcResult {
    let offsets = chain.offsets_mut();

    if let Some(slot) = first_slot(block.named_axes() & !offsets.measured_axes) {
        let error =
            message!(MEASURE_OFFSET_MISSING, "{} has no measuring offset", block.config.axis_name(slot));
        return Err(about_axis(error, block.config, slot).into());
    }

    for slot in slots_in(block.named_or_all_axes()) {
        offsets.measured[slot] = 0.0;
        offsets.measured_axes &= !(1 << slot);
    }
    Ok(())
}

/// Refuses a measuring move of an axis that still has the offset of G101.
pub fn check_no_measured_offset(block: ModalBlock<'_>, chain: &FrameChain) -> NcResult {
    let Some(slot) = first_slot(block.named_axes() & chain.offsets().measured_axes) else { return Ok(()) };

    let name = block.config.axis_name(slot);
    let error = message!(MEASURE_OFFSET_ACTIVE, "{name} still has the offset of G101; G102 removes it");
    Err(about_axis(error, block.config, slot).into())
}

/// G351: -1 mirrors an axis, and 1 ends that.
pub fn mirror_axes(block: ModalBlock<'_>, chain: &mut FrameChain) -> NcResult {
    if block.named_axes() == 0 {
        refuse!(AXES_MISSING, "G351 must name its axes, as in G351 X-1");
    }

    for slot in slots_in(block.named_axes()) {
        match block.words.axes.value(slot) {
            -1.0 => chain.mirroring_mut().mirror_axis(slot),
            1.0 => chain.mirroring_mut().unmirror_axis(slot),
            other => {
                let name = block.config.axis_name(slot);
                let error = message!(MIRROR_VALUE, "G351 takes -1 or 1 for {name}, not {other}");
                return Err(error.values([MessageValue::Number(other)]).into());
            }
        }
    }
    Ok(())
}
