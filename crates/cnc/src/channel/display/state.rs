//! What a channel's status members mean: each follows from several parts of the channel.

use hlisim_hli::constants::{HLI_SC_CHANNEL_ERROR, HLI_SC_DELAY_TIME, HLI_SC_IPO_INPUT_EMPTY};
use hlisim_nc::decode::AxisMask;
use hlisim_nc::geometry::Axes;

use super::stop_conditions;
use crate::axis::{Axis, ChannelAxes};
use crate::channel::areas::AreaWatch;
use crate::channel::errors::ChannelErrors;
use crate::channel::handshakes::Handshakes;
use crate::channel::inputs::ChannelInputs;
use crate::channel::manual::ManualMode;
use crate::channel::modes::ChannelModes;
use crate::channel::path::{PathExecution, PathWait};
use crate::channel::position::ChannelPosition;
use crate::channel::probing::Probing;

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
pub(super) struct MoveTarget<'a> {
    /// In machine coordinates, without the manual shift.
    pub path_point: &'a Axes,
    /// In axis coordinates.
    pub setpoint: &'a Axes,
    /// The axes that the move or homing (G74) takes there.
    pub moved_axes: AxisMask,
}

impl ChannelState<'_> {
    /// `stop_conditions_r`: an `HLI_SC_*` bit for each reason that holds the channel up.
    #[inline]
    pub(super) fn stop_conditions(&self) -> u32 {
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
    pub(super) fn are_axes_in_position(&self, stop_conditions: u32) -> bool {
        let is_between_moves =
            self.path.begun_move().is_none() || (self.path.travelled() == 0.0 && stop_conditions != 0);
        let is_homing = matches!(self.path.wait(), PathWait::Homing);

        self.is_still && is_between_moves && !is_homing && self.axes.iter().all(Axis::is_in_position)
    }

    /// What the path waits for. In the error state that is a reset, and nothing of the program.
    #[inline]
    pub(super) fn shown_wait(&self) -> PathWait {
        if self.errors.is_standing() { PathWait::Nothing } else { self.path.wait() }
    }

    /// The axes that the channel's feedhold holds. In manual mode, an axis's list can free it from that
    /// (P-AXIS-00529).
    #[inline]
    pub(super) fn axes_under_channel_feedhold(&self) -> AxisMask {
        if self.inputs.feedhold().is_none() {
            return 0;
        }

        let freed_axes = self.manual.released().all() & !self.manual.axes_under_channel_feedhold();
        !freed_axes
    }

    /// Where the current move ends. Without one, that is where the path stands.
    #[inline]
    pub(super) fn move_target(&self) -> MoveTarget<'_> {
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
    pub(super) fn axes_at_zero_override(&self) -> AxisMask {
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
    pub(super) fn is_busy(&self, stop_conditions: u32) -> bool {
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
