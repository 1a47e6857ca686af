// Stores the view on the server. Only what this tab changed is sent, so other tabs lose nothing.
import { warnOnLeaving } from "../base/leaving.js";
import { showError } from "../base/toast.js";
import { setView, view, viewChanged } from "../state/view.js";
import { connection, Refusal, send } from "./requests.js";

/** Browsers let only 64 kB of requests outlive the page. */
const MOST_BYTES_ON_LEAVING = 60_000;
/** A label is stored once it has been at rest for this long, in milliseconds. */
const LABEL_REST = 400;

/** Where to send changes, and the view that the server has. Others' analyses have no path. */
let target = { path: "", stored: structuredClone(view) };
let sending = Promise.resolve();
let labelTimer = 0;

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

/** @returns {LabelChanges} The labels that were dragged or put back since the last save. */
export function labelChanges() {
  const { labels } = target.stored;
  const keys = Object.keys({ ...labels, ...view.labels });
  const changed = keys.filter((key) => !same(labels[key], view.labels[key]));
  return Object.fromEntries(changed.map((key) => [key, view.labels[key] ?? null]));
}

/**
 * @param {ViewState["labels"]} labels
 * @param {LabelChanges} changes
 */
export function withLabelChanges(labels, changes) {
  const result = { ...labels };
  for (const [key, offset] of Object.entries(changes)) {
    if (offset) result[key] = offset;
    else delete result[key];
  }
  return result;
}

/** @param {ViewState["labels"]} labels As they are stored now, after other tabs' changes. */
export function adoptLabels(labels) {
  const merged = withLabelChanges(labels, labelChanges());
  target.stored.labels = labels;
  if (!same(merged, view.labels)) setView({ labels: merged });
}

/** Resolves when every save so far has been answered. */
export const viewSaved = () => sending;

function unsavedChange() {
  const { labels: _, ...rest } = view;
  const stored = /** @type {Record<string, unknown>} */ ({ ...target.stored });
  const fields = Object.entries(rest).filter(([name, value]) => !same(value, stored[name]));
  const labels = labelChanges();
  if (!target.path || !(fields.length || Object.keys(labels).length)) return null;
  /** @type {Partial<ViewState>} */
  const changed = structuredClone(Object.fromEntries(fields));
  // Zooms and outlines belong to the axes that they were made on.
  if (changed.zooms || changed.regions) changed.frame = view.frame;
  return { view: changed, labels };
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
    Object.assign(stored, change.view, { labels: withLabelChanges(stored.labels, change.labels) });
  } catch (error) {
    // The change is still unsaved, so the next save sends it again.
    if (error instanceof Refusal && Object.keys(change.labels).length) showError(error);
  }
}

let answering = true;
connection.on((answers) => {
  answering = answers;
  if (answers) saveView();
});

viewChanged.on((change) => {
  if (!change.labels) return;
  clearTimeout(labelTimer);
  labelTimer = setTimeout(saveView, LABEL_REST);
});

warnOnLeaving(() => {
  const change = unsavedChange();
  if (!change || !Object.keys(change.labels).length) return false;
  return !answering || !outlivesPage(change);
});
