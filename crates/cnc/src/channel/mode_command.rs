//! A command of the unit `mode_and_state`, and which of them a channel takes.

use hlisim_hli::constants::*;
use hlisim_hli::types::HLI_PROC_TRANS_TO_MODE_STATE;
use hlisim_nc::message::{Message, MessageValue, message};

/// A transition to an `HLI_IMCM_*_MODE` and an `HLI_IMCM_PROCESS_*` state, with its program or NC text.
pub type ModeCommand = HLI_PROC_TRANS_TO_MODE_STATE;

/// A `from_mode` or `from_state` with this value matches whichever the channel is in.
const ANY: u32 = 0;

/// The longest program name that the controller takes in a mode command (HLI manual 8.2.2.1).
const PROGRAM_NAME_LIMIT: usize = 83;

/// The warning with which a channel in this mode and state drops `command`, if it does.
pub fn refusal(command: &ModeCommand, mode: u32, state: u32) -> Option<Message> {
    let ModeCommand { from_mode, from_state, to_mode, to_state, .. } = *command;
    let with_values =
        |warning: Message, values: [u32; 2]| Some(warning.values(values.map(MessageValue::Count)));

    if !matches!(to_mode, HLI_IMCM_STANDBY_MODE..=HLI_IMCM_REFERENCE_MODE) {
        let warning = message!(MODE_UNKNOWN, "there is no mode {to_mode}");
        return with_values(warning, [to_mode, mode]);
    }
    if !matches!(to_state, HLI_IMCM_PROCESS_DESELECTED..=HLI_IMCM_PROCESS_FINISHING) {
        let warning = message!(STATE_UNKNOWN, "there is no state {to_state}");
        return with_values(warning, [mode, to_state]);
    }
    if !is_target(to_mode, to_state) {
        let warning = message!(TARGET_STATE_FORBIDDEN, "state {to_state} is no target in mode {to_mode}");
        return with_values(warning, [to_state, mode]);
    }

    if from_mode != ANY && from_mode != mode {
        let warning = message!(FROM_MODE_DIFFERS, "from_mode is {from_mode}, and the mode is {mode}");
        return with_values(warning, [mode, from_mode]);
    }
    if from_state != ANY && from_state != state {
        let warning = message!(FROM_STATE_DIFFERS, "from_state is {from_state}, and the state is {state}");
        return with_values(warning, [state, from_state]);
    }
    None
}

/// Whether a command may ask for this mode and state (270061). Any mode can be reset.
fn is_target(mode: u32, state: u32) -> bool {
    match state {
        HLI_IMCM_PROCESS_DESELECTED..=HLI_IMCM_PROCESS_READY | HLI_IMCM_PROCESS_RESETTING => true,
        HLI_IMCM_PROCESS_ACTIVE | HLI_IMCM_PROCESS_HOLD => mode != HLI_IMCM_STANDBY_MODE,
        _ => false,
    }
}

/// The caveat for a program name that hlisim takes, and the controller would not.
pub fn caveat_of_long_name(command: &ModeCommand) -> Option<Message> {
    let length = command.parameter.chars().count();
    let is_too_long = command.to_mode == HLI_IMCM_AUTOMATIC_MODE && length > PROGRAM_NAME_LIMIT;

    is_too_long.then(|| {
        message!(
            CAVEAT,
            "the program's name has {length} characters, and the controller takes {PROGRAM_NAME_LIMIT}"
        )
    })
}

#[cfg(test)]
mod tests {
    use hlisim_hli::types::STRING;
    use zerocopy::FromZeros;

    use super::*;

    const AUTOMATIC: u32 = HLI_IMCM_AUTOMATIC_MODE;
    const MANUAL: u32 = HLI_IMCM_MANUAL_MODE;
    const ACTIVE: u32 = HLI_IMCM_PROCESS_ACTIVE;

    fn command(to_mode: u32, to_state: u32, parameter: &str) -> ModeCommand {
        ModeCommand { to_mode, to_state, parameter: STRING::new(parameter), ..FromZeros::new_zeroed() }
    }

    #[test]
    fn a_program_name_may_have_83_characters() {
        assert!(caveat_of_long_name(&command(AUTOMATIC, ACTIVE, &"n".repeat(83))).is_none());
        assert!(caveat_of_long_name(&command(AUTOMATIC, ACTIVE, &"n".repeat(84))).unwrap().is_caveat());
        assert!(caveat_of_long_name(&command(MANUAL, ACTIVE, &"n".repeat(84))).is_none());
    }

    #[test]
    fn a_wrong_target_or_start_is_refused() {
        let valid = command(AUTOMATIC, ACTIVE, "");
        let table = [
            (valid, None),
            (command(AUTOMATIC, 0, ""), Some(270_022)),
            (command(HLI_IMCM_BATCH_MODE, ACTIVE, ""), Some(270_023)),
            (command(AUTOMATIC, HLI_IMCM_PROCESS_ERROR, ""), Some(270_061)),
            (command(HLI_IMCM_STANDBY_MODE, ACTIVE, ""), Some(270_061)),
            (command(HLI_IMCM_STANDBY_MODE, HLI_IMCM_PROCESS_RESETTING, ""), None),
            (ModeCommand { from_mode: MANUAL, ..valid }, Some(270_059)),
            (ModeCommand { from_state: ACTIVE, ..valid }, Some(270_060)),
        ];
        for (command, expected) in table {
            let warning = refusal(&command, HLI_IMCM_STANDBY_MODE, HLI_IMCM_PROCESS_SELECTED);
            assert_eq!(warning.map(|warning| warning.id), expected);
        }
    }
}
