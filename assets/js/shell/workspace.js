// The frame round the panels: the title, history, the keyboard, and enlarging a panel.

import { closest, el, find, findAll } from "../base/dom.js";
import { command } from "../controls/controls.js";
import { closeMenus } from "../controls/menus.js";
import { go } from "../server/navigation.js";
import { connection, root } from "../server/requests.js";
import { busyChanged, dispatch, redo, sceneChanged, session, undo } from "../server/session.js";
import { select } from "../state/selection.js";
import { startOtherTabs } from "./other-tabs.js";

export function startWorkspace() {
  startTitle();
  startOtherTabs();
  command("undo", undo);
  command("redo", redo);
  command("clear-selection", () => select([], "page"));
  command("enlarge", (_value, control) => enlarge(control.closest(".panel")));
  document.addEventListener("keydown", shortcut);
  busyChanged.on((busy) => document.body.classList.toggle("busy", busy));
  connection.on((answering) => {
    find("#outage").hidden = answering;
  });
  const home = find("[data-home]");
  home.setAttribute("href", root.href);
  home.addEventListener("click", (event) => {
    if (event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    go();
  });
}

function startTitle() {
  const title = el("input", { "aria-label": "Title of the analysis", maxlength: 200 });
  find("#title").append(title);
  title.addEventListener("change", () =>
    dispatch({ type: "set", path: "title", value: title.value }),
  );
  title.addEventListener("keydown", (event) => event.key === "Enter" && title.blur());
  sceneChanged.on((scene) => {
    if (document.activeElement !== title) title.value = scene.title;
    document.title = `${scene.title || "Untitled"} · Spreadplot`;
  });
}

/**
 * Let a panel fill the workspace; the same panel again, or null, puts it back.
 * @param {Element | null} chosen
 */
export function enlarge(chosen) {
  const next = chosen?.classList.contains("enlarged") ? null : chosen;
  for (const grid of findAll(".spreadplot")) grid.classList.toggle("covered", grid.contains(next));
  for (const panel of findAll(".panel")) {
    panel.classList.toggle("enlarged", panel === next);
    panel
      .querySelector("[data-command=enlarge]")
      ?.setAttribute("aria-pressed", `${panel === next}`);
  }
}

/** @param {KeyboardEvent} event */
function shortcut(event) {
  if (!session.id || document.querySelector("dialog[open]")) return;
  if (event.key === "Escape" && closeMenus()) return;
  if (closest(event, "input:not([type=checkbox]), textarea")) return;
  const key = event.key.toLowerCase();
  if (key === "escape") document.querySelector(".enlarged") ? enlarge(null) : select([], "page");
  else if ((event.ctrlKey || event.metaKey) && (key === "z" || key === "y")) {
    event.preventDefault();
    key === "y" || event.shiftKey ? redo() : undo();
  }
}
