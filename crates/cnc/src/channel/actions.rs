//! Running the path for one cycle, and handing each action of the program to the part that it concerns.
//!
//! An action that has to wait stays at the front of the look-ahead, and is tried again in each
//! cycle. So the functions that carry one out return whether it is done.

use hlisim_hli::cycle::Context;
use hlisim_nc::config::Interval;
use hlisim_nc::decode::{Action, AxisMask, Measure, Origin, Phase, ProgramMessage, TechnoFunction, has_slot};
use hlisim_nc::kinematics::ActiveTransforms;

use super::Channel;
use super::path::{OperatorStop, PathWait};
use crate::axis::{Axis, ChannelAxes};
use crate::motion::{BlockContent, HoldRate};

/// The empty set of axes. Passing it to `change_to_g201` ends manual mode for all axes.
const NO_AXES: AxisMask = 0;

/// Where the path stands within one cycle, in which it can pass many blocks.
struct CycleProgress {
    /// The part of the cycle time that moves and dwells have not used yet.
    time_left: f64,
    /// Whether all axes rest in their windows.
    is_settled: bool,
}

impl Channel {
    /// Runs blocks until the cycle's time is used up, or one has to wait.
    #[inline]
    pub(super) fn run_path(&mut self, context: &mut Context<'_>, axes: &mut ChannelAxes<'_>) {
        self.serve_handshakes(context);
        if self.path.is_empty() {
            return;
        }

        if self.handshakes.functions.are_acknowledged(Phase::AfterMotion) {
            self.path.skip_wait_for_acknowledgement();
        }
        self.path.plan(&self.inputs);

        // The position windows were checked in the last cycle. The result counts only if the path has
        // waited through that cycle, and only until something moves in this one.
        let is_settled = self.path.is_waiting() && self.is_still() && axes.iter().all(Axis::is_in_position);
        let mut progress = CycleProgress { time_left: context.cycle_time, is_settled };

        while self.path.update_wait(&self.inputs, progress.is_settled)
            && let Some(block) = self.path.current_block()
        {
            let is_done = match &block.content {
                BlockContent::Move(motion, _) => self.run_move(context, axes, motion.measure, &mut progress),
                BlockContent::Action(_) => self.run_action(context, axes, &mut progress),
            };
            if !is_done {
                break;
            }
        }
    }

    /// Reads the PLC's answers to functions and texts, and sends it those that it can take next.
    #[inline]
    fn serve_handshakes(&mut self, context: &Context<'_>) {
        self.handshakes.serve(context.interface.channel(self.index), self.inputs.plc_present());
    }

    /// Drives the current move. Returns whether it has ended within this cycle.
    #[inline]
    fn run_move(
        &mut self,
        context: &mut Context<'_>,
        axes: &mut ChannelAxes<'_>,
        measure: Option<Measure>,
        progress: &mut CycleProgress,
    ) -> bool {
        progress.is_settled = false;

        let is_cut_short = measure.is_some_and(|measure| self.probe_ends_move(context, axes, measure));
        let hold = match self.hold() {
            _ if is_cut_short && self.probing.brakes_as_hard_feedhold() => Some(HoldRate::Feedhold),
            None if is_cut_short => Some(HoldRate::Block),
            None if self.handshakes.are_backed_up() => Some(HoldRate::Block),
            hold => hold,
        };

        let time_left = self.path.interpolate(progress.time_left, hold, self.position.path_point_mut());
        self.position.follow_tool_tip(self.manual.shift());

        progress.time_left = match time_left {
            Some(time_left) => time_left,
            None if is_cut_short && self.path.speed() == 0.0 => 0.0,
            None => return false,
        };
        self.path.finish_move(&self.inputs);
        true
    }

    /// Arms the probe at the start of a measuring move. Returns whether it has triggered, so that
    /// the rest of the move is dropped.
    fn probe_ends_move(
        &mut self,
        context: &mut Context<'_>,
        axes: &mut ChannelAxes<'_>,
        measure: Measure,
    ) -> bool {
        if !self.probing.is_active() {
            let block_number = self.path.current_origin().and_then(|origin| origin.block_number).unwrap_or(0);
            if let Some(error) = self.probing.begin(measure, self.position.setpoint(), axes, block_number) {
                self.raise(context, axes, &error);
            }
        }
        !measure.goes_on && self.probing.has_triggered()
    }

    /// Tries the action at the front of the look-ahead. Returns whether it is done.
    fn run_action(
        &mut self,
        context: &mut Context<'_>,
        axes: &mut ChannelAxes<'_>,
        progress: &mut CycleProgress,
    ) -> bool {
        // A path that brakes for an error or a reset runs on through the actions on its way. Once it
        // rests, nothing further happens, except that homing has to brake as well.
        let has_stopped = self.is_stopping() && self.path.speed() == 0.0;
        if has_stopped && !matches!(self.path.wait(), PathWait::Homing) {
            return false;
        }

        let Some(block) = self.path.take_action() else {
            return false;
        };
        let BlockContent::Action(action) = &block.content else {
            unreachable!("the caller has seen an action at the front");
        };

        let is_done = self.carry_out(context, axes, action, &block.origin, progress);
        if !is_done {
            self.path.postpone_action(block);
            return false;
        }

        // If `single_block` has come too late to brake, the path stops after a later step.
        let stops_for_step = matches!(action, Action::EndOfStep)
            && self.inputs.units().single_block.value()
            && self.path.speed() == 0.0;
        self.path.finish_action(block);
        if stops_for_step {
            self.path.wait_for(PathWait::for_operator(OperatorStop::SingleBlock));
        }
        true
    }

    /// Does what `action` asks for, as far as it can in this cycle. Returns whether it is done.
    fn carry_out(
        &mut self,
        context: &mut Context<'_>,
        axes: &mut ChannelAxes<'_>,
        action: &Action,
        origin: &Origin,
        progress: &mut CycleProgress,
    ) -> bool {
        let needs_rest = matches!(action, Action::Limits { .. } | Action::Synchronise(_) | Action::End);
        if needs_rest && !progress.is_settled && !self.is_jogged_under_g201() {
            self.path.wait_for(PathWait::Settling);
            return false;
        }

        match *action {
            // These are done at once.
            Action::Transforms(ref transforms) => self.change_transforms(transforms),
            Action::Area(ref command) => self.areas.apply(command),
            Action::Limits { slot, limits } => axes[slot].set_limits(limits),
            Action::ManualLimits { slot, limits } => self.set_manual_limits(axes, slot, limits),
            Action::Feedforward(feedforward_axes) => set_feedforward(axes, feedforward_axes),
            Action::Send(ref functions) => self.send_functions(context, functions, origin),
            Action::Write { offset, ref bytes } => context.interface.memory.write(offset, bytes),
            Action::ComeToRest | Action::KeepCorner | Action::EndOfStep => {}

            // These can take many cycles.
            Action::Dwell(seconds) => {
                return self.path.dwell(seconds, self.inputs.dwell_override(), &mut progress.time_left);
            }
            Action::Halt { optional: false } => {
                return self.stop_for_operator(OperatorStop::Programmed, progress);
            }
            Action::Halt { optional: true } => {
                return self.stop_for_operator(OperatorStop::Optional, progress);
            }
            Action::StopMark => return self.stop_for_operator(OperatorStop::Mark, progress),
            Action::Await(phase) => return self.await_acknowledgement(phase),
            Action::Announce(ref announcement) => return self.announce(context, announcement),
            Action::Manual(g200_axes) => return self.run_g200(context, axes, g200_axes),
            Action::Superimpose(g201_axes) => return self.run_g201(context, axes, g201_axes),
            Action::Home(homed_axes) => return self.home(axes, homed_axes),
            Action::Synchronise(offsets) => return self.resume_decoder(context, axes, offsets),
            Action::End => return self.end_job(axes),

            // Only errors come this far. They were posted when they arrived, and stay until a reset.
            Action::Report(_) => {
                self.errors.stop_motion();
                return false;
            }
        }
        true
    }

    /// Whether manual motion is being added to the path (G201). The operator could then keep the axes
    /// from ever settling, so the program does not wait for that.
    fn is_jogged_under_g201(&self) -> bool {
        self.manual.released().is_g201() && !self.manual.coordinates().are_still()
    }

    /// Puts other frames, kinematics or tool offsets in force, and adapts the manual shift to them.
    fn change_transforms(&mut self, transforms: &ActiveTransforms) {
        let has_new_kinematics = self.position.change_transforms(transforms);
        if has_new_kinematics {
            self.manual.coordinates_mut().follow_new_kinematics(&self.position);
        }
    }

    /// `#MANUAL LIMITS`, which has no effect on a modulo axis.
    fn set_manual_limits(&mut self, axes: &ChannelAxes<'_>, slot: usize, limits: Interval) {
        if axes[slot].config().modulo.is_none() {
            self.manual.coordinates_mut().set_relative_limits(slot, limits);
        }
    }

    /// Queues a block's M, H and T functions. If the units are free, the PLC sees them in this cycle.
    fn send_functions(&mut self, context: &Context<'_>, functions: &[TechnoFunction], origin: &Origin) {
        self.handshakes.functions.queue(functions, origin);
        self.serve_handshakes(context);
    }

    /// Waits at M00, M01 or `#STOP REVERSIBLE`. Returns whether the program goes on.
    fn stop_for_operator(&mut self, stop: OperatorStop, progress: &CycleProgress) -> bool {
        if self.path.is_waiting() {
            return progress.is_settled
                && matches!(self.path.wait(), PathWait::Operator { is_continued: true, .. });
        }

        // If `m01_stop_enable` has come too late to brake, the path runs through the M01.
        let is_m01_enabled = self.inputs.units().optional_stop.value() && self.path.speed() == 0.0;
        if stop == OperatorStop::Optional && !is_m01_enabled {
            return true;
        }

        self.path.wait_for(PathWait::for_operator(stop));
        false
    }

    /// Waits for the functions that are due. A path that still moves here had their answer in time,
    /// or it would have been planned to stop.
    fn await_acknowledgement(&mut self, phase: Phase) -> bool {
        self.path.wait_for(PathWait::Acknowledgement);
        self.handshakes.functions.are_acknowledged(phase) || self.path.speed() > 0.0
    }

    /// Sends the text of a `#MSG` that is synchronous with the motion. Returns whether the program
    /// goes on: at once, or, if the message waits, when the PLC has read it.
    fn announce(&mut self, context: &mut Context<'_>, announcement: &ProgramMessage) -> bool {
        if !self.path.is_waiting() {
            self.handshakes.texts.announce(context, announcement);
            self.serve_handshakes(context);
        }
        self.path.wait_for(PathWait::TextRead);

        let hli = context.interface.channel(self.index);
        !announcement.waits || self.handshakes.texts.are_read(hli, self.inputs.plc_present())
    }

    /// G200: leaves the axes to the operator until `continue_motion` falls and they have come to rest.
    fn run_g200(
        &mut self,
        context: &mut Context<'_>,
        axes: &mut ChannelAxes<'_>,
        g200_axes: AxisMask,
    ) -> bool {
        match self.path.wait() {
            PathWait::Nothing => {
                self.path.wait_for(PathWait::ManualMode { is_continued: false });

                let was_in_manual_mode = self.manual.released().any();
                self.manual.begin_g200(g200_axes, axes);
                if !was_in_manual_mode {
                    self.check_manual_start(context, axes);
                }
                false
            }
            PathWait::ManualMode { is_continued: true } => self.manual.change_to_g201(NO_AXES, axes),
            _ => false,
        }
    }

    /// G201 and G202: from here on, the operator can add motion to just these axes.
    fn run_g201(
        &mut self,
        context: &mut Context<'_>,
        axes: &mut ChannelAxes<'_>,
        g201_axes: AxisMask,
    ) -> bool {
        let was_in_manual_mode = self.manual.released().any();
        let is_done = self.manual.change_to_g201(g201_axes, axes);
        if !was_in_manual_mode {
            self.check_manual_start(context, axes);
        }
        is_done
    }

    /// Raises an error (50961, 50962) if manual mode has just begun at a point that violates an area.
    fn check_manual_start(&mut self, context: &mut Context<'_>, axes: &mut ChannelAxes<'_>) {
        if self.manual.released().any()
            && !self.inputs.units().suppress_areas.value()
            && let Some(error) = self.areas.check_manual_start(&self.position)
        {
            self.raise(context, axes, &error);
        }
    }

    /// Runs one cycle of homing (G74), and returns whether all axes have arrived. The override can
    /// slow homing down, but not speed it up.
    fn home(&mut self, axes: &mut ChannelAxes<'_>, homed_axes: AxisMask) -> bool {
        // A move may have used this cycle's time, so homing begins with the next.
        if !self.path.is_waiting() {
            self.path.wait_for(PathWait::Homing);
            self.homing.restart();
            return false;
        }

        let is_held = self.held_axes() & homed_axes != 0;
        let speed_factor = if is_held { 0.0 } else { self.inputs.set_up_overrides().feed.min(1.0) };

        let mut setpoint = *self.position.setpoint();
        let have_arrived = self.homing.run(homed_axes, speed_factor, &mut setpoint, axes);
        self.position.set_setpoint(&setpoint, self.manual.shift());
        have_arrived
    }
}

/// G135 and G137: switches feedforward on for `feedforward_axes`, and off for the others.
fn set_feedforward(axes: &mut ChannelAxes<'_>, feedforward_axes: AxisMask) {
    for slot in axes.slots() {
        axes[slot].set_feedforward(has_slot(feedforward_axes, slot));
    }
}
