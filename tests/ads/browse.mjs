// Checks that ads-client can browse, read and write the symbols of plc.st, which has the expected values.
// Arguments: the TCP port, and `direct` if the server runs with --ads-direct-pointers, or else `hidden`.
import assert from "node:assert/strict";
import { Client } from "ads-client";

const client = new Client({ targetAmsNetId: "127.0.0.1.1.1", targetAdsPort: 851, routerTcpPort: Number(process.argv[2]) });
await client.connect();
const read = async (path) => (await client.readValue(path)).value;

assert.equal((await client.getSymbols())["main.pair"].type, "ST_Pair");
// This is the struct's size in the vendor's library (tests/interface/vendor_types.txt).
assert.equal((await client.getDataTypes()).high_level_interface_ch.size, 33664);
assert.deepEqual(await read("MAIN.pair"), { flag: true, value: 1.5 });
assert.deepEqual(await read("MAIN.list"), [10, 20, 30]);
assert.equal(await read("MAIN.text"), "Größe");
assert.equal((await read("MAIN.mode")).name, "Busy");
assert.equal(await read("HLI_Global_Constants.HLI_INTF_ISG_VERSION"), "V300.HLI.16.49");
await client.writeValue("MAIN.pair", { flag: false, value: -2 });
assert.equal((await client.readRawByPath("MAIN.pPair^.value")).readDoubleLE(), -2);

const handles = await client.createVariableHandleMulti(["MAIN.number", "MAIN.nothing"]);
assert.deepEqual(handles.map((result) => result.success), [true, false]);

// readValue goes by address, which reaches through a pointer only with --ads-direct-pointers.
const channel = read("HLI_Global_Variables.gpCh[0]^");
if (process.argv[3] === "direct") assert.equal((await channel).bahn_state.coord_r[2].axis_name_r.zeichen, "Z");
else await assert.rejects(channel);
await client.disconnect();
