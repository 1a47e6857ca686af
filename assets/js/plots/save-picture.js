// The spin as a file: what is on the screen, as vector marks or at print resolution.

import { download } from "../base/dom.js";
import { drawKey, KEY_LINE } from "../drawing/key.js";
import { clipTo, paintSvg, svg } from "../drawing/svg.js";
import { DIMMED, FONT, MUTED } from "../drawing/theme.js";
import { currentScene } from "../state/scene.js";
import { view } from "../state/view.js";
import { revisionText } from "./points.js";

/** Pixels of the PNG to one of the screen. */
const MAGNIFICATION = 4;

/**
 * @param {import("./plot.js").Plot} plot
 * @returns {{source: string, size: XY}}
 */
function asSvg(plot) {
  const scene = /** @type {Scene} */ (currentScene());
  const sets = scene.sets.filter((set) => !view.hidden.includes(set.id));
  const groups = scene.marking.groups.flatMap((each) => (each.points.length ? [each.swatch] : []));
  const key = [...sets, ...groups, ...scene.style.key];
  const notes = [scene.note, revisionText(scene)].filter(Boolean);
  const [width, plotHeight] = plot.size;
  const legend = drawKey(key, [10, 6], width - 20);
  const top = legend.height + notes.length * KEY_LINE + 8;
  const lines = notes.map((text, i) => {
    const y = 6 + legend.height + (i + 0.5) * KEY_LINE;
    return /** @type {Caption} */ ({ kind: "text", text, x: 12, y, size: 10.5, color: MUTED });
  });
  const height = plotHeight + top;
  const names = { width, height, viewBox: `0 0 ${width} ${height}`, "font-family": FONT };
  const [picture, body] = [svg("svg", names), svg("g", { transform: `translate(0 ${top})` })];
  /**
   * @param {Element} parent
   * @param {Shape[]} shapes
   * @param {Element} [group]
   */
  const add = (parent, shapes, group = svg("g")) => paintSvg(parent.appendChild(group), shapes);
  const clipped = () => {
    const window = svg("svg");
    clipTo(window, plot.scale.area);
    return window;
  };
  picture.setAttributeNS("http://www.w3.org/XML/1998/namespace", "xml:space", "preserve");
  picture.append(svg("rect", { width, height, fill: "#fff" }), body);
  add(picture, [...legend.shapes, ...lines]);
  add(body, plot.layers.axes);
  const faded = body.appendChild(svg("g", { opacity: plot.dimmed ? DIMMED : undefined }));
  add(faded, plot.layers.marks, clipped());
  add(body, plot.layers.highlights, clipped());
  add(body, plot.layers.labels);
  // XML has no way to write most control characters, which a label may hold.
  const source = new XMLSerializer()
    .serializeToString(picture)
    .replace(/[\p{Cc}\ufffe\uffff]/gu, " ");
  return { source, size: [width, height] };
}

/**
 * @param {Blob} vector
 * @param {XY} size
 * @returns {Promise<Blob>}
 */
async function rasterise(vector, [width, height]) {
  const image = new Image();
  image.src = URL.createObjectURL(vector);
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  // A small panel is magnified further, so that it too fills a page's column.
  const factor = Math.max(MAGNIFICATION, Math.ceil(2400 / width));
  const canvas = new OffscreenCanvas(width * factor, height * factor);
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob({ type: "image/png" });
}

/**
 * @param {import("./plot.js").Plot} plot
 * @param {string} format "svg" or "png".
 */
export async function savePicture(plot, format) {
  plot.draw();
  if (plot.message) throw new Error(`There is no picture to save. ${plot.message}`);
  const { source, size } = asSvg(plot);
  const vector = new Blob([source], { type: "image/svg+xml" });
  const name = `${currentScene()?.title || "Spreadplot"} - ${plot.name}.${format}`;
  download(format === "png" ? await rasterise(vector, size) : vector, name);
}
