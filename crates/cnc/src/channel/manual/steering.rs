//! From the keys and handwheels of all axes to what each axis is asked to do in a cycle, and how fast.

use hlisim_hli::At;
use hlisim_hli::constants::HLI_MANM_TIP;
use hlisim_hli::types::MC_CONTROL_HB;
use hlisim_nc::config::{ChannelConfig, ControlElements, Machine};

use super::control::{JogControl, MotionSource};
use super::handwheel::HandwheelCounters;
use super::keys::KeyStates;
use crate::axis::{Axis, ChannelAxes};
use crate::channel::inputs::Overrides;
use crate::motion::JogState;
use crate::scaling::override_from_hli;

/// The links of a channel's axes, and the keys and handwheels that they share.
pub struct Steering {
    /// What steers the axis in each slot.
    pub controls: Vec<JogControl>,
    /// The keys of the manual mode list.
    pub keys: KeyStates,
    /// The handwheels' counts.
    pub counters: HandwheelCounters,
    /// Whether the override acts on handwheels too (P-CHAN-00186, `override_v_handwheel`).
    overrides_handwheel: bool,
}

impl Steering {
    /// Each axis has the link of its list.
    pub fn new(config: &ChannelConfig, machine: &Machine) -> Self {
        let elements = &machine.control_elements;
        Self {
            controls: config.axes.iter().map(|axis| JogControl::new(&axis.config.manual, elements)).collect(),
            keys: KeyStates::new(elements),
            counters: HandwheelCounters::new(&machine.assumptions),
            overrides_handwheel: config.manual.overrides_handwheel,
        }
    }

    /// A reset of the channel. Each axis keeps its link, or returns to that of its list (P-AXIS-00446).
    pub fn reset(&mut self, axes: &ChannelAxes<'_>, elements: &ControlElements) {
        self.keys.release_rapid_keys();

        for (control, axis) in self.controls.iter_mut().zip(axes.iter()) {
            let config = &axis.config().manual;
            if config.reset_restores_default_link {
                control.restore_default_link(config, elements);
            }
        }
    }

    /// Forgets the handwheels' counts when the PLC has gone. What they count until it is back would
    /// otherwise move the axes then, all at once.
    #[inline]
    pub fn note_absent_plc(&mut self, hli: At<'_, MC_CONTROL_HB>) {
        if !self.counters.was_plc_present() {
            return;
        }

        let plc_present = false;
        self.counters.read(hli, plc_present);
        for control in &mut self.controls {
            control.take_count(None);
        }
    }

    /// One cycle of the released axis in `slot`: sets the demand of its `jog_state`, and the override on it.
    #[inline]
    pub fn steer(&mut self, slot: usize, axis: &Axis, overrides: Overrides, jog_state: &mut JogState) {
        let control = &mut self.controls[slot];
        if control.age_key() {
            self.keys.note_expired(control.key());
        }

        let is_rapid = control.source() == MotionSource::Key && self.keys.is_rapid(control.key());
        control.steer(&mut jog_state.demand, &axis.config().manual, is_rapid);

        jog_state.speed_factor = if control.source() == MotionSource::Handwheel && !self.overrides_handwheel {
            1.0
        } else if axis.units().override_valid.value() {
            override_from_hli(axis.units().axis_override.value())
        } else if is_rapid && control.operation() == HLI_MANM_TIP {
            overrides.rapid
        } else {
            overrides.feed
        };
    }
}
