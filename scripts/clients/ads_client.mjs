// Releases area monitoring over ADS with ads-client, and prints each edge of the violation flag.
// To release the monitoring is to suppress it in manual mode, so that a jog may cross a boundary.
// Usage: node ads_client.mjs [PORT [EDGES]], against `hlisim run --ads`.
import { Client } from "ads-client";

const CHANNEL = "HLI_Global_Variables.gpCh[0]^";
const UNIT = `${CHANNEL}.bahn_mc_control.suppress_area_mon_manual_mode`;
const FLAG = `${CHANNEL}.bahn_state.area_mon_violation_detected_r`;

const AMS_NET_ID = "127.0.0.1.1.1";
const PLC_AMS_PORT = 851; // TwinCAT's first PLC runtime.
const DEFAULT_TCP_PORT = 48898;
const VALUE_BY_HANDLE = 0xf005; // The index group in which a handle is the offset.
const BOOL_SIZE = 1;
const EVERY_CYCLE = 0; // A subscription with this cycle time is checked in every cycle.

const [port = DEFAULT_TCP_PORT, edges = 2] = process.argv.slice(2).map(Number);
const client = new Client({ targetAmsNetId: AMS_NET_ID, targetAdsPort: PLC_AMS_PORT, routerTcpPort: port });

// readValue and writeValue go by address, which does not reach through a pointer such as gpCh[0]^.
// So readBool and writeBool go by name.
async function readBool(path) {
  const bytes = await client.readRawByPath(path);
  return bytes[0] !== 0;
}

async function writeBool(path, value) {
  await client.writeRawByPath(path, Buffer.from([Number(value)]));
}

// Prints the flag's value now, and then its next `edgeCount` edges.
async function printFlag(edgeCount) {
  const { handle } = await client.createVariableHandle(FLAG);

  await new Promise((resolve, reject) => {
    let samplesLeft = 1 + edgeCount;
    const onSample = ({ value }) => {
      console.log("flag:", value[0] !== 0);
      samplesLeft -= 1;
      if (samplesLeft === 0) resolve();
    };
    client.subscribeRaw(VALUE_BY_HANDLE, handle, BOOL_SIZE, onSample, EVERY_CYCLE).catch(reject);
  });
}

await client.connect();
const axisCount = await client.readValue("HLI_Global_Variables.gNrAx");
console.log("axes:", axisCount.value);

// Announce the PLC, take the control unit over, and command it to suppress the monitoring.
await writeBool(`${CHANNEL}.head.plc_present_w`, true);
await writeBool(`${UNIT}.command_w`, true);
await writeBool(`${UNIT}.enable_w`, true);
console.log("released:", await readBool(`${UNIT}.state_r`));

await printFlag(edges);

await writeBool(`${UNIT}.command_w`, false);
console.log("released:", await readBool(`${UNIT}.state_r`));
await client.disconnect();
