// Turns the changes of one signal into the SVG path of its graph in the timeline.
//
// A signal may change far more often than the graph has columns. The changes in one column become one
// vertical stroke over their whole range, so that the path stays short and yet no pulse is lost.

/**
 * @typedef {object} SignalChange
 * @property {number} cycle
 * @property {unknown} value The value from that cycle on.
 */

/**
 * The y coordinates that the changes in one column reach.
 * @typedef {object} ColumnStroke
 * @property {number} top
 * @property {number} bottom
 * @property {number} last Where the curve leaves the column.
 */

/** The size of a graph in its own coordinates. The page stretches it to the room that there is. */
export const GRAPH_WIDTH = 1000;
export const GRAPH_HEIGHT = 28;

/** The y of the lowest value, and how far above that the highest lies. */
const BASELINE_Y = 24;
const AMPLITUDE = 20;

/**
 * The path data of a step curve that ends at the right edge.
 * @param {SignalChange[]} changes Oldest first.
 * @param {number} now The cycle at the right edge.
 * @param {number} spanCycles How many cycles the graph's width stands for.
 */
export function stepCurve(changes, now, spanCycles) {
  // The last change before the span gives the value at the left edge.
  const lastBeforeSpan = changes.findLastIndex((change) => change.cycle <= now - spanCycles);
  const visible = changes.slice(Math.max(0, lastBeforeSpan));
  if (visible.length === 0) {
    return "";
  }

  let data = "";
  for (const [x, { top, bottom, last }] of strokesByColumn(visible, now, spanCycles)) {
    data += data === "" ? `M${x} ${top}` : `H${x}`;
    data += `V${top}V${bottom}V${last}`;
  }
  return `${data}H${GRAPH_WIDTH}`;
}

/**
 * The stroke of each column that has changes, from left to right.
 * @param {SignalChange[]} changes
 * @param {number} now
 * @param {number} spanCycles
 */
function strokesByColumn(changes, now, spanCycles) {
  const heights = relativeHeights(changes);

  /** @type {Map<number, ColumnStroke>} */
  const strokes = new Map();
  for (const [index, { cycle }] of changes.entries()) {
    const shareOfWidth = 1 - (now - cycle) / spanCycles;
    const x = Math.max(0, Math.round(GRAPH_WIDTH * shareOfWidth));
    const y = Math.round(BASELINE_Y - heights[index]);

    const { top, bottom } = strokes.get(x) ?? { top: y, bottom: y };
    strokes.set(x, { top: Math.min(top, y), bottom: Math.max(bottom, y), last: y });
  }
  return strokes;
}

/**
 * How far above the baseline each value is drawn, from 0 for the lowest to `AMPLITUDE` for the highest.
 * @param {SignalChange[]} changes At least one.
 */
function relativeHeights(changes) {
  // Text has no size, so its curve flips between 0 and 1 at each change.
  const numbers = changes.map(({ value }, index) => (typeof value === "string" ? index % 2 : Number(value)));

  // A BOOL that is TRUE all the time must still be drawn high.
  const isBool = typeof changes[0].value === "boolean";
  let lowest = isBool ? 0 : Infinity;
  let highest = isBool ? 1 : -Infinity;
  for (const number of numbers) {
    lowest = Math.min(lowest, number);
    highest = Math.max(highest, number);
  }

  // A constant number has no range to divide by, and lies on the baseline.
  const range = highest - lowest || 1;
  return numbers.map((number) => (AMPLITUDE * (number - lowest)) / range);
}
