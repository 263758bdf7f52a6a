"""A PLC in Python: a key switch lets the operator jog out of the workspace.

It works on the real-time and on the stepped clock.

    hlisim run &
    PYTHONPATH=plc_structs python3 scripts/clients/key_switch.py "$PWD/examples/key-switch/areas.nc"
"""

import ctypes
import sys
from collections.abc import Callable

import hli

UNITS_PER_MM = 10_000  # The interface counts in 0.1 µm.
AXIS_NUMBER = 1  # The logical number of X.
KEY_NUMBER = 1  # The logical number of the jog key.
SPEED_UM_PER_S = 40_000
NEAR_BOUNDARY_MM = 39  # The workspace ends at X40.
TIMEOUT_CYCLES = 20_000  # The longest that one wait may take.


class Plc:
    """Writes to the live channel, and reads from the last snapshot."""

    def __init__(self, cnc: hli.Client) -> None:
        self.cnc = cnc
        self.live = cnc.channels[0]
        self.snapshot = cnc.snapshot()

    @property
    def seen(self) -> hli.HIGH_LEVEL_INTERFACE_CH:
        """The channel in the last snapshot."""
        return self.snapshot.channels[0]

    def x_position(self) -> float:
        """The setpoint of X, in mm."""
        return float(self.snapshot.axes[0].lr_state.active_position_acs_r) / UNITS_PER_MM

    def is_moving(self) -> bool:
        return bool(self.snapshot.axes[0].lr_state.is_moving_r)

    def is_area_violated(self) -> bool:
        return bool(self.seen.bahn_state.area_mon_violation_detected_r)

    def next_cycle(self) -> None:
        """Lets one cycle pass and takes a snapshot. An error of the CNC ends the program."""
        if self.cnc.is_stepped:
            self.cnc.step()
        else:
            self.cnc.wait_for_cycle(self.cnc.cycle + 1)
        self.snapshot = self.cnc.snapshot()

        if self.seen.head.error_r:
            sys.exit(f"error: the CNC reports {self.seen.mc_error.satz_r.kopf.error_id}")

    def wait(self, what: str, condition: Callable[[], bool]) -> None:
        """Lets cycles pass, at least one, until `condition` holds."""
        deadline = self.cnc.cycle + TIMEOUT_CYCLES
        while self.cnc.cycle < deadline:
            self.next_cycle()
            if condition():
                return
        sys.exit(f"error: timed out waiting for {what}")

    def send(self, unit: ctypes.Structure, command: ctypes.Structure) -> None:
        """Sends a command under a unit's semaphore, and waits until the CNC has taken it."""
        unit.command_w = command
        unit.enable_w = True
        unit.command_semaphor_rw = True
        self.wait("the CNC to take a command", lambda: not unit.command_semaphor_rw)

    def start_mode(self, mode: int, parameter: str = "") -> None:
        """Takes the channel to the active state of a mode. `parameter` names the program, if the mode needs one."""
        command = hli.HLI_PROC_TRANS_TO_MODE_STATE(
            to_mode=mode, to_state=hli.HLI_IMCM_PROCESS_ACTIVE, parameter=parameter.encode("cp1252")
        )
        self.send(self.live.channel_mc_control.mode_and_state, command)

    def run_program(self, program: str) -> None:
        """Starts an NC program, and waits for its end."""
        self.start_mode(hli.HLI_IMCM_AUTOMATIC_MODE, program)
        self.wait(
            "the program's end",
            lambda: self.seen.channel_mc_control.mode_and_state.state_r.state == hli.HLI_IMCM_PROCESS_SELECTED,
        )

    def prepare_jog(self) -> None:
        """Enters manual mode, and links X to the key for continuous jog, which the vendor calls "tip"."""
        self.start_mode(hli.HLI_IMCM_MANUAL_MODE)
        # The CNC refuses the link until manual mode has released the axis.
        self.wait("manual mode", lambda: self.seen.bahn_state.coord_r[0].hb_display_r.state != 0)

        # A speed counts only from the next activation, so it is sent first.
        speed = hli.HLI_HB_TIP_PARAMETER(log_achs_nr=AXIS_NUMBER, speed=SPEED_UM_PER_S)
        self.send(self.live.hb_mc_control.tip_parameter, speed)

        link = hli.HLI_HB_ACTIVATION(
            log_achs_nr=AXIS_NUMBER, control_element=KEY_NUMBER, operation_mode=hli.HLI_MANM_TIP
        )
        self.send(self.live.hb_mc_control.activation, link)

    def press_key(self, direction: int) -> None:
        """Presses the jog key in a direction `HLI_KEY_DIR_*`. It stays pressed until the next such command."""
        self.send(self.live.hb_mc_control.key[0], hli.HLI_HB_KEY(log_key_nr=KEY_NUMBER, direction=direction))

    def release_key(self) -> None:
        """Lets go of the jog key, and waits until the axis rests."""
        self.press_key(hli.HLI_KEY_DIR_NONE)
        self.wait("the axis to rest", lambda: self.seen.bahn_state.axes_in_position_r and not self.is_moving())

    def report(self, event: str) -> None:
        """Prints an event with the position of X and the violation flag."""
        flag = "TRUE" if self.is_area_violated() else "FALSE"
        print(f"{event}: X {self.x_position():.3f}, flag {flag}")


def tell_story(plc: Plc, program: str) -> None:
    """Jogs against the workspace's boundary, turns the key switch, and jogs out and back in."""
    key_switch = plc.live.bahn_mc_control.suppress_area_mon_manual_mode

    # Until this is set, the CNC ignores all that the PLC commands.
    plc.live.head.plc_present_w = True

    plc.run_program(program)
    plc.report("areas defined")

    plc.prepare_jog()
    plc.press_key(hli.HLI_KEY_DIR_POS)
    plc.wait("the stop at the boundary", lambda: plc.x_position() > NEAR_BOUNDARY_MM and not plc.is_moving())
    plc.release_key()
    plc.report("stopped at the boundary")

    key_switch.command_w = True
    key_switch.enable_w = True
    plc.wait("the unit", lambda: plc.seen.bahn_mc_control.suppress_area_mon_manual_mode.state_r)
    plc.report("key turned")

    plc.press_key(hli.HLI_KEY_DIR_POS)
    plc.wait("the flag to rise", plc.is_area_violated)
    plc.report("outside")

    plc.press_key(hli.HLI_KEY_DIR_NEG)
    plc.wait("the flag to fall", lambda: not plc.is_area_violated())
    plc.report("back inside")

    plc.release_key()
    key_switch.command_w = False


def main() -> int:
    if len(sys.argv) != 2:
        print(f"usage: {sys.argv[0]} PROGRAM, which activates a workspace that ends at X40", file=sys.stderr)
        return 2

    try:
        with hli.attach() as cnc:
            tell_story(Plc(cnc), sys.argv[1])
    except hli.HliError as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
