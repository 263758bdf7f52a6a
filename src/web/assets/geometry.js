// The arithmetic behind the top and side views: what they must show, and where on the screen that lies.
// Lengths are in mm unless a name says px. Nothing here touches the page.

/** @import { BodyDisplay } from "./protocol.js" */

/**
 * A stretch of one axis.
 * @typedef {object} Interval
 * @property {number} low
 * @property {number} high
 */

/** The axis slots that the views show, called X, Y and Z. */
export const DRAWN_SLOTS = [0, 1, 2];

/** A view always shows at least this far to both sides of zero. */
const MIN_REACH = 10;

/** A view grows in steps of its fixed content's size divided by this. */
const GROWTH_STEP_DIVISOR = 6;

/** The part of a view's width and height that is kept free for the grid's values. */
const MARGIN_PX = 34;

/** The least distance between grid lines. */
const MIN_GRID_SPACING_PX = 50;

/**
 * Whether a body lies on the axes that the views show.
 * @param {BodyDisplay} body
 */
export function isDrawable(body) {
  return body.axes.every((slot) => DRAWN_SLOTS.includes(slot));
}

/**
 * The slot of the axis along which a body's outline is extruded.
 * @param {BodyDisplay} body
 */
export function excursionSlot(body) {
  return body.axes[2];
}

/**
 * The stretch that a body takes on one of its axes.
 * @param {BodyDisplay} body
 * @param {number} slot
 */
export function bodyExtent(body, slot) {
  if (slot === excursionSlot(body)) {
    return intervalAround(body.excursion);
  }

  // This covers both outlines: a circle is one point with a radius, and a polygon has the radius 0.
  const index = body.axes.indexOf(slot);
  const edges = body.points.flatMap((point) => [point[index] - body.radius, point[index] + body.radius]);
  return intervalAround(edges);
}

/**
 * What a view shows of one axis. It has one step of room around the fixed positions, and grows by
 * whole steps to take in the moving ones. Otherwise it would creep while the TCP leaves the areas.
 * @param {number[]} fixedPositions Those of areas and limits.
 * @param {number[]} movingPositions Those of the trail and the violation.
 * @returns {Interval}
 */
export function visibleInterval(fixedPositions, movingPositions) {
  const fixed = intervalAround([-MIN_REACH, MIN_REACH, ...fixedPositions]);
  const moving = intervalAround(movingPositions);

  const step = (fixed.high - fixed.low) / GROWTH_STEP_DIVISOR;
  const stepsBelow = Math.max(1, Math.ceil((fixed.low - moving.low) / step));
  const stepsAbove = Math.max(1, Math.ceil((moving.high - fixed.high) / step));
  return { low: fixed.low - step * stepsBelow, high: fixed.high + step * stepsAbove };
}

/**
 * @param {number[]} positions
 * @returns {Interval}
 */
function intervalAround(positions) {
  return { low: Math.min(...positions), high: Math.max(...positions) };
}

/** Maps a view's positions to px in its SVG element, at the same scale in both directions. */
export class Viewport {
  /**
   * Fits two intervals into the middle of an element.
   * @param {number} widthPx
   * @param {number} heightPx
   * @param {Interval} across
   * @param {Interval} up
   */
  constructor(widthPx, heightPx, across, up) {
    this.widthPx = widthPx;
    this.heightPx = heightPx;
    this.centreAcross = (across.low + across.high) / 2;
    this.centreUp = (up.low + up.high) / 2;

    const scaleToFitWidth = (widthPx - MARGIN_PX) / (across.high - across.low);
    const scaleToFitHeight = (heightPx - MARGIN_PX) / (up.high - up.low);
    this.pxPerMm = Math.min(scaleToFitWidth, scaleToFitHeight);
  }

  /** Whether the element is large enough to draw in. */
  hasRoom() {
    return this.pxPerMm > 0;
  }

  /**
   * The px from the left edge.
   * @param {number} position On the axis that points to the right.
   */
  x(position) {
    return this.widthPx / 2 + (position - this.centreAcross) * this.pxPerMm;
  }

  /**
   * The px from the top edge.
   * @param {number} position On the axis that points up.
   */
  y(position) {
    return this.heightPx / 2 - (position - this.centreUp) * this.pxPerMm;
  }

  /**
   * The attributes of an SVG `rect` over two intervals.
   * @param {Interval} across
   * @param {Interval} up
   */
  rectangle(across, up) {
    return {
      x: this.x(across.low),
      y: this.y(up.high),
      width: (across.high - across.low) * this.pxPerMm,
      height: (up.high - up.low) * this.pxPerMm,
    };
  }

  /** The positions of the vertical grid lines. */
  gridAcross() {
    return gridPositions(this.centreAcross, this.widthPx, this.pxPerMm);
  }

  /** The positions of the horizontal grid lines. */
  gridUp() {
    return gridPositions(this.centreUp, this.heightPx, this.pxPerMm);
  }
}

/**
 * Round positions that cover a width or height, starting just outside it.
 * @param {number} centre
 * @param {number} sizePx
 * @param {number} pxPerMm
 */
function gridPositions(centre, sizePx, pxPerMm) {
  const pitch = gridPitch(pxPerMm);
  const firstMultiple = Math.floor((centre - sizePx / pxPerMm / 2) / pitch);

  // This is enough at the closest spacing. Lines beyond the edge are not seen.
  const count = Math.ceil(sizePx / MIN_GRID_SPACING_PX) + 2;
  return Array.from({ length: count }, (_, index) => (firstMultiple + index) * pitch);
}

/**
 * The smallest distance of 1, 2 or 5 times a power of ten that keeps the grid lines far enough apart.
 * @param {number} pxPerMm
 */
function gridPitch(pxPerMm) {
  const powerOfTen = 10 ** Math.floor(Math.log10(MIN_GRID_SPACING_PX / pxPerMm));
  for (const factor of [1, 2, 5]) {
    const pitch = factor * powerOfTen;
    if (pitch * pxPerMm >= MIN_GRID_SPACING_PX) {
      return pitch;
    }
  }
  return 10 * powerOfTen;
}
