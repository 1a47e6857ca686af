// Paints shapes on a canvas, which keeps up with thousands of moving marks.
import { corners } from "./geometry.js";

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Shape[]} shapes Text is left to the SVG layers.
 * @param {XY} size
 * @param {Box} clip
 */
export function paintCanvas(canvas, shapes, [width, height], clip) {
  // A canvas that stays empty need not be cleared and composited again.
  if (!shapes.length && canvas.hidden) return;
  canvas.hidden = !shapes.length;
  const ratio = devicePixelRatio;
  const [w, h] = [Math.round(width * ratio), Math.round(height * ratio)];
  if (canvas.width !== w || canvas.height !== h) Object.assign(canvas, { width: w, height: h });
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  pen.reset();
  pen.scale(ratio, ratio);
  pen.rect(Math.floor(clip.x), Math.floor(clip.y), Math.ceil(clip.w), Math.ceil(clip.h));
  pen.clip();
  pen.lineJoin = "round";
  let color = "";
  for (const shape of shapes) {
    // Parsing a colour costs more than drawing a small mark.
    if (shape.color !== color) {
      color = shape.color;
      pen.fillStyle = color;
      pen.strokeStyle = color;
    }
    pen.globalAlpha = shape.alpha ?? 1;
    pen.beginPath();
    if (shape.kind === "line") paintLine(pen, shape);
    else if (shape.kind !== "text") paintTarget(pen, shape);
  }
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Target} shape
 */
function paintTarget(pen, shape) {
  if (shape.kind === "rect") pen.rect(shape.x, shape.y, shape.w, shape.h);
  else if (shape.glyph === "circle") pen.arc(shape.x, shape.y, shape.r, 0, 2 * Math.PI);
  else {
    trace(pen, corners(shape.glyph, shape.x, shape.y, shape.r));
    pen.closePath();
  }
  if (shape.hollow) {
    pen.lineWidth = 1.5;
    pen.stroke();
  } else pen.fill();
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Line} line
 */
function paintLine(pen, line) {
  trace(pen, line.xy);
  if (line.width !== 0) {
    pen.lineWidth = line.width ?? 1;
    pen.setLineDash(line.dash ? [5, 4] : []);
    pen.stroke();
    pen.setLineDash([]);
  }
  if (line.fill) {
    pen.globalAlpha = line.fill;
    pen.fill();
  }
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {number[]} xy
 */
function trace(pen, xy) {
  let down = false;
  for (let i = 0; i < xy.length; i += 2) {
    const gap = Number.isNaN(xy[i] + xy[i + 1]);
    if (!gap) down ? pen.lineTo(xy[i], xy[i + 1]) : pen.moveTo(xy[i], xy[i + 1]);
    down = !gap;
  }
}
