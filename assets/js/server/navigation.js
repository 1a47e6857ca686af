// Shows the page that the address names: the start page, or the analysis at /a/<id>.

import { Signal } from "../base/signal.js";
import { dismissToast, showError } from "../base/toast.js";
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
export async function showAddress(ready) {
  const turn = ++latest;
  const [, id] = location.pathname.slice(root.pathname.length).match(/^a\/([^/]+)/) ?? [];
  try {
    await settled();
    const [showAnalysis] = await Promise.all([id ? fetchAnalysis(id) : null, ready]);
    if (turn !== latest) return;
    closeAnalysis();
    showAnalysis?.();
    show(showAnalysis ? "workspace" : "start");
  } catch (error) {
    await ready;
    closeAnalysis();
    show("start");
    showError(error);
  }
}

/**
 * Open a stored analysis, or with no id the start page.
 * @param {string} [id]
 */
export async function navigate(id) {
  await settled();
  dismissToast();
  history.pushState(null, "", new URL(id ? `a/${id}` : ".", root));
  await showAddress();
}

addEventListener("popstate", () => showAddress());
