//! `bahn_state.stop_conditions_r`: one `HLI_SC_*` bit for each reason why a running job does not move.

use hlisim_hli::constants::{
    HLI_SC_FEEDHOLD, HLI_SC_IPO_INPUT_EMPTY, HLI_SC_OVERRIDE_RAPID_ZERO, HLI_SC_OVERRIDE_ZERO, HLI_SC_VFG,
};
use hlisim_nc::decode::{AxisMask, slots_in};

use crate::axis::ChannelAxes;
use crate::channel::handshakes::Handshakes;
use crate::channel::inputs::ChannelInputs;
use crate::channel::path::{PathExecution, PathWait};

/// The conditions that come from the channel's feedholds and overrides.
#[inline]
pub fn of_inputs(inputs: &ChannelInputs, path: &PathExecution) -> u32 {
    let mut conditions = 0;
    if inputs.feedhold().is_some() {
        conditions |= HLI_SC_FEEDHOLD;
    }

    if path.current_move().is_some_and(|(motion, _)| motion.ignores_override) {
        return conditions;
    }

    let overrides = inputs.overrides();
    let takes_rapid_override = match path.wait() {
        PathWait::Homing | PathWait::ManualMode { .. } => inputs.sets_up_under_rapid_override(),
        _ => path.current_move().is_some_and(|(motion, _)| inputs.uses_rapid_override(motion)),
    };
    if overrides.feed == 0.0 && (!takes_rapid_override || overrides.rapid == 0.0) {
        conditions |= HLI_SC_OVERRIDE_ZERO;
    }
    if takes_rapid_override && inputs.units().rapid_override.value() == 0 {
        conditions |= HLI_SC_OVERRIDE_RAPID_ZERO;
    }
    conditions
}

/// The conditions that come from the program, and from the PLC's answers to it.
#[inline]
pub fn of_program(path: &PathExecution, handshakes: &Handshakes) -> u32 {
    let mut conditions = path.wait().stop_conditions();
    if !handshakes.functions.are_sent() {
        conditions |= PathWait::Acknowledgement.stop_conditions();
    }
    if handshakes.texts.are_backed_up() {
        conditions |= PathWait::TextRead.stop_conditions();
    }
    if path.is_empty() {
        conditions |= HLI_SC_IPO_INPUT_EMPTY;
    }
    conditions
}

/// The conditions of the axes that should move and are blocked. A missing enable (`HLI_SC_VFG`)
/// hides an axis's feedhold.
#[inline]
pub fn of_axes(blocked_axes: AxisMask, axes: &ChannelAxes<'_>) -> u32 {
    let mut conditions = 0;
    for slot in slots_in(blocked_axes) {
        conditions |= if axes[slot].units().is_enabled() { HLI_SC_FEEDHOLD } else { HLI_SC_VFG };
    }
    conditions
}
