// The cells of a file as the preview shows them.
import { el } from "../base/dom.js";
import { letters } from "./cells.js";
import { roleOf } from "./roles.js";

const LEFT_OUT = ["ignored", "total"];

/**
 * @param {Preview} preview
 * @param {PreviewGrid} grid
 * @param {PreviewNotice[]} questions Those still open.
 * @param {import("./roles.js").RolePicker} picker
 */
export function gridTable(preview, grid, questions, picker) {
  const { problem, in_effect: used } = preview;
  const marks = new Map([
    ...questions.flatMap(({ cells }) => cells.map((cell) => entry(cell, "question"))),
    ...(problem?.cells ?? []).map((cell) => entry(cell, "error")),
  ]);
  const top = Number(used.skip_rows ?? 0);
  const body = top + Number(used.header_rows ?? 0);
  const bottom = grid.shape[0] - Number(used.skip_footer ?? 0);
  // In long form this names labels, and not lines of the file.
  const lines = new Set(
    used.kind !== "long" && Array.isArray(used.drop_rows) ? used.drop_rows : [],
  );
  const roles = new Map(grid.columns.map((column) => [column, roleOf(preview, column).role]));

  /** @type {(text: string, line: number, column: number) => HTMLElement} */
  function cell(text, line, column) {
    const role = roles.get(column) ?? "";
    const out = line < top || line >= bottom || lines.has(line) || LEFT_OUT.includes(role);
    const element = el("td", text.length > 20 ? { title: text } : {});
    element.append(out && text ? el("s", {}, text) : text);
    element.classList.toggle("aside", role === "row_variable");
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
    el(
      "th",
      { scope: "col", class: gap(grid.columns, j, "columns") },
      picker.head(preview, column),
    ),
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
