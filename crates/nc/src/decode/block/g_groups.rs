//! Which G functions may share a block. Each group has an error of its own (20108 to 20129).

use super::g_functions::{AxisUse, GFunction, GGroup, GWord};
use super::words::NcBlock;
use crate::message::{Message, MessageDefinition, MessageValue, NcResult, id, message};

/// Refuses `word` where it cannot join the words that `block` has so far.
pub fn check_joins_block(word: GWord, block: &NcBlock) -> NcResult {
    // Programming manual 22.3.1. G00 to G03, G90 and G91 do not come here.
    if let Some(path) = block.paths.current_path()
        && word.function != GFunction::Radius
        && !word.function.is_forbidden_with_two_paths()
    {
        let error = message!(G_IN_ONE_PATH, "G{:02} must stand before the first colon", word.number);
        return Err(error.values([word.number, path as u32 + 1].map(MessageValue::Count)).into());
    }

    for earlier in &block.g_words {
        if let Some(definition) = error_of_pair(earlier.function, word.function) {
            return Err(cannot_share(definition, earlier.number, word.number));
        }
    }
    Ok(())
}

/// Refuses G04 beside G00 to G03, with which it forms group 0 of P-CHAN-00063.
pub fn check_dwell_has_no_interpolation(block: &NcBlock) -> NcResult {
    const DWELL: u32 = 4;

    match block.paths.common().interpolation {
        Some(interpolation) => Err(same_group(GGroup::Interpolation, interpolation.g_number(), DWELL)),
        None => Ok(()),
    }
}

/// The error for two functions of one group in a block.
#[cold]
pub fn same_group(group: GGroup, first: u32, second: u32) -> Box<Message> {
    cannot_share(error_of_group(group), first, second)
}

fn cannot_share(definition: &'static MessageDefinition, first: u32, second: u32) -> Box<Message> {
    let error = Message::new(definition, format_args!("G{first:02} and G{second:02} cannot share a block"));

    if definition.values.is_empty() {
        return error.into();
    }
    error.values([MessageValue::Count(second)]).into()
}

/// The error for a block with both functions, if they exclude each other.
fn error_of_pair(first: GFunction, second: GFunction) -> Option<&'static MessageDefinition> {
    const G260: GFunction = GFunction::Contouring { on: false };
    const G351: GFunction = GFunction::AxisUse(AxisUse::MirrorAxes);

    match (first, second) {
        // These are of one group, but programming manual 11.2.5 has them together.
        (GFunction::ContouringOnce, G260) | (G260, GFunction::ContouringOnce) => None,
        (GFunction::Mirror { .. } | G351, GFunction::Mirror { .. } | G351) => Some(id::MIRROR_TWICE),
        (GFunction::AxisUse(first), GFunction::AxisUse(second)) => Some(error_of_axis_uses(first, second)),
        _ if first.group() == second.group() => first.group().map(error_of_group),
        _ => None,
    }
}

/// The error for two functions that both claim the axis words.
fn error_of_axis_uses(first: AxisUse, second: AxisUse) -> &'static MessageDefinition {
    let error_of = |axis_use| match axis_use {
        AxisUse::Dwell => id::DWELL_TWICE,
        AxisUse::Measure | AxisUse::AddMeasuredOffset | AxisUse::RemoveMeasuredOffset => id::MEASURE_TWICE,
        AxisUse::Manual | AxisUse::SuperimposeOn | AxisUse::SuperimposeOff => id::MANUAL_TWICE,
        _ => id::MOTION_TWICE,
    };

    if error_of(first).id == error_of(second).id { error_of(first) } else { id::MOTION_TWICE }
}

fn error_of_group(group: GGroup) -> &'static MessageDefinition {
    match group {
        GGroup::Plane => id::PLANE_TWICE,
        GGroup::Corners => id::CORNERS_TWICE,
        GGroup::Compensation => id::COMPENSATION_TWICE,
        GGroup::ZeroOffset => id::OFFSET_TWICE,
        GGroup::Transition => id::TRANSITION_TWICE,
        GGroup::LengthUnit => id::UNIT_TWICE,
        GGroup::Dimensioning => id::DIMENSION_TWICE,
        GGroup::MeasureToTarget => id::MEASURE_TWICE,
        GGroup::Feedforward => id::FEEDFORWARD_TWICE,
        GGroup::Approach => id::APPROACH_TWICE,
        GGroup::Centre => id::CENTRE_MODE_TWICE,
        GGroup::CentreCorrection => id::CORRECTION_TWICE,
        GGroup::Cycle => id::CALLS_TWICE,
        GGroup::FeedMode => id::FEED_MODE_TWICE,
        _ => id::MOTION_TWICE,
    }
}
