// One layer of shapes. They are SVG, of which the browser repaints only what changed; but many
// marks go on a canvas, which costs its whole area every time and almost nothing for each mark.
import { el } from "../base/dom.js";
import { Stamper } from "./stamps.js";
import { clipTo, paintSvg, svg } from "./svg.js";

/** One mark in SVG costs about as much as this many pixels of canvas. */
const PIXELS_PER_MARK = 3500;

export class Surface {
  #stamper = new Stamper(el("canvas", { class: "layer", hidden: "" }));
  #clip = svg("svg");
  element = el("div", {}, svg("svg", { class: "layer" }), this.#stamper.canvas);

  constructor() {
    this.element.firstElementChild?.append(this.#clip);
  }

  /**
   * @param {Shape[]} shapes
   * @param {XY} size
   * @param {Box} area Nothing shows outside it.
   */
  paint(shapes, size, area) {
    const marks = shapes.filter((shape) => shape.kind === "mark");
    const many = marks.length * PIXELS_PER_MARK > size[0] * size[1];
    this.#stamper.paint(many ? marks : [], size, area);
    clipTo(this.#clip, area);
    paintSvg(this.#clip, many ? shapes.filter((shape) => shape.kind !== "mark") : shapes);
  }
}
