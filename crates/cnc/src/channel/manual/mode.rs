//! The state of manual mode in a channel: which axes are released, and what each is asked to do.

use arrayvec::ArrayVec;
use hlisim_hli::At;
use hlisim_hli::types::HLI_BAHN_COORD_DISP_DATA;
use hlisim_nc::config::{ChannelConfig, Interval, Machine};
use hlisim_nc::decode::{AxisMask, slots_in};
use hlisim_nc::geometry::{AXIS_LIMIT, Axes, COORDINATE_LIMIT, rounded};
use hlisim_nc::message::{MessageValue, message};
use hlisim_nc::monitor::Areas;

use super::control::JogControl;
use super::limits::JogLimits;
use super::release::ReleasedAxes;
use super::stops::{ManualStops, StoppedAxis};
use crate::axis::{ChannelAxes, has_slot};
use crate::channel::inputs::Overrides;
use crate::channel::position::ChannelPosition;
use crate::channel::reporter::Reporter;
use crate::motion::{JogContext, JogDemand, ManualMotion, Obstacle};
use crate::scaling::{length_to_hli, override_from_hli};

/// The largest manual offset: from one end of the coordinates to the other.
const OFFSET_LIMIT: f64 = 2.0 * COORDINATE_LIMIT;

/// A speed above that of any axis, so that a handwheel moves as fast as the axis can. It is finite,
/// because an override of 0 has to make it 0.
const UNLIMITED_SPEED: f64 = 1e150;

/// The most obstacles in one cycle: a limit for each axis, and one that stops them all.
const OBSTACLE_LIMIT: usize = AXIS_LIMIT + 1;

/// What a command in manual mode needs to know of the rest of the channel.
pub struct JogCommandContext<'a> {
    /// The channel's axes.
    pub axes: &'a ChannelAxes<'a>,
    /// Where they stand.
    pub position: &'a ChannelPosition,
    /// The axes that a feedhold, a missing enable, an error or a reset holds.
    pub held_axes: AxisMask,
}

/// Manual mode in one channel. Offsets and distances count in the jogged coordinates, which follow
/// `#CS` and `#TRAFO`.
pub struct ManualMode {
    motion: ManualMotion,
    /// What steers the axis in each slot.
    controls: Vec<JogControl>,
    limits: JogLimits,
    stops: ManualStops,
    released: ReleasedAxes,
    /// The released axes that brake in order to be withdrawn.
    leaving_axes: AxisMask,
    cycle_time: f64,
    /// Whether a stop at a limit or an area gives a warning (P-MANU-00014, `move_limit_warning`).
    warns_of_stops: bool,
    /// Whether a feedhold discards incremental steps (P-MANU-00011, `feedhold.jog_inkr_verwerfen`).
    feedhold_drops_steps: bool,
    /// Whether a feedhold discards the handwheel's increments (P-MANU-00010, `feedhold.hr_inkr_verwerfen`).
    feedhold_drops_handwheel: bool,
}

impl ManualMode {
    /// No axis is released.
    pub fn new(machine: &Machine, config: &ChannelConfig) -> Self {
        Self {
            motion: ManualMotion::new(config.axes.iter().map(|axis| axis.config.manual.g200_dynamics)),
            controls: config.axes.iter().map(|axis| JogControl::new(&axis.config.manual)).collect(),
            limits: JogLimits::new(config),
            stops: ManualStops::default(),
            released: ReleasedAxes::default(),
            leaving_axes: 0,
            cycle_time: machine.cycle_time(),
            warns_of_stops: machine.control_elements.limit_warning,
            feedhold_drops_steps: machine.control_elements.feedhold_drops_steps,
            feedhold_drops_handwheel: machine.control_elements.feedhold_drops_handwheel,
        }
    }

    /// The axes that the operator may move.
    #[inline]
    pub fn released(&self) -> ReleasedAxes {
        self.released
    }

    /// How far each coordinate has been moved by hand.
    #[inline]
    pub fn offsets(&self) -> &Axes {
        self.motion.offset()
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
            self.controls[slot].rest();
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
    /// ends manual mode. The axes that are no longer wanted have to come to rest first, so it is called
    /// until it returns `true`.
    pub fn change_to_g201(&mut self, g201_axes: AxisMask, axes: &ChannelAxes<'_>) -> bool {
        self.leaving_axes = self.released.all() & !g201_axes;
        for slot in slots_in(self.leaving_axes) {
            self.controls[slot].rest();
            self.stops.forget_axis(slot);
            self.motion.jog_states[slot].demand = JogDemand::Rest;
        }
        if slots_in(self.leaving_axes).any(|slot| self.is_moving(slot)) {
            return false;
        }

        self.leaving_axes = 0;
        self.release(ReleasedAxes::by_g201(g201_axes), axes);
        true
    }

    /// Takes all axes away from the operator at once. They must be at rest.
    pub fn withdraw_all(&mut self) {
        self.released = ReleasedAxes::default();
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

    /// What steers the axis in `slot`.
    #[inline]
    pub(super) fn control_mut(&mut self, slot: usize) -> &mut JogControl {
        &mut self.controls[slot]
    }

    /// Takes its key or handwheel away from the axis in `slot`, which then brakes.
    pub fn unlink(&mut self, slot: usize) {
        self.controls[slot].unlink();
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
        if self.feedhold_drops_steps && has_slot(jog.held_axes, slot) {
            return;
        }

        // The limits may have changed since the last cycle of motion, or there has been none yet.
        for slot in slots_in(self.released.all()) {
            self.limits.apply(slot, &jog.axes[slot], self.released, &mut self.motion.jog_states[slot]);
        }

        let offset = self.target_offset(slot) + distance;
        let motion_context = jog_context(jog.position, None, self.cycle_time);
        if let Some(Obstacle::Limit { limit, .. }) = self.motion.limit_before(slot, offset, &motion_context) {
            let axis = &jog.axes[slot];
            let warning = message!(
                STEP_PAST_LIMIT,
                "a step of {distance} is not made: {} would pass a limit at {}",
                axis.name(),
                rounded(limit)
            );
            reporter.report(
                &warning.axis(slot, axis.config().number).values([offset, limit].map(MessageValue::Position)),
            );
            return;
        }

        self.note_new_command(slot);
        self.move_to(slot, offset, self.controls[slot].parameters().step_speed);
    }

    /// Adds a distance from a handwheel. What a limit cuts off is dropped, so turning back moves at once.
    pub(super) fn turn_by(&mut self, slot: usize, distance: f64, jog: &JogCommandContext<'_>) {
        if self.feedhold_drops_handwheel && has_slot(jog.held_axes, slot) {
            return;
        }

        let offset = (self.target_offset(slot) + distance).clamp(-OFFSET_LIMIT, OFFSET_LIMIT);
        self.move_to(slot, offset, UNLIMITED_SPEED);
    }

    /// Asks the coordinate in `slot` to go to the manual offset `offset`, at no more than `speed`.
    fn move_to(&mut self, slot: usize, offset: f64, speed: f64) {
        self.controls[slot].end_operator_jog();
        self.motion.jog_states[slot].demand = JogDemand::Reach { offset, speed };
    }

    /// Forgets the last cycle's obstacles. It is called in every cycle, even with no axis released.
    #[inline]
    pub fn begin_cycle(&mut self) {
        self.stops.begin_cycle();
    }

    /// Turns this cycle's keys, holds, overrides and limits into each coordinate's jog state.
    #[inline]
    pub fn steer(&mut self, axes: &ChannelAxes<'_>, held_axes: AxisMask, overrides: Overrides) {
        let held_axes = held_axes | self.leaving_axes;
        let coordinates = self.controls.iter_mut().zip(&mut self.motion.jog_states);

        for (slot, (axis, (control, jog_state))) in axes.iter().zip(coordinates).enumerate() {
            // Under a kinematic, an axis that is not released still moves, and needs its limits.
            self.limits.apply(slot, axis, self.released, jog_state);
            if !has_slot(self.released.all(), slot) {
                continue;
            }

            control.steer(&mut jog_state.demand, &axis.config().manual);
            jog_state.speed_factor = if has_slot(held_axes, slot) {
                0.0
            } else if axis.units().override_valid.value() {
                override_from_hli(axis.units().axis_override.value())
            } else if control.is_rapid() {
                overrides.rapid
            } else {
                overrides.feed
            };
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
        let has_moved =
            self.motion.cycle(&mut motion_context, |obstacle, axes| obstacles.push((obstacle, axes)));

        if has_moved {
            position.follow_tool_tip(self.motion.shift());
            self.stops.note_motion(position.tool_tip(), &self.motion.jog_states);
        }

        for (obstacle, stopped_axes) in &obstacles {
            let is_new = self.stops.note_stop(obstacle, *stopped_axes, position.tool_tip());
            if is_new && self.warns_of_stops {
                let stopped = StoppedAxis::named_for(obstacle, *stopped_axes, axes, position.setpoint());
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
        self.controls[slot].publish(coordinate.hb_display_r(), has_slot(self.released.all(), slot));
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
