//! One axis in the position controller: a row of the table of axes.
//!
//! Whoever runs the axis calls [`Axis::read_units`] and then [`Axis::control`] in each cycle.

use hlisim_hli::cycle::Context;
use hlisim_hli::segment::Interface;
use hlisim_hli::segment::command::{Fault, LimitSide, Reply};
use hlisim_nc::config::{AxisConfig, Interval, Machine};
use hlisim_nc::message::Message;

use super::added_command::{AddedCommand, AddedPositionMode};
use super::id::AxisId;
use super::interpolator_motion::InterpolatorMotion;
use super::monitors::{LimitMonitor, MonitoredAxis, WindowMonitor};
use super::position_loop::{PositionLoop, Tracking};
use super::reference::Reference;
use super::units::AxisControlUnits;
use crate::scaling::{length_from_hli, override_to_hli};

/// An axis with its enables, its position loop and its monitors.
pub struct Axis {
    id: AxisId,
    name: String,
    config: AxisConfig,
    units: AxisControlUnits,
    /// What the PLC adds to the setpoint through `add_cmd_values`.
    added: AddedCommand,
    interpolator_motion: InterpolatorMotion,
    motion: PositionLoop,
    window_monitor: WindowMonitor,
    limit_monitor: LimitMonitor,
    /// The absolute limits of manual motion (P-AXIS-00492, P-AXIS-00493), which an HMI may change.
    manual_limits: Interval,
    reference: Reference,
    /// Whether a monitor has found an error since the last reset.
    has_error: bool,
}

impl Axis {
    /// An axis that rests at 0.
    pub fn new(id: AxisId, name: &str, config: &AxisConfig, machine: &Machine) -> Self {
        let cycle_time = machine.cycle_time();
        let mut units = AxisControlUnits::new(&machine.assumptions);
        units.axis_override.limit_to(override_to_hli(config.override_max));
        let added_mode =
            if config.additive_as_offset { AddedPositionMode::Offset } else { AddedPositionMode::Changes };

        Self {
            id,
            name: name.to_owned(),
            config: config.clone(),
            units,
            added: AddedCommand::new(added_mode),
            interpolator_motion: InterpolatorMotion::default(),
            motion: PositionLoop::new(config, cycle_time),
            window_monitor: WindowMonitor::new(config, cycle_time),
            limit_monitor: LimitMonitor::tolerating(config.limits, 0.0, 0.0),
            manual_limits: config.manual.absolute_limits,
            reference: Reference::new(&config.homing),
            has_error: false,
        }
    }

    /// Its row in the table, and its index in `gpAx`.
    pub fn id(&self) -> AxisId {
        self.id
    }

    /// The name that programs and messages call it by.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its parameters.
    pub fn config(&self) -> &AxisConfig {
        &self.config
    }

    /// The values in force of its control units.
    pub fn units(&self) -> &AxisControlUnits {
        &self.units
    }

    /// Its setpoint and its measured position.
    pub fn motion(&self) -> &PositionLoop {
        &self.motion
    }

    /// Whether its position is known, so that its software limits apply.
    pub fn is_homed(&self) -> bool {
        self.reference.is_homed()
    }

    /// How it has got its reference.
    pub fn reference(&self) -> &Reference {
        &self.reference
    }

    /// The interpolator's share of its motion.
    pub fn interpolator_motion(&self) -> &InterpolatorMotion {
        &self.interpolator_motion
    }

    /// Whether a monitor has found an error since the last reset.
    pub fn has_error(&self) -> bool {
        self.has_error
    }

    /// Whether the lag is within the position window (P-AXIS-00236).
    #[inline]
    pub fn is_in_window(&self) -> bool {
        self.window_monitor.is_in_window()
    }

    /// Whether it is in its window, and its setpoint rests.
    #[inline]
    pub fn is_in_position(&self) -> bool {
        self.is_in_window() && !self.motion.is_moving()
    }

    /// Whether `add_cmd_values` acts on it.
    pub fn takes_added_commands(&self) -> bool {
        self.added.is_active()
    }

    /// The last setpoint without what `add_cmd_values` has added: the interpolator's share of it.
    #[inline]
    pub fn interpolator_setpoint(&self) -> f64 {
        self.motion.command() - self.added.applied()
    }

    /// The software limits, whether or not they apply.
    #[inline]
    pub fn limits(&self) -> Interval {
        self.limit_monitor.limits()
    }

    #[inline]
    fn limits_apply(&self) -> bool {
        self.is_homed() && self.config.limit_check.enabled
    }

    /// The software limits while they apply, and otherwise no limits.
    #[inline]
    pub fn active_limits(&self) -> Interval {
        if self.limits_apply() { self.limits() } else { Interval::ALL }
    }

    /// Moves the software limits (G98, G99). An axis that stands beyond a new limit is in error.
    pub fn set_limits(&mut self, limits: Interval) {
        self.limit_monitor = LimitMonitor::strict(limits);
    }

    /// Watches `limits` from here on, and lets an axis that stands beyond them stay or move back.
    fn tolerate_position(&mut self, limits: Interval) {
        self.limit_monitor = LimitMonitor::tolerating(limits, self.motion.command(), self.motion.measured());
    }

    /// The absolute limits of manual motion.
    #[inline]
    pub fn manual_limits(&self) -> Interval {
        self.manual_limits
    }

    /// Changes one absolute limit of manual motion. As in the list, 0 for both switches them off.
    pub fn set_manual_limit(&mut self, side: LimitSide, position: f64) {
        let as_listed = |limit: f64| if limit.is_finite() { limit } else { 0.0 };
        self.manual_limits = match side {
            LimitSide::Negative => Interval::unless_zero(position, as_listed(self.manual_limits.high)),
            LimitSide::Positive => Interval::unless_zero(as_listed(self.manual_limits.low), position),
        };
    }

    /// Switches the programmed feedforward on (G135) or off (G137).
    pub fn set_feedforward(&mut self, is_on: bool) {
        self.motion.set_feedforward(is_on);
    }

    /// Makes the simulated drive misbehave.
    pub fn inject_fault(&mut self, fault: Fault, size: f64) {
        self.motion.drive_mut().inject(fault, size);
    }

    /// Sets the HMI's request of the unit at `offset` in the segment. `None` if it is not of this axis.
    pub fn request_at(&mut self, interface: &Interface, offset: usize, number: f64) -> Option<Reply> {
        self.units.request_at(&interface.memory, interface.axis(self.id.index()), offset, number)
    }

    /// Marks the axis as unhomed, as it is while G74 moves it.
    pub fn unhome(&mut self) {
        self.reference.clear();
    }

    /// Marks the axis as homed where it stands, at the end of G74. While `clear_reference_position`
    /// is in force it stays unhomed (HLI manual 2.3.6).
    pub fn mark_homed(&mut self) {
        self.reference.finish_homing();
        if self.units.clear_reference.value() {
            self.unhome();
        }

        self.tolerate_position(self.limits());
    }

    /// `set_reference_position`: homes the axis where it stands. Returns by how much its coordinate
    /// has changed.
    pub fn set_reference(&mut self) -> f64 {
        let from_plc = length_from_hli(self.units.reference_position.value());
        let change = self.reference.set(&self.config.homing, self.motion.measured(), from_plc);

        self.motion.shift(change);
        self.tolerate_position(self.limits());
        change
    }

    /// Starts the settling time, because the channel waits for this axis.
    pub fn demand_settling(&mut self) {
        self.window_monitor.demand_settling();
    }

    /// Stops the axis whatever the interpolator does, until it is synchronised.
    pub fn halt(&mut self, deceleration: f64) {
        self.motion.halt(deceleration);
    }

    /// Halts the axis for an error of its own.
    pub fn fail(&mut self, deceleration: f64) {
        self.has_error = true;
        self.halt(deceleration);
    }

    /// At a reset or a program's start: clears the error, the halt and what programs have set.
    /// Takes the interpolator's setpoint, and returns the one from which it has to go on.
    pub fn synchronise(&mut self, setpoint: f64) -> f64 {
        // An axis whose loop is open, or that its own error has stopped abruptly, may stand far from
        // its setpoint and would leap there. So it goes on from where its drive is.
        let has_lost_setpoint =
            self.motion.tracking() == Tracking::On || (self.has_error && self.motion.is_halted_abruptly());
        let command = if has_lost_setpoint { None } else { Some(setpoint + self.added.applied()) };
        self.motion.restart_at(command, self.config.modulo);

        self.has_error = false;
        self.window_monitor.reset();
        self.tolerate_position(self.config.limits);

        self.added.hand_over();
        self.interpolator_setpoint()
    }

    /// Leaves what `add_cmd_values` has added to the interpolator, unless it is a lasting offset.
    /// Returns the distance that the interpolator has to add to its setpoint.
    pub fn hand_added_distance_over(&mut self) -> f64 {
        let added_before = self.added.distance();
        self.added.hand_over();
        added_before - self.added.distance()
    }

    /// Reads the control units.
    #[inline]
    pub fn read_units(&mut self, context: &Context<'_>) {
        let hli = context.interface.axis(self.id.index());
        let plc_present = hli.head().plc_present_w().get();
        self.units.clear_reference.show_status(!self.reference.is_homed());
        self.units.set_reference.show_status(self.reference.is_set_manually());
        self.units.update(hli, plc_present);

        let added_unit = hli.lr_mc_control().add_cmd_values();
        if plc_present && added_unit.enable_w().get() && self.config.additive_enabled {
            let position = added_unit.command_w().m_add_pos_value().get();
            let speed = added_unit.command_w().m_add_speed_value().get();
            let step = self.added.read(position, speed, context.cycle_time);
            self.added.add(if self.motion.is_halted() { 0.0 } else { step });
        } else {
            self.added.disable();
        }

        if self.units.clear_reference.value() {
            self.unhome();
        }
    }

    /// Whether `set_reference_position` has just risen. The caller decides whether that is allowed now.
    #[inline]
    pub fn is_reference_demanded(&self) -> bool {
        self.units.set_reference.rose() && !self.units.clear_reference.value()
    }

    /// Whether the loop was open in the last cycle, and closes in this one.
    #[inline]
    pub fn ends_tracking(&self) -> bool {
        self.motion.tracking() == Tracking::On && self.units.is_loop_closed()
    }

    /// At the end of tracking: the error (70091) if the axis is too far from the interpolator's `setpoint`.
    pub fn check_return(&self, setpoint: f64, block_number: i32) -> Option<Message> {
        self.monitored().check_return(setpoint + self.added.distance(), block_number)
    }

    /// Whether it is an error to move the axis on the path: under `follow_up`, or unhomed although
    /// its list requires homing (P-AXIS-00277).
    #[inline]
    pub fn is_unfit_for_path(&self) -> bool {
        self.units.follow_up.value() || (self.config.homing.required && !self.is_homed())
    }

    /// The error for moving the unfit axis, which is in `slot`.
    pub fn unfit_error(&self, slot: usize) -> Message {
        self.monitored().unfit_for_path(slot, self.units.follow_up.value())
    }

    fn monitored(&self) -> MonitoredAxis<'_> {
        MonitoredAxis { name: &self.name, config: &self.config, motion: &self.motion }
    }

    /// One cycle of the position controller, toward the interpolator's `setpoint`.
    ///
    /// The first message of the monitors goes into `finding`, which must be `None`. A message is
    /// too large to be returned in every cycle.
    #[inline]
    pub fn control(
        &mut self,
        setpoint: f64,
        cycle_time: f64,
        block_number: i32,
        finding: &mut Option<Message>,
    ) {
        let command = setpoint + self.added.distance();
        self.motion.set_closed(self.units.is_loop_closed());

        let checks_braking = self.config.limit_check.checks_braking();
        if checks_braking && !self.motion.is_halted() && self.motion.tracking() == Tracking::Off {
            *finding = self.check_braking_distance(command, cycle_time);
        }

        let measured_before = self.motion.measured();
        self.motion.run(command, cycle_time);
        self.interpolator_motion.follow(setpoint, self.motion.is_moving());
        if !self.motion.is_halted() {
            self.added.mark_applied();
        }

        // Each monitor has to see every cycle, even if an earlier one has found something.
        let axis = MonitoredAxis { name: &self.name, config: &self.config, motion: &self.motion };
        if self.window_monitor.is_overdue(axis, measured_before) {
            finding.get_or_insert_with(|| axis.window_missed(block_number));
        }
        if self.limits_apply()
            && let Some(side) = self.limit_monitor.passed_side(axis)
        {
            finding.get_or_insert_with(|| axis.limit_passed(self.limits(), side, block_number));
        }
    }

    /// Halts the axis in place of a step to `command` from which it could not brake before a limit.
    #[cold]
    fn check_braking_distance(&mut self, command: f64, cycle_time: f64) -> Option<Message> {
        let error = self.monitored().check_braking_distance(command, self.active_limits(), cycle_time)?;
        self.halt(self.config.emergency_deceleration);
        Some(error)
    }
}
