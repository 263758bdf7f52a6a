//! How much of one cycle's step can be taken near an area, or near a limit of a coupled axis.
//!
//! These obstacles depend on several jogged coordinates at once, so no single ramp can aim at them.
//! Instead, a step counts as *safe* if neither it nor the braking that is planned after it meets an
//! obstacle. Each cycle takes the step that the operator wants if that is safe, and otherwise the safe
//! blend of that step and plain braking that comes nearest to the wanted step.
//!
//! Plain braking follows the plan of the last safe step, which was found clear, so there always is a
//! step to take. Both ends of the blend keep to the coordinates' accelerations and their own limits,
//! and so does every step between them.

use hlisim_nc::config::Interval;
use hlisim_nc::geometry::{Axes, CHORD_ERROR, CONTACT, Curve};
use hlisim_nc::monitor::{StartBeyondLimit, ToolPath, find_overtravel, limit_on};

use super::braking_path::BrakingPath;
use super::context::{JogContext, MAIN_AXES, Obstacle};
use super::jog_state::JogState;
use super::jog_step::JogStep;

/// How far before an obstacle the tool tip comes to rest, in mm.
pub(super) const STAND_OFF: f64 = 1e-3;

/// How often the search for the largest safe share halves its interval: to one part in 4096.
const BISECTIONS: i32 = 12;

/// How far each coordinate is taken to run ahead of a curved braking path, in mm. It is well above
/// the error with which the monitors follow such a path.
const GRAZING_MARGIN: f64 = 10.0 * CHORD_ERROR;

/// What a coupled axis may exceed its limit by, in mm, so that one that stands on it can move along it.
const LIMIT_ROUNDING: f64 = 1e-9;

/// The steps between plain braking, at a share of 0, and the wanted step, at a share of 1.
struct StepBlend<'a> {
    braking: &'a JogStep,
    wanted: &'a JogStep,
}

impl StepBlend<'_> {
    /// The step that lies `share` of the way from plain braking to the wanted step.
    fn at(&self, share: f64) -> JogStep {
        let blend = |braking: &Axes, wanted: &Axes| wanted.plus(1.0 - share, &braking.plus(-1.0, wanted));
        JogStep {
            distances: blend(&self.braking.distances, &self.wanted.distances),
            speeds: blend(&self.braking.speeds, &self.wanted.speeds),
        }
    }
}

/// How much of the wanted step is safe.
pub(super) struct SafeStep {
    /// The wanted step or a part of it. It is `None` if only plain braking is left.
    pub step: Option<JogStep>,
    /// What forbids more. It is `None` if the whole step is safe.
    pub obstacle: Option<Obstacle>,
}

impl SafeStep {
    fn only_braking(obstacle: Obstacle) -> Self {
        Self { step: None, obstacle: Some(obstacle) }
    }
}

/// The safe step between `braking` and `wanted` that comes nearest to `wanted`.
pub(super) fn find_safe_step(
    wanted: &JogStep,
    braking: &JogStep,
    jog_states: &[JogState],
    context: &mut JogContext<'_>,
) -> SafeStep {
    // While the tool tip violates an area, all manual motion is braked and held.
    if let Some(area) = context.violated_area() {
        return SafeStep::only_braking(area);
    }

    let safe = largest_safe_step(&StepBlend { braking, wanted }, jog_states, context);
    if let Some(step) = &safe.step
        && let Some(area) = grazed_area(step, jog_states, context)
    {
        return SafeStep::only_braking(area);
    }
    safe
}

/// Finds, by bisection, the largest share of the wanted step that is safe.
fn largest_safe_step(
    blend: &StepBlend<'_>,
    jog_states: &[JogState],
    context: &mut JogContext<'_>,
) -> SafeStep {
    let whole_step = blend.at(1.0);
    let Some(obstacle) = obstacle_after(&whole_step, jog_states, context) else {
        return SafeStep { step: Some(whole_step), obstacle: None };
    };

    // If even the smallest share is too much, the axes only brake. So they come to a true rest
    // before the obstacle, and do not creep toward it for ever.
    let mut safe_share = 0.5_f64.powi(BISECTIONS);
    if let Some(nearest) = obstacle_after(&blend.at(safe_share), jog_states, context) {
        return SafeStep::only_braking(nearest);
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
    SafeStep { step: Some(blend.at(safe_share)), obstacle: Some(obstacle) }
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

/// The path of the tool tip if all coordinates brake as planned once `step` is made.
fn braking_after(step: &JogStep, jog_states: &[JogState], context: &JogContext<'_>) -> BrakingPath {
    let braking_times = step.planned_braking_times(jog_states);
    BrakingPath::new(context.tip_after(&step.distances), step.speeds, braking_times, context.transforms.jog)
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
