//! Measuring moves: latching the position when the probe triggers.

use super::Channel;
use crate::engine::axis::Axis;
use hlisim_hli::cycle::Context;
use hlisim_nc::decode::{AxisMask, Measure, slots_in};
use hlisim_nc::geometry::Axes;
use hlisim_nc::message::{Datum, Message, id};

/// A measuring move, from its start until the decoder has its result.
#[derive(Clone, Copy, Debug)]
pub struct Probing {
    measure: Measure,
    latched: AxisMask,
    /// In axis coordinates.
    position: Axes,
}

/// Whether the PLC reports the probe as actuated.
fn signals(axis: &Axis) -> bool {
    axis.config.probe_from_plc && axis.units.probing_signal.value != axis.config.probe_low_active
}

impl Channel {
    /// Starts watching at a measuring move. Returns whether the probe cuts the current move short.
    #[inline]
    pub(super) fn probe_interrupts(&mut self, context: &mut Context<'_>) -> bool {
        let Some(measure) = self.planner.current().and_then(|(motion, _)| motion.measure) else {
            return false;
        };
        if self.probing.is_none() {
            self.probing = Some(Probing { measure, latched: 0, position: self.setpoint });
            self.axes.iter_mut().for_each(|axis| axis.probed = false);
            if let Some(axis) = slots_in(measure.axes).find(|&axis| signals(&self.axes[axis])) {
                let block = self.planner.front().and_then(|entry| entry.origin.block).unwrap_or(0);
                let message = self.about(
                    id::PROBE_ALREADY_ACTUATED,
                    axis,
                    "signals before the measuring move has begun",
                );
                self.raise(context, &message.values([Datum::Count(block)]));
            }
        }
        !measure.goes_on && self.probing.is_some_and(|probing| probing.latched != 0)
    }

    fn about(&self, entry: &'static hlisim_nc::message::Entry, axis: usize, text: &str) -> Message {
        Message::new(entry, format_args!("the probe of {} {text}", self.axes[axis].name))
            .axis(axis, self.axes[axis].config.number)
    }

    #[inline]
    pub(super) fn watch_probe(&mut self) {
        let Some(probing) = self.probing.as_mut().filter(|_| !self.error.stopping) else { return };
        // The simulated probe is wired to all axes. This is how long ago in the cycle it was passed.
        let passed = slots_in(probing.measure.axes).find_map(|place| {
            let axis = &self.axes[place];
            Some((axis.drive.measured() - axis.probe_at?) / axis.actual_step)
                .filter(|ago| (0.0..1.0).contains(ago))
        });
        let is_first = probing.latched == 0;
        for (place, axis) in self.axes.iter_mut().enumerate() {
            let measures = (probing.measure.axes & !probing.latched) >> place & 1 == 1;
            let triggers = measures && (passed.is_some() || signals(axis));
            if triggers || is_first {
                probing.position[place] = axis.drive.measured() - passed.unwrap_or(0.0) * axis.actual_step;
            }
            if triggers && passed.is_none() && axis.units.probing_position.redirected {
                probing.position[place] = f64::from(axis.units.probing_position.value) / 1e4;
            }
            probing.latched |= AxisMask::from(triggers) << place;
            axis.probed |= triggers;
        }
    }

    /// The measured position, or the error for a probe that stayed silent.
    pub(super) fn conclude_probing(&mut self, context: &mut Context<'_>) -> Option<Axes> {
        let Probing { measure, latched, position } = self.probing.take()?;
        let Some(silent) = slots_in(measure.axes & !latched).next() else { return Some(position) };
        if measure.cut_short && latched == 0 {
            self.raise(
                context,
                &self.about(id::PROBE_SILENT_AT_LIMIT, silent, "did not trigger before the end of travel"),
            );
        } else if measure.must_trigger || latched != 0 {
            self.raise(context, &self.about(id::PROBE_SILENT, silent, "did not trigger"));
        }
        None
    }
}
