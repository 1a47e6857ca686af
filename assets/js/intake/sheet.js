// An empty sheet to type or paste into. What it holds lasts as long as the tab.

import { el, find, setText } from "../base/dom.js";
import { warnOnLeaving } from "../base/leaving.js";
import { command } from "../controls/controls.js";
import { openDialog } from "../controls/menus.js";
import { extent, formatBlock, isBlock, letters, parseBlock } from "./cells.js";
import { openFile } from "./transfer.js";

const [LEAST_LINES, LEAST_COLUMNS] = [10, 7];
// Every cell is an input, and more of them make typing slow.
const MOST_CELLS = 6000;
const MOST_UNDO_STEPS = 100;
const STORAGE_KEY = "sheet";

/** @type {string[][]} */
let cells = [];
/** @type {HTMLInputElement[][]} */
const inputs = [];
/** @type {Record<"past" | "future", string[][][]>} */
const history = { past: [], future: [] };
/** @type {EventTarget | null} The cell being typed in. All its keystrokes are one step to undo. */
let typing = null;
/** Where a run of Tabs began. Enter goes on below it, as in a spreadsheet. */
let runStart = -1;
/** The name of the file whose cells are being corrected, if any. */
let fileName = "";
/** Whether the sheet has changed since it was last sent to the server. */
let unsent = false;

const dialog = () => find("#sheet-dialog");
/** @param {string} text */
const say = (text) => setText(find(".status", dialog()), text);

export function startSheet() {
  const area = find(".cells", dialog());
  area.append(el("table", {}, el("thead", {}, el("tr", {}, el("td"))), el("tbody")));
  cells = parseBlock(sessionStorage.getItem(STORAGE_KEY) ?? "");
  area.addEventListener("input", type);
  area.addEventListener("keydown", move);
  area.addEventListener("pointerdown", () => {
    runStart = -1;
  });
  area.addEventListener("focusin", ({ target }) => {
    typing = null;
    // Only the last focused cell is a stop for Tab.
    for (const input of area.querySelectorAll("[tabindex='0']"))
      input.setAttribute("tabindex", "-1");
    if (target instanceof HTMLInputElement) target.tabIndex = 0;
  });
  dialog().addEventListener("paste", paste);
  dialog().addEventListener("keydown", shortcut);
  warnOnLeaving(() => unsent && extent(cells)[0] > 0);
  command("type-table", () => openSheet());
  command("open-sheet", analyse);
  command("clear-sheet", () => {
    fileName = "";
    replace([]);
    focus(0, 0);
    say("Cleared. Ctrl+Z brings it back.");
  });
}

/**
 * @param {string[][] | null} [content] In place of what the sheet holds.
 * @param {[number, number]} [at]
 * @param {string} [hint]
 */
export function openSheet(content = null, at = [0, 0], hint = "") {
  if (content) replace(content);
  else show();
  runStart = -1;
  openDialog("sheet");
  focus(...at);
  say(hint);
}

/**
 * Open a file, whose cells can be corrected in the sheet if they are refused.
 * @param {File} file
 */
export function openCorrectable(file) {
  return openFile(file, {
    correct(content, at) {
      fileName = file.name;
      openSheet(content, at, "This is a copy. The file itself stays as it is.");
    },
  });
}

/**
 * Open cells from the clipboard as a file.
 * @param {string} text
 */
export function openPasted(text) {
  return openCorrectable(new File([text], "Pasted table"));
}

async function analyse() {
  const [height, width] = extent(cells);
  if (!height) return say("The sheet is empty. Type or paste a table first.");
  const filled = inputs.slice(0, height).map((row) => row.slice(0, width).map((i) => i.value));
  // Lines of a CSV file all land in the first column, and the reader finds their separator.
  const text = width > 1 ? formatBlock(filled) : filled.join("\n");
  /** @type {Omit<FileSource, "path">} */
  const handlers = { typed: true, correct: (_, at) => openSheet(null, at) };
  say("");
  unsent = false;
  await openFile(
    new File([text], fileName || "My table"),
    handlers,
    width > 1 ? { separator: "\t" } : {},
  ).catch((error) => {
    unsent = true;
    say(error.message);
  });
}

/** @param {string[][]} content */
function replace(content) {
  remember();
  cells = content.map((row) => [...row]);
  show();
}

function remember() {
  history.past = [...history.past, structuredClone(cells)].slice(-MOST_UNDO_STEPS);
  history.future = [];
  typing = null;
  unsent = true;
}

/** @type {(line: number, column: number, text: string) => void} */
function put(line, column, text) {
  while (cells.length <= line) cells.push([]);
  while (cells[line].length < column) cells[line].push("");
  cells[line][column] = text;
}

/** Put the cells on the screen, with room to go on, and keep them for a reload. */
function show() {
  const [height, width] = extent(cells);
  grow(Math.max(height + 2, LEAST_LINES), Math.max(width + 1, LEAST_COLUMNS));
  for (const [line, row] of inputs.entries()) {
    for (const [column, input] of row.entries()) {
      const text = cells[line]?.[column] ?? "";
      if (input.value !== text) input.value = text;
    }
  }
  try {
    sessionStorage.setItem(STORAGE_KEY, formatBlock(cells));
  } catch {
    // The tab's storage is full. The sheet still lasts until the page is left.
  }
}

/** @type {(height: number, width: number) => void} */
function grow(height, width) {
  const head = find("thead tr", dialog());
  const body = find("tbody", dialog());
  while (head.children.length <= width) {
    head.append(el("th", { scope: "col" }, letters(head.children.length - 1)));
  }
  while (inputs.length < height) {
    inputs.push([]);
    body.append(el("tr", {}, el("th", { scope: "row" }, `${inputs.length}`)));
  }
  const columns = head.children.length - 1;
  for (const [line, row] of inputs.entries()) {
    while (row.length < columns) {
      const name = `${letters(row.length)}${line + 1}`;
      const input = el("input", { "aria-label": name, tabindex: -1, autocomplete: "off" });
      Object.assign(input.dataset, { line, column: row.length });
      input.spellcheck = false;
      row.push(input);
      body.children[line].append(el("td", {}, input));
    }
  }
}

/** @param {EventTarget | null} target */
function place(target) {
  const { line = 0, column = 0 } = target instanceof HTMLInputElement ? target.dataset : {};
  return [Number(line), Number(column)];
}

/** @type {(line: number, column: number) => void} */
function focus(line, column) {
  if (line < 0 || column < 0) return;
  grow(line + 1, column + 1);
  inputs[line][column].focus();
  inputs[line][column].select();
}

/** @param {Event} event */
function type({ target }) {
  if (!(target instanceof HTMLInputElement)) return;
  if (typing !== target) remember();
  typing = target;
  const [line, column] = place(target);
  put(line, column, target.value);
  show();
  say("");
}

/** @param {KeyboardEvent} event */
function move(event) {
  const { target: input, key, shiftKey } = event;
  if (!(input instanceof HTMLInputElement) || event.isComposing) return;
  if (event.ctrlKey || event.metaKey || event.altKey || (shiftKey && key.startsWith("Arrow")))
    return;
  const [line, column] = place(input);
  const { selectionStart: from, selectionEnd: to, value } = input;
  const step = shiftKey ? -1 : 1;
  /** @type {Record<string, number[] | false>} */
  const targets = {
    ArrowUp: [line - 1, column],
    ArrowDown: [line + 1, column],
    ArrowLeft: from === 0 && (to === 0 || to === value.length) && [line, column - 1],
    ArrowRight: to === value.length && (from === 0 || from === to) && [line, column + 1],
    Enter: [line + step, runStart < 0 || shiftKey ? column : runStart],
    // Past either end of a line, Tab leaves the sheet.
    Tab: column + step >= 0 && column + step < inputs[line].length && [line, column + step],
  };
  if (key === "F2") input.setSelectionRange(value.length, value.length);
  const next = targets[key];
  if (!next) return;
  event.preventDefault();
  if (key !== "Tab") runStart = -1;
  else if (runStart < 0) runStart = column;
  focus(next[0], next[1]);
}

/** @param {KeyboardEvent} event */
function shortcut(event) {
  const key = event.key.toLowerCase();
  if (!(event.ctrlKey || event.metaKey) || !["enter", "z", "y"].includes(key)) return;
  event.preventDefault();
  if (key === "enter") return void analyse();
  const { past, future } = history;
  const [from, to] = key === "y" || event.shiftKey ? [future, past] : [past, future];
  const content = from.pop();
  if (!content) return;
  to.push(cells);
  [cells, typing] = [content, null];
  show();
  say("");
}

/** @param {ClipboardEvent} event */
function paste(event) {
  const text = event.clipboardData?.getData("text/plain") ?? "";
  if (!isBlock(text)) return;
  event.preventDefault();
  const block = text.length < 200 * MOST_CELLS ? parseBlock(text) : null;
  const [height, width] = block ? extent(block) : [MOST_CELLS, MOST_CELLS];
  if (!block || height * Math.max(width, LEAST_COLUMNS) > MOST_CELLS) {
    say("That is too large for the sheet, so it is opened as it is.");
    return void openPasted(text).catch((error) => say(error.message));
  }
  const [top, left] = place(event.target);
  remember();
  for (const [line, row] of block.entries()) {
    for (const [column, value] of row.entries()) put(top + line, left + column, value);
  }
  show();
  say(`Pasted ${height} × ${width} cells.`);
}
