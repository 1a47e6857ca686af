// Paints thousands of marks by copying ready-made stamps into pixels. Without a graphics card,
// the canvas's own paths take several frames for that many.
import { corners } from "./geometry.js";

/** Each glyph gets a stamp for this many positions within a pixel, across and down. */
const PHASES = 3;
const GLYPHS = {
  circle: 0,
  triangle: 1,
  square: 2,
  diamond: 3,
  down: 4,
  plus: 5,
  cross: 6,
  star: 7,
};

/** @typedef {{reach: number, dx: Int16Array, dy: Int16Array, cover: Float32Array}} Stamp */

/** @type {Map<number, Stamp>} */
const stamps = new Map();
/** @type {Map<string, number>} */
const colors = new Map();

/**
 * The pixels that a glyph covers, as the browser itself would draw it.
 * @param {Mark} mark
 * @param {number} radius
 * @param {number} lineWidth
 * @param {XY} phase
 * @returns {Stamp}
 */
function makeStamp({ glyph, hollow }, radius, lineWidth, [phaseX, phaseY]) {
  const reach = Math.ceil(1.5 * radius + lineWidth) + 1;
  const side = 2 * reach + 1;
  const pen = /** @type {OffscreenCanvasRenderingContext2D} */ (
    new OffscreenCanvas(side, side).getContext("2d", { willReadFrequently: true })
  );
  const [x, y] = [reach + (phaseX + 0.5) / PHASES, reach + (phaseY + 0.5) / PHASES];
  if (glyph === "circle") pen.arc(x, y, radius, 0, 2 * Math.PI);
  else {
    const xy = corners(glyph, x, y, radius);
    for (let i = 0; i < xy.length; i += 2) pen.lineTo(xy[i], xy[i + 1]);
    pen.closePath();
  }
  pen.lineWidth = lineWidth;
  if (hollow) pen.stroke();
  else pen.fill();
  const { data } = pen.getImageData(0, 0, side, side);
  const inked = [...Array(side * side).keys()].filter((at) => data[4 * at + 3] > 4);
  return {
    reach,
    dx: Int16Array.from(inked, (at) => (at % side) - reach),
    dy: Int16Array.from(inked, (at) => Math.floor(at / side) - reach),
    cover: Float32Array.from(inked, (at) => data[4 * at + 3] / 255),
  };
}

/**
 * @param {Mark} mark
 * @param {number} ratio Device pixels to one of the page.
 * @param {number} phaseX
 * @param {number} phaseY
 */
function stampOf(mark, ratio, phaseX, phaseY) {
  const quarters = Math.round(4 * mark.r * ratio);
  const stroke = mark.hollow ? Math.round(6 * ratio) : 0;
  // One number for all that the stamp depends on, since a text key would be slow.
  const key =
    (((quarters * 64 + stroke) * 8 + GLYPHS[mark.glyph]) * PHASES + phaseX) * PHASES + phaseY;
  let stamp = stamps.get(key);
  if (!stamp) {
    stamp = makeStamp(mark, quarters / 4, stroke / 4, [phaseX, phaseY]);
    stamps.set(key, stamp);
  }
  return stamp;
}

export class Stamper {
  /** @type {ImageData | null} */
  #image = null;
  /** The rows and columns that hold ink: left, top, right and bottom. */
  #inked = [0, 0, 0, 0];

  /** @param {HTMLCanvasElement} canvas */
  constructor(canvas) {
    this.canvas = canvas;
  }

  /**
   * @param {Mark[]} marks Their colours are #rrggbb.
   * @param {XY} size
   * @param {Box} area
   */
  paint(marks, size, area) {
    const { canvas } = this;
    // An empty canvas would still be composited with every frame.
    if (canvas.hidden !== !marks.length) canvas.hidden = !marks.length;
    if (!marks.length) return;
    const ratio = devicePixelRatio;
    const [width, height] = size.map((side) => Math.round(side * ratio));
    if (this.#image?.width !== width || this.#image.height !== height) {
      Object.assign(canvas, { width, height });
      this.#image = new ImageData(width, height);
      this.#inked = [width, height, 0, 0];
    }
    const [image, before] = [this.#image, this.#inked];
    image.data.fill(0, 4 * width * before[1], 4 * width * before[3]);
    const clip = [area.x, area.y, area.x + area.w, area.y + area.h].map((edge, i) =>
      Math.max(0, Math.min(Math.round(edge * ratio), i % 2 ? height : width)),
    );
    this.#inked = blend(image, marks, ratio, clip);
    const [left, top, right, bottom] = before.map((edge, i) =>
      (i < 2 ? Math.min : Math.max)(edge, this.#inked[i]),
    );
    canvas.getContext("2d")?.putImageData(image, 0, 0, left, top, right - left, bottom - top);
  }
}

/**
 * Lay the marks over one another, and return the bounds of what was inked.
 * @param {ImageData} image
 * @param {Mark[]} marks
 * @param {number} ratio
 * @param {number[]} clip
 */
function blend({ data, width }, marks, ratio, [left, top, right, bottom]) {
  let [x0, y0, x1, y1] = [right, bottom, left, top];
  let [color, red, green, blue] = ["", 0, 0, 0];
  for (const mark of marks) {
    const exactX = mark.x * ratio;
    const exactY = mark.y * ratio;
    if (!(exactX >= left && exactX < right && exactY >= top && exactY < bottom)) continue;
    if (mark.color !== color) {
      color = mark.color;
      const rgb = colors.get(color) ?? Number.parseInt(color.slice(1), 16);
      colors.set(color, rgb);
      red = rgb >> 16;
      green = (rgb >> 8) & 255;
      blue = rgb & 255;
    }
    const x = Math.floor(exactX);
    const y = Math.floor(exactY);
    const phaseX = Math.floor((exactX - x) * PHASES);
    const { reach, dx, dy, cover } = stampOf(
      mark,
      ratio,
      phaseX,
      Math.floor((exactY - y) * PHASES),
    );
    x0 = Math.min(x0, x - reach);
    y0 = Math.min(y0, y - reach);
    x1 = Math.max(x1, x + reach + 1);
    y1 = Math.max(y1, y + reach + 1);
    for (let i = 0; i < cover.length; i++) {
      const column = x + dx[i];
      const row = y + dy[i];
      if (column < left || column >= right || row < top || row >= bottom) continue;
      const at = 4 * (row * width + column);
      const ink = cover[i] * mark.alpha;
      const both = ink + ((1 - ink) * data[at + 3]) / 255;
      const share = ink / both;
      data[at] += (red - data[at]) * share;
      data[at + 1] += (green - data[at + 1]) * share;
      data[at + 2] += (blue - data[at + 2]) * share;
      data[at + 3] = 255 * both;
    }
  }
  return [Math.max(x0, left), Math.max(y0, top), Math.min(x1, right), Math.min(y1, bottom)];
}
