//! What steers one axis in manual mode: the key or handwheel that is linked to it, and its speeds.
//!
//! The vendor calls continuous jog "tip" (`HLI_MANM_TIP`), and incremental jog "jog" (`HLI_MANM_JOG`).

use std::num::NonZeroU32;

use hlisim_hli::At;
use hlisim_hli::constants::{HLI_MANM_HWHEEL, HLI_MANM_JOG, HLI_MANM_NONE, HLI_MANM_TIP};
use hlisim_hli::segment::command::JogDirection;
use hlisim_hli::types::{HLI_HB_AXIS_DISPLAY_DATA, HLI_HB_KEY};
use hlisim_nc::config::ManualConfig;

use crate::motion::JogDemand;
use crate::scaling::{length_to_hli, speed_to_hli};

/// The element number that means that no key or handwheel is linked.
pub const NO_ELEMENT: u16 = 0;

/// The highest `parameter_index` of an activation.
pub const LAST_PARAMETER_SET: u16 = 2;

/// Values of `hb_display_r.state`.
const STATE_NOT_RELEASED: u16 = 0;
const STATE_RELEASED: u16 = 1;
const STATE_LINKED: u16 = 2;

/// One parameter set of manual mode.
#[derive(Clone, Copy, Debug)]
pub struct JogParameters {
    /// The speed of continuous jog (P-AXIS-00077).
    pub continuous_speed: f64,
    /// The distance of one incremental step (P-AXIS-00232).
    pub step_distance: f64,
    /// The speed of incremental jog (P-AXIS-00076).
    pub step_speed: f64,
    /// The distance for one turn of the handwheel (P-AXIS-00025).
    pub distance_per_turn: f64,
}

impl JogParameters {
    /// The parameter set with this index, as the axis's list gives it.
    fn listed(config: &ManualConfig, index: usize) -> Self {
        Self {
            continuous_speed: config.continuous_speeds[index],
            step_distance: config.step_distances[index],
            step_speed: config.step_speeds[index],
            distance_per_turn: config.handwheel_resolutions[index],
        }
    }
}

/// What a key command has meant for one axis.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum KeyEvent {
    /// Nothing new: the key is not this axis's, or is only kept alive.
    Unchanged,
    /// The key has been pressed, reversed or let go.
    Changed,
    /// The key has been pressed in incremental jog, and asks for a step of this signed distance.
    Step(f64),
}

/// The key or handwheel that is linked to one axis, its state, and the speeds that apply to it.
#[derive(Clone, Debug)]
pub struct JogControl {
    /// How the axis is moved, as an `HLI_MANM_*`: by handwheel, continuous or incremental jog, or not at all.
    operation: u16,
    /// The logical number of the linked key or handwheel.
    element: u16,
    /// Parameter set 0, which the PLC can overwrite. That counts from the next activation.
    first_set: JogParameters,
    /// The set that the last activation has chosen.
    active_set: JogParameters,
    /// Which key is held.
    direction: JogDirection,
    /// The cycles until the key lets go by itself, if it has a lifetime.
    key_cycles_left: Option<u32>,
    /// The speed of a jog that an operator's command has started. Such a jog ignores what is linked.
    operator_speed: Option<f64>,
    is_rapid_key_held: bool,
    /// The handwheel's count in the last cycle.
    last_count: Option<i32>,
}

impl JogControl {
    /// Starts linked if the axis's list gives both a default operation (P-AXIS-00139) and a default key
    /// or handwheel (P-AXIS-00046).
    pub fn new(config: &ManualConfig) -> Self {
        let is_linked = config.default_operation != HLI_MANM_NONE && config.default_element != NO_ELEMENT;
        let first_set = JogParameters::listed(config, 0);
        Self {
            operation: if is_linked { config.default_operation } else { HLI_MANM_NONE },
            element: if is_linked { config.default_element } else { NO_ELEMENT },
            first_set,
            active_set: first_set,
            direction: JogDirection::Stop,
            key_cycles_left: None,
            operator_speed: None,
            is_rapid_key_held: false,
            last_count: None,
        }
    }

    /// The parameters in force.
    pub fn parameters(&self) -> &JogParameters {
        &self.active_set
    }

    /// Parameter set 0, for the PLC to overwrite.
    pub fn first_set_mut(&mut self) -> &mut JogParameters {
        &mut self.first_set
    }

    /// The logical number of the linked handwheel.
    #[inline]
    pub fn handwheel(&self) -> Option<u16> {
        (self.operation == HLI_MANM_HWHEEL).then_some(self.element)
    }

    /// Whether the key with this logical number is linked to the axis.
    fn has_key(&self, number: u16) -> bool {
        self.element == number && matches!(self.operation, HLI_MANM_TIP | HLI_MANM_JOG)
    }

    /// Links a key or a handwheel for an `HLI_MANM_*` operation, with one of the parameter sets.
    pub fn link(&mut self, operation: u16, element: u16, parameter_set: u16, config: &ManualConfig) {
        self.operation = operation;
        self.element = element;
        self.active_set = match parameter_set {
            0 => self.first_set,
            index => JogParameters::listed(config, index.into()),
        };
    }

    /// Lets the key go, and forgets the handwheel's count.
    pub fn rest(&mut self) {
        self.direction = JogDirection::Stop;
        self.key_cycles_left = None;
        self.last_count = None;
    }

    /// Takes the key or the handwheel away from the axis.
    pub fn unlink(&mut self) {
        self.rest();
        self.operation = HLI_MANM_NONE;
        self.element = NO_ELEMENT;
        self.is_rapid_key_held = false;
    }

    /// A command of the PLC's `rapid_key` for the key with this number.
    pub fn press_rapid_key(&mut self, number: u16, is_pressed: bool) {
        if self.has_key(number) {
            self.is_rapid_key_held = is_pressed;
        }
    }

    /// A command of one of the PLC's `key` units.
    pub fn press_plc_key(&mut self, key: &HLI_HB_KEY) -> KeyEvent {
        if !self.has_key(key.log_key_nr) {
            return KeyEvent::Unchanged;
        }

        let direction = JogDirection::from_sign(key.direction.into());
        let event = match direction {
            _ if direction == self.direction => KeyEvent::Unchanged,
            JogDirection::Stop => KeyEvent::Changed,
            // A refresh keeps a held key alive, and presses none.
            _ if key.f_refresh.get() => return KeyEvent::Unchanged,
            _ if self.operation == HLI_MANM_JOG => {
                KeyEvent::Step(direction.sign() * self.active_set.step_distance)
            }
            _ => KeyEvent::Changed,
        };

        self.direction = direction;
        self.key_cycles_left = if key.life_time > 0 { Some(key.life_time) } else { None };
        self.operator_speed = None;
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
        self.operator_speed = Some(speed.unwrap_or(self.active_set.continuous_speed));
        if is_renewed { KeyEvent::Unchanged } else { KeyEvent::Changed }
    }

    /// Lets the key go.
    pub fn release_key(&mut self) {
        self.direction = JogDirection::Stop;
    }

    /// Forgets the speed of the operator's last jog, because a step or the handwheel has taken over.
    pub fn end_operator_jog(&mut self) {
        self.operator_speed = None;
    }

    /// Takes the handwheel's count, which is `None` while its unit is not enabled. Returns the
    /// increments since the last cycle, if there was a count in both.
    pub fn count_increments(&mut self, count: Option<i32>) -> Option<i32> {
        let last_count = std::mem::replace(&mut self.last_count, count);
        Some(count?.wrapping_sub(last_count?))
    }

    /// Whether the rapid key sets the speed.
    #[inline]
    pub fn is_rapid(&self) -> bool {
        self.is_rapid_key_held && self.operator_speed.is_none()
    }

    /// One cycle: turns the held key into the axis's `demand`. A step or a handwheel move that is
    /// under way goes on, unless the operator jogs.
    #[inline]
    pub fn steer(&mut self, demand: &mut JogDemand, config: &ManualConfig) {
        match self.key_cycles_left {
            Some(0) => {
                self.key_cycles_left = None;
                self.release_key();
            }
            Some(cycles) => self.key_cycles_left = Some(cycles - 1),
            None => {}
        }

        let speed = match self.operator_speed {
            _ if self.direction == JogDirection::Stop => None,
            Some(speed) => Some(speed),
            None if self.operation == HLI_MANM_JOG || matches!(demand, JogDemand::Reach { .. }) => None,
            None if self.is_rapid_key_held => Some(config.rapid_speed),
            None => Some(self.active_set.continuous_speed),
        };

        if let Some(speed) = speed {
            *demand = JogDemand::Travel(self.direction.sign() * speed);
        } else if matches!(demand, JogDemand::Travel(_)) {
            *demand = JogDemand::Rest;
        }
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

        display.state().set(if self.element == NO_ELEMENT { STATE_RELEASED } else { STATE_LINKED });
        display.operation_mode().set(self.operation);
        display.control_element().set(self.element);
        display.tipp_geschw().set(speed_to_hli(self.active_set.continuous_speed));
        display.jog_weg().set(length_to_hli(self.active_set.step_distance));
        display.jog_geschw().set(speed_to_hli(self.active_set.step_speed));
        display.hr_aufloesung().set(length_to_hli(self.active_set.distance_per_turn));
    }
}

#[cfg(test)]
mod tests {
    use hlisim_nc::config::Machine;
    use zerocopy::FromZeros;

    use super::*;

    const KEY: u16 = 4;

    fn config() -> ManualConfig {
        let listed = Machine::built_in().axes[0].manual;
        ManualConfig { continuous_speeds: [5.0; 3], step_distances: [0.5; 3], ..listed }
    }

    fn linked(operation: u16) -> JogControl {
        let mut control = JogControl::new(&config());
        control.link(operation, KEY, 0, &config());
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
        let demands = [(); 3].map(|()| {
            control.steer(&mut demand, &config());
            demand
        });

        assert_eq!(demands, [JogDemand::Travel(-5.0), JogDemand::Travel(-5.0), JogDemand::Rest]);
    }

    #[test]
    fn incremental_jog_makes_one_step_for_each_press() {
        let mut control = linked(HLI_MANM_JOG);

        let events = [1, 1, 0, -1].map(|direction| control.press_plc_key(&key(direction)));

        assert_eq!(
            events,
            [KeyEvent::Step(0.5), KeyEvent::Unchanged, KeyEvent::Changed, KeyEvent::Step(-0.5)]
        );
    }

    #[test]
    fn neither_a_refresh_nor_another_key_presses_the_key() {
        let mut control = linked(HLI_MANM_TIP);

        assert_eq!(
            control.press_plc_key(&HLI_HB_KEY { f_refresh: true.into(), ..key(1) }),
            KeyEvent::Unchanged
        );
        assert_eq!(control.press_plc_key(&HLI_HB_KEY { log_key_nr: KEY + 1, ..key(1) }), KeyEvent::Unchanged);
        assert_eq!(control.direction, JogDirection::Stop);
    }

    #[test]
    fn the_handwheels_count_may_wrap() {
        let mut control = linked(HLI_MANM_HWHEEL);

        assert_eq!(control.count_increments(Some(i32::MAX)), None);
        assert_eq!(control.count_increments(Some(i32::MIN + 2)), Some(3));
    }
}
