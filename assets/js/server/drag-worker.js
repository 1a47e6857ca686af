// Asks the server for a drag's frames: one request runs, and only the newest position waits.
// It is a worker so that the next request need not wait for the page to finish drawing.
import { ask, Unreachable } from "./requests.js";

/** @type {{turn: number, path: string, interval: number, analysis: Analysis, action: Action} | null} */
let waiting = null;
let asking = false;

addEventListener("message", async ({ data }) => {
  waiting = data;
  if (asking) return;
  asking = true;
  while (waiting) {
    const { turn, path, interval, ...body } = waiting;
    waiting = null;
    const pause = new Promise((resolve) => setTimeout(resolve, interval));
    try {
      postMessage({ turn, frame: await ask(path, body) });
    } catch (error) {
      const refusal = error instanceof Unreachable ? "" : /** @type {Error} */ (error).message;
      postMessage({ turn, refusal });
    }
    await pause;
  }
  asking = false;
});
