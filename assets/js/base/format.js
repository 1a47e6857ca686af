/**
 * @param {number | null} value
 * @param {number} decimals
 */
export function fixed(value, decimals) {
  if (value === null) return "–";
  const text = Math.abs(value).toFixed(decimals);
  return value < 0 && Number(text) !== 0 ? `−${text}` : text;
}

/** @param {unknown} error */
export const errorText = (error) => (error instanceof Error ? error.message : String(error));

/** @param {number | null} share */
export function percent(share) {
  return share === null ? "–" : `${fixed(100 * share, 1)}%`;
}

/**
 * A number of any size, to four significant digits.
 * @param {number | string | null} value
 */
export function brief(value) {
  if (typeof value !== "number") return value ?? "–";
  const digits = Math.abs(value) >= 1000 ? {} : { maximumSignificantDigits: 4 };
  return value.toLocaleString("en", { maximumFractionDigits: 0, ...digits }).replace("-", "−");
}

/**
 * @param {string} text
 * @param {number} length
 */
export function shorten(text, length) {
  const letters = [...text];
  if (letters.length <= length) return text;
  // Without its middle, since long labels often differ only at their ends.
  const head = Math.ceil(length / 2);
  return `${letters.slice(0, head).join("")}…${letters.slice(head + 1 - length).join("")}`;
}
