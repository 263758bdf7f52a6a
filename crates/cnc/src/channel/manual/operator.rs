//! The jogs, steps and handwheel moves that an operator commands through the mailbox.
//!
//! They need no key or handwheel to be linked, so that a test or the panel can move an axis
//! whatever the PLC does with `hb_mc_control`.

use hlisim_hli::segment::command::{AxisCommand, JogDirection, Reply};
use hlisim_nc::decode::has_slot;

use super::control::{KeyEvent, MotionSource};
use super::mode::{JogCommandContext, ManualMode};
use crate::channel::reporter::Reporter;

/// Carries out a command that moves the axis in `slot`. Any other command is malformed here.
pub fn obey_operator(
    manual: &mut ManualMode,
    slot: usize,
    command: AxisCommand,
    jog: &JogCommandContext<'_>,
    reporter: &mut Reporter<'_, '_>,
) -> Reply {
    if !has_slot(manual.released().all(), slot) {
        // A key can be let go after manual mode has ended, and that is no mistake.
        let lets_go = matches!(command, AxisCommand::Jog { direction: JogDirection::Stop, .. });
        return if lets_go { Reply::Done } else { Reply::NotReleased };
    }

    let control = manual.control_mut(slot);
    match command {
        AxisCommand::Jog { direction, speed, hold_cycles } => {
            if control.press_operator_key(direction, speed, hold_cycles) != KeyEvent::Unchanged {
                manual.coordinates_mut().note_new_command(slot);
            }
        }
        AxisCommand::Increment { distance } => {
            control.hand_over_to(MotionSource::OperatorStep);
            manual.step_by(slot, distance, jog, reporter);
        }
        AxisCommand::Handwheel { distance } => manual.turn_by(slot, distance, jog),
        _ => return Reply::Malformed,
    }
    Reply::Done
}
