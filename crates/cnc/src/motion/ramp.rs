//! Motion along one coordinate at limited acceleration, integrated exactly.

/// What one cycle does to a coordinate.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Step {
    pub way: f64,
    /// At the end of the cycle.
    pub speed: f64,
}

/// A stretch to cover, and how.
#[derive(Clone, Copy, Debug)]
pub struct Ramp {
    pub distance: f64,
    pub cruise: f64,
    /// The highest speed at its end.
    pub exit: f64,
    pub acceleration: f64,
}

impl Ramp {
    /// Moves from `speed` for `time`. Returns the time left over if the end is reached; the
    /// speed there exceeds `exit` only if braking could not prevent it.
    #[inline]
    pub fn run(&self, mut speed: f64, mut time: f64) -> (Step, Option<f64>) {
        let Self { cruise, exit, acceleration: a, .. } = *self;
        let mut left = self.distance;
        // Speeding up, cruising and braking; rounding may repeat a phase.
        for _ in 0..8 {
            let braking_way = (speed * speed - exit * exit) / (2.0 * a);
            let must_brake = speed > exit && braking_way >= left - 1e-10;
            let (rate, reached, phase) = if must_brake {
                (-a, 0.0, f64::INFINITY)
            } else if speed > cruise {
                (-a, cruise, (speed - cruise) / a)
            } else if speed == cruise && speed * time < left - braking_way.max(0.0) {
                left -= speed * time;
                break;
            } else {
                match cruise.min(((exit * exit + speed * speed) / 2.0 + a * left).sqrt()) {
                    peak if peak > speed * (1.0 + 1e-12) => (a, peak, (peak - speed) / a),
                    _ if speed > exit => (0.0, speed, (left - braking_way) / speed),
                    _ => (0.0, speed, f64::INFINITY),
                }
            };
            let squared = speed * speed + 2.0 * rate * left;
            let arrival =
                if must_brake && braking_way < left + 1e-9 { exit } else { squared.max(0.0).sqrt() };
            let to_end = if left <= 0.0 {
                0.0
            } else if must_brake || squared > 0.0 {
                2.0 * left / (speed + arrival)
            } else {
                f64::INFINITY
            };
            if to_end <= phase.min(time) + 1e-12 {
                return (Step { way: self.distance, speed: arrival }, Some((time - to_end).max(0.0)));
            }
            let spent = phase.min(time);
            left -= (speed + rate * spent / 2.0) * spent;
            speed = if phase <= time { reached } else { (speed + rate * spent).max(0.0) };
            time -= spent;
            if time <= 0.0 {
                break;
            }
        }
        (Step { way: self.distance - left, speed }, None)
    }
}

/// Braking from a signed `speed` for `time`.
#[inline]
pub fn brake(speed: f64, acceleration: f64, time: f64) -> Step {
    let spent = time.min(speed.abs() / acceleration);
    let end = if spent < time { 0.0 } else { speed - (acceleration * spent).copysign(speed) };
    Step { way: (speed + end) / 2.0 * spent, speed: end }
}

/// One cycle toward a point `distance` away, to rest there. Speed and distance are signed.
#[inline]
pub fn towards(speed: f64, distance: f64, cruise: f64, acceleration: f64, time: f64) -> Step {
    if speed * distance < 0.0 || distance.abs() < 1e-9 || cruise == 0.0 {
        return brake(speed, acceleration, time);
    }
    // A nearer end keeps the small way of one cycle exact beside the distance.
    let horizon = 2.0 * (speed.abs().max(cruise) * time + speed.abs().max(cruise).powi(2) / acceleration);
    let ramp = Ramp { distance: distance.abs().min(horizon), cruise, exit: 0.0, acceleration };
    let (step, spare) = ramp.run(speed.abs(), time);
    let overshoot = brake(step.speed, acceleration, spare.unwrap_or(0.0));
    Step { way: (step.way + overshoot.way).copysign(distance), speed: overshoot.speed.copysign(distance) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_move_takes_its_analytic_time_and_keeps_its_acceleration() {
        let mut random = fastrand::Rng::with_seed(3);
        for _ in 0..500 {
            let (distance, cruise) = (10_f64.powf(random.f64() * 6.0 - 4.0), 5.0 + random.f64() * 300.0);
            let (acceleration, dt) = (50.0 + random.f64() * 1e4, 0.000_25 + random.f64() * 0.01);
            let (mut position, mut last, mut cycles) = (0.0, Step::default(), 0.0);
            while distance - position > 1e-9 || last.speed != 0.0 {
                let step = towards(last.speed, distance - position, cruise, acceleration, dt);
                assert!((step.way - last.way).abs() <= acceleration * dt * dt * (1.0 + 1e-6));
                (position, last, cycles) = (position + step.way, step, cycles + 1.0);
            }
            let peak = cruise.min((acceleration * distance).sqrt());
            assert!((position - distance).abs() < 1e-8);
            assert!((cycles - ((distance / peak + peak / acceleration) / dt).ceil()).abs() <= 1.0);
        }
    }
}
