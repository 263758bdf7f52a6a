// The parts that show the channel's status: the violation lamp, the control unit with its switches,
// the chips in the header, the program line, and the list of messages.

/** @import { ChannelDisplay, MessageDisplay } from "./protocol.js" */
import { send } from "./connection.js";
import { byId, html, setText, toggledValue, valueText } from "./dom.js";

/** The control unit that lets a jog cross the areas' boundaries. */
const UNIT = "suppress_area_mon_manual_mode";

/** The most messages in the list. Older ones are removed. */
const MESSAGE_LIMIT = 200;

/** The command of each switch. The keys are both the switches' IDs and the fields of a state's `unit`. */
const SWITCH_COMMANDS = {
  request_r: { do: "request", path: UNIT },
  plc_present_w: { do: "set", path: "head.plc_present_w" },
  enable_w: { do: "set", path: `${UNIT}.enable_w` },
  command_w: { do: "set", path: `${UNIT}.command_w` },
};

/**
 * Shows the state of a new frame.
 * @param {ChannelDisplay} state
 */
export function update(state) {
  updateLamp(state.flag);
  updateControlUnit(state);
  updateHeader(state);
  updateProgramLine(state);
}

/**
 * Adds messages to the top of the list.
 * @param {MessageDisplay[]} messages Oldest first.
 */
export function addMessages(messages) {
  const list = byId("messages");
  for (const message of messages) {
    list.prepend(createMessageItem(message));
  }

  while (list.childElementCount > MESSAGE_LIMIT) {
    list.lastElementChild?.remove();
  }
}

/** Empties the list of messages. */
export function clearMessages() {
  byId("messages").replaceChildren();
}

/** @param {boolean} isRaised */
function updateLamp(isRaised) {
  byId("lamp").classList.toggle("raised", isRaised);
  setText(byId("lamp-sign"), isRaised ? "!" : "✓");
  setText(byId("lamp-text"), isRaised ? "Area violation" : "No violation");
  setText(byId("lamp-value"), `area_mon_violation_detected_r = ${valueText(isRaised)}`);
}

/** @param {ChannelDisplay} state */
function updateControlUnit({ unit, plc }) {
  for (const id of Object.keys(SWITCH_COMMANDS)) {
    byId(id).ariaChecked = String(unit[id]);
  }

  // The CNC follows command_w if the PLC is present and has enabled the unit, and else request_r.
  const isPlcInControl = unit.plc_present_w && unit.enable_w;
  for (const part of ["side", "wire"]) {
    byId(`plc-${part}`).classList.toggle("leads", isPlcInControl);
    byId(`hmi-${part}`).classList.toggle("leads", !isPlcInControl);
  }

  const effect = unit.state_r ? "can be crossed" : "stop a jog";
  byId("state_r").classList.toggle("raised", unit.state_r);
  setText(byId("state_r"), `state_r = ${valueText(unit.state_r)}: boundaries ${effect}`);

  byId("unit-hint").hidden = plc !== "running";
}

/** @param {ChannelDisplay} state */
function updateHeader({ mode, state, stops, error, plc, cycle }) {
  setText(byId("mode"), [mode, state, ...stops].join(" · "));
  byId("mode").classList.toggle("bad", error);

  setText(byId("plc"), plc === "none" ? "No PLC" : `PLC ${plc}`);
  byId("plc").classList.toggle("bad", plc === "faulted");

  setText(byId("cycle"), `cycle ${cycle}`);
}

/** @param {ChannelDisplay} state */
function updateProgramLine({ file, line, line_text }) {
  if (line === 0) {
    setText(byId("line-location"), "No program line");
    setText(byId("line-text"), "");
    return;
  }

  const source = file === "-" ? "Manual block" : file;
  setText(byId("line-location"), `${source}, line ${line}:`);
  setText(byId("line-text"), line_text);
}

/** @param {MessageDisplay} message */
function createMessageItem({ severity, id, text, cycle, channel, explanation }) {
  // ID 0 means that the message has none, and channel 0 that it comes from the platform or the PLC.
  const heading = id === 0 ? severity : `${severity} ${id}`;
  const origin = channel === 0 ? ` cycle ${cycle}` : ` cycle ${cycle}, channel ${channel}`;

  const item = html("li", { class: severity });
  item.append(html("strong", {}, heading));
  item.append(html("span", { class: "dim number" }, origin));
  item.append(html("p", {}, text));
  if (explanation) {
    item.append(html("p", { class: "dim" }, `${explanation.cause} ${explanation.remedy}`));
  }
  return item;
}

// A switch does not turn over by itself. It shows its new value when a frame brings it.
for (const [id, command] of Object.entries(SWITCH_COMMANDS)) {
  const button = byId(id);
  button.onclick = () => send({ ...command, value: toggledValue(button) });
}
