import { closest, findAll } from "../base/dom.js";
import { Signal } from "../base/signal.js";
import { sceneChanged } from "../state/scene.js";
import { setView, view, viewChanged } from "../state/view.js";
import { flagsChanged } from "./controls.js";

/** @type {Signal} */
export const tabsChanged = new Signal();

/**
 * @param {string} group
 * @param {string} tab
 */
export function showTab(group, tab) {
  setView({ tabs: { ...view.tabs, [group]: tab } });
}

/** @param {HTMLElement} list */
const available = (list) => findAll("[data-tab]:not([hidden])", list);

export function startTabs() {
  for (const list of findAll("[data-tabs]")) {
    const group = list.dataset.tabs ?? "";
    list.addEventListener("click", (event) => {
      const tab = closest(event, "[data-tab]")?.dataset.tab;
      if (tab) showTab(group, tab);
    });
    list.addEventListener("keydown", (event) => {
      const [step, tabs] = [{ ArrowLeft: -1, ArrowRight: 1 }[event.key], available(list)];
      if (!step) return;
      const next = tabs.at(
        (tabs.indexOf(/** @type {HTMLElement} */ (event.target)) + step) % tabs.length,
      );
      next?.click();
      next?.focus();
    });
  }
  for (const signal of [sceneChanged, flagsChanged]) signal.on(show);
  viewChanged.on((change) => change.tabs && show());
}

function show() {
  for (const list of findAll("[data-tabs]")) {
    const [group, tabs] = [list.dataset.tabs ?? "", available(list)];
    const current = tabs.find((tab) => tab.dataset.tab === view.tabs[group]) ?? tabs[0];
    for (const tab of findAll("[data-tab]", list)) {
      tab.setAttribute("aria-selected", `${tab === current}`);
      tab.tabIndex = tab === current ? 0 : -1;
      for (const pane of findAll(`[data-pane="${group}/${tab.dataset.tab}"]`)) {
        pane.classList.toggle("current", tab === current);
      }
    }
  }
  tabsChanged.emit();
}
