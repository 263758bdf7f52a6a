// The page's entry point. It connects to the instance, hands each frame to the parts of the panel, and
// runs the header: the choice of channel and "Copy as scenario".

/** @import { MachineDescription, PanelFrame } from "./protocol.js" */
import { connect, getOrNotify, send } from "./connection.js";
import * as controls from "./controls.js";
import { byId, html, inputById, notify, setText } from "./dom.js";
import { releaseJogKeys } from "./jog.js";
import * as status from "./status.js";
import * as symbols from "./symbols.js";
import * as timeline from "./timeline.js";
import * as views from "./views.js";

/** @type {MachineDescription} */
let machine;

/** The channel that the page shows, counted from 1. */
let channelNumber = 1;

/**
 * Sets the page up for the instance that has just been connected, which may differ from the last.
 * @param {MachineDescription} description
 */
function onOpen(description) {
  machine = description;
  channelNumber = Math.min(channelNumber, machine.channels.length);

  const channelList = inputById("channel");
  const options = machine.channels.map((_, index) => html("option", {}, String(index + 1)));
  channelList.replaceChildren(...options);
  channelList.value = String(channelNumber);

  const cycleTimeMs = machine.cycle_time_us / 1000;
  setText(byId("instance"), `${machine.name} · ${cycleTimeMs} ms · ${machine.clock}`);

  // A new connection is sent the whole log again.
  status.clearMessages();
  enterChannel();
  symbols.reload();
}

/** @param {PanelFrame} frame */
function onFrame(frame) {
  for (const refusal of frame.refusals) {
    notify(refusal);
  }
  status.addMessages(frame.messages);
  symbols.update(frame.values);
  timeline.update(frame);

  // Just after a change of channel, frames of the old one are still on their way.
  if (frame.state.channel === channelNumber) {
    status.update(frame.state);
    controls.update(frame.state);
    views.update(frame.state);
  }
}

function enterChannel() {
  // This releases held jog keys, which must reach the server while it is still in the old channel.
  controls.setUp(machine.channels[channelNumber - 1]);
  send({ channel: channelNumber });

  views.clearTrail();
  timeline.restart(machine);
}

/** Shows all that has been done in the panel as a scenario, and puts it on the clipboard. */
async function copyAsScenario() {
  const scenario = await getOrNotify("scenario");
  if (!scenario) {
    return;
  }

  inputById("scenario-text").value = scenario.text;
  const isCopied = await copyToClipboard(scenario.text);
  const whereItIs = isCopied ? "It is on the clipboard." : "Copy it from here.";
  setText(byId("scenario-note"), `${whereItIs} Save it as NAME.scenario and run hlisim test.`);

  document.querySelector("dialog")?.showModal();
}

/**
 * Returns whether it worked. Browsers have no clipboard for plain HTTP from another machine.
 * @param {string} text
 */
async function copyToClipboard(text) {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return false;
  }
}

byId("channel").onchange = () => {
  channelNumber = Number(inputById("channel").value);
  enterChannel();
};
byId("copy").onclick = copyAsScenario;

connect({ onOpen, onFrame, onClose: releaseJogKeys });
