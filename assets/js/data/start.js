// The Data view: asks for the sheet that the user wants to see, and shows it.

import { el, find, setText } from "../base/dom.js";
import { showError } from "../base/toast.js";
import { showTab, tabsChanged } from "../controls/tabs.js";
import { askUntilAnswered } from "../server/requests.js";
import { session } from "../server/session.js";
import { currentAnalysis, isBusy, undoHistory } from "../state/queue.js";
import { currentScene, sceneChanged } from "../state/scene.js";
import { selected } from "../state/selection.js";
import { view } from "../state/view.js";
import { allowEdits } from "./editing.js";
import { note, shadingKey } from "./formats.js";
import { Grid } from "./grid.js";
import { keyOf, linkToSelection, SIDES, selectedKeys } from "./linking.js";
import { Pager } from "./pager.js";

export function startData() {
  const pane = find('[data-pane="view/data"]');
  const order = /** @type {HTMLSelectElement} */ (find("#data-order"));
  const pagers = SIDES.map((side) => new Pager(side, (page) => turn(side, page)));
  let pages = { rows: 0, columns: 0 };
  /** @type {Promise<{grid: Grid, mark: () => void}> | null} */
  let loading = null;
  /** The last request, as JSON. Empty when the sheet is out of date. */
  let asked = "";
  let latest = 0;
  /** Whether another panel has changed the selection since the grid last showed it. */
  let reveal = true;
  let shownId = "";

  /**
   * @param {Side} side
   * @param {number} page
   */
  function turn(side, page) {
    pages = { ...pages, [side]: page };
    asked = "";
    update();
  }

  /** @param {Sheet} sheet */
  async function load(sheet) {
    const grid = await Grid.load(sheet).catch((error) => {
      loading = null;
      throw error;
    });
    allowEdits(grid);
    grid.api.addEventListener("cellEditingStopped", () => requestAnimationFrame(update));
    return { grid, mark: linkToSelection(grid) };
  }

  async function update() {
    if (!currentScene() || !pane.classList.contains("current")) return;
    const shown = find("[data-tabs=data] [aria-selected=true]").dataset.tab;
    const wanted = { shown, order: Math.max(0, Number.parseInt(view.tabs["data-order"], 10) || 0) };
    if (JSON.stringify(wanted) === asked && !reveal) return;
    asked = JSON.stringify(wanted);
    const [number, keys] = [++latest, reveal ? selectedKeys() : []];
    reveal = false;
    pane.ariaBusy = "true";
    try {
      const context = { id: session.id, analysis: currentAnalysis() };
      /** @type {Sheet} */
      const sheet = await askUntilAnswered("_ui/data/sheet", {
        ...wanted,
        pages,
        reveal: keys,
        context,
      });
      loading ??= load(sheet);
      const { grid, mark } = await loading;
      if (number !== latest) return;
      // Drop the sheet if it would interrupt typing, or hide an edit that is on its way.
      if (grid.editing || isBusy()) asked = "";
      else {
        describe(sheet);
        grid.show(sheet);
        grid.scrollTo(firstOf(keys, sheet), "middle");
        mark();
      }
    } catch (error) {
      if (number !== latest) return;
      asked = "";
      showError(error);
    }
    pane.ariaBusy = "false";
  }

  /** @param {Sheet} sheet */
  function describe(sheet) {
    pages = { rows: sheet.rows.page, columns: sheet.columns.page };
    pane.dataset.shown = sheet.shown;
    setText(find("#data-note"), note(sheet));
    find("#data-key").replaceChildren(...shadingKey(sheet));
    for (const pager of pagers) pager.show(sheet);
    if (order.length !== sheet.dims + 1) {
      const name = (/** @type {number} */ dim) => (dim ? `By dimension ${dim}` : "As in the file");
      const dims = [...Array(sheet.dims + 1).keys()];
      order.replaceChildren(...dims.map((dim) => el("option", { value: dim }, name(dim))));
    }
    order.value = `${sheet.order}`;
  }

  find("#data-pages").append(...pagers.map((pager) => pager.element));
  order.addEventListener("change", () => {
    pages = { rows: 0, columns: 0 };
    showTab("data-order", order.value);
  });
  selected.on((source) => {
    if (!pane.classList.contains("current") && source !== "scene") reveal = true;
  });
  sceneChanged.on(() => {
    // Go to the first page for another analysis, but not for a copy that an edit made.
    if (session.id !== shownId && !undoHistory.past.length) pages = { rows: 0, columns: 0 };
    [asked, shownId] = ["", session.id];
    queueMicrotask(update);
  });
  tabsChanged.on(() => queueMicrotask(update));
}

/**
 * @param {string[]} keys
 * @param {Sheet} sheet
 * @returns {Place}
 */
function firstOf(keys, sheet) {
  const wanted = new Set(keys);
  const [rows, columns] = SIDES.map((side) => {
    const at = sheet[side].labels.findIndex((label) => wanted.has(keyOf(side, label)));
    return at < 0 ? undefined : at;
  });
  return { rows, columns };
}
