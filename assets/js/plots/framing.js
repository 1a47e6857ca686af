// How much of the plane the map shows before any zoom.
import { Scale } from "../drawing/geometry.js";

/** To show an ellipse whole, the points may shrink to this share of their size, and no further. */
const SMALLEST = 1 / 4;
/** Pixels round an outline. Points get more, for their labels. */
const MARGIN = 6;

/**
 * @param {(number | null)[]} xs
 * @param {(number | null)[]} ys
 */
export function boundsOf(xs, ys) {
  const known = [xs, ys].map((all) => all.filter((at) => at !== null));
  return /** @type {Bounds} */ (known.flatMap((all) => [Math.min(...all), Math.max(...all)]));
}

/**
 * The scale that shows the points, and each outline that leaves them large enough to read.
 * @param {Box} area
 * @param {Bounds} points
 * @param {Bounds[]} outlines
 */
export function framing(area, points, outlines) {
  /** @type {XY} */
  const padding = [Math.min(64, area.w / 9), 30];
  const alone = Scale.equal(area, points, padding);
  if (!outlines.length) return alone;
  const [x, y] = padding.map((pixels) => (pixels - MARGIN) / alone.kx);
  /** @type {Bounds} */
  const labelled = [points[0] - x, points[1] + x, points[2] - y, points[3] + y];
  /** @param {Bounds[]} some */
  const holding = (some) => {
    const all = [labelled, ...some];
    const [xs, ys] = [0, 2].map((at) => all.flatMap((bounds) => bounds.slice(at, at + 2)));
    return Scale.equal(area, boundsOf(xs, ys), [MARGIN, MARGIN]);
  };
  return holding(outlines.filter((outline) => holding([outline]).kx >= SMALLEST * alone.kx));
}
