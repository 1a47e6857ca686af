// The Data view: asks for the sheet that the user wants to see, and shows it.

import { el, find, setText } from "../base/dom.js";
import { report } from "../base/toast.js";
import { showTab, tabsChanged } from "../controls/tabs.js";
import { askUntilAnswered } from "../server/requests.js";
import { session } from "../server/session.js";
import { currentAnalysis, isBusy, undoHistory } from "../state/queue.js";
import { currentScene, sceneChanged } from "../state/scene.js";
import { selected } from "../state/selection.js";
import { view } from "../state/view.js";
import { allowEdits } from "./editing.js";
import { key, note } from "./formats.js";
import { Grid } from "./grid.js";
import { keyOf, link, SIDES, selectedKeys } from "./linking.js";
import { Pager } from "./pager.js";

export function startData() {
  const pane = find('[data-pane="view/data"]');
  const order = /** @type {HTMLSelectElement} */ (find("#data-order"));
  const pagers = SIDES.map((side) => new Pager(side, (page) => turn(side, page)));
  let pages = { rows: 0, columns: 0 };
  /** @type {Promise<{grid: Grid, mark: () => void}> | null} */
  let loading = null;
  /** The wish last sent. Empty when the sheet is out of date. */
  let asked = "";
  let latest = 0;
  /** Whether another panel has changed the selection since the grid last showed it. */
  let reveal = true;
  let dataOf = "";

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
    return { grid, mark: link(grid) };
  }

  async function update() {
    if (!currentScene() || !pane.classList.contains("current")) return;
    const shown = find("[data-tabs=data] [aria-selected=true]").dataset.tab;
    const wish = { shown, order: Math.max(0, Number.parseInt(view.tabs["data-order"], 10) || 0) };
    if (JSON.stringify(wish) === asked && !reveal) return;
    asked = JSON.stringify(wish);
    const [number, keys] = [++latest, reveal ? selectedKeys() : []];
    reveal = false;
    pane.ariaBusy = "true";
    try {
      const context = { id: session.id, analysis: currentAnalysis() };
      /** @type {Sheet} */
      const sheet = await askUntilAnswered("_ui/data/sheet", {
        ...wish,
        pages,
        reveal: keys,
        context,
      });
      loading ??= load(sheet);
      const { grid, mark } = await loading;
      if (number !== latest) return;
      // A sheet must not arrive under the user's typing, nor undo an edit that is on its way.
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
      report(error);
    }
    pane.ariaBusy = "false";
  }

  /** @param {Sheet} sheet */
  function describe(sheet) {
    pages = { rows: sheet.rows.page, columns: sheet.columns.page };
    pane.dataset.shown = sheet.shown;
    setText(find("#data-note"), note(sheet));
    find("#data-key").replaceChildren(...key(sheet));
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
    // Another analysis has no history; a copy made by an edit has.
    if (session.id !== dataOf && !undoHistory.past.length) pages = { rows: 0, columns: 0 };
    [asked, dataOf] = ["", session.id];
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
