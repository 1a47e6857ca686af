// Repeats a request until the server's job for it is done, and shows a progress bar meanwhile.

import { el, find, setText } from "../base/dom.js";
import { errorText } from "../base/format.js";
import { isGone, reconnected, send, Unreachable } from "../server/requests.js";
import { route } from "../server/session.js";

/** Milliseconds between two requests. */
const PAUSE = 400;

/** A name that tells one waiting page from another. `randomUUID` is missing without HTTPS. */
export const randomName = () => crypto.getRandomValues(new Uint32Array(2)).join("-");

/**
 * @typedef {object} JobRequest
 * @property {string} operation A route of the open analysis. It answers 202 until it is done.
 * @property {() => object} body Called for each request.
 * @property {string} page The server stops a job when the last page that waits for it leaves.
 * @property {string} title
 * @property {string} [purpose] Goes before the title, to tell this bar from another.
 * @property {string} [id] Of the bar.
 * @property {number} [quietFor] The bar shows only after this many milliseconds.
 * @property {() => void} retry
 * @property {() => void} cancel
 */

export class JobBar {
  ended = false;
  failed = false;
  /** Names the job, once the server has said that there is one. */
  #key = "";
  #leavePath = "";
  #request;
  #wasQueued = false;
  #cancelled = false;
  #title = el("span", { id: `job-${randomName()}` });
  #progress = el("progress", { max: 1, "aria-labelledby": this.#title.id });
  #retry = el("button", { class: "tool outlined", type: "button", hidden: true }, "Try again");
  #bar = el("div", { role: "status", hidden: true }, this.#title, this.#progress, this.#retry);

  /** @param {JobRequest} request */
  constructor(request) {
    this.#request = request;
    const cancel = el("button", { class: "tool outlined", type: "button" }, "Cancel");
    cancel.addEventListener("click", request.cancel);
    this.#retry.addEventListener("click", request.retry);
    this.#bar.append(cancel);
    if (request.id) this.#bar.id = request.id;
    this.#say(request.title);
    find("#jobs").append(this.#bar);
    if (request.quietFor) setTimeout(() => this.#bar.removeAttribute("hidden"), request.quietFor);
    else this.#bar.hidden = false;
  }

  /** The final response; null after `end`, or after a failure, which the bar then shows. */
  async result() {
    while (!this.ended) {
      try {
        const ticket = { page: this.#request.page, key: this.#key };
        this.#leavePath = route("job/leave");
        const response = await send(route(this.#request.operation), {
          ...this.#request.body(),
          ticket,
        });
        if (response.status !== 202) {
          this.#key = "";
          return this.ended ? null : response;
        }
        const status = await response.json().catch(() => null);
        if (status) this.#show(status);
        await new Promise((resolve) => setTimeout(resolve, this.ended ? 0 : PAUSE));
      } catch (error) {
        if (!(error instanceof Unreachable)) return this.#fail(error);
        this.#progress.removeAttribute("value");
        await reconnected();
      }
    }
    // The last answer may have named a job that `end` did not know of.
    this.#leave();
    return null;
  }

  /** @param {{cancel?: boolean}} [options] `cancel` stops the job for this user's other tabs too. */
  end({ cancel = false } = {}) {
    this.ended = true;
    this.#cancelled = cancel;
    this.#bar.remove();
    this.#leave();
  }

  #leave() {
    if (!this.#key) return;
    const body = { ticket: { page: this.#request.page, key: this.#key }, cancel: this.#cancelled };
    this.#key = "";
    // If this request is lost, the job still stops soon, since nobody asks for it.
    send(this.#leavePath, body, { keepalive: true }).catch(() => {});
  }

  /** @param {{key: string, title: string, queued: boolean, progress: number | null}} status */
  #show({ key, title, queued, progress }) {
    this.#key = key;
    // A job is usually taken at once, so one answer does not yet mean that the server is busy.
    const waitsItsTurn = queued && this.#wasQueued;
    this.#wasQueued = queued;
    this.#say(waitsItsTurn ? `${title} (waiting for its turn)` : title);
    if (progress === null) this.#progress.removeAttribute("value");
    else this.#progress.value = progress;
  }

  /** @param {string} title */
  #say(title) {
    const { purpose } = this.#request;
    setText(this.#title, purpose ? `${purpose}: ${title.toLowerCase()}…` : `${title}…`);
  }

  /** @param {unknown} error */
  #fail(error) {
    this.failed = true;
    this.#leave();
    setText(this.#title, errorText(error));
    this.#progress.hidden = true;
    this.#retry.hidden = isGone(error);
    this.#bar.hidden = false;
    return null;
  }
}
