//! Measuring moves (G100): latching the position at which the probe triggers.
//!
//! There are two probes. The PLC gives each axis a `probing_signal`, and a test bench can place a
//! simulated surface on an axis, which then triggers all the axes that measure. The move goes on until
//! each of them has latched.

use hlisim_nc::config::{ChannelConfig, ProbeSignal};
use hlisim_nc::decode::{AxisMask, Measure, has_slot, slots_in};
use hlisim_nc::geometry::Axes;
use hlisim_nc::message::{Message, MessageDefinition, MessageValue, id};

use crate::axis::{Axis, ChannelAxes};
use crate::scaling::length_from_hli;

/// The last value of error 50052, for which the diagnosis manual gives no meaning.
const PROBE_ACTUATED: u32 = 1;

/// A measuring move, from its start until the decoder has its result.
struct Measurement {
    measure: Measure,
    /// The result so far, in axis coordinates. Until the first trigger it follows the measured position.
    position: Axes,
}

/// How a measuring move has ended.
#[expect(clippy::large_enum_variant, reason = "the cycle may not allocate")]
pub enum ProbeResult {
    /// Every measuring axis has latched. This is the position, in axis coordinates.
    Latched(Axes),
    /// There was no measuring move, or its probe did not trigger and was not required to.
    Nothing,
    /// The probe had to trigger, and did not before the move's end (50057) or the end of travel (50706).
    Failed(Message),
}

/// A channel's probe.
pub struct Probing {
    /// For each slot, where the simulated surface lies.
    surfaces: Vec<Option<f64>>,
    measurement: Option<Measurement>,
    /// The axes that have latched in the current or the last measuring move.
    latched_axes: AxisMask,
    /// Whether the probe may signal before the move has begun (P-CHAN-00312).
    allows_actuated_probe: bool,
    brakes_as_hard_feedhold: bool,
}

impl Probing {
    /// No surfaces are placed.
    pub fn new(config: &ChannelConfig) -> Self {
        Self {
            surfaces: vec![None; config.axes.len()],
            measurement: None,
            latched_axes: 0,
            allows_actuated_probe: config.measuring.allows_actuated_probe,
            brakes_as_hard_feedhold: config.measuring.brakes_as_hard_feedhold,
        }
    }

    /// Whether a move brakes at the signal as for `e_feedhold`, and not with its own acceleration
    /// (P-CHAN-00296, P-CHAN-00214).
    pub fn brakes_as_hard_feedhold(&self) -> bool {
        self.brakes_as_hard_feedhold
    }

    /// Makes the simulated probe trigger when the axis in `slot` passes `position`.
    pub fn place_surface(&mut self, slot: usize, position: f64) {
        self.surfaces[slot] = Some(position);
    }

    /// Whether a measuring move has begun, and the decoder does not have its result yet.
    #[inline]
    pub fn is_active(&self) -> bool {
        self.measurement.is_some()
    }

    /// `measure_active_r`: a measuring move has begun, and one of its axes has not latched yet.
    #[inline]
    pub fn awaits_signal(&self) -> bool {
        self.measurement
            .as_ref()
            .is_some_and(|measurement| measurement.measure.axes & !self.latched_axes != 0)
    }

    /// Whether all axes of the measuring move have latched.
    #[inline]
    pub fn has_triggered(&self) -> bool {
        self.is_active() && !self.awaits_signal()
    }

    /// The axes that have latched in the current or the last measuring move.
    #[inline]
    pub fn latched_axes(&self) -> AxisMask {
        self.latched_axes
    }

    /// Begins a measuring move in the block with this N word. Returns an error (50052) if the probe
    /// signals already, unless the channel allows that: then it latches here.
    pub fn begin(
        &mut self,
        measure: Measure,
        setpoint: &Axes,
        axes: &ChannelAxes<'_>,
        block_number: u32,
    ) -> Option<Message> {
        self.measurement = Some(Measurement { measure, position: *setpoint });
        self.latched_axes = 0;

        let slot = slots_in(measure.axes).find(|&slot| plc_signals(&axes[slot]))?;
        if self.allows_actuated_probe {
            self.watch(axes);
            return None;
        }

        let error = probe_message(
            id::PROBE_ALREADY_ACTUATED,
            axes,
            slot,
            "signals before the measuring move has begun",
        );
        Some(error.values([MessageValue::Count(block_number), MessageValue::Count(PROBE_ACTUATED)]))
    }

    /// One cycle, after the axes have moved: latches those whose probe has triggered.
    #[inline]
    pub fn watch(&mut self, axes: &ChannelAxes<'_>) {
        let Some(measurement) = &mut self.measurement else {
            return;
        };
        let waiting_axes = measurement.measure.axes & !self.latched_axes;
        let surface_passed = slots_in(measurement.measure.axes)
            .find_map(|slot| share_of_cycle_since_passing(&axes[slot], self.surfaces[slot]?));

        // With PLC_FIRST_EVENT (P-AXIS-00516), the signal of one axis counts for all.
        let is_first_event = slots_in(waiting_axes).any(|slot| {
            axes[slot].config().probing.signal == ProbeSignal::PlcFirstEvent && plc_signals(&axes[slot])
        });
        let triggers_all = surface_passed.is_some() || is_first_event;

        let mut triggered_axes = 0;
        for (slot, axis) in axes.iter().enumerate() {
            if has_slot(waiting_axes, slot) && (triggers_all || plc_signals(axis)) {
                triggered_axes |= 1 << slot;
                measurement.position[slot] = latched_position(axis, surface_passed);
            } else if self.latched_axes == 0 {
                // An axis that does not measure reports where it was at the first trigger.
                measurement.position[slot] = position_before(axis, surface_passed.unwrap_or(0.0));
            }
        }
        self.latched_axes |= triggered_axes;
    }

    /// Ends the measuring move, if there was one, and gives its result.
    pub fn conclude(&mut self, axes: &ChannelAxes<'_>) -> ProbeResult {
        let Some(Measurement { measure, position }) = self.measurement.take() else {
            return ProbeResult::Nothing;
        };
        let Some(silent_slot) = slots_in(measure.axes & !self.latched_axes).next() else {
            return ProbeResult::Latched(position);
        };

        if measure.cut_short && self.latched_axes == 0 {
            let text = "did not trigger before the end of travel";
            ProbeResult::Failed(probe_message(id::PROBE_SILENT_AT_LIMIT, axes, silent_slot, text))
        } else if measure.must_trigger || self.latched_axes != 0 {
            ProbeResult::Failed(probe_message(id::PROBE_SILENT, axes, silent_slot, "did not trigger"))
        } else {
            ProbeResult::Nothing
        }
    }

    /// Drops the measuring move of a job that has ended.
    pub fn cancel(&mut self) {
        self.measurement = None;
    }
}

/// Whether the PLC reports the axis's probe as actuated. The axis's list says whether the PLC gives
/// the signal (P-AXIS-00516), and which edge counts (P-AXIS-00518).
fn plc_signals(axis: &Axis) -> bool {
    axis.config().probing.signal != ProbeSignal::Drive
        && axis.units().probing_signal.value() != axis.config().probing.signal_low_active
}

/// If the axis has passed `surface` in this cycle: the share of the cycle that has gone by since.
fn share_of_cycle_since_passing(axis: &Axis, surface: f64) -> Option<f64> {
    let share = (axis.motion().measured() - surface) / axis.motion().measured_step();
    (0.0..1.0).contains(&share).then_some(share)
}

/// Where the axis was a share of a cycle ago.
fn position_before(axis: &Axis, share_of_cycle: f64) -> f64 {
    axis.motion().measured() - share_of_cycle * axis.motion().measured_step()
}

/// The position that a trigger latches. With its own signal, the PLC can give that as well.
fn latched_position(axis: &Axis, surface_passed: Option<f64>) -> f64 {
    let from_plc = &axis.units().probing_position;
    match surface_passed {
        Some(share_of_cycle) => position_before(axis, share_of_cycle),
        None if from_plc.is_redirected() => length_from_hli(from_plc.value()),
        None => position_before(axis, 0.0),
    }
}

/// A message about the probe of the axis in `slot`. `text` completes "the probe of X ..".
fn probe_message(
    definition: &'static MessageDefinition,
    axes: &ChannelAxes<'_>,
    slot: usize,
    text: &str,
) -> Message {
    let axis = &axes[slot];
    Message::new(definition, format_args!("the probe of {} {text}", axis.name()))
        .axis(slot, axis.config().number)
}
