//! The V.A variables, such as `V.A.MENT.X`: the state of one axis. All are read-only.
//!
//! To add one, add an arm to [`length`] if G70 converts it, or else to [`plain_number`].

use super::system::SystemState;
use crate::decode::axis_mask::{AxisMask, has_slot};

/// The value of `V.A.<name>` for the axis in `slot`. `None` if hlisim does not model it.
pub fn read(name: &str, slot: usize, state: &SystemState<'_>) -> Option<f64> {
    match length(name, slot, state) {
        Some(length) => Some(length / state.units().scale(slot)),
        None => plain_number(name, slot, state),
    }
}

/// The variables that are lengths or positions, in mm.
fn length(name: &str, slot: usize, state: &SystemState<'_>) -> Option<f64> {
    let axis = &state.config.axes[slot].config;
    let offsets = state.coordinates.chain().offsets();
    let measured = state.measured.of_axis(slot);

    if let Some(position) = position(name, slot, state) {
        return Some(axis.modulo.map_or(position, |range| range.wrap(position)));
    }

    Some(match name {
        // The software limits in force, and those of the axis list.
        "-SWE" => state.limits.of_axis(slot).low,
        "+SWE" => state.limits.of_axis(slot).high,
        "-SWE_MDS" => axis.limits.low,
        "+SWE_MDS" => axis.limits.high,

        "REF" => axis.homing.position,
        "MODULO_VALUE" => axis.modulo.map_or(0.0, |range| range.high - range.low),
        "BZP" => offsets.g92[slot],
        "MEIN" => offsets.measured[slot],

        "MESS" => measured.with_offsets,
        "MEAS.ACS.VALUE" => measured.on_axis,
        "MEAS.PCS.VALUE" => measured.in_program,
        "MOFFS" => measured.past_target,
        _ => return None,
    })
}

/// The variables that give where the axis is. A modulo axis shows these within its range.
fn position(name: &str, slot: usize, state: &SystemState<'_>) -> Option<f64> {
    let position = state.coordinates.position();

    Some(match name {
        "MENT" => position.programmed()[slot],
        "PROG" => state.coordinates.without_offsets(position.tool_tip())[slot],
        "ABS" => state.coordinates.with_offsets(&position.on_axes())[slot],
        "ACS.ABS" => position.on_axes()[slot],
        "ACT_POS" => position.axes_to_program(&state.feedback.actual)[slot],
        _ => return None,
    })
}

/// The variables that have no unit.
fn plain_number(name: &str, slot: usize, state: &SystemState<'_>) -> Option<f64> {
    let axis = &state.config.axes[slot].config;

    Some(match name {
        "MERF" => flag(state.measured.triggered(), slot),
        "RERF" => flag(state.feedback.homed, slot),
        "MIRROR" if has_slot(state.coordinates.chain().mirrored(), slot) => -1.0,
        "MIRROR" => 1.0,
        "MODE" => axis.mode.into(),
        "LOG_AX_NR" => axis.number.into(),
        _ => return None,
    })
}

/// 1 if the axis in `slot` belongs to `mask`, or else 0.
fn flag(mask: AxisMask, slot: usize) -> f64 {
    if has_slot(mask, slot) { 1.0 } else { 0.0 }
}
