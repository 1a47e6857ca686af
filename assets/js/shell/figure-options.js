// The figure dialog's size and its typed options. They are fields of `analysis.figure`.

import { el, find, findAll } from "../base/dom.js";
import { toast } from "../base/toast.js";
import { currentAnalysis, dispatch } from "../state/queue.js";
import { sceneChanged } from "../state/scene.js";

/**
 * What the figure has where a field is left empty, and the fonts that the server has.
 * @typedef {{values: Record<string, string>, fonts: string[]}} InForce
 */

const TEXTS = ["font", "title"];
/** What an empty field stands for, if not null. */
const EMPTY = new Map(Object.entries({ title: "", dpi: 300 }));

/** @type {Map<string, HTMLInputElement>} */
const inputs = new Map();
const fonts = el("datalist", { id: "figure-fonts" });
const sizes = () => /** @type {HTMLSelectElement} */ (find("#figure-size"));
const choices = () => /** @type {Record<string, unknown>} */ (currentAnalysis().figure);

/** @param {Record<string, unknown>} changes */
const change = (changes) =>
  dispatch(async () => ({ type: "set", path: "figure", value: { ...choices(), ...changes } }));

export function startOptions() {
  for (const label of findAll("[data-figure-option]")) {
    const name = label.dataset.figureOption ?? "";
    const input = TEXTS.includes(name)
      ? el("input", { maxlength: 200 })
      : el("input", { inputmode: "decimal" });
    input.addEventListener("change", () => send(name, input));
    inputs.set(name, label.appendChild(input));
  }
  inputs.get("font")?.setAttribute("list", fonts.id);
  find("#figure-dialog").append(fonts);
  sizes().addEventListener("change", () => {
    for (const input of inputs.values()) input.ariaInvalid = null;
    change({ size: sizes().value, width_mm: null, height_mm: null, font_size: null });
  });
  find("#figure-dialog").addEventListener("close", () => {
    for (const input of inputs.values()) input.ariaInvalid = null;
  });
  sceneChanged.on(() => showOptions());
}

/**
 * @param {string} name
 * @param {HTMLInputElement} input
 */
async function send(name, input) {
  const typed = input.value.trim();
  const text = TEXTS.includes(name) ? typed : typed.replace(",", ".");
  if (!TEXTS.includes(name) && !Number.isFinite(Number(text))) {
    input.ariaInvalid = "true";
    return toast(`${input.parentElement?.textContent} must be a number.`, "error");
  }
  // Until it is accepted, what was typed stays in its field.
  input.dataset.sending = "";
  const accepted = await change({ [name]: text || (EMPTY.get(name) ?? null) });
  delete input.dataset.sending;
  input.ariaInvalid = accepted ? null : "true";
  showOptions();
}

/** @param {InForce} [inForce] */
export function showOptions(inForce) {
  const chosen = choices();
  for (const [name, input] of inputs) {
    const typing = input === document.activeElement && find("#figure-dialog").matches("[open]");
    if (!typing && !input.ariaInvalid && !("sending" in input.dataset)) {
      input.value = `${chosen[name] ?? ""}`;
    }
    if (inForce) input.placeholder = inForce.values[name] ?? "";
  }
  sizes().value = chosen.width_mm || chosen.height_mm ? "" : `${chosen.size}`;
  if (inForce) fonts.replaceChildren(...inForce.fonts.map((value) => el("option", { value })));
}
