// The card "Symbols": a tree of the HLI's members and the PLC's variables with live values, and its search.
//
// A branch is loaded when it is opened and emptied when it is closed. So the tree's `output` elements
// are exactly the values that the server has to send.

/** @import { SymbolList, SymbolNode } from "./protocol.js" */
import { getOrNotify, send } from "./connection.js";
import { byId, html, inputById, setText, valueText } from "./dom.js";
import { pin } from "./timeline.js";

/** The most values that the server sends to one page. */
const WATCH_LIMIT = 1000;

/** Fills the tree with the hits of the search, or with the roots if the search field is empty. */
export async function reload() {
  const text = searchText();
  const list = text ? await getOrNotify("search", { text }) : await getOrNotify("symbols");

  // If the user has typed on, a later request fills the tree.
  if (list && searchText() === text) {
    showNodes(byId("tree"), list, "");
  }
}

/**
 * Shows the values of a new frame.
 * @param {Record<string, unknown>} values By path.
 */
export function update(values) {
  for (const output of valueOutputs()) {
    setText(output, valueText(values[output.name]));
  }
}

function searchText() {
  return inputById("search").value.trim();
}

/** The elements that show a value. Each has its path as its name. */
function valueOutputs() {
  return [...byId("tree").querySelectorAll("output")];
}

/** Tells the server which values the tree shows now. */
function sendWatchList() {
  const paths = valueOutputs().map((output) => output.name);
  send({ watch: paths.slice(0, WATCH_LIMIT) });
}

/**
 * Replaces the items of one list in the tree.
 * @param {Element} element
 * @param {SymbolList} list
 * @param {string} parentPath Empty at the top of the tree.
 */
function showNodes(element, { nodes, more }, parentPath) {
  const items = nodes.map((node) => createItem(node, parentPath));
  if (more) {
    items.push(html("li", { class: "dim" }, "There are more than these."));
  } else if (nodes.length === 0) {
    items.push(html("li", { class: "dim" }, "Nothing found."));
  }

  element.replaceChildren(...items);
  sendWatchList();
}

/**
 * @param {SymbolNode} node
 * @param {string} parentPath
 */
function createItem(node, parentPath) {
  const name = node.path.slice(parentPath.length).replace(/^\./, "");
  const label = [html("span", {}, `${name} `), html("span", { class: "dim" }, node.type)];
  return node.leaf ? createLeaf(node, label) : createBranch(node, label);
}

/**
 * A struct or an array, which opens to show its parts.
 * @param {SymbolNode} node
 * @param {Node[]} label
 */
function createBranch({ path }, label) {
  const childList = html("ul");
  const details = html("details", {}, html("summary", {}, ...label), childList);

  details.ontoggle = async () => {
    if (!details.open) {
      childList.replaceChildren();
      sendWatchList();
      return;
    }

    // The user may close the branch again before the answer comes.
    const children = await getOrNotify("symbols", { path });
    if (children && details.open) {
      showNodes(childList, children, path);
    }
  };
  return html("li", {}, details);
}

/**
 * An elementary member: its value, a field to set it if that is allowed, and a button to pin it.
 * @param {SymbolNode} node
 * @param {Node[]} label
 */
function createLeaf(node, label) {
  const item = html("li", { class: "leaf" }, ...label, html("span", { class: "spacer" }));

  // By default, screen readers would read out every change of an output.
  item.append(html("output", { name: node.path, "aria-live": "off" }));
  if (node.writable) {
    item.append(createSetField(node));
  }

  const pinButton = html("button", { class: "small", "aria-label": `Pin ${node.path}` }, "Pin");
  pinButton.onclick = () => pin(node.path);
  item.append(pinButton);
  return item;
}

/**
 * A field whose text is written to the member on Enter.
 * @param {SymbolNode} node
 */
function createSetField({ path, type }) {
  const input = html("input", { "aria-label": `Set ${path}`, placeholder: "set" });
  const isString = type.includes("STRING(");

  input.onkeydown = (event) => {
    if (event.key === "Enter") {
      send({ do: "set", path, value: isString ? stringLiteral(input.value) : input.value });
      input.value = "";
    }
  };
  return input;
}

/**
 * Text as a string literal of ST, in which `$` escapes itself and the quote.
 * @param {string} text
 */
function stringLiteral(text) {
  const escaped = text.replace(/[$']/g, (character) => "$" + character);
  return `'${escaped}'`;
}

byId("search").oninput = reload;
