//! One cycle's step of all jogged coordinates, with the plan for coming to rest after it.
//!
//! At an area's boundary all axes stop together (workspace monitoring manual, chapter 5). So the plan
//! is that all coordinates take the same time to brake, which keeps the tool tip on a straight line.
//! If each braked at its own limit, the slower ones would rest first, and the tool tip would swerve.

use hlisim_nc::geometry::Axes;

use super::jog_state::JogState;

/// What one cycle does to all jogged coordinates.
pub(super) struct JogStep {
    /// How far each coordinate moves.
    pub distances: Axes,
    /// The speed of each coordinate afterwards.
    pub speeds: Axes,
}

impl JogStep {
    /// The step of `count` coordinates that stand.
    pub fn at_rest(count: usize) -> Self {
        Self { distances: Axes::zero(count), speeds: Axes::zero(count) }
    }

    /// One cycle of braking, in which each coordinate slows evenly to rest within its `braking_times`.
    pub fn braking(jog_states: &[JogState], braking_times: &Axes, cycle_time: f64) -> Self {
        let mut step = Self::at_rest(jog_states.len());

        for (slot, state) in jog_states.iter().enumerate() {
            let time_left = braking_times[slot];
            if time_left > cycle_time {
                step.speeds[slot] = state.speed * (1.0 - cycle_time / time_left);
            }
            step.distances[slot] = (state.speed + step.speeds[slot]) / 2.0 * time_left.min(cycle_time);
        }
        step
    }

    /// Whether any coordinate changes its position.
    #[inline]
    pub fn moves(&self) -> bool {
        self.distances.iter().any(|&distance| distance != 0.0)
    }

    /// Whether more than one coordinate changes its position.
    #[inline]
    pub fn moves_several(&self) -> bool {
        self.distances.iter().filter(|&&distance| distance != 0.0).count() > 1
    }

    /// Whether just one coordinate moves, and does not turn round. Then the step and the braking
    /// after it lie on one line.
    pub fn keeps_to_one_line(&self) -> bool {
        let coordinates = self.distances.iter().zip(self.speeds.iter());
        let mut moving = coordinates.filter(|(distance, speed)| **distance != 0.0 || **speed != 0.0);

        let Some((distance, speed)) = moving.next() else { return false };
        distance * speed >= 0.0 && moving.next().is_none()
    }

    /// The time in which each coordinate rests after this step if it brakes as hard as it may.
    #[inline]
    pub fn shortest_braking_times(&self, jog_states: &[JogState]) -> Axes {
        Axes::from_fn(jog_states.len(), |slot| {
            let speed = self.speeds[slot].abs();
            if speed == 0.0 { 0.0 } else { speed / jog_states[slot].usable.acceleration }
        })
    }

    /// The time in which each coordinate is to rest after this step, if an obstacle calls for it.
    ///
    /// All take as long as the one that needs longest. Only a coordinate that would then pass a limit
    /// of its own, or the target of its step, rests sooner.
    #[inline]
    pub fn planned_braking_times(&self, jog_states: &[JogState]) -> Axes {
        let mut times = self.shortest_braking_times(jog_states);
        let common_time = times.iter().copied().fold(0.0, f64::max);

        for (slot, state) in jog_states.iter().enumerate() {
            let speed = self.speeds[slot];
            if speed == 0.0 || times[slot] == common_time {
                continue;
            }

            // Braking evenly covers half the distance that the speed would.
            let bound = if speed > 0.0 { state.course.room.high } else { state.course.room.low };
            let time_to_bound = 2.0 * (bound - self.distances[slot]) / speed;
            times[slot] = time_to_bound.clamp(times[slot], common_time);
        }
        times
    }

    /// A bound on how far this step and braking for `braking_times` take the tool tip, in mm.
    #[inline]
    pub fn reach(&self, braking_times: &Axes) -> f64 {
        let mut reach = 0.0;
        for (slot, braking_time) in braking_times.iter().enumerate() {
            reach += self.distances[slot].abs() + self.speeds[slot].abs() * braking_time / 2.0;
        }
        reach
    }

    /// Holds back the coordinates that speed up, so that all reach their speeds at the same time.
    /// From rest, the tool tip then runs straight along the course that the operator has set.
    pub fn keep_to_course(&mut self, jog_states: &[JogState], cycle_time: f64) {
        let mut run_up_time = cycle_time;
        for (slot, state) in jog_states.iter().enumerate() {
            if self.distances[slot] != 0.0 {
                run_up_time = run_up_time.max(state.course.speed.abs() / state.usable.acceleration);
            }
        }

        for (slot, state) in jog_states.iter().enumerate() {
            let wanted_gain = self.speeds[slot].abs() - state.speed.abs();
            if wanted_gain <= 0.0 {
                continue;
            }

            let gain = wanted_gain.min(state.course.speed.abs() * cycle_time / run_up_time);
            self.speeds[slot] = state.speed + gain.copysign(self.speeds[slot]);
            self.distances[slot] = (state.speed + self.speeds[slot]) / 2.0 * cycle_time;
        }
    }
}

#[cfg(test)]
mod tests {
    use hlisim_nc::config::Dynamics;

    use super::*;

    /// Two coordinates at rest, with 1000 mm/s² each.
    fn jog_states() -> [JogState; 2] {
        [JogState::new(Dynamics { speed: 100.0, acceleration: 1000.0 }); 2]
    }

    fn axes(values: [f64; 2]) -> Axes {
        Axes::from_fn(2, |slot| values[slot])
    }

    fn step(distances: [f64; 2], speeds: [f64; 2]) -> JogStep {
        JogStep { distances: axes(distances), speeds: axes(speeds) }
    }

    #[test]
    fn the_slower_coordinate_brakes_as_long_as_the_faster() {
        let times = step([0.02, -0.1], [20.0, -100.0]).planned_braking_times(&jog_states());

        assert_eq!(times, axes([0.1, 0.1]));
    }

    #[test]
    fn a_coordinate_rests_sooner_if_its_own_limit_is_near() {
        let mut jog_states = jog_states();
        jog_states[0].course.room.high = 0.75;

        let times = step([0.25, -0.1], [20.0, -100.0]).planned_braking_times(&jog_states);

        // From 20 mm/s, the 0.5 mm that are left take 0.05 s.
        assert_eq!(times, axes([0.05, 0.1]));
    }

    #[test]
    fn a_start_on_course_has_the_ratio_of_the_speeds_and_not_of_the_accelerations() {
        let mut jog_states = jog_states();
        jog_states[0].course.speed = 25.0;
        jog_states[1].course.speed = -100.0;
        let mut start = step([0.0005, -0.0005], [1.0, -1.0]);

        start.keep_to_course(&jog_states, 0.001);

        assert!(start.speeds.distance(&axes([0.25, -1.0])) < 1e-12);
        assert!(start.distances.distance(&axes([0.000_125, -0.0005])) < 1e-12);
    }
}
