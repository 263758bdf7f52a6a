//! From lengths as programmed to mm, and the check that a coordinate is in range.

use hlisim_hli::symbols;

use crate::config::ChannelConfig;
use crate::geometry::{COORDINATE_LIMIT, rounded};
use crate::message::{Message, MessageValue, NcResult, message};

pub const MM_PER_INCH: f64 = 25.4;

/// Programs give speeds per minute.
pub const SECONDS_PER_MINUTE: f64 = 60.0;

/// The unit of programmed lengths.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LengthUnit {
    /// G70.
    Inch,
    /// G71.
    Millimetre,
}

/// The unit that is in force on each axis of a channel.
#[derive(Clone, Copy)]
pub struct AxisUnits<'a> {
    config: &'a ChannelConfig,
    unit: LengthUnit,
}

impl<'a> AxisUnits<'a> {
    #[inline]
    pub fn new(config: &'a ChannelConfig, unit: LengthUnit) -> Self {
        Self { config, unit }
    }

    /// The mm for each programmed unit of an axis. Rotary axes take degrees, also under G70. A
    /// main axis that the channel lacks counts as linear.
    #[inline]
    pub fn scale(self, slot: usize) -> f64 {
        if self.unit == LengthUnit::Millimetre {
            return 1.0;
        }

        match self.config.axes.get(slot) {
            Some(axis) if !axis.config.is_linear() => 1.0,
            _ => MM_PER_INCH,
        }
    }

    /// The scale of lengths that belong to no single axis, such as F and R: that of the first axis.
    #[inline]
    pub fn path_scale(self) -> f64 {
        self.scale(0)
    }

    /// A programmed length on an axis in mm, if a coordinate can hold it.
    #[inline]
    pub fn length(self, programmed: f64, slot: usize) -> NcResult<f64> {
        let length = programmed * self.scale(slot);

        if length.abs() <= COORDINATE_LIMIT {
            Ok(length)
        } else {
            Err(coordinate_overflow(self.config, slot, length))
        }
    }
}

/// The error for a coordinate that the interface's 32 bits cannot hold.
#[cold]
pub fn coordinate_overflow(config: &ChannelConfig, slot: usize, coordinate: f64) -> Box<Message> {
    // The slot may be that of a main axis which the channel lacks.
    let slot = slot.min(config.axes.len().saturating_sub(1));
    let name = config.axis_name(slot);
    let shown = symbols::Value::Real(rounded(coordinate));

    let error =
        message!(COORDINATE_OVERFLOW, "{name} would be {shown}, and coordinates reach ±{COORDINATE_LIMIT}");
    let values = [-COORDINATE_LIMIT, COORDINATE_LIMIT, coordinate].map(MessageValue::Position);
    about_axis(error, config, slot).values(values).into()
}

/// Names the axis in `slot` as the subject of a message.
pub fn about_axis(message: Message, config: &ChannelConfig, slot: usize) -> Message {
    // A channel may have no axes at all.
    let number = config.axes.get(slot).map_or(0, |axis| axis.config.number);
    message.axis(slot, number)
}
