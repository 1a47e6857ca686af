// Joins the grid to the one selection.

import { closest, find, findAll } from "../base/dom.js";
import { nextFrame } from "../base/signal.js";
import { announce } from "../base/toast.js";
import { currentScene } from "../state/scene.js";
import {
  extendsSelection,
  hover,
  hovered,
  pointsOf,
  select,
  selected,
  selection,
} from "../state/selection.js";
import { view } from "../state/view.js";
import { placeOf } from "./grid.js";

/** @type {Side[]} */
export const SIDES = ["rows", "columns"];
const CELLS = ".ag-cell, .ag-header-cell";

/** @type {string[]} Selected here, but not on the map: empty, excluded, or one of too many. */
let undrawn = [];

export const selectedKeys = () => [...new Set([...view.selection, ...undrawn])];

/**
 * @param {Side} side
 * @param {string} label
 */
export const keyOf = (side, label) => `${side[0]}:${label}`;

/** @param {string[]} keys */
export function selectKeys(keys) {
  undrawn = keys.filter((key) => !pointsOf([key]).length);
  select(pointsOf(keys), "data");
}

/**
 * The row, the column, or both, that an element of the grid stands for.
 * @param {Sheet} sheet
 * @param {Element | null} cell
 */
export function keysAt(sheet, cell) {
  if (!cell || sheet.shown === "respondents") return [];
  const row = cell.closest("[row-id]")?.getAttribute("row-id") ?? null;
  const place = placeOf(row, cell.getAttribute("col-id"));
  return SIDES.flatMap((side) => {
    const label = sheet[side].labels[place[side] ?? -1];
    return label === undefined ? [] : keyOf(side, label);
  });
}

/**
 * The cell or heading where an event happened, unless it was in an editor or on a handle.
 * @param {Event} event
 */
export function cellOf(event) {
  return closest(event, "input, .ag-header-cell-resize") ? null : closest(event, CELLS);
}

/**
 * Link the grid to the selection. Returns a function that marks the selected cells again.
 * @param {import("./grid.js").Grid} grid
 */
export function linkToSelection(grid) {
  const holder = find("#data-holder");
  const mark = nextFrame(() => {
    if (!holder.offsetParent) return;
    const chosen = new Set(selectedKeys());
    const pointed = selection.hover.map((point) => currentScene()?.points.key[point]);
    for (const cell of findAll(CELLS, holder)) {
      const keys = keysAt(grid.sheet, cell);
      const count = keys.filter((key) => chosen.has(key)).length;
      cell.setAttribute("aria-selected", `${count > 0}`);
      cell.toggleAttribute("data-crossing", count === 2);
      cell.toggleAttribute("data-hovered", keys.length === 1 && pointed.includes(keys[0]));
    }
  });
  /** @param {MouseEvent | KeyboardEvent} event */
  const choose = (event) => {
    const keys = keysAt(grid.sheet, cellOf(event));
    if (!keys.length) return;
    event.preventDefault();
    const kept = extendsSelection(event) ? selectedKeys() : [];
    const remove = keys.every((key) => kept.includes(key));
    selectKeys(remove ? kept.filter((key) => !keys.includes(key)) : [...kept, ...keys]);
    const names = keys.map((key) => key.slice(2)).join(" and ");
    announce(`${names} ${remove ? "no longer selected" : "selected"}`);
  };
  holder.addEventListener("click", choose);
  holder.addEventListener("keydown", (event) => event.key === " " && choose(event));
  holder.addEventListener("pointerover", (event) =>
    hover(pointsOf(keysAt(grid.sheet, cellOf(event))), "data"),
  );
  holder.addEventListener("pointerleave", () => hover([], "data"));
  // The grid makes its cells as they scroll into view.
  new MutationObserver(mark).observe(holder, { childList: true, subtree: true });
  selected.on((source) => {
    if (source !== "data") undrawn = [];
    mark();
  });
  hovered.on(mark);
  return mark;
}
