// Draws the top and side views: areas, software limits, the TCP with its trail, and the point of a
// violation. A point is an array of X, Y and Z in mm. geometry.js maps it to px.

/** @import { AreaDisplay, BodyDisplay, ChannelDisplay } from "./protocol.js" */
import { byId, inputById, setText, svg } from "./dom.js";
import { DRAWN_SLOTS, Viewport, bodyExtent, excursionSlot, isDrawable, visibleInterval } from "./geometry.js";

/**
 * @typedef {object} View
 * @property {string} id The ID of its SVG element.
 * @property {string} title
 * @property {number} across The slot of the axis that points to the right.
 * @property {number} up The slot of the axis that points up.
 */

/** @type {View[]} */
const VIEWS = [
  { id: "top", title: "Top", across: 0, up: 1 },
  { id: "side", title: "Side", across: 0, up: 2 },
];

/** The most earlier positions of the TCP that the trail keeps. */
const TRAIL_LIMIT = 4000;

/** A grid line nearer than this to an edge gets no value, which would be cut off or meet another. */
const VALUE_CLEARANCE_PX = { left: 34, right: 26, top: 16, bottom: 18 };

const TCP_RADIUS_PX = 5;
const CROSS_SIZE_PX = 18;

/**
 * The points that the TCP has passed, oldest first. The last is where it is now.
 * @type {number[][]}
 */
let trail = [];

/** All that the picture on the page depends on, as text. While that stays the same, nothing is drawn. */
let drawnContent = "";

/** Forgets where the TCP has been. */
export function clearTrail() {
  trail = [];
  drawnContent = "";
}

/**
 * Shows the state of a new frame.
 * @param {ChannelDisplay} state
 */
export function update(state) {
  const tcp = DRAWN_SLOTS.map((slot) => state.axes[slot]?.tcp ?? 0);
  extendTrail(tcp);

  const limits = state.axes.map((axis) => axis.limits);
  const layout = [inputById("fit-limits").checked, innerWidth, byId("top").clientHeight];
  const content = JSON.stringify([tcp, state.areas, state.violation, limits, layout]);
  if (content === drawnContent) {
    return;
  }
  drawnContent = content;

  for (const view of VIEWS) {
    drawView(view, state);
  }
  listUndrawnAreas(state.areas);
}

/** @param {number[]} tcp */
function extendTrail(tcp) {
  const last = trail.at(-1);
  const hasMoved = !last || DRAWN_SLOTS.some((slot) => tcp[slot] !== last[slot]);
  if (hasMoved) {
    trail = [...trail.slice(-TRAIL_LIMIT), tcp];
  }
}

/** @param {AreaDisplay[]} areas */
function listUndrawnAreas(areas) {
  const ids = areas.filter((area) => !area.bodies.every(isDrawable)).map((area) => area.id);
  setText(byId("undrawn"), ids.length > 0 ? `On other axes, not drawn: ${ids.join(", ")}` : "");
}

/**
 * @param {View} view
 * @param {ChannelDisplay} state
 */
function drawView(view, state) {
  const canvas = byId(view.id);
  const { width, height } = canvas.getBoundingClientRect();
  const across = intervalToShow(state, view.across);
  const up = intervalToShow(state, view.up);
  const viewport = new Viewport(width, height, across, up);
  if (!viewport.hasRoom()) {
    return;
  }

  // Later elements cover earlier ones.
  const elements = [hatchPattern(view), ...drawGrid(viewport), drawLimits(state, view, viewport)];
  elements.push(...drawAreas(state.areas, view, viewport));
  elements.push(drawTrail(view, viewport));
  if (state.violation) {
    elements.push(drawViolation(state.violation, view, viewport));
  }
  elements.push(drawTcp(view, viewport));
  canvas.replaceChildren(...elements);

  const acrossName = state.axes[view.across]?.name ?? "–";
  const upName = state.axes[view.up]?.name ?? "–";
  setText(byId(`${view.id}-title`), `${view.title} · ${acrossName} → ${upName} ↑`);
}

/**
 * What a view must show of an axis: the areas, the trail, the violation, and on request the limits.
 * @param {ChannelDisplay} state
 * @param {number} slot
 */
function intervalToShow(state, slot) {
  const fixedPositions = [];
  for (const body of state.areas.flatMap((area) => area.bodies).filter(isDrawable)) {
    const { low, high } = bodyExtent(body, slot);
    fixedPositions.push(low, high);
  }
  if (inputById("fit-limits").checked) {
    fixedPositions.push(...softwareLimits(state, slot));
  }

  const movingPositions = trail.map((point) => point[slot]);
  if (state.violation) {
    movingPositions.push(state.violation[slot]);
  }
  return visibleInterval(fixedPositions, movingPositions);
}

/**
 * Both limits of an axis, or none if they are off or the channel has no axis in that slot.
 * @param {ChannelDisplay} state
 * @param {number} slot
 */
function softwareLimits(state, slot) {
  return state.axes[slot]?.limits ?? [];
}

/**
 * The diagonal stripes that fill a protection area.
 * @param {View} view
 */
function hatchPattern(view) {
  const attributes = {
    id: `${view.id}-hatch`,
    width: 7,
    height: 7,
    patternUnits: "userSpaceOnUse",
    patternTransform: "rotate(45)",
  };
  return svg("pattern", attributes, svg("path", { class: "hatch", d: "M1 0V7" }));
}

/**
 * The path data of a line from the top edge to the bottom edge.
 * @param {number} position
 * @param {Viewport} viewport
 */
function verticalLine(position, viewport) {
  return `M${viewport.x(position)} 0V${viewport.heightPx}`;
}

/**
 * The path data of a line from the left edge to the right edge.
 * @param {number} position
 * @param {Viewport} viewport
 */
function horizontalLine(position, viewport) {
  return `M0 ${viewport.y(position)}H${viewport.widthPx}`;
}

/**
 * The grid's lines, with their values along the bottom edge and the left edge.
 * @param {Viewport} viewport
 */
function drawGrid(viewport) {
  const elements = [];

  for (const position of viewport.gridAcross()) {
    const x = viewport.x(position);
    elements.push(svg("path", { class: gridLineClass(position), d: verticalLine(position, viewport) }));
    if (x > VALUE_CLEARANCE_PX.left && x < viewport.widthPx - VALUE_CLEARANCE_PX.right) {
      elements.push(svg("text", { x: x + 3, y: viewport.heightPx - 5 }, String(position)));
    }
  }

  for (const position of viewport.gridUp()) {
    const y = viewport.y(position);
    elements.push(svg("path", { class: gridLineClass(position), d: horizontalLine(position, viewport) }));
    if (y > VALUE_CLEARANCE_PX.top && y < viewport.heightPx - VALUE_CLEARANCE_PX.bottom) {
      elements.push(svg("text", { x: 4, y: y - 3 }, String(position)));
    }
  }
  return elements;
}

/** @param {number} position */
function gridLineClass(position) {
  return position === 0 ? "origin" : "grid";
}

/**
 * @param {ChannelDisplay} state
 * @param {View} view
 * @param {Viewport} viewport
 */
function drawLimits(state, view, viewport) {
  const verticals = softwareLimits(state, view.across).map((limit) => verticalLine(limit, viewport));
  const horizontals = softwareLimits(state, view.up).map((limit) => horizontalLine(limit, viewport));
  return svg("path", { class: "limits", d: [...verticals, ...horizontals].join("") });
}

/**
 * Each area's shape and label. Protection areas come last, so that a workspace does not cover them.
 * @param {AreaDisplay[]} areas
 * @param {View} view
 * @param {Viewport} viewport
 */
function drawAreas(areas, view, viewport) {
  const workspaces = areas.filter((area) => !area.protection);
  const protectionAreas = areas.filter((area) => area.protection);

  const elements = [];
  for (const area of [...workspaces, ...protectionAreas]) {
    // The style sheet overrides the hatching for all but an active protection area.
    const style = { class: areaClass(area), fill: `url(#${view.id}-hatch)` };

    for (const body of area.bodies.filter(isDrawable)) {
      const { x, y } = boundingRectangle(body, view, viewport);
      elements.push(drawBody(body, style, view, viewport));
      elements.push(svg("text", { class: "label", x: x + 2, y: y - 6 }, areaLabel(area)));
    }
  }
  return elements;
}

/** @param {AreaDisplay} area */
function areaClass({ active, protection }) {
  if (!active) {
    return "off";
  }
  return protection ? "protection" : "work";
}

/** @param {AreaDisplay} area */
function areaLabel({ id, active, protection }) {
  const label = protection ? `PROT ${id}` : `WORK ${id}`;
  return active ? label : `${label} off`;
}

/**
 * @param {BodyDisplay} body
 * @param {View} view
 * @param {Viewport} viewport
 */
function boundingRectangle(body, view, viewport) {
  return viewport.rectangle(bodyExtent(body, view.across), bodyExtent(body, view.up));
}

/**
 * Seen along its excursion, a body is its outline. From any other side it is a rectangle.
 * @param {BodyDisplay} body
 * @param {Record<string, string>} style
 * @param {View} view
 * @param {Viewport} viewport
 */
function drawBody(body, style, view, viewport) {
  const rectangle = boundingRectangle(body, view, viewport);
  if ([view.across, view.up].includes(excursionSlot(body))) {
    return svg("rect", { ...style, ...rectangle });
  }

  // A square whose corners are rounded by half its side is a circle.
  if (body.radius > 0) {
    return svg("rect", { ...style, ...rectangle, rx: body.radius * viewport.pxPerMm });
  }

  const acrossIndex = body.axes.indexOf(view.across);
  const upIndex = body.axes.indexOf(view.up);
  const corners = body.points.map((point) => `${viewport.x(point[acrossIndex])},${viewport.y(point[upIndex])}`);
  return svg("polygon", { ...style, points: corners.join(" ") });
}

/**
 * @param {View} view
 * @param {Viewport} viewport
 */
function drawTrail(view, viewport) {
  const points = [];
  for (const point of trail) {
    const x = viewport.x(point[view.across]);
    const y = viewport.y(point[view.up]);
    points.push(`${x.toFixed(1)},${y.toFixed(1)}`);
  }
  return svg("polyline", { class: "trail", points: points.join(" ") });
}

/**
 * A diagonal cross.
 * @param {number[]} point
 * @param {View} view
 * @param {Viewport} viewport
 */
function drawViolation(point, view, viewport) {
  const size = CROSS_SIZE_PX;
  const left = viewport.x(point[view.across]) - size / 2;
  const top = viewport.y(point[view.up]) - size / 2;

  const cross = `M${left} ${top}l${size} ${size}m0 -${size}l-${size} ${size}`;
  return svg("path", { class: "spot", d: cross }, svg("title", {}, "The point of the violation"));
}

/**
 * @param {View} view
 * @param {Viewport} viewport
 */
function drawTcp(view, viewport) {
  const tcp = trail[trail.length - 1];
  const cx = viewport.x(tcp[view.across]);
  const cy = viewport.y(tcp[view.up]);
  return svg("circle", { class: "tcp", cx, cy, r: TCP_RADIUS_PX });
}

byId("clear-trail").onclick = clearTrail;
