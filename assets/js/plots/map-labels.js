// The map's labels: which points get one, where each goes, and how the user moves them.

import { clamp, inBox } from "../drawing/geometry.js";
import { labelBox, MOST_LETTERS, placeAll, placeLabels } from "../drawing/labels.js";
import { TEXT_SIZE, textWidth, WARNING } from "../drawing/theme.js";
import { wrap } from "../drawing/wrapping.js";
import { dispatch } from "../state/queue.js";
import { currentScene, sceneChanged } from "../state/scene.js";
import { selection } from "../state/selection.js";
import { ARROWS } from "./pointer.js";
import { byImportance, usualLabels } from "./points.js";

/** @typedef {import("../drawing/labels.js").Label} Label */
/** @typedef {import("../drawing/labels.js").Wanted} Wanted */

const MOST_SELECTED_LABELS = 30;
const STEP = 4;
/** A label that must find a second place looks further from its mark. */
const WIDE_GAPS = [2, 12, 22, 34, 50, 70, 95, 125, 160, 200];
/** Half the room that the horizontal axis's title takes. */
const TITLE_ROOM = 70;

/** @param {Wanted} wanted */
const pointOf = ({ mark }) => mark.points?.[0] ?? -1;

export class MapLabels {
  /** @type {Label[]} */
  placed = [];
  /** How many of the labels that should show have no room. */
  missing = 0;
  /** @type {Map<string, XY>} By key, the offsets of labels that the pointer or the keys hold. */
  #held = new Map();
  /** @type {Map<string, XY>} Those that were let go, until the scene has them. */
  #sent = new Map();

  /** @param {import("./plot.js").Plot & {marks: Map<number, Mark>}} map */
  constructor(map) {
    this.map = map;
    sceneChanged.on(() => this.#sent.clear());
    // One press of a key is one step to undo, however long it is held.
    map.element.addEventListener("keyup", (event) => ARROWS[event.key] && this.#letGo());
    map.element.addEventListener("blur", () => this.#letGo());
  }

  /**
   * @param {Scene} scene
   * @param {number[]} fanned Points that need a label, as the selected ones do.
   * @param {Box[]} avoid
   */
  place(scene, fanned, avoid) {
    const { marks } = this.map;
    const ranked = byImportance(scene, [...marks.keys()]);
    const shown = scene.marking.shown.filter((point) => marks.has(point));
    const usual = [...shown, ...usualLabels(scene, ranked, scene.style.labels)];
    this.placed = this.#arrange(scene, usual, avoid);
    // If a selected or fanned point got no label, place the labels again with those points first.
    const hidden = new Set(scene.marking.hidden);
    const few = selection.points.size <= MOST_SELECTED_LABELS ? [...selection.points] : [];
    const asked = [...fanned, ...few].filter((point) => marks.has(point) && !hidden.has(point));
    if (this.#without(asked).length)
      this.placed = this.#arrange(scene, [...asked, ...usual], avoid);
    const due = new Set([...shown, ...usualLabels(scene, ranked, Infinity)]);
    this.missing = this.#without([...due]).length;
  }

  /** @param {number[]} points */
  #without(points) {
    const named = new Set(this.placed.map((label) => label.point));
    return points.filter((point) => !named.has(point));
  }

  /**
   * Stored maps rely on the first round, which gives each label one line. A second round, in which
   * no other label moves, places the wrapped ones and those that a dragged label has pushed out.
   * @param {Scene} scene
   * @param {number[]} order
   * @param {Box[]} avoid
   */
  #arrange(scene, order, avoid) {
    const [marks, { area }] = [[...this.map.marks.values()], this.map.scale];
    const wanted = [...new Set(order)].map((point) => this.#wanted(scene, point));
    const onOneLine = wanted.map((each) => (each.offset ? each : { ...each, lines: undefined }));
    const first = placeAll(onOneLine, marks, area, avoid);
    const places = new Map(first.map((label) => [label.point, label]));
    const pushed = new Set();
    if (first.length < wanted.length && wanted.some((each) => each.offset)) {
      const undragged = wanted.map(({ mark, text }) => ({ mark, text }));
      for (const { point } of placeAll(undragged, marks, area, avoid)) {
        if (!places.has(point)) pushed.add(point);
      }
    }
    if (!pushed.size && !wanted.some((each) => each.lines)) return first;
    const again = wanted.flatMap((each) => {
      const label = places.get(pointOf(each));
      if (each.lines || pushed.has(pointOf(each))) return [each];
      return label ? [{ ...each, offset: /** @type {XY} */ ([label.dx, label.dy]) }] : [];
    });
    return placeLabels(again, marks, area, { avoid, gaps: WIDE_GAPS });
  }

  /**
   * @param {Scene} scene
   * @param {number} point
   * @returns {Wanted}
   */
  #wanted({ points, marking, flags }, point) {
    const [key, text] = [points.key[point], points.label[point]];
    const whole = point in marking.renamed ? text : (marking.in_whole_words[point] ?? text);
    /** @type {string[] | undefined} */
    let lines = whole === text ? undefined : [whole];
    if ([...whole].length > MOST_LETTERS) lines = wrap(whole);
    if (flags.includes("labels-cut") && !(point in marking.renamed)) lines = undefined;
    const offset = this.#held.get(key) ?? this.#sent.get(key) ?? marking.offsets[point];
    return { mark: /** @type {Mark} */ (this.map.marks.get(point)), text, lines, offset };
  }

  /**
   * Says how many labels are missing. It stands beside the axis's title, where no point can be.
   * @returns {Caption[]}
   */
  notice() {
    if (!this.missing) return [];
    const { size, scale } = this.map;
    const count = `${this.missing.toLocaleString("en")} label${this.missing > 1 ? "s" : ""} missing`;
    const texts = [`${count}: enlarge, zoom or label fewer`, `${count}: zoom in`];
    const room = size[0] - 8 - (scale.area.x + scale.area.w / 2 + TITLE_ROOM);
    const text = texts.find((each) => textWidth(each, TEXT_SIZE) <= room) ?? count;
    return [{ kind: "text", text, x: size[0] - 8, y: size[1] - 9, anchor: "end", color: WARNING }];
  }

  /** @param {XY} at */
  at(at) {
    return this.placed.find((label) => {
      const mark = this.map.marks.get(label.point);
      return mark && inBox(labelBox(label, mark), ...at);
    });
  }

  /**
   * A press on a label drags it, unless it is on a marker too.
   * @param {XY} from
   * @returns {Gesture | null}
   */
  gesture(from) {
    const { map } = this;
    const label = this.at(from);
    if (!label) return null;
    // A cloud without labels is a backdrop, which they may cover.
    const named = byImportance(/** @type {Scene} */ (currentScene()), [...map.marks.keys()]);
    if (named.some((each) => isOn(/** @type {Mark} */ (map.marks.get(each)), from))) return null;
    const { point, dx, dy } = label;
    return {
      move: (at) => {
        map.pointer.leave();
        this.#hold(point, [dx + at[0] - from[0], dy + at[1] - from[1]]);
      },
      end: (at, event, dragged) => (dragged ? this.#letGo() : map.pointer.click(at, event)),
      cancel: () => {
        this.#held.clear();
        map.redraw();
      },
    };
  }

  /**
   * Alt and an arrow move the selection's labels, further with Shift.
   * @param {KeyboardEvent} event
   */
  key(event) {
    const arrow = ARROWS[event.key];
    if (!arrow || !event.altKey || !selection.points.size) return false;
    const [right, down] = arrow.map((unit) => unit * STEP * (event.shiftKey ? 5 : 1));
    for (const { point, dx, dy } of this.placed) {
      if (selection.points.has(point)) this.#hold(point, [dx + right, dy + down]);
    }
    return true;
  }

  /**
   * Move one label and no other. It stays on the map, where it can be grabbed again.
   * @param {number} point
   * @param {XY} offset
   */
  #hold(point, [dx, dy]) {
    const [mark, { area }] = [this.map.marks.get(point), this.map.scale];
    const label = this.placed.find((each) => each.point === point);
    if (!mark || !label) return;
    const [x, y] = [area.x - mark.x, area.y - mark.y];
    label.dx = clamp(dx, x + label.w / 2, x + area.w - label.w / 2);
    label.dy = clamp(dy, y + label.h / 2, y + area.h - label.h / 2);
    this.#held.set(currentScene()?.points.key[point] ?? "", [label.dx, label.dy]);
    this.map.highlight();
  }

  #letGo() {
    if (!this.#held.size) return;
    for (const [key, offset] of this.#held) this.#sent.set(key, offset);
    dispatch({ type: "place_labels", offsets: Object.fromEntries(this.#held) });
    this.#held.clear();
  }
}

/**
 * @param {Mark} mark
 * @param {XY} at
 */
const isOn = (mark, [x, y]) => Math.hypot(mark.x - x, mark.y - y) <= mark.r + 3;
