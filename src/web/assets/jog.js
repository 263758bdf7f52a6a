// Jogging, with the buttons in the table of axes and with the keyboard.
//
// An axis moves for as long as its key is held. So whenever the page might miss a release, such as
// when it loses the focus, it releases all keys itself.

import { send } from "./connection.js";
import { html, inputById } from "./dom.js";

/**
 * One direction of one axis. The button's `aria-pressed` tells whether the key is held.
 * @typedef {object} JogKey
 * @property {HTMLButtonElement} button
 * @property {string} axis The axis's name.
 * @property {number} slot The axis's index in its channel.
 * @property {number} direction `MINUS` or `PLUS`.
 */

const MINUS = -1;
const STOP = 0;
const PLUS = 1;

/** The keys of the keyboard that jog the first three axes. */
const KEYBOARD_BINDINGS = new Map([
  ["ArrowLeft", { slot: 0, direction: MINUS }],
  ["ArrowRight", { slot: 0, direction: PLUS }],
  ["ArrowDown", { slot: 1, direction: MINUS }],
  ["ArrowUp", { slot: 1, direction: PLUS }],
  ["PageDown", { slot: 2, direction: MINUS }],
  ["PageUp", { slot: 2, direction: PLUS }],
]);

/** The keys of the keyboard that hold down the button which has the focus. */
const BUTTON_KEYS = [" ", "Enter"];

/** The elements that need the arrow keys themselves. `ol` is the list of messages, which scrolls. */
const ARROW_KEY_USERS = "input, select, textarea, ol";

/** The `button` of a pointer event for the left mouse button, a finger or a pen. */
const PRIMARY_BUTTON = 0;

/** @type {JogKey[]} */
let jogKeys = [];

/** Stops every axis that this page jogs. */
export function releaseJogKeys() {
  for (const key of jogKeys) {
    release(key);
  }
}

/** Releases and forgets all keys, before the table of axes is built anew. */
export function removeJogKeys() {
  releaseJogKeys();
  jogKeys = [];
}

/**
 * Makes the two keys of an axis, and returns their buttons.
 * @param {string} axis
 * @param {number} slot
 */
export function createJogButtons(axis, slot) {
  return [createButton(axis, slot, MINUS), createButton(axis, slot, PLUS)];
}

/**
 * Enables or disables the keys of an axis. A disabled button gets no more events, so a held key is
 * released first.
 * @param {number} slot
 * @param {boolean} isEnabled
 */
export function enableJogKeys(slot, isEnabled) {
  for (const key of jogKeys.filter((key) => key.slot === slot)) {
    if (!isEnabled) {
      release(key);
    }
    key.button.disabled = !isEnabled;
  }
}

/** @param {JogKey} key */
function isHeld(key) {
  return key.button.ariaPressed === "true";
}

/** @param {JogKey} key */
function press(key) {
  if (isHeld(key) || key.button.disabled) {
    return;
  }

  // This key takes the axis over, so that releasing the opposite one later does not stop it.
  for (const other of jogKeys.filter((other) => other.axis === key.axis)) {
    other.button.ariaPressed = "false";
  }
  key.button.ariaPressed = "true";
  sendJog(key.axis, key.direction);
}

/** @param {JogKey} key */
function release(key) {
  if (isHeld(key)) {
    key.button.ariaPressed = "false";
    sendJog(key.axis, STOP);
  }
}

/**
 * @param {string} axis
 * @param {number} direction
 */
function sendJog(axis, direction) {
  const speed = Number(inputById("speed").value);
  send({ do: "jog", axis, direction, speed });
}

/**
 * @param {string} axis
 * @param {number} slot
 * @param {number} direction
 */
function createButton(axis, slot, direction) {
  const label = direction === MINUS ? `Jog ${axis} minus` : `Jog ${axis} plus`;
  const sign = direction === MINUS ? "−" : "+";
  const button = html("button", { "aria-label": label, "aria-pressed": "false" }, sign);

  const key = { button, axis, slot, direction };
  listenToButton(key);
  jogKeys.push(key);
  return button;
}

/** @param {JogKey} key */
function listenToButton(key) {
  const { button } = key;

  button.onpointerdown = (event) => {
    // The button then gets the release even if the pointer has moved off it.
    button.setPointerCapture(event.pointerId);
    if (event.button === PRIMARY_BUTTON) {
      press(key);
    } else {
      release(key);
    }
  };
  button.onpointerup = () => release(key);
  button.onpointercancel = () => release(key);
  button.onblur = () => release(key);

  // On a touch screen, holding the button would open a menu.
  button.oncontextmenu = (event) => event.preventDefault();

  button.onkeydown = (event) => {
    if (BUTTON_KEYS.includes(event.key) && !event.repeat) {
      press(key);
    }
  };
  button.onkeyup = (event) => {
    if (BUTTON_KEYS.includes(event.key) && !event.repeat) {
      release(key);
    }
  };
}

/**
 * The jog key that a key of the keyboard stands for, if any.
 * @param {KeyboardEvent} event
 */
function boundJogKey(event) {
  const binding = KEYBOARD_BINDINGS.get(event.key);
  if (!binding) {
    return undefined;
  }
  return jogKeys.find((key) => key.slot === binding.slot && key.direction === binding.direction);
}

/** @param {KeyboardEvent} event */
function onKeyDown(event) {
  // While Cmd is down, macOS does not report the release of other keys.
  if (event.key === "Meta") {
    releaseJogKeys();
    return;
  }

  const key = boundJogKey(event);
  const isForElement = event.target instanceof Element && event.target.matches(ARROW_KEY_USERS);
  const isShortcut = event.altKey || event.ctrlKey || event.metaKey;
  if (!key || key.button.disabled || isForElement || isShortcut) {
    return;
  }

  // Keeps the page from scrolling.
  event.preventDefault();
  if (!event.repeat) {
    press(key);
  }
}

/** @param {KeyboardEvent} event */
function onKeyUp(event) {
  const key = boundJogKey(event);
  if (key) {
    release(key);
  }
}

addEventListener("keydown", onKeyDown);
addEventListener("keyup", onKeyUp);
addEventListener("blur", releaseJogKeys);
document.addEventListener("visibilitychange", releaseJogKeys);

// The browser's own menus and drop-down lists swallow the release of a key.
addEventListener("contextmenu", (event) => {
  if (!event.defaultPrevented) {
    releaseJogKeys();
  }
});
addEventListener("focusin", (event) => {
  if (event.target instanceof HTMLSelectElement) {
    releaseJogKeys();
  }
});
