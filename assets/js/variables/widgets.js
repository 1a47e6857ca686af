// Small pieces that the list and the editor share. `data-focus` names a control across redraws.

import { el } from "../base/dom.js";
import { paintSvg, svg } from "../drawing/svg.js";
import { dispatch } from "../state/queue.js";

/**
 * @param {SurveyVariable} variable
 * @param {string} type
 * @param {Record<string, unknown>} [fields]
 */
export const recode = ({ name }, type, fields) => dispatch({ type, variable: name, ...fields });

/**
 * @param {string} text
 * @param {string} name The accessible name, which must be unique on the page.
 * @param {() => unknown} run
 * @param {string} [look]
 */
export function button(text, name, run, look = "tool outlined") {
  const control = el("button", { class: look, "aria-label": name, "data-focus": name }, text);
  if (!text) control.title = name;
  control.addEventListener("click", run);
  return control;
}

/**
 * @param {string} name
 * @param {Record<string, string>} options
 * @param {string} value
 * @param {(value: string) => unknown} changed
 */
export function choice(name, options, value, changed) {
  const listed = Object.entries(options).map(([each, text]) => el("option", { value: each }, text));
  const select = el("select", { "aria-label": name, "data-focus": name }, ...listed);
  select.value = value;
  select.addEventListener("change", () => changed(select.value));
  return select;
}

/**
 * @param {string} name
 * @param {Record<string, string | number | boolean>} attributes
 * @param {(input: HTMLInputElement) => unknown} [changed]
 */
export function input(name, attributes, changed) {
  const control = el("input", { "aria-label": name, "data-focus": name, ...attributes });
  control.addEventListener("change", () => {
    control.defaultValue = control.value;
    changed?.(control);
  });
  return control;
}

/**
 * @param {number[]} counts
 * @param {XY} size
 * @param {{rare?: boolean[], cuts?: number[]}} [marks] Cuts are shares of the width.
 */
export function histogram(counts, [width, height], { rare = [], cuts = [] } = {}) {
  const picture = svg("svg", { width, height, "aria-hidden": "true" });
  const [step, top] = [Math.min(width / counts.length, width / 6), Math.max(1, ...counts)];
  /** @type {Shape[]} */
  const bars = counts.map((count, i) => {
    const h = count ? Math.max(1.5, (height * count) / top) : 0;
    const color = rare[i] ? "#e69f00" : "#8493a7";
    return { kind: "rect", x: i * step, y: height - h, w: step * 0.85, h, color, alpha: 1 };
  });
  const xy = cuts.flatMap((cut) => [cut * width, 0, cut * width, height, NaN, NaN]);
  paintSvg(picture, [...bars, { kind: "line", xy, color: "#1d2733", dash: true }]);
  return picture;
}

/**
 * The rare categories that still shape the map.
 * @param {SurveyVariable} variable
 */
export function rareOf({ role, categories }) {
  return role === "active" ? categories.filter((each) => each.rare && !each.passive) : [];
}

/** @param {SurveyVariable} variable */
export function rareWarning(variable) {
  const count = rareOf(variable).length;
  if (!count) return [];
  const treat = (/** @type {string} */ how) => () => recode(variable, "rare", { how });
  return [
    el("span", { class: "rare icon icon-warning" }, `${count} under 5%`),
    ...(rareOf(variable).some((each) => !each.missing) && variable.categories.length > 2
      ? [button("Pool", `Pool the rare categories of ${variable.name}`, treat("pool"))]
      : []),
    button(
      "Make passive",
      `Make passive the rare categories of ${variable.name}`,
      treat("passive"),
    ),
  ];
}
