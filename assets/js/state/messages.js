// What the state has to tell the user. The page decides how to show it.
import { errorText } from "../base/format.js";
import { Signal } from "../base/signal.js";

/** @type {Signal<{text: string, tone: "info" | "error"} | null>} Null withdraws the message. */
export const messageChanged = new Signal();

/** @param {unknown} error */
export function tellError(error) {
  messageChanged.emit({ text: errorText(error), tone: "error" });
}
