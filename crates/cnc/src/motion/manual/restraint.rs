//! Braking before an area, or before a limit of a coupled axis.
//!
//! These obstacles depend on several jogged coordinates at once, so no single ramp can aim at them.
//! Instead, a state counts as *safe* if braking every coordinate at its limit from there meets no
//! obstacle. Each cycle takes the step that the operator wants if that leads to a safe state, and
//! otherwise the safe blend of that step and plain braking that comes nearest to the wanted step.
//!
//! Braking from a safe state stays on a path that was found clear, so it is safe again, and there
//! always is a step to take. Both ends of the blend keep to the coordinates' accelerations, and so
//! does every step between them.

use hlisim_nc::config::Interval;
use hlisim_nc::geometry::{Axes, CHORD_ERROR, CONTACT, Curve};
use hlisim_nc::monitor::{StartBeyondLimit, ToolPath, find_overtravel, limit_on};

use super::braking_path::BrakingPath;
use super::context::{JogContext, MAIN_AXES, Obstacle};
use super::jog_state::JogState;

/// How far before an obstacle the tool tip comes to rest, in mm.
pub(super) const STAND_OFF: f64 = 1e-3;

/// How often the search for the largest safe share halves its interval: to one part in 4096.
const BISECTIONS: i32 = 12;

/// How far each coordinate is taken to run ahead of a curved braking path, in mm. It is well above
/// the error with which the monitors follow such a path.
const GRAZING_MARGIN: f64 = 10.0 * CHORD_ERROR;

/// What a coupled axis may exceed its limit by, in mm, so that one that stands on it can move along it.
const LIMIT_ROUNDING: f64 = 1e-9;

/// What one cycle does to all jogged coordinates.
pub(super) struct JogStep {
    /// How far each coordinate moves.
    pub distances: Axes,
    /// The speed of each coordinate afterwards.
    pub speeds: Axes,
}

impl JogStep {
    /// Whether any coordinate changes its position.
    #[inline]
    pub fn moves(&self) -> bool {
        self.distances.iter().any(|&distance| distance != 0.0)
    }

    /// Whether just one coordinate moves, and does not turn round. Then the step and the braking
    /// after it lie on one line.
    fn keeps_to_one_line(&self) -> bool {
        let coordinates = self.distances.iter().zip(self.speeds.iter());
        let mut moving = coordinates.filter(|(distance, speed)| **distance != 0.0 || **speed != 0.0);

        let Some((distance, speed)) = moving.next() else { return false };
        distance * speed >= 0.0 && moving.next().is_none()
    }
}

/// The steps between plain braking, at a share of 0, and the wanted step, at a share of 1.
struct StepBlend {
    braking: JogStep,
    /// The wanted step less the braking step.
    surplus: JogStep,
}

impl StepBlend {
    fn new(wanted: &JogStep, jog_states: &[JogState], cycle_time: f64) -> Self {
        let count = jog_states.len();
        let braking = JogStep {
            distances: Axes::from_fn(count, |slot| jog_states[slot].braking_motion(cycle_time).distance),
            speeds: Axes::from_fn(count, |slot| jog_states[slot].braking_motion(cycle_time).speed),
        };
        let surplus = JogStep {
            distances: wanted.distances.plus(-1.0, &braking.distances),
            speeds: wanted.speeds.plus(-1.0, &braking.speeds),
        };
        Self { braking, surplus }
    }

    /// The step that lies `share` of the way from plain braking to the wanted step.
    fn at(&self, share: f64) -> JogStep {
        JogStep {
            distances: self.braking.distances.plus(share, &self.surplus.distances),
            speeds: self.braking.speeds.plus(share, &self.surplus.speeds),
        }
    }
}

/// How much of the wanted step is safe.
struct SafeShare {
    /// From 0 for plain braking to 1 for the whole step.
    share: f64,
    /// What forbids more. It is `None` if the whole step is safe.
    obstacle: Option<Obstacle>,
}

/// Takes `step` back toward plain braking until it is safe. Returns what was in its way.
pub(super) fn restrain(
    step: &mut JogStep,
    jog_states: &[JogState],
    context: &mut JogContext<'_>,
) -> Option<Obstacle> {
    let blend = StepBlend::new(step, jog_states, context.cycle_time);

    // While the tool tip violates an area, all manual motion is braked and held.
    let mut safe = match context.violated_area() {
        Some(area) => SafeShare { share: 0.0, obstacle: Some(area) },
        None => largest_safe_share(&blend, jog_states, context),
    };
    if safe.share > 0.0
        && let Some(area) = grazed_area(&blend.at(safe.share), jog_states, context)
    {
        safe = SafeShare { share: 0.0, obstacle: Some(area) };
    }

    if safe.obstacle.is_some() {
        *step = blend.at(safe.share);
    }
    safe.obstacle
}

/// Finds, by bisection, the largest share of the wanted step that is safe.
fn largest_safe_share(blend: &StepBlend, jog_states: &[JogState], context: &mut JogContext<'_>) -> SafeShare {
    let Some(obstacle) = obstacle_after(&blend.at(1.0), jog_states, context) else {
        return SafeShare { share: 1.0, obstacle: None };
    };

    // If even the smallest share is too much, the axes only brake. So they come to a true rest
    // before the obstacle, and do not creep toward it for ever.
    let mut safe_share = 0.5_f64.powi(BISECTIONS);
    if let Some(nearest) = obstacle_after(&blend.at(safe_share), jog_states, context) {
        return SafeShare { share: 0.0, obstacle: Some(nearest) };
    }

    let mut unsafe_share = 1.0;
    for _ in 0..BISECTIONS {
        let middle = (safe_share + unsafe_share) / 2.0;
        if obstacle_after(&blend.at(middle), jog_states, context).is_some() {
            unsafe_share = middle;
        } else {
            safe_share = middle;
        }
    }
    SafeShare { share: safe_share, obstacle: Some(obstacle) }
}

/// The first obstacle on `step`, on the braking after it, or within [`STAND_OFF`] beyond that.
fn obstacle_after(step: &JogStep, jog_states: &[JogState], context: &mut JogContext<'_>) -> Option<Obstacle> {
    let braking = braking_after(step, jog_states, context);
    let tip = context.tip;
    let rest = braking.end();

    // The point that lies `STAND_OFF` beyond the point of rest, as seen from the tool tip.
    let distance_to_rest = rest.distance(tip);
    let extension = if distance_to_rest > 0.0 { STAND_OFF / distance_to_rest } else { 0.0 };
    let beyond_rest = rest.plus(extension, &rest.plus(-1.0, tip));

    if step.keeps_to_one_line() {
        return obstacle_on(&Curve::line(*tip, beyond_rest), jog_states, context);
    }
    obstacle_on(&Curve::line(*tip, *braking.start()), jog_states, context)
        .or_else(|| obstacle_on(&braking, jog_states, context))
        .or_else(|| obstacle_on(&Curve::line(*rest, beyond_rest), jog_states, context))
}

/// The area that a curved braking path after `step` passes so closely that it might touch it.
///
/// The monitors check chords of such a path, and each coordinate runs a little ahead of those. So the
/// path is checked again, moved ahead along each moving coordinate in turn.
fn grazed_area(step: &JogStep, jog_states: &[JogState], context: &mut JogContext<'_>) -> Option<Obstacle> {
    let braking = braking_after(step, jog_states, context);
    if context.areas.is_none() || braking.is_line() {
        return None;
    }

    let mut moving_slots = (0..jog_states.len()).filter(|&slot| step.speeds[slot] != 0.0);
    moving_slots.find_map(|slot| context.area_on(&braking.advanced(slot, GRAZING_MARGIN)))
}

/// The path of the tool tip if all coordinates brake once `step` is made.
fn braking_after(step: &JogStep, jog_states: &[JogState], context: &JogContext<'_>) -> BrakingPath {
    let accelerations = Axes::from_fn(jog_states.len(), |slot| jog_states[slot].usable.acceleration);
    BrakingPath::new(context.tip_after(&step.distances), step.speeds, accelerations, context.transforms.jog)
}

/// The area on `path`, or else the limit that it takes a coupled axis past.
fn obstacle_on(
    path: &impl ToolPath,
    jog_states: &[JogState],
    context: &mut JogContext<'_>,
) -> Option<Obstacle> {
    context.area_on(path).or_else(|| coupled_limit_on(path, jog_states, context))
}

/// The limit that a main axis would pass on `path`, if the main axes are coupled.
pub(super) fn coupled_limit_on(
    path: &impl ToolPath,
    jog_states: &[JogState],
    context: &JogContext<'_>,
) -> Option<Obstacle> {
    if !context.is_coupled() {
        return None;
    }

    for (slot, state) in jog_states.iter().enumerate().take(MAIN_AXES) {
        // The range widens to hold the axis, and the monitor tolerates an excess of `CONTACT`.
        // Together they would let the axis out a little further in each cycle, so the tolerance is
        // taken off again here.
        let range = state.absolute_limits.widened_to(context.setpoint[slot]);
        let strict_range = Interval {
            low: range.low + CONTACT - LIMIT_ROUNDING,
            high: range.high - CONTACT + LIMIT_ROUNDING,
        };

        let chain = &context.transforms.kinematic_chain;
        if let Some(overtravel) = find_overtravel(path, chain, slot, strict_range, StartBeyondLimit::Reported)
        {
            let limit = limit_on(range, overtravel.side);
            return Some(Obstacle::Limit { slot, relative: false, limit });
        }
    }
    None
}
