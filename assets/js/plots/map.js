// The map: the first two chosen dimensions, one unit the same length on both.

import { drawAxes } from "../drawing/axes.js";
import { inBox, overlap, Scale } from "../drawing/geometry.js";
import { drawLabels } from "../drawing/labels.js";
import { drawLayers } from "../drawing/layers.js";
import { AXIS, captionBox, textColor } from "../drawing/theme.js";
import { details, detailsChanged } from "../state/details.js";
import { coordinates, live, moved } from "../state/drag.js";
import { currentScene, sceneChanged } from "../state/scene.js";
import { selected, selection } from "../state/selection.js";
import { setView, view, viewChanged } from "../state/view.js";
import { Fan } from "./fan.js";
import { boundsOf, framing } from "./framing.js";
import { MapLabels } from "./map-labels.js";
import { Mover } from "./mover.js";
import { Plot } from "./plot.js";
import { describePoint, emphasisOf, ghostsOf, markOf, visiblePoints } from "./points.js";
import { Zoom } from "./zoom.js";

/** On a map with one axis, rows stand this far above it and columns below. */
const LANE = 16;
/** A ghost marks where a moved point was. Beyond this many points, only selected ones have one. */
const MOST_GHOSTS = 300;

export class MapPlot extends Plot {
  /** @type {Map<number, Mark>} */
  marks = new Map();
  labels = new MapLabels(this);
  fan = new Fan();
  #zoom = new Zoom(this);
  #mover = new Mover(this);
  #labelsPlaced = false;
  /** @type {Caption[]} */
  #captions = [];
  /** @type {Bounds | null} The frame of the drag that is under way. */
  #boundsDuringDrag = null;

  /** @param {HTMLElement} element */
  constructor(element) {
    super(element);
    moved.on(() => this.redraw());
    detailsChanged.on(() => (currentScene()?.overlays.length ? this.redraw() : this.highlight()));
    sceneChanged.on(() => this.fan.close());
    viewChanged.on((change) => {
      if (!change.zooms && !change.hidden) return;
      this.fan.close();
      this.redraw();
    });
    selected.on(() => {
      if (!selection.previewing) this.#labelsPlaced = false;
    });
  }

  /** @param {Scene} scene */
  compose(scene) {
    const visible = visiblePoints(scene);
    this.scale = this.#keepFrameAfterDrag(this.#chooseScale(scene, visible));
    const [x, y] = scene.axes.map((title) => ({ title }));
    this.layers.axes = drawAxes(this.scale, this.size, { x, y: y ?? null, equal: true });
    const now = coordinates();
    const marks = visible.map((point) => markOf(scene, point, ...this.#pixel(scene, now, point)));
    const spokes = this.fan.spread(marks, this.scale.area);
    this.targets = marks.filter((mark) => inBox(this.scale.area, mark.x, mark.y));
    this.marks = new Map(
      this.targets.map((mark) => [mark.points?.[0] ?? -1, /** @type {Mark} */ (mark)]),
    );
    const hidden = live.coords || details.current?.alone;
    const overlays = this.#overlay(scene, hidden ? [] : scene.overlays);
    this.#captions = this.#placeCaptions(overlays);
    this.layers.marks = [
      ...overlays.filter((shape) => shape.kind !== "text"),
      ...this.#ghosts(scene, marks),
      ...spokes,
      ...this.targets,
    ];
    this.#labelsPlaced = false;
    return "";
  }

  /**
   * @param {Scene} scene
   * @param {number[][]} coords
   * @param {number} point
   * @returns {XY}
   */
  #pixel({ sets, points }, [xs, ys], point) {
    const lane = sets[points.set[point]].side === "rows" ? -LANE : LANE;
    return [this.scale.x(xs[point]), ys ? this.scale.y(ys[point]) : this.scale.y(0) + lane];
  }

  /**
   * An outline's name stands just above it, or higher where another name is in the way.
   * @param {Shape[]} overlays
   */
  #placeCaptions(overlays) {
    /** @type {Caption[]} */
    const placed = [];
    for (const shape of overlays) {
      if (shape.kind !== "text" || !inBox(this.scale.area, shape.x, shape.y)) continue;
      const caption = { ...shape, y: shape.y - 15, bold: true, color: textColor(shape.color) };
      while (placed.some((other) => overlap(captionBox(other), captionBox(caption))))
        caption.y -= 7;
      placed.push(caption);
    }
    return placed;
  }

  /**
   * Layers that belong to a point are hidden with its set, and follow it into its lane.
   * @param {Scene} scene
   * @param {Layer[]} layers
   */
  #overlay({ sets, points, axes }, layers) {
    return layers.flatMap((layer) => {
      const set = layer.kind === "line" && layer.points && sets[points.set[layer.points[0][0]]];
      if (set && view.hidden.includes(set.id)) return [];
      if (!set || axes.length > 1) return drawLayers([layer], this.scale);
      const lane = (set.side === "rows" ? LANE : -LANE) / this.scale.ky;
      return drawLayers([{ ...layer, y: layer.y.map(() => lane) }], this.scale);
    });
  }

  /**
   * If a drag sends points out of the frame, the frame stays, as a zoom that can be taken back.
   * @param {Scale} scale
   */
  #keepFrameAfterDrag(scale) {
    const held = this.#boundsDuringDrag;
    this.#boundsDuringDrag = live.coords ? (held ?? scale.bounds) : null;
    if (!held || view.zooms.length || held.join() === scale.bounds.join()) return scale;
    setView({ zooms: [held] });
    return Scale.equal(scale.area, held);
  }

  /**
   * The frame comes from the unmoved points, unless a moved one would lie outside it.
   * @param {Scene} scene
   * @param {number[]} visible
   */
  #chooseScale({ points, axes, overlays }, visible) {
    const [width, height] = this.size;
    const left = axes.length > 1 ? 56 : 14;
    const area = { x: left, y: 4, w: width - left - 14, h: height - 42 };
    const zoom = view.zooms.at(-1);
    if (zoom) return Scale.equal(area, axes.length > 1 ? zoom : [zoom[0], zoom[1], 0, 0]);
    const shown = new Set(visible);
    const outlines = overlays
      .filter(({ fill, points }) => fill && (!points || shown.has(points[0][0])))
      .map(({ x, y, room }) => room ?? boundsOf(x, y));
    /** @param {number[][][]} clouds */
    const around = (...clouds) => {
      const [xs, ys] = [0, 1].map((axis) =>
        clouds.flatMap((cloud) => visible.map((point) => cloud[axis]?.[point] ?? 0)),
      );
      return framing(area, boundsOf([0, ...xs], [0, ...ys]), outlines);
    };
    const home = around(points.unmoved ?? points.coords);
    const [xs, ys] = points.coords;
    const holds = visible.every((point) =>
      inBox(area, home.x(xs[point]), home.y(ys?.[point] ?? 0)),
    );
    return holds ? home : around(points.unmoved ?? points.coords, points.coords);
  }

  /**
   * @param {Scene} scene
   * @param {Mark[]} marks
   * @returns {Shape[]}
   */
  #ghosts(scene, marks) {
    const before = ghostsOf(scene);
    if (!before) return [];
    /** @type {number[]} */
    const trails = [];
    const ghosts = marks.flatMap(({ points: [point] = [], ...mark }) => {
      if (marks.length > MOST_GHOSTS && !selection.points.has(point)) return [];
      const [x, y] = this.#pixel(scene, before, point);
      if (Math.hypot(x - mark.x, y - mark.y) < 2) return [];
      trails.push(x, y, mark.x, mark.y, NaN, NaN);
      return [{ ...mark, x, y, alpha: 0.25 }];
    });
    return [{ kind: "line", xy: trails, color: AXIS, alpha: 0.7 }, ...ghosts];
  }

  /** @param {Scene} scene */
  emphasise(scene) {
    const extra = live.coords ? [] : (details.current?.overlays ?? []);
    const shapes = [...this.#overlay(scene, extra), ...super.emphasise(scene)];
    // Nothing is dimmed while points can be moved, or lines from the details point at them.
    if (this.mode === "move" || extra.length || this.fan.open) this.dimmed = false;
    return shapes;
  }

  /** @param {Scene} scene */
  label(scene) {
    // During a drag each label keeps its place beside its mark.
    if (!this.#labelsPlaced && !live.coords) {
      this.#labelsPlaced = true;
      this.labels.place(scene, [...this.fan.points], this.#captions.map(captionBox));
    }
    const emphasis = (/** @type {number} */ point) => emphasisOf(point, this.dimmed);
    return [
      ...drawLabels(this.labels.placed, (point) => this.marks.get(point), emphasis),
      ...this.#captions,
      ...this.labels.notice(),
    ];
  }

  /**
   * Pointing at a label counts as pointing at its point.
   * @param {XY} at
   * @param {number} [reach]
   */
  targetAt(at, reach) {
    return super.targetAt(at, reach) ?? this.marks.get(this.labels.at(at)?.point ?? -1);
  }

  /** @param {Target} target */
  describe(target) {
    const lines = describePoint(/** @type {Scene} */ (currentScene()), target.points?.[0] ?? 0);
    const others = this.fan.stackAt(target, this.targets).length - 1;
    return others > 0 ? [...lines, `${others} more here: click to fan them out`] : lines;
  }

  /** @param {Target | undefined} target */
  clicked(target) {
    if (this.fan.click(target, this.targets)) this.redraw();
  }

  /**
   * @param {XY} at
   * @param {PointerEvent} event
   */
  gesture(at, event) {
    // With Shift, a drag adds to the selection or pans, wherever it starts.
    const onLabel = event.shiftKey ? null : this.labels.gesture(at);
    if (onLabel) return onLabel;
    if (this.mode === "move") return this.#mover.gesture(at, event);
    return this.mode === "zoom" ? this.#zoom.gesture(at, event) : null;
  }

  /** @param {KeyboardEvent} event */
  key(event) {
    if (this.labels.key(event)) return true;
    return this.#zoom.key(event) || (this.mode === "move" && this.#mover.key(event));
  }

  /**
   * @param {XY[]} outline
   * @returns {Region}
   */
  region(outline) {
    const basis = [
      [1, 0, 0],
      [0, 1, 0],
    ];
    return { basis, outline: outline.map((corner) => this.scale.invert(corner)) };
  }
}
