// The card "Timeline": the violation flag and the pinned signals over time, each in a track of its own.
// The server sends every change, however short, and step-curve.js draws them.

/** @import { MachineDescription, PanelFrame } from "./protocol.js" */
/** @import { SignalChange } from "./step-curve.js" */
import { get, send } from "./connection.js";
import { byId, html, inputById, notify, setText, svg, toggledValue, valueText } from "./dom.js";
import { GRAPH_HEIGHT, GRAPH_WIDTH, stepCurve } from "./step-curve.js";

/**
 * One signal's row, and its history.
 * @typedef {object} Track
 * @property {HTMLElement} valueElement Shows the present value, as text or as a switch.
 * @property {Element} curve The graph's SVG path.
 * @property {SignalChange[]} changes Oldest first.
 */

/** The signals that are always there and cannot be unpinned. */
const FIXED_PATHS = ["area_mon_violation_detected_r", "suppress_area_mon_manual_mode.state_r"];

/** The most signals that the server follows for one page. */
const PIN_LIMIT = 16;

/** A track keeps its history for the longest span that index.html offers, up to this many changes. */
const LONGEST_SPAN_S = 120;
const CHANGE_LIMIT = 200_000;

/** A longer path is shown as an ellipsis and its tail, which is the part that tells signals apart. */
const LABEL_LENGTH_LIMIT = 38;
const LABEL_TAIL_LENGTH = 36;

/**
 * By path, in the order of the page.
 * @type {Map<string, Track>}
 */
const tracks = new Map();
let cyclesPerSecond = 1000;

/**
 * Adds a signal to the timeline.
 * @param {string} path
 */
export function pin(path) {
  if (tracks.has(path)) {
    return;
  }
  if (tracks.size >= PIN_LIMIT) {
    notify(`The timeline holds up to ${PIN_LIMIT} signals.`);
    return;
  }

  addTrack(path);
  sendPins();
}

/**
 * Drops all history, for another channel or a new connection. What the user has pinned stays pinned.
 * @param {MachineDescription} machine
 */
export function restart(machine) {
  const paths = tracks.size > 0 ? [...tracks.keys()] : initialPaths(machine);
  cyclesPerSecond = 1e6 / machine.cycle_time_us;

  tracks.clear();
  byId("timeline").replaceChildren();
  for (const path of paths) {
    addTrack(path);
  }
  sendPins();
}

/**
 * Adds the changes of a new frame, and draws all tracks up to its cycle.
 * @param {PanelFrame} frame
 */
export function update({ changes, skipped, state }) {
  if (skipped > 0) {
    notify(`The engine ran too far ahead; the timeline lacks ${skipped} cycles.`);
  }

  // A frame may still bring changes of a signal that has just been unpinned.
  for (const [path, cycle, value] of changes) {
    tracks.get(path)?.changes.push({ cycle, value });
  }

  const spanCycles = Number(inputById("span").value) * cyclesPerSecond;
  for (const track of tracks.values()) {
    dropOldChanges(track.changes, state.cycle);
    showPresentValue(track);
    track.curve.setAttribute("d", stepCurve(track.changes, state.cycle, spanCycles));
  }
}

/**
 * The fixed signals, and then those of `--pin`.
 * @param {MachineDescription} machine
 */
function initialPaths(machine) {
  const distinctPaths = new Set([...FIXED_PATHS, ...machine.pins]);
  return [...distinctPaths].slice(0, PIN_LIMIT);
}

/** Tells the server which signals the timeline shows now. */
function sendPins() {
  send({ pins: [...tracks.keys()] });
}

/** @param {string} path */
function addTrack(path) {
  const labelText = path.length > LABEL_LENGTH_LIMIT ? `…${path.slice(-LABEL_TAIL_LENGTH)}` : path;
  const label = html("code", { title: path }, labelText);
  const track = { valueElement: html("code"), curve: svg("path"), changes: [] };

  const row = html("div", {}, label, track.valueElement, createGraph(path, track.curve));
  if (!FIXED_PATHS.includes(path)) {
    row.append(createUnpinButton(path, row));
  }

  tracks.set(path, track);
  byId("timeline").append(row);
  offerSwitch(path, track);
}

/**
 * @param {string} path
 * @param {Element} curve
 */
function createGraph(path, curve) {
  const attributes = {
    viewBox: `0 0 ${GRAPH_WIDTH} ${GRAPH_HEIGHT}`,
    preserveAspectRatio: "none",
    role: "img",
    "aria-label": `History of ${path}`,
  };
  return svg("svg", attributes, curve);
}

/**
 * @param {string} path
 * @param {Element} row
 */
function createUnpinButton(path, row) {
  const button = html("button", { class: "small", "aria-label": `Unpin ${path}` }, "×");
  button.onclick = () => {
    row.remove();
    tracks.delete(path);
    sendPins();
  };
  return button;
}

/**
 * Puts a switch in the place of the value, if the signal is a BOOL that the page may write.
 * @param {string} path
 * @param {Track} track
 */
async function offerSwitch(path, track) {
  // The WebSocket reports a wrong path already, so a failure here needs no notice.
  const answer = await get("symbols", { path }).catch(() => undefined);
  const node = answer?.node;
  if (!node?.writable || node.type !== "BOOL") {
    return;
  }

  const button = html("button", { role: "switch", "aria-label": path });
  button.onclick = () => send({ do: "set", path, value: toggledValue(button) });
  track.valueElement.replaceWith(button);
  track.valueElement = button;
}

/**
 * Keeps a history bounded. The last change before the longest span stays, since it gives the value at
 * the start of that span.
 * @param {SignalChange[]} changes
 * @param {number} now The present cycle.
 */
function dropOldChanges(changes, now) {
  const oldestCycle = now - LONGEST_SPAN_S * cyclesPerSecond;
  const lastBeforeSpan = changes.findLastIndex((change) => change.cycle < oldestCycle);
  const excessCount = changes.length - CHANGE_LIMIT;
  changes.splice(0, Math.max(0, lastBeforeSpan, excessCount));
}

/** @param {Track} track */
function showPresentValue({ valueElement, changes }) {
  const value = changes.at(-1)?.value;
  if (valueElement.role === "switch") {
    valueElement.ariaChecked = String(value === true);
  } else {
    setText(valueElement, valueText(value));
  }
}
