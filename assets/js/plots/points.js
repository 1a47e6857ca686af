// The scene's points as marks, for the two plots that draw the cloud itself.
import { fixed, percent } from "../base/format.js";
import { coordinates, live } from "../state/drag.js";
import { selection } from "../state/selection.js";
import { view } from "../state/view.js";

const MANY_POINTS = 50;

/**
 * The points of the sets that are not hidden, back to front: unlabelled clouds come first.
 * @param {Scene} scene
 */
export function visiblePoints({ sets, points }) {
  const shown = sets.map((set) => !view.hidden.includes(set.id));
  const all = points.set.flatMap((set, point) => (shown[set] ? [point] : []));
  const named = (/** @type {number} */ point) => sets[points.set[point]].labelled;
  return [...all.filter((point) => !named(point)), ...all.filter(named)];
}

/**
 * @param {Scene} scene
 * @param {number} point
 * @param {number} x
 * @param {number} y
 * @returns {Mark}
 */
export function markOf({ sets, points, style }, point, x, y) {
  return {
    kind: "mark",
    x,
    y,
    r: style.size[point],
    glyph: style.glyph[point],
    color: style.color[point],
    alpha: style.alpha[point],
    hollow: sets[points.set[point]].hollow,
    points: [point],
  };
}

/**
 * Where the points stood before any move; null while none has been moved.
 * @param {Scene} scene
 */
export function ghostsOf({ points }) {
  return points.unmoved ?? (live.coords ? points.coords : null);
}

/**
 * The points of the labelled sets, most important first.
 * @param {Scene} scene
 * @param {number[]} among
 */
export function byImportance({ sets, points }, among) {
  return among
    .filter((point) => sets[points.set[point]].labelled)
    .sort((a, b) => points.importance[b] - points.importance[a]);
}

/**
 * The points that the Label choice gives a label, without those whose label is hidden.
 * @param {Scene} scene
 * @param {number[]} ranked Most important first.
 * @param {number} most
 */
export function usualLabels({ marking }, ranked, most) {
  const [passedOver, hidden] = [new Set(marking.passed_over), new Set(marking.hidden)];
  const candidates = passedOver.size ? ranked.filter((point) => !passedOver.has(point)) : ranked;
  const top = candidates.slice(0, Math.min(most, marking.top ?? most));
  return top.filter((point) => !hidden.has(point));
}

/**
 * @param {number} point
 * @param {boolean} [dimmed] Whether the unselected marks are faint.
 */
export function emphasisOf(point, dimmed = false) {
  if (selection.hover.includes(point)) return "strong";
  // While a brush covers many points no label is stressed, since that would flicker and be slow.
  if (selection.previewing && selection.points.size > MANY_POINTS) return "faint";
  if (selection.points.has(point)) return "strong";
  return dimmed ? "faint" : "plain";
}

/**
 * @param {Scene} scene
 * @param {number} point
 */
export function describePoint({ points, style, marking }, point) {
  const place = coordinates().map((values) => fixed(values[point], 3));
  const lines = [points.label[point], style.note[point], `At ${place.slice(0, 2).join(", ")}`];
  if (point in marking.renamed) lines.push(`In the data: ${marking.renamed[point]}`);
  if (points.quality[point] !== null) lines.push(`Quality ${percent(points.quality[point])}`);
  return lines.filter(Boolean);
}

/**
 * The text that says a map was revised by hand. Empty if no point has been moved.
 * @param {Scene} scene
 */
export function revisionText(scene) {
  if (!ghostsOf(scene)) return "";
  const span = scene.dims.length > 2 ? ` (${scene.dims.length} dims)` : "";
  const now = percent(live.frame?.explained ?? scene.explained);
  return `Revised by hand: explains ${now}, was ${percent(scene.explained_unmoved)}${span}`;
}
