//! Sharing the axes' speeds and accelerations out among the jogged coordinates.
//!
//! Under a rotated frame or a kinematic transformation, several coordinates move the same axis. Each
//! then gets so little that the axis keeps its limits even if all of them pull the same way.
//!
//! A coordinate's usable speed may change in any cycle. Its usable acceleration changes only while
//! it rests, because the braking that keeps the tool tip clear of the areas counts on it.

use hlisim_nc::config::Dynamics;
use hlisim_nc::geometry::DerivativeBounds;
use hlisim_nc::kinematics::CoordinateSystem;

use super::context::{JogContext, MAIN_AXES};
use super::jog_state::JogState;

/// Under a kinematic, the main axes set this share of their dynamics aside for the motion with which
/// they hold the tool tip in place while rotary axes turn.
const ROTARY_SHARE: f64 = 0.5;

/// How far ahead the load of turning is bounded, in s: it holds wherever the tool tip can get by then.
const LOAD_HORIZON: f64 = 1.0;

/// The longest that a rotary axis takes to brake under a kinematic, in s. Its speed is capped to suit.
const ROTARY_BRAKING_TIME: f64 = 0.5;

/// An entry of a rotation matrix up to this is rounding noise: the coordinate does not move the axis.
const NEGLIGIBLE_WEIGHT: f64 = 1e-9;

/// The tool tip counts as having slowed down to its share if it is within this of it, in mm/s.
const SPEED_TOLERANCE: f64 = 1e-6;

/// Keeps a tool tip on the rotary axis itself from dividing by zero, in mm.
const MIN_LEVER: f64 = 1e-9;

/// Sets the usable dynamics of the jogged coordinates.
#[derive(Default)]
pub(super) struct DynamicsSharing {
    /// The [`lever`], in mm, for which the rotary axes' dynamics were last set: the longest arm on which
    /// they swing a main axis.
    planned_lever: f64,
}

impl DynamicsSharing {
    /// Sets what each coordinate may use in this cycle.
    #[inline]
    pub fn share_out(&mut self, jog_states: &mut [JogState], context: &JogContext<'_>) {
        // The rotary axes of a kinematic keep what they were given when they began to turn.
        let rotary_slots = MAIN_AXES..context.transforms.kinematic_chain.transformed_axes();
        for (slot, state) in jog_states.iter_mut().enumerate() {
            if !rotary_slots.contains(&slot) {
                state.usable = state.dynamics;
            }
        }

        if !rotary_slots.is_empty() {
            let (main, others) = jog_states.split_at_mut(MAIN_AXES);
            self.share_under_kinematic(main, &mut others[..rotary_slots.len()], context);
        } else if context.is_coupled() {
            share_under_rotation(jog_states, context);
        }
    }

    /// Under a kinematic, any main axis may have to follow the whole motion of the tool tip, and to
    /// make up for the turning as well. So all start from the dynamics of the weakest main axis.
    fn share_under_kinematic(
        &mut self,
        main: &mut [JogState],
        rotary: &mut [JogState],
        context: &JogContext<'_>,
    ) {
        let weakest = weakest_dynamics(main);
        let is_turning = rotary.iter().any(JogState::is_busy);

        // n coordinates at right angles give the tool tip √n times the speed of one. Accelerations
        // may not change later, so they allow for all three coordinates and for turning.
        let busy_count = main.iter().filter(|state| state.is_busy()).count();
        let speed_share = if is_turning { 1.0 - ROTARY_SHARE } else { 1.0 };
        let usable = Dynamics {
            speed: weakest.speed * speed_share / (busy_count as f64).sqrt(),
            acceleration: weakest.acceleration * (1.0 - ROTARY_SHARE) / (MAIN_AXES as f64).sqrt(),
        };
        for state in main.iter_mut() {
            state.usable = usable;
        }
        if !is_turning {
            return;
        }

        let lever = lever(weakest.speed, context);
        if rotary.iter().all(|state| state.speed == 0.0) {
            set_rotary_dynamics(main, rotary, weakest, lever, context);
            self.planned_lever = lever;
            return;
        }

        // On a rotary table the lever grows as the tool tip moves outward. Turning pauses while there
        // is still time to brake within the planned lever, and starts again with new dynamics.
        let lever_reserve = weakest.speed * (LOAD_HORIZON - ROTARY_BRAKING_TIME);
        if lever > self.planned_lever + lever_reserve {
            for state in rotary {
                state.usable.speed = 0.0;
            }
        }
    }
}

/// Under #CS or #ACS, a main axis moves by Σ wᵢ·vᵢ, where the weights wᵢ are its row of the rotation
/// and vᵢ are the coordinates' speeds. It keeps its limit V if no coordinate exceeds V / Σ |wᵢ|.
///
/// For speeds, the sum is over the busy coordinates, so that one alone gets the axis's full speed.
/// For accelerations it is over all three, since another coordinate may start at any time.
fn share_under_rotation(jog_states: &mut [JogState], context: &JogContext<'_>) {
    let count = jog_states.len().min(MAIN_AXES);

    for axis in 0..count {
        let weights = context.transforms.jog.row(axis).abs();
        let limits = jog_states[axis].dynamics;

        let busy_slots = (0..count).filter(|&slot| jog_states[slot].is_busy());
        let busy_weight: f64 = busy_slots.map(|slot| weights[slot]).sum();
        let fair_speed = limits.speed / busy_weight;
        let fair_acceleration = limits.acceleration / weights.element_sum();

        for slot in (0..count).filter(|&slot| weights[slot] > NEGLIGIBLE_WEIGHT) {
            // The others may still be slowing down to their share. This one goes without their excess.
            let others = (0..count).filter(|&other| other != slot);
            let excess: f64 = others
                .map(|other| weights[other] * (jog_states[other].speed.abs() - fair_speed).max(0.0))
                .sum();
            let speed_left = (fair_speed - excess / weights[slot]).max(0.0);

            let usable = &mut jog_states[slot].usable;
            usable.speed = usable.speed.min(speed_left);
            usable.acceleration = usable.acceleration.min(fair_acceleration);
        }
    }
}

/// The lowest speed and the lowest acceleration among these axes.
fn weakest_dynamics(jog_states: &[JogState]) -> Dynamics {
    let mut weakest = Dynamics { speed: f64::MAX, acceleration: f64::MAX };
    for state in jog_states {
        weakest.speed = weakest.speed.min(state.dynamics.speed);
        weakest.acceleration = weakest.acceleration.min(state.dynamics.acceleration);
    }
    weakest
}

/// Gives the resting rotary axes the dynamics that the main axes can make up for with their
/// [`ROTARY_SHARE`]. `weakest` are the dynamics of the weakest main axis.
fn set_rotary_dynamics(
    main: &[JogState],
    rotary: &mut [JogState],
    weakest: Dynamics,
    lever: f64,
    context: &JogContext<'_>,
) {
    // Speed and acceleration are scaled alike below. Starting from an acceleration that the main axes
    // could never follow would take the speed down much further than it has to go.
    let budget = ROTARY_SHARE * weakest.acceleration;
    let acceleration_limit = (budget / lever.max(MIN_LEVER)).to_degrees();

    let load_at = |scale: f64| {
        let scaled_dynamics =
            |index: usize| scaled_rotary_dynamics(&rotary[index], acceleration_limit, scale);
        turning_load(weakest.speed, &scaled_dynamics, context)
    };
    let scale = scale_within_budget(load_at(0.5), load_at(1.0), budget);

    // Turning begins only once the tool tip has slowed down to its own share of the speed.
    let tip_speed = main.iter().map(|state| state.speed * state.speed).sum::<f64>().sqrt();
    let tip_is_too_fast = tip_speed > (1.0 - ROTARY_SHARE) * weakest.speed + SPEED_TOLERANCE;
    let speed_budget = if tip_is_too_fast { 0.0 } else { ROTARY_SHARE * weakest.speed };

    // Turning at ω rad/s moves a main axis at up to ω times the lever. The rotary axes split the budget.
    let speed_limit = (speed_budget / lever.max(MIN_LEVER)).to_degrees() / rotary.len() as f64;

    for state in rotary {
        state.usable = scaled_rotary_dynamics(state, acceleration_limit, scale);
        state.usable.speed = state.usable.speed.min(speed_limit);
    }
}

/// A rotary axis's dynamics times `scale`. Before that, its acceleration is cut to `acceleration_limit`,
/// and its speed to that from which it brakes within [`ROTARY_BRAKING_TIME`].
fn scaled_rotary_dynamics(state: &JogState, acceleration_limit: f64, scale: f64) -> Dynamics {
    let acceleration = state.dynamics.acceleration.min(acceleration_limit);
    let speed = state.dynamics.speed.min(acceleration * ROTARY_BRAKING_TIME);
    Dynamics { speed: scale * speed, acceleration: scale * acceleration }
}

/// The largest factor, up to 1, on the rotary axes' dynamics whose load stays within `budget`.
///
/// With the factor x, the load is l·x + q·x²: the tangential and Coriolis terms grow with x, and the
/// centripetal term with x². The loads at x = ½ and x = 1 give l and q. The root of
/// q·x² + l·x = budget is taken in the form that also holds for q = 0.
fn scale_within_budget(load_at_half: f64, load_at_full: f64, budget: f64) -> f64 {
    let linear = 4.0 * load_at_half - load_at_full;
    let quadratic = (2.0 * load_at_full - 4.0 * load_at_half).max(0.0);

    let discriminant = linear * linear + 4.0 * quadratic * budget;
    (2.0 * budget / (linear + discriminant.sqrt())).min(1.0)
}

/// The longest arm, in mm, on which the rotary axes can swing a main axis within [`LOAD_HORIZON`].
/// It equals the load of a rotary axis that starts from rest at 1 rad/s².
fn lever(tip_speed: f64, context: &JogContext<'_>) -> f64 {
    let unit_acceleration = |index: usize| Dynamics {
        speed: 0.0,
        acceleration: if index == 0 { 1_f64.to_degrees() } else { 0.0 },
    };
    turning_load(tip_speed, &unit_acceleration, context)
}

/// A bound on the acceleration that turning asks of a main axis, in mm/s², wherever the tool tip can
/// get at `tip_speed` within [`LOAD_HORIZON`]. `rotary_dynamics` gives the speed and acceleration of
/// each rotary axis, counted from 0.
fn turning_load(
    tip_speed: f64,
    rotary_dynamics: &dyn Fn(usize) -> Dynamics,
    context: &JogContext<'_>,
) -> f64 {
    // The kinematic bounds a path whose parameter runs from 0 to 1. Here the parameter is the time,
    // which is why the horizon is 1 s. It adds the main axes up, so one of them carries the speed.
    let derivative_bounds = |slot: usize| match slot {
        0 => DerivativeBounds { first: tip_speed, second: 0.0 },
        1..MAIN_AXES => DerivativeBounds::default(),
        _ => {
            let Dynamics { speed, acceleration } = rotary_dynamics(slot - MAIN_AXES);
            DerivativeBounds { first: speed, second: acceleration }
        }
    };
    let chain = &context.transforms.kinematic_chain;
    chain.second_derivative_bound(context.tip, &derivative_bounds, CoordinateSystem::Axes, 0)
}

#[cfg(test)]
mod tests {
    use glam::DMat3;
    use hlisim_nc::geometry::Axes;
    use hlisim_nc::kinematics::ActiveTransforms;

    use super::*;
    use crate::motion::manual::jog_state::JogDemand;

    /// Shares out three axes of 100 mm/s and 1000 mm/s² under a frame that is turned by 45° about Z.
    fn shared_at_45_degrees(busy_slots: &[usize]) -> [JogState; 3] {
        let transforms = ActiveTransforms {
            jog: DMat3::from_rotation_z(45_f64.to_radians()),
            ..ActiveTransforms::identity(3)
        };
        let origin = Axes::zero(3);
        let context = JogContext {
            transforms: &transforms,
            tip: &origin,
            setpoint: &origin,
            areas: None,
            cycle_time: 0.001,
        };

        let mut jog_states = [JogState::new(Dynamics { speed: 100.0, acceleration: 1000.0 }); 3];
        for &slot in busy_slots {
            jog_states[slot].demand = JogDemand::Travel(100.0);
        }
        DynamicsSharing::default().share_out(&mut jog_states, &context);
        jog_states
    }

    #[test]
    fn coordinates_that_move_the_same_axis_share_its_speed_only_while_both_are_busy() {
        assert_eq!(shared_at_45_degrees(&[0])[0].usable.speed, 100.0);

        // Together they move Y at 2 · sin 45° = √2 times the speed of each.
        let both = shared_at_45_degrees(&[0, 1]);
        assert!((both[0].usable.speed - 100.0 / 2_f64.sqrt()).abs() < 1e-9);
    }

    #[test]
    fn accelerations_are_shared_whether_or_not_the_others_are_busy() {
        let alone = shared_at_45_degrees(&[0]);
        assert!((alone[0].usable.acceleration - 1000.0 / 2_f64.sqrt()).abs() < 1e-9);
        assert_eq!(alone[2].usable.acceleration, 1000.0);
    }

    #[test]
    fn the_scale_of_the_rotary_axes_uses_up_the_budget() {
        // The load 100·x + 400·x² is 150 at ½, 500 at 1, and 50 at ¼.
        assert_eq!(scale_within_budget(150.0, 500.0, 50.0), 0.25);
        assert_eq!(scale_within_budget(150.0, 500.0, 600.0), 1.0);
        // The load 100·x
        assert_eq!(scale_within_budget(50.0, 100.0, 25.0), 0.25);
    }
}
