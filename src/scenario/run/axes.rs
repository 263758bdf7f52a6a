//! The steps that act on one axis: manual moves, faults of the simulated drive, and the probe.

use hlisim_hli::segment::command::{AxisCommand, Command, JogDirection};

use super::context::StepContext;
use super::error::{StepError, StepResult};
use crate::scenario::target::TestTarget;

/// `jog`. `speed` is in mm/s. A key can be let go at any time, so a stop does not wait for the release.
pub fn jog(
    context: &mut StepContext<'_, '_, impl TestTarget>,
    slot: usize,
    direction: JogDirection,
    speed: Option<f64>,
) -> StepResult {
    let command = AxisCommand::Jog { direction, speed, hold_cycles: None };
    match direction {
        JogDirection::Stop => command_axis(context, slot, command),
        JogDirection::Negative | JogDirection::Positive => move_manually(context, slot, command),
    }
}

/// Gives a command of manual mode once the axis is released for it. The engine would refuse it earlier.
pub fn move_manually(
    context: &mut StepContext<'_, '_, impl TestTarget>,
    slot: usize,
    command: AxisCommand,
) -> StepResult {
    context.wait("for the axis to be released for manual mode", |context| {
        let channel = context.channel();
        if channel.is_in_error() {
            return Err(StepError::JogInErrorState);
        }
        Ok(channel.is_released(slot))
    })?;

    command_axis(context, slot, command)
}

/// Gives a command to the axis in `slot` of the step's channel.
pub fn command_axis(
    context: &mut StepContext<'_, '_, impl TestTarget>,
    slot: usize,
    command: AxisCommand,
) -> StepResult {
    context.send(Command::Axis { channel: context.channel_index(), slot, command })?;
    Ok(())
}

/// `wait stop`.
pub fn wait_for_stop(context: &mut StepContext<'_, '_, impl TestTarget>) -> StepResult {
    context.wait("for the axes to stop", |context| Ok(!context.channel().is_moving()))
}
