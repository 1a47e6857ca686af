// Asks the server for a drag's frames: one request runs, and only the newest position waits.
// It is a worker so that the next request need not wait for the page to finish drawing.
import { errorText } from "../base/format.js";
import { ask, Unreachable } from "./requests.js";

/** @type {{number: number, path: string, interval: number, body: object} | null} */
let waiting = null;
let asking = false;

addEventListener("message", async ({ data }) => {
  waiting = data;
  if (asking) return;
  asking = true;
  while (waiting) {
    const { number, path, interval, body } = waiting;
    waiting = null;
    const pause = new Promise((resolve) => setTimeout(resolve, interval));
    try {
      postMessage({ number, frame: await ask(path, body) });
    } catch (error) {
      if (error instanceof Unreachable) postMessage({ number, unreachable: true });
      else postMessage({ number, refusal: errorText(error) });
    }
    await pause;
  }
  asking = false;
});
