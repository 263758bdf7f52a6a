//! The trapezoidal speed profile of one coordinate: speed up, cruise, brake.
//!
//! The profile is integrated exactly, also where its phase changes in the middle of a cycle. So a
//! move takes its analytic time and ends on its target at any cycle time. Everything here follows
//! from two equations for a constant acceleration a, from speed v₀ to v₁ over a distance s:
//!
//! ```text
//! v₁² = v₀² + 2·a·s        s = (v₀ + v₁) / 2 · t
//! ```

/// A target nearer than this, in mm, counts as reached.
pub const POSITION_TOLERANCE: f64 = 1e-9;

/// Braking begins this much early, in mm. A phase that ends on the braking point can end a rounding
/// error short of it, and more phases of next to no length would follow.
const BRAKING_POINT_TOLERANCE: f64 = 1e-10;

/// Braking that needs no more than this beyond the end, in mm, still arrives at the exit speed.
/// The square root magnifies rounding errors: 1e-12 mm too few at 1000 mm/s² would leave
/// 4e-5 mm/s, and the axis would not be at rest.
const BRAKING_DISTANCE_TOLERANCE: f64 = 1e-9;

/// A peak speed counts as higher than the present one only beyond this ratio. Otherwise rounding
/// could ask for one empty phase of acceleration after another.
const HIGHER_SPEED_RATIO: f64 = 1.0 + 1e-12;

/// An end that is reached this little after the time is up, in s, counts as reached. Otherwise a
/// move of a whole number of cycles could take one more, for a distance of a rounding error.
const TIME_TOLERANCE: f64 = 1e-12;

/// Bounds the work of one call. The profile has three phases, but rounding may repeat one.
const MAX_PHASES: usize = 8;

/// What one cycle, or a part of one, does to a coordinate.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct CycleMotion {
    /// How far the coordinate moves.
    pub distance: f64,
    /// Its speed afterwards.
    pub speed: f64,
}

/// A distance to cover, and the limits on doing so. None of its values is negative.
#[derive(Clone, Copy, Debug)]
pub struct Ramp {
    /// From the present position to the end.
    pub distance: f64,
    /// The speed to reach and hold. At 0 the coordinate brakes and waits.
    pub cruise_speed: f64,
    /// The highest speed at the end.
    pub exit_speed: f64,
    /// The rate of both speeding up and braking.
    pub acceleration: f64,
}

/// How far a [`Ramp`] has got in the time that it was given.
#[derive(Clone, Copy, Debug)]
pub struct RampProgress {
    /// The distance covered, and the speed reached.
    pub motion: CycleMotion,
    /// The time that is left over, if the end was reached.
    pub spare_time: Option<f64>,
}

/// A part of the profile with a constant acceleration.
struct RampPhase {
    /// The signed acceleration, which is negative while braking.
    acceleration: f64,
    end_speed: f64,
    /// The phase's time in s. It is infinite for a phase that lasts to the ramp's end.
    duration: f64,
}

impl Ramp {
    /// Moves on from `speed` for `time`, or to the end if that comes first. The speed at the end
    /// exceeds the exit speed only if braking could not prevent it.
    #[inline]
    pub fn run(&self, mut speed: f64, mut time: f64) -> RampProgress {
        let exit_speed = self.exit_speed;
        let mut remaining = self.distance;

        for _ in 0..MAX_PHASES {
            // The braking distance is negative while the speed is below the exit speed.
            let braking_distance = (speed * speed - exit_speed * exit_speed) / (2.0 * self.acceleration);
            let must_brake = speed > exit_speed && braking_distance >= remaining - BRAKING_POINT_TOLERANCE;

            let phase = if must_brake {
                RampPhase { acceleration: -self.acceleration, end_speed: 0.0, duration: f64::INFINITY }
            } else if speed == self.cruise_speed && speed * time < remaining - braking_distance.max(0.0) {
                // Most cycles cruise from start to end, and this spares them the square roots.
                remaining -= speed * time;
                break;
            } else {
                self.phase_before_braking(speed, remaining, braking_distance)
            };

            // At what speed, and when, would this phase reach the end?
            let arrival_speed_squared = speed * speed + 2.0 * phase.acceleration * remaining;
            let brakes_in_time = must_brake && braking_distance < remaining + BRAKING_DISTANCE_TOLERANCE;
            let arrival_speed =
                if brakes_in_time { exit_speed } else { arrival_speed_squared.max(0.0).sqrt() };
            let time_to_end = if remaining <= 0.0 {
                0.0
            } else if must_brake || arrival_speed_squared > 0.0 {
                2.0 * remaining / (speed + arrival_speed)
            } else {
                f64::INFINITY
            };

            let time_in_phase = phase.duration.min(time);
            if time_to_end <= time_in_phase + TIME_TOLERANCE {
                return RampProgress {
                    motion: CycleMotion { distance: self.distance, speed: arrival_speed },
                    spare_time: Some((time - time_to_end).max(0.0)),
                };
            }

            // A finished phase gives its end speed exactly, so that `==` recognises cruising.
            let speed_change = phase.acceleration * time_in_phase;
            remaining -= (speed + speed_change / 2.0) * time_in_phase;
            speed = if phase.duration <= time { phase.end_speed } else { (speed + speed_change).max(0.0) };

            time -= time_in_phase;
            if time <= 0.0 {
                break;
            }
        }

        RampProgress { motion: CycleMotion { distance: self.distance - remaining, speed }, spare_time: None }
    }

    /// The phase that comes next while the braking point still lies ahead.
    #[inline]
    fn phase_before_braking(&self, speed: f64, remaining: f64, braking_distance: f64) -> RampPhase {
        let Self { cruise_speed, exit_speed, acceleration, .. } = *self;

        // The override was turned down, or a feedhold has come.
        if speed > cruise_speed {
            let duration = (speed - cruise_speed) / acceleration;
            return RampPhase { acceleration: -acceleration, end_speed: cruise_speed, duration };
        }

        // Speeding up from v to a peak p and braking to the exit speed e uses up the distance s if
        // (p² - v²) / 2a + (p² - e²) / 2a = s, which gives p² = (e² + v²) / 2 + a·s.
        let peak_squared = (exit_speed * exit_speed + speed * speed) / 2.0 + acceleration * remaining;
        let peak_speed = cruise_speed.min(peak_squared.sqrt());
        if peak_speed > speed * HIGHER_SPEED_RATIO {
            let duration = (peak_speed - speed) / acceleration;
            return RampPhase { acceleration, end_speed: peak_speed, duration };
        }

        // Cruising lasts to the braking point, if there is one.
        let duration =
            if speed > exit_speed { (remaining - braking_distance) / speed } else { f64::INFINITY };
        RampPhase { acceleration: 0.0, end_speed: speed, duration }
    }
}

/// Brakes from a signed `speed` for `time`, or to rest if that comes first.
#[inline]
pub fn brake(speed: f64, acceleration: f64, time: f64) -> CycleMotion {
    let braking_time = time.min(speed.abs() / acceleration);
    let end_speed =
        if braking_time < time { 0.0 } else { speed - (acceleration * braking_time).copysign(speed) };

    CycleMotion { distance: (speed + end_speed) / 2.0 * braking_time, speed: end_speed }
}

/// Moves for `time` toward a target that is `distance` away, to come to rest there. `speed` and
/// `distance` are signed. A coordinate that is too fast overshoots, and returns in later calls.
#[inline]
pub fn approach(speed: f64, distance: f64, cruise_speed: f64, acceleration: f64, time: f64) -> CycleMotion {
    let moves_away = speed * distance < 0.0;
    if moves_away || distance.abs() < POSITION_TOLERANCE || cruise_speed == 0.0 {
        return brake(speed, acceleration, time);
    }

    // A ramp gives its progress as a difference of two distances to its end, which loses digits if
    // the end is far away, as that of a held key is. The horizon is more than twice this call's
    // motion and the braking after it, so an end there gives the same profile.
    let highest_speed = speed.abs().max(cruise_speed);
    let horizon = 2.0 * (highest_speed * time + highest_speed.powi(2) / acceleration);
    let ramp = Ramp { distance: distance.abs().min(horizon), cruise_speed, exit_speed: 0.0, acceleration };

    let RampProgress { motion, spare_time } = ramp.run(speed.abs(), time);
    let overshoot = brake(motion.speed, acceleration, spare_time.unwrap_or(0.0));

    CycleMotion {
        distance: (motion.distance + overshoot.distance).copysign(distance),
        speed: overshoot.speed.copysign(distance),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// From rest this takes 0.1 s and 5 mm to speed up, 0.9 s to cruise, and 0.1 s and 5 mm to brake.
    const TRAPEZOID: Ramp =
        Ramp { distance: 100.0, cruise_speed: 100.0, exit_speed: 0.0, acceleration: 1000.0 };

    #[track_caller]
    fn assert_motion(motion: CycleMotion, distance: f64, speed: f64) {
        assert!((motion.distance - distance).abs() < 1e-9, "{motion:?}");
        assert!((motion.speed - speed).abs() < 1e-9, "{motion:?}");
    }

    #[test]
    fn one_call_runs_through_all_phases() {
        assert_motion(TRAPEZOID.run(0.0, 0.05).motion, 1.25, 50.0);
        assert_motion(TRAPEZOID.run(0.0, 0.5).motion, 45.0, 100.0);
        assert_motion(TRAPEZOID.run(0.0, 1.05).motion, 98.75, 50.0);
        assert_eq!(TRAPEZOID.run(0.0, 1.05).spare_time, None);

        let finished = TRAPEZOID.run(0.0, 1.5);
        assert_eq!(finished.motion, CycleMotion { distance: 100.0, speed: 0.0 });
        assert!((finished.spare_time.unwrap() - 0.4).abs() < 1e-9);
    }

    #[test]
    fn a_short_move_peaks_below_its_cruise_speed() {
        // The peak is √(1000 · 2.5) = 50 mm/s, halfway.
        let triangle = Ramp { distance: 2.5, ..TRAPEZOID };
        assert_motion(triangle.run(0.0, 0.05).motion, 1.25, 50.0);
        assert!(triangle.run(0.0, 0.1).spare_time.is_some());
    }

    #[test]
    fn the_end_is_passed_at_the_exit_speed_if_braking_can_reach_it() {
        let long_enough = Ramp { exit_speed: 60.0, ..TRAPEZOID };
        assert_motion(long_enough.run(100.0, 2.0).motion, 100.0, 60.0);

        // √(100² - 2 · 1000 · 1.8) = 80
        let too_short = Ramp { distance: 1.8, ..long_enough };
        assert_motion(too_short.run(100.0, 2.0).motion, 1.8, 80.0);
    }

    #[test]
    fn a_cruise_speed_of_zero_stops_short_of_the_end() {
        let held = Ramp { cruise_speed: 0.0, ..TRAPEZOID }.run(100.0, 1.0);
        assert_motion(held.motion, 5.0, 0.0);
        assert_eq!(held.spare_time, None);
    }

    #[test]
    fn braking_takes_the_square_of_the_speed_over_twice_the_acceleration() {
        assert_motion(brake(100.0, 1000.0, 1.0), 5.0, 0.0);
        assert_motion(brake(-100.0, 1000.0, 0.05), -3.75, -50.0);
    }

    #[test]
    fn a_target_within_the_braking_distance_is_overshot() {
        assert_motion(approach(-100.0, -1.0, 100.0, 1000.0, 1.0), -5.0, 0.0);
    }

    #[test]
    fn a_move_takes_its_analytic_time_and_keeps_its_acceleration() {
        let mut random = fastrand::Rng::with_seed(3);
        for _ in 0..500 {
            let distance = 10_f64.powf(random.f64() * 6.0 - 4.0);
            let cruise_speed = 5.0 + random.f64() * 300.0;
            let acceleration = 50.0 + random.f64() * 1e4;
            let cycle_time = 0.000_25 + random.f64() * 0.01;

            let mut position = 0.0;
            let mut last = CycleMotion::default();
            let mut cycles = 0.0;
            while distance - position > 1e-9 || last.speed != 0.0 {
                let motion =
                    approach(last.speed, distance - position, cruise_speed, acceleration, cycle_time);
                let second_difference = (motion.distance - last.distance).abs();
                assert!(second_difference <= acceleration * cycle_time * cycle_time * (1.0 + 1e-6));

                position += motion.distance;
                last = motion;
                cycles += 1.0;
            }

            let peak_speed = cruise_speed.min((acceleration * distance).sqrt());
            let analytic_time = distance / peak_speed + peak_speed / acceleration;
            assert!((position - distance).abs() < 1e-8);
            assert!((cycles - (analytic_time / cycle_time).ceil()).abs() <= 1.0);
        }
    }
}
