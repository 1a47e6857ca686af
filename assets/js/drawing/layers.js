// Turns the server's layers, in the data's units, into shapes in pixels.
import { brief } from "../base/format.js";
import { boxBetween } from "./geometry.js";

/**
 * @param {Layer[]} layers
 * @param {import("./geometry.js").Scale} scale
 * @returns {Shape[]}
 */
export function drawLayers(layers, scale) {
  return layers.flatMap(
    /** @returns {Shape[]} */ (layer) => {
      const xs = layer.x.map((value) => scale.x(value ?? NaN));
      const ys = layer.y.map((value) => scale.y(value ?? NaN));
      const { alpha, size, dash, fill, hollow } = layer;
      /** @param {number} i */
      const colorAt = (i) => (typeof layer.color === "string" ? layer.color : layer.color[i]);
      if (layer.kind === "line") {
        const xy = xs.flatMap((x, i) => [x, ys[i]]);
        return [{ kind: "line", xy, color: colorAt(0), width: size, alpha, dash, fill }];
      }
      return xs.map((x, i) => {
        const [y, color] = [ys[i], colorAt(i)];
        /** @type {Shape} */
        let shape;
        if (layer.kind === "texts") {
          shape = {
            kind: "text",
            x,
            y,
            text: layer.text?.[i] ?? "",
            color,
            size,
            anchor: "middle",
          };
        } else if (layer.kind === "bars") {
          const corner = [scale.x(layer.x2?.[i] ?? 0), scale.y(layer.y2?.[i] ?? 0)];
          const box = boxBetween([x, y], [corner[0], corner[1]]);
          shape = { kind: "rect", ...box, color, alpha, hollow, ...links(layer, i) };
        } else {
          const glyph = typeof layer.glyph === "string" ? layer.glyph : layer.glyph[i];
          shape = { kind: "mark", x, y, r: size, glyph, color, alpha, hollow, ...links(layer, i) };
        }
        return shape;
      });
    },
  );
}

/**
 * @param {Layer} layer
 * @param {number} i
 * @returns {Linked}
 */
function links({ points, values, actions, text }, i) {
  if (!points && !values && !actions) return {};
  const lines = () =>
    Object.entries(values ?? {}).map(([name, all]) => `${name}: ${brief(all[i])}`);
  return { points: points?.[i], action: actions?.[i], tip: () => [text?.[i] ?? "", ...lines()] };
}
