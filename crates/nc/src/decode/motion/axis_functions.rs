//! Dwell, homing and manual mode: G functions whose axis words are no positions.

use crate::config::ChannelConfig;
use crate::decode::action::{Action, ManualOffsets};
use crate::decode::axis_mask::{AxisMask, first_slot, slots_in};
use crate::decode::block::g_groups::check_dwell_has_no_interpolation;
use crate::decode::block::modal_block::ModalBlock;
use crate::decode::block::words::AxisWords;
use crate::decode::modes::ModalState;
use crate::decode::output::Output;
use crate::decode::units::about_axis;
use crate::message::{MessageValue, NcResult, message, refuse};

/// The mask of the first axis, whose word can give the time of G04.
const FIRST_AXIS: AxisMask = 1;

/// The longest dwell in s whose µs fit 32 bits with a sign. The controller's own limit is not published.
const LONGEST_SAFE_DWELL: f64 = i32::MAX as f64 / 1e6;

/// G04, as `G04 2` or as `G04 X2`.
pub fn dwell_by_words(block: ModalBlock<'_>, output: &mut Output<'_>) -> NcResult {
    check_dwell_has_no_interpolation(block.words)?;

    let other_axis = first_slot(block.named_axes() & !FIRST_AXIS);
    let on_first_axis = (block.named_axes() & FIRST_AXIS != 0).then(|| block.words.axes.value(0));

    let seconds = match (block.words.dwell, on_first_axis) {
        (Some(_), _) if block.named_axes() != 0 => {
            refuse!(DWELL_TWO_WAYS, "G04 has its time already, and takes no axis word beside it")
        }
        (Some(seconds), _) | (None, Some(seconds)) => seconds,
        (None, None) if other_axis.is_some() => {
            refuse!(DWELL_ON_OTHER_AXIS, "only {} can give the time of G04", block.config.axis_name(0))
        }
        (None, None) => {
            refuse!(DWELL_MISSING, "G04 takes the time in seconds, as G04 2 or on the first axis")
        }
    };

    if let Some(slot) = other_axis {
        let warning = message!(DWELL_WITH_AXES, "{} does not move under G04", block.config.axis_name(slot));
        output.warn(about_axis(warning, block.config, slot));
    }
    dwell(seconds, output);
    Ok(())
}

/// G04 or `#TIME`.
pub fn dwell(seconds: f64, output: &mut Output<'_>) {
    if seconds < 0.0 {
        let warning = message!(DWELL_NEGATIVE, "the dwell of {seconds} s is skipped");
        output.warn(warning.values([MessageValue::Seconds(seconds)]));
    }
    if seconds > LONGEST_SAFE_DWELL {
        let explanation = "may be too long for the controller (error 20015, 20751 or 20752); split it";
        output.caveat("a dwell of more than 2147 s", explanation);
    }

    output.action(Action::Dwell(seconds.max(0.0)));
}

/// G74. The words give the order: axes with lower values go first, and those with equal values
/// together. The decoder then waits to learn the new position.
pub fn home(block: ModalBlock<'_>, output: &mut Output<'_>) -> NcResult {
    if let Some(slot) = first_slot(block.named_axes() & block.modes.superimposed) {
        let error = message!(HOMING_IN_MANUAL, "{} cannot be homed under G201", block.config.axis_name(slot));
        return Err(about_axis(error, block.config, slot).into());
    }
    if block.named_axes() == 0 {
        refuse!(AXES_MISSING, "G74 must name its axes in their order, as in G74 Z1 X2 Y2");
    }
    block.modes.forbid_under_compensation("G74")?;

    let mut remaining = block.named_axes();
    while remaining != 0 {
        let together = with_lowest_value(remaining, &block.words.axes);
        output.action(Action::Home(together));
        remaining &= !together;
    }

    output.synchronise(ManualOffsets::Absorb);
    Ok(())
}

/// Those of the `candidates` whose words have the lowest value.
fn with_lowest_value(candidates: AxisMask, words: &AxisWords) -> AxisMask {
    let lowest = slots_in(candidates).map(|slot| words.value(slot)).fold(f64::INFINITY, f64::min);
    let mut found = 0;

    for slot in slots_in(candidates) {
        if words.value(slot) == lowest {
            found |= 1 << slot;
        }
    }
    found
}

/// G200: the operator moves the axes, and the program goes on from where they are left.
pub fn manual_mode(block: ModalBlock<'_>, output: &mut Output<'_>) -> NcResult {
    if block.modes.superimposed != 0 {
        refuse!(G200_UNDER_G201, "G200 cannot start while G201 is on");
    }
    block.modes.forbid_under_compensation("G200")?;

    output.action(Action::Manual(block.named_or_all_axes()));
    output.synchronise(ManualOffsets::Absorb);
    Ok(())
}

/// G201: the operator can move these `axes` too while the program goes on.
pub fn begin_superimposing(axes: AxisMask, modes: &mut ModalState, output: &mut Output<'_>) -> NcResult {
    if axes == 0 {
        refuse!(G201_WITHOUT_AXES, "G201 must name its axes, as in G201 X1 Y1");
    }
    modes.forbid_under_compensation("G201")?;

    set_superimposed(modes.superimposed | axes, modes, output);
    Ok(())
}

/// G202: ends G201 on the `named_axes`, or on all if it names none.
pub fn end_superimposing(
    named_axes: AxisMask,
    config: &ChannelConfig,
    modes: &mut ModalState,
    output: &mut Output<'_>,
) {
    for slot in slots_in(named_axes & !modes.superimposed) {
        let warning = message!(G202_WITHOUT_G201, "no G201 has released {}", config.axis_name(slot));
        output.warn(warning.axis(slot, config.axes[slot].config.number));
    }

    let remaining_axes = if named_axes == 0 { 0 } else { modes.superimposed & !named_axes };
    set_superimposed(remaining_axes, modes, output);
}

fn set_superimposed(axes: AxisMask, modes: &mut ModalState, output: &mut Output<'_>) {
    modes.superimposed = axes;
    output.action(Action::Superimpose(axes));
}
