// The samples that say what a colour or a glyph stands for.
import { paintSvg, svg } from "./svg.js";
import { MUTED, textWidth } from "./theme.js";

const SIZE = 10.5;
export const KEY_LINE = 15;

/**
 * @param {Swatch} swatch
 * @param {number} x
 * @param {number} y
 * @returns {Shape}
 */
function sample({ glyph, color, hollow }, x, y) {
  if (glyph === "line" || glyph === "dash") {
    return { kind: "line", xy: [x - 7, y, x + 7, y], color, width: 1.5, dash: glyph === "dash" };
  }
  const shown = glyph === "bar" ? "square" : glyph;
  return { kind: "mark", x, y, r: hollow ? 3.6 : 4.2, glyph: shown, color, hollow, alpha: 1 };
}

/**
 * A swatch to stand in a line of HTML.
 * @param {Swatch} swatch
 */
export function swatchIcon(swatch) {
  const icon = svg("svg", { width: 14, height: 14, class: "swatch", "aria-hidden": "true" });
  paintSvg(icon, [sample(swatch, 7, 7)]);
  return icon;
}

/**
 * Swatches and their names from left to right, wrapped, with the height they take.
 * @param {Swatch[]} swatches
 * @param {XY} corner
 * @param {number} width
 */
export function drawKey(swatches, [left, top], width) {
  let [x, y] = [left, top + KEY_LINE / 2];
  const shapes = swatches.flatMap((swatch) => {
    const length = 26 + textWidth(swatch.name, SIZE);
    if (x > left && x + length - 8 > left + width) [x, y] = [left, y + KEY_LINE];
    /** @type {Shape[]} */
    const entry = [
      sample(swatch, x + 7, y),
      { kind: "text", text: swatch.name, x: x + 17, y, size: SIZE, color: MUTED },
    ];
    x += length;
    return entry;
  });
  return { shapes, height: swatches.length ? y - top + KEY_LINE / 2 : 0 };
}
