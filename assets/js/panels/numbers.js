// The selection's numbers; with nothing selected, those of the largest contributors.

import { closest, el, find, findAll, narrowLabel, setText } from "../base/dom.js";
import { fixed, percent } from "../base/format.js";
import { nextFrame } from "../base/signal.js";
import { swatchIcon } from "../drawing/key.js";
import { byImportance } from "../plots/points.js";
import { details, detailsChanged } from "../state/details.js";
import { coordinates, moved } from "../state/drag.js";
import { currentScene } from "../state/scene.js";
import { hover, hovered, selected, selection } from "../state/selection.js";
import { prose } from "./texts.js";

const MOST_LINES = 50;
/** While a brush moves, only the lines that fit in the panel are built. */
const LINES_IN_SIGHT = 6;
const MS_BETWEEN_PREVIEWS = 200;

export function startNumbers() {
  const content = find("[data-panel=numbers] .content");
  const heading = find("[data-panel=numbers] h2");
  const [table, more] = [el("div"), el("div", { class: "prose" })];
  content.append(table, more);
  content.tabIndex = 0;
  const draw = nextFrame(() => {
    const scene = currentScene();
    if (!scene) return;
    const count = selection.points.size;
    const { importance } = scene.points;
    const points = count
      ? [...selection.points].sort((a, b) => importance[b] - importance[a])
      : byImportance(scene, [...importance.keys()]);
    const shown = points.slice(0, count && !selection.previewing ? MOST_LINES : LINES_IN_SIGHT);
    // For many points, what they have in common is shown before their numbers.
    content.classList.toggle("crowd", count > 2);
    heading.textContent = count
      ? `${count.toLocaleString("en")} selected`
      : "Largest contributions";
    const rest =
      count > shown.length ? [el("p", { class: "note" }, `and ${count - shown.length} more`)] : [];
    if (scene.points.unmoved) {
      rest.push(el("p", { class: "note" }, "Contribution and quality are from before your moves."));
    }
    table.replaceChildren(...(shown.length ? [numbers(scene, shown)] : []), ...rest);
  });
  let timer = 0;
  selected.on(() => {
    if (!selection.previewing || selection.points.size <= LINES_IN_SIGHT) return draw();
    // Nobody reads a table that changes with every frame, and building it would slow the brush.
    if (timer) return;
    timer = setTimeout(() => {
      timer = 0;
      draw();
    }, MS_BETWEEN_PREVIEWS);
  });
  moved.on(
    nextFrame(() => {
      for (const row of findAll("[data-point]", table)) {
        coordinates().forEach((values, axis) => {
          setText(row.children[2 + axis], fixed(values[Number(row.dataset.point)], 3));
        });
      }
    }),
  );
  detailsChanged.on(() => more.replaceChildren(...prose(details.current?.paragraphs ?? [])));
  table.addEventListener("pointermove", (event) => {
    const point = closest(event, "[data-point]")?.dataset.point;
    hover(point ? [Number(point)] : [], "numbers");
  });
  table.addEventListener("pointerleave", () => hover([], "numbers"));
  hovered.on(() => {
    for (const row of findAll("[data-point]", table)) {
      row.classList.toggle("hovered", selection.hover.includes(Number(row.dataset.point)));
    }
  });
}

/**
 * @param {Scene} scene
 * @param {number[]} shown
 */
function numbers({ points, sets, style, dims }, shown) {
  const coords = coordinates();
  const names = ["Mass", ...coords.map((_, axis) => `Dim ${dims[axis]}`), "Contrib.", "Quality"];
  const head = names.map((name) => el("th", { scope: "col" }, name));
  const rows = shown.map((point) => {
    const swatch = {
      ...sets[points.set[point]],
      color: style.color[point],
      glyph: style.glyph[point],
    };
    const label = points.label[point];
    const cells = [
      percent(points.mass[point]),
      ...coords.map((values) => fixed(values[point], 3)),
      percent(points.contribution[point]),
      percent(points.quality[point]),
    ];
    const name = el("th", { scope: "row", title: label }, swatchIcon(swatch), narrowLabel(label));
    return el("tr", { "data-point": point }, name, ...cells.map((text) => el("td", {}, text)));
  });
  const header = el("tr", {}, el("th", { scope: "col" }, "Point"), ...head);
  return el("table", { class: "numbers" }, el("thead", {}, header), el("tbody", {}, ...rows));
}
