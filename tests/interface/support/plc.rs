//! What a test does and checks as the PLC, through the Rust client.

use hlisim::hli::constants::*;
use hlisim::hli::types::*;
use hlisim::hli::{Client, Snapshot};
use zerocopy::FromZeros;

use crate::common::{Folder, eventually};

/// A command for `mode_and_state`.
fn mode_command(to_mode: u32, to_state: u32, parameter: &str) -> HLI_PROC_TRANS_TO_MODE_STATE {
    let parameter = STRING::new(parameter);
    HLI_PROC_TRANS_TO_MODE_STATE { to_mode, to_state, parameter, ..FromZeros::new_zeroed() }
}

/// Starts a manual block as a PLC does.
pub fn send_block(client: &Client, block: &str) {
    let channel = client.channel(0).unwrap();
    channel.head().plc_present_w().set(true);

    let command = mode_command(HLI_IMCM_MDI_MODE, HLI_IMCM_PROCESS_ACTIVE, block);
    assert!(channel.channel_mc_control().mode_and_state().send(&command));
}

/// Resets the channel of a stepped instance as a PLC does, and then gives up `mode_and_state`, so that the
/// operator's commands count again.
pub fn reset(client: &Client) {
    let channel = client.channel(0).unwrap();
    let unit = channel.channel_mc_control().mode_and_state();
    channel.head().plc_present_w().set(true);

    assert!(unit.send(&mode_command(HLI_IMCM_STANDBY_MODE, HLI_IMCM_PROCESS_SELECTED, "")));
    eventually("the reset", || {
        client.step(500).unwrap();
        !unit.command_semaphor_rw().get() && unit.state_r().state().get() == HLI_IMCM_PROCESS_SELECTED
    });

    unit.enable_w().set(false);
}

/// Writes an endless program in which X and Y are always equal, and returns its path.
pub fn write_diagonal_program(folder: &Folder) -> String {
    folder.write("a.nc", "$WHILE 1\nG01 X90 Y90 F9000\nX0 Y0\n$ENDWHILE\nM30\n");
    folder.path("a.nc").to_str().unwrap().to_owned()
}

/// Asserts that a snapshot of the diagonal program is of one cycle: members that a cycle stores at
/// different moments agree. Returns the position on the diagonal.
pub fn assert_whole(snapshot: &Snapshot) -> i32 {
    let x = snapshot.axis(0).unwrap().lr_state.active_position_acs_r;
    let y = snapshot.axis(1).unwrap().lr_state.active_position_acs_r;
    let coordinates = &snapshot.channel(0).unwrap().bahn_state.coord_r;

    assert_eq!([y, coordinates[0].acs_position_r, coordinates[1].acs_position_r], [x; 3]);
    assert_eq!(u64::from(snapshot.platform().nc_cycle_counter_r), snapshot.cycle());
    x
}
