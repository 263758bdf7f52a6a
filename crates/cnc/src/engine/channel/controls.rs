//! `hb_mc_control`: linking keys and handwheels to axes, as a PLC does it.

use super::Channel;
use crate::engine::unit::take;
use hlisim_hli::constants::*;
use hlisim_hli::cycle::Context;
use hlisim_hli::types::*;
use hlisim_nc::config::{ManualConfig, Span};
use hlisim_nc::decode::slots_in;
use hlisim_nc::message::{Datum, Message, id, message};

/// The four settings of manual mode, in mm and mm/s.
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub continuous_speed: f64,
    pub step: f64,
    pub step_speed: f64,
    /// The way for one turn of the handwheel.
    pub turn: f64,
}

impl Settings {
    fn listed(config: &ManualConfig, index: usize) -> Self {
        let (continuous_speed, turn) = (config.continuous_speeds[index], config.handwheel_turns[index]);
        Self {
            continuous_speed,
            step: config.step_distances[index],
            step_speed: config.step_speeds[index],
            turn,
        }
    }
}

/// One axis's side of manual mode.
#[derive(Clone, Debug)]
pub struct Control {
    /// `HLI_MANM_NONE` and its kin, and the key or handwheel.
    pub operation: u16,
    pub element: u16,
    /// Set 0, which the PLC can overwrite, and the set taken at the last activation.
    first: Settings,
    pub active: Settings,
    /// The direction of the held key, the cycles until it lets go by itself, and its speed if
    /// the operator gave one.
    pub key: f64,
    pub life: Option<u32>,
    pub speed: Option<f64>,
    pub rapid: bool,
    counter: Option<i32>,
    /// The relative limits, and the offset from which they count.
    pub relative: Span,
    pub origin: f64,
    /// Whether the stop at a limit has been reported.
    pub warned: bool,
}

impl Control {
    pub fn new(config: &ManualConfig) -> Self {
        let first = Settings::listed(config, 0);
        Self {
            operation: if config.default_element == 0 { HLI_MANM_NONE } else { config.default_operation },
            element: if config.default_operation == HLI_MANM_NONE { 0 } else { config.default_element },
            first,
            active: first,
            key: 0.0,
            life: None,
            speed: None,
            rapid: false,
            counter: None,
            relative: config.relative,
            origin: 0.0,
            warned: false,
        }
    }

    /// Lets the key go and forgets the handwheel's count.
    pub fn rest(&mut self) {
        (self.key, self.life, self.counter, self.warned) = (0.0, None, None, false);
    }

    pub fn unlink(&mut self) {
        self.rest();
        (self.operation, self.element, self.rapid) = (HLI_MANM_NONE, 0, false);
    }

    fn has_key(&self, number: u16) -> bool {
        self.element == number && matches!(self.operation, HLI_MANM_TIP | HLI_MANM_JOG)
    }
}

impl Channel {
    #[inline]
    pub(super) fn read_controls(&mut self, context: &mut Context<'_>) {
        if !self.plc_present {
            return;
        }
        let hli = context.interface.channel(self.index).hb_mc_control();
        if let Some(given) = take(hli.tip_parameter(), true) {
            self.set_first(context, given.log_achs_nr, |first| {
                first.continuous_speed = f64::from(given.speed) / 1e3
            });
        }
        if let Some(given) = take(hli.jog_parameter(), true) {
            let values = (f64::from(given.distance) / 1e4, f64::from(given.speed) / 1e3);
            self.set_first(context, given.log_achs_nr, |first| (first.step, first.step_speed) = values);
        }
        if let Some(given) = take(hli.hr_parameter(), true) {
            self.set_first(context, given.log_achs_nr, |first| {
                first.turn = f64::from(given.resolution) / 1e4
            });
        }
        if let Some(refusal) = take(hli.activation(), true).and_then(|given| self.activate(&given).err()) {
            self.raise(context, &refusal);
        }
        for unit in hli.key().iter() {
            take(unit, true).into_iter().for_each(|key| self.press(context, &key));
        }
        if let Some(key) = take(hli.rapid_key(), true) {
            let linked = self.controls.iter_mut().filter(|control| control.has_key(key.log_key_nr));
            linked.for_each(|control| control.rapid = key.key_pressed != 0);
        }
        for place in slots_in(self.released()) {
            if self.controls[place].operation == HLI_MANM_HWHEEL {
                self.read_handwheel(context, place);
            }
        }
    }

    #[expect(clippy::result_large_err, reason = "the cycle may not allocate")]
    fn place_of(&self, number: u16) -> Result<usize, Message> {
        let unknown = || {
            message!(MANUAL_AXIS_UNKNOWN, "the channel has no axis number {number}")
                .values([Datum::Count(number.into())])
        };
        self.config.axis_numbered(number).ok_or_else(unknown)
    }

    fn set_first(&mut self, context: &mut Context<'_>, number: u16, change: impl FnOnce(&mut Settings)) {
        match self.place_of(number) {
            Ok(place) => change(&mut self.controls[place].first),
            Err(refusal) => self.raise(context, &refusal),
        }
    }

    #[expect(clippy::result_large_err, reason = "the cycle may not allocate")]
    fn activate(&mut self, given: &HLI_HB_ACTIVATION) -> Result<(), Message> {
        let HLI_HB_ACTIVATION {
            log_achs_nr,
            control_element: element,
            operation_mode: operation,
            parameter_index: index,
            ..
        } = *given;
        let place = self.place_of(log_achs_nr)?;
        let (axis, machine) = (&self.axes[place], &self.machine.controls);
        let is_key = machine.keys.contains(&element);
        let (not_ready, no_set, unknown, known) = match operation {
            HLI_MANM_HWHEEL => (
                id::HANDWHEEL_NOT_READY,
                id::HANDWHEEL_INDEX,
                id::HANDWHEEL_UNKNOWN,
                machine.handwheels.iter().any(|wheel| wheel.number == element),
            ),
            HLI_MANM_TIP => (id::CONTINUOUS_NOT_READY, id::CONTINUOUS_INDEX, id::KEY_UNKNOWN, is_key),
            HLI_MANM_JOG => (id::INCREMENTAL_NOT_READY, id::INCREMENTAL_INDEX, id::KEY_UNKNOWN, is_key),
            HLI_MANM_NONE => {
                self.unlink(place);
                return Ok(());
            }
            _ => {
                return Err(message!(
                    NOTICE,
                    "an activation with operation_mode {operation} is ignored; the modes are 0 to 3"
                ));
            }
        };
        let refusal = |entry, text: std::fmt::Arguments<'_>, value: u16| {
            Err(Message::new(entry, text).values([Datum::Count(value.into())]))
        };
        match () {
            () if element == 0 => self.unlink(place),
            () if self.released() >> place & 1 == 0 => {
                return refusal(
                    not_ready,
                    format_args!("{} is activated before G200 or G201 has released it", axis.name),
                    log_achs_nr,
                );
            }
            () if index > 2 => {
                return refusal(
                    no_set,
                    format_args!("parameter_index is {index}, and the sets are 0 to 2"),
                    index,
                );
            }
            () if !known => {
                return refusal(
                    unknown,
                    format_args!("the manual mode list has no control element {element} of this kind"),
                    element,
                );
            }
            () => {
                let active = if index == 0 {
                    self.controls[place].first
                } else {
                    Settings::listed(&axis.config.manual, index.into())
                };
                self.unlink(place);
                let control = &mut self.controls[place];
                (control.operation, control.element, control.active) = (operation, element, active);
            }
        }
        Ok(())
    }

    fn unlink(&mut self, place: usize) {
        self.controls[place].unlink();
        self.manual.hands[place].demand = crate::motion::Demand::Rest;
    }

    fn press(&mut self, context: &mut Context<'_>, key: &HLI_HB_KEY) {
        let (number, direction) = (key.log_key_nr, f64::from(key.direction.signum()));
        if !self.machine.controls.keys.contains(&number) {
            return self.raise(
                context,
                &message!(KEY_UNKNOWN, "the manual mode list has no key {number}")
                    .values([Datum::Count(number.into())]),
            );
        }
        for place in slots_in(self.released()) {
            let control = &mut self.controls[place];
            // A refresh keeps a held key alive, and presses none.
            let is_new = control.key != direction;
            if !control.has_key(number) || (key.f_refresh.get() && is_new && direction != 0.0) {
                continue;
            }
            let (operation, way) = (control.operation, direction * control.active.step);
            (control.key, control.life, control.speed) =
                (direction, Some(key.life_time).filter(|&cycles| cycles > 0), None);
            if is_new {
                self.rearm_warnings(place);
            }
            if is_new && direction != 0.0 && operation == HLI_MANM_JOG {
                self.step_by(context, place, way);
            }
        }
    }

    fn read_handwheel(&mut self, context: &mut Context<'_>, place: usize) {
        let control = &mut self.controls[place];
        let Some(wheel) =
            self.machine.controls.handwheels.iter().find(|wheel| wheel.number == control.element)
        else {
            return;
        };
        let unit = context.interface.channel(self.index).hb_mc_control().handwheel_incs().at(wheel.counter);
        let count = unit.enable_w().get().then(|| unit.command_w().get());
        unit.state_r().set(count.unwrap_or(0));
        let Some((last, count)) = std::mem::replace(&mut control.counter, count).zip(count) else { return };
        let (increments, most) = (count.wrapping_sub(last), wheel.most_in_a_cycle);
        if most != 0 && increments.unsigned_abs() > most {
            let warning = message!(
                HANDWHEEL_TOO_FAST,
                "{increments} increments in one cycle are dropped; P-MANU-00007 allows {most}"
            );
            let values = [Datum::Number(increments.into()), Datum::Count(most)];
            self.raise(context, &warning.axis(place, self.axes[place].config.number).values(values));
        } else if increments != 0 {
            let way = f64::from(increments) * control.active.turn / wheel.increments_a_turn;
            self.turn_by(place, way);
        }
    }
}
