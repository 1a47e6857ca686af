// The stored record of the open analysis, and what this tab keeps of it over a reload.
import { warnOnLeaving } from "../base/leaving.js";
import {
  busyChanged,
  currentAnalysis,
  hasWaitingEdits,
  openAnalysis,
  undoHistory,
} from "../state/queue.js";
import { clearScene } from "../state/scene.js";
import { restoreView, view } from "../state/view.js";
import { askUntilAnswered } from "./requests.js";
import { beginSaving, saveView } from "./view-saving.js";

export const session = {
  id: "",
  /** Whether this browser may change the stored analysis. If not, a change makes a copy. */
  owned: false,
  /** Whether this browser may go back to the file, and read it in another way. */
  rereadable: false,
  /** Sent with every change, so that the server can tell if another tab has saved since. */
  version: "",
};

/** @param {string} operation */
export const route = (operation) => `_ui/a/${session.id}/${operation}`;

/**
 * Fetch a stored analysis, and return a function that shows it.
 * @param {string} id
 */
export async function fetchAnalysis(id) {
  const answer = await askUntilAnswered(`_ui/a/${encodeURIComponent(id)}`);
  return () => {
    const { owned, rereadable, version, analysis, scene } = answer;
    const kept = JSON.parse(sessionStorage.getItem(id) ?? "null");
    const upToDate = JSON.stringify(kept?.analysis) === JSON.stringify(analysis);
    const { past, future, view: ownView = answer.view } = upToDate ? kept : {};
    Object.assign(session, { id, owned, rereadable, version });
    document.body.classList.toggle("guest", answer.guest);
    restoreView(ownView);
    beginSaving(owned ? route("view") : "", answer.view);
    openAnalysis({ analysis, scene, past, future });
  };
}

export function closeAnalysis() {
  keepForReload();
  beginSaving("", view);
  session.id = "";
  clearScene();
}

/** Keep the view and the history. This runs on leaving, so that looking around makes no request. */
function keepForReload() {
  if (!session.id) return;
  const kept = { analysis: currentAnalysis(), ...undoHistory, view };
  try {
    sessionStorage.setItem(session.id, JSON.stringify(kept));
  } catch {
    // The tab's storage is full or off. The server has the analysis; only undo is lost.
    sessionStorage.clear();
  }
  saveView({ now: true });
}

busyChanged.on((busy) => {
  if (!busy) saveView();
});
warnOnLeaving(hasWaitingEdits);
addEventListener("pagehide", keepForReload);
document.addEventListener("visibilitychange", () => {
  if (document.hidden) keepForReload();
});
