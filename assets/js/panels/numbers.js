// The selection's numbers; with nothing selected, those of the points that make the map.

import { closest, el, find, findAll, fitted, setText } from "../base/dom.js";
import { fixed, percent } from "../base/format.js";
import { nextFrame } from "../base/signal.js";
import { swatchIcon } from "../drawing/key.js";
import { byImportance } from "../plots/points.js";
import { detailed, details } from "../state/details.js";
import { coordinates, moved } from "../state/drag.js";
import { currentScene } from "../state/scene.js";
import { hover, hovered, selected, selection } from "../state/selection.js";
import { prose } from "./texts.js";

const MOST = 50;
/** While a brush sweeps, only the lines in sight are worth their time. */
const IN_SIGHT = 6;
const SWEEP_PAUSE = 200;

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
    const shown = points.slice(0, count && !selection.passing ? MOST : IN_SIGHT);
    // What a crowd has in common matters more than its members' numbers.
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
    if (!selection.passing || selection.points.size <= IN_SIGHT) return draw();
    // Nobody reads a table that changes with every frame, and building it would slow the brush.
    if (timer) return;
    timer = setTimeout(() => {
      timer = 0;
      draw();
    }, SWEEP_PAUSE);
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
  detailed.on(() => more.replaceChildren(...prose(details.current?.paragraphs ?? [])));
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
    const name = el("th", { scope: "row", title: label }, swatchIcon(swatch), fitted(label));
    return el("tr", { "data-point": point }, name, ...cells.map((text) => el("td", {}, text)));
  });
  const header = el("tr", {}, el("th", { scope: "col" }, "Point"), ...head);
  return el("table", { class: "numbers" }, el("thead", {}, header), el("tbody", {}, ...rows));
}
