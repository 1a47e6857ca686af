// Draws any figure that a panel's module describes on the server.

import { axisWidth, drawAxes, slantedHeight, slantedOverhang } from "../drawing/axes.js";
import { clamp, Scale } from "../drawing/geometry.js";
import { drawKey, KEY_LINE } from "../drawing/key.js";
import { drawLabels, placeAll } from "../drawing/labels.js";
import { drawLayers } from "../drawing/layers.js";
import { MUTED, textWidth } from "../drawing/theme.js";
import { live, moved } from "../state/drag.js";
import { Plot } from "./plot.js";
import { emphasisOf } from "./points.js";

export class Chart extends Plot {
  /** @type {import("../drawing/labels.js").Label[]} */
  #labels = [];
  /** @type {Map<number, Mark>} */
  #named = new Map();
  /** @type {Shape[]} */
  #texts = [];

  /** @param {HTMLElement} element */
  constructor(element) {
    super(element);
    moved.on((what) => {
      if (what === "solved" && (!live.frame || this.name in live.frame.heights)) this.redraw();
    });
  }

  /** @param {Scene} scene */
  compose(scene) {
    const figure = scene.figures[this.name];
    if (!figure) return "This does not apply to the current analysis.";
    if ("message" in figure) return figure.message || " ";
    // During a drag the marks come from the newest frame, and the axes hold still.
    const liveHeights = live.frame?.heights[this.name];
    const layers = figure.layers.map((layer) =>
      liveHeights && layer.follows ? { ...layer, y: liveHeights } : layer,
    );
    const header = this.#layOut(figure);
    const shapes = drawLayers(layers, this.scale).filter(
      (shape) => shape.kind !== "mark" || !Number.isNaN(shape.y),
    );
    const { area } = this.scale;
    for (const shape of liveHeights ? shapes : []) {
      if (shape.kind === "mark") shape.y = clamp(shape.y, area.y + 3, area.y + area.h - 3);
    }
    this.layers.axes = [...drawAxes(this.scale, this.size, figure), ...header];
    this.layers.marks = shapes.filter((shape) => shape.kind !== "text");
    this.#texts = shapes.filter((shape) => shape.kind === "text" && this.#fits(shape, layers));
    this.targets = shapes.flatMap((shape) => ("tip" in shape ? [shape] : []));
    this.#nameMarks(layers, scene);
    return "";
  }

  /**
   * Set the scale, and return the key and the note that stand above the plot.
   * @param {Figure} figure
   */
  #layOut({ x, y, right, equal, note, key: swatches }) {
    const [width, height] = this.size;
    const left = Math.max(axisWidth(y, height - 50), slantedOverhang(x, width));
    const across = width - left - (right ? axisWidth(right, height - 50) : 12);
    const key = drawKey(swatches, [8, 0], width - 12);
    const top = key.height + (note ? KEY_LINE : 0) + 6;
    const below = (x.title ? 18 : 2) + (x.ticks?.length === 0 ? 4 : 16) + slantedHeight(x, across);
    const area = { x: left, y: top, w: across, h: Math.max(10, height - top - below) };
    /** @type {Bounds} */
    const bounds = [...x.range, ...y.range];
    this.scale = equal ? Scale.equal(area, bounds, [24, 24]) : new Scale(area, bounds);
    const at = key.height + KEY_LINE / 2;
    if (note) key.shapes.push({ kind: "text", text: note, x: 10, y: at, size: 10.5, color: MUTED });
    return key.shapes;
  }

  /**
   * Numbers in the cells of a matrix show only while the cells can hold them.
   * @param {Caption} caption
   * @param {Layer[]} layers
   */
  #fits(caption, layers) {
    if (!layers.some((layer) => layer.kind === "bars")) return true;
    return this.scale.kx > textWidth(caption.text, caption.size) + 4 && this.scale.ky > 11;
  }

  /**
   * Marks that come with text are labelled like the map's.
   * @param {Layer[]} layers
   * @param {Scene} scene
   */
  #nameMarks(layers, scene) {
    const named = layers.filter((layer) => layer.kind === "marks" && layer.text);
    const marks = /** @type {Mark[]} */ (drawLayers(named, this.scale));
    const texts = named.flatMap((layer) => layer.text ?? []);
    // A mark may stand for several points or none, so labels are keyed by the mark's index.
    const wanted = marks.map((mark, i) => ({ mark: { ...mark, points: [i] }, text: texts[i] }));
    const weight = (/** @type {number} */ i) => scene.points.importance[marks[i].points?.[0] ?? -1];
    wanted.sort((a, b) => weight(b.mark.points[0]) - weight(a.mark.points[0]) || 0);
    this.#named = new Map(marks.entries());
    this.#labels = placeAll(wanted.slice(0, 80), marks, this.scale.area);
  }

  label() {
    const markOf = (/** @type {number} */ i) => this.#named.get(i);
    const emphasis = (/** @type {number} */ i) =>
      emphasisOf(markOf(i)?.points?.[0] ?? -1, this.dimmed);
    return [...this.#texts, ...drawLabels(this.#labels, markOf, emphasis)];
  }
}
