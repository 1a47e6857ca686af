// One layer of marks. A few are SVG, of which the browser repaints only what changed; many go on
// a canvas, which costs its whole area every time but almost nothing for each mark.
import { el } from "../dom.js";
import { paintCanvas } from "./canvas.js";
import { clipTo, paintSvg, svg } from "./svg.js";

const FEW = 200;

export class Surface {
  #canvas = el("canvas", { class: "layer", hidden: "" });
  #clip = svg("svg");
  element = el("div", {}, this.#canvas, svg("svg", { class: "layer" }));

  constructor() {
    this.element.lastElementChild?.append(this.#clip);
  }

  /**
   * @param {Shape[]} shapes
   * @param {XY} size
   * @param {Box} area Nothing shows outside it.
   */
  paint(shapes, size, area) {
    const few = shapes.length <= FEW;
    paintCanvas(this.#canvas, few ? [] : shapes, size, area);
    clipTo(this.#clip, area);
    paintSvg(this.#clip, few ? shapes : []);
  }
}
