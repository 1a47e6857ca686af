import { fixed, shorten } from "../base/format.js";
import { AXIS, GRID, INK, MUTED, textWidth } from "./theme.js";

/** @typedef {import("./geometry.js").Scale} Scale */
/** @typedef {{title: string, ticks?: [number, string][] | null, grid?: boolean}} AxisStyle */

const TICK_SIZE = 10;
const TICK_LETTERS = 16;

/**
 * Ticks at round values, at least `gap` apart.
 * @param {number} low
 * @param {number} high
 * @param {number} gap
 * @returns {[number, string][]}
 */
export function roundTicks(low, high, gap) {
  const power = Math.floor(Math.log10(gap));
  const step = ([1, 2, 5].find((unit) => unit * 10 ** power >= gap) ?? 10) * 10 ** power;
  const decimals = Math.min(20, Math.max(0, -Math.floor(Math.log10(step) + 1e-9)));
  const first = Math.ceil(low / step - 1e-9);
  const count = Math.min(60, Math.floor(high / step + 1e-9) - first + 1);
  return Array.from({ length: count || 0 }, (_, i) => {
    const value = (first + i) * step;
    return [value, fixed(value, decimals)];
  });
}

/**
 * The room that a vertical axis needs beside the plot.
 * @param {Axis} axis
 * @param {number} height
 */
export function axisWidth({ title, range: [low, high], ticks }, height) {
  const shown = ticks ?? roundTicks(low, high, ((high - low) * 24) / height);
  const widths = shown.map(([, text]) => textWidth(shorten(text, TICK_LETTERS), TICK_SIZE));
  return Math.ceil(Math.max(0, ...widths)) + (title ? 26 : 12);
}

/**
 * The height that named ticks need if they must slant to fit side by side, or else 0.
 * @param {AxisStyle} axis
 * @param {number} width
 */
export function slantedHeight({ ticks }, width) {
  if (!ticks?.some(([, text]) => Number.isNaN(Number(text)) || text.length > 3)) return 0;
  const widest = Math.max(...ticks.map(([, t]) => textWidth(shorten(t, TICK_LETTERS), TICK_SIZE)));
  return widest + 4 > width / ticks.length ? 0.62 * widest : 0;
}

/**
 * How far a slanted first label reaches to the left of the plot.
 * @param {AxisStyle} axis
 * @param {number} width
 */
export function slantedOverhang(axis, width) {
  if (!axis.ticks || !slantedHeight(axis, width)) return 0;
  const first = textWidth(shorten(axis.ticks[0][1], TICK_LETTERS), TICK_SIZE);
  return Math.ceil(0.79 * first + 6 - width / axis.ticks.length / 2);
}

/**
 * Grid, ticks and titles.
 * @param {Scale} scale
 * @param {XY} size
 * @param {{x: AxisStyle, y: AxisStyle | null, right?: AxisStyle | null, equal?: boolean}} axes
 * @returns {Shape[]}
 */
export function drawAxes(scale, [width, height], { x, y, right, equal }) {
  const { area, bounds } = scale;
  const [end, bottom] = [area.x + area.w, area.y + area.h];
  const xTicks = x.ticks ?? roundTicks(bounds[0], bounds[1], 56 / scale.kx);
  const yTicks = y
    ? (y.ticks ?? roundTicks(bounds[2], bounds[3], (equal ? 56 : 24) / scale.ky))
    : [];
  /** @param {number} value */
  const verticalAt = (value) => [
    crisp(scale.x(value)),
    area.y,
    crisp(scale.x(value)),
    bottom,
    NaN,
    NaN,
  ];
  /** @param {number} value */
  const horizontalAt = (value) => [
    area.x,
    crisp(scale.y(value)),
    end,
    crisp(scale.y(value)),
    NaN,
    NaN,
  ];
  const grid = [
    ...(x.grid === false ? [] : xTicks.flatMap(([value]) => verticalAt(value))),
    ...(y?.grid === false ? [] : yTicks.flatMap(([value]) => horizontalAt(value))),
  ];
  const zero = [
    ...(x.grid !== false && bounds[0] < 0 && bounds[1] > 0 ? verticalAt(0) : []),
    ...(y?.grid !== false && bounds[2] <= 0 && bounds[3] > 0 ? horizontalAt(0) : []),
  ];
  const middle = area.y + area.h / 2;
  const slanted = slantedHeight(x, area.w) > 0;
  /** @type {Shape[]} */
  const shapes = [
    { kind: "line", xy: grid, color: GRID },
    { kind: "line", xy: zero, color: AXIS },
    title(x.title, area.x + area.w / 2, height - 10, 0),
    title(y?.title ?? "", 11, middle, -90),
    title(right?.title ?? "", width - 10, middle, -90),
  ];
  const room = (/** @type {string} */ text) => (slanted ? 13 : textWidth(text, TICK_SIZE) + 3);
  for (const [at, text] of ticksWithRoom(xTicks, (value) => scale.x(value), room)) {
    const caption = tick(text, at, bottom + 10, "middle");
    shapes.push(slanted ? { ...caption, y: bottom + 7, anchor: "end", angle: -38 } : caption);
  }
  const down = (/** @type {number} */ value) => scale.y(value);
  for (const [at, text] of ticksWithRoom(yTicks, down, () => 10)) {
    shapes.push(tick(text, area.x - 6, at, "end"));
  }
  for (const [at, text] of ticksWithRoom(right?.ticks ?? [], down, () => 10)) {
    shapes.push(tick(text, end + 6, at, "start"));
  }
  return shapes.filter((shape) => shape.kind !== "text" || shape.text);
}

/** @param {number} at Moved to the middle of its pixel, where a ticksWithRoom line is sharp. */
const crisp = (at) => Math.floor(at) + 0.5;

/**
 * The ticks that have room, at their pixels.
 * @param {[number, string][]} ticks
 * @param {(value: number) => number} toPixel
 * @param {(text: string) => number} room
 */
function ticksWithRoom(ticks, toPixel, room) {
  /** @type {[number, string][]} */
  const kept = [];
  for (const [value, full] of ticks) {
    const [at, text, last] = [toPixel(value), shorten(full, TICK_LETTERS), kept.at(-1)];
    if (!last || Math.abs(at - last[0]) >= (room(text) + room(last[1])) / 2) kept.push([at, text]);
  }
  return kept;
}

/**
 * @param {string} text
 * @param {number} x
 * @param {number} y
 * @param {Caption["anchor"]} anchor
 * @returns {Caption}
 */
function tick(text, x, y, anchor) {
  return { kind: "text", text, x, y, anchor, size: TICK_SIZE, color: MUTED };
}

/**
 * @param {string} text
 * @param {number} x
 * @param {number} y
 * @param {number} angle
 * @returns {Caption}
 */
function title(text, x, y, angle) {
  return { kind: "text", text, x, y, angle, anchor: "middle", color: INK };
}
