// The address says what shows: the start page, or /a/<id>.

import { Signal } from "../base/signal.js";
import { dismiss, report } from "../base/toast.js";
import { settled } from "../state/queue.js";
import { root } from "./requests.js";
import { closeAnalysis, fetchAnalysis } from "./session.js";

/** @type {Signal<"start" | "workspace">} */
export const pageShown = new Signal();

let latest = 0;

/** @param {"start" | "workspace"} page */
function show(page) {
  document.body.dataset.page = page;
  scrollTo(0, 0);
  if (page === "start") document.title = "Spreadplot";
  pageShown.emit(page);
}

/**
 * Show what the address names.
 * @param {Promise<void>} [ready] The analysis is fetched while the page still renders.
 */
export async function follow(ready) {
  const turn = ++latest;
  const [, id] = location.pathname.slice(root.pathname.length).match(/^a\/([^/]+)/) ?? [];
  try {
    await settled();
    const [present] = await Promise.all([id ? fetchAnalysis(id) : null, ready]);
    if (turn !== latest) return;
    closeAnalysis();
    present?.();
    show(present ? "workspace" : "start");
  } catch (error) {
    await ready;
    closeAnalysis();
    show("start");
    report(error);
  }
}

/**
 * Open a stored analysis, or with no id the start page.
 * @param {string} [id]
 */
export async function go(id) {
  await settled();
  dismiss();
  history.pushState(null, "", new URL(id ? `a/${id}` : ".", root));
  await follow();
}

addEventListener("popstate", () => follow());
