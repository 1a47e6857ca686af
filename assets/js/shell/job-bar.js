// Waits for something that the server may make a job of, with a bar that shows how far it is.

import { el, find, setText } from "../base/dom.js";
import { errorText } from "../base/format.js";
import { reconnected, send, Unreachable } from "../server/requests.js";
import { route } from "../server/session.js";

/** Between two questions, in milliseconds. */
const PAUSE = 400;

/** Tells one waiting page from another. `randomUUID` is missing without HTTPS. */
export const randomName = () => crypto.getRandomValues(new Uint32Array(2)).join("-");

/**
 * @typedef {object} Wish
 * @property {string} operation A route of the open analysis. It answers 202 until it is done.
 * @property {() => object} body Called for each question.
 * @property {string} page The server stops a job when the last page that waits for it leaves.
 * @property {string} title
 * @property {string} [purpose] Goes before the title, to tell this bar from another.
 * @property {string} [id] Of the bar.
 * @property {number} [quietFor] The bar shows only after this many milliseconds.
 * @property {() => void} retry
 * @property {() => void} cancel
 */

export class Wait {
  ended = false;
  /** Names the job, once the server has said that there is one. */
  #key = "";
  #leavePath = "";
  #wish;
  #wasQueued = false;
  #cancelled = false;
  #title = el("span", { id: `job-${randomName()}` });
  #progress = el("progress", { max: 1, "aria-labelledby": this.#title.id });
  #retry = el("button", { class: "tool outlined", type: "button", hidden: true }, "Try again");
  #bar = el("div", { role: "status", hidden: true }, this.#title, this.#progress, this.#retry);

  /** @param {Wish} wish */
  constructor(wish) {
    this.#wish = wish;
    const cancel = el("button", { class: "tool outlined", type: "button" }, "Cancel");
    cancel.addEventListener("click", wish.cancel);
    this.#retry.addEventListener("click", wish.retry);
    this.#bar.append(cancel);
    if (wish.id) this.#bar.id = wish.id;
    this.#say(wish.title);
    find("#jobs").append(this.#bar);
    if (wish.quietFor) setTimeout(() => this.#bar.removeAttribute("hidden"), wish.quietFor);
    else this.#bar.hidden = false;
  }

  /** The final response; null after `end`, or after a failure, which the bar then shows. */
  async result() {
    while (!this.ended) {
      try {
        const ticket = { page: this.#wish.page, key: this.#key };
        this.#leavePath = route("job/leave");
        const response = await send(route(this.#wish.operation), { ...this.#wish.body(), ticket });
        if (response.status !== 202) {
          this.#key = "";
          return this.ended ? null : response;
        }
        const news = await response.json().catch(() => null);
        if (news) this.#show(news);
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

  /** @param {{cancel?: boolean}} [options] To cancel stops the job for this user's other tabs too. */
  end({ cancel = false } = {}) {
    this.ended = true;
    this.#cancelled = cancel;
    this.#bar.remove();
    this.#leave();
  }

  #leave() {
    if (!this.#key) return;
    const body = { ticket: { page: this.#wish.page, key: this.#key }, cancel: this.#cancelled };
    this.#key = "";
    // If this is lost, the job stops a little later, since nobody asks for it.
    send(this.#leavePath, body, { keepalive: true }).catch(() => {});
  }

  /** @param {{key: string, title: string, queued: boolean, progress: number | null}} news */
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
    const { purpose } = this.#wish;
    setText(this.#title, purpose ? `${purpose}: ${title.toLowerCase()}…` : `${title}…`);
  }

  /** @param {unknown} error */
  #fail(error) {
    this.#leave();
    setText(this.#title, errorText(error));
    this.#progress.hidden = true;
    this.#retry.hidden = false;
    this.#bar.hidden = false;
    return null;
  }
}
