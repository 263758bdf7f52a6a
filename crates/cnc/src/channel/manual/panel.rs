//! `hb_mc_control`: the keys and handwheels through which a PLC moves axes in manual mode.
//!
//! The PLC waits until an axis is released, sends parameters if it wants, links a key or a
//! handwheel to the axis with `activation`, and then sends key commands or counts.

use hlisim_hli::At;
use hlisim_hli::constants::{HLI_MANM_HWHEEL, HLI_MANM_JOG, HLI_MANM_NONE, HLI_MANM_TIP};
use hlisim_hli::types::{HLI_HB_ACTIVATION, HLI_HB_KEY, MC_CONTROL_HB};
use hlisim_nc::config::ControlElements;
use hlisim_nc::decode::slots_in;
use hlisim_nc::message::{Message, MessageValue, id, message};

use super::control::{KeyEvent, LAST_PARAMETER_SET, NO_ELEMENT};
use super::mode::{JogCommandContext, ManualMode};
use crate::axis::has_slot;
use crate::channel::reporter::Reporter;
use crate::control_unit::take_command;
use crate::scaling::{length_from_hli, speed_from_hli};

/// The messages with which an activation is refused. Each operation has its own IDs.
struct ActivationRefusals {
    /// The axis is not released for manual mode.
    not_released: &'static hlisim_nc::message::MessageDefinition,
    /// `parameter_index` names no parameter set.
    unknown_set: &'static hlisim_nc::message::MessageDefinition,
    /// The manual mode list has no such key or handwheel.
    unknown_element: &'static hlisim_nc::message::MessageDefinition,
}

impl ActivationRefusals {
    /// `None` if `operation` is none of the three that can be linked.
    fn of(operation: u16) -> Option<Self> {
        match operation {
            HLI_MANM_HWHEEL => Some(Self {
                not_released: id::HANDWHEEL_NOT_READY,
                unknown_set: id::HANDWHEEL_INDEX,
                unknown_element: id::HANDWHEEL_UNKNOWN,
            }),
            HLI_MANM_TIP => Some(Self {
                not_released: id::CONTINUOUS_NOT_READY,
                unknown_set: id::CONTINUOUS_INDEX,
                unknown_element: id::KEY_UNKNOWN,
            }),
            HLI_MANM_JOG => Some(Self {
                not_released: id::INCREMENTAL_NOT_READY,
                unknown_set: id::INCREMENTAL_INDEX,
                unknown_element: id::KEY_UNKNOWN,
            }),
            _ => None,
        }
    }
}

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
            self.activate(&activation);
        }

        for unit in self.hli.key().iter() {
            if let Some(key) = take_command(unit) {
                self.press_key(&key);
            }
        }
        if let Some(key) = take_command(self.hli.rapid_key()) {
            for slot in self.jog.axes.slots() {
                self.manual.control_mut(slot).press_rapid_key(key.log_key_nr, key.key_pressed != 0);
            }
        }

        for slot in slots_in(self.manual.released().all()) {
            if let Some(number) = self.manual.control_mut(slot).handwheel() {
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

    /// The slot of the axis with this logical number. If the channel has none, it warns of an unknown
    /// axis (150010).
    fn slot_of(&mut self, number: u16) -> Option<usize> {
        let slot = self.jog.axes.iter().position(|axis| axis.config().number == number);
        if slot.is_none() {
            self.refuse(message!(MANUAL_AXIS_UNKNOWN, "the channel has no axis number {number}"), number);
        }
        slot
    }

    /// Reports a message whose one value is the number that is wrong.
    fn refuse(&mut self, message: Message, wrong_number: u16) {
        self.reporter.report(&message.values([MessageValue::Count(wrong_number.into())]));
    }

    /// Links a key or a handwheel to an axis. Without an operation or an element, it unlinks.
    fn activate(&mut self, activation: &HLI_HB_ACTIVATION) {
        let operation = activation.operation_mode;
        let element = activation.control_element;
        let index = activation.parameter_index;

        let Some(slot) = self.slot_of(activation.log_achs_nr) else {
            return;
        };
        let Some(refusals) = ActivationRefusals::of(operation) else {
            if operation == HLI_MANM_NONE {
                self.manual.unlink(slot);
            } else {
                self.reporter.report(&message!(
                    NOTICE,
                    "an activation with operation_mode {operation} is ignored; the modes are 0 to 3"
                ));
            }
            return;
        };

        let axis = &self.jog.axes[slot];
        if element == NO_ELEMENT {
            self.manual.unlink(slot);
        } else if !has_slot(self.manual.released().all(), slot) {
            let text = format_args!("{} is activated before G200 or G201 has released it", axis.name());
            self.refuse(Message::new(refusals.not_released, text), activation.log_achs_nr);
        } else if index > LAST_PARAMETER_SET {
            let text = format_args!("parameter_index is {index}, and the sets are 0 to {LAST_PARAMETER_SET}");
            self.refuse(Message::new(refusals.unknown_set, text), index);
        } else if !self.is_listed(operation, element) {
            let text = format_args!("the manual mode list has no control element {element} of this kind");
            self.refuse(Message::new(refusals.unknown_element, text), element);
        } else {
            self.manual.unlink(slot);
            self.manual.control_mut(slot).link(operation, element, index, &axis.config().manual);
        }
    }

    /// Whether the manual mode list has an element of this number that suits the operation.
    fn is_listed(&self, operation: u16, element: u16) -> bool {
        if operation == HLI_MANM_HWHEEL {
            self.elements.handwheels.iter().any(|handwheel| handwheel.number == element)
        } else {
            self.elements.keys.contains(&element)
        }
    }

    /// Passes a key command to every released axis that the key is linked to.
    fn press_key(&mut self, key: &HLI_HB_KEY) {
        let number = key.log_key_nr;
        if !self.elements.keys.contains(&number) {
            self.refuse(message!(KEY_UNKNOWN, "the manual mode list has no key {number}"), number);
            return;
        }

        for slot in slots_in(self.manual.released().all()) {
            let event = self.manual.control_mut(slot).press_plc_key(key);
            if event != KeyEvent::Unchanged {
                self.manual.note_new_command(slot);
            }
            if let KeyEvent::Step(distance) = event {
                self.manual.step_by(slot, distance, &self.jog, &mut self.reporter);
            }
        }
    }

    /// Moves the axis in `slot` by what the handwheel with this number has counted since the last cycle.
    fn read_handwheel(&mut self, slot: usize, number: u16) {
        let Some(handwheel) = self.elements.handwheels.iter().find(|handwheel| handwheel.number == number)
        else {
            return;
        };

        let unit = self.hli.handwheel_incs().at(handwheel.counter);
        let count = if unit.enable_w().get() { Some(unit.command_w().get()) } else { None };
        unit.state_r().set(count.unwrap_or(0));

        let control = self.manual.control_mut(slot);
        let Some(increments) = control.count_increments(count) else {
            return;
        };

        // A maximum of 0 switches the check off.
        let allowed = handwheel.max_increments_per_cycle;
        if allowed != 0 && increments.unsigned_abs() > allowed {
            let warning = message!(
                HANDWHEEL_TOO_FAST,
                "{increments} increments in one cycle are dropped; P-MANU-00007 allows {allowed}"
            );
            let values = [MessageValue::Number(increments.into()), MessageValue::Count(allowed)];
            self.reporter.report(&warning.axis(slot, self.jog.axes[slot].config().number).values(values));
        } else if increments != 0 {
            let distance = f64::from(increments) * control.parameters().distance_per_turn
                / handwheel.increments_per_turn;
            self.manual.turn_by(slot, distance, &self.jog);
        }
    }
}
