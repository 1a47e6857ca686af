// Changing counts and names, and merging. Each is an action, so undo covers it.

import { el, find } from "../base/dom.js";
import { warnOnLeaving } from "../base/leaving.js";
import { announce, dismissToast, showError, toast } from "../base/toast.js";
import { command } from "../controls/controls.js";
import { openDialog } from "../controls/menus.js";
import { parseBlock } from "../intake/cells.js";
import { dispatch, settled } from "../state/queue.js";
import { currentScene } from "../state/scene.js";
import { parseCount } from "./counts.js";
import { placeIn } from "./grid.js";
import { cellOf, keysAt, selectedKeys, selectKeys } from "./linking.js";

/**
 * Put copied cells into the table, from the focused cell on. All go in, or none.
 * @param {Sheet} sheet
 * @param {ClipboardEvent} event
 */
function paste(sheet, event) {
  const target = document.activeElement;
  if (!target?.matches("#data-holder .ag-cell, #data-holder .ag-header-cell")) return;
  event.preventDefault();
  const [row, column] = keysAt(sheet, target).map((key) => key.slice(2));
  if (column === undefined || sheet.shown !== "counts") {
    return toast("Numbers are pasted under Counts. Click the cell where the first should go.");
  }
  const block = parseBlock(event.clipboardData?.getData("text/plain") ?? "");
  const rows = sheet.rows.labels.slice(sheet.rows.labels.indexOf(row));
  const columns = sheet.columns.labels.slice(sheet.columns.labels.indexOf(column));
  const width = block.reduce((most, line) => Math.max(most, line.length), 0);
  if (block.length > rows.length || width > columns.length) {
    const room = `From this cell there is room for ${rows.length} × ${columns.length}`;
    return showError(`${room}, not for ${block.length} × ${width}. Nothing was pasted.`);
  }
  const cells = block.flatMap((line, i) =>
    line.map((text, j) => ({ row: rows[i], column: columns[j], value: parseCount(text.trim()) })),
  );
  const bad = cells.find(({ value }) => typeof value === "string");
  if (bad) return showError(`At ${bad.row} and ${bad.column}: ${bad.value} Nothing was pasted.`);
  dismissToast();
  dispatch({ type: "paste_counts", cells }).then(
    (done) => done && announce(`Pasted ${block.length} × ${width} cells`),
  );
}

/** @param {import("./grid.js").Grid} grid */
export function allowEdits(grid) {
  document.addEventListener("paste", (event) => paste(grid.sheet, event));
  warnOnLeaving(() => grid.editing);
  grid.api.addEventListener("cellEditRequest", (/** @type {FromGrid} */ edit) => {
    const { sheet } = grid;
    const { rows = 0, columns = 0 } = placeIn(edit);
    const value = parseCount(`${edit.newValue ?? ""}`.trim());
    if (typeof value === "string") return showError(`${value} The cell is as it was.`);
    dismissToast();
    if (value === sheet.values[rows][columns]) return;
    // Shown at once. The next sheet confirms it, or takes it back.
    sheet.values[rows][columns] = value;
    grid.api.refreshCells({ rowNodes: [edit.node], columns: [edit.column] });
    const [row, column] = [sheet.rows.labels[rows], sheet.columns.labels[columns]];
    dispatch({ type: "edit_count", row, column, value });
  });
  /** @param {FocusEvent} event */
  const nameEditor = ({ target }) => {
    if (!(target instanceof HTMLInputElement)) return;
    const labels = keysAt(grid.sheet, target.closest(".ag-cell")).map((key) => key.slice(2));
    target.ariaLabel = `Count of ${labels.join(" and ")}`;
  };
  /** @param {Event} event */
  const open = (event) => {
    const cell = cellOf(event);
    const keys = keysAt(grid.sheet, cell);
    if (keys.length === 1 && cell?.matches(".ag-header-cell, [col-id=label]")) {
      event.preventDefault();
      askName(grid.sheet, keys[0]);
    } else if (keys.length === 2 && grid.sheet.shown !== "counts") {
      toast("These numbers follow from the counts. Change them under Counts.");
    } else if (cell?.matches("[col-id^=variable]")) {
      toast("This column describes the rows, and is not analysed. Change its values in your file.");
    } else if (cell?.matches(".ag-cell.margin, [row-id=margin] .number")) {
      toast("Totals and averages follow from the counts. Change a count instead.");
    }
  };
  const holder = find("#data-holder");
  holder.addEventListener("focusin", nameEditor);
  holder.addEventListener("dblclick", open);
  holder.addEventListener("keydown", (event) => ["Enter", "F2"].includes(event.key) && open(event));
  command("data-rename", () => {
    const keys = selectedKeys();
    if (keys.length === 1) askName(grid.sheet, keys[0]);
    else toast("Select one row or one column to rename, by clicking its label.");
  });
  command("data-merge", () => dispatchAndSelect({ type: "merge", keys: selectedKeys() }));
}

/**
 * Carry out an action, and select the row or column that it makes.
 * @param {Action} action
 */
async function dispatchAndSelect(action) {
  const known = new Set(currentScene()?.points.key);
  if (!(await dispatch(action))) return;
  await settled();
  const made = currentScene()?.points.key.filter((key) => !known.has(key)) ?? [];
  if (made.length === 1) selectKeys(made);
}

/**
 * @param {Sheet} sheet
 * @param {string} key
 */
function askName(sheet, key) {
  const dialog = openDialog("rename");
  const side = key[0] === "r" ? "rows" : "columns";
  const [noun, label] = [side.slice(0, -1), key.slice(2)];
  const input = el("input", {
    id: "new-name",
    value: label,
    required: true,
    pattern: ".*\\S.*",
    maxlength: 1000,
  });
  // Warn of a taken name while it can be corrected. The server checks the other pages' labels.
  input.addEventListener("input", () => {
    const name = input.value.trim();
    const taken = name !== label && sheet[side].labels.includes(name);
    const advice = `There is already a ${noun} called “${name}”. Use another name, or merge the two.`;
    input.setCustomValidity(taken ? advice : "");
  });
  const form = el("form", { class: "row" }, input, el("button", { class: "primary" }, "Rename"));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    dialog.close();
    dispatchAndSelect({ type: "rename", side, label, name: input.value.trim() });
  });
  const prompt = el("label", { for: "new-name" }, `New name for the ${noun} “${label}”`);
  find(".content", dialog).replaceChildren(prompt, form);
  input.focus();
  input.select();
}
