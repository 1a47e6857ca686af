// The frame round the panels: the title, undo, keyboard shortcuts and the outage banner.

import { closest, el, find } from "../base/dom.js";
import { command } from "../controls/controls.js";
import { closeMenus } from "../controls/menus.js";
import { enlarge } from "../panels/enlarge.js";
import { navigate } from "../server/navigation.js";
import { connection, root } from "../server/requests.js";
import { session } from "../server/session.js";
import { busyChanged, dispatch, redo, undo } from "../state/queue.js";
import { sceneChanged } from "../state/scene.js";
import { select } from "../state/selection.js";
import { startOtherTabs } from "./other-tabs.js";

export function startWorkspace() {
  startTitle();
  startOtherTabs();
  command("undo", undo);
  command("redo", redo);
  command("clear-selection", () => select([], "page"));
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
    navigate();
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

/** @param {KeyboardEvent} event */
function shortcut(event) {
  if (!session.id || document.querySelector("dialog[open]")) return;
  if (event.key === "Escape" && closeMenus()) return;
  if (closest(event, "input:not([type=checkbox]), textarea")) return;
  const key = event.key.toLowerCase();
  if (key === "escape") {
    if (document.querySelector(".enlarged")) enlarge(null);
    else select([], "page");
  } else if ((event.ctrlKey || event.metaKey) && (key === "z" || key === "y")) {
    event.preventDefault();
    if (key === "y" || event.shiftKey) redo();
    else undo();
  }
}
