//! The state of manual mode in a channel: which axes are released, and what each is asked to do.

use arrayvec::ArrayVec;
use hlisim_hli::At;
use hlisim_hli::types::{HLI_BAHN_COORD_DISP_DATA, MC_CONTROL_HB};
use hlisim_nc::config::{ChannelConfig, ControlElements, Interval, Machine};
use hlisim_nc::decode::{AxisMask, slots_in};
use hlisim_nc::geometry::{AXIS_LIMIT, Axes, COORDINATE_LIMIT};
use hlisim_nc::monitor::Areas;

use super::control::{JogControl, MotionSource};
use super::handwheel::HandwheelCounters;
use super::limits::{JogLimits, ManualProgress};
use super::release::ReleasedAxes;
use super::rules::ManualRules;
use super::steering::Steering;
use super::steps::{raise_step_speed, step_past_limit};
use super::stops::{ManualStops, StoppedAxis};
use crate::axis::{ChannelAxes, has_slot};
use crate::channel::inputs::Overrides;
use crate::channel::position::ChannelPosition;
use crate::channel::reporter::Reporter;
use crate::motion::{JogContext, JogDemand, ManualMotion, Obstacle};
use crate::scaling::length_to_hli;

/// The largest manual offset: from one end of the coordinates to the other.
const OFFSET_LIMIT: f64 = 2.0 * COORDINATE_LIMIT;

/// The most obstacles in one cycle: a limit for each axis, and one that stops them all.
const OBSTACLE_LIMIT: usize = AXIS_LIMIT + 1;

/// What a command in manual mode needs to know of the rest of the channel.
pub struct JogCommandContext<'a> {
    /// The channel's axes.
    pub axes: &'a ChannelAxes<'a>,
    /// Where they stand.
    pub position: &'a ChannelPosition,
    /// The jogged coordinates that a feedhold, a missing enable, an error or a reset holds.
    pub held_axes: AxisMask,
}

/// Manual mode in one channel. Offsets and distances count in the jogged coordinates, which follow
/// `#CS` and `#TRAFO`.
pub struct ManualMode {
    motion: ManualMotion,
    /// The manual offsets before this cycle.
    last_offsets: Axes,
    steering: Steering,
    counters: HandwheelCounters,
    limits: JogLimits,
    stops: ManualStops,
    released: ReleasedAxes,
    /// The released axes that finish their motion in order to be withdrawn. They take no new commands.
    leaving_axes: AxisMask,
    cycle_time: f64,
    rules: ManualRules,
}

impl ManualMode {
    /// No axis is released.
    pub fn new(machine: &Machine, config: &ChannelConfig) -> Self {
        Self {
            motion: ManualMotion::new(config.axes.iter().map(|axis| axis.config.manual.g200_dynamics)),
            last_offsets: Axes::zero(config.axes.len()),
            steering: Steering::new(config, &machine.control_elements),
            counters: HandwheelCounters::new(&machine.assumptions),
            limits: JogLimits::new(config),
            stops: ManualStops::default(),
            released: ReleasedAxes::default(),
            leaving_axes: 0,
            cycle_time: machine.cycle_time(),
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

    /// How far each coordinate has been moved by hand.
    #[inline]
    pub fn progress(&self) -> ManualProgress<'_> {
        let offsets = self.motion.offset();
        ManualProgress {
            offsets,
            last_offsets: if self.released.any() { &self.last_offsets } else { offsets },
        }
    }

    /// The highest speed of the released axis in `slot`.
    pub(super) fn top_speed(&self, slot: usize) -> f64 {
        self.motion.jog_states[slot].dynamics.speed
    }

    /// What the manual offsets have moved the tool tip by, in machine coordinates.
    #[inline]
    pub fn shift(&self) -> &Axes {
        self.motion.shift()
    }

    /// Whether no coordinate moves.
    #[inline]
    pub fn is_still(&self) -> bool {
        self.motion.is_still()
    }

    /// Whether the coordinate in `slot` moves.
    #[inline]
    pub fn is_moving(&self, slot: usize) -> bool {
        self.motion.jog_states[slot].speed() != 0.0
    }

    /// Whether some coordinate is asked to move, and nothing keeps it from doing so.
    #[inline]
    pub fn wants_to_move(&self) -> bool {
        let obstructed_axes = self.stops.obstructed_axes();
        self.released.any()
            && self.motion.jog_states.iter().enumerate().any(|(slot, jog_state)| {
                jog_state.demand != JogDemand::Rest
                    && jog_state.speed_factor > 0.0
                    && !has_slot(obstructed_axes, slot)
            })
    }

    /// Whether an area holds manual motion at rest in this cycle.
    #[inline]
    pub fn is_held_by_area(&self) -> bool {
        self.stops.is_held_by_area()
    }

    /// Releases just these axes. Those that are new begin at rest, with their limits counted from here.
    fn release(&mut self, released: ReleasedAxes, axes: &ChannelAxes<'_>) {
        for slot in slots_in(released.all() & !self.released.all()) {
            self.steering.controls[slot].rest();
            self.stops.forget_axis(slot);
            self.limits.set_origin(slot, self.motion.offset()[slot]);

            let config = &axes[slot].config().manual;
            self.motion.jog_states[slot].dynamics =
                if released.is_g200() { config.g200_dynamics } else { config.g201_dynamics };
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

            let demand = &mut self.motion.jog_states[slot].demand;
            if self.rules.drops_residual_path || matches!(demand, JogDemand::Travel(_)) {
                *demand = JogDemand::Rest;
            }
        }
        if slots_in(self.leaving_axes).any(|slot| self.motion.jog_states[slot].is_busy()) {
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
        for jog_state in &mut self.motion.jog_states {
            if jog_state.speed_factor == 0.0 {
                jog_state.demand = JogDemand::Rest;
            }
        }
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

    /// Drops what every coordinate has been asked to do.
    pub fn drop_demands(&mut self) {
        for jog_state in &mut self.motion.jog_states {
            jog_state.demand = JogDemand::Rest;
        }
    }

    /// Ends manual motion within this cycle. The axes must stop by themselves.
    pub fn stop_abruptly(&mut self) {
        self.drop_demands();
        self.motion.stop_abruptly();
    }

    /// Makes the manual offsets part of the path's position.
    pub fn absorb_offsets(&mut self, position: &mut ChannelPosition) {
        position.absorb_manual_shift();
        self.limits.absorb_offsets(self.motion.offset());
        self.motion.clear_offsets();
    }

    /// Works the shift out anew after the kinematics have changed. A shift of 0 stays exactly 0.
    pub fn follow_new_kinematics(&mut self, position: &ChannelPosition) {
        if self.motion.shift().iter().any(|&distance| distance != 0.0) {
            self.motion.set_shift(position.tool_tip().plus(-1.0, position.path_point()));
        }
    }

    /// Sets an axis's relative limits, for `#MANUAL LIMITS` or to restore the configured ones.
    pub fn set_relative_limits(&mut self, slot: usize, range: Interval) {
        self.limits.set_relative_range(slot, range);
    }

    /// The handwheels' counts.
    #[inline]
    pub(super) fn counters_mut(&mut self) -> &mut HandwheelCounters {
        &mut self.counters
    }

    /// Forgets the handwheels' counts when the PLC has gone. What they count until it is back would
    /// otherwise move the axes then, all at once.
    #[inline]
    pub fn note_absent_plc(&mut self, hli: At<'_, MC_CONTROL_HB>) {
        if !self.counters.was_plc_present() {
            return;
        }

        let plc_present = false;
        self.counters.read(hli, plc_present);
        for control in &mut self.steering.controls {
            control.take_count(None);
        }
    }

    /// Notes whether the rapid key of the key with this logical number is held.
    pub(super) fn set_rapid_key(&mut self, number: u16, is_held: bool) {
        self.steering.keys.set_rapid(number, is_held);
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
        self.stops.forget_axis(slot);
        self.motion.jog_states[slot].demand = JogDemand::Rest;
    }

    /// Lets the axis in `slot` report its stop anew, because it has a new command.
    pub(super) fn note_new_command(&mut self, slot: usize) {
        self.stops.note_new_command(slot);
    }

    /// The offset at which a coordinate will rest after the steps and turns that it has been given.
    fn target_offset(&self, slot: usize) -> f64 {
        match self.motion.jog_states[slot].demand {
            JogDemand::Reach { offset, .. } => offset,
            _ => self.motion.offset()[slot],
        }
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
            self.limits.apply(slot, &jog.axes[slot], self.released, &mut self.motion.jog_states[slot]);
        }

        let offset = self.target_offset(slot) + distance;
        let motion_context = jog_context(jog.position, None, self.cycle_time);
        if let Some(obstacle) = self.motion.limit_before(slot, offset, &motion_context) {
            let setpoint = jog.position.setpoint();
            let warning = step_past_limit(
                slot,
                offset,
                &obstacle,
                self.motion.offset(),
                &self.limits,
                jog.axes,
                setpoint,
            );
            reporter.report(&warning);
            return;
        }

        let control = &mut self.steering.controls[slot];
        if let Some(warning) = raise_step_speed(control, self.cycle_time, slot, &jog.axes[slot]) {
            reporter.report(&warning);
        }

        self.motion.jog_states[slot].demand =
            JogDemand::Reach { offset, speed: control.parameters().step_speed };
        self.note_new_command(slot);
    }

    /// Adds a distance from a handwheel. What a limit cuts off is dropped, so turning back moves at once.
    pub(super) fn turn_by(&mut self, slot: usize, distance: f64, jog: &JogCommandContext<'_>) {
        self.steering.controls[slot].hand_over_to(MotionSource::Handwheel);

        let is_dropped_by_hold = self.rules.feedhold_drops_handwheel && has_slot(jog.held_axes, slot);
        if is_dropped_by_hold || has_slot(self.leaving_axes, slot) {
            return;
        }

        let offset = (self.target_offset(slot) + distance).clamp(-OFFSET_LIMIT, OFFSET_LIMIT);
        self.motion.jog_states[slot].demand = JogDemand::Reach { offset, speed: self.top_speed(slot) };
    }

    /// Forgets the last cycle's obstacles. It is called in every cycle, even with no axis released.
    #[inline]
    pub fn begin_cycle(&mut self) {
        self.stops.begin_cycle();
    }

    /// Turns this cycle's keys, holds, overrides and limits into each coordinate's jog state.
    #[inline]
    pub fn steer(&mut self, axes: &ChannelAxes<'_>, held_axes: AxisMask, overrides: Overrides) {
        for (slot, (axis, jog_state)) in axes.iter().zip(&mut self.motion.jog_states).enumerate() {
            // Under a kinematic, an axis that is not released still moves, and needs its limits.
            self.limits.apply(slot, axis, self.released, jog_state);
            if !has_slot(self.released.all(), slot) {
                continue;
            }

            if has_slot(self.leaving_axes, slot) {
                self.steering.controls[slot].rest();
            }
            self.steering.steer(slot, axis, overrides, jog_state);
            if has_slot(held_axes, slot) {
                jog_state.speed_factor = 0.0;
            }
        }
    }

    /// One cycle of motion, after [`steer`](Self::steer). It stops before `areas`, and warns of new stops.
    #[inline]
    pub fn run(
        &mut self,
        axes: &ChannelAxes<'_>,
        position: &mut ChannelPosition,
        areas: Option<&mut Areas>,
        reporter: &mut Reporter<'_, '_>,
    ) {
        let mut obstacles = ArrayVec::<(Obstacle, AxisMask), OBSTACLE_LIMIT>::new();
        let mut motion_context = jog_context(position, areas, self.cycle_time);
        self.steering.keys.report_expired(reporter);
        self.last_offsets.assign(self.motion.offset());

        let has_moved =
            self.motion.cycle(&mut motion_context, |obstacle, axes| obstacles.push((obstacle, axes)));

        if has_moved {
            position.follow_tool_tip(self.motion.shift());
            self.stops.note_motion(position.tool_tip(), &self.motion.jog_states);
        }

        for (obstacle, stopped_axes) in &obstacles {
            let is_new = self.stops.note_stop(obstacle, *stopped_axes, position.tool_tip());
            if is_new && self.rules.warns_of_stops {
                let stopped = StoppedAxis::named_for(obstacle, *stopped_axes, axes, position);
                reporter.report(&stopped.warning(
                    obstacle,
                    *stopped_axes,
                    &self.limits,
                    &self.motion.jog_states,
                ));
            }
        }
    }

    /// Whether the last step of manual motion is known to have touched no area.
    #[inline]
    pub fn is_clear_of_areas(&self) -> bool {
        self.motion.is_clear_of_areas()
    }

    /// Writes what `coord_r[slot]` shows of manual mode.
    #[inline]
    pub fn publish(&self, slot: usize, coordinate: At<'_, HLI_BAHN_COORD_DISP_DATA>) {
        coordinate.man_offset_r().set(length_to_hli(self.motion.offset()[slot]));
        self.steering.controls[slot].publish(coordinate.hb_display_r(), has_slot(self.released.all(), slot));
    }
}

/// The channel's state in the form that `crate::motion` needs for manual motion.
#[inline]
fn jog_context<'a>(
    position: &'a ChannelPosition,
    areas: Option<&'a mut Areas>,
    cycle_time: f64,
) -> JogContext<'a> {
    JogContext {
        transforms: position.transforms(),
        tip: position.tool_tip(),
        setpoint: position.setpoint(),
        areas,
        cycle_time,
    }
}
