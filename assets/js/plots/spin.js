// The first three chosen dimensions, turned by hand and drawn without perspective.

import { findAll } from "../base/dom.js";
import { Scale } from "../drawing/geometry.js";
import { drawLabels, labelBox, placeLabels } from "../drawing/labels.js";
import { AXIS, captionBox, MUTED } from "../drawing/theme.js";
import { coordinates, moved } from "../state/drag.js";
import { currentScene, sceneChanged } from "../state/scene.js";
import { selection } from "../state/selection.js";
import { setView, view, viewChanged } from "../state/view.js";
import { Plot } from "./plot.js";
import { ARROWS } from "./pointer.js";
import {
  byImportance,
  describePoint,
  emphasisOf,
  markOf,
  usualLabels,
  visiblePoints,
} from "./points.js";
import { FLAT, OBLIQUE, turn } from "./rotation.js";

/** @typedef {{pitch?: number, yaw?: number, roll?: number}} Turn In radians. */

const RADIANS_PER_PIXEL = 0.011;
const NUDGE = Math.PI / 18;
/** A release counts as a flick if the pointer moved within this many milliseconds. */
const FLICK = 90;
/** Depth is sorted and shaded in this many steps. */
const DEPTHS = 12;

export class SpinPlot extends Plot {
  /** @type {Turn | null} Per millisecond. */
  #speed = null;
  /** @type {{visible: number[], ranked: number[], radius: number} | null} */
  #cloud = null;
  /** @type {Mark[]} By point. */
  #marks = [];

  /** @param {HTMLElement} element */
  constructor(element) {
    super(element);
    moved.on(() => this.redraw());
    sceneChanged.on(() => {
      this.#cloud = null;
    });
    viewChanged.on((change) => {
      if (change.hidden) this.#cloud = null;
      if (change.rotation === null) this.stop();
      if (change.hidden || "rotation" in change) this.redraw();
    });
    for (const button of findAll("[data-turn]")) this.#connectTurnButton(button);
  }

  get rotation() {
    return view.rotation ?? (coordinates().length > 2 ? OBLIQUE : FLAT);
  }

  /** @param {Scene} scene */
  compose(scene) {
    const [xs, ys, zs] = coordinates();
    if (!ys) return "One dimension is a line, so there is nothing to turn.";
    this.#cloud ??= measureCloud(scene);
    const { visible, radius } = this.#cloud;
    const [w, h] = this.size;
    const area = { x: 0, y: 0, w, h };
    const scale = Scale.equal(area, [-radius, radius, -radius, radius], [8, 8]);
    this.scale = scale;
    const m = this.rotation;
    const size = Math.min(w, h) < 320 ? 0.8 : 1;
    /** @type {Mark[][]} */
    const depths = Array.from({ length: DEPTHS + 1 }, () => []);
    this.#marks = new Array(xs.length);
    for (const point of visible) {
      const x = xs[point];
      const y = ys[point];
      const z = zs ? zs[point] : 0;
      const across = scale.x(m[0] * x + m[1] * y + m[2] * z);
      const mark = markOf(scene, point, across, scale.y(m[3] * x + m[4] * y + m[5] * z));
      // Nearer points are larger and stronger, and are drawn over the farther ones.
      const near = Math.max(0, Math.min(1, 0.5 + (m[6] * x + m[7] * y + m[8] * z) / radius / 2));
      mark.r *= size * (0.6 + 0.7 * near);
      mark.alpha *= Math.min(1, 0.3 + near);
      depths[Math.round(near * DEPTHS)].push(mark);
      this.#marks[point] = mark;
    }
    this.targets = /** @type {Mark[]} */ ([]).concat(...depths);
    this.layers.marks = this.targets;
    this.layers.axes = this.#axes(scene, radius);
    return "";
  }

  /**
   * @param {Scene} scene
   * @param {number} radius
   * @returns {Shape[]}
   */
  #axes({ dims, dimensions }, radius) {
    const [m, { scale }] = [this.rotation, this];
    const shapes = dims.slice(0, 3).flatMap((dim, axis) => {
      /** @param {number} reach */
      const at = (reach) => [
        scale.x(m[axis] * reach * radius),
        scale.y(m[3 + axis] * reach * radius),
      ];
      const [x, y] = at(0.97);
      /** @type {Shape[]} */
      const drawn = [
        {
          kind: "line",
          xy: [...at(0), ...at(0.88)],
          color: MUTED,
          alpha: 0.65 + 0.3 * m[6 + axis],
        },
        { kind: "line", xy: [...at(0), ...at(-0.88)], color: AXIS, dash: true, alpha: 0.8 },
      ];
      const outward = m[axis] > 0 ? "start" : "end";
      const anchor = Math.abs(m[axis]) < 0.5 ? "middle" : outward;
      drawn.push({ kind: "text", text: `Dim ${dim}`, x, y, anchor, size: 10, color: MUTED });
      return drawn;
    });
    if (dims.length === 2) {
      const text =
        dimensions.length === 2
          ? "Flat: this analysis has only two dimensions."
          : "Flat: choose a third dimension for depth.";
      shapes.push({ kind: "text", text, x: 10, y: this.size[1] - 7, size: 10.5, color: MUTED });
    }
    return shapes;
  }

  /** @param {Scene} scene */
  label(scene) {
    const room = Math.min(scene.style.labels, Math.round((this.size[0] * this.size[1]) / 12_000));
    const chosen = selection.points.size <= 20 ? [...selection.points] : [];
    const top = usualLabels(scene, this.#cloud?.ranked ?? [], room);
    const usual = selection.points.size ? [] : [...new Set([...scene.marking.shown, ...top])];
    const asked = new Set([...selection.hover, ...chosen]);
    const wanted = (/** @type {number[]} */ points) =>
      points
        .filter((point) => this.#marks[point])
        .map((point) => ({ mark: this.#marks[point], text: scene.points.label[point] }));
    // Right or left only: labels that hopped round their marks would flicker in a spin.
    const search = { gaps: [2], directions: 2 };
    // A label that was asked for shows whatever it covers; the others give way.
    const { area } = this.scale;
    const labels = placeLabels(wanted([...asked]), [], area, search);
    const others = wanted(usual.filter((point) => !asked.has(point)));
    if (others.length) {
      const boxes = labels.map((label) => labelBox(label, this.#marks[label.point]));
      const marks = /** @type {Mark[]} */ (this.targets);
      const avoid = [...this.#axisNames(), ...boxes];
      labels.push(...placeLabels(others, marks, area, { ...search, avoid }));
    }
    return drawLabels(labels, (point) => this.#marks[point], emphasisOf);
  }

  /** @returns {Box[]} */
  #axisNames() {
    return this.layers.axes.flatMap((shape) => (shape.kind === "text" ? [captionBox(shape)] : []));
  }

  /** @param {Target} target */
  describe(target) {
    return describePoint(/** @type {Scene} */ (currentScene()), target.points?.[0] ?? 0);
  }

  /**
   * @param {Turn} by
   * @param {number} [times]
   */
  #turn({ pitch = 0, yaw = 0, roll = 0 }, times = 1) {
    const pitched = turn(turn(this.rotation, "yaw", yaw * times), "pitch", pitch * times);
    setView({ rotation: turn(pitched, "roll", roll * times) });
  }

  /** @param {Turn} speed */
  spin(speed) {
    this.#speed = speed;
    let before = performance.now();
    const step = () => {
      if (this.#speed !== speed) return;
      if (!currentScene()) return this.stop();
      const now = performance.now();
      this.#turn(speed, Math.min(now - before, 100));
      before = now;
      requestAnimationFrame(step);
    };
    requestAnimationFrame(step);
  }

  stop() {
    this.#speed = null;
  }

  /** @param {string} mode */
  setMode(mode) {
    this.stop();
    super.setMode(mode);
  }

  /**
   * @param {XY} from
   * @returns {Gesture | null}
   */
  gesture(from) {
    if (this.mode === "brush") return null;
    const wasSpinning = this.#speed !== null;
    this.stop();
    if (this.mode !== "rotate") return null;
    const trail = [{ at: from, time: performance.now() }];
    /** @type {(a: XY, b: XY) => Required<Omit<Turn, "roll">>} */
    const between = (a, b) => ({
      yaw: (b[0] - a[0]) * RADIANS_PER_PIXEL,
      pitch: (b[1] - a[1]) * RADIANS_PER_PIXEL,
    });
    return {
      move: (at, event) => {
        this.#turn(between(trail[trail.length - 1].at, at));
        trail.push({ at, time: event.timeStamp });
      },
      end: (at, event, dragged) => {
        if (!dragged) {
          // A click that stops a spin selects nothing.
          if (!wasSpinning) this.pointer.click(at, event);
          return;
        }
        const recent = trail.findIndex(({ time }) => event.timeStamp - time < FLICK);
        if (recent < 0) return;
        const first = trail[Math.max(0, recent - 1)];
        const { yaw, pitch } = between(first.at, at);
        const time = Math.max(16, event.timeStamp - first.time);
        const speed = Math.hypot(yaw, pitch) / time;
        // Capped at half a turn a second, which the eye can still follow.
        const factor = Math.min(1, 0.003 / speed) / time;
        if (speed > 0.0008) this.spin({ yaw: yaw * factor, pitch: pitch * factor });
      },
    };
  }

  /** @param {KeyboardEvent} event */
  key({ key }) {
    if (this.mode !== "rotate") return false;
    const arrow = ARROWS[key];
    if (arrow) this.#turn({ yaw: arrow[0], pitch: arrow[1] }, NUDGE);
    else if (key === " " && this.#speed) this.stop();
    else if (key === " ") this.spin({ yaw: 0.0008 });
    else return false;
    return true;
  }

  /**
   * A click turns one step; holding the button keeps turning.
   * @param {HTMLElement} button
   */
  #connectTurnButton(button) {
    const [axis, sign] = [button.dataset.turn ?? "", Number(button.dataset.sign)];
    let [timer, held] = [0, false];
    button.addEventListener("pointerdown", () => {
      held = false;
      timer = setTimeout(() => {
        held = true;
        this.spin({ [axis]: 0.0012 * sign });
      }, 300);
    });
    for (const type of ["pointerup", "pointerleave", "pointercancel"]) {
      button.addEventListener(type, () => {
        clearTimeout(timer);
        if (held) this.stop();
      });
    }
    button.addEventListener("click", () => {
      this.stop();
      if (!held) this.#turn({ [axis]: sign }, NUDGE);
      held = false;
    });
  }

  /**
   * @param {XY[]} outline
   * @returns {Region}
   */
  region(outline) {
    const basis = [this.rotation.slice(0, 3), this.rotation.slice(3, 6)];
    return { basis, outline: outline.map((corner) => this.scale.invert(corner)) };
  }
}

/**
 * What stays the same while the cloud turns or a point is dragged.
 * @param {Scene} scene
 */
function measureCloud(scene) {
  const visible = visiblePoints(scene);
  const { coords } = scene.points;
  const lengths = visible.map((point) => Math.hypot(...coords.map((values) => values[point])));
  return { visible, ranked: byImportance(scene, visible), radius: Math.max(0, ...lengths) || 1 };
}
