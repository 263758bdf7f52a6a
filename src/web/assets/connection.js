// The connection to the instance: the JSON routes, and a WebSocket that reconnects by itself.

/** @import { MachineDescription, PageMessage, PanelFrame, RouteAnswers } from "./protocol.js" */
import { byId, notify, setText } from "./dom.js";

/**
 * What the page does when the connection opens, brings a frame, and closes.
 * @typedef {object} ConnectionHandlers
 * @property {(machine: MachineDescription) => void} onOpen
 * @property {(frame: PanelFrame) => void} onFrame
 * @property {() => void} onClose
 */

/** Without a frame for this long, the page turns grey, so that nobody trusts old values. */
const STALE_TIMEOUT_MS = 1500;

const RECONNECT_DELAY_MS = 700;

/** The server ends a jog after 750 ms without a message, so signs of life must come well within that. */
const HEARTBEAT_INTERVAL_MS = 200;

/** @type {WebSocket | undefined} */
let socket;
let lastFrameTimeMs = -Infinity;

/**
 * Reads a JSON route. If that fails, the promise is rejected with the server's reason.
 * @template {keyof RouteAnswers} Route
 * @param {Route} route
 * @param {Record<string, string>} query
 * @returns {Promise<RouteAnswers[Route]>}
 */
export async function get(route, query = {}) {
  const response = await fetch(`/api/${route}?${new URLSearchParams(query)}`);
  const body = await response.json();
  if (!response.ok) {
    throw new Error(body.error);
  }
  return body;
}

/**
 * Like `get`, but a failure is shown to the user and gives `undefined`.
 * @template {keyof RouteAnswers} Route
 * @param {Route} route
 * @param {Record<string, string>} query
 */
export async function getOrNotify(route, query = {}) {
  try {
    return await get(route, query);
  } catch (error) {
    notify(/** @type {Error} */ (error).message);
    return undefined;
  }
}

/**
 * Sends a message over the WebSocket. Without a connection, the user is told only of a lost command:
 * the channel and the lists of paths are sent again on reconnecting.
 * @param {PageMessage} message
 */
export function send(message) {
  if (socket?.readyState === WebSocket.OPEN) {
    socket.send(JSON.stringify(message));
  } else if ("do" in message) {
    notify("There is no connection, so nothing was sent.");
  }
}

/**
 * Connects, and connects again whenever the connection ends.
 * @param {ConnectionHandlers} handlers
 */
export function connect(handlers) {
  setInterval(() => {
    send({});
    showConnectionState();
  }, HEARTBEAT_INTERVAL_MS);

  openSocket(handlers);
}

/**
 * Asks for the machine each time, since another instance may have taken the port in between.
 * @param {ConnectionHandlers} handlers
 */
async function openSocket(handlers) {
  const machine = await get("machine").catch(() => undefined);
  if (!machine) {
    reconnectLater(handlers);
    return;
  }

  socket = new WebSocket(`ws://${location.host}/api/live`);
  socket.onopen = () => handlers.onOpen(machine);
  socket.onmessage = (event) => {
    lastFrameTimeMs = performance.now();
    handlers.onFrame(JSON.parse(event.data));
    showConnectionState();
  };
  socket.onclose = () => {
    lastFrameTimeMs = -Infinity;
    handlers.onClose();
    reconnectLater(handlers);
  };
}

/** @param {ConnectionHandlers} handlers */
function reconnectLater(handlers) {
  setTimeout(() => openSocket(handlers), RECONNECT_DELAY_MS);
}

function showConnectionState() {
  const isLive = performance.now() - lastFrameTimeMs < STALE_TIMEOUT_MS;
  document.body.classList.toggle("stale", !isLive);

  const chip = byId("link");
  chip.className = isLive ? "chip good" : "chip bad";
  setText(chip, isLive ? "● Live" : "○ Stale: reconnecting");
}
