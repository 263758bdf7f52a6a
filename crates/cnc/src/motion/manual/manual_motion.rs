//! One cycle of manual motion for all jogged coordinates of a channel, and the offsets that it has
//! built up. The channel adds those offsets to the position of the path.

use hlisim_nc::config::Dynamics;
use hlisim_nc::decode::{AxisMask, slots_in};
use hlisim_nc::geometry::{Axes, Curve};

use super::context::{JogContext, Obstacle, tip_displacement};
use super::jog_state::{JogState, WantedMotion};
use super::jog_step::JogStep;
use super::restraint::Restraint;
use super::safe_step::coupled_limit_on;
use super::sharing::DynamicsSharing;

/// The manual motion of one channel.
pub struct ManualMotion {
    /// The jogged coordinates, by axis slot.
    pub jog_states: Vec<JogState>,
    /// The manual offset of each jogged coordinate: the distance that it has covered so far.
    offset: Axes,
    /// What the offsets have moved the tool tip by, in machine coordinates.
    shift: Axes,
    sharing: DynamicsSharing,
    restraint: Restraint,
}

impl ManualMotion {
    /// Coordinates at rest and without offsets, one for the dynamics of each axis slot.
    pub fn new(dynamics: impl Iterator<Item = Dynamics>) -> Self {
        let jog_states: Vec<JogState> = dynamics.map(JogState::new).collect();
        let zero = Axes::zero(jog_states.len());
        let restraint = Restraint::new(jog_states.len());

        Self { jog_states, offset: zero, shift: zero, sharing: DynamicsSharing::default(), restraint }
    }

    /// The manual offset of each jogged coordinate.
    #[inline]
    pub fn offset(&self) -> &Axes {
        &self.offset
    }

    /// What the offsets have moved the tool tip by, in machine coordinates.
    #[inline]
    pub fn shift(&self) -> &Axes {
        &self.shift
    }

    /// Replaces the shift, for when a new tool or kinematic has given the same offsets another effect.
    pub fn set_shift(&mut self, shift: Axes) {
        self.shift = shift;
    }

    /// Forgets the offsets, once the path has taken them over into its own position.
    pub fn clear_offsets(&mut self) {
        self.offset.fill(0.0);
        self.shift.fill(0.0);
    }

    /// Stops all coordinates where they are, without braking. The axes then have to stop by themselves.
    pub fn stop_abruptly(&mut self) {
        for state in &mut self.jog_states {
            state.speed = 0.0;
        }
    }

    /// Whether all coordinates stand. One may still have a demand that it cannot follow.
    #[inline]
    pub fn is_still(&self) -> bool {
        self.jog_states.iter().all(|state| state.speed == 0.0)
    }

    /// Whether the last step is known to have touched no area.
    #[inline]
    pub fn is_clear_of_areas(&self) -> bool {
        self.restraint.is_clear_of_areas()
    }

    /// The limit that would be passed if the coordinate in `slot` moved to the offset `target`.
    pub fn limit_before(&self, slot: usize, target: f64, context: &JogContext<'_>) -> Option<Obstacle> {
        let offset = self.offset[slot];
        if let Some(own_limit) = self.jog_states[slot].limit_before(slot, offset, target, context) {
            return Some(own_limit);
        }

        let mut distances = Axes::zero(self.jog_states.len());
        distances[slot] = target - offset;
        let path = Curve::line(*context.tip, context.tip_after(&distances));
        coupled_limit_on(&path, &self.jog_states, context)
    }

    /// Runs one cycle, and returns whether any coordinate has moved. `on_hold` is called for each
    /// obstacle at which motion rests, with the coordinates that it holds.
    #[inline]
    pub fn cycle(
        &mut self,
        context: &mut JogContext<'_>,
        mut on_hold: impl FnMut(Obstacle, AxisMask),
    ) -> bool {
        self.sharing.share_out(&mut self.jog_states, context);

        let mut step = JogStep::at_rest(self.jog_states.len());
        let mut moving = self.follow_demands(&mut step, context, &mut on_hold);

        // The restraint cuts all coordinates back together. So a key that is still held against an
        // obstacle is left out, or it would hold back a later command for another coordinate.
        let stalled = self.stalled_slots();
        let others_want_to_move = moving & !stalled != 0;
        if others_want_to_move && (context.areas.is_some() || context.is_coupled()) {
            for slot in slots_in(stalled) {
                step.distances[slot] = 0.0;
                step.speeds[slot] = 0.0;
            }
            moving &= !stalled;
        }

        if moving != 0
            && let Some(obstacle) = self.restraint.apply(&mut step, &self.jog_states, context)
        {
            for slot in slots_in(moving) {
                self.jog_states[slot].stop_at_obstacle();
            }
            on_hold(obstacle, moving);
        }

        self.make_step(&step, context)
    }

    /// Fills `step` with the motion that the operator wants of each coordinate. Returns those that it moves.
    #[inline]
    fn follow_demands(
        &mut self,
        step: &mut JogStep,
        context: &JogContext<'_>,
        on_hold: &mut impl FnMut(Obstacle, AxisMask),
    ) -> AxisMask {
        let mut moving = 0;

        for (slot, state) in self.jog_states.iter_mut().enumerate() {
            if !state.is_busy() {
                state.course.speed = 0.0;
                continue;
            }

            let WantedMotion { motion, held_by } = state.follow_demand(slot, self.offset[slot], context);
            if let Some(limit) = held_by {
                on_hold(limit, 1 << slot);
            }
            step.distances[slot] = motion.distance;
            step.speeds[slot] = motion.speed;

            if motion.distance != 0.0 {
                moving |= 1 << slot;
            }
        }
        moving
    }

    /// The coordinates whose key is still held against the obstacle that stopped them.
    #[inline]
    fn stalled_slots(&mut self) -> AxisMask {
        let mut stalled = 0;
        for (slot, state) in self.jog_states.iter_mut().enumerate() {
            if state.stays_stalled() {
                stalled |= 1 << slot;
            }
        }
        stalled
    }

    /// Takes over the speeds of `step` and adds it to the offsets. Returns whether anything has moved.
    #[inline]
    fn make_step(&mut self, step: &JogStep, context: &JogContext<'_>) -> bool {
        for (state, &speed) in self.jog_states.iter_mut().zip(step.speeds.iter()) {
            state.speed = speed;
        }
        if !step.moves() {
            return false;
        }

        self.offset.add(&step.distances);
        self.shift.add(&tip_displacement(&context.transforms.jog, step.distances));
        true
    }
}

#[cfg(test)]
mod tests {
    use glam::DMat3;
    use hlisim_nc::config::Interval;
    use hlisim_nc::kinematics::ActiveTransforms;

    use super::*;
    use crate::motion::manual::jog_state::JogDemand;
    use crate::motion::manual::safe_step::STAND_OFF;

    /// Holds the key of the first coordinate at 100 mm/s, with 1000 mm/s² and a cycle of 1 ms, until
    /// X's limit of 20 mm holds it. Returns the position of X after each cycle.
    fn jog_into_limit(rotation: DMat3) -> Vec<f64> {
        let transforms = ActiveTransforms { jog: rotation, ..ActiveTransforms::identity(3) };
        let mut manual = ManualMotion::new([Dynamics { speed: 100.0, acceleration: 1000.0 }; 3].into_iter());
        manual.jog_states[0].absolute_limits = Interval { low: -20.0, high: 20.0 };
        manual.jog_states[0].demand = JogDemand::Travel(100.0);

        let mut positions = Vec::new();
        let mut held_by = None;
        while held_by.is_none() {
            assert!(positions.len() < 1000, "the limit is never reported");
            let tip = manual.shift;
            let mut context = JogContext {
                transforms: &transforms,
                tip: &tip,
                setpoint: &tip,
                areas: None,
                cycle_time: 0.001,
            };
            manual.cycle(&mut context, |obstacle, _| held_by = Some(obstacle));
            positions.push(manual.shift[0]);
        }

        assert!(matches!(held_by, Some(Obstacle::Limit { slot: 0, .. })));
        assert!(manual.is_still());
        positions
    }

    #[test]
    fn an_axis_brakes_over_its_braking_distance_and_rests_on_its_limit() {
        let positions = jog_into_limit(DMat3::IDENTITY);

        // It speeds up over 5 mm, cruises over 10 mm and brakes over 5 mm, for 100 cycles each.
        assert!((positions[199] - 15.0).abs() < 1e-9);
        assert!((positions[249] - 18.75).abs() < 1e-9);
        assert!((positions[299] - 20.0).abs() < 1e-9);
    }

    #[test]
    fn a_coupled_axis_rests_just_before_its_limit_and_keeps_its_acceleration() {
        let positions = jog_into_limit(DMat3::from_rotation_z(30_f64.to_radians()));

        assert!(positions.iter().all(|&position| position < 20.0));
        assert!(*positions.last().unwrap() > 20.0 - 2.0 * STAND_OFF);
        for three in positions.windows(3) {
            let acceleration = (three[2] - 2.0 * three[1] + three[0]) / (0.001 * 0.001);
            assert!(acceleration.abs() <= 1000.0);
        }
    }
}
