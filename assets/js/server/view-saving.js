// Stores the view on the server. Only what this tab changed is sent, so other tabs lose nothing.
import { view } from "../state/view.js";
import { connection, send } from "./requests.js";

/** Browsers let only 64 kB of requests outlive the page. */
const MOST_BYTES_ON_LEAVING = 60_000;

/** Where to send changes, and the view that the server has. Others' analyses have no path. */
let target = { path: "", stored: structuredClone(view) };
let sending = Promise.resolve();

/** @type {(a: unknown, b: unknown) => boolean} */
const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);
/** @param {unknown} change */
const outlivesPage = (change) => new Blob([JSON.stringify(change)]).size < MOST_BYTES_ON_LEAVING;

/**
 * @param {string} path
 * @param {ViewState} stored
 */
export function beginSaving(path, stored) {
  target = { path, stored: structuredClone(stored) };
}

/** Resolves when every save so far has been answered. */
export const viewSaved = () => sending;

function unsavedChange() {
  const stored = /** @type {Record<string, unknown>} */ ({ ...target.stored });
  const fields = Object.entries(view).filter(([name, value]) => !same(value, stored[name]));
  if (!target.path || !fields.length) return null;
  /** @type {Partial<ViewState>} */
  const changed = structuredClone(Object.fromEntries(fields));
  // Zooms and outlines belong to the axes that they were made on.
  if (changed.zooms || changed.regions) changed.frame = view.frame;
  return { view: changed };
}

/** @param {{now?: boolean}} [options] Use `now` when the page closes: it waits for no other save. */
export function saveView({ now = false } = {}) {
  sending = now ? sendChange() : sending.then(sendChange);
}

async function sendChange() {
  const [{ path, stored }, change] = [target, unsavedChange()];
  if (!change) return;
  try {
    await send(path, change, { keepalive: outlivesPage(change) });
    Object.assign(stored, change.view);
  } catch {
    // The change is still unsaved, so the next save sends it again.
  }
}

connection.on((answers) => {
  if (answers) saveView();
});
