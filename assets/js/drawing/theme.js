// The plots' colours and font. They are here and not in CSS, since a saved spin needs them too.
export const FONT = "Helvetica, Arial, sans-serif";
export const INK = "#1d2733";
export const MUTED = "#5b6776";
export const AXIS = "#a9b2bd";
export const GRID = "#eef1f4";
export const WARNING = "#8a4b00";
export const TEXT_SIZE = 11;
/** How strongly unselected marks show while something is selected. */
export const DIMMED = 0.38;

const ruler = /** @type {CanvasRenderingContext2D} */ (
  document.createElement("canvas").getContext("2d")
);
/** @type {Map<string, number>} */
const widths = new Map();

/**
 * @param {string} text
 * @param {number} [size]
 * @param {boolean} [bold]
 */
export function textWidth(text, size = TEXT_SIZE, bold = false) {
  const key = `${size}${bold}${text}`;
  let width = widths.get(key);
  if (width === undefined) {
    ruler.font = `${bold ? "bold " : ""}${size}px ${FONT}`;
    width = ruler.measureText(text).width;
    widths.set(key, width);
  }
  return width;
}

/**
 * A darker shade of a mark's colour, which keeps small text readable on white.
 * @param {string} color As #rrggbb.
 */
export function textColor(color) {
  const rgb = [1, 3, 5].map((at) => Number.parseInt(color.slice(at, at + 2), 16));
  const brightness = 0.3 * rgb[0] + 0.59 * rgb[1] + 0.11 * rgb[2];
  const factor = Math.min(0.9, 88 / brightness);
  return `rgb(${rgb.map((value) => Math.round(value * factor)).join()})`;
}

/**
 * The box that a horizontal text covers.
 * @param {Caption} caption
 * @returns {Box}
 */
export function captionBox({ text, size = TEXT_SIZE, bold, anchor = "start", x, y }) {
  const w = textWidth(text, size, bold);
  return {
    x: x - w * { start: 0, middle: 0.5, end: 1 }[anchor],
    y: y - size / 2 - 1,
    w,
    h: size + 2,
  };
}
