//! `hb_mc_control`: the keys and handwheels through which a PLC moves axes in manual mode.
//!
//! The PLC waits until an axis is released, sends parameters if it wants, links a key or a
//! handwheel to the axis with `activation`, and then sends key commands or counts.

use hlisim_hli::At;
use hlisim_hli::constants::HLI_MANM_JOG;
use hlisim_hli::segment::command::JogDirection;
use hlisim_hli::types::{HLI_HB_KEY, MC_CONTROL_HB};
use hlisim_nc::config::ControlElements;
use hlisim_nc::decode::slots_in;
use hlisim_nc::message::{Message, MessageValue, id, message};

use super::activation::{activate, slot_of_axis};
use super::control::KeyEvent;
use super::handwheel::distance_of_turn;
use super::mode::{JogCommandContext, ManualMode};
use crate::channel::reporter::Reporter;
use crate::control_unit::take_command;
use crate::scaling::{length_from_hli, speed_from_hli};

/// The units of `hb_mc_control` in one cycle, with what their commands act on.
pub struct PlcPanel<'a, 'cycle> {
    /// The units.
    pub hli: At<'a, MC_CONTROL_HB>,
    /// The keys and handwheels that the manual mode list has.
    pub elements: &'a ControlElements,
    /// What the commands steer.
    pub manual: &'a mut ManualMode,
    /// The rest of the channel.
    pub jog: JogCommandContext<'a>,
    /// Where refusals go.
    pub reporter: Reporter<'a, 'cycle>,
}

impl PlcPanel<'_, '_> {
    /// Takes the commands of a present PLC. The order lets it send parameters, an activation and a
    /// key in one scan.
    #[inline]
    pub fn read(&mut self) {
        self.read_parameters();

        if let Some(activation) = take_command(self.hli.activation()) {
            activate(&activation, self.elements, self.manual, self.jog.axes, &mut self.reporter);
        }

        for unit in self.hli.key().iter() {
            if let Some(key) = take_command(unit) {
                self.press_key(&key);
            }
        }
        if let Some(key) = take_command(self.hli.rapid_key())
            && self.check_key_number(key.log_key_nr)
        {
            self.manual.steering_mut().keys.set_rapid(key.log_key_nr, key.key_pressed != 0);
        }

        let plc_present = true;
        self.manual.steering_mut().counters.read(self.hli, plc_present);
        for slot in slots_in(self.manual.released().all()) {
            if let Some(number) = self.manual.control(slot).handwheel() {
                self.read_handwheel(slot, number);
            }
        }
    }

    /// Takes new values for the axes' parameter set 0.
    #[inline]
    fn read_parameters(&mut self) {
        if let Some(continuous) = take_command(self.hli.tip_parameter())
            && let Some(slot) = self.slot_of(continuous.log_achs_nr)
        {
            let parameters = self.manual.control_mut(slot).first_set_mut();
            parameters.continuous_speed = speed_from_hli(continuous.speed);
        }

        if let Some(incremental) = take_command(self.hli.jog_parameter())
            && let Some(slot) = self.slot_of(incremental.log_achs_nr)
        {
            let parameters = self.manual.control_mut(slot).first_set_mut();
            parameters.step_distance = length_from_hli(incremental.distance);
            parameters.step_speed = speed_from_hli(incremental.speed);
        }

        if let Some(handwheel) = take_command(self.hli.hr_parameter())
            && let Some(slot) = self.slot_of(handwheel.log_achs_nr)
        {
            let parameters = self.manual.control_mut(slot).first_set_mut();
            parameters.distance_per_turn = length_from_hli(handwheel.resolution);
        }
    }

    /// The slot of the axis with this logical number, or else a warning.
    fn slot_of(&mut self, number: u16) -> Option<usize> {
        slot_of_axis(number, self.jog.axes, &mut self.reporter)
    }

    /// Whether the manual mode list has this key. If not, that is reported (150012).
    fn check_key_number(&mut self, number: u16) -> bool {
        let is_listed = self.elements.keys.contains(&number);
        if !is_listed {
            let error = message!(KEY_UNKNOWN, "the manual mode list has no key {number}");
            self.reporter.report(&error.values([MessageValue::Count(number.into())]));
        }
        is_listed
    }

    /// Passes a key command to every released axis that the key is linked to.
    fn press_key(&mut self, key: &HLI_HB_KEY) {
        if !self.check_key_number(key.log_key_nr) {
            return;
        }

        // A wrong command gives one warning, however many axes the key serves.
        let mut warning = None;
        for slot in slots_in(self.manual.released().all()) {
            let control = self.manual.control_mut(slot);
            if control.key() != Some(key.log_key_nr) {
                continue;
            }

            let held_direction = control.plc_direction();
            let event = control.press_plc_key(key);
            warning = warning.or_else(|| key_warning(key, held_direction, event));

            match event {
                KeyEvent::Pressed => self.begin_press(slot),
                KeyEvent::Released => self.manual.coordinates_mut().note_new_command(slot),
                KeyEvent::Unchanged | KeyEvent::StrayRefresh => {}
            }
        }

        if let Some(warning) = &warning {
            self.reporter.report(warning);
        }
    }

    /// What a new press of its key does to the axis in `slot`, beyond holding the key.
    fn begin_press(&mut self, slot: usize) {
        self.manual.coordinates_mut().note_new_command(slot);

        let axis = &self.jog.axes[slot];
        let control = self.manual.control(slot);
        let is_incremental = control.operation() == HLI_MANM_JOG;

        // Only a default link can have a 0 in its set, because an activation with one is refused.
        if !control.parameters().allow_motion(control.operation()) {
            let definition =
                if is_incremental { id::STEP_WITHOUT_SIZE } else { id::CONTINUOUS_WITHOUT_SPEED };
            let text = format_args!("the key of {} has a speed or a distance of 0", axis.name());
            self.reporter.report(&Message::new(definition, text).axis(slot, axis.config().number));
        } else if is_incremental {
            let distance = control.plc_direction().sign() * control.parameters().step_distance;
            self.manual.step_by(slot, distance, &self.jog, &mut self.reporter);
        }
    }

    /// Moves the axis in `slot` by what the handwheel with this number has counted since the last cycle.
    fn read_handwheel(&mut self, slot: usize, number: u16) {
        let Some(handwheel) = self.elements.handwheel(number) else {
            return;
        };

        let count = self.manual.steering_mut().counters.count(handwheel.counter);
        let control = self.manual.control_mut(slot);
        let Some(change) = control.take_count(count) else {
            return;
        };

        let distance_per_turn = control.parameters().distance_per_turn;
        let axis = &self.jog.axes[slot];
        let distance = distance_of_turn(change, handwheel, distance_per_turn, slot, axis, &mut self.reporter);
        self.manual.turn_by(slot, distance, &self.jog);
    }
}

/// The warning for a key command that does not fit the direction in which the key was held.
fn key_warning(key: &HLI_HB_KEY, held_direction: JogDirection, event: KeyEvent) -> Option<Message> {
    let number = key.log_key_nr;

    if event == KeyEvent::StrayRefresh {
        let warning =
            message!(REFRESH_UNEXPECTED, "key {number} is refreshed, and is not held in that direction");
        return Some(warning.values([
            MessageValue::Count(number.into()),
            MessageValue::Signed(held_direction as i32),
            MessageValue::Signed(key.direction.into()),
        ]));
    }

    let is_press = key.direction != 0 && !key.f_refresh.get();
    (is_press && held_direction != JogDirection::Stop)
        .then(|| message!(KEY_PRESSED_AGAIN, "key {number} is pressed again without a release"))
}
