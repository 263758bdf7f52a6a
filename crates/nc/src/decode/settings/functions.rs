//! The table of the G functions that bear on dynamics, timing and spindles.
//!
//! `block/g_word.rs` takes from it what follows each number, and `state.rs` what it does.

use crate::decode::output::Output;
use crate::decode::remark::Remark;
use crate::message::{MessageDefinition, id};

/// What belongs to a G function in its block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    None,
    /// A value, with or without `=`. Axis words beside it are a move.
    Value,
    /// A value after `=`.
    AssignedValue,
    /// A value, if a `=` follows.
    OptionalValue,
    /// The block's axis words, which are then no move.
    AxisWords,
}

/// A limit of the axes that a G function weights, in percent of the value in their lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Weighted {
    TopSpeed,
    RapidSpeed,
    FeedAcceleration,
    RapidAcceleration,
    FeedholdDeceleration,
    RampTime,
    Feedforward,
}

/// What a G function does in hlisim.
#[derive(Clone, Copy, Debug)]
pub enum Effect {
    /// It selects what hlisim always does.
    AlwaysInForce,
    Weight(Weighted),
    /// G166: no override applies to its block.
    FullOverride,
    /// It is accepted with this remark.
    Unmodelled(Remark),
}

/// One row of the table.
#[derive(Debug)]
pub struct TuningFunction {
    pub number: u32,
    pub operand: Operand,
    pub effect: Effect,
    /// The error for two functions of its group in a block. Functions with the same error form a group.
    pub twice: Option<&'static MessageDefinition>,
}

pub const CORNER_DECELERATION: u32 = 13;
pub const CONSTANT_CUTTING_SPEED: u32 = 96;
pub const GEAR_CHANGE: u32 = 112;
pub const LOOK_AHEAD_MODE: u32 = 115;
pub const FULL_OVERRIDE: u32 = 166;

const NO_SPINDLE: Effect = notice("has no effect: hlisim has no spindles");
const FEED_INTERPOLATION: Effect =
    caveat("is not modelled: the new feed applies from the start of the block");
const FREE_CORNERS: Effect = caveat("is not modelled: hlisim still slows down for corners and curves");

/// The functions, in groups.
#[rustfmt::skip]
pub const TUNING_FUNCTIONS: &[TuningFunction] = {
    use Effect::{AlwaysInForce, FullOverride, Weight};
    use Operand::{AssignedValue, AxisWords, None, OptionalValue, Value};
    use Weighted::{
        FeedAcceleration, Feedforward, FeedholdDeceleration, RampTime, RapidAcceleration, RapidSpeed, TopSpeed,
    };

    &[
        grouped(8, None, AlwaysInForce, id::FEED_RAMP_TWICE),
        grouped(193, None, FEED_INTERPOLATION, id::FEED_RAMP_TWICE),
        grouped(293, None, FEED_INTERPOLATION, id::FEED_RAMP_TWICE),

        grouped(9, None, AlwaysInForce, id::DECELERATION_TWICE),
        grouped(900, None, AlwaysInForce, id::DECELERATION_TWICE),
        grouped(901, None, notice("has no effect: hlisim brakes before a slower block"), id::DECELERATION_TWICE),

        grouped(10, None, AlwaysInForce, id::FEED_ADAPTATION_TWICE),
        grouped(11, None, caveat("is not modelled: F applies to the tool's centre"), id::FEED_ADAPTATION_TWICE),

        grouped(12, None, AlwaysInForce, id::CORNER_DECELERATION_TWICE),
        grouped(13, None, caveat("is not modelled: corners get no lower feed"), id::CORNER_DECELERATION_TWICE),

        grouped(96, None, NO_SPINDLE, id::SPINDLE_SPEED_TWICE),
        grouped(97, None, AlwaysInForce, id::SPINDLE_SPEED_TWICE),
        alone(196, OptionalValue, NO_SPINDLE),
        alone(167, None, NO_SPINDLE),

        grouped(115, AssignedValue, FREE_CORNERS, id::LOOK_AHEAD_TWICE),
        grouped(116, AxisWords, FREE_CORNERS, id::LOOK_AHEAD_TWICE),
        grouped(117, None, AlwaysInForce, id::LOOK_AHEAD_TWICE),

        grouped(127, AxisWords, Weight(TopSpeed), id::SPEED_WEIGHT_TWICE),
        grouped(128, Value, Weight(TopSpeed), id::SPEED_WEIGHT_TWICE),
        alone(129, Value, Weight(RapidSpeed)),

        grouped(130, AxisWords, Weight(FeedAcceleration), id::ACCELERATION_WEIGHT_TWICE),
        grouped(131, Value, Weight(FeedAcceleration), id::ACCELERATION_WEIGHT_TWICE),
        grouped(230, AxisWords, Weight(RapidAcceleration), id::ACCELERATION_WEIGHT_TWICE),
        grouped(231, Value, Weight(RapidAcceleration), id::ACCELERATION_WEIGHT_TWICE),
        grouped(333, AxisWords, Weight(FeedholdDeceleration), id::ACCELERATION_WEIGHT_TWICE),
        grouped(334, Value, Weight(FeedholdDeceleration), id::ACCELERATION_WEIGHT_TWICE),

        grouped(132, AxisWords, Weight(RampTime), id::RAMP_TIME_WEIGHT_TWICE),
        grouped(133, Value, Weight(RampTime), id::RAMP_TIME_WEIGHT_TWICE),
        grouped(134, Value, Weight(RampTime), id::RAMP_TIME_WEIGHT_TWICE),
        grouped(233, Value, Weight(RampTime), id::RAMP_TIME_WEIGHT_TWICE),
        grouped(338, AxisWords, Weight(RampTime), id::RAMP_TIME_WEIGHT_TWICE),
        grouped(339, Value, Weight(RampTime), id::RAMP_TIME_WEIGHT_TWICE),

        alone(66, None, notice("has no effect: a block may end within a cycle")),
        alone(112, AxisWords, caveat("is not modelled: each axis keeps the parameters of its default gear")),
        alone(136, AxisWords, Weight(Feedforward)),
        grouped(166, None, FullOverride, id::FULL_OVERRIDE_TWICE),
    ]
};

impl TuningFunction {
    /// The row of `G<number>`, if it has one.
    pub fn of(number: u32) -> Option<&'static Self> {
        TUNING_FUNCTIONS.iter().find(|function| function.number == number)
    }

    /// Whether hlisim accepts it without doing what the controller does.
    pub fn is_without_effect(&self) -> bool {
        matches!(
            self.effect,
            Effect::Unmodelled(_) | Effect::Weight(Weighted::RampTime | Weighted::Feedforward)
        )
    }
}

/// Says so if hlisim does not model `G<number>`, with which each program starts (P-CHAN-00063).
pub fn remark_on_start_function(number: u32, output: &mut Output<'_>) {
    if let Some(Effect::Unmodelled(remark)) = TuningFunction::of(number).map(|function| function.effect) {
        remark.give(&format!("G{number:02}"), output);
    }
}

const fn grouped(
    number: u32,
    operand: Operand,
    effect: Effect,
    twice: &'static MessageDefinition,
) -> TuningFunction {
    TuningFunction { number, operand, effect, twice: Some(twice) }
}

const fn alone(number: u32, operand: Operand, effect: Effect) -> TuningFunction {
    TuningFunction { number, operand, effect, twice: None }
}

const fn notice(explanation: &'static str) -> Effect {
    Effect::Unmodelled(Remark::Notice(explanation))
}

const fn caveat(explanation: &'static str) -> Effect {
    Effect::Unmodelled(Remark::Caveat(explanation))
}
