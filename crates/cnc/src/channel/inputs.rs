//! What the PLC and the HMI ask of a channel through its control units, read once in each cycle.

use hlisim_hli::At;
use hlisim_hli::segment::command::Reply;
use hlisim_hli::segment::memory::Memory;
use hlisim_hli::types::HIGH_LEVEL_INTERFACE_CH;
use hlisim_nc::config::{Assumptions, ChannelConfig, RapidOverrideMode};
use hlisim_nc::decode::{AxisMask, Move};

use crate::axis::{Axis, ChannelAxes};
use crate::control_unit::control_units;
use crate::motion::{HoldRate, PathControls};
use crate::scaling::{FULL_OVERRIDE, override_from_hli, override_to_hli};

/// How many cycles an operator's "continue" stays requested, so that a PLC can pass it on.
const CONTINUE_PULSE_CYCLES: u8 = 2;

control_units! {
    /// The values in force of the control units of a channel that hlisim models.
    pub struct ChannelControlUnits in HIGH_LEVEL_INTERFACE_CH {
        /// In 0.1 %. It scales feeds and manual speeds.
        feed_override: u16 = FULL_OVERRIDE => bahn_mc_control.override_feedrate;
        /// In 0.1 %. It scales G00 if the channel's list selects that (P-CHAN-00181).
        rapid_override: u16 = FULL_OVERRIDE => bahn_mc_control.override_rapid_move;
        /// Holds the path and manual motion.
        feedhold: bool = false => bahn_mc_control.feedhold;
        /// Like `feedhold`, but always at the feedhold deceleration (P-AXIS-00024, P-AXIS-00053).
        hard_feedhold: bool = false => bahn_mc_control.e_feedhold;
        /// Halts all axes at their emergency deceleration, with the emergency stop's error (50116).
        emergency_stop: bool = false => bahn_mc_control.emergency_stop;
        /// Stops after each block.
        single_block: bool = false => bahn_mc_control.single_block;
        /// Makes the program stop at an optional stop (M01).
        optional_stop: bool = false => bahn_mc_control.m01_stop_enable;
        /// A falling edge lets the program go on after a stop (M00, M01, single block) or manual mode (G200).
        continue_motion: bool = false => bahn_mc_control.continue_motion;
        /// Lets manual motion cross the boundaries of control areas.
        suppress_areas: bool = false => bahn_mc_control.suppress_area_mon_manual_mode;
        /// One bit for each level of skipped blocks.
        skip_levels: u32 = 0 => decoder_mc_control.program_block_ignore;
    }
}

/// The overrides in force, as factors.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Overrides {
    /// The factor for feed moves.
    pub feed: f64,
    /// The factor for rapid moves (G00), and for manual motion with the rapid key.
    pub rapid: f64,
}

/// A channel's control units, and what follows from them for the rest of the cycle.
pub struct ChannelInputs {
    units: ChannelControlUnits,
    plc_present: bool,
    overrides: Overrides,
    /// The axes that their own feedhold or a missing enable holds.
    blocked_axes: AxisMask,
    /// The axes that it is an error to move on the path.
    unfit_axes: AxisMask,
    /// Which override applies to G00 (P-CHAN-00181).
    rapid_override_mode: RapidOverrideMode,
    /// Whether the feed override applies to dwells (P-CHAN-00353).
    override_scales_dwell: bool,
    /// How `feedhold` brakes (P-CHAN-00097, `use_drive_curr_limit`).
    feedhold_rate: HoldRate,
    /// Whether a mode command has asked for the state HOLD, and so set the request of `feedhold`.
    is_hold_commanded: bool,
    /// Whether that request has changed since the units were last read.
    is_hold_request_new: bool,
    /// Counts down while an operator's "continue" is under way.
    continue_countdown: u8,
}

impl ChannelInputs {
    /// No PLC, no holds, and overrides of 100 %.
    pub fn new(config: &ChannelConfig, assumptions: &Assumptions) -> Self {
        let mut units = ChannelControlUnits::new(assumptions);
        units.feed_override.limit_to(override_to_hli(config.override_max));
        units.rapid_override.limit_to(FULL_OVERRIDE);

        Self {
            units,
            plc_present: false,
            overrides: Overrides { feed: 1.0, rapid: 1.0 },
            blocked_axes: 0,
            unfit_axes: 0,
            rapid_override_mode: config.rapid_override_mode,
            override_scales_dwell: config.override_scales_dwell,
            feedhold_rate: if config.hard_feedhold { HoldRate::Feedhold } else { HoldRate::Block },
            is_hold_commanded: false,
            is_hold_request_new: false,
            continue_countdown: 0,
        }
    }

    /// Reads the channel's units for this cycle.
    #[inline]
    pub fn read(&mut self, hli: At<'_, HIGH_LEVEL_INTERFACE_CH>) {
        self.is_hold_request_new = false;
        if self.continue_countdown > 0 {
            self.continue_countdown -= 1;
            self.units.continue_motion.request(self.continue_countdown > 0);
        }

        self.plc_present = hli.head().plc_present_w().get();
        self.units.update(hli, self.plc_present);

        let feed = self.units.feed_override.value();
        let rapid = match self.rapid_override_mode {
            RapidOverrideMode::Feed => feed,
            RapidOverrideMode::LowerOfBoth => feed.min(self.units.rapid_override.value()),
            RapidOverrideMode::Rapid | RapidOverrideMode::RapidExtended => self.units.rapid_override.value(),
        };
        self.overrides = Overrides { feed: override_from_hli(feed), rapid: override_from_hli(rapid) };
    }

    /// Notes what the axes' own units, which have been read, mean for the path in this cycle.
    #[inline]
    pub fn note_axes(&mut self, axes: &ChannelAxes<'_>) {
        self.blocked_axes = axes.mask_where(|axis| axis.units().is_blocked());
        self.unfit_axes = axes.mask_where(Axis::is_unfit_for_path);
    }

    /// The axes that it is an error to move on the path.
    #[inline]
    pub fn unfit_axes(&self) -> AxisMask {
        self.unfit_axes
    }

    /// The values in force.
    #[inline]
    pub fn units(&self) -> &ChannelControlUnits {
        &self.units
    }

    /// `head.plc_present_w`. Without it the CNC reads no command of the PLC, and answers itself.
    #[inline]
    pub fn plc_present(&self) -> bool {
        self.plc_present
    }

    /// The overrides in force.
    #[inline]
    pub fn overrides(&self) -> Overrides {
        self.overrides
    }

    /// Whether the rapid override alone governs homing, measuring moves and manual motion, as it does
    /// under ACTIVE_EXTENDED (P-CHAN-00181).
    #[inline]
    pub fn sets_up_under_rapid_override(&self) -> bool {
        matches!(self.rapid_override_mode, RapidOverrideMode::RapidExtended)
    }

    /// The overrides for homing, measuring moves and manual motion.
    #[inline]
    pub fn set_up_overrides(&self) -> Overrides {
        if self.sets_up_under_rapid_override() {
            Overrides { feed: self.overrides.rapid, ..self.overrides }
        } else {
            self.overrides
        }
    }

    /// Whether the unit `override_rapid_move` has an effect on this move.
    #[inline]
    pub fn uses_rapid_override(&self, motion: &Move) -> bool {
        match self.rapid_override_mode {
            RapidOverrideMode::Feed => false,
            RapidOverrideMode::LowerOfBoth | RapidOverrideMode::Rapid => motion.rapid,
            RapidOverrideMode::RapidExtended => motion.rapid || motion.measure.is_some(),
        }
    }

    /// The factor on the speed of this move.
    #[inline]
    pub fn override_of(&self, motion: &Move) -> f64 {
        self.path_controls().override_of(motion)
    }

    /// All that the look-ahead depends on.
    #[inline]
    pub fn path_controls(&self) -> PathControls {
        PathControls {
            feed_override: self.overrides.feed,
            rapid_override: self.overrides.rapid,
            measuring_override: self.set_up_overrides().feed,
            single_block: self.units.single_block.value(),
            optional_stop: self.units.optional_stop.value(),
            blocked: self.blocked_axes,
        }
    }

    /// The factor on the speed at which a dwell runs out.
    pub fn dwell_override(&self) -> f64 {
        if self.override_scales_dwell { self.overrides.feed } else { 1.0 }
    }

    /// The axes that their own feedhold or a missing enable holds.
    #[inline]
    pub fn blocked_axes(&self) -> AxisMask {
        self.blocked_axes
    }

    /// How the channel has to brake, if one of its two feedholds is in force.
    #[inline]
    pub fn feedhold(&self) -> Option<HoldRate> {
        if self.units.hard_feedhold.value() {
            Some(HoldRate::Feedhold)
        } else if self.units.feedhold.value() {
            Some(self.feedhold_rate)
        } else {
            None
        }
    }

    /// Asks for the state HOLD. That works through the request of `feedhold`, so a PLC can overrule it.
    pub fn command_hold(&mut self) {
        self.is_hold_commanded = true;
        self.is_hold_request_new = true;
        self.units.feedhold.request(true);
    }

    /// Takes a commanded HOLD back. A feedhold that the HMI has requested directly stays.
    pub fn end_hold(&mut self) {
        if self.is_hold_commanded {
            self.is_hold_commanded = false;
            self.is_hold_request_new = true;
            self.units.feedhold.request(false);
        }
    }

    /// Whether `feedhold` is as the last mode command wants it: in force for HOLD, and otherwise not.
    #[inline]
    pub fn feedhold_follows_mode_command(&self) -> bool {
        self.is_hold_commanded == self.units.feedhold.value()
    }

    /// The operator's "continue": a pulse on the request of `continue_motion`.
    pub fn pulse_continue(&mut self) {
        // One more cycle takes the request back.
        self.continue_countdown = CONTINUE_PULSE_CYCLES + 1;
    }

    /// How many of the operator's requests have not yet had their whole effect on the units.
    #[inline]
    pub fn pending_requests(&self) -> u32 {
        u32::from(self.continue_countdown > 0) + u32::from(self.is_hold_request_new)
    }

    /// Sets the HMI's request of the unit at `offset` in the segment. `None` if it is not of this channel.
    pub fn request_at(
        &mut self,
        memory: &Memory,
        hli: At<'_, HIGH_LEVEL_INTERFACE_CH>,
        offset: usize,
        number: f64,
    ) -> Option<Reply> {
        self.units.request_at(memory, hli, offset, number)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn channel_memory() -> Memory {
        Memory::private(size_of::<HIGH_LEVEL_INTERFACE_CH>())
    }

    #[test]
    fn p_chan_00181_selects_the_override_of_rapid_moves() {
        let memory = channel_memory();
        for (rapid_override_mode, expected) in [
            (RapidOverrideMode::Feed, 0.5),
            (RapidOverrideMode::LowerOfBoth, 0.5),
            (RapidOverrideMode::Rapid, 0.75),
        ] {
            let config = ChannelConfig { rapid_override_mode, override_max: 1.0, ..ChannelConfig::default() };
            let mut inputs = ChannelInputs::new(&config, &Assumptions::default());
            inputs.units.feed_override.request(500);
            inputs.units.rapid_override.request(750);

            inputs.read(memory.at(0));

            assert_eq!(inputs.overrides(), Overrides { feed: 0.5, rapid: expected });
        }
    }

    #[test]
    fn continue_is_a_pulse_of_two_cycles() {
        let memory = channel_memory();
        let mut inputs = ChannelInputs::new(&ChannelConfig::default(), &Assumptions::default());
        inputs.pulse_continue();

        let values = [(); 3].map(|()| {
            inputs.read(memory.at(0));
            inputs.units().continue_motion.value()
        });

        assert_eq!(values, [true, true, false]);
        assert_eq!(inputs.pending_requests(), 0);
    }

    #[test]
    fn ending_a_hold_leaves_the_operators_own_feedhold() {
        let memory = channel_memory();
        let mut inputs = ChannelInputs::new(&ChannelConfig::default(), &Assumptions::default());
        inputs.units.feedhold.request(true);

        inputs.end_hold();
        inputs.read(memory.at(0));

        assert_eq!(inputs.feedhold(), Some(HoldRate::Block));
    }
}
