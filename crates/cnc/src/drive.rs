//! The simulated drive of one axis: a proportional position loop with velocity feedforward, and
//! the faults that a test can inject into it.
//!
//! The engine's axis gives the drive a command position in each cycle, and reads the encoder back.
//! Positions are in mm (degrees).

use hlisim_hli::segment::command::Fault;
use hlisim_nc::config::AxisConfig;

/// The cap on kv × cycle time. At 1 a cycle closes the whole lag, and above it the loop overshoots.
const MAX_GAIN_PER_CYCLE: f64 = 1.0;

/// The cap on the feedforward weight, as docs/limits.md states it.
const MAX_FEEDFORWARD_WEIGHT: f64 = 2.0;

/// The drive's top speed as a multiple of the axis's (P-AXIS-00212). Without this reserve, a drive
/// that has fallen behind could not catch up with a command that moves at top speed.
const CATCH_UP_FACTOR: f64 = 1.25;

/// A lag below this (1 nm) is closed in one cycle. A proportional loop only ever closes a part of
/// its lag, so the axis would otherwise creep for ever.
const RESIDUAL_LAG: f64 = 1e-6;

/// The faults that are in force. The default is a healthy drive.
#[derive(Clone, Debug, Default)]
struct DriveFaults {
    /// The axis does not move at all.
    stuck: bool,
    /// What the encoder adds to the true position.
    encoder_offset: f64,
    /// The lag that it takes to overcome friction. The axis stops this far short of its command.
    friction_lag: f64,
}

/// The position loop and the mechanics of one axis.
#[derive(Clone, Debug)]
pub struct Drive {
    /// The share of the lag that one cycle closes: kv (P-AXIS-00099) times the cycle time.
    gain_per_cycle: f64,
    /// The share of the command's own motion that bypasses the loop: `vorsteuer.vs_v_faktor`
    /// (P-AXIS-00228) divided by `vorsteuer.vs_v_nenner` (P-AXIS-00229).
    feedforward_weight: f64,
    /// The farthest that the axis moves in one cycle.
    max_distance_per_cycle: f64,
    /// An ideal drive reaches each command in the cycle that gives it, at any speed.
    ideal: bool,
    /// Where the loop takes the axis to be. An encoder offset is not part of it.
    position: f64,
    last_command: f64,
    faults: DriveFaults,
}

impl Drive {
    /// A healthy drive that rests at 0. `cycle_time` is in s.
    pub fn new(config: &AxisConfig, cycle_time: f64) -> Self {
        let gain_per_cycle = if config.position_loop.ideal {
            1.0
        } else {
            (config.position_loop.gain * cycle_time).min(MAX_GAIN_PER_CYCLE)
        };

        Self {
            gain_per_cycle,
            feedforward_weight: config.position_loop.feedforward.min(MAX_FEEDFORWARD_WEIGHT),
            max_distance_per_cycle: CATCH_UP_FACTOR * config.max_dynamics.speed * cycle_time,
            ideal: config.position_loop.ideal,
            position: 0.0,
            last_command: 0.0,
            faults: DriveFaults::default(),
        }
    }

    /// The true position, which differs from the measured one only under an encoder fault.
    #[inline]
    pub fn position(&self) -> f64 {
        self.position
    }

    /// What the encoder reports.
    #[inline]
    pub fn measured(&self) -> f64 {
        self.position + self.faults.encoder_offset
    }

    /// Adds a fault to those in force, or clears them all. `size` is in mm, where the fault has one.
    pub fn inject(&mut self, fault: Fault, size: f64) {
        match fault {
            Fault::Off => self.faults = DriveFaults::default(),
            Fault::Stuck => self.faults.stuck = true,
            Fault::Offset => self.faults.encoder_offset = size,
            Fault::Friction => self.faults.friction_lag = size.abs(),
        }
    }

    /// Moves the axis's coordinate system, as homing does. The axis stands still and keeps its lag.
    pub fn shift(&mut self, distance: f64) {
        self.position += distance;
        self.last_command += distance;
    }

    /// Takes `command` as if it had stood for a cycle already, so that feedforward does not take
    /// the jump to it for a speed.
    pub fn rest_at(&mut self, command: f64) {
        self.last_command = command;
    }

    /// Runs the position loop for one cycle.
    ///
    /// With the cycle time T, the feedforward weight w, the commands c and the position x:
    ///
    /// ```text
    /// x[n] = x[n-1] + w·(c[n] - c[n-1]) + kv·T·(c[n-1] - x[n-1])
    /// ```
    ///
    /// At a steady speed v both x and c grow by v·T in a cycle, so the lag c - x settles at
    /// (1 - w)·v / kv, as in a continuous loop. That is why the loop acts on the last cycle's
    /// command: with the new one, the lag would be short by v·T.
    #[inline]
    pub fn follow(&mut self, command: f64, with_feedforward: bool) {
        let last_command = self.last_command;
        self.last_command = command;

        let loop_command = if self.ideal { command } else { last_command };
        let lag = loop_command - self.position;
        if self.faults.stuck || (lag == 0.0 && command == last_command) {
            return;
        }

        // Friction is a dead band: the loop feels only the lag beyond it.
        let friction_lag = self.faults.friction_lag;
        let effective_lag = (lag.abs() - friction_lag).max(0.0).copysign(lag);
        let overcomes_friction = friction_lag == 0.0 || effective_lag != 0.0;

        let feedforward = if with_feedforward && !self.ideal && overcomes_friction {
            self.feedforward_weight * (command - last_command)
        } else {
            0.0
        };
        let feedback = if effective_lag.abs() < RESIDUAL_LAG {
            effective_lag
        } else {
            self.gain_per_cycle * effective_lag
        };

        let distance = feedforward + feedback;
        let limit = self.max_distance_per_cycle;
        self.position += if self.ideal { distance } else { distance.max(-limit).min(limit) };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const WITH_FEEDFORWARD: bool = true;
    const WITHOUT_FEEDFORWARD: bool = false;

    /// kv = 20/s at a cycle of 1 ms, and at most 0.5 mm in a cycle.
    fn drive(feedforward_weight: f64) -> Drive {
        Drive {
            gain_per_cycle: 0.02,
            feedforward_weight,
            max_distance_per_cycle: 0.5,
            ideal: false,
            position: 0.0,
            last_command: 0.0,
            faults: DriveFaults::default(),
        }
    }

    /// The lag after 2 s at 100 mm/s.
    fn steady_lag(mut drive: Drive) -> f64 {
        for cycle in 1..=2000 {
            drive.follow(0.1 * f64::from(cycle), WITH_FEEDFORWARD);
        }
        200.0 - drive.measured()
    }

    /// Gives the same command for 2 s, which is 40 time constants.
    fn settle(drive: &mut Drive, command: f64) {
        for _ in 0..2000 {
            drive.follow(command, WITHOUT_FEEDFORWARD);
        }
    }

    #[test]
    fn steady_lag_is_speed_over_kv_less_the_share_of_feedforward() {
        assert!((steady_lag(drive(0.0)) - 100.0 / 20.0).abs() < 1e-9);
        assert!((steady_lag(drive(0.8)) - 0.2 * 100.0 / 20.0).abs() < 1e-9);
        assert!(steady_lag(drive(1.0)).abs() < 1e-9);
    }

    #[test]
    fn the_axis_reaches_a_standing_command_exactly() {
        let mut drive = drive(0.0);
        settle(&mut drive, 1.0);
        assert_eq!(drive.measured(), 1.0);
    }

    #[test]
    fn a_large_lag_is_closed_at_the_top_speed() {
        let mut drive = drive(0.0);
        drive.rest_at(-1000.0);
        drive.follow(-1000.0, WITHOUT_FEEDFORWARD);
        assert_eq!(drive.measured(), -0.5);
    }

    #[test]
    fn an_ideal_drive_has_no_lag() {
        let mut drive = Drive { ideal: true, gain_per_cycle: 1.0, ..drive(1.0) };
        drive.follow(1000.0, WITH_FEEDFORWARD);
        assert_eq!(drive.measured(), 1000.0);
    }

    #[test]
    fn faults_add_up_until_they_are_cleared() {
        let mut drive = drive(0.0);
        drive.inject(Fault::Friction, 0.25);
        settle(&mut drive, 1.0);
        assert!((drive.measured() - 0.75).abs() < 1e-9);

        drive.inject(Fault::Offset, 2.0);
        drive.inject(Fault::Stuck, 0.0);
        settle(&mut drive, 5.0);
        assert!((drive.measured() - 2.75).abs() < 1e-9);

        drive.inject(Fault::Off, 0.0);
        settle(&mut drive, 5.0);
        assert_eq!(drive.measured(), 5.0);
    }
}
