// Finding, building and filling the page's elements.
//
// Text from the machine only ever goes in as text and never as markup, since NC programs and the PLC
// can put anything into their messages.

/** @typedef {Record<string, string | number>} Attributes */

const SVG_NAMESPACE = "http://www.w3.org/2000/svg";

/** How long a notice stays on the page. */
const NOTICE_DURATION_MS = 6000;

let noticeTimer = 0;

/**
 * An element of index.html.
 * @param {string} id
 */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * An element of index.html that has a value: an input, a list to select from, or a text area.
 * @param {string} id
 */
export function inputById(id) {
  return /** @type {HTMLInputElement} */ (document.getElementById(id));
}

/**
 * Builds an HTML element.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {(Node | string)[]} children
 */
export function html(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  setAttributes(element, attributes);
  element.append(...children);
  return element;
}

/**
 * Builds an SVG element.
 * @param {string} tag
 * @param {Attributes} attributes
 * @param {(Node | string)[]} children
 */
export function svg(tag, attributes = {}, ...children) {
  const element = document.createElementNS(SVG_NAMESPACE, tag);
  setAttributes(element, attributes);
  element.append(...children);
  return element;
}

/**
 * @param {Element} element
 * @param {Attributes} attributes
 */
function setAttributes(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    element.setAttribute(name, String(value));
  }
}

/**
 * Sets an element's text. Unchanged text is left alone, because replacing it 25 times a second would
 * disturb screen readers and selections.
 * @param {Element} element
 * @param {string} text
 */
export function setText(element, text) {
  if (element.textContent !== text) {
    element.textContent = text;
  }
}

/**
 * A signal's value as text, with a BOOL written as in ST. A missing value is a dash.
 * @param {unknown} value
 */
export function valueText(value) {
  if (typeof value === "boolean") {
    return value ? "TRUE" : "FALSE";
  }
  return String(value ?? "–");
}

/**
 * The ST value that turns a switch over.
 * @param {Element} button An element with the role `switch`.
 */
export function toggledValue(button) {
  const isOn = button.ariaChecked === "true";
  return valueText(!isOn);
}

/**
 * Shows a notice below the header for a few seconds, in place of the last one.
 * @param {string} text
 */
export function notify(text) {
  const notice = byId("notice");
  notice.textContent = text;
  notice.hidden = false;

  clearTimeout(noticeTimer);
  noticeTimer = setTimeout(() => {
    notice.hidden = true;
  }, NOTICE_DURATION_MS);
}
