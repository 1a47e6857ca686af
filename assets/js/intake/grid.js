// The cells of a file as the preview shows them.
import { el } from "../base/dom.js";
import { letters } from "./cells.js";

/**
 * @param {Preview} preview
 * @param {PreviewGrid} grid
 * @param {PreviewNotice[]} questions Those still open.
 */
export function gridTable({ problem, in_effect: used }, grid, questions) {
  const marks = new Map([
    ...questions.flatMap(({ cells }) => cells.map((cell) => entry(cell, "question"))),
    ...(problem?.cells ?? []).map((cell) => entry(cell, "error")),
  ]);
  const top = Number(used.skip_rows ?? 0);
  const body = top + Number(used.header_rows ?? 0);
  const bottom = grid.shape[0] - Number(used.skip_footer ?? 0);
  // In long form these name labels, and not lines or columns of the file.
  const [lines, columns] = [used.drop_rows, used.drop_columns].map(
    (dropped) => new Set(used.kind !== "long" && Array.isArray(dropped) ? dropped : []),
  );

  /** @type {(text: string, line: number, column: number) => HTMLElement} */
  function cell(text, line, column) {
    const out = line < top || line >= bottom || lines.has(line) || columns.has(column);
    const element = el("td", text.length > 20 ? { title: text } : {});
    element.append(out && text ? el("s", {}, text) : text);
    element.classList.toggle("header", line >= top && line < body);
    element.classList.toggle("number", /^([-+]?\d[\d\s.,']*%?|-)$/.test(text.trim()));
    const mark = marks.get(`${[line, column]}`);
    if (mark) {
      element.dataset.mark = mark;
      element.dataset.cell = `${letters(column)}${line + 1}`;
      const [sign, name] = mark === "error" ? ["!", "Error"] : ["?", "In question"];
      element.prepend(el("b", { role: "img", "aria-label": name }, sign));
    }
    return element;
  }

  const heads = grid.columns.map((column, j) =>
    el("th", { scope: "col", class: gap(grid.columns, j, "columns") }, letters(column)),
  );
  const rows = grid.lines.map((line, i) =>
    el(
      "tr",
      { class: gap(grid.lines, i, "lines") },
      el("th", { scope: "row" }, `${line + 1}`),
      ...grid.columns.map((column, j) => cell(grid.cells[i][j], line, column)),
    ),
  );
  const head = el("thead", {}, el("tr", {}, el("td"), ...heads));
  return el("table", {}, head, el("tbody", {}, ...rows));
}

/**
 * All the cells of the file, or null if the preview holds only some.
 * @param {PreviewGrid} grid
 */
export function wholeFile({ cells, lines, columns, shape }) {
  const whole = lines.length === shape[0] && columns.length === shape[1];
  // The server cuts texts at this length.
  return whole && cells.flat().every((text) => text.length < 200) ? cells : null;
}

/** @type {(cell: number[], mark: string) => [string, string]} */
const entry = (cell, mark) => [`${cell}`, mark];

/** @type {(places: number[], index: number, what: string) => string} */
const gap = (places, index, what) =>
  index && places[index] > places[index - 1] + 1 ? `after-hidden-${what}` : "";
