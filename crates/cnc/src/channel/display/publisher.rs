//! Writing a channel's state into the segment at the end of each cycle.

use hlisim_hli::At;
use hlisim_hli::constants::{HLI_AXIS_HOLD, HLI_SC_WAIT_TECHNO_ACK};
use hlisim_hli::cycle::Context;
use hlisim_hli::types::own::{HLISIM_AXIS, HLISIM_CHANNEL};
use hlisim_hli::types::{HIGH_LEVEL_INTERFACE_CH, STATE_BAHN};
use hlisim_nc::config::ChannelConfig;
use hlisim_nc::decode::has_slot;

use super::block::BlockDisplay;
use super::coordinates::ProgramCoordinates;
use super::pcs_limits::publish_pcs_limits;
use super::state::ChannelState;
use crate::axis::{Axis, AxisActivity, axis_state, publish_axis};
use crate::channel::areas::AreaWatch;
use crate::channel::errors::ChannelErrors;
use crate::channel::inputs::ChannelInputs;
use crate::channel::modes::ChannelModes;
use crate::channel::path::{PathExecution, PathWait};
use crate::scaling::speed_to_hli;

/// `covered_distance_r` counts in 0.1 % of the move.
const WHOLE_MOVE: f64 = 1000.0;

/// Keeps a move of no length from dividing by 0.
const LEAST_MOVE_LENGTH: f64 = 1e-12;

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
        let is_jogging = !manual.coordinates().are_still();
        let coupled_axes = position.transforms().coupled_axes() & !state.path.homing_axes();

        for (slot, (axis, coordinate)) in axes.iter().zip(path_state.coord_r().iter()).enumerate() {
            let activity = AxisActivity {
                is_moved: has_slot(target.moved_axes, slot)
                    || (is_jogging && axis.interpolator_motion().is_moving()),
                has_channel_feedhold: has_slot(axes_under_feedhold, slot),
                is_at_zero_override: has_slot(axes_at_zero_override, slot),
                target: target.setpoint[slot],
                block_number: self.block.block_number(),
                has_measured: has_slot(probing.latched_axes(), slot),
            };
            publish_axis(context, axis, &activity);

            // `coord_r` is about the programmed axis, which a transformation parts from the machine's.
            let is_active = if has_slot(coupled_axes, slot) {
                self.coordinates.has_distance_to_go(slot) || manual.coordinates().is_moving(slot)
            } else {
                activity.is_moved || axis.interpolator_motion().is_moving()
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
    let is_prepared = is_idle || (path.feeder().is_decoded() && !errors.is_detected());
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
    let pending =
        modes.pending_commands() + inputs.pending_requests() + u32::from(path.feeder().is_awaited());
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
