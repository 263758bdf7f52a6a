//! What the position controller watches on one axis: the position window and the software limits.
//!
//! The monitors only find faults and word their messages. The caller decides what stops.

use hlisim_hli::segment::command::LimitSide;
use hlisim_nc::config::{AxisConfig, Interval, LimitBehaviour};
use hlisim_nc::geometry::{CONTACT, rounded};
use hlisim_nc::message::{Message, MessageValue, id, message};
use hlisim_nc::monitor::{ActualLimitMonitor, SettlingCycle, SettlingTimer, limit_on, outward_sign};

use super::position_loop::{PositionLoop, Tracking};
use crate::scaling::length_to_hli;

/// Keeps a rounding error from adding a cycle to a time that is a whole number of cycles.
const CYCLE_ROUNDING: f64 = 1e-9;

/// How far an axis may return at the end of tracking: the default of `kenngr.diff_pos_tracking`
/// (P-AXIS-00056).
const RETURN_LIMIT: f64 = 1.0;

/// The axis that a monitor looks at.
#[derive(Clone, Copy)]
pub struct MonitoredAxis<'a> {
    /// The name that messages call it by.
    pub name: &'a str,
    /// Its parameters.
    pub config: &'a AxisConfig,
    /// Its setpoint and its measured position.
    pub motion: &'a PositionLoop,
}

/// Watches that the lag comes within the window (P-AXIS-00236) in the settling time (P-AXIS-00532).
pub struct WindowMonitor {
    is_in_window: bool,
    settling: SettlingTimer,
    /// The settling time in cycles. 0 allows any time.
    allowed_cycles: u64,
}

impl WindowMonitor {
    /// For an axis that rests in its window.
    pub fn new(config: &AxisConfig, cycle_time: f64) -> Self {
        let allowed_cycles = (config.position_loop.settling_time / cycle_time - CYCLE_ROUNDING).ceil() as u64;
        Self { is_in_window: true, settling: SettlingTimer::default(), allowed_cycles }
    }

    /// Whether the lag was within the window at the end of the last cycle.
    #[inline]
    pub fn is_in_window(&self) -> bool {
        self.is_in_window
    }

    /// Starts the settling time of an axis that is waited for, although its setpoint has not moved.
    pub fn demand_settling(&mut self) {
        self.settling.start_if_outside();
    }

    /// Stops the settling time.
    pub fn reset(&mut self) {
        self.settling = SettlingTimer::default();
    }

    /// One cycle, after the drive has moved from `measured_before`. Returns whether the settling
    /// time runs out in it.
    #[inline]
    pub fn is_overdue(&mut self, axis: MonitoredAxis<'_>, measured_before: f64) -> bool {
        let motion = axis.motion;
        let window = axis.config.position_loop.window + CONTACT;
        let was_in_window = (motion.command() - measured_before).abs() < window;
        self.is_in_window = motion.lag().abs() < window;

        let cycle = SettlingCycle {
            setpoint_moved: motion.is_moving() || motion.tracking() == Tracking::JustEnded,
            in_window_before: was_in_window,
            in_window_after: self.is_in_window,
        };
        self.settling.runs_out(cycle, self.allowed_cycles)
    }
}

/// Watches the measured position against the software limits (P-AXIS-00177, P-AXIS-00178).
pub struct LimitMonitor {
    /// The configured limits, or those that the program has set with G98 and G99.
    limits: Interval,
    watch: ActualLimitMonitor,
}

impl LimitMonitor {
    /// For an axis that stands with its setpoint and its measured position at these points. If
    /// that is beyond a limit, it may stay or move back.
    pub fn tolerating(limits: Interval, command: f64, measured: f64) -> Self {
        Self { limits, watch: ActualLimitMonitor::tolerating(limits, command, measured) }
    }

    /// An axis that stands beyond these limits is in error at once.
    pub fn strict(limits: Interval) -> Self {
        Self { limits, watch: ActualLimitMonitor::STRICT }
    }

    /// The limits that are watched.
    #[inline]
    pub fn limits(&self) -> Interval {
        self.limits
    }

    /// One cycle. Gives the side once, when the axis passes that limit by more than the tolerance
    /// (P-AXIS-00179).
    #[inline]
    pub fn passed_side(&mut self, axis: MonitoredAxis<'_>) -> Option<LimitSide> {
        let tolerance = axis.config.limit_check.tolerance;
        self.watch.newly_passed(self.limits, tolerance, axis.motion.command(), axis.motion.measured())
    }
}

impl MonitoredAxis<'_> {
    /// The error "too fast to stop before the limit" (70195), if after a step to `command` the axis
    /// could no longer brake before one of `limits` at its emergency rate.
    /// The axis's list switches this check on for each side (P-AXIS-00520, P-AXIS-00521).
    #[cold]
    pub fn check_braking_distance(self, command: f64, limits: Interval, cycle_time: f64) -> Option<Message> {
        let step = command - self.motion.command();
        let side = if step < 0.0 { LimitSide::Negative } else { LimitSide::Positive };
        let is_checked = self.config.limit_check.checks_braking_before(side);
        if step == 0.0 || !is_checked || !self.config.is_linear() {
            return None;
        }

        // The step gives the speed in the middle of the cycle. Braking has lowered it since.
        let deceleration = self.config.emergency_deceleration;
        let speed = (step.abs() / cycle_time - deceleration * cycle_time / 2.0).max(0.0);
        let braking_distance = speed.powi(2) / (2.0 * deceleration);

        let limit = limit_on(limits, side);
        let sign = outward_sign(side);
        if sign * (command - limit) + braking_distance <= CONTACT {
            return None;
        }

        let error = message!(
            COMMAND_NEAR_LIMIT,
            "{} at {} could not brake before its software limit of {limit}",
            self.name,
            rounded(command)
        );
        let last_braking_point = limit - sign * braking_distance;
        Some(error.values([
            MessageValue::Count(self.config.number.into()),
            MessageValue::Speed(step / cycle_time),
            MessageValue::Position(command),
            MessageValue::Position(last_braking_point),
            MessageValue::Position(limit),
        ]))
    }

    /// The error (70091) if, at the end of tracking, the axis would have to return too far to `command`.
    #[cold]
    pub fn check_return(self, command: f64, block_number: i32) -> Option<Message> {
        let deviation = (command - self.motion.command()).abs();
        if deviation <= RETURN_LIMIT + CONTACT {
            return None;
        }

        let error = message!(
            TRACKED_TOO_FAR,
            "{} stands {} from its setpoint when its loop closes; it may return by {RETURN_LIMIT}",
            self.name,
            rounded(deviation)
        );
        Some(error.values([
            MessageValue::Count(self.config.number.into()),
            MessageValue::Count(self.config.drive_type.into()),
            MessageValue::Count(block_number as u32),
            MessageValue::Position(deviation),
            MessageValue::Position(RETURN_LIMIT),
        ]))
    }

    /// The error for moving the axis in `slot` on the path: under `follow_up` (50025), or else unhomed (51082).
    #[cold]
    pub fn unfit_for_path(self, slot: usize, is_tracking: bool) -> Message {
        let name = self.name;
        let error = if is_tracking {
            message!(MOVE_WHILE_TRACKING, "{name} is to move while follow_up is in force")
        } else {
            message!(REFERENCE_LOST, "{name} is to move, and is not homed")
        };
        error.axis(slot, self.config.number)
    }

    /// The error for a position window that is not reached in time (70082), in the block with this N word.
    #[cold]
    pub fn window_missed(self, block_number: i32) -> Message {
        let config = self.config;
        let lag = self.motion.lag();
        let settling_time_us = (config.position_loop.settling_time * 1e6).round() as u32;

        let error = message!(
            WINDOW_MISSED,
            "{} lags by {} after the settling time of {} s; its window is {}",
            self.name,
            rounded(lag),
            config.position_loop.settling_time,
            config.position_loop.window
        );
        error.values([
            MessageValue::Count(config.number.into()),
            MessageValue::Count(config.drive_type.into()),
            MessageValue::Time(settling_time_us),
            MessageValue::Count(block_number as u32),
            // The controller gives it in the encoder's increments. The simulated one counts in 0.1 µm.
            MessageValue::Count(length_to_hli(lag).unsigned_abs()),
        ])
    }

    /// The error for a measured position beyond a software limit (70021, 70022). The axis's list can
    /// make it a warning (P-AXIS-00554).
    #[cold]
    pub fn limit_passed(self, limits: Interval, side: LimitSide, block_number: i32) -> Message {
        let measured = self.motion.measured();
        let limit = limit_on(limits, side);
        let definition = match side {
            LimitSide::Positive => id::ACTUAL_PAST_POSITIVE,
            LimitSide::Negative => id::ACTUAL_PAST_NEGATIVE,
        };

        let text =
            format_args!("{} is at {}, beyond its software limit of {limit}", self.name, rounded(measured));
        let error = Message::new(definition, text).values([
            MessageValue::Count(self.config.number.into()),
            MessageValue::Count(self.config.drive_type.into()),
            MessageValue::Position(measured),
            MessageValue::Position(limit),
            MessageValue::Count(block_number as u32),
        ]);
        if self.config.limit_check.behaviour == LimitBehaviour::Warning {
            error.into_warning()
        } else {
            error
        }
    }
}
