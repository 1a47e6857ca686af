// Zooming the map. Each zoom is a step on a stack, so that it can be taken back.
import { boxBetween, outlineOf } from "../drawing/geometry.js";
import { setView, view } from "../state/view.js";
import { ARROWS } from "./pointer.js";

const MOST_STEPS = 50;
/** Wheel turns and pans this close together, in milliseconds, make one step. */
const PAUSE = 500;
/** Narrower than this, the axes would run out of digits. */
const NARROWEST = 1e-9;

export const zoomBack = () => setView({ zooms: view.zooms.slice(0, -1) });
export const zoomOut = () => setView({ zooms: [] });

export class Zoom {
  #last = -Infinity;

  /** @param {import("./plot.js").Plot} plot */
  constructor(plot) {
    this.plot = plot;
    plot.element.addEventListener(
      "wheel",
      (event) => {
        // A pinch on a touchpad arrives as a wheel with the control key.
        if (plot.mode !== "zoom" && !event.ctrlKey) return;
        event.preventDefault();
        this.#magnify(plot.pointer.position(event), Math.exp(-event.deltaY / 400), true);
      },
      { passive: false },
    );
  }

  /**
   * Drag a box or click to zoom in; with Shift, drag to pan or click to step back.
   * @param {XY} from
   * @param {PointerEvent} press
   * @returns {Gesture}
   */
  gesture(from, press) {
    const { pointer, scale } = this.plot;
    const pan = press.shiftKey;
    let steps = 0;
    return {
      move: (at) => {
        if (!pan) return pointer.trace(outlineOf(boxBetween(from, at)));
        const { area } = scale;
        const box = { ...area, x: area.x + from[0] - at[0], y: area.y + from[1] - at[1] };
        this.#show(box, steps++ > 0, scale);
      },
      end: (at, _event, dragged) => {
        pointer.trace(null);
        if (!dragged && pan) zoomBack();
        else if (!dragged) this.#magnify(at, 2, false);
        else if (!pan) this.#show(boxBetween(from, at), false);
      },
    };
  }

  /** @param {KeyboardEvent} event */
  key({ key }) {
    const { area } = this.plot.scale;
    const arrow = this.plot.mode === "zoom" ? ARROWS[key] : undefined;
    if (arrow) {
      const box = { ...area, x: area.x + 40 * arrow[0], y: area.y + 40 * arrow[1] };
      this.#show(box, this.#continues());
    } else if (key === "+" || key === "=") {
      this.#magnify([area.x + area.w / 2, area.y + area.h / 2], 1.5, false);
    } else if (key === "-") zoomBack();
    else if (key === "0") zoomOut();
    else return false;
    return true;
  }

  /** Note a wheel turn or a pan, and say whether it belongs to the step before. */
  #continues() {
    const [last, now] = [this.#last, performance.now()];
    this.#last = now;
    return now - last < PAUSE;
  }

  /**
   * @param {XY} at The spot that stays where it is.
   * @param {number} factor
   * @param {boolean} continuous
   */
  #magnify([x, y], factor, continuous) {
    const { area } = this.plot.scale;
    const corner = { x: x - (x - area.x) / factor, y: y - (y - area.y) / factor };
    const box = { ...corner, w: area.w / factor, h: area.h / factor };
    this.#show(box, continuous && this.#continues());
  }

  /**
   * @param {Box} box
   * @param {boolean} amend Replace the last step instead of adding one.
   * @param {import("../drawing/geometry.js").Scale} [scale]
   */
  #show({ x, y, w, h }, amend, scale = this.plot.scale) {
    const [[left, top], [right, bottom]] = [scale.invert([x, y]), scale.invert([x + w, y + h])];
    if (right - left < NARROWEST || right - left > 1 / NARROWEST) return;
    const earlier = amend ? view.zooms.slice(0, -1) : view.zooms.slice(1 - MOST_STEPS);
    setView({ zooms: [...earlier, [left, right, bottom, top]] });
    // The next wheel turn may come before the next frame, and starts from this scale.
    this.plot.draw();
  }
}
