//! The software limits that a program sets with G98 and G99. They last until the next program starts.

use crate::config::{ChannelConfig, Interval};
use crate::decode::action::{Action, ManualOffsets};
use crate::decode::axis_mask::slots_in;
use crate::decode::block::modal_block::ModalBlock;
use crate::decode::coordinates::state::Coordinates;
use crate::decode::output::{Output, Progress};
use crate::decode::units::about_axis;
use crate::geometry::{CONTACT, COORDINATE_LIMIT};
use crate::message::{Message, MessageDefinition, MessageValue, NcResult, id, message};

/// One end of an axis's range of travel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TravelEnd {
    /// G98.
    Negative,
    /// G99.
    Positive,
}

impl TravelEnd {
    fn g_number(self) -> u32 {
        match self {
            Self::Negative => 98,
            Self::Positive => 99,
        }
    }

    fn opposite(self) -> Self {
        match self {
            Self::Negative => Self::Positive,
            Self::Positive => Self::Negative,
        }
    }

    /// The limit at this end.
    fn of(self, limits: Interval) -> f64 {
        match self {
            Self::Negative => limits.low,
            Self::Positive => limits.high,
        }
    }

    /// How far `position` lies from `reference` towards this end.
    fn distance_beyond(self, position: f64, reference: f64) -> f64 {
        match self {
            Self::Negative => reference - position,
            Self::Positive => position - reference,
        }
    }

    /// The error for a limit at this end that no coordinate can hold.
    fn format_error(self) -> &'static MessageDefinition {
        match self {
            Self::Negative => id::G98_FORMAT,
            Self::Positive => id::G99_FORMAT,
        }
    }

    /// The error for a limit at this end that has passed the opposite one.
    fn crossing_error(self) -> &'static MessageDefinition {
        match self {
            Self::Negative => id::G98_ABOVE_POSITIVE,
            Self::Positive => id::G99_BELOW_NEGATIVE,
        }
    }

    /// The warning for a limit at this end that lies beyond the one in the axis list.
    fn widening_warning(self) -> &'static MessageDefinition {
        match self {
            Self::Negative => id::G98_OUT_OF_RANGE,
            Self::Positive => id::G99_OUT_OF_RANGE,
        }
    }
}

/// The software limits in force on each axis, in axis coordinates.
#[derive(Debug)]
pub struct SoftwareLimits {
    by_slot: Vec<Interval>,
}

impl SoftwareLimits {
    /// The limits of the axis lists.
    pub fn new(config: &ChannelConfig) -> Self {
        Self { by_slot: config.axes.iter().map(|axis| axis.config.limits).collect() }
    }

    pub fn of_axis(&self, slot: usize) -> Interval {
        self.by_slot[slot]
    }

    /// Tells the machine the limits that differ from the axis lists, to which it returns at each start.
    pub fn send_changed(&self, config: &ChannelConfig, output: &mut Output<'_>) {
        for (slot, &limits) in self.by_slot.iter().enumerate() {
            if limits != config.axes[slot].config.limits {
                output.action(Action::Limits { slot, limits });
            }
        }
    }

    /// G98 or G99: moves the limit at one `end` of each axis that `block` names.
    pub fn set(
        &mut self,
        end: TravelEnd,
        block: ModalBlock<'_>,
        coordinates: &Coordinates,
        output: &mut Output<'_>,
    ) -> NcResult {
        check_transformations(end, coordinates, output)?;

        for slot in slots_in(block.named_axes()) {
            let opposite = end.opposite().of(self.by_slot[slot]);
            let limit = programmed_limit(end, slot, opposite, block, output)?;

            self.by_slot[slot] = Interval { low: limit.min(opposite), high: limit.max(opposite) };
            output.action(Action::Limits { slot, limits: self.by_slot[slot] });

            // An axis that stands beyond its new limit stops the machine here. The decoder waits,
            // so that it reports nothing about later blocks that will never run.
            let stands_beyond = end.distance_beyond(coordinates.position().on_axes()[slot], limit) > CONTACT;
            if stands_beyond && output.progress() == Progress::Running {
                block.modes.forbid_under_compensation("G98 or G99 beyond the position")?;
                output.synchronise(ManualOffsets::Keep);
            }
        }
        Ok(())
    }
}

/// The controller takes no limit under a coordinate system (20663) or a kinematic (20664). The second
/// is only a caveat here, because scenarios of the first release set limits under `#TRAFO`.
fn check_transformations(end: TravelEnd, coordinates: &Coordinates, output: &mut Output<'_>) -> NcResult {
    let number = end.g_number();
    if coordinates.chain().is_suspended() {
        return Ok(());
    }

    if coordinates.chain().system_count() > 0 {
        let error = message!(G_UNDER_CS, "G{number} is not allowed under #CS or #ACS");
        return Err(error.values([MessageValue::Count(number)]).into());
    }
    if coordinates.kinematics().is_active() {
        output.warn(message!(CAVEAT, "the controller refuses G{number} under #TRAFO ON with error 20664"));
    }
    Ok(())
}

/// The limit that the word of one axis gives. Under G91 it counts from the limit in the axis list,
/// and with `range_check_prog_soft_limits` (P-CHAN-00498) it cannot lie beyond that.
fn programmed_limit(
    end: TravelEnd,
    slot: usize,
    opposite: f64,
    block: ModalBlock<'_>,
    output: &mut Output<'_>,
) -> NcResult<f64> {
    let config = block.config;
    let name = config.axis_name(slot);
    let configured = end.of(config.axes[slot].config.limits);

    let base = if block.is_incremental(slot) { configured } else { 0.0 };
    let limit = base + block.words.axes.value(slot) * block.units().scale(slot);

    if limit.abs() > COORDINATE_LIMIT {
        let text = format_args!("a limit of {name} reaches ±{COORDINATE_LIMIT}, not {limit:e}");
        let error = about_axis(Message::new(end.format_error(), text), config, slot);
        return Err(error.values([-COORDINATE_LIMIT, COORDINATE_LIMIT].map(MessageValue::Position)).into());
    }

    if end.distance_beyond(limit, opposite) <= 0.0 {
        let text = format_args!("the limit {limit} leaves {name} no range; its other limit is {opposite}");
        let error = about_axis(Message::new(end.crossing_error(), text), config, slot);
        return Err(error.values([limit, opposite].map(MessageValue::Position)).into());
    }

    if config.limits_only_narrow && end.distance_beyond(limit, configured) > 0.0 {
        let text = format_args!(
            "the limit {limit} of {name} lies beyond the configured {configured}, which applies"
        );
        let warning = about_axis(Message::new(end.widening_warning(), text), config, slot);
        output.warn(warning.values([limit, configured].map(MessageValue::Position)));
        return Ok(configured);
    }
    Ok(limit)
}
