//! The life of a job: the mode commands that start, hold and abort it, the answers that its decoder
//! waits for, its end, and the reset.
//!
//! A job is a program, a manual block, manual mode or homing. A command that ends one takes many
//! cycles: the axes brake, the PLC resets itself, and only then does the channel go to the target.

use hlisim_hli::constants::HLI_IMCM_PROCESS_HOLD;
use hlisim_hli::cycle::Context;
use hlisim_hli::segment::Interface;
use hlisim_nc::decode::ManualOffsets;
use hlisim_nc::message::message;

use super::Channel;
use super::mode_command::{ModeCommand, caveat_of_long_name};
use super::modes::{AbortPhase, ModeTransition};
use super::path::PathWait;
use super::plc_reset::PlcResetUnits;
use super::probing::ProbeResult;
use crate::axis::ChannelAxes;
use crate::feeder::AbortKind;

impl Channel {
    /// Takes a mode command if one waits, and goes on with one that is under way.
    #[inline]
    pub(super) fn run_modes(&mut self, context: &mut Context<'_>, axes: &mut ChannelAxes<'_>) {
        let unit = context.interface.channel(self.index).channel_mc_control().mode_and_state();
        if self.modes.has_work(unit) && self.path.feeder().can_take_mode_command() {
            let is_from_plc = self.inputs.plc_present() && unit.enable_w().get();
            if let Some(command) = self.modes.next_command(unit, self.inputs.plc_present()) {
                if is_from_plc && let Some(caveat) = caveat_of_long_name(&command) {
                    self.raise(context, axes, &caveat);
                }
                self.obey(context, axes, &command);
            }
            self.continue_abort(context, axes);
        }

        // A feedhold that no mode command has asked for leaves the state ACTIVE.
        if self.inputs.feedhold_follows_mode_command() {
            self.modes.set_held(self.inputs.units().feedhold.value());
        }
    }

    /// Carries out a mode command, or drops it with a warning if it is not valid now.
    fn obey(&mut self, context: &mut Context<'_>, axes: &mut ChannelAxes<'_>, command: &ModeCommand) {
        if let Some(refusal) = self.modes.refusal(command) {
            self.raise(context, axes, &refusal);
            return;
        }

        match self.modes.transition(command, self.errors.stops_motion()) {
            ModeTransition::Hold => self.inputs.command_hold(),
            ModeTransition::Resume => self.inputs.end_hold(),
            ModeTransition::Select => self.select(axes, command),
            ModeTransition::Abort(_) if self.needs_reset_to_leave_manual_mode() => {
                self.modes.begin_abort(AbortKind::Reset, command);
            }
            ModeTransition::Abort(kind) => self.modes.begin_abort(kind, command),
        }
    }

    /// Whether even the job of mode 4 can only be ended by a reset. An error that look-ahead has found
    /// would otherwise outlast its job.
    #[inline]
    fn needs_reset_to_leave_manual_mode(&self) -> bool {
        self.errors.is_detected() || self.manual.rules().resets_on_leaving
    }

    /// Whether a mode command is ending the job of mode 4, and no error has come since.
    #[inline]
    pub(super) fn leaves_manual_mode_without_reset(&self) -> bool {
        self.modes.abort_phase() == Some(AbortPhase::Braking(AbortKind::LeaveManualMode))
            && !self.needs_reset_to_leave_manual_mode()
    }

    /// Goes to the command's target from a channel without a job, and starts the job that it asks for.
    fn select(&mut self, axes: &mut ChannelAxes<'_>, command: &ModeCommand) {
        self.modes.select(command);
        if !self.modes.is_running() {
            return;
        }

        if command.to_state == HLI_IMCM_PROCESS_HOLD {
            self.inputs.command_hold();
        } else {
            self.inputs.end_hold();
        }

        self.synchronise_axes(axes);
        let feedback = self.feedback(axes, None);
        self.path.feeder_mut().start_job(self.modes.mode(), self.modes.parameter(), &feedback);
    }

    /// If an abort is under way and has nothing left to wait for: ends the job, and goes to the
    /// target of the command that asked for it.
    fn continue_abort(&mut self, context: &mut Context<'_>, axes: &mut ChannelAxes<'_>) {
        let Some(kind) = self.abort_when_ready(context.interface, axes) else {
            return;
        };

        self.path.abort_job(kind);
        self.close_job();
        if kind == AbortKind::Reset {
            self.reset(context.interface, axes);
            if self.warns_of_resets {
                self.raise(context, axes, &message!(CHANNEL_RESET, "the channel has been reset"));
            }
        }

        if let Some(command) = self.modes.finish_abort() {
            self.select(axes, &command);
        }
    }

    /// Waits for the axes to rest and then, in a reset, for the PLC. When that is done, returns how
    /// the job is to end.
    fn abort_when_ready(&mut self, interface: &Interface, axes: &ChannelAxes<'_>) -> Option<AbortKind> {
        let phase = self.modes.abort_phase()?;
        if self.leaves_manual_mode_without_reset() {
            let has_ended = self.manual.end_for_mode_command(axes) && self.is_still();
            return has_ended.then_some(AbortKind::LeaveManualMode);
        }

        let hli = interface.channel(self.index);
        let units = PlcResetUnits::new(interface, hli, self.inputs.plc_present(), self.slots.ids());

        if matches!(phase, AbortPhase::Braking(_)) {
            if !self.is_still() || self.errors.is_braking() {
                return None;
            }

            self.plc_reset.request(&units);
            self.modes.await_plc();
        }

        self.plc_reset.take_answers(&units).then_some(AbortKind::Reset)
    }

    /// Tells the waiting decoder the state of the machine, with the result of a measuring move. With
    /// `ManualOffsets::Absorb`, the manual offsets become part of the position first. Returns whether
    /// that is done.
    pub(super) fn resume_decoder(
        &mut self,
        context: &mut Context<'_>,
        axes: &mut ChannelAxes<'_>,
        offsets: ManualOffsets,
    ) -> bool {
        if !self.handshakes.functions.are_sent()
            || (offsets == ManualOffsets::Absorb && !self.manual.coordinates().are_still())
        {
            return false;
        }

        // One cycle passes first, in which the position controller judges new software limits (G98, G99).
        if self.path.wait() != PathWait::Settling {
            self.path.wait_for(PathWait::Settling);
            return false;
        }

        let was_measuring = self.probing.is_active();
        let result = self.probing.conclude(axes);
        let probed = match &result {
            ProbeResult::Latched(position) => Some(position),
            ProbeResult::Nothing => None,
            ProbeResult::Failed(error) => {
                self.raise(context, axes, error);
                None
            }
        };
        if offsets == ManualOffsets::Absorb {
            self.manual.coordinates_mut().absorb_offsets(&mut self.position);
        }
        if self.errors.stops_motion() {
            return false;
        }
        if offsets == ManualOffsets::Absorb || was_measuring {
            self.position.take_added_distances(axes, self.manual.shift());
        }

        self.path.feeder().resume_decoder(&self.feedback(axes, probed));
        true
    }

    /// Ends the job at the program's end (M02, M30) or at the end of a manual block, once the PLC has
    /// all functions and manual motion rests.
    /// Returns whether the job has ended.
    pub(super) fn end_job(&mut self, axes: &ChannelAxes<'_>) -> bool {
        if !self.handshakes.functions.are_sent() {
            self.path.wait_for(PathWait::Acknowledgement);
            return false;
        }

        // Releasing no axes ends manual mode, which takes until manual motion has come to rest.
        if !self.manual.change_to_g201(0, axes) {
            return false;
        }

        self.modes.count_ended_job();
        self.close_job();
        true
    }

    /// What every end of a job does, whether the job has run to its end or has been aborted.
    fn close_job(&mut self) {
        self.inputs.end_hold();
        self.manual.coordinates_mut().drop_demands();
        self.manual.coordinates_mut().absorb_offsets(&mut self.position);
        self.manual.withdraw_all();
        self.probing.cancel();
        self.path.close_job();
        self.modes.close_job();
    }

    /// What a reset does beyond ending the job.
    fn reset(&mut self, interface: &Interface, axes: &mut ChannelAxes<'_>) {
        self.areas.deactivate_all();
        self.flag.reset();
        self.manual.reset(axes, &self.control_elements);
        self.handshakes.clear(interface.channel(self.index));
        self.errors.reset();
        self.watchdog.reset();
        self.synchronise_axes(axes);

        // This repairs what stray writes of another process have damaged.
        self.publish_identity(interface, axes);
    }

    /// Restores the configured limits, and lets the interpolator go on from where the axes are.
    fn synchronise_axes(&mut self, axes: &mut ChannelAxes<'_>) {
        let mut setpoint = *self.position.setpoint();
        for slot in axes.slots() {
            let axis = &mut axes[slot];
            setpoint[slot] = axis.synchronise(setpoint[slot]);
            self.manual.coordinates_mut().set_relative_limits(slot, axis.config().manual.relative_limits);
        }
        self.position.set_setpoint(&setpoint, self.manual.shift());
    }
}
