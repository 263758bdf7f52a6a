//! `hb_mc_control.activation`, with which a PLC links a key or a handwheel to an axis, or unlinks it
//! (HLI manual 9.2.1). An activation that is refused leaves the axis as it was.

use std::fmt;

use hlisim_hli::constants::{HLI_MANM_HWHEEL, HLI_MANM_JOG, HLI_MANM_NONE, HLI_MANM_TIP};
use hlisim_hli::types::HLI_HB_ACTIVATION;
use hlisim_nc::config::ControlElements;
use hlisim_nc::decode::has_slot;
use hlisim_nc::geometry::rounded;
use hlisim_nc::message::{Message, MessageDefinition, MessageValue, id, message};

use super::control::NO_ELEMENT;
use super::mode::ManualMode;
use super::parameters::JogParameters;
use crate::axis::{Axis, ChannelAxes};
use crate::channel::reporter::Reporter;
use crate::scaling::speed_to_hli;

/// The messages with which an activation is refused. Each operation has its own IDs.
struct Refusals {
    /// `log_achs_nr` is 0.
    axis_zero: &'static MessageDefinition,
    /// The axis is not released for manual mode.
    not_released: &'static MessageDefinition,
    /// The manual mode list has no such key or handwheel.
    unknown_element: &'static MessageDefinition,
    /// `parameter_index` names no parameter set.
    unknown_set: &'static MessageDefinition,
    /// The set has a speed or a distance of 0.
    zero_in_set: &'static MessageDefinition,
}

impl Refusals {
    /// `None` if `operation` is none of the three that can be linked.
    fn of(operation: u16) -> Option<Self> {
        match operation {
            HLI_MANM_HWHEEL => Some(Self {
                axis_zero: id::HANDWHEEL_AXIS_ZERO,
                not_released: id::HANDWHEEL_NOT_READY,
                unknown_element: id::HANDWHEEL_UNKNOWN,
                unknown_set: id::HANDWHEEL_INDEX,
                zero_in_set: id::HANDWHEEL_RESOLUTION_ZERO,
            }),
            HLI_MANM_TIP => Some(Self {
                axis_zero: id::CONTINUOUS_AXIS_ZERO,
                not_released: id::CONTINUOUS_NOT_READY,
                unknown_element: id::KEY_UNKNOWN,
                unknown_set: id::CONTINUOUS_INDEX,
                zero_in_set: id::CONTINUOUS_SPEED_ZERO,
            }),
            HLI_MANM_JOG => Some(Self {
                axis_zero: id::INCREMENTAL_AXIS_ZERO,
                not_released: id::INCREMENTAL_NOT_READY,
                unknown_element: id::KEY_UNKNOWN,
                unknown_set: id::INCREMENTAL_INDEX,
                zero_in_set: id::INCREMENTAL_ZERO,
            }),
            _ => None,
        }
    }
}

/// Carries out one activation, or reports why not.
pub fn activate(
    activation: &HLI_HB_ACTIVATION,
    elements: &ControlElements,
    manual: &mut ManualMode,
    axes: &ChannelAxes<'_>,
    reporter: &mut Reporter<'_, '_>,
) {
    let HLI_HB_ACTIVATION { log_achs_nr, operation_mode: operation, control_element: element, .. } =
        *activation;

    let refusals = Refusals::of(operation);
    if log_achs_nr == 0
        && let Some(refusals) = &refusals
    {
        reporter.report(&refusal(refusals.axis_zero, format_args!("log_achs_nr is 0"), 0));
        return;
    }
    let Some(slot) = slot_of_axis(log_achs_nr, axes, reporter) else {
        return;
    };

    if operation == HLI_MANM_NONE || element == NO_ELEMENT {
        deactivate(slot, manual, axes, reporter);
        return;
    }
    let Some(refusals) = refusals else {
        reporter.report(&message!(
            NOTICE,
            "an activation with operation_mode {operation} is ignored; the modes are 0 to 3"
        ));
        return;
    };

    let index = activation.parameter_index.into();
    let mut parameters = manual.control(slot).parameter_set(index, &axes[slot].config().manual);
    let is_released = has_slot(manual.released().all(), slot);
    if let Some(refusal) =
        refusal_of_link(activation, &refusals, elements, &axes[slot], is_released, &parameters)
    {
        reporter.report(&refusal);
        return;
    }

    if let Some(warning) = limit_speed(&mut parameters, operation, manual.coordinates().top_speed(slot)) {
        reporter.report(&warning);
    }
    manual.unlink(slot);
    manual.control_mut(slot).link(operation, element, parameters, elements);
}

/// The slot of the axis with this logical number. If the channel has none, it warns of that (150010).
pub fn slot_of_axis(number: u16, axes: &ChannelAxes<'_>, reporter: &mut Reporter<'_, '_>) -> Option<usize> {
    let slot = axes.iter().position(|axis| axis.config().number == number);
    if slot.is_none() {
        let text = format_args!("the channel has no axis number {number}");
        reporter.report(&refusal(id::MANUAL_AXIS_UNKNOWN, text, number));
    }
    slot
}

/// Unlinks the axis in `slot`. Only an axis that `hb_display_r` shows as linked can be (150043).
fn deactivate(slot: usize, manual: &mut ManualMode, axes: &ChannelAxes<'_>, reporter: &mut Reporter<'_, '_>) {
    if has_slot(manual.released().all(), slot) && manual.control(slot).is_linked() {
        manual.unlink(slot);
        return;
    }

    let axis = &axes[slot];
    let warning =
        message!(NOTHING_TO_UNLINK, "{} is deactivated, and its hb_display_r.state is not 2", axis.name());
    reporter.report(&warning.axis(slot, axis.config().number));
}

/// The message with which a link of `axis` is refused, if it is.
fn refusal_of_link(
    activation: &HLI_HB_ACTIVATION,
    refusals: &Refusals,
    elements: &ControlElements,
    axis: &Axis,
    is_released: bool,
    parameters: &JogParameters,
) -> Option<Message> {
    let HLI_HB_ACTIVATION {
        operation_mode: operation, control_element: element, parameter_index: index, ..
    } = *activation;

    // An unknown handwheel is reported in any state (150011), and an unknown key only once the axis is
    // released (150012).
    let is_unknown_element = if operation == HLI_MANM_HWHEEL {
        elements.handwheel(element).is_none()
    } else {
        is_released && !elements.keys.contains(&element)
    };

    if is_unknown_element {
        let text = format_args!("the manual mode list has no control element {element} of this kind");
        Some(refusal(refusals.unknown_element, text, element))
    } else if !is_released {
        let text = format_args!("{} is activated before G200 or G201 has released it", axis.name());
        Some(refusal(refusals.not_released, text, activation.log_achs_nr))
    } else if !JogParameters::are_listed(&axis.config().manual, index.into(), operation) {
        let text = format_args!("{} has no parameter set {index} for this operation", axis.name());
        Some(refusal(refusals.unknown_set, text, index))
    } else if !parameters.allow_motion(operation) {
        let text = format_args!("parameter set {index} of {} has a speed or a distance of 0", axis.name());
        Some(refusal(refusals.zero_in_set, text, index))
    } else {
        None
    }
}

/// Lowers the speed of the operation to `top_speed`, and returns the warning for that (150050, 150058).
fn limit_speed(parameters: &mut JogParameters, operation: u16, top_speed: f64) -> Option<Message> {
    let speed = match operation {
        HLI_MANM_TIP => &mut parameters.continuous_speed,
        HLI_MANM_JOG => &mut parameters.step_speed,
        _ => return None,
    };

    // The top speed under G201 is a product, so the two are compared as the PLC counts them.
    if speed_to_hli(*speed) <= speed_to_hli(top_speed) {
        return None;
    }
    let wanted = std::mem::replace(speed, top_speed);

    let shown_speed = rounded(top_speed);
    let text = format_args!("the jog speed of {wanted} mm/s is lowered to {shown_speed} mm/s");
    Some(if operation == HLI_MANM_TIP {
        Message::new(id::CONTINUOUS_TOO_FAST, text)
            .values([wanted, top_speed, top_speed].map(MessageValue::Speed))
    } else {
        Message::new(id::INCREMENTAL_TOO_FAST, text).values([wanted, top_speed].map(MessageValue::Speed))
    })
}

/// A message whose one value is the number that is wrong.
fn refusal(definition: &'static MessageDefinition, text: fmt::Arguments<'_>, wrong_number: u16) -> Message {
    Message::new(definition, text).values([MessageValue::Count(wrong_number.into())])
}
