"""Release area monitoring over ADS with pyads, and print each edge of the violation flag.

To release the monitoring is to suppress it in manual mode, so that a jog may cross a boundary.

Usage: ads_client.py [PORT [EDGES]], against `hlisim run --ads`.
"""

import queue
import sys
from typing import Any

import pyads

CHANNEL = "HLI_Global_Variables.gpCh[0]^"
UNIT = f"{CHANNEL}.bahn_mc_control.suppress_area_mon_manual_mode"
FLAG = f"{CHANNEL}.bahn_state.area_mon_violation_detected_r"

AMS_NET_ID = "127.0.0.1.1.1"
PLC_AMS_PORT = 851  # TwinCAT's first PLC runtime.
DEFAULT_TCP_PORT = 48898
BOOL_SIZE = 1


def main(port: int = DEFAULT_TCP_PORT, edges: int = 2) -> None:
    # pyads calls `on_sample` on a thread of its own, so the samples reach this one through a queue.
    samples: queue.Queue[bool] = queue.Queue()

    with pyads.Connection(AMS_NET_ID, PLC_AMS_PORT, f"127.0.0.1:{port}") as plc:
        print("axes:", plc.read_by_name("HLI_Global_Variables.gNrAx"))

        def on_sample(notification: Any, _name: str) -> None:
            _handle, _timestamp, value = plc.parse_notification(notification, pyads.PLCTYPE_BOOL)
            samples.put(value)

        # Calls by name use handles, and only those reach through a pointer.
        handles = plc.add_device_notification(FLAG, pyads.NotificationAttrib(BOOL_SIZE), on_sample)

        # Announce the PLC, take the control unit over, and command it to suppress the monitoring.
        for path in [f"{CHANNEL}.head.plc_present_w", f"{UNIT}.command_w", f"{UNIT}.enable_w"]:
            plc.write_by_name(path, True)
        print("released:", plc.read_by_name(f"{UNIT}.state_r"))

        # The first sample is the flag's present value, and each further one is an edge.
        for _ in range(1 + edges):
            print("flag:", samples.get(), flush=True)

        plc.write_by_name(f"{UNIT}.command_w", False)
        print("released:", plc.read_by_name(f"{UNIT}.state_r"))
        plc.del_device_notification(*handles)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
