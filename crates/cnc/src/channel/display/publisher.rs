//! Writing a channel's state into the segment at the end of each cycle.

use hlisim_hli::At;
use hlisim_hli::constants::{
    HLI_AXIS_HOLD, HLI_SC_CHANNEL_ERROR, HLI_SC_DELAY_TIME, HLI_SC_IPO_INPUT_EMPTY, HLI_SC_WAIT_TECHNO_ACK,
};
use hlisim_hli::cycle::Context;
use hlisim_hli::types::own::{HLISIM_AXIS, HLISIM_CHANNEL};
use hlisim_hli::types::{HIGH_LEVEL_INTERFACE_CH, STATE_BAHN};
use hlisim_nc::config::ChannelConfig;
use hlisim_nc::decode::AxisMask;
use hlisim_nc::geometry::Axes;

use super::block::BlockDisplay;
use super::coordinates::ProgramCoordinates;
use super::pcs_limits::publish_pcs_limits;
use super::stop_conditions;
use crate::axis::{Axis, AxisActivity, ChannelAxes, axis_state, has_slot, publish_axis};
use crate::channel::areas::AreaWatch;
use crate::channel::errors::ChannelErrors;
use crate::channel::handshakes::Handshakes;
use crate::channel::inputs::ChannelInputs;
use crate::channel::manual::ManualMode;
use crate::channel::modes::ChannelModes;
use crate::channel::path::{PathExecution, PathWait};
use crate::channel::position::ChannelPosition;
use crate::channel::probing::Probing;
use crate::scaling::speed_to_hli;

/// `covered_distance_r` counts in 0.1 % of the move.
const WHOLE_MOVE: f64 = 1000.0;

/// Keeps a move of no length from dividing by 0.
const LEAST_MOVE_LENGTH: f64 = 1e-12;

/// The parts of a channel at the end of a cycle, to be read only.
pub struct ChannelState<'a> {
    pub axes: &'a ChannelAxes<'a>,
    pub inputs: &'a ChannelInputs,
    pub modes: &'a ChannelModes,
    pub path: &'a PathExecution,
    pub handshakes: &'a Handshakes,
    pub probing: &'a Probing,
    pub manual: &'a ManualMode,
    pub position: &'a ChannelPosition,
    pub areas: &'a AreaWatch,
    pub errors: &'a ChannelErrors,
    /// The value of `area_mon_violation_detected_r`.
    pub shows_violation: bool,
    /// Whether no setpoint of the interpolator is changing.
    pub is_still: bool,
}

/// Where the current move ends. Without one, that is where the channel stands.
struct MoveTarget<'a> {
    /// In machine coordinates, without the manual shift.
    path_point: &'a Axes,
    /// In axis coordinates.
    setpoint: &'a Axes,
    /// The axes that the move or homing (G74) takes there.
    moved_axes: AxisMask,
}

impl ChannelState<'_> {
    /// `stop_conditions_r`: an `HLI_SC_*` bit for each reason that holds the channel up.
    #[inline]
    fn stop_conditions(&self) -> u32 {
        if !self.modes.is_running() {
            return if self.errors.is_standing() { HLI_SC_CHANNEL_ERROR } else { 0 };
        }

        let path_axes = self.path.current_move().map_or(0, |(_, dynamics)| dynamics.moved);
        let wanted_axes = path_axes | self.path.homing_axes() | self.manual.released().g200_axes();
        let of_errors = if self.errors.stops_motion() { HLI_SC_CHANNEL_ERROR } else { 0 };

        of_errors
            | stop_conditions::of_inputs(self.inputs, self.path)
            | stop_conditions::of_program(self.path, self.handshakes)
            | stop_conditions::of_axes(wanted_axes & self.inputs.blocked_axes(), self.axes)
    }

    /// `axes_in_position_r`: all axes rest in their windows, and not in the middle of a move or of
    /// homing, or before a move that is free to start.
    #[inline]
    fn are_axes_in_position(&self, stop_conditions: u32) -> bool {
        let is_between_moves =
            self.path.begun_move().is_none() || (self.path.travelled() == 0.0 && stop_conditions != 0);
        let is_homing = matches!(self.path.wait(), PathWait::Homing);

        self.is_still && is_between_moves && !is_homing && self.axes.iter().all(Axis::is_in_position)
    }

    /// What the path waits for. In the error state that is a reset, and nothing of the program.
    #[inline]
    fn shown_wait(&self) -> PathWait {
        if self.errors.is_standing() { PathWait::Nothing } else { self.path.wait() }
    }

    /// The axes that the channel's feedhold holds. In manual mode, an axis's list can free it from that
    /// (P-AXIS-00529).
    #[inline]
    fn axes_under_channel_feedhold(&self) -> AxisMask {
        if self.inputs.feedhold().is_none() {
            return 0;
        }

        let freed_axes = self.manual.released().all() & !self.manual.axes_under_channel_feedhold();
        !freed_axes
    }

    /// Where the current move ends. Without one, that is where the path stands.
    #[inline]
    fn move_target(&self) -> MoveTarget<'_> {
        let here = MoveTarget {
            path_point: self.position.path_point(),
            setpoint: self.position.setpoint(),
            moved_axes: 0,
        };

        match self.path.begun_move() {
            // The move that an error has stopped is still there, and will never be finished.
            _ if self.errors.is_standing() => here,
            Some((motion, dynamics)) => MoveTarget {
                path_point: &motion.curve.end,
                setpoint: &dynamics.target,
                moved_axes: dynamics.moved,
            },
            None => MoveTarget { moved_axes: self.path.homing_axes(), ..here },
        }
    }

    /// The axes that the current move would take along if its override were not 0.
    #[inline]
    fn axes_at_zero_override(&self) -> AxisMask {
        let Some((motion, dynamics)) = self.path.begun_move() else {
            return 0;
        };

        if self.inputs.override_of(motion) != 0.0 || self.errors.stops_motion() {
            return 0;
        }

        let is_held = self.inputs.feedhold().is_some() || dynamics.moved & self.inputs.blocked_axes() != 0;
        if is_held { 0 } else { dynamics.moved }
    }

    /// The status's `moving`: motion is under way, or the channel will get further without a command.
    /// Test benches wait on it.
    #[inline]
    fn is_busy(&self, stop_conditions: u32) -> bool {
        if !self.is_still || self.errors.is_braking() || self.manual.wants_to_move() {
            return true;
        }

        // An error that the decoder has found ahead is still to bring the channel into its error state.
        let has_work = self.modes.is_running() || (self.errors.is_detected() && !self.errors.is_standing());
        (has_work && !needs_command(self.path.wait(), stop_conditions))
            || self.axes.iter().any(|axis| axis.motion().is_moving())
    }
}

/// Whether the path waits for something that only the operator or the PLC can give.
#[inline]
fn needs_command(wait: PathWait, stop_conditions: u32) -> bool {
    // These conditions end by themselves: an empty look-ahead, and a dwell.
    let mut passing_conditions = HLI_SC_IPO_INPUT_EMPTY | HLI_SC_DELAY_TIME;
    match wait {
        PathWait::ManualMode { is_continued: false } => return true,
        PathWait::Operator { is_continued: true, .. } => passing_conditions |= wait.stop_conditions(),
        _ => {}
    }
    stop_conditions & !passing_conditions != 0
}

/// Writes one channel's members.
pub struct ChannelPublisher {
    /// The channel's index in `gpCh`.
    index: usize,
    block: BlockDisplay,
    coordinates: ProgramCoordinates,
    /// Whether the software limits are also shown in program coordinates (P-CHAN-00489).
    shows_pcs_limits: bool,
}

impl ChannelPublisher {
    /// For `gpCh[index]^`.
    pub fn new(index: usize, config: &ChannelConfig) -> Self {
        Self {
            index,
            block: BlockDisplay::default(),
            coordinates: ProgramCoordinates::new(config.axes.len()),
            shows_pcs_limits: config.displays_pcs_limits,
        }
    }

    /// The N word of the block that is shown, or 0.
    #[inline]
    pub fn block_number(&self) -> i32 {
        self.block.block_number()
    }

    /// Has the block written again, in case another process has overwritten it.
    pub fn republish(&mut self) {
        self.block.republish();
    }

    /// Writes all that can change in a cycle.
    #[inline]
    pub fn publish(&mut self, context: &Context<'_>, state: &ChannelState<'_>) {
        let hli = context.interface.channel(self.index);
        let path_state = hli.bahn_state();
        let status = context.interface.status(self.index);
        let stop_conditions = state.stop_conditions();

        path_state.area_mon_violation_detected_r().set(state.shows_violation);
        path_state.g200_active_r().set(state.manual.released().is_g200());
        path_state.g201_active_r().set(state.manual.released().is_g201());
        path_state.measure_active_r().set(state.probing.awaits_signal());

        publish_waits(
            path_state,
            state.shown_wait(),
            stop_conditions,
            state.are_axes_in_position(stop_conditions),
        );
        publish_feed(path_state, state.path, state.inputs);
        publish_job(hli, state.modes, state.path, state.errors);
        if let Some(block) = state.path.shown_block() {
            self.block.publish(block, path_state, status);
        }
        self.publish_axes(context, path_state, status, state);

        status.moving().set(state.is_busy(stop_conditions));
        publish_commands(status, state.modes, state.inputs, state.path);
        publish_findings(status, state.errors, state.areas);
    }

    /// Writes each axis's own interface, its `coord_r` and its limits.
    #[inline]
    fn publish_axes(
        &mut self,
        context: &Context<'_>,
        path_state: At<'_, STATE_BAHN>,
        status: At<'_, HLISIM_CHANNEL>,
        state: &ChannelState<'_>,
    ) {
        let ChannelState { axes, position, manual, probing, .. } = *state;
        let target = state.move_target();
        self.coordinates.update(position, target.path_point, manual.shift(), axes);

        let axes_under_feedhold = state.axes_under_channel_feedhold();
        let axes_at_zero_override = state.axes_at_zero_override();
        let is_jogging = !manual.is_still();
        let coupled_axes = position.transforms().coupled_axes() & !state.path.homing_axes();

        for (slot, (axis, coordinate)) in axes.iter().zip(path_state.coord_r().iter()).enumerate() {
            let activity = AxisActivity {
                is_moved: has_slot(target.moved_axes, slot)
                    || (is_jogging && axis.interpolation().is_moving()),
                has_channel_feedhold: has_slot(axes_under_feedhold, slot),
                is_at_zero_override: has_slot(axes_at_zero_override, slot),
                target: target.setpoint[slot],
                block_number: self.block.block_number(),
                has_measured: has_slot(probing.latched_axes(), slot),
            };
            publish_axis(context, axis, &activity);

            // `coord_r` is about the programmed axis, which a transformation parts from the machine's.
            let is_active = if has_slot(coupled_axes, slot) {
                self.coordinates.has_distance_to_go(slot) || manual.is_moving(slot)
            } else {
                activity.is_moved || axis.interpolation().is_moving()
            };

            // It has no state for an error, so such an axis shows as held.
            let shown_state = axis_state(axis, &activity, is_active).min(HLI_AXIS_HOLD as u16);
            coordinate.state_r().set(shown_state);
            coordinate.homing_done_r().set(axis.is_homed());
            self.coordinates.publish(slot, axis, position, coordinate);
            manual.publish(slot, coordinate);
            publish_limits(status.axis().at(slot), axis);
        }

        if self.shows_pcs_limits {
            publish_pcs_limits(status, self.coordinates.commanded(), position, axes);
        }
    }
}

/// Writes the mode and state, the error flags, and how far each stage of the channel is with the job.
#[inline]
fn publish_job(
    hli: At<'_, HIGH_LEVEL_INTERFACE_CH>,
    modes: &ChannelModes,
    path: &PathExecution,
    errors: &ChannelErrors,
) {
    let path_state = hli.bahn_state();
    hli.head().error_r().set(errors.is_standing());
    hli.head().error_detected_r().set(errors.is_detected());
    path_state.wait_error_removal_r().set(errors.is_standing());

    // The decoder and the path preparation (`bavo`) are done before the interpolator (`bahn`) is.
    let is_idle = !modes.has_unfinished_job();
    let is_prepared = is_idle || (path.is_decoded() && !errors.is_detected());
    hli.decoder_state().program_end_r().set(is_prepared);
    hli.bavo_state().program_end_r().set(is_prepared);
    path_state.program_end_r().set(is_idle);

    // Only while a motion block is being interpolated (manual "Real time status information", 3.6).
    let is_in_move =
        path.begun_move().is_some() || matches!(path.wait(), PathWait::Homing | PathWait::ExactStop);
    path_state.interpolation_active_r().set(modes.is_running() && is_in_move);

    let mode_and_state = hli.channel_mc_control().mode_and_state().state_r();
    mode_and_state.mode().set(modes.mode());
    mode_and_state.state().set(modes.shown_state());
}

/// Writes what the path waits for.
#[inline]
fn publish_waits(
    path_state: At<'_, STATE_BAHN>,
    wait: PathWait,
    stop_conditions: u32,
    are_in_position: bool,
) {
    let needs_windows = matches!(wait, PathWait::ExactStop | PathWait::Operator { .. });

    path_state.stop_conditions_r().set(stop_conditions as i32);
    path_state.axes_in_position_r().set(are_in_position);
    path_state.wait_axes_in_position_r().set(needs_windows && !are_in_position);
    path_state.wait_techno_acknowledge_r().set(stop_conditions & HLI_SC_WAIT_TECHNO_ACK != 0);
    path_state.wait_continue_r().set(matches!(wait, PathWait::Operator { .. }));
    path_state.dwell_time_active_r().set(matches!(wait, PathWait::Dwell { .. }));
}

/// Writes the programmed and the actual feed, and how much of the move is done.
#[inline]
fn publish_feed(path_state: At<'_, STATE_BAHN>, path: &PathExecution, inputs: &ChannelInputs) {
    path_state.active_feed_r().set(speed_to_hli(path.speed()));

    let ended_move = path.ended_move();
    let Some((motion, dynamics)) = ended_move.or(path.begun_move()) else {
        path_state.rapid_mode_r().set(false);
        path_state.command_feed_r().set(0);
        path_state.command_feed_active_r().set(0);
        path_state.covered_distance_r().set(0);
        return;
    };

    let feed = if motion.rapid { dynamics.feed } else { motion.feed };
    let factor = inputs.override_of(motion);
    let covered_share = match ended_move {
        Some(_) => 1.0,
        None => path.travelled() / dynamics.length.max(LEAST_MOVE_LENGTH),
    };

    path_state.rapid_mode_r().set(motion.rapid && path.speed() > 0.0);
    path_state.command_feed_r().set(speed_to_hli(feed));
    path_state.command_feed_active_r().set(speed_to_hli(feed * factor));
    path_state.covered_distance_r().set((covered_share * WHOLE_MOVE) as i32);
}

/// Writes an axis's software limits in mm, and whether they apply.
#[inline]
fn publish_limits(status: At<'_, HLISIM_AXIS>, axis: &Axis) {
    status.limits_active().set(axis.active_limits().low.is_finite());
    status.neg_limit().set(axis.limits().low);
    status.pos_limit().set(axis.limits().high);
}

/// Writes the counters by which a client sees that its command, and the job that it started, are done.
#[inline]
fn publish_commands(
    status: At<'_, HLISIM_CHANNEL>,
    modes: &ChannelModes,
    inputs: &ChannelInputs,
    path: &PathExecution,
) {
    let pending = modes.pending_commands() + inputs.pending_requests() + u32::from(path.awaits_feeder());
    status.commands_pending().set(pending);
    status.jobs_ended().set(modes.jobs_ended());
}

/// Writes how many messages were lost, and where an area is violated or a message says that it would be.
#[inline]
fn publish_findings(status: At<'_, HLISIM_CHANNEL>, errors: &ChannelErrors, areas: &AreaWatch) {
    status.messages_dropped().set(errors.dropped_messages());

    let violation = errors.violation().or(areas.violation());
    status.violation_known().set(violation.is_some());
    if let Some(location) = violation {
        status.violation_point().write(&location.position);
    }
}
