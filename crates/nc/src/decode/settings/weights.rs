//! G functions that weight a limit of the axes in percent, such as `G130 X50` or `G131=50`.
//!
//! A weight always refers to the value in the axis's list, so 50 % twice is 50 % (programming manual,
//! 4.17 to 4.19).

use super::functions::Weighted;
use super::path_tuning::PathTuning;
use crate::decode::axis_mask::slots_in;
use crate::decode::block::modal_block::ModalBlock;
use crate::decode::output::Output;
use crate::decode::units::about_axis;
use crate::message::{Message, MessageValue, id};

const FULL_WEIGHT: f64 = 100.0;

/// The lowest weight of an acceleration, in percent. With none at all, a move would never end.
const LEAST_ACCELERATION_WEIGHT: f64 = 0.1;

/// A G function that weights a limit.
#[derive(Clone, Copy)]
pub struct Weighting {
    pub number: u32,
    pub weighted: Weighted,
}

impl Weighting {
    /// Gives all axes the weight that follows the function.
    pub fn set_all(
        self,
        mut percent: f64,
        axis_count: usize,
        tuning: &mut PathTuning,
        output: &mut Output<'_>,
    ) {
        if percent < 0.0 {
            output.warn(self.negative_for_all(percent));
            percent = FULL_WEIGHT;
        }

        for slot in 0..axis_count {
            self.set(slot, percent, tuning, output);
        }
    }

    /// Gives each axis that `block` names the weight in its word. The others keep theirs.
    pub fn set_named(self, block: ModalBlock<'_>, tuning: &mut PathTuning, output: &mut Output<'_>) {
        for slot in slots_in(block.named_axes()) {
            let mut percent = block.words.axes.value(slot);
            if percent < 0.0 {
                output.warn(self.negative_for_axis(slot, percent, block));
                percent = FULL_WEIGHT;
            }

            self.set(slot, percent, tuning, output);
        }
    }

    fn set(self, slot: usize, percent: f64, tuning: &mut PathTuning, output: &mut Output<'_>) {
        let factor = percent / FULL_WEIGHT;
        let acceleration_factor = percent.max(LEAST_ACCELERATION_WEIGHT) / FULL_WEIGHT;

        match self.weighted {
            Weighted::TopSpeed => tuning.top_speed[slot] = factor.min(1.0),
            Weighted::RapidSpeed => tuning.rapid_speed[slot] = factor,
            Weighted::FeedAcceleration => tuning.feed.acceleration[slot] = acceleration_factor,
            Weighted::RapidAcceleration => tuning.rapid.acceleration[slot] = acceleration_factor,
            Weighted::FeedholdDeceleration => tuning.feedhold_deceleration[slot] = acceleration_factor,
            Weighted::RampTime => {
                output.notice(&format!("G{}", self.number), "has no effect: hlisim does not limit jerk");
            }
            Weighted::Feedforward if percent < FULL_WEIGHT => {
                output.caveat(
                    "G136",
                    "is not modelled: feedforward acts in full, so the position lag is too small",
                );
            }
            Weighted::Feedforward => {}
        }
    }

    /// The warning for a negative value after the function.
    fn negative_for_all(self, percent: f64) -> Message {
        let definition = match self.weighted {
            Weighted::TopSpeed | Weighted::RapidSpeed => id::SPEED_WEIGHT_NEGATIVE,
            Weighted::RampTime => id::RAMP_TIME_WEIGHT_NEGATIVE,
            _ => id::ACCELERATION_WEIGHT_NEGATIVE,
        };

        let warning =
            Message::new(definition, format_args!("G{} has {percent} %, and takes 100 %", self.number));
        warning.values([percent, FULL_WEIGHT].map(MessageValue::Number))
    }

    /// The warning for a negative value in the word of the axis in `slot`.
    fn negative_for_axis(self, slot: usize, percent: f64, block: ModalBlock<'_>) -> Message {
        let in_percent = [percent, 0.0].map(MessageValue::Percent);
        let (definition, values) = match self.weighted {
            Weighted::TopSpeed | Weighted::RapidSpeed => return self.negative_for_all(percent),
            Weighted::RampTime => (id::AXIS_RAMP_TIME_NEGATIVE, in_percent),
            Weighted::Feedforward => (id::FEEDFORWARD_WEIGHT_NEGATIVE, in_percent),
            _ => (id::AXIS_ACCELERATION_NEGATIVE, [percent, 0.0].map(MessageValue::Number)),
        };

        let axis = block.config.axis_name(slot);
        let text = format_args!("G{} has {percent} % for {axis}, and takes 100 %", self.number);
        let warning = about_axis(Message::new(definition, text), block.config, slot);
        warning.values(values)
    }
}
