//! The state of manual mode in a channel: which axes are released, and what each is asked to do.

use hlisim_hli::At;
use hlisim_hli::types::HLI_BAHN_COORD_DISP_DATA;
use hlisim_nc::config::{ChannelConfig, ControlElements, Machine};
use hlisim_nc::decode::{AxisMask, has_slot, slots_in};
use hlisim_nc::geometry::{Axes, COORDINATE_LIMIT};

use super::control::{JogControl, MotionSource};
use super::coordinates::JoggedCoordinates;
use super::limits::ManualProgress;
use super::release::ReleasedAxes;
use super::rules::ManualRules;
use super::steering::Steering;
use super::steps::raise_step_speed;
use crate::axis::ChannelAxes;
use crate::channel::inputs::Overrides;
use crate::channel::position::ChannelPosition;
use crate::channel::reporter::Reporter;
use crate::motion::JogDemand;
use crate::scaling::length_to_hli;

/// The largest manual offset: from one end of the coordinates to the other.
const OFFSET_LIMIT: f64 = 2.0 * COORDINATE_LIMIT;

/// What a command in manual mode needs to know of the rest of the channel.
pub struct JogCommandContext<'a> {
    /// The channel's axes.
    pub axes: &'a ChannelAxes<'a>,
    /// Where they stand.
    pub position: &'a ChannelPosition,
    /// The jogged coordinates that a feedhold, a missing enable, an error or a reset holds.
    pub held_axes: AxisMask,
}

/// Manual mode in one channel.
pub struct ManualMode {
    steering: Steering,
    coordinates: JoggedCoordinates,
    released: ReleasedAxes,
    /// The released axes that finish their motion in order to be withdrawn. They take no new commands.
    leaving_axes: AxisMask,
    rules: ManualRules,
}

impl ManualMode {
    /// No axis is released.
    pub fn new(machine: &Machine, config: &ChannelConfig) -> Self {
        Self {
            steering: Steering::new(config, machine),
            coordinates: JoggedCoordinates::new(config, machine),
            released: ReleasedAxes::default(),
            leaving_axes: 0,
            rules: ManualRules::new(machine, config),
        }
    }

    /// The axes that the operator may move.
    #[inline]
    pub fn released(&self) -> ReleasedAxes {
        self.released
    }

    /// What the lists say about manual mode.
    #[inline]
    pub fn rules(&self) -> &ManualRules {
        &self.rules
    }

    /// The axes whose manual motion a feedhold of the channel holds now.
    #[inline]
    pub fn axes_under_channel_feedhold(&self) -> AxisMask {
        if self.released.is_g200() {
            self.rules.feedhold_axes_in_g200
        } else {
            self.rules.feedhold_axes_in_g201
        }
    }

    /// The coordinates that manual mode moves.
    #[inline]
    pub fn coordinates(&self) -> &JoggedCoordinates {
        &self.coordinates
    }

    /// The same, to change them.
    #[inline]
    pub fn coordinates_mut(&mut self) -> &mut JoggedCoordinates {
        &mut self.coordinates
    }

    /// The keys and handwheels.
    #[inline]
    pub fn steering_mut(&mut self) -> &mut Steering {
        &mut self.steering
    }

    /// What the manual offsets have moved the tool tip by, in machine coordinates.
    #[inline]
    pub fn shift(&self) -> &Axes {
        self.coordinates.shift()
    }

    /// How far each coordinate has been moved by hand.
    #[inline]
    pub fn progress(&self) -> ManualProgress<'_> {
        let offsets = self.coordinates.offsets();
        let last_offsets = if self.released.any() { self.coordinates.last_offsets() } else { offsets };
        ManualProgress { offsets, last_offsets }
    }

    /// Whether some coordinate is asked to move, and nothing keeps it from doing so.
    #[inline]
    pub fn wants_to_move(&self) -> bool {
        self.released.any() && self.coordinates.have_free_demand()
    }

    /// Releases just these axes. Those that are new begin at rest, with their limits counted from here.
    fn release(&mut self, released: ReleasedAxes, axes: &ChannelAxes<'_>) {
        for slot in slots_in(released.all() & !self.released.all()) {
            self.steering.controls[slot].rest();

            let config = &axes[slot].config().manual;
            let dynamics = if released.is_g200() { config.g200_dynamics } else { config.g201_dynamics };
            self.coordinates.release(slot, dynamics);
        }
        self.released = released;
    }

    /// Begins manual mode with the program interrupted (G200), and releases `g200_axes` to the operator.
    pub fn begin_g200(&mut self, g200_axes: AxisMask, axes: &ChannelAxes<'_>) {
        self.release(ReleasedAxes::by_g200(g200_axes), axes);
    }

    /// Releases just `g201_axes` for manual motion on top of the path (G201, G202). With no axes, it
    /// ends manual mode. The axes that are no longer wanted first finish their steps and handwheel moves
    /// (P-CHAN-00113) and come to rest, so it is called until it returns `true`.
    pub fn change_to_g201(&mut self, g201_axes: AxisMask, axes: &ChannelAxes<'_>) -> bool {
        self.leaving_axes = self.released.all() & !g201_axes;
        for slot in slots_in(self.leaving_axes) {
            self.steering.controls[slot].rest();

            let demand = &mut self.coordinates.jog_state_mut(slot).demand;
            if self.rules.drops_residual_path || matches!(demand, JogDemand::Travel(_)) {
                *demand = JogDemand::Rest;
            }
        }
        if slots_in(self.leaving_axes).any(|slot| self.coordinates.is_busy(slot)) {
            return false;
        }

        self.leaving_axes = 0;
        self.release(ReleasedAxes::by_g201(g201_axes), axes);
        true
    }

    /// Ends manual mode because another mode is wanted. It is called until it returns `true`.
    pub fn end_for_mode_command(&mut self, axes: &ChannelAxes<'_>) -> bool {
        // The channel takes no further command meanwhile, not even a reset, so it must not wait for an
        // axis that a feedhold or an override of 0 holds.
        self.coordinates.drop_held_demands();
        self.change_to_g201(0, axes)
    }

    /// Takes all axes away from the operator at once. They must be at rest.
    pub fn withdraw_all(&mut self) {
        self.released = ReleasedAxes::default();
        self.leaving_axes = 0;
    }

    /// What a reset of the channel does to the keys and the links.
    pub fn reset(&mut self, axes: &ChannelAxes<'_>, elements: &ControlElements) {
        self.steering.reset(axes, elements);
    }

    /// What steers the axis in `slot`.
    #[inline]
    pub(super) fn control(&self, slot: usize) -> &JogControl {
        &self.steering.controls[slot]
    }

    /// The same, to change it.
    #[inline]
    pub(super) fn control_mut(&mut self, slot: usize) -> &mut JogControl {
        &mut self.steering.controls[slot]
    }

    /// Takes its key or handwheel away from the axis in `slot`, which then brakes.
    pub(super) fn unlink(&mut self, slot: usize) {
        self.steering.controls[slot].unlink();
        self.coordinates.drop_demand(slot);
    }

    /// One incremental step. If it would pass a limit, none of it is made (warning 150008).
    pub(super) fn step_by(
        &mut self,
        slot: usize,
        distance: f64,
        jog: &JogCommandContext<'_>,
        reporter: &mut Reporter<'_, '_>,
    ) {
        let is_dropped_by_hold = self.rules.feedhold_drops_steps && has_slot(jog.held_axes, slot);
        if is_dropped_by_hold || has_slot(self.leaving_axes, slot) {
            return;
        }

        // The limits may have changed since the last cycle of motion, or there has been none yet.
        for slot in slots_in(self.released.all()) {
            self.coordinates.apply_limits(slot, &jog.axes[slot], self.released);
        }

        let offset = self.coordinates.target_offset(slot) + distance;
        if let Some(warning) = self.coordinates.check_step(slot, offset, jog.axes, jog.position) {
            reporter.report(&warning);
            return;
        }

        let control = &mut self.steering.controls[slot];
        if let Some(warning) = raise_step_speed(control, self.coordinates.cycle_time(), slot, &jog.axes[slot])
        {
            reporter.report(&warning);
        }

        let speed = control.parameters().step_speed;
        self.coordinates.jog_state_mut(slot).demand = JogDemand::Reach { offset, speed };
        self.coordinates.note_new_command(slot);
    }

    /// Adds a distance from a handwheel. What a limit cuts off is dropped, so turning back moves at once.
    pub(super) fn turn_by(&mut self, slot: usize, distance: f64, jog: &JogCommandContext<'_>) {
        self.steering.controls[slot].hand_over_to(MotionSource::Handwheel);

        let is_dropped_by_hold = self.rules.feedhold_drops_handwheel && has_slot(jog.held_axes, slot);
        if is_dropped_by_hold || has_slot(self.leaving_axes, slot) {
            return;
        }

        let offset = (self.coordinates.target_offset(slot) + distance).clamp(-OFFSET_LIMIT, OFFSET_LIMIT);
        let speed = self.coordinates.top_speed(slot);
        self.coordinates.jog_state_mut(slot).demand = JogDemand::Reach { offset, speed };
    }

    /// Turns this cycle's keys, holds, overrides and limits into each coordinate's jog state.
    #[inline]
    pub fn steer(
        &mut self,
        axes: &ChannelAxes<'_>,
        held_axes: AxisMask,
        overrides: Overrides,
        reporter: &mut Reporter<'_, '_>,
    ) {
        for (slot, axis) in axes.iter().enumerate() {
            // Under a kinematic, an axis that is not released still moves, and needs its limits.
            self.coordinates.apply_limits(slot, axis, self.released);
            if !has_slot(self.released.all(), slot) {
                continue;
            }

            if has_slot(self.leaving_axes, slot) {
                self.steering.controls[slot].rest();
            }

            let jog_state = self.coordinates.jog_state_mut(slot);
            self.steering.steer(slot, axis, overrides, jog_state);
            if has_slot(held_axes, slot) {
                jog_state.speed_factor = 0.0;
            }
        }
        self.steering.keys.report_expired(reporter);
    }

    /// Writes what `coord_r[slot]` shows of manual mode.
    #[inline]
    pub fn publish(&self, slot: usize, coordinate: At<'_, HLI_BAHN_COORD_DISP_DATA>) {
        coordinate.man_offset_r().set(length_to_hli(self.coordinates.offsets()[slot]));
        self.steering.controls[slot].publish(coordinate.hb_display_r(), has_slot(self.released.all(), slot));
    }
}
