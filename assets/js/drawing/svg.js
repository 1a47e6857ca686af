// Paints shapes as SVG: axes and labels on the page, and everything in an export.
import { setText } from "../base/dom.js";
import { corners } from "./geometry.js";
import { TEXT_SIZE } from "./theme.js";

/** @typedef {Record<string, string | number | undefined>} Attributes */

/** @type {WeakMap<Element, Attributes>} */
const painted = new WeakMap();

/**
 * @param {string} tag
 * @param {Attributes} [attributes]
 */
export function svg(tag, attributes = {}) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  update(element, attributes);
  return element;
}

/**
 * Make a nested svg element a window on part of its parent, in the parent's own units.
 * @param {Element} element
 * @param {Box} area
 */
export function clipTo(element, { x, y, w, h }) {
  const [width, height] = [Math.max(w, 0), Math.max(h, 0)];
  update(element, { x, y, width, height, viewBox: `${x} ${y} ${width} ${height}` });
}

/**
 * Make `parent` show the shapes, touching only what changed since the last call.
 * @param {Element} parent
 * @param {Shape[]} shapes
 */
export function paintSvg(parent, shapes) {
  const children = [...parent.children];
  shapes.forEach((shape, i) => {
    const [tag, attributes] = describe(shape);
    const element = children[i]?.tagName === tag ? children[i] : svg(tag);
    update(element, attributes);
    if (shape.kind === "text") setText(element, shape.text);
    if (!children[i]) parent.append(element);
    else if (children[i] !== element) children[i].replaceWith(element);
  });
  for (const spare of children.slice(shapes.length)) spare.remove();
}

/**
 * @param {Element} element
 * @param {Attributes} attributes
 */
function update(element, attributes) {
  const before = painted.get(element) ?? {};
  for (const name of Object.keys({ ...before, ...attributes })) {
    const value = attributes[name];
    if (value === before[name]) continue;
    if (value === undefined) element.removeAttribute(name);
    else element.setAttribute(name, `${value}`);
  }
  painted.set(element, attributes);
}

/** @param {number} value */
const round = (value) => Math.round(value * 100) / 100;

/** @param {number[]} xy */
function path(xy) {
  let [d, down] = ["", false];
  for (let i = 0; i < xy.length; i += 2) {
    const gap = Number.isNaN(xy[i] + xy[i + 1]);
    if (!gap) d += `${down ? "L" : "M"}${round(xy[i])} ${round(xy[i + 1])}`;
    down = !gap;
  }
  return d;
}

/**
 * @param {Shape} shape
 * @returns {[string, Attributes]}
 */
function describe(shape) {
  // Never the `opacity` attribute, which makes the browser composite each shape by itself.
  const opacity = shape.alpha === undefined || shape.alpha === 1 ? undefined : round(shape.alpha);
  if (shape.kind === "text") return ["text", { ...textAttributes(shape), "fill-opacity": opacity }];
  if (shape.kind === "line") {
    return [
      "path",
      {
        d: path(shape.xy),
        stroke: shape.color,
        "stroke-width": shape.width ?? 1,
        "stroke-opacity": opacity,
        "stroke-dasharray": shape.dash ? "5 4" : undefined,
        fill: shape.fill ? shape.color : "none",
        "fill-opacity": shape.fill || undefined,
      },
    ];
  }
  const paint = shape.hollow
    ? { fill: "none", stroke: shape.color, "stroke-width": 1.5, "stroke-opacity": opacity }
    : { fill: shape.color, "fill-opacity": opacity };
  const [x, y] = [round(shape.x), round(shape.y)];
  if (shape.kind === "rect") {
    return ["rect", { x, y, width: round(shape.w), height: round(shape.h), ...paint }];
  }
  if (shape.glyph === "circle") return ["circle", { cx: x, cy: y, r: round(shape.r), ...paint }];
  return ["path", { d: `${path(corners(shape.glyph, x, y, shape.r))}Z`, ...paint }];
}

/** @param {Caption} caption */
function textAttributes(caption) {
  const size = caption.size ?? TEXT_SIZE;
  // On whole pixels, text is sharper and a slow drag repaints it less often.
  const [x, y] = [Math.round(caption.x), Math.round(caption.y)];
  return {
    // Centred by hand: drawing programs disagree about dominant-baseline.
    y: Math.round(0.35 * size),
    fill: caption.color,
    "font-size": size,
    "font-weight": caption.bold ? "bold" : undefined,
    "font-style": caption.italic ? "italic" : undefined,
    "text-anchor": caption.anchor,
    // A new transform moves the text without setting it again, which a new x would.
    transform: `translate(${x} ${y})${caption.angle ? ` rotate(${caption.angle})` : ""}`,
    class: caption.halo ? "halo" : undefined,
  };
}
