// How the mouse, a finger and the keyboard hover and select in any plot.

import { announce } from "../base/toast.js";
import { boxBetween, clamp, inBox, inOutline, outlineOf } from "../drawing/geometry.js";
import { INK } from "../drawing/theme.js";
import { dispatch } from "../state/queue.js";
import {
  extendsSelection,
  hover,
  pointsOf,
  preview,
  select,
  selection,
} from "../state/selection.js";
import { view } from "../state/view.js";
import { hideTooltip, showTooltip } from "./tooltip.js";

/**
 * @typedef {object} PointedPlot What a pointer uses of its plot. `Plot` explains the methods.
 * @property {HTMLElement} element
 * @property {string} name
 * @property {string} mode
 * @property {string} message
 * @property {XY} size
 * @property {Target[]} targets
 * @property {() => void} highlight
 * @property {(at: XY, reach?: number) => Target | undefined} targetAt
 * @property {(target: Target) => string[]} describe
 * @property {(at: XY, event: PointerEvent) => Gesture | null} gesture
 * @property {(target: Target | undefined) => void} clicked
 * @property {(event: KeyboardEvent) => boolean} key
 * @property {(outline: XY[]) => Region | null} region
 */

/** @type {Record<string, XY | undefined>} In pixels, so up is negative. */
export const ARROWS = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** A press that travels no further than this is a click. */
const CLICK_PIXELS = 3;

/**
 * How many pixels a press may miss a mark by. A finger is less exact than a mouse.
 * @param {PointerEvent} event
 */
export const reachOf = (event) => (event.pointerType === "touch" ? 16 : 6);

/**
 * @param {Target} target
 * @returns {XY}
 */
function centre(target) {
  if (target.kind === "mark") return [target.x, target.y];
  return [target.x + target.w / 2, target.y + target.h / 2];
}

export class Pointer {
  /** @type {XY[] | null} The box, lasso or brush being drawn. */
  outline = null;
  /** @type {{gesture: Gesture, from: XY, corner: DOMRect, id: number, dragged: boolean} | null} */
  #press = null;
  /** @type {XY | null} */
  #brushAt = null;
  #brushSize = 28;
  /** Which target the keyboard is on. */
  #cursor = -1;

  /** @param {PointedPlot} plot */
  constructor(plot) {
    this.plot = plot;
    const { element } = plot;
    element.addEventListener("pointerdown", (event) => this.#down(event));
    element.addEventListener("pointermove", (event) => this.#move(event));
    element.addEventListener("pointerup", (event) => this.#up(event));
    element.addEventListener("pointercancel", () => this.#cancel());
    for (const type of ["pointerleave", "blur"]) {
      element.addEventListener(type, () => {
        if (!this.#press) this.leave();
      });
    }
    element.addEventListener("wheel", (event) => this.#resizeBrush(event), { passive: false });
    element.addEventListener("keydown", (event) => {
      if (!this.#key(event)) return;
      event.preventDefault();
      event.stopPropagation();
    });
  }

  /**
   * @param {MouseEvent} event
   * @returns {XY}
   */
  position(event) {
    const { left, top } = this.#press?.corner ?? this.plot.element.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  }

  /** @returns {Shape[]} */
  shapes() {
    if (!this.outline) return [];
    const xy = [...this.outline, this.outline[0]].flat();
    return [{ kind: "line", xy, color: INK, alpha: 0.7, dash: true, fill: 0.05 }];
  }

  /** @param {XY[] | null} outline */
  trace(outline) {
    this.outline = outline;
    this.plot.highlight();
  }

  leave() {
    this.#pointAt(undefined);
    this.#brushAt = null;
    if (this.outline) this.trace(null);
    if (selection.previewing) preview(null, this.plot.name);
  }

  /** @param {PointerEvent} event */
  #down(event) {
    if (event.button !== 0 || this.#press || this.plot.message) return;
    const from = this.position(event);
    const own = this.plot.gesture(from, event);
    const gesture = own ?? (this.plot.mode === "brush" ? this.#brushing() : this.#selecting(from));
    const corner = this.plot.element.getBoundingClientRect();
    this.#press = { gesture, from, corner, id: event.pointerId, dragged: false };
    this.plot.element.setPointerCapture(event.pointerId);
  }

  /** @param {PointerEvent} event */
  #move(event) {
    const [at, press] = [this.position(event), this.#press];
    if (!press) {
      if (this.plot.mode === "brush") this.#brush(at, event.shiftKey);
      else this.#pointAt(this.plot.targetAt(at));
    } else if (press.id === event.pointerId) {
      press.dragged ||= Math.hypot(at[0] - press.from[0], at[1] - press.from[1]) > CLICK_PIXELS;
      if (!press.dragged) return;
      this.#pointAt(undefined);
      press.gesture.move(at, event);
    }
  }

  /** @param {PointerEvent} event */
  #up(event) {
    const press = this.#press;
    if (press?.id !== event.pointerId) return;
    this.#press = null;
    press.gesture.end(this.position(event), event, press.dragged);
  }

  #cancel() {
    this.#press?.gesture.cancel?.();
    this.#press = null;
    this.leave();
  }

  /** @param {Target | undefined} target */
  #pointAt(target) {
    const { plot } = this;
    hover(target?.points ?? [], plot.name);
    plot.element.classList.toggle("over", Boolean(target));
    if (target) showTooltip(plot.element, centre(target), plot.describe(target));
    else hideTooltip();
  }

  /**
   * Select what is under a click.
   * @param {XY} at
   * @param {PointerEvent} event
   */
  click(at, event) {
    this.#choose(this.plot.targetAt(at, reachOf(event)), extendsSelection(event));
  }

  /**
   * @param {Target | undefined} target
   * @param {boolean} extend
   */
  #choose(target, extend) {
    if (target?.action) dispatch(target.action);
    else select(target?.points ?? [], this.plot.name, { how: extend ? "toggle" : "replace" });
    this.plot.clicked(target);
  }

  /**
   * @param {XY} from
   * @returns {Gesture}
   */
  #selecting(from) {
    return {
      move: (at, event) => {
        const lasso = this.plot.mode === "lasso";
        this.trace(lasso ? [...(this.outline ?? [from]), at] : outlineOf(boxBetween(from, at)));
        this.#preview(extendsSelection(event));
      },
      end: (at, event, dragged) => {
        if (dragged) this.#selectEnclosed(extendsSelection(event));
        else this.click(at, event);
        this.trace(null);
      },
    };
  }

  /** @returns {Gesture} */
  #brushing() {
    return {
      move: (at, event) => this.#brush(at, event.shiftKey),
      end: (at, event) => {
        this.#brush(at, event.shiftKey);
        this.#selectEnclosed(extendsSelection(event));
      },
    };
  }

  /**
   * @param {XY} at
   * @param {boolean} extend
   */
  #brush([x, y], extend) {
    const half = this.#brushSize;
    this.#brushAt = [x, y];
    this.trace(outlineOf({ x: x - half, y: y - half, w: 2 * half, h: 2 * half }));
    this.#preview(extend);
  }

  /** @param {WheelEvent} event */
  #resizeBrush(event) {
    if (this.plot.mode !== "brush") return;
    event.preventDefault();
    this.#brushSize = clamp(this.#brushSize * (event.deltaY < 0 ? 1.15 : 0.87), 6, 200);
    this.#brush(this.position(event), event.shiftKey);
  }

  #enclosed() {
    const outline = this.outline ?? [];
    const [xs, ys] = [outline.map(([x]) => x), outline.map(([, y]) => y)];
    const box = boxBetween([Math.min(...xs), Math.min(...ys)], [Math.max(...xs), Math.max(...ys)]);
    /** @type {number[]} */
    const enclosed = [];
    for (const target of this.plot.targets) {
      const x = target.kind === "mark" ? target.x : target.x + target.w / 2;
      const y = target.kind === "mark" ? target.y : target.y + target.h / 2;
      if (inBox(box, x, y) && inOutline(outline, x, y)) enclosed.push(...(target.points ?? []));
    }
    return enclosed;
  }

  /** @param {boolean} extend */
  #preview(extend) {
    preview([...(extend ? pointsOf(view.selection) : []), ...this.#enclosed()], this.plot.name);
  }

  /** @param {boolean} extend */
  #selectEnclosed(extend) {
    if (!this.outline) return;
    const region = this.plot.region(this.outline);
    select(this.#enclosed(), this.plot.name, { how: extend ? "add" : "replace", region });
  }

  /** @param {KeyboardEvent} event */
  #key(event) {
    if (event.key === "Escape" && this.#press) {
      this.#cancel();
      return true;
    }
    if (event.ctrlKey || event.metaKey || this.plot.message) return false;
    if (this.plot.key(event)) return true;
    const [arrow, confirm] = [ARROWS[event.key], event.key === "Enter" || event.key === " "];
    const { targets, size, mode } = this.plot;
    if (mode === "brush" && arrow) {
      const [x, y] = this.#brushAt ?? [size[0] / 2, size[1] / 2];
      const next = [clamp(x + 12 * arrow[0], 0, size[0]), clamp(y + 12 * arrow[1], 0, size[1])];
      this.#brush([next[0], next[1]], event.shiftKey);
      announce(`${selection.points.size} under the brush`);
    } else if (mode === "brush" && confirm) this.#selectEnclosed(event.shiftKey);
    else if (arrow && targets.length) {
      const step = arrow[0] + arrow[1];
      this.#cursor = (Math.max(this.#cursor + step, -1) + targets.length) % targets.length;
      this.#pointAt(targets[this.#cursor]);
      announce(this.plot.describe(targets[this.#cursor]).join(". "));
    } else if (confirm) this.#choose(targets[this.#cursor], event.shiftKey);
    return Boolean(arrow) || confirm;
  }
}
