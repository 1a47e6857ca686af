// The small window that shows while a file is sent and read.
import { find, setText } from "../base/dom.js";
import { openDialog } from "../controls/menus.js";

// Milliseconds before the window shows, so that it does not flash for a small file.
const DELAY = 300;

/** @type {AbortController | null} */
let running = null;

/**
 * Run one piece of work at a time. Cancel aborts its signal, and so does newer work.
 * @template T
 * @param {(signal: AbortSignal) => Promise<T>} work
 * @returns {Promise<T | null>} Null if it was cancelled.
 */
export async function withProgress(work) {
  running?.abort();
  const own = new AbortController();
  running = own;
  const dialog = /** @type {HTMLDialogElement} */ (find("#progress-dialog"));
  const timer = setTimeout(() => {
    if (own.signal.aborted) return;
    openDialog("progress");
    dialog.onclose = () => !dialog.open && own.abort();
  }, DELAY);
  try {
    const result = await work(own.signal);
    return own.signal.aborted ? null : result;
  } catch (error) {
    if (own.signal.aborted) return null;
    throw error;
  } finally {
    clearTimeout(timer);
    if (running === own) {
      running = null;
      dialog.onclose = null;
      dialog.close();
    }
  }
}

/**
 * @param {string} phase
 * @param {number} [sent] In bytes. Without it, the bar shows no share.
 * @param {number} [total]
 */
export function showProgress(phase, sent, total) {
  const dialog = find("#progress-dialog");
  const known = sent !== undefined && total;
  setText(find(".phase", dialog), phase);
  setText(find(".status", dialog), known ? `${megabytes(sent)} of ${megabytes(total)} MB` : "");
  if (known) find("progress", dialog).setAttribute("value", `${sent / total}`);
  else find("progress", dialog).removeAttribute("value");
}

/** @param {number} bytes */
export const megabytes = (bytes) => (Math.ceil(bytes / 1e5) / 10).toFixed(1);
