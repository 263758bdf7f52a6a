//! Posting messages, reacting by their class, and the watchdogs.

use super::Channel;
use crate::motion::Demand;
use hlisim_hli::constants::HLI_IMCM_PROCESS_ERROR;
use hlisim_hli::cycle::Context;
use hlisim_nc::message::{Datum, Message, Severity, Spot, id, message};

/// All of it lasts until a reset.
#[derive(Clone, Copy, Debug, Default)]
pub struct ErrorState {
    /// An error has been posted. Earlier blocks may still be running.
    pub detected: bool,
    /// The path and manual motion brake, and nothing further starts.
    pub stopping: bool,
    /// The channel rests in its error state.
    pub standing: bool,
    /// Whether a message has set `area_mon_violation_detected_r`, and where the violation lies.
    pub flag: bool,
    pub spot: Option<Spot>,
}

/// The CNC's watch over the PLC.
#[derive(Clone, Copy, Debug, Default)]
pub struct Watchdog {
    /// The cycle of the last sign of life, while the watch runs.
    last_sign: Option<u64>,
}

impl Channel {
    /// Notes what a posted message means for the flags.
    pub(super) fn note(&mut self, message: &Message) {
        self.error.detected |=
            message.severity() == Severity::Error && (message.reaction != 3 || message.id == id::WATCHDOG.id);
        let sets_flag = match message.id {
            120_483..=120_486 => self.machine.assumptions.flag_in_automatic,
            id => [id::MANUAL_START_OUTSIDE.id, id::MANUAL_START_PROTECTED.id].contains(&id),
        };
        self.error.flag |= sets_flag;
        self.error.spot = self
            .error
            .spot
            .or(message.spot.filter(|_| (120_483..=120_486).contains(&message.id) || sets_flag));
    }

    /// Posts a message of the cycle itself, and reacts to it at once.
    pub(super) fn raise(&mut self, context: &mut Context<'_>, message: &Message) {
        let entry = self.planner.front().or(self.last.as_deref()).filter(|_| self.modes.is_running());
        let origin = entry.map(|entry| &entry.origin).filter(|origin| !origin.source.manual_block);
        self.outbox.post(context, message, origin);
        self.note(message);
        match message.reaction {
            6 if message.id == id::EMERGENCY_STOP.id => self.stop_interpolating(|axis| axis.config.emergency),
            6 => self.stop_interpolating(|_| f64::INFINITY),
            3 => self.error.stopping |= message.id == id::WATCHDOG.id,
            4.. => self.error.stopping = true,
            _ => {}
        }
    }

    pub(super) fn raise_for_axis(&mut self, context: &mut Context<'_>, place: usize, message: &Message) {
        let axis = &mut self.axes[place];
        if message.severity() == Severity::Error {
            // An axis that brakes after an error may pass a limit; that is no second fault.
            if self.error.stopping && message.id != id::WINDOW_MISSED.id || axis.error {
                return;
            }
            axis.error = true;
            axis.halt(if message.reaction == 5 { f64::INFINITY } else { axis.config.emergency });
        }
        self.raise(context, message);
    }

    /// Ends all interpolation, and leaves each axis to stop by itself.
    fn stop_interpolating(&mut self, deceleration: impl Fn(&crate::engine::axis::Axis) -> f64) {
        self.axes.iter_mut().for_each(|axis| axis.halt(deceleration(axis)));
        self.manual.hands.iter_mut().for_each(|hand| (hand.speed, hand.demand) = (0.0, Demand::Rest));
        (self.planner.speed, self.wait, self.error.stopping) = (0.0, super::Wait::Nothing, true);
    }

    /// Enters the error state once all motion has ended.
    #[inline]
    pub(super) fn settle_error(&mut self) {
        if !self.error.stopping || !self.is_still() {
            return;
        }
        // Added command values would keep an axis moving, and the channel from ever taking a reset.
        for axis in self.axes.iter_mut().filter(|axis| axis.takes_added_values()) {
            axis.halt(axis.config.emergency);
        }
        if self.axes.iter().all(|axis| axis.step == 0.0) {
            // Axes that stopped by themselves have left the interpolator's path.
            for (setpoint, axis) in self.setpoint.iter_mut().zip(&self.axes) {
                *setpoint = axis.own_setpoint().unwrap_or(*setpoint);
            }
            self.place_at_setpoint();
            (self.error.standing, self.modes.state, self.exclusive, self.shared) =
                (true, HLI_IMCM_PROCESS_ERROR, 0, 0);
        }
    }

    #[inline]
    pub(super) fn watch_plc(&mut self, context: &mut Context<'_>) {
        let head = context.interface.channel(self.index).head();
        head.lc_watchdog().alive_rw().set(true);
        let unit = head.mc_watchdog();
        if !self.plc_present || !unit.enable_w().get() {
            self.watchdog.last_sign = None;
        } else if unit.alive_rw().get() {
            unit.alive_rw().set(false);
            self.watchdog.last_sign = Some(context.cycle);
        } else {
            let (allowed, cycle_time) = (unit.cycle_time_w().get(), self.machine.cycle_time_us);
            let overdue = |last: &mut u64| (context.cycle - *last) * u64::from(cycle_time) > allowed.into();
            if let Some(last) = self.watchdog.last_sign.take_if(overdue) {
                let values = [
                    Datum::Count(last as u32),
                    Datum::Count(context.cycle as u32),
                    Datum::Time(cycle_time),
                    Datum::Time(allowed),
                ];
                self.raise(
                    context,
                    &message!(
                        WATCHDOG,
                        "the PLC has not set mc_watchdog.alive_rw for more than {allowed} µs"
                    )
                    .values(values),
                );
            }
        }
        unit.alive_state_r().set(self.watchdog.last_sign.is_some());
        if self.units.emergency_stop.rose() || (self.units.emergency_stop.value && !self.error.stopping) {
            self.raise(
                context,
                &message!(EMERGENCY_STOP, "emergency_stop is in force").values([Datum::Count(2)]),
            );
        }
    }
}
