// One analysis open in several tabs: a tab catches up when the user comes back to it.

import { el, find } from "../base/dom.js";
import { showError } from "../base/toast.js";
import { versionForked } from "../server/backend.js";
import { pageShown } from "../server/navigation.js";
import { ask, isGone, root } from "../server/requests.js";
import { route, session } from "../server/session.js";
import { viewSaved } from "../server/view-saving.js";
import { isBusy, refresh } from "../state/queue.js";

const FORKED =
  "This analysis was changed in another tab before your last edit was saved. Both are kept: " +
  "you are now working on a second version. ";

export function startOtherTabs() {
  addEventListener("focus", catchUp);
  document.addEventListener("visibilitychange", () => !document.hidden && catchUp());
  versionForked.on(explainFork);
  pageShown.on(removeNote);
}

async function catchUp() {
  await viewSaved();
  const { id, owned, version } = session;
  if (!id || !owned || isBusy()) return;
  const stored = await ask(route("version"), {}).catch((error) => {
    // The next edit finds out about any other failure, and says so.
    if (isGone(error) && session.id === id) showError(error);
  });
  if (!stored || session.id !== id || session.version !== version || isBusy()) return;
  if (stored.version !== version) refresh();
}

/**
 * Show a lasting note. The next edit would clear a toast before it was read.
 * @param {string} otherId
 */
function explainFork(otherId) {
  const href = new URL(`a/${otherId}`, root).href;
  const link = el("a", { href, target: "_blank" }, "Open the other version");
  const close = el("button", { class: "tool icon icon-close", "aria-label": "Dismiss" });
  close.addEventListener("click", removeNote);
  removeNote();
  const note = el("div", { id: "parted", role: "alert" }, el("p", {}, FORKED, link), close);
  find("#toast").before(note);
}

function removeNote() {
  document.querySelector("#parted")?.remove();
}
