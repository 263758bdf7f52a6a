//! What steers one axis in manual mode: the key or handwheel that is linked to it, and its speeds.
//!
//! The vendor calls continuous jog "tip" (`HLI_MANM_TIP`), and incremental jog "jog" (`HLI_MANM_JOG`).

use std::num::NonZeroU32;

use hlisim_hli::At;
use hlisim_hli::constants::{HLI_MANM_HWHEEL, HLI_MANM_JOG, HLI_MANM_NONE, HLI_MANM_TIP};
use hlisim_hli::segment::command::JogDirection;
use hlisim_hli::types::{HLI_HB_AXIS_DISPLAY_DATA, HLI_HB_KEY};
use hlisim_nc::config::{ControlElements, ManualConfig};

use super::parameters::JogParameters;
use crate::motion::JogDemand;
use crate::scaling::{length_to_hli, speed_to_hli};

/// The element number that means that no key or handwheel is linked.
pub const NO_ELEMENT: u16 = 0;

/// Values of `hb_display_r.state`.
const STATE_NOT_RELEASED: u16 = 0;
const STATE_RELEASED: u16 = 1;
const STATE_LINKED: u16 = 2;

/// What a key command has meant for one axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum KeyEvent {
    /// Nothing new: the key is only kept alive, or was not held and is let go.
    Unchanged,
    /// The key has been pressed or reversed.
    Pressed,
    /// The key has been let go.
    Released,
    /// A refresh has come for a key that is not held in its direction, and is ignored.
    StrayRefresh,
}

/// What has last asked the axis to move.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum MotionSource {
    /// The linked key, which the PLC presses.
    Key,
    /// An operator's jog command with this speed. It ignores what is linked.
    OperatorJog(f64),
    /// An operator's incremental step.
    OperatorStep,
    /// The linked handwheel, or an operator's.
    Handwheel,
}

/// A handwheel's count in two cycles that follow each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CountChange {
    /// The count in the last cycle.
    pub last_count: i32,
    /// The count in this one.
    pub count: i32,
}

/// The key or handwheel that is linked to one axis, its state, and the speeds that apply to it.
#[derive(Clone, Debug)]
pub struct JogControl {
    /// How the axis is moved, as an `HLI_MANM_*`: by handwheel, continuous or incremental jog, or not at all.
    operation: u16,
    /// The logical number of the linked key or handwheel.
    element: u16,
    /// The increments in one turn, if a handwheel is linked.
    increments_per_turn: Option<f64>,
    /// Parameter set 0, which the PLC can overwrite. That counts from the next activation.
    first_set: JogParameters,
    /// The set that the last activation has chosen.
    active_set: JogParameters,
    source: MotionSource,
    /// Which key is held.
    direction: JogDirection,
    /// The cycles until the key lets go by itself, if it has a lifetime.
    key_cycles_left: Option<u32>,
    /// The handwheel's count in the last cycle.
    last_count: Option<i32>,
}

impl JogControl {
    /// Starts with the link that the axis's list gives.
    pub fn new(config: &ManualConfig, elements: &ControlElements) -> Self {
        let first_set = JogParameters::listed(config, 0);
        let mut control = Self {
            operation: HLI_MANM_NONE,
            element: NO_ELEMENT,
            increments_per_turn: None,
            first_set,
            active_set: first_set,
            source: MotionSource::Key,
            direction: JogDirection::Stop,
            key_cycles_left: None,
            last_count: None,
        };

        control.restore_default_link(config, elements);
        control
    }

    /// Links what the axis's list gives, with set 0. That needs both a default operation (P-AXIS-00139)
    /// and a default key or handwheel (P-AXIS-00046).
    pub fn restore_default_link(&mut self, config: &ManualConfig, elements: &ControlElements) {
        self.unlink();
        self.active_set = self.first_set;

        if config.default_operation != HLI_MANM_NONE && config.default_element != NO_ELEMENT {
            self.link(config.default_operation, config.default_element, self.first_set, elements);
        }
    }

    /// The parameters in force.
    pub fn parameters(&self) -> &JogParameters {
        &self.active_set
    }

    /// The parameter set that an activation with this index selects.
    pub fn parameter_set(&self, index: usize, config: &ManualConfig) -> JogParameters {
        if index == 0 { self.first_set } else { JogParameters::listed(config, index) }
    }

    /// Parameter set 0, for the PLC to overwrite.
    pub fn first_set_mut(&mut self) -> &mut JogParameters {
        &mut self.first_set
    }

    /// Whether a key or a handwheel is linked.
    #[inline]
    pub fn is_linked(&self) -> bool {
        self.element != NO_ELEMENT
    }

    /// How the axis is moved, as an `HLI_MANM_*`.
    #[inline]
    pub fn operation(&self) -> u16 {
        self.operation
    }

    /// The logical number of the linked handwheel.
    #[inline]
    pub fn handwheel(&self) -> Option<u16> {
        (self.operation == HLI_MANM_HWHEEL).then_some(self.element)
    }

    /// The logical number of the linked key.
    #[inline]
    pub fn key(&self) -> Option<u16> {
        matches!(self.operation, HLI_MANM_TIP | HLI_MANM_JOG).then_some(self.element)
    }

    /// In which direction the PLC holds the linked key.
    pub fn plc_direction(&self) -> JogDirection {
        if self.source == MotionSource::Key { self.direction } else { JogDirection::Stop }
    }

    /// What has last asked the axis to move.
    #[inline]
    pub fn source(&self) -> MotionSource {
        self.source
    }

    /// Links a key or a handwheel for an `HLI_MANM_*` operation.
    pub fn link(
        &mut self,
        operation: u16,
        element: u16,
        parameters: JogParameters,
        elements: &ControlElements,
    ) {
        self.operation = operation;
        self.element = element;
        self.active_set = parameters;

        if let Some(handwheel) = self.handwheel().and_then(|number| elements.handwheel(number)) {
            self.increments_per_turn = Some(handwheel.increments_per_turn);
            self.last_count = handwheel.counts_from_zero.then_some(0);
        }
    }

    /// Lets the key go, and forgets the handwheel's count.
    pub fn rest(&mut self) {
        self.release_key();
        self.last_count = None;
    }

    /// Takes the key or the handwheel away from the axis.
    pub fn unlink(&mut self) {
        self.rest();
        self.operation = HLI_MANM_NONE;
        self.element = NO_ELEMENT;
        self.increments_per_turn = None;
    }

    /// A command of the PLC for the linked key.
    pub fn press_plc_key(&mut self, key: &HLI_HB_KEY) -> KeyEvent {
        let direction = JogDirection::from_sign(key.direction.into());
        let event = match direction {
            JogDirection::Stop if self.direction == JogDirection::Stop => return KeyEvent::Unchanged,
            JogDirection::Stop => {
                self.release_key();
                return KeyEvent::Released;
            }
            _ if direction == self.plc_direction() => KeyEvent::Unchanged,
            // A refresh keeps a held key alive, and presses none.
            _ if key.f_refresh.get() => return KeyEvent::StrayRefresh,
            _ => KeyEvent::Pressed,
        };

        self.source = MotionSource::Key;
        self.direction = direction;
        self.key_cycles_left = if key.life_time > 0 { Some(key.life_time) } else { None };
        event
    }

    /// An operator's jog command. Without `speed`, that of the parameters in force applies.
    pub fn press_operator_key(
        &mut self,
        direction: JogDirection,
        speed: Option<f64>,
        hold_cycles: Option<NonZeroU32>,
    ) -> KeyEvent {
        // A key with a lifetime is renewed again and again, and that is no new press.
        let is_renewed = hold_cycles.is_some() && self.direction == direction;

        self.direction = direction;
        self.key_cycles_left = hold_cycles.map(u32::from);
        if direction != JogDirection::Stop {
            self.source = MotionSource::OperatorJog(speed.unwrap_or(self.active_set.continuous_speed));
        }

        match direction {
            _ if is_renewed => KeyEvent::Unchanged,
            JogDirection::Stop => KeyEvent::Released,
            _ => KeyEvent::Pressed,
        }
    }

    /// Lets the key go.
    fn release_key(&mut self) {
        self.direction = JogDirection::Stop;
        self.key_cycles_left = None;
    }

    /// Gives the axis to an operator's step or to a handwheel. An axis obeys one element at a time, so
    /// that ends a held key.
    pub fn hand_over_to(&mut self, source: MotionSource) {
        self.release_key();
        self.source = source;
    }

    /// Takes the handwheel's count, which is `None` while its unit is not enabled. Returns the change
    /// since the last cycle, if there was a count in both and they differ.
    pub fn take_count(&mut self, count: Option<i32>) -> Option<CountChange> {
        let last_count = std::mem::replace(&mut self.last_count, count)?;
        let count = count?;
        (count != last_count).then_some(CountChange { last_count, count })
    }

    /// One cycle of a held key's lifetime. Returns whether that of the PLC's key has just run out.
    #[inline]
    pub fn age_key(&mut self) -> bool {
        match self.key_cycles_left {
            Some(0) => {
                self.release_key();
                self.source == MotionSource::Key
            }
            Some(cycles) => {
                self.key_cycles_left = Some(cycles - 1);
                false
            }
            None => false,
        }
    }

    /// One cycle: turns the held key into the axis's `demand`. A step or a handwheel move that is
    /// under way goes on, unless the operator jogs. `is_rapid` says that the linked key's rapid key is held.
    #[inline]
    pub fn steer(&self, demand: &mut JogDemand, config: &ManualConfig, is_rapid: bool) {
        let is_stepped_by_key = self.source == MotionSource::Key && self.operation == HLI_MANM_JOG;
        if is_stepped_by_key && let JogDemand::Reach { speed, .. } = demand {
            *speed = if is_rapid { config.rapid_step_speed } else { self.active_set.step_speed };
        }

        let speed = match self.source {
            _ if self.direction == JogDirection::Stop => None,
            MotionSource::OperatorJog(speed) => Some(speed),
            _ if is_stepped_by_key || matches!(demand, JogDemand::Reach { .. }) => None,
            _ if is_rapid => Some(config.rapid_speed),
            _ => Some(self.active_set.continuous_speed),
        };

        if let Some(speed) = speed {
            *demand = JogDemand::Travel(self.direction.sign() * speed);
        } else if matches!(demand, JogDemand::Travel(_)) {
            *demand = JogDemand::Rest;
        }
    }

    /// Raises the speed of incremental jog to `least_speed`. Returns the speed that was too low.
    pub fn raise_step_speed(&mut self, least_speed: f64) -> Option<f64> {
        let speed = &mut self.active_set.step_speed;
        (speed_to_hli(*speed) < speed_to_hli(least_speed)).then(|| std::mem::replace(speed, least_speed))
    }

    /// Writes `hb_display_r`. The parameters of an axis that is not released stay as they were.
    #[inline]
    pub fn publish(&self, display: At<'_, HLI_HB_AXIS_DISPLAY_DATA>, is_released: bool) {
        if !is_released {
            display.state().set(STATE_NOT_RELEASED);
            display.operation_mode().set(HLI_MANM_NONE);
            display.control_element().set(NO_ELEMENT);
            return;
        }

        display.state().set(if self.is_linked() { STATE_LINKED } else { STATE_RELEASED });
        display.operation_mode().set(self.operation);
        display.control_element().set(self.element);
        display.tipp_geschw().set(speed_to_hli(self.active_set.continuous_speed));
        display.jog_weg().set(length_to_hli(self.active_set.step_distance));
        display.jog_geschw().set(speed_to_hli(self.active_set.step_speed));

        // This resolution counts for one pulse of the linked handwheel, not for a turn (HLI manual 9.1).
        let distance_per_pulse =
            self.increments_per_turn.map_or(0.0, |increments| self.active_set.distance_per_turn / increments);
        display.hr_aufloesung().set(length_to_hli(distance_per_pulse));
    }
}

#[cfg(test)]
mod tests {
    use hlisim_nc::config::Machine;
    use zerocopy::FromZeros;

    use super::*;

    const KEY: u16 = 4;

    fn config() -> ManualConfig {
        ManualConfig { continuous_speeds: [Some(5.0); 6], ..Machine::built_in().axes[0].manual }
    }

    fn linked(operation: u16) -> JogControl {
        let elements = ControlElements::default();
        let mut control = JogControl::new(&config(), &elements);
        control.link(operation, KEY, JogParameters::listed(&config(), 0), &elements);
        control
    }

    fn key(direction: i16) -> HLI_HB_KEY {
        HLI_HB_KEY { log_key_nr: KEY, direction, ..FromZeros::new_zeroed() }
    }

    #[test]
    fn a_key_with_a_lifetime_lets_go_by_itself() {
        let mut control = linked(HLI_MANM_TIP);
        control.press_plc_key(&HLI_HB_KEY { life_time: 2, ..key(-1) });

        let mut demand = JogDemand::Rest;
        let cycles = [(); 3].map(|()| {
            let has_expired = control.age_key();
            control.steer(&mut demand, &config(), false);
            (demand, has_expired)
        });

        let held = (JogDemand::Travel(-5.0), false);
        assert_eq!(cycles, [held, held, (JogDemand::Rest, true)]);
    }

    #[test]
    fn a_key_is_pressed_once_until_it_is_let_go() {
        let mut control = linked(HLI_MANM_JOG);

        let events = [1, 1, 0, -1].map(|direction| control.press_plc_key(&key(direction)));

        assert_eq!(events, [KeyEvent::Pressed, KeyEvent::Unchanged, KeyEvent::Released, KeyEvent::Pressed]);
    }

    #[test]
    fn a_refresh_does_not_press_the_key() {
        let mut control = linked(HLI_MANM_TIP);

        let event = control.press_plc_key(&HLI_HB_KEY { f_refresh: true.into(), ..key(1) });

        assert_eq!(event, KeyEvent::StrayRefresh);
        assert_eq!(control.direction, JogDirection::Stop);
    }

    #[test]
    fn the_first_count_of_a_handwheel_is_no_change() {
        let mut control = linked(HLI_MANM_HWHEEL);

        assert_eq!(control.take_count(Some(70)), None);
        assert_eq!(control.take_count(Some(70)), None);
        assert_eq!(control.take_count(Some(67)), Some(CountChange { last_count: 70, count: 67 }));
    }
}
