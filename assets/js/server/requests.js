import { Signal } from "../base/signal.js";

/** The app's own address, whatever path a proxy serves it under. */
export const root = new URL("../../../", import.meta.url);

/** @type {Signal<boolean>} Fires when the server stops or starts answering. */
export const connection = new Signal();

export class Unreachable extends Error {
  constructor() {
    super("The server is not answering. Try again in a moment.");
  }
}

/** The server's refusal, with its reason as the message. */
export class Refusal extends Error {
  /**
   * @param {{error: string} & Record<string, unknown>} body
   * @param {number} [status]
   */
  constructor(body, status) {
    super(body.error);
    this.body = body;
    this.status = status;
  }
}

/** @param {unknown} error Whether it says that the analysis was deleted or has expired. */
export const isGone = (error) => error instanceof Refusal && error.status === 404;

/** @type {Promise<void> | null} */
let outage = null;

/** Resolves when the server answers again. */
export function reconnected() {
  outage ??= (async () => {
    connection.emit(false);
    const answers = () =>
      fetch(new URL("healthz", root), { cache: "no-store" }).then(
        (response) => response.ok,
        () => false,
      );
    do await new Promise((resolve) => setTimeout(resolve, 700));
    while (!(await answers()));
    outage = null;
    connection.emit(true);
  })();
  return outage;
}

/**
 * GET, or POST when there is a body.
 * @param {string} path
 * @param {unknown} [body] JSON, or a form with a file.
 * @param {RequestInit} [options]
 */
export async function send(path, body, options = {}) {
  /** @type {RequestInit} */
  let init = {};
  if (body instanceof FormData) init = { method: "POST", body };
  else if (body !== undefined) {
    const headers = { "Content-Type": "application/json" };
    init = { method: "POST", headers, body: JSON.stringify(body) };
  }
  const response = await fetch(new URL(path, root), { ...init, ...options }).catch(() => null);
  if (response?.ok) return response;
  const refusal = await response?.json().catch(() => null);
  if (refusal?.error) throw new Refusal(refusal, response?.status);
  // A proxy reports a missing server with its own 502, 503 or 504 page.
  if (response && response.status < 502) {
    throw new Error(`The server refused the request (error ${response.status}).`);
  }
  reconnected();
  throw new Unreachable();
}

/**
 * Like `send`, but gives the answer's JSON.
 * @param {string} path
 * @param {unknown} [body]
 * @returns {Promise<any>}
 */
export async function ask(path, body) {
  const response = await send(path, body);
  return response.json().catch(() => {
    throw new Unreachable();
  });
}

/**
 * Like `ask`, but waits out an outage, so that what the user did is not lost.
 * @param {string} path
 * @param {unknown} [body]
 */
export async function askUntilAnswered(path, body) {
  for (;;) {
    try {
      return await ask(path, body);
    } catch (error) {
      if (!(error instanceof Unreachable)) throw error;
      await reconnected();
    }
  }
}
