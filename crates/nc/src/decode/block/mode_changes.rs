//! What the modal words of a block do: its G functions, F and R. They take effect before it moves.

use super::g_functions::{GFunction, GGroup, GWord};
use super::words::{NcBlock, PathWords};
use crate::config::{ChannelConfig, LAST_OFFSET_GROUP};
use crate::decode::action::Action;
use crate::decode::axis_mask::all_slots;
use crate::decode::coordinates::chain::FrameChain;
use crate::decode::expression::value::whole_number;
use crate::decode::modes::{LastMove, ModalState, PathModes, Plane, path_count};
use crate::decode::output::Output;
use crate::decode::units::{LengthUnit, about_axis};
use crate::message::{MessageValue, NcResult, message, refuse};

/// The range in mm/min to which a feed is held, so that times computed from it stay finite.
const MIN_FEED: f64 = 1e-6;
const MAX_FEED: f64 = 1e12;

/// Puts G functions into the order in which they take effect, since their order in the text has no
/// meaning (programming manual 2.4). G40 frees the plane, and mirroring and G41 act in the new one.
pub fn sort_by_effect(g_words: &mut [GWord]) {
    g_words.sort_by_key(|word| match word.function {
        GFunction::Compensation(None) => 0,
        GFunction::Plane(_) => 1,
        _ => 2,
    });
}

/// Gives a notice for a G20 or G21 before the first move, where other controllers set the unit with
/// them. A program that has set the unit this controller's way means the mirroring.
pub fn notice_unit_code_in_header(block: &NcBlock, modes: &ModalState, output: &mut Output<'_>) {
    let sets_unit = modes.length_unit == LengthUnit::Inch || block.g_word_of(GGroup::LengthUnit).is_some();
    if modes.last_move != LastMove::NoneYet || sets_unit {
        return;
    }

    match block.g_word_of(GGroup::Mirror).map(|word| word.number) {
        Some(20) => output.notice("G20", "switches mirroring off on this controller; G70 selects inches"),
        Some(21) => {
            output
                .notice("G21", "mirrors the plane's first axis on this controller; G71 selects millimetres");
        }
        _ => {}
    }
}

/// Applies one G function of `block` to the modes and the offsets.
pub fn apply_g_word(
    word: GWord,
    block: &NcBlock,
    modes: &mut ModalState,
    chain: &mut FrameChain,
    config: &ChannelConfig,
    output: &mut Output<'_>,
) -> NcResult {
    if config.two_paths && word.function.is_forbidden_with_two_paths() {
        let error = message!(G_IN_TWO_PATHS, "G{} is not allowed with two paths", word.number);
        return Err(error.values([MessageValue::Count(word.number)]).into());
    }

    match word.function {
        GFunction::Plane(plane) => select_plane(plane, modes, chain, output)?,
        GFunction::Mirror { first, second } => {
            let axes = modes.plane.axes();
            let mirrored = (u32::from(first) << axes.first) | (u32::from(second) << axes.second);
            chain.mirroring_mut().mirror_in_plane(mirrored, (1 << axes.first) | (1 << axes.second));
        }
        GFunction::Compensation(None) => modes.tool_side = None,
        GFunction::Compensation(side) => {
            check_can_compensate(modes.plane, config)?;
            modes.tool_side = side;
        }
        GFunction::CornerArcs { on } => modes.corner_arcs = on,
        GFunction::DirectApproach { on } => modes.direct_approach = on,
        GFunction::ZeroOffset { group } => chain.select_group(group),
        GFunction::ZeroOffsetByValue => chain.select_group_by_value(offset_group(block.offset_group)?),
        GFunction::ExactStop { on } => modes.exact_stop = on,
        GFunction::Contouring { on: true } => modes.contouring = true,
        // In a block that moves, the corner before that move is still rounded.
        GFunction::Contouring { on: false } if block.axes.named() != 0 => modes.contouring = false,
        GFunction::Contouring { on: false } => end_contouring(modes, output),
        GFunction::LengthUnit(unit) => modes.length_unit = unit,
        GFunction::AbsoluteCentre { on } => modes.centre_absolute = on,
        GFunction::CentreCorrection { on } => modes.centre_corrected = on,
        GFunction::Feedforward { on } => switch_feedforward(on, modes, config, output),

        // These are among the words of a path; see `apply_path_words`.
        GFunction::Interpolation(_) | GFunction::Dimensioning(_) | GFunction::Radius => {}
        // These act on their own block only, and later.
        GFunction::AxisUse(_)
        | GFunction::ExactStopOnce
        | GFunction::ContouringOnce
        | GFunction::MeasureToTarget
        | GFunction::Cycle => {}
        GFunction::FeedPerMinute | GFunction::AlwaysInForce => {}
        // `ProgramSettings` applies these.
        GFunction::Tuning => {}
    }
    Ok(())
}

/// G17 to G19. `#ROTATION` turns about the plane's normal, so it ends when the plane changes.
pub fn select_plane(
    plane: Plane,
    modes: &mut ModalState,
    chain: &mut FrameChain,
    output: &mut Output<'_>,
) -> NcResult {
    if plane == modes.plane {
        return Ok(());
    }

    let number = plane.g_number();
    if modes.is_compensating() {
        let error = message!(PLANE_UNDER_COMPENSATION, "G{number} changes the plane under G41 or G42");
        return Err(error.values([MessageValue::Count(number)]).into());
    }

    modes.plane = plane;
    if chain.is_rotated() {
        chain.set_rotation(None);
        output.warn(message!(ROTATION_CANCELLED, "G{number} switches #ROTATION off"));
    }
    Ok(())
}

/// Refuses G41 and G42 unless both axes of the `plane` can take an offset.
fn check_can_compensate(plane: Plane, config: &ChannelConfig) -> NcResult {
    if config.two_paths {
        refuse!(NOT_MODELLED, "hlisim does not model G41 and G42 with two paths");
    }

    for slot in [plane.axes().first, plane.axes().second] {
        let Some(axis) = config.axes.get(slot) else {
            refuse!(COMPENSATION_LACKS_AXIS, "the channel lacks an axis of plane G{}", plane.g_number())
        };
        if axis.config.modulo.is_some() {
            let error =
                message!(COMPENSATION_ON_MODULO, "G41 and G42 cannot act on modulo axis {}", axis.name);
            return Err(about_axis(error, config, slot).into());
        }
    }
    Ok(())
}

/// G135 or G137, which act on all axes of the channel (programming manual 4.16).
pub fn switch_feedforward(on: bool, modes: &mut ModalState, config: &ChannelConfig, output: &mut Output<'_>) {
    modes.feedforward = on;

    let axes = if on { all_slots(config.axes.len()) } else { 0 };
    output.action(Action::Feedforward(axes));
}

/// The group of zero offsets that the value of G159 names.
fn offset_group(value: f64) -> NcResult<usize> {
    let last = LAST_OFFSET_GROUP as u32;

    if value.round() < 0.0 {
        let error = message!(G159_FORMAT, "G159 takes a group from 0 to {last}");
        return Err(error.values([value, 0.0, last.into()].map(MessageValue::Number)).into());
    }

    let Ok(group) = whole_number(value, last, "G159") else {
        let error = message!(G159_RANGE, "G159 takes a group from 0 to {last}");
        return Err(error.values([MessageValue::Number(value), MessageValue::Count(last)]).into());
    };
    Ok(group as usize)
}

/// Switches contouring off between two moves. The corner at the end of the last move is kept.
pub fn end_contouring(modes: &mut ModalState, output: &mut Output<'_>) {
    if modes.contouring {
        modes.contouring = false;
        output.action(Action::KeepCorner);
    }
    if modes.last_move == LastMove::ContouredOnce {
        modes.last_move = LastMove::Other;
    }
}

/// Keeps the I, J and K of an arc for later ones (P-CHAN-00159), until an R word takes their place.
fn keep_centre(words: &PathWords, modes: &mut PathModes) {
    if words.radius.is_some() {
        modes.centre = [None; 3];
    }
    if modes.interpolation.is_circular() {
        for (kept, programmed) in modes.centre.iter_mut().zip(words.centre) {
            *kept = programmed.or(*kept);
        }
    }
}

/// Applies G00 to G03, G90, G91, R and F. It must follow the other G functions, since a G70 in the
/// same block already sets the unit of R and F.
#[inline]
pub fn apply_path_words(block: &NcBlock, modes: &mut ModalState, config: &ChannelConfig) -> NcResult {
    let scale = modes.units(config).path_scale();

    for path in 0..path_count(config) {
        let words = block.paths.of_path(path);
        let path_modes = &mut modes.paths[path];

        if let Some(interpolation) = words.interpolation {
            path_modes.interpolation = interpolation;
        }
        if let Some(dimensioning) = words.dimensioning {
            path_modes.dimensioning = dimensioning;
        }
        if let Some(radius) = words.radius {
            path_modes.radius = Some(radius * scale);
        } else if path_modes.radius.is_some() && path_modes.interpolation.is_circular() {
            // Programming manual 4.1.3: a centre ends the modal radius. The pitch of a helix does not.
            let axes = modes.plane.axes();
            if words.centre[axes.first].is_some() || words.centre[axes.second].is_some() {
                path_modes.radius = None;
            }
        }
        if config.modal_centre {
            keep_centre(&words, path_modes);
        }
    }

    if let Some(dimensioning) = block.paths.common().dimensioning {
        modes.dimensioning = dimensioning;
    }

    if let Some(feed) = block.feed {
        if feed <= 0.0 {
            let error = message!(FEED_NOT_POSITIVE, "F must be above 0, not {feed}");
            return Err(error.values([MessageValue::Number(feed)]).into());
        }
        modes.feed = (feed * scale * config.feed_unit).clamp(MIN_FEED, MAX_FEED);
        modes.feed_scale = scale;
    }
    Ok(())
}
