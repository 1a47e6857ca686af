// Changing counts and names, and merging. Each is an action, so undo covers it.
import { command } from "../controls.js";
import { el, find } from "../dom.js";
import { openDialog } from "../menus.js";
import { dispatch, session, settled } from "../session.js";
import { dismiss, report, toast } from "../toast.js";
import { placeIn } from "./grid.js";
import { cellOf, keysAt, selectedKeys, selectKeys } from "./linking.js";

const LARGEST = 1e15;
// Commas may only group thousands, as the grid prints them.
const NUMBER = /^[+−-]?(([1-9]\d{0,2}(,\d{3})+|\d+)\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/**
 * The count that was typed, or what is wrong with it.
 * @param {string} text
 */
function countIn(text) {
  if (!text) return "A count cannot be blank. Enter 0 if nothing was counted.";
  if (!NUMBER.test(text) || /,\d{4}/.test(text)) {
    return `“${text}” is not a number. Enter a count such as 12 or 12.5.`;
  }
  const count = Number(text.replaceAll(",", "").replace("−", "-"));
  if (count < 0) return "A count cannot be negative. Enter zero or more.";
  return count > LARGEST ? "That count is too large. The most is 1e15." : count;
}

/** @param {import("./grid.js").Grid} grid */
export function allowEdits(grid) {
  grid.api.addEventListener("cellEditRequest", (/** @type {FromGrid} */ edit) => {
    const { sheet } = grid;
    const { rows = 0, columns = 0 } = placeIn(edit);
    const value = countIn(`${edit.newValue ?? ""}`.trim());
    if (typeof value === "string") return report(`${value} The cell is as it was.`);
    dismiss();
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
  command("data-merge", () => selectingNew({ type: "merge", keys: selectedKeys() }));
}

/**
 * Carry out an action, and select the row or column that it makes.
 * @param {Action} action
 */
async function selectingNew(action) {
  const known = new Set(session.scene?.points.key);
  if (!(await dispatch(action))) return;
  await settled();
  const made = session.scene?.points.key.filter((key) => !known.has(key)) ?? [];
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
  // Said here, while the name can still be corrected. The server knows the other pages' labels.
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
    selectingNew({ type: "rename", side, label, name: input.value.trim() });
  });
  const prompt = el("label", { for: "new-name" }, `New name for the ${noun} “${label}”`);
  find(".content", dialog).replaceChildren(prompt, form);
  input.focus();
  input.select();
}
