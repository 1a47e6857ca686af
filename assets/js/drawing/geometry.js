/** One arm of a plus, and the same turned three times. */
const PLUS = [
  [1, 0],
  [0, 1],
  [-1, 0],
  [0, -1],
].flatMap(([cos, sin]) =>
  [
    [1.2, -0.42],
    [1.2, 0.42],
    [0.42, 0.42],
  ].flatMap(([x, y]) => [x * cos - y * sin, x * sin + y * cos]),
);

/** Corners of each glyph for radius 1, sized to look as heavy as the circle. */
const CORNERS = {
  triangle: [0, -1.3, 1.2, 0.85, -1.2, 0.85],
  square: [-0.88, -0.88, 0.88, -0.88, 0.88, 0.88, -0.88, 0.88],
  diamond: [0, -1.25, 1.25, 0, 0, 1.25, -1.25, 0],
  down: [0, 1.25, 1.15, -0.8, -1.15, -0.8],
  plus: PLUS,
  cross: PLUS.map((unit, i) => (i % 2 ? unit + PLUS[i - 1] : unit - PLUS[i + 1]) * Math.SQRT1_2),
  star: Array.from({ length: 10 }, (_, i) => {
    const [reach, angle] = [i % 2 ? 0.65 : 1.5, (i * Math.PI) / 5];
    return [reach * Math.sin(angle), -reach * Math.cos(angle)];
  }).flat(),
};

/**
 * @param {Exclude<Glyph, "circle">} glyph
 * @param {number} x
 * @param {number} y
 * @param {number} r
 */
export function corners(glyph, x, y, r) {
  return CORNERS[glyph].map((unit, i) => (i % 2 ? y : x) + unit * r);
}

/**
 * @param {XY} a
 * @param {XY} b
 * @returns {Box}
 */
export function boxBetween([ax, ay], [bx, by]) {
  return { x: Math.min(ax, bx), y: Math.min(ay, by), w: Math.abs(ax - bx), h: Math.abs(ay - by) };
}

/**
 * @param {Box} box
 * @returns {XY[]}
 */
export function outlineOf({ x, y, w, h }) {
  return [
    [x, y],
    [x + w, y],
    [x + w, y + h],
    [x, y + h],
  ];
}

/**
 * @param {Box} box
 * @param {number} x
 * @param {number} y
 */
export function inBox(box, x, y) {
  return x >= box.x && x <= box.x + box.w && y >= box.y && y <= box.y + box.h;
}

/**
 * @param {Box} a
 * @param {Box} b
 */
export function overlap(a, b) {
  return a.x < b.x + b.w && b.x < a.x + a.w && a.y < b.y + b.h && b.y < a.y + a.h;
}

/**
 * Whether a position is inside: a ray from it then crosses the outline an odd number of times.
 * @param {XY[]} outline
 * @param {number} x
 * @param {number} y
 */
export function inOutline(outline, x, y) {
  let inside = false;
  let previous = outline[outline.length - 1];
  for (const corner of outline) {
    const rise = previous[1] - corner[1];
    if (corner[1] > y !== previous[1] > y) {
      if (x < corner[0] + ((y - corner[1]) / rise) * (previous[0] - corner[0])) inside = !inside;
    }
    previous = corner;
  }
  return inside;
}

/**
 * @param {number} value
 * @param {number} low
 * @param {number} high
 */
export function clamp(value, low, high) {
  return Math.min(high, Math.max(low, value));
}

/** Converts between a rectangle of data and a box of pixels. */
export class Scale {
  /**
   * @param {Box} area
   * @param {Bounds} bounds
   */
  constructor(area, bounds) {
    this.area = area;
    this.bounds = bounds;
    this.kx = area.w / (bounds[1] - bounds[0]);
    this.ky = area.h / (bounds[3] - bounds[2]);
  }

  /**
   * The scale that shows all of `bounds` with one unit the same length on both axes.
   * @param {Box} area
   * @param {Bounds} bounds
   * @param {XY} [padding] In pixels.
   */
  static equal(area, [x0, x1, y0, y1], [padX, padY] = [0, 0]) {
    const across = Math.max(area.w - 2 * padX, 10) / (x1 - x0);
    const k = Math.min(across, Math.max(area.h - 2 * padY, 10) / (y1 - y0));
    const [w, h] = [area.w, area.h].map((side) => side / 2 / (Number.isFinite(k) ? k : 100));
    const [cx, cy] = [(x0 + x1) / 2, (y0 + y1) / 2];
    return new Scale(area, [cx - w, cx + w, cy - h, cy + h]);
  }

  /** @param {number} value */
  x(value) {
    return this.area.x + (value - this.bounds[0]) * this.kx;
  }

  /** @param {number} value */
  y(value) {
    return this.area.y + (this.bounds[3] - value) * this.ky;
  }

  /**
   * @param {XY} pixel
   * @returns {XY}
   */
  invert([x, y]) {
    const { area, bounds } = this;
    return [bounds[0] + (x - area.x) / this.kx, bounds[3] - (y - area.y) / this.ky];
  }
}
