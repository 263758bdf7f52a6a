// The cards "Operate" and "Axes": the mode buttons, programs and manual blocks, the override, and the
// table of positions. jog.js runs the jog buttons in that table.

/** @import { AxisDisplay, ChannelDescription, ChannelDisplay } from "./protocol.js" */
import { send } from "./connection.js";
import { byId, html, inputById, setText } from "./dom.js";
import { createJogButtons, enableJogKeys, removeJogKeys } from "./jog.js";

/** The HLI takes an override in 0.1 %. */
const OVERRIDE_UNITS_PER_PERCENT = 10;

/** The columns between an axis's name and its buttons: position, lag, and the distances to both limits. */
const NUMBER_COLUMN_COUNT = 4;

/**
 * Builds the table of axes and the list of programs for a channel.
 * @param {ChannelDescription} channel
 */
export function setUp({ axes, programs }) {
  removeJogKeys();
  byId("axis-rows").replaceChildren(...axes.map(createAxisRow));

  const options = programs.map((name) => html("option", { value: name }, name));
  if (options.length === 0) {
    options.push(html("option", { value: "(none)" }, "No program in the machine's folders"));
  }
  byId("program").replaceChildren(...options);
}

/**
 * Shows the axes and the override of a new frame.
 * @param {ChannelDisplay} state
 */
export function update({ axes, override }) {
  const rows = byId("axis-rows").children;
  for (const [slot, axis] of axes.entries()) {
    updateAxisRow(rows[slot], axis);
    enableJogKeys(slot, axis.released);
  }

  const canJog = axes.some((axis) => axis.released);
  const hint = canJog ? "Hold a button, an arrow key, or Page Up or Down." : "Press Manual to jog.";
  setText(byId("jog-hint"), hint);

  // The slider is left alone while it has the focus, or it would jump back under the user's hand.
  setText(byId("override-value"), `${override} %`);
  const slider = inputById("override");
  if (document.activeElement !== slider) {
    slider.value = String(override);
  }
}

/**
 * @param {string} axis
 * @param {number} slot
 */
function createAxisRow(axis, slot) {
  const nameCell = html("th", { scope: "row" }, axis);
  const numberCells = Array.from({ length: NUMBER_COLUMN_COUNT }, () => html("td"));
  const buttonCell = html("td", {}, ...createJogButtons(axis, slot));
  return html("tr", {}, nameCell, ...numberCells, buttonCell);
}

/**
 * @param {Element} row
 * @param {AxisDisplay} axis
 */
function updateAxisRow(row, { position, lag, limits }) {
  const [positionCell, lagCell, toNegativeCell, toPositiveCell] = row.querySelectorAll("td");
  setText(positionCell, position.toFixed(3));
  setText(lagCell, lag.toFixed(3));

  if (limits) {
    const [negativeLimit, positiveLimit] = limits;
    setText(toNegativeCell, (position - negativeLimit).toFixed(1));
    setText(toPositiveCell, (positiveLimit - position).toFixed(1));
  } else {
    setText(toNegativeCell, "off");
    setText(toPositiveCell, "off");
  }
}

// Each mode button names its command in `data-do`.
for (const button of document.querySelectorAll("button")) {
  const command = button.dataset.do;
  if (command) {
    button.addEventListener("click", () => send({ do: command }));
  }
}

byId("start").onsubmit = (event) => {
  event.preventDefault();
  send({ do: "start", program: inputById("program").value });
};

byId("mdi").onsubmit = (event) => {
  event.preventDefault();
  send({ do: "mdi", block: inputById("block").value });
};

byId("override").oninput = () => {
  const percent = Number(inputById("override").value);
  send({ do: "request", path: "override_feedrate", value: String(OVERRIDE_UNITS_PER_PERCENT * percent) });
};
