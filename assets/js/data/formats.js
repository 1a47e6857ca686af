// How each kind of sheet is worded, printed and shaded.
import { el } from "../base/dom.js";
import { fixed, percent } from "../base/format.js";

// Residuals beyond 2 are notable and beyond 4 strong, whatever the table.
const STRONG = 4;

/** @param {Intl.NumberFormatOptions} options */
const grouped = (options) => new Intl.NumberFormat("en", options).format;
const small = grouped({ maximumSignificantDigits: 3 });
/** By the number of decimals that they always show. */
const COUNTS = [0, 1, 2].map((least) =>
  grouped({ minimumFractionDigits: least, maximumFractionDigits: 2 }),
);
const tenths = grouped({ minimumFractionDigits: 1, maximumFractionDigits: 1 });

/** @type {Record<SheetName, {note: string, print: (value: number, sheet: Sheet) => string, right?: string, bottom?: string}>} */
export const FORMATS = {
  counts: {
    note: "Double-click a count or a label to change it, or press Enter on it.",
    print: (value, sheet) => (value > 0 && value < 0.1 ? small : COUNTS[decimals(sheet)])(value),
    right: "Total",
    bottom: "Total",
  },
  row_profiles: {
    note: "Each count as a share of its row. Rows with similar profiles lie together on the map.",
    print: percent,
    right: "Total",
    bottom: "Average",
  },
  column_profiles: {
    note: "Each count as a share of its column. Columns with similar profiles lie together on the map.",
    print: percent,
    right: "Average",
    bottom: "Total",
  },
  expected: {
    note: "The counts to expect if rows and columns were unrelated.",
    print: (value) => (value < 0.1 ? small : tenths)(value),
    right: "Total",
    bottom: "Total",
  },
  standardised_residuals: {
    note: "Standardised residuals: (observed − expected) / √expected. For counts, beyond ±2 is notable.",
    print: (value) => (Number(value.toFixed(2)) > 0 ? `+${fixed(value, 2)}` : fixed(value, 2)),
  },
  respondents: {
    note: "The answers as they were read. A dash is a missing answer.",
    print: String,
  },
};

/** @type {Record<string, string>} */
export const ROLES = {
  supplementary: "supplementary",
  excluded: "excluded",
  outside: "outside subset",
  empty: "empty",
};

/**
 * @param {Sheet} sheet
 * @param {SheetValue} value
 */
export function print(sheet, value) {
  return typeof value === "number" ? FORMATS[sheet.shown].print(value, sheet) : (value ?? "–");
}

/** @type {WeakMap<Sheet, number>} */
const knownDecimals = new WeakMap();

/**
 * Weighted counts all get as many decimals as any of them needs, so that they line up.
 * @param {Sheet} sheet
 */
function decimals(sheet) {
  let most = knownDecimals.get(sheet);
  if (most === undefined) {
    const hundredths = sheet.values.flat().map((value) => Math.round(100 * Number(value)));
    most = 0;
    if (hundredths.some((each) => each % 100)) most = 1;
    if (hundredths.some((each) => each % 10)) most = 2;
    knownDecimals.set(sheet, most);
  }
  return most;
}

/**
 * The value that gets the deepest shade.
 * @param {Sheet} sheet
 */
export function deepestValue({ shown, values, rows, columns }) {
  if (shown === "standardised_residuals") return STRONG;
  const analysed = values.flatMap((line, row) =>
    rows.roles[row] ? [] : line.filter((_, column) => !columns.roles[column]),
  );
  return Math.max(0, ...analysed.filter((value) => typeof value === "number"));
}

/** @param {number} share Of the deepestValue shade, from −1 to 1. */
export function shade(share) {
  return `rgb(${share < 0 ? "213 94 0" : "0 114 178"} / ${0.45 * Math.min(Math.abs(share), 1)})`;
}

/** @param {Sheet} sheet */
export function shadingKey(sheet) {
  const top = deepestValue(sheet);
  if (!top) return [];
  const signed = sheet.shown === "standardised_residuals";
  const ramp = el("span", { class: "ramp", role: "img", "aria-label": "shaded up to" });
  ramp.style.background = `linear-gradient(to right, ${(signed ? [-1, 0, 1] : [0, 1]).map(shade)})`;
  if (signed) return [`≤ −${top} (fewer than expected)`, ramp, `≥ +${top} (more)`];
  const paged = [sheet.rows, sheet.columns].some((edge) => edge.count > edge.per_page);
  return ["0", ramp, `${print(sheet, top)}${paged ? " on this page" : ""}`];
}

/** @param {Sheet} sheet */
export function note(sheet) {
  const aside = [...sheet.rows.roles, ...sheet.columns.roles, ...sheet.row_variables].some(Boolean);
  const whole = sheet.subset && sheet.shown !== "counts";
  return [
    FORMATS[sheet.shown].note,
    aside ? "Hatched cells are not analysed, and not in the totals." : "",
    whole ? "A subset keeps the totals of the whole table as its base." : "",
  ].join(" ");
}
