// Reads a count that was typed or pasted into the grid.

const LARGEST = 1e15;
// Commas may only group thousands, as the grid prints them.
const NUMBER = /^[+−-]?(([1-9]\d{0,2}(,\d{3})+|\d+)\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/**
 * Returns the count, or a text that says what is wrong with it.
 * @param {string} text
 */
export function parseCount(text) {
  if (!text) return "A count cannot be blank. Enter 0 if nothing was counted.";
  if (!NUMBER.test(text) || /,\d{4}/.test(text)) {
    return `“${text}” is not a number. Enter a count such as 12 or 12.5.`;
  }
  const count = Number(text.replaceAll(",", "").replace("−", "-"));
  if (count < 0) return "A count cannot be negative. Enter zero or more.";
  return count > LARGEST ? "That count is too large. The most is 1e15." : count;
}
