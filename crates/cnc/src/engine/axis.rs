//! One axis in the position controller: enables, added commands, the drive and its monitors.

use super::unit::AxisUnits;
use super::units::{speed_units, units};
use crate::drive::Drive;
use hlisim_hli::At;
use hlisim_hli::constants::*;
use hlisim_hli::cycle::Context;
use hlisim_hli::types::*;
use hlisim_nc::config::{AxisConfig, LimitBehaviour, ReferenceMode, Span};
use hlisim_nc::geometry::{CONTACT, COORDINATE_LIMIT, rounded};
use hlisim_nc::message::{Datum, Message, id, message};
use hlisim_nc::monitor::{ActualLimits, Settling};

/// What the channel tells an axis to show.
#[derive(Clone, Copy, Default)]
pub struct Role {
    /// It takes part in the current motion, or is released for manual mode.
    pub is_moved: bool,
    pub held: bool,
    pub target: f64,
    pub block: i32,
}

pub struct Axis {
    pub config: AxisConfig,
    pub name: String,
    /// In `gpAx`.
    pub index: usize,
    pub units: AxisUnits,
    pub drive: Drive,
    pub homed: bool,
    pub limits: Span,
    /// P-AXIS-00492 and -00493, which an HMI may change.
    pub manual_limits: Span,
    pub feedforward: bool,
    /// The position controller's setpoint, and how it and the measured position changed.
    pub command: f64,
    pub step: f64,
    pub actual_step: f64,
    forward: bool,
    /// What `add_cmd_values` adds to the interpolator's setpoint, and its last position value.
    added: f64,
    last_added: Option<i32>,
    /// How much of `command` was added.
    last_share: f64,
    /// While the axis stops by itself: its deceleration.
    stop: Option<f64>,
    pub error: bool,
    pub in_window: bool,
    pub settling: Settling,
    settling_cycles: u64,
    watch: ActualLimits,
    /// Whether the setpoint was the measured position in the last cycle.
    tracked: bool,
    /// Where the simulated probe triggers.
    pub probe_at: Option<f64>,
    pub probed: bool,
}

impl Axis {
    pub fn new(config: &AxisConfig, name: &str, index: usize, cycle: f64) -> Self {
        let mut units = AxisUnits::new();
        units.own_override.max = (config.override_max * 1000.0).round() as u16;
        Self {
            config: config.clone(),
            name: name.to_owned(),
            index,
            units,
            drive: Drive::new(config, cycle),
            homed: config.homed_at_start,
            limits: config.limits,
            manual_limits: config.manual.absolute,
            feedforward: false,
            command: 0.0,
            step: 0.0,
            actual_step: 0.0,
            forward: false,
            added: 0.0,
            last_added: None,
            last_share: 0.0,
            stop: None,
            error: false,
            in_window: true,
            settling: Settling::default(),
            settling_cycles: (config.settling_time / cycle - 1e-9).ceil() as u64,
            watch: ActualLimits::forgiving(config.limits, [0.0; 2]),
            tracked: false,
            probe_at: None,
            probed: false,
        }
    }

    fn is_powered(&self) -> bool {
        self.units.drive_on.value && self.units.torque.value
    }

    fn follows(&self) -> bool {
        self.is_powered() && !self.units.follow_up.value
    }

    #[inline]
    pub fn is_enabled(&self) -> bool {
        self.follows() && self.units.feed_enable.value
    }

    #[inline]
    pub fn is_in_position(&self) -> bool {
        self.in_window && self.step == 0.0
    }

    /// The software limits, while they apply.
    #[inline]
    pub fn active_limits(&self) -> Span {
        if self.homed && self.config.limits_checked { self.limits } else { Span::ALL }
    }

    /// G98 or G99: an axis that stands beyond the new limit is in error.
    pub fn set_limits(&mut self, limits: Span) {
        (self.limits, self.watch) = (limits, ActualLimits::STRICT);
    }

    /// Gives the place where the axis stands another coordinate.
    pub fn shift(&mut self, by: f64) {
        self.command += by;
        self.drive.shift(by);
        self.forgive();
    }

    pub fn forgive(&mut self) {
        self.watch = ActualLimits::forgiving(self.limits, [self.command, self.drive.measured()]);
    }

    /// Stops the axis whatever the interpolator does. Infinity stops it abruptly.
    pub fn halt(&mut self, deceleration: f64) {
        self.stop = Some(self.stop.map_or(deceleration, |own| own.max(deceleration)));
    }

    /// Whether `add_cmd_values` acts on the axis.
    pub fn takes_added_values(&self) -> bool {
        self.last_added.is_some()
    }

    /// The setpoint that matches where the axis has stopped by itself, if it has.
    pub fn own_setpoint(&self) -> Option<f64> {
        self.stop.map(|_| self.own_last_setpoint())
    }

    /// The interpolator's share of the last cycle's command.
    pub fn own_last_setpoint(&self) -> f64 {
        self.command - self.last_share
    }

    /// At a reset or a program's start. Returns the setpoint for the interpolator to take over.
    pub fn synchronise(&mut self, setpoint: f64) -> f64 {
        let stranded = self.tracked || (self.error && self.stop == Some(f64::INFINITY));
        self.command = if stranded { self.drive.position } else { setpoint + self.last_share };
        self.drive.rest_at(self.command);
        (self.limits, self.stop, self.error, self.feedforward) = (self.config.limits, None, false, false);
        (self.settling, self.added) =
            (Settling::default(), if self.config.adds_as_offset { self.added } else { 0.0 });
        self.shift(self.config.modulo.map_or(0.0, |range| range.wrap(self.command) - self.command));
        self.last_share = self.added;
        self.own_last_setpoint()
    }

    /// Reads the control units. Returns the new position if the PLC sets the reference.
    #[inline]
    pub fn read_units(&mut self, context: &Context<'_>) -> Option<f64> {
        let hli = context.interface.axis(self.index);
        let present = hli.head().plc_present_w().get();
        self.units.clear_reference.status = Some(!self.homed);
        self.units.update(hli, present);
        let added = hli.lr_mc_control().add_cmd_values();
        if present && added.enable_w().get() && self.config.adds_commands {
            let (position, speed) =
                (added.command_w().m_add_pos_value().get(), added.command_w().m_add_speed_value().get());
            let last = self.last_added.replace(position).unwrap_or(if self.config.adds_as_offset {
                0
            } else {
                position
            });
            let more =
                (f64::from(position) - f64::from(last)) / 1e4 + f64::from(speed) / 1e3 * context.cycle_time;
            self.added = (self.added + if self.stop.is_none() { more } else { 0.0 })
                .clamp(-COORDINATE_LIMIT, COORDINATE_LIMIT);
        } else if !self.config.adds_as_offset {
            self.last_added = None;
        }
        self.homed &= !self.units.clear_reference.value;
        (self.units.set_reference.rose() && !self.units.clear_reference.value).then(|| {
            let given = f64::from(self.units.reference_position.value) / 1e4;
            match self.config.reference_mode {
                ReferenceMode::Absolute => self.config.home_position,
                ReferenceMode::Offset(offset) => self.command + offset,
                ReferenceMode::Plc => given,
                ReferenceMode::PlcOffset => self.command + given,
            }
        })
    }

    /// One cycle of the position controller. The first thing that its monitors find goes into
    /// `finding`, because a message is too large to return in every cycle.
    #[inline]
    pub fn control(&mut self, setpoint: f64, cycle_time: f64, block: i32, finding: &mut Option<Message>) {
        let (before, measured) = (self.command, self.drive.measured());
        let tracks = !self.follows();
        let was_tracking = std::mem::replace(&mut self.tracked, tracks);
        if self.stop.is_none() && self.config.command_limits != [false; 2] && !tracks && !was_tracking {
            *finding = self.check_command(setpoint + self.added, cycle_time);
        }
        self.command = match self.stop {
            _ if tracks => self.drive.position,
            None => setpoint + self.added,
            Some(rate) => {
                before + (self.step.abs() - rate * cycle_time * cycle_time).max(0.0).copysign(self.step)
            }
        };
        self.last_share = if self.stop.is_none() { self.added } else { self.last_share };
        // After tracking, the setpoint jumps back to the interpolator's, and the loop catches up.
        if tracks || was_tracking {
            self.drive.rest_at(self.command);
        }
        self.step = if tracks || was_tracking { 0.0 } else { self.command - before };
        self.forward = if self.step == 0.0 { self.forward } else { self.step > 0.0 };
        self.drive.follow(self.command, self.feedforward || self.config.feedforward_always);
        let actual = self.drive.measured();
        self.actual_step = actual - measured;
        let in_window = [measured, actual].map(|at| (self.command - at).abs() < self.config.window + CONTACT);
        self.in_window = in_window[1];
        if self.settling.is_overdue(
            self.step != 0.0 || (was_tracking && !tracks),
            in_window,
            self.settling_cycles,
        ) {
            finding.get_or_insert(self.window_missed(block));
        }
        if self.homed
            && self.config.limits_checked
            && let Some(side) =
                self.watch.passes(self.limits, self.config.limit_tolerance, self.command, actual)
        {
            finding.get_or_insert(self.limit_passed(side, block));
        }
    }

    /// P-AXIS-00520 and -00521: whether `command` could still brake before a limit.
    #[cold]
    fn check_command(&mut self, command: f64, cycle_time: f64) -> Option<Message> {
        let (step, rate) = (command - self.command, self.config.emergency);
        let side = usize::from(step < 0.0);
        let (limit, sign) = self.active_limits().sides()[side];
        // The step gives the speed of the cycle's middle; braking has lowered it since.
        let braking_way = (step.abs() / cycle_time - rate * cycle_time / 2.0).max(0.0).powi(2) / (2.0 * rate);
        if step == 0.0
            || !self.config.command_limits[side]
            || !self.config.is_linear()
            || sign * (command - limit) + braking_way <= CONTACT
        {
            return None;
        }
        self.halt(rate);
        let text = message!(
            COMMAND_NEAR_LIMIT,
            "{} at {} could not brake before its software limit of {limit}",
            self.name,
            rounded(command)
        );
        let positions = [command, limit - sign * braking_way, limit].map(Datum::Position);
        Some(text.values([self.number(), Datum::Speed(step / cycle_time)]).values(positions))
    }

    fn number(&self) -> Datum {
        Datum::Count(self.config.number.into())
    }

    #[cold]
    fn window_missed(&self, block: i32) -> Message {
        let (lag, config) = (self.command - self.drive.measured(), &self.config);
        let text = message!(
            WINDOW_MISSED,
            "{} lags by {} after the settling time of {} s; its window is {}",
            self.name,
            rounded(lag),
            config.settling_time,
            config.window
        );
        let time = Datum::Time((config.settling_time * 1e6).round() as u32);
        text.values([
            self.number(),
            Datum::Count(config.drive_type.into()),
            time,
            Datum::Count(block as u32),
            Datum::Position(lag.abs()),
        ])
    }

    #[cold]
    fn limit_passed(&self, side: usize, block: i32) -> Message {
        let (actual, limit) = (self.drive.measured(), self.limits.sides()[side].0);
        let text =
            format_args!("{} is at {}, beyond its software limit of {limit}", self.name, rounded(actual));
        let message = Message::new([id::ACTUAL_PAST_POSITIVE, id::ACTUAL_PAST_NEGATIVE][side], text)
            .values([self.number(), Datum::Count(self.config.drive_type.into())])
            .values([Datum::Position(actual), Datum::Position(limit), Datum::Count(block as u32)]);
        if self.config.limit_behaviour == LimitBehaviour::Warning { message.into_warning() } else { message }
    }

    /// A position as the interface shows it.
    #[inline(always)]
    pub fn shown(&self, position: f64) -> i32 {
        units(match self.config.modulo {
            Some(range) => range.wrap(position),
            None => position,
        })
    }

    /// `HLI_AXIS_READY` and its kin.
    #[inline]
    pub fn state(&self, role: &Role) -> u16 {
        (match () {
            () if self.error => HLI_AXIS_ERROR,
            () if !self.is_enabled() || self.units.feedhold.value || (role.held && role.is_moved) => {
                HLI_AXIS_HOLD
            }
            () if role.is_moved || self.step != 0.0 => HLI_AXIS_ACTIVE,
            () => HLI_AXIS_READY,
        }) as u16
    }

    #[inline]
    pub fn publish(&self, context: &Context<'_>, role: &Role) {
        let hli = context.interface.axis(self.index);
        let (lr, ipo, actual, moving) =
            (hli.lr_state(), hli.ipo_state(), self.drive.measured(), self.step != 0.0);
        hli.head().error_r().set(self.error);
        lr.active_position_acs_r().set(self.shown(self.command));
        lr.current_position_acs_r().set(self.shown(actual));
        lr.end_position_acs_r().set(self.shown(role.target));
        lr.following_error_r().set(units(self.command - actual));
        lr.active_rev_r().set(speed_units(self.step / context.cycle_time));
        lr.current_rev_r().set(speed_units(self.actual_step / context.cycle_time));
        lr.block_nr_r().set(role.block);
        lr.axis_state_r().set(self.state(role));
        lr.homing_done_r().set(self.homed);
        hli.lr_mc_control().clear_reference_position().state_r().set(!self.homed);
        lr.in_window_r().set(self.in_window);
        lr.in_position_r().set(self.is_in_position());
        lr.is_moved_r().set(role.is_moved);
        lr.is_moving_r().set(moving);
        lr.is_moving_forward_r().set(self.forward);
        lr.ready_for_power_on_r().set(self.is_powered());
        lr.ready_for_control_loop_on_r().set(self.units.drive_on.value);
        lr.control_loop_enabled_r().set(self.is_powered());
        lr.measure_value_ok_r().set(self.probed);
        ipo.is_moved_r().set(role.is_moved);
        ipo.is_moving_r().set(moving);
        ipo.is_moving_forward_r().set(self.forward);
        ipo.internal_ipo_state_r().set(if self.units.feedhold.value { HLI_AX_FEEDHOLD } else { 0 });
    }

    /// What never changes. `channel` counts from 1, and 0 is none.
    pub fn publish_identity(&self, hli: At<'_, HIGH_LEVEL_INTERFACE_AX>, channel: u16) {
        let (head, lr, ipo, config) = (hli.head(), hli.lr_state(), hli.ipo_state(), &self.config);
        head.version_r().zeichen().set_text(HLI_INTF_ISG_VERSION);
        head.sizeof_interface_r().set(size_of::<HIGH_LEVEL_INTERFACE_AX>() as u32);
        head.log_ax_nr_r().set(config.number);
        head.axis_type_r().set(config.kind);
        lr.log_name_r().zeichen().set_text(&config.list_name);
        lr.cnc_channel_r().set(channel);
        lr.drive_type_r().set(config.drive_type);
        lr.axis_mode_r().set(config.mode);
        lr.conf_neg_software_limit_r().set(units(config.limits.low));
        lr.conf_pos_software_limit_r().set(units(config.limits.high));
        ipo.spindle_axis_r().set(config.kind == HLI_AXIS_TYPE_SPINDLE);
        ipo.log_achs_nr_r().set(config.number);
        ipo.cnc_channel_r().set(channel);
        ipo.type_r().set(config.kind);
    }
}
