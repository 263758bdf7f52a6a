//! Turns a move into a measuring move (G100), which ends when the probe triggers.
//!
//! Of the measuring types (P-CHAN-00057, `#MEAS MODE`), 1 to 4 are modelled. Type 1 has no rule
//! beyond those of all types.

use crate::config::ChannelConfig;
use crate::decode::action::{Measure, Move};
use crate::decode::axis_mask::{AxisMask, MAIN_AXES, all_slots, first_slot, slots_in};
use crate::decode::block::g_functions::GFunction;
use crate::decode::block::modal_block::ModalBlock;
use crate::decode::modes::Interpolation;
use crate::decode::output::Output;
use crate::decode::text::origin::Origin;
use crate::decode::units::about_axis;
use crate::geometry::{Curve, MAIN_AXIS_COUNT, rounded};
use crate::message::{MessageValue, NcResult, message, refuse};

/// The only type in which the lack of a signal need not be an error (P-CHAN-00176).
const BASIC_TYPE: u8 = 1;
/// One axis moves, at the measuring speed of its axis list instead of F.
pub const SINGLE_AXIS_TYPE: u8 = 2;
/// The only type that allows G106.
const CONTINUING_TYPE: u8 = 3;
/// Only main axes move. It is the last type that hlisim models.
const MAIN_AXES_TYPE: u8 = 4;

/// The numbers of the G functions, as errors give them.
const G100: u32 = 100;
const G106: u32 = 106;

/// Makes `motion`, which was built from `block`, a measuring move. Returns the axes whose positions
/// it measures: those that move, those that are programmed, and the `coupled_axes` of a transformation.
pub fn make_measuring_move(
    motion: &mut Move,
    block: ModalBlock<'_>,
    coupled_axes: AxisMask,
    output: &mut Output<'_>,
) -> NcResult<AxisMask> {
    let config = block.config;
    let kind = block.modes.measure_type;

    // `meas_error_no_signal` (P-CHAN-00176) and the type decide, unless `#MEAS [ERR_NO_SIGNAL]` has.
    let must_trigger =
        block.modes.measure_error.unwrap_or(kind != BASIC_TYPE || config.measuring.error_without_signal);
    let mut measure = Measure {
        kind,
        axes: moving_axes(&motion.curve, config.axes.len()),
        must_trigger,
        goes_on: block.words.has(GFunction::MeasureToTarget),
        cut_short: false,
    };
    check_modes(motion, block, output.origin())?;
    check_type(measure, block)?;

    // Under a transformation all its axes must latch, moved or not (measurement manual, chapter 4).
    measure.axes |= coupled_axes & all_slots(config.axes.len());
    check_measuring_axes(measure.axes, block)?;

    if kind == SINGLE_AXIS_TYPE
        && let Some(slot) = first_slot(block.named_axes())
    {
        motion.feed = config.axes[slot].config.probing.type_2_speed;
    }
    if matches!(kind, SINGLE_AXIS_TYPE | MAIN_AXES_TYPE) {
        fit_feed_to_stroke(motion, config, output)?;
    }

    motion.measure = Some(measure);
    Ok(measure.axes | block.named_axes())
}

/// Lowers the feed until each axis can brake within its probe's stroke (P-AXIS-00086), and warns of that.
///
/// From the speed v an axis needs v² / 2a to stop, so it may move at √(2 · a · stroke).
fn fit_feed_to_stroke(motion: &mut Move, config: &ChannelConfig, output: &mut Output<'_>) -> NcResult {
    let travel = motion.curve.end.plus(-1.0, &motion.curve.start);
    let mut limiting_axis = None;

    for slot in slots_in(moving_axes(&motion.curve, config.axes.len())) {
        let axis = &config.axes[slot];
        let stroke = axis.config.probing.stroke;
        if stroke == 0.0 {
            let error = message!(PROBE_WITHOUT_STROKE, "the probe of {} has a stroke of 0", axis.name);
            return Err(about_axis(error, config, slot).into());
        }

        let axis_speed = (2.0 * axis.config.accelerations(config.profile).feedhold * stroke).sqrt();
        let highest_feed = axis_speed * travel.length() / travel[slot].abs();
        if highest_feed < motion.feed {
            motion.feed = highest_feed;
            limiting_axis = Some(slot);
        }
    }

    if let Some(slot) = limiting_axis {
        let warning = message!(
            FEED_LOWERED_FOR_STROKE,
            "the feed is lowered to {} mm/s, so that {} can brake within its probe's stroke",
            rounded(motion.feed),
            config.axis_name(slot)
        );
        output.warn(about_axis(warning.values([MessageValue::Speed(motion.feed)]), config, slot));
    }
    Ok(())
}

/// The axes that a line moves. In a rotated coordinate system they need not be those programmed.
fn moving_axes(line: &Curve, axis_count: usize) -> AxisMask {
    let mut moving = 0;

    for slot in 0..axis_count {
        if line.start[slot] != line.end[slot] {
            moving |= 1 << slot;
        }
    }
    moving
}

/// Refuses the modes that would bend the move, or that hlisim lacks.
fn check_modes(motion: &Move, block: ModalBlock<'_>, origin: &Origin) -> NcResult {
    let kind = block.modes.measure_type;

    if kind > MAIN_AXES_TYPE {
        refuse!(NOT_MODELLED, "hlisim does not model measuring type {kind}");
    }
    if block.words.paths.common().interpolation.is_some_and(Interpolation::is_circular) {
        refuse!(MEASURE_ON_ARC, "G100 moves in a straight line");
    }
    if block.modes.is_compensating() {
        refuse!(MEASURE_UNDER_COMPENSATION, "G100 is not allowed under G41 or G42");
    }
    if motion.rounding.is_some() {
        // The diagnosis manual gives the second value no meaning.
        let values = [origin.block_number.unwrap_or(0), 0].map(MessageValue::Count);
        let error = message!(MEASURE_WHILE_CONTOURING, "G100 is not allowed under G61 or G261");
        return Err(error.values(values).into());
    }
    Ok(())
}

/// Refuses a block that does not fit the measuring type.
fn check_type(measure: Measure, block: ModalBlock<'_>) -> NcResult {
    if measure.axes == 0 {
        refuse!(MEASURE_PATH_EMPTY, "the measuring move starts at its target");
    }

    let kind = u32::from(measure.kind);
    if measure.goes_on && measure.kind != CONTINUING_TYPE {
        let error = message!(MEASURE_TYPE, "G106 does not fit measuring type {kind}");
        return Err(error.values([G106, kind].map(MessageValue::Count)).into());
    }

    let count = block.named_axes().count_ones();
    let most = match measure.kind {
        SINGLE_AXIS_TYPE => 1,
        MAIN_AXES_TYPE => MAIN_AXIS_COUNT as u32,
        _ => AxisMask::BITS,
    };
    if count > most {
        let error =
            message!(TOO_MANY_MEASURING_AXES, "measuring type {kind} allows {most} of the {count} axes");
        return Err(error.values([count, most, kind].map(MessageValue::Count)).into());
    }

    if measure.kind == MAIN_AXES_TYPE && measure.axes & !MAIN_AXES != 0 {
        let error = message!(MEASURE_TYPE, "measuring type {kind} moves only main axes");
        return Err(error.values([G100, kind].map(MessageValue::Count)).into());
    }
    Ok(())
}

/// Refuses axes that cannot measure.
fn check_measuring_axes(axes: AxisMask, block: ModalBlock<'_>) -> NcResult {
    for slot in slots_in(axes) {
        let axis = &block.config.axes[slot];
        if !axis.config.probing.enabled {
            let error = message!(NOT_A_MEASURING_AXIS, "{} is no measuring axis (P-AXIS-00118)", axis.name);
            return Err(about_axis(error, block.config, slot).into());
        }
    }
    Ok(())
}
