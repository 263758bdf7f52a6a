//! The coordinates that manual mode moves: their offsets, their limits and their stops.
//!
//! They follow `#CS` and `#TRAFO`, so one of them can move several axes of the machine.

use arrayvec::ArrayVec;
use hlisim_nc::config::{ChannelConfig, Dynamics, Interval, Machine};
use hlisim_nc::decode::{AxisMask, has_slot};
use hlisim_nc::geometry::{AXIS_LIMIT, Axes};
use hlisim_nc::message::Message;
use hlisim_nc::monitor::Areas;

use super::limits::JogLimits;
use super::release::ReleasedAxes;
use super::steps::step_past_limit;
use super::stops::{ManualStops, StoppedAxis};
use crate::axis::{Axis, ChannelAxes};
use crate::channel::position::ChannelPosition;
use crate::channel::reporter::Reporter;
use crate::motion::{JogContext, JogDemand, JogState, ManualMotion, Obstacle};

/// The most obstacles in one cycle: a limit for each axis, and one that stops them all.
const OBSTACLE_LIMIT: usize = AXIS_LIMIT + 1;

/// One jogged coordinate for each slot of a channel.
pub struct JoggedCoordinates {
    motion: ManualMotion,
    /// The manual offsets before the last cycle of motion.
    last_offsets: Axes,
    limits: JogLimits,
    stops: ManualStops,
    /// Whether a stop at a limit or an area gives a warning (P-MANU-00014, `move_limit_warning`).
    warns_of_stops: bool,
    cycle_time: f64,
}

impl JoggedCoordinates {
    /// All rest at an offset of 0.
    pub(super) fn new(config: &ChannelConfig, machine: &Machine) -> Self {
        Self {
            motion: ManualMotion::new(config.axes.iter().map(|axis| axis.config.manual.g200_dynamics)),
            last_offsets: Axes::zero(config.axes.len()),
            limits: JogLimits::new(config),
            stops: ManualStops::default(),
            warns_of_stops: machine.control_elements.limit_warning,
            cycle_time: machine.cycle_time(),
        }
    }

    /// The time of one cycle.
    pub(super) fn cycle_time(&self) -> f64 {
        self.cycle_time
    }

    /// How far each has been moved by hand.
    #[inline]
    pub(super) fn offsets(&self) -> &Axes {
        self.motion.offset()
    }

    /// The same before the last cycle of motion.
    #[inline]
    pub(super) fn last_offsets(&self) -> &Axes {
        &self.last_offsets
    }

    /// What the manual offsets have moved the tool tip by, in machine coordinates.
    #[inline]
    pub(super) fn shift(&self) -> &Axes {
        self.motion.shift()
    }

    /// The highest speed of the released axis in `slot`.
    pub(super) fn top_speed(&self, slot: usize) -> f64 {
        self.motion.jog_states[slot].dynamics.speed
    }

    /// The offset at which a coordinate will rest after the steps and turns that it has been given.
    pub(super) fn target_offset(&self, slot: usize) -> f64 {
        match self.motion.jog_states[slot].demand {
            JogDemand::Reach { offset, .. } => offset,
            _ => self.motion.offset()[slot],
        }
    }

    /// Whether no coordinate moves.
    #[inline]
    pub fn are_still(&self) -> bool {
        self.motion.is_still()
    }

    /// Whether the coordinate in `slot` moves.
    #[inline]
    pub fn is_moving(&self, slot: usize) -> bool {
        self.motion.jog_states[slot].speed() != 0.0
    }

    /// Whether the coordinate in `slot` moves, or is still asked to.
    pub(super) fn is_busy(&self, slot: usize) -> bool {
        self.motion.jog_states[slot].is_busy()
    }

    /// Whether some coordinate is asked to move, and neither a hold nor an obstacle keeps it from that.
    #[inline]
    pub(super) fn have_free_demand(&self) -> bool {
        let obstructed_axes = self.stops.obstructed_axes();
        self.motion.jog_states.iter().enumerate().any(|(slot, jog_state)| {
            jog_state.demand != JogDemand::Rest
                && jog_state.speed_factor > 0.0
                && !has_slot(obstructed_axes, slot)
        })
    }

    /// Whether an area holds manual motion at rest in this cycle.
    #[inline]
    pub fn are_held_by_area(&self) -> bool {
        self.stops.is_held_by_area()
    }

    /// Whether the last step of manual motion is known to have touched no area.
    #[inline]
    pub fn are_clear_of_areas(&self) -> bool {
        self.motion.is_clear_of_areas()
    }

    /// What the coordinate in `slot` is asked to do, to change it.
    #[inline]
    pub(super) fn jog_state_mut(&mut self, slot: usize) -> &mut JogState {
        &mut self.motion.jog_states[slot]
    }

    /// Readies the coordinate of a newly released axis. Its relative limits count from here.
    pub(super) fn release(&mut self, slot: usize, dynamics: Dynamics) {
        self.stops.forget_axis(slot);
        self.limits.set_origin(slot, self.motion.offset()[slot]);
        self.motion.jog_states[slot].dynamics = dynamics;
    }

    /// Sets an axis's relative limits, for `#MANUAL LIMITS` or to restore the configured ones.
    pub fn set_relative_limits(&mut self, slot: usize, range: Interval) {
        self.limits.set_relative_range(slot, range);
    }

    /// Gives the coordinate in `slot` the limits that apply now.
    #[inline]
    pub(super) fn apply_limits(&mut self, slot: usize, axis: &Axis, released: ReleasedAxes) {
        self.limits.apply(slot, axis, released, &mut self.motion.jog_states[slot]);
    }

    /// The warning (150008) if a step of the coordinate in `slot` to `offset` would pass a limit.
    pub(super) fn check_step(
        &self,
        slot: usize,
        offset: f64,
        axes: &ChannelAxes<'_>,
        position: &ChannelPosition,
    ) -> Option<Message> {
        let limit = self.motion.limit_before(slot, offset, &jog_context(position, None, self.cycle_time))?;
        Some(step_past_limit(slot, offset, &limit, self.offsets(), &self.limits, axes, position.setpoint()))
    }

    /// Lets the axis in `slot` report its stop anew, because it has a new command.
    pub(super) fn note_new_command(&mut self, slot: usize) {
        self.stops.note_new_command(slot);
    }

    /// Drops what the coordinate in `slot` has been asked to do, and forgets its stop.
    pub(super) fn drop_demand(&mut self, slot: usize) {
        self.stops.forget_axis(slot);
        self.motion.jog_states[slot].demand = JogDemand::Rest;
    }

    /// Drops the demands of those that a feedhold or an override of 0 holds.
    pub(super) fn drop_held_demands(&mut self) {
        for jog_state in &mut self.motion.jog_states {
            if jog_state.speed_factor == 0.0 {
                jog_state.demand = JogDemand::Rest;
            }
        }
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

    /// Forgets the last cycle's obstacles. It is called in every cycle, even with no axis released.
    #[inline]
    pub fn begin_cycle(&mut self) {
        self.stops.begin_cycle();
    }

    /// One cycle of motion, once the cycle's demands are set. It stops before `areas`, and warns of new stops.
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
        self.last_offsets.assign(self.motion.offset());

        let has_moved =
            self.motion.cycle(&mut motion_context, |obstacle, axes| obstacles.push((obstacle, axes)));

        if has_moved {
            position.follow_tool_tip(self.motion.shift());
            self.stops.note_motion(position.tool_tip(), &self.motion.jog_states);
        }

        for (obstacle, stopped_axes) in &obstacles {
            let is_new = self.stops.note_stop(obstacle, *stopped_axes, position.tool_tip());
            if is_new && self.warns_of_stops {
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
