// What every plot shares: its layers, when they are redrawn, and how it shows the selection.

import { el, setText } from "../base/dom.js";
import { nextFrame } from "../base/signal.js";
import { inBox, Scale } from "../drawing/geometry.js";
import { Surface } from "../drawing/surface.js";
import { paintSvg, svg } from "../drawing/svg.js";
import { DIMMED, FONT, INK } from "../drawing/theme.js";
import { currentScene, sceneChanged } from "../state/scene.js";
import { hovered, selected, selection } from "../state/selection.js";
import { Pointer } from "./pointer.js";

/** @type {Map<string, Plot>} Every plot on the page, by its panel's name. */
export const plots = new Map();

/** Rings round more marks than this would only blur them. */
const MOST_RINGED = 60;
/** A bar counts as this far from the pointer, so that any mark within reach wins. */
const BAR_DISTANCE = 100;

export class Plot {
  /** @type {XY} */
  size = [0, 0];
  scale = new Scale({ x: 0, y: 0, w: 1, h: 1 }, [0, 1, 0, 1]);
  /** From back to front. */
  layers = {
    /** @type {Shape[]} */ axes: [],
    /** @type {Shape[]} */ marks: [],
    /** @type {Shape[]} */ highlights: [],
    /** @type {Shape[]} */ labels: [],
  };
  /** @type {Target[]} What the pointer and the keyboard can reach. */
  targets = [];
  /** Shown in place of the plot when there is nothing to draw. */
  message = "";
  dimmed = false;
  #stale = true;
  #schedule = nextFrame(() => this.draw());
  #surfaces = {
    axes: svg("svg", { "font-family": FONT }),
    marks: new Surface(),
    highlights: new Surface(),
    labels: svg("svg", { "font-family": FONT }),
    message: el("p", { class: "plot-message" }),
  };

  /** @param {HTMLElement} element */
  constructor(element) {
    this.element = element;
    this.name = element.dataset.plot ?? "";
    const { axes, marks, highlights, labels, message } = this.#surfaces;
    element.append(axes, marks.element, highlights.element, labels, message);
    this.pointer = new Pointer(this);
    plots.set(this.name, this);
    // The size is never read while drawing, which would force a layout for every plot.
    new ResizeObserver(([{ contentRect }]) => {
      this.size = [Math.floor(contentRect.width), Math.floor(contentRect.height)];
      this.#stale = true;
      this.draw();
    }).observe(element);
    sceneChanged.on(() => this.redraw());
    selected.on(() => this.highlight());
    hovered.on(() => this.highlight());
  }

  get mode() {
    return this.element.dataset.mode ?? "select";
  }

  /** @param {string} mode */
  setMode(mode) {
    this.element.dataset.mode = mode;
    this.pointer.leave();
    this.highlight();
  }

  /** Draw everything again on the next frame. */
  redraw() {
    this.#stale = true;
    this.#schedule();
  }

  /** Draw only what depends on the selection and the pointer again. */
  highlight() {
    this.#schedule();
  }

  draw() {
    const scene = currentScene();
    const { layers } = this;
    const surfaces = this.#surfaces;
    if (!scene || !this.size[0] || !this.size[1]) return;
    if (this.#stale) {
      this.#stale = false;
      Object.assign(layers, { axes: [], marks: [] });
      this.targets = [];
      this.message = scene.message || this.compose(scene);
      setText(surfaces.message, this.message);
      paintSvg(surfaces.axes, layers.axes);
      surfaces.marks.paint(layers.marks, this.size, this.scale.area);
    }
    const blank = Boolean(this.message);
    layers.highlights = blank ? [] : [...this.emphasise(scene), ...this.pointer.shapes()];
    layers.labels = blank ? [] : this.label(scene);
    surfaces.marks.element.style.opacity = `${this.dimmed ? DIMMED : 1}`;
    surfaces.highlights.paint(layers.highlights, this.size, this.scale.area);
    paintSvg(surfaces.labels, layers.labels);
  }

  /**
   * Set the scale, the axes, the marks and the targets; or return why there are none.
   * @param {Scene} _scene
   */
  compose(_scene) {
    return "";
  }

  /**
   * @param {Scene} _scene
   * @returns {Shape[]}
   */
  label(_scene) {
    return [];
  }

  /**
   * The selected and hovered targets, at full strength and ringed.
   * @param {Scene} _scene
   * @returns {Shape[]}
   */
  emphasise(_scene) {
    const { points, members, hover } = selection;
    /** @type {Target[][]} */
    const [chosen, halfChosen, memberMarks, pointedAt] = [[], [], [], []];
    let linked = false;
    // One plain loop: a brush runs it over thousands of targets for every frame.
    for (const target of points.size || hover.length ? this.targets : []) {
      const own = target.points;
      if (!own?.length) continue;
      linked = true;
      let count = 0;
      for (const point of own) if (points.has(point)) count++;
      if (count === own.length) chosen.push(target);
      else if (count && own.length === 2) halfChosen.push(target);
      else if (members.size && own.length === 1 && members.has(own[0])) memberMarks.push(target);
      if (hover.length && isHovered(own)) pointedAt.push(target);
    }
    // If no cell has both its row and its column selected, show those that have one, unringed.
    const related = chosen.length ? memberMarks : [...memberMarks, ...halfChosen];
    this.dimmed = points.size > 0 && linked;
    return [
      ...[...related, ...chosen].map((target) => ({ ...target, alpha: 1 })),
      ...(chosen.length <= MOST_RINGED ? chosen.map((target) => ring(target, 2.5, INK)) : []),
      ...pointedAt.flatMap((target) => [
        ring(target, pointedAt.length > 2 ? 2 : 4, target.color),
        { ...target, alpha: 1 },
      ]),
    ];
  }

  /**
   * The target under a position: the nearest mark within reach, or else a bar.
   * @param {XY} at
   * @param {number} [reach]
   */
  targetAt([x, y], reach = 6) {
    /** @type {Target | undefined} */
    let best;
    let leastDistance = Infinity;
    for (const target of this.targets) {
      let distance = Infinity;
      if (target.kind === "mark") {
        const apart = Math.hypot(target.x - x, target.y - y);
        if (apart <= target.r + reach) distance = apart;
      } else if (inBox({ ...target, y: target.y - 4, h: target.h + 8 }, x, y)) {
        distance = inBox(target, x, y) ? BAR_DISTANCE : BAR_DISTANCE + 1;
      }
      // Of marks on one spot the selected one wins, so that it can be grabbed.
      if (distance < BAR_DISTANCE && selection.points.has(target.points?.[0] ?? -1))
        distance -= 0.5;
      if (distance < leastDistance) [best, leastDistance] = [target, distance];
    }
    return best;
  }

  /**
   * The tooltip's lines, title first.
   * @param {Target} target
   */
  describe(target) {
    const [title = "", ...lines] = target.tip?.() ?? [];
    const names = target.points?.map((point) => currentScene()?.points.label[point]) ?? [];
    const many = `${names.slice(0, 5).join(", ")}${names.length > 5 ? " and more" : ""}`;
    return [title || (names.length === 2 ? names.join(" × ") : many), ...lines];
  }

  /**
   * The gesture that a press starts in this plot's mode. With null, the press selects.
   * @param {XY} _at
   * @param {PointerEvent} _event
   * @returns {Gesture | null}
   */
  gesture(_at, _event) {
    return null;
  }

  /**
   * Called for each click that selects, with what was hit.
   * @param {Target | undefined} _target
   */
  clicked(_target) {}

  /**
   * Handle a key, returning whether it was used; otherwise the keys step through the targets.
   * @param {KeyboardEvent} _event
   */
  key(_event) {
    return false;
  }

  /**
   * An outline in pixels as one that the server can apply to points that are not drawn.
   * @param {XY[]} _outline
   * @returns {Region | null}
   */
  region(_outline) {
    return null;
  }
}

/**
 * @param {Target} target
 * @param {number} gap
 * @param {string} color
 * @returns {Target}
 */
function ring(target, gap, color) {
  if (target.kind === "rect") return { ...target, color: INK, hollow: true, alpha: 1 };
  return { ...target, r: target.r + gap, color, hollow: true, alpha: 1 };
}

/**
 * Whether a target is what the pointer is on, or is a cell of that row or column.
 * @param {number[]} own
 */
function isHovered(own) {
  const { hover } = selection;
  if (own.length === 2 && hover.length === 1) return own.includes(hover[0]);
  return own.every((point) => hover.includes(point));
}
