// Sending a file to the server, and having it read.

import { dismissToast, showError } from "../base/toast.js";
import { ask, Refusal, root, send, Unreachable } from "../server/requests.js";
import { settled } from "../state/queue.js";
import { present } from "./preview.js";
import { megabytes, showProgress, withProgress } from "./progress.js";

/**
 * Open a file: at once if it is clean, and otherwise by way of the preview.
 * @param {File} file
 * @param {Omit<FileSource, "path">} handlers
 * @param {Overrides} [options]
 */
export async function openFile(file, handlers, options = {}) {
  dismissToast();
  const outcome = await withProgress(async (signal) => {
    showProgress(`Uploading ${file.name}`, 0, file.size);
    await check(file);
    signal.throwIfAborted();
    const path = `_ui/uploads/${await transmit(file, signal)}`;
    // If this fails, the server clears the file away by itself after a day.
    const abandon = () => void send(`${path}/discard`, {}).catch(() => {});
    signal.addEventListener("abort", abandon);
    showProgress(`Reading ${file.name}`);
    const answer = await (await send(`${path}/read`, { options }, { signal })).json();
    return { source: { ...handlers, path, abandon }, answer };
  });
  if (outcome) await present(outcome.source, options, outcome.answer);
}

/**
 * Go back to the file of an open analysis.
 * @param {() => string} pathOf Called after pending changes, since they may change the id.
 * @param {"read" | "preview"} operation
 * @param {Overrides} [options]
 */
export async function reopenFile(pathOf, operation, options = {}) {
  try {
    await settled();
    const path = pathOf();
    const answer = await withProgress(async (signal) => {
      showProgress("Reading the file");
      return (await send(`${path}/${operation}`, { options }, { signal })).json();
    });
    if (answer && path === pathOf()) await present({ path }, options, answer);
  } catch (error) {
    showError(error);
  }
}

/** @param {File} file */
async function check(file) {
  // A folder, or a file that has gone, would otherwise look like a server that is down.
  await (file.size ? file.slice(0, 1) : file).arrayBuffer().catch(() => {
    throw new Error(`${file.name} cannot be opened. If it is a folder, choose a file in it.`);
  });
  // No server's limit is below one megabyte.
  if (file.size <= 1e6) return;
  const limit = (await ask("_ui/uploads/limit")).megabytes;
  if (file.size > limit * 1e6) {
    throw new Error(`${file.name} is ${megabytes(file.size)} MB, and the limit is ${limit} MB.`);
  }
}

/**
 * Upload the file. This uses XMLHttpRequest, since `fetch` does not report its progress.
 * @param {File} file
 * @param {AbortSignal} signal
 * @returns {Promise<string>} The id of the upload.
 */
function transmit(file, signal) {
  return new Promise((resolve, reject) => {
    const [request, form] = [new XMLHttpRequest(), new FormData()];
    form.append("file", file);
    request.open("POST", new URL("_ui/uploads", root));
    request.responseType = "json";
    request.upload.onprogress = ({ loaded, total }) => {
      if (loaded < total) showProgress(`Uploading ${file.name}`, loaded, total);
      else showProgress(`Reading ${file.name}`);
    };
    request.onloadend = () => {
      const { status, response } = request;
      if (response?.id) resolve(response.id);
      else if (response?.error) reject(new Refusal(response));
      else if (status === 413) reject(new Error("The file is too large for this server."));
      else if (!status || status >= 502) reject(new Unreachable());
      else reject(new Error(`The server refused the file (error ${status}).`));
    };
    signal.addEventListener("abort", () => request.abort());
    request.send(form);
  });
}
