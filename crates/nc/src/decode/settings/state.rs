//! Holds a program's settings, and hands each G function and `#` command to the part that it changes.

use std::sync::Arc;

use super::feed_group::{FeedAxes, FeedGroup, ReferenceRadius};
use super::file_names::FileNames;
use super::functions::{self, Effect, Operand, TuningFunction};
use super::hsc::HscState;
use super::path_tuning::PathTuning;
use super::single_step::SingleSteps;
use super::vector_limit::{VectorLimit, VectorLimitCommand};
use super::weights::Weighting;
use crate::config::{AccelerationProfile, ChannelConfig};
use crate::decode::action::{Action, Move};
use crate::decode::axis_mask::slots_in;
use crate::decode::block::g_functions::GWord;
use crate::decode::block::modal_block::ModalBlock;
use crate::decode::block::words::NcBlock;
use crate::decode::commands::setting_table::Setting;
use crate::decode::commands::syntax::Arguments;
use crate::decode::output::Output;
use crate::message::{MessageValue, NcResult, message, refuse};

/// The bit of `kenngr.achs_mode` (P-AXIS-00015) that marks the face turning axis of a lathe.
const FACE_TURNING_AXIS: u32 = 0x40;

/// The highest value of G115. It is also the mode in which hlisim always runs.
const FULL_LOOK_AHEAD: f64 = 14.0;

const PERCENT: f64 = 100.0;

/// A program's settings. The default is the state at its start.
#[derive(Debug, Default)]
pub struct ProgramSettings {
    /// Shared with the moves that it applies to. `None` until the program changes anything.
    tuning: Option<Arc<PathTuning>>,
    steps: SingleSteps,
    hsc: HscState,
    files: FileNames,
    /// Whether there has been a `#CORNER PARAM`, which G13 needs.
    has_corner_parameters: bool,
    /// Between `#DIST TO GO BEGIN` and `END`.
    is_in_distance_section: bool,
}

impl ProgramSettings {
    pub fn hsc(&self) -> &HscState {
        &self.hsc
    }

    pub fn files(&self) -> &FileNames {
        &self.files
    }

    pub fn files_mut(&mut self) -> &mut FileNames {
        &mut self.files
    }

    /// Gives the move of `block` what is in force for it. It must be sent on next.
    #[inline]
    pub fn apply_to_move(&mut self, motion: &mut Move, block: &NcBlock, output: &mut Output<'_>) {
        motion.tuning.clone_from(&self.tuning);
        motion.ignores_override = block.g_words.iter().any(|word| word.number == functions::FULL_OVERRIDE);
        motion.ends_step = self.steps.before_move(output);
    }

    /// Refuses the end of a program that has left something open.
    pub fn check_end_of_program(&self) -> NcResult {
        if self.is_in_distance_section {
            refuse!(DISTANCE_SECTION_OPEN, "#DIST TO GO BEGIN has no END");
        }
        Ok(())
    }

    /// Applies a G function of `block`, if it is among those in `functions.rs`.
    pub fn apply_g_word(&mut self, word: GWord, block: ModalBlock<'_>, output: &mut Output<'_>) -> NcResult {
        let Some(function) = TuningFunction::of(word.number) else { return Ok(()) };
        self.check_g_word(word, block)?;

        match function.effect {
            Effect::Weight(weighted) => {
                let weighting = Weighting { number: word.number, weighted };
                if function.operand == Operand::AxisWords {
                    weighting.set_named(block, self.tuning_mut(), output);
                } else if let Some(percent) = word.value {
                    weighting.set_all(percent, block.config.axes.len(), self.tuning_mut(), output);
                }
            }
            Effect::Unmodelled(_)
                if word.number == functions::LOOK_AHEAD_MODE && word.value == Some(FULL_LOOK_AHEAD) => {}
            Effect::Unmodelled(remark) => remark.give(&format!("G{:02}", word.number), output),
            Effect::AlwaysInForce | Effect::FullOverride => {}
        }
        Ok(())
    }

    /// Refuses a G function that lacks what it needs, or has a value that it cannot take.
    fn check_g_word(&self, word: GWord, block: ModalBlock<'_>) -> NcResult {
        match word.number {
            functions::CORNER_DECELERATION if !self.has_corner_parameters => {
                let error = message!(CORNER_PARAMETERS_MISSING, "G13 needs a #CORNER PARAM before it");
                Err(error.values([MessageValue::Count(word.number)]).into())
            }
            functions::CONSTANT_CUTTING_SPEED => check_face_turning_axis(block),
            functions::GEAR_CHANGE => check_gears(block),
            functions::LOOK_AHEAD_MODE => check_look_ahead_mode(word.value.unwrap_or(FULL_LOOK_AHEAD)),
            _ => Ok(()),
        }
    }

    /// Applies a `#` command whose `arguments` have been read. `scale` is the mm for each programmed
    /// unit of length.
    pub fn apply_command(
        &mut self,
        setting: Setting,
        arguments: &Arguments,
        scale: f64,
        config: &ChannelConfig,
        output: &mut Output<'_>,
    ) -> NcResult {
        let limits = VectorLimitCommand { arguments, scale, config };

        match setting {
            Setting::Override => self.set_override(arguments),
            Setting::Slope => self.set_profile(arguments, output),
            Setting::VectorLimit => limits.apply(self.tuning_mut(), output)?,
            Setting::VectorSpeed => {
                limits.switch(VectorLimit::Speed, arguments.first_value(), self.tuning_mut())?;
            }
            Setting::VectorAcceleration => {
                limits.switch(VectorLimit::Acceleration, arguments.first_value(), self.tuning_mut())?;
            }
            Setting::WeakestAxis => self.set_feed_axes(FeedAxes::Weakest, config, output),
            Setting::ReferenceRadius => self.set_reference_radius(arguments, scale, output)?,
            Setting::SingleStep => self.steps.apply(arguments)?,
            Setting::StopMark => stop_at_mark(arguments, config, output),
            Setting::Hsc => self.hsc.apply(arguments, output)?,
            Setting::CornerParameters => self.has_corner_parameters = true,
            Setting::DistanceToGo => self.mark_distance_section(arguments)?,
        }
        Ok(())
    }

    /// `#FGROUP [X, Y]` or `#FGROUP WAXIS`.
    pub fn set_feed_axes(&mut self, axes: FeedAxes, config: &ChannelConfig, output: &mut Output<'_>) {
        if config.two_paths {
            output.caveat("#FGROUP", "is not modelled with two paths: F applies to the longer path");
        }
        self.tuning_mut().feed_group.axes = axes;
    }

    /// `#FGROUP` alone.
    pub fn reset_feed_group(&mut self) {
        self.tuning_mut().feed_group = FeedGroup::CONFIGURED;
    }

    /// `#FGROUP ROT`. Without its brackets, the angle counts as it is again.
    fn set_reference_radius(
        &mut self,
        arguments: &Arguments,
        scale: f64,
        output: &mut Output<'_>,
    ) -> NcResult {
        let rotary = match (arguments.axis(), arguments.number("REF")) {
            (Some(slot), Some(radius)) => Some(ReferenceRadius { slot, radius: radius * scale }),
            (None, None) => None,
            _ => refuse!(
                COMMAND_INCOMPLETE,
                [MessageValue::name("#FGROUP ROT")],
                "#FGROUP ROT needs both AX and REF"
            ),
        };

        if rotary.is_some() && scale != 1.0 {
            output.caveat("#FGROUP ROT under G70", "is not modelled for moves of rotary axes alone");
        }
        self.tuning_mut().feed_group.rotary = rotary;
        Ok(())
    }

    /// `#OVERRIDE`. A factor that it leaves out stays as it is.
    fn set_override(&mut self, arguments: &Arguments) {
        let tuning = self.tuning_mut();

        if let Some(percent) = arguments.number("FEED_FACT") {
            tuning.feed.programmed_override = percent / PERCENT;
        }
        if let Some(percent) = arguments.number("RAPID_FACT") {
            tuning.rapid.programmed_override = percent / PERCENT;
        }
    }

    /// `#SLOPE`, or `#SET SLOPE PROFIL`, which numbers the profiles as P-CHAN-00071 does.
    fn set_profile(&mut self, arguments: &Arguments, output: &mut Output<'_>) {
        let profile = if arguments.switch() == "DEFAULT" {
            None
        } else if arguments.choice("TYPE") == Some("STEP") || arguments.first_value() == Some(0.0) {
            Some(AccelerationProfile::Step)
        } else if arguments.has("TYPE") || arguments.first_value().is_some() {
            output
                .notice("#SLOPE", "selects the accelerations of its profile, and hlisim does not limit jerk");
            Some(AccelerationProfile::Smooth)
        } else {
            return;
        };

        self.tuning_mut().profile = profile;
    }

    /// `#DIST TO GO BEGIN` or `END`, which must take turns.
    fn mark_distance_section(&mut self, arguments: &Arguments) -> NcResult {
        let begins = arguments.switch() == "BEGIN";

        if begins {
            self.check_end_of_program()?;
        } else if !self.is_in_distance_section {
            refuse!(DISTANCE_SECTION_NOT_OPEN, "#DIST TO GO END has no BEGIN");
        }

        self.is_in_distance_section = begins;
        Ok(())
    }

    /// The tuning, to be changed. Moves that have been sent keep the one that they were given.
    fn tuning_mut(&mut self) -> &mut PathTuning {
        Arc::make_mut(self.tuning.get_or_insert_with(|| Arc::new(PathTuning::NEUTRAL)))
    }
}

/// `#STOP REVERSIBLE` (manual "Forward and backward on path", chapter 9). hlisim only moves forward,
/// so each mark is passed for the first time.
fn stop_at_mark(arguments: &Arguments, config: &ChannelConfig, output: &mut Output<'_>) {
    let stops = match arguments.number("1ST_FORWARD") {
        Some(value) => value != 0.0,
        None => !config.passes_stop_marks,
    };

    if arguments.number("LEVEL").is_some_and(|level| level != 0.0) {
        output.caveat("#STOP REVERSIBLE [LEVEL]", "never stops: stop_reversible_level is not modelled");
    } else if stops {
        output.action(Action::StopMark);
    }
}

/// G96 needs the distance from the turning centre, which the face turning axis gives.
fn check_face_turning_axis(block: ModalBlock<'_>) -> NcResult {
    let plane = block.modes.plane.axes();
    let mut in_plane = [plane.first, plane.second].into_iter().filter_map(|slot| block.config.axes.get(slot));

    if !in_plane.any(|axis| axis.config.mode & FACE_TURNING_AXIS != 0) {
        refuse!(NO_FACE_TURNING_AXIS, "G96 needs a face turning axis (P-AXIS-00015) in the active plane");
    }
    Ok(())
}

/// The gears that G112 names count from 1.
fn check_gears(block: ModalBlock<'_>) -> NcResult {
    for slot in slots_in(block.named_axes()) {
        let gear = block.words.axes.value(slot);

        if !(1.0..=f64::from(u16::MAX)).contains(&gear) {
            let error = message!(GEAR_INVALID, "G112 takes a gear from 1 on, not {gear}");
            let error = error.values([MessageValue::Number(gear), MessageValue::Count(1)]);
            return Err(error.axis(slot, block.config.axes[slot].config.number).into());
        }
    }
    Ok(())
}

fn check_look_ahead_mode(mode: f64) -> NcResult {
    if !(0.0..=FULL_LOOK_AHEAD).contains(&mode) {
        let error = message!(LOOK_AHEAD_MODE_UNKNOWN, "G115 takes 0 to {FULL_LOOK_AHEAD}, not {mode}");
        return Err(error.values([MessageValue::Number(mode)]).into());
    }
    Ok(())
}
