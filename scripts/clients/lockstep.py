"""A PLC in Python that runs in lockstep with the CNC: one scan, one cycle.

It starts a move and sets the feedhold at X10, so every run ends at the same position.

    hlisim run --clock stepped &
    PYTHONPATH=plc_structs python3 scripts/clients/lockstep.py 1000
"""

import sys
import time

import hli

UNITS_PER_MM = 10_000  # The interface counts in 0.1 µm.
HOLD_POSITION = 10 * UNITS_PER_MM


def start_move(channel: hli.HIGH_LEVEL_INTERFACE_CH) -> None:
    """Announces the PLC, takes the feedhold over, and starts a manual block."""
    channel.head.plc_present_w = True
    channel.bahn_mc_control.feedhold.enable_w = True

    # The semaphore comes last, because it tells the CNC that the command is complete.
    modes = channel.channel_mc_control.mode_and_state
    modes.command_w = hli.HLI_PROC_TRANS_TO_MODE_STATE(
        to_mode=hli.HLI_IMCM_MDI_MODE, to_state=hli.HLI_IMCM_PROCESS_ACTIVE, parameter=b"G01 X100 F3000"
    )
    modes.enable_w = True
    modes.command_semaphor_rw = True


def control(cnc: hli.Client, cycles: int) -> None:
    """Runs the PLC for this many cycles, and prints the wall time per cycle and the end position of X."""
    channel = cnc.channels[0]
    feedhold = channel.bahn_mc_control.feedhold
    x_axis = cnc.axes[0].lr_state

    cnc.step(0)  # Raises an error unless the clock is stepped, before anything is written.
    start_move(channel)

    # The engine rests between steps, so the live members need no snapshot.
    start = time.monotonic()
    for _ in range(cycles):
        feedhold.command_w = x_axis.active_position_acs_r >= HOLD_POSITION
        cnc.step()
    round_trip_us = (time.monotonic() - start) * 1e6 / cycles

    print(f"{round_trip_us:.2f} µs a round trip", file=sys.stderr)
    print(f"cycle {cnc.cycle}, X {x_axis.active_position_acs_r / UNITS_PER_MM:.4f}")


def main() -> int:
    if len(sys.argv) != 2 or not sys.argv[1].isdecimal() or int(sys.argv[1]) < 1:
        print(f"usage: {sys.argv[0]} CYCLES", file=sys.stderr)
        return 2

    try:
        with hli.attach() as cnc:
            control(cnc, int(sys.argv[1]))
    except hli.HliError as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
