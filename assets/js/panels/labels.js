// The searchable list of points. Only the lines in sight exist, so any number stays quick.

import { closest, el, find, narrowLabel } from "../base/dom.js";
import { nextFrame } from "../base/signal.js";
import { clamp } from "../drawing/geometry.js";
import { swatchIcon } from "../drawing/key.js";
import { currentScene, sceneChanged } from "../state/scene.js";
import { hover, hovered, select, selected, selection } from "../state/selection.js";

const SOURCE = "labels";
const LINE_HEIGHT = 24;

/** @param {string} text Compared without case and accents. */
const folded = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();

class LabelList {
  search = el("input", {
    type: "search",
    placeholder: "Search",
    "aria-label": "Search the labels",
  });
  lines = el("div", { role: "presentation" });
  box = el(
    "div",
    { role: "listbox", tabindex: 0, "aria-multiselectable": true, "aria-label": "Points" },
    this.lines,
  );
  /** @type {number[]} The points that match the search. */
  listed = [];
  /** @type {Map<number, HTMLElement>} By position in `listed`. */
  drawn = new Map();
  /** The top and the height of what is in sight. */
  viewport = [0, 0];
  cursor = 0;
  anchor = 0;
  schedule = nextFrame(() => this.draw());

  constructor() {
    const { search, box } = this;
    search.addEventListener("input", () => this.filter());
    search.addEventListener("keydown", ({ key, shiftKey }) => {
      if (key === "Enter") select(this.listed, SOURCE, { how: shiftKey ? "add" : "replace" });
      if (key === "ArrowDown") box.focus();
    });
    // Read here and not while drawing, which would force a layout in every frame of a brush.
    const measure = () => {
      this.viewport = [box.scrollTop, box.clientHeight];
      this.schedule();
    };
    box.addEventListener("scroll", measure);
    box.addEventListener("click", (event) => {
      const at = this.lineAt(event);
      if (at >= 0) this.choose(at, event.shiftKey, event.ctrlKey || event.metaKey);
    });
    box.addEventListener("pointermove", (event) => {
      const at = this.lineAt(event);
      hover(at >= 0 ? [this.listed[at]] : [], SOURCE);
    });
    for (const type of ["pointerleave", "blur"])
      box.addEventListener(type, () => hover([], SOURCE));
    box.addEventListener("keydown", (event) => this.key(event));
    new ResizeObserver(measure).observe(box);
    sceneChanged.on(() => this.filter());
    hovered.on(this.schedule);
    selected.on((source) => {
      if (source !== SOURCE && source !== "scene" && !selection.previewing) {
        const last = [...selection.points].at(-1) ?? -1;
        this.reveal(this.listed.indexOf(last));
      }
      this.schedule();
    });
  }

  /** @param {Event} event */
  lineAt(event) {
    return Number(closest(event, "[role=option]")?.dataset.at ?? -1);
  }

  filter() {
    const scene = currentScene();
    if (!scene) return;
    const { points, sets, marking } = scene;
    const query = folded(this.search.value.trim());
    const all = points.label.flatMap((label, i) =>
      !query || folded(`${label}\n${marking.renamed[i] ?? ""}`).includes(query) ? [i] : [],
    );
    // Thousands of respondents would bury the categories, so they come last.
    const rank = (/** @type {number} */ point) => Number(!sets[points.set[point]].labelled);
    this.listed = all.sort((a, b) => rank(a) - rank(b));
    this.cursor = clamp(this.cursor, 0, Math.max(0, all.length - 1));
    this.drawn.clear();
    this.lines.replaceChildren(...(query && !all.length ? [el("p", {}, "No label matches.")] : []));
    this.lines.style.height = `${all.length * LINE_HEIGHT}px`;
    this.schedule();
  }

  /**
   * @param {number} at
   * @param {boolean} range
   * @param {boolean} toggle
   */
  choose(at, range, toggle) {
    this.cursor = at;
    if (!range) this.anchor = at;
    const span = this.listed.slice(Math.min(at, this.anchor), Math.max(at, this.anchor) + 1);
    if (range) select(span, SOURCE, { how: "add" });
    else select(span, SOURCE, { how: toggle ? "toggle" : "replace" });
  }

  /** @param {KeyboardEvent} event */
  key(event) {
    const all = this.listed.length;
    const steps = { ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10, End: all, Home: -all };
    const step = /** @type {Record<string, number | undefined>} */ (steps)[event.key];
    if (!all) return;
    if (step) {
      this.cursor = clamp(this.cursor + step, 0, all - 1);
      if (event.shiftKey) this.choose(this.cursor, true, false);
      this.reveal(this.cursor);
      hover([this.listed[this.cursor]], SOURCE);
    } else if (event.key === " " || event.key === "Enter") {
      this.choose(this.cursor, false, event.key === " ");
    } else if (event.key === "a" && (event.ctrlKey || event.metaKey)) select(this.listed, SOURCE);
    else return;
    event.preventDefault();
    this.schedule();
  }

  /** @param {number} at */
  reveal(at) {
    const { box } = this;
    if (at >= 0)
      box.scrollTop = clamp(
        box.scrollTop,
        (at + 1) * LINE_HEIGHT - box.clientHeight,
        at * LINE_HEIGHT,
      );
  }

  draw() {
    const { box, drawn, listed } = this;
    const scene = currentScene();
    if (!scene) return;
    const first = Math.max(0, Math.floor(this.viewport[0] / LINE_HEIGHT) - 10);
    const end = Math.min(listed.length, first + Math.ceil(this.viewport[1] / LINE_HEIGHT) + 20);
    for (const [at, line] of drawn) {
      if (at >= first && at < end) continue;
      line.remove();
      drawn.delete(at);
    }
    for (let at = first; at < end; at++) {
      const line = drawn.get(at) ?? this.newLine(scene, at);
      const chosen = `${selection.points.has(listed[at])}`;
      if (line.ariaSelected !== chosen) line.setAttribute("aria-selected", chosen);
      line.classList.toggle("hovered", selection.hover.includes(listed[at]));
      line.classList.toggle("cursor", at === this.cursor);
    }
    const active = drawn.has(this.cursor) ? `point-${this.cursor}` : "";
    if (box.getAttribute("aria-activedescendant") !== active)
      box.setAttribute("aria-activedescendant", active);
  }

  /**
   * @param {Scene} scene
   * @param {number} at
   */
  newLine({ points, sets, style }, at) {
    const point = this.listed[at];
    const [label, set] = [points.label[point], sets[points.set[point]]];
    const names = {
      id: `point-${at}`,
      role: "option",
      title: label,
      "data-at": at,
      "aria-description": set.name,
      "aria-posinset": at + 1,
      "aria-setsize": this.listed.length,
    };
    const swatch = swatchIcon({ ...set, color: style.color[point], glyph: style.glyph[point] });
    const line = el("div", names, swatch, narrowLabel(label));
    line.style.top = `${at * LINE_HEIGHT}px`;
    this.drawn.set(at, line);
    return this.lines.appendChild(line);
  }
}

export function startLabels() {
  const { search, box } = new LabelList();
  find("[data-panel=labels] .content").append(search, box);
  sceneChanged.on(({ flags }) => {
    const title = flags.includes("variables") ? "Categories" : "Rows and columns";
    find("[data-panel=labels] h2").textContent = title;
  });
}
