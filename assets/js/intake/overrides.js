// The settings beside the preview. Each shows what was guessed until the user sets it.
import { el } from "../base/dom.js";

/** @type {(...numbers: number[]) => [number, string][]} */
const counts = (...numbers) => numbers.map((count) => [count, count ? `${count}` : "None"]);

/** @type {{name: string, label: string, choices?: [string | number, string][]}[]} */
const FIELDS = [
  { name: "sheet", label: "Sheet", choices: [] },
  {
    name: "kind",
    label: "Shape",
    choices: [
      ["table", "Table"],
      ["long", "Long form"],
      ["cases", "Respondents"],
    ],
  },
  { name: "header_rows", label: "Header rows", choices: counts(0, 1, 2, 3, 4, 5) },
  { name: "skip_rows", label: "Lines to skip at the top" },
  { name: "skip_footer", label: "Lines to skip at the end" },
  {
    name: "decimal",
    label: "Decimal mark",
    choices: Object.entries({ ".": "Dot", ",": "Comma" }),
  },
  {
    name: "separator",
    label: "Separator",
    choices: Object.entries({
      ",": "Comma",
      ";": "Semicolon",
      "\t": "Tab",
      "|": "Bar",
      ":": "Colon",
      " ": "Spaces",
    }),
  },
  {
    name: "encoding",
    label: "Encoding",
    choices: Object.entries({
      "utf-8": "UTF-8",
      "utf-16": "UTF-16",
      cp1252: "Western",
      "mac-roman": "Western (Mac)",
      cp850: "Western (DOS)",
      cp1250: "Central European",
      "iso8859-2": "Central European (ISO)",
      cp1257: "Baltic",
      cp1253: "Greek",
      cp1254: "Turkish",
      cp1251: "Cyrillic",
      "koi8-r": "Cyrillic (KOI8)",
      cp866: "Cyrillic (DOS)",
      cp1255: "Hebrew",
      cp1256: "Arabic",
      cp874: "Thai",
      cp932: "Japanese",
      euc_jis_2004: "Japanese (EUC)",
      gb18030: "Chinese (simplified)",
      big5hkscs: "Chinese (traditional)",
      cp949: "Korean",
    }),
  },
];

const FORMAT = ["sheet", "encoding", "separator"];
/** Changing one of these settings withdraws every override except those listed. */
const KEPT_AFTER_CHANGING = new Map([
  ["sheet", FORMAT],
  ["separator", FORMAT],
  ["kind", [...FORMAT, "decimal", "skip_rows", "skip_footer", "header_rows", "missing"]],
]);

/**
 * Build the settings once, so that the keyboard's focus stays put while the preview changes.
 * @param {HTMLElement} parent
 * @param {(changes: Overrides) => void} change
 * @returns {(preview: Preview, typed: boolean) => void} Shows a reading in them.
 */
export function overrideFields(parent, change) {
  /** @type {Overrides} */
  let given = {};
  /** @type {string[]} The settings that the typing sheet chose, which the user cannot change. */
  let fixed = [];
  /** @param {string[]} kept */
  const withdrawn = (kept) =>
    Object.fromEntries(
      Object.keys(given).flatMap((key) => (kept.includes(key) ? [] : [[key, null]])),
    );

  const fields = FIELDS.map(({ name, label, choices }) => {
    const control = choices
      ? el("select", { name })
      : el("input", { name, type: "number", min: 0 });
    control.addEventListener(choices ? "change" : "input", () => {
      if (!control.validity.valid) return;
      const parse = choices ? JSON.parse : Number;
      const value = control.value === "" ? null : parse(control.value);
      const kept = KEPT_AFTER_CHANGING.get(name);
      change({ ...(kept && withdrawn(kept)), [name]: value });
    });
    const row = el("label", { class: "field" }, el("span", {}, label), control);
    return { name, choices, control, row };
  });
  const reset = el("button", { type: "button", class: "link" }, "Guess everything again");
  reset.addEventListener("click", () => {
    parent.closest("dialog")?.querySelector("footer")?.querySelector("button")?.focus();
    change(withdrawn(fixed));
  });
  parent.append(...fields.map(({ row }) => row), reset);

  return ({ overrides, in_effect: used, grid }, typed) => {
    given = overrides;
    fixed = typed ? ["encoding", ...(given.separator === "\t" ? ["separator"] : [])] : [];
    reset.hidden = Object.keys(given).every((name) => fixed.includes(name));
    for (const { name, choices, control, row } of fields) {
      const value = given[name] ?? null;
      if (FORMAT.includes(name))
        row.hidden = fixed.includes(name) || !(name in used || name in given);
      if (control instanceof HTMLInputElement) {
        control.placeholder = `${used[name] ?? "Auto"}`;
        if (document.activeElement !== control) control.value = `${value ?? ""}`;
        continue;
      }
      /** @type {Map<unknown, string>} */
      const texts = new Map(name === "sheet" ? grid?.sheets.map((s) => [s, s]) : choices);
      if (value !== null && !texts.has(value)) texts.set(value, `${value}`);
      const guess = value === null && name in used ? (texts.get(used[name]) ?? used[name]) : null;
      control.replaceChildren(
        el("option", { value: "" }, guess === null ? "Auto" : `Auto: ${guess}`),
        ...[...texts].map(([each, text]) => el("option", { value: JSON.stringify(each) }, text)),
      );
      control.value = value === null ? "" : JSON.stringify(value);
    }
  };
}
