//! Stopping before an area, or before a limit of a coupled axis, and staying there.
//!
//! `safe_step` finds how much of one cycle's step can be taken. With several keys held, that alone would
//! not stop the tool tip at a slanted wall: while one coordinate is held back, another can lead away
//! from the wall, and so the tool tip would slide along it. This part remembers that an obstacle has been
//! met. All coordinates then brake to rest, and start again only along the course that the operator has
//! set. If that course leads into the obstacle, they stay.

use hlisim_nc::decode::AxisMask;
use hlisim_nc::geometry::Axes;

use super::context::{JogContext, Obstacle};
use super::jog_state::JogState;
use super::jog_step::JogStep;
use super::safe_step::{STAND_OFF, SafeStep, find_safe_step};

/// How the coordinates follow the operator.
#[derive(Clone, Copy, PartialEq)]
enum RestraintPhase {
    /// Each speeds up and slows down by itself.
    Free,
    /// Several have met an obstacle, and all brake to rest.
    Stopping,
    /// They have rested after an obstacle, and speed up together.
    OnCourse,
}

/// What the operator asks for, without speeds and distances. A stop lasts until this changes.
#[derive(Clone, Copy, Default, PartialEq)]
struct Intent {
    forward: AxisMask,
    backward: AxisMask,
    watches_areas: bool,
}

impl Intent {
    fn of(jog_states: &[JogState], context: &JogContext<'_>) -> Self {
        let mut intent = Self { forward: 0, backward: 0, watches_areas: context.areas.is_some() };
        for (slot, state) in jog_states.iter().enumerate() {
            if state.course.speed > 0.0 {
                intent.forward |= 1 << slot;
            } else if state.course.speed < 0.0 {
                intent.backward |= 1 << slot;
            }
        }
        intent
    }
}

/// Holds the manual motion of one channel back from obstacles.
pub(super) struct Restraint {
    phase: RestraintPhase,
    /// That of the last cycle outside [`RestraintPhase::Free`].
    intent: Intent,
    /// The plan that goes with the last step: the time within which each coordinate is to rest.
    braking_times: Axes,
    /// Whether the last step and that plan have been found clear of the areas.
    is_clear_of_areas: bool,
}

impl Restraint {
    /// For `count` coordinates at rest.
    pub fn new(count: usize) -> Self {
        Self {
            phase: RestraintPhase::Free,
            intent: Intent::default(),
            braking_times: Axes::zero(count),
            is_clear_of_areas: false,
        }
    }

    /// Whether the last step is known to have touched no area. It is not while monitoring is
    /// suppressed, nor if monitoring has resumed within the braking distance.
    #[inline]
    pub fn is_clear_of_areas(&self) -> bool {
        self.is_clear_of_areas
    }

    /// Cuts back `step`, which the operator wants, until it is safe. Returns the obstacle that holds
    /// all coordinates at rest, if one does.
    #[inline]
    pub fn apply(
        &mut self,
        step: &mut JogStep,
        jog_states: &[JogState],
        context: &mut JogContext<'_>,
    ) -> Option<Obstacle> {
        self.is_clear_of_areas &= context.areas.is_some();

        // The coordinates' own limits are all there is. Should monitoring resume, each brakes at its limit.
        if context.areas.is_none() && !context.is_coupled() {
            self.phase = RestraintPhase::Free;
            self.braking_times = step.shortest_braking_times(jog_states);
            return None;
        }

        if self.phase != RestraintPhase::Free {
            self.follow_intent(jog_states, context);
        }
        match self.phase {
            RestraintPhase::Stopping => {
                self.brake(step, jog_states, context.cycle_time);
                return None;
            }
            RestraintPhase::OnCourse if step.moves_several() => {
                step.keep_to_course(jog_states, context.cycle_time);
            }
            RestraintPhase::OnCourse | RestraintPhase::Free => {}
        }

        let braking_times = step.planned_braking_times(jog_states);
        if context.is_coupled() || context.may_reach_area(step.reach(&braking_times) + STAND_OFF) {
            return self.take_safe_step(step, jog_states, context);
        }
        self.braking_times = braking_times;
        self.is_clear_of_areas = true;
        None
    }

    /// Ends a stop once all coordinates rest, and frees them if the operator steers anew on the way.
    fn follow_intent(&mut self, jog_states: &[JogState], context: &JogContext<'_>) {
        let intent = Intent::of(jog_states, context);

        if jog_states.iter().all(|state| state.speed == 0.0) {
            self.phase = RestraintPhase::OnCourse;
        } else if intent != self.intent {
            self.phase = RestraintPhase::Free;
        }
        self.intent = intent;
    }

    /// Replaces `step` with as much of it as is safe. Returns what [`apply`](Self::apply) does.
    fn take_safe_step(
        &mut self,
        step: &mut JogStep,
        jog_states: &[JogState],
        context: &mut JogContext<'_>,
    ) -> Option<Obstacle> {
        let moves_several = step.moves_several();
        let braking = JogStep::braking(jog_states, &self.braking_times, context.cycle_time);
        let SafeStep { step: safe_step, obstacle } = find_safe_step(step, &braking, jog_states, context);

        if let Some(safe_step) = safe_step {
            *step = safe_step;
            self.braking_times = step.planned_braking_times(jog_states);
            self.is_clear_of_areas = context.areas.is_some();
        } else {
            self.brake(step, jog_states, context.cycle_time);
        }
        let obstacle = obstacle?;

        // A free start follows the ratio of the accelerations. The course itself may still be clear.
        let has_tried_course = !moves_several || self.phase == RestraintPhase::OnCourse;
        let is_held = !step.moves() && has_tried_course;
        if moves_several || is_held {
            self.phase = RestraintPhase::Stopping;
            self.intent = Intent::of(jog_states, context);
        }
        is_held.then_some(obstacle)
    }

    /// Replaces `step` with the next cycle of the planned braking.
    fn brake(&mut self, step: &mut JogStep, jog_states: &[JogState], cycle_time: f64) {
        *step = JogStep::braking(jog_states, &self.braking_times, cycle_time);

        for time_left in self.braking_times.iter_mut() {
            *time_left = (*time_left - cycle_time).max(0.0);
        }
    }
}
