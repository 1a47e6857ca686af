// The map's Move mode: dragging a marker moves its point.

import { toast } from "../base/toast.js";
import { clamp } from "../drawing/geometry.js";
import { abandon, dragBy, dragging, grab, release } from "../state/drag.js";
import { currentScene } from "../state/scene.js";
import { select, selection } from "../state/selection.js";
import { ARROWS, reachOf } from "./pointer.js";

/** @typedef {{fan: {close(): void}}} MapParts */

const STEP = 4;

/** @param {number} point */
function setOf(point) {
  const { sets, points } = /** @type {Scene} */ (currentScene());
  return sets[points.set[point]];
}

export class Mover {
  /** @type {XY | null} How far the held arrow keys have gone, in pixels. */
  #keyOffset = null;

  /** @param {import("./plot.js").Plot & MapParts} map */
  constructor(map) {
    this.map = map;
    const finish = () => {
      if (this.#keyOffset) release();
      this.#keyOffset = null;
    };
    map.element.addEventListener("keyup", (event) => ARROWS[event.key] && finish());
    map.element.addEventListener("blur", finish);
  }

  /**
   * @param {XY} from
   * @param {PointerEvent} press
   * @returns {Gesture | null}
   */
  gesture(from, press) {
    const { map } = this;
    const target = /** @type {Mark | undefined} */ (map.targetAt(from, reachOf(press)));
    const point = target?.points?.[0];
    if (!target || point === undefined) return null;
    let started = false;
    return {
      move: (at) => {
        const { area } = map.scale;
        // The point stays on the map, where it can be grabbed again.
        const dx = clamp(at[0] - from[0], area.x + 2 - target.x, area.x + area.w - 2 - target.x);
        const dy = clamp(at[1] - from[1], area.y + 2 - target.y, area.y + area.h - 2 - target.y);
        if (!started) this.#grab(point);
        started = true;
        this.#drag([dx, dy]);
      },
      end: (at, event, dragged) => (dragged ? release() : map.pointer.click(at, event)),
      cancel: abandon,
    };
  }

  /**
   * Arrows move the selection, further with Shift.
   * @param {KeyboardEvent} event
   */
  key(event) {
    const [arrow, chosen] = [ARROWS[event.key], [...selection.points]];
    if (!arrow || !chosen.length) return false;
    const [dx, dy] = arrow.map((unit) => unit * STEP * (event.shiftKey ? 5 : 1));
    if (!this.#keyOffset) this.#grab(chosen.find((point) => setOf(point).movable) ?? chosen[0]);
    const [x, y] = this.#keyOffset ?? [0, 0];
    this.#keyOffset = [x + dx, y + dy];
    this.#drag(this.#keyOffset);
    return true;
  }

  /**
   * Grab a point, and the selected points of its set. The backend solves for the other set.
   * @param {number} point
   */
  #grab(point) {
    const set = setOf(point);
    if (!set.movable) {
      const isActiveCategory = set.labelled && !set.hollow;
      toast(
        isActiveCategory
          ? "Categories can be moved only in the indicator analysis of everybody."
          : "These points cannot be moved: their places follow from the others.",
      );
      return;
    }
    if (!selection.points.has(point)) select([point], this.map.name);
    this.map.fan.close();
    grab([...selection.points].filter((other) => setOf(other) === set));
  }

  /** @param {XY} pixels */
  #drag([dx, dy]) {
    const { kx, ky } = this.map.scale;
    if (dragging()) dragBy([dx / kx, currentScene()?.axes[1] ? -dy / ky : 0]);
  }
}
