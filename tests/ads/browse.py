"""Checks that pyads can browse, read and write the symbols of plc.st, which has the expected values.

Arguments: the TCP port, and `direct` if the server runs with --ads-direct-pointers, or else `hidden`.
"""

import sys

import pyads

# The name of the second axis, as an example of a value that lies behind a pointer.
NAME = "HLI_Global_Variables.gpCh[0]^.bahn_state.coord_r[1].axis_name_r.zeichen"

with pyads.Connection("127.0.0.1.1.1", 851, f"127.0.0.1:{sys.argv[1]}") as plc:
    assert plc.read_state() == (pyads.ADSSTATE_RUN, 0)
    assert plc.read_device_info()[0] == "hlisim"
    types = {symbol.name: symbol.symbol_type for symbol in plc.get_all_symbols()}
    assert types["HLI_Global_Variables.gpCh"] == "ARRAY [0..11] OF POINTER TO HIGH_LEVEL_INTERFACE_CH"
    assert types["MAIN.list"] == "ARRAY [1..3] OF DINT"
    assert plc.read_by_name("HLI_Global_Constants.HLI_SYS_AX_MAX") == 64
    assert plc.read_by_name("main.LIST") == [10, 20, 30]
    assert plc.read_by_name(NAME) == "Y"
    assert plc.get_symbol("HLI_Global_Constants.HLI_INTF_ISG_VERSION").read() == "V300.HLI.16.49"
    plc.write_by_name("MAIN.text", "ab")
    assert plc.write_list_by_name({"MAIN.number": 12}) == {"MAIN.number": "no error"}
    assert plc.read_list_by_name(["MAIN.number", "MAIN.text"]) == {"MAIN.number": 12, "MAIN.text": "ab"}

    # A list is read by address, which reaches through a pointer only with --ads-direct-pointers.
    assert (plc.read_list_by_name([NAME])[NAME] == "Y") == (sys.argv[2] == "direct")
