// Cells as spreadsheets name them, and as they put them on the clipboard.

/**
 * A, B, ... Z, AA.
 * @param {number} column Counted from 0.
 * @returns {string}
 */
export function letters(column) {
  const last = String.fromCharCode(65 + (column % 26));
  return column < 26 ? last : letters(Math.floor(column / 26) - 1) + last;
}

/**
 * Whether text is several cells, and not a word or an address that happened to be copied.
 * @param {string} text
 */
export const isBlock = (text) => /[\t\r\n]/.test(text.trim());

/**
 * Split at tabs and line ends. A cell that holds one of those comes in quotes.
 * @param {string} text
 */
export function parseBlock(text) {
  const cell = /(?:"((?:[^"]|"")*)"|([^\t\r\n]*))(\t|\r\n?|\n|$)/g;
  /** @type {string[][]} */
  const rows = [[]];
  for (const [, quoted, plain, end] of text.replace(/(\r\n?|\n)$/, "").matchAll(cell)) {
    rows[rows.length - 1].push(quoted?.replaceAll('""', '"').replace(/[\r\n]+/g, " ") ?? plain);
    if (!end) break;
    if (end !== "\t") rows.push([]);
  }
  return rows;
}

/** @param {string[][]} rows */
export function formatBlock(rows) {
  /** @param {string} text */
  const quote = (text) => (/["\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  return rows.map((row) => `${row.map(quote).join("\t")}\n`).join("");
}

/**
 * The numbers of lines and columns up to the last that hold anything.
 * @param {string[][]} rows
 */
export function extent(rows) {
  const widths = rows.map((row) =>
    row.reduce((width, text, column) => (text.trim() ? column + 1 : width), 0),
  );
  return [
    widths.reduce((height, width, line) => (width ? line + 1 : height), 0),
    widths.reduce((most, width) => Math.max(most, width), 0),
  ];
}
