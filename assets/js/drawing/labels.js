// Places labels so that none overlaps another, the most important first.
import { shorten } from "../base/format.js";
import { clamp, inBox, overlap } from "./geometry.js";
import { AXIS, textColor, textWidth } from "./theme.js";

/**
 * @typedef {object} Wanted
 * @property {Mark} mark
 * @property {string} text It is shortened if it is long.
 * @property {string[]} [lines] Written in place of the text.
 * @property {XY} [offset] Pins the label's centre.
 */
/** @typedef {{point: number, lines: string[], dx: number, dy: number, w: number, h: number}} Label */

export const LABEL_SIZE = 11.5;
const HEIGHT = 14;
export const MOST_LETTERS = 42;
/** A label further than this from its mark gets a leader line. */
const ADJACENT = 7;
/** With more marks than this the cloud is a backdrop, which labels may cover. */
const MANY_MARKS = 400;
const CELL = 32;
const BATCH = 6;
const RETRIES = 3;
/** With more labels than this, some are expected to find no room, so the search is shorter. */
const FEW_LABELS = 60;

/** Right, left, above and below first, then the diagonals, then the angles between. */
const DIRECTIONS = [0, 8, 12, 4, 14, 2, 10, 6, 15, 1, 9, 7, 13, 3, 11, 5].map((step) => [
  Math.cos((step * Math.PI) / 8),
  Math.sin((step * Math.PI) / 8),
]);

/** For a label left of its mark, above or below it, and right of it. */
const ANCHORS = /** @type {const} */ (["end", "middle", "start"]);

/** Boxes that are taken, in a grid so that a test looks at its neighbours only. */
class BoxGrid {
  /** @type {Map<number, Box[]>} */
  #cells = new Map();

  /** @param {Box} box */
  *#keys({ x, y, w, h }) {
    for (let i = Math.floor(x / CELL); i <= (x + w) / CELL; i++) {
      for (let j = Math.floor(y / CELL); j <= (y + h) / CELL; j++) yield i * 4096 + j;
    }
  }

  /** @param {Box} box */
  add(box) {
    for (const key of this.#keys(box)) {
      const boxes = this.#cells.get(key);
      if (boxes) boxes.push(box);
      else this.#cells.set(key, [box]);
    }
  }

  /** @param {Box} box */
  hits(box) {
    for (const key of this.#keys(box)) {
      if (this.#cells.get(key)?.some((other) => overlap(box, other))) return true;
    }
    return false;
  }
}

/**
 * @param {Wanted[]} wanted In order of importance. Those that find no room are left out.
 * @param {Mark[]} marks What the labels should not cover.
 * @param {Box} area
 * @param {{gaps?: number[], directions?: number, avoid?: Box[]}} [search] Where to look.
 * @returns {Label[]}
 */
export function placeLabels(wanted, marks, area, search = {}) {
  const { gaps = [2, 12, 22, 34, 50, 70, 95], directions = 16, avoid = [] } = search;
  const [taken, texts] = [new BoxGrid(), new BoxGrid()];
  for (const box of avoid) taken.add(box);
  const crowded = marks.length > MANY_MARKS;
  for (const { x, y, r } of crowded ? wanted.map(({ mark }) => mark) : marks) {
    taken.add({ x: x - r - 1, y: y - r - 1, w: 2 * r + 2, h: 2 * r + 2 });
  }
  /** @type {Label[]} */
  const placed = [];
  /**
   * @param {Mark} mark
   * @param {Label} label
   */
  const accept = (mark, label) => {
    const box = labelBox(label, mark);
    for (const grid of [taken, texts]) grid.add(box);
    for (const dot of dotsAlong(leader(label, mark))) taken.add(dot);
    placed.push(label);
  };
  /**
   * @param {Mark} mark
   * @param {Label} label
   */
  const fits = (mark, label) => {
    const box = labelBox(label, mark);
    if (!inBox(area, box.x, box.y) || !inBox(area, box.x + box.w, box.y + box.h)) return false;
    return !taken.hits(box) && !dotsAlong(leader(label, mark)).some((dot) => texts.hits(dot));
  };
  const waiting = wanted.flatMap(
    ({ mark, text, lines = [shorten(text, MOST_LETTERS)], offset }) => {
      // Measured in bold, so that selecting a point never makes its label collide.
      const w = Math.max(...lines.map((line) => textWidth(line, LABEL_SIZE, true))) + 2;
      const h = HEIGHT * lines.length;
      const label = { point: mark.points?.[0] ?? -1, lines, dx: 0, dy: 0, w, h };
      if (!offset) return [{ mark, label }];
      accept(mark, { ...label, dx: offset[0], dy: offset[1] });
      return [];
    },
  );
  // Within a batch, all try beside their marks before a leader line takes up room. Across
  // batches importance decides, so that a minor label never crowds out a major one.
  const rounds = [
    gaps.slice(0, 1),
    crowded && wanted.length > FEW_LABELS ? gaps.slice(1, 3) : gaps.slice(1),
  ];
  while (waiting.length) {
    let batch = waiting.splice(0, BATCH);
    for (const round of rounds) {
      batch = batch.filter(({ mark, label }) => {
        for (const place of placesAround(mark, label, round, directions)) {
          if (!fits(mark, place)) continue;
          accept(mark, place);
          return false;
        }
        return true;
      });
    }
  }
  return placed;
}

/**
 * Like `placeLabels`, but tries again with those left out first, in case all then fit.
 * @param {Wanted[]} wanted
 * @param {Mark[]} marks
 * @param {Box} area
 * @param {Box[]} [avoid]
 */
export function placeAll(wanted, marks, area, avoid = []) {
  const first = placeLabels(wanted, marks, area, { avoid });
  if (first.length === wanted.length || wanted.length > FEW_LABELS) return first;
  let [order, labels] = [wanted, first];
  for (let turn = 0; turn < RETRIES; turn++) {
    const named = new Set(labels.map((label) => label.point));
    const has = (/** @type {Wanted} */ { mark }) => Number(named.has(mark.points?.[0] ?? -1));
    order = order.toSorted((a, b) => has(a) - has(b));
    labels = placeLabels(order, marks, area, { avoid });
    if (labels.length === wanted.length) return labels;
  }
  return first;
}

/**
 * @param {Mark} mark
 * @param {Label} label
 * @param {number[]} gaps
 * @param {number} directions
 */
function* placesAround(mark, label, gaps, directions) {
  for (const gap of gaps) {
    for (const [ux, uy] of DIRECTIONS.slice(0, directions)) {
      const reach = mark.r + 2 + gap;
      const dx = ux * reach + (clamp(ux * 1.5, -1, 1) * label.w) / 2;
      yield { ...label, dx, dy: uy * reach + (clamp(uy * 1.5, -1, 1) * label.h) / 2 };
    }
  }
}

/**
 * @param {Label} label
 * @param {Mark} mark
 * @returns {Box}
 */
export function labelBox({ dx, dy, w, h }, mark) {
  return { x: mark.x + dx - w / 2, y: mark.y + dy - h / 2, w, h };
}

/**
 * The line from a mark's edge to the nearest part of its label; empty when they touch.
 * @param {Label} label
 * @param {Mark} mark
 */
function leader(label, mark) {
  const box = labelBox(label, mark);
  const [x, y] = [clamp(mark.x, box.x, box.x + box.w), clamp(mark.y, box.y, box.y + box.h)];
  const length = Math.hypot(x - mark.x, y - mark.y);
  if (length <= mark.r + ADJACENT) return [];
  const edge = (mark.r + 1.5) / length;
  return [mark.x + (x - mark.x) * edge, mark.y + (y - mark.y) * edge, x, y];
}

/**
 * Dots along a leader line, which stand in for it among the boxes.
 * @param {number[]} line
 */
function dotsAlong([x0, y0, x1, y1]) {
  const steps = Math.floor(Math.hypot(x1 - x0, y1 - y0) / 5) || 0;
  return Array.from({ length: steps }, (_, i) => {
    return { x: x0 + ((x1 - x0) * i) / steps, y: y0 + ((y1 - y0) * i) / steps, w: 1, h: 1 };
  });
}

/**
 * @param {Label[]} labels
 * @param {(point: number) => Mark | undefined} markOf
 * @param {(point: number) => "strong" | "plain" | "faint"} emphasis
 * @returns {Shape[]}
 */
export function drawLabels(labels, markOf, emphasis) {
  /** @type {number[]} */
  const leaders = [];
  /** @type {Shape[]} */
  const shapes = [{ kind: "line", xy: leaders, color: AXIS, width: 0.8 }];
  for (const label of labels) {
    const mark = markOf(label.point);
    if (!mark) continue;
    const line = leader(label, mark);
    if (line.length) leaders.push(...line, NaN, NaN);
    const weight = emphasis(label.point);
    // Anchored at the end nearest the mark, since the box has room to spare for bold.
    const side = Math.abs(label.dx) >= label.w / 2 ? Math.sign(label.dx) : 0;
    for (const [row, text] of label.lines.entries()) {
      shapes.push({
        kind: "text",
        text,
        x: mark.x + label.dx - side * (label.w / 2 - 1),
        y: mark.y + label.dy + HEIGHT * (row - (label.lines.length - 1) / 2),
        anchor: ANCHORS[side + 1],
        size: LABEL_SIZE,
        color: textColor(mark.color),
        italic: mark.hollow,
        bold: weight === "strong",
        alpha: weight === "strong" ? 1 : Math.min(weight === "faint" ? 0.6 : 1, mark.alpha + 0.25),
        halo: true,
      });
    }
  }
  return shapes;
}
