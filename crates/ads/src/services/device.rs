//! The services that concern a device as a whole: its name and version, and changing its state.

use hlisim_hli::segment::command::{Command, PlcCommand};

use super::session::ClientSession;
use crate::wire::{AdsError, AdsResult, AdsState, AmsPort};

/// The version of TwinCAT that every port gives: 3.1.4024.
const TWINCAT_MAJOR: u8 = 3;
const TWINCAT_MINOR: u8 = 1;
const TWINCAT_BUILD: u16 = 4024;

/// The name that every port gives, in a field of 16 bytes. ads-client needs a NUL in it.
const DEVICE_NAME: &[u8; 16] = b"hlisim\0\0\0\0\0\0\0\0\0\0";

/// How often the system has restarted. ads-client reconnects if this changes.
const RESTART_COUNT: u16 = 0;

/// The answer to ReadDeviceInfo.
pub(super) fn device_info() -> Vec<u8> {
    let mut info = Vec::new();
    push_version(&mut info);
    info.extend_from_slice(DEVICE_NAME);
    info
}

/// The 16 bytes of the system service's state, which ads-client polls every second.
pub(super) fn system_state() -> Vec<u8> {
    let mut state = AdsState::Run.device_data().to_vec();
    state.extend_from_slice(&RESTART_COUNT.to_le_bytes());
    push_version(&mut state);
    // The platform, the operating system, two bytes of flags and two spare ones.
    state.extend_from_slice(&[0; 6]);
    state
}

fn push_version(out: &mut Vec<u8>) {
    out.extend_from_slice(&[TWINCAT_MAJOR, TWINCAT_MINOR]);
    out.extend_from_slice(&TWINCAT_BUILD.to_le_bytes());
}

/// WriteControl: starts, stops or resets the PLC. Every other device runs all the time.
/// `wanted_state` is `None` if the client asks for a state that the server does not know.
pub(super) fn write_control(
    session: &mut ClientSession,
    port: AmsPort,
    wanted_state: Option<AdsState>,
) -> AdsResult<()> {
    session.check_may_write()?;
    let wanted_state = wanted_state.ok_or(AdsError::Unsupported)?;

    let controls_plc = port == AmsPort::Plc && session.instance.has_plc();
    if !controls_plc {
        return if wanted_state == AdsState::Run { Ok(()) } else { Err(AdsError::Unsupported) };
    }

    let command = match wanted_state {
        AdsState::Run => PlcCommand::Run,
        AdsState::Stop => PlcCommand::Stop,
        AdsState::Reset => PlcCommand::Restart,
    };
    session.instance.send(Command::Plc(command))
}
