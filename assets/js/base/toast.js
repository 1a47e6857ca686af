import { el, find } from "./dom.js";
import { errorText } from "./format.js";

let timer = 0;

/**
 * Tell the user something. Errors stay until dismissed, since they say what to fix.
 * @param {string} text
 * @param {"info" | "error"} [tone]
 */
export function toast(text, tone = "info") {
  const close = el("button", { class: "tool icon icon-close", "aria-label": "Dismiss" });
  close.addEventListener("click", dismissToast);
  const role = tone === "error" ? "alert" : "status";
  find("#toast").replaceChildren(el("div", { class: tone, role }, el("p", {}, text), close));
  clearTimeout(timer);
  if (tone === "info") timer = setTimeout(dismissToast, 4000 + 60 * text.length);
}

export function dismissToast() {
  find("#toast").replaceChildren();
}

/** @param {unknown} error */
export function showError(error) {
  toast(errorText(error), "error");
}

/**
 * Say something to a screen reader only.
 * @param {string} text
 */
export function announce(text) {
  find("#announcer").textContent = text;
}
