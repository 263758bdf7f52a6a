//! The setpoint that one axis gives its drive in each cycle.
//!
//! Normally that is the interpolator's. After an error the axis halts by itself, and while its
//! loop is open the setpoint tracks the drive.

use hlisim_nc::config::{AxisConfig, Interval};

use crate::drive::Drive;

/// The deceleration of an axis that stops within one cycle.
pub const ABRUPT: f64 = f64::INFINITY;

/// Whether the setpoint follows the drive, as it does without power or under `follow_up`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tracking {
    /// The loop is closed.
    Off,
    /// The loop is open.
    On,
    /// The loop has closed in this cycle. The setpoint jumps back to the interpolator's, and the
    /// drive catches up.
    JustEnded,
}

/// One axis's setpoint, and the drive that follows it.
pub struct PositionLoop {
    drive: Drive,
    /// The setpoint that the drive was last given.
    command: f64,
    /// How far the setpoint moved in the last cycle.
    step: f64,
    /// How far the measured position moved in the last cycle.
    measured_step: f64,
    /// Whether the last step other than 0 was positive.
    is_forward: bool,
    /// While the axis halts by itself: its deceleration.
    halt: Option<f64>,
    tracking: Tracking,
    /// Whether the program has switched feedforward on (G135).
    programmed_feedforward: bool,
    /// Whether feedforward is on even without G135 (P-AXIS-00255, `vorsteuer.default_active`).
    permanent_feedforward: bool,
}

impl PositionLoop {
    /// A closed loop that rests at 0.
    pub fn new(config: &AxisConfig, cycle_time: f64) -> Self {
        Self {
            drive: Drive::new(config, cycle_time),
            command: 0.0,
            step: 0.0,
            measured_step: 0.0,
            is_forward: false,
            halt: None,
            tracking: Tracking::Off,
            programmed_feedforward: false,
            permanent_feedforward: config.position_loop.feedforward_always,
        }
    }

    /// The setpoint that the drive was last given.
    #[inline]
    pub fn command(&self) -> f64 {
        self.command
    }

    /// What the encoder reports.
    #[inline]
    pub fn measured(&self) -> f64 {
        self.drive.measured()
    }

    /// The following error.
    #[inline]
    pub fn lag(&self) -> f64 {
        self.command - self.measured()
    }

    /// How far the setpoint moved in the last cycle.
    #[inline]
    pub fn step(&self) -> f64 {
        self.step
    }

    /// How far the measured position moved in the last cycle.
    #[inline]
    pub fn measured_step(&self) -> f64 {
        self.measured_step
    }

    /// Whether the setpoint changed in the last cycle.
    #[inline]
    pub fn is_moving(&self) -> bool {
        self.step != 0.0
    }

    /// Whether the setpoint moves, or last moved, in the positive direction.
    #[inline]
    pub fn is_forward(&self) -> bool {
        self.is_forward
    }

    /// Whether the axis ignores the interpolator, and brakes or stands by itself.
    #[inline]
    pub fn is_halted(&self) -> bool {
        self.halt.is_some()
    }

    /// Whether the axis has been halted within one cycle.
    pub fn is_halted_abruptly(&self) -> bool {
        self.halt == Some(ABRUPT)
    }

    /// Whether the loop is open, or has just closed.
    #[inline]
    pub fn tracking(&self) -> Tracking {
        self.tracking
    }

    /// The simulated drive, to give it a fault.
    pub fn drive_mut(&mut self) -> &mut Drive {
        &mut self.drive
    }

    /// Switches the programmed feedforward on (G135) or off (G137).
    pub fn set_feedforward(&mut self, is_on: bool) {
        self.programmed_feedforward = is_on;
    }

    /// Stops the axis whatever the interpolator does. A harder stop that is under way goes on.
    pub fn halt(&mut self, deceleration: f64) {
        self.halt = match self.halt {
            Some(earlier) => Some(earlier.max(deceleration)),
            None => Some(deceleration),
        };
    }

    /// Gives the point where the axis stands another coordinate, without moving it.
    pub fn shift(&mut self, distance: f64) {
        self.command += distance;
        self.drive.shift(distance);
    }

    /// Says whether the loop is closed in this cycle. It comes before [`run`](Self::run).
    #[inline]
    pub fn set_closed(&mut self, is_closed: bool) {
        self.tracking = match self.tracking {
            _ if !is_closed => Tracking::On,
            Tracking::On => Tracking::JustEnded,
            Tracking::Off | Tracking::JustEnded => Tracking::Off,
        };
    }

    /// One cycle: gives the drive `wanted` as its setpoint, unless the axis tracks or halts.
    #[inline]
    pub fn run(&mut self, wanted: f64, cycle_time: f64) {
        let command_before = self.command;
        let measured_before = self.measured();

        self.command = match (self.tracking, self.halt) {
            (Tracking::On, _) => self.drive.position(),
            (_, Some(deceleration)) => command_before + self.braked_step(deceleration, cycle_time),
            (_, None) => wanted,
        };

        if self.tracking == Tracking::Off {
            self.step = self.command - command_before;
        } else {
            // The setpoint has jumped. That is no motion, and feedforward must not pass it on.
            self.step = 0.0;
            self.drive.rest_at(self.command);
        }
        if self.is_moving() {
            self.is_forward = self.step > 0.0;
        }

        self.drive.follow(self.command, self.programmed_feedforward || self.permanent_feedforward);
        self.measured_step = self.measured() - measured_before;
    }

    /// The last step, shortened by one cycle of braking.
    fn braked_step(&self, deceleration: f64, cycle_time: f64) -> f64 {
        let length = self.step.abs() - deceleration * cycle_time * cycle_time;
        length.max(0.0).copysign(self.step)
    }

    /// Ends a halt and the programmed feedforward, and rests at `command`. With `None` the
    /// setpoint goes to where the drive is. On a modulo axis it is then brought into `modulo`.
    pub fn restart_at(&mut self, command: Option<f64>, modulo: Option<Interval>) {
        self.halt = None;
        self.programmed_feedforward = false;

        self.command = command.unwrap_or(self.drive.position());
        self.drive.rest_at(self.command);

        let whole_turns = modulo.map_or(0.0, |range| range.wrap(self.command) - self.command);
        self.shift(whole_turns);
    }
}

#[cfg(test)]
mod tests {
    use hlisim_nc::config::Machine;

    use super::*;

    /// A cycle of one second keeps the arithmetic plain.
    const CYCLE_TIME: f64 = 1.0;

    fn moving_at(speed: f64) -> PositionLoop {
        let mut position_loop = PositionLoop::new(&Machine::built_in().axes[0], CYCLE_TIME);
        position_loop.run(speed * CYCLE_TIME, CYCLE_TIME);
        position_loop
    }

    #[test]
    fn a_halted_axis_brakes_at_the_hardest_rate_given_and_ignores_the_interpolator() {
        let mut position_loop = moving_at(-10.0);
        position_loop.halt(4.0);
        position_loop.halt(1.0);

        let commands = [(); 4].map(|()| {
            position_loop.run(500.0, CYCLE_TIME);
            position_loop.command()
        });

        assert_eq!(commands, [-16.0, -18.0, -18.0, -18.0]);
        assert!(!position_loop.is_forward());
    }

    #[test]
    fn the_jump_after_tracking_is_no_motion() {
        let mut position_loop = moving_at(0.0);
        position_loop.set_closed(false);
        position_loop.run(7.0, CYCLE_TIME);
        assert_eq!(position_loop.command(), 0.0);

        position_loop.set_closed(true);
        position_loop.run(7.0, CYCLE_TIME);
        assert_eq!(position_loop.command(), 7.0);
        assert!(!position_loop.is_moving());
    }
}
